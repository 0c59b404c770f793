"""A BDD as textbooks draw it: a rank for each variable, solid true edges, dashed false ones, boxes for terminals."""

from __future__ import annotations

from rsbdd.bdd.pipeline import Bdd
from rsbdd.bdd.table import FALSE_NODE, TRUE_NODE
from rsbdd.render.drawing import FALSE_FILL, TRUE_FILL, VARIABLE_FILL, label, new_graph


def draw_bdd(bdd: Bdd, keep: bool | None = None) -> str:
    table = bdd.table
    hidden = None if keep is None else int(not keep)
    nodes = [node for node in table.reachable() if node != hidden]
    name = {node: f"n_{index}" for index, node in enumerate(nodes)} | {FALSE_NODE: "n_false", TRUE_NODE: "n_true"}
    at_level: dict[int, list[int]] = {}
    for node in nodes:
        at_level.setdefault(table.levels[node], []).append(node)
    rank = {level: index for index, level in enumerate(sorted(at_level))}
    graph = new_graph("bdd")
    for level in rank:
        with graph.subgraph(graph_attr={"rank": "same"}) as row:
            for node in at_level[level]:
                if node > TRUE_NODE:
                    text = bdd.order[level]
                    row.node(
                        name[node], label(text), shape="circle" if len(text) < 3 else None, fillcolor=VARIABLE_FILL
                    )
                else:
                    row.node(name[node], str(bool(node)).lower(), shape="box", fillcolor=(FALSE_FILL, TRUE_FILL)[node])
    for node in nodes:
        for child, style in ((table.lows[node], "dashed"), (table.highs[node], "solid")):
            if node > TRUE_NODE and child != hidden:
                span = rank[table.levels[child]] - rank[table.levels[node]]
                graph.edge(name[node], name[child], style=style, minlen=str(span) if span > 1 else None)
    return str(graph.source)
