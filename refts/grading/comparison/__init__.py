"""A typed answer held against a key: numbers, formulas, sets, lists, orders and equations."""
