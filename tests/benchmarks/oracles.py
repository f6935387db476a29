"""farkas beside the float loop that a user would otherwise write, on the oracles in families/.

"exact" is the default call with the exact oracle alone; "both" also passes a tolerant copy as
`float_oracle`. Times are CPU seconds, with the oracles' own share in brackets.

Usage: oracles.py [FAMILY[:VARIANT]:SIZE...]   the table, or its part standard, sparse or research
       oracles.py --listed [CASE...]           listed and by the oracle, beside HiGHS alone
       oracles.py --large [CASE]               the exact oracle alone, on permutahedron:200
       oracles.py --long [CASE] [--calls N]    farkas's own time and memory along a long run
"""

import argparse
import importlib
import math
import resource
import time
from itertools import pairwise
from statistics import geometric_mean
from typing import NamedTuple

from families import float_loop

import farkas

SUITES = {
    "standard": [
        "permutahedron:60",
        "permutahedron:many:100",
        "spanning_tree:60",
        "cutting_stock:80",
        "entropy:8",
        "zero_sum:100",
        "robust:300",
    ],
    "sparse": ["arborescence:400", "assignment_game:140", "capped_fees:1200"],
    "research": ["vamos:2", "jms:60", "steiner:6", "benders:200"],
}
LARGE = {
    "tuned": ["vamos:2", "vamos:3", "jms:100"],
    "unseen": ["metric_cut:45", "convex_regression:200", "guessing_number:11"],
}
"""For --listed. No threshold was chosen with the second three in view."""
TOLERANCE = 1e-6
"""What the oracles ignore when they run on floats."""


class Timing(NamedTuple):
    calls: int
    seconds: float
    inside: float
    """The seconds in the oracles."""

    def cells(self):
        return f"{self.calls} | {self.seconds:.2f} ({self.inside:.2f})"


class Clock:
    """CPU time since its making, and the part of it that went to the oracles it watches."""

    def __init__(self):
        self.started, self.calls, self.inside = time.process_time(), 0, 0.0

    def watch(self, oracle):
        def watched(x):
            started = time.process_time()
            answer = oracle(x)
            self.inside += time.process_time() - started
            self.calls += 1
            return answer

        return oracle and watched

    def read(self):
        return Timing(self.calls, time.process_time() - self.started, self.inside)


class Case:
    def __init__(self, name):
        family, *variants, size = name.split(":")
        self.name, self.size, self.variants = name, int(size), dict.fromkeys(variants, True)
        self.family = importlib.import_module(f"families.{family}")

    def build(self, Row, eps, **options):
        return self.family.problem(self.size, Row, eps, **self.variants, **options)

    def is_optimum(self, value):
        """Exactly, unless the truth is itself a float."""
        truth = self.family.truth(self.size)
        if isinstance(truth, float):
            return math.isclose(value, truth, rel_tol=1e-6, abs_tol=1e-6)
        return truth is None or value == truth


def solver(sense):
    return farkas.maximize if sense == "max" else farkas.minimize


def in_floats(case, cap):
    """The float loop's value, or None, and its timing."""
    sense, c, known, oracle = case.build(float_loop.Row, TOLERANCE)
    clock = Clock()
    _, value, _ = float_loop.solve(sense, c, known, clock.watch(oracle), cap)
    return value, clock.read()


def exactly(case, cap, both=False, **variant):
    """farkas's result and its timing."""
    sense, c, known, oracle = case.build(farkas.Row, 0, **variant)
    rough = case.build(farkas.Row, TOLERANCE)[3] if both else None
    clock = Clock()
    options = {"float_oracle": clock.watch(lambda x: rough(x.tolist()))} if rough else {}
    result = solver(sense)(c, clock.watch(oracle), known=known, time_limit=cap, **options)
    return result, clock.read()


def compare(case, cap):
    """Print a line, and return the two ratios to the float loop. A run at its limit is marked."""
    value, base = in_floats(case, cap)
    runs = [exactly(case, cap, both) for both in (False, True)]
    optima = {result.value for result, _ in runs if result.status != "limit"}
    assert len(optima) <= 1 and all(map(case.is_optimum, optima)), f"{case.name}: {optima}"
    right = value is not None and all(
        math.isclose(value, optimum, rel_tol=1e-5, abs_tol=1e-4) for optimum in optima
    )
    cells = [case.name, base.cells() + ("" if right else ", failed")]
    ratios = [timing.seconds / base.seconds for _, timing in runs]
    for (result, timing), ratio in zip(runs, ratios, strict=True):
        cells += [timing.cells(), f"{ratio:.2f}" + (f", {result.reason}" if result.reason else "")]
    print(f"| {' | '.join(cells)} |", flush=True)
    return ratios


def chosen(names, suites):
    """The suites that are named, or all of them, and one more for the cases that are named."""
    others = [name for name in names if name not in suites]
    named = {name: suites[name] for name in names or suites if name in suites}
    return named | ({"chosen": others} if others else {})


def beside_highs(case, cap):
    """Print a line, and return the ratios to HiGHS of the listed LP and of the oracles' run."""
    listed = case.build(float_loop.Row, 0, explicit=True)
    clock = Clock()
    _, value, _ = float_loop.solve(*listed, cap, solver="ipm")
    base = clock.read().seconds
    cells, ratios = [case.name, f"{len(listed[2]):,} × {len(listed[1]):,}", f"{base:.2f}"], []
    for result, timing in exactly(case, cap, explicit=True), exactly(case, cap, both=True):
        if result.status != "limit" and value is not None:
            assert math.isclose(result.value, value, rel_tol=1e-5), case.name
        ratios.append(timing.seconds / base)
        mark = f", {result.reason}" if result.reason else ""
        cells += [f"{timing.seconds:.2f}", f"{ratios[-1]:.2f}{mark}"]
    print(f"| {' | '.join(cells)} |", flush=True)
    return ratios


def listed_table(names, cap):
    print("| case | rows × columns | HiGHS, s | listed, s | ratio | oracles, s | ratio |")
    print("|---|" + "--:|" * 6)
    for suite, cases in chosen(names, LARGE).items():
        ratios = [beside_highs(Case(name), cap) for name in cases]
        listed, oracles = map(geometric_mean, zip(*ratios, strict=True))
        print(f"| geometric mean, {suite} | | | | **{listed:.2f}** | | **{oracles:.2f}** |")
    print(f"\npeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


def table(names, cap):
    suites = chosen(names, SUITES)
    modes = "exact: calls | s (oracle) | ratio | both: calls | s (oracle) | ratio"
    print(f"| case | float loop: calls | s (oracle) | {modes} |\n|---|" + "--:|" * 8)
    for suite, cases in suites.items():
        ratios = [compare(Case(name), cap) for name in cases]
        exact, both = map(geometric_mean, zip(*ratios, strict=True))
        print(f"| geometric mean, {suite} | | | | | **{exact:.2f}** | | | **{both:.2f}** |")


def large(case, cap):
    result, timing = exactly(case, cap)
    assert result.status == "limit" or case.is_optimum(result.value)
    print("| case | status | calls | s (oracle) |\n|---|---|--:|--:|")
    print(f"| {case.name} | {result.status} | {timing.cells()} |")


def long_run(case, cap, calls):
    """A line for each tenth of the calls. Memory is the process's peak, so it never falls."""
    sense, c, known, oracle = case.build(farkas.Row, 0)
    clock, marks = Clock(), []
    watched = clock.watch(oracle)

    def marking(x):
        answer = watched(x)
        if clock.calls == 1 or clock.calls % max(calls // 10, 1) == 0:
            marks.append((clock.read(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss))
        return answer

    result = solver(sense)(c, marking, known=known, time_limit=cap, max_calls=calls)
    print("| calls | farkas's ms a call | peak MB | kB more a call |\n|--:|--:|--:|--:|")
    for (before, held), (after, peak) in pairwise(marks):
        made = after.calls - before.calls
        own = (after.seconds - after.inside) - (before.seconds - before.inside)
        memory = f"{peak / 1024:.0f} | {(peak - held) / made:.2f}"
        print(f"| {after.calls} | {own / made * 1e3:.2f} | {memory} |")
    print(f"\n{case.name}: {result.reason or result.status} after {result.oracle_calls} calls")


def warm_up():
    """Load the kernels before any clock runs."""
    case = Case("permutahedron:12")
    _, c, known, oracle = case.build(farkas.Row, 0)
    for method in "auto", "simplex", "conic":
        farkas.maximize(c, oracle, known=known, method=method)
    exactly(case, None, both=True)


def main():
    parser = argparse.ArgumentParser(usage=__doc__.partition("Usage: ")[2])
    parser.add_argument("cases", nargs="*")
    parser.add_argument("--listed", action="store_true")
    parser.add_argument("--large", nargs="?", const="permutahedron:200", type=Case)
    parser.add_argument("--long", nargs="?", const="staircase:1000", type=Case)
    parser.add_argument("--calls", type=int, default=20_000)
    parser.add_argument("--cap", type=float, help="seconds a run: 90, or 600 with --long")
    given = parser.parse_args()
    warm_up()
    if given.listed:
        listed_table(given.cases, given.cap or 90)
    elif given.large:
        large(given.large, given.cap or 90)
    elif given.long:
        long_run(given.long, given.cap or 600, given.calls)
    else:
        table(given.cases, given.cap or 90)


if __name__ == "__main__":
    main()
