"""The public classes and functions, which `rsbdd` itself exports.

They check their arguments and wrap the results of `reading`, `solving`, `questions` and `writing`, which the command
line calls too.
"""

from rsbdd.api import pickles
from rsbdd.api.diagram import Diagram, Row
from rsbdd.api.formula import Formula
from rsbdd.api.functions import build, check, count, load, parse, solve

# Pickles and programs from release 1.0 look for these here.
__all__ = ["Diagram", "Formula", "Row", "build", "check", "count", "load", "parse", "pickles", "solve"]
