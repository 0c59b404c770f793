"""The CNF peers: `count_cnf.py ganak|dd FILE` prints the file's count of models."""

import sys
from functools import reduce
from itertools import takewhile
from operator import or_


def read(path: str) -> tuple[int, list[list[int]]]:
    with open(path, encoding="latin-1") as lines:
        words = [word for line in lines if not line.lstrip().startswith("c") for word in line.split()]
    clauses: list[list[int]] = [[]]
    for literal in map(int, takewhile("%".__ne__, words[4:])):
        if literal:
            clauses[-1].append(literal)
        else:
            clauses.append([])
    return int(words[2]), clauses if clauses[-1] else clauses[:-1]


def by_ganak(variables: int, clauses: list[list[int]]) -> int:
    import pyganak

    counter = pyganak.Counter()
    counter.new_vars(variables)
    counter.add_clauses(clauses)
    return counter.count()


def by_plain_dd(variables: int, clauses: list[list[int]]) -> float:
    """The clauses in their order, with dd's defaults. Its count is a double, and infinite past about 2^1023."""
    from dd import cudd

    bdd = cudd.BDD()
    bdd.declare(*map(str, range(1, variables + 1)))
    result = bdd.true
    for clause in clauses:
        result &= reduce(or_, (bdd.var(str(x)) if x > 0 else ~bdd.var(str(-x)) for x in clause), bdd.false)
    try:
        return bdd.count(result, variables)
    except (RuntimeError, OverflowError):
        return float("inf")


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    print({"ganak": by_ganak, "dd": by_plain_dd}[sys.argv[1]](*read(sys.argv[2])))
