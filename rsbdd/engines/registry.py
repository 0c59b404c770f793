"""The table of engines. Each is imported only when it is used."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from rsbdd.errors import InputError

if TYPE_CHECKING:
    from rsbdd.engines.interface import Claim, Task
    from rsbdd.formula.evaluate import Model

ENGINES = {
    "bdd": "rsbdd.engines.bdd:solve",
    "cdcl": "rsbdd.engines.cdcl:solve",
    "cubes": "rsbdd.engines.cubes:solve",
    "marking-linear": "rsbdd.engines.marking:solve_linear",
    "marking": "rsbdd.engines.marking:solve",
    "tristate-linear": "rsbdd.engines.tristate.linear:solve",
    "tristate": "rsbdd.engines.tristate.propagating:solve",
    "nandsat": "rsbdd.engines.nandsat.engine:solve",
}
LISTERS = {"bdd": "rsbdd.engines.bdd:all_models", "cubes": "rsbdd.engines.cubes:all_models"}
LEANS = ("optimistic", "pessimistic", "irresolute")


def engine_named(name: str) -> Callable[[Task], Claim]:
    if name not in ENGINES:
        raise InputError(f"there is no engine {name!r}; choose from {', '.join(ENGINES)}")
    return resolve_name(ENGINES[name])  # type: ignore[no-any-return]


def lister_named(name: str) -> Callable[[Task], Iterator[Model]]:
    return resolve_name(LISTERS[name])  # type: ignore[no-any-return]
