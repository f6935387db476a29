"""Models of the four libraries, against the libraries' own solvers and evaluation."""

import pickle
import re
import subprocess
import sys
from fractions import Fraction

import cvxpy as cp
import highspy
import numpy as np
import pulp
import pyomo.environ as pe
import pytest
from gmpy2 import mpq
from pyomo.gdp import Disjunction
from pyomo.version import version_info
from scipy import sparse

import farkas
from farkas import Column, Constraint, InputError, LinearProgram

pytestmark = pytest.mark.filterwarnings("ignore:.*PuLP 4:DeprecationWarning")
SENSES = pytest.mark.parametrize("sign", [1, -1], ids=["max", "min"])

PULP_4 = not hasattr(pulp, "LpStatus")
NEW_CVXPY = pytest.mark.skipif(
    tuple(map(int, cp.__version__.split(".")[:2])) < (1, 9), reason="older CVXPY lacks this"
)


def pulp_variable(p, *arguments, **options):
    return getattr(p, "add_variable", pulp.LpVariable)(*arguments, **options)


def pulp_constraints(p):
    return p.constraints() if callable(p.constraints) else list(p.constraints.values())


def pulp_solver(name):
    if name == "HiGHS" and not hasattr(pulp, name):  # PuLP 2.7
        name = "COIN_CMD"
    bundled = name == "COIN_CMD" and not PULP_4
    solver = pulp.getSolver("PULP_CBC_CMD" if bundled else name, msg=False)
    if not solver.available():
        pytest.skip(f"PuLP finds no program for {name}")
    return solver


def run_pyomo(m):
    if version_info < (6, 8):
        pytest.skip("Pyomo 6.7's solvers fail with NumPy 2")
    pe.SolverFactory("appsi_highs").solve(m)


def close(ours, theirs):
    return np.allclose(np.array(ours, dtype=float), theirs, atol=1e-6)


def highs_model(sign):
    h = highspy.Highs()
    h.silent()
    x, y, z = h.addVariable(name="x"), h.addVariable(name="y"), h.addVariable(0, 1)
    h.addConstr(2 * x + y <= 4, name="wood")
    h.addConstr(-x - 2 * y >= -3)
    h.setObjective(sign * (x + y + 0.1 * z + 5))
    h.changeObjectiveSense(highspy.ObjSense.kMaximize if sign > 0 else highspy.ObjSense.kMinimize)
    return h


def pulp_model(sign):
    p = pulp.LpProblem("plan", pulp.LpMaximize if sign > 0 else pulp.LpMinimize)
    x, y, z = pulp_variable(p, "x", 0), pulp_variable(p, "y", 0), pulp_variable(p, "z", 0, 1)
    p += sign * (x + y + 0.1 * z + 5)
    p += 2 * x + y <= 4, "wood"
    p += -x - 2 * y >= -3
    return p


def pyomo_model(sign):
    m = pe.ConcreteModel()
    m.x, m.z = pe.Var([1, 2], domain=pe.NonNegativeReals), pe.Var(bounds=(0, 1))
    sense = pe.maximize if sign > 0 else pe.minimize
    m.goal = pe.Objective(expr=sign * (m.x[1] + m.x[2] + 0.1 * m.z + 5), sense=sense)
    m.wood = pe.Constraint(expr=(1, 2 * m.x[1] + m.x[2], 4))
    m.more = pe.ConstraintList()
    m.more.add(-m.x[1] - 2 * m.x[2] >= -3)
    m.dual = pe.Suffix(direction=pe.Suffix.IMPORT)
    return m


def cvxpy_model(sign):
    x, z = cp.Variable(2, name="x", nonneg=True), cp.Variable(name="z")
    goal = (cp.Maximize if sign > 0 else cp.Minimize)(sign * (cp.sum(x) + 0.1 * z + 5))
    return cp.Problem(goal, [2 * x[0] + x[1] <= 4, cp.NonNeg(3 - x[0] - 2 * x[1]), z == 1])


LIBRARIES = pytest.mark.parametrize(
    ("build", "run"),
    [
        (highs_model, lambda h: h.run()),
        (pulp_model, lambda p: p.solve(pulp_solver("HiGHS"))),
        (pyomo_model, run_pyomo),
        (cvxpy_model, lambda p: p.solve(cp.HIGHS)),
    ],
    ids=["highspy", "pulp", "pyomo", "cvxpy"],
)


@LIBRARIES
@SENSES
@pytest.mark.filterwarnings("ignore:.*not legal in this format")
def test_every_call_takes_a_model(build, run, sign, tmp_path):
    model = build(sign)
    result = farkas.solve(model)
    assert result.value == sign * mpq(223, 30)
    assert farkas.verify(result.certificate, model)
    assert not farkas.verify(result.certificate, build(-sign))
    farkas.write(model, tmp_path / "model.lp")
    assert farkas.solve(farkas.read(tmp_path / "model.lp")).value == result.value
    assert farkas.certify(model, x=result.values, y=result.multipliers).grade == "exact"
    with pytest.raises(InputError, match="holds no solution"):
        farkas.certify(model)
    run(model)
    review = farkas.certify(model)
    assert review.grade == "rounded"
    assert review.values == result.values == pickle.loads(pickle.dumps(result)).values
    assert review.multipliers == result.multipliers


@SENSES
def test_highspy_agrees(sign):
    h = highs_model(sign)
    h.run()
    solution = h.getSolution()
    for model in h, h.getLp(), h.getModel():
        result = farkas.solve(model)
        assert close([result.values[v] for v in h.getVariables()], solution.col_value)
        assert close([result.multipliers[name] for name in ("wood", "r1")], solution.row_dual)
        assert close(list(result.reduced_costs.values()), solution.col_dual)
    with pytest.raises(InputError, match="holds no solution"):
        farkas.certify(h.getLp())
    h.addRow(9, highspy.kHighsInf, 1, [0], [1.0])
    h.run()
    review = farkas.certify(h)
    assert (review.grade, review.claimed) == ("exact", "infeasible")


def test_highspy_arrays_and_refusals():
    lp = highs_model(1).getLp()
    lp.col_upper_ = [1e30, 1e20, 1e20]
    assert farkas.solve(lp).status == "unbounded"
    lp.integrality_ = [highspy.HighsVarType.kInteger] * 3
    assert farkas.solve(lp).certificate.statement.relaxation
    lp.a_matrix_.index_ = [7] * 4
    with pytest.raises(InputError, match="a_matrix_ is no matrix"):
        farkas.solve(lp)
    lp.integrality_ = [highspy.HighsVarType.kSemiContinuous] * 3
    with pytest.raises(InputError, match="variable 'x': a semi-continuous"):
        farkas.solve(lp)
    h = highs_model(-1)
    h.passHessian(3, 1, highspy.HessianFormat.kTriangular, [0, 1, 1, 1], [0], [2.0])
    with pytest.raises(InputError, match="quadratic"):
        farkas.solve(h)
    h, second = highs_model(1), highspy.HighsLinearObjective()
    second.coefficients, second.weight = [1, 0, 0], 1
    h.addLinearObjective(second)
    with pytest.raises(InputError, match="addLinearObjective"):
        farkas.solve(h)


@SENSES
def test_pulp_agrees(sign):
    p = pulp_model(sign)
    p.solve(pulp_solver("COIN_CMD"))
    slope = -1 if PULP_4 and sign > 0 else 1  # PuLP 4 gives Cbc a maximum as a minimum
    result = farkas.solve(p)
    assert all(close(result.values[v], v.varValue) for v in p.variables())
    assert all(close(result.multipliers[c], slope * c.pi) for c in pulp_constraints(p))
    assert list(result.multipliers) == ["wood", "_C1"]
    assert farkas.certify(p)
    pulp_constraints(p)[0].pi *= 2
    assert "the point passes, but" in farkas.certify(p).message
    p.variables()[0].varValue = 3
    assert "violates row" in farkas.certify(p).message


def test_pulp_without_objective_and_with_repeated_names():
    p = pulp.LpProblem()
    a, b = pulp_variable(p, "x", 1, 1), pulp_variable(p, "x", cat="Binary")
    p += a + 2 * b == 2
    result = farkas.solve(p)
    assert (result.status, result.values) == ("feasible", {"x": 1, "x#2": mpq(1, 2)})
    assert result.values[b] == mpq(1, 2) and result.certificate.statement.relaxation
    assert p.objective is None and a.varValue is None and b.name == "x"
    assert pulp_variable(pulp.LpProblem(), "x") not in result.values
    if PULP_4:
        p.add_sos_group(pulp._rustcore.SosKind.Sos1, "pick", {a: 1, b: 2})
    else:
        p.sos1["pick"] = {a: 1, b: 2}
    with pytest.raises(InputError, match="'pick': a special ordered set"):
        farkas.solve(p)


def test_pulp_keeps_its_filler_out_of_the_model():
    p = pulp.LpProblem()
    p += pulp_variable(p, "x") == 2
    before = farkas.solve(p)
    p.solve(pulp_solver("COIN_CMD"))
    assert farkas.solve(p).values == before.values == {"x": 2}
    assert farkas.certify(p).grade == "exact"


def infeasible_pulp_model():
    p = pulp_model(1)
    p += pulp.lpSum(p.variables()) >= 9
    return p


@pytest.mark.parametrize("code", [-3, 0], ids=["Undefined", "Not Solved"])
def test_an_inconclusive_status_of_pulp_claims_nothing(code):
    def review(p):
        for each in p.variables():
            each.varValue = 0
        if PULP_4:
            return farkas.certify(p, pulp.LpSolveStats(status=pulp.LpSolveStatus(code)))
        p.status = code
        return farkas.certify(p)

    empty, solvable = review(infeasible_pulp_model()), review(pulp_model(1))
    assert (empty.grade, empty.claimed, empty.status) == ("unclaimed", "nothing", "infeasible")
    assert re.fullmatch("the LP is infeasible; the status '.*' claims nothing", empty.message)
    assert (solvable.grade, solvable.claimed) == ("wrong", "nothing")
    assert re.match("the point is not optimal.*the solver's status is", solvable.message)


@pytest.mark.parametrize("name", ["COIN_CMD", "GLPK_CMD", "HiGHS"])
def test_what_pulp_returns_gives_the_status(name):
    solver = pulp_solver(name)
    p = infeasible_pulp_model()
    review = farkas.certify(p, p.solve(solver))
    assert review and review.status == "infeasible" and "optimal" not in review.message
    p = pulp_model(1)
    review = farkas.certify(p, p.solve(solver), tolerance=1e-4)  # glpsol prints six digits
    assert (review.grade, review.claimed) == ("rounded", "optimal")


def test_a_false_optimum_of_pulp_never_passes():
    p = pulp_model(1)
    returned = p.solve(pulp_solver("HiGHS"))
    p += pulp.lpSum(p.variables()) >= 9
    assert farkas.certify(p).grade == ("undecided" if PULP_4 else "wrong")
    assert farkas.certify(p, returned).message.startswith("the answer says optimal, but")


@pytest.mark.skipif(PULP_4, reason="PuLP 4 has a status for each limit")
def test_a_stop_at_a_limit_is_no_claim_of_pulp_3():
    p = pulp_model(1)
    p.solve(pulp_solver("HiGHS"))
    p.assignStatus(pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
    assert farkas.certify(p).claimed == "nothing"


@pytest.mark.skipif(PULP_4, reason="PuLP 4 refuses an infinite side")
def test_an_infinite_side_in_pulp_3():
    p = pulp_model(1)
    pulp_constraints(p)[0].changeRHS(np.inf)
    assert farkas.solve(p).value == mpq(81, 10)
    pulp_constraints(p)[0].changeRHS(-np.inf)
    with pytest.raises(InputError, match="'wood': no number is"):
        farkas.solve(p)


@pytest.mark.parametrize(
    ("build", "module", "old", "least"),
    [
        (pulp_model, "pulp", "2.6.0", "PuLP 2.7"),
        (pyomo_model, "pyomo.version", "6.6.2", "Pyomo 6.7"),
        (cvxpy_model, "cvxpy", "1.5.3", "CVXPY 1.6"),
    ],
)
def test_an_old_library_is_refused_with_the_least_version(build, module, old, least, monkeypatch):
    model = build(1)
    monkeypatch.setattr(sys.modules[module], "__version__", old)
    with pytest.raises(InputError, match=f"{least} or later, but this is .* {old}"):
        farkas.solve(model)


@SENSES
def test_pyomo_agrees(sign):
    m = pyomo_model(sign)
    run_pyomo(m)
    result = farkas.solve(m)
    assert result.values[m.x] == result.values["x"] == {1: mpq(5, 3), 2: mpq(2, 3)}
    assert close(result.values["x[1]"], m.x[1].value)
    assert all(close(result.multipliers[c], m.dual[c]) for c in (m.wood, m.more[1]))
    m.dual[m.wood] *= 2
    assert farkas.certify(m).grade == "wrong"


def test_pyomo_is_evaluated_exactly():
    m = pe.ConcreteModel()
    m.p = pe.Param([1, 2, 3], initialize={1: 0.1, 2: 0.2, 3: float("inf")}, mutable=True)
    m.x, m.k = pe.Var(domain=pe.NonNegativeReals, bounds=(-m.p[3], m.p[3])), pe.Var()
    m.k.fix(3)
    m.e = pe.Expression(expr=(m.p[1] + m.p[2]) * m.x)
    m.b = pe.Block()
    m.b.c = pe.Constraint(expr=m.e * m.k**2 <= abs(-m.p[1]) / m.k)
    m.off = pe.Constraint(expr=m.x**2 <= -1)
    m.off.deactivate()
    assert farkas.solve(m).status == "feasible"
    deep = m.x
    for _ in range(2000):
        deep = (deep + m.k) * m.p[1] / m.p[1]
    m.goal = pe.Objective(expr=deep, sense=pe.maximize)
    result = farkas.solve(m)
    assert result.values == {"x": mpq(1, 81), "k": 3} and result.value == 6000 + mpq(1, 81)
    assert list(result.multipliers) == ["b.c"] and m.x.value is None


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        (lambda m: pe.Constraint(expr=m.x[1] * m.z <= 1), "'bad': a product of variables"),
        (lambda m: pe.Constraint(expr=1 / m.z <= 1), "'bad': a division by a variable"),
        (lambda m: pe.Constraint(expr=pe.sin(m.z) <= 1), "'bad': sin of a variable"),
        (lambda m: pe.Constraint(expr=abs(m.z) <= 1), "'bad': abs of a variable"),
        (lambda m: pe.Constraint(expr=m.z <= pe.sqrt(m.two)), "'bad': sqrt cannot be evaluated"),
        (lambda m: pe.Constraint(expr=m.z <= m.unset), "'bad': 'unset' has no value"),
        (lambda m: pe.Constraint(expr=(m.x[1], m.z, 1)), "'bad': a range with a variable"),
        (lambda m: pe.Constraint(expr=pe.Expr_if(m.z >= 1, m.z, 0) <= 1), "'bad': a condition"),
        (lambda m: pe.Constraint(expr=m.odd <= 4), "'odd': its domain"),
        (lambda m: pe.Objective(expr=m.z), "'goal' and 'bad' are both active"),
        (lambda m: pe.SOSConstraint(var=m.x, sos=1), "'bad': Pyomo's SOSConstraint"),
        (lambda m: Disjunction(expr=[[m.z <= 0], [m.z >= 1]]), "'bad.*Pyomo's Disjunct"),
    ],
)
def test_pyomo_refusals(part, cause):
    m = pyomo_model(1)
    m.two, m.unset = pe.Param(initialize=2, mutable=True), pe.Param(mutable=True)
    m.odd = pe.Var(domain=pe.RangeSet(1, 7, 2))
    m.bad = part(m)
    with pytest.raises(InputError, match=cause):
        farkas.solve(m)


@SENSES
def test_cvxpy_agrees(sign):
    rng, X = np.random.default_rng(0), cp.Variable((2, 3), name="X")
    rows = [rng.random((2, 3)) >= X, X >= -1, cp.sum(X, axis=1) == 0]
    goal = (cp.Maximize if sign > 0 else cp.Minimize)(cp.vdot(rng.random((2, 3)), X))
    problem = cp.Problem(goal, [*rows, rows[0]])
    result = farkas.solve(problem)
    assert X.value is None and problem.status is None
    problem = cp.Problem(goal, rows)
    problem.solve(cp.HIGHS)
    assert close(result.values[X], X.value) and close(result.values["X[1,0]"], X.value[1, 0])
    assert all(close(sign * result.multipliers[row], row.dual_value) for row in rows)
    assert result.multipliers["constraints[2]"].shape == (2,)
    assert farkas.certify(problem)
    rows[2].save_dual_value(rows[2].dual_value + 1)
    assert farkas.certify(problem).grade == "wrong"


A = np.array([[1.0, 0, 2], [0, -3, 4]])
ATOMS = [
    lambda X: A.T @ X,
    lambda X: X @ sparse.csr_array(A.T),
    lambda X: -cp.Constant(sparse.csr_array(A)).T @ X[:, 1],
    lambda X: A[:, 0] @ X + X[0] @ A[1],
    lambda X: cp.multiply(sparse.csr_array(A), X) / 4 - X[1],
    lambda X: cp.hstack([X, A]) + cp.reshape(cp.vstack([X, 2 * X]), (2, 6), order="F"),
    lambda X: cp.concatenate([X.T, A.T], axis=1)[::-1, [0, 3]],
    lambda X: X[A > 0] + cp.mean(X),
    lambda X: cp.sum(X, axis=0, keepdims=True) + cp.cumsum(X, axis=1),
    lambda X: cp.diag(X[0], 1) + cp.trace(X[:, 1:]) + cp.sum(cp.diag(X[:, :2])),
    lambda X: cp.upper_tri(A.T @ X),
    lambda X: cp.kron(A, X) + cp.kron(X, A),
    lambda X: cp.convolve(A[1], X[0]),
    lambda X: cp.diff(X, axis=1),
    lambda X: np.arange(12.0).reshape(2, 3, 2) @ X,
    pytest.param(lambda X: cp.sum(cp.broadcast_to(X, (4, 2, 3)), axis=(0, 2)), marks=NEW_CVXPY),
    lambda X: cp.max(cp.abs(A)) * X**1 + cp.minimum(A, 1) + cp.square(A),
]


@pytest.mark.parametrize("atom", ATOMS)
def test_cvxpy_atoms_mean_what_cvxpy_computes(atom):
    X, point = cp.Variable((2, 3)), np.array([[2.0, 3, 5], [7, 11, 13]])
    expression = atom(X)
    Y = cp.Variable(expression.shape)
    result = farkas.solve(cp.Problem(cp.Minimize(0), [point == X, expression == Y]))
    X.value = point
    expected = expression.value
    expected = expected.toarray() if sparse.issparse(expected) else expected
    assert close(result.values[Y], expected.reshape(Y.shape))


@pytest.mark.parametrize(
    "attributes",
    [
        {"nonneg": True},
        {"nonpos": True},
        {"boolean": True},
        {"boolean": [(0, 1), (1, 1)]},
        {"integer": True},
        {"bounds": [-1, np.array([[1, np.inf], [2, 3]])]},
        pytest.param({"integer": True, "bounds": [-1, 3]}, marks=NEW_CVXPY),
        pytest.param({"bounds": [None, 2 * cp.Parameter(value=1.5)]}, marks=NEW_CVXPY),
        {"symmetric": True},
        {"diag": True},
        {"sparsity": [(0, 1), (1, 1)]},
    ],
    ids=lambda each: "-".join(each),
)
@pytest.mark.filterwarnings("ignore:.*sparse CVXPY")
def test_cvxpy_attributes(attributes):
    X = cp.Variable((2, 2), **attributes)
    problem = cp.Problem(cp.Maximize(cp.vdot(np.array([[1, 2], [-4, -8]]), X)), [X <= 5, X >= -7])
    result = farkas.solve(problem)
    assert close(result.value, problem.solve(cp.HIGHS))
    assert result.certificate.statement.relaxation == problem.is_mixed_integer()
    assert farkas.certify(problem)


def test_cvxpy_is_evaluated_exactly():
    x, p = cp.Variable(name="x"), cp.Parameter(value=0.1)
    problem = cp.Problem(cp.Maximize(x / 3), [p * x + 0.2 * x <= 1])
    assert farkas.solve(problem).value == mpq(10, 9)
    binary = farkas.certify(problem, x=[0], floats="binary").value
    assert binary == 1 / (Fraction(0.1) + Fraction(0.2)) / 3


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [
        pytest.param(
            lambda x: (cp.norm2(x) <= 1).set_label("ball"),
            "'ball': .* of a variable",
            marks=NEW_CVXPY,
        ),
        (lambda x: x @ x <= 1, r"'constraints\[1\]': .* is not linear"),
        (lambda x: cp.SOC(x[0], x), "SOC is not linear"),
        (lambda x: x <= cp.Parameter(name="p"), "'p' has no value"),
        (lambda x: x <= cp.exp(1), "exp cannot be evaluated exactly"),
        (lambda x: x == 1j, "not a rational number"),
        (lambda x: cp.Variable((2, 2), name="S", PSD=True) @ x <= 1, "'S': the attribute PSD"),
    ],
)
def test_cvxpy_refusals(constraint, cause):
    x = cp.Variable(2)
    with pytest.raises(InputError, match=cause):
        farkas.solve(cp.Problem(cp.Minimize(0), [x >= 0, constraint(x)]))


@pytest.mark.parametrize(
    "thing", [cp.Variable(), pulp.LpVariable, pe.AbstractModel(), highspy.HighsOptions()], ids=type
)
def test_what_is_no_model_is_refused(thing):
    with pytest.raises(InputError, match=r"expected|abstract|solve takes"):
        farkas.solve(thing)


def test_a_plain_program_by_name():
    columns = [Column("x"), Column("x"), Column("x#2", 1, 1)]
    rows = [Constraint("c", {0: 1}, 2, 9), Constraint("c", {1: 2}, lower=1)]
    result = farkas.solve(LinearProgram(columns, rows, {0: 3, 1: 1, 2: 7}))
    assert result.values == {"x": 2, "x#3": mpq(1, 2), "x#2": 1}
    assert result.multipliers == {"c": 3, "c#2": mpq(1, 2)}
    assert result.reduced_costs == {"x": 0, "x#3": 0, "x#2": 7}
    result = farkas.solve(LinearProgram([Column("x", 0, 1)], rows[:1], {0: 1}))
    assert result.values is None
    assert -result.multipliers["c"] == result.reduced_costs["x"] > 0


def test_nothing_is_imported_without_need():
    script = """if True:
        import sys, farkas
        loaded = lambda *words: [name for name in sys.modules if set(words) & {*name.split(".")}]
        farkas.solve(farkas.LinearProgram([farkas.Column("x")]))
        assert not loaded("libraries", "pulp", "pyomo", "cvxpy")
        import pulp
        farkas.solve(pulp.LpProblem())
        assert loaded("libraries") and not loaded("pyomo", "cvxpy")
    """
    subprocess.run([sys.executable, "-c", script], check=True)
