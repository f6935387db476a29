"""What every solver's result holds, and the one function that checks a proof and builds one."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from farkas.certificates.checker import check
from farkas.certificates.proofs import Certificate
from farkas.certificates.verdict import Verdict
from farkas.model.display import Abridged, ShownWithProof
from farkas.model.outcomes import LimitReached, Reason, Status, refused
from farkas.model.public_types import MaybeNone


class SolverResult(Abridged, ShownWithProof):
    """The base of every result. Each subclass is a dataclass with at least these four fields.

    `reason` is None unless `status` is `limit`. Every other status has a `certificate`, which the
    checker has accepted.
    """

    status: Status | str
    reason: Reason | None
    message: str
    certificate: Certificate | MaybeNone


_Result = TypeVar("_Result", bound=SolverResult)


def checked_result(
    kind: Callable[..., _Result],
    certificate: Certificate | None,
    limit: LimitReached | None = None,
    *,
    proven: Mapping[str, Any],
    checker: Callable[[Certificate], Verdict] = check,
    status: str | None = None,
    message: str | None = None,
    **statistics: Any,
) -> _Result:
    """Check the certificate, and build a result of this kind.

    `limit` is what stopped the run early, if anything did; a certificate then proves a part of the
    answer. `proven` holds the fields that rest on the certificate. If the checker refuses it, they
    become None and the status is `limit`, with the reason `internal`. `status` and `message`
    replace the certificate's claim and the checker's words.
    """
    verdict = None if certificate is None else checker(certificate)
    if verdict is not None and not verdict:
        limit, certificate, message = refused(verdict.reason), None, None
        proven = dict.fromkeys(proven)
    if limit is not None:
        status = Status.LIMIT
    elif certificate is None:
        raise AssertionError("a result without a limit needs a certificate")
    else:
        claim = status or certificate.claim
        status = Status(claim) if claim in tuple(Status) else claim
    said = [str(part) for part in (limit, verdict and verdict.proved) if part]
    return kind(
        status=status,
        reason=None if limit is None else limit.reason,
        message=message or "; ".join(said),
        certificate=certificate,
        **proven,
        **statistics,
    )
