"""The table of notations, and how a source is matched to one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

from rsbdd.errors import InputError, Source
from rsbdd.formula.statement import Conjunct, Statement
from rsbdd.syntax import dimacs


class Notation(NamedTuple):
    """`reader` and `writer` are modules of this package. They are imported on first use, since Lark is slow to load."""

    reader: str
    writer: str | None
    extensions: tuple[str, ...] = ()
    has_fixed_points: bool = False
    declares_variables: bool = False
    lists_conjuncts: bool = False
    """Whether the reader has `conjuncts(source)`."""

    def read(self, source: Source) -> Statement:
        return import_module(f"rsbdd.syntax.{self.reader}").read(source)  # type: ignore[no-any-return]

    def conjuncts(self, source: Source) -> list[Conjunct] | None:
        return import_module(f"rsbdd.syntax.{self.reader}").conjuncts(source)  # type: ignore[no-any-return]

    def write(self, statement: Statement) -> Iterator[str]:
        return import_module(f"rsbdd.syntax.{self.writer}").write(statement)  # type: ignore[no-any-return]


NOTATIONS = {
    "rsbdd": Notation("rsbdd_reader", "rsbdd_writer", has_fixed_points=True),
    "infix": Notation("infix", "infix", (".infix",)),
    "nand": Notation("nand", "nand", (".nand",)),
    "tristate": Notation("tristate", "tristate", (".tri",), declares_variables=True),
    "dimacs": Notation("dimacs", "dimacs", (".cnf", ".dimacs"), declares_variables=True, lists_conjuncts=True),
    "qdimacs": Notation("qdimacs", None, (".qdimacs",), lists_conjuncts=True),
    "uvl": Notation("uvl", None, (".uvl",), lists_conjuncts=True),
}
WRITABLE = [name for name, notation in NOTATIONS.items() if notation.writer]


def named(syntax: str) -> Notation:
    if syntax not in NOTATIONS:
        raise InputError(f"there is no notation {syntax!r}; choose from {', '.join(NOTATIONS)}")
    return NOTATIONS[syntax]


def detect(source: Source, default: str = "rsbdd") -> str:
    name = re.sub(r"\.(gz|bz2|xz)$", "", source.name.lower())
    for syntax, notation in NOTATIONS.items():
        if name.endswith(notation.extensions):
            return syntax
    return "dimacs" if dimacs.looks_like_dimacs(source.text) else default
