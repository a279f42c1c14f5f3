"""The unitary preparation of Theorem 3."""
