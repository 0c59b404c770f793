"""`Diagram`, and its `Row`s."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from rsbdd import solving
from rsbdd.api.notebook import MOST_DOT_LINES, notebook_image
from rsbdd.bdd.named import Bdd
from rsbdd.bdd.table import FALSE_NODE
from rsbdd.formula.statement import Statement
from rsbdd.render.bdd_drawing import draw_bdd


class Row(NamedTuple):
    """A path of a diagram: a value for each of its `variables`, None where either will do, and the outcome."""

    values: tuple[bool | None, ...]
    result: bool


class Diagram:
    """A reduced, ordered BDD. Get one from `build`. It never changes, and shares nothing with other diagrams."""

    def __init__(self, bdd: Bdd, statement: Statement) -> None:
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
        """Whether every assignment is a model, but for those that break a law of equality or give a variable no value,
        or two."""
        return solving.is_valid(self._bdd, self._statement)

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
        return notebook_image(self.to_dot()) if len(self._bdd.table) < MOST_DOT_LINES else None
