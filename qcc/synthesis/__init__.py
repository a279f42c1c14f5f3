"""Clifford+T words for one rotation or one state."""
