"""Running engines under a time limit. Each gets a process of its own, since native code cannot be interrupted."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection, wait
from time import perf_counter
from typing import Any, NamedTuple

from rsbdd.engines.interface import Answer, Verdict
from rsbdd.errors import RsbddError
from rsbdd.runtime import processes, progress

_MOST_AT_ONCE = 4
_LONGEST_WAIT_SECONDS = 3600


class _Running(NamedTuple):
    engine: str
    process: Any
    start: float


def within_limit(ask: Callable[[str], Answer], engines: Sequence[str], seconds: float) -> list[Answer]:
    """Each engine's answer, in the order given. No more run at once than there are cores, so that times compare."""
    with processes.PARENTHOOD:
        return _take_turns(ask, engines, seconds)


def _take_turns(ask: Callable[[str], Answer], engines: Sequence[str], seconds: float) -> list[Answer]:
    waiting = list(dict.fromkeys(engines))
    found: dict[str, Answer] = {}
    running: dict[Any, _Running] = {}
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        while waiting or running:
            while waiting and len(running) < min(cores, _MOST_AT_ONCE):
                running.update(_start(ask, waiting.pop(0)))
            progress.report(f"running {', '.join(job.engine for job in running.values())}")
            first_deadline = min(job.start for job in running.values()) + seconds
            ready = wait(list(running), min(max(0, first_deadline - perf_counter()), _LONGEST_WAIT_SECONDS))
            for pipe, job in list(running.items()):
                if pipe in ready:
                    found[job.engine] = _receive(pipe, job)
                elif perf_counter() >= job.start + seconds:
                    found[job.engine] = _gave_up(job, f"no answer within the time limit of {seconds:g} s (--timeout)")
                if job.engine in found:
                    _stop(pipe, running.pop(pipe))
    finally:
        for pipe, job in running.items():
            _stop(pipe, job)
    return [found[engine] for engine in dict.fromkeys(engines)]


def _start(ask: Callable[[str], Answer], engine: str) -> dict[Connection, _Running]:
    context = processes.context()
    pipe, far_end = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(far_end, ask, engine, os.getpid()), daemon=True)
    process.start()
    far_end.close()
    return {pipe: _Running(engine, process, perf_counter())}


def _work(pipe: Connection, ask: Callable[[str], Answer], engine: str, parent: int) -> None:
    processes.become_worker(parent)
    outcome: object
    with warnings.catch_warnings(record=True) as caught:
        try:
            outcome = ask(engine)
        except RsbddError as error:
            outcome = error
        except Exception as error:  # One engine's failure must not cost the answers of the others.
            outcome = f"the engine failed: {error!r}"
    pipe.send((outcome, [warning.message for warning in caught]))


def _receive(pipe: Connection, job: _Running) -> Answer:
    try:
        outcome, caught = pipe.recv()
    except (EOFError, OSError):
        return _gave_up(job, "the engine's process was killed, perhaps for want of memory")
    for warning in caught:
        warnings.warn(warning, stacklevel=1)
    if isinstance(outcome, RsbddError):
        raise outcome
    return outcome if isinstance(outcome, Answer) else _gave_up(job, outcome)


def _gave_up(job: _Running, reason: str) -> Answer:
    return Answer(job.engine, Verdict.UNKNOWN, None, reason, perf_counter() - job.start)


def _stop(pipe: Connection, job: _Running) -> None:
    job.process.terminate()
    job.process.join()
    pipe.close()
