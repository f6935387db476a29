"""Moving a point exactly onto rows."""

from gmpy2 import mpq

from farkas import Row
from farkas.convex.projection import onto_rows

TINY = mpq(1, 2**50)
SUM = Row.from_terms({0: mpq(1), 1: mpq(1), 2: mpq(1)}, mpq(1), None, True)


def test_a_degenerate_vertex_is_reached():
    bounds = [Row({j: sign}, max(sign, 0)) for j in range(3) for sign in (1, -1)]
    assert onto_rows((1 + TINY, -TINY, -2 * TINY), [SUM, *bounds]) == (1, 0, 0)


def test_rows_without_a_common_point_give_none():
    assert onto_rows((mpq(0),), [Row([1], -TINY), Row([-1], -TINY)]) is None
