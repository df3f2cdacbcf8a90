"""Exact arguments. Each step here may fail to see a truth, but never accepts a falsehood."""
