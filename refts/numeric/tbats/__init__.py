"""BATS and TBATS (De Livera, Hyndman and Snyder, 2011)."""
