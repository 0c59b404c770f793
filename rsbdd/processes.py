"""Child processes that can be stopped at any moment, even inside native code, and that do not outlive their parent."""

from __future__ import annotations

import signal
import sys
from typing import Any

_PR_SET_PDEATHSIG = 1


def context() -> Any:
    """Forking is instant and asks no `__main__` guard of the caller, but only Linux makes it safe."""
    import multiprocessing

    return multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")


def become_worker() -> None:
    """Leave Ctrl-C to the parent, and die with it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        import ctypes

        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})  # python-sat would put in a handler of its own.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
