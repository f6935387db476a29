"""Every public solver's result has `status`, `reason`, `message` and `certificate`."""

import dataclasses
import inspect
import typing
from types import UnionType

import pytest
import sympy

import farkas
from farkas import (
    Column,
    Constraint,
    LinearProgram,
    MasterColumn,
    Reason,
    Row,
    Status,
    cones,
    conic,
    convex,
    engines,
    perceptron,
    problems,
    sdp,
    symbolic,
)
from farkas.results import SolverResult

x, y = sympy.symbols("x y")
NO_TIME = {"time_limit": 0}
SCIPY_STATUS = {0: "optimal", 1: "limit", 2: "infeasible", 3: "unbounded", 4: "limit"}
TRIANGLE = [(0, 1, 1), (1, 2, 1), (0, 2, 1)]
COVER = [(">=", 1)] * 3
PAIRS = [MasterColumn({i: 1, j: 1}, 1) for i, j, _ in TRIANGLE]
CLASH = [Row([1], 0), Row([-1], -1)]
CYCLE = [[1, -1, 0], [0, 1, -1], [1, 0, 1]]


def lp(lower=None, upper=1):
    rows = [Constraint("a", {0: 3, 1: 1}, lower, upper), Constraint("b", {0: -1, 1: 2}, upper=1)]
    return LinearProgram([Column("x"), Column("y")], rows, {0: 1, 1: 1}, maximize=True)


def diamond(point):
    if abs(point[0]) + abs(point[1]) > 1:
        return Row([1 if value > 0 else -1 for value in point], 1)
    return None


def price(duals):
    return [each for each in PAIRS if sum(duals[i] for i in each.entries) > 1]


def quadrant(point):
    return next(([int(i == j) for j in range(2)] for i in range(2) if point[i] < 0), None)


def no_direction_up(d):
    return next((Row([int(i == j) for j in range(2)], 0) for i in range(2) if d[i] > 0), None)


def semidefinite(constant):
    """min x over constant + diag(x, -x) ⪰ 0"""
    return sdp.program([1], [[constant, [[1, 0], [0, -1]]]])


def lmi(shift):
    """diag(x + shift, shift - x) ≻ 0"""
    return perceptron.LMI([[[1, 0], [0, -1]]], [[shift, 0], [0, shift]])


def case(solver, status, *arguments, **options):
    name = f"{solver.__module__.split('.')[1]}.{solver.__name__}-{status}"
    return pytest.param(solver, status, arguments, options, id=name)


CASES = [
    case(farkas.solve, "optimal", lp()),
    case(farkas.solve, "infeasible", lp(upper=-1)),
    case(farkas.solve, "unbounded", lp(1, None)),
    case(farkas.solve, "limit", lp(), **NO_TIME),
    case(farkas.solve, "optimal", farkas.OracleProgram([1, 2], diamond)),
    case(farkas.solve, "optimal", problems.Matching(TRIANGLE)),
    case(farkas.solve, "limit", problems.Matching(TRIANGLE), max_calls=0),
    case(farkas.maximize, "optimal", [1, 2], diamond),
    case(farkas.maximize, "limit", [1], lambda _: None),
    case(farkas.minimize, "optimal", [1, 2], diamond),
    case(farkas.minimize, "limit", [1, 2], float_oracle=diamond),
    case(farkas.feasible, "feasible", 2, diamond),
    case(farkas.feasible, "infeasible", 1, known=CLASH),
    case(farkas.feasible, "limit", 2, diamond, max_calls=0),
    case(farkas.linprog, "optimal", [-1, -1], [[2, 1], [1, 2]], [4, 3]),
    case(farkas.linprog, "infeasible", [1], [[1]], [-1]),
    case(farkas.linprog, "unbounded", [-1]),
    case(farkas.linprog, "limit", [-1, -1], [[2, 1], [1, 2]], [4, 3], options=NO_TIME),
    case(farkas.solve_symbolic, "optimal", [x <= 1], maximize=x),
    case(farkas.solve_symbolic, "infeasible", [x < y, y < x]),
    case(farkas.solve_symbolic, "limit", [x + y <= 1, x - y <= 1], maximize=x, **NO_TIME),
    case(farkas.strictly_feasible, "feasible", 1, [Row([1], 1), Row([-1], 0)]),
    case(farkas.strictly_feasible, "infeasible", 1, CLASH),
    case(farkas.strictly_feasible, "limit", 1, CLASH, **NO_TIME),
    case(farkas.generate_columns, "optimal", COVER, price),
    case(farkas.generate_columns, "infeasible", COVER, columns=PAIRS[:1]),
    case(farkas.generate_columns, "unbounded", COVER, columns=PAIRS, maximize=True),
    case(farkas.generate_columns, "limit", COVER, price, max_calls=0),
    case(farkas.certify, "optimal", lp(), x=["1/7", "4/7"]),
    case(farkas.certify, "optimal", lp(), x=[5, 5]),
    case(farkas.certify, "limit", lp(), x=[5, 5], **NO_TIME),
    case(farkas.approximate, "optimal", problems.MaxCut(TRIANGLE)),
    case(farkas.approximate, "limit", problems.MaxCut(TRIANGLE), **NO_TIME),
    case(farkas.approximate, "optimal", semidefinite([[2, 1], [1, 2]])),
    case(engines.lecture_ellipsoid, "optimal", lp()),
    case(engines.lecture_ellipsoid, "limit", lp(), **NO_TIME),
    case(convex.minimize, "optimal", [1, 2], diamond, 2),
    case(convex.minimize, "infeasible", [1], lambda p: CLASH[int(p[0] <= 0)], 2),
    case(convex.minimize, "limit", [1, 2], diamond, 2, max_calls=2),
    case(convex.maximize, "optimal", [1, 2], diamond, 2),
    case(convex.maximize, "limit", [1, 2], diamond, 2, **NO_TIME),
    case(sdp.solve, "optimal", semidefinite([[2, 1], [1, 2]])),
    case(sdp.solve, "infeasible", semidefinite([[-1, 0], [0, -1]])),
    case(sdp.solve, "limit", semidefinite([[2, 1], [1, 2]]), **NO_TIME),
    case(conic.strong_feasibility, "feasible", [1, 1], quadrant),
    case(conic.strong_feasibility, "infeasible", [-1, -1], quadrant),
    case(conic.strong_feasibility, "limit", [-1, -1], quadrant, **NO_TIME),
    case(conic.validity, "valid", [1, 1], quadrant),
    case(conic.validity, "violated", [1, -1], quadrant),
    case(conic.validity, "limit", [1, 1], quadrant, **NO_TIME),
    case(conic.minimum_ratio, "optimal", [1, 2], [1, 1], quadrant),
    case(conic.minimum_ratio, "limit", [1, 2], [1, 1], quadrant, **NO_TIME),
    case(conic.dual_feasibility, "feasible", [1, 2], no_direction_up),
    case(conic.dual_feasibility, "infeasible", [1, -2], no_direction_up),
    case(conic.nonnegative_solution, "feasible", [[1, 2]], [3]),
    case(conic.nonnegative_solution, "infeasible", [[1, 2]], [-3]),
    case(conic.nonnegative_solution, "limit", [[1, 2]], [3], **NO_TIME),
    case(perceptron.solve, "feasible", CYCLE, cones.Orthant(3)),
    case(perceptron.solve, "limit", [[1], [-1]], cones.Orthant(2), budget=50),
    case(perceptron.solve_lmi, "feasible", lmi(1)),
    case(perceptron.solve_lmi, "infeasible", lmi(-1), method="cutting-plane"),
    case(perceptron.solve_lmi, "limit", lmi(-1), **NO_TIME),
    case(symbolic.positive_definite, "feasible", sympy.Matrix([[x, 1], [1, x]])),
    case(symbolic.positive_definite, "limit", sympy.diag(x, -x), **NO_TIME),
    case(symbolic.sum_of_squares, "feasible", x**4 - x**2 + 1),
    case(symbolic.sum_of_squares, "infeasible", x**2 - 1),
    case(symbolic.sum_of_squares, "limit", x**4 - x**2 + 1, **NO_TIME),
    case(symbolic.lower_bound, "feasible", x**4 - x),
    case(symbolic.lower_bound, "limit", x**4 - x, **NO_TIME),
]


@pytest.mark.parametrize(("solver", "status", "arguments", "options"), CASES)
def test_the_contract(solver, status, arguments, options, tmp_path):
    result = solver(*arguments, **options)
    assert isinstance(result, SolverResult)
    assert type(result) in returned_by(solver)
    if isinstance(result, farkas.LinprogResult):
        assert SCIPY_STATUS[result.status] == status
    else:
        assert result.status == status
        assert isinstance(result.status, Status) == (status in tuple(Status))
    assert isinstance(result.reason, Reason) if status == "limit" else result.reason is None
    assert isinstance(result.message, str) and result.message
    assert status == "limit" or result.certificate is not None
    if result.certificate is not None:
        assert (verdict := farkas.verify(result.certificate)), verdict.reason
        farkas.save(result.certificate, tmp_path / "proof.json")
        assert farkas.verify(farkas.load(tmp_path / "proof.json")) == verdict


def public_things():
    modules = [farkas, *filter(inspect.ismodule, [getattr(farkas, n) for n in farkas.__all__])]
    return [getattr(module, name) for module in modules for name in getattr(module, "__all__", ())]


def returned_by(function):
    annotation = inspect.signature(function).return_annotation
    if isinstance(annotation, str):  # the module imports these types only for the type checker
        names = {getattr(thing, "__name__", ""): thing for thing in public_things()}
        return [names.get(name) for name in annotation.split(" | ")]
    return typing.get_args(annotation) if isinstance(annotation, UnionType) else [annotation]


def is_result(kind):
    """A record with a `status` counts, so that a result cannot escape by leaving out the base."""
    if not inspect.isclass(kind) or issubclass(kind, farkas.events.Event):
        return False
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return issubclass(kind, SolverResult) or "status" in [each.name for each in fields]


def test_the_cases_cover_every_public_solver_and_result_type():
    things, tried = public_things(), [each.values[:2] for each in CASES]
    solvers = {f for f in things if inspect.isfunction(f) and any(map(is_result, returned_by(f)))}
    assert {solver for solver, status in tried if status != "limit"} == solvers
    assert set(filter(is_result, things)) == {kind for f in solvers for kind in returned_by(f)}
    without_limits = {conic.dual_feasibility}
    assert {solver for solver, status in tried if status == "limit"} == solvers - without_limits
    assert "time_limit" not in inspect.signature(conic.dual_feasibility).parameters
