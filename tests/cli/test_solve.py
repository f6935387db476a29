import os
import warnings

import pytest

import farkas
from farkas.model import events

# flour and oven meet at bread = 123/14, cake = 75/14; their prices are 10/7 and 160/7.
PROFIT = "3720/7"


@pytest.fixture
def solver(monkeypatch):
    """Put a function in the solver's place."""
    return lambda function: monkeypatch.setitem(vars(farkas), "solve", function)


def test_json_has_a_line_for_each_file(command):
    run = command("solve", "bakery.lp", "--json", "absent.lp", "overbooked.lp")
    assert [(line["file"], line["status"], line["value"]) for line in run.objects] == [
        ("bakery.lp", "optimal", PROFIT),
        ("absent.lp", "error", None),
        ("overbooked.lp", "infeasible", None),
    ]
    assert all({"method", "oracle_calls", "seconds"} <= line.keys() for line in run.objects)
    assert run.status == 2
    assert "absent.lp" in run.err


def test_the_saved_proof_and_solution(command, folder):
    run = command("solve", "bakery.lp", "--certificate", "proof.json", "--solution", "out.sol")
    assert run.status == 0
    assert f"maximum: {PROFIT} (~531.428571429)" in run.out
    solution = (folder / "out.sol").read_text()
    assert solution == f"=obj= {PROFIT}\nbread 123/14\ncake 75/14\nrolls 0\n"
    assert command("verify", "proof.json", "--problem", "bakery.lp").status == 0
    assert command("verify", "proof.json", "--problem", "overbooked.lp").status == 1


def test_infeasible_is_an_answer_without_a_point(command):
    run = command("solve", "overbooked.lp", "--solution", "out.sol")
    assert run.status == 0
    assert "out.sol was not written" in run.err
    assert not os.path.exists("out.sol")


def test_a_limit(command):
    run = command("solve", "bakery.lp", "--time-limit", "0", "--certificate", "proof.json")
    assert run.status == 3
    assert "status: limit" in run.out
    assert "maximum:" not in run.out
    assert "the rows show that the maximum is at most" in run.out
    assert "proof.json proves only the bound" in run.err
    checked = command("verify", "proof.json", "--problem", "bakery.lp")
    assert checked.status == 0
    assert "no feasible point has a value above" in checked.out


@pytest.mark.parametrize("option", ["--method", "--engine"])
def test_an_unknown_choice(command, option):
    status, out, err = command("solve", "bakery.lp", option, "guess")
    assert (status, out) == (2, "")
    assert "guess" in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--certificate", "absent/proof.json"], "cannot write absent/proof.json"),
        (["--solution", "."], "folder"),
        (["--solution", ""], "not a file name"),
        (["--certificate", "./bakery.lp"], "it is the input"),
        (["--solution", "soft"], "it is the input"),
        (["--solution", "hard"], "it is the input"),
        (["--certificate", "out", "--solution", "./out"], "it is the other output"),
        (["overbooked.lp", "--certificate", "out"], "one FILE"),
    ],
)
def test_outputs_are_refused_before_solving(command, solver, folder, words, message):
    solver(lambda *_, **__: pytest.fail("the solver ran"))
    os.symlink("bakery.lp", "soft")
    os.link("bakery.lp", "hard")
    before = {file: file.read_bytes() for file in folder.iterdir()}
    status, out, err = command("solve", "bakery.lp", *words)
    assert (status, out) == (2, "")
    assert message in err
    assert {file: file.read_bytes() for file in folder.iterdir()} == before


def test_ctrl_c(command, solver):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    solver(interrupted)
    assert command("solve", "bakery.lp", "overbooked.lp") == (130, "", "farkas: interrupted\n")


def test_notices_go_to_standard_error(command, solver):
    def noisy(lp, *, callback, **_):
        warnings.warn("odd \x1b[2J", farkas.FarkasWarning, stacklevel=1)
        for event in (events.Compiling("one"), events.Event(), events.Compiling("two")):
            callback(event)
        return farkas.Result(farkas.Status.LIMIT, None, None, None, 0, "gave up", "conic")

    solver(noisy)
    run = command("solve", "bakery.lp", "bakery.lp", "--json")
    assert (run.status, len(run.objects)) == (3, 2)
    assert run.err.count("farkas: warning: odd \\x1b[2J\n") == 2
    assert run.err.count("compiling") == 1
