"""`farkas solve` beside exact SoPlex or QSopt_ex, or beside SymPy on the smallest LPs.

Each figure is the CPU time for one unpacked file, reading and verification included. The peer is a
whole process. So is farkas, unless --running has it solve every LP in this one, already loaded. A
peer that reaches the cap counts with the cap, which understates its time; an LP that it refuses is
left out of the summary. Every answer of farkas is compared with the reference.

Usage: exact_solvers.py [--peer soplex|esolver|sympy] [--running] [--cap SECONDS] [--plot FILE]
                        [SET or NAME...]

The sets are netlib, infeas and large; the default is the first two.
"""

import argparse
import bz2
import gc
import gzip
import json
import math
import signal
import sys
import tempfile
import time
import warnings
from pathlib import Path
from statistics import geometric_mean, median

from gmpy2 import mpq
from measuring import FARKAS, Run, instances, measure

SETS = ["netlib", "infeas", "large"]
UNPACK = {".gz": gzip.decompress, ".bz2": bz2.decompress}
SHIFT = 1
LABELLED = 2  # The plot names this many LPs, those with the largest ratios.
PEERS = {
    # The settings that SoPlex's manual gives for exact solving.
    "soplex": [
        *("soplex", "--real:feastol=0", "--real:opttol=0", "--int:solvemode=2"),
        *("--int:syncmode=1", "--int:readmode=1", "--int:checkmode=2"),
    ],
    "esolver": ["esolver"],
}
CAP, SYMPY_COLUMNS, SYMPY_CAP = 120, 50, 60
PATIENCE = 1200  # Seconds on the clock, after which any process is killed.
COMPILE = """
import flint, farkas.simplex.refinement, farkas.simplex.boosting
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


def in_this_process(path):
    """What `farkas solve --json` would print, with the time of reading and solving."""
    import farkas

    gc.collect()  # what earlier LPs left behind
    started = time.process_time()
    with warnings.catch_warnings(action="ignore"):
        result = farkas.solve(farkas.read(path))
    seconds = time.process_time() - started
    value = None if result.value is None else str(result.value)
    return Run(
        math.nan, math.nan, 0, json.dumps({"status": result.status, "value": value}), seconds
    )


def capped(command, cap):
    """A run that the system ends after `cap` seconds of CPU time. It then counts with the cap."""
    run = measure(["sh", "-c", f'ulimit -t {cap}; exec "$@"', "sh", *command], PATIENCE)
    # The limit is counted in clock ticks, so on busy cores it can strike a little early.
    killed = -run.status in (signal.SIGKILL, signal.SIGXCPU) and run.cpu_seconds > cap / 2
    return run._replace(cpu_seconds=cap) if killed else run


def compare(lp, given):
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder) / f"{lp['name']}.mps"
        plain.write_bytes(UNPACK[lp["path"].suffix](lp["path"].read_bytes()))
        if given.running:
            ours = in_this_process(plain)
        else:
            ours = measure([*FARKAS, "solve", "--json", plain], PATIENCE)
        theirs = capped([*PEERS[given.peer], plain], given.cap)
    answer = json.loads(ours.output.splitlines()[-1])
    assert answer["status"] == lp["status"], lp["name"]
    if lp["value"].startswith("~"):  # known only in floats
        assert math.isclose(mpq(answer["value"]), float(lp["value"][1:])), lp["name"]
    else:
        assert (answer["value"] or "") == lp["value"], lp["name"]
    return ours, theirs


def refused(run, cap):
    failed = run.status != 0 or "error while reading" in run.output.lower()
    return failed and run.cpu_seconds < cap


def cells(run, memory, note=""):
    return f"{note}{run.cpu_seconds:.3f}" + (f" | {run.megabytes:.0f}" if memory else "")


def shifted_mean(seconds):
    return geometric_mean([each + SHIFT for each in seconds]) - SHIFT


def summarise(title, times, peer):
    ours, theirs = zip(*times.values(), strict=True)
    print(f"\n| {title}, {len(times)} LPs | farkas, s | {peer}, s | ratio |\n|---|" + "--:|" * 3)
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


def plot(times, peer, cap, path):
    """One point for each LP, on logarithmic axes. Below the diagonal, farkas is faster."""
    from matplotlib.figure import Figure  # late: a child's peak memory counts its parent's

    ours, theirs = zip(*times.values(), strict=True)
    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.subplots()
    axes.loglog(theirs, ours, "o", alpha=0.6, label=f"{len(times)} LPs")
    ends = min(ours) / 2, max(ours) * 2
    axes.loglog(ends, ends, color="grey", label="equal times; below it, farkas is faster")
    if max(theirs) >= cap:
        axes.axvline(cap, color="grey", linestyle=":", label=f"{peer} is stopped at {cap} s")
    for name in sorted(times, key=lambda name: times[name][1] / times[name][0])[:LABELLED]:
        place = {"xytext": (-4, 4), "textcoords": "offset points", "ha": "right"}
        axes.annotate(name, times[name][::-1], fontsize="small", **place)
    axes.set(xlabel=f"{peer}, CPU seconds", ylabel="farkas, CPU seconds")
    axes.legend(loc="upper left")
    figure.savefig(path, dpi=110)


def beside_peer(lps, given):
    peer, cap = given.peer, given.cap
    memory = not given.running  # a child's peak memory counts its parent's
    if given.running:
        exec(COMPILE, {})
        in_this_process(min(lps, key=lambda lp: lp["path"].stat().st_size)["path"])
    else:
        measure([sys.executable, "-c", COMPILE])
    unit = "s | MB" if memory else "s"
    print(f"| LP | farkas, {unit} | {peer}, {unit} | ratio |\n|---|" + "--:|" * (3 + 2 * memory))
    by_set = {}
    for lp in lps:
        ours, theirs = compare(lp, given)
        if refused(theirs, cap):
            rest = f"{cells(theirs, memory, 'refused, ')} |"
        else:
            by_set.setdefault(lp["set"], {})[lp["name"]] = ours.cpu_seconds, theirs.cpu_seconds
            note = "over " if theirs.cpu_seconds >= cap else ""
            rest = f"{cells(theirs, memory, note)} | {ours.cpu_seconds / theirs.cpu_seconds:.2f}"
        print(f"| {lp['name']} | {cells(ours, memory)} | {rest} |", flush=True)
    for title, times in by_set.items():
        summarise(title, times, peer)
    if by_set and given.plot:
        every = {name: pair for times in by_set.values() for name, pair in times.items()}
        plot(every, peer, cap, given.plot)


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
    parser.add_argument("--running", action="store_true", help="keep farkas loaded between LPs")
    parser.add_argument("--cap", type=int, default=CAP, help="the peer's limit, in CPU seconds")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the times in this file")
    parser.add_argument("names", nargs="*", default=SETS[:2], metavar="SET or NAME")
    given = parser.parse_args()
    lps = [lp for lp in instances(*SETS) if {lp["name"], lp["set"]} & set(given.names)]
    if given.peer == "sympy":
        beside_sympy(lps)
    else:
        beside_peer(lps, given)


if __name__ == "__main__":
    main()
