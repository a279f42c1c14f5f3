"""Chains: exact resource states for an angle that repeats, and for its doublings."""
