"""`farkas solve` beside exact SoPlex or QSopt_ex, or beside SymPy on the smallest LPs.

Each figure is a whole process on one unpacked file, reading and verification included, capped at
120 s. A peer that reaches the cap counts with the cap; an LP that it refuses is left out of the
summary. Every answer of farkas is compared with the reference.

Usage: exact_solvers.py [--peer soplex|esolver|sympy] [--plot FILE] [SET or NAME...]

The sets are netlib, infeas and large; the default is the first two.
"""

import argparse
import bz2
import gzip
import json
import math
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean, median

from gmpy2 import mpq
from measuring import FARKAS, instances, measure

SETS = ["netlib", "infeas", "large"]
UNPACK = {".gz": gzip.decompress, ".bz2": bz2.decompress}
SHIFT = 1
LABELLED = 3  # The plot names this many LPs, those on which the peer is slowest.
PEERS = {
    # The settings that SoPlex's manual gives for exact solving.
    "soplex": [
        *("soplex", "--real:feastol=0", "--real:opttol=0", "--int:solvemode=2"),
        *("--int:syncmode=1", "--int:readmode=1", "--int:checkmode=2"),
    ],
    "esolver": ["esolver"],
}
CAP, SYMPY_COLUMNS, SYMPY_CAP = 120, 50, 60
COMPILE = """
from gmpy2 import mpz
from farkas.rational.lifting import LiftedSystem
LiftedSystem([{0: mpz(2)}]).solve([mpz(1)], transposed=False)
"""
SYMPY = """
import sys, farkas
from sympy import Matrix, Rational
from sympy.solvers.simplex import linprog
lp = farkas.read(sys.argv[1])
def line(terms, sign=1):
    return [Rational(str(sign * terms.get(j, 0))) for j in range(lp.n)]
rows = [(s.row, sign) for s in lp.sides if s.row.b or s.position >= lp.n or s.sign > 0
        for sign in ((1, -1) if s.row.equation else (1,))]
A = Matrix([line(row.terms, sign) for row, sign in rows])
b = Matrix([Rational(str(sign * row.b)) for row, sign in rows])
print(linprog(Matrix([line(lp.objective)]), A, b)[0])
"""


def compare(lp, peer):
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder) / f"{lp['name']}.mps"
        plain.write_bytes(UNPACK[lp["path"].suffix](lp["path"].read_bytes()))
        ours = measure([*FARKAS, "solve", "--json", plain], CAP)
        theirs = measure([*PEERS[peer], plain], CAP)
    if ours.seconds < CAP:
        answer = json.loads(ours.output.splitlines()[-1])
        assert answer["status"] == lp["status"], lp["name"]
        if lp["value"].startswith("~"):  # known only in floats
            assert math.isclose(mpq(answer["value"]), float(lp["value"][1:])), lp["name"]
        else:
            assert (answer["value"] or "") == lp["value"], lp["name"]
    return ours, theirs


def refused(run):
    return run.seconds < CAP and (run.status != 0 or "error while reading" in run.output.lower())


def cells(run, note=""):
    return f"{'over ' if run.seconds >= CAP else note}{run.seconds:.2f} | {run.megabytes:.0f}"


def shifted_mean(seconds):
    return geometric_mean([each + SHIFT for each in seconds]) - SHIFT


def summarise(times, peer):
    ours, theirs = zip(*times.values(), strict=True)
    print(f"\n| {len(times)} LPs | farkas, s | {peer}, s | ratio |\n|---|" + "--:|" * 3)
    for name, mean in ((f"geometric mean, shifted by {SHIFT} s", shifted_mean), ("total", sum)):
        a, b = mean(ours), mean(theirs)
        print(f"| {name} | {a:.3f} | {b:.3f} | {a / b:.2f} |")
    ratios = {name: a / b for name, (a, b) in times.items()}
    worst = max(ratios, key=ratios.get)
    print(
        f"\nratios: geometric mean {geometric_mean(ratios.values()):.2f}, "
        f"median {median(ratios.values()):.2f}, largest {ratios[worst]:.2f} ({worst}); "
        f"farkas is faster on {sum(ratio < 1 for ratio in ratios.values())}"
    )


def plot(times, peer, path):
    """One point for each LP, on logarithmic axes. Below the diagonal, farkas is faster."""
    from matplotlib.figure import Figure  # late: a child's peak memory counts its parent's

    ours, theirs = zip(*times.values(), strict=True)
    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.subplots()
    axes.loglog(theirs, ours, "o", alpha=0.6, label=f"{len(times)} LPs")
    ends = min(ours) / 2, max(ours) * 2
    axes.loglog(ends, ends, color="grey", label="equal times; below it, farkas is faster")
    for name in sorted(times, key=lambda name: times[name][1])[-LABELLED:]:
        label = f"{name}, capped" if times[name][1] >= CAP else name
        place = {"xytext": (8, -14), "textcoords": "offset points", "ha": "right"}
        axes.annotate(label, times[name][::-1], fontsize="small", **place)
    axes.set(xlabel=f"{peer}, seconds", ylabel="farkas, seconds")
    axes.legend(loc="upper left")
    figure.savefig(path, dpi=110)


def beside_peer(lps, peer, picture):
    measure([sys.executable, "-c", COMPILE])
    print(f"| LP | farkas, s | MB | {peer}, s | MB | ratio |\n|---|" + "--:|" * 5)
    times = {}
    for lp in lps:
        ours, theirs = compare(lp, peer)
        if refused(theirs):
            rest = f"{cells(theirs, 'refused, ')} |"
        else:
            times[lp["name"]] = ours.seconds, theirs.seconds
            rest = f"{cells(theirs)} | {ours.seconds / theirs.seconds:.2f}"
        print(f"| {lp['name']} | {cells(ours)} | {rest} |", flush=True)
    if times:
        summarise(times, peer)
        if picture:
            plot(times, peer, picture)


def beside_sympy(lps):
    print("| LP | SymPy, s |\n|---|--:|")
    for lp in lps:
        if lp["set"] == "netlib" and int(lp["columns"]) <= SYMPY_COLUMNS:
            run = measure([sys.executable, "-c", SYMPY, lp["path"]], SYMPY_CAP)
            note = "" if run.output.strip() == lp["value"] else "no answer in "
            print(f"| {lp['name']} | {note}{run.seconds:.2f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peer", choices=[*PEERS, "sympy"], default="soplex")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the times in this file")
    parser.add_argument("names", nargs="*", default=SETS[:2], metavar="SET or NAME")
    given = parser.parse_args()
    lps = [lp for lp in instances(*SETS) if {lp["name"], lp["set"]} & set(given.names)]
    if given.peer == "sympy":
        beside_sympy(lps)
    else:
        beside_peer(lps, given.peer, given.plot)


if __name__ == "__main__":
    main()
