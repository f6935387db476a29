"""A certificate as a proof that a person can follow."""

from dataclasses import dataclass

from farkas.certificates.proofs import Certificate
from farkas.checking.explaining.argument import argument
from farkas.checking.explaining.conflict import irreducible, is_reducible
from farkas.checking.explaining.latex import as_latex
from farkas.checking.explaining.notation import Block
from farkas.checking.explaining.screen import as_html, as_text
from farkas.checking.given import checked_again, valid_certificate
from farkas.lp.result import Result
from farkas.model.files import FilePath


@dataclass(frozen=True, repr=False)
class Explanation:
    """A checked proof in words. `str` gives it as text, and Jupyter renders it.

    Attributes
    ----------
    certificate : Certificate
        What is explained: for an infeasible problem, the reduced certificate.
    """

    certificate: Certificate
    _blocks: tuple[Block, ...]
    _full: bool = False

    def latex(self) -> str:
        """A LaTeX document with every step, which needs no package."""
        return as_latex(self._blocks)

    def __repr__(self) -> str:
        return as_text(self._blocks, self._full)

    def _repr_html_(self) -> str:
        return as_html(self._blocks, self._full)


def explain(certificate: Certificate | Result | FilePath, *, full: bool = False) -> Explanation:
    """Check a certificate, or that of a result or a file, and put its proof into words.

    A proof of infeasibility is first reduced to an irreducible set of conflicting rows.

    Parameters
    ----------
    certificate : Certificate, result or path
        The proof, a result that carries one, or its file.
    full : bool
        Whether a long proof shows every step after its summary. A short one is always whole.

    Returns
    -------
    Explanation
        Text for `print`, a page in a notebook, and a document from `latex()`.

    Raises
    ------
    InputError
        If the certificate is invalid, or the result has none.

    Examples
    --------
    >>> from farkas import Row, feasible
    >>> rows = [Row([1], 1, label="cap"), Row([-1], -2, label="need"), Row([1], 5)]
    >>> proof = explain(feasible(1, known=rows))
    >>> [row.label for row, _ in proof.certificate.multipliers]
    ['cap', 'need']
    """
    proof, verdict = valid_certificate(certificate, "explain")
    if is_reducible(proof):
        verdict = checked_again(proof := irreducible(proof))
    return Explanation(proof, tuple(argument(proof, verdict)), bool(full))
