"""Tables 1-4 and Figure 1 of Dadush, Hojny, Huiberts and Weltge, with a column for "auto".

The paper is "A simple method for convex optimization in the oracle model". As there, the objective
has length 1, the gap is 1e-3 and a run has at most 500 calls. Writes dhhw_figure_1.png.

--authors takes the authors' other settings too (dhhw_settings.py): their initial rows, oracle
tolerance, stopping rule and variants of the methods. It prints the tables' iteration counts.

By default each family has one small generated instance. --full takes the paper's sizes, and its
matching and max-cut instances if the folder FARKAS_DATA has them in matching/ and maxcut/.
"""

import argparse
import importlib.util
import os
import random
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from farkas import convex
from farkas.problems import convex_matching, maxcut, read_convex
from farkas.problems.lpboost import LPBoost

METHODS = ["cut-loop", "ellipsoid", "analytic-center", "frank-wolfe", "auto"]
AUTHORS_METHODS = ["cut-loop", "ellipsoid", "analytic-center", "algorithm-1"]
MEASURES = ["calls", "dual integral", "primal integral"]
# For each table: its title, whether the oracle is smart, and how far off the starting bound is.
TABLES = {
    1: ("plain oracles", False, None),
    2: ("smart oracles", True, None),
    3: ("smart oracles, starting from the optimal value", True, 0.0),
    4: ("smart oracles, starting 1% of the way from the optimal value to -R", True, 0.01),
}
# The paper's rows: four call counts, four dual integrals, and three primal integrals, since it
# gives none for the cut loop. Table 2 lists only the rows that differ from Table 1, and 4 from 2.
PAPER = {}
PAPER[1] = {
    "matching": "175.44 500 500 97.44  56.28 547.32 25.34 24.46  892.03 159.55 74.15",
    "matching02": "283.77 460.77 491.69 46.46  8.46 7.64 4.05 0.56  359.95 90.00 30.49",
    "maxcut": "265.30 500 500 194.30  39.48 225.43 17.78 27.39  274.48 117.13 81.34",
    "lpboost": "91.38 489.06 479.12 269.00  3.63 14.91 21.92 51.94  339.65 54.20 52.83",
}
PAPER[2] = PAPER[1] | {
    "maxcut": "265.30 500 500 194.00  39.48 218.39 17.82 27.33  264.97 115.39 71.04",
    "lpboost": "89.56 346.38 88.00 126.75  3.77 14.75 6.14 6.12  23.25 6.00 6.26",
}
PAPER[3] = {
    "matching": "166.19 500 30.81 29.81  56.28 578.48 17.51 17.46  0 0 0",
    "matching02": "197.23 187.62 1.46 1.46  8.46 8.46 0.03 0.03  0 0 0",
    "maxcut": "225.90 500 92.70 186.50  39.47 620.00 15.55 30.00  0 0 0",
    "lpboost": "56.75 303.06 45.56 101.56  3.61 14.75 3.79 3.91  0 0 0",
}
PAPER[4] = PAPER[2] | {
    "lpboost": "90.19 346.38 87.81 126.75  3.79 14.75 6.14 6.12  23.25 6.00 6.25",
}
DIFFERENCES = """\
Each cell is our mean, then the paper's in brackets. Compare our columns with each other, for:
- matching02 is Mycielski graphs here, not the paper's 13 Color02 graphs;
- lpboost is tables that scikit-learn ships, not the paper's 16 UCI tables;
- our oracles are our own (the paper's for matching was a MIP), and counts depend on the oracle;
- the authors' code accepts a point that violates a row by up to 1e-3, as much as the gap, and its
  plain oracles return a row for an accepted point too; ours do neither, which costs calls;
- we work inside the known equations, and a cut with a known row or the ball costs no call;
- our dual bound uses the ball as well as the rows;
- our ellipsoid method cuts deep, and our analytic centre keeps every objective cut;
- our integrals count 1 for a call without a bound, so none exceeds the number of calls.
Pass --authors for the authors' tolerance and variants of the methods."""
AUTHORS_DIFFERENCES = """\
Each cell is our mean number of iterations, then the paper's in brackets. What still differs:
- matching02 is Mycielski graphs and lpboost is scikit-learn's tables, not the paper's instances;
- among equally violated odd sets, the authors' oracle returns the one that Gurobi finds, and ours
  a connected one, or with --large-sets a large one; the cut loop's count depends on that choice;
- the LPs, least-norm points, analytic centres and stumps are computed by other code."""


def authors_files(family, full):
    folder = os.environ.get("FARKAS_DATA")
    return sorted(Path(folder, family).glob("*.csv")) if full and folder else []


def triangles(count, vertices):
    draw = random.Random(count)
    triples = [sorted(draw.sample(range(vertices), 3)) for _ in range(count)]
    return sorted({edge for triple in triples for edge in combinations(triple, 2)})


def matchings(full):
    if files := authors_files("matching", full):
        return "the authors' graphs", [read_convex(path, "matching") for path in files]
    graphs = [triangles(r, 500) for r in range(30, 76, 3)] if full else [triangles(6, 40)]
    return "generated triangles", [convex_matching.ConvexMatching(edges) for edges in graphs]


def mycielski(steps):
    """Mycielski's construction, applied so many times to one edge."""
    n, edges = 2, [(0, 1)]
    for _ in range(steps):
        shadows = [edge for u, v in edges for edge in ((u, n + v), (v, n + u))]
        n, edges = 2 * n + 1, edges + shadows + [(n + v, 2 * n) for v in range(n)]
    return edges


def mycielski_matchings(full):
    graphs = [mycielski(steps) for steps in ((2, 3, 4) if full else (2,))]
    return "Mycielski graphs", [convex_matching.ConvexMatching(edges) for edges in graphs]


def cuts(full):
    if files := authors_files("maxcut", full):
        return "the authors' graphs", [read_convex(path, "maxcut") for path in files]
    draw, n = random.Random(0), 10 if full else 5
    graphs = [
        [(u, v, draw.random()) for u, v in combinations(range(n), 2)]
        for _ in range(10 if full else 1)
    ]
    return "generated complete graphs", [maxcut.MaxCut(edges) for edges in graphs]


def boosts(full):
    if importlib.util.find_spec("sklearn") is None:
        return "skipped, as scikit-learn is not installed", []
    from sklearn import datasets

    pairs = {"iris": (1, 2), "wine": (0, 1), "breast_cancer": (0, 1), "digits": (3, 8)}
    problems, stride = [], 1 if full else 4
    for name in pairs if full else ["iris"]:
        samples, labels = getattr(datasets, f"load_{name}")(return_X_y=True)
        kept = np.flatnonzero(np.isin(labels, pairs[name]))[::stride]
        problems.append(LPBoost(samples[kept].tolist(), labels[kept].tolist()))
    return "scikit-learn's tables, two classes of each", problems


FAMILIES = {
    "matching": matchings,
    "matching02": mycielski_matchings,
    "maxcut": cuts,
    "lpboost": boosts,
}


def solve(problem, smart, **options):
    c = np.array(problem.objective, dtype=float)
    oracle = problem.smart_oracle if smart else problem.oracle
    return convex.maximize(c / np.linalg.norm(c), oracle, problem.radius, problem.known, **options)


@cache
def optimal_value(problem):
    tight = solve(problem, True, gap=1e-5)
    assert tight.status == "optimal", tight.message
    return float(tight.lower)


def starting_bound(problem, off):
    """As in the authors' code, `off` is a share of the way to the trivial bound -R."""
    if off is None:
        return None
    # Rounding may put a float point's value just past the optimum, where no bound may be.
    optimum = optimal_value(problem)
    return optimum - off * (optimum + float(problem.radius)) - 1e-7


def experiments(problem):
    """The optimum, and the result of each method under the conditions of each table."""
    optimum, results = optimal_value(problem), {}
    for table, (_, smart, off) in TABLES.items():
        bound = starting_bound(problem, off)
        for method in METHODS:
            result = solve(problem, smart, gap=1e-3, max_calls=500, method=method, bound=bound)
            assert result.upper >= optimum - 1e-7, (method, result)
            results[table, method] = result
    return optimum, results


def measures(result, optimum, exact_start):
    # From the optimal value the primal integral is 0/0, which the paper prints as 0.
    primal = 0 if exact_start else result.primal_integral(optimum)
    return result.oracle_calls, result.dual_integral(optimum), primal


def print_table(table, runs):
    title, _, off = TABLES[table]
    print(f"\nTable {table}: {title}\n{'':27}" + "".join(f"{m:>17}" for m in METHODS))
    for family, instances in runs.items():
        values = [[measures(r[table, m], best, off == 0) for m in METHODS] for best, r in instances]
        printed = [f"[{float(value):.1f}]" for value in PAPER[table][family].split()]
        paper = [[*printed[:4], ""], [*printed[4:8], ""], ["", *printed[8:], ""]]
        for name, ours, theirs in zip(MEASURES, np.mean(values, axis=0).T, paper, strict=True):
            cells = "".join(f"{a:9.1f} {b:7}" for a, b in zip(ours, theirs, strict=True))
            print(f"{family if name == 'calls' else '':11}{name:16}{cells}".rstrip())


def print_authors_table(table, families, methods, large_sets):
    """Mean iterations with the authors' settings. A run that misses the gap counts as 500."""
    import dhhw_settings as authors

    title, smart, off = TABLES[table]
    print(f"\nTable {table}: {title}\n{'':11}" + "".join(f"{m:>17}" for m in methods))
    for family, problems in families.items():
        paper, cells = dict(zip(AUTHORS_METHODS, PAPER[table][family].split(), strict=False)), ""
        for method in methods:
            counts = [
                authors.iterations(problem, method, smart, starting_bound(problem, off), large_sets)
                for problem in problems
            ]
            cells += f"{np.mean(counts):9.1f} {f'[{float(paper[method]):.1f}]':7}"
        print(f"{family:11}{cells}".rstrip(), flush=True)


def draw_figure(runs):
    """The bounds on each family's first instance, under the conditions of Table 1."""
    figure = Figure(figsize=(4.2 * len(runs), 3.8), layout="constrained")
    panels = figure.subplots(1, len(runs), squeeze=False)[0]
    for axes, (family, [(optimum, results), *_]) in zip(panels, runs.items(), strict=True):
        for k, method in enumerate(METHODS):
            bounds = np.reshape(results[1, method].history, (-1, 2))
            primal, dual = (1 + (bounds - optimum) / abs(optimum)).T
            calls = np.arange(1, len(bounds) + 1)
            axes.plot(calls, dual, color=f"C{k}", label=method)
            axes.plot(calls, primal, color=f"C{k}", linestyle="--")
        axes.set(title=family, xlabel="oracle calls", ylim=(0.4, 1.6))
    panels[0].set_ylabel("dual (solid) and primal bound; optimum = 1")
    panels[0].legend()
    figure.savefig("dhhw_figure_1.png", dpi=120)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="all instances, at the paper's sizes")
    parser.add_argument("--family", action="append", choices=FAMILIES, help="only this family")
    parser.add_argument("--authors", action="store_true", help="the authors' settings")
    only = parser.add_argument_group("with --authors")
    only.add_argument("--table", action="append", type=int, choices=TABLES, help="only this table")
    only.add_argument("--method", action="append", choices=AUTHORS_METHODS, help="only this method")
    only.add_argument("--large-sets", action="store_true", help="break ties towards large odd sets")
    arguments = parser.parse_args()
    if not arguments.authors and (arguments.table or arguments.method or arguments.large_sets):
        parser.error("--table, --method and --large-sets need --authors")
    print(AUTHORS_DIFFERENCES if arguments.authors else DIFFERENCES, end="\n\n")
    if not arguments.full:
        print("These instances are far smaller than the paper's; pass --full for its sizes.")
    families = {}
    for family in arguments.family or FAMILIES:
        source, problems = FAMILIES[family](arguments.full)
        print(f"{family}: {source} ({len(problems)})", flush=True)
        if problems:
            families[family] = problems
    if arguments.authors:
        methods = arguments.method or AUTHORS_METHODS
        for table in arguments.table or TABLES:
            print_authors_table(table, families, methods, arguments.large_sets)
    elif families:
        runs = {family: list(map(experiments, problems)) for family, problems in families.items()}
        for table in TABLES:
            print_table(table, runs)
        draw_figure(runs)


if __name__ == "__main__":
    main()
