"""Problems as models, each beside an idiomatic program for clingo that has as many answer sets."""

import random
from typing import NamedTuple

from peers.cudd_tic_tac_toe import winning_lines
from problems import EXAMPLES


class Twin(NamedTuple):
    name: str
    model: str
    program: str
    count: int | None = None
    """Where it is published. Otherwise the two must agree."""


def permutations(size: int, count: int) -> Twin:
    model = (
        f"let N = {size}; var p(i) in 1..N for i in 1..N; distinct(p(i) for i in 1..N); forall i in 1..N # p(i) != i;"
    )
    program = f"n(1..{size}). 1 {{ p(I,J) : n(J), J != I }} 1 :- n(I). :- n(J), 2 {{ p(I,J) }}."
    return Twin(f"derangements of {size}", model, program, count)


def subset_sums(size: int, largest: int) -> Twin:
    weights = random.Random(size).sample(range(1, largest + 1), size)
    items = list(enumerate(weights))
    model = (
        f"let Item = {{{', '.join(map(str, items))}}}; var take(i) for (i, _) in Item;"
        f"sum(w * [take(i)] for (i, w) in Item) = {sum(weights) // 2};"
    )
    program = "".join(f"item{item}. " for item in items)
    program += f"{{ take(I) }} :- item(I,_). :- #sum {{ W,I : take(I), item(I,W) }} != {sum(weights) // 2}."
    return Twin(f"subset sums, {size} weights up to {largest:,}", model, program)


def colourings(name: str, edges: list[tuple[int, int]], colours: int) -> Twin:
    nodes = max(map(max, edges))
    model = (
        f"let Edge = {{{', '.join(map(str, edges))}}}; var colour(n) in 1..{colours} for n in 0..{nodes};"
        "forall (x, y) in Edge # colour(x) != colour(y);"
    )
    program = "".join(f"edge{edge}. " for edge in edges)
    program += f"1 {{ colour(N,1..{colours}) }} 1 :- N = 0..{nodes}. :- edge(X,Y), colour(X,C), colour(Y,C)."
    return Twin(f"{colours}-colourings of {name}", model, program)


def grid_edges(rows: int, columns: int) -> list[tuple[int, int]]:
    cells = range(rows * columns)
    return [(c, c + 1) for c in cells if (c + 1) % columns] + [(c, c + columns) for c in cells[:-columns]]


def random_edges(nodes: int, edges: int) -> list[tuple[int, int]]:
    rng = random.Random(edges)
    found: dict[tuple[int, int], None] = {}
    while len(found) < edges:
        first, second = sorted(rng.sample(range(nodes), 2))
        found[first, second] = None
    return list(found)


def connected_graphs(size: int, count: int) -> Twin:
    model = (EXAMPLES / "connected.txt").read_text().replace("N = 5", f"N = {size}")
    program = (
        f"n(1..{size}). {{ link(X,Y) }} :- n(X), n(Y), X < Y. reached(1). "
        "reached(Y) :- reached(X), link(X,Y). reached(Y) :- reached(X), link(Y,X). :- n(Y), not reached(Y)."
    )
    return Twin(f"connected graphs on {size} points", model, program, count)


def langford(size: int, count: int) -> Twin:
    model = (
        f"let N = {size}; var at(k) in 1..2 * N - k - 1 for k in 1..N;"
        "distinct(at(k) + second * (k + 1) for k in 1..N, second in 0..1);"
    )
    program = (
        f"1 {{ at(K,P) : P = 1..{2 * size}-K-1 }} 1 :- K = 1..{size}. has(P,K) :- at(K,P). has(P+K+1,K) :- at(K,P). "
        f":- P = 1..{2 * size}, not 1 {{ has(P,K) }} 1."
    )
    return Twin(f"Langford pairs of {size}", model, program, count)


def with_many_solutions() -> list[Twin]:
    return [
        permutations(10, 1_334_961),
        permutations(11, 14_684_570),
        subset_sums(26, 100),
        subset_sums(24, 100_000),
        colourings("a 6 x 6 grid", grid_edges(6, 6), 3),
        colourings("a random graph, 24 points and 66 edges", random_edges(24, 66), 4),
        colourings("a random graph, 40 points and 130 edges", random_edges(40, 130), 4),
        connected_graphs(7, 1_866_256),
        langford(11, 35_584),
        langford(12, 216_288),
    ]


SEND_MORE = """var S, E, N, D, M, O, R, Y in 0..9; distinct(S, E, N, D, M, O, R, Y); S != 0; M != 0;
1000*S + 100*E + 10*N + D + 1000*M + 100*O + 10*R + E = 10000*M + 1000*O + 100*N + 10*E + Y;"""
COLOURING_OF_DATA = """let Node = {if end = 0 then x else y for (x, y) in Edge, end in 0..1};
var colour(n) in {Red, Green, Blue} for n in Node; forall (x, y) in Edge # colour(x) != colour(y);"""


def constraints(count: int) -> str:
    return f"var on(i) for i in 0..{count}; forall i in 1..{count} # on(i - 1) => on(i) | on(i * 7 % {count});"


def as_csv(rows: list[tuple[int, ...]]) -> str:
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def clues(grid: str) -> str:
    return as_csv([(cell // 9 + 1, cell % 9 + 1, int(digit)) for cell, digit in enumerate(grid) if digit != "."])


LATIN_SQUARES = """let Line = 1..6; var cell(r, c) in Line for r, c in Line;
forall i in Line # distinct(cell(i, j) for j in Line) & distinct(cell(j, i) for j in Line);"""
PREORDERS = """let Point = 1..8; var below(i, j) for i, j in Point;
forall i, j, k in Point # below(i, i) & ((below(i, j) & below(j, k)) => below(i, k));"""
_ADDER = (
    "var a(i), b(i), s(i) for i in 0..63; let carry(i) = {}; forall i in 0..63 # s(i) <=> (a(i) ^ b(i) ^ carry(i));"
)
RIPPLE_ADDER = _ADDER.format("if i = 0 then false else [a(i - 1), b(i - 1), carry(i - 1)] >= 2")
LOOK_AHEAD_ADDER = _ADDER.format("exists j in 0..i - 1 # a(j) & b(j) & (forall k in j + 1..i - 1 # a(k) | b(k))")


def tic_tac_toe(crosses: int) -> str:
    return (
        f"let Line = {{{', '.join(map(str, winning_lines()))}}}; var cross(c) for c in 0..63;"
        f"[cross(c) for c in 0..63] = {crosses};"
        "forall (a, b, c, d) in Line # 0 < [cross(a), cross(b), cross(c), cross(d)] < 4;"
    )
