"""Building formulas with their constants folded away, and putting values in for variables.

Nothing else is simplified: double negations and repeated operands stay, since the engines show them.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, repeat
from operator import attrgetter

from rsbdd.formula.nodes import FALSE, TRUE, And, Const, Count, Ite, Junction, Node, Not, Or, Parity, Xor
from rsbdd.formula.walk import Below, fold


def negate(node: Node) -> Node:
    if type(node) is Not:
        return node.children[0]
    return FALSE if node is TRUE else TRUE if node is FALSE else Not(node)


def signed(node: Node, sign: bool) -> Node:
    return node if sign else negate(node)


def all_of(operands: Iterable[Node]) -> Node:
    return _join(And, operands, TRUE, FALSE)


def any_of(operands: Iterable[Node]) -> Node:
    return _join(Or, operands, FALSE, TRUE)


def _join(kind: type[Node], operands: Iterable[Node], neutral: Node, decisive: Node) -> Node:
    kept = [operand for operand in operands if operand is not neutral]
    if decisive in kept:
        return decisive
    return neutral if not kept else kept[0] if len(kept) == 1 else kind.make(None, tuple(kept))


def choose(condition: Node, then: Node, otherwise: Node) -> Node:
    return any_of([all_of([condition, then]), all_of([negate(condition), otherwise])])


def rebuild(node: Node, children: Sequence[Node]) -> Node:
    """`node` over new children."""
    if TRUE not in children and FALSE not in children and (children or type(node) is not Count):
        return node.with_children(children)
    if isinstance(node, Junction):
        pairs = zip(children, chain([node.first], repeat(node.rest)), strict=False)
        if node.gives:
            return all_of(signed(child, sign) for child, sign in pairs)
        return any_of(signed(child, not sign) for child, sign in pairs)
    if isinstance(node, Parity):
        rest = [child for child in children if type(child) is not Const]
        odd = FALSE if not rest else rest[0] if len(rest) == 1 else Xor(*rest)
        return signed(odd, node.when_odd == (children.count(TRUE) % 2 == 0))
    if isinstance(node, Count):
        return _rebuild_count(node, children)
    if isinstance(node, Ite):
        return choose(*children)
    return signed(children[0], type(node) is not Not)


def _rebuild_count(node: Count, children: Sequence[Node]) -> Node:
    relation, number, split = node.label
    left, right = children[:split], children[split:]
    rest = Count(
        (child for child in left if type(child) is not Const),
        relation,
        number - left.count(TRUE) + right.count(TRUE),
        (child for child in right if type(child) is not Const),
    )
    low, high = rest.bounds()
    return FALSE if low > high else TRUE if (low, high) == (0, len(rest.children)) else rest


def substitute(root: Node, values: Mapping[Node, Node], below: Below = attrgetter("children")) -> Node:
    """`root` with leaves replaced. It knows nothing of scope: use `below` to keep it out of binders that matter."""

    def visit(node: Node, children: list[Node]) -> Node:
        return rebuild(node, children) if children else values.get(node, node)

    return fold(root, visit, below)
