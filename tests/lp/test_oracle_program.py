"""`OracleProgram`, and the options that `solve` takes for every kind of problem."""

import pickle
import subprocess
import sys
from fractions import Fraction

import pytest
from gmpy2 import mpq

import farkas
from farkas import Column, Constraint, InputError, LinearProgram, OracleProgram, Row
from farkas.lp.solving import solve_program
from farkas.model.options import Options
from farkas.problems import HeldKarp, Matching

TRIANGLE = [(0, 1, 2), (1, 2, 2), (0, 2, 2), (2, 3, 1)]


def pair(label):
    if not isinstance(label, frozenset):
        raise ValueError(label)
    return Row(dict.fromkeys(label, 1), 1, label=label)


def pairs(x):
    i, j = sorted(range(len(x)), key=lambda k: -x[k])[:2]
    return pair(frozenset({i, j})) if x[i] + x[j] > 1 else None


def packing(c=(2, 2, 3), oracle=pairs, **more):
    return OracleProgram(c, oracle, maximize=True, bounds=(0, 1), names=["a", "b", "c"], **more)


def listed(cap):
    rows = [Constraint("cap", {0: 3, 1: 3}, upper=cap)]
    return LinearProgram([Column("x"), Column("y")], rows, {0: 2, 1: 1}, maximize=True)


def test_the_shorthand_gives_the_same_result():
    short = farkas.maximize([2, 2, 3], pairs, bounds=(0, 1), names=["a", "b", "c"])
    program = packing()
    assert short == farkas.solve(program) == farkas.solve(program)
    assert short.value == mpq(7, 2)
    assert farkas.solve(OracleProgram([1], bounds=(2, 5))).value == 2
    assert farkas.solve(OracleProgram(None, pairs, n=3)).status == "feasible"


def test_building_a_program_loads_no_solver():
    code = "import farkas, sys; farkas.OracleProgram([1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "farkas.lp.oracle_program" in loaded
    assert not [name for name in loaded if name.startswith(("farkas.simplex", "farkas.conic"))]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: OracleProgram(None), "how many variables"),
        (lambda: OracleProgram([1, 2], n=3), "2 entries, but n is 3"),
        (lambda: OracleProgram([1], maximize="min"), "True or False"),
        (lambda: farkas.maximize(None, names=["a"]), "not None"),
        (lambda: farkas.solve(packing(), floats="binary"), "constructor if that is OracleProgram"),
        (lambda: farkas.solve(listed(1), start=[3]), "start must hold Rows"),
        (lambda: farkas.solve(listed(1), start=farkas.feasible(3)), "dimension 3"),
        (lambda: farkas.solve(listed(1), numbers="float"), "numbers must be"),
        (lambda: farkas.solve(Matching(TRIANGLE), max_calls=-1), "max_calls"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize("sign", [1, -1])
def test_tables_by_name_hold_the_slopes_of_the_optimum(sign):
    def solved(cap=4, lower=1, upper=2):
        rows = [Row([1, 1, 1], cap, label="cap"), Row([1, 0, 0], 9, label="slack")]
        bounds = [(0, upper), (0, None), (lower, None)]
        model = {"known": rows, "bounds": bounds, "names": ["a", "b", "c"], "maximize": sign > 0}
        return farkas.solve(OracleProgram([5 * sign, 3 * sign, sign], **model))

    result, step = pickle.loads(pickle.dumps(solved())), mpq(1, 8)
    assert result.values == {"a": 2, "b": 1, "c": 1}
    moved = solved(cap=4 + step), solved(lower=1 + step), solved(upper=2 + step)
    cap, lower, upper = [(each.value - result.value) / step for each in moved]
    assert result.multipliers == {"cap": cap, "slack": 0}
    assert result.reduced_costs == {"a": upper, "b": 0, "c": lower}
    assert (cap, lower, upper) == (3 * sign, -2 * sign, 2 * sign)


def test_without_names_there_are_no_tables():
    result = farkas.maximize([1], bounds=(0, 1))
    assert result.values is result.multipliers is result.reduced_costs is None


@pytest.mark.parametrize("problem", [listed(1), packing(), Matching(TRIANGLE)], ids=type)
def test_every_kind_of_problem_takes_every_option(problem, capsys):
    plain = farkas.solve(problem)
    result = farkas.solve(problem, start=plain, numbers="fraction", max_calls=99, progress=True)
    assert (result.status, result.value) == ("optimal", plain.value)
    tables = result.values, result.multipliers, result.reduced_costs
    numbers = [result.value, *result.x, *[q for table in tables for q in table.values()]]
    assert {type(q) for q in numbers} == {Fraction}
    assert "farkas: " in capsys.readouterr().err


def test_a_built_in_problem_keeps_its_own_numbers_and_counts_its_calls():
    assert farkas.solve(Matching(TRIANGLE), numbers="integer").value == 3
    assert farkas.solve(Matching(TRIANGLE), max_calls=0).reason == "calls"


def test_a_start_never_changes_a_listed_lp(tmp_path):
    tight, empty = farkas.solve(listed(1)), farkas.solve(listed(-1))
    tight.certificate.save(tmp_path / "tight.json")
    loose = farkas.solve(listed(9))
    for start in tight, tight.certificate, tmp_path / "tight.json", empty, loose, [Row([1, 0], 0)]:
        result = farkas.solve(listed(6), start=start)
        assert (result.value, result.values["x"], result.multipliers["cap"]) == (4, 2, mpq(2, 3))
        verdict = farkas.verify(result.certificate, listed(6))
        assert verdict and not verdict.trusted


def test_a_proof_that_still_holds_spares_the_method():
    events = []
    result = farkas.solve(listed(1), start=farkas.solve(listed(1)), callback=events.append)
    phases = [each.name for each in events if isinstance(each, farkas.events.PhaseStarted)]
    assert (result.value, phases) == (mpq(2, 3), ["verification"])


def test_a_start_never_changes_a_built_in_problem():
    false = [Row({0: 1, 1: 1, 2: 1}, 0, label=frozenset({0, 1, 2})), Row({3: 1}, 0)]
    result = farkas.solve(Matching(TRIANGLE), start=false)
    assert result.value == 3 and not farkas.verify(result.certificate, Matching(TRIANGLE)).trusted
    tour = HeldKarp([[abs(i - j) for j in range(6)] for i in range(6)])
    assert farkas.solve(tour, start=result).value == 10  # its variables are others


def test_rows_of_a_start_are_rebuilt_from_their_labels():
    program = OracleProgram.from_statement(packing().statement, pairs, row_of=pair)
    labels = [frozenset(each) for each in ({0, 1}, {0, 2}, {1, 2})]
    start = [Row([1, 1, 1], 0, label=label) for label in [*labels, "no row"]]
    result = solve_program(program, Options(start=start))
    assert (result.value, result.oracle_calls) == (mpq(7, 2), 1)
    assert not result.certificate.statement.inherited


def test_a_rounded_row_of_the_oracle_marks_both_certificates_at_a_limit():
    def oracle(x):
        return Row([1], 0.1 + 0.2) if 10 * x[0] > 3 else None

    program = OracleProgram([1], oracle, maximize=True, bounds=(0, 1), floats="rounded")
    early, done = farkas.solve(program, max_calls=1), farkas.solve(program)
    assert (early.reason, early.bound, done.value) == ("calls", mpq(3, 10), mpq(3, 10))
    assert (
        farkas.verify(early.bound_certificate).rounded and farkas.verify(done.certificate).rounded
    )
    assert early.message.count("rounded data") == done.message.count("rounded data") == 1
