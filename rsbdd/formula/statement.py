"""A formula together with its variables: what readers produce and engines consume."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

from rsbdd.formula.equality import Equalities, laws_of
from rsbdd.formula.names import free_names, names_in_order
from rsbdd.formula.nodes import TRUE, And, Node, Not, Var
from rsbdd.limits import check_variable_count


@dataclass(frozen=True)
class Statement:
    body: Node
    names: tuple[str, ...]
    """The declared order, bound names included."""
    variables: tuple[str, ...]
    """The free names, in that order. Some may not occur in the body."""
    equalities: Equalities = field(default_factory=dict)
    has_laws: bool = False
    """Whether the body includes the laws of its equalities already."""

    def __post_init__(self) -> None:
        check_variable_count(len(self.names))

    @classmethod
    def of(cls, body: Node) -> Statement:
        names, bound = names_in_order(body)
        return cls(body, tuple(names), tuple(free_names(body) if bound else names))

    @cached_property
    def laws(self) -> Node:
        """True in the assignments that some choice of the unknowns produces."""
        return laws_of(self.equalities)

    @cached_property
    def root(self) -> Node:
        return self.body if self.has_laws or self.laws is TRUE else And(self.body, self.laws)

    def negated(self) -> Statement:
        return replace(self, body=Not(self.body))

    def join(self, operator: type[Node], other: Statement) -> Statement:
        names = tuple(dict.fromkeys(self.names + other.names))
        free = {*self.variables, *other.variables}
        variables = tuple(name for name in names if name in free)
        return Statement(operator(self.body, other.body), names, variables, {**self.equalities, **other.equalities})

    def unmentioned(self, root: Node) -> list[Node]:
        """The variables that `root`, a translation of this statement, has lost."""
        present = set(free_names(root))
        return [Var(name) for name in self.variables if name not in present]
