"""Problems with few models: list the models, and make the BDD from the list.

That is quick however hard the constraints are to conjoin, as with a sudoku, and it suits any order.
"""

from __future__ import annotations

from collections.abc import Sequence

from rsbdd.bdd.table import FALSE_NODE, TRUE_NODE, Builder, Table
from rsbdd.constraints.clausal import Cnf
from rsbdd.formula.walk import Pause, Work
from rsbdd.sat.cadical import Solver

_MOST_MODELS = 50_000
_MOST_CELLS = 20_000_000
_MODELS_AT_HALF_SHARE = 500


def list_models(cnf: Cnf, solver: Solver) -> Work[list[bytes] | None]:
    """Each model as a byte for each of `cnf.variables`, or None if there are too many."""
    models: list[bytes] = []
    while (model := (yield from solver.solve())) is not None:
        model = model[: len(cnf.variables)]
        models.append(bytes(literal > 0 for literal in model))
        if len(models) > _MOST_MODELS or len(models) * len(model) > _MOST_CELLS:
            return None
        yield from solver.add([tuple(-literal for literal in model)])
        yield Pause(1 / (1 + len(models) / _MODELS_AT_HALF_SHARE))
    return models


def table_of_models(models: Sequence[bytes], variables: Sequence[int], order: Sequence[int]) -> Table:
    """Sorted models are the paths of a tree from left to right, so each is reduced once the next one leaves it."""
    column_of = {variable: column for column, variable in enumerate(variables)}
    levels = [level for level, variable in enumerate(order) if variable in column_of]
    columns = [column_of[order[level]] for level in levels]
    paths = sorted(bytes(map(model.__getitem__, columns)) for model in models)
    builder = Builder(len(order))
    lows = [FALSE_NODE] * len(levels)
    node = FALSE_NODE
    for index, path in enumerate(paths):
        fork = -1
        if index + 1 < len(paths):
            difference = int.from_bytes(path) ^ int.from_bytes(paths[index + 1])
            fork = len(path) - (difference.bit_length() + 7) // 8
        node = TRUE_NODE
        for depth in range(len(levels) - 1, fork, -1):
            if path[depth]:
                node, lows[depth] = builder.node(levels[depth], lows[depth], node), FALSE_NODE
            else:
                node = builder.node(levels[depth], node, FALSE_NODE)
        if fork >= 0:
            lows[fork] = node
    return builder.finish(node)
