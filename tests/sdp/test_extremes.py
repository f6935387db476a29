"""Numbers far outside the range of floats, and blocks of a large order."""

from pathlib import Path

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import farkas
from farkas import Reason, sdp
from farkas.certificates.checker import check_against_sdp
from farkas.floating import pacing
from farkas.perceptron import LMI, solve_lmi
from farkas.sdp import interior_point, thresholds
from farkas.sdp.cutting_plane import METHODS

ALL_METHODS = [*METHODS, *[interior_point.NAME] * interior_point.is_installed()]
LMI_METHODS = ["classic", "rescaled", "cutting-plane"]
EDGES = Path(__file__).parents[1] / "cases" / "edges"
TEN = mpq(10)


def assert_encloses(program, value, **options):
    result = sdp.solve(program, **options)
    assert result.status == "optimal", result.message
    assert result.lower <= value <= result.upper
    assert check_against_sdp(result.certificate, program)
    return result


@pytest.mark.parametrize("method", ALL_METHODS)
@pytest.mark.parametrize(
    ("cost", "side"), [(0, 16), (-200, 0), (0, 400), (-400, 400), (400, -400), (400, 400)]
)
def test_far_sides_and_faint_costs(method, cost, side):
    program = sdp.program([TEN**cost], [([[-(TEN**side)]], [[1]])])
    assert_encloses(program, TEN ** (cost + side), method=method)


@pytest.mark.parametrize("method", ["auto", "level-set"])
def test_each_row_and_variable_may_have_its_own_unit(method):
    # With u = 10³⁰⁰x and v = 10⁻²⁰⁰y: minimise u + 4v where uv ≥ 1.
    pencil = ({(0, 1): TEN**-50}, {(0, 0): TEN**400}, {(1, 1): TEN**-400})
    assert_encloses(sdp.program([TEN**300, 4 * TEN**-200], [pencil]), 4, method=method)


@pytest.mark.parametrize("method", ["auto", "level-set"])
@pytest.mark.parametrize(("cost", "value"), [(1, 3), (-1, -(TEN**400))], ids=["near", "far"])
def test_a_far_side_may_decide_the_optimum_or_not(method, cost, value):
    program = sdp.program([cost], [([[-3]], [[1]]), ([[TEN**400]], [[-1]])])
    assert_encloses(program, value, method=method)


@pytest.mark.parametrize("method", ["auto", "level-set"])
@pytest.mark.parametrize("size", [TEN**-400, TEN**400], ids=["faint", "far"])
def test_an_empty_side_is_proven_at_any_size(method, size):
    above, below = ([[-2 * size]], [[1]]), ([[size]], [[-1]])
    assert sdp.solve(sdp.program([1], [above, below]), method=method).status == "infeasible"
    assert sdp.solve(sdp.program([size], [below]), method=method).status == "dual-infeasible"


@pytest.mark.parametrize("order", [9, 45], ids=["by-rows", "whole"])
def test_a_rounded_factor_survives_the_way_back(order):
    # The largest eigenvalue of the matrix of ones is its order.
    units = [TEN ** (200 + 10 * i * (order < 10)) for i in range(order)]
    ones = {(i, j): -units[i] * units[j] for j in range(order) for i in range(j + 1)}
    identity = {(i, i): unit**2 for i, unit in enumerate(units)}
    assert_encloses(sdp.program([1], [(ones, identity)]), order)


@pytest.mark.parametrize("method", LMI_METHODS[1:])
@pytest.mark.parametrize("size", [TEN**-400, TEN**16, TEN**400], ids=["faint", "1e16", "far"])
def test_a_strict_inequality_at_any_size(method, size):
    between = LMI([[[1, 0], [0, -1]]], constant=[[-size, 0], [0, 2 * size]])
    assert size < solve_lmi(between, method=method).x[0] < 2 * size


def test_the_proof_of_no_interior_is_about_the_unscaled_system():
    empty = LMI([[[TEN**-300, 0], [0, -1]]], constant=[[-2, 0], [0, TEN**300]])
    ((ray, _),) = solve_lmi(empty, method="cutting-plane").thinness.multipliers
    rows = [*empty.rows, (0, 1)]
    assert [sum(y * row[j] for y, row in zip(ray, rows, strict=True)) for j in (0, 1)] == [0, 0]
    assert ray[0] > 0 and ray[0] * ray[3] > ray[1] ** 2 and ray[4] >= 0


exponents = st.one_of(st.just(0), st.integers(-20, 20), st.integers(-400, 400))
numbers = st.builds(lambda digit, exponent: digit * TEN**exponent, st.integers(-3, 3), exponents)


@st.composite
def pencils(draw, n):
    order = draw(st.integers(1, 3))
    matrices = []
    for _ in range(n + 1):
        upper = {(i, j): draw(numbers) for j in range(order) for i in range(j + 1)}
        matrices.append([[upper[min(i, j), max(i, j)] for j in range(order)] for i in range(order)])
    return matrices


@st.composite
def programs(draw):
    n = draw(st.integers(1, 3))
    vectors = st.lists(numbers, min_size=n, max_size=n)
    return sdp.program(
        draw(vectors | st.none()),
        draw(st.lists(pencils(n), max_size=2)),
        equations=draw(st.lists(st.tuples(vectors, numbers), max_size=2)),
        maximize=draw(st.booleans()),
    )


@pytest.mark.parametrize("method", ALL_METHODS)
@settings(max_examples=12)
@given(program=programs())
def test_no_numbers_crash_a_solve(method, program):
    result = sdp.solve(program, method=method, gap=1e-3, time_limit=1)
    if result.certificate is None:
        assert result.status == "limit"
    else:
        assert check_against_sdp(result.certificate, program)


@pytest.mark.parametrize("method", LMI_METHODS)
@settings(max_examples=12)
@given(blocks=st.integers(1, 3).flatmap(lambda n: st.lists(pencils(n), min_size=1, max_size=2)))
def test_no_numbers_crash_a_strict_inequality(method, blocks):
    inequalities = [LMI(matrices, constant) for constant, *matrices in blocks]
    result = solve_lmi(*inequalities, method=method, time_limit=0.5)
    assert (result.status == "feasible") == (result.x is not None)
    assert (
        result.status == "limit"
        if result.certificate is None
        else farkas.verify(result.certificate)
    )


@pytest.mark.parametrize("method", ["auto", "level-set"])
def test_unused_rows_of_a_block_cost_nothing(method, tmp_path):
    program = farkas.read(EDGES / "order5000.dat-s")
    result = assert_encloses(program, 0, method=method, time_limit=15)
    result.certificate.save(path := tmp_path / "proof.json")
    assert farkas.verify(path, program) and path.stat().st_size < 200_000


def test_scattered_rows_and_empty_blocks_go_back_to_their_places():
    hyperbola = ({(7, 900): 1}, {(7, 7): 1}, {(900, 900): 1})
    program = sdp.program([1, 4], [([[0, 0], [0, 0]], {}), hyperbola])
    empty, dual = assert_encloses(program, 4).certificate.duals
    assert not empty.entries and set(dual.entries) == {(7, 7), (7, 900), (900, 900)}


@pytest.mark.parametrize("method", ["auto", "level-set"])
def test_a_step_that_would_outlast_the_time_limit_is_not_begun(method, monkeypatch):
    monkeypatch.setattr(pacing, "_sample_seconds", lambda: 0.02)
    chain = {(i, i + 1): 1 for i in range(4999)}
    program = sdp.program([1], [(chain, {(i, i): 1 for i in range(5000)})])
    result = sdp.solve(program, method=method, time_limit=15)
    assert result.reason == Reason.TIME and "order 5000" in result.message


def test_a_proof_that_cannot_be_checked_in_time_is_not_kept(monkeypatch):
    monkeypatch.setattr(thresholds, "PRODUCT_SECONDS", 1000)
    result = sdp.solve(sdp.program(None, [([[2, 1], [1, 2]], {})]), time_limit=100)
    assert (result.reason, result.certificate) == (Reason.TIME, None)
