"""Make a BDD of each constraint, and conjoin them (Bryant). For a count, first choose a good order.

It takes every kind of formula and never gives up, so it is what the other methods have to beat.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from rsbdd.bdd import conjunction
from rsbdd.bdd.evaluator import visible_operands
from rsbdd.bdd.table import Table
from rsbdd.circuit.gates import Piece, piece_of_table
from rsbdd.constraints.exclusions import group_exclusions
from rsbdd.constraints.problem import Problem
from rsbdd.ordering.choice import Order, choose_order
from rsbdd.runtime.race import PROMISING, with_shares
from rsbdd.runtime.work import Work
from rsbdd.solver.methods.interface import Part

T = TypeVar("T")
_HEAD_START_SECONDS = 0.05
_HEAD_START_SECONDS_A_VARIABLE = 1e-4


def head_start(part: Part) -> float:
    return _HEAD_START_SECONDS + _HEAD_START_SECONDS_A_VARIABLE * len(part.variables)


def count(part: Part) -> Work[int]:
    return _in_a_good_order(part, _count)


def compile(part: Part) -> Work[Piece]:
    return _in_a_good_order(part, _compile)


def _in_a_good_order(part: Part, solve: Callable[[Problem, Order], Work[T]]) -> Work[T]:
    problem = yield from group_exclusions(part.problem)
    order = part.order or (yield from choose_order(problem))
    work = solve(problem, order)
    is_sure = order.is_narrow and not problem.numbering.hidden
    return (yield from with_shares(work, lambda _: PROMISING.share) if is_sure else work)


def _count(problem: Problem, order: Order) -> Work[int]:
    manager, operands = yield from visible_operands(problem, order.variables)
    return (yield from conjunction.as_count(manager, operands, order.suits_sweep))


def _compile(problem: Problem, order: Order) -> Work[Piece]:
    manager, operands = yield from visible_operands(problem, order.variables)
    return piece_of_table((yield from conjunction.as_table(manager, operands, order.suits_sweep)), order.variables)


def build(part: Part) -> Work[Table]:
    assert part.order is not None
    problem = yield from group_exclusions(part.problem)
    return (yield from conjunction.as_table(*(yield from visible_operands(problem, part.order.variables))))
