"""An elimination tree, by the minimum-degree heuristic.

Once a vertex and all above it in the tree have values, its subtrees share no constraint. That makes the tree a guide
both for branching and for ordering variables.
"""

from __future__ import annotations

import heapq
from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from rsbdd.graphs import members
from rsbdd.runtime.work import PAUSE, Work

MOST_VERTICES = 20_000  # Neighbours are bit sets, so memory is quadratic.


class Tree(NamedTuple):
    order: list[int]
    """The vertices, leaves first."""
    bags: dict[int, int]
    """For each vertex, the bit set of its neighbours when it was eliminated."""

    def width(self) -> int:
        return max((bag.bit_count() for bag in self.bags.values()), default=0)

    def top_down(self) -> list[int]:
        """Depth first, smaller subtrees first, so that few vertices wait for a neighbour at any one time."""
        rank = {vertex: index for index, vertex in enumerate(self.order)}
        below: dict[int, list[int]] = {vertex: [] for vertex in (*self.order, -1)}
        size = dict.fromkeys(below, 1)
        for vertex in self.order:
            parent = min(members(self.bags[vertex]), key=rank.__getitem__, default=-1)
            below[parent].append(vertex)
            size[parent] += size[vertex]
        result, stack = [], [-1]
        while stack:
            result.append(stack.pop())
            stack += sorted(below[result[-1]], key=size.__getitem__, reverse=True)
        return result[1:]


def eliminate(vertices: Sequence[int], edges: Iterable[Sequence[int]], last: Container[int] = ()) -> Work[Tree]:
    """The vertices in `last` are eliminated only after all others."""
    neighbours = dict.fromkeys(vertices, 0)
    for done, edge in enumerate(edges):
        bits = sum(1 << vertex for vertex in set(edge))
        for vertex in edge:
            neighbours[vertex] |= bits
        if done % 1024 == 0:
            yield PAUSE
    queue = sorted((vertex in last, bits.bit_count(), -vertex) for vertex, bits in neighbours.items())
    tree = Tree([], {})
    while queue:
        is_last, degree, vertex = heapq.heappop(queue)
        vertex = -vertex
        if vertex in tree.bags or degree != neighbours[vertex].bit_count():
            continue
        around = bag = neighbours[vertex] | 1 << vertex
        # Neighbours with no other neighbours would be next anyway; taking them now spares a clique its cubic time.
        twins = [other for other in members(bag ^ 1 << vertex) if neighbours[other] | around == around]
        for twin in [vertex, *(other for other in twins if is_last or other not in last)]:
            bag = tree.bags[twin] = bag ^ 1 << twin
            tree.order.append(twin)
        for other in members(bag):
            neighbours[other] = neighbours[other] & ~around | bag
            heapq.heappush(queue, (other in last, neighbours[other].bit_count(), -other))
        yield PAUSE
    return tree
