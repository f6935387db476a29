"""Processor time of `solve_lmi` on Lyapunov inequalities and on Gram matrices.

Usage: matrix_inequalities.py [lyapunov] [gram]
"""

import sys
import time
from itertools import combinations_with_replacement

import numpy as np

from farkas.perceptron import LMI, solve_lmi


def unit(k, i, j):
    """The symmetric matrix whose entries add up to 2, all at (i, j) and (j, i)."""
    matrix = np.zeros((k, k), dtype=int)
    matrix[i, j] = 1
    return matrix + matrix.T


def lyapunov(k, feasible):
    """P ≻ 0 and AᵀP + PA ≺ 0, for a dense A whose spectrum is shifted to one side of the axis."""
    A = np.random.default_rng(k).integers(-9, 10, (k, k))
    spectrum = np.linalg.eigvals(A).real
    shift = np.ceil(spectrum.max()) + 1 if feasible else np.floor(spectrum.min()) - 1
    A -= int(shift) * np.eye(k, dtype=int)
    basis = [unit(k, i, j) for i, j in combinations_with_replacement(range(k), 2)]
    return LMI(basis), LMI([-A.T @ P - P @ A for P in basis])


def gram(variables, feasible):
    """The Gram matrices of a sextic form: a sum of squares, or that made negative on one axis."""
    monomials = list(combinations_with_replacement(range(variables), 3))
    k, alike = len(monomials), {}
    for i, j in combinations_with_replacement(range(k), 2):
        alike.setdefault(tuple(sorted(monomials[i] + monomials[j])), []).append(unit(k, i, j))
    free = [other - first for first, *rest in alike.values() for other in rest]
    random = np.random.default_rng(k)
    factor = random.integers(-3, 4, (k, k))
    constant = factor @ factor.T + sum(random.integers(-50, 51) * matrix for matrix in free)
    if not feasible:
        constant[0, 0] = -1
    return (LMI(free, constant),)


FAMILIES = {"lyapunov": (lyapunov, (10, 20, 30)), "gram": (gram, (4, 5))}


def main(names):
    solve_lmi(*lyapunov(6, True))  # load the kernels
    print("| family | order | variables | feasible, s | infeasible, s |\n|---|--:|--:|--:|--:|")
    for name in names or FAMILIES:
        build, sizes = FAMILIES[name]
        for size in sizes:
            cells = []
            for feasible in True, False:
                started = time.process_time()
                result = solve_lmi(*(system := build(size, feasible)), time_limit=30)
                decided = result.status == ("feasible" if feasible else "infeasible")
                cells.append(f"{time.process_time() - started:.1f}" if decided else "undecided")
            print(
                f"| {name} | {system[0].order} | {system[0].n} | {' | '.join(cells)} |", flush=True
            )


if __name__ == "__main__":
    main(sys.argv[1:])
