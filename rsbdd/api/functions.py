"""The public functions and classes. Underscored attributes are for the command line alone."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Literal, NamedTuple

from rsbdd import reading, writing
from rsbdd.bdd.table import FALSE_NODE, TRUE_NODE
from rsbdd.engines import run
from rsbdd.engines.closed_domain import warn_of_closed_domain
from rsbdd.engines.interface import Answer, Options, Report
from rsbdd.engines.registry import ENGINES
from rsbdd.errors import InputError, RsbddError, Source
from rsbdd.formula.nodes import And, Node, Not, Or, Xor
from rsbdd.formula.statement import Statement
from rsbdd.render.bdd_drawing import draw_bdd
from rsbdd.render.drawing import image
from rsbdd.render.tree_drawing import draw_tree
from rsbdd.solver import pipeline
from rsbdd.solver.parallel import workers_for
from rsbdd.syntax import decode

Unmatched = Literal["true", "false", "free"]
SECONDS_AN_ENGINE = 10.0
_MOST_DOT_LINES_IN_A_NOTEBOOK = 2000


def _notebook_image(dot: str) -> str | None:
    """None makes a notebook fall back on the text form."""
    try:
        return image(dot, "svg").decode() if dot.count("\n") <= _MOST_DOT_LINES_IN_A_NOTEBOOK else None
    except RsbddError:
        return None


class Formula:
    """A parsed formula with its rules rewritten away. Get one from `parse` or `load`; combine them with & | ^ ~."""

    def __init__(self, statement: Statement, tree: Node) -> None:
        self._statement = statement
        self._tree = tree

    @property
    def variables(self) -> tuple[str, ...]:
        """The free variables, in the declared order."""
        return self._statement.variables

    def to_text(self, syntax: str = "rsbdd", *, form: Literal["nnf", "cnf", "dnf"] | None = None) -> str:
        """An equivalent formula in a notation, and optionally in a normal form."""
        return "".join(writing.write(self._statement, syntax, form))

    def to_dot(self) -> str:
        """The parse tree, as Graphviz DOT text."""
        return draw_tree(self._tree)

    def _join(self, operator: type[Node], other: Formula) -> Formula:
        return Formula(self._statement.join(operator, other._statement), operator(self._tree, other._tree))

    def __and__(self, other: Formula) -> Formula:
        return self._join(And, other) if isinstance(other, Formula) else NotImplemented

    def __or__(self, other: Formula) -> Formula:
        return self._join(Or, other) if isinstance(other, Formula) else NotImplemented

    def __xor__(self, other: Formula) -> Formula:
        return self._join(Xor, other) if isinstance(other, Formula) else NotImplemented

    def __invert__(self) -> Formula:
        return Formula(self._statement.negated(), Not(self._tree))

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value of its own: combine with & | ^ ~, and decide with build or solve")

    def __repr__(self) -> str:
        return f"<rsbdd.Formula over {len(self.variables)} variables>"

    def _repr_svg_(self) -> str | None:
        return _notebook_image(self.to_dot())


class Row(NamedTuple):
    """A path of a diagram: a value for each of its `variables`, None where either will do, and the outcome."""

    values: tuple[bool | None, ...]
    result: bool


class Diagram:
    """A reduced, ordered BDD. Get one from `build`. It never changes, and shares nothing with other diagrams."""

    def __init__(self, bdd: pipeline.Bdd, statement: Statement) -> None:
        self._bdd = bdd
        self._statement = statement

    @property
    def variables(self) -> tuple[str, ...]:
        """The free variables, from the top level down."""
        return self._bdd.variables

    def count(self) -> int:
        """The exact number of models over `variables`."""
        return self._bdd.count()

    @property
    def is_satisfiable(self) -> bool:
        """Whether there is a model."""
        return self._bdd.table.root != FALSE_NODE

    @cached_property
    def is_valid(self) -> bool:
        """Whether every assignment is a model, but for those that the laws of equality rule out."""
        if self._statement.equalities:
            return self.count() == pipeline.count_possible(self._statement)
        return self._bdd.table.root == TRUE_NODE

    def model(self) -> dict[str, bool | None] | None:
        """One model, with None where either value will do; None if there is no model."""
        return self._statement.with_aliases(self._bdd.model())

    def rows(self, result: bool | None = None) -> Iterator[Row]:
        """The rows of the truth table, one at a time: all of them, or those with the given result."""
        for values, outcome in self._bdd.rows(result):
            yield Row(tuple(values), outcome)

    def to_dot(self) -> str:
        """The diagram, as Graphviz DOT text."""
        return draw_bdd(self._bdd)

    def __repr__(self) -> str:
        return f"<rsbdd.Diagram of {len(self._bdd.table.reachable())} nodes over {len(self.variables)} variables>"

    def _repr_svg_(self) -> str | None:
        return _notebook_image(self.to_dot()) if len(self._bdd.table) < _MOST_DOT_LINES_IN_A_NOTEBOOK else None


def _formula(
    source: Source, syntax: str | None, defines: Mapping[str, str] | None, unmatched: Unmatched | None, depth: int
) -> Formula:
    written = reading.read(source, syntax, defines or {})
    return Formula(reading.ground(written, unmatched, depth), written.statement.body)


def parse(
    text: str,
    syntax: str | None = None,
    *,
    defines: Mapping[str, str] | None = None,
    unmatched: Unmatched | None = None,
    depth: int = 0,
) -> Formula:
    """Read a formula from text.

    `syntax` is "rsbdd", "infix", "nand", "tristate" or "dimacs"; without it, the text is DIMACS if it opens as such,
    and else RsBDD. `defines` gives the text for each `{name}`. `unmatched` is the value of an application that no rule
    matches, and `depth` how many further applications of function symbols a quantifier covers.
    """
    return _formula(decode.from_text(text, "<text>"), syntax, defines, unmatched, depth)


def load(
    path: str | os.PathLike[str],
    syntax: str | None = None,
    *,
    defines: Mapping[str, str] | None = None,
    unmatched: Unmatched | None = None,
    depth: int = 0,
) -> Formula:
    """Read a formula from a file, which may be compressed. Its extension suggests the syntax. See `parse`."""
    return _formula(decode.read_file(path), syntax, defines, unmatched, depth)


def build(
    formula: Formula,
    order: Iterable[str] | None = None,
    *,
    reorder: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Diagram:
    """Build the formula's BDD.

    The names in `order` come first. The others follow as declared, or with `reorder` as the formula's structure
    suggests. `jobs` splits the work over so many processes, and `scheduler` over the Dask cluster at that address.
    """
    if isinstance(order, str):
        raise InputError("order is a list of names, not one string; to have it chosen, pass reorder=True")
    statement = formula._statement
    names = (pipeline.chosen_order if reorder else pipeline.declared_order)(statement, list(order or ()))
    with workers_for(jobs, scheduler) as workers:
        diagram = Diagram(pipeline.build(statement, names, workers), statement)
    warn_of_closed_domain(statement, diagram.is_satisfiable, lambda: diagram.is_valid)
    return diagram


def count(formula: Formula, *, jobs: int | None = None, scheduler: str | None = None) -> int:
    """The exact number of models. It needs no one diagram, so it is often far quicker than `build(formula).count()`."""
    statement = formula._statement
    with workers_for(jobs, scheduler) as workers:
        models = pipeline.count(statement, workers)
    warn_of_closed_domain(statement, models > 0, lambda: models == pipeline.count_possible(statement))
    return models


def solve(formula: Formula, engine: str = "cdcl", *, timeout: float | None = None) -> Answer:
    """Ask one engine for a model. After `timeout` seconds its verdict is unknown."""
    (answer,) = run.answers(formula._statement, [engine], Options(), timeout)
    warn_of_closed_domain(formula._statement, answer.verdict != "unsatisfiable")
    return answer


def check(formula: Formula, engines: Iterable[str] | None = None, *, timeout: float = SECONDS_AN_ENGINE) -> Report:
    """Ask several engines, by default all, and give each `timeout` seconds."""
    names = [engines] if isinstance(engines, str) else list(engines or ENGINES)
    report = Report(tuple(run.answers(formula._statement, names, Options(), timeout)))
    warn_of_closed_domain(formula._statement, report.verdict != "unsatisfiable")
    return report
