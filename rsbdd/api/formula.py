"""`Formula`."""

from __future__ import annotations

from typing import Literal

from rsbdd import writing
from rsbdd.api.notebook import notebook_image
from rsbdd.formula.nodes import And, Node, Not, Or, Xor
from rsbdd.formula.statement import Statement
from rsbdd.render.tree_drawing import draw_tree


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
        return notebook_image(self.to_dot())
