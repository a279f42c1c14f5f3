"""Chooses a way for each angle, from estimates of their costs."""
