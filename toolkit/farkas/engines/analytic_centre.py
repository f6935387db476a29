"""Weighted analytic centres, each found from the one before.

The centre maximises Σ wᵢ·log(bᵢ - aᵢ·y) + log(R² - ‖y‖²). The last centre lies on or beyond the
newest cut, so Newton's method starts infeasible: the slacks s and their multipliers λ are
variables of their own, and it solves

    s = slacks(y),    Σ λᵢaᵢ = 0,    λᵢsᵢ = wᵢ.

Entry 0 belongs to the ball, whose slack is (R² - ‖y‖²)/2R and whose normal is y/R.
"""

import numpy as np
from numpy.linalg import LinAlgError
from scipy.linalg.lapack import dpotrf, dpotrs

from farkas.engines.thresholds import FRACTION_TO_BOUNDARY, STALE_WEIGHT
from farkas.floating.stack import Doubles, Stack
from farkas.model.isolation import isolated
from farkas.model.run import tick


class Centre:
    """Rows are only ever added, but their `sides` and `importance` may be changed in place."""

    def __init__(self, n: int, radius: float, width: float | None = None) -> None:
        """`width` is about that of the region, if the ball is much wider."""
        self._radius = radius
        self._normals, self.sides, self.importance = Stack(n), np.empty(0), np.empty(0)
        self.y = np.zeros(n)
        self._s, self._dual = np.array([radius / 2]), np.array([2 / radius])
        self._weights, self._gram = np.empty(0), np.zeros((n, n))
        """gram = Aᵀ·diag(weights)·A, and the weights are near λ/s."""
        self._factor = np.identity(n) / (width or radius)

    @isolated
    def move(self, centred: float, norm: float, most_steps: int) -> bool:
        """Step until a full step changes the slacks by at most `centred`, relatively, in this norm.

        False if that does not happen, which means that the rows have no interior.
        """
        for _ in range(most_steps):
            tick()
            try:
                with np.errstate(over="raise", invalid="raise", divide="raise"):
                    change = self._newton_step()
            except (LinAlgError, FloatingPointError):
                break
            if (
                change is not None
                and np.linalg.norm(change, norm) <= centred
                and self.slacks().min() > 0
            ):
                return True
        return False

    def add(self, normals: Doubles, sides: Doubles) -> range:
        """A new slack starts at no less than the width of Dikin's ellipsoid across its row.

        Returns the rows' positions.
        """
        if not len(sides):
            return range(0)
        widths = np.sqrt((normals.T * self._solve(normals.T)).sum(axis=0))
        slacks = np.maximum(sides - normals @ self.y, widths)
        for normal in normals:
            self._normals.push(normal)
        self.sides = np.append(self.sides, sides)
        self._s, self._dual = np.append(self._s, slacks), np.append(self._dual, 1 / slacks)
        self._weights = np.append(self._weights, np.zeros(len(sides)))
        self.importance = np.append(self.importance, np.ones(len(sides)))
        return range(len(self.sides) - len(sides), len(self.sides))

    def slacks(self) -> Doubles:
        """At y, for the ball and each row."""
        ball = (self._radius**2 - self.y @ self.y) / (2 * self._radius)
        return _joined(ball, self.sides - self._normals.view @ self.y)

    def _newton_step(self) -> Doubles | None:
        """Returns the relative change of the slacks, or None if the step was shortened."""
        s, dual, outward = self._s, self._dual, self.y / self._radius
        weights = self._factorise(outward)
        residual = self.slacks() - s
        wanted = _joined(1, self.importance) / s
        pull = weights * residual - wanted
        dy = self._solve(pull[0] * outward + pull[1:] @ self._normals.view)
        ds = residual - _joined(outward @ dy, self._normals.view @ dy)
        d_dual = wanted - dual - weights * ds
        step = _safe_length(s, ds)
        self.y, self._s = self.y + step * dy, s + step * ds
        self._dual = dual + _safe_length(dual, d_dual) * d_dual
        return ds / s if step == 1 else None

    def _factorise(self, outward: Doubles) -> Doubles:
        """Factor the Hessian, and return the weights that it was built from."""
        exact = self._dual / self._s
        stale = abs(self._weights - exact[1:]) > STALE_WEIGHT * exact[1:]
        if 2 * stale.sum() > len(stale):  # a fresh product is as cheap, and sheds rounding errors
            self._weights = exact[1:]
            scaled = self._normals.view * np.sqrt(self._weights)[:, None]
            self._gram = scaled.T @ scaled
        else:
            rows = self._normals.view[stale]
            self._gram += (rows.T * (exact[1:] - self._weights)[stale]) @ rows
            self._weights[stale] = exact[1:][stale]
        hessian = self._gram + np.outer(exact[0] * outward, outward)
        hessian.flat[:: len(outward) + 1] += self._dual[0] / self._radius
        factor, failed = dpotrf(hessian.T, lower=True, clean=False, overwrite_a=True)
        if failed:
            raise LinAlgError
        self._factor = factor
        return _joined(exact[0], self._weights)

    def _solve(self, right: Doubles) -> Doubles:
        return dpotrs(self._factor, right, lower=True)[0]


def _joined(of_ball: float | Doubles, of_rows: Doubles) -> Doubles:
    return np.concatenate((np.atleast_1d(of_ball), of_rows))


def _safe_length(values: Doubles, step: Doubles) -> float:
    return FRACTION_TO_BOUNDARY / max(float((-step / values).max()), FRACTION_TO_BOUNDARY)
