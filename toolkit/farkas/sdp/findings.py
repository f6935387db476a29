"""What has been proven about the user's program so far, and the result that it amounts to."""

from gmpy2 import mpq

from farkas.certificates.proofs import Statement
from farkas.certificates.semidefinite import (
    DualMatrix,
    MatrixCertificate,
    MatrixInfeasible,
    MatrixInterval,
    MatrixRay,
    Squares,
)
from farkas.floating.pacing import need_seconds
from farkas.model.numbers import ONE, Vector, approximately
from farkas.model.outcomes import LimitReached, Multipliers, Reason
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.results import checked_result
from farkas.sdp import thresholds
from farkas.sdp.reduction import ReducedSdp
from farkas.sdp.region import ExactPoint, FloatProgram
from farkas.sdp.result import SdpResult

PRIMAL, DUAL = 0, 1


class Findings:
    """The best exact point so far of each side, or the proof that one side has none."""

    def __init__(self, program: SemidefiniteProgram, gap: mpq, method: str) -> None:
        self.program, self.gap, self.method = program, gap, method
        self.statement = Statement.of(program.linear)
        self.sides = (PRIMAL,) if program.linear.objective is None else (PRIMAL, DUAL)
        self.values: dict[int, mpq] = {}
        """For each side that has an exact point, the best one's objective."""
        self.refutation: MatrixCertificate | None = None
        self.interruption: LimitReached | None = None
        self.guessed = False
        """Whether the method gave any answer to start from."""
        self._primal: tuple[Vector | None, tuple[Squares, ...]] = None, ()
        self._dual: tuple[Multipliers, tuple[DualMatrix, ...]] = (), ()

    def keep(
        self, side: int, reduction: ReducedSdp, region: FloatProgram, exact_point: ExactPoint
    ) -> None:
        """Remember an exact point of a side of the reduced program, if it is the best."""
        value = reduction.scaling.value(exact_point.value)
        if side in self.values and value <= self.values[side]:
            return
        _need_time_to_check(exact_point)
        if side == PRIMAL and (primal := reduction.primal(region, exact_point)):
            self._primal, self.values[side] = primal, value
        elif side == DUAL and (dual := reduction.dual(region, exact_point)):
            self._dual, self.values[side] = dual, value

    def keep_ray(
        self, side: int, reduction: ReducedSdp, rays: FloatProgram, ray: ExactPoint
    ) -> None:
        """Remember an improving ray of one side, which shows that the other is empty."""
        _need_time_to_check(ray)
        if side == PRIMAL and (primal := reduction.primal(rays, ray)):
            self.refutation = MatrixRay(self.statement, self.program.pencils, *primal)
        elif side == DUAL and (dual := reduction.dual(rays, ray)):
            self.refutation = MatrixInfeasible(self.statement, self.program.pencils, *dual)

    def ends(self) -> list[mpq | None]:
        """The lower and the upper bound."""
        sign, constant = self.statement.sign, self.statement.constant
        ends = [
            constant + direction * self.values[side] if side in self.values else None
            for side, direction in ((PRIMAL, sign), (DUAL, -sign))
        ]
        return ends[::sign]

    def is_done(self) -> bool:
        if self.refutation is not None or self.sides == (PRIMAL,):
            return self.refutation is not None or bool(self.values)
        lower, upper = self.ends()
        if lower is None or upper is None:
            return False
        return upper - lower <= self.gap * max(ONE, lower, -upper)

    def certificate(self) -> MatrixCertificate | None:
        """All that was found, not yet checked."""
        if self.refutation is not None or not self.values:
            return self.refutation
        (lower, upper), pencils = self.ends(), self.program.pencils
        return MatrixInterval(self.statement, pencils, lower, upper, *self._primal, *self._dual)

    def limit(self) -> LimitReached | None:
        """Why the search is not done, if it is not."""
        if self.is_done():
            return None
        return self.interruption or LimitReached(Reason.ITERATIONS, self._why_unfinished())

    def result(self) -> SdpResult:
        proof, proven = self.certificate(), dict.fromkeys(("lower", "upper", "x"))
        if isinstance(proof, MatrixInterval):
            proven["x"] = proof.point
            if DUAL in self.sides:
                proven |= {"lower": proof.lower, "upper": proof.upper}
        status = self.refutation.claim.removeprefix("sdp-") if self.refutation else "optimal"
        return checked_result(
            SdpResult, proof, self.limit(), proven=proven, status=status, method=self.method
        )

    def _why_unfinished(self) -> str:
        """Why the search ended short of the gap."""
        names = ("feasible point", "feasible dual matrix")
        if not self.guessed:
            return f"the method {self.method} gave no answer to start from"
        if missing := [names[side] for side in self.sides if side not in self.values]:
            cause = "none was found inside the cone even with a margin, so there may be no interior"
            return f"no {' and no '.join(missing)} is proven: {cause}"
        return f"floats were not accurate enough for the gap {approximately(self.gap, 3)}"


def _need_time_to_check(exact_point: ExactPoint) -> None:
    """The checker does not read the clock, and multiplies each pair of a factor's rows."""
    products = sum(
        (len(rows) - i) * len(row) for _, rows in exact_point.squares for i, row in enumerate(rows)
    )
    need_seconds(products * thresholds.PRODUCT_SECONDS, "checking the proof")
