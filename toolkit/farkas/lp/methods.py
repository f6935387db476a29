"""Each `method=` is a list of strategies, tried in order until one returns an outcome.

A strategy that passes says why, and leaves its rows and its best point to the next. A solver's
numerical libraries are imported only if it runs.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from typing import TYPE_CHECKING, TypeAlias

from farkas.model.errors import FarkasError, InputError
from farkas.model.events import PhaseStarted
from farkas.model.goal import Goal, OwnGoal
from farkas.model.numbers import quoted
from farkas.model.outcomes import Outcome
from farkas.model.run import Run
from farkas.oracles.bare_normals import WellDescribed
from farkas.oracles.polyhedron import Polyhedron
from farkas.simplex.exact_generation import generate_rows_exactly
from farkas.simplex.listed import (
    finish_listed_lp,
    fold_listed_lp,
    generate_listed_rows,
    pivot_tiny_lp,
)
from farkas.simplex.saved_basis import SavedBasis
from farkas.simplex.strategy import Passed, PassReason, RoundBudget, SolveState

if TYPE_CHECKING:
    from farkas.engines import Engine

EngineChoice: TypeAlias = "str | Engine | None"
Strategy: TypeAlias = Callable[[SolveState], Outcome | Passed]


def generate_rows_in_floats(state: SolveState) -> Outcome | Passed:
    polyhedron = state.polyhedron
    if not polyhedron.n or (polyhedron.oracle is None and polyhedron.float_oracle is None):
        return Passed(PassReason.NOT_APPLICABLE)
    from farkas.simplex.float_generation import generate_rows

    return generate_rows(state)


@dataclass(frozen=True)
class ConicStrategy:
    """The conic method, under the policy of this name. It never passes."""

    name: str
    engine: EngineChoice = None

    def __call__(self, state: SolveState) -> Outcome:
        from farkas.conic.embedding import solve_conic
        from farkas.conic.policy import policy_of

        policy = policy_of(self.name)
        search = policy.searcher(self.engine, state.polyhedron.run)
        if self.name == "paper" and isinstance(state.polyhedron, WellDescribed):
            from farkas.lp.postponed_rounding import postponing

            policy, search = postponing(state.polyhedron, policy, search)
        return solve_conic(state.polyhedron, OwnGoal(state.goal), search, policy)


_SIMPLEX: tuple[Strategy, ...] = (
    generate_rows_in_floats,  # any oracle: rounds in doubles, and one exact finish
    pivot_tiny_lp,  # no exact oracle, and few nonzeros: exact pivots alone
    fold_listed_lp,  # no exact oracle, and symmetry: the exact solve of the quotient
    generate_listed_rows,  # no exact oracle, and many rows to a column: HiGHS gets a few of them
    finish_listed_lp,  # no exact oracle: HiGHS, and the exact finish
    generate_rows_exactly,  # what doubles could not settle: an exact finish in every round
)
METHODS: dict[str, tuple[Strategy, ...]] = {
    "auto": (*_SIMPLEX, ConicStrategy("conic")),
    "simplex": _SIMPLEX,
    "conic": (ConicStrategy("conic"),),
    "paper": (ConicStrategy("paper"),),
}


class Method:
    """A user's `method` and `engine`, as a solver of polyhedra.

    With `vertex`, and under the name "simplex", nothing is folded.
    """

    def __init__(self, name: str, engine: EngineChoice, vertex: bool = False) -> None:
        if not isinstance(name, str) or name not in METHODS:
            raise InputError(f"unknown method {quoted(name)}: use {', '.join(map(repr, METHODS))}")
        self._strategies, self._vertex = METHODS[name], vertex or name == "simplex"
        if engine is not None:
            if not isinstance(last := self._strategies[-1], ConicStrategy):
                raise InputError("an engine is part of the conic method; method='simplex' has none")
            self._strategies = (ConicStrategy(last.name, engine),)
        self.name = _reported_name(self._strategies[0])
        """What a result reports: the method of the strategy that ran last."""
        self.passes: list[tuple[Strategy, PassReason]] = []
        """The strategies that passed in the latest solve, and why."""
        self.basis: SavedBasis | None = None
        """The basis at which the latest solve ended, if it had listed rows and a basis."""

    def solve(
        self, polyhedron: Polyhedron, goal: Goal, run: Run, basis: SavedBasis | None = None
    ) -> Outcome:
        strategies, self.passes = self._strategies, []
        ends_in_conic = isinstance(strategies[-1], ConicStrategy)
        if strategies[0] in _SIMPLEX:
            if has_highs():
                run.emit(PhaseStarted("simplex"))
            elif ends_in_conic:
                strategies = strategies[-1:]
            else:
                raise FarkasError("method='simplex' needs highspy, which is not installed")
        budget = RoundBudget(polyhedron.n, limited=ends_in_conic)
        state = SolveState(polyhedron, goal, budget, self._vertex, basis)
        for strategy in strategies:
            self.name = _reported_name(strategy)
            if not isinstance(answer := strategy(state), Passed):
                self.basis = state.basis
                return answer
            self.passes.append((strategy, answer.reason))
        raise AssertionError("a method's last strategy never passes")


def _reported_name(strategy: Strategy) -> str:
    return strategy.name if isinstance(strategy, ConicStrategy) else "simplex"


def has_highs() -> bool:
    """Without loading it, since a tiny LP does not need it."""
    if "highspy" in sys.modules:
        return sys.modules["highspy"] is not None
    return _finds_highs()


@cache
def _finds_highs() -> bool:
    try:
        return find_spec("highspy") is not None
    except ImportError:
        return False
