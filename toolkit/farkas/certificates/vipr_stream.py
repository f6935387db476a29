"""Feeding a VIPR file to its checker as it is read, and putting the outcome in words."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import NamedTuple, Protocol, TypeAlias

from farkas.certificates.allowance import RATIONAL_STEPS, Allowance
from farkas.certificates.verdict import FOR_RELAXATION, FOR_ROUNDED, ROUNDED_NOTE, Refusal, Verdict
from farkas.certificates.vipr_bounds import VariableBounds
from farkas.certificates.vipr_checker import (
    Checker,
    Combined,
    Completed,
    Incomplete,
    Range,
    Step,
    Weak,
)
from farkas.certificates.vipr_identity import (
    SCIP_PREFIX,
    ObjectiveMap,
    check_same_problem,
    steps_to_compare,
)
from farkas.certificates.vipr_rules import IntegerProgram, Relation
from farkas.model.numbers import Sparse, quoted
from farkas.model.program import LinearProgram

Solver: TypeAlias = Callable[[Relation, Mapping[int, Relation], int], Combined]
"""Proposes how a claim follows from constraints, given by index, in so many variables."""

EXCERPT = "% These rows and columns are an excerpt of a larger problem."
"""The comment by which a file says that an oracle has more rows."""
RELAXATION = "% This is the linear relaxation of a model with integer variables."
"""The comment by which a file says that integrality was dropped."""
ROUNDED = f"% {ROUNDED_NOTE}"
"""The comment by which a file says that `floats="rounded"` changed a number."""
_SETTINGS = (
    "SCIP writes a proof for the model as read after `set presolving emphasis off` and "
    "`set separating emphasis off`"
)
_EXCERPT_TRUST = "the listed rows are valid for the larger problem, and nothing left out matters"


class ViprSource(Protocol):
    """The parts of a proof, which are asked for in this order."""

    start: int
    """The line on which the last claim, solution or constraint began."""
    admitted: set[str]
    """Which of `EXCERPT`, `RELAXATION` and `ROUNDED` have been met."""

    def model(self) -> IntegerProgram:
        """The problem."""

    def claim(self) -> Range | None:
        """The range of the optimum, or None for infeasibility."""

    def solutions(self) -> Iterator[tuple[str, Sparse]]:
        """Each with its name."""

    def derivations(self) -> Iterator[tuple[Relation, Step, int | None]]:
        """Each constraint, its reason, and the index of its last use."""


class Finding(NamedTuple):
    """A verdict on a certificate, with what it showed and about which size of problem."""

    verdict: Verdict
    status: str = "invalid"
    optimum: Range = Range(None, None)
    variables: int = 0
    rows: int = 0
    integers: int = 0
    kind: str | None = None
    blocks: int = 0


def check_vipr(
    reader: ViprSource, allowance: Allowance, problem: LinearProgram | None, solver: Solver
) -> Finding:
    """Check a VIPR file up to its first fault. A fault of syntax raises `TextError`."""
    model, claim = reader.model(), reader.claim()
    checker, scaling, difference = Checker(model, claim, allowance), ObjectiveMap(), None
    excerpt = None
    if problem is not None:
        allowance.spend(steps_to_compare(model))
        try:
            scaling = check_same_problem(model, problem, claim is not None or bool(model.objective))
        except Refusal as refusal:
            difference = str(refusal)
            excerpt = _as_excerpt(model, claim, problem)
            if excerpt is None and not _is_transformed(model, problem):
                return _refused(f"the certificate is about another problem: {difference}")
    if fault := _first_fault(reader, checker, solver):
        return _refused(fault)
    if excerpt is not None:
        if checker.best is not None:  # the omitted rows might cut off that solution
            return _refused(f"the certificate is about another problem: {difference}")
        scaling, difference = excerpt, None
    claim = claim and scaling.translated(claim)
    status, proved = _in_words(checker, claim, model.maximize == (scaling.factor > 0))
    if difference:
        return _refused(
            f"the proof is valid for a transformed problem ({proved}), but proves nothing about "
            f"this one: {difference}; {_SETTINGS}"
        )
    admitted = reader.admitted if problem is None else set()
    trusted = (_EXCERPT_TRUST,) if EXCERPT in admitted else ()
    relaxation = scaling.relaxation or (RELAXATION in admitted and not model.integers)
    if relaxation:
        proved += FOR_RELAXATION
    if rounded := (ROUNDED in admitted if problem is None else problem.rounded):
        proved += FOR_ROUNDED
    optimum = claim if claim is not None and status != "feasible" else Range(None, None)
    sizes = len(model.names), len(model.constraints), len(model.integers)
    verdict = Verdict(True, proved, trusted, relaxation=relaxation, rounded=rounded)
    return Finding(verdict, status, optimum, *sizes)


def _as_excerpt(
    model: IntegerProgram, claim: Range | None, problem: LinearProgram
) -> ObjectiveMap | None:
    """The objective's map, if the file claims only a bound, and has some of the problem's rows."""
    if claim is None or (claim.lower if model.maximize else claim.upper) is not None:
        return None
    try:
        return check_same_problem(model, problem, with_objective=True, may_omit_rows=True)
    except Refusal:
        return None


def _refused(reason: str) -> Finding:
    return Finding(Verdict(False, reason=reason))


def _is_transformed(model: IntegerProgram, problem: LinearProgram) -> bool:
    """Whether the names are those that SCIP would give to what its presolving leaves."""
    names = {SCIP_PREFIX + column.name for column in problem.columns}
    return 2 * len(names.intersection(model.names)) > len(model.names)


def _first_fault(reader: ViprSource, checker: Checker, solver: Solver) -> str | None:
    """Feed the checker all that follows the claim; the first refusal, with its place."""
    claim_line, bounds, model = reader.start, VariableBounds(checker), checker.model
    for name, x in reader.solutions():
        try:
            checker.add_solution(x)
        except Refusal as refusal:
            return f"line {reader.start}, solution {quoted(name)}: {refusal}"
    for claimed, step, last_use in reader.derivations():
        index = checker.count
        try:
            if isinstance(step, Weak):
                step = Completed(step.partial, partial(bounds.choose, step.bounds))
            elif isinstance(step, Incomplete):
                active = [*range(len(model.constraints)), *step.indices]
                given = {i: checker.fact(i) for i in active}
                checker.allowance.spend(RATIONAL_STEPS * (len(model.names) + len(given)))
                step = solver(claimed, given, len(model.names))
            checker.derive(claimed, step, last_use)
        except Refusal as refusal:
            name = quoted(claimed.name)
            return f"line {reader.start}, constraint {name} (index {index}): {refusal}"
        if last_use is None:
            bounds.note(index, claimed)
    try:
        checker.conclude()
    except Refusal as refusal:
        return f"line {claim_line}, the claim: {refusal}"
    return None


def _in_words(checker: Checker, claim: Range | None, maximize: bool) -> tuple[str, str]:
    """The status and the sentence for a claim that holds, in the terms of the user's problem."""
    if claim is None:
        return "infeasible", "the problem is infeasible"
    (lower, upper), model = claim, checker.model
    optimum = f"the {'maximum' if maximize else 'minimum'} is"
    if lower is not None and upper is not None:
        if lower == upper:
            return "optimal", f"{optimum} {lower}"
        return "range", f"{optimum} between {lower} and {upper}"
    bound = f"at most {upper}" if lower is None else f"at least {lower}"
    if checker.best is None:
        if lower is None and upper is None:
            return "range", "nothing is claimed, as the range is from -inf to inf"
        return "range", f"the objective is {bound} at every feasible point, if there is one"
    if not model.objective or (lower is None and upper is None):
        return "feasible", "the problem is feasible"
    if (upper if maximize else lower) is None:
        return "range", f"the problem is feasible, with a point whose objective is {bound}"
    return "range", f"the problem is feasible, and {optimum} {bound}"
