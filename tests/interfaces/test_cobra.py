"""Models of COBRApy and optlang, against those libraries' own answers."""

import math
import pickle
from importlib.resources import files

import highspy
import pytest
import sympy
from gmpy2 import mpq

import farkas
from farkas import InputError

cobra = pytest.importorskip("cobra")
optlang = pytest.importorskip("optlang")

BIOMASS = "Biomass_Ecoli_core"


@pytest.fixture(scope="module")
def pickled():
    return pickle.dumps(cobra.io.read_sbml_model(str(files("cobra") / "data" / "textbook.xml.gz")))


@pytest.fixture
def model(pickled):
    return pickle.loads(pickled)


def close(value):
    return pytest.approx(float(value), abs=1e-6)


def test_fluxes_and_shadow_prices_are_cobrapys(model):
    result, theirs = farkas.solve(model), model.optimize()
    assert theirs.objective_value == close(result.value)
    assert list(result.values) == [each.id for each in model.reactions]
    assert list(result.multipliers) == [each.id for each in model.metabolites]
    for each in model.reactions:
        assert theirs.fluxes[each.id] == close(result.values[each])
    glucose = model.metabolites.glc__D_e
    assert theirs.shadow_prices[glucose.id] == close(result.multipliers[glucose])
    assert result.multipliers[glucose.constraint] == result.multipliers[glucose.id] != 0
    assert theirs.reduced_costs["EX_glc__D_e"] == close(2 * result.reduced_costs["EX_glc__D_e"])
    assert result.values["ATPM"] == mpq(839, 100)
    assert pickle.loads(pickle.dumps(result)).values[BIOMASS] == result.value


def add_ratio(model):
    pgi, zwf = model.reactions.PGI, model.reactions.G6PDH2r
    ratio = pgi.flux_expression - 0.25 * zwf.flux_expression
    model.add_cons_vars(model.problem.Constraint(ratio, ub=0, name="ratio"))


def add_variable(model):
    spare = model.problem.Variable("spare", lb=20)
    flux = model.reactions.ATPM.flux_expression
    model.add_cons_vars([spare, model.problem.Constraint(flux - spare, lb=0, name="upkeep")])


def add_enzyme_budget(model):
    used = sum(each.forward_variable + 2 * each.reverse_variable for each in model.reactions)
    model.add_cons_vars(model.problem.Constraint(used, ub=400, name="budget"))


def minimise(model):
    flux = model.reactions.EX_o2_e.flux_expression
    model.objective = model.problem.Objective(2 * flux + 7, direction="min")


def remove_bounds(model):
    for each in model.reactions:
        each.bounds = [end * math.inf if abs(end) == 1000 else end for end in each.bounds]
    model.reactions.EX_o2_e.bounds = -math.inf, -30


CHANGES = {
    "constraint": add_ratio,
    "variable": add_variable,
    "halves in a row": add_enzyme_budget,
    "halves in the objective": lambda m: cobra.flux_analysis.parsimonious.add_pfba(m),
    "objective": minimise,
    "direction": lambda m: setattr(m, "objective_direction", "min"),
    "infinite bounds": remove_bounds,
    "knockout": lambda m: m.genes.b2276.knock_out(),
    "removal": lambda m: m.remove_reactions([m.reactions.CYTBD]),
    "bound in the solver": lambda m: setattr(m.reactions.EX_o2_e.reverse_variable, "ub", 5),
    "side in the solver": lambda m: setattr(m.metabolites.pyr_c.constraint, "lb", -0.5),
}


@pytest.mark.filterwarnings("ignore:.*not legal in this format")  # ids that start with a digit
@pytest.mark.parametrize("change", CHANGES)
def test_no_change_is_lost(model, change, tmp_path):
    before = farkas.solve(model)
    CHANGES[change](model)
    result = farkas.solve(model)
    assert model.slim_optimize() == close(result.value)
    assert result.value != before.value
    assert result.value == farkas.solve(model.solver).value
    assert farkas.verify(result.certificate, model)
    assert not farkas.verify(before.certificate, model)
    assert farkas.certify(model).grade in ("exact", "rounded")
    farkas.write(model, tmp_path / "model.lp")
    assert farkas.solve(farkas.read(tmp_path / "model.lp")).value == result.value


def test_halves_are_kept_only_where_they_are_used(model):
    pgk = model.reactions.PGK
    cap = model.problem.Constraint(pgk.reverse_variable, ub=10, name="cap")
    model.add_cons_vars(cap)
    result = farkas.solve(model)
    assert list(result.values)[len(model.reactions) :] == ["PGK_forward", pgk.reverse_id]
    assert list(result.multipliers)[len(model.metabolites) :] == ["cap", "PGK_net"]
    assert [result.values[k] for k in (pgk, pgk.forward_variable, pgk.reverse_id)] == [-10, 0, 10]
    assert result.multipliers[cap] > 0


@pytest.mark.parametrize(
    ("change", "fraction"), [(None, 1), (None, 0.9), (add_enzyme_budget, 0.95)]
)
def test_flux_variability_is_cobrapys(model, change, fraction):
    if change:
        change(model)
    reactions = model.reactions[::4] if change else model.reactions
    analysis = farkas.analyze(model)
    ranges = analysis.ranges(reactions, fraction=fraction)
    theirs = cobra.flux_analysis.flux_variability_analysis(
        model, reactions, fraction_of_optimum=fraction, processes=1
    )
    assert list(ranges) == list(theirs.index)
    for name, ends in ranges.items():
        assert theirs.loc[name].tolist() == [close(end) for end in ends]
    assert farkas.verify(analysis.certificate, model)


def test_questions_take_ids_and_objects(model):
    analysis, glucose = farkas.analyze(model), model.metabolites.glc__D_e
    left, right = analysis.shadow_price(glucose)
    assert model.optimize().shadow_prices[glucose.id] == close(left) == close(right)
    assert analysis.shadow_price(model.reactions.EX_glc__D_e) == (left, right)
    assert analysis.side_range(glucose) == analysis.side_range(glucose.id)
    with pytest.raises(InputError, match="the nearest is 'PGK'"):
        analysis.ranges(["PGKK"])
    with pytest.raises(InputError, match="no variable"):
        analysis.ranges([cobra.Reaction("other")])


def test_models_without_an_optimum(model):
    remove_bounds(model)
    model.objective = "FRD7"
    model.slim_optimize()
    assert farkas.solve(model).status == model.solver.status == "unbounded"
    model.reactions.ATPM.bounds = 500, 500
    model.slim_optimize()
    assert farkas.solve(model).status == model.solver.status == "infeasible"
    assert farkas.certify(model).grade == "exact"


def test_certify_judges_the_solution_that_it_is_given(model):
    with pytest.raises(InputError, match="holds no solution"):
        farkas.certify(cobra.Model())
    solution = model.optimize()
    assert farkas.certify(model, solution).grade == "rounded"
    model.reactions.EX_o2_e.lower_bound = -5
    assert farkas.certify(model).grade == "wrong"
    model.optimize()
    with pytest.raises(InputError, match="not the one that the model holds"):
        farkas.certify(model, solution)
    assert farkas.certify(model, x=dict(solution.fluxes)).grade == "wrong"


def test_refusals_of_cobrapy(model):
    with pytest.raises(InputError, match="expected COBRApy's Model, not Reaction"):
        farkas.solve(model.reactions.PGK)
    model.remove_cons_vars(model.reactions.PGK.reverse_variable)
    with pytest.raises(InputError, match="reaction 'PGK': its forward or reverse variable"):
        farkas.solve(model)


def workshop(name):
    interface = pytest.importorskip(f"optlang.{name}")
    x, y = interface.Variable("x", lb=0), interface.Variable("y", lb=0)
    problem = interface.Model()
    wood = interface.Constraint(2 * x + y + 1, ub=5, name="wood")
    problem.add([wood, interface.Constraint(0.1 * x + 0.2 * y, lb=-1, ub=0.3, name="labour")])
    problem.objective = interface.Objective(x + y, direction="max")
    return problem, x, y, wood


SOLVERS = ["glpk_interface", "glpk_exact_interface", "scipy_interface", "hybrid_interface"]


@pytest.mark.parametrize("name", ["interface", *SOLVERS])
def test_optlang(name):
    # The hybrid interface asks HiGHS for one thread, and fails if an earlier test gave it more.
    highspy.Highs.resetGlobalScheduler(True)
    problem, x, y, wood = workshop(name)
    result = farkas.solve(problem)
    assert result.value == mpq(7, 3)
    assert (result.values[x], result.values["y"]) == (mpq(5, 3), mpq(2, 3))
    assert result.multipliers[wood] == mpq(1, 3)
    assert farkas.verify(result.certificate, problem)
    if name in SOLVERS:
        assert farkas.certify(problem, problem.optimize()).grade == "rounded"
        wood.set_linear_coefficients({x: 4})
        problem.objective.set_linear_coefficients({y: 3})
        problem.optimize()
        assert problem.objective.value == close(farkas.solve(problem).value)


def test_integer_variables_are_relaxed():
    problem, x, _, _ = workshop("glpk_interface")
    x.type = "binary"
    result = farkas.solve(problem)
    assert result.values[x] == 1 and result.certificate.statement.relaxation


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        (lambda x, y: x * y, "a product of variables is not linear"),
        (lambda x, y: x**2, "a power of a variable is not linear"),
        (lambda x, y: abs(x), "Abs of a variable is not linear"),
        (lambda x, y: x * sympy.Symbol("y"), "'y' is no variable of the model"),
    ],
)
def test_what_is_not_linear_is_refused_by_name(term, cause):
    interface = optlang.interface
    problem, x, y, _ = workshop("interface")
    problem.objective = interface.Objective(term(x, y))
    with pytest.raises(InputError, match=f"the objective: {cause}"):
        farkas.solve(problem)
    problem.add(interface.Constraint(term(x, y), ub=1, name="area"))
    with pytest.raises(InputError, match=f"constraint 'area': {cause}"):
        farkas.solve(problem)


def test_an_indicator_constraint_is_refused():
    problem, x, _, _ = workshop("interface")
    switch = optlang.interface.Variable("on", type="binary")
    problem.add(optlang.interface.Constraint(x, ub=1, indicator_variable=switch, name="if"))
    with pytest.raises(InputError, match="constraint 'if': an indicator constraint"):
        farkas.solve(problem)
