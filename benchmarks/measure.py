"""The wall time and peak memory of a whole process.

A process inherits its parent's peak, so each command is started by this small script and not by the benchmark.
"""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Measurement(NamedTuple):
    seconds: float
    mebibytes: float
    is_finished: bool
    output: str


def measure(command: list[str], limit: int, scratch: Path) -> Measurement:
    output = scratch / "output"
    done = subprocess.run(
        [sys.executable, "-S", __file__, str(limit), output, *command], capture_output=True, check=True
    )
    return Measurement(*json.loads(done.stdout), output.read_text(encoding="utf-8"))


def _launch(limit: str, output: str, *command: str) -> None:
    with open(output, "wb") as stream:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=stream, stderr=subprocess.DEVNULL)
        signal.signal(signal.SIGALRM, lambda *_: process.terminate())
        signal.alarm(int(limit))
        _, status, usage = os.wait4(process.pid, 0)
    unit = 2**20 if sys.platform == "darwin" else 2**10
    print(json.dumps([time.perf_counter() - start, usage.ru_maxrss / unit, status == 0]))


if __name__ == "__main__":
    _launch(*sys.argv[1:])
