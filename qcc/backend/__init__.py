"""IR to OpenQASM 3 text."""
