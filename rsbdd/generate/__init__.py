"""Generators of problems, as lines of text."""
