"""Every answer of an analysis, against plain solves just inside and just outside its ends."""

import itertools
import os
import random
from dataclasses import replace
from functools import cache

import pytest
from gmpy2 import mpq

import farkas
from farkas import Column, Constraint, LinearProgram

SEEDS = range(int(os.environ.get("FARKAS_SEEDS", 5)))
NEAR, FAR = mpq(1, 10**12), mpq(10**12)
"""With entries up to 3 in at most 5 columns, breakpoints lie further apart and nearer than this."""


def sides_around(value, rng):
    """Sides that hold at `value`, and are mostly tight there."""
    below, above = value - rng.choice([0, 0, 0, 1, 2]), value + rng.choice([0, 0, 0, 1, 2])
    return rng.choice([(below, None), (None, above)] * 3 + [(value, value), (below, above + 1)])


def small_terms(n, rng):
    return {j: a for j in range(n) if (a := rng.choice([0, 0, 1, 1, -1, 2, -2, 3]))} or {0: 1}


@cache
def degenerate_lp(seed):
    """An LP with an optimum. Many rows meet in one point, and the objective is often a row."""
    rng = random.Random(seed)
    while True:
        n = rng.randint(2, 5)
        point = [rng.randint(-2, 3) for _ in range(n)]
        bounds = [rng.choice([(None, None), sides_around(x, rng), (x - 1, x + 2)]) for x in point]
        rows = [small_terms(n, rng) for _ in range(rng.randint(2, 6))]
        rows += rng.sample(rows, rng.randint(0, 1))
        lp = LinearProgram(
            [Column(f"x{j}", *pair) for j, pair in enumerate(bounds)],
            [
                Constraint(f"r{i}", terms, *sides_around(value_of(terms, point), rng))
                for i, terms in enumerate(rows)
            ],
            rng.choice([rng.choice(rows), small_terms(n, rng)]),
            maximize=rng.random() < 0.5,
            constant=rng.choice([0, 7, mpq(-5, 2)]),
        )
        if farkas.solve(lp).status == "optimal":
            return lp


def by_oracle(lp):
    """The same LP, with every other inequality behind an oracle; and the known constraints."""
    hidden = {each.name for each in lp.constraints[1::2] if each.lower is None}
    known = [each for each in lp.constraints if each.name not in hidden]
    rows = {row.label: row for row in lp.rows if row.label in hidden}

    def row_of(label):
        if label not in rows:
            raise ValueError("no such row")
        return rows[label]

    program = farkas.OracleProgram(
        [lp.objective.get(j, 0) for j in range(lp.n)],
        lambda x: next((row for row in rows.values() if row.cuts_off(x)), None),
        recession=lambda d: next((row for row in rows.values() if row.cuts_off(d, 0)), None),
        row_of=row_of,
        maximize=lp.maximize,
        known=[
            side.row for side in lp.sides if side.position >= lp.n and side.row.label not in hidden
        ],
        bounds=[(column.lower, column.upper) for column in lp.columns],
        names=[column.name for column in lp.columns],
    )
    return program, known


def as_known_rows(lp):
    """The LP as an `OracleProgram` can state it: rows a·x ≤ b or a·x = b, and no constant."""
    rows = [side.row for side in lp.sides if side.position >= lp.n]
    constraints = [
        Constraint(f"r{i}", row.terms, row.b if row.equation else None, row.b)
        for i, row in enumerate(rows)
    ]
    return replace(lp, constraints=constraints, constant=0)


class Case:
    """An analysis, and the listed LP on which its answers are tried."""

    def __init__(self, seed, form):
        self.rng = random.Random(f"{seed} {form}")
        self.lp = self.problem = degenerate_lp(seed)
        self.known = self.lp.constraints
        if form == "oracle":
            self.lp = as_known_rows(self.lp)
            self.problem, self.known = by_oracle(self.lp)
        self.analysis = farkas.analyze(self.problem)
        self.value, self.x = self.analysis.result.value, self.analysis.result.x

    def costs(self):
        """A random direction, by index and by name."""
        terms = small_terms(self.lp.n, self.rng)
        return terms, {self.lp.columns[j].name: a for j, a in terms.items()}


@pytest.fixture(params=itertools.product(SEEDS, ["listed", "oracle"]), ids=str)
def case(request):
    case = Case(*request.param)
    assert case.value == optimum(case.lp)
    yield case
    verdict = farkas.verify(case.analysis.certificate, case.problem)
    assert verdict, verdict.reason


def value_of(terms, x):
    return sum(a * x[j] for j, a in terms.items())


def optimum(lp):
    """The optimum, or None if the LP is infeasible or unbounded."""
    result = farkas.solve(lp)
    assert result.status in ("optimal", "infeasible", "unbounded")
    return result.value


def with_costs(lp, direction, t):
    costs = {j: lp.objective.get(j, 0) + t * direction.get(j, 0) for j in range(lp.n)}
    return replace(lp, objective=costs)


def sides_of(constraints):
    """Each side's value, by the key that an analysis takes for it."""
    sides = {}
    for each in constraints:
        if None in (each.lower, each.upper) or each.lower == each.upper:
            sides[each.name] = each.lower if each.upper is None else each.upper
        else:
            sides["lower side", each.name], sides["upper side", each.name] = each.lower, each.upper
    return sides


def bounds_of(lp):
    sides = [side for side in lp.sides if side.position < lp.n]
    return {side.row.label: side.sign * side.row.b for side in sides}


def with_sides(lp, direction, t):
    def moved(each):
        ends = {"lower": each.lower, "upper": each.upper}
        for end, side in ends.items():
            keys = each.name, ("fixed", each.name), (end, each.name), (f"{end} side", each.name)
            if side is not None:
                ends[end] = side + t * sum(direction.get(key, 0) for key in keys)
        return replace(each, **ends)

    return replace(lp, columns=[*map(moved, lp.columns)], constraints=[*map(moved, lp.constraints)])


def no_worse_than(lp, value):
    """The LP, cut down to the points whose objective is at least as good as `value`."""
    sides = (value - lp.constant, None) if lp.maximize else (None, value - lp.constant)
    row = Constraint(f"face{len(lp.constraints)}", lp.objective, *sides)
    return replace(lp, constraints=[*lp.constraints, row])


def extent(lp, terms):
    """The least and the greatest value of terms·x; None if there is none."""
    return tuple(
        optimum(replace(lp, objective=terms, maximize=maximize, constant=0))
        for maximize in (False, True)
    )


def assert_holds_just_up_to(holds, end, way):
    """`holds(t)` is true from 0 to `end`, which lies in the direction `way`, and no further."""
    if end is None:
        assert holds(way * FAR)
        return
    assert end * way >= 0
    assert holds(end)
    assert end == 0 or holds(end - way * NEAR)
    assert not holds(end + way * NEAR)


def test_shadow_prices_and_side_ranges(case):
    for key, side in (sides_of(case.known) | bounds_of(case.lp)).items():
        slopes, ends = case.analysis.shadow_price(key), case.analysis.side_range(key)
        for way, slope, end in zip((-1, 1), slopes, ends, strict=True):

            def moved(t, key=key):
                return optimum(with_sides(case.lp, {key: 1}, t))

            if slope is None:
                assert moved(way * NEAR) is None and end == side
                continue
            assert end != side
            assert_holds_just_up_to(
                lambda t, slope=slope: moved(t) == case.value + slope * t,
                None if end is None else end - side,
                way,
            )


def test_cost_ranges(case):
    for j, column in enumerate(case.lp.columns):
        cost = case.lp.objective.get(j, 0)
        for way, end in zip((-1, 1), case.analysis.cost_range(column.name), strict=True):
            assert_holds_just_up_to(
                lambda t, j=j: (
                    optimum(with_costs(case.lp, {j: 1}, t)) == case.value + t * case.x[j]
                ),
                None if end is None else end - cost,
                way,
            )


def test_ranges_and_uniqueness(case):
    face = no_worse_than(case.lp, case.value)
    expected = {column.name: extent(face, {j: 1}) for j, column in enumerate(case.lp.columns)}
    assert case.analysis.unique == all(
        ends == (x, x) for ends, x in zip(expected.values(), case.x, strict=True)
    )
    assert case.analysis.ranges() == expected
    if not case.analysis.unique:
        other = case.analysis.other_optimum
        assert other != case.x and not any(row.cuts_off(other) for row in face.rows)


def test_ranges_of_expressions(case):
    face = no_worse_than(case.lp, case.value)
    terms, named = case.costs()
    assert case.analysis.ranges({"mix": named}) == {"mix": extent(face, terms)}


def test_ranges_near_the_optimum(case):
    # As in COBRApy, the objective is held at a fraction of the optimum; it must be a worse value.
    fraction = mpq(3, 4) if (case.value > 0) == case.lp.maximize else mpq(5, 4)
    near = no_worse_than(case.lp, fraction * case.value)
    expected = {column.name: extent(near, {j: 1}) for j, column in enumerate(case.lp.columns)}
    assert case.analysis.ranges(fraction=fraction) == expected


def test_always_tight(case):
    face = no_worse_than(case.lp, case.value)
    stated = replace(case.lp, constraints=case.known)
    keys = [*bounds_of(stated), *sides_of(stated.constraints)]
    expected = {
        key
        for key, row in zip(keys, stated.rows, strict=True)
        if extent(face, row.terms)[0] == row.b
    }
    tight = set(case.analysis.always_tight)
    assert tight & set(keys) == expected
    rows = {row.label: row for row in case.lp.rows}
    for label in tight - set(keys):  # of the oracle's rows, only those that it has returned
        assert extent(face, rows[label].terms)[0] == rows[label].b


@pytest.mark.parametrize("kind", ["costs", "sides"])
def test_curves(case, kind):
    if kind == "costs":
        direction, named = case.costs()
    else:
        keys = [*sides_of(case.known)][:2]
        direction = named = {key: case.rng.choice([1, -1, 2]) for key in keys}
    moved = with_costs if kind == "costs" else with_sides
    first, last = sorted(case.rng.sample(range(-6, 7), 2))
    points = case.analysis.curve(**{kind: named}, between=(first, last))
    whole = case.analysis.curve(**{kind: named})

    def at(t):
        return optimum(moved(case.lp, direction, t))

    beside = [t + step for t, _ in whole for step in (-NEAR, 0, NEAR)]
    assert all(whole(t) == at(t) for t in (-FAR, first, *beside, last, FAR))
    assert all(at(t) == value for t, value in points)
    if not points:
        assert at(first) is at(last) is None and not any(first < t < last for t, _ in whole)
        return
    slopes = []
    for (start, low), (end, high) in itertools.pairwise(points):
        assert start < end
        slopes.append(slope := (high - low) / (end - start))
        assert at(start + NEAR) == low + slope * NEAR and at(end - NEAR) == high - slope * NEAR
    assert all(before != after for before, after in itertools.pairwise(slopes))
    assert points[0][0] == first or at(points[0][0] - NEAR) is None
    assert points[-1][0] == last or at(points[-1][0] + NEAR) is None


def test_next_objectives(case):
    lp, analysis = case.lp, case.analysis
    for maximize in (True, False):
        terms, named = case.costs()
        face = no_worse_than(lp, analysis.result.value)
        lp = replace(face, objective=terms, maximize=maximize, constant=0)
        analysis = analysis.then(named, maximize=maximize)
        assert analysis.result.value == optimum(lp)
        if analysis.result.value is None:
            assert analysis.result.status == "unbounded"
            break
        face = no_worse_than(lp, analysis.result.value)
        assert analysis.ranges(["x0"]) == {"x0": extent(face, {0: 1})}
    assert farkas.verify(analysis.certificate, case.problem)
