"""The flat form as QIR, in the adaptive profile with integer computation."""
