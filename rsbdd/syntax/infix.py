"""Reading and writing the textbook notation."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

from rsbdd.errors import Source
from rsbdd.formula.lower import to_connectives, without_repeating_large_operands
from rsbdd.formula.names import names_in_order
from rsbdd.formula.nodes import And, Const, Iff, ImpliedBy, Implies, Nand, Node, Nor, Not, Or, Var, Xor
from rsbdd.formula.statement import Statement
from rsbdd.formula.walk import fold
from rsbdd.runtime.limits import Budget
from rsbdd.syntax.identifiers import first_illegal, legal_names
from rsbdd.syntax.layout import Pieces, report_renaming, separated, spell, with_every_variable
from rsbdd.syntax.parser import Builder, parse

_SYMBOLS: dict[type[Node], str] = {And: " & ", Or: " | ", Xor: " ^ ", Implies: " -> ", Iff: " <-> "}


class _InfixBuilder(Builder):
    grammar = "infix.lark"
    hints = (
        ("(?<=&)&|(?i:and)\\b", "Conjunction is a single '&'."),
        ("(?<=\\|)\\||(?i:or|v)\\b", "Disjunction is a single '|', or '+'."),
        ("-|(?<=\\bnot )|(?<=\\bNOT )", "Negation is '!', '~' or '¬'."),
        ('["#[]', "Comments, quantifiers and counting belong to the RsBDD notation (--syntax rsbdd)."),
        ("[0-9]", "A name cannot start with a digit."),
    )

    def conjunction(self, parts: list[Node]) -> Node:
        return And(*parts)

    def exclusion(self, parts: list[Node]) -> Node:
        return Xor(*parts)

    def disjunction(self, parts: list[Node]) -> Node:
        return Or(*parts)

    def implication(self, parts: list[Node]) -> Node:
        return reduce(lambda right, left: Implies(left, right), reversed(parts))

    def equivalence(self, parts: list[Node]) -> Node:
        return reduce(lambda right, left: Iff(left, right), reversed(parts))


def read(source: Source) -> Statement:
    return Statement.of(parse(source, _InfixBuilder))


def _in_infix_operators(node: Node, children: list[Node]) -> Node:
    if isinstance(node, ImpliedBy):
        return Or(children[0], Not(children[1]))
    if isinstance(node, Nand | Nor):
        return Not((And if isinstance(node, Nand) else Or)(*children))
    return node.with_children(children)


def write(statement: Statement) -> Iterator[str]:
    connectives = to_connectives(without_repeating_large_operands(statement.root), Budget())
    root = with_every_variable(fold(connectives, _in_infix_operators), statement)
    name_of = legal_names(names_in_order(root)[0], lambda name: name not in ("true", "false", "") and _is_word(name))
    report_renaming(name_of)

    def operand(node: Node) -> Pieces:
        return ["(", node, ")"] if type(node) in _SYMBOLS else [node]

    def pieces(node: Node) -> Pieces:
        if isinstance(node, Var):
            return [name_of[node.label]]
        if isinstance(node, Const):
            return ["true" if node.label else "false"]
        if isinstance(node, Not):
            return ["!", *operand(node.children[0])]
        return separated([operand(child) for child in node.children], _SYMBOLS[type(node)])

    return spell(root, pieces)


def _is_word(name: str) -> bool:
    return first_illegal(name) is None
