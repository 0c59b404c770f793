"""Long jobs say here how far they are. Nothing listens unless the command line sets `listener`."""

from __future__ import annotations

from collections.abc import Callable

listener: Callable[[str, int, str], None] | None = None


def report(phase: str, count: int = 0, unit: str = "") -> None:
    if listener is not None:
        listener(phase, count, unit)
