"""A certificate against a statement, a function from labels to rows, and oracles."""

from dataclasses import replace

import pytest
from gmpy2 import mpq

from farkas import Row
from farkas.certificates.definition import Definition, check_against_definition
from farkas.certificates.proofs import Feasible, Interval, Optimal, Statement, Unbounded


def row_of(label):
    if label != "cap":
        raise ValueError(label)
    return Row([1, 0], 3, label="cap")


CAP, FLOOR = row_of("cap"), Row([0, -1], 0)
KNOWN = Statement(2, (FLOOR,), False, {0: mpq(1)})
STRIP = Definition(
    KNOWN, row_of, lambda x: CAP if x[0] > 3 else None, lambda d: [CAP] if d[0] > 0 else []
)


def optimal(row):
    return Optimal(replace(KNOWN, rows=(FLOOR, row)), row.b, (row.b, 0), ((row, 1),))


def test_a_true_claim_leaves_nothing_on_trust():
    verdict = check_against_definition(optimal(CAP), STRIP)
    assert (verdict.proved, verdict.trusted) == ("the maximum is 3", ())


@pytest.mark.parametrize(
    ("proof", "cause"),
    [
        (optimal(Row([1, 0], 2, label="cap")), "row 'cap' is not the row"),
        (optimal(Row([1, 0], 2, label="lid")), "no row with the label 'lid'"),
        (optimal(Row([1, 0], 2)), "no row with the label None"),
        (Feasible(KNOWN, (4, 0)), "the point violates row 'cap'"),
        (Feasible(replace(KNOWN, rows=()), (0, -1)), "the point violates the unlabelled row"),
        (Feasible(replace(KNOWN, objective={1: mpq(1)}), (0, 0)), "the cost of column"),
        (Unbounded(KNOWN, (0, 0), (1, 0)), "the ray violates row 'cap': claimed <= 0"),
        (Interval(KNOWN, None, mpq(1), mpq(1), None, (), ()), "has no radius"),
    ],
)
def test_a_false_claim_is_refused_with_its_cause(proof, cause):
    assert cause in check_against_definition(proof, STRIP).reason


def test_known_rows_need_no_labels_of_their_own():
    known = replace(KNOWN, rows=(FLOOR, Row([0, 1], 5), Row([-1, 0], 0)))
    assert check_against_definition(Feasible(known, (0, 0)), replace(STRIP, statement=known))


def test_what_no_oracle_tests_stays_on_trust():
    proof = Unbounded(KNOWN, (0, 0), (1, 0))
    (ray,) = check_against_definition(proof, replace(STRIP, recession=None)).trusted
    point, _ = check_against_definition(proof, Definition(KNOWN, row_of, None)).trusted
    assert "stops the ray" in ray and "the point satisfies" in point
