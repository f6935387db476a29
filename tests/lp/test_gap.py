"""`gap`, and the points that oracles hand in."""

import subprocess
import sys
from fractions import Fraction
from math import isqrt, log2
from pathlib import Path

import pytest

import farkas
from farkas import Answer, InputError, MasterColumn, OracleError, Row

EXAMPLE = Path(__file__).parents[2] / "examples" / "best_approximation.py"


def bits(x):
    return max(max(abs(v.numerator), v.denominator).bit_length() for v in x)


def tangent(s):
    return Row([(1 - s * s) / (1 + s * s), 2 * s / (1 + s * s)], 1, label=s)


def disc(x):
    """A tangent with a short rational slope that cuts off x, for x ≥ 0."""
    x, y = (Fraction(int(v.numerator), int(v.denominator)) for v in x[:2])
    scale = 16
    while x * x + y * y > 1:
        length = Fraction(isqrt(int((x * x + y * y) * scale**2)), scale)
        row = tangent(Fraction(round(y / (x + length) * scale), scale))
        if row.a[0] * x + row.a[1] * y > 1:
            return row
        scale *= 4
    return None


def assert_brackets_root_five(result, gap):
    assert (result.status, result.reason, result.value) == ("limit", "gap", None)
    value = result.x[0] + 2 * result.x[1]
    assert value**2 < 5 < result.bound**2
    assert result.bound - value <= Fraction(str(gap)) * value
    assert disc(result.x) is None
    assert farkas.verify(result.certificate) and farkas.verify(result.bound_certificate)


@pytest.mark.parametrize("method", ["auto", "simplex", "conic", "paper"])
def test_every_method_stops(method):
    result = farkas.maximize([1, 2], disc, bounds=(0, None), gap=1e-4, method=method)
    assert_brackets_root_five(result, 1e-4)


@pytest.mark.parametrize("hand_in", [False, True])
@pytest.mark.parametrize("gap", [1e-6, 1e-12, 1e-30])
def test_best_approximation_has_short_queries(gap, hand_in):
    example, queries = {}, []
    exec(EXAMPLE.read_text(encoding="utf-8").split("\nprogram =")[0], example)

    def oracle(x):
        queries.append(x)
        rows = example["oracle"](x)
        if not hand_in:
            return rows
        # p − t⁴ is within Σ|p_k − q_k| of q − t⁴, for the best cubic q = t² − 1/8.
        error = Fraction(1, 8) + abs(x[0] + Fraction(1, 8)) + abs(x[1]) + abs(x[2] - 1) + abs(x[3])
        return Answer(rows, [*x[:4], error])

    program = farkas.OracleProgram([0, 0, 0, 0, 1], oracle, row_of=example["row_of"])
    result = farkas.solve(program, gap=gap, numbers="fraction")
    assert result.reason == "gap" and result.x in queries
    assert result.bound < Fraction(1, 8) <= result.x[4] <= result.bound + Fraction(str(gap))
    assert max(map(bits, queries)) <= 80 - log2(gap)
    assert farkas.verify(result.certificate, program, numbers="fraction")
    assert farkas.verify(result.bound_certificate, program, numbers="fraction")


@pytest.mark.parametrize("equation", [False, True])
def test_inner_points_keep_to_a_flat_set(equation):
    flat = [Row([3, 7, -11], 0, equation=equation), Row([-3, -7, 11], 0)]

    def oracle(x):
        return (row := disc(x)) and Row([*row.a, 0], 1)

    result = farkas.maximize([1, 2, 0], oracle, known=flat, bounds=(0, None), gap=1e-25)
    assert_brackets_root_five(result, 1e-25)
    assert bits(result.x) < 120


def test_the_gap_is_relative_to_large_values():
    result = farkas.minimize([-(10**20), -2 * 10**20], disc, bounds=(0, None), gap="1/1000")
    value = -(10**20) * (result.x[0] + 2 * result.x[1])
    assert result.reason == "gap" and 1 < value - result.bound <= -value / 1000


def test_a_closed_gap_is_optimal():
    def oracle(x):
        return Answer(Row([1, 1], 1), [0, 1])

    result = farkas.maximize([1, 2], oracle, bounds=(0, 1), gap=1e-9)
    assert (result.status, result.value) == ("optimal", 2)
    assert farkas.maximize([1], bounds=(0, 1), gap=1).status == "optimal"


@pytest.mark.parametrize("gap", [0, -1, True, float("nan"), float("inf"), "wide", [1]])
def test_bad_gaps(gap):
    with pytest.raises(InputError, match="gap"):
        farkas.maximize([1], bounds=(0, 1), gap=gap)
    with pytest.raises(InputError, match="gap"):
        farkas.generate_columns([(">=", 1)], columns=[MasterColumn([1], 1)], gap=gap)


@pytest.mark.parametrize("method", ["auto", "conic"])
def test_a_handed_point_is_kept_at_a_limit(method):
    def oracle(x):
        return Answer(disc(x), ["3/5", "4/5"])

    result = farkas.maximize([1, 2], oracle, bounds=(0, 2), max_calls=2, method=method)
    assert result.reason == "calls" and result.x == (Fraction(3, 5), Fraction(4, 5))


def test_a_handed_point_decides_feasibility():
    def oracle(x):
        return Answer([Row([-1, 0], -1 - x[0]) for _ in range(x[0] < 99)], [100, 0])

    result = farkas.feasible(2, oracle, bounds=(0, None))
    assert (result.status, result.x, result.oracle_calls) == ("feasible", (100, 0), 2)


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        ([-1, 0], "handed in the point"),  # a known row
        ([2, 2], "handed in the point"),  # a row found
        ([0, "1001/1000"], "handed in the point"),  # only the oracle knows
        ([0], "1 entries, not 2"),
        ([0, float("nan")], "entry 1"),
    ],
)
def test_bad_points(point, cause):
    with pytest.raises(OracleError, match=cause):
        farkas.maximize([1, 2], lambda x: Answer(disc(x), point), bounds=(0, 2), gap=1e-6)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (Answer(Row([1], 0), feasible=True), "accepted a point"),
        (Answer(Row([1], 5), feasible=False), "refused a point"),
        (Answer([1]), "must be None, a Row"),
    ],
)
def test_bad_answers(answer, cause):
    with pytest.raises(OracleError, match=cause):
        farkas.maximize([1], lambda x: answer, bounds=(1, 2))


@pytest.mark.parametrize("point", [[0.5, 0.9], [-1.0, 0.0]])
def test_a_float_oracles_point_is_a_suggestion(point):
    def rough(x):
        return Answer(None, point)

    result = farkas.maximize([1, 2], disc, float_oracle=rough, bounds=(0, 2), gap=0.1)
    assert_brackets_root_five(result, 0.1)
    assert farkas.maximize([1, 2], float_oracle=rough, bounds=(0, 2), gap=0.1).x is None


def test_column_generation():
    def price(y):
        return (row := disc(y)) and MasterColumn(row.a, 1)

    result = farkas.generate_columns([(">=", 1), (">=", 2)], price, gap=1e-20)
    assert (result.status, result.reason) == ("limit", "gap")
    assert result.bound**2 < 5 < result.attained**2
    assert result.attained - result.bound <= result.bound / 10**20
    assert farkas.verify(result.certificate) and farkas.verify(result.columns_certificate)


@pytest.mark.parametrize("method", ["auto", "conic"])
def test_built_in_problems(method):
    edges = [(i, j, (i * j) % 7 + 1) for i in range(1, 8) for j in range(1, i)]
    problem = farkas.problems.Matching(edges)
    result = farkas.solve(problem, gap=0.5, method=method)
    assert result.status == "optimal" or result.reason == "gap"
    value = result.certificate.statement.value_at(result.x)
    assert value <= farkas.solve(problem).value <= result.bound <= value * 3 / 2
    assert farkas.verify(result.bound_certificate, problem)


def test_answer_loads_no_solver():
    code = "import sys, farkas; farkas.Answer; assert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert farkas.Answer is farkas.convex.Answer
