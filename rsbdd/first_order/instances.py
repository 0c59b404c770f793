"""Refuting a sentence by instances (Herbrand), added only where the SAT solver's current model needs them.

Each closed universal formula is a variable. If it is true it implies its instances. If it is false, it is so for a new
term: its Skolem term. The terms are let in one at a time, oldest first, so every instance has its turn. With an ∃∀
prefix there are only finitely many, and the search ends.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from rsbdd.first_order.sentences import SAME, Atom, Every, atom, constants_of, instance, predicates_of
from rsbdd.formula.constants import all_of, any_of, negate, rebuild
from rsbdd.formula.lower import to_connectives
from rsbdd.formula.nodes import Junction, Node, Var
from rsbdd.formula.rule_nodes import Term
from rsbdd.formula.tseitin import Encoder
from rsbdd.formula.walk import fold, strip_negations
from rsbdd.runtime import clock
from rsbdd.runtime.limits import Budget
from rsbdd.runtime.work import PAUSE, Work
from rsbdd.sat.cadical import Solver

_SECONDS_AN_INSTANCE = 2e-4
_SECONDS_A_VISIT = 2e-6


def is_refuted(sentence: Node) -> Work[bool]:
    """False means that the sentence has a finite world. For some sentences it never returns."""
    search = _Search(constants_of(sentence))
    root = search.propositional(all_of([sentence, *_laws_of_equality(predicates_of(sentence))]))
    search.encoder.clauses.append((search.encoder.define(root),))
    while True:
        yield from search.solver.add(search.encoder.clauses)
        search.encoder.clauses = []
        if (model := (yield from search.solver.solve())) is None:
            return True
        while not (yield from search.extend(root, model)):
            if search.admitted == len(search.terms):
                return False
            search.admitted += 1


def _laws_of_equality(predicates: Sequence[tuple[str, int]]) -> Iterator[Node]:
    """Equal things can stand for each other. That equality is reflexive and symmetric is built into its atoms."""
    for predicate, arity in predicates if (SAME, 2) in predicates else ():
        terms = [Term(f"?{index}") for index in range(arity + 1)]
        for position in range(1 if predicate == SAME else arity):
            before, after = ([*terms[2 : 2 + position], term, *terms[2 + position :]] for term in terms[:2])
            law = any_of([negate(atom(predicate, before)), atom(predicate, after)])
            for term in reversed(terms[2:]):
                law = Every.make(term, (law,))
            yield Every.make(terms[0], (Every.make(terms[1], (any_of([negate(atom(SAME, terms[:2])), law]),)),))


class _Search:
    def __init__(self, constants: Sequence[Node]) -> None:
        self.terms = list(constants) or [Term("#0")]
        self.admitted = 1
        self.encoder, self.solver = Encoder([]), Solver(0)
        self._variables: dict[Node, Node] = {}
        self._universals: dict[Node, Node] = {}
        self._instances: dict[Node, list[Node]] = {}
        self._witnessed: dict[Node, Node] = {}

    def propositional(self, sentence: Node) -> Node:
        def visit(node: Node, children: list[Node]) -> Node:
            if not isinstance(node, Atom | Every):
                return rebuild(node, children) if children else node
            if node not in self._variables:
                variable = self._variables[node] = Var(str(len(self._variables)))
                self._universals.update({variable: node} if isinstance(node, Every) else {})
            return self._variables[node]

        whole = fold(sentence, visit, lambda node: () if isinstance(node, Atom | Every) else node.children)
        return to_connectives(whole, Budget())

    def extend(self, root: Node, model: Sequence[int]) -> Work[bool]:
        """Add what is missing below the quantifiers that the model rests on. False if nothing is."""
        define, clauses = self.encoder.define, self.encoder.clauses
        trues = {literal for literal in model if literal > 0}

        def is_true(node: Node) -> bool:
            literal = define(node)
            return (abs(literal) in trues) == (literal > 0)

        stack, seen = [root], set()
        while stack:
            if (node := stack.pop()) in seen:
                continue
            seen.add(node)
            if node not in self._universals:
                stack += self._reasons(node, is_true)
            elif is_true(node):
                stack += (made := self._instances.setdefault(node, []))
                for term in self.terms[len(made) : self.admitted]:
                    made.append(self.propositional(instance(self._universals[node], term)))
                    clauses.append((-define(node), define(made[-1])))
                    clock.spend(_SECONDS_AN_INSTANCE)
                    yield PAUSE
            elif node in self._witnessed:
                stack.append(self._witnessed[node])
            else:
                self.terms.append(Term(f"#{len(self.terms)}"))
                self._witnessed[node] = self.propositional(instance(self._universals[node], self.terms[-1]))
                clauses.append((define(node), -define(self._witnessed[node])))
        clock.spend(_SECONDS_A_VISIT * (len(seen) + len(model)))
        yield PAUSE
        return bool(clauses)

    def _reasons(self, node: Node, is_true: Callable[[Node], bool]) -> Sequence[Node]:
        """The operands that give a node its value. Where one is enough, one without quantifiers is best."""
        if not isinstance(node, Junction) or is_true(node) == node.gives:
            return node.children
        deciding = [child for child, sign in node.needs() if is_true(child) != sign]
        return sorted(
            deciding, key=lambda child: (leaf := strip_negations(child)[0]) in self._universals or bool(leaf.children)
        )[:1]
