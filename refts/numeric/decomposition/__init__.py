"""Trend, season and remainder, and the transformations that precede a model."""
