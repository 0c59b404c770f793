"""The one door to python-sat.

In go clauses. Out comes a model, the backbone, or a list of all models.
"""
