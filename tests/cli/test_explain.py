from dataclasses import replace

import farkas
from farkas import Row
from support.command import modules_loaded_by


def test_text_and_latex(command):
    assert command("explain", "workshop.json").out.startswith("Claim: the maximum is 22/3.\n")
    status, out, _ = command("explain", "workshop.json", "--latex")
    assert (status, out.splitlines()[-1]) == (0, r"\end{document}")


def test_full_and_sparse(command, folder):
    steps = [Row({j: 1, j + 1: -1}, 0, label=("step", j)) for j in range(50)]
    known = [*steps, Row({50: 1}, 1, label="end")]
    proof = farkas.maximize([1] + [0] * 50, known=known).certificate
    rows = (*proof.statement.rows, Row({0: 1}, 1, label="direct"))
    replace(proof, statement=replace(proof.statement, rows=rows)).save(folder / "chain.json")
    assert "step 49" not in command("explain", "chain.json").out
    assert "step 49" in command("explain", "chain.json", "--full").out
    out = command("explain", "chain.json", "--sparse", "--time-limit", "60").out
    assert "multiples of 1 row." in out and "direct times 1" in out
    assert command("explain", "chain.json", "--time-limit", "60").status == 2


def test_an_invalid_certificate_is_not_explained(command, folder):
    file = folder / "workshop.json"
    file.write_text(file.read_text().replace("22/3", "23/3"))
    status, out, err = command("explain", "workshop.json")
    assert (status, out) == (1, "")
    assert "invalid: the objective at the point" in err


def test_a_file_that_is_no_certificate(command):
    assert command("explain", "bakery.lp").status == 2


def test_no_solver_is_loaded():
    assert not {"numba", "highspy", "sympy"} & modules_loaded_by("explain", "workshop.json")
