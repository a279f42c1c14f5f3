"""Decompositions of one-qubit and two-qubit unitaries."""
