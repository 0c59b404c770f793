"""The public API, and the shape of the package."""

import ast
import doctest
import pickle
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import ROOT

import rsbdd
from rsbdd.generate.queens import queens


def test_the_whole_tour(capsys):
    formula = rsbdd.parse("[a, b, c] = 1")
    diagram = rsbdd.build(formula & ~rsbdd.parse("a"), order=["c", "stranger"])
    assert (diagram.variables, diagram.count(), diagram.is_satisfiable, diagram.is_valid) == (
        ("c", "a", "b"),
        2,
        True,
        False,
    )
    assert diagram.model() == {"c": True, "a": False, "b": False}
    assert list(diagram.rows(True)) == [rsbdd.Row((False, False, True), True), rsbdd.Row((True, False, False), True)]
    assert rsbdd.build(formula | ~formula).is_valid
    assert rsbdd.build(formula ^ formula).model() is None
    assert rsbdd.solve(formula, engine="marking").verdict == "satisfiable"
    report = rsbdd.check(formula, timeout=100)
    assert (report.agree, report.verdict, len(report.results)) == (True, "satisfiable", 8)
    assert pickle.loads(pickle.dumps(formula)).to_text() == formula.to_text()
    assert capsys.readouterr() == ("", "")
    assert doctest.testmod(rsbdd) == (0, 2)


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: rsbdd.parse("a", "klingon"),
        lambda: rsbdd.parse("a", unmatched="maybe"),
        lambda: rsbdd.load("no\0where"),
        lambda: rsbdd.solve(rsbdd.parse("a"), "oracle"),
        lambda: rsbdd.build(rsbdd.parse("a"), "ab"),
        lambda: rsbdd.parse("a").to_text(form="anf"),
        lambda: rsbdd.check(rsbdd.parse("lfp X # -X")),
    ],
)
def test_errors_are_ours(mistake):
    with pytest.raises(rsbdd.RsbddError):
        mistake()


def test_threads_and_many_diagrams_at_once(backend):
    def work(size):
        formula = rsbdd.parse("".join(queens(size)))
        return rsbdd.build(formula, jobs=size % 2 + 1), rsbdd.check(formula, ["cdcl"], timeout=100).verdict

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(work, [3, 4, 5, 6, 7, 8] * 2))
    assert [diagram.count() for diagram, _ in results] == [0, 2, 10, 4, 40, 92] * 2
    assert [verdict == "satisfiable" for _, verdict in results] == ([False] + [True] * 5) * 2


def test_a_script_with_threads_needs_no_main_guard(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import threading, rsbdd\n"
        "formula = rsbdd.parse('a | b')\n"
        "report = lambda: print(rsbdd.solve(formula, timeout=60).verdict, rsbdd.build(formula, jobs=2).count())\n"
        "(thread := threading.Thread(target=report)).start()\n"
        "thread.join()\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("satisfiable 3\n", "")


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_notebooks_get_a_drawing_or_fall_back_on_text(monkeypatch):
    formula = rsbdd.parse("a ^ b")
    assert "<svg" in formula._repr_svg_() and "<svg" in rsbdd.build(formula)._repr_svg_()
    monkeypatch.setenv("PATH", "")
    assert rsbdd.build(formula)._repr_svg_() is None


def imports():
    """For each import statement in the package, the part that it stands in and the module that it names."""
    for path in (ROOT / "rsbdd").rglob("*.py"):
        part = path.relative_to(ROOT / "rsbdd").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                yield from ((part, f"{prefix}{alias.name}".split(".")) for alias in node.names)


def test_imports_point_one_way():
    below = {"errors": set(), "progress": set(), "processes": set(), "limits": {"errors"}}
    for part, rests_on in [
        ("formula", "limits progress processes"),
        ("syntax", "formula"),
        ("rewrite", "formula"),
        ("bdd", "formula"),
        ("engines", "bdd"),
        ("render", "engines"),
        ("verdicts", "engines"),
        ("generate", "syntax render"),
        ("reading", "syntax rewrite"),
        ("writing", "syntax engines"),
        ("api", "reading writing render verdicts"),
        ("cli", "api generate"),
        ("__init__", "api"),
        ("__main__", "cli"),
    ]:
        below[part] = set(rests_on.split()).union(*map(below.get, rests_on.split()))
    for part, module in imports():
        assert module[0] != "rsbdd" or module[1] in {part, *below[part]}, (part, module)
        assert module[0] != "dd" or part == "bdd"
