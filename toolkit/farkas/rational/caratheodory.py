"""Carathéodory's reduction (DVZ, Lemma 3.2).

Every function here works modulo `free` rows: independent rows that may take weights of either
sign. That is the same as projecting them out, but keeps the numbers short and the rows sparse.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from gmpy2 import mpq

from farkas.model.numbers import ZERO, Sparse
from farkas.model.run import tick
from farkas.rational.echelon import Echelon
from farkas.rational.sparse import Rows, add_multiple, scaled


@dataclass(frozen=True)
class Independent:
    """The same sum at no less value, with nonnegative weights on independent rows."""

    weights: Sparse


@dataclass(frozen=True)
class Circuit:
    """Nonnegative weights of minimal support whose sum is zero."""

    weights: Sparse


def caratheodory(
    rows: Rows, weights: Sparse, value: Callable[[int], mpq], free: Collection[int] = ()
) -> Independent | Circuit:
    """Lemma 3.2: move along circuits in the direction that does not lower Σ value(i)·weights[i].

    A circuit along which one could move for ever is returned instead.
    """
    weights, free = dict(weights), set(free)
    circuits = _fundamental_circuits(rows, weights.keys() - free, free)
    while circuits:
        circuit = circuits.pop()
        signed = [i for i in circuit if i not in free]
        gain = sum([value(i) * circuit[i] for i in signed], ZERO)
        if gain < 0 or (gain == 0 and all(circuit[i] < 0 for i in signed)):
            circuit = scaled(circuit, -1)
        falling = [i for i in signed if circuit[i] < 0]
        if not falling:
            return Circuit(circuit)
        step, leaving = min((weights.get(i, ZERO) / -circuit[i], i) for i in falling)
        add_multiple(weights, step, circuit)
        _eliminate(circuits, leaving, circuit)
    return Independent(weights)


def basic_solution(rows: Rows, weights: Sparse, free: Collection[int] = ()) -> Sparse:
    """The same sum, with nonnegative weights on an independent subset of the rows in use."""
    outcome = caratheodory(rows, weights, lambda _: mpq(-1), free)
    assert isinstance(outcome, Independent)  # a nonnegative circuit would lower this value
    return outcome.weights


def conformal_parts(
    rows: Rows, weights: Sparse, free: Collection[int] = ()
) -> Iterator[tuple[mpq, Sparse]]:
    """Split off basic solutions with the same sum and signs; yields (share, basic solution).

    The shares add up to 1, and the mean that they give lies between 0 and `weights` in every
    entry that is not free: it is `weights` without its circulations.
    """
    free = set(free)
    sign = {i: 1 if i in free else (1 if y > 0 else -1) for i, y in weights.items()}
    sign |= dict.fromkeys(free, 1)
    oriented = {i: scaled(rows[i], s) for i, s in sign.items()}
    rest, left = {i: sign[i] * y for i, y in weights.items()}, mpq(1)
    while left:
        basic = basic_solution(oriented, scaled(rest, 1 / left), free)
        share = min([left, *(rest[i] / y for i, y in basic.items() if i not in free)])
        yield share, {i: sign[i] * y for i, y in basic.items()}
        add_multiple(rest, -share, basic)
        left -= share


def _fundamental_circuits(rows: Rows, support: set[int], free: set[int]) -> list[Sparse]:
    """A basis of the dependencies in which each has a row of `support` to itself."""
    echelon = Echelon({i: rows[i] for i in sorted(support | free)})
    circuits = [echelon.dependency(i) for i in echelon.dependent]
    for owner, circuit in zip(echelon.dependent, circuits, strict=True):
        if owner in free:
            others = [other for other in circuits if other is not circuit]
            _eliminate(others, next(i for i in circuit if i not in free), circuit)
    return circuits


def _eliminate(circuits: list[Sparse], i: int, by: Sparse) -> None:
    for circuit in circuits:
        if i in circuit:
            tick()
            add_multiple(circuit, -circuit[i] / by[i], by)
