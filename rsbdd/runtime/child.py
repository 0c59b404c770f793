"""A call in a process of its own, which can be stopped at any moment. Its result, error and warnings come back."""

from __future__ import annotations

import gc
import os
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, TypeVar

from rsbdd.errors import LimitError
from rsbdd.runtime import processes

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")


class Child(Generic[T]):
    """Start it, and stop it, inside `with processes.PARENTHOOD`."""

    def __init__(self, function: Callable[[], T]) -> None:
        context = processes.context()
        self.is_forked: bool = context.get_start_method() == "fork"
        self.pipe: Connection
        self.pipe, far_end = context.Pipe(duplex=False)
        self._process = context.Process(target=_work, args=(far_end, function, os.getpid()), daemon=True)
        self._process.start()
        self.pid: int = self._process.pid
        far_end.close()

    def result(self) -> T:
        """Raises EOFError if the process died without one."""
        try:
            value, error, caught = self.pipe.recv()
        except OSError:
            raise EOFError from None
        for warning in caught:
            warnings.warn(warning, stacklevel=1)
        if error is not None:
            raise error
        return value  # type: ignore[no-any-return]

    def stop(self) -> None:
        self._process.terminate()
        self._process.join()
        self.pipe.close()


def is_out_of_memory(error: Exception) -> bool:
    return isinstance(error, MemoryError) or "NULL" in str(error)  # So dd reports that CUDD could not allocate.


def _work(pipe: Connection, function: Callable[[], object], parent: int) -> None:
    processes.become_worker(parent)
    gc.freeze()  # The collector would write to each of the parent's objects, and so copy them all.
    value, failure = None, None
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            value = function()
        except Exception as error:
            failure = LimitError("out of memory") if is_out_of_memory(error) else error
    pipe.send((value, failure, [warning.message for warning in caught]))
