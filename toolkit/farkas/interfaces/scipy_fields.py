"""A point and its multipliers in the fields of SciPy's result."""

import math
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from farkas.certificates.proofs import Certificate, Optimal, Statement
from farkas.lp.by_name import slopes_by_position
from farkas.model.numbers import ZERO, Vector, dot, over_common_denominator
from farkas.model.outcomes import Reason
from farkas.model.program import LinearProgram
from farkas.results import SolverResult

_GROUPS = ("ineqlin", "eqlin", "lower", "upper")


class LinprogResult(SolverResult, OptimizeResult):
    """SciPy's result. Printing it leaves out the certificate, which is as long as the LP.

    Attributes
    ----------
    x : ndarray or None
        The point, in `mpq`.
    fun : mpq or None
        Its objective.
    status : int
        SciPy's code: 0 is optimal. SciPy's other fields are there too.
    certificate : Certificate or None
        The proof.
    reason : Reason or None
        Why the run stopped without a proof, if it did.
    bound : mpq or None
        No feasible point has a lower objective.
    bound_certificate : Certificate or None
        The proof of `bound`.
    """

    status: int  # type: ignore[assignment]

    def _shown(self) -> OptimizeResult:
        hidden = ["certificate", "bound_certificate"]
        hidden += [] if self.get("reason") else ["reason", "bound"]
        return OptimizeResult({key: self[key] for key in self if key not in hidden})

    def __repr__(self) -> str:
        return repr(self._shown())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str | None:
        return None if (proof := self.get("certificate")) is None else proof._page(self._shown())


def describe(
    lp: LinearProgram,
    x: Vector | None,
    certificate: Certificate | None = None,
    reason: Reason | None = None,
    **more: Any,
) -> LinprogResult:
    """The fields that follow from a point and, for marginals, from a proof of optimality."""
    slopes = slopes_by_position(lp, certificate) if isinstance(certificate, Optimal) else ()
    residuals = {} if x is None else _residuals(lp, x, slopes)
    marginals = _marginals(lp, slopes) if slopes else {}
    groups = {
        name: OptimizeResult(residual=residuals.get(name), marginals=marginals.get(name))
        for name in _GROUPS
    }
    return LinprogResult(
        x=None if x is None else _array(x),
        fun=None if x is None else _value(lp, x, certificate),
        slack=residuals.get("ineqlin"),
        con=residuals.get("eqlin"),
        certificate=certificate,
        reason=reason,
        **groups,
        **more,
    )


def _value(lp: LinearProgram, x: Vector, proof: Certificate | None) -> Any:
    return proof.value if isinstance(proof, Optimal) else Statement.of(lp).value_at(x)


def _residuals(lp: LinearProgram, x: Vector, slopes: Vector) -> dict[str, np.ndarray]:
    numerators, denominator = over_common_denominator(x)
    # The checked proof shows that a row with a nonzero multiplier is tight.
    gaps = [
        ZERO if slope else each.upper - dot(each.terms, numerators) / denominator
        for each, slope in zip_longest(lp.constraints, slopes[lp.n :])
    ]
    placed = list(zip(lp.columns, x, strict=True))
    return {
        **_by_kind(lp, gaps),
        "lower": _array(math.inf if each.lower is None else at - each.lower for each, at in placed),
        "upper": _array(math.inf if each.upper is None else each.upper - at for each, at in placed),
    }


def _marginals(lp: LinearProgram, slopes: Vector) -> dict[str, np.ndarray]:
    # A fixed variable has one multiplier; its sign says which of the two bounds holds it.
    return {
        **_by_kind(lp, slopes[lp.n :]),
        "lower": _array([slope if slope > ZERO else ZERO for slope in slopes[: lp.n]]),
        "upper": _array([slope if slope < ZERO else ZERO for slope in slopes[: lp.n]]),
    }


def _by_kind(lp: LinearProgram, values: Sequence[Any]) -> dict[str, np.ndarray]:
    inequalities = sum(each.lower is None for each in lp.constraints)
    return {"ineqlin": _array(values[:inequalities]), "eqlin": _array(values[inequalities:])}


def _array(values: Iterable[Any]) -> np.ndarray:
    return np.fromiter(values, dtype=object)
