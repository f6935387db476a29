"""From a floating-point answer to proven bounds.

A solver's answer lies on the boundary of the cone, and often just outside. So the program is solved
again with margins, as in Jansson, Chaykin and Keil, "Rigorous error bounds for the optimal value in
semidefinite programming", and the answer is a convex combination of the two.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from itertools import chain, islice
from traceback import walk_tb
from typing import Any, TypeAlias

import numpy as np

from farkas.floating.pacing import need_time_to_factor
from farkas.floating.threads import ONE_THREAD
from farkas.model.errors import InputError
from farkas.model.events import PhaseStarted
from farkas.model.isolation import isolated
from farkas.model.limits import check_limit
from farkas.model.numbers import ONE, ZERO, exact, quoted
from farkas.model.outcomes import LimitReached
from farkas.model.run import Run, tick
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.rational.sdp_scaling import SdpScaling, scalings
from farkas.sdp import interior_point, thresholds
from farkas.sdp.faces import on_faces, short_points
from farkas.sdp.findings import DUAL, PRIMAL, Findings
from farkas.sdp.floats import FloatAnswer
from farkas.sdp.reduction import Compacted, ReducedSdp
from farkas.sdp.region import ExactPoint, FloatProgram
from farkas.sdp.standard_form import (
    checked_guess,
    dual_point,
    dual_region,
    primal_region,
    standard_form,
    standard_guess,
)

Proposer: TypeAlias = Callable[[SemidefiniteProgram, float, Run], FloatAnswer | None]
"""A float method. It takes a program in standard form and the relative gap to reach."""


@isolated
def search(
    program: SemidefiniteProgram,
    guess: FloatAnswer | None,
    run: Run,
    gap: Any,
    method: str = "auto",
) -> Findings:
    """Prove what the guess suggests. `method` makes any further guesses, and the first if None.

    The guess has dual matrices only for the blocks and rows that `Compacted` keeps.
    """
    n, entries = program.linear.n, sum(pencil.order**2 for pencil in program.pencils)
    check_limit("entries", entries, f"the {entries} entries of the dense blocks, as a count,")
    check_limit("size", n * n, f"the square of the {n} variables")
    name, propose = _proposer(method)
    findings = Findings(program, exact(gap), name)
    try:
        with ONE_THREAD, np.errstate(all="ignore"):
            for reduction, given in _attempts(program, guess):
                try:
                    _Search(reduction, findings, propose, run).start_from(given)
                except (OverflowError, np.linalg.LinAlgError) as error:
                    if _is_from_callback(error):  # otherwise the next scaling may suit floats
                        raise
                if findings.is_done():
                    break
    except LimitReached as limit:
        findings.interruption = limit
    return findings


def _is_from_callback(error: Exception) -> bool:
    """The user's code is always called through `Run.call_user_code`."""
    return any(
        frame.f_code is Run.call_user_code.__code__ for frame, _ in walk_tb(error.__traceback__)
    )


def _proposer(method: str) -> tuple[str, Proposer]:
    """The float method that a name stands for, with its own name."""
    if method in ("auto", interior_point.NAME) and interior_point.is_installed():
        return interior_point.NAME, interior_point.propose
    if method == interior_point.NAME:
        raise InputError(f"{method} needs CVXOPT: in the clone of farkas, pip install '.[sdp]'")
    from farkas.sdp import cutting_plane  # it loads Numba

    name = "level-set" if method == "auto" else method
    if name not in tuple(cutting_plane.METHODS):
        names = ", ".join(["auto", interior_point.NAME, *cutting_plane.METHODS])
        raise InputError(f"unknown method {quoted(method)}; the methods are {names}")
    return name, partial(cutting_plane.propose, name)


def _attempts(
    program: SemidefiniteProgram, guess: FloatAnswer | None
) -> Iterator[tuple[ReducedSdp, FloatAnswer | None]]:
    """The forms of the program to search in turn. A guess goes with the unscaled one."""
    compacted, tried = Compacted(program), None
    need_time_to_factor(
        [pencil.order for pencil in compacted.program.pencils], thresholds.STEP_COST
    )
    if guess is not None:
        tried = SdpScaling.identity(compacted.program)
        yield ReducedSdp(compacted, tried), checked_guess(compacted.program, guess)
    for scaling in scalings(compacted.program):
        if scaling != tried:
            yield ReducedSdp(compacted, scaling), None


class _Search:
    """The search in one reduced form of the program. It adds to the findings."""

    def __init__(
        self, reduction: ReducedSdp, findings: Findings, propose: Proposer, run: Run
    ) -> None:
        self.reduction, self.findings, self._propose, self.run = reduction, findings, propose, run
        self.program, self.sides, self.is_done = reduction.program, findings.sides, findings.is_done
        self.near: dict[int, np.ndarray] = {}
        """For each side, the first guess projected on its equations."""

    @cached_property
    def regions(self) -> list[FloatProgram]:
        return [(primal_region, dual_region)[side](self.program) for side in self.sides]

    def start_from(self, given: FloatAnswer | None) -> None:
        if given is not None:
            self.round_guess(standard_guess(self.program, given))
        for share in (1.0, thresholds.LAST_SOLVE):
            if not self.is_done() and (guess := self.propose(share=share)) is not None:
                self.round_guess(guess)

    def round_guess(self, guess: FloatAnswer) -> None:
        """Try the guess as it is, then with points further inside, then on the cone's faces."""
        self.start_phase("rounding")
        self.near = self.projected(guess)
        self.findings.guessed |= bool(self.near)
        if self.sides == (PRIMAL,) and self.near:
            self.keep(PRIMAL, islice(short_points(self.regions[PRIMAL], self.near[PRIMAL]), 1))
        outside = []
        for side, point in self.near.items():
            if self.is_done():
                return
            region = self.regions[side]
            if not (region.is_inside(point) and self.keep(side, [region.rounded(point)])):
                outside.append(side)
        if self.is_done() or self.refute(guess):
            return
        if len(outside) > 1:
            outside = self.move_inside(outside, thresholds.MARGINS[0])
        for side in outside:
            region, point = self.regions[side], self.near[side]
            if self.is_done() or not self.move_inside([side], thresholds.MARGINS[0]):
                continue
            self.keep(side, chain(short_points(region, point), on_faces(region, point)))
            for margin in thresholds.MARGINS[1:]:
                if self.is_done() or not self.move_inside([side], margin):
                    break

    def move_inside(self, sides: list[int], factor: float) -> list[int]:
        """Solve with margins on these sides, and mix. Returns those that gained no exact point."""
        margins = [0.0, 0.0]
        for side in sides:
            violation = self.regions[side].violation(self.near[side])
            margins[side] = factor * max(violation, thresholds.LEAST_VIOLATION)
        if (guess := self.propose(*margins)) is None:
            return sides
        self.start_phase("rounding")
        inner = self.projected(guess, margins[DUAL])
        return [
            side
            for side in sides
            if side not in inner
            or not self.keep(side, [self.regions[side].mixed(self.near[side], inner[side])])
        ]

    def refute(self, guess: FloatAnswer) -> bool:
        """Whether the guess holds a direction that proves one side infeasible."""
        findings = self.findings
        if PRIMAL not in findings.values:
            rays = dual_region(self.program, homogeneous=True)
            if ray := _ray(rays, dual_point(self.program, guess, rays)):
                findings.keep_ray(DUAL, self.reduction, rays, ray)
        if findings.refutation is None and DUAL in self.sides and DUAL not in findings.values:
            rays = primal_region(self.program, homogeneous=True)
            if ray := _ray(rays, guess.x):
                findings.keep_ray(PRIMAL, self.reduction, rays, ray)
        return findings.refutation is not None

    def propose(
        self, inset: float = 0.0, outset: float = 0.0, share: float = 1.0
    ) -> FloatAnswer | None:
        self.start_phase("solving in floats" + (" with a margin" if inset or outset else ""))
        program = standard_form(
            self.program, exact(float(f"{inset:.1e}")), exact(float(f"{outset:.1e}"))
        )
        gap = max(float(min(self.findings.gap, ONE)), thresholds.LEAST_GAP)
        return self._propose(program, gap * share, self.run)

    def projected(self, guess: FloatAnswer, outset: float = 0.0) -> dict[int, np.ndarray]:
        points = [guess.x]
        if DUAL in self.sides:
            outset = float(f"{outset:.1e}")
            points.append(dual_point(self.program, guess, self.regions[DUAL], outset))
        points = list(map(FloatProgram.projected, self.regions, points))
        return {side: point for side, point in enumerate(points) if point is not None}

    def keep(self, side: int, members: Iterable[ExactPoint | None]) -> bool:
        """Remember the best. Returns whether there was any."""
        found = False
        for exact_point in filter(None, members):
            found = True
            self.findings.keep(side, self.reduction, self.regions[side], exact_point)
            if self.is_done():
                break
        return found

    @isolated
    def start_phase(self, phase: str) -> None:
        tick()
        if self.run.listener is not None:
            with ONE_THREAD.lifted():
                self.run.emit(PhaseStarted(phase))


def _ray(rays: FloatProgram, direction: np.ndarray | None) -> ExactPoint | None:
    """An exact point of the cone near the direction, along which the objective grows."""
    if direction is None or not (gain := rays.value(direction)) > 0:
        return None
    largest = np.abs(direction).max()
    if (point := rays.projected(direction / largest)) is None:
        return None
    if not rays.value(point) > gain / largest / 2:
        return None
    return next((ray for ray in _exact_points(rays, point) if ray and ray.value > ZERO), None)


def _exact_points(region: FloatProgram, point: np.ndarray) -> Iterator[ExactPoint | None]:
    if region.is_inside(point):
        yield region.rounded(point)
    if region.violation(point) < thresholds.RAY_RESIDUAL * region.value(point):
        yield from short_points(region, point)
        yield from on_faces(region, point)
