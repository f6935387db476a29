"""The checker. It adds up rows and evaluates them at points, in rationals, and does nothing else.

Vectors are first put over one common denominator, which spares a long gcd in every addition.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from gmpy2 import mpq, mpz

from farkas.certificates import intervals, semidefinite
from farkas.certificates.interior import check_interior
from farkas.certificates.polynomials import NoSumOfSquares, SumOfSquares, check_polynomial
from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    EmptyBall,
    Feasible,
    Infeasible,
    Interior,
    Interval,
    Motzkin,
    Optimal,
    Statement,
    StrictlyFeasible,
    Unbounded,
)
from farkas.certificates.semidefinite import (
    MatrixCertificate,
    MatrixInfeasible,
    MatrixInterval,
    MatrixRay,
)
from farkas.certificates.strictness import check_contradiction, check_slack
from farkas.certificates.verdict import FOR_RELAXATION, FOR_ROUNDED, Refusal, Verdict, mismatch
from farkas.model.numbers import ZERO, Sparse, Vector, brief, dot, over_common_denominator, quoted
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row
from farkas.model.semidefinite import SemidefiniteProgram

_ABOUT_OBJECTIVE = Optimal | DualBound | Unbounded | Interval
_MOST_NAMED = 3
"""A verdict names this many rows from `start`, and counts the rest."""
ORACLE_FACTS = {
    "multipliers": "the listed rows are valid for the oracle's polyhedron",
    "point": "the point satisfies the oracle's other rows",
    "ray": "none of the oracle's other rows stops the ray",
}


def check(certificate: Certificate, problem: Statement | None = None) -> Verdict:
    """Check a certificate; with `problem`, also that it is a proof about that problem."""
    statement = certificate.statement
    try:
        check_shape(statement)
        if problem is not None:
            if isinstance(certificate, Motzkin):  # the same rows, none strict, may have a point
                raise Refusal("the certificate is about strict rows, and the problem has none")
            if isinstance(certificate, Interior):
                raise Refusal("the certificate is about a conic system, and the problem is none")
            if isinstance(certificate, MatrixCertificate):
                raise Refusal("the certificate is about a semidefinite program, not an LP")
            if isinstance(certificate, SumOfSquares | NoSumOfSquares):
                raise Refusal("the certificate is about a polynomial, not an LP")
            check_shape(problem)
            check_same_problem(
                statement,
                problem,
                about_objective=isinstance(certificate, _ABOUT_OBJECTIVE),
                may_omit_rows=isinstance(certificate, DualBound),
            )
            statement = problem
        proved = _check_claim(certificate, statement)
    except Refusal as refusal:
        return Verdict(False, reason=str(refusal))
    if statement.relaxation:
        proved += FOR_RELAXATION
    if statement.rounded:
        proved += FOR_ROUNDED
    trusted = trusted_facts(certificate, statement)
    return Verdict(
        True, proved, trusted, relaxation=statement.relaxation, rounded=statement.rounded
    )


def trusted_facts(certificate: Certificate, statement: Statement) -> tuple[str, ...]:
    """What a valid proof about this statement leaves on trust."""
    if isinstance(certificate, Interval | EmptyBall):
        return intervals.trusted_facts(certificate, statement)
    trusted = [fact for part, fact in ORACLE_FACTS.items() if hasattr(certificate, part)]
    if (phi := statement.facet_complexity) is not None and not isinstance(certificate, Feasible):
        trusted.append(
            f"the facet complexity is at most {quoted(phi)}, on which rows and rays rest"
        )
    if statement.complete:
        trusted = []
    if statement.inherited:
        trusted.append(f"the rows from start are valid ({_listed(statement.inherited)})")
    if statement.suggested:
        trusted.append(suggested_are_valid(statement.suggested))
    return tuple(trusted)


def suggested_are_valid(rows: tuple[Row, ...]) -> str:
    """What a proof from a float oracle alone takes on trust."""
    return f"the rows from the float oracle are valid ({_listed(rows)})"


def _listed(rows: tuple[Row, ...]) -> str:
    rest = len(rows) - _MOST_NAMED
    return ", ".join(map(row_name, rows[:_MOST_NAMED])) + f" and {rest} more" * (rest > 0)


def _check_claim(certificate: Certificate, statement: Statement) -> str:
    match certificate:
        case Feasible(point=point):
            check_point(statement, point)
            return "the problem is feasible"
        case Infeasible(multipliers=multipliers):
            bound = check_sum(statement, multipliers, {})
            if bound >= 0:
                raise mismatch("the sum of the right-hand sides", "<", ZERO, bound)
            return "the problem is infeasible"
        case Optimal(value=value, point=point, multipliers=multipliers):
            _objective(statement)
            check_exact([value], "the value")
            attained = check_point(statement, point) + statement.constant
            if attained != value:
                raise mismatch("the objective at the point", "=", value, attained)
            bound = _check_bound(statement, multipliers, value)
            return f"the {'maximum' if statement.maximize else 'minimum'} is {bound}"
        case DualBound(value=value, multipliers=multipliers):
            check_exact([value], "the value")
            bound = _check_bound(statement, multipliers, value)
            side = "above" if statement.maximize else "below"
            return f"no feasible point has a value {side} {bound}"
        case Unbounded(point=point, ray=ray):
            _objective(statement)
            check_point(statement, point)
            slope = check_point(statement, ray, is_ray=True)
            if statement.sign * slope <= 0:
                relation = ">" if statement.maximize else "<"
                raise mismatch("the objective along the ray", relation, ZERO, slope)
            return f"the objective is unbounded {'above' if statement.maximize else 'below'}"
        case StrictlyFeasible(strict=strict, point=point):
            _check_rows_belong(strict, statement)
            check_point(statement, point)
            check_slack(strict, point)
            return "the system with its strict rows is feasible"
        case Motzkin(strict=strict, multipliers=multipliers):
            _check_rows_belong(strict, statement)
            check_contradiction(strict, multipliers, check_sum(statement, multipliers, {}))
            return "the system with its strict rows is infeasible"
        case Interior(blocks=blocks, point=point):
            check_exact(point, "the point")
            check_interior(statement, blocks, point)
            return "the conic system has an interior point"
        case Interval():
            _check_interval(certificate, statement)
            return intervals.in_words(certificate)
        case EmptyBall(radius=radius, multipliers=multipliers):
            check_exact([radius], "the radius")
            left, bound = add_up(statement, multipliers, {})
            intervals.check_norm(radius, left, -bound, strictly=True)
            return f"the set has no point within the radius {brief(radius)}"
        case MatrixInterval() | MatrixInfeasible() | MatrixRay():
            return _check_matrices(certificate, statement)
        case SumOfSquares() | NoSumOfSquares():
            return check_polynomial(certificate)
    raise Refusal(f"{type(certificate).__name__} makes no claim that this checker knows")


def check_against_sdp(certificate: Certificate, problem: SemidefiniteProgram) -> Verdict:
    """Check a certificate, and that it is a proof about this semidefinite program."""
    try:
        if not isinstance(certificate, MatrixCertificate):
            raise Refusal("the certificate is about no semidefinite program")
        check_shape(certificate.statement)
        statement = Statement.of(problem.linear)
        check_same_problem(certificate.statement, statement, statement.objective is not None)
        if certificate.pencils != problem.pencils:
            raise Refusal("the certificate is about another problem: its blocks differ")
    except Refusal as refusal:
        return Verdict(False, reason=str(refusal))
    return check(replace(certificate, statement=statement))


def _check_matrices(
    proof: MatrixInterval | MatrixInfeasible | MatrixRay, statement: Statement
) -> str:
    sign, pencils = statement.sign, proof.pencils
    if not statement.complete:
        raise Refusal("a semidefinite program must list all its rows")
    semidefinite.check_pencils(pencils, statement.n)
    if isinstance(proof, MatrixRay):
        if sign * (slope := check_point(statement, proof.ray, is_ray=True)) <= 0:
            raise mismatch("the objective along the ray", ">" if sign > 0 else "<", ZERO, slope)
        semidefinite.check_inside(pencils, proof.ray, proof.squares, is_ray=True)
        return "the dual is infeasible, so the problem is unbounded if it is feasible"
    of_rows = add_up(statement, proof.multipliers, {})
    if isinstance(proof, MatrixInfeasible):
        if (bound := semidefinite.dual_bound(statement, pencils, proof.duals, of_rows, {})) >= 0:
            raise mismatch("the sum of the right-hand sides", "<", ZERO, bound)
        return "the semidefinite program is infeasible"
    primal, dual = (proof.lower, proof.upper)[::sign]
    check_exact([end for end in (primal, dual) if end is not None], "a bound")
    if primal is None and dual is None and proof.point is None:
        raise Refusal("the certificate claims no bound")
    if (primal is None) != (proof.point is None):
        raise Refusal("a point and the bound that it attains go together")
    if proof.point is not None:
        if (attained := check_point(statement, proof.point) + statement.constant) != primal:
            raise mismatch("the objective at the point", "=", primal, attained)
        semidefinite.check_inside(pencils, proof.point, proof.squares)
    if dual is not None:
        wanted = {j: sign * c for j, c in _objective(statement).items()}
        bound = semidefinite.dual_bound(statement, pencils, proof.duals, of_rows, wanted)
        if (bound := sign * bound + statement.constant) != dual:
            raise mismatch("the bound from the dual matrices", "=", dual, bound)
    if statement.objective is None and proof.point is not None:
        return "the semidefinite program is feasible"
    lower = "-inf" if proof.lower is None else brief(proof.lower)
    upper = "inf" if proof.upper is None else brief(proof.upper)
    return f"the {'supremum' if sign > 0 else 'infimum'} is in [{lower}, {upper}]"


def _check_bound(statement: Statement, multipliers: Multipliers, value: mpq) -> mpq:
    """The multipliers bound the objective by the value. Returns it as they give it."""
    sign = statement.sign
    wanted = {j: sign * c for j, c in _objective(statement).items()}
    bound = sign * check_sum(statement, multipliers, wanted) + statement.constant
    if bound != value:
        raise mismatch("the bound from the multipliers", "=", value, bound)
    return bound


def _check_interval(proof: Interval, statement: Statement) -> None:
    bounds = [bound for bound in (proof.lower, proof.upper) if bound is not None]
    check_exact([*bounds, proof.radius], "a bound or the radius")
    for tangent in proof.tangents:
        numbers = [tangent.weight, tangent.value, *tangent.point, *tangent.gradient]
        check_exact(numbers, "a tangent")
    intervals.check_tangents(proof, statement)
    if proof.point is not None:
        check_point(statement, proof.point)
    intervals.check_primal(proof, statement)
    if proof.dual is not None:
        slope, offset = intervals.mean_tangent(statement, proof.tangents)
        sign = statement.sign
        left, bound = add_up(statement, proof.multipliers, {j: -sign * g for j, g in slope.items()})
        intervals.check_norm(proof.radius, left, sign * (proof.dual - offset) - bound)


def check_point(statement: Statement, x: Vector, is_ray: bool = False) -> mpq:
    """Every row holds at x, with right-hand side 0 if x is a ray. Returns objective·x."""
    what = "the ray" if is_ray else "the point"
    if len(x) != statement.n:
        raise Refusal(f"{what} has {len(x)} entries, but there are {statement.n} variables")
    check_exact(x, what)
    integers, common = over_common_denominator(x)
    numerators, denominator = list(map(mpq, integers)), mpq(common)  # mixed types are slower
    for row in statement.rows:
        if row.cuts_off(numerators, ZERO if is_ray else denominator):
            raise mismatch(
                f"{what} violates {row_name(row)}",
                "=" if row.equation else "<=",
                ZERO if is_ray else row.b,
                dot(row.terms, numerators) / denominator,
            )
    return dot(statement.objective or {}, numerators) / denominator


def check_sum(statement: Statement, multipliers: Multipliers, wanted: Sparse) -> mpq:
    """The multipliers add rows of the problem up to wanted·x ≤ bound. Returns the bound."""
    total, bound, denominator = _scaled_sum(statement, multipliers)
    for j in sorted(total.keys() | wanted.keys()):
        claimed, derived = wanted.get(j, ZERO), total.get(j, ZERO)
        if claimed * denominator != derived:
            what = f"the sum of the rows in column {quoted(statement.column_name(j))}"
            raise mismatch(what, "=", claimed, derived / denominator)
    return bound / denominator


def add_up(statement: Statement, multipliers: Multipliers, start: Sparse) -> tuple[Sparse, mpq]:
    """start + Σ y·a, and Σ y·b."""
    total, bound, denominator = _scaled_sum(statement, multipliers)
    columns = total.keys() | start.keys()
    left = {j: start.get(j, ZERO) + total.get(j, ZERO) / denominator for j in columns}
    return left, bound / denominator


def _scaled_sum(statement: Statement, multipliers: Multipliers) -> tuple[Sparse, mpq, mpz]:
    """q·Σ y·a, q·Σ y·b and q, for multipliers of the right sign on rows of the problem."""
    check_exact([y for _, y in multipliers], "the list of multipliers")
    _check_rows_belong([row for row, _ in multipliers], statement)
    numerators, denominator = over_common_denominator([y for _, y in multipliers])
    total: Sparse = {}
    bound = ZERO
    for (row, y), numerator in zip(multipliers, map(mpq, numerators), strict=True):
        if not row.equation and y < ZERO:
            raise mismatch(f"the multiplier of {row_name(row)}", ">=", ZERO, y)
        for j, a in row.terms.items():
            total[j] = total[j] + a * numerator if j in total else a * numerator
        bound += row.b * numerator
    return total, bound, denominator


def _check_rows_belong(rows: Iterable[Row], statement: Statement) -> None:
    objects = set(map(id, statement.rows))
    if copies := [row for row in rows if id(row) not in objects]:
        contents = {row.content() for row in statement.rows}
        for row in copies:
            if row.content() not in contents:
                raise Refusal(f"{row_name(row)} is not a row of the problem")


def check_shape(statement: Statement) -> None:
    """Every number is exact, and every index is that of a variable."""
    if statement.names is not None and len(statement.names) != statement.n:
        raise Refusal(f"there are {len(statement.names)} names for {statement.n} variables")
    objective = statement.objective or {}
    check_exact([*objective.values(), statement.constant], "the objective")
    if not all(0 <= j < statement.n for j in objective):
        raise Refusal(f"the objective uses an index outside the {statement.n} variables")
    for row in statement.rows:
        if cause := row.dimension_error(statement.n):
            raise Refusal(f"{row_name(row)} {cause}")
    numbers = [row.b for row in statement.rows]
    for row in statement.rows:
        numbers += row.terms.values()
    check_exact(numbers, "a row")


def check_same_problem(
    stated: Statement, problem: Statement, about_objective: bool, may_omit_rows: bool = False
) -> None:
    """The same variables, objective and rows; the rows' order and labels do not matter.

    The claim is then checked on the problem's own statement, so no other field has a part in it.
    """
    other = "the certificate is about another problem"
    if stated.n != problem.n:
        raise Refusal(f"{other}: it has {stated.n} variables, not {problem.n}")
    for mine, theirs in zip(stated.names or (), problem.names or (), strict=False):
        if mine != theirs:
            raise Refusal(f"{other}: it has column {quoted(mine)} in place of {quoted(theirs)}")
    if about_objective and stated.objective is None:
        raise Refusal(f"{other}: it states no linear objective")
    if stated.objective is not None:
        if problem.objective is None or stated.maximize != problem.maximize:
            raise Refusal(f"{other}: the sense of the objective differs")
        for j in sorted(stated.objective.keys() | problem.objective.keys()):
            claimed, derived = stated.objective.get(j, ZERO), problem.objective.get(j, ZERO)
            if claimed != derived:
                what = f"{other}: the cost of column {quoted(problem.column_name(j))}"
                raise mismatch(what, "=", claimed, derived)
        if stated.constant != problem.constant:
            raise mismatch(f"{other}: the constant", "=", stated.constant, problem.constant)
    contents = {row.content() for row in stated.rows}
    missing = [row for row in problem.rows if row.content() not in contents]
    if stated.complete and missing and not may_omit_rows:
        raise Refusal(f"{other}: it lacks or alters the problem's {row_name(missing[0])}")
    try:
        _check_rows_belong(stated.rows, problem)
    except Refusal as refusal:
        raise Refusal(f"{other}: its {refusal}") from None


def _objective(statement: Statement) -> Sparse:
    if statement.objective is None:
        raise Refusal("the claim is about an objective, but the problem has none")
    return statement.objective


def check_exact(values: Sequence[object], what: str) -> None:
    """No value is a float."""
    if set(map(type, values)) <= {mpq}:
        return
    for value in values:
        if not isinstance(value, (mpq, mpz, int)):
            raise Refusal(f"{what} holds {quoted(value)}, which is not an mpq")


def row_name(row: Row) -> str:
    """A row as a refusal names it."""
    if row.label is not None:
        return f"row {quoted(row.label)}"
    return f"the unlabelled row {quoted(row, 120)}" if row.terms else f"the row 0 <= {brief(row.b)}"
