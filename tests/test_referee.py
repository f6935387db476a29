"""examples/referee.py, in a Python that sees only the standard library."""

import json
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import farkas
from farkas import Row
from support import proofs

EXAMPLES = Path(__file__).parents[1] / "examples"
PLACE = "# YOUR DEFINITION GOES HERE"
TANGENT = 'return ({0: 2 * label, 1: -1}, "<=", label**2) if type(label) is int else None'


@pytest.fixture
def referee(tmp_path):
    def run(given, row_of="return None"):
        script, file = tmp_path / "referee.py", tmp_path / "proof.json"
        source = (EXAMPLES / "referee.py").read_text(encoding="utf-8")
        assert source.count(PLACE) == 1
        script.write_text(source.replace(PLACE, f"{row_of}  {PLACE}"), encoding="utf-8")
        if isinstance(given, dict | str):
            file.write_text(given if isinstance(given, str) else json.dumps(given))
        else:
            given.save(file)
        done = subprocess.run([sys.executable, "-I", "-S", script, file], capture_output=True)
        said = (done.stdout + done.stderr).decode()
        assert said.startswith("refused: " if done.returncode else "checked: "), said
        return said

    return run


def tangents():
    """max 3·x0 − x1 is 5/2, at (3/2, 2), by the tangents 1 and 2."""
    return json.loads((EXAMPLES / "tangents.json").read_text())


def conflict(**changes):
    """x ≤ 0 and x ≥ 1."""
    file = tangents() | {"claim": "infeasible", "multipliers": [[0, "1"], [1, "1"]]}
    file["statement"]["rows"] = [{"a": {"0": "1"}, "b": "0"}, {"a": {"0": "-1"}, "b": "-1"}]
    file["statement"]["rows"][1].update(changes)
    return file


def stating(**changes):
    file = tangents()
    file["statement"].update(changes)
    return file


def with_row(**row):
    return stating(rows=[*tangents()["statement"]["rows"], row])


def test_real_certificates(referee):
    assert farkas.verify(EXAMPLES / "tangents.json")
    bakery, overbooked = (farkas.read(EXAMPLES / f"{name}.lp") for name in ("bakery", "overbooked"))
    assert "the maximum is 3720/7\n" in referee(farkas.solve(bakery).certificate)
    assert "no point is feasible" in referee(farkas.solve(overbooked).certificate)
    assert "no point is feasible" in referee(conflict())
    assert "the maximum is 22/3\n" in referee(proofs.optimal())
    said = referee(proofs.bound())
    assert f"<= {proofs.bound().value}\n" in said and "point" not in said
    least = farkas.minimize([1], known=[Row([3], 10**5000, equation=True)]).certificate
    assert f"the minimum is 1{'0' * 5000}/3\n" in referee(least)


def test_it_says_what_it_takes_on_trust(referee):
    assert "trust: 2 of the 2 rows in the sum" in referee(tangents())
    said = referee(stating(relaxation=True), TANGENT)
    assert "trust: 0 of the 2 rows in the sum" in said
    assert "any row beyond the file's" in said and "'relaxation'" in said


def test_labels_and_names_reach_row_of_as_they_were(referee):
    label = ("a", 2**70, Fraction(1, 3), 0.1, Decimal("0.1"), b"\0", frozenset({(1,), None}), True)
    name = ("r", frozenset({1, 2}))
    program = farkas.OracleProgram(
        [1], None, known=[Row([2], 1, label=label)], names=[name], maximize=True
    )
    row_of = f"return {{{label!r}: ({{{name!r}: 2}}, '<=', 1)}}[label]"
    assert "trust: 0 of the 1 rows" in referee(farkas.solve(program).certificate, row_of)


@pytest.mark.parametrize(
    "row_of",
    [
        TANGENT.replace("label**2", "label**2 + 1"),
        TANGENT.replace("2 * label", "label"),
        TANGENT.replace("<=", "="),
    ],
)
def test_a_row_must_be_the_referees(referee, row_of):
    assert "is not row_of(" in referee(tangents(), row_of)


def test_row_of_may_reject_a_label(referee):
    assert referee(tangents(), "raise ValueError('no such row')") == "refused: no such row\n"


FORGERIES = {
    "format": (tangents() | {"format": "other"}, "unknown format"),
    "version": (tangents() | {"version": 3}, "unknown format"),
    "repeated name": (stating(names=["x", "x"]), "its own name"),
    "sign": (conflict(a={"0": "1"}, b="1") | {"multipliers": [[0, "1"], [1, "-1"]]}, "negative"),
    "terms remain": (conflict(a={"0": "-2"}), "not add up to a contradiction"),
    "0 <= 0": (conflict(b="0"), "not add up to a contradiction"),
    "objective": (stating(objective={"0": "1", "1": "1/2"}), "sum is not the objective"),
    "sense": (stating(maximize=False), "sum is not the objective"),
    "bound": (tangents() | {"claim": "bound", "value": "2"}, "right side is not the value"),
    "constant": (stating(constant="1") | {"claim": "bound"}, "right side is not the value"),
    "short point": (tangents() | {"point": ["3/2"]}, "wrong length"),
    "inequality": (with_row(a={"0": "1"}, b="1"), "violates row"),
    "equation": (with_row(a={"0": "1"}, b="2", equation=True), "violates row"),
    "not attained": (tangents() | {"point": ["0", "0"]}, "does not attain"),
    "position": (conflict() | {"multipliers": [[0, "1"], [-1, "1"]]}, "cannot check"),
    "index": (with_row(a={"2": "1"}, b="1"), "cannot check"),
    "number": (tangents() | {"value": "1/0"}, "cannot check"),
    "label": (with_row(a={}, b="1", label={"pickle": ""}), "cannot check"),
    "no JSON": ("{", "cannot check"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_forgeries(referee, name):
    file, reason = FORGERIES[name]
    said = referee(file)
    assert said.startswith("refused: ") and reason in said


@pytest.mark.parametrize("claim", ["feasible", "unbounded", "motzkin", "interval"])
def test_other_claims_are_refused(referee, claim):
    assert referee(proofs.EXAMPLES[claim]()) == f"refused: unknown claim '{claim}'\n"
