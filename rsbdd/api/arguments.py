"""Checking the arguments that several public functions take."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import inf
from numbers import Real

from rsbdd.errors import InputError
from rsbdd.runtime.memory import parse_size
from rsbdd.runtime.watch import Limits

Numbers = Mapping[str, float | Decimal | Fraction]


def limits_of(timeout: float | None, max_memory: int | str | None) -> Limits:
    if timeout is not None and not _is_positive(timeout):
        raise InputError(f"timeout is {timeout!r}, but must be a number of seconds above 0")
    size = parse_size(max_memory) if isinstance(max_memory, str) else max_memory
    if max_memory is not None and not _is_positive(size):
        raise InputError(
            f"max_memory is {max_memory!r}, but must be a number of bytes, or a size such as '500M' or '2G'"
        )
    seconds = None if timeout is None or timeout == inf else float(timeout)
    return Limits(seconds, None if size is None or size == inf else max(int(size), 1))


def _is_positive(number: object) -> bool:
    return isinstance(number, Real) and not isinstance(number, bool) and float(number) > 0


def exact(name: object, number: object) -> Fraction:
    """A float counts as the decimal that it prints as, so 0.1 is a tenth."""
    with suppress(ValueError, ZeroDivisionError):
        if isinstance(number, Real | Decimal) and not isinstance(number, bool):
            return Fraction(str(number))
    raise InputError(f"the number for {name} is {number!r}, but must be an int, a float, a Decimal or a Fraction")
