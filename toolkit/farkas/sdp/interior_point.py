"""Guesses from CVXOPT's interior-point method, which the `sdp` extra brings.

CVXOPT lets its caller solve the Newton systems. That is where the clock is read, and where large
sparse pencils are kept sparse.
"""

import importlib.util
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg
from scipy import sparse

from farkas.floating.pacing import need_time_to_factor
from farkas.model.run import Run, tick
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.sdp import thresholds
from farkas.sdp.floats import FloatAnswer, FloatPencil, float_rows, float_vector

NAME = "interior-point"


class _Cone(NamedTuple):
    """Minimise c·x where h − Gx is in the cone and Ax = b. The cone starts with `rows` numbers."""

    c: np.ndarray
    G: sparse.csr_array
    h: np.ndarray
    A: sparse.csr_array
    b: np.ndarray
    rows: int
    orders: list[int]

    def blocks(self) -> list[slice]:
        ends = np.cumsum([self.rows, *[order * order for order in self.orders]])
        return list(map(slice, ends[:-1], ends[1:]))


def is_installed() -> bool:
    return importlib.util.find_spec("cvxopt") is not None


def propose(program: SemidefiniteProgram, gap: float, run: Run) -> FloatAnswer | None:
    """A guess for a program in standard form, or None if the solver breaks down."""
    need_time_to_factor([pencil.order for pencil in program.pencils], thresholds.STEP_COST)
    cone, equation = _cone_of(program)
    c, G, h, A, b = cone[:5]
    x, y, z = np.zeros(len(c)), np.zeros(len(b)), np.zeros(len(h))
    # CVXOPT needs independent equations and variables. What is left out may settle the matter.
    kept, inconsistency = _independent(A, b)
    free, ray = _independent(sparse.vstack([G, A]).T.tocsr(), c)
    if inconsistency is not None:
        y = -inconsistency
    elif ray is not None:
        x = -ray
    elif len(free):
        smaller = cone._replace(c=c[free], G=G[:, free], A=A[kept][:, free], b=b[kept])
        if (
            found := _solve(
                smaller,
                min(
                    max(gap * thresholds.SOLVER_SHARE, thresholds.LEAST_TOLERANCE),
                    thresholds.MOST_TOLERANCE,
                ),
                run,
            )
        ) is None:
            return None
        x[free], y[kept], z[:] = found
    else:
        z[: cone.rows] = np.maximum(-h[: cone.rows], 0)
        for order, block in zip(cone.orders, cone.blocks(), strict=True):
            values, vectors = np.linalg.eigh(h[block].reshape(order, order))
            z[block] = ((vectors * (values < 0)) @ vectors.T).ravel()
    row_duals = np.zeros(len(equation))
    row_duals[equation], row_duals[~equation] = y, z[: cone.rows]
    duals = [z[block].reshape(k, k) for k, block in zip(cone.orders, cone.blocks(), strict=True)]
    return FloatAnswer(x, row_duals, duals)


def _cone_of(program: SemidefiniteProgram) -> tuple[_Cone, np.ndarray]:
    """With which of the constraints are equations."""
    lp = program.linear
    rows = float_rows([each.terms for each in lp.constraints], lp.n)
    right = np.array([float(each.upper) for each in lp.constraints])  # type: ignore[arg-type]
    equation = np.array([each.lower is not None for each in lp.constraints], dtype=bool)
    pencils = [FloatPencil(pencil, lp.n).flattened() for pencil in program.pencils]
    G = sparse.vstack([rows[~equation], *[-each[:, :-1] for each in pencils]], format="csr")
    h = np.concatenate([right[~equation], *[each[:, [-1]].toarray().ravel() for each in pencils]])
    c, orders = -float_vector(lp.objective or {}, lp.n), [each.order for each in program.pencils]
    return _Cone(c, G, h, rows[equation], right[equation], int(sum(~equation)), orders), equation


def _independent(rows: Any, right: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
    """A basis among the rows; and weights y with yᵀ·rows = 0 and y·right > 0, if there are any."""
    if not len(right):
        return np.arange(0), None
    need_time_to_factor([len(right)])
    gram = (rows @ rows.T).toarray()
    norms = np.sqrt(gram.diagonal()) + (gram.diagonal() == 0)
    gram, right = gram / np.outer(norms, norms), right / norms
    _, order, rank, _ = scipy.linalg.lapack.dpstrf(gram, tol=thresholds.DEPENDENT)
    basis = np.sort(order[:rank] - 1)
    if rank < len(right):
        kernel = np.linalg.eigh(gram)[1][:, : len(right) - rank]
        if np.linalg.norm(part := kernel.T @ right) > thresholds.OFF_SPAN * np.linalg.norm(right):
            return basis, kernel @ part / norms
    return basis, None


def _solve(cone: _Cone, tolerance: float, run: Run) -> list[Any] | None:
    """x, y and z. Those that CVXOPT leaves out, when it finds a side infeasible, are 0."""
    import cvxopt
    from cvxopt import misc, solvers

    def to_cvxopt(matrix: Any) -> Any:
        entries = matrix.tocoo()
        places = entries.row.tolist(), entries.col.tolist()
        return cvxopt.spmatrix(entries.data.tolist(), *places, matrix.shape, "d")

    dims = {"l": cone.rows, "q": [], "s": cone.orders}
    c, h, b = (cvxopt.matrix(v.tolist(), (len(v), 1), "d") for v in (cone.c, cone.h, cone.b))
    G, A = to_cvxopt(cone.G), to_cvxopt(cone.A)
    small = len(cone.c) ** 2 * len(cone.h) <= thresholds.QR_WORK and len(cone.b) < len(cone.c)
    factor = misc.kkt_qr(G, dims, A) if small else _Schur(cone).factor

    def timed(scaling: Any) -> Any:
        need_time_to_factor(cone.orders, thresholds.STEP_COST)
        run.spend(1)
        return factor(scaling)

    found = None
    for slack in thresholds.TOLERANCE_FACTORS:
        options = dict.fromkeys(("abstol", "reltol", "feastol"), tolerance * slack)
        options |= {"show_progress": False, "maxiters": thresholds.SOLVER_STEPS}
        with suppress(ArithmeticError, ValueError):  # an iterate left the cone, and is lost
            found = solvers.conelp(c, G, h, dims, A, b, kktsolver=timed, options=options)
            if found["status"] != "unknown":
                break
    return found and [0 if found[v] is None else np.array(found[v]).ravel() for v in "xyz"]


class _Schur:
    """Newton systems by their Schur complement Gᵀ(WᵀW)⁻¹G, with no dense copy of G."""

    def __init__(self, cone: _Cone) -> None:
        self._cone, self._A = cone, cone.A.toarray()
        self._blocks = [cone.G[block].T.tocsr() for block in cone.blocks()]
        self._terms = list(map(self._supports, self._blocks, cone.orders))

    @staticmethod
    def _supports(columns: Any, order: int) -> list[tuple[int, np.ndarray, Any]]:
        """For each variable in a block: the rows that its matrix uses, and its part in those."""
        terms = []
        for j in np.flatnonzero(np.diff(columns.indptr)):
            tick()
            span = slice(*columns.indptr[j : j + 2])
            used, places = np.unique(np.divmod(columns.indices[span], order), return_inverse=True)
            part = np.zeros((len(used), len(used)))
            part[tuple(places.reshape(2, -1))] = columns.data[span]
            terms.append((int(j), used, part))
        return terms

    def factor(self, scaling: Any) -> Callable[[Any, Any, Any], None]:
        cone, A = self._cone, self._A
        inverse, roots = np.array(scaling["di"]).ravel(), list(map(np.array, scaling["rti"]))
        scaled = sparse.diags_array(inverse, shape=(cone.rows,) * 2) @ cone.G[: cone.rows]
        H = (scaled.T @ scaled).toarray()
        for block, terms, root in zip(self._blocks, self._terms, roots, strict=True):
            R = root @ root.T
            for j, used, part in terms:
                tick()
                H[j] += block @ (R[used].T @ (part @ R[used])).ravel()
        system = np.block([[(H + H.T) / 2, A.T], [A, np.zeros((len(A), len(A)))]])
        factors, pivots, singular = scipy.linalg.lapack.dgetrf(system)
        if singular or not np.isfinite(factors).all():
            raise ArithmeticError

        def transform(z: np.ndarray, back: bool = False) -> np.ndarray:
            """W⁻ᵀz, or W⁻¹z on the way back. CVXOPT fills only one triangle of a matrix."""
            parts = [inverse * z[: cone.rows]]
            for block, root in zip(cone.blocks(), roots, strict=True):
                half, T = np.triu(z[block].reshape(root.shape)), root.T if back else root
                parts.append((T.T @ (half + np.triu(half, 1).T) @ T).ravel())
            return np.concatenate(parts)

        def solve(*vectors: Any) -> None:
            need_time_to_factor(cone.orders, thresholds.STEP_COST)
            x, y, z = (np.asarray(v).reshape(-1) if len(v) else np.zeros(0) for v in vectors)
            scaled_z = transform(z)
            right = np.concatenate([x + cone.G.T @ transform(scaled_z, back=True), y])
            x[:], y[:] = np.split(scipy.linalg.lapack.dgetrs(factors, pivots, right)[0], [len(x)])
            z[:] = transform(cone.G @ x) - scaled_z

        return solve
