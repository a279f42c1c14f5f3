"""The report: how it is built, stored in a compiled file, and held to limits."""
