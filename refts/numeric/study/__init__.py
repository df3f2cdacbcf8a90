"""The whole study of a series: a model named in words, its fit, its checks and its forecasts."""
