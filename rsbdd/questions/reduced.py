"""A second way to answer, for circuits in disguise that can be counted only once their gates are eliminated.

What is left is compiled. An eliminated variable is a function of the others, so a sample gives it its value; but it is
not in the circuit, so its own count takes a further count.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from rsbdd.circuit.gates import Circuit
from rsbdd.constraints.propagate import simplify
from rsbdd.counting.defined import Definition
from rsbdd.formula.statement import Statement
from rsbdd.runtime.work import Work
from rsbdd.solver import pipeline, strategy
from rsbdd.solver.methods.defined import reduced


class Reduction(NamedTuple):
    circuit: Circuit
    """It has as many models as the statement. An eliminated variable is true in all of them."""
    definitions: Sequence[Definition]
    """Their variable N is column N - 1."""

    def completed(self, columns: list[int], samples: int) -> list[int]:
        """Samples of the circuit, as samples of the statement. A column has a bit for each."""
        ones = (1 << samples) - 1

        def holds(clause: Iterable[int]) -> int:
            return reduce(or_, (columns[x - 1] if x > 0 else columns[-x - 1] ^ ones for x in clause), 0)

        for variable, reasons in reversed(self.definitions):
            columns[variable - 1] = reduce(and_, map(holds, reasons), ones) ^ ones
        return columns


def reduction(statement: Statement, frozen: Iterable[str] = ()) -> Work[Reduction | None]:
    """None if nothing can be eliminated."""
    if statement.names != statement.variables:
        return None
    problem = yield from pipeline.problem_of(statement)
    clauses, definitions = yield from reduced(problem, {problem.numbering.number[name] for name in frozen})
    if not any(clause for each in definitions for clause in each.reasons):
        return None
    simpler = replace(problem, clauses=[*((each.variable,) for each in definitions), *clauses])
    return Reduction((yield from strategy.compile_over(simpler, range(1, len(statement.names) + 1))), definitions)


def counts_of_eliminated(statement: Statement, found: Reduction, counts: list[int], total: int) -> Work[list[int]]:
    """`counts` has, for each variable that was not eliminated, the models in which it is true."""
    problem = yield from pipeline.problem_of(statement)
    for variable, reasons in reversed(found.definitions):
        if len(reasons) == len(reasons[0] if reasons else ()) == 1:
            (other,) = reasons[0]
            counts[variable - 1] = total - counts[other - 1] if other > 0 else counts[-other - 1]
        elif not reasons or not all(reasons):
            counts[variable - 1] = total if reasons else 0
        else:
            narrowed = simplify(problem.with_units([variable]))
            counts[variable - 1] = yield from strategy.count_problem(narrowed, len(counts))
    return counts
