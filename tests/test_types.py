"""A user's mypy accepts the manual's examples, and refuses typical mistakes."""

import doctest
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

pytest.importorskip("mypy", reason="mypy comes with the lint extra")

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^( *)```(?:python|pycon)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)


def program_of(page):
    """The page's Python, each line where it stands in the page."""
    text = page.read_text(encoding="utf-8")
    lines = [""] * len(text.splitlines())
    for block in BLOCK.finditer(text):
        code, start = textwrap.dedent(block[2]), text.count("\n", 0, block.start(2))
        examples = doctest.DocTestParser().get_examples(code)
        parts = [(each.lineno, each.source) for each in examples if each.exc_msg is None]
        for offset, source in parts if examples else [(0, code)]:
            for number, line in enumerate(source.splitlines(), start + offset):
                lines[number] = line
    return "\n".join(lines)


CONFIGURATION = """
[mypy]
ignore_missing_imports = True
follow_imports = silent
[mypy-numba.*,llvmlite.*,distributed.*,matplotlib.*,PIL.*,pytest.*,rich.*]
follow_imports = skip
"""
"""mypy's defaults, but for libraries that are slow to read and appear in no public signature."""

PRELUDE = """
import math
from fractions import Fraction
import cvxpy, highspy, numpy
import farkas
from farkas import Row, cones, convex, perceptron, sdp
lp = farkas.read("bakery.lp")
result = farkas.solve(lp)
"""
CORRECT = [
    "[(row.label, y.numerator) for row, y in result.certificate.multipliers]",
    "Fraction(result.value) + Fraction(1, 2) * result.value - 1 / abs(result.x[0]) ** 2 < 0.5",
    "range(math.ceil(result.value)), float(sum(result.x)), sorted(result.x), round(result.value)",
    "result.value is None or max(result.value, result.bound).denominator",
    "mixed = [1, '1/2', Fraction(1, 3)]; farkas.maximize(mixed, known=[Row(mixed, '1/3')])",
    "farkas.minimize(numpy.ones(2), known=[Row({0: 1}, numpy.int64(1))])",
    "Row(result.x, result.value).cuts_off(result.x)",
    "farkas.solve(highspy.Highs()), farkas.solve(highspy.HighsLp())",
    "farkas.solve(highspy.HighsModel())",
    "farkas.verify(farkas.analyze(lp).certificate), farkas.analyze(lp).result.value + 1",
    "farkas.solve(cvxpy.Problem(cvxpy.Minimize(0)))",
]
MISTAKES = [
    "farkas.solve(42)",
    "farkas.solve('bakery.lp')",
    "farkas.solve(lp, time_limit='1')",
    "farkas.solv(lp)",
    "farkas.analyze('bakery.lp')",
    "farkas.analyze(lp).shadow_prices",
    "farkas.maximize(42)",
    "farkas.feasible('2')",
    "farkas.maximize([1], oracle=3)",
    "farkas.maximize([1], orcale=None)",
    "farkas.maximize([1], known=[([1], 1)])",
    "farkas.OracleProgram(42)",
    "farkas.linprog(None)",
    "farkas.verify(42)",
    "farkas.verify('proof.json', 42)",
    "farkas.certify(42, 'answer.sol')",
    "farkas.write(42, 'a.lp')",
    "Row(1, 1)",
    "Row([1], [1])",
    "result.no_such_attribute",
    "result.value.no_such_attribute",
    "(2 * result.value + 1).no_such_attribute",
    "result.value + '1'",
    "result.value[0]",
    "result.x[0].no_such_attribute",
    "result.x['bread']",
    "result.certificate.multiplers",
    "result.certificate.multipliers[0][1].no_such_attribute",
    "result.certificate.point[0].no_such_attribute",
    "sdp.solve(42)",
    "sdp.solve(sdp.program([1], [])).lower.no_such_attribute",
    "convex.minimize([1], lambda x: None, 1).upper.no_such_attribute",
    "perceptron.solve([[1]], cones.Orthant(1)).x[0].no_such_attribute",
]


def documented_fields():
    """The fields of every claim, from the table in docs/certificates.md."""
    text = (ROOT / "docs/certificates.md").read_text(encoding="utf-8")
    table = text.partition("| `claim` | fields |")[2].partition("\n\n")[0]
    cells = [line.split("|")[2] for line in table.splitlines()[2:]]
    return sorted(set(re.findall(r"`(\w+)`", " ".join(cells))))


def test_mypy_accepts_the_manual_and_refuses_mistakes(tmp_path):
    assert "multipliers" in documented_fields()
    fields = [f"farkas.load('proof.json').{name}" for name in documented_fields()]
    programs = {f"{page.stem.replace('-', '_')}_md.py": program_of(page) for page in PAGES}
    programs |= {each.name: each.read_text("utf-8") for each in ROOT.glob("examples/*.py")}
    programs["correct.py"] = PRELUDE + "\n".join(CORRECT + fields)
    programs["mistakes.py"] = PRELUDE + "\n".join(MISTAKES)
    for name, text in {**programs, "mypy.ini": CONFIGURATION}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *programs],
        cwd=tmp_path,
        env=os.environ | {"MYPYPATH": os.pathsep.join([str(ROOT / "toolkit"), str(ROOT)])},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    assert done.returncode == 1, done.stdout + done.stderr
    errors = [line for line in done.stdout.splitlines() if ": error: " in line]
    assert not (wrong := [e for e in errors if not e.startswith("mistakes.py:")]), "\n".join(wrong)
    lines = programs["mistakes.py"].splitlines()
    assert {lines[int(error.split(":")[1]) - 1] for error in errors} == set(MISTAKES)
