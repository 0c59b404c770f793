"""The table of notations, and how a source is matched to one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from rsbdd.errors import InputError, Source
from rsbdd.formula.statement import Statement
from rsbdd.syntax import dimacs, infix, nand, rsbdd_reader, rsbdd_writer, tristate


class Notation(NamedTuple):
    read: Callable[[Source], Statement]
    write: Callable[[Statement], Iterator[str]]
    extensions: tuple[str, ...] = ()
    has_fixed_points: bool = False
    declares_variables: bool = False


NOTATIONS = {
    "rsbdd": Notation(rsbdd_reader.read, rsbdd_writer.write, has_fixed_points=True),
    "infix": Notation(infix.read, infix.write, (".infix",)),
    "nand": Notation(nand.read, nand.write, (".nand",)),
    "tristate": Notation(tristate.read, tristate.write, (".tri",), declares_variables=True),
    "dimacs": Notation(dimacs.read, dimacs.write, (".cnf", ".dimacs"), declares_variables=True),
}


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
