"""The exact algebra of lag polynomials and lag series."""
