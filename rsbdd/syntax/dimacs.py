"""Reading and writing DIMACS CNF. The reader works on the whole text at once, since files run to millions of lines."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rsbdd.errors import InputError, Place, Source, shorten, warn
from rsbdd.formula.lower import to_connectives
from rsbdd.formula.nodes import FALSE, TRUE, And, Node, Or
from rsbdd.formula.normal_forms import literal_node
from rsbdd.formula.statement import Statement
from rsbdd.formula.tseitin import Encoder
from rsbdd.runtime import progress
from rsbdd.runtime.limits import Budget, check_variable_count
from rsbdd.syntax.bulk import collector_paused, whole_number
from rsbdd.syntax.dimacs_names import read_names

_PREAMBLE = re.compile(r"(?:\s++|c[^\n]*+)*+")
_HEADER = re.compile(r"p[ \t]+cnf[ \t]+([0-9]+)[ \t]+([0-9]+)(?!\S)")
_OPENING = re.compile(r"p[ \t]+w?cnf\b")
_COMMENT = re.compile(r"c(?<!\Sc)[^\n]*")
_HEADER_END = re.compile(r"[ \t]*+(?:0(?!\S)[ \t]*+)?(?:c[^\n]*+)?")
_COUNTING_LINE = re.compile(r"^[ \t]*c[ \t]+(ind|p[ \t]+show|p[ \t]+weight)[ \t]+[-0-9]", re.MULTILINE)
_LITERAL = re.compile(r"[-+]?0*[1-9][0-9]*|0+")
_SIGNED_ZERO = re.compile(r"-0++(?![0-9])|\+0++(?![0-9])")
_LONGEST_LITERAL = 100
_UNSUPPORTED = {"p": "a second header", **dict.fromkeys("ae", "quantifier lines (QDIMACS) are not supported")}


def looks_like_dimacs(text: str) -> bool:
    return _OPENING.match(text, _after_preamble(text)) is not None


def _after_preamble(text: str) -> int:
    match = _PREAMBLE.match(text)
    return match.end() if match else 0


def read(source: Source) -> Statement:
    progress.report("parsing")
    start = _after_preamble(source.text)
    header = _HEADER.match(source.text, start)
    if header is None:
        weighted = re.compile(r"p\s+wcnf").match(source.text, start)
        problem = "weighted CNF (p wcnf) is not supported" if weighted else "the DIMACS header is missing or malformed"
        raise InputError(problem, Place(source, start), "Expected 'p cnf VARIABLES CLAUSES'.")
    size = whole_number(header[1])
    check_variable_count(size, Place(source, header.start(1)))
    body_start = _end_of_header(source, header.end())
    names, aliases = read_names(source, size, whole_number(header[2]))
    with collector_paused():
        clauses = _Body(source, body_start, names).clauses()
    if whole_number(header[2]) != len(clauses):
        message = f"the header declares {shorten(header[2])} clauses, but there are {len(clauses)}; all were read"
        warn(message, Place(source, header.start(2)))
    _warn_of_counting_lines(source)
    body = TRUE if not clauses else clauses[0] if len(clauses) == 1 else And(*clauses)
    return Statement(body, names, names, aliases=aliases)


def _end_of_header(source: Source, start: int) -> int:
    ending = _HEADER_END.match(source.text, start)
    end = ending.end() if ending else start
    if source.text[end : end + 1].strip():
        hint = "Expected 'p cnf VARIABLES CLAUSES' on a line of its own, with the clauses below it."
        raise InputError("the header has more than its two numbers", Place(source, end), hint)
    return end


def _warn_of_counting_lines(source: Source) -> None:
    first: dict[bool, re.Match[str]] = {}
    for line in _COUNTING_LINE.finditer(source.text):
        first.setdefault(line[1].endswith("weight"), line)
    for is_weight, line in first.items():
        ignored = "weighted" if is_weight else "projected, but over all variables"
        message = f"'c {' '.join(line[1].split())}' is read as a comment: counts are not {ignored}"
        warn(message, Place(source, line.start()))


class _Body:
    """All that follows the header, with comments blanked so that offsets still hold."""

    def __init__(self, source: Source, start: int, names: tuple[str, ...]) -> None:
        self._source = source
        self._start = start
        self._names = names
        text = _COMMENT.sub(lambda comment: " " * len(comment[0]), source.text[start:])
        self._text, percent, ending = text.partition("%")
        if percent and ending.split() not in ([], ["0"]):
            raise InputError("'%' ends the clauses, but more follows it", Place(source, start + len(self._text)))

    def clauses(self) -> list[Node]:
        literals = self._literals()
        if literals and literals[-1] is not FALSE:
            warn("the last clause has no closing 0", Place(self._source, self._start + len(self._text.rstrip())))
            literals.append(FALSE)
        clauses: list[Node] = []
        first = 0
        while first < len(literals):
            end = literals.index(FALSE, first)
            clauses.append(Or.make(None, tuple(literals[first:end])) if end - first > 1 else literals[first])
            first = end + 1
            if len(clauses) % 65536 == 0:
                progress.report("parsing", len(clauses), "clauses")
        return clauses

    def _literals(self) -> list[Node]:
        """A node for each number; FALSE for the 0 that ends a clause."""
        text, names = self._text, self._names
        if not text.isascii() or "_" in text or _SIGNED_ZERO.search(text):  # `int` would take these.
            self._refuse_bad_word()
        try:
            numbers = list(map(int, text.split()))
        except ValueError:
            self._refuse_bad_word()
            raise
        if max(map(abs, numbers), default=0) > len(names):
            self._refuse_bad_word()
        nodes: list[Node] = [FALSE] * (2 * len(names) + 1)  # Negative literals index from the end.
        for number in set(numbers) - {0}:
            nodes[number] = literal_node(number, names)
        return list(map(nodes.__getitem__, numbers))

    def _refuse_bad_word(self) -> None:
        for match in re.finditer(r"\S+", self._text):
            word, place = match[0], Place(self._source, self._start + match.start())
            if not _LITERAL.fullmatch(word):
                problem = _UNSUPPORTED.get(word, f"'{shorten(word)}' is not a literal")
                raise InputError(problem, place, "Expected whole numbers, with 0 after each clause.")
            if len(word) > _LONGEST_LITERAL or abs(int(word)) > len(self._names):
                problem = f"the literal {shorten(word)} is beyond the header's {len(self._names)} variables"
                raise InputError(problem, place)


def write(statement: Statement) -> Iterator[str]:
    names = statement.variables
    encoder = Encoder(names)
    encoder.require(to_connectives(statement.root, Budget()), expand=True)
    prefix = "aux"
    while any(name.startswith(prefix) for name in names):
        prefix = f"_{prefix}"
    for number in range(1, encoder.size + 1):
        yield f"c {number} {names[number - 1] if number <= len(names) else f'{prefix}{number}'}\n"
    yield f"p cnf {encoder.size} {len(encoder.clauses)}\n"
    for clause in encoder.clauses:
        yield " ".join(map(str, (*clause, 0))) + "\n"
