"""Large inputs work; endless ones stop, and leave nothing behind."""

import os
import pty
import select
import signal
import subprocess
import sys
import termios

import psutil
import pytest
from waiting import is_alive, wait_until

import rsbdd

pytestmark = pytest.mark.filterwarnings("ignore::rsbdd.RsbddWarning")
COMMAND = [sys.executable, "-m", "rsbdd"]
HUGE = f"[{', '.join(f'x{i}' for i in range(40))}] >= 0 & " + " & ".join(f"(x{i} <=> y{i})" for i in range(40))
DEPTH = 3000  # Three times what Python's own stack would allow.
STEPS = range(DEPTH)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (" | ".join(f"x{i}" for i in STEPS), 2**DEPTH - 1),
        (" => ".join(f"x{i}" for i in STEPS), 2**DEPTH - 1),
        (" <=> ".join(f"x{i}" for i in STEPS), 2 ** (DEPTH - 1)),
        (" nand ".join(["a", "b"] * DEPTH), 2),
        ("(" * DEPTH + "a" + ")" * DEPTH, 1),
        ("-" * DEPTH + "a", 1),
        ("(" * DEPTH + "x" + "".join(f" {'&|'[i % 2]} x{i})" for i in STEPS), (2 ** (DEPTH + 2) - 1) // 3),
        ("".join(f"if x{i} then true else " for i in STEPS) + "false", 2**DEPTH - 1),
        ("[" * DEPTH + "x" + "".join(f", x{i}] = 1" for i in STEPS), 2**DEPTH),
        ("".join(f"exists x{i} # x{i} & " for i in STEPS) + "y", 1),
        ("".join(f"lfp X{i} # X{i} | " for i in STEPS) + "y", 1),
        ("".join(f"forall x{i} # p(x{i}) & " for i in STEPS) + "p(A)", 1),
    ],
    ids=["or", "implies", "iff", "nand", "parentheses", "not", "left", "if", "count", "exists", "lfp", "terms"],
)
def test_no_pass_recurses(text, count):
    formula = rsbdd.parse(text)
    diagram = rsbdd.build(formula)
    assert rsbdd.count(formula) == diagram.count() == count
    assert rsbdd.solve(formula, timeout=100).verified
    assert formula.to_dot().endswith("}\n") and diagram.to_dot().endswith("}\n")
    assert rsbdd.parse(formula.to_text()).variables == formula.variables
    assert f"c {len(formula.variables)} {formula.variables[-1]}\n" in formula.to_text("dimacs")


def test_a_back_end_may_recurse_through_every_level(backend):
    size = 100_000 if os.environ["RSBDD_BACKEND"] != "autoref" else 5000
    odd, even = (" ".join(map(str, range(start, size + 1, 2))) for start in (1, 2))
    formula = rsbdd.parse(f"p cnf {size} 2\n{odd} 0\n{even} 0\n")
    assert rsbdd.build(formula).count() == (2 ** (size // 2) - 1) ** 2


def test_a_count_of_thousands_of_digits(cli):
    assert cli("--count", stdin="p cnf 20000 0").stdout[-21:] == f"{pow(2, 20000, 10**20):020}\n"


def test_the_table_streams_and_a_closed_pipe_ends_it_quietly():
    formula = " ^ ".join(f"x{i}" for i in range(60))
    with subprocess.Popen([*COMMAND, "-t", "-e", formula], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert [process.stdout.readline() for _ in range(3)][2].endswith(b"| False |\n")
        process.stdout.close()
        assert (process.wait(30), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("limit", [["--timeout", "1"], ["--max-memory", "120M"]])
def test_limits_stop_the_build_and_say_what_helps(cli, tmp_path, limit):
    (line,) = cli("-e", HUGE, "-d", "huge.dot", *limit, code=3).stderr.splitlines()
    assert limit[0] in line and "--reorder" in line
    assert os.listdir(tmp_path) == []
    cli("-e", HUGE, "-d", "huge.dot", "--reorder", "--timeout", "60")
    assert os.listdir(tmp_path) == ["huge.dot"]


def test_limits_hold_on_systems_without_fork(monkeypatch):
    monkeypatch.setenv("RSBDD_BACKEND", "oxidd")  # As on Windows.
    program = "import os; del os.fork; from rsbdd.cli.main import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", program, "-e", HUGE, "-t", "--timeout", "1"], capture_output=True, timeout=100
    )
    assert (done.returncode, done.stdout) == (3, b"")
    assert b"--timeout" in done.stderr


def test_a_half_written_file_is_removed(tmp_path):
    with subprocess.Popen([*COMMAND, "gen", "queens", "-n", "1000", "queens.txt"], cwd=tmp_path) as process:
        wait_until(lambda: os.listdir(tmp_path))
        process.send_signal(signal.SIGINT)
    assert (process.returncode, os.listdir(tmp_path)) == (130, [])


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_a_signal_leaves_no_process_behind(tmp_path, stop, code):
    if stop == signal.SIGKILL and sys.platform != "linux":
        pytest.skip("only Linux ends a process with its parent")
    with psutil.Popen(
        [*COMMAND, "-e", HUGE, "-d", "huge.dot", "-j", "2"], cwd=tmp_path, stderr=subprocess.PIPE
    ) as process:
        wait_until(lambda: sum(sum(child.cpu_times()[:2]) > 0.5 for child in process.children(recursive=True)) >= 2)
        family = process.children(recursive=True)
        process.send_signal(stop)
        assert (process.wait(30), process.stderr.read()) == (code, b"")
    wait_until(lambda: not any(map(is_alive, family)))
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize("quiet", [[], ["-q"]])
def test_progress_shows_on_a_terminal(quiet):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    subprocess.run([*COMMAND, "-e", HUGE, "-t", "--timeout", "3", *quiet], stderr=terminal, check=False)
    assert (b"] building" in os.read(screen, 65536)) == (not quiet)
    os.close(screen)
    os.close(terminal)


def test_progress_goes_on_after_a_warning_and_ctrl_c_ends_the_line():
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    program = (
        "import time; from rsbdd import errors; from rsbdd.runtime import progress; from rsbdd.cli.job import *\n"
        "supervise(lambda: (progress.report('building'), errors.warn('hm'), time.sleep(100)), Supervision())"
    )
    with subprocess.Popen([sys.executable, "-c", program], stderr=terminal) as process:
        shown = b""
        while b"[00:02] building" not in shown:
            assert select.select([screen], [], [], 60)[0]
            shown += os.read(screen, 65536)
        process.send_signal(signal.SIGINT)
    assert os.read(screen, 65536).endswith(b"\n")
    os.close(screen)
    os.close(terminal)
