"""Answers that are right given the student's own earlier ones."""
