"""Each technique of the pipeline alone, against brute force."""

import random
from itertools import combinations, product

import numpy as np
import oracle
import pytest

import rsbdd
from rsbdd.bdd.evaluator import operands_in_order
from rsbdd.bdd.sweep import levels as sweep
from rsbdd.bdd.sweep import states
from rsbdd.constraints.clausal import to_cnf
from rsbdd.constraints.components import components
from rsbdd.constraints.exclusions import group_exclusions
from rsbdd.constraints.problem import Numbering, Problem, Tally
from rsbdd.constraints.propagate import propagate
from rsbdd.counting.search import count_by_search
from rsbdd.formula.walk import PAUSE, finish
from rsbdd.generate.queens import queens
from rsbdd.ordering import frontier
from rsbdd.ordering.choice import choose_order
from rsbdd.ordering.elimination import eliminate
from rsbdd.ordering.force import force
from rsbdd.ordering.hypergraph import Hypergraph
from rsbdd.ordering.trial import gates_out_of_reach
from rsbdd.runtime.race import race
from rsbdd.sat.backbone import backbone
from rsbdd.sat.cadical import Solver
from rsbdd.sat.listing import list_models, table_of_models
from rsbdd.solver import pipeline
from rsbdd.solver import strategy as methods
from rsbdd.solver.parallel import split

SIZE = 9
ORDER = list(range(1, SIZE + 1))


def random_problems(count=120):
    """Every variable occurs in each."""
    rng = random.Random(count)
    for _ in range(count):
        problem = Problem(Numbering([f"x{number}" for number in ORDER]))

        def literals(size):
            return tuple(rng.choice((1, 1, -1)) * variable for variable in rng.sample(ORDER, size))

        problem.clauses += [literals(rng.choice((1, 2, 2, 2, 3, 3, 4))) for _ in range(rng.randint(0, 12))]
        if rng.random() < 0.3:
            group = literals(8)
            problem.clauses += [*combinations([-literal for literal in group], 2), group[: rng.randint(3, 8)]]
        for _ in range(rng.randint(0, 2)):
            low = rng.randint(0, 2)
            problem.tallies.append(Tally(literals(rng.randint(3, 6)), low, low + rng.randint(0, 1)))
        if missing := sorted(set(ORDER) - set(problem.variables())):
            problem.clauses.append(tuple(missing))
        yield problem


def models(problem):
    def held(literals, values):
        return sum(values[abs(literal) - 1] == (literal > 0) for literal in literals)

    return [
        values
        for values in product((False, True), repeat=SIZE)
        if all(held(clause, values) for clause in problem.clauses)
        and all(low <= held(literals, values) <= high for literals, low, high in problem.tallies)
    ]


def table_models(table):
    paths = table.paths(range(SIZE), [((False,), (True,), (False, True))] * SIZE, True)
    return sorted(values for cells, _ in paths for values in product(*cells))


def solver_for(problem):
    cnf = finish(to_cnf(problem))
    solver = Solver(cnf.size)
    finish(solver.add(cnf.clauses))
    return cnf, solver


def test_propagation_keeps_the_models_and_leaves_no_forced_variable_behind():
    for problem in random_problems():
        result = propagate(problem)
        assert models(result) == models(problem)
        forced = {abs(clause[0]) for clause in result.clauses if len(clause) == 1}
        assert not any(abs(x) in forced for literals in result.literal_lists() if len(literals) > 1 for x in literals)


def test_components_share_no_variable_and_lose_no_constraint():
    for problem in map(propagate, random_problems()):
        parts = components(problem)
        assert sorted(variable for part in parts for variable in part.variables()) == problem.variables()
        assert sum(map(len, parts)) == len(problem)
        assert finish(methods.count_problem(problem, SIZE)) == len(models(problem))


def test_exclusion_groups_keep_the_models():
    grouped = 0
    for problem in random_problems():
        result = finish(group_exclusions(problem))
        assert models(result) == models(problem)
        grouped += len(result.tallies) > len(problem.tallies)
    assert grouped > 20


def test_search_counts():
    for problem in random_problems(400):
        assert finish(count_by_search(finish(to_cnf(problem)))) == len(models(problem))


def test_backbone():
    for problem in random_problems():
        found = models(problem)
        expected = {v if found[0][v - 1] else -v for v in ORDER if len({values[v - 1] for values in found}) == 1}
        cnf, solver = solver_for(problem)
        units = {clause[0] for clause in cnf.clauses if len(clause) == 1}
        assert set(finish(backbone(cnf, solver))) == expected - units


def test_listing_gives_the_reduced_bdd():
    for problem in random_problems():
        cnf, solver = solver_for(problem)
        table = table_of_models(finish(list_models(cnf, solver)), cnf.variables, ORDER)
        assert table_models(table) == models(problem)
        assert len(table.reachable()) == len(finish(methods.build_by_bdd(problem, ORDER)).reachable())


@pytest.mark.parametrize("hashes_collide", [False, True])
def test_sweep_with_lazy_merging_and_narrow_words(monkeypatch, hashes_collide):
    monkeypatch.setattr(sweep, "_ALWAYS_MERGED", 0)
    monkeypatch.setattr("rsbdd.bdd.sweep.automata._WORD_BITS", 4)
    if hashes_collide:
        monkeypatch.setattr(states, "_MIX", np.uint64(0))
    for problem in random_problems():
        manager, operands = finish(operands_in_order(problem, ORDER))
        assert table_models(finish(sweep.build(manager, operands))) == models(problem)
        assert finish(sweep.count(manager, operands)) == len(models(problem))


def test_split_covers_each_model_once():
    for problem in random_problems():
        prefixes = finish(split(problem, ORDER, 7))
        assert all(sum(values[: len(prefix)] == prefix for prefix in prefixes) == 1 for values in models(problem))


def test_every_heuristic_gives_a_permutation():
    for problem in random_problems():
        graph, everything = Hypergraph(problem), list(range(SIZE))
        orders = [frontier.by_variable(graph), frontier.by_choice(graph), force(graph, everything)]
        assert all(sorted(finish(order)) == everything for order in orders)
        assert sorted(finish(eliminate(everything, graph.edges)).top_down()) == everything


def test_the_order_does_not_depend_on_names_or_on_the_order_of_conjuncts():
    rng = random.Random(3)
    lines = [line.rstrip(" &") for line in "".join(queens(10)).splitlines() if line.startswith("[")]
    shuffled = []
    for line in rng.sample(lines, len(lines)):
        entries, comparison = line[1:].split("]")
        shuffled.append(f"[{', '.join(rng.sample(entries.split(', '), entries.count('v')))}]{comparison}")
    by_rows, scrambled = (finish(pipeline._problem(rsbdd.parse(" & ".join(x))._statement)) for x in (lines, shuffled))

    def cost(problem, order):
        return finish(sweep.cost(*finish(operands_in_order(problem, order)), 1e30))

    assert cost(scrambled, finish(choose_order(scrambled)).variables) < 2 * cost(by_rows, by_rows.variables())


@pytest.mark.parametrize("bound", [0, 1])
def test_reordering_interleaves_what_belongs_together(bound):
    pairs = " & ".join(f"(x{index} <=> y{index})" for index in range(40))
    formula = rsbdd.parse(f"[{', '.join(f'x{index}' for index in range(40))}] >= {bound} & {pairs}")
    diagram = rsbdd.build(formula, reorder=True)
    assert diagram.count() == 2**40 - bound
    assert diagram.to_dot().count("fillcolor") < 400


def test_the_whole_pipeline_on_connected_cnf(backend):
    rng = random.Random(4)
    for _ in range(4):
        clauses = oracle.random_cnf(rng, 17, 30, (2, 3, 3))
        assert rsbdd.count(rsbdd.parse(oracle.dimacs(17, clauses))) == len(oracle.cnf_models(17, clauses))


def test_a_race_outlasts_methods_that_give_up_or_never_end():
    def ends(result, pauses):
        yield from [PAUSE] * pauses
        return result

    def endless():
        while True:
            yield PAUSE

    assert finish(race([endless(), ends(None, 0), ends(0, 1000)], 0.01)) == 0


def test_a_trial_rescues_a_circuit_from_its_declared_order(backend):
    """Two comparators, one of them with quadratically many gates, which hide from the shape what belongs together."""
    bits = range(20)
    chained = "false"
    for bit in bits:
        chained = f"([a{bit}, -b{bit}, {chained}] >= 2)"
    terms = (" & ".join([f"a{low} & -b{low}", *(f"(a{k} | -b{k})" for k in bits[low + 1 :])]) for low in bits)
    declared = ", ".join(f"{word}{bit}" for word in "ab" for bit in bits)
    formula = rsbdd.parse(f"[{declared}] >= 0 & {chained} & ({' | '.join(f'({term})' for term in terms)})")
    problem = finish(pipeline._problem(formula._statement))
    assert finish(gates_out_of_reach(problem, problem.variables())) > 0
    assert finish(gates_out_of_reach(problem, finish(choose_order(problem)).variables)) == 0
    assert rsbdd.count(formula) == 2**20 * (2**20 - 1) // 2


@pytest.mark.filterwarnings("ignore::rsbdd.RsbddWarning")
@pytest.mark.parametrize("rival", ["_count_by_search", "_by_sat"])
def test_search_and_sat_handle_every_construct_inside_the_pipeline(monkeypatch, rival):
    """Small formulas never outlast the BDD's head start, so here it is the rivals that get one."""
    monkeypatch.setattr(methods, "_SMALL_PART", 0)
    monkeypatch.setattr(methods, "race", lambda works, _: race(sorted(works, key=lambda w: w.__name__ != rival), 100))
    rng = random.Random(22)
    for _ in range(400):
        text, worlds = oracle.settled_formula(rng, binders=rng.random() < 0.2)
        formula = rsbdd.parse(text)
        assert rsbdd.count(formula) == len(worlds) >> len(oracle.NAMES) - len(formula.variables), text
        diagram = rsbdd.build(formula)
        assert list(diagram.rows()) == oracle.table(worlds, diagram.variables), text


@pytest.mark.parametrize("pairs", [4, 10, 150])
@pytest.mark.parametrize(("inner", "outer"), ["&|", "|&"])
def test_reordering_finds_the_smallest_bdd_of_pairs(pairs, inner, outer):
    declared = " & ".join(f"(a{index} | -a{index})" for index in range(pairs))
    body = f" {outer} ".join(f"(a{index} {inner} b{index})" for index in range(pairs))
    assert f" {2 * pairs + 2} nodes" in repr(rsbdd.build(rsbdd.parse(f"{declared} & ({body})"), reorder=True))


def test_a_dense_formula_is_counted_without_choosing_an_order(monkeypatch):
    rows = random.Random(26).sample(range(2**18), 400)
    terms = (" & ".join("-" * (row >> bit & 1) + f"v{bit}" for bit in range(18)) for row in rows)
    monkeypatch.setattr(methods, "choose_order", None)
    monkeypatch.setattr(methods, "_ORDERING_SECONDS_AN_OCCURRENCE", 1)
    assert rsbdd.count(rsbdd.parse(" | ".join(f"({term})" for term in terms))) == 400
