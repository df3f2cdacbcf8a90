"""Choosing the differences and the orders of a SARIMA."""
