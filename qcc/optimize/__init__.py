"""Rewrites a program before it is planned."""
