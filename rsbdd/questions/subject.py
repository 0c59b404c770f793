"""A statement that questions are asked of, and the circuit that the first of them leaves for the others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple, TypeVar

from rsbdd.circuit.gates import Circuit, leaf
from rsbdd.formula.nodes import Node, Var
from rsbdd.formula.statement import Statement
from rsbdd.formula.walk import conjuncts
from rsbdd.runtime.clock import SteadyClock
from rsbdd.runtime.race import within
from rsbdd.runtime.stack import finish_with_room
from rsbdd.runtime.work import Work
from rsbdd.solver import pipeline

T = TypeVar("T")
_STEADY_SECONDS = 10.0
_SECONDS_FOR_THE_WHOLE = 15.0


class Compiled(NamedTuple):
    """The models of `circuit` that have none of the leaves in `ruled_out`."""

    circuit: Circuit
    ruled_out: frozenset[int] = frozenset()

    def leaves(self, values: Sequence[T], zero: T) -> list[T]:
        return [zero if index in self.ruled_out else value for index, value in enumerate(values)]


@dataclass
class Memory:
    circuit: Circuit | None = None
    is_repeatable: bool = False
    """Whether every run makes this same circuit."""
    questions: int = 0
    is_too_slow: bool = False


@dataclass(eq=False)
class Subject:
    statement: Statement
    wider: Subject | None = None
    """The subject that this one narrows by giving some variables a value, which rules out these leaves."""
    ruled_out: frozenset[int] = frozenset()
    memory: Memory = field(default_factory=Memory)

    def given(self, condition: Node) -> Subject:
        statement, parts = self.statement.given(condition), conjuncts(condition)
        if not all(type(node) is Var for node, _ in parts):
            return Subject(statement)
        column = {name: index for index, name in enumerate(statement.variables)}
        ruled_out = frozenset(leaf(column[node.label], not sign) for node, sign in parts)
        if self.wider is None or self.memory.circuit:
            return Subject(statement, self, ruled_out)
        return Subject(statement, self.wider, ruled_out | self.ruled_out)

    def lineage(self) -> list[Subject]:
        """This one, and ever wider ones."""
        found = [self]
        while found[-1].wider:
            found.append(found[-1].wider)
        return found

    def at_hand(self) -> Work[Compiled | None]:
        """What can be had from earlier questions. A second one about the same whole is a sign that more will come."""
        whole = self.lineage()[-1]
        whole.memory.questions += 1
        is_compiled = any(each.memory.circuit for each in self.lineage())
        if not is_compiled and whole is not self and whole.memory.questions > 1 and not whole.memory.is_too_slow:
            whole.memory.is_too_slow = (
                yield from within(_SECONDS_FOR_THE_WHOLE, whole._compile(_STEADY_SECONDS))
            ) is None
        ruled_out: frozenset[int] = frozenset()
        for subject in self.lineage():
            if subject.memory.circuit:
                return Compiled(subject.memory.circuit, ruled_out)
            ruled_out |= subject.ruled_out
        return None

    def compiled(self) -> Work[Compiled]:
        return (yield from self.at_hand()) or Compiled((yield from self._compile(_STEADY_SECONDS)))

    def compiled_repeatably(self) -> Work[Compiled]:
        """The same circuit in every run, whatever was asked before."""
        if self.memory.circuit and self.memory.is_repeatable:
            return Compiled(self.memory.circuit)
        return Compiled((yield from self._compile(inf)))

    def _compile(self, patience: float) -> Work[Circuit]:
        clock = SteadyClock(patience)
        self.memory.circuit = circuit = yield from clock.times(pipeline.compile(self.statement))
        self.memory.is_repeatable = clock.has_held
        return circuit

    def finish(self, work: Work[T]) -> T:
        return finish_with_room(work, len(self.statement.names))
