"""Typed classical values, their operators, and the variables and control flow that hold them."""
