"""A formula as a list of constraints, and all that simplifies or splits that list.

In goes a formula. Out comes a `Problem`, its independent `components`, or plain clauses (`clausal`).
"""
