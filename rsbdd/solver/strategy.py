"""How the techniques are chosen: simplify, split, and let those that apply race."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import comb
from typing import TypeVar

from rsbdd.bdd import conjunction
from rsbdd.bdd.evaluator import operands_in_order
from rsbdd.bdd.table import Table
from rsbdd.constraints.clausal import Cnf, to_cnf
from rsbdd.constraints.components import components
from rsbdd.constraints.exclusions import group_exclusions
from rsbdd.constraints.problem import Problem, Tally
from rsbdd.constraints.propagate import simplify
from rsbdd.counting.search import count_by_search
from rsbdd.formula.walk import Work, balanced
from rsbdd.ordering.choice import Order, choose_order
from rsbdd.runtime.race import PROMISING, race, with_shares
from rsbdd.sat.backbone import backbone
from rsbdd.sat.cadical import Solver
from rsbdd.sat.listing import list_models, table_of_models

T = TypeVar("T")
_SMALL_PART = 16
_MOST_VARIABLES_SEARCHED_FIRST = 5000
_HEAD_START_SECONDS = 0.05
_HEAD_START_SECONDS_A_VARIABLE = 1e-4
_SECONDS_WITHOUT_PLAIN_BUILD = 0.4
_DENSE_OCCURRENCES_A_VARIABLE = 200
_ORDERING_SECONDS_AN_OCCURRENCE = 3e-5


def count_part(part: Problem, order: Order | None = None) -> Work[int]:
    """The models of a connected problem, over the variables that occur in it."""
    variables = part.variables()
    size = len(variables)
    by_bdd, by_search = count_by_bdd(part, order), _count_by_search(part)
    by_sat = _by_sat(part, lambda models, _: len(models))
    work: Work[int | Problem]
    if part.tallies or part.others or order or size > _MOST_VARIABLES_SEARCHED_FIRST:
        work = race([by_bdd, by_search, by_sat], _head_start(size))
    else:  # On plain clauses, search mostly finishes before an order for the BDD has been chosen.
        work = race([by_search, by_bdd, by_sat], _HEAD_START_SECONDS)
    outcome = yield from work if order else _beside_the_plain_build(work, part, variables)
    return (yield from count_problem(outcome, size)) if isinstance(outcome, Problem) else outcome


def _beside_the_plain_build(others: Work[int | Problem], part: Problem, declared: list[int]) -> Work[int | Problem]:
    """A count must not be much slower than building the BDD in the declared order, so that build runs too.

    It has half of the time while its BDD is small, and next to none once another method is sure to finish. It goes
    first where a few variables stand in very many constraints, since even choosing an order would take longer.
    """
    occurrences = part.occurrences()
    is_dense = occurrences > _DENSE_OCCURRENCES_A_VARIABLE * len(declared)
    decay = 0 if is_dense else 1 if part.others else 2  # Clauses have the most other methods.
    plain = with_shares(count_by_bdd(part, Order(declared)), lambda asked: min(asked, 1) ** decay)
    others = with_shares(others, lambda asked: asked if asked >= PROMISING.share else 1)
    if is_dense:
        return race([plain, others], _ORDERING_SECONDS_AN_OCCURRENCE * occurrences)
    return race([others, plain], _SECONDS_WITHOUT_PLAIN_BUILD)


def build_problem(problem: Problem, order: Sequence[int]) -> Work[Table]:
    methods: list[Work[Table | Problem | None]] = [
        build_by_bdd(problem, order),
        _by_sat(problem, lambda models, cnf: table_of_models(models, cnf.variables, order)),
    ]
    outcome = yield from race(methods, _head_start(len(problem.variables())))
    return (yield from build_problem(outcome, order)) if isinstance(outcome, Problem) else outcome


def count_problem(problem: Problem, size: int, count_large: Callable[[Problem], Work[int]] = count_part) -> Work[int]:
    """The models over `size` variables. Those that occur but are not among them must be bound."""
    counts = []
    small, small_order = Problem(problem.numbering), []
    large = []
    for part in components(problem):
        variables = part.variables()
        size -= len(variables)
        if len(part) == 1 and not part.others:
            counts.append(_count_lone(part.tallies[0] if part.tallies else Tally(part.clauses[0], 1, len(variables))))
        elif len(variables) <= _SMALL_PART:  # Side by side in one BDD, their sizes only add.
            small.clauses += part.clauses
            small.tallies += part.tallies
            small.others += part.others
            small_order += variables
        else:
            large.append(part)
    if small:
        counts.append((yield from count_by_bdd(small, Order(small_order))))
    total = balanced([1, *counts], int.__mul__)
    for part in sorted(large, key=len):
        total = total and total * (yield from count_large(part))
    return total << size if size >= 0 else total >> -size


def count_by_bdd(problem: Problem, order: Order | None) -> Work[int]:
    problem = yield from group_exclusions(problem)
    order = order or (yield from choose_order(problem))
    work = _count_in_order(problem, order)
    return (yield from with_shares(work, lambda _: PROMISING.share) if order.is_narrow else work)


def _count_in_order(problem: Problem, order: Order) -> Work[int]:
    manager, operands = yield from operands_in_order(problem, order.variables)
    return (yield from conjunction.as_count(manager, operands, order.suits_sweep))


def build_by_bdd(problem: Problem, order: Sequence[int]) -> Work[Table]:
    problem = yield from group_exclusions(problem)
    return (yield from conjunction.as_table(*(yield from operands_in_order(problem, order))))


def _count_by_search(problem: Problem) -> Work[int | None]:
    cnf = yield from to_cnf(problem)
    return None if cnf is None else (yield from count_by_search(cnf))


def _by_sat(problem: Problem, answer: Callable[[list[bytes], Cnf], T]) -> Work[T | Problem | None]:
    """A simpler problem if there is a backbone; else the answer, if the models are few."""
    cnf = yield from to_cnf(problem)
    if cnf is None:
        return None
    solver = Solver(cnf.size)
    yield from solver.add(cnf.clauses)
    if forced := (yield from backbone(cnf, solver)):
        return simplify(problem.with_units(forced))
    models = yield from list_models(cnf, solver)
    return None if models is None else answer(models, cnf)


def _count_lone(tally: Tally) -> int:
    """A sum of binomials; over the totals that are ruled out, if those are fewer."""
    size, allowed = len(tally.literals), range(tally.low, tally.high + 1)
    if 2 * len(allowed) <= size + 1:
        return _binomial_sum(size, allowed)
    return (1 << size) - _binomial_sum(size, range(tally.low)) - _binomial_sum(size, range(size - tally.high))


def _binomial_sum(size: int, totals: range) -> int:
    result, term = 0, comb(size, totals.start)
    for total in totals:
        result += term
        term = term * (size - total) // (total + 1)
    return result


def _head_start(variables: int) -> float:
    return _HEAD_START_SECONDS + _HEAD_START_SECONDS_A_VARIABLE * variables
