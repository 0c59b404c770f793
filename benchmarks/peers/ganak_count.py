"""Ganak alone: `ganak_count.py FILE` prints the file's count of models."""

import gzip
import sys
from itertools import takewhile


def read(path: str) -> tuple[int, list[list[int]]]:
    with (gzip.open if path.endswith(".gz") else open)(path, "rt", encoding="latin-1") as lines:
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


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    print(by_ganak(*read(sys.argv[1])))
