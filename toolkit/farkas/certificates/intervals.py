"""The checker's rules for convex sets within a ball, on top of those for rows in `checker.py`.

One fact does the work: if ‖x‖ ≤ R then u·x ≥ −R‖u‖. Norms are compared by their squares.
"""

from collections.abc import Iterable, Sequence

from gmpy2 import isqrt, mpq

from farkas.certificates.proofs import EmptyBall, Interval, Statement, Tangent
from farkas.certificates.verdict import Refusal, mismatch
from farkas.model.numbers import ONE, ZERO, Sparse, brief, dot

_ROOT_SCALE = 10**9


def length_squared(vector: Iterable[mpq]) -> mpq:
    """‖vector‖²."""
    return sum([entry * entry for entry in vector], ZERO)


def root_above(square: mpq) -> mpq:
    """The square root, rounded up to nine decimals."""
    root = mpq(isqrt(square.numerator * _ROOT_SCALE**2 // square.denominator), _ROOT_SCALE)
    return root if root * root >= square else root + mpq(1, _ROOT_SCALE)


def mean_tangent(statement: Statement, tangents: Sequence[Tangent]) -> tuple[Sparse, mpq]:
    """Slope and offset of the tangents' weighted sum; a linear objective is its own tangent."""
    if statement.objective is not None:
        return statement.objective, statement.constant
    slope: Sparse = {}
    for tangent in tangents:
        for j, g in enumerate(tangent.gradient):
            slope[j] = slope.get(j, ZERO) + tangent.weight * g
    origin = (ZERO,) * statement.n
    return slope, sum([tangent.weight * tangent.at(origin) for tangent in tangents], ZERO)


def check_tangents(proof: Interval, statement: Statement) -> None:
    """A dual bound on an objective that is not linear needs a convex combination of tangents."""
    for tangent in proof.tangents:
        if not len(tangent.point) == len(tangent.gradient) == statement.n:
            raise Refusal(f"a tangent is not in {statement.n} variables")
        if tangent.weight < 0:
            raise mismatch("the weight of a tangent", ">=", ZERO, tangent.weight)
    total = sum([tangent.weight for tangent in proof.tangents], ZERO)
    if statement.objective is None and proof.dual is not None and total != 1:
        raise mismatch("the sum of the tangents' weights", "=", ONE, total)


def check_norm(radius: mpq, left: Sparse, room: mpq, strictly: bool = False) -> None:
    """radius·‖left‖ ≤ room, or < room."""
    if radius < 0:
        raise mismatch("the radius", ">=", ZERO, radius)
    if room < 0:
        raise mismatch("the room that the rows leave for the ball", ">=", ZERO, room)
    product = radius**2 * length_squared(left.values())
    if product > room**2 or (strictly and product == room**2):
        raise mismatch(
            "the square of the ball's share", "<" if strictly else "<=", room**2, product
        )


def check_primal(proof: Interval, statement: Statement) -> None:
    """The point is in the ball and, as far as the certificate can tell, attains its bound."""
    if proof.lower is not None and proof.upper is not None and proof.lower > proof.upper:
        raise mismatch("the lower bound", "<=", proof.upper, proof.lower)
    if proof.point is None:
        return
    if proof.primal is None:
        raise Refusal("there is a point, but no bound for it to attain")
    if (squared := length_squared(proof.point)) > proof.radius**2:
        raise mismatch("the square of the point's length", "<=", proof.radius**2, squared)
    value = dot(statement.objective or {}, proof.point) + statement.constant
    if statement.objective is not None and value != proof.primal:
        raise mismatch("the objective at the point", "=", proof.primal, value)
    for tangent in proof.tangents:
        if statement.sign * ((value := tangent.at(proof.point)) - proof.primal) < 0:
            relation = ">=" if statement.maximize else "<="
            raise mismatch("a tangent at the point", relation, proof.primal, value)


def in_words(proof: Interval) -> str:
    """The claim."""
    lower = "-inf" if proof.lower is None else brief(proof.lower)
    upper = "inf" if proof.upper is None else brief(proof.upper)
    return f"the {'maximum' if proof.statement.maximize else 'minimum'} is in [{lower}, {upper}]"


def trusted_facts(proof: Interval | EmptyBall, statement: Statement) -> tuple[str, ...]:
    """What the verdict takes on trust."""
    facts = [] if statement.complete else ["the listed rows are valid for the oracle's set"]
    if isinstance(proof, EmptyBall):
        return tuple(facts)
    facts.append(f"the set lies within the radius {brief(proof.radius)}")
    if proof.point is not None and not statement.complete:
        facts.append("the point is in the oracle's set")
    if proof.point is None and proof.primal is not None:
        facts.append(f"some point of the set attains the starting bound {brief(proof.primal)}")
    if statement.objective is None:
        shape = "concave" if statement.maximize else "convex"
        facts.append(f"the objective is {shape}, with the listed values and tangents")
    return tuple(facts)
