"""Choosing a variable order from a problem's structure. The same problem always gets the same order."""

from __future__ import annotations

from rsbdd import progress
from rsbdd.bdd import frontier
from rsbdd.bdd.elimination import MOST_VERTICES, eliminate
from rsbdd.bdd.evaluator import operands_in_order
from rsbdd.bdd.force import force
from rsbdd.bdd.hypergraph import Hypergraph
from rsbdd.bdd.problem import Problem
from rsbdd.formula.walk import PAUSE, Work

_NARROW_BITS = 8
_WIDE_BITS = 18
_WORTH_CHANGING_BITS = 1
_SAMPLED_ORDERS = 3
_MOST_SAMPLED_VARIABLES = 1000


def choose_order(problem: Problem) -> Work[list[int]]:
    """An order of the variables that occur."""
    progress.report("ordering")
    graph = Hypergraph(problem)
    declared = list(range(len(graph.variables)))
    yield PAUSE
    ranked = [(graph.width(declared) - _WORTH_CHANGING_BITS, declared)]
    if ranked[0][0] <= _NARROW_BITS:
        return graph.variables
    greedy = yield from frontier.by_variable(graph)
    candidates = [greedy, (yield from force(graph, declared)), (yield from force(graph, greedy))]
    if graph.size <= MOST_VERTICES and sum(len(edge) ** 2 for edge in graph.edges) < 100 * MOST_VERTICES:
        candidates.append(graph.without_gates((yield from eliminate(range(graph.size), graph.edges)).top_down()))
    for candidate in candidates:
        ranked.append((graph.width(candidate), candidate))
        yield PAUSE
    ranked.sort()
    finalists = [order for _, order in ranked[:_SAMPLED_ORDERS]]
    # The bound cannot see that constraints rule most states out. A sample can, if the operands are cheap to build.
    if ranked[0][0] > _WIDE_BITS and not problem.others and len(declared) <= _MOST_SAMPLED_VARIABLES:
        if 0 < len(graph.choices) <= frontier.MOST_CHOICES:
            finalists.append((yield from frontier.by_choice(graph)))
        costs = []
        for order in finalists:
            costs.append((yield from sweep_cost(problem, [graph.variables[vertex] for vertex in order])))
        finalists = [finalists[costs.index(min(costs))]]
    return [graph.variables[vertex] for vertex in finalists[0]]


def sweep_cost(problem: Problem, order: list[int]) -> Work[float]:
    from rsbdd.bdd import sweep

    return (yield from sweep.cost(*(yield from operands_in_order(problem, order))))
