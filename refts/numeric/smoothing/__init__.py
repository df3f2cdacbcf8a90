"""Exponential smoothing: Brown's discounted least squares, and the methods of Holt and Winters."""
