"""Measurements of time, memory and T count. They are run by hand, and never in tests."""
