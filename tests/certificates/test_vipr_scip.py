"""Proofs as SCIP 10.0.3 writes them, and their tie to a model."""

import itertools
import json
import random
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from gmpy2 import mpq

import farkas
from farkas import Column, Constraint, LinearProgram
from farkas.checking.solver_calls import examine_vipr
from farkas.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::farkas.FarkasWarning")
SAMPLES = Path(__file__).parent / "samples" / "scip"
PLAIN = "set presolving emphasis off set separating emphasis off"


def examined(proof, problem=None):
    return examine_vipr((SAMPLES / proof).read_text().split("\n"), problem)


@pytest.mark.parametrize(
    ("proof", "model", "proved", "value"),
    [
        ("knap_min.scip.vipr", None, "the minimum is -21", "-21"),
        ("knap.scip.vipr", "knap.lp", "the maximum is 20", "20"),
        ("halfint_true.vipr", "halfint.lp", "the problem is infeasible", None),
        ("parity.plain.vipr", "parity.lp", "the problem is infeasible", None),
        ("shifted.plain.vipr", "shifted.lp", "the maximum is 37", "37"),
        ("scaled.plain.vipr", "scaled.lp", "the maximum is 19/2", "19/2"),
        ("mixed.plain.vipr", "mixed.lp", "the minimum is -7/8", "-7/8"),
    ],
)
def test_the_command(proof, model, proved, value, capsys):
    problem = ["--problem", str(SAMPLES / model)] if model else []
    assert main(["verify", str(SAMPLES / proof), *problem, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["proved"], answer["value"], answer["relaxation"]) == (proved, value, False)
    assert answer["status"] == ("optimal" if value else "infeasible")


def test_a_range_turns_with_the_objective():
    text = (SAMPLES / "shifted.plain.vipr").read_text().replace("range -15 -15", "range -16 inf")
    finding = examine_vipr(text.split("\n"), farkas.read(SAMPLES / "shifted.lp"))
    assert finding.verdict.proved == "the problem is feasible, and the maximum is at most 39"
    assert finding.optimum == (None, 39)


def test_a_presolved_problem():
    lp = farkas.read(SAMPLES / "mixed.lp")
    finding = examined("mixed.default.vipr", lp)
    assert (finding.status, finding.optimum) == ("invalid", (None, None))
    assert "valid for a transformed problem (the minimum is 17/8)" in finding.verdict.reason
    assert "set presolving emphasis off" in finding.verdict.reason
    forged = (SAMPLES / "mixed.default.vipr").read_text().replace("range 85/40", "range 3")
    assert "valid" not in examine_vipr(forged.split("\n"), lp).verdict.reason


def test_a_proof_about_the_relaxation(tmp_path):
    lp = farkas.read(SAMPLES / "knap.lp")
    farkas.save(farkas.solve(lp).certificate, out := tmp_path / "ours.vipr")
    for verdict in (
        farkas.verify(SAMPLES / "knap_min.scip.vipr", lp),
        farkas.verify(out, lp),
        farkas.verify(out),
    ):
        assert verdict.relaxation
        assert verdict.proved.startswith("the maximum is 21, for the linear relaxation")
    assert farkas.verify(out, replace(lp, integers=())).proved == "the maximum is 21"


def knapsack(x=(0, 10), more=(), scale=1, **changes):
    rows = [Constraint("a", {0: 6 * scale, 1: 4 * scale}, upper=24 * scale), *more]
    rows.append(Constraint("b", {0: -1, 1: -2}, lower=-6))
    lp = LinearProgram([Column("x", *x), Column("y", 0, 10)], rows, {0: 5, 1: 4}, True)
    return replace(lp, **{"integers": {0, 1}, **changes})


@pytest.mark.parametrize(
    "lp",
    [
        knapsack(scale=mpq(1, 7)),
        knapsack(x=("-1/2", "21/2")),
        knapsack(x=(None, 99), more=[Constraint("box", {0: -3}, -31, 0)]),
    ],
)
def test_other_spellings_of_the_problem(lp):
    assert examined("knap.scip.vipr", lp).verdict.proved == "the maximum is 20"


@pytest.mark.parametrize(
    ("lp", "reason"),
    [
        (knapsack(integers={0}), "'t_y' is an integer, and the problem's is continuous"),
        (knapsack(maximize=False), "the sense of the objective"),
        (knapsack(objective={0: -5, 1: -4}), "the sense of the objective"),
        (knapsack(objective={0: 10, 1: 9}), "the coefficient of 't_y'"),
        (knapsack(objective={}), "the coefficient of 't_x'"),
        (knapsack(x=("1/2", 10)), "alters the problem's row ('lower', 'x')"),
        (knapsack(x=(-1, 10)), "'B2' is not a row"),
        (knapsack(more=[Constraint("cap", {0: 2}, upper=7)]), "alters the problem's row 'cap'"),
        (knapsack(more=[Constraint("never", {}, lower=1)]), "alters the problem's row 'never'"),
    ],
)
def test_another_problem(lp, reason):
    assert reason in examined("knap.scip.vipr", lp).verdict.reason


def test_what_only_an_integer_variable_allows():
    assert "'B2' is not" in examined("knap_min.scip.vipr", knapsack(x=("-1/2", 10))).verdict.reason
    lp = farkas.read(SAMPLES / "mixed.lp")
    refusal = examined("mixed.plain.vipr", replace(lp, integers=range(lp.n))).verdict
    assert "'t_w' is continuous, and the problem's is an integer" in refusal.reason


def test_no_edit_of_a_real_proof_makes_a_false_claim_pass():
    """Anything may change, the stated problem too; enumeration knows the maximum."""
    lp, rng = farkas.read(SAMPLES / "knap.lp"), random.Random(1)
    points = itertools.product(range(11), repeat=2)
    best = max(5 * x + 4 * y for x, y in points if 6 * x + 4 * y <= 24 and x + 2 * y <= 6)
    text = (SAMPLES / "knap.scip.vipr").read_text()
    # A solution of value 19, and a proof that nothing is better, if only the steps held.
    false = text.replace("-20", "-19").replace("best 1 0 4", "best 2 0 3 1 1")
    accepted = 0
    for source in [text, false] * 700:
        words = source.split()
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(words))
            nearby = (
                [f"{mpq(words[at]) + d}" for d in (-1, 1)]
                if words[at][-1].isdigit() and words[at][0] in "-0123456789"
                else "GLE"
            )
            words[at] = rng.choice([*nearby, rng.choice(words)])
        try:
            finding = examine_vipr([" ".join(words)], lp)
        except farkas.InputError:
            continue
        if finding.verdict:
            lower, upper = finding.optimum
            assert lower <= best <= upper
            accepted += 1
    assert accepted > 20


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("p0033.plain", "3089"),
        ("flugpl.plain", "1201500"),
        ("p0033.default", "3089"),
        ("flugpl.default", "533700"),
        ("egout.default", "6006663/25000"),
        ("enigma.default", "0"),
    ],
)
def test_miplib(data, name, value):
    model = data / "miplib" / name.replace("plain", "mps.gz") if "plain" in name else None
    verdict = farkas.verify(data / "miplib" / f"{name}.vipr.xz", model)
    assert verdict.proved == f"the minimum is {value}"


@pytest.mark.skipif(not shutil.which("scip"), reason="SCIP is not installed")
def test_the_settings_that_the_manual_gives(tmp_path):
    shutil.copy(SAMPLES / "shifted.lp", tmp_path)
    script = f"set exact enable TRUE set certificate filename p {PLAIN} read shifted.lp opt quit"
    subprocess.run(["scip", "-c", script], cwd=tmp_path, capture_output=True, check=False)
    if not (tmp_path / "p").exists():
        pytest.skip("this SCIP has no exact mode")
    assert farkas.verify(tmp_path / "p", tmp_path / "shifted.lp").proved == "the maximum is 37"
