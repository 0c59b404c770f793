"""The one door to dd: CUDD where it is installed, `dd.autoref` elsewhere or with RSBDD_BACKEND=autoref."""

from __future__ import annotations

import os
import sys
import threading
import traceback
from collections.abc import Iterable, Sequence
from functools import cache
from importlib import import_module
from typing import Any, TypeVar

from rsbdd.bdd.table import FALSE_NODE, TRUE_NODE, Table
from rsbdd.errors import RsbddError
from rsbdd.formula.walk import Work, finish

T = TypeVar("T")
Function = Any
"""A BDD inside dd."""

_SAFE_DEPTH = 1000
_STACK_BYTES_A_LEVEL = 1024
_MOST_STACK_MEBIBYTES_ON_WINDOWS = 255
_FEWEST_NODES_COLLECTED = 100_000
_stack_size_lock = threading.Lock()


@cache
def _backend(choice: str) -> Any:
    if choice not in ("", "cudd", "autoref"):
        raise RsbddError(f"RSBDD_BACKEND is {choice!r}, but must be cudd or autoref")
    try:
        return import_module(f"dd.{choice or 'cudd'}")
    except ImportError:
        if choice:
            raise RsbddError(f"RSBDD_BACKEND is {choice}, but dd was installed without it") from None
        return import_module("dd.autoref")


class Manager:
    """BDDs over a fixed order of numbered variables."""

    def __init__(self, order: Sequence[int]) -> None:
        self._dd = _backend(os.environ.get("RSBDD_BACKEND", ""))
        self._is_cudd = hasattr(self._dd, "and_exists")
        self.depth = len(order)
        self._collect_above = _FEWEST_NODES_COLLECTED
        if self._is_cudd:
            # dd refuses an estimate above the machine's memory, so it is low, and growth is tuned below.
            self._bdd = self._dd.BDD(memory_estimate=2**26, initial_cache_size=2**14)
            # CUDD grows its cache with its tables, and each variable has a table even if it has no nodes.
            self._bdd.configure(
                min_hit=10, loose_up_to=2**22, max_cache_hard=2**24 if self.depth <= _SAFE_DEPTH else 2**21
            )
        else:
            self._bdd = self._dd.BDD()
            sys.setrecursionlimit(max(sys.getrecursionlimit(), 3 * self.depth + 1000))
        self._bdd.configure(reordering=False)
        self._bdd.declare(*map(str, range(self.depth)))
        self._level = {variable: level for level, variable in enumerate(order)}
        self._tests = [self._bdd.var(str(level)) for level in range(self.depth)]
        self.true, self.false, self.ite = self._bdd.true, self._bdd.false, self._bdd.ite

    def collect_garbage(self) -> None:
        """`dd.autoref` frees nothing unless asked. Asking each time the table has doubled keeps the cost linear."""
        if not self._is_cudd and len(self._bdd) > self._collect_above:
            self._bdd.collect_garbage()
            self._collect_above = max(2 * len(self._bdd), _FEWEST_NODES_COLLECTED)

    def cofactors(self, function: Function, level: int) -> tuple[Function, Function]:
        """The function with the variable on `level`, which is not below its top, false and true."""
        if function.level != level:
            return function, function
        # dd gives the children of the node, whatever the complement bit on the edge to it says.
        return (~function.low, ~function.high) if function.negated else (function.low, function.high)

    def literal(self, literal: int) -> Function:
        test = self._tests[self._level[abs(literal)]]
        return test if literal > 0 else ~test

    def and_exists(self, left: Function, right: Function, variables: Iterable[int]) -> Function:
        """Quantify while conjoining, so that the conjunction itself is never built. Negate it for `or_forall`."""
        names = {str(self._level[variable]) for variable in variables}
        if self._is_cudd:
            return self._dd.and_exists(left, right, names)
        return self._bdd.exist(names, left & right)

    def export(self, root: Function) -> Table:
        table = Table(self.depth)
        number = {int(self.false): FALSE_NODE, int(self.true): TRUE_NODE}
        stack: list[tuple[Function, Function, Function]] = [(root, None, None)]
        while stack:
            function, low, high = stack.pop()
            if low is not None:
                number[int(function)] = table.append(function.level, number[int(low)], number[int(high)])
            elif int(function) not in number:
                low, high = self.cofactors(function, function.level)
                stack += ((function, low, high), (high, None, None), (low, None, None))
        table.root = number[int(root)]
        return table

    def load(self, table: Table) -> Function:
        made = [self.false, self.true]
        for node in range(2, table.root + 1):
            made.append(self.ite(self._tests[table.levels[node]], made[table.highs[node]], made[table.lows[node]]))
        return made[table.root]


def finish_with_room(work: Work[T], depth: int) -> T:
    """Run `work` on a stack that is deep enough for CUDD, which recurses once per level."""
    try:
        return finish(work) if depth <= _SAFE_DEPTH else _finish_in_thread(work, depth)
    except BaseException as error:
        # A traceback would keep BDDs alive, and dd complains if the collector then frees them after their manager.
        traceback.clear_frames(error.__traceback__)
        raise


def _stack_bytes(depth: int) -> int:
    mebibytes = 16 + depth * _STACK_BYTES_A_LEVEL // 2**20
    return 2**20 * (min(mebibytes, _MOST_STACK_MEBIBYTES_ON_WINDOWS) if sys.platform == "win32" else mebibytes)


def _finish_in_thread(work: Work[T], depth: int) -> T:
    from concurrent.futures import Future

    outcome: Future[T] = Future()

    def drive() -> None:
        try:
            while not outcome.cancelled():
                next(work)
            work.close()
        except StopIteration as finished:
            if outcome.set_running_or_notify_cancel():
                outcome.set_result(finished.value)
        except BaseException as error:
            if outcome.set_running_or_notify_cancel():
                outcome.set_exception(error)

    with _stack_size_lock:
        usual = threading.stack_size(_stack_bytes(depth))
        try:
            threading.Thread(target=drive, daemon=True).start()
        finally:
            threading.stack_size(usual)
    try:
        return outcome.result()
    finally:
        outcome.cancel()
