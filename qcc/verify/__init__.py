"""Checks a compiled file: its mixed words exactly, and the whole against its source by sampling."""
