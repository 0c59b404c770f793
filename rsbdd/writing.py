"""From a statement to text in any notation and normal form."""

from __future__ import annotations

from collections.abc import Iterator

from rsbdd import progress
from rsbdd.errors import InputError, shorten, warn
from rsbdd.formula.lower import to_connectives
from rsbdd.formula.normal_forms import to_form
from rsbdd.formula.statement import Statement
from rsbdd.limits import Budget
from rsbdd.syntax import notations

FORMS = ("nnf", "cnf", "dnf")


def write(statement: Statement, syntax: str, form: str | None = None) -> Iterator[str]:
    from rsbdd.engines.run import without_fixed_points

    notation = notations.named(syntax)
    if form is not None and form not in FORMS:
        raise InputError(f"there is no normal form {form!r}; choose from {', '.join(FORMS)}")
    progress.report("converting")
    root = statement.root if notation.has_fixed_points and not form else without_fixed_points(statement)
    variables = statement.variables
    if form:
        budget = Budget()
        root = to_form(to_connectives(root, budget), form, variables, budget)
        # Keeping a variable in these notations takes a term that is always true, which no normal form has.
        if not notation.declares_variables and (lost := dict.fromkeys(n.label for n in statement.unmentioned(root))):
            warn(f"the normal form does not mention {shorten(', '.join(lost))}, so its count of models is lower")
            variables = tuple(name for name in variables if name not in lost)
    return notation.write(Statement(root, statement.names, variables, statement.equalities, has_laws=True))
