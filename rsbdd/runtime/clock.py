"""The clock by which methods take turns: real time, or an estimate of it that is the same in every run.

A count is the same whoever wins a race, but a circuit is not, and the samples that a seed gives depend on the circuit.
So a race for a circuit runs by the estimate. Each long step says what it has cost, by its sizes.
"""

from __future__ import annotations

import threading
from dataclasses import dataclass
from math import inf
from time import perf_counter
from typing import TypeVar

from rsbdd.runtime.work import Work

T = TypeVar("T")
SECONDS_A_PAUSE = 4e-5
_local = threading.local()


def is_steady() -> bool:
    return getattr(_local, "clock", None) is not None


def now() -> float:
    clock: SteadyClock | None = getattr(_local, "clock", None)
    return perf_counter() if clock is None else clock.read()


def spend(seconds: float) -> None:
    if clock := getattr(_local, "clock", None):
        clock.seconds += seconds


@dataclass
class SteadyClock:
    patience: float = inf
    """The real seconds after which it follows real time after all, since an estimate can be far out."""
    seconds: float = 0.0
    _real_since: float | None = None

    @property
    def has_held(self) -> bool:
        return self._real_since is None

    def read(self) -> float:
        return self.seconds if self._real_since is None else perf_counter() - self._real_since

    def times(self, work: Work[T]) -> Work[T]:
        """`work`, with every race in it run by this clock."""
        start = perf_counter()
        try:
            while True:
                _local.clock = self
                try:
                    pause = next(work)
                except StopIteration as finished:
                    return finished.value  # type: ignore[no-any-return]
                finally:
                    _local.clock = None
                if self.has_held and perf_counter() - start > self.patience:
                    self._real_since = perf_counter() - self.seconds
                yield pause
        finally:
            work.close()
