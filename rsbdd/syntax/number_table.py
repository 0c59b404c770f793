"""Reading a CSV file that gives a number for each of some names: probabilities, or costs."""

from __future__ import annotations

import re
from collections.abc import Container
from fractions import Fraction
from typing import NamedTuple

from rsbdd.errors import InputError, Place, Source, shorten
from rsbdd.syntax.data_table import read_table
from rsbdd.syntax.numbers import exact_number

_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


class Entry(NamedTuple):
    name: str
    number: Fraction
    place: Place | None = None


def read_numbers(source: Source, what: str, known: Container[str]) -> list[Entry]:
    """A first row that has neither a `known` name nor a number is a header."""
    table = read_table(source)
    rows = table.rows
    for row in [
        *(title for title in table.titles if not {*title.cells}.isdisjoint(filter(known.__contains__, title.cells))),
        *rows,
    ]:
        if sum(map(bool, row.cells)) != 2:
            hint = f"Expected name,{what}. A name or a number with a comma in it needs double quotes."
            raise InputError("this row does not have two cells", row.place, hint)
    if rows and rows[0].cells[0] not in known and not re.match(r"\W*\d", rows[0].cells[1]):
        rows = table.below_header()
    if not rows:
        raise InputError(f"{source.name}: there is no row of name,{what}")
    marks = {mark for row in rows for mark in ".," if mark in row.cells[1] and not _GROUPED.fullmatch(row.cells[1])}
    marks = marks or ({"."} if table.separator == "," else set())
    entries = []
    for place, (name, cell) in rows:
        if _GROUPED.fullmatch(cell) and marks != {cell[-4]}:
            hint = f"Write {cell[:-4]}{cell[-3:]} or {cell}0."
            raise InputError(
                f"it is ambiguous whether the '{cell[-4]}' in {cell} marks thousands or decimals", place, hint
            )
        if (number := exact_number(cell.replace(",", "."))) is None:
            raise InputError(f"'{shorten(cell)}' is not a number", place, "Write it like 12, 0.25, 1e-6, 1/3 or 5%.")
        entries.append(Entry(name, number, place))
    return entries
