"""A recursive-descent parser, as a stack of classes from the smallest unit to the largest.

cursor < numbers < names < brackets < functions < sums < arithmetic < conditions < statements
"""
