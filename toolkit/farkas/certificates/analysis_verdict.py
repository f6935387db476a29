"""The verdict on the certificate of an analysis: alone, or tied to a problem."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from farkas.certificates import curves, faces  # noqa: F401  (they define the kinds of finding)
from farkas.certificates.analysis import Analyzed, Claims, Listener, OracleSide, in_words
from farkas.certificates.checker import (
    ORACLE_FACTS,
    check_same_problem,
    check_shape,
    row_name,
    trusted_facts,
)
from farkas.certificates.definition import Definition, check_accepted, rebuilt_rows
from farkas.certificates.problems.base import BuiltIn
from farkas.certificates.proofs import DualBound, Statement
from farkas.certificates.verdict import FOR_RELAXATION, FOR_ROUNDED, Refusal, Verdict
from farkas.model.numbers import ZERO, Vector, quoted
from farkas.model.row import Row
from farkas.model.wording import counted, printable

MOST_LINES, LINES_OF_A_KIND = 40, 8
"""A verdict of more than MOST_LINES findings keeps LINES_OF_A_KIND of each kind."""
LONGEST_LINE = 600
"""The characters of one finding that a verdict shows."""
MOVED = "the oracle's answers also hold beyond a known row whose side was moved"


def check_analysis(
    proof: Analyzed, problem: Definition | BuiltIn | None = None, listener: Listener | None = None
) -> Verdict:
    """Check the LP's outcome and every finding. A listed LP is a `Definition` without functions."""
    try:
        check_shape(stated := proof.statement)
        if not 0 <= proof.known <= len(stated.rows):
            raise Refusal(f"there are {len(stated.rows)} rows, not {proof.known} known ones")
        if stated.complete and proof.known < len(stated.rows):
            raise Refusal("the certificate has rows from an oracle, but says that it has none")
        known, others = replace(stated, rows=stated.rows[: proof.known]), stated.rows[proof.known :]
        definition = _definition(proof, problem)
        if definition is not None:
            known = _same_known_rows(known, definition.statement)
            _check_oracles_rows(others, known, definition)
        test = OracleTest(known, definition, may_move=not isinstance(problem, BuiltIn))
        oracle = OracleSide({row.content(): row for row in others})
        oracle.test = None if known.complete else test
        claims = Claims(known, proof.outcome, oracle, listener)
        for k, finding in enumerate(proof.findings):
            try:
                finding.check(claims)
            except Refusal as refusal:
                raise Refusal(f"finding {k} ({finding.kind}): {refusal}") from None
    except Refusal as refusal:
        return Verdict(False, reason=str(refusal))
    rounded = known.rounded or (stated.rounded and bool(others))
    proved = in_words(claims)
    if isinstance(problem, BuiltIn):
        proved, rounded = f"{proved}, for {problem}", problem.rounded
    proved += FOR_RELAXATION * known.relaxation + FOR_ROUNDED * rounded
    proved += "".join([f"\n  {line}" for line in _abridged(proof, known)])
    trusted = () if isinstance(problem, BuiltIn) else _trusted(proof, known, definition, test)
    trusted += tuple(dict.fromkeys([fact for each in proof.findings for fact in each.trusted()]))
    return Verdict(True, proved, trusted, relaxation=known.relaxation, rounded=rounded)


class OracleTest:
    """Puts points and rays to the problem's oracles, and notes what the verdict then rests on."""

    def __init__(
        self,
        known: Statement,
        definition: Definition | None,
        may_move: bool,
        call: Callable[..., object] = lambda oracle, x: oracle(x),
    ) -> None:
        self._known, self._definition, self._may_move = known, definition, may_move
        self._call = call
        self.parts: set[str] = set()
        self.moved = False
        """Whether a vector violated a known row, which an oracle is otherwise spared."""

    def __call__(self, part: str, x: Vector) -> None:
        """Raise `Refusal` if the oracle rejects the "point" or the "ray"."""
        known, definition = self._known, self._definition
        x = x[: known.n]  # a variant may have further variables
        if part == "ray" and not any(x):  # no row stops it
            return
        self.parts.add(part)
        if not self.moved and any(row.cuts_off(x, int(part == "point")) for row in known.rows):
            if not self._may_move:
                raise Refusal("a built-in problem's other rows are defined only for its own sides")
            self.moved = True
        oracle = definition and (definition.oracle if part == "point" else definition.recession)
        if oracle:
            check_accepted(part, x, self._call(oracle, x))  # type: ignore[arg-type]
        elif not self._may_move:
            raise Refusal(f"a built-in problem has no test for a {part}")


def _definition(proof: Analyzed, problem: Definition | BuiltIn | None) -> Definition | None:
    if not isinstance(problem, BuiltIn):
        return problem
    if (kind := proof.statement.kind) not in (None, problem.kind):
        raise Refusal(f"the certificate is about {quoted(kind)}, not {problem.kind!r}")
    program = problem.program_for(proof)
    problem.check_omitted(proof)
    return Definition(program.statement(), program.row_of, program.violated_row)


def _same_known_rows(stated: Statement, problem: Statement) -> Statement:
    """The problem, with its rows in the certificate's order, to which findings refer.

    Each row must stand as often in one as in the other, since a twin would hold a moved row back.
    """
    check_shape(problem)
    check_same_problem(replace(stated, complete=True), problem, problem.objective is not None)
    unmatched: dict[object, list[Row]] = {}
    for row in problem.rows:
        unmatched.setdefault(row.content(), []).append(row)
    rows = []
    for row in stated.rows:
        if not (twins := unmatched[row.content()]):
            raise Refusal(f"the certificate is about another problem: it repeats {row_name(row)}")
        rows.append(row if row in twins else twins[0])
        twins.remove(rows[-1])
    for twins in filter(None, unmatched.values()):
        raise Refusal(f"the certificate is about another problem: it lacks {row_name(twins[0])}")
    return replace(problem, rows=tuple(rows))


def _check_oracles_rows(rows: Sequence[Row], known: Statement, definition: Definition) -> None:
    """Each is what `row_of` gives. Being a known row does not do, since that may be moved."""
    if definition.row_of is not None:
        listing = DualBound(replace(known, rows=tuple(rows)), ZERO, ())
        tuple(rebuilt_rows(listing, replace(known, rows=()), definition.row_of))
    elif rows and known.complete:
        raise Refusal(f"{row_name(rows[0])} is not a row of the problem")


def _trusted(
    proof: Analyzed, known: Statement, definition: Definition | None, test: OracleTest
) -> tuple[str, ...]:
    stated, given = proof.statement, definition or Definition(known, None, None)
    functions = {"multipliers": given.row_of, "point": given.oracle, "ray": given.recession}
    has_others = proof.known < len(stated.rows)
    needed = [part for part in functions if part in test.parts]
    if has_others or (definition is None and not stated.complete):
        needed.insert(0, "multipliers")
    facts = [given.assumed.get(part) if functions[part] else ORACLE_FACTS[part] for part in needed]
    facts += [MOVED] * test.moved
    if definition is None or (has_others and given.row_of is None):
        facts += trusted_facts(proof, stated)
    return tuple(filter(None, facts))


def lines_of_findings(proof: Analyzed, known: Statement) -> Iterator[tuple[str, str]]:
    """The kind and the words of each thing that the findings prove."""
    for finding in proof.findings:
        for line in finding.describe(known).splitlines():
            yield finding.kind, printable(line)


def _abridged(proof: Analyzed, known: Statement) -> list[str]:
    lines = [
        (kind, line if len(line) <= LONGEST_LINE else f"{line[:LONGEST_LINE].rpartition(' ')[0]} …")
        for kind, line in lines_of_findings(proof, known)
    ]
    if len(lines) <= MOST_LINES:
        return [line for _, line in lines]
    seen, kept = Counter[str](), []
    for kind, line in lines:
        seen[kind] += 1
        kept += [line] * (seen[kind] <= LINES_OF_A_KIND)
    rest = len(lines) - len(kept)
    return kept + [f"and {counted(rest, 'more finding')}, which explain lists"] * bool(rest)
