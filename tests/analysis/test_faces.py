"""Ranges, uniqueness, tight rows and next objectives, against cold solves and known values."""

import importlib.util
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq

import farkas
from farkas import InputError, OracleProgram, Row
from farkas.analysis.support import FIRST_MODULUS
from farkas.certificates.faces import RangeEnd, TightRows, as_equation
from farkas.certificates.rank import pivot_columns


def degenerate(seed):
    """Costs and rows. Many rows pass through one point, and the costs lie along few of them."""
    rng = random.Random(seed)
    n = rng.randint(2, 5)
    x = [rng.randint(-1, 2) for _ in range(n)]
    rows = []
    for i in range(rng.randint(2, 3 * n)):
        a = [rng.choice([-2, -1, 0, 0, 0, 1, 1]) for _ in range(n)]
        slack = 0 if i < 2 else rng.choice([0, 0, 1, 3])
        b = int(np.dot(a, x)) + slack
        rows.append(Row(a, b, label=f"r{i}", equation=not slack and rng.random() < 0.15))
    for j in rng.sample(range(n), n // 2):
        rows.append(Row({j: -1}, rng.randint(0, 1) - x[j], label=f"floor{j}"))
    return [rows[0].a[j] + rows[1].a[j] * (seed % 2) for j in range(n)], rows


def program(costs, rows, hidden):
    if not hidden:
        return OracleProgram(costs, known=rows, maximize=True)
    others = {row.label: row for row in rows[2:]}
    return OracleProgram(
        costs,
        lambda x: next((row for row in others.values() if row.cuts_off(x)), None),
        recession=lambda d: next((row for row in others.values() if row.cuts_off(d, 0)), None),
        row_of=others.__getitem__,
        known=rows[:2],
        maximize=True,
    )


def cold_range(terms, rows, n):
    programs = [OracleProgram(terms, known=rows, maximize=up, n=n) for up in (False, True)]
    return tuple(farkas.solve(each).value for each in programs)


@pytest.mark.parametrize("hidden", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_answers_agree_with_cold_solves(seed, hidden, tmp_path):
    costs, rows = degenerate(seed)
    n, problem = len(costs), program(costs, rows, hidden)
    a = farkas.analyze(problem)
    value, negated = a.result.value, [-c for c in costs]
    face = [*rows, Row(negated, -value)]
    expected = {j: cold_range({j: 1}, face, n) for j in range(n)}
    assert a.unique == all(low is not None and low == high for low, high in expected.values())
    if not a.unique:
        assert a.other_optimum != a.result.x
        assert not any(row.cuts_off(a.other_optimum) for row in face)
    assert a.ranges([0]) == {0: expected[0]}
    assert a.ranges() == expected
    fraction = mpq(1, 2) if value > 0 else mpq(3, 2)
    near = [*rows, Row(negated, -fraction * value)]
    assert a.ranges(fraction=fraction) == {j: cold_range({j: 1}, near, n) for j in range(n)}
    sums = {"sum": {0: 1, 1: -2}, "scaled": {1: -3}, "none": {}}
    assert a.ranges(sums) == {name: cold_range(terms, face, n) for name, terms in sums.items()}
    tight = set(a.always_tight)
    for row in a.certificate.statement.rows:
        assert (row.label in tight) == (cold_range(row.terms, face, n)[0] == row.b)
    later = a.then({0: 1}, maximize=True)
    assert later.result.value == expected[0][1]
    if later.result.value is not None:
        smaller = [*face, Row({0: -1}, -later.result.value)]
        assert later.ranges([1])[1] == cold_range({1: 1}, smaller, n)
        ends = later.ranges().values()
        assert later.unique == all(low is not None and low == high for low, high in ends)
    later.certificate.save(tmp_path / "proof.json")
    verdict = farkas.verify(tmp_path / "proof.json", problem)
    assert verdict, verdict.reason
    assert "Claim" in str(farkas.explain(later.certificate))


def square():
    """Maximise x + y subject to x + y ≤ 4 in [0, 3]²."""
    cap = Row([1, 1], 4, label="cap")
    return OracleProgram([1, 1], known=[cap], bounds=(0, 3), names=["x", "y"], maximize=True)


def test_a_chain_of_equations_needs_no_solve_for_each_link(monkeypatch):
    links = [Row({j: 2, j + 1: -1}, 0, equation=True) for j in range(30)]
    a = farkas.analyze(OracleProgram({31: 1}, known=links, bounds=[(0, 1)] + [(0, None)] * 31))
    resolver, solves = a._session.resolver, []
    solve = resolver.solve
    monkeypatch.setattr(resolver, "solve", lambda *x, **y: solves.append(1) or solve(*x, **y))
    assert a.ranges() == {**{j: (0, 2**j) for j in range(31)}, 31: (0, 0)}
    assert len(solves) <= 2


def test_the_fraction_applies_to_the_objective_with_its_constant():
    lp = farkas.LinearProgram([farkas.Column("x", 0, None)], [], {0: 1}, constant=10)
    a = farkas.analyze(lp, numbers="fraction")
    assert a.ranges(fraction=1.1) == {"x": (0, 1)}
    assert type(a.ranges()["x"][0]) is Fraction
    with pytest.raises(InputError, match="must be at least 1"):
        a.ranges(fraction=0.9)


@pytest.mark.parametrize(
    ("question", "words"),
    [
        (lambda a: a.ranges(["xx"]), "the nearest is 'x'"),
        (lambda a: a.ranges({"x": 1}), "expressions by name"),
        (lambda a: a.ranges(fraction=2), "at most 1"),
        (lambda a: a.ranges(fraction="half"), "fraction"),
        (lambda a: a.then({"x": 1}, maximize="min"), "True or False"),
        (lambda a: a.then(OracleProgram([1])), "must begin with these 2"),
        (lambda a: a.then(OracleProgram([1, 1], names=["y", "x"])), "must be 'x'"),
        (lambda a: a.then(OracleProgram([1, 1]), maximize=True), "the opposite"),
    ],
)
def test_bad_input(question, words):
    with pytest.raises(InputError, match=words):
        question(farkas.analyze(square()))


def test_a_next_program_adds_variables_and_rows():
    gaps = [Row([1, -1, -1], 0), Row([-1, 1, -1], 0)]
    a = farkas.analyze(square()).then(OracleProgram([0, 0, 1], known=gaps, names=["x", "y", "gap"]))
    assert dict(a.result.values) == {"x": 2, "y": 2, "gap": 0}
    assert a.unique and "cap" in a.always_tight
    assert "the minimum of gap is 0" in farkas.verify(a.certificate, square()).proved


def test_a_modulus_that_lowers_the_rank_is_replaced():
    rows = [Row([1, 1], 0, equation=True), Row([1, 1 + FIRST_MODULUS], 0, equation=True)]
    a = farkas.analyze(OracleProgram([0, 0], known=rows))
    assert a.unique and a.certificate.findings[0].modulus > FIRST_MODULUS


@pytest.mark.parametrize("seed", range(10))
def test_rank(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.integers(-1, 2, (8, 1 + seed)) @ rng.integers(-1, 2, (1 + seed, 7))
    rows = [Row(row.tolist(), 0).terms for row in matrix]
    rank = np.linalg.matrix_rank(matrix)
    assert len(pivot_columns(rows, FIRST_MODULUS)) == rank >= len(pivot_columns(rows, 6))


def refusal(a, finding=None, **changes):
    """Why the certificate is refused once its last finding is changed."""
    proof = a.certificate
    assert farkas.verify(proof)
    verdict = farkas.verify(
        replace(proof, findings=(replace(finding or proof.findings[-1], **changes),))
    )
    assert not verdict
    return verdict.reason


def test_forged_ranges():
    a = farkas.analyze(square())
    a.ranges()
    rows = {row.label: row for row in a.certificate.statement.rows}
    top, one = rows["upper", "x"], mpq(1)
    x, corner, middle = {0: one}, {0: mpq(3), 1: one}, {0: mpq(2), 1: mpq(2)}

    def forged(point, *steps, **changes):
        return refusal(a, points=(point,), steps=steps, **changes)

    assert "violates row 'cap'" in forged({0: mpq(3), 1: mpq(3)})
    assert "violates row ('optimum'" in forged({})
    assert "outside the 2" in forged({**corner, -1: one})
    assert "no point is as good" in refusal(a, points=(), steps=(), fraction=mpq(2))
    assert "at its point" in forged(middle, RangeEnd(x, mpq(3), 0, ((top, one),)))
    assert "the bound on" in forged(middle, RangeEnd(x, mpq(2), 0, ((top, one),)))
    assert "not listed" in forged(corner, RangeEnd(x, mpq(3), -1, ((top, one),)))
    assert "not a row" in forged(middle, RangeEnd(x, mpq(2), 0, ((Row(x, 2), one),)))
    assert "a ray violates" in forged(corner, RangeEnd(x, None, 0, ()), rays=(x,))
    assert "along its ray" in forged(corner, RangeEnd(x, None, 0, ()), rays=({},))
    at_top = RangeEnd({0: -one}, mpq(-3), 0, ((as_equation(top), -one),))
    assert "not a row" in forged(corner, at_top)
    loose = TightRows(((top, one), (rows["lower", "x"], one)))
    assert "tight rows' sides" in forged(corner, loose, at_top)


def test_forged_tight_rows():
    a = farkas.analyze(square())
    assert a.always_tight == ("cap",)
    assert "neither a multiplier nor a slack" in refusal(a, point=(mpq(3), mpq(1)))
    assert "the bound from the multipliers" in refusal(a, point=(mpq(1), mpq(1)))
    assert "not a row" in refusal(a, oracle_rows=(Row([1, 0], 9),))


def test_forged_uniqueness():
    a = farkas.analyze(square())
    assert not a.unique
    assert "is the first" in refusal(a, point=a.result.x)
    assert "violates" in refusal(a, point=(mpq(0), mpq(0)))
    single = farkas.analyze(OracleProgram([1], bounds=(0, 1)))
    assert single.unique
    unique, weights = single.certificate.findings[0], a.result.certificate.multipliers
    assert "the rank" in refusal(a, unique, multipliers=weights)
    invented = (Row([1, 0], a.result.x[0], equation=True),)
    assert "not a row" in refusal(a, unique, multipliers=weights, equations=invented)
    assert "modulus" in refusal(single, modulus=1)


def test_forged_next_objective():
    a = farkas.analyze(square()).then({"x": 1}, maximize=True)
    assert "the previous optimum" in refusal(a, level=mpq(3))
    assert "says that it has none" in refusal(a, oracle_rows=(Row([1, 0], 9),))
    assert "column" in refusal(a, maximize=False)


@pytest.mark.parametrize("n", [4, 7])
def test_the_nucleolus_of_a_bankruptcy_game_is_the_talmuds_rule(n, tmp_path):
    path = Path(__file__).parents[2] / "examples" / "nucleolus.py"
    spec = importlib.util.spec_from_file_location("nucleolus_example", path)
    spec.loader.exec_module(example := importlib.util.module_from_spec(spec))
    claims = sorted(random.Random(n).sample(range(1, 1000), n))
    estate = left = sum(claims) * 2 // 5
    shares = []
    for k, claim in enumerate(claims):
        shares.append(min(Fraction(claim, 2), Fraction(left) / (n - k)))
        left -= shares[-1]
    outside = 1 - (np.arange(2**n)[:, None] >> np.arange(n) & 1)
    a = example.nucleolus(n, np.maximum(0, estate - outside @ claims))
    assert list(a.result.x[:n]) == shares
    a.certificate.save(tmp_path / "proof.json")
    proved = farkas.verify(tmp_path / "proof.json").proved
    assert proved.count("then, on the optimal face") == a.result.n - n > 1
