"""Long jobs say here how far they are. Nothing listens unless the command line sets `listener`."""

from __future__ import annotations

from collections.abc import Callable

listener: Callable[[str, int, str], None] | None = None


def report(phase: str, count: int = 0, unit: str = "") -> None:
    if listener is not None:
        listener(phase, count, unit)


winners: list[str] | None = None
"""The methods that gave the answers, once the command line has asked for them by setting a list here."""


def credit(method: str, *, is_alone: bool = False) -> None:
    if winners and is_alone:
        winners.clear()
    if winners is not None and method not in winners:
        winners.append(method)
