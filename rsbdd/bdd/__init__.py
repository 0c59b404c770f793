"""Building and counting BDDs. `methods` shows how the techniques are chosen; `manager` alone imports dd."""
