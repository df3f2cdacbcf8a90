"""What runs beside the student's code. It imports the standard library alone, and knows no answer.

Nothing that it says is trusted, since the student's code can change it.
"""
