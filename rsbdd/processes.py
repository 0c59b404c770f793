"""Child processes that can be stopped at any moment, even inside native code, and that do not outlive their parent."""

from __future__ import annotations

import signal
import sys
from typing import Any

_PR_SET_PDEATHSIG = 1


def context() -> Any:
    """Forking is instant, but safe only on Linux and with no other thread, whose locks the child would inherit.

    Elsewhere loky starts a new interpreter. Unlike the standard library's way, it does not run the caller's script
    again.
    """
    if sys.platform == "linux" and len(sys._current_frames()) == 1:  # `threading` knows only its own threads.
        import multiprocessing

        return multiprocessing.get_context("fork")
    from loky.backend import get_context

    return get_context("loky")


def become_worker() -> None:
    """Leave Ctrl-C to the parent, and die with it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # An inherited Python handler would not run inside native code.
    if sys.platform == "linux":
        import ctypes

        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})  # python-sat would put in a handler of its own.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
