"""The steps of a proof about a semidefinite program."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from farkas.certificates.semidefinite import (
    MatrixCertificate,
    MatrixInfeasible,
    MatrixInterval,
    MatrixRay,
    Squares,
)
from farkas.checking.explaining.notation import (
    Block,
    Formula,
    MatrixTable,
    ProofLine,
    Sentence,
    label_name,
    linear,
    objective_of,
    variable,
)
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dot, exact
from farkas.model.semidefinite import Symmetric, inner
from farkas.model.wording import counted
from farkas.rational.sparse import add_multiple

MOST_ORDER = 8
"""A larger matrix is described, and its entries are left to the certificate."""


def matrix_steps(proof: MatrixCertificate) -> Iterator[Block]:
    """The proof of any of the three claims."""
    statement = proof.statement
    objective = objective_of(statement)
    if statement.objective is not None and not isinstance(proof, MatrixInfeasible):
        yield [ProofLine(("objective",), objective)]
    yield Sentence(
        f"A feasible point satisfies {counted(len(statement.rows), 'row')} and makes "
        f"{counted(len(proof.pencils), 'block')} positive semidefinite. Each matrix below is "
        "semidefinite because it is a sum of squares $w v v'$ with $w >= 0$, plus a rest whose "
        "diagonal is nonnegative and dominates each row."
    )
    match proof:
        case MatrixRay(ray=ray):
            yield "No row stops this direction, and along it each block grows by such a matrix:"
            yield from _at(proof, ray, proof.squares, is_ray=True)
            yield "The objective improves along it, which no feasible dual solution would allow:"
            yield [ProofLine(("slope",), (dot(statement.objective or {}, ray),))]
        case MatrixInfeasible():
            yield from _added_up(proof)
            yield "The variables cancel, and what is left is false. So no point is feasible."
        case MatrixInterval():
            primal, dual = (proof.lower, proof.upper)[:: statement.sign]
            if dual is not None:
                yield from _added_up(proof)
                yield "So at every feasible point:"
                relation = "<=" if statement.maximize else ">="
                yield [ProofLine(("bound",), (*objective, relation, exact(dual)))]
            if proof.point is not None and primal is not None:
                yield "This point satisfies every row, and makes every block semidefinite:"
                yield from _at(proof, proof.point, proof.squares)
                if statement.objective is not None:
                    yield "The optimum is at least as good as its value:"
                    yield [ProofLine(("objective",), (*objective, "=", exact(primal)))]


def _added_up(proof: MatrixInterval | MatrixInfeasible) -> Iterator[Block]:
    statement, lines = proof.statement, []
    parts: list[tuple[Formula, Sparse, mpq]] = []
    yield Sentence(
        "The trace of a product of semidefinite matrices is not negative. Take these matrices $Y$:"
    )
    for k, (pencil, (Y, squares)) in enumerate(zip(proof.pencils, proof.duals, strict=True), 1):
        yield from _matrix(f"$Y {k}$", Y, pencil.order, squares)
        terms = {j: inner(matrix, Y) for j, matrix in pencil.terms.items()}
        parts.append(
            ((Sentence(f"trace of $Y {k}$ times block {k}"),), terms, inner(pencil.constant, Y))
        )
    for row, y in proof.multipliers:
        name = "a row" if row.label is None else label_name(row.label)
        terms = {j: -y * a for j, a in row.terms.items()}
        parts.append(((exact(y), "times the slack of", name), terms, y * row.b))
    total, constant = dict[int, mpq](), ZERO
    for head, terms, value in parts:
        lines.append(ProofLine(head, (*linear(statement, terms, value), ">=", ZERO)))
        constant += value
        add_multiple(total, ONE, {j: a for j, a in terms.items() if a})
    yield "These hold at every feasible point, and so does their sum:"
    yield [*lines, ProofLine(("sum",), (*linear(statement, total, constant), ">=", ZERO))]


def _at(
    proof: MatrixCertificate, x: Vector, factors: Sequence[Squares], is_ray: bool = False
) -> Iterator[Block]:
    statement = proof.statement
    if x:
        yield [ProofLine((variable(statement, j),), (exact(value),)) for j, value in enumerate(x)]
    for k, (pencil, squares) in enumerate(zip(proof.pencils, factors, strict=True), 1):
        yield from _matrix(f"Block {k}", pencil.at(x, is_ray), pencil.order, squares)


def _matrix(name: str, matrix: Symmetric, order: int, squares: Squares) -> Iterator[Block]:
    used = [(k, weight) for k, weight in enumerate(squares.weights) if weight and squares.rows]
    size = f"{name} has order {order} and takes {counted(len(used), 'square')}"
    if not 0 < order <= MOST_ORDER:
        yield Sentence(f"{size}; the certificate has the numbers.")
        return
    yield Sentence(f"{size}:")
    indices = range(order)
    yield MatrixTable(
        [[matrix.get((min(i, j), max(i, j)), ZERO) for j in indices] for i in indices],
        [(w, [exact(row[k]) if k < len(row) else ZERO for row in squares.rows]) for k, w in used],
    )
