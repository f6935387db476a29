"""Each outcome of Lemmas 3.1, 4.1 and 5.1, and the certified failures."""

import pytest
import sympy
from gmpy2 import mpq

import farkas
from farkas import Row, events
from farkas.conic.cone import Face, PolyhedralCone
from farkas.conic.descent import Descent, Heavy
from farkas.conic.feasibility import feasibility_step
from farkas.conic.levels import Ratio
from farkas.conic.ratio import minimum_ratio, ratio_step
from farkas.conic.valid import validity, validity_step
from farkas.engines.registry import searcher
from farkas.model.numbers import dot, sparse
from farkas.model.outcomes import (
    FeasiblePoint,
    Optimum,
)
from farkas.model.run import Run
from farkas.rational.caratheodory import Circuit
from farkas.rational.pull_back import Failure
from farkas.rational.sparse import combination, plus, squared_norm
from support.brute_force import oracles_of

THIN = mpq(1, 10**30)


def vector(*values):
    return sparse(map(mpq, values))


def descent_of(*matrix):
    rows = [vector(*row) for row in matrix]
    cone = PolyhedralCone(
        len(matrix[0]), lambda x: [i for i, row in enumerate(rows) if dot(row, x) < 0]
    )
    for row in rows:
        cone.add(row)
    return Descent(Face(cone), searcher(None, Run()))


def check_failures(heard):
    """Returns how many failures there were, after checking each against Definition 1.2."""
    failures = [event for event in heard if isinstance(event, events.EstimateFailed)]
    for failure in failures:
        matrix = sympy.Matrix(
            [[sympy.Rational(str(a * y)) for a in m] for m, y in failure.combination]
        )
        assert matrix.rank() == matrix.rows
        total = sympy.ones(1, matrix.rows) * matrix
        heaviest = max(matrix.row(i).dot(matrix.row(i)) for i in range(matrix.rows))
        assert total.dot(total) < sympy.Rational(str(failure.estimate)) ** 2 * heaviest
        assert failure.new_estimate <= failure.estimate**2
    return len(failures)


def test_lemma_3_1_finds_a_point():
    point = feasibility_step(descent_of((1, 0), (-1, 5)), 0)
    assert 0 < point.x[0] <= 5 * point.x[1]


def test_lemma_3_1_finds_a_circuit_of_minimal_support():
    circuit = feasibility_step(descent_of((1, 0), (0, 1), (0, 2), (0, -1), (0, -2)), 0)
    assert isinstance(circuit, Circuit) and len(circuit.weights) == 2


def test_lemma_3_1_lowers_the_estimate_until_it_finds_a_point():
    heard = []
    descent = descent_of((1, 1), (-1, -1 + THIN))
    descent.run.listener = heard.append
    point = feasibility_step(descent, 0)
    assert 0 < point.x[0] + point.x[1] <= THIN * point.x[1]
    assert check_failures(heard) >= 1


def test_lemma_4_1_i_a_violating_point():
    point = validity_step(descent_of((1, 0), (0, 1)), vector(1, -1))
    assert isinstance(point, FeasiblePoint) and 0 <= point.x[0] < point.x[1]


def test_lemma_4_1_ii_a_circuit():
    outcome = validity_step(descent_of((0, 1), (0, -2)), vector(1, 0))
    assert isinstance(outcome, Circuit) and outcome.weights[0] == 2 * outcome.weights[1] > 0


def test_lemma_4_1_iii_heavy_rows():
    descent, c = descent_of((1, 0, 0), (0, 1, 0), (0, 0, 1)), vector(3, 1, THIN)
    heavy, rows = validity_step(descent, c), descent.face.cone.rows
    assert set(heavy.rows) == {0, 1}
    residual = squared_norm(plus(combination(heavy.weights, rows), -1, c))
    assert all(heavy.weights[j] ** 2 > residual / descent.estimate**2 for j in heavy.rows)


def test_lemma_4_1_iv_a_failure():
    outcome = validity_step(descent_of((1, 0, 0), (-1, THIN, 0)), vector(0, 0, 1))
    assert isinstance(outcome, Failure) and outcome.phi_squared < mpq(1, 10**20)


def ratio_of(*x):
    """min -x₀/x₂, where row 0 of the cone is x₂ ≥ 0."""
    return Ratio(vector(-1), vector(0, 0, 1), {0: mpq(1)}, tuple(map(mpq, x)), lambda _: None)


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        ([(0, 1, 0), (0, -1, 0), (-1, 0, 1)], Circuit),
        ([(-1, 1, 1), (-1, -1, 1)], Heavy),
        ([(0, 1, 0), (THIN, -1, 0), (-1, 0, 1)], Failure),
    ],
)
def test_each_outcome_of_lemma_5_1(rows, kind):
    ratio = ratio_of(0, 0, 1)
    outcome = ratio_step(descent_of((0, 0, 1), *rows), ratio)
    assert isinstance(outcome, kind)
    if kind is Heavy:
        assert set(outcome.rows) == {1, 2}
        assert 1 - mpq(1, 10**9) < outcome.gamma == ratio.gamma <= 1


def test_lemma_5_1_takes_no_circuit_from_a_row_of_d_that_vanishes_on_the_face():
    rows = [(4, -2, 6, 0), (2, 0, -1, 2), (-2, 1, -3, 0)]  # the first and last are a circuit
    fixed = []

    def listen(event):
        if isinstance(event, events.RowsFixed):
            fixed.append(event.dimension)
            assert len(fixed) < 20, "the recursion makes no progress"

    result = farkas.conic.minimum_ratio(
        [-32, 9, -25, -11],
        [12, -4, 10, 4],
        rows,
        d_multipliers=[(rows[0], 2), (rows[1], 2)],
        engine="ellipsoid",
        callback=listen,
    )
    assert result.status == "unbounded"


def test_a_wrong_guess_of_heavy_rows_comes_back_as_a_failure():
    descent, heard = descent_of((1, 0), (1, THIN)), []
    descent.fix(Heavy({0: mpq(1)}, (0,)))  # row 0 alone is within 2e-30 of c
    descent.run.listener = heard.append
    point = validity(descent, vector(1, 2 * THIN))
    assert point.x[0] + 2 * THIN * point.x[1] < 0
    assert check_failures(heard) >= 1


def test_remark_5_3_a_vanishing_denominator_gives_a_certified_failure():
    descent, heard = descent_of((0, 0, 1), (-THIN, 0, 1), (0, 1, 0)), []
    descent.run.listener = heard.append
    outcome = minimum_ratio(descent, ratio := ratio_of(0, 0, 1))
    assert isinstance(outcome, Optimum) and ratio.gamma == 1 / THIN
    assert check_failures(heard) >= 1


def test_the_callback_hears_the_whole_run():
    heard = []
    rows = [Row([1, 1], 1), Row([-1, -1], -1 + THIN), Row([1, 0], 7)]
    result = farkas.maximize([2, 1], oracles_of(rows)[0], method="conic", callback=heard.append)
    assert result.value == 8
    assert check_failures(heard) >= 1
    assert {type(event).__name__ for event in heard} >= {
        *("PhaseStarted", "OracleAnswered", "EngineAdvanced", "PrecisionRaised"),
        *("ApproximateCertificate", "RowsFixed", "PulledBack", "PointFound"),
    }
    assert sum(isinstance(event, events.OracleAnswered) for event in heard) == result.oracle_calls
