"""The sizes past which input is refused, and the allowance for work that can blow up."""

from __future__ import annotations

from rsbdd.errors import LimitError, Place

INPUT_BYTES = 256 * 2**20
OUTPUT_CHARACTERS = 256 * 2**20
VARIABLES = 1_000_000


def check_variable_count(count: int, place: Place | None = None) -> None:
    if count > VARIABLES:
        raise LimitError(f"more variables than the limit of {VARIABLES:,}; split the problem", place)


class Budget:
    """A number of steps that a translation may take."""

    def __init__(self, steps: int = 20_000_000) -> None:
        self._limit = steps
        self._spent = 0

    def spend(self, steps: int, task: str) -> None:
        self._spent += steps
        if self._spent > self._limit:
            self.check(0, task)

    def check(self, steps: int, task: str) -> None:
        """Fail now if so many steps could not be spent later."""
        if self._spent + steps > self._limit:
            raise LimitError(f"{task} passes the size limit of {self._limit:,} steps")
