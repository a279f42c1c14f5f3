"""The intermediate representation. It imports nothing else of qcc."""
