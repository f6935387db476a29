"""From a floating-point answer to proven bounds.

A solver's answer lies on the boundary of the cone, and often just outside. So the program is solved
again with margins, as in Jansson, Chaykin and Keil, "Rigorous error bounds for the optimal value in
semidefinite programming", and a little of that inner point is mixed in.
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
from farkas.sdp import interior_point
from farkas.sdp.faces import on_faces, snapped
from farkas.sdp.findings import DUAL, PRIMAL, Findings
from farkas.sdp.floats import FloatAnswer
from farkas.sdp.plain import (
    dual_point,
    dual_region,
    plain,
    plain_guess,
    primal_region,
    shaped_guess,
)
from farkas.sdp.reduction import Compacted, ReducedSdp
from farkas.sdp.region import FloatProgram, Member

Proposer: TypeAlias = Callable[[SemidefiniteProgram, float, Run], FloatAnswer | None]
"""A float method. It takes a program in standard form and the relative gap to reach."""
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
_LEAST_STEPS = 10
"""A search costs more than so many eigendecompositions of each block."""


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
    """The user's code is always called through `Run.outside`."""
    return any(frame.f_code is Run.outside.__code__ for frame, _ in walk_tb(error.__traceback__))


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
    need_time_to_factor([pencil.order for pencil in compacted.program.pencils], _LEAST_STEPS)
    if guess is not None:
        tried = SdpScaling.identity(compacted.program)
        yield ReducedSdp(compacted, tried), shaped_guess(compacted.program, guess)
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
        """The first guess, settled on the equations."""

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
        self.findings.guessed |= bool(self.near)
        if self.sides == (PRIMAL,) and self.near:
            self.keep(PRIMAL, islice(snapped(self.regions[PRIMAL], self.near[PRIMAL]), 1))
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
        inner = self.settled(guess, margins[DUAL])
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
        self.announce("solving in floats" + (" with a margin" if inset or outset else ""))
        program = plain(self.program, exact(float(f"{inset:.1e}")), exact(float(f"{outset:.1e}")))
        gap = max(float(min(self.findings.gap, ONE)), _FINEST)
        return self._propose(program, gap * share, self.run)

    def settled(self, guess: FloatAnswer, outset: float = 0.0) -> dict[int, np.ndarray]:
        points = [guess.x]
        if DUAL in self.sides:
            outset = float(f"{outset:.1e}")
            points.append(dual_point(self.program, guess, self.regions[DUAL], outset))
        points = list(map(FloatProgram.settled, self.regions, points))
        return {side: point for side, point in enumerate(points) if point is not None}

    def keep(self, side: int, members: Iterable[Member | None]) -> bool:
        """Remember the best. Returns whether there was any."""
        found = False
        for member in filter(None, members):
            found = True
            self.findings.keep(side, self.reduction, self.regions[side], member)
            if self.is_done():
                break
        return found

    @isolated
    def announce(self, phase: str) -> None:
        tick()
        if self.run.listener is not None:
            with ONE_THREAD.lifted():
                self.run.emit(PhaseStarted(phase))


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
