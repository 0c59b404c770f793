"""From a source to a statement, in two steps, so that the tree can be drawn before its rules run."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from rsbdd.errors import InputError, Source
from rsbdd.formula.nodes import TRUE, Node
from rsbdd.formula.rule_nodes import Placed, Reference
from rsbdd.formula.statement import Statement
from rsbdd.formula.walk import postorder
from rsbdd.syntax import notations, references
from rsbdd.syntax.surprises import warn_of_surprising_names

UNMATCHED = ("true", "false", "free")
_WITH_NAMES = ("rsbdd", "infix", "tristate")


class Written(NamedTuple):
    """A statement as written, with its references put in."""

    statement: Statement
    has_terms: bool


def read(source: Source, syntax: str | None, defines: Mapping[str, str]) -> Written:
    syntax = syntax or notations.detect(source)
    statement = notations.named(syntax).read(source)
    nodes = list(postorder(statement.body)) if syntax in _WITH_NAMES else []
    definitions: list[Source] = []
    if defines or Reference in map(type, nodes):
        body, definitions = references.resolve(statement.body if nodes else TRUE, defines)
        if definitions:
            statement, nodes = Statement.of(body), list(postorder(body))
    warn_of_surprising_names(nodes, [source, *definitions], syntax)
    return Written(statement, any(issubclass(kind, Placed) for kind in set(map(type, nodes))))


def ground(
    written: Written, unmatched: str | None, depth: int, tracer: Callable[[int, str, str, Node], None] | None = None
) -> Statement:
    if unmatched is not None and unmatched not in UNMATCHED:
        raise InputError(f"unmatched is {unmatched!r}, but must be one of {', '.join(map(repr, UNMATCHED))}")
    if depth < 0:
        raise InputError(f"depth is {depth}, but must not be negative")
    if not written.has_terms:
        return written.statement
    from rsbdd.rewrite import grounder

    return grounder.ground(written.statement.body, unmatched, depth, tracer)
