"""Mixed words: a coin picks one of two ladders of projective words, on one ancilla.

After Bocharov, Roetteler and Svore (arXiv 1409.3552), and Kliuchnikov et al. (arXiv 2203.10064).
"""
