"""The table of methods. The first that asks for a head start gets it."""

from rsbdd.solver.methods import bdd, declared_order, sat, search
from rsbdd.solver.methods.interface import Method

METHODS = {
    "search": Method(search.count, head_start=search.head_start),
    "bdd": Method(bdd.count, bdd.build, bdd.head_start),
    "sat": Method(sat.count, sat.build),
    "bdd in the declared order": Method(declared_order.count, head_start=declared_order.head_start, is_safeguard=True),
}
