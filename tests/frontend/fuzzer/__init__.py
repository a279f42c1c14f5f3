"""A differential fuzzer for classical code. `make fuzz` runs it; test_fuzzer.py runs a seeded slice."""
