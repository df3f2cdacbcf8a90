"""The checks, one topic to a module. Each module's `check` collects its own.

R's side is in tests/verify/crosscheck/record.R.
"""
