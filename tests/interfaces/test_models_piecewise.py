"""CVXPY's piecewise linear atoms, against CVXPY's own evaluation and its solver."""

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.atoms.affine.wraps import nonneg_wrap
from gmpy2 import mpq

import farkas
from farkas import InputError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:cvxpy", "ignore::RuntimeWarning:cvxpy")
A = np.array([[1.0, 0, 2], [0, -3, 4]])
NEW_CVXPY = pytest.mark.skipif(
    tuple(map(int, cp.__version__.split(".")[:2])) < (1, 9), reason="older CVXPY cannot solve this"
)
ATOMS = [
    lambda X: cp.abs(X - A),
    lambda X: cp.abs(X[0, 1]),
    lambda X: cp.pos(X) + cp.neg(2 * X),
    lambda X: cp.scalene(X, 2, 3),
    lambda X: cp.maximum(X, A, X[0, 0], 1),
    lambda X: cp.minimum(X, -A, 3),
    cp.norm1,
    cp.norm_inf,
    cp.max,
    cp.min,
    cp.ptp,
    lambda X: cp.norm(X, 1) + cp.norm(X, "inf") + cp.norm(X[0], 1) + cp.pnorm(X[1], 1),
    lambda X: cp.norm1(X, axis=0),
    lambda X: cp.norm_inf(X, axis=1),
    lambda X: cp.max(X, axis=0, keepdims=True) + cp.pos(X),
    lambda X: cp.min(X, axis=1),
    pytest.param(lambda X: cp.cummax(X, axis=1) + cp.cummax(X, axis=0), marks=NEW_CVXPY),
    lambda X: cp.tv(X[0]),
    lambda X: cp.sum_largest(X, 2) + cp.sum_largest(cp.abs(X), 5) + cp.sum_largest(A, 3),
    lambda X: cp.sum_smallest(X, 4),
    pytest.param(lambda X: cp.sum_largest(X, 1.5, axis=1), marks=NEW_CVXPY),
    lambda X: cp.norm1(cp.pos(X) + 1),
    lambda X: cp.abs(cp.minimum(X, 0) - cp.abs(X)),
    lambda X: cp.abs(cp.sum_largest(cp.abs(X), 2)),
    lambda X: cp.max(abs(A).T @ cp.abs(X) - cp.min(X)),
    lambda X: cp.minimum(cp.min(X, axis=0), 1 - cp.norm_inf(X)) / 2,
]


@pytest.mark.parametrize("atom", ATOMS)
def test_an_atom_has_the_value_that_cvxpy_computes(atom):
    rng, X = np.random.default_rng(1), cp.Variable((2, 3))
    expression = atom(X)
    weights = rng.integers(1, 50, expression.shape)
    goal = (cp.Minimize if expression.is_convex() else cp.Maximize)(
        cp.sum(cp.multiply(weights, expression))
    )
    for point in rng.integers(-9, 10, (3, 2, 3)):
        X.value, problem = point, cp.Problem(goal, [point == X])
        assert farkas.solve(problem).value == goal.value
        assert farkas.certify(problem, x=point.ravel()).grade == "exact"


@pytest.mark.parametrize("atom", ATOMS)
def test_an_atom_in_a_constraint_gives_the_optimum_of_cvxpy(atom):
    X = cp.Variable((2, 3))
    expression, X.value = atom(X), A / 2
    side = expression.value
    X.value = None
    row = expression <= side + 1 if expression.is_convex() else expression >= side - 1
    problem = cp.Problem(cp.Maximize(cp.vdot(A + 0.5, X)), [row, X <= 9, X >= -9])
    result = farkas.solve(problem)
    assert float(result.value) == pytest.approx(problem.solve(cp.HIGHS))
    assert farkas.certify(problem)
    X.value = result.values[X].astype(float)
    assert np.max(row.violation()) < 1e-9


@pytest.mark.parametrize("atom", ATOMS)
def test_the_other_direction_is_refused(atom):
    expression = atom(cp.Variable((2, 3)))
    convex, total = expression.is_convex(), cp.sum(expression)
    for problem, part in [
        (cp.Problem((cp.Maximize if convex else cp.Minimize)(total)), "the objective"),
        (cp.Problem(cp.Minimize(0), [total >= 1 if convex else total <= 1]), "constraints"),
        (cp.Problem(cp.Minimize(0), [total == 1]), "constraints"),
    ]:
        with pytest.raises(InputError, match=f"{part}.*: this use of .* is not convex"):
            farkas.solve(problem)


@pytest.mark.parametrize(
    "function",
    [
        lambda x: cp.abs(cp.abs(x) - 1),
        lambda x: cp.abs(cp.abs(x) + x),
        lambda x: cp.abs(nonneg_wrap(cp.abs(x) - 1)),
        lambda x: cp.maximum(cp.minimum(x, 1), 0),
        lambda x: cp.minimum(cp.abs(x), 1),
        lambda x: cp.sum_largest(cp.hstack([-cp.abs(x), x]), 1),
        lambda x: cp.Parameter(value=-1) * cp.abs(x),
    ],
)
def test_a_composition_that_breaks_the_rules_is_refused(function):
    with pytest.raises(InputError, match="not convex by the rules of DCP"):
        farkas.solve(cp.Problem(cp.Minimize(function(cp.Variable()))))


def test_the_sign_of_a_variable_counts_in_a_composition():
    x, y = cp.Variable(), cp.Variable(nonneg=True)
    problem = cp.Problem(cp.Minimize(cp.abs(cp.abs(x) + y)), [x + 2 * y == 3])
    assert farkas.solve(problem).value == mpq(3, 2)
    assert farkas.solve(cp.Problem(cp.Minimize(cp.abs(cp.minimum(y, 0))))).value == 0


def test_the_sum_of_more_entries_than_there_are_is_the_whole_sum():
    x = cp.Variable(2)
    problem = cp.Problem(cp.Minimize(cp.sum_largest(x, 3)), [x >= [1, -5]])
    assert farkas.solve(problem).value == -4


def test_every_call_takes_a_model_with_atoms(tmp_path):
    x = cp.Variable(2, name="x")
    ball = cp.norm1(x) <= 1
    problem = cp.Problem(cp.Minimize(cp.max(cp.hstack([2 - x[0], 2 - 2 * x[1]]))), [ball])
    result = farkas.solve(problem)
    assert (result.value, *result.values[x]) == (mpq(4, 3), mpq(2, 3), mpq(1, 3))
    assert result.multipliers[ball] == mpq(-2, 3)
    assert farkas.verify(result.certificate, problem)
    farkas.write(problem, tmp_path / "model.mps")
    assert farkas.solve(farkas.read(tmp_path / "model.mps")).value == result.value
    assert farkas.certify(problem, x=result.values, y=result.multipliers).grade == "exact"
    assert farkas.certify(problem, x={"x[0]": "2/3", "x[1]": "1/3"}).grade == "exact"
    assert "violates row 'constraints[0]' by 2" in farkas.certify(problem, x=[1, -2]).message
    with pytest.raises(InputError, match="x has 3 entries, but the model has 2 variables, or 5"):
        farkas.certify(problem, x=[0, 0, 0])
    with pytest.raises(InputError, match="y needs entries for the rows of the piecewise"):
        farkas.certify(problem, x=result.values, y={"constraints[0]": "-2/3"})
