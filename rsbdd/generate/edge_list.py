"""Reading an edge list as a spreadsheet saves it. What could be read in two ways is refused."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from itertools import accumulate
from typing import NamedTuple

from rsbdd.errors import InputError, Place, Source, shorten, warn, warn_of_first

Edge = tuple[str, str]
_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_HEADERS = [
    ("source", "target"),
    ("source", "destination"),
    ("from", "to"),
    ("src", "dst"),
    ("node1", "node2"),
    ("vertex1", "vertex2"),
]
_ROWS_SEARCHED_FOR_HEADER = 5
_NUMBER = re.compile(r"[-+]?[0-9]+([.,][0-9]+)?")


class _Row(NamedTuple):
    place: Place
    cells: list[str]


class _Reading(NamedTuple):
    separator: str
    rows: list[_Row]
    columns: tuple[int, int]
    has_header: bool

    def ends(self, row: _Row) -> Edge:
        first, second = (row.cells[column] if column < len(row.cells) else "" for column in self.columns)
        return first, second

    def merit(self) -> tuple[bool, int, bool]:
        """A header, then many whole rows, then no other separator left in the names."""
        edges = list(map(self.ends, self.rows))
        is_clean = not any(sign in name for edge in edges for name in edge for sign in _SEPARATORS)
        return self.has_header, sum(map(all, edges)), is_clean


def read_edges(source: Source) -> list[Edge]:
    declared = re.match(r'\s*"?sep=(?:"(?=.")|)(.)"?[ ]*\n', source.text)
    if declared and declared[1] == '"':
        hint = "Name a separator such as sep=; or leave the line out."
        raise InputError("a quote cannot be the separator", Place(source, declared.start(1)), hint)
    start = declared.end() if declared else 0
    separators = [declared[1]] if declared else [sign for sign in _SEPARATORS if sign in source.text] or [","]
    best, *rivals = sorted((_read(source, start, sign) for sign in separators), key=_Reading.merit, reverse=True)
    if not best.rows:
        raise InputError(f"{source.name}: the edge list is empty")
    edges = list(map(best.ends, best.rows))
    for row, edge in zip(best.rows, edges, strict=True):
        if not all(edge) or any("\n" in name for name in edge):
            hint = "Expected two names parted by a comma, a semicolon or a tab. A lone vertex is written twice: a,a"
            raise InputError("this row does not name two vertices", row.place, hint)
    if rivals and rivals[0].merit() == best.merit() and list(map(rivals[0].ends, rivals[0].rows)) != edges:
        choice = f"{_SEPARATORS[best.separator]} or {_SEPARATORS[rivals[0].separator]}"
        hint = "Start the file with a header such as source,target."
        raise InputError(f"it is ambiguous whether the separators are {choice}", best.rows[0].place, hint)
    if not best.has_header:
        _refuse_unknown_header(best.rows)
        _warn_of_further_vertices(best, edges)
    _warn_of_twins(best.rows, edges)
    return edges


def _read(source: Source, start: int, separator: str) -> _Reading:
    lines = list(io.StringIO(source.text[start:]))
    offsets = list(accumulate(map(len, lines), initial=start))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows, place = [], Place(source, start)
    try:
        for cells in reader:
            if any(cells := [cell.strip() for cell in cells]):
                rows.append(_Row(place, cells))
            place = Place(source, offsets[reader.line_num])
    except csv.Error as error:
        raise InputError(f"this row cannot be read ({error}); is a quote left open?", place) from None
    for index, row in enumerate(rows[:_ROWS_SEARCHED_FOR_HEADER]):
        titles = [re.sub(r"[\s_#]", "", cell.lower()) for cell in row.cells]
        for first, second in _HEADERS:
            if first in titles and second in titles:
                body = [other for other in rows[index + 1 :] if other.cells != row.cells]
                return _Reading(separator, body, (titles.index(first), titles.index(second)), True)
        if sum(map(bool, row.cells)) > 1:  # Only a title may stand above a header.
            break
    margin = min((next(i for i, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    return _Reading(separator, rows, (margin, margin + 1), False)


def _refuse_unknown_header(rows: list[_Row]) -> None:
    first, *rest = rows
    names_return = any(cell in row.cells for row in rest for cell in first.cells if cell)
    for column, title in enumerate(first.cells if len(rest) > 1 and not names_return else ()):
        numbers = all(column < len(row.cells) and _NUMBER.fullmatch(row.cells[column]) for row in rest)
        if numbers and title and not _NUMBER.fullmatch(title):
            message = f"it is ambiguous whether this is a header or an edge: '{shorten(title)}' stands above numbers"
            raise InputError(message, first.place, "Make the first row source,target.")


def _warn_of_further_vertices(reading: _Reading, edges: list[Edge]) -> None:
    """Further columns are mostly weights or labels, but in an adjacency list they are more neighbours."""
    vertices = {name for edge in edges for name in edge}
    rests = [(row, list(filter(None, row.cells[reading.columns[1] + 1 :]))) for row in reading.rows]
    longer = [row for row, rest in rests if rest]
    is_ragged = len({len(rest) for _, rest in rests}) > 1
    cells = [cell for _, rest in rests for cell in rest]
    if any(cell in vertices and (is_ragged or not _NUMBER.fullmatch(cell)) for cell in cells):
        message = "only the first two cells of this row are read; write one edge a row, or add the header source,target"
        warn_of_first(len(longer), message, longer[0].place)


def _warn_of_twins(rows: list[_Row], edges: list[Edge]) -> None:
    """Spreadsheets and typists spell one name in two ways: Ada and ada, 7 and 7.0."""
    spelling: dict[str, str] = {}
    for row, edge in zip(rows, edges, strict=True):
        for name in edge:
            gist = re.sub(r"\.0*$", "", " ".join(unicodedata.normalize("NFKC", name).casefold().split()))
            if spelling.setdefault(gist, name) != name:
                warn(f"'{shorten(name)}' and '{shorten(spelling[gist])}' are taken as different vertices", row.place)
                return
