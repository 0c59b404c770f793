"""Watching a job from outside: its time, its memory and its progress."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from rsbdd.runtime.status_page import BOARD

_QUIET_SECONDS = 1.0
_DEFAULT_MEMORY_SHARE = 0.75
_SECONDS_BETWEEN_CENSUSES = 0.25


class Limits(NamedTuple):
    seconds: float | None = None
    memory: int | None = None
    quiet: bool = False
    advice: str = ""
    """What may help if a limit is reached."""


def available_memory() -> int:
    """The machine's memory, or the container's if that is less."""
    import psutil

    files = [Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"), Path("/sys/fs/cgroup/memory.max")]
    with suppress(OSError):
        group = Path(Path("/proc/self/cgroup").read_text().strip().rpartition(":")[2].lstrip("/"))
        files += [Path("/sys/fs/cgroup", folder, "memory.max") for folder in (group, *group.parents)]
    sizes = [psutil.virtual_memory().total]
    for file in files:
        with suppress(OSError, ValueError):
            sizes.append(int(file.read_text()))
    return min(sizes)


def uses_more_than(limit: int, family: list[Any]) -> bool:
    """Forked processes share pages, which resident sizes count once for each. The proportional size (PSS) does not,
    but is slow to read, so it is read only when the resident sizes are over the limit."""
    import psutil

    def total(size_of: Callable[[Any], int]) -> int:
        used = 0
        for process in family:
            with suppress(psutil.Error):
                used += size_of(process)
        return used

    def proportional(process: Any) -> int:
        with suppress(psutil.AccessDenied):
            if sys.platform == "linux":
                return int(process.memory_full_info().pss)
        return int(process.memory_info().rss)

    return total(lambda process: process.memory_info().rss) > limit and total(proportional) > limit


class Watch:
    def __init__(self, pid: int, limits: Limits) -> None:
        self._pid = pid
        self._limits = limits
        self._start = time.monotonic()
        self._bar: Any = None
        self._family: list[Any] = []
        self._next_census = 0.0

    @cached_property
    def _most_memory(self) -> int:
        return self._limits.memory or int(available_memory() * _DEFAULT_MEMORY_SHARE)

    def _census(self) -> list[Any]:
        import psutil

        with suppress(psutil.Error):
            job = psutil.Process(self._pid)
            self._family = [job, *job.children(recursive=True)]
        return self._family

    def limit_reached(self) -> str | None:
        """Update the progress line, and say which limit the job has passed, if any."""
        elapsed = time.monotonic() - self._start
        limits = self._limits
        if elapsed > _QUIET_SECONDS and not limits.quiet and sys.stderr.isatty():
            self._show_progress(elapsed)
        if limits.seconds is not None and elapsed > limits.seconds and not BOARD.is_clock_stopped:
            return self._message(f"the time limit of {limits.seconds:g} s", "--timeout")
        if elapsed > self._next_census:
            self._census()
            self._next_census = elapsed + _SECONDS_BETWEEN_CENSUSES
        if uses_more_than(self._most_memory, self._family):
            return self._message(f"the memory limit of {self._most_memory / 2**20:,.0f} MiB", "--max-memory")
        return None

    def _message(self, limit: str, flag: str) -> str:
        phase = BOARD.status()[0]
        advice = f", or {self._limits.advice}" if self._limits.advice else ""
        return f"stopped at {limit}{f' while {phase}' if phase else ''}; raise {flag}{advice}"

    def _show_progress(self, elapsed: float) -> None:
        if not BOARD.claim_screen():
            self.hide_progress()
            return
        from tqdm import tqdm

        if self._bar is None:
            tqdm.monitor_interval = 0
            self._bar = tqdm(bar_format="{desc}", leave=False, dynamic_ncols=True)
        phase, count, unit = BOARD.status()
        self._bar.set_description_str(f"[{tqdm.format_interval(elapsed)}] {phase}" + f": {count:,} {unit}" * bool(unit))

    def hide_progress(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
        BOARD.release_screen()

    def kill(self) -> None:
        """End the job and all that it started."""
        import psutil

        for process in self._census():
            if process.pid != os.getpid():
                with suppress(psutil.Error):
                    process.kill()
        self.hide_progress()
