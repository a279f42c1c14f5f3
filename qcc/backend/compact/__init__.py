"""The compact form: subroutines, and about one line for each rotation."""
