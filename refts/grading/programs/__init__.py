"""Programming questions: a student's function held against a reference and against laws."""
