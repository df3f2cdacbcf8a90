"""Sheets, variants, marking and the results of a class."""
