"""Writing a certificate as a Lean 4 file that proves its claim; docs/lean.md describes the file."""

import os
from collections.abc import Iterable, Iterator
from importlib import resources
from typing import NamedTuple, TypeAlias

from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    Feasible,
    Infeasible,
    Motzkin,
    Optimal,
    Statement,
    StrictlyFeasible,
    Unbounded,
)
from farkas.certificates.verdict import ROUNDED_NOTE
from farkas.formats.proofs import lean_data
from farkas.formats.text.unpacking import without_packing
from farkas.model.errors import InputError
from farkas.model.files import FilePath, write_atomically
from farkas.model.numbers import quoted

_Provable: TypeAlias = (
    Optimal | Infeasible | Unbounded | Feasible | DualBound | StrictlyFeasible | Motzkin
)

_OPTIONS = """
set_option autoImplicit false
set_option maxRecDepth 1000000
set_option maxHeartbeats 0
set_option linter.all false
"""
_KERNEL = "(by evaluate)"
_LINEAR_PARTS = ("lean_meaning.lean", "lean_checker.lean")


class _Fact(NamedTuple):
    """A link between the rows and the set `P`: assumed for an oracle, and otherwise trivial."""

    name: str
    proposition: str
    """With `{P}` for the set, and `{listed}` for the points that satisfy the listed rows."""
    words: str


_VALID = _Fact(
    "valid", "∀ x, {P} x → {listed} x", "the listed rows are valid for the oracle's polyhedron"
)
_INSIDE = _Fact(
    "inside", "{listed} point.at → {P} point.at", "the point satisfies the oracle's other rows"
)
_RAY_INSIDE = _Fact(
    "endless",
    "∀ t, 0 ≤ t → {listed} (point.along ray t) → {P} (point.along ray t)",
    "the point satisfies the oracle's other rows, and none of them stops the ray",
)


class _Theorem(NamedTuple):
    name: str
    facts: tuple[_Fact, ...]
    conclusion: str
    """With `{P}` for the set of feasible points."""
    tactics: tuple[str, ...]
    listed: str = "Feasible rows"


def names_lean(path: FilePath) -> bool:
    """Whether the name of a file asks for Lean."""
    return without_packing(os.fsdecode(path)).lower().endswith(".lean")


def write_lean(certificate: Certificate, path: FilePath) -> None:
    """Write a certificate atomically. Its claim is copied, and left for Lean to check."""
    if not isinstance(certificate, _Provable):
        claim = quoted(certificate.claim)
        raise InputError(f"Lean output does not cover the claim {claim}; save it as JSON")
    statement, theorem = certificate.statement, _theorem(certificate)
    name = f"relaxation_{theorem.name}" if statement.relaxation else theorem.name
    stated = _stated(name, theorem, statement.complete)
    head = [*[f"  {line}" for line in stated.splitlines()], "", *_notes(statement, theorem)]
    body = [*_data(certificate), *_proof(stated, theorem, statement.complete)]
    lines = _file(_namespace(path), name, head, _LINEAR_PARTS, body)
    write_atomically(path, (f"{line}\n" for line in lines))


def _namespace(path: FilePath) -> str:
    """The file's stem. Between « and », keywords and all printable characters make a name."""
    stem = os.path.basename(without_packing(os.fsdecode(path)))[: -len(".lean")]
    stem = "".join([c if c.isprintable() and c not in "«»" else "_" for c in stem])
    return "«Farkas»" if stem in ("", "_root_") else f"«{stem}»"


def _file(
    namespace: str, theorem: str, head: Iterable[str], parts: Iterable[str], body: Iterable[str]
) -> Iterator[str]:
    """The frame of any claim: a comment, then the fixed `parts` and the body in one namespace."""
    yield "-- Written by farkas. Run `lean` on this file to check it."
    yield f"-- In the namespace {namespace} it proves\n--"
    yield from (f"-- {line}".rstrip() for line in head)
    yield f"\nimport Lean\n\nnamespace {namespace}"
    yield _OPTIONS
    for part in parts:
        yield resources.files(__package__).joinpath(part).read_text(encoding="utf-8")
    yield from body
    yield f"\n#print axioms {theorem}\n\nend {namespace}"


def _data(certificate: _Provable) -> Iterator[str]:
    statement = certificate.statement
    strict = certificate.strict if isinstance(certificate, StrictlyFeasible | Motzkin) else ()
    with_objective = isinstance(certificate, Optimal | Unbounded | DualBound)
    yield "/-! ## The linear program -/\n"
    yield from lean_data.program(statement, with_objective, strict)
    if isinstance(certificate, StrictlyFeasible | Motzkin):
        yield from lean_data.strict_rows(statement, strict)
    yield "\n/-! ## The certificate -/"
    if isinstance(certificate, Optimal | Feasible | Unbounded | StrictlyFeasible):
        yield lean_data.witness("point", certificate.point)
    if isinstance(certificate, Unbounded):
        yield lean_data.witness("ray", certificate.ray, is_ray=True)
    if isinstance(certificate, Optimal | Infeasible | DualBound | Motzkin):
        yield from lean_data.combination(statement, certificate.multipliers, strict)


def _proof(stated: str, theorem: _Theorem, complete: bool) -> Iterator[str]:
    yield f"\n/-! ## The theorem -/\n\n{stated} := by"
    if complete:
        for fact in theorem.facts:
            evident = fact.proposition.format(P=theorem.listed, listed=theorem.listed)
            yield f"  have {fact.name} : {evident} := by intros; assumption"
    yield from (f"  {tactic}" for tactic in theorem.tactics)


def _stated(name: str, theorem: _Theorem, complete: bool) -> str:
    if complete:
        conclusion = theorem.conclusion.replace("{P} x", f"{theorem.listed} x")
        return f"theorem {name} : {conclusion.format(P=f'({theorem.listed})')}"
    hypotheses = "".join([f"\n    ({fact.name} : {fact.proposition})" for fact in theorem.facts])
    stated = f"theorem {name} (P : Point → Prop){hypotheses} :\n    {theorem.conclusion}"
    return stated.format(P="P", listed=theorem.listed)


def _notes(statement: Statement, theorem: _Theorem) -> Iterator[str]:
    yield "Variables are rational. The section `The linear program` lists the rows and bounds."
    if statement.relaxation:
        yield "Integrality was dropped: the theorem is about the model's LP relaxation."
    if statement.rounded:
        yield ROUNDED_NOTE
    if not statement.complete:
        yield "`P` stands for the oracle's polyhedron. These hypotheses are assumed, not proven:"
        yield from (f"  {fact.name}: {fact.words}" for fact in theorem.facts)
    if statement.inherited:
        yield "Some of the rows came from `start`, on the user's word."
    if statement.suggested:
        yield "Some of the rows came from a float oracle, with no exact oracle beside it."
    if statement.facet_complexity is not None:
        yield f"Rows and rays rest on a facet complexity of {quoted(statement.facet_complexity)}."
    if statement.kind is not None:
        yield f"That this LP is of the kind {lean_data.escaped(statement.kind)} is not proven."
    if statement.kind == "held-karp":
        yield "The theorem says nothing of edges that are not among its variables."


def _theorem(certificate: _Provable) -> _Theorem:
    if isinstance(certificate, StrictlyFeasible | Motzkin):
        return _strict_theorem(certificate)
    maximize, sign = certificate.statement.maximize, f"({certificate.statement.sign})"
    start = f"have start : Feasible rows point.at := feasible {_KERNEL}"
    if isinstance(certificate, Feasible):
        return _Theorem("has_point", (_INSIDE,), "∃ x, {P} x", (start, "exact ⟨_, inside start⟩"))
    if isinstance(certificate, Infeasible):
        proof = f"exact fun ⟨x, h⟩ => infeasible combination {_KERNEL} x (valid x h)"
        return _Theorem("no_point", (_VALID,), "¬ ∃ x, {P} x", (proof,))
    if certificate.statement.objective is None:
        raise InputError("the claim is about an objective, but the problem has none")
    if isinstance(certificate, Unbounded):
        conclusion = f"∀ M : Rat, ∃ x, {{P}} x ∧ objective.at x {'>' if maximize else '<'} M"
        tactics = (
            start,
            "intro M",
            f"obtain ⟨t, ht, far⟩ := escapes (f := objective) point ray {sign} {_KERNEL} M",
            f"exact ⟨_, endless t ht (recedes start {_KERNEL} t ht), {_side(maximize)}_lt far⟩",
        )
        return _Theorem("unbounded", (_RAY_INSIDE,), conclusion, tactics)
    value = f"({certificate.value})"
    bound = f"{_side(maximize)}_le (bounded combination {sign} {_KERNEL} x (valid x h))"
    if isinstance(certificate, DualBound):
        conclusion = f"∀ x, {{P}} x → objective.at x {'≤' if maximize else '≥'} {value}"
        return _Theorem("bound", (_VALID,), conclusion, (f"exact fun x h => {bound}",))
    name = "maximum" if maximize else "minimum"
    attained = f"refine ⟨⟨_, inside start, attains point {_KERNEL}⟩, fun x h => ?_⟩"
    conclusion = f"Is{name.title()} {{P}} objective {value}"
    return _Theorem(name, (_VALID, _INSIDE), conclusion, (start, attained, f"exact {bound}"))


def _strict_theorem(certificate: StrictlyFeasible | Motzkin) -> _Theorem:
    listed = "StrictlyFeasible strict rows"
    if isinstance(certificate, StrictlyFeasible):
        proof = f"exact ⟨_, inside (strictly (feasible {_KERNEL}) {_KERNEL})⟩"
        return _Theorem("has_point", (_INSIDE,), "∃ x, {P} x", (proof,), listed)
    if place := lean_data.reversed_row(certificate.multipliers, certificate.strict):
        absurd = f"no_slack combination {place[0]} {place[1]} {_KERNEL} x (valid x h)"
    else:
        absurd = f"infeasible combination {_KERNEL} x (valid x h).weaken"
    proof = f"exact fun ⟨x, h⟩ => {absurd}"
    return _Theorem("no_point", (_VALID,), "¬ ∃ x, {P} x", (proof,), listed)


def _side(maximize: bool) -> str:
    """The start of the names of the lemmas that cancel the objective's sign."""
    return "same" if maximize else "flip"
