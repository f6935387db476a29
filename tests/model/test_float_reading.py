import math
import pickle
import random
import warnings
from dataclasses import replace

import numpy as np
import pytest
from gmpy2 import mpq

import farkas
from farkas import FarkasWarning, InputError, Row
from farkas.model.float_reading import FloatReading, short_decimal
from farkas.model.numbers import exact
from farkas.problems import Matching
from farkas.problems.held_karp import HeldKarp

NOISY = 90 * 1.4 / 1000
SAID = "for rounded data"
pytestmark = pytest.mark.filterwarnings("error::farkas.FarkasWarning")


def highs_model(a):
    import highspy

    model = highspy.Highs()
    model.addVariable(lb=1, obj=a)
    return model


def pyomo_model(a):
    pyo = pytest.importorskip("pyomo.environ")
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(1, None))
    model.cost = pyo.Objective(expr=a * model.x)
    return model


def cvxpy_model(a):
    cp = pytest.importorskip("cvxpy")
    x = cp.Variable()
    return cp.Problem(cp.Minimize(a * x), [x >= 1])


def symbolic(a, **options):
    import sympy

    x = sympy.Symbol("x")
    return farkas.solve_symbolic([x >= 1], minimize=a * x, **options)


def by_oracle(a, **options):
    return farkas.maximize(
        [1],
        lambda x: Row([1], a) if x[0] > exact(a, options.get("floats", "decimal")) else None,
        **options,
    )


CALLS = {
    "linprog": lambda a, **o: farkas.linprog(np.array([a]), [[-a]], [-a], **o),
    "costs": lambda a, **o: farkas.minimize([a], bounds=(1, None), **o),
    "known": lambda a, **o: farkas.maximize([1], known=[Row([1], a)], **o),
    "oracle": by_oracle,
    "sympy": symbolic,
    "highspy": lambda a, **o: farkas.solve(highs_model(a), **o),
    "certify": lambda a, **o: farkas.certify({"c": [a], "bounds": (1, None)}, x=[1], **o),
    "columns": lambda a, **o: farkas.generate_columns(
        [(">=", 1)], columns=[farkas.MasterColumn([1], a)], **o
    ),
    "tour": lambda a, **o: farkas.solve(HeldKarp([[0, a, 0], [a, 0, 0], [0, 0, 0]], **o)),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_each_call_warns_once_or_rounds_and_says_so(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        plain = call(NOISY)
    [warning] = [each for each in caught if each.category is FarkasWarning]
    assert "0.12599999999999997" in str(warning.message) and warning.filename == __file__
    assert plain.certificate.value == mpq("0.12599999999999997") and SAID not in plain.message

    result = call(NOISY, floats="rounded")
    assert result.certificate.value == mpq("0.126")
    assert result.message.count(SAID) == 1 and SAID in repr(result)
    assert SAID in farkas.verify(result.certificate).proved
    assert "was rounded" in str(farkas.explain(result.certificate))

    untouched = call(0.126, floats="rounded")
    assert SAID not in untouched.message and not farkas.verify(untouched.certificate).rounded


@pytest.mark.parametrize("build", [highs_model, pyomo_model, cvxpy_model])
@pytest.mark.parametrize("name", ["proof.json", "proof.vipr"])
def test_a_saved_proof_is_checked_against_the_rounded_model(build, name, tmp_path):
    model, path = build(NOISY), tmp_path / name
    farkas.solve(model, floats="rounded").certificate.save(path)
    for verdict in (farkas.verify(path), farkas.verify(path, model)):
        assert verdict.rounded and verdict.proved.startswith(f"the minimum is 63/500, {SAID}")
    assert not farkas.verify(path, build(0.126)).rounded
    assert farkas.verify(path, build(0.127)).proved != farkas.verify(path).proved


def test_a_proof_cannot_hide_the_rounding():
    proof = farkas.solve(model := highs_model(NOISY), floats="rounded").certificate
    hidden = replace(proof, statement=replace(proof.statement, rounded=False))
    assert "another problem" in farkas.verify(hidden, model).reason
    assert farkas.verify(hidden, model, floats="rounded").rounded


def test_a_binary_reading_of_a_model_can_be_verified():
    result = farkas.solve(model := highs_model(NOISY), floats="binary")
    assert result.value == mpq(NOISY) and farkas.verify(result.certificate, model, floats="binary")


def test_a_tour_is_checked_against_its_rounded_distances():
    problem = HeldKarp([[0, NOISY, 0], [NOISY, 0, 0], [0, 0, 0]], floats="rounded")
    assert farkas.verify(farkas.solve(problem).certificate, problem).proved.count(SAID) == 1


def test_strict_rows_and_semidefinite_programs():
    rows = [Row([1], 0.1 + 0.2), Row([-1], -0.3)]
    with pytest.warns(FarkasWarning):
        assert farkas.strictly_feasible(1, rows).status == "feasible"
    result = farkas.strictly_feasible(1, rows, floats="rounded")
    assert result.status == "infeasible" and SAID in result.message
    program = farkas.sdp.program([1], [([[-NOISY]], [[1]])], floats="rounded")
    result = farkas.sdp.solve(program)
    assert SAID in result.message and farkas.verify(result.certificate, program).rounded


def test_a_row_keeps_its_own_reading():
    row = pickle.loads(pickle.dumps(Row([1], NOISY, floats="rounded")))
    assert SAID in farkas.maximize([1], known=[row]).message
    kept = farkas.maximize([1], known=[Row([1], NOISY, floats="decimal")], floats="rounded")
    assert kept.value == mpq("0.12599999999999997") and SAID not in kept.message


@pytest.mark.parametrize(
    "call",
    [
        lambda a, folder: farkas.write(highs_model(a), folder / "model.mps"),
        lambda a, folder: Matching([(1, 2, a), (3, 4, a)]),
    ],
)
def test_a_call_without_the_option_warns_once_and_does_not_suggest_it(call, tmp_path):
    call(0.126, tmp_path)
    with pytest.warns(FarkasWarning, match="looks like 0.126 .*; round it") as caught:
        call(NOISY, tmp_path)
    assert [each.filename for each in caught] == [__file__]


def test_an_answer_is_neither_rounded_nor_warned_about():
    problem = {"c": [1], "bounds": (0.3, None)}
    for floats in ("decimal", "rounded"):
        assert farkas.certify(problem, x=[0.1 + 0.2], floats=floats).grade != "exact"


def test_an_exact_program_takes_no_reading():
    with pytest.raises(InputError, match="exact numbers already"):
        farkas.solve(farkas.LinearProgram([farkas.Column("x")]), floats="rounded")


def test_all_doubles_within_eight_ulps_are_rounded_and_no_others():
    rng = random.Random(1)
    for _ in range(500):
        power = rng.choice([-300, -20, -12, -11, 30, 250])
        text = f"{rng.choice('+-')}{rng.randrange(1, 10 ** rng.randint(1, 10))}e{power}"
        for ulps in (1, 3, 8, 17):
            value = float(text)
            for _ in range(ulps):
                value = math.nextafter(value, math.copysign(math.inf, value))
            assert exact(value, "rounded") == exact(text if ulps <= 8 else value)


@pytest.mark.parametrize("value", [1 / 3, 2 / 7, math.pi, 1e15 + 1, 5e-324, 1.7976931348623157e308])
def test_other_floats_stay(value):
    assert short_decimal(value) is None


def test_chance_among_many_random_doubles_is_no_reason_to_warn():
    reading, rng = FloatReading("decimal"), random.Random(2)
    for value in [math.nextafter(0.1234567891, 1), *(rng.random() for _ in range(20_000))]:
        reading.decimal(value)
    assert reading.has_near_decimals
    reading.warn()
    reading.decimal(NOISY)
    with pytest.warns(FarkasWarning, match="looks like 0.126 "):
        reading.warn()


def test_a_built_problem_says_where_floats_belongs():
    tour = HeldKarp([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    with pytest.raises(InputError, match=r"from Fractions.*constructor.*HeldKarp"):
        farkas.solve(tour, floats="rounded")
