"""Strict linear matrix inequalities, as a conic system."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from farkas.certificates.interior import SEMIDEFINITE
from farkas.certificates.proofs import Interior, Statement
from farkas.certificates.semidefinite import MatrixInfeasible, MatrixInterval
from farkas.cones import Orthant, Product, Semidefinite
from farkas.cones.systems import ticking
from farkas.model.errors import InputError
from farkas.model.events import PointFound
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, as_sequence, dense, quoted
from farkas.model.options import Options
from farkas.model.outcomes import LimitReached
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.model.semidefinite import Pencil, SemidefiniteProgram, Symmetric, inner
from farkas.perceptron.margins import free_variables, refutation, with_margins
from farkas.perceptron.solving import INTERIOR, PerceptronResult, blank_result, solve
from farkas.perceptron.thinness import Thinness
from farkas.rational.tableau import read_matrix
from farkas.results import checked_result
from farkas.sdp.proving import search

CUTTING_PLANE = "cutting-plane"
_EMPTY = "it is proven that there is no interior point"
FEW = 10
"""The most variables for which the perceptron, whose round takes n² updates, is the default."""


class LMI:
    """constant + Σ xⱼ·matrices[j] is positive definite. The matrices are symmetric, of one order.

    Parameters
    ----------
    matrices : sequence of matrices
        One for each variable.
    constant : matrix
        The constant term; zero by default.

    Raises
    ------
    InputError
        If there is no matrix, or they are not symmetric and of one order.

    Examples
    --------
    >>> LMI([[[1, 0], [0, -1]]], constant=[[0, 1], [1, 3]]).order
    2
    """

    def __init__(self, matrices: Any, constant: Any = None) -> None:
        named = {f"matrices[{j}]": M for j, M in enumerate(as_sequence(matrices, "matrices"))}
        if not named:
            raise InputError("an LMI needs at least one matrix")
        self.n = len(named)
        if constant is not None:
            named["constant"] = constant
        squares = {name: _symmetric(matrix, name) for name, matrix in named.items()}
        self.order = k = squares["matrices[0]"][0]
        for name, (order, _) in squares.items():
            if order != k:
                raise InputError(f"{name} has order {order}, but matrices[0] has order {k}")
        _, fixed = squares.pop("constant", (k, {}))
        terms = {j: M for j, (_, M) in enumerate(squares.values()) if M}
        self._pencil = Pencil(k, fixed, terms)

    @property
    def rows(self) -> list[Vector]:
        """For each entry, its n coefficients and then its constant."""
        return [dense(entry, self.n + 1) for entry in _entries(self._pencil, self.n)]


@isolated
def solve_lmi(*inequalities: LMI, **options: Any) -> PerceptronResult:
    """A rational x that satisfies all the inequalities. Options and result are those of `solve`.

    Constant terms are multiplied by one more variable t > 0, which is divided out of the answer.
    There is one more method, "cutting-plane", which calls the semidefinite solver. It is the
    default for more than 10 variables, unless an option is given that only the perceptron has.

    Parameters
    ----------
    *inequalities : LMI
        The inequalities, all in the same variables.
    **options : Any
        Those of `solve`; `method` may also be "cutting-plane".

    Returns
    -------
    PerceptronResult
        The status `feasible` with `x`, `infeasible` (by cutting planes only), or `limit`.

    Raises
    ------
    InputError
        If the inequalities do not fit together, or an option cannot be used.

    Examples
    --------
    >>> 0 < solve_lmi(LMI([[[1, 0], [0, -1]]], constant=[[0, 0], [0, 1]])).x[0] < 1
    True
    """
    n, pencils = _variables(inequalities), [each._pencil for each in inequalities]
    limits = {name: options.pop(name, None) for name in ("time_limit", "callback")}
    method = options.pop("method", "rescaled" if options or n <= FEW else CUTTING_PLANE)
    if method not in (methods := ("classic", "rescaled", CUTTING_PLANE)):
        raise InputError(f"method must be one of {', '.join(methods)}, not {quoted(method)}")
    if method == CUTTING_PLANE and options:
        raise InputError(f"the method {method} has no option {quoted(next(iter(options)))}")
    with Options(**limits).new_run() as run:
        try:
            if method == CUTTING_PLANE:
                return _by_cutting_planes(n, pencils, run)
            return _by_perceptron(n, pencils, run, method, options)
        except LimitReached as limit:
            return checked_result(blank_result(method), None, limit, proven={})


def _by_perceptron(
    n: int, pencils: list[Pencil], run: Run, method: str, options: dict[str, Any]
) -> PerceptronResult:
    width, homogeneous = _homogenised(n, pencils)
    entries = [entry for pencil in homogeneous for entry in _entries(pencil, width)]
    rows = [dense(entry, width) for entry in ticking(entries)]
    cone = Product(*[Semidefinite(pencil.order) for pencil in pencils])
    cone = Product(cone, Orthant(1)) if width > n else cone
    result = solve(rows, cone, method, callback=run.emit if run.listener else None, **options)
    if result.x is not None and width > n:
        return _with_point(partial(replace, result), n, pencils, result.x)
    if (thinness := result.thinness) is None or thinness.width or result.reason is None:
        return result
    with run.overtime():
        proof = refutation(with_margins(width, homogeneous), thinness.multipliers)
    limit = LimitReached(result.reason, result.message)
    proven = {"thinness": thinness}
    return checked_result(partial(replace, result), proof, limit, proven=proven)


def _homogenised(n: int, pencils: list[Pencil]) -> tuple[int, list[Pencil]]:
    """The number of variables and the pencils, with any constants multiplied by a last t > 0."""
    if not any(pencil.constant for pencil in pencils):
        return n, pencils
    every = [*pencils, Pencil(1, {(0, 0): ONE}, {})]
    return n + 1, [
        Pencil(p.order, {}, p.terms | {n: p.constant} if p.constant else p.terms) for p in every
    ]


def _by_cutting_planes(n: int, pencils: list[Pencil], run: Run) -> PerceptronResult:
    """Solve the semidefinite program of the pencils as given, which is usually enough.

    If its answer is a singular point, or there is none, the program with margins decides.
    """
    result, (width, cone) = blank_result(CUTTING_PLANE), _homogenised(n, pencils)
    as_given = [SemidefiniteProgram(free_variables(n), tuple(pencils))] if width > n else []
    for program in (*as_given, with_margins(width, cone)):
        found = search(program, None, run, ONE, "level-set")
        match proof := found.certificate():
            case MatrixInfeasible():
                proven = {"thinness": _thinness(proof, pencils)}
                return checked_result(
                    result, proof, proven=proven, status="infeasible", message=_EMPTY
                )
            case MatrixInterval(point=point, squares=factors) if point is not None:
                ranks = [len(factor.weights) for factor in factors]
                if program in as_given and ranks != [pencil.order for pencil in pencils]:
                    continue
                if (answer := _with_point(result, n, pencils, point)).x is not None:
                    run.emit(PointFound(answer.x, None))
                return answer
    return checked_result(result, None, found.limit(), proven={})


def _thinness(proof: MatrixInfeasible, pencils: list[Pencil]) -> Thinness:
    """The dual matrices as one multiplier of the homogenised system."""
    pairs = [(pencil, dual.entries) for pencil, dual in zip(pencils, proof.duals, strict=False)]
    ray = [Y.get((min(ij), max(ij)), ZERO) for p, Y in pairs for ij in np.ndindex(p.order, p.order)]
    if any(pencil.constant for pencil in pencils):
        ray.append(-sum([inner(pencil.constant, Y) for pencil, Y in pairs], ZERO))
    return Thinness(((tuple(ray), ONE),), ZERO)


def _with_point(
    result: Callable[..., PerceptronResult], n: int, pencils: list[Pencil], point: Vector
) -> PerceptronResult:
    """The result for a solution of the homogenised system."""
    x, slacks = tuple([a / point[n] for a in point[:n]]) if len(point) > n else point, []
    for entry in (entry for pencil in pencils for entry in _entries(pencil, n)):
        terms = {j: -a for j, a in entry.items() if j < n}
        slacks.append(Row.from_terms(terms, entry.get(n, ZERO), length=n))
    shape = tuple((SEMIDEFINITE, pencil.order) for pencil in pencils)
    proof = Interior(Statement(n, tuple(slacks), True), shape, x)
    return checked_result(result, proof, proven={"x": x}, status="feasible", message=INTERIOR)


def _entries(pencil: Pencil, n: int) -> list[Sparse]:
    """For each entry, row by row: its coefficients, with the constant as the n-th."""
    k = pencil.order
    entries: list[Sparse] = [{} for _ in range(k * k)]
    for variable, matrix in {**pencil.terms, n: pencil.constant}.items():
        for (i, j), a in matrix.items():
            entries[i * k + j][variable] = entries[j * k + i][variable] = a
    return entries


def _variables(inequalities: tuple[LMI, ...]) -> int:
    if not inequalities:
        raise InputError("there is no inequality to solve")
    for i, inequality in enumerate(inequalities):
        if not isinstance(inequality, LMI):
            raise InputError(f"inequality {i} must be an LMI, not {quoted(inequality)}")
        if inequality.n != (n := inequalities[0].n):
            raise InputError(f"inequality {i} has {inequality.n} variables, but the first has {n}")
    return n


def _symmetric(matrix: Any, name: str) -> tuple[int, Symmetric]:
    try:
        rows, k = read_matrix(matrix)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if len(rows) != k or not k:
        raise InputError(f"{name} must be square and not empty, but is {len(rows)} × {k}")
    for i, row in enumerate(rows):
        for j, entry in row.items():
            if rows[j].get(i) != entry:
                raise InputError(f"{name} is not symmetric at ({i}, {j})")
    return k, {(i, j): a for i, row in enumerate(rows) for j, a in row.items() if i <= j}
