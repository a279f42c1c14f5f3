"""Writes a Qiskit circuit as OpenQASM for the front end. Qiskit's own exporter would flatten its high-level gates."""
