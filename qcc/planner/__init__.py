"""Chooses direct, chain or table for each angle, from a cost model."""
