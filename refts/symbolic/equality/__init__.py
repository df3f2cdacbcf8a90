"""Equality of trees, decided by evaluating them at seeded points. Most of it needs no SymPy."""
