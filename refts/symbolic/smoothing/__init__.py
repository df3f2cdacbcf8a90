"""Exponential smoothing, derived from discounted least squares and from the state equations."""
