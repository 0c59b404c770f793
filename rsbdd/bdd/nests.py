"""Finding the long paths of a deep nest, such as `((a & b) | c) & d`.

Evaluated from the inside out, each level of a nest may rebuild the whole BDD so far, which is quadratic. But each level
is a map from one Boolean to another, and composing the maps in pairs costs O(n log n), whatever the order.
"""

from __future__ import annotations

from collections.abc import Container

from rsbdd.formula.nodes import And, Binder, Node, Not, Or, Parity
from rsbdd.formula.walk import postorder

_SHORTEST_SPINE = 128


class Spines:
    def __init__(self, root: Node, shared: Container[Node]) -> None:
        self._shared = shared
        self._length: dict[Node, int] = {}
        for node in postorder(root):
            if node.children and not isinstance(node, Binder):
                self._length[node] = 1 + max(map(self._length_within, node.children))

    def _length_within(self, node: Node) -> int:
        return 0 if node in self._shared else self._length.get(node, 0)

    def below(self, node: Node) -> list[Node]:
        """The longest path down from a node; none if it is short, or flattens into one list of operands."""
        if (length := self._length.get(node, 0)) <= _SHORTEST_SPINE:
            return []
        spine = [node]
        while len(spine) < length:
            spine.append(max(spine[-1].children, key=self._length_within))
            if len(spine) == _SHORTEST_SPINE and _is_flat(spine):
                return []
        return spine


def _is_flat(spine: list[Node]) -> bool:
    kinds = set(map(type, spine))
    return all(issubclass(kind, Parity | Not) for kind in kinds) or kinds in ({And}, {Or})
