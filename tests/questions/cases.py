"""Random formulas with their models by brute force, each a tuple of values in the order of the formula's variables."""

import oracle

import rsbdd


def random_case(rng):
    if rng.random() < 0.5:
        text, worlds = oracle.settled_formula(rng, binders=rng.random() < 0.3)
        formula, names = rsbdd.parse(text), oracle.NAMES
    else:
        clauses = oracle.random_cnf(rng, 9, rng.randint(0, 14), (1, 2, 2, 2, 2, 3, 3, 3, 4))
        formula, worlds = rsbdd.parse(oracle.dimacs(9, clauses)), oracle.cnf_models(9, clauses)
        names = formula.variables
    for _ in range(rng.randint(0, 2) if formula.variables else 0):
        if rng.random() < 0.5:
            name, value = rng.choice(formula.variables), rng.random() < 0.5
            formula = formula.given(name if value else f"!{name}")
            worlds = [world for world in worlds if world[names.index(name)] == value]
        else:
            formula = formula.only(rng.sample(formula.variables, rng.randint(1, len(formula.variables))))
    return formula, sorted({tuple(world[names.index(name)] for name in formula.variables) for world in worlds})
