"""All the prime implicants of a BDD, by the recursion of Coudert and Madre."""

from __future__ import annotations

from collections.abc import Sequence

from rsbdd.bdd.backends.interface import Function
from rsbdd.bdd.manager import Manager
from rsbdd.formula.normal_forms import Literals
from rsbdd.runtime.limits import Budget
from rsbdd.runtime.work import Call, run


def prime_implicants(manager: Manager, order: Sequence[int], function: Function, budget: Budget) -> list[Literals]:
    """Those without the top variable are the primes of both cofactors at once; the cofactors' other primes gain it."""
    known: dict[Function, list[Literals]] = {manager.false: [], manager.true: [()]}

    def primes(function: Function) -> Call[list[Literals]]:
        if function not in known:
            level = manager.level(function)
            low, high = manager.cofactors(function, level)
            common = yield primes(low & high)
            found, shared = list(common), set(common)
            for literal, cofactor in ((-order[level], low), (order[level], high)):
                found += [(literal, *cube) for cube in (yield primes(cofactor)) if cube not in shared]
            budget.spend(4 + len(found), "listing the prime implicants")
            known[function] = found
        return known[function]

    try:
        return run(primes(function))
    finally:
        known.clear()
