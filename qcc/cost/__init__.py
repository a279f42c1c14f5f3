"""Counts the gates that a program executes, and bounds its calls."""
