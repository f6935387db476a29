"""With `row_of`, the solver rebuilds or compares every row that it is given."""

from fractions import Fraction

import pytest

import farkas
from farkas import OracleError, Row

each_method = pytest.mark.parametrize("method", ["auto", "simplex", "conic", "paper"])


def row_of(label):
    if label != "cap":
        raise ValueError("only the cap")
    return Row([1], Fraction(1, 3))


def returning(row):
    return lambda x: row if row.cuts_off(x) else None


CAP = Row([1], Fraction(1, 3), label="cap")


def solve(oracle=None, **options):
    return farkas.maximize([1], oracle, **{"bounds": (0, 1), "row_of": row_of} | options)


@each_method
@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (Row([1], "1/4", label="cap"), r"1/4.*row_of gives.*1/3.*off by -1/12"),
        (Row([3], 1, label="cap"), "coefficient 0 is 3, not 1"),
        (Row([1], "1/3", label="cap", equation=True), "only one of them is an equation"),
        (Row([1], "1/3", label="hat"), r"row_of refuses \(only the cap\)"),
        (Row([1], "1/3"), "without a label"),
    ],
)
def test_an_exact_oracle_must_return_the_defined_row(method, row, cause):
    with pytest.raises(OracleError, match=cause) as caught:
        solve(returning(row), method=method)
    assert caught.value.row == row


@each_method
def test_a_float_oracles_rows_are_rebuilt_once(method):
    labels = []
    rough = [Row([1], 0.3, label="cap"), Row([1], 0), Row([1], 0, label="hat")]
    options = {"float_oracle": lambda x: rough, "method": method}
    alone = solve(row_of=lambda label: labels.append(label) or row_of(label), **options)
    assert (alone.bound, alone.rows, labels) == (Fraction(1, 3), (CAP,), ["cap", "hat"])
    assert solve(returning(CAP), **options).value == Fraction(1, 3)


@each_method
def test_rows_from_start_are_rebuilt_or_dropped(method):
    wrong = Row([1], "1/4", label="cap")
    earlier = solve(returning(wrong), row_of=None)
    for start in earlier, earlier.certificate, [wrong, Row([1], 0), Row([1], 0, label="hat")]:
        result = solve(returning(CAP), start=start, method=method)
        assert (result.message, result.rows) == ("the maximum is 1/3", (CAP,))
        assert not result.certificate.statement.inherited


def test_row_of_may_key_its_rows_by_name():
    options = {"names": ["t"], "row_of": lambda label: Row({"t": 1}, "1/3")}
    assert solve(returning(CAP), start=[CAP], **options).value == Fraction(1, 3)


@pytest.mark.parametrize(
    ("answer", "cause"), [(None, "must return a Row"), (Row([1, 1], 1), "has 2 coefficients")]
)
def test_a_broken_row_of_is_named(answer, cause):
    with pytest.raises(OracleError, match=rf"row_of\('cap'\) .*{cause}"):
        solve(returning(CAP), row_of=lambda label: answer)


def test_a_bare_normal_cannot_be_rebuilt():
    with pytest.raises(OracleError, match="must return labelled Rows"):
        solve(lambda x: [1] if 3 * x[0] > 1 else None, facet_complexity=20)


def test_a_recession_row_is_compared_without_its_side():
    for row in Row([1], 0), Row([1], 0, label="cap"):
        result = solve(
            returning(CAP), recession=lambda d, row=row: row, bounds=None, method="paper"
        )
        assert result.value == Fraction(1, 3)
    with pytest.raises(OracleError, match=r"recession oracle.*coefficient 0"):
        solve(lambda x: None, recession=lambda d: Row([2], 0, label="cap"), bounds=None)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("floats", ["decimal", "rounded"])
@pytest.mark.parametrize("source", ["float_oracle", "start"])
@pytest.mark.parametrize("label", ["cap", None])
def test_floats_that_enter_no_proof_neither_warn_nor_mark_it(floats, source, label):
    rows = [Row([1], 0.1 + 0.2, label=label)]
    given = rows if source == "start" else lambda x: rows
    result = solve(returning(CAP), floats=floats, **{source: given})
    assert result.value == Fraction(1, 3)
    assert not farkas.verify(result.certificate).rounded


def test_row_of_without_an_oracle_can_verify_but_not_solve():
    program = farkas.OracleProgram([1], maximize=True, bounds=(0, 1), row_of=row_of)
    assert farkas.verify(solve(returning(CAP)).bound_certificate, program)
    with pytest.raises(farkas.InputError, match="only an oracle can find"):
        farkas.solve(program)
