"""Processes given explicitly, whose mean and covariance may change with time."""
