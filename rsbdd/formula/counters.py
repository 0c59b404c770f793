"""Counting constraints as plain connectives.

Small bounds get a totalizer (Bailleux and Boufkhad), of size O(n·k), on which solvers propagate well.
Large ones get binary adders, of size O(n).
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence

from rsbdd.formula.constants import all_of, any_of, negate, signed
from rsbdd.formula.nodes import FALSE, TRUE, Count, Node, Xor
from rsbdd.formula.walk import balanced

_SMALL_BOUND = 4
_SMALL_TOTALIZER = 4000


def lower_count(node: Count) -> Node:
    entries = [signed(*need) for need in node.needs()]
    low, high = node.bounds()
    size = len(entries)
    if low > high:
        return FALSE
    if (low, high) == (0, size):
        return TRUE
    if _reach(size - high, size - low, size) < _reach(low, high, size):
        entries, low, high = [negate(entry) for entry in entries], size - high, size - low
    reach = _reach(low, high, size)
    if reach <= _SMALL_BOUND or reach * size <= _SMALL_TOTALIZER:
        at_least = [*_totalizer(entries, reach), FALSE]
        return all_of([at_least[low], negate(at_least[high + 1]) if high < size else TRUE])
    digits = _binary_sum(entries)
    return all_of([_binary_at_least(digits, low), negate(_binary_at_least(digits, high + 1))])


def _reach(low: int, high: int, size: int) -> int:
    """The highest total that must be told from the one below it."""
    return high + 1 if high < size else low


def _totalizer(entries: Sequence[Node], reach: int) -> list[Node]:
    """For each k up to `reach`, the formula "at least k entries hold"."""

    def add(left: list[Node], right: list[Node]) -> list[Node]:
        totals: list[Node] = [TRUE]
        for total in range(1, min(reach, len(left) + len(right) - 2) + 1):
            shares = range(min(total, len(left) - 1), max(0, total - len(right) + 1) - 1, -1)
            totals.append(any_of(all_of([left[share], right[total - share]]) for share in shares))
        return totals

    return balanced([[TRUE, entry] for entry in entries], add)


def _binary_sum(entries: Sequence[Node]) -> list[Node]:
    """The digits of the number of true entries, lowest first."""
    digits = []
    column = deque(entries)
    while column:
        carries: deque[Node] = deque()
        while len(column) > 1:
            first, second = column.popleft(), column.popleft()
            total: Node = Xor(first, second)
            carry = all_of([first, second])
            if column:
                third = column.popleft()
                total, carry = Xor(total, third), any_of([carry, all_of([total, third])])
            column.append(total)
            carries.append(carry)
        digits.append(column[0])
        column = carries
    return digits


def _binary_at_least(digits: Sequence[Node], number: int) -> Node:
    if number >> len(digits):
        return FALSE
    result: Node = TRUE
    for position, digit in enumerate(digits):
        result = (all_of if number >> position & 1 else any_of)([digit, result])
    return result
