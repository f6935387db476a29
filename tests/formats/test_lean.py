"""Lean files: what they say, and that Lean accepts the true ones and no others."""

import os
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from gmpy2 import mpq

import farkas
from farkas.certificates.proofs import DualBound, Feasible, Infeasible, Motzkin, Optimal, Statement
from farkas.cli import main
from farkas.formats.proofs.lean import names_lean
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.row import Row
from support import lean, proofs
from support.proofs import (
    bound,
    feasible,
    infeasible,
    motzkin,
    optimal,
    strictly_feasible,
    unbounded,
    vector,
)

HOSTILE = ["a\n#exit", "b\r#exit", "-/ #exit /-", "c\u2028\ud800\0", '"{P} x']


def restated(certificate, **changes):
    return replace(certificate, statement=replace(certificate.statement, **changes))


def hostile():
    columns = [Column(name, "-0.25", "1/3") for name in HOSTILE]
    rows = [Constraint(name, {j: "1.06", 0: "-2/7"}, -1, 2) for j, name in enumerate(HOSTILE)]
    lp = LinearProgram(columns, rows, {0: "0.5", 4: "-1/3"}, constant="-1/7")
    return restated(farkas.solve(lp).certificate, kind=HOSTILE[0])


def wide():
    """More rows than one block holds, and more terms than one piece of a row."""
    n = 70
    row = Constraint("sum", dict.fromkeys(reversed(range(n)), 1), upper=10**40)
    lp = LinearProgram(
        [Column(f"v{j}", -j) for j in range(n)], [row], {j: j for j in range(n)}, True
    )
    return farkas.solve(lp).certificate


def wrong_sign(a):
    """x ≤ 1 and x ≤ 2 (or their mirror images) contradict only with a negative multiplier."""
    rows = Row([a], 1), Row([a], 2)
    return Infeasible(Statement(1, rows, True), ((rows[0], mpq(1)), (rows[1], mpq(-1))))


def strict_system(strict, weak=()):
    return farkas.strictly_feasible(1, strict, weak).certificate


def strict_cases():
    loose = [Row([1], 10 + k) for k in range(40)]
    return {
        "strictly feasible": strictly_feasible(),
        "motzkin": motzkin(),
        "oracle strictly feasible": restated(strictly_feasible(), complete=False),
        "oracle motzkin": restated(motzkin(), complete=False),
        "strict, second block": strict_system([*loose, Row(["-2/3"], "-1/5")], [Row([1], "3/10")]),
        "strict and an equation": strict_system([Row([2], 1)], [Row([4], 2, equation=True)]),
        "strict, with a gap": strict_system([Row([1], 0)], [Row([-1], -1)]),
        "0 < 0": strict_system([Row([0], 0)]),
        "no strict row": replace(strictly_feasible(), strict=()),
    }


def true_cases():
    return {
        **{make.__name__: make() for make in (optimal, infeasible, unbounded, feasible, bound)},
        **{
            f"oracle {make.__name__}": restated(make(), complete=False)
            for make in (optimal, infeasible, unbounded)
        },
        "unbounded above": restated(unbounded(), maximize=True, objective={0: mpq(1, 2)}),
        "lower bound": DualBound(
            Statement(1, (r := Row([-1], 2),), True, {0: mpq(1)}, False), mpq(-2), ((r, mpq(1)),)
        ),
        "relaxation": restated(optimal(), relaxation=True),
        "nothing": Optimal(Statement(0, (), True, {}), mpq(0), (), ()),
        "hostile": hostile(),
        "wide": wide(),
        "any names": restated(optimal(), names=(("r", 1, "\n#exit"), frozenset("-/"), 0.5)),
        **strict_cases(),
    }


def false_cases():
    best = optimal()
    empty = Row([0], 0)
    clash = motzkin()
    below, above = Row([1], 1), Row([-1], 0)
    between = Statement(1, (below, above), True)
    twice = Statement(1, (below, double := Row([2], 2)), True)
    return {
        "value": lean.with_other_value(best),
        "bound's value": replace(bound(), value=mpq(7)),
        "multiplier": lean.with_other_multiplier(best),
        "Farkas multiplier": lean.with_other_multiplier(infeasible()),
        "sign on an upper side": wrong_sign(1),
        "sign on a lower side": wrong_sign(-1),
        "no contradiction": Infeasible(Statement(1, (empty,), True), ((empty, mpq(1)),)),
        "value not attained": replace(best, point=vector(0, 0, 0)),
        "upper side": Feasible(best.statement, vector(3, 0, 3)),
        "lower side": Feasible(best.statement, vector(0, -1, 0)),
        "equation": Feasible(best.statement, vector(0, 0, 1)),
        "ray leaves": replace(unbounded(), ray=vector(1, 1)),
        "ray is flat": replace(unbounded(), ray=vector(0, 0)),
        "strict row is tight": replace(strictly_feasible(), point=vector(0)),
        "strict row is violated": replace(strictly_feasible(), point=vector(-1)),
        "weak row is violated": replace(strictly_feasible(), point=vector("3/4")),
        "no strict row has weight": replace(clash, strict=clash.strict[1:]),
        "Motzkin multiplier": lean.with_other_multiplier(clash),
        "0 < 1": Motzkin(between, (below,), ((below, mpq(1)), (above, mpq(1)))),
        "Motzkin sign": Motzkin(twice, (below,), ((below, mpq(2)), (double, mpq(-1)))),
        "wrong sense": restated(unbounded(), maximize=True),
    }


def written(certificate, folder):
    certificate.save(folder / "proof.lean")
    return (folder / "proof.lean").read_bytes().decode()


def run_lean(text, folder):
    (folder / "all.lean").write_bytes(text.encode())
    return lean_in(folder, "all.lean")


def lean_in(folder, *arguments):
    if shutil.which("lean") is None:
        pytest.skip("Lean 4 is not installed")
    where = {"cwd": folder, "env": {**os.environ, "LEAN_PATH": "."}}
    return subprocess.run(["lean", *arguments], capture_output=True, encoding="utf-8", **where)


@pytest.fixture(scope="module")
def development(tmp_path_factory):
    """A folder with the manual's Tangents.lean and a second proof, both compiled."""
    folder = tmp_path_factory.mktemp("development")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        exec(manual_block("python"), {})
    motzkin().save(folder / "end.lean")
    for stem in ("Tangents", "end"):
        done = lean_in(folder, "-o", f"{stem}.olean", f"{stem}.lean")
        assert done.returncode == 0, done.stdout
    return folder


def manual_block(language):
    page = (Path(__file__).parents[2] / "docs/lean.md").read_text(encoding="utf-8")
    [code] = re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    return code


def test_the_manual_discharges_the_hypotheses_of_an_oracle(development):
    done = run_lean(manual_block("lean"), development)
    assert done.returncode == 0, done.stdout
    assert lean.accepted(done.stdout) == [True]


def test_two_files_are_imported_together(development):
    text = """import Tangents
import «end»
theorem both : Tangents.IsMaximum (Tangents.Feasible Tangents.rows) Tangents.objective (5/2)
    ∧ ¬ ∃ x, «end».StrictlyFeasible «end».strict «end».rows x :=
  ⟨Tangents.maximum _ (fun _ => id) id, «end».no_point⟩
#print axioms both
-- No notation leaks out, and each file's own is there for those who open it.
open Tangents in example : Row := row(1 x1 ≤ 1)
open «end» in example : StrictRow := strict(1 x1 < 1)
open Lean in run_meta
  for token in ["row(", "strict(", "objective(", "table(", "integers("] do
    if ((Parser.getTokenTable (← getEnv)).find? token).isSome then throwError token
"""
    done = run_lean(text, development)
    assert done.returncode == 0, done.stdout
    assert lean.accepted(done.stdout) == [True]


def test_the_notation_refuses_other_names_and_zero_denominators(development):
    names = ["y1", "x2", "x", "x01", "x0_1", "X1", "a.x1"]
    cases = {f"row(1 {name} ≤ 1)": f"{name} is not one of the 2 variables" for name in names}
    cases |= dict.fromkeys(["strict(1 y1 < 1)", "objective(1 y1; 0)"], "y1 is not one of")
    zeros = ["row(1/0 x0 ≤ 1)", "row(1 x0 ≤ 1/0)", "strict(0.5/00 x0 > 1)", "objective(1 x0; 1/0)"]
    cases |= dict.fromkeys(zeros, "the denominator is 0")
    text = "import Tangents\nopen Tangents\n" + "".join(f"example := {c}\n" for c in cases)
    errors = re.findall(r":(\d+):\d+: error: (.*)", run_lean(text, development).stdout)
    assert [int(line) for line, _ in errors] == list(range(3, 3 + len(cases)))
    for (_, message), expected in zip(errors, cases.values(), strict=True):
        assert message.startswith(expected)


@pytest.mark.parametrize(
    ("name", "namespace"),
    [
        ("First.lean", "«First»"),
        ("2 a-b.c.LEAN", "«2 a-b.c»"),
        ("a»\n#exit.lean", "«a__#exit»"),
        (".lean", "«Farkas»"),
        ("_root_.lean", "«Farkas»"),
    ],
)
def test_the_namespace_is_the_stem(name, namespace, tmp_path):
    optimal().save(tmp_path / name)
    text = (tmp_path / name).read_text(encoding="utf-8")
    assert f"\nnamespace {namespace}\n" in text and text.endswith(f"\nend {namespace}\n")


@pytest.mark.parametrize(
    ("row", "cause"),
    [(Row([1, 0], 0, equation=True), "cannot be strict"), (Row([7, 0], 0), "not in the problem")],
)
def test_a_strict_row_is_an_inequality_of_the_problem(row, cause, tmp_path):
    with pytest.raises(farkas.InputError, match=cause):
        written(replace(motzkin(), strict=(row,)), tmp_path)


def test_lean_accepts_true_claims_with_its_standard_axioms(tmp_path):
    cases = true_cases()
    assert all(map(farkas.verify, cases.values()))
    text = lean.in_one_file([written(each, tmp_path) for each in cases.values()])
    text += """
def dimension := 13
example : [row(0.5 x0 - 1/3 x12 ≤ 1), row(-2 x1 ≥ -0.25), row(= 0)] = [
  ⟨.plus 3 0 (.minus 2 12 .zero), .le, 6⟩, ⟨.minus 8 1 .zero, .ge, -1⟩, ⟨.zero, .eq, 0⟩] := rfl
example : objective(0.5 x0; 7) = ⟨.plus 1 0 .zero, 2, 7⟩ := rfl
"""
    done = run_lean(text, tmp_path)
    assert done.returncode == 0, done.stdout
    assert lean.accepted(done.stdout) == [True] * len(cases)


def test_the_kernel_refuses_false_claims(tmp_path):
    cases = false_cases()
    assert not any(map(farkas.verify, cases.values()))
    done = run_lean(
        lean.in_one_file([written(each, tmp_path) for each in cases.values()]), tmp_path
    )
    assert done.returncode == 1
    assert dict(zip(cases, lean.accepted(done.stdout), strict=True)) == dict.fromkeys(cases, False)
    assert done.stdout.count(lean.REFUSAL) == done.stdout.count("error"), done.stdout


def test_the_file_reads_like_the_model(tmp_path):
    text = written(optimal(), tmp_path)
    assert "\ntheorem maximum : IsMaximum (Feasible rows) objective (22/3) := by" in text
    assert "-- x2 'z'\n" in text
    assert "objective(1 x0 + 1 x1; 5)" in text
    assert "-- 'wood'\n  row(2 x0 + 1 x1 ≤ 4)" in text
    assert not re.search(r"\b(sorry|axiom|native_decide|unsafe|relaxation|assumed)\b", text)
    assert "row(1 x0 ≥ -0.25)" in written(hostile(), tmp_path)


def test_names_stay_in_line_comments(tmp_path):
    lines = [line for line in written(hostile(), tmp_path).splitlines() if "#exit" in line]
    assert lines
    assert all(line.lstrip().startswith("-- ") and line.isprintable() for line in lines)


def test_the_file_says_what_is_assumed_or_dropped(tmp_path):
    text = written(restated(optimal(), complete=False, relaxation=True), tmp_path)
    assert "\ntheorem relaxation_maximum (P : Point → Prop)\n    (valid : " in text
    assert "Integrality was dropped" in text
    assert "inside: the point satisfies the oracle's other rows" in text
    assert "float oracle" not in text
    suggested = restated(optimal(), complete=False, suggested=optimal().statement.rows[:1])
    assert "came from a float oracle" in written(suggested, tmp_path)


@pytest.mark.parametrize("claim", ["interval", "empty-ball", "interior"])
def test_other_claims_are_refused(claim, tmp_path):
    with pytest.raises(farkas.InputError, match=f"does not cover the claim '{claim}'"):
        written(proofs.EXAMPLES[claim](), tmp_path)
    assert not list(tmp_path.iterdir())


def test_the_name_chooses_the_format():
    assert all(map(names_lean, ["a.lean", "A.LEAN", "a.lean.gz"]))
    assert not any(map(names_lean, ["lean", "a.lean.json"]))


def test_commands(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.lp").write_text("max\n x\nst\n c: 2 x <= 1\ngeneral\n x\nend\n")
    assert main(["solve", "a.lp", "--certificate", "a.lean"]) == 0
    text = (tmp_path / "a.lean").read_text(encoding="utf-8")
    assert "theorem relaxation_maximum : IsMaximum (Feasible rows) objective (1/2)" in text
    assert main(["approximate", "unread.csv", "--as", "lpboost", "--certificate", "b.lean"]) == 2
    assert "Lean output covers only LPs" in capsys.readouterr().err
