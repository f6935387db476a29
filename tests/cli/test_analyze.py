import io
import os
import sys
from pathlib import Path

import pytest

import farkas
from farkas.model import run
from support.clock import STOPPED


def words(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def written(text, name="model.lp"):
    Path(name).write_text(text, encoding="utf-8")
    return name


def test_a_degenerate_optimum_is_marked(command):
    status, out, err = command("analyze", "joinery.lp")
    assert (status, err) == (0, "")
    assert {
        "maximum: 160",
        "unique: yes",
        "tables 4 30 0 [20, inf)",
        "stools 0 15 -5 (-inf, 20]",
        "wood 10 <= 10 0 * 10 | 0 [6, inf)",
        "labour 6 <= 6 0 * 20 | 10 [5, 10]",
        "orders 2 >= 1 1 0 (-inf, 2]",
    } <= set(words(out))
    assert words(out)[-1].startswith("* degenerate")


def test_a_nondegenerate_optimum_has_no_mark(command):
    out = command("analyze", "bakery.lp").out
    assert "*" not in out and "flour 60 <= 60 0 10/7" in " ".join(words(out))


RANGED = """NAME ranged
ROWS
 N cost
 G band
 E pin
COLUMNS
 x cost 1 band 1
 y cost 1 band 1
 z cost 2 pin 1
RHS
 rhs band 2 cost -7
RANGES
 rng band 3
ENDATA
"""


def test_a_minimum_with_a_ranged_row_an_equation_and_many_optima(command):
    name = written(RANGED, "ranged.mps")
    (answer,) = command("analyze", name, "--ranges", "--json").objects
    assert (answer["value"], answer["unique"], answer["reason"]) == ("9", False, None)
    assert [list(line.values()) for line in answer["constraints"]] == [
        ["band", "2", ">=", "2", "0", ["1", "1"], ["0", "5"]],
        ["band", "2", "<=", "5", "3", ["0", "0"], ["2", None]],
        ["pin", "0", "=", "0", "0", [None, "2"], ["0", None]],
    ]
    assert [line["optimal_range"] for line in answer["variables"]] == [["0", "2"]] * 2 + [
        ["0", "0"]
    ]
    assert "pin 0 = 0 0 * none | 2 [0, inf)" in words(command("analyze", name).out)


def test_a_long_fraction_is_rounded_only_in_the_table(command):
    name = written("Maximize\n x\nSubject To\n c: 1234567891 x <= 1000003\nEnd\n")
    out = command("analyze", name).out
    assert "x ~0.0008100024 1" in " ".join(words(out)) and words(out)[-1].startswith("~ rounded")
    (answer,) = command("analyze", name, "--json").objects
    assert answer["variables"][0]["value"] == "1000003/1234567891"


def test_the_certificate_proves_the_report(command):
    assert command("analyze", "joinery.lp", "--ranges", "--certificate", "all.json").status == 0
    status, out, _ = command("verify", "all.json", "--problem", "joinery.lp")
    assert status == 0 and "160" in out
    assert command("verify", "all.json", "--problem", "bakery.lp").status == 1


@pytest.mark.parametrize("output", ["a.vipr", "a.lean", "joinery.lp", "missing/a.json"])
def test_a_bad_output_is_refused(command, output):
    status, out, err = command("analyze", "joinery.lp", "--certificate", output)
    assert (status, out) == (2, "") and "cannot write" in err


def test_a_missing_file(command):
    done = command("analyze", "missing.lp", "--json")
    assert done.status == 2 and done.objects[0]["status"] == "error"


@pytest.mark.parametrize(
    ("rows", "claim", "table"),
    [("c: x <= -1", "infeasible", "conflict"), ("c: x >= 1", "unbounded", "ray")],
)
def test_without_an_optimum_the_proof_is_shown(command, rows, claim, table):
    name = written(f"Maximize\n x\nSubject To\n {rows}\nEnd\n")
    status, out, _ = command("analyze", name, "--certificate", "proof.json")
    assert status == 0 and f"status: {claim}" in out and table in out and "no optimum" in out
    assert claim in farkas.verify("proof.json", farkas.read(name)).proved


def test_an_integer_model_says_once_that_it_is_relaxed(command):
    name = written("Maximize\n x\nSubject To\n c: 2 x <= 1\nGeneral\n x\nEnd\n")
    _, out, err = command("analyze", name)
    assert "relaxation: integrality was dropped" in out
    assert len(err.splitlines()) == 1  # the reader's warning, and none for each answer
    assert command("analyze", name, "--json").objects[0]["relaxation"] is True


def test_names_stay_text(command):
    text = RANGED.replace("band", "[red]*\x1b[2J").replace(" x ", " {0}?none~ ")
    out = command("analyze", written(text.replace(" E pin", " L pin"), "odd.mps")).out
    assert "\x1b" not in out and r"[red]*\x1b[2J" in out and "{0}?none~" in out
    assert "rounded" not in out and "not proven" not in out


def press_ctrl_c(monkeypatch):
    raise KeyboardInterrupt


def pass_the_deadline(monkeypatch):
    monkeypatch.setattr(run, "time", STOPPED)


@pytest.mark.parametrize(
    ("stop", "status", "reason"),
    [(press_ctrl_c, 130, "interrupted"), (pass_the_deadline, 3, "time")],
)
@pytest.mark.parametrize("as_json", [False, True])
def test_an_early_stop_keeps_what_was_proven(command, monkeypatch, stop, status, reason, as_json):
    ask = farkas.Analysis.side_range

    def stopping(self, key):
        answer = ask(self, key)
        if answer == (5, 10):  # that of labour, the second constraint
            stop(monkeypatch)
        return answer

    monkeypatch.setattr(farkas.Analysis, "side_range", stopping)
    options = ["--time-limit", "1000", "--certificate", "part.json"] + ["--json"] * as_json
    done = command("analyze", "joinery.lp", *options)
    assert done.status == status and "proves only a part" in done.err
    if as_json:
        (answer,) = done.objects
        assert (answer["status"], answer["reason"]) == ("optimal", reason)
        assert answer["constraints"][0]["side_range"] == ["6", None]
        assert answer["variables"][0]["cost_range"] is None
    else:
        assert {"wood 10 <= 10 0 * 10 | 0 [6, inf)", "tables 4 30 ? ?"} <= set(words(done.out))
        assert "incomplete: " in done.out
    proof = farkas.load("part.json")
    assert proof.findings and farkas.verify(proof, farkas.read("joinery.lp"))


def test_no_time_for_the_first_solve(command):
    status, out, err = command("analyze", "joinery.lp", "--time-limit", "0", "--certificate", "a")
    assert status == 3 and "status: limit" in out
    assert "nothing was proven" in err and not os.path.exists("a")


def test_a_terminal_shows_progress(command, monkeypatch):
    terminal = type("Terminal", (io.StringIO,), {"isatty": lambda self: True})()
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "200")
    assert command("analyze", "joinery.lp", "--ranges").status == 0
    assert "joinery.lp: range 3 of 3" in terminal.getvalue()
