"""`farkas.linprog` beside SciPy's on many small dense LPs in one process.

python tests/benchmarks/small_lps.py [--rounds N]
"""

import argparse
import math
import time

import numpy as np
import scipy.optimize

import farkas

SIZES = {(4, 6): 100, (20, 30): 20, (100, 150): 2}
"""Rows and columns, and how many different LPs a round solves."""
DATA = {
    "integers": lambda values: np.ceil(100 * values),
    "two decimals": lambda values: np.ceil(1000 * values) / 100,
    "full doubles": lambda values: values,
}


def instance(rows, columns, rounded, seed):
    """0 is feasible, and the first row bounds the LP. The other rows have mixed signs."""
    random = np.random.default_rng(seed)
    matrix, sides = random.uniform(-1, 1, (rows, columns)), random.random(rows)
    matrix[0], sides[0] = random.random(columns), columns / 2
    return -rounded(random.random(columns)), rounded(matrix), rounded(sides)


def timed(linprog, problems):
    """CPU milliseconds an LP, and the optima."""
    started = time.process_time()
    optima = [linprog(*problem).fun for problem in problems]
    return 1000 * (time.process_time() - started) / len(problems), optima


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="the best round counts")
    rounds = parser.parse_args().rounds
    print("| size | data | farkas, ms | SciPy, ms | ratio |\n|---|---|--:|--:|--:|")
    for (rows, columns), count in SIZES.items():
        for name, rounded in DATA.items():
            problems = [instance(rows, columns, rounded, seed) for seed in range(count)]
            ours = theirs = math.inf
            for _ in range(rounds):
                our_time, exact = timed(farkas.linprog, problems)
                their_time, approximate = timed(scipy.optimize.linprog, problems)
                assert np.allclose(list(map(float, exact)), approximate)
                ours, theirs = min(ours, our_time), min(theirs, their_time)
            figures = f"{ours:.2f} | {theirs:.2f} | {ours / theirs:.2f}"
            print(f"| {rows} \N{MULTIPLICATION SIGN} {columns} | {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
