"""Taking the outermost `exists` off a formula, so that its constraints can be simplified, split and searched."""

from __future__ import annotations

from collections import Counter

from rsbdd.formula.names import names_in_order
from rsbdd.formula.nodes import Quantifier, Signed
from rsbdd.formula.statement import Statement
from rsbdd.formula.walk import conjuncts


def open_constraints(statement: Statement) -> tuple[list[Signed], list[str]]:
    """The statement's conjuncts, and the names that are existentially quantified over all of them."""
    parts = conjuncts(statement.root)
    hidden: list[str] = []
    taken = set(statement.variables)
    while found := [(node, sign) for node, sign in parts if isinstance(node, Quantifier) and node.universal != sign]:
        binders = Counter(name for node, _ in found for name in set(node.names))
        opened = {
            (node, sign): node
            for node, sign in found
            if taken.isdisjoint(node.names) and all(binders[name] == 1 for name in node.names)
            # A quantifier inside a fixed point reaches into its value by name, so a name must mean one thing.
            if names_in_order(node.body)[1].isdisjoint(node.names)
        }
        if not opened:
            break
        hidden += (name for node in opened.values() for name in node.names)
        taken.update(hidden)
        parts = [
            each for part in parts for each in (conjuncts(opened[part].body, part[1]) if part in opened else [part])
        ]
    return parts, hidden
