"""The ways to apply an angle."""
