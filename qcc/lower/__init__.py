"""Carries out a plan: lays out the qubits, synthesises the words and sets the cutoff."""
