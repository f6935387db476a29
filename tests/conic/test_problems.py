import pytest
from gmpy2 import mpq
from hypothesis import given

import farkas
from farkas import InputError, OracleError, Row, conic
from farkas.conic import valid
from farkas.model.outcomes import FeasiblePoint, Infeasibility
from support.brute_force import maximum, oracles_of, product, small_lps


def total(multipliers, n):
    assert all(y > 0 for _, y in multipliers)
    return [sum(y * m[j] for m, y in multipliers) for j in range(n)]


def homogeneous(rows, n):
    """The cone over a polyhedron: t ≥ 0 first, and an equation as two rows."""
    matrix = [[0] * n + [1]]
    for row in rows:
        for sign in (1, -1) if row.equation else (1,):
            matrix.append([-sign * a for a in row.a] + [sign * row.b])
    return matrix


def oracle_of(matrix):
    return lambda x: next((m for m in matrix if product(m, x) < 0), None)


@given(small_lps())
def test_strong_feasibility(lp):
    c, rows = lp
    matrix = homogeneous(rows, len(c))
    result = conic.strong_feasibility(matrix[0], oracle_of(matrix))
    if maximum(c, rows)[0] == "infeasible":
        assert total(result.multipliers, len(c) + 1) == [-a for a in matrix[0]]
    else:
        assert result.point[-1] > 0 and oracle_of(matrix)(result.point) is None


@given(small_lps())
def test_validity_and_dual_feasibility(lp):
    c, rows = lp
    matrix = [m[:-1] for m in homogeneous(rows, len(c))]
    result = conic.validity([-value for value in c], matrix)
    dual = conic.dual_feasibility(c, oracles_of(rows)[1])
    if maximum(c, [Row(row.a, 0, equation=row.equation) for row in rows])[0] == "optimal":
        assert total(result.multipliers, len(c)) == [-value for value in c]
        assert [sum(y * row.a[j] for row, y in dual.multipliers) for j in range(len(c))] == c
        assert all(y > 0 or row.equation for row, y in dual.multipliers)
    else:
        for ray in (result.point, dual.ray):
            assert product(c, ray) > 0 and oracle_of(matrix)(ray) is None


@given(small_lps())
def test_minimum_ratio_with_a_denominator_that_is_no_row(lp):
    c, rows = lp
    n = len(c)
    matrix = homogeneous(rows, n)
    d = [2 * a for a in matrix[0]]
    result = conic.minimum_ratio([-value for value in c] + [0], d, oracle_of(matrix))
    status, value = maximum(c, rows)
    assert result.status == status
    if status == "optimal":
        assert result.value == -value / 2
        assert total(result.multipliers, n + 1) == [*(-a for a in c), value]


def test_a_denominator_that_sums_several_rows():
    rows = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    proof = [(rows[0], 1), (rows[1], 2), (rows[2], 4)]
    assert conic.minimum_ratio([5, 3, 7], [1, 2, 4], rows, d_multipliers=proof).value == 1.5
    assert conic.minimum_ratio([5, 3, -1], [1, 2, 0], rows).status == "unbounded"


def test_bad_input():
    with pytest.raises(InputError, match="negative somewhere"):
        conic.minimum_ratio([1, 0], [0, 1], [[1, 0]])
    with pytest.raises(InputError, match="sum to d"):
        conic.minimum_ratio([1, 0], [0, 1], [[0, 1]], d_multipliers=[([0, 1], 2)])
    with pytest.raises(InputError, match="row 1 of the cone has 1 entries"):
        conic.validity([1, 0], [[1, 0], [1]])
    with pytest.raises(OracleError, match="no violation"):
        conic.validity([1, 0], lambda x: x)
    assert conic.validity([1, 0], [[1, 1]], time_limit=0).status == "limit"


ORTHANT, POINT = [[1, 0], [0, 1]], [[1, 0], [0, 1], [-1, -1]]
ANSWERS = [
    (lambda: conic.strong_feasibility([1, -1], ORTHANT), "feasible", "strictly-feasible"),
    (lambda: conic.strong_feasibility([1, 0], POINT), "infeasible", "motzkin"),
    (lambda: conic.strong_feasibility([0, 0], ORTHANT), "infeasible", "motzkin"),
    (lambda: conic.validity([1, 2], oracle_of(ORTHANT)), "valid", "bound"),
    (lambda: conic.validity([1, -2], ORTHANT), "violated", "unbounded"),
    (lambda: conic.minimum_ratio([5, 3], [1, 2], ORTHANT), "optimal", "optimal"),
    (lambda: conic.minimum_ratio([5, 3], [1, 2], POINT), "infeasible", "infeasible"),
    (lambda: conic.minimum_ratio([5, -3], [1, 0], ORTHANT), "unbounded", "unbounded"),
    (lambda: conic.dual_feasibility([2], oracles_of([Row([1], 5)])[1]), "feasible", "bound"),
    (lambda: conic.dual_feasibility([-2], oracles_of([Row([1], 5)])[1]), "infeasible", "unbounded"),
    (lambda: conic.nonnegative_solution([[1, 1], [1, -1]], [3, 1]), "feasible", "feasible"),
    (lambda: conic.nonnegative_solution([[1, 1], [1, -1]], [1, 3]), "infeasible", "infeasible"),
]


@pytest.mark.parametrize(("solve", "status", "claim"), ANSWERS)
def test_each_answer_has_a_certificate_that_survives_a_file(solve, status, claim, tmp_path):
    result = solve()
    assert (result.status, result.reason, result.certificate.claim) == (status, None, claim)
    assert result.message
    result.certificate.save(tmp_path / "proof.json")
    assert farkas.verify(tmp_path / "proof.json")


def test_a_certificate_trusts_an_oracle_and_no_matrix():
    assert not farkas.verify(conic.validity([1, 2], ORTHANT).certificate).trusted
    assert farkas.verify(conic.validity([1, 2], oracle_of(ORTHANT)).certificate).trusted


@pytest.mark.planned_fault
@pytest.mark.parametrize("wrong", [FeasiblePoint((mpq(-1), mpq(0))), Infeasibility({})])
def test_a_wrong_answer_becomes_a_limit(wrong, monkeypatch):
    monkeypatch.setattr(valid, "validity", lambda *_: wrong)
    results = [
        conic.validity([1, 2], ORTHANT),
        conic.dual_feasibility([1, 2], lambda d: None),
        conic.nonnegative_solution(ORTHANT, [1, 2]),
    ]
    for result in results:
        assert (result.status, result.reason, result.certificate) == ("limit", "internal", None)
    assert results[0].point is results[0].multipliers is results[2].x is results[2].y is None
