"""Every method gives the exact answer for numbers that doubles cannot hold."""

import random
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import farkas
from farkas import MasterColumn, Row, convex
from farkas.convex.rules import RULES
from farkas.engines.registry import METHODS as ENGINES
from support.brute_force import oracles_of, product
from support.extreme import exponents, extreme_lps, maximum

pytestmark = pytest.mark.filterwarnings("error")

TEN = Fraction(10)
SIMPLEX = [{"method": "auto"}, {"method": "simplex"}]
CONIC = [{"method": "conic"}, {"method": "paper"}, *({"engine": name} for name in ENGINES)]


def in_floats(oracle):
    def rough(x):
        assert np.isfinite(x).all()
        return oracle([mpq(v) for v in x])

    return rough


def assert_solved(result, c, rows):
    status, value = maximum(c, rows)
    if result.reason == "time":
        assert result.x is None or not any(row.cuts_off(result.x) for row in rows)
        assert result.bound is None or status == "infeasible" or result.bound >= value
    else:
        assert (result.status, result.value) == (status, value), result.message
        assert farkas.verify(result.certificate)


def listed(c, rows, **options):
    assert_solved(farkas.maximize(c, known=rows, **options), c, rows)


def by_oracle(c, rows, known=0, rough=False, **options):
    """The last `known` rows are given up front."""
    split = max(0, len(rows) - known)
    oracle, recession = oracles_of(rows[:split])
    options |= {"float_oracle": in_floats(oracle)} if rough else {}
    result = farkas.maximize(c, oracle, known=rows[split:], recession=recession, **options)
    assert_solved(result, c, rows)


def by_float_oracle_alone(c, rows, **options):
    result = farkas.maximize(c, float_oracle=in_floats(oracles_of(rows)[0]), **options)
    status, value = maximum(c, rows)
    assert result.reason == "inexact-oracle" or result.status == status == "infeasible"
    if result.bound is not None:
        assert status == "infeasible" or result.bound >= value


def by_linprog(c, rows, **options):
    arrays = {}
    for name, equation in (("ub", False), ("eq", True)):
        if some := [row for row in rows if row.equation == equation]:
            arrays |= {f"A_{name}": [row.a for row in some], f"b_{name}": [row.b for row in some]}
    result = farkas.linprog([-v for v in c], bounds=(None, None), **arrays, **options)
    status, value = maximum(c, rows)
    assert result.status == {"optimal": 0, "infeasible": 2, "unbounded": 3}[status]
    assert result.fun == (None if value is None else -value)
    assert "status" in repr(result)


def by_columns(c, rows, rough=False, **options):
    """The master is the LP's dual."""
    signed = [(row, s) for row in rows for s in ((1, -1) if row.equation else (1,))]
    columns = [MasterColumn([s * v for v in row.a], s * row.b) for row, s in signed]

    def pricing(weight):
        def price(y):
            for column, (row, s) in zip(columns, signed, strict=True):
                if s * (product(row.a, y) - weight * row.b) > 0:
                    return column
            return None

        return price

    options |= {"float_price": in_floats(pricing(1))} if rough else {}
    sides = [("=", v) for v in c]
    result = farkas.generate_columns(sides, pricing(1), farkas_price=pricing(0), **options)
    status, value = maximum(c, rows)
    if status == "infeasible":
        homogeneous = [Row(row.a, 0, equation=row.equation) for row in rows]
        status = maximum(c, homogeneous)[0].replace("optimal", "infeasible")
    dual = {"optimal": "optimal", "infeasible": "unbounded", "unbounded": "infeasible"}
    assert (result.status, result.value) == (dual[status], value), result.message


def as_convex_set(c, rows, radius, gap, method, known=0, function=False):
    """The LP within a cube that lies in the ball. Floats may give up, but prove nothing false."""
    n = len(c)
    cube = [Row([s * (i == j) for i in range(n)], radius / 2) for j in range(n) for s in (1, -1)]
    rows, split = [*cube, *rows], len(cube) + max(0, len(rows) - known)
    given = [row for i, row in enumerate(rows) if row.equation or i >= split]
    oracle = in_floats(oracles_of([row for row in rows if row not in given])[0])
    objective = c
    if function:  # the larger of c·x and the rows' left sides, cut down to what floats hold
        forms = [c, *(row.a for row in rows[len(cube) :])]
        slopes = np.array([[max(-1e150, min(v, 1e150)) for v in a] for a in forms], dtype=float)

        def objective(x):
            return (slopes @ x).max(), slopes[(slopes @ x).argmax()]

    # The simple update takes (radius / width of the set)² steps between two calls.
    limits = {"max_calls": 40, "time_limit": 0.1 if method == "frank-wolfe-simple" else None}
    try:
        result = convex.minimize(objective, oracle, radius, given, gap, method, n=n, **limits)
    except farkas.InputError as error:
        assert "beyond 1e150" in str(error)
        return
    assert result.reason != "internal", result.message
    status, value = maximum([-v for v in c], rows)
    assert result.status != "infeasible" or status == "infeasible"
    if status == "optimal" and result.lower is not None and objective is c:
        assert result.lower <= -value


def by_every_call(lp, known, rough, options):
    listed(*lp, **options)
    by_oracle(*lp, known, rough, callback=lambda event: None, **options)
    by_float_oracle_alone(*lp, **options)
    by_columns(*lp, rough, **options)
    engine = {"engine": options.get("engine")}
    by_linprog(*lp, method=options.get("method", "auto"), options=engine)


@pytest.mark.parametrize("options", SIMPLEX, ids=str)
@given(extreme_lps(), st.integers(0, 6), st.booleans())
@settings(max_examples=20)
def test_the_simplex_method(options, lp, known, rough):
    by_every_call(lp, known, rough, options)


@pytest.mark.parametrize("options", CONIC, ids=str)
@given(extreme_lps(most=12, variables=1), st.integers(0, 2), st.booleans())
@settings(max_examples=3)
def test_the_conic_method_by_every_call(options, lp, known, rough):
    by_every_call(lp, known, rough, options)


@pytest.mark.parametrize("options", CONIC, ids=str)
@given(extreme_lps(), st.integers(0, 6), st.booleans())
@settings(max_examples=6)
def test_the_conic_method_proves_the_answer_or_true_bounds(options, lp, known, rough):
    """An engine's steps grow with the digits of the data, so a few of these take minutes."""
    by_oracle(*lp, known, rough, time_limit=0.25, **options)


@pytest.mark.parametrize("method", RULES)
@given(extreme_lps(most=149), exponents(149), exponents(149), st.integers(0, 6), st.booleans())
@settings(max_examples=6)
def test_a_convex_set(method, lp, radius, gap, known, function):
    as_convex_set(*lp, TEN**radius, TEN**gap, method, known, function)


@pytest.mark.parametrize("method", [name for name in RULES if name != "frank-wolfe-simple"])
@pytest.mark.parametrize(
    ("cost", "size", "gap"),
    [(-200, 100, -102), (-300, 149, -150), (149, 6, 150), (149, -149, -2), (-155, -149, 100)],
)
def test_a_convex_set_of_any_size_with_costs_of_any_size(method, cost, size, gap):
    unit = TEN ** (cost + size)
    oracle = in_floats(oracles_of([Row([-1, -1], TEN**size), Row([1, -1], TEN**size)])[0])
    c, gap = [0, TEN**cost], TEN**gap
    result = convex.minimize(c, oracle, 3 * TEN**size, gap=gap, method=method, max_calls=200)
    assert result.lower <= -unit and (result.upper is None or -unit <= result.upper)
    assert result.status == "optimal", result.message


@pytest.mark.parametrize("method", ["auto", "simplex", "conic"])
@pytest.mark.parametrize("how", ["listed", "oracle", "both oracles"])
@pytest.mark.parametrize(
    ("cost", "entry", "side"), [(0, -3, 18), (-200, 0, 0), (0, 0, 400), (400, -400, -400)]
)
def test_far_sides_and_faint_costs(method, how, cost, entry, side):
    rows = [Row([-(TEN**entry)], -(TEN**side))]
    oracle = oracles_of(rows)[0]
    sources = {
        "listed": {"known": rows},
        "oracle": {"oracle": oracle},
        "both oracles": {"oracle": oracle, "float_oracle": in_floats(oracle)},
    }
    result = farkas.minimize([TEN**cost], bounds=(0, None), method=method, **sources[how])
    assert (result.status, result.value) == ("optimal", TEN ** (cost + side - entry))


def test_far_sides_cost_few_more_calls_than_near_ones():
    rng = random.Random(1)
    normals = [[rng.randint(-9, 9) for _ in range(8)] for _ in range(60)]
    c, sides = normals.pop(), [rng.randint(50, 99) for _ in normals]

    def solved(scale):
        rows = [Row(a, b * scale) for a, b in zip(normals, sides, strict=True)]

        def most_violated(x):
            row = max(rows, key=lambda row: product(row.a, x) - row.b)
            return row if row.cuts_off(x) else None

        return farkas.maximize(c, most_violated)

    near, far = solved(1), solved(TEN**400)
    assert far.method == "simplex" and far.value == near.value * TEN**400
    assert far.oracle_calls <= 2 * near.oracle_calls


def test_cancellation_in_a_subgradient_is_no_breach_of_convexity():
    c = [TEN**31, 3 * TEN**31]
    rows = [Row(c, 1), Row([2 * TEN**11, -2 * TEN**11], TEN**-20, equation=True)]
    as_convex_set(c, rows, TEN**72, TEN**-140, "frank-wolfe", known=5, function=True)
