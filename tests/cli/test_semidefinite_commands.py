"""`sdp_answers` holds what CSDP and SDPA wrote for the three programs below."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq

import farkas
from support.matrix_proofs import EMPTY, ENDLESS, ROOT_EIGHT, program

ANSWERS = Path(__file__).parent / "sdp_answers"


@pytest.fixture(autouse=True)
def files(folder):
    shutil.copytree(ANSWERS, folder, dirs_exist_ok=True)
    for name, text in [("root", ROOT_EIGHT), ("empty", EMPTY), ("endless", ENDLESS)]:
        (folder / f"{name}.dat-s").write_text(text)


def holds_root_eight(line, width):
    lower, upper = mpq(line["lower"]), mpq(line["upper"])
    return lower**2 < 8 < upper**2 and upper - lower <= 3 * width


def test_approximate_and_verify(command):
    run = command("approximate", "root.dat-s", "--json", "--certificate=p.json")
    (line,) = run.objects
    assert (run.status, line["status"]) == (0, "optimal")
    assert holds_root_eight(line, 1e-6)
    (verdict,) = command("verify", "p.json", "--problem=root.dat-s", "--json").objects
    assert (verdict["lower"], verdict["upper"]) == (line["lower"], line["upper"])
    assert command("verify", "p.json", "--problem=empty.dat-s").status == 1
    assert "1 row, 1 semidefinite block" in command("verify", "p.json").out


def test_approximate_from_python(folder):
    (folder / "root.txt").write_text(ROOT_EIGHT)
    for problem in (program(), "root.dat-s", folder / "root.txt"):
        assert holds_root_eight(vars(farkas.approximate(problem, gap=1e-3)), 1e-3)


@pytest.mark.parametrize(
    ("name", "status"), [("empty", "infeasible"), ("endless", "dual-infeasible")]
)
def test_an_infeasible_side(command, name, status):
    run = command("approximate", f"{name}.dat-s")
    assert run.status == 0 and f"status: {status}\nproven: " in run.out
    for tool in ("csdp", "sdpa"):
        run = command("certify", f"{name}.dat-s", f"--solution={name}.{tool}", "--json")
        assert (run.status, run.objects[0]["status"]) == (0, status)


def test_a_gap_out_of_reach_keeps_the_ends(command):
    run = command("approximate", "root.dat-s", "--gap=1e-40", "--json")
    assert (run.status, run.objects[0]["status"]) == (3, "limit")
    assert holds_root_eight(run.objects[0], 1)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve root.dat-s", "farkas approximate"),
        ("measure root.dat-s", "semidefinite program, not an LP"),
        ("approximate root.dat-s --as=maxcut", "takes no kind"),
        ("approximate root.dat-s --smart", "do not apply"),
        ("approximate root.dat-s --gap=0", "gap"),
        ("approximate root.dat-s --method=guess", "guess"),
        ("approximate root.dat-s --certificate=p.lean", "use .json"),
        ("approximate bakery.lp", "give its kind (--as)"),
        ("certify root.dat-s --basis=root.csdp", "no basis"),
        ("certify root.dat-s --solution=root.csdp --certificate=p.vipr", "use .json"),
        ("certify root.dat-s --solution=bakery.lp", "CSDP"),
    ],
)
def test_refusals(command, words, cause):
    run = command(*words.split())
    assert run.status == 2 and cause in run.err


@pytest.mark.parametrize("tool", ["csdp", "sdpa"])
def test_certify(command, tool):
    run = command("certify", "root.dat-s", f"--solution=root.{tool}", "--json", "--certificate=p")
    (line,) = run.objects
    assert (run.status, line["right"]) == (0, True)
    assert holds_root_eight(line, 1e-5)
    assert "the cone of block 1" in [each["name"] for each in line["violations"]]
    assert farkas.verify("p", "root.dat-s")


@pytest.mark.parametrize(
    ("point", "dual", "cause"),
    [
        ("0.5 0.5", "1 -1 2", "the point misses the cone of block 1 by 0.5"),
        ("4 1", "1 -1 2", "the point misses row block1[1] by 1"),
        ("2 1", "1 -1 2", "objective, 4, is above"),
        ("2 1", "1 -1 3", "the dual misses the equation of x2 by 1"),
        ("2 1", "1 -6 2", "the dual misses the cone of block 1 by 4.52"),
    ],
)
def test_a_wrong_answer_still_gets_bounds(command, folder, point, dual, cause):
    entries = "2 2 1 1 {}\n2 2 1 2 {}\n2 2 2 2 {}\n".format(*dual.split())
    (folder / "sol").write_text(f"{point}\n{entries}")
    run = command("certify", "root.dat-s", "--solution=sol")
    assert run.status == 1 and cause in run.out and "lower: 2.828" in run.out


@pytest.mark.parametrize(
    ("tool", "edit", "cause"),
    [
        ("csdp", lambda text: "1 " + text, "line 1: the point has 3 entries"),
        ("csdp", lambda text: text.partition("\n2 ")[0], "ends before the dual matrix"),
        ("csdp", lambda text: text.replace("e+00", "e+200"), "beyond 1e150"),
        ("sdpa", lambda text: text.replace("yMat", "zMat"), "has no yMat"),
        ("sdpa", lambda text: text.replace("xVec = \n{", "xVec = \n{1,"), "xVec has 3 entries"),
        ("sdpa", lambda text: text.rpartition("}")[0], "ends inside yMat"),
    ],
)
def test_a_damaged_answer(command, folder, tool, edit, cause):
    (folder / "sol").write_text(edit((ANSWERS / f"root.{tool}").read_text()))
    run = command("certify", "root.dat-s", "--solution=sol")
    assert run.status == 2 and cause in run.err


@pytest.mark.skipif(not shutil.which("csdp"), reason="csdp is not installed")
def test_csdp_solves_what_is_written(command):
    farkas.write(program(), "out.dat-s")
    subprocess.run(["csdp", "out.dat-s", "out.sol"], check=True, capture_output=True)
    (line,) = command("certify", "out.dat-s", "--solution=out.sol", "--json").objects
    assert line["right"] and holds_root_eight(line, 1e-5)


def test_a_claimed_optimum_of_an_empty_program_is_wrong(command):
    written = (ANSWERS / "empty.sdpa").read_text()
    for phase, status in (("dUNBD", 0), ("pdOPT", 1)):
        Path("answer.out").write_text(written.replace("dUNBD", phase))
        run = command("certify", "empty.dat-s", "--solution", "answer.out", "--json")
        assert (run.status, run.objects[0]["right"]) == (status, not status)


def test_certify_builds_no_matrix_of_the_declared_order(command, folder, monkeypatch):
    def small_zeros(shape, *arguments, zeros=np.zeros, **options):
        assert np.prod(shape) < 10**6
        return zeros(shape, *arguments, **options)

    diagonal = [f"2 1 {i} {i} 1" for i in range(1, 5001)]
    (folder / "wide.sol").write_text("\n".join(["1e-9", *diagonal, ""]))
    monkeypatch.setattr(np, "zeros", small_zeros)
    problem = Path(__file__).parents[1] / "cases" / "edges" / "order5000.dat-s"
    (line,) = command("certify", str(problem), "--solution=wide.sol", "--json").objects
    assert line["right"] and mpq(line["lower"]) <= 0 <= mpq(line["upper"])
