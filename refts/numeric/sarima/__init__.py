"""Seasonal ARIMA models: likelihood, estimation, forecasts and the choice of orders."""
