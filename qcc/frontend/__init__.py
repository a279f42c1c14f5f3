"""OpenQASM text to IR."""
