"""Questions on a series of observations, to which each tool's own figure is a right answer."""
