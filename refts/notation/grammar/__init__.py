"""A recursive-descent parser, as a stack of classes from the smallest unit to the largest.

    cursor < numbers < accents < names < brackets < orders < functions < indicators < sums
           < joints < arithmetic < conditions < statements

Each class extends the one before it. Where a small unit holds a larger one, as a bracket holds a
sum, it calls one of the abstract methods of `Cursor`.
"""
