"""The one owner of the error: `shares` divides it, and a `Ledger` records what was really spent."""
