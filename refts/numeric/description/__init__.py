"""What a series shows before any model is chosen."""
