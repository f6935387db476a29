"""Programs whose answers are known in closed form, and every way in which a solve can end."""

import numpy as np
import pytest
from gmpy2 import mpq
from threadpoolctl import threadpool_info

import farkas
from farkas import Column, Constraint, InputError, LinearProgram, Reason, events, limits, sdp
from farkas.certificates.checker import check_against_sdp
from farkas.convex import thresholds as convex_thresholds
from farkas.model.run import Run
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.sdp import interior_point, thresholds
from farkas.sdp.floats import FloatAnswer
from farkas.sdp.proving import search
from farkas.sdp.standard_form import standard_guess

pytest.importorskip("cvxopt", reason="needs the sdp extra")

TOP, CORNER, BOTTOM = {(0, 0): 1}, {(0, 1): 1}, {(1, 1): 1}
ROOT_TWO = sdp.program([1], [([[2, 0], [0, 1]], CORNER)], maximize=True)


def solved(program, status="optimal", **options):
    result = sdp.solve(program, **options)
    assert result.status == status, result.message
    assert check_against_sdp(result.certificate, program)
    return result


def theta_of_cycle(n):
    places = [(i, j) for i in range(n) for j in range(i, n)]
    edges = [((i, i + 1), 0) for i in range(n - 1)] + [((0, n - 1), 0)]
    equations = [({places.index(edge): 1}, b) for edge, b in edges]
    equations.append(([int(i == j) for i, j in places], 1))
    objective = [1 if i == j else 2 for i, j in places]
    pencil = ({}, *[{place: 1} for place in places])
    return sdp.program(objective, [pencil], equations=equations, maximize=True)


@pytest.mark.parametrize("gap", [1e-2, 1e-6, 1e-9])
def test_an_irrational_optimum_is_enclosed(gap):
    result = solved(ROOT_TWO, gap=gap)
    assert result.lower**2 < 2 < result.upper**2 and result.upper - result.lower <= 1.5 * gap
    assert result.x == (result.lower,)


@pytest.mark.parametrize("dense", [True, False])
def test_the_pentagon_has_theta_root_five(monkeypatch, dense):
    monkeypatch.setattr(thresholds, "QR_WORK", 1e9 if dense else 0)
    monkeypatch.setattr(convex_thresholds, "SPARSE_WORK", 0 if dense else 10**9)
    result = solved(theta_of_cycle(5))
    assert result.lower**2 < 5 < result.upper**2


@pytest.mark.parametrize("seed", range(4))
def test_the_largest_eigenvalue_is_enclosed(seed):
    half = np.random.default_rng(seed).integers(-9, 10, (12, 12)) * 10**seed
    result = solved(sdp.program([1], [(-half - half.T, np.eye(12))]))
    assert result.lower - 1e-9 <= np.linalg.eigvalsh(half + half.T)[-1] <= result.upper + 1e-9


def bounded():
    columns = [Column("a", 0, 1), Column("b", -5, 5), Column("c", 2, 2)]
    rows = [Constraint("range", {1: 1, 2: 1}, 0, 6)]
    linear = LinearProgram(columns, rows, {0: -1, 1: 1}, constant=10)
    return SemidefiniteProgram(linear, sdp.program(None, [(CORNER, TOP, BOTTOM)]).pencils)


def test_bounds_ranges_and_the_constant_count():
    result = solved(bounded())
    assert result.lower <= 10 <= result.upper


@pytest.mark.parametrize(
    ("objective", "inequalities", "equations", "value"),
    [
        ([1, 1], [(CORNER, TOP | BOTTOM, TOP | BOTTOM)], [], 1),
        ([1, 0, 1], [(CORNER, TOP, {}, BOTTOM)], [], 2),
        ([1, 1], [(CORNER, TOP, BOTTOM)], [([1, 0], 2), ([2, 0], 4)], mpq(5, 2)),
        ([1, 1], [(CORNER, TOP, BOTTOM)], [([1, 0], 3), ([0, 3], 1)], mpq(10, 3)),
        ([1, 0], [(CORNER, TOP, BOTTOM), ([[-1]], [[1]], [[0]])], [], 1),
        ([1], [], [([3], 1)], mpq(1, 3)),
        ([], [([[1]],)], [], 0),
    ],
    ids=["twins", "unused", "repeated", "fixed", "flat-dual", "no-cone", "no-variable"],
)
def test_degenerate_programs(objective, inequalities, equations, value):
    program = sdp.program(objective, inequalities, equations=equations)
    result = sdp.solve(program)
    assert check_against_sdp(result.certificate, program)
    assert value <= result.upper <= value + mpq(1, 10**5)
    assert result.status == "optimal"


@pytest.mark.parametrize(
    ("objective", "inequalities", "equations", "status"),
    [
        ([1], [(CORNER, {(0, 0): 1, (1, 1): -1})], [], "infeasible"),
        (None, [([[-1]], [[1]], [[0]]), ([[0]], [[-1]], [[0]]), ({}, CORNER, TOP | BOTTOM)],
         [], "infeasible"),
        (None, [({}, TOP, BOTTOM)], [([1, 1], -1)], "infeasible"),
        (None, [({}, TOP, BOTTOM)], [([1, 3], 1), ([2, 6], 3)], "infeasible"),
        (None, [([[1, 2], [2, 1]],)], [], "infeasible"),
        ([-1, -1], [(CORNER, TOP, BOTTOM)], [], "dual-infeasible"),
        ([-1], [(BOTTOM, TOP)], [], "dual-infeasible"),
        ([1, 1], [([[1]], [[1]], [[0]])], [], "dual-infeasible"),
    ],
)  # fmt: skip
def test_an_empty_side_is_proven(objective, inequalities, equations, status):
    solved(sdp.program(objective, inequalities, equations=equations), status)


def test_a_singular_point_is_found_on_its_face():
    # The kernel (1, 1, 1) is forced, and the solutions have no short coordinates.
    places = [(i, j) for i in range(3) for j in range(i, 3)]
    ones = [1 if i == j else 2 for i, j in places]
    equations = [(ones, 0), ({0: 1}, mpq(10007, 9973))]
    result = solved(sdp.program(None, [({}, *[{p: 1} for p in places])], equations=equations))
    assert sum(result.x[:3]) == 0 and result.lower is result.upper is None


def test_a_side_that_cannot_be_proven_is_named():
    # x² ≤ 2 and x² ≥ 2 leave only √2.
    pencils = [([[2, 0], [0, 1]], CORNER), ([[0, 2], [2, 0]], {(0, 0): 2, (1, 1): 1})]
    result = solved(sdp.program([1], pencils), "limit")
    assert result.upper is None and 1.99999 < result.lower**2 < 2
    assert "no feasible point is proven" in result.message


def test_a_good_answer_of_another_solver_needs_no_solve():
    heard = []
    guess = FloatAnswer(np.array([1.414]), None, [np.array([[0.354, -0.5], [-0.5, 0.708]])])
    with Run(callback=heard.append) as run:
        result = search(ROOT_TWO, guess, run, 0.01).result()
    assert result.status == "optimal" and [event.name for event in heard] == ["rounding"]


def test_bounds_take_up_what_the_duals_of_an_answer_leave():
    guess = FloatAnswer(np.array([1.0, 1, 2]), np.zeros(1), [np.array([[1.0, -1], [-1, 1]])])
    weights = standard_guess(bounded(), guess).row_duals
    used = {row.label: y for row, y in zip(bounded().linear.rows, weights, strict=True) if y}
    assert used == {("upper", "a"): pytest.approx(2)}


@pytest.mark.parametrize("x", [1.41421357, 50, np.nan])
def test_an_infeasible_answer_is_repaired(x):
    guess = FloatAnswer(np.array([x]), None, [np.array([[0.35355, -0.5], [-0.5, 0.7071]])])
    with Run() as run:
        result = search(ROOT_TWO, guess, run, 1e-6).result()
    assert result.status == "optimal" and result.lower**2 < 2 < result.upper**2


def test_an_answer_of_the_wrong_shape_is_refused():
    with Run() as run, pytest.raises(InputError, match=r"shape \(2,\), not \(1,\)"):
        search(ROOT_TWO, FloatAnswer(np.zeros(2), None, None), run, 1e-6).result()


def test_a_limit_stops_the_solver_between_its_steps():
    assert sdp.solve(ROOT_TWO, time_limit=0).reason == Reason.TIME
    with Run(max_iterations=2) as run:
        result = search(ROOT_TWO, None, run, 1e-6).result()
    assert (result.status, result.certificate, run.iterations) == ("limit", None, 3)


def test_numbers_beyond_floats_are_scaled():
    result = solved(sdp.program([1], [([["1e400"]], [[1]])]))
    assert result.lower <= -(mpq(10) ** 400) <= result.upper


def test_the_host_is_left_alone(capfd):
    from cvxopt import solvers

    def state(event=None):
        assert event is None or isinstance(event, events.PhaseStarted)
        seen.append((dict(solvers.options), [pool["num_threads"] for pool in threadpool_info()]))

    seen = []
    state()
    solved(ROOT_TWO, callback=state)
    state()
    assert len(seen) > 2 and all(each == seen[0] for each in seen)
    assert capfd.readouterr() == ("", "")


def test_without_the_extra_cutting_planes_propose(monkeypatch):
    monkeypatch.setattr(interior_point, "is_installed", lambda: False)
    result = solved(ROOT_TWO, gap=1e-4)
    assert result.method == "level-set" and result.lower**2 < 2 < result.upper**2
    with pytest.raises(InputError, match=r"\.\[sdp\]"):
        sdp.solve(ROOT_TWO, method="interior-point")


def test_bad_arguments_are_named():
    for options, cause in [({"gap": 0}, "gap"), ({"method": "csdp"}, "unknown method 'csdp'")]:
        with pytest.raises(InputError, match=cause):
            sdp.solve(ROOT_TWO, **options)
    with pytest.raises(InputError, match="must be a semidefinite program"):
        sdp.solve(ROOT_TWO.linear)
    with limits(entries=3), pytest.raises(InputError, match="beyond the limit of 3"):
        sdp.solve(ROOT_TWO)


def test_a_gap_beyond_doubles_still_gets_a_narrow_interval():
    root = farkas.sdp.program([1], [([[8, 0], [0, 1]], [[0, 1], [1, 0]])], maximize=True)
    result = farkas.sdp.solve(root, gap="1e-40")
    assert result.status == "limit" and result.upper - result.lower < 1e-5
    assert result.lower**2 < 8 < result.upper**2
    with pytest.raises(farkas.InputError, match="approximate"):
        farkas.solve(root)
