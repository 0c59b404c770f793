"""Counting by search, with independent parts counted apart and remembered (Bayardo and Pehoushek; Thurley's sharpSAT).

A BDD must interleave parts that fall apart only after some decisions; a search need not. That suits feature models,
which are trees with cross-links. Sets of variables and of clauses are Python integers, and all that a literal implies
through binary clauses is worked out in advance, so a decision costs a few integer operations. It learns no clauses,
and is slow on dense problems.
"""

from __future__ import annotations

from typing import NamedTuple

from rsbdd.constraints.clausal import Cnf
from rsbdd.formula.normal_forms import Literals
from rsbdd.graphs import strong_components
from rsbdd.ordering.elimination import MOST_VERTICES, eliminate
from rsbdd.runtime import progress
from rsbdd.runtime.race import DOUBTFUL
from rsbdd.runtime.work import PAUSE, Call, Pause, Work, run_in_steps

_WHEN_SPARSE = Pause(8)
_MOST_CLAUSES = 200_000
_MOST_REMEMBERED_BYTES = 2**30


class _Effect(NamedTuple):
    """What a literal does through the binary clauses."""

    trues: int
    falses: int
    satisfied: int
    shortened: int


def count_by_search(cnf: Cnf) -> Work[int | None]:
    if cnf.size > MOST_VERTICES or len(cnf.clauses) > _MOST_CLAUSES:
        return None
    tree = yield from eliminate(range(1, cnf.size + 1), ([abs(x) for x in clause] for clause in cnf.clauses))
    # The variable eliminated last gets the highest bit, and the search always branches on the highest.
    new = {sign * variable: sign * index for index, variable in enumerate(tree.order, 1) for sign in (1, -1)}
    clauses = {tuple(sorted({new[literal] for literal in clause})) for clause in cnf.clauses}
    clauses = {clause for clause in clauses if len(set(map(abs, clause))) == len(clause)}
    if () in clauses:
        return 0
    search = _Search(cnf.size, sorted(clauses), _WHEN_SPARSE if tree.width() < cnf.size / 3 else DOUBTFUL)
    yield from search.close_implications()
    return (yield from run_in_steps(search.count_all()))


class _Search:
    def __init__(self, size: int, clauses: list[Literals], pause: Pause) -> None:
        self._size = size
        self._pause = pause
        self._units = [clause[0] for clause in clauses if len(clause) == 1]
        self._implied: dict[int, list[int]] = {sign * v: [] for v in range(1, size + 1) for sign in (1, -1)}
        self._neighbours = [0] * (size + 1)
        self._containing = dict.fromkeys(self._implied, 0)
        self._positive: list[int] = []
        self._variables: list[int] = []
        for clause in clauses:
            if len(clause) == 2:
                for literal, other in (clause, clause[::-1]):
                    self._implied[-literal].append(other)
                    self._neighbours[abs(literal)] |= 1 << abs(other)
            elif len(clause) > 2:
                for literal in clause:
                    self._containing[literal] |= 1 << len(self._variables)
                self._positive.append(sum(1 << literal for literal in clause if literal > 0))
                self._variables.append(sum(1 << abs(literal) for literal in clause))
        self._occurring = [0, *(self._containing[v] | self._containing[-v] for v in range(1, size + 1))]
        self._effects: dict[int, _Effect] = {}
        self._known: dict[tuple[int, int], int] = {}
        self._most_known = _MOST_REMEMBERED_BYTES // (250 + (size + len(self._variables)) // 7)
        self._decisions = 0

    def close_implications(self) -> Work[None]:
        """Literals that imply each other have one effect, and each group is closed after all that it implies."""
        for group in strong_components(self._implied):
            trues = falses = satisfied = shortened = 0
            for literal in group:
                trues |= (literal > 0) << abs(literal)
                falses |= (literal < 0) << abs(literal)
                satisfied |= self._containing[literal]
                shortened |= self._containing[-literal]
                for other in self._implied[literal]:
                    if effect := self._effects.get(other):
                        trues, falses = trues | effect.trues, falses | effect.falses
                        satisfied, shortened = satisfied | effect.satisfied, shortened | effect.shortened
            self._effects.update(dict.fromkeys(group, _Effect(trues, falses, satisfied, shortened)))
            if trues & falses:
                self._units.append(-group[0])
            yield PAUSE

    def count_all(self) -> Call[int]:
        free, active = (1 << self._size + 1) - 2, (1 << len(self._variables)) - 1
        trues = falses = 0
        for literal in self._units:
            trues, falses = trues | self._effects[literal].trues, falses | self._effects[literal].falses
        if trues & falses:
            return 0
        return (yield from self._count_after(self._units, free, active))

    def _assign(self, literals: list[int], free: int, active: int) -> tuple[int, int] | None:
        """The free variables and the open clauses that propagation leaves, or None at a conflict."""
        effects, variables = self._effects, self._variables
        shortened = 0
        while True:
            for literal in literals:
                trues, falses, satisfied, touched = effects[literal]
                if trues & falses:
                    return None
                free &= ~(trues | falses)
                active &= ~satisfied
                shortened |= touched
            shortened &= active
            while shortened:
                clause = shortened.bit_length() - 1
                shortened ^= 1 << clause
                rest = variables[clause] & free
                if not rest:
                    return None
                if rest.bit_count() == 1:
                    variable = rest.bit_length() - 1
                    literals = [variable if self._positive[clause] & rest else -variable]
                    break
            else:
                return free, active

    def _count_after(self, literals: list[int], free: int, active: int) -> Call[int]:
        assigned = self._assign(literals, free, active)
        if assigned is None:
            return 0
        free, active = assigned
        neighbours, occurring, variables, known = self._neighbours, self._occurring, self._variables, self._known
        product = 1
        while free:
            top = free.bit_length() - 1
            before_free, before_active = free, active
            frontier = 1 << top
            free ^= frontier
            while frontier:
                variable = frontier.bit_length() - 1
                frontier ^= 1 << variable
                reached = neighbours[variable]
                if clauses := occurring[variable] & active:
                    active ^= clauses
                    while clauses:
                        clause = clauses.bit_length() - 1
                        clauses ^= 1 << clause
                        reached |= variables[clause]
                if reached := reached & free:
                    free ^= reached
                    frontier |= reached
            part = (before_free ^ free, before_active ^ active)
            count = 2 if part[0].bit_count() == 1 else known.get(part)
            if count is None:
                count = (yield self._count_after([top], *part)) + (yield self._count_after([-top], *part))
                if len(known) > self._most_known:
                    known.clear()
                known[part] = count
                self._decisions += 1
                if self._decisions % 16 == 0:
                    progress.report("counting", self._decisions, "decisions")
                    yield self._pause
            if count == 0:
                return 0
            product *= count
        return product
