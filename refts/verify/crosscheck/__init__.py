"""Every numeric method, held against the exact mathematics, statsmodels and R's values."""
