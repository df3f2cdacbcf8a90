"""Known mistakes, each found by deriving the answer again under a misconception."""
