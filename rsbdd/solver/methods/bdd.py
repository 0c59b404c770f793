"""Make a BDD of each constraint, and conjoin them (Bryant). For a count, first choose a good order.

It takes every kind of formula and never gives up, so it is what the other methods have to beat.
"""

from __future__ import annotations

from rsbdd.bdd import conjunction
from rsbdd.bdd.evaluator import operands_in_order
from rsbdd.bdd.table import Table
from rsbdd.constraints.exclusions import group_exclusions
from rsbdd.constraints.problem import Problem
from rsbdd.ordering.choice import Order, choose_order
from rsbdd.runtime.race import PROMISING, with_shares
from rsbdd.runtime.work import Work
from rsbdd.solver.methods.interface import Part

_HEAD_START_SECONDS = 0.05
_HEAD_START_SECONDS_A_VARIABLE = 1e-4


def head_start(part: Part) -> float:
    return _HEAD_START_SECONDS + _HEAD_START_SECONDS_A_VARIABLE * len(part.variables)


def count(part: Part) -> Work[int]:
    problem = yield from group_exclusions(part.problem)
    order = part.order or (yield from choose_order(problem))
    work = _count_in_order(problem, order)
    return (yield from with_shares(work, lambda _: PROMISING.share) if order.is_narrow else work)


def _count_in_order(problem: Problem, order: Order) -> Work[int]:
    manager, operands = yield from operands_in_order(problem, order.variables)
    return (yield from conjunction.as_count(manager, operands, order.suits_sweep))


def build(part: Part) -> Work[Table]:
    assert part.order is not None
    problem = yield from group_exclusions(part.problem)
    return (yield from conjunction.as_table(*(yield from operands_in_order(problem, part.order.variables))))
