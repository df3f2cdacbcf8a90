"""Exact mathematics: lag algebra, models, their quantities, and equality."""
