"""The public functions that read, build, count and solve."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Literal, SupportsIndex

from rsbdd import reading, solving
from rsbdd.api.arguments import limits_of
from rsbdd.api.diagram import Diagram
from rsbdd.api.formula import Formula
from rsbdd.bdd.named import Bdd
from rsbdd.engines.interface import Answer, Report
from rsbdd.engines.registry import ENGINES
from rsbdd.errors import InputError, Source
from rsbdd.formula.statement import Statement
from rsbdd.render.rows import digits
from rsbdd.runtime.watch import call_within
from rsbdd.solving import SECONDS_AN_ENGINE
from rsbdd.syntax import decode

Unmatched = Literal["true", "false", "free"]
Defines = Mapping[str, str | int]
Data = Mapping[str, Iterable[object]]


def _formula(
    source: Source,
    syntax: str | None,
    defines: Defines | None,
    data: Data | None,
    unmatched: Unmatched | None,
    depth: int,
) -> Formula:
    texts = {name: _as_text(name, definition) for name, definition in (defines or {}).items()}
    written = reading.read(source, syntax, reading.Outside(texts, data or {}))
    return Formula(reading.ground(written, unmatched, depth), written.tree)


def _as_text(name: str, definition: object) -> str:
    if isinstance(definition, str):
        return definition
    if isinstance(definition, bool):
        return str(definition).lower()
    if isinstance(definition, SupportsIndex):
        return digits(operator.index(definition))
    raise InputError(f"{name} is defined as {definition!r}, but must be a text or an integer; sets go in data")


def parse(
    text: str,
    syntax: str | None = None,
    *,
    defines: Defines | None = None,
    data: Data | None = None,
    unmatched: Unmatched | None = None,
    depth: int = 0,
) -> Formula:
    """Read a formula or a model from text.

    `syntax` is "rsbdd", "infix", "nand", "tristate" or "dimacs"; without it, the text is DIMACS if it opens as such,
    and else RsBDD. `defines` gives a text or an integer for each `{name}` or `let name`, and `data` the members of a
    model's sets. `unmatched` is the value of an application that no rule matches, and `depth` how many further
    applications of function symbols a quantifier covers.
    """
    return _formula(decode.from_text(text, "<text>"), syntax, defines, data, unmatched, depth)


def load(
    path: str | os.PathLike[str],
    syntax: str | None = None,
    *,
    defines: Defines | None = None,
    data: Data | None = None,
    unmatched: Unmatched | None = None,
    depth: int = 0,
) -> Formula:
    """Read a formula from a file, which may be compressed. Its extension suggests the syntax. See `parse`."""
    return _formula(decode.read_file(path), syntax, defines, data, unmatched, depth)


def build(
    formula: Formula,
    order: Iterable[str] | None = None,
    *,
    reorder: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout: float | None = None,
    max_memory: int | str | None = None,
) -> Diagram:
    """Build the formula's BDD.

    The names in `order` come first. The others follow as declared, or with `reorder` as the formula's structure
    suggests. `jobs` splits the work over so many processes, and `scheduler` over the Dask cluster at that address.
    Past `timeout` seconds, or `max_memory` (bytes, or text such as "2G"), it raises `LimitError`.
    """
    if isinstance(order, str):
        raise InputError("order is a list of names, not one string; to have it chosen, pass reorder=True")
    work = partial(_build, formula._statement, list(order or ()), reorder, jobs, scheduler)
    return Diagram(call_within(limits_of(timeout, max_memory), work), formula._statement)


def _build(statement: Statement, first: list[str], reorder: bool, jobs: int | None, scheduler: str | None) -> Bdd:
    return solving.build(statement, solving.order_for(statement, first, reorder=reorder), jobs, scheduler)


def count(
    formula: Formula,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout: float | None = None,
    max_memory: int | str | None = None,
) -> int:
    """The exact number of models. It needs no one diagram, so it is often far quicker than `build(formula).count()`.

    The keywords are those of `build`.
    """
    return call_within(limits_of(timeout, max_memory), partial(solving.count, formula._statement, jobs, scheduler))


def solve(formula: Formula, engine: str = "cdcl", *, timeout: float | None = None) -> Answer:
    """Ask one engine for a model. After `timeout` seconds its verdict is unknown."""
    return solving.check(formula._statement, [engine], timeout).results[0]


def check(formula: Formula, engines: Iterable[str] | None = None, *, timeout: float = SECONDS_AN_ENGINE) -> Report:
    """Ask several engines, by default all, and give each `timeout` seconds."""
    names = [engines] if isinstance(engines, str) else list(engines or ENGINES)
    return solving.check(formula._statement, names, timeout)
