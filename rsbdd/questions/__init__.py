"""Questions about all the solutions, one module each. None of them knows which method compiled the formula.

In goes a `Subject`: a statement, and whatever has been compiled for it. Out comes an exact answer.
"""
