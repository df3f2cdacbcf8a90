"""Forecasts from a known equation, as the courses derive them."""
