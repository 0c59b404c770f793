"""Write a logic problem as text and get all of its answers.

>>> import rsbdd
>>> rsbdd.build(rsbdd.parse("[a, b, c] = 1")).count()
3

The names below are the whole public API. It never prints or exits: errors derive from `RsbddError`, and warnings go
through the `warnings` module as `RsbddWarning`.
"""

from rsbdd.api import Diagram, Formula, Row, build, check, count, load, parse, solve
from rsbdd.engines.interface import Answer, Report
from rsbdd.errors import InputError, LimitError, RsbddError, RsbddWarning

__all__ = [
    "Answer",
    "Diagram",
    "Formula",
    "InputError",
    "LimitError",
    "Report",
    "Row",
    "RsbddError",
    "RsbddWarning",
    "build",
    "check",
    "count",
    "load",
    "parse",
    "solve",
]
