"""Counting by search, with independent parts counted apart and remembered (Bayardo and Pehoushek; Thurley's sharpSAT).

A BDD must interleave parts that fall apart only after some decisions; a search need not. That suits feature models,
which are trees with cross-links. Sets of variables and of clauses are Python integers, and all that a literal implies
through binary clauses is worked out in advance, so a decision costs a few integer operations. It learns no clauses,
and is slow on dense problems.
"""

from __future__ import annotations

from typing import NamedTuple

from rsbdd.circuit.gates import Piece
from rsbdd.constraints.clausal import Cnf
from rsbdd.counting.trace import Counts, Ledger, Result, Trace
from rsbdd.formula.normal_forms import Literals
from rsbdd.graphs import strong_components
from rsbdd.ordering.elimination import MOST_VERTICES, eliminate
from rsbdd.runtime import clock, progress
from rsbdd.runtime.race import DOUBTFUL
from rsbdd.runtime.work import PAUSE, Call, Pause, Work, run_in_steps

_WHEN_SPARSE = Pause(8)
_SECONDS_A_DECISION = 6e-5
_MOST_CLAUSES = 200_000
_MOST_REMEMBERED_BYTES = 2**30


class _Effect(NamedTuple):
    """What a literal does through the binary clauses."""

    trues: int
    falses: int
    satisfied: int
    shortened: int


def count_by_search(cnf: Cnf) -> Work[int | None]:
    outcome = yield from _run(cnf, Counts())
    return None if outcome is None else outcome[0]


def compile_by_search(cnf: Cnf) -> Work[Piece | None]:
    trace = Trace()
    if (outcome := (yield from _run(cnf, trace))) is None:
        return None
    root, order = outcome
    return trace.piece(root, [0, *(cnf.variables[v - 1] if v <= len(cnf.variables) else 0 for v in order)])


def _run(cnf: Cnf, ledger: Ledger) -> Work[tuple[Result, list[int]] | None]:
    """The ledger's result, and the variable of each bit from 1."""
    if cnf.size > MOST_VERTICES or len(cnf.clauses) > _MOST_CLAUSES:
        return None
    visible = range(1, 1 + (len(cnf.variables) if cnf.is_projected else cnf.size))
    edges = ([abs(literal) for literal in clause] for clause in cnf.clauses)
    tree = yield from eliminate(range(1, cnf.size + 1), edges, visible)
    # The variable eliminated last gets the highest bit, and the search always branches on the highest.
    new = {sign * variable: sign * index for index, variable in enumerate(tree.order, 1) for sign in (1, -1)}
    clauses = {tuple(sorted({new[literal] for literal in clause})) for clause in cnf.clauses}
    clauses = {clause for clause in clauses if len(set(map(abs, clause))) == len(clause)}
    if () in clauses:
        return 0, tree.order
    pause = _WHEN_SPARSE if tree.width() < cnf.size / 3 else DOUBTFUL
    search = _Search(cnf.size, cnf.size - len(visible), sorted(clauses), ledger, pause)
    yield from search.close_implications()
    return (yield from run_in_steps(search.count_all())), tree.order


class _Search:
    def __init__(self, size: int, hidden: int, clauses: list[Literals], ledger: Ledger, pause: Pause) -> None:
        """The variables up to `hidden` need only have some value."""
        self._size, self._hidden = size, hidden
        self._visible = -(2 << hidden)
        self._ledger = ledger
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
        self._known: dict[tuple[int, int], Result] = {}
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

    def count_all(self) -> Call[Result]:
        free, active = (1 << self._size + 1) - 2, (1 << len(self._variables)) - 1
        trues = falses = 0
        for literal in self._units:
            trues, falses = trues | self._effects[literal].trues, falses | self._effects[literal].falses
        if trues & falses:
            return 0
        return (yield from self._count_after(self._units, free, active))

    def _assign(self, literals: list[int], free: int, active: int) -> tuple[int, int, int] | None:
        """The free variables, open clauses and true variables that propagation leaves, or None at a conflict."""
        effects, variables = self._effects, self._variables
        shortened = held = 0
        while True:
            for literal in literals:
                trues, falses, satisfied, touched = effects[literal]
                if trues & falses:
                    return None
                free &= ~(trues | falses)
                held |= trues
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
                return free, active, held

    def _count_after(self, literals: list[int], free: int, active: int) -> Call[Result]:
        assigned = self._assign(literals, free, active)
        if assigned is None:
            return 0
        fixed = free
        free, active, held = assigned
        fixed = (fixed ^ free) & self._visible
        neighbours, occurring, variables, known = self._neighbours, self._occurring, self._variables, self._known
        alone, results = 0, []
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
            if part[0].bit_count() == 1:
                alone |= part[0]
                continue
            if (result := known.get(part)) is None:
                result = yield self._count_after([top], *part)
                if top > self._hidden:
                    result = self._ledger.decision(result, (yield self._count_after([-top], *part)))
                else:
                    result = bool(result or (yield self._count_after([-top], *part)))
                if len(known) > self._most_known:
                    known.clear()
                known[part] = result
                self._decisions += 1
                if self._decisions % 16 == 0:
                    progress.report("counting", self._decisions, "decisions")
                    clock.spend(16 * _SECONDS_A_DECISION)
                    yield self._pause
            if not result:
                return 0
            if top > self._hidden:
                results.append(result)
        return self._ledger.branch(fixed & held, fixed & ~held, alone & self._visible, results)
