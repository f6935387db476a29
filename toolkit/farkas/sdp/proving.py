"""From a floating-point answer to proven bounds.

A solver's answer lies on the boundary of the cone, and often just outside. So the program is solved
again with margins, as in Jansson, Chaykin and Keil, "Rigorous error bounds for the optimal value in
semidefinite programming", and a little of that inner point is mixed in.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, islice
from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.certificates.checker import check
from farkas.certificates.proofs import Statement
from farkas.certificates.semidefinite import (
    DualMatrix,
    MatrixCertificate,
    MatrixInfeasible,
    MatrixInterval,
    MatrixRay,
)
from farkas.floating.threads import ONE_THREAD
from farkas.model.events import PhaseStarted
from farkas.model.isolation import isolated
from farkas.model.limits import check_limit
from farkas.model.numbers import ONE, ZERO, approximately, exact
from farkas.model.outcomes import LimitReached, Multipliers, Reason, refused
from farkas.model.run import Run, tick
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.sdp.faces import on_faces, snapped
from farkas.sdp.guess import FloatAnswer
from farkas.sdp.plain import dual_point, dual_region, plain, plain_guess, primal_region
from farkas.sdp.proposing import proposer
from farkas.sdp.region import FloatProgram, Member
from farkas.sdp.result import SdpResult

_MARGINS = (30, 3000, 2)
"""Multiples of a point's violation. Mixing takes back what a wide margin costs."""
_LEAST_VIOLATION = 1e-11
"""Below this a margin drowns in the solver's own errors."""
_RAY_RESIDUAL = 1e-3
"""A direction is tried as a ray if it misses by less than this, for each unit that it gains."""
_FINER = 1e-2
"""The share of the gap that a last solve aims at."""
_FINEST = 1e-7
"""Solves with a margin aim no finer, since a solver that breaks down gives a poor point."""
_PRIMAL, _DUAL = 0, 1


@isolated
def prove_from(
    program: SemidefiniteProgram,
    guess: FloatAnswer | None,
    run: Run,
    gap: Any,
    *,
    method: str = "auto",
) -> SdpResult:
    """Prove what the guess suggests. `method` makes any further guesses, and the first if None."""
    n, entries = program.linear.n, sum(pencil.order**2 for pencil in program.pencils)
    check_limit("entries", entries, f"the {entries} entries of the dense blocks, as a count,")
    check_limit("size", n * n, f"the square of the {n} variables")
    search, limit = _Search(program, run, exact(gap), method), None
    try:
        with ONE_THREAD, np.errstate(all="ignore"):
            search.start_from(guess)
    except LimitReached as reached:
        limit = reached
    except (OverflowError, np.linalg.LinAlgError):
        limit = LimitReached(Reason.ITERATIONS, "the numbers are beyond the range of floats")
    return search.result(limit)


class _Search:
    """The best member so far of each side, or the proof that one side has none."""

    def __init__(self, program: SemidefiniteProgram, run: Run, gap: mpq, method: str) -> None:
        self.program, self.run, self.gap = program, run, gap
        self.method, self._propose = proposer(method)
        self.statement = Statement.of(program.linear)
        self.sides = (_PRIMAL,) if program.linear.objective is None else (_PRIMAL, _DUAL)
        self.best: dict[int, Member] = {}
        self.near: dict[int, np.ndarray] = {}
        """The first guess, settled on the equations."""
        self.refutation: MatrixCertificate | None = None

    @cached_property
    def regions(self) -> list[FloatProgram]:
        return [(primal_region, dual_region)[side](self.program) for side in self.sides]

    def start_from(self, given: FloatAnswer | None) -> None:
        if given is not None:
            self.close_in(plain_guess(self.program, given))
        for share in (1.0, _FINER):
            if not self.is_done() and (guess := self.propose(share=share)) is not None:
                self.close_in(guess)

    def close_in(self, guess: FloatAnswer) -> None:
        """Try the guess as it is, then with points further inside, then on the cone's faces."""
        self.announce("rounding")
        self.near = self.settled(guess)
        if self.sides == (_PRIMAL,) and self.near:
            self.keep(_PRIMAL, islice(snapped(self.regions[_PRIMAL], self.near[_PRIMAL]), 1))
        outside = []
        for side, point in self.near.items():
            if self.is_done():
                return
            region = self.regions[side]
            if not (region.seems_inside(point) and self.keep(side, [region.rounded(point)])):
                outside.append(side)
        if self.is_done() or self.refute(guess):
            return
        if len(outside) > 1:
            outside = self.move_inside(outside, _MARGINS[0])
        for side in outside:
            region, point = self.regions[side], self.near[side]
            if self.is_done() or not self.move_inside([side], _MARGINS[0]):
                continue
            self.keep(side, chain(snapped(region, point), on_faces(region, point)))
            for margin in _MARGINS[1:]:
                if self.is_done() or not self.move_inside([side], margin):
                    break

    def move_inside(self, sides: list[int], factor: float) -> list[int]:
        """Solve with margins on these sides, and mix. Returns those that gained no member."""
        margins = [0.0, 0.0]
        for side in sides:
            violation = self.regions[side].violation(self.near[side])
            margins[side] = factor * max(violation, _LEAST_VIOLATION)
        if (guess := self.propose(*margins)) is None:
            return sides
        self.announce("rounding")
        inner = self.settled(guess, margins[_DUAL])
        return [
            side
            for side in sides
            if side not in inner
            or not self.keep(side, [self.regions[side].mixed(self.near[side], inner[side])])
        ]

    def refute(self, guess: FloatAnswer) -> bool:
        """Whether the guess holds a direction that proves one side infeasible."""
        if _PRIMAL not in self.best:
            rays = dual_region(self.program, homogeneous=True)
            if ray := _ray(rays, dual_point(self.program, guess, rays)):
                proof = self.dual_proof(rays, ray)
                self.refutation = MatrixInfeasible(self.statement, self.program.pencils, *proof)
        undecided = self.refutation is None and _DUAL in self.sides and _DUAL not in self.best
        if undecided and (ray := _ray(primal_region(self.program, homogeneous=True), guess.x)):
            self.refutation = MatrixRay(self.statement, self.program.pencils, *ray[:2])
        return self.refutation is not None

    def propose(
        self, inset: float = 0.0, outset: float = 0.0, share: float = 1.0
    ) -> FloatAnswer | None:
        self.announce("solving in floats" + (" with a margin" if inset or outset else ""))
        program = plain(self.program, exact(float(f"{inset:.1e}")), exact(float(f"{outset:.1e}")))
        return self._propose(program, max(float(min(self.gap, ONE)), _FINEST) * share, self.run)

    def settled(self, guess: FloatAnswer, outset: float = 0.0) -> dict[int, np.ndarray]:
        points = [guess.x]
        if _DUAL in self.sides:
            outset = float(f"{outset:.1e}")
            points.append(dual_point(self.program, guess, self.regions[_DUAL], outset))
        points = list(map(FloatProgram.settled, self.regions, points))
        return {side: point for side, point in enumerate(points) if point is not None}

    def keep(self, side: int, members: Iterable[Member | None]) -> bool:
        """Remember the best. Returns whether there was any."""
        found = False
        for member in filter(None, members):
            found = True
            if side not in self.best or member.value > self.best[side].value:
                self.best[side] = member
            if self.is_done():
                break
        return found

    @isolated
    def announce(self, phase: str) -> None:
        tick()
        if self.run.listener is not None:
            with ONE_THREAD.lifted():
                self.run.emit(PhaseStarted(phase))

    def ends(self) -> list[mpq | None]:
        """The lower and the upper bound."""
        sign, constant = self.statement.sign, self.statement.constant
        ends = [
            constant + direction * self.best[side].value if side in self.best else None
            for side, direction in ((_PRIMAL, sign), (_DUAL, -sign))
        ]
        return ends[::sign]

    def is_done(self) -> bool:
        if self.refutation is not None or self.sides == (_PRIMAL,):
            return self.refutation is not None or bool(self.best)
        lower, upper = self.ends()
        if lower is None or upper is None:
            return False
        return upper - lower <= self.gap * max(ONE, lower, -upper)

    def dual_proof(
        self, region: FloatProgram, member: Member
    ) -> tuple[Multipliers, tuple[DualMatrix, ...]]:
        weighted = zip(self.statement.rows, member.point, strict=False)
        matrices = [pencil.at(member.point) for pencil in region.pencils]
        duals = tuple(map(DualMatrix, matrices, member.squares))
        return tuple([(row, y) for row, y in weighted if y]), duals

    def result(self, limit: LimitReached | None) -> SdpResult:
        """What was proven, once the checker has accepted it."""
        proof, (lower, upper), x, said = self.refutation, (None, None), None, []
        if proof is None and self.best:
            lower, upper = self.ends()
            x, squares = self.best[_PRIMAL][:2] if _PRIMAL in self.best else (None, ())
            dual = self.best.get(_DUAL)
            duals = ((), ()) if dual is None else self.dual_proof(self.regions[_DUAL], dual)
            pencils = self.program.pencils
            proof = MatrixInterval(self.statement, pencils, lower, upper, x, squares, *duals)
        if proof is not None:
            if not (verdict := check(proof)):
                fault = refused(verdict.reason)
                return SdpResult(
                    "limit", None, None, None, None, str(fault), self.method, fault.reason
                )
            said.append(str(verdict.proved))
        if self.sides == (_PRIMAL,):
            lower = upper = None
        if self.is_done():
            status = (
                "optimal" if self.refutation is None else self.refutation.claim.removeprefix("sdp-")
            )
            return SdpResult(status, lower, upper, x, proof, said[0], self.method)
        limit = limit or LimitReached(Reason.ITERATIONS, self.obstacle())
        message = "; ".join([str(limit), *said])
        return SdpResult("limit", lower, upper, x, proof, message, self.method, limit.reason)

    def obstacle(self) -> str:
        """Why the search ended short of the gap."""
        names = ("feasible point", "feasible dual matrix")
        if not self.near:
            return f"the method {self.method} gave no answer to start from"
        if missing := [names[side] for side in self.sides if side not in self.best]:
            cause = "none was found inside the cone even with a margin, so there may be no interior"
            return f"no {' and no '.join(missing)} is proven: {cause}"
        return f"floats were not accurate enough for the gap {approximately(self.gap, 3)}"


def _ray(rays: FloatProgram, direction: np.ndarray | None) -> Member | None:
    """A member of the cone near the direction, along which the aim grows."""
    if direction is None or not (gain := rays.value(direction)) > 0:
        return None
    largest = np.abs(direction).max()
    if (point := rays.settled(direction / largest)) is None:
        return None
    if not rays.value(point) > gain / largest / 2:
        return None
    return next((ray for ray in _members(rays, point) if ray and ray.value > ZERO), None)


def _members(region: FloatProgram, point: np.ndarray) -> Iterator[Member | None]:
    if region.seems_inside(point):
        yield region.rounded(point)
    if region.violation(point) < _RAY_RESIDUAL * region.value(point):
        yield from snapped(region, point)
        yield from on_faces(region, point)
