"""Tests of what a model leaves unexplained."""
