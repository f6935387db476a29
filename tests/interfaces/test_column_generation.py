"""Column generation, against the master with all its columns listed."""

import operator
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import farkas
from farkas import InputError, MasterColumn, OracleError, generate_columns

HOLDS = {">=": operator.ge, "<=": operator.le, "=": operator.eq}
COVER = [(">=", 1)] * 5
PAIRS = [
    MasterColumn([int(k in pair) for k in range(5)], 1, pair) for pair in combinations(range(5), 2)
]
SINGLES = [MasterColumn([int(k == i) for k in range(5)], 1, i) for i in range(5)]


def product(a, y):
    return sum(p * q for p, q in zip(a, y, strict=True))


def pricer(columns, maximize=False, costs=True):
    def gain(column, y):
        return (product(column.entries, y) - costs * column.cost) * (-1 if maximize else 1)

    return lambda y: next((column for column in columns if gain(column, y) > 0), None)


def explicit(constraints, columns, maximize):
    rows = [
        farkas.Constraint(
            str(i),
            {j: column.entries[i] for j, column in enumerate(columns)},
            None if relation == "<=" else b,
            None if relation == ">=" else b,
        )
        for i, (relation, b) in enumerate(constraints)
    ]
    costs = {j: column.cost for j, column in enumerate(columns)}
    return farkas.solve(
        farkas.LinearProgram(list(map(farkas.Column, costs)), rows, costs, maximize)
    )


def objective_of_solution(weighted, constraints, columns):
    for column, weight in weighted:
        assert weight > 0
        assert MasterColumn(list(column.entries), column.cost, column.label) in columns
    for i, (relation, b) in enumerate(constraints):
        assert HOLDS[relation](sum(column.entries[i] * w for column, w in weighted), b)
    return sum(column.cost * weight for column, weight in weighted)


def check_claims(result, constraints, columns, maximize):
    """Whatever the result holds is true, by the definitions."""
    sign, rhs = -1 if maximize else 1, [b for _, b in constraints]
    if result.columns is not None:
        assert objective_of_solution(result.columns, constraints, columns) == result.attained
    if result.ray is not None:
        cone = [(relation, 0) for relation, _ in constraints]
        assert sign * objective_of_solution(result.ray, cone, columns) < 0
    if (y := result.duals) is not None:
        feasible = result.status != "infeasible"
        assert pricer(columns, maximize, costs=feasible)(y) is None
        assert all(
            r == "=" or HOLDS[r](sign * v, 0) for (r, _), v in zip(constraints, y, strict=True)
        )
        assert product(rhs, y) == result.bound if feasible else sign * product(rhs, y) > 0
    proofs = [each for each in (result.certificate, result.columns_certificate) if each]
    assert all(map(farkas.verify, proofs))


@st.composite
def masters(draw):
    small = st.integers(-3, 3)
    constraints = draw(
        st.lists(st.tuples(st.sampled_from(list(HOLDS)), small), min_size=1, max_size=3)
    )
    entries = st.lists(small, min_size=len(constraints), max_size=len(constraints))
    pairs = draw(st.lists(st.tuples(entries, small), min_size=1, max_size=6))
    columns = [MasterColumn(a, cost, j) for j, (a, cost) in enumerate(pairs)]
    return constraints, columns, draw(st.booleans())


@settings(max_examples=150, derandomize=True, deadline=None)
@given(masters(), st.integers(0, 2), st.sampled_from(["farkas", "price", "both", "listed"]))
def test_agrees_with_the_explicit_master(master, first, mode):
    constraints, columns, maximize = master
    price = pricer(columns, maximize)
    options = {
        "listed": {"columns": columns},
        "price": {"price": price},
        "both": {"price": price, "float_price": price},
        "farkas": {"price": price, "farkas_price": pricer(columns, maximize, costs=False)},
    }[mode]
    result = generate_columns(
        constraints, maximize=maximize, **{"columns": columns[:first]} | options
    )
    truth = explicit(*master)
    check_claims(result, *master)
    if result.status == "limit":
        assert mode in ("price", "both") and result.reason == "ray-undecided"
        assert truth.status != "optimal" and "farkas_price" in result.message
    else:
        assert (result.status, result.value) == (truth.status, truth.value) and result.certificate
    if result.status == "optimal":
        assert result.attained == result.bound == result.value


@pytest.mark.parametrize(("entry", "status"), [(1, "unbounded"), (-1, "infeasible")])
def test_a_ray_alone_does_not_make_the_master_unbounded(entry, status):
    master = [("=", 1)], [MasterColumn([0], -1, "ray"), MasterColumn([entry], 7, "other")], False
    constraints, columns, _ = master
    undecided = generate_columns(constraints, pricer(columns))
    assert (undecided.status, undecided.reason) == ("limit", "ray-undecided")
    assert undecided.ray and "unbounded if it is feasible" in undecided.message
    result = generate_columns(
        constraints, pricer(columns), farkas_price=pricer(columns, costs=False)
    )
    assert result.status == status
    check_claims(result, *master)
    check_claims(undecided, *master)


def test_a_limit_leaves_a_solution_and_columns_to_go_on_from():
    result = generate_columns(COVER, pricer(PAIRS), SINGLES, max_calls=2)
    assert (result.status, result.reason, result.value) == ("limit", "calls", None)
    assert result.pricing_calls == 2 and 2.5 <= result.attained <= 5 < len(result.generated)
    assert f"minimum is at most {result.attained}" in result.message
    check_claims(result, COVER, PAIRS + SINGLES, False)
    assert generate_columns(COVER, pricer(PAIRS), result.generated).value == 2.5


def test_float_pricing_alone_gives_a_solution_but_no_optimum():
    result = generate_columns(COVER, columns=SINGLES, float_price=pricer(PAIRS))
    assert (result.reason, result.value, result.attained) == ("inexact-oracle", None, 2.5)
    check_claims(result, COVER, PAIRS + SINGLES, False)


def test_ctrl_c_keeps_the_columns():
    answers = []

    def price(y):
        if len(answers) == 2:
            raise KeyboardInterrupt
        answers.append(pricer(PAIRS)(y))
        return answers[-1]

    with pytest.raises(KeyboardInterrupt) as caught:
        generate_columns(COVER, price, SINGLES)
    assert [each.label for each in caught.value.columns] == [e.label for e in SINGLES + answers]


def test_duals_as_integers_and_results_as_fractions():
    def price(p, q):
        return [column for column in PAIRS if product(column.entries, p) > q]

    result = generate_columns(COVER, price, numbers="integer")
    column, weight = result.columns[0]
    numbers = result.value, weight, column.cost, *column.entries, *result.duals
    assert result.value == 2.5 and set(map(type, numbers)) == {Fraction}


def test_options_reach_the_solver():
    events = []
    result = generate_columns(COVER, pricer(PAIRS), method="conic", callback=events.append)
    assert result.value == 2.5
    assert any(isinstance(event, farkas.events.EngineAdvanced) for event in events)
    assert generate_columns(COVER, pricer(PAIRS), time_limit=0).reason == "time"
    tenth = [MasterColumn({0: 1}, 0.1)]
    assert generate_columns([("≥", 1)], columns=tenth).value == Fraction(1, 10)
    assert generate_columns([("≥", 1)], columns=tenth, floats="binary").value == Fraction(0.1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"constraints": [(">", 1)]}, r"constraints\[0\] must be a pair"),
        ({"constraints": [("=", "much")]}, "right-hand sides, entry 0"),
        ({"columns": [MasterColumn([1], 1)]}, r"columns\[0\] has 1 entries, but there are 5 con"),
        ({"columns": [MasterColumn({5: 1}, 1)]}, "has the index 5"),
        ({"columns": [MasterColumn(3, 1)]}, "has entries that must be a sequence"),
        ({"columns": [MasterColumn({}, None)]}, "bad entry or cost"),
        ({"columns": [MasterColumn({}, 1, [])]}, "unhashable"),
        ({"maximize": "min"}, "maximize must be True or False"),
        ({"price": 3}, "price must be a function"),
        ({"farkas_price": print}, "needs price"),
        ({"bounds": (0, 1)}, "takes no bounds"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(InputError, match=cause):
        generate_columns(**{"constraints": COVER} | arguments)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (farkas.Row({0: 1}, 1), "a column from price must be a MasterColumn"),
        (MasterColumn([1, 1], 1), "a column from price has 2 entries"),
        (MasterColumn({0: 1}, 9, "dear"), "returned the column 'dear'.*which is not negative$"),
        (MasterColumn({}, 1e-30), "reduced cost is 1/1000"),
        (MasterColumn({}, 0), "reduced cost is 0.*pass it as float_price"),
    ],
)
def test_a_bad_answer_is_told_in_terms_of_columns(answer, cause):
    with pytest.raises(OracleError, match=cause):
        generate_columns(COVER, lambda y: answer, SINGLES)


def test_pricing_functions_that_disagree():
    with pytest.raises(OracleError, match=r"farkas_price returned the column 0 .* price misses it"):
        generate_columns(
            [(">=", 1)], lambda y: None, farkas_price=lambda y: MasterColumn([1], 1, 0)
        )


def test_an_error_of_a_solve_inside_the_pricing_passes_through():
    def price(y):
        farkas.maximize([1], lambda x: farkas.Row([0], 1))

    with pytest.raises(OracleError, match="the oracle returned a row"):
        generate_columns(COVER, price)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("floats", ["decimal", "rounded"])
@pytest.mark.parametrize("rebuilt", [False, True])
def test_floats_of_float_price_neither_warn_nor_mark_the_proof(floats, rebuilt):
    column = MasterColumn([1], Fraction(1, 3), "only")
    result = generate_columns(
        [(">=", 1)],
        lambda y: column if y[0] > column.cost else None,
        column_of=(lambda label: column) if rebuilt else None,
        float_price=lambda y: MasterColumn([1], 0.1 + 0.2, "only"),
        floats=floats,
    )
    assert result.value == Fraction(1, 3)
    assert not farkas.verify(result.certificate).rounded
