"""A table: angles are rounded to a grid, and their digits share one bank."""
