"""For each variable, the models in which it is true."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from rsbdd.circuit.totals import downwards
from rsbdd.errors import InputError
from rsbdd.questions.subject import Subject
from rsbdd.questions.weights import Weights, precisely, refuse_negative, totals


class Options(NamedTuple):
    total: int
    models: dict[str, int]
    chances: dict[str, Fraction] | None
    """With weights, each variable's probability among the models."""


def options(subject: Subject, weights: Weights | None = None) -> Options:
    refuse_negative(weights or {})
    compiled, variables = subject.finish(subject.compiled()), subject.statement.variables
    counts = totals(compiled, variables)
    models = dict(zip(variables, downwards(compiled.circuit, counts)[1::2], strict=True))
    if weights is None or counts[-1] == 0:
        return Options(counts[-1], models, None)
    with precisely():
        weighed = totals(compiled, variables, weights)
        if weighed[-1] == 0:
            raise InputError("every model has the weight 0, so there are no probabilities")
        flows = downwards(compiled.circuit, weighed)
        chances = (Fraction(true / (false + true)) for false, true in zip(flows[::2], flows[1::2], strict=True))
        return Options(counts[-1], models, dict(zip(variables, chances, strict=True)))
