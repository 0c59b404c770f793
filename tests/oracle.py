"""Random formulas, and their meaning by brute force. Nothing here uses rsbdd.

A formula is a nested tuple. Its meaning is the set of the assignments to NAMES that satisfy it.
"""

import operator
from itertools import product

NAMES = ("a", "b", "c", "d", "e", "X")
WORLDS = frozenset(product((False, True), repeat=len(NAMES)))
BINARY = {
    ("&", "and", "*"): operator.and_,
    ("|", "or", "+"): operator.or_,
    ("^", "xor"): operator.xor,
    ("=>", "implies", "in"): operator.le,
    ("<=",): operator.ge,
    ("<=>", "iff", "eq"): operator.eq,
    ("nand",): lambda left, right: not (left and right),
    ("nor",): lambda left, right: not (left or right),
}
SPELLINGS = {spelling: function for spellings, function in BINARY.items() for spelling in spellings}
RELATIONS = {"=": operator.eq, "<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}


class NeverSettles(Exception):
    pass


def random_formula(rng, depth=4, binders=True):
    def part():
        return random_formula(rng, depth - rng.choice((1, 1, 2)), binders)

    if depth <= 0:
        return ("const", rng.random() < 0.5) if rng.random() < 0.07 else ("var", rng.choice(NAMES))
    kind = rng.choice(["binary"] * 5 + ["all", "not", "not", "if", "count"] + ["quantifier", "fix"] * binders)
    if kind == "binary":
        return ("binary", rng.choice(list(SPELLINGS)), part(), part())
    if kind == "all":
        return ("all", [random_formula(rng, rng.choice((0, 1, 1, 2)), binders) for _ in range(rng.randint(3, 6))])
    if kind == "not":
        return ("not", rng.choice(("-", "!", "not ")), part())
    if kind == "if":
        return ("if", part(), part(), part())
    if kind == "count":
        left, right = (
            [random_formula(rng, rng.choice((0, 0, 0, 1)), binders) for _ in range(rng.randint(0, 4))] for _ in "lr"
        )
        return ("count", rng.choice(list(RELATIONS)), left, right if rng.random() < 0.3 else rng.randint(0, 4))
    if kind == "quantifier":
        return (
            "quantifier",
            rng.choice(("exists", "any", "forall", "all")),
            rng.sample(NAMES, rng.randint(0, 3)),
            part(),
        )
    return ("fix", rng.choice(("lfp", "mu", "gfp", "nu")), rng.choice("XXXa"), part())


def text(formula):
    match formula:
        case ("const", value):
            return str(value).lower()
        case ("var", name):
            return name
        case ("not", sign, operand):
            return f"{sign}{text(operand)}"
        case ("binary", spelling, left, right):
            return f"({text(left)} {spelling} {text(right)})"
        case ("all", operands):
            return f"({' & '.join(map(text, operands))})"
        case ("if", condition, then, otherwise):
            return f"(if {text(condition)} then {text(then)} else {text(otherwise)})"
        case ("count", relation, left, right):
            bound = right if isinstance(right, int) else f"[{', '.join(map(text, right))}]"
            return f"[{', '.join(map(text, left))}] {relation} {bound}"
        case ("quantifier", word, names, body):
            return f"({word} {', '.join(names)} # {text(body)})"
        case ("fix", word, name, body):
            return f"({word} {name} # {text(body)})"


def meaning(formula, current=None):
    current = current or {}

    def where(test, *operands):
        sets = [meaning(operand, current) for operand in operands]
        return frozenset(world for world in WORLDS if test(*(world in members for members in sets)))

    match formula:
        case ("const", value):
            return WORLDS if value else frozenset()
        case ("var", name):
            return current[name] if name in current else frozenset(w for w in WORLDS if w[NAMES.index(name)])
        case ("not", _, operand):
            return where(operator.not_, operand)
        case ("binary", spelling, left, right):
            return where(SPELLINGS[spelling], left, right)
        case ("all", operands):
            return where(lambda *values: all(values), *operands)
        case ("if", *operands):
            return where(lambda condition, then, otherwise: then if condition else otherwise, *operands)
        case ("count", relation, left, int(bound)):
            return where(lambda *values: RELATIONS[relation](sum(values), bound), *left)
        case ("count", relation, left, right):
            return where(lambda *v: RELATIONS[relation](sum(v[: len(left)]), sum(v[len(left) :])), *left, *right)
        case ("quantifier", word, names, body):
            worlds = meaning(body, {name: value for name, value in current.items() if name not in names})
            for index in map(NAMES.index, names):
                flipped = frozenset((*w[:index], not w[index], *w[index + 1 :]) for w in worlds)
                worlds = worlds | flipped if word in ("exists", "any") else worlds & flipped
            return worlds
        case ("fix", word, name, body):
            history = [WORLDS if word in ("gfp", "nu") else frozenset()]
            while (following := meaning(body, {**current, name: history[-1]})) != history[-1]:
                if following in history:
                    raise NeverSettles
                history.append(following)
            return following


def settled_formula(rng, **options):
    """The text of a random formula that has a meaning, and that meaning."""
    while True:
        formula = random_formula(rng, **options)
        try:
            return text(formula), meaning(formula)
        except NeverSettles:
            continue


def covered(model):
    """The assignments that agree with a partial one."""
    return frozenset(product(*((False, True) if model.get(name) is None else (model[name],) for name in NAMES)))


def models_of(diagram, names=None):
    rows = (dict(zip(names or diagram.variables, row.values, strict=True)) for row in diagram.rows(True))
    return frozenset().union(*map(covered, rows))


def table(worlds, columns, chosen=None):
    """The paths of the reduced BDD: a column is skipped where it makes no difference."""
    chosen = chosen or {}
    if len(chosen) == len(columns):
        return [(tuple(chosen.values()), covered(chosen) <= worlds)]
    name = columns[len(chosen)]
    low, high = (table(worlds, columns, {**chosen, name: value}) for value in (False, True))
    position = len(chosen)
    skipped = [[((*v[:position], None, *v[position + 1 :]), result) for v, result in rows] for rows in (low, high)]
    return skipped[0] if skipped[0] == skipped[1] else low + high


def random_cnf(rng, variables, clauses, widths=(1, 2, 2, 2, 3, 3, 4)):
    return [
        [rng.choice((1, -1)) * rng.randint(1, variables) for _ in range(rng.choice(widths))] for _ in range(clauses)
    ]


def dimacs(variables, clauses):
    return f"p cnf {variables} {len(clauses)}\n" + "".join(f"{' '.join(map(str, c))} 0\n" for c in clauses)


def cnf_models(variables, clauses):
    return [
        values
        for values in product((False, True), repeat=variables)
        if all(any(values[abs(literal) - 1] == (literal > 0) for literal in clause) for clause in clauses)
    ]
