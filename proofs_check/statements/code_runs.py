"""Choices that a solver makes during a run, watched from outside: random starts and accuracies."""

from itertools import combinations, pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq

import farkas
from farkas.model.events import ImprovementStarted
from proofs_check.claims import Claim, all_of, at_most, holds
from proofs_check.reference.algebra import vector
from proofs_check.registry import statement
from proofs_check.statements.dvz_cones import Meter
from proofs_check.statements.tracing import near
from proofs_check.statistics import frequency
from proofs_check.trial import Trial


@statement(
    "code-random-starts",
    source="farkas, on BFV's Table 1, Step 4",
    gist="The perceptron's own starts are uniform on the sphere, and each is a new draw.",
    mutant="three in four have a positive first entry",
    judge="binomial tests at level 1e-9, on the events of a run",
    trials=2,
    tests="implementation",
)
def random_starts(t: Trial) -> Claim:
    """In three variables u·x is uniform on [−1, 1] for every unit u. The system has no solution,
    so the run goes on for all its rounds."""
    A, heard, starts = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [-1, -1, 0]], list[Any](), list[Any]()
    for seed in range(first := t.seed(), first + 12):
        cone = farkas.cones.Orthant(len(A))
        farkas.perceptron.solve(
            A, cone, seed=seed, budget=25, callback=heard.append, each_update=True
        )
        starts += [event.x for event in heard if isinstance(event, ImprovementStarted)]
        heard.clear()
    X, axes, runs = np.array(starts), np.identity(3), len(starts)
    diagonals = [(u + k * v) / 2**0.5 for u, v in combinations(axes, 2) for k in (1, -1)]
    half = t.either(mpq(1, 2), mutant=mpq(3, 4))
    claims = [
        near((X * X).sum(axis=1), [1] * runs, "unit length"),
        holds(len(set(map(vector, X))) == runs, "no start is used twice"),
    ]
    for heights in (k * X @ u for u in [*axes, *diagonals] for k in (1, -1)):
        claims.append(frequency((heights > 0).sum(), runs, at_least=half, text="a half-space"))
        claims.append(frequency((heights > 0.5).sum(), runs, at_least=mpq(1, 4), text="a cap"))
    return all_of(claims)


@statement(
    "code-accuracy-ladder",
    source="farkas, on DVZ's Lemma 3.1",
    gist="After a certificate that is too coarse, the conic method asks for twice the digits.",
    mutant="it asks for three times the digits",
    judge="exact, on the requests that an engine gets; one may stop at 2^-40, the reach of doubles",
    trials=8,
    tests="implementation",
)
def accuracy_ladder(t: Trial) -> Claim:
    """The cone is a wedge of angle 2^-bits, around a direction that no scaling can widen."""
    bits, slope, engine = t.integer(150, 300), mpq(t.integer(1, 6), 7), Meter(t)
    M = [vector([-slope, 1]), vector([slope + mpq(1, 2**bits), -1])]
    t.note(M=M)
    farkas.conic.strong_feasibility(M[0], engine.oracle(M), method="conic", engine=engine)
    claims = [
        at_most(new.eps, old.eps ** t.either(2, mutant=3), "the next ε")
        for old, new in pairwise(engine.runs)
        if old.dimension == new.dimension and new.eps < old.eps and new.eps != mpq(1, 2**40)
    ]
    t.require(claims)
    return all_of(claims)
