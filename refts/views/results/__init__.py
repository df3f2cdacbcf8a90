"""The files that `refts grade` writes."""
