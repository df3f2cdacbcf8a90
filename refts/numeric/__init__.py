"""Floating-point implementations of the methods of the courses."""
