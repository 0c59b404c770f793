"""Draws in 4x4x4 tic-tac-toe with N crosses, on CUDD by hand: the count first, then each line, the shortest first."""

import sys
from functools import reduce
from itertools import product
from operator import and_, or_


def winning_lines() -> list[tuple[int, ...]]:
    courses = [*([fixed] * 4 for fixed in range(4)), [0, 1, 2, 3], [3, 2, 1, 0]]
    found = {
        tuple(sorted(16 * x + 4 * y + z for x, y, z in zip(*axes, strict=True))) for axes in product(courses, repeat=3)
    }
    return sorted((line for line in found if len(set(line)) == 4), key=lambda line: (line[-1] - line[0], line))


def draws(crosses: int) -> int:
    from dd import cudd

    bdd = cudd.BDD()
    bdd.configure(reordering=False)
    bdd.declare(*map(str, range(64)))
    needing = {0: bdd.true}
    for cell in map(bdd.var, map(str, reversed(range(64)))):
        needing = {
            n: bdd.ite(cell, needing.get(n - 1, bdd.false), needing.get(n, bdd.false)) for n in range(crosses + 1)
        }
    boards = needing[crosses]
    for line in winning_lines():
        cells = [bdd.var(str(cell)) for cell in line]
        boards &= reduce(or_, cells) & ~reduce(and_, cells)
    return round(bdd.count(boards, 64))


if __name__ == "__main__":
    print(draws(int(sys.argv[1])))
