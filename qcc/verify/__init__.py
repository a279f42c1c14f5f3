"""Runs a compiled file and compares it with its source."""
