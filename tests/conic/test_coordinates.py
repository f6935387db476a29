"""Neither column scales nor a face's axes may cost more than O(log(n/δ)) bits."""

import random

import pytest
from gmpy2 import mpq

import farkas
from farkas import Row, events
from farkas.conic import coordinates
from farkas.conic.cone import Face, PolyhedralCone
from farkas.conic.embedding import Embedding
from farkas.conic.thresholds import FREE_SCALING_BITS, MAX_AXIS_ENTRY
from farkas.engines.registry import METHODS as ENGINES
from farkas.model.numbers import dot
from farkas.model.run import Run
from farkas.oracles.polyhedron import Polyhedron
from farkas.rational import delta_squared
from farkas.rational.sparse import combination, norm_above
from support.brute_force import oracles_of
from support.extreme import maximum

FAINT = Row([mpq(1, 2**1600), 2, 3], 11)
OTHERS = [Row([3, 1, -2], 7), Row([-4, 1, 1], 5), Row([1, -5, 2], 6), Row([1, 2, -7], 9)]


def delta_squared_of_cone(known, found, n):
    with Run() as run:
        polyhedron = Polyhedron(n, known, run)
        for row in found:
            polyhedron.found.add(row)
        return delta_squared(list(Embedding(polyhedron).cone.rows))


@pytest.mark.parametrize(
    "options",
    [{"method": "conic"}, {"method": "paper"}, *({"engine": e} for e in ENGINES)],
    ids=str,
)
def test_one_faint_coefficient_costs_few_calls_and_little_precision(options):
    c, heard = [1, 1, 1], []
    result = farkas.maximize(
        c, *oracles_of(OTHERS), known=[FAINT], callback=heard.append, max_calls=3000, **options
    )
    assert (result.status, result.value) == maximum(c, [FAINT, *OTHERS])
    assert all(e.bits <= 256 for e in heard if isinstance(e, events.PrecisionRaised))


@pytest.mark.parametrize("seed", range(30))
def test_scaling_at_most_cubes_delta(seed):
    draw = random.Random(seed)

    def row(bits):
        *a, b = [draw.randint(-9, 9) * mpq(2) ** draw.choice([0, 0, 0, bits]) for _ in range(4)]
        return Row(a, b)

    known = [row(draw.choice([-400, -60, 400])) for _ in range(1 + seed % 5)]
    found = [row(0) for _ in range(3)]
    own = delta_squared_of_cone([], known + found, 3)
    assert delta_squared_of_cone(known, found, 3) >= own**3 / 4 ** (FREE_SCALING_BITS + 1)


@pytest.mark.parametrize("bounds", [[], [Row({j: -1}, 0) for j in range(3)]])
@pytest.mark.parametrize("bits", [-400, 400])
def test_a_column_in_extreme_units_is_still_scaled(bits, bounds):
    rows = [Row([row.a[0] * mpq(2) ** bits, *row.a[1:]], row.b) for row in OTHERS]
    assert delta_squared_of_cone(rows + bounds, [], 3) > mpq(1, 2**40)


@pytest.mark.parametrize("step", [1, 2])
def test_a_chain_of_equations_has_bounded_axes(step):
    n, cone = 40 * step, PolyhedralCone(40 * step)
    chain = [cone.add({i: mpq(1), i + step: mpq(-7)}) for i in range(n - step)]
    face = Face(cone, chain)
    assert face.dimension == step
    assert not any(dot(cone.rows[i], face.lift((mpq(1),) * step)) for i in chain)
    for j in range(n):
        unit = cone.add({j: mpq(1)})
        assert 0 < face.distance(cone.rows[unit]) <= MAX_AXIS_ENTRY
        shortest = norm_above(combination(face.lifted({unit: mpq(1)}), cone.rows))
        assert abs(shortest / face.distance(cone.rows[unit]) - 1) < 1e-12


def test_exchanged_axes_change_no_answer(monkeypatch):
    monkeypatch.setattr(coordinates, "MAX_AXIS_ENTRY", 1)
    for seed in range(30):
        draw = random.Random(seed)
        c, *normals = [[draw.randint(-9, 9) for _ in range(6)] for _ in range(15)]
        rows = [Row(a, draw.randint(-2, 20), equation=i < 2) for i, a in enumerate(normals)]
        ours, theirs = (farkas.maximize(c, known=rows, method=m) for m in ("conic", "simplex"))
        assert (ours.status, ours.value) == (theirs.status, theirs.value)
