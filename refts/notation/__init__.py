"""Typed text to expression tree and back. No mathematics, and nothing is evaluated."""
