"""`clingo_count.py FILE` has clingo list all answer sets, without printing them, and prints their number."""

import sys

import clingo

control = clingo.Control(["--models=0"])
control.load(sys.argv[1])
control.ground()
control.solve()
print(int(control.statistics["summary"]["models"]["enumerated"]))
