"""Räcke's lecture: from optimisation to questions of feasibility."""

import itertools

from gmpy2 import mpq

import farkas
from farkas.engines import lecture_ellipsoid
from farkas.model.events import EllipsoidRunEnded, Event, PhaseStarted
from farkas.model.row import Row
from proofs_check import Claim, Trial, all_of, at_most, holds, statement
from proofs_check.reference.algebra import Matrix, Vector, determinant, dot, vector
from proofs_check.reference.polyhedra import maximum, vertices
from proofs_check.statements.raecke import bounds


def inequalities(rows: tuple[Row, ...], n: int) -> tuple[Matrix, Vector]:
    A = [vector(row.terms.get(j, 0) for j in range(n)) for row in rows]
    return A, vector(row.b for row in rows)


def watched(
    A: Matrix, b: Vector, c: Vector
) -> tuple[farkas.Result, dict[str, list[EllipsoidRunEnded]]]:
    """The lecture's answer, and its questions of feasibility by phase."""
    columns = [farkas.Column(f"x{j}", lower=None) for j in range(len(c))]
    rows = [farkas.Constraint(f"r{i}", dict(enumerate(a)), upper=b[i]) for i, a in enumerate(A)]
    events: list[Event] = []
    lp = farkas.LinearProgram(columns, rows, dict(enumerate(c)), maximize=True)
    result = lecture_ellipsoid(lp, callback=events.append)
    questions: dict[str, list[EllipsoidRunEnded]] = {}
    phase = ""
    for event in events:
        if isinstance(event, PhaseStarted):
            phase = event.name
        elif isinstance(event, EllipsoidRunEnded):
            questions.setdefault(phase, []).append(event)
    return result, questions


@statement(
    "raecke-reduction",
    source="Räcke, the reduction from optimisation to feasibility",
    gist="Vertices' values are equal or 1/δ² apart, so a binary search with O(log(δ‖c‖₁)) "
    "questions of feasibility finds the optimum.",
    mutant="the values are 1/D apart, for the largest determinant D of a basis",
    judge="exact, on the questions of a run; at most two for each halving of the levels",
    trials=40,
    tests="both",
)
def optimising_by_feasibility(t: Trial) -> Claim:
    """Each question must be answered as by enumeration, and the last must leave no level open."""
    n = t.choice([1, 1, 1, 2])
    entries = [1, -1, 0, 2, -2] if n == 2 else [3, 4, 5, 7, -3, -4]
    A = [vector(t.choice(entries) for _ in range(n)) for _ in range(t.integer(2, 3))]
    b, c = vector(t.choice([1, 2, 0, -1]) for _ in A), t.vector(n, 2, nonzero=True)
    t.require(any(c) and all(map(any, A)))
    t.note(A=A, b=b, c=c)
    best, (result, questions) = maximum(c, A, b), watched(A, b, c)
    claims = [
        holds(result.status == best, f"the LP is {best}")
        if isinstance(best, str)
        else holds(result.status == "optimal" and result.value == best, f"the optimum is {best}")
    ]
    for asked in itertools.chain(*questions.values()):
        empty = maximum([0] * n, *inequalities(asked.rows, n)) == "infeasible"
        claims.append(holds((asked.centre is None) == empty, f"the answer about {asked.rows}"))
    bases = [list(B) for B in itertools.combinations(A, n) if determinant(list(B))]
    corners = [vertices(B, [b[A.index(a)] for a in B], n) for B in bases]
    values = sorted({dot(c, x) for found in corners for x in found})
    D = max([abs(determinant(B)) for B in bases], default=mpq(1))
    claims.append(at_most(D, bounds(A, b, n).delta, "δ bounds the determinants"))
    for low, high in itertools.pairwise(values):
        claims.append(at_most(1 / t.either(D**2, mutant=D), high - low, "two values' distance"))
    if search := questions.get("bisection"):
        t.reach("bisection")
        *own, level = search[-1].rows
        delta = bounds(*inequalities(tuple(own), n), n).delta
        j = next(iter(level.terms))
        refused = level.b * c[j] / level.terms[j]  # the last row says c·x ≥ refused
        levels = 2 * (int(sum(map(abs, c))) * delta + 1) * delta**2
        claims += [
            holds(search[-1].centre is None, "the search ends with an empty level"),
            at_most(refused - best, sum(map(abs, c)) / delta**2, "that level's excess"),
            at_most(len(search), 2 * levels.bit_length() + 1, "questions"),
        ]
    return all_of(claims)
