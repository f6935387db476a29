"""The second half of float-vs-exact: the certificate, a row at a time, and the verdict."""

from collections.abc import Iterator

from farkas.certificates.proofs import Feasible, Infeasible, Optimal, Unbounded
from farkas.checking.certifying.review import Grade
from farkas.checking.verifying import verify
from farkas.classroom.lessons.float_answer import GradedAnswer
from farkas.classroom.lessons.float_lens import Lens
from farkas.classroom.lessons.plane import excess, names, weighted_sum
from farkas.classroom.scene import Arrow, Dots, Line, Shape, Step
from farkas.classroom.wording import inequality, linear, number, point, row_name
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Vector
from farkas.model.row import Row

_VERDICTS = {
    Grade.EXACT: "SciPy was right, and now there is a proof.",
    Grade.ROUNDED: "SciPy was right up to rounding: an exact answer lies very close to its point.",
    Grade.NEAR: "SciPy was nearly right: its point is no optimum, but its value is very close.",
    Grade.WRONG: "SciPy's answer was wrong.",
    None: "SciPy gave no answer.",
}


def points(case: GradedAnswer, exact: bool = True) -> list[Shape]:
    """The certificate's point and SciPy's, as far as there are any."""
    x = getattr(case.proof, "point", None) if exact else None
    ours: list[Shape] = [Dots([x], role="good", label="exact point")] if x else []
    return [Dots([case.x], label="SciPy's point"), *ours] if case.x else ours


def proof_steps(case: GradedAnswer, lens: Lens, whole: Lens) -> Iterator[Step]:
    """Check the certificate by hand under the lens, and conclude on the whole LP."""
    proof = case.proof
    if isinstance(proof, Optimal | Feasible | Unbounded):
        yield _feasible_point(case, lens, proof.point)
    if isinstance(proof, Unbounded):
        yield _ray(case, lens, proof)
    if isinstance(proof, Optimal | Infeasible):
        yield from _sum_of_rows(case, lens, proof)
    if isinstance(proof, Optimal) and case.x and case.grade == Grade.WRONG:
        yield from _price(case, lens, proof, case.x)
    yield _verdict(case, whole)


def _feasible_point(case: GradedAnswer, lens: Lens, x: Vector) -> Step:
    tightest = sorted(case.lp.rows, key=lambda row: -excess(row, x))[:6]
    numbers = [("exact point", point(x)), ("its value", number(case.value(x)))]
    numbers += [(f"slack of {row_name(row)}", number(-excess(row, x))) for row in tightest]
    sentence = (
        f"Now in exact arithmetic. The certificate starts with the point {point(x)}. "
        "Put it into each row: no slack is negative, so it is feasible, with no tolerance."
    )
    return Step(sentence, numbers, [lens.picture(points(case), "A star marks the exact point.")])


def _ray(case: GradedAnswer, lens: Lens, proof: Unbounded) -> Step:
    x, ray = proof.point, proof.ray
    length = (lens.view.high[0] - lens.view.low[0]) / 8 / max(map(abs, ray))
    head = tuple(start + length * d for start, d in zip(x, ray, strict=True))
    gain = case.value(ray) - case.lp.constant
    shapes = [*points(case), Arrow(x, head, role="aim", label="ray")]
    return Step(
        "The certificate also holds a direction d with a·d ≤ 0 for every row a·x ≤ b. "
        "No row ever stops a walk along it, and each step improves the objective.",
        [("direction d", point(ray)), ("objective, per step", number(gain))],
        [lens.picture(shapes, "An arrow leaves the exact point and stays in the feasible set.")],
    )


def _sum_of_rows(case: GradedAnswer, lens: Lens, proof: Optimal | Infeasible) -> Iterator[Step]:
    variables, lines = names(case.lp), []
    for i, (row, y) in enumerate(proof.multipliers, 1):
        total, multiple = weighted_sum(proof.multipliers[:i]), weighted_sum([(row, y)])
        m = f"m{i}".translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
        lines += [(m, number(y)), (f"{m} × {row_name(row)}", inequality(multiple, variables))]
        sentence = f"{'Add' if i > 1 else 'Take'} {row_name(row)}, times {number(y)}. "
        shapes: list[Shape] = [Line(row, not row.equation, role="cut", label="this row")]
        if i == len(proof.multipliers):
            sentence += _meaning(case, total)
        else:
            goal = "that no point is better" if isinstance(proof, Optimal) else "a contradiction"
            sentence += (
                "Every feasible point satisfies the result. The certificate gives such "
                f"multipliers for {len(proof.multipliers)} rows, whose sum will show {goal}."
            )
        if i > 1 and total.terms:
            shapes.append(Line(total, role="aim", label="the sum"))
        alt = f"The row {row_name(row)} is marked, as row {i} of the certificate."
        numbers = lines[-6:] + ([("sum", inequality(total, variables))] if i > 1 else [])
        yield Step(sentence, numbers, [lens.picture(shapes + points(case), alt)])


def _meaning(case: GradedAnswer, total: Row) -> str:
    if isinstance(case.proof, Infeasible):
        return f"Both variables cancel, leaving 0 ≤ {number(total.b)}. No point satisfies that."
    objective = linear(case.lp.objective or {}, names(case.lp))
    bound = f"≤ {number(total.b)}" if case.lp.maximize else f"≥ {number(-total.b)}"
    return (
        f"What results is the objective itself: every feasible point has {objective} {bound}. "
        "The star attains this, so it is optimal."
    )


def _price(case: GradedAnswer, lens: Lens, proof: Optimal, x: Vector) -> Iterator[Step]:
    """SciPy's value beats the optimum by exactly Σ y·(a·x − b)."""
    gain = sum([y * excess(row, x) for row, y in proof.multipliers], ZERO)
    if gain <= 0:
        return
    row, y = max(proof.multipliers, key=lambda pair: pair[1] * excess(pair[0], x))
    over, name = abs(excess(row, x)), row_name(row)
    numbers = [(f"multiplier of {name}", number(abs(y))), (f"violation of {name}", number(over))]
    numbers += [("product", number(abs(y) * over)), ("SciPy's error", number(gain))]
    shapes = [Line(row, not row.equation, role="cut", label="violated row"), *points(case)]
    yield Step(
        f"A multiplier is also a price: breaking {name} by {number(over)}, at {number(abs(y))} "
        f"a unit, buys {number(abs(y) * over)} of objective. "
        "That is how SciPy's point beats the true optimum.",
        numbers,
        [lens.picture(shapes, f"SciPy's point is beyond {name}, and the exact point is on it.")],
    )


def _verdict(case: GradedAnswer, lens: Lens) -> Step:
    proof, claim = case.proof, case.claim or "no answer"
    if not (verdict := verify(proof, case.lp)):
        raise InputError(f"its certificate was refused: {verdict.reason}")
    numbers = [("SciPy's status", claim), ("proven status", proof.claim)]
    fact = f"The LP is {proof.claim}"
    if isinstance(proof, Optimal):
        fact = f"The optimum is {number(proof.value)}"
        numbers += [("SciPy's value", number(case.value(case.x), digits=12))] if case.x else []
        numbers += [("proven value", number(proof.value, digits=12))]
    numbers += [("checker", "valid"), ("taken on trust", "; ".join(verdict.trusted) or "nothing")]
    sentence = (
        f"{fact}. {_VERDICTS[case.grade]} "
        "farkas.verify has checked the certificate in fractions, with no solver and no tolerance."
    )
    return Step(sentence, numbers, [lens.picture(points(case), f"The whole LP. {fact}.")])
