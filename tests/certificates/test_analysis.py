"""The certificate of an analysis: its verdict, its forgeries, its file and its explanation."""

import json
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from gmpy2 import mpq

import farkas
from farkas import (
    Column,
    Constraint,
    InputError,
    LinearProgram,
    OracleProgram,
    Row,
    analyze,
    explain,
    load,
    problems,
    verify,
)
from farkas.certificates.analysis import AnalysisFinding, Analyzed
from farkas.certificates.proofs import Statement
from farkas.cli import main
from farkas.formats.proofs.storage import from_json
from farkas.model.outcomes import FeasiblePoint, Infeasibility, Optimum, UnboundedRay

SAMPLE = Path(__file__).parent / "samples" / "v1" / "analysis.json"
ONE = mpq(1)


def shop(name="cap"):
    rows = [Constraint(name, {0: 1, 1: 1}, upper=4)]
    return LinearProgram([Column("x", 0, 3), Column("y", 0, 3)], rows, {0: 1, 1: 1}, True)


def every_kind(problem, side="cap"):
    a = analyze(problem)
    a.side_range(side)
    a.cost_range("x")
    a.curve(sides={side: 1}, between=(-9, 9))
    a.ranges(["x"])
    assert a.always_tight is not None and not a.unique
    assert a.then({"x": 1}, maximize=True).unique
    return a.certificate


def with_oracle(side=4, row_of=True, oracle_side=None):
    def row(label):
        if label != "cap":
            raise ValueError(label)
        return Row([1, 1], side, label=label)

    def oracle(x):
        limit = oracle_side or side
        return Row([1, 1], limit, label="cap") if sum(x) > limit else None

    extra = {"names": ["x", "y"], "bounds": (0, 3), "row_of": row if row_of else None}
    return OracleProgram([1, 1], oracle, maximize=True, **extra)


@pytest.fixture(scope="module")
def proof():
    return every_kind(shop())


@pytest.fixture(scope="module")
def from_oracle():
    return every_kind(with_oracle(), ("upper", "x"))


def test_the_verdict_has_a_line_for_each_finding(proof):
    first, *lines = verify(proof, shop()).proved.split("\n")
    assert first == "the maximum is 4" and len(lines) == len(proof.findings) + 1
    assert verify(proof) == verify(proof, shop()) and verify(proof).trusted == ()


def test_thousands_of_findings_are_abridged(proof):
    many = replace(proof, findings=proof.findings[:1] * 100 + proof.findings[1:2])
    lines = verify(many).proved.split("\n")
    assert len(lines) == 11 and "cost" in lines[-2] and "and 92 more findings" in lines[-1]
    assert "101. " in str(explain(many))


def test_the_problems_rows_may_come_in_another_order_and_give_the_names(proof):
    rows = [Row(r.terms, r.b, label=("my", r.label)) for r in reversed(shop().rows)]
    other = OracleProgram([1, 1], known=rows, maximize=True, names=["x", "y"])
    assert "the upper side 4 of row ('my', 'cap')" in verify(proof, other).proved


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"objective": {0: 1, 1: 2}}, "the cost of column 'y'"),
        ({"constraints": shop().constraints * 2}, "it lacks row 'cap'"),
        ({"constraints": ()}, "row 'cap' is not a row of the problem"),
    ],
)
def test_another_problem(proof, change, reason):
    assert reason in verify(proof, replace(shop(), **change)).reason


def test_a_twin_row_cannot_hold_a_side_back():
    twins = analyze(replace(shop(), constraints=shop().constraints * 2))
    assert twins.shadow_price("cap") == (1, 0) != analyze(shop()).shadow_price("cap")
    assert "repeats row 'cap'" in verify(twins.certificate, shop()).reason
    posing = replace(twins.certificate, known=twins.certificate.known - 1)
    assert "says that it has none" in verify(posing).reason
    posing = replace(posing, statement=replace(posing.statement, complete=False))
    assert verify(posing) and "not a row of the problem" in verify(posing, shop()).reason


def forged_outcomes():
    cap, zero = shop().rows[-1], mpq(0)
    best, stranger = (mpq(3), ONE), Row([1, 1], 3, label="mine")
    yield Optimum((ONE, ONE), ((cap, ONE),)), "the bound from the multipliers"
    yield Optimum((mpq(4), zero), ((cap, ONE),)), "the point violates"
    yield Optimum((mpq(3), zero), ((stranger, ONE),)), "is not a row of the problem"
    yield Optimum(best, ((cap, 1.0),)), "not an mpq"
    yield Infeasibility(()), "the sum of the right-hand sides"
    yield UnboundedRay(best, (zero, zero)), "the objective along the ray"
    yield UnboundedRay(best, (ONE, zero)), "the ray violates"
    yield None, "no outcome"


@pytest.mark.parametrize(("outcome", "reason"), list(forged_outcomes()))
def test_a_forged_outcome(outcome, reason):
    assert reason in verify(Analyzed(Statement.of(shop()), 5, outcome, ())).reason


def test_other_forgeries(proof):
    assert "not 6 known ones" in verify(replace(proof, known=6)).reason
    no_optimum = replace(proof, outcome=FeasiblePoint(proof.outcome.x), findings=proof.findings[1:])
    assert "has none" in verify(no_optimum).reason
    outside = replace(proof, findings=(replace(proof.findings[0], row=5),))
    assert "known row" in verify(outside).reason
    assert "makes no claim" in verify(replace(proof, findings=(AnalysisFinding(),))).reason


def test_against_an_oracles_program(from_oracle):
    assert verify(from_oracle, with_oracle()).trusted == (
        "row_of gives only valid rows",
        "oracle accepts only feasible points",
    )
    beyond = analyze(with_oracle(7))
    assert beyond.side_range(("upper", "x"))[1] == 4
    assert "whose side was moved" in verify(beyond.certificate, with_oracle(7)).trusted[-1]
    assert "the listed rows are valid" in verify(from_oracle, with_oracle(row_of=False)).trusted[0]
    assert "the point satisfies the oracle's other rows" in verify(from_oracle).trusted
    assert "its right-hand side is 4, not 5" in verify(from_oracle, with_oracle(5)).reason
    assert "violates row 'cap'" in verify(from_oracle, with_oracle(oracle_side=3)).reason
    assert not verify(from_oracle, shop())


def test_a_built_in_problem_keeps_its_sides_and_all_its_variables():
    problem = problems.Matching([(0, 1, 1)])
    program = problem.whole_program()
    program.statement = replace(program.statement, kind=None)
    moved = analyze(program)
    moved.curve(sides={("degree", 0): 1, ("degree", 1): 1}, between=(0, 1))
    assert "only for its own sides" in verify(moved.certificate, problem).reason
    cities = problems.HeldKarp([[abs(i - j) for i in range(30)] for j in range(30)])
    assert "omitted edges" in verify(analyze(cities.first_program()).certificate, cities).reason


def test_through_a_file(proof, from_oracle, tmp_path):
    farkas.write(shop(), tmp_path / "shop.lp")
    for certificate, problem in (proof, tmp_path / "shop.lp"), (from_oracle, with_oracle()):
        certificate.save(tmp_path / "proof.json")
        assert load(tmp_path / "proof.json") == certificate
        assert (verdict := verify(tmp_path / "proof.json", problem)), verdict
        assert verdict == verify(certificate, problem)


def test_the_kept_sample_is_read_and_written_as_it_was(tmp_path):
    assert verify(SAMPLE, shop())
    load(SAMPLE).save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == SAMPLE.read_text()


def places(value):
    for key in range(len(value)) if isinstance(value, list) else list(value):
        yield value, key
        if isinstance(value[key], list | dict):
            yield from places(value[key])


def test_no_edit_of_a_finding_crashes():
    document, outcomes = json.loads(SAMPLE.read_text()), set()
    for finding in list(document["findings"]):
        for owner, key in places(finding):
            old = owner[key]
            for owner[key] in {str: ["-7"], int: [-1, 99]}.get(type(old), [None]):
                try:
                    edited = from_json(json.dumps(document))
                except InputError:
                    outcomes.add("malformed")
                else:
                    changed = edited.findings[document["findings"].index(finding)]
                    outcomes.add(verify(replace(edited, findings=(changed,))).valid)
            owner[key] = old
    assert outcomes == {"malformed", True, False}


def test_a_short_file_cannot_ask_for_long_vectors():
    document = json.loads(SAMPLE.read_text())
    document["outcome"]["x"]["length"] = 10_000
    with farkas.limits(entries=1000), pytest.raises(InputError, match="beyond the limit"):
        from_json(json.dumps(document))


@pytest.mark.parametrize("name", ["proof.vipr", "Proof.lean"])
def test_other_formats_refuse_it(proof, name, tmp_path):
    with pytest.raises(InputError, match=r"the claim 'analysis'; save .* as JSON"):
        proof.save(tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_explain(proof):
    short, full = str(explain(proof)), str(explain(proof, full=True))
    assert short.startswith("Claim: the maximum is 4.") and "is not unique" in short
    assert "on a variant" in full and "Step" not in short and "too long" not in full


def test_explain_shows_the_sums_behind_a_range():
    a = analyze(shop())
    a.ranges(["x"])
    assert re.search(r"sum: +- ?x <= -1\n", str(explain(a.certificate, full=True)))


def test_a_name_stays_text(tmp_path):
    name = "<b>$\\bad{_%#\x1b"
    explanation = explain(every_kind(shop(name), name), full=True)
    assert "<b>" not in explanation._repr_html_() and "\x1b" not in str(explanation)
    if shutil.which("pdflatex") is None:
        pytest.skip("pdflatex is not installed")
    (tmp_path / "proof.tex").write_text(explanation.latex())
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-draftmode", "proof.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=60, check=False)
    assert done.returncode == 0, done.stdout[-500:]


def test_the_commands(capsys):
    assert main(["verify", str(SAMPLE), "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["status"], report["value"]) == ("analysis", "4")
    for command in "verify", "explain":
        assert main([command, str(SAMPLE)]) == 0
        assert "optimal point is not unique" in capsys.readouterr().out
