"""Splitting a problem into independent parts, and letting the methods race on each."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from rsbdd.bdd.table import Table
from rsbdd.constraints.components import components
from rsbdd.constraints.problem import Cardinality, Problem
from rsbdd.counting.binomials import count_cardinality
from rsbdd.formula.walk import balanced
from rsbdd.ordering.choice import Order
from rsbdd.runtime.race import PROMISING, race, with_shares
from rsbdd.runtime.work import Work
from rsbdd.solver.methods import bdd
from rsbdd.solver.methods.interface import Method, Part
from rsbdd.solver.methods.registry import METHODS

T = TypeVar("T")
_SMALL_PART = 16
_SECONDS_WITHOUT_SAFEGUARDS = 0.4


def count_part(problem: Problem, order: Order | None = None) -> Work[int]:
    """The models of a connected problem, over the variables that occur in it."""
    part = Part(problem, order)
    outcome = yield from _race_methods(part, [(each, each.count(part)) for each in METHODS.values() if each.count])
    return (yield from count_problem(outcome, len(part.variables))) if isinstance(outcome, Problem) else outcome


def build_problem(problem: Problem, order: Sequence[int]) -> Work[Table]:
    part = Part(problem, Order(list(order)))
    outcome = yield from _race_methods(part, [(each, each.build(part)) for each in METHODS.values() if each.build])
    return (yield from build_problem(outcome, order)) if isinstance(outcome, Problem) else outcome


def build_without_sat(problem: Problem, order: Sequence[int]) -> Work[Table]:
    return bdd.build(Part(problem, Order(list(order))))


def _race_methods(part: Part, entrants: list[tuple[Method, Work[T | None]]]) -> Work[T]:
    rivals = [(method.head_start(part), work) for method, work in entrants if not method.is_safeguard]
    safeguards = [(method.head_start(part), work) for method, work in entrants if method.is_safeguard]
    field = _race_with_leader(rivals)
    if not safeguards:
        return field
    # Once a rival is sure to finish, the safeguards get next to no time.
    field = with_shares(field, lambda asked: asked if asked >= PROMISING.share else 1)
    return _race_with_leader([*safeguards, (_SECONDS_WITHOUT_SAFEGUARDS, field)])


def _race_with_leader(entrants: Sequence[tuple[float, Work[T | None]]]) -> Work[T]:
    head_start, leader = next((entrant for entrant in entrants if entrant[0]), entrants[0])
    return race([leader, *(work for _, work in entrants if work is not leader)], head_start)


def count_problem(problem: Problem, size: int, count_large: Callable[[Problem], Work[int]] = count_part) -> Work[int]:
    """The models over `size` variables. Those that occur but are not among them must be bound."""
    counts = []
    small, small_order = Problem(problem.numbering), []
    large = []
    for part in components(problem):
        variables = part.variables()
        size -= len(variables)
        if len(part) == 1 and not part.formulas:
            (lone,) = part.cardinalities or [Cardinality(part.clauses[0], 1, len(variables))]
            counts.append(count_cardinality(lone))
        elif len(variables) <= _SMALL_PART:  # Side by side in one BDD, their sizes only add.
            small.clauses += part.clauses
            small.cardinalities += part.cardinalities
            small.formulas += part.formulas
            small_order += variables
        else:
            large.append(part)
    if small:
        counts.append((yield from bdd.count(Part(small, Order(small_order)))))
    total = balanced([1, *counts], int.__mul__)
    for part in sorted(large, key=len):
        total = total and total * (yield from count_large(part))
    return total << size if size >= 0 else total >> -size
