"""Generated files in lp_solve's format, read here and by the real `lp_solve`."""

import random
import shutil
import subprocess
import warnings

import pytest

import farkas

pytestmark = pytest.mark.skipif(not shutil.which("lp_solve"), reason="lp_solve is not installed")

NAMES = ["x", "y", "z<a>", "w[1].b", "e1", "x", "y", "integers", "info", "s/t"]
ODD_NAMES = ["inf", "infinite", "inf2", "a//b", "v[a-b]", "free", "semi"]
NUMBERS = ["1", "2", "3.5", ".25", "4e1", "7."]
FAR = ["1e30", "1E+30", "2e30", "1e31", "9e29", "inf", "Infinity", "infinite"]
SIGNS = ["+", "-", " + ", " - ", " -", "- -"]


def side(pick):
    return pick(["", "-", "+", "- "]) + pick(pick([NUMBERS, NUMBERS, FAR]))


def terms(pick):
    def term():
        factor = pick(["", "", pick(NUMBERS) + pick([" ", " * "])])
        return pick([pick(NUMBERS), *[factor + pick(pick([NAMES] * 12 + [ODD_NAMES]))] * 5])

    return (
        pick(["", "-"]) + term() + "".join(pick(SIGNS) + term() for _ in range(pick([0, 0, 1, 2])))
    )


def model(pick):
    lines = [pick(["max: ", "min: ", "MAXIMISE: "]) + "x + 2 y", "c: x + y <= 9"]
    for k in range(pick([1, 2])):
        relation, body = pick(["<=", " >= ", " < ", ">"]), terms(pick)
        parts = pick(
            [
                [body, side(pick)],
                [side(pick), body],
                [body, terms(pick)],
                [side(pick), body, side(pick)],
            ]
        )
        lines.append(pick(["", "", f"r{k}: ", f"r<{k}>: "]) + relation.join(parts))
        if lines[-1].startswith(f"r{k}:") and pick([False, True]):
            lines.append(f"r{k}: {pick(['<=', '>='])} {side(pick)}")
    for _ in range(pick([0, 0, 1, 2])):
        lines.append(
            f"{pick(['int', 'integer', 'bin', 'binary', 'free'])} {pick(['x', 'y', 'x,y'])}"
        )
    return "".join(f"{line};\n" for line in lines)


def content(lp):
    """Bounds and inequalities in a form that neither order nor the side of a relation changes."""

    def rounded(value):
        return None if value is None or abs(value) >= 10**30 else float(f"{float(value):.6g}")

    def named(terms, sign):
        return sorted((lp.columns[j].name, rounded(sign * a)) for j, a in terms.items())

    bounds = {
        each.name: (rounded(each.lower), rounded(each.upper), j in lp.integers)
        for j, each in enumerate(lp.columns)
    }
    rows = [
        (named(row.terms, sign), rounded(sign * limit))
        for row in lp.constraints
        for sign, limit in ((1, row.upper), (-1, row.lower))
        if row.terms and rounded(limit) is not None
    ]
    return {name: b for name, b in bounds.items() if b != (0, None, False)}, sorted(rows)


def differences(seed, count, folder):
    """The files read differently without a warning, and how many were compared."""
    pick, found, compared = random.Random(seed).choice, [], 0
    ours, theirs = folder / "model.lp", folder / "model.mps"
    for _ in range(count):
        ours.write_text(text := model(pick))
        theirs.unlink(missing_ok=True)
        command = ["lp_solve", "-parse_only", ours, "-wfmps", theirs]
        subprocess.run(command, capture_output=True, check=False, timeout=20)
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                lp = farkas.read(ours)
            except farkas.InputError:
                continue
            doubted = any("declared integer" not in str(each.message) for each in caught)
            if theirs.exists() and not doubted:
                compared += 1
                if content(lp) != content(farkas.read(theirs)):
                    found.append(text)
    return found, compared


def test_a_reading_without_a_warning_is_that_of_lp_solve(tmp_path):
    found, compared = differences(1, 300, tmp_path)
    assert found == []
    assert compared > 75
