"""Infinite sides in CVXPY and Pyomo, and Pyomo's differential equations."""

from math import inf

import cvxpy as cp
import numpy as np
import pyomo.environ as pe
import pytest
from gmpy2 import mpq
from pyomo import dae
from pyomo.version import version_info
from scipy import sparse

import farkas
from farkas import InputError

CAPS = np.array([1, inf, 2])


def parameter(value):
    try:
        return cp.Parameter(value.shape, value=value)
    except ValueError:
        pytest.skip("older CVXPY allows no infinite parameter")


@pytest.mark.parametrize(
    "capped",
    [
        lambda x: x <= CAPS,
        lambda x: -2 * x >= -2 * CAPS,
        lambda x: cp.NonNeg(CAPS - x),
        lambda x: x / 3 <= parameter(CAPS) / 3,
        lambda x: x - 1 <= cp.Parameter(value=0.5) * cp.Constant(2 * CAPS) - 1,
        lambda x: sparse.eye_array(3, format="csr") @ (x - CAPS) <= 0,
        lambda x: cp.abs(x) <= CAPS,
        lambda x: x <= cp.minimum(CAPS, inf),
        lambda x: cp.max(x - CAPS) <= 0,
        lambda x: cp.pos(x - CAPS) <= 0,
    ],
)
@pytest.mark.filterwarnings("ignore:.*not legal in this format")
def test_cvxpy_with_some_infinite_sides(capped, tmp_path):
    x = cp.Variable(3, name="x")
    idle = [x >= -inf, cp.sum(x) <= cp.Constant(inf), cp.norm1(x) >= -inf]
    problem = cp.Problem(cp.Maximize([3, 1, 2] @ x), [capped(x), cp.sum(x) <= 10, *idle])
    result = farkas.solve(problem)
    assert (result.value, *result.values[x]) == (14, 1, 7, 2)
    assert not result.multipliers[idle[0]].any() and result.multipliers[idle[1]] == 0
    assert farkas.verify(result.certificate, problem)
    assert farkas.certify(problem, x=[1, 7, 2]).grade == "exact"
    for name in "model.lp", "model.mps":
        farkas.write(problem, tmp_path / name)
        assert farkas.solve(farkas.read(tmp_path / name)).value == 14


def test_the_answer_of_cvxpy_with_an_infinite_side_is_graded():
    x = cp.Variable(3)
    problem = cp.Problem(cp.Maximize([3, 1, 2] @ x), [x <= CAPS, cp.sum(x) <= 10])
    problem.solve(cp.HIGHS)
    assert farkas.certify(problem).grade == "exact"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (lambda x: x >= CAPS, "no number is"),
        (lambda x: x == CAPS, "no number is"),
        (lambda x: CAPS @ x <= 1, "a variable has an infinite coefficient"),
        (lambda x: cp.multiply(x, CAPS) <= 1, "a variable has an infinite coefficient"),
        (lambda x: x + CAPS <= CAPS, "infinity minus infinity"),
        (lambda x: x <= 0 * cp.Constant(CAPS), "zero times infinity"),
        (lambda x: x / CAPS <= 1, "an infinite number can only be"),
        (lambda x: x <= np.nan, "'nan' is not a finite number"),
    ],
)
def test_cvxpy_refuses_infinity_without_a_meaning(row, cause):
    with pytest.raises(InputError, match=rf"'constraints\[0\]': {cause}"):
        farkas.solve(cp.Problem(cp.Minimize(0), [row(cp.Variable(3))]))


def pyomo_model():
    m = pe.ConcreteModel()
    m.x, m.y = pe.Var(bounds=(0, 5)), pe.Var(bounds=(0, 1))
    m.cap = pe.Param(initialize=inf, mutable=True)
    m.goal = pe.Objective(expr=m.x - m.y, sense=pe.maximize)
    return m


def test_an_infinite_objective_is_refused():
    m = pyomo_model()
    m.goal.expr += m.cap
    for model in m, cp.Problem(cp.Minimize(cp.Variable() + inf)):
        with pytest.raises(InputError, match=r"objective.*: an infinite number can only be"):
            farkas.solve(model)


@pytest.mark.parametrize(
    "row",
    [
        lambda m: m.x <= m.cap,
        lambda m: m.x <= 2 * m.cap - 2,
        lambda m: m.x - m.cap <= 0,
        lambda m: m.x <= m.y + m.cap,
        lambda m: m.cap / 2 - m.x >= -1,
        lambda m: (-3 * m.cap, m.x, abs(-m.cap)),
        lambda m: (-inf, m.x, pe.floor(m.cap)),
    ],
)
def test_pyomo_with_an_infinite_side(row):
    m = pyomo_model()
    m.row = pe.Constraint(expr=row(m))
    result = farkas.solve(m)
    assert (result.value, result.multipliers[m.row]) == (5, 0)
    m.cap = 2
    assert farkas.solve(m).value == 2
    m.cap = -inf
    with pytest.raises(InputError, match="'row': no number is"):
        farkas.solve(m)


def test_pyomo_with_plain_infinite_numbers():
    m = pyomo_model()
    m.rows = pe.ConstraintList()
    for row in m.x <= inf, m.x <= m.y + inf, (-inf, m.x, inf), (-inf, m.x, 4), m.x - inf <= 0:
        m.rows.add(row)
    m.y.setub(2 * m.cap)
    assert farkas.solve(m).value == 4
    m.rows.add(m.cap * m.x <= 1)
    with pytest.raises(InputError, match="a variable has an infinite coefficient"):
        farkas.solve(m)


def test_a_long_integer_side_of_pyomo_stays_exact():
    m = pyomo_model()
    m.x.setub(None)
    m.row = pe.Constraint(expr=m.x <= 10**20 + 1)
    assert farkas.solve(m).value == 10**20 + 1


def control_problem():
    """Maximise the integral of x, where x' = u − x, x(0) = 0 and u ≤ 1."""
    m = pe.ConcreteModel()
    m.t = dae.ContinuousSet(bounds=(0, 1))
    m.x, m.u = pe.Var(m.t), pe.Var(m.t, bounds=(0, 1))
    m.dx = dae.DerivativeVar(m.x)
    m.flow = pe.Constraint(m.t, rule=lambda m, t: m.dx[t] == m.u[t] - m.x[t])
    m.x[0].fix(0)
    m.area = dae.Integral(m.t, wrt=m.t, rule=lambda m, t: m.x[t])
    m.goal = pe.Objective(rule=lambda m: m.area, sense=pe.maximize)
    return m


def test_finite_differences_give_the_values_of_backward_euler():
    m = control_problem()
    pe.TransformationFactory("dae.finite_difference").apply_to(m, nfe=4)
    result, x = farkas.solve(m), [1 - mpq(4, 5) ** k for k in range(5)]
    assert [result.values[m.x[t]] for t in m.t] == x
    assert result.value == (sum(x) - x[-1] / 2) / 4
    assert result.values[m.dx][1] == 1 - x[-1]


@pytest.mark.skipif(version_info < (6, 8), reason="Pyomo 6.7's solvers fail with NumPy 2")
def test_collocation_agrees_with_the_solver():
    m = control_problem()
    pe.TransformationFactory("dae.collocation").apply_to(m, nfe=3, ncp=2)
    pe.SolverFactory("appsi_highs").solve(m)
    assert float(farkas.solve(m).value) == pytest.approx(pe.value(m.goal))
    assert farkas.certify(m).grade == "rounded"


def test_a_model_that_is_not_discretised_is_refused():
    m = control_problem()
    with pytest.raises(InputError, match="'t': this ContinuousSet is not discretised; apply"):
        farkas.solve(m)
    m.s = dae.ContinuousSet(bounds=(0, 1))
    pe.TransformationFactory("dae.finite_difference").apply_to(m, nfe=2, wrt=m.t)
    with pytest.raises(InputError, match="'s': this ContinuousSet is not discretised"):
        farkas.solve(m)
