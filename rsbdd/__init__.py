"""Write a logic problem as text and get all of its answers.

>>> import rsbdd
>>> rsbdd.count("[a, b, c] = 1")
3

The names below are the whole public API. It never prints or exits: errors derive from `RsbddError`, and warnings go
through the `warnings` module as `RsbddWarning`.
"""

from rsbdd.api.classroom import equivalent, prove, simplify
from rsbdd.api.diagram import Diagram, Row
from rsbdd.api.formula import Formula
from rsbdd.api.functions import build, check, count, load, parse, solve, var
from rsbdd.api.questions import Optimum, best, options, sample, why
from rsbdd.engines.interface import Answer, Report
from rsbdd.errors import InputError, LimitError, RsbddError, RsbddWarning
from rsbdd.questions.judgement import Judgement

__all__ = [
    "Answer",
    "Diagram",
    "Formula",
    "InputError",
    "Judgement",
    "LimitError",
    "Optimum",
    "Report",
    "Row",
    "RsbddError",
    "RsbddWarning",
    "best",
    "build",
    "check",
    "count",
    "equivalent",
    "load",
    "options",
    "parse",
    "prove",
    "sample",
    "simplify",
    "solve",
    "var",
    "why",
]
