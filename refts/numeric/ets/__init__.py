"""The 30 state-space models of exponential smoothing: ETS(error, trend, season)."""
