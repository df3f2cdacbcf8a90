"""Students' code, run in a process of its own. Inputs go in, and plain data comes back."""
