"""Estimates of ARMA coefficients that need no optimiser."""
