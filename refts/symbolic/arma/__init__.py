"""The exact theory of ARMA, ARIMA and SARIMA equations."""
