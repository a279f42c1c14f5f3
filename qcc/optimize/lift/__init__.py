"""Lifting: finds the diagonals that an exporter flattened, and applies them by ANDs. docs/lifting.md has the method."""
