"""The valid certificate that `explain` and `sparsify` start from, and the check of theirs."""

import os
from typing import Any

from farkas.certificates.proofs import Certificate
from farkas.certificates.verdict import Verdict
from farkas.checking.verifying import load, verify
from farkas.model.errors import FarkasError, InputError


class InvalidCertificate(InputError):
    """The checker refused the certificate, so there is no proof to work on."""


def valid_certificate(given: Any, purpose: str) -> tuple[Certificate, Verdict]:
    """A certificate, or that of a result or a file, with its verdict. `purpose` is a verb."""
    proof: Certificate | None
    if isinstance(given, str | os.PathLike):
        proof = load(given)
    # The results of `linprog` and `solve_symbolic` are no `Result`, but carry a certificate too.
    elif (proof := getattr(given, "certificate", given)) is None:
        proof = getattr(given, "bound_certificate", None)
    if proof is None:
        raise InputError(f"there is no certificate to {purpose}: nothing was proven")
    if not (verdict := verify(proof)):
        raise InvalidCertificate(f"the certificate is invalid: {verdict.reason}")
    return proof, verdict


def checked_again(reduced: Certificate) -> Verdict:
    """The verdict on a certificate that farkas derived from a valid one."""
    if not (verdict := verify(reduced)):
        cause = "the checker refused the reduced certificate, which is a fault in farkas"
        raise FarkasError(f"{cause}: {verdict.reason}")
    return verdict
