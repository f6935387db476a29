"""A program in the one form that the proofs need, and its two sides as regions.

The standard form maximises over free variables, and has one constraint a·x ≤ b or a·x = b for each
row of the original. A dual point lists the rows' multipliers, then each matrix's upper triangle.
"""

from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Sparse, sparse
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.row import Row
from farkas.model.run import tick
from farkas.model.semidefinite import Pencil, SemidefiniteProgram, Symmetric
from farkas.rational.sparse import add_multiple, scaled
from farkas.sdp.floats import FloatAnswer, float_rows, float_vector
from farkas.sdp.region import FloatProgram


def maximised_objective(lp: LinearProgram) -> Sparse:
    """The objective, as one to maximise."""
    return scaled(lp.objective or {}, ONE if lp.maximize else -ONE)


def standard_form(
    program: SemidefiniteProgram, inset: mpq = ZERO, outset: mpq = ZERO
) -> SemidefiniteProgram:
    """The standard form, with margins (Jansson, Chaykin and Keil).

    Its points have slacks and eigenvalues of at least `inset` in the original. Its dual solutions
    are the original's once `outset` is added to their multipliers and eigenvalues.
    """
    lp, objective, constraints, pencils = (
        program.linear,
        maximised_objective(program.linear),
        [],
        [],
    )
    for i, row in enumerate(lp.rows):
        sides = (row.b, row.b) if row.equation else (None, row.b - inset)
        constraints.append(Constraint(f"r{i}", row.terms, *sides))
        add_multiple(objective, ZERO if row.equation else -outset, row.terms)
    for pencil in program.pencils:
        constant = dict(pencil.constant)
        add_multiple(constant, -inset, {(i, i): ONE for i in range(pencil.order)})  # type: ignore
        pencils.append(replace(pencil, constant=constant))
        traces = {j: _trace(matrix) for j, matrix in pencil.terms.items()}
        add_multiple(objective, outset, {j: trace for j, trace in traces.items() if trace})
    columns = tuple([Column(column.name, None) for column in lp.columns])
    stated = None if lp.objective is None and not objective else objective
    linear = LinearProgram(columns, tuple(constraints), stated, maximize=True)
    return SemidefiniteProgram(linear, tuple(pencils))


def _trace(matrix: Symmetric) -> mpq:
    return sum([a for (i, j), a in matrix.items() if i == j], ZERO)


def primal_region(program: SemidefiniteProgram, homogeneous: bool = False) -> FloatProgram:
    """The feasible points; or the rays, if `homogeneous`."""
    lp, rows, pencils = program.linear, program.linear.rows, program.pencils
    if homogeneous:
        rows = tuple([Row.from_terms(row.terms, ZERO, None, row.equation) for row in rows])
        pencils = tuple([replace(pencil, constant={}) for pencil in pencils])
    return FloatProgram(lp.n, rows, pencils, maximised_objective(lp))


def dual_region(program: SemidefiniteProgram, homogeneous: bool = False) -> FloatProgram:
    """The dual solutions, which maximise minus their bound; or their rays, if `homogeneous`."""
    lp, pencils = program.linear, []
    equations: list[Sparse] = [{} for _ in range(lp.n)]
    for i, row in enumerate(lp.rows):
        for j, a in row.terms.items():
            equations[j][i] = a
    objective, n = sparse([-row.b for row in lp.rows]), len(lp.rows)
    for pencil in program.pencils:
        number: dict[tuple[int, int], int] = {}
        units: dict[int, Symmetric] = {}
        for i in range(pencil.order):
            tick()
            for j in range(i, pencil.order):
                number[i, j], units[n] = n, {(i, j): ONE}
                n += 1
        targets = [(equations[j], matrix) for j, matrix in pencil.terms.items()]
        for target, matrix in [(objective, pencil.constant), *targets]:
            tick()
            target |= {number[i, j]: -a if i == j else -2 * a for (i, j), a in matrix.items() if a}
        pencils.append(Pencil(pencil.order, {}, units))
    wanted = {} if homogeneous else maximised_objective(lp)
    rows = [Row.from_terms(a, wanted.get(j, ZERO), None, True) for j, a in enumerate(equations)]
    rows += [Row.from_terms({i: -ONE}, ZERO) for i, row in enumerate(lp.rows) if not row.equation]
    return FloatProgram(n, rows, pencils, objective)


def checked_guess(program: SemidefiniteProgram, guess: FloatAnswer) -> FloatAnswer:
    """The guess in arrays of floats. Raises InputError if they do not fit the program."""
    lp = program.linear
    x = None if guess.x is None else _with_shape(guess.x, (lp.n,), "the point")
    if guess.duals is None:
        return FloatAnswer(x, None, None)
    if len(guess.duals) != len(program.pencils):
        counts = f"{len(guess.duals)} dual matrices for {len(program.pencils)} blocks"
        raise InputError(f"the answer has {counts}")
    pairs = zip(guess.duals, program.pencils, strict=True)
    duals = [_with_shape(Y, (pencil.order,) * 2, "a dual matrix") for Y, pencil in pairs]
    return FloatAnswer(x, guess.row_duals, duals)


def standard_guess(program: SemidefiniteProgram, guess: FloatAnswer) -> FloatAnswer:
    """A shaped guess as one for the standard form, where bounds have multipliers too."""
    lp, x, duals = program.linear, guess.x, guess.duals
    if duals is None:
        return guess
    given = np.zeros(len(lp.constraints)) if guess.row_duals is None else guess.row_duals
    sizes = np.abs(_with_shape(given, (len(lp.constraints),), "the rows' duals"))
    rows = float_rows([row.terms for row in lp.rows], lp.n)
    slack = np.array([float(row.b) for row in lp.rows]) - (0 if x is None else rows @ x)
    nearest: dict[int, int] = {}
    for i in np.argsort(slack):
        nearest.setdefault(lp.sides[i].position, i)
    y = np.zeros(len(lp.rows))
    for position, i in nearest.items():
        y[i] = sizes[position - lp.n] if position >= lp.n else 0
    answer = FloatAnswer(x, y, duals)
    if bounds := [i for i, side in enumerate(lp.sides) if side.position < lp.n]:
        region = dual_region(program)
        point = dual_point(program, answer, region)
        assert point is not None
        y[bounds] = np.maximum(rows[bounds] @ region.residual(point), 0)
    return answer


def _with_shape(values: np.ndarray, shape: tuple[int, ...], what: str) -> np.ndarray:
    if (array := np.asarray(values, dtype=float)).shape != shape:
        raise InputError(f"{what} of the answer has the shape {array.shape}, not {shape}")
    return array


def dual_point(
    program: SemidefiniteProgram, guess: FloatAnswer, region: FloatProgram, outset: float = 0.0
) -> np.ndarray | None:
    """The dual part of a guess in standard form, as a point near one of the dual regions."""
    if guess.duals is None:
        return None
    rows = program.linear.rows
    y = np.zeros(len(rows)) if guess.row_duals is None else guess.row_duals
    triangles = [(Y + outset * np.eye(len(Y)))[np.triu_indices(len(Y))] for Y in guess.duals]
    point = np.concatenate([np.abs(y) + outset, *triangles])
    if free := [i for i, row in enumerate(rows) if row.equation]:
        point[free] = y[free]
        if np.isfinite(residual := region.residual(point)).all():
            columns = np.array([float_vector(rows[i].terms, program.linear.n) for i in free])
            point[free] += np.linalg.lstsq(columns.T, residual)[0]
    return point
