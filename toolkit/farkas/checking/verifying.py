"""Saving, loading and verifying certificates. `certificates/` gives every verdict."""

import os
from dataclasses import replace
from typing import Any

from farkas.certificates.analysis import Analyzed
from farkas.certificates.definition import Definition
from farkas.certificates.problems.base import BuiltIn
from farkas.certificates.proofs import Certificate, DualBound, Interval, Optimal
from farkas.certificates.semidefinite import MatrixCertificate, MatrixInterval
from farkas.certificates.verdict import Verdict
from farkas.certificates.verification import AnyProblem, UserProgram, verdict_on
from farkas.certificates.vipr_checker import Range
from farkas.certificates.vipr_stream import Finding
from farkas.checking.problem_source import ProblemSource
from farkas.checking.solver_calls import examine_vipr, solve_for_checker
from farkas.formats.proofs.lean import names_lean, write_lean
from farkas.formats.proofs.loading import joined, read_certificate, recognised
from farkas.formats.proofs.storage import from_json, write_json
from farkas.formats.proofs.vipr import admits_rounding
from farkas.formats.proofs.vipr_writer import names_vipr, write_vipr
from farkas.formats.text.opening import open_lines
from farkas.formats.text.places import in_file, shown_path
from farkas.model.errors import InputError
from farkas.model.files import FilePath
from farkas.model.isolation import isolated
from farkas.model.numbers import Floats, quoted
from farkas.model.outcomes import Optimum
from farkas.model.program import LinearProgram
from farkas.model.public_types import LibraryModel
from farkas.model.semidefinite import SemidefiniteProgram


def save(certificate: Certificate, path: FilePath) -> None:
    """Write a certificate as VIPR or Lean if the name ends in `.vipr` or `.lean`, else JSON.

    Parameters
    ----------
    certificate : Certificate
        The proof to write.
    path : str or path
        The file.

    Raises
    ------
    InputError
        If `certificate` is none, or the format cannot hold its kind.

    Examples
    --------
    >>> import farkas, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(farkas.feasible(1).certificate, f"{folder}/proof.json")
    ...     print(verify(f"{folder}/proof.json").proved)
    the problem is feasible
    """
    if not isinstance(certificate, Certificate):
        raise InputError(f"certificate must be a Certificate, not {quoted(certificate)}")
    if names_vipr(shown_path(path)):
        write_vipr(certificate, path)
    elif names_lean(shown_path(path)):
        write_lean(certificate, path)
    else:
        write_json(certificate, path)


def load(path: FilePath) -> Certificate:
    """Read a certificate in JSON. The claim is not checked; `verify` does that.

    Parameters
    ----------
    path : str or path
        The file.

    Returns
    -------
    Certificate
        The certificate as the file states it.

    Raises
    ------
    InputError
        If the file cannot be read as a certificate.

    Examples
    --------
    >>> import farkas, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(farkas.feasible(1).certificate, f"{folder}/proof.json")
    ...     print(load(f"{folder}/proof.json").claim)
    feasible
    """
    return read_certificate(path)


def verify(
    certificate: Certificate | FilePath,
    problem: AnyProblem | FilePath | LibraryModel | None = None,
    *,
    kind: str | None = None,
    root: Any = None,
    label: Any = None,
    floats: Floats = "decimal",
    numbers: str = "mpq",
) -> Verdict:
    """Check a certificate; with `problem`, also that it is a proof about that problem.

    Parameters
    ----------
    certificate : Certificate or path
        The proof. A file holds JSON or VIPR, whatever its name.
    problem : problem, model or path
        What the proof must be about. Without it, the certificate's own statement is checked.
        For an `OracleProgram` or a `MasterProgram`, rows are rebuilt from their labels, and the
        exact oracles are asked about the point and the ray.
    kind : str
        How to read the problem's file. Without it the certificate's own kind is used, and the
        verdict names it.
    root : hashable
        The root, for an arborescence's file.
    label : int or str
        The labels' column, for an LPBoost file.
    floats : str
        How the floats of a library's model are read, as in `solve`. For a certificate about rounded
        data, "decimal" means "rounded", and the verdict says so.
    numbers : str
        The type of number that a program's oracles take, as in `solve`.

    Returns
    -------
    Verdict
        Truthy with what is `proved` and `trusted`; for a false claim, falsy with a `reason`.

    Raises
    ------
    InputError
        If a file cannot be read, or `certificate` is neither a certificate nor a path.
    OracleError
        If a program's function returns something that its contract does not allow.

    Examples
    --------
    >>> from farkas import Column, LinearProgram
    >>> from farkas.certificates.proofs import Feasible, Statement
    >>> statement = Statement.of(LinearProgram([Column("x", 0, 4)]))
    >>> verify(Feasible(statement, (3,))).proved
    'the problem is feasible'
    >>> verify(Feasible(statement, (5,))).reason
    "the point violates row ('upper', 'x'): claimed <= 4, derived 5, difference 1"
    """
    source = ProblemSource(problem, kind, root, label, floats, numbers)
    if isinstance(certificate, str | os.PathLike):
        return examine(certificate, source).verdict
    if not isinstance(certificate, Certificate):
        raise InputError(f"certificate must be a Certificate or a path, not {quoted(certificate)}")
    return _verdict(certificate, source)


def _verdict(certificate: Certificate, source: ProblemSource) -> Verdict:
    problem, trusted = source.rounded_if(certificate.statement.rounded).resolve(certificate)
    verdict = verdict_on(certificate, problem, solve_for_checker, source.numbers)
    return replace(verdict, trusted=verdict.trusted + trusted) if verdict else verdict


@isolated
def examine(path: FilePath, source: ProblemSource) -> Finding:
    """The verdict on a file, with the details that the command prints."""
    with open_lines(path) as numbered:  # once, because it may be a pipe
        with in_file(path):
            is_vipr, lines = recognised(numbered)
            certificate = None if is_vipr else from_json(joined(lines))
            rounded, lines = admits_rounding(lines)
        if certificate is None:
            explicit = _explicit(source.rounded_if(rounded))
            with in_file(path):
                return examine_vipr(lines, explicit)
    if not (verdict := _verdict(certificate, source)):
        return Finding(verdict)
    statement = certificate.statement
    value = certificate.value if isinstance(certificate, Optimal) else None
    if isinstance(certificate, Analyzed) and isinstance(certificate.outcome, Optimum):
        value = statement.value_at(certificate.outcome.x)
    ends = None
    if isinstance(certificate, Interval | MatrixInterval):
        ends = certificate.lower, certificate.upper
    if isinstance(certificate, DualBound):
        ends = (None, certificate.value) if statement.maximize else (certificate.value, None)
    size = statement.n, len(statement.rows)
    optimum = Range(*(ends or (value, value)))
    blocks = len(certificate.pencils) if isinstance(certificate, MatrixCertificate) else 0
    return Finding(verdict, certificate.claim, optimum, *size, kind=statement.kind, blocks=blocks)


def _explicit(source: ProblemSource) -> LinearProgram | None:
    if isinstance(given := source.resolve(None)[0], BuiltIn | Definition | UserProgram):
        raise InputError(
            "a VIPR file can be compared only with an explicit LP: it lacks the labels that "
            "tie its rows to a built-in problem or an oracle; use a certificate in JSON"
        )
    if isinstance(given, SemidefiniteProgram):
        raise InputError("VIPR cannot state a semidefinite program; use a certificate in JSON")
    return given
