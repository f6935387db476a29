"""A master LP as `verify` checks a certificate against it: through the definition of its dual."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

from farkas.certificates.definition import UnknownLabel, marked_rounded
from farkas.certificates.master import MasterDefinition
from farkas.certificates.proofs import Certificate
from farkas.certificates.verdict import Verdict
from farkas.certificates.verification import UserProgram
from farkas.interfaces.master import Master, MasterColumn
from farkas.interfaces.pricing import Price, Pricing
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.program_definition import definition_of, from_label
from farkas.model.arguments import check_function
from farkas.model.errors import InputError
from farkas.model.numbers import Floats, check_floats
from farkas.model.row import Row


class MasterProgram(UserProgram):
    """The master of a call of `generate_columns`, for `verify`. The arguments are that call's.

    Parameters
    ----------
    constraints : sequence of pairs
        Each, such as `(">=", 3)`, bounds its entry of Σ weight·entries.
    price : callable
        Is asked about a certificate's duals.
    columns : iterable of MasterColumn
        Columns that belong to the master, whatever their labels.
    maximize : bool
        Whether to maximise.
    column_of : callable
        Rebuilds each other column of a certificate from its label.
    farkas_price : callable
        Is asked about the multipliers that prove the master infeasible.
    floats : str
        How floats are read, as in `generate_columns`.

    Examples
    --------
    >>> import farkas
    >>> master = [(">=", 3)], None, [MasterColumn([2], 5)]
    >>> proof = farkas.generate_columns(*master).certificate
    >>> farkas.verify(proof, MasterProgram(*master)).proved
    "the master's minimum is 15/2"
    """

    def __init__(
        self,
        constraints: Any,
        price: Price | None = None,
        columns: Iterable[MasterColumn] = (),
        *,
        maximize: bool = False,
        column_of: Callable[[Any], MasterColumn] | None = None,
        farkas_price: Price | None = None,
        floats: Floats = "decimal",
    ) -> None:
        self._master = master = Master(constraints, maximize, check_floats(floats))
        if column_of is not None:
            check_function(column_of, "column_of")
        if farkas_price is not None and price is None:
            raise InputError("farkas_price needs price beside it")
        self._column_of, pricing = column_of, Pricing(master)
        self._dual = OracleProgram(
            master.rhs,
            pricing.oracle(price, "price"),
            maximize=not master.maximize,
            known=[*master.sign_rows, *master.rows_of(columns)],
            row_of=None if column_of is None else self._row_of,
            recession=pricing.oracle(farkas_price, "farkas_price"),
        )

    def _row_of(self, label: Hashable) -> Row:
        assert self._column_of is not None
        try:
            return self._master.row_of(from_label(self._column_of, "column_of", label))
        except InputError as error:
            raise UnknownLabel(f"column_of's answer {error}") from None

    def _verdict_on(self, certificate: Certificate, numbers: str) -> Verdict:
        definition = definition_of(self._dual, numbers)
        master = self._master
        rules = MasterDefinition(definition, master.sign_rows, master.is_restricted, master.rows_in)
        verdict = rules.check(certificate)
        if verdict and master.floats.rounded and not verdict.rounded:
            return marked_rounded(verdict)
        return verdict
