"""One LP, solved many times with other costs, other sides or further rows."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from gmpy2 import mpq

from farkas.certificates.proofs import Statement
from farkas.certificates.variants import NO_SHIFTS, moved, variant
from farkas.lp.handed_points import HandedPoints
from farkas.lp.methods import has_highs
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.result import Result
from farkas.lp.solving import polyhedron_of, propose
from farkas.lp.start import Start
from farkas.lp.variant_programs import variant_program
from farkas.model.numbers import ZERO, Sparse, Vector, dense
from farkas.model.options import Options
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    Optimum,
    Outcome,
    Reason,
    UnboundedRay,
)
from farkas.model.program import LinearProgram
from farkas.model.row import Row, without_length
from farkas.model.run import Run, tick
from farkas.model.store import RowStore
from farkas.simplex import thresholds
from farkas.simplex.editable_form import EditableForm

if TYPE_CHECKING:
    from farkas.simplex.warm import WarmSolver


class Resolver:
    """Solves variants of one LP, as `certificates/variants.py` defines them.

    One warm solver is edited from each variant to the next. What it cannot settle goes to the
    ordinary pipeline. Both share the pool of the oracle's rows.
    """

    def __init__(
        self, program: LinearProgram | OracleProgram, options: Options, start: Result | None = None
    ) -> None:
        if isinstance(program, LinearProgram):
            program = OracleProgram.from_statement(Statement.of(program), None)
        self._program, self._options = program, replace(options, start=None, gap=None)
        self.statement = statement = program.statement
        self._pool = RowStore[Row](start.rows if start and not statement.complete else ())
        self._basis = start._basis if start else None
        self._accepted = None if start is None or start.x is None else tuple(map(mpq, start.x))
        """The latest point that the oracle has accepted."""
        self._is_warm = (
            options.method in ("auto", "simplex")
            and options.engine is None
            and statement.facet_complexity is None
            and (statement.complete or program.oracle is not None)
            and has_highs()
        )
        self._model: _Model | None = None

    def solve(
        self,
        run: Run,
        costs: Sparse | None,
        *,
        shifts: Mapping[int, mpq] = NO_SHIFTS,
        parameter: Mapping[int, mpq] | None = None,
        rows: Sequence[Row] = (),
    ) -> Outcome:
        """Maximise costs·x over the variant, inside `with run`. The answer is not yet checked."""
        tick()
        if self._is_warm:
            from farkas.simplex.highs import HighsRefusal  # NumPy and HiGHS take a while to load

            with suppress(HighsRefusal):
                model = self._take_model(run)
                model.edit(shifts, parameter or NO_SHIFTS, rows)
                outcome = self._generate_rows(model, run, costs or {})
                self._model = model
                if outcome is not None:
                    if parameter is not None:
                        outcome = _without_lengths(outcome)
                    n = self.statement.n + (parameter is not None)
                    return _in_variables(outcome, n, has_costs=costs is not None)
        statement = variant(self.statement, costs, shifts, parameter, rows)
        return self._solve_anew(run, statement, bool(shifts or rows) or parameter is not None)

    def _take_model(self, run: Run) -> "_Model":
        """The caller puts it back, so one that an exception left half edited is never used."""
        model, self._model = self._model, None
        per_variable = thresholds.WARM_POOL_PER_VARIABLE * self.statement.n
        is_full = len(self._pool) > (most := max(thresholds.LEAST_WARM_POOL, per_variable))
        if model is not None and not (is_full or model.is_cluttered):
            return model
        if model is not None:
            self._basis = model.solver.saved_basis()
        if is_full:
            self._pool = RowStore(self._pool[-most // 2 :])
        from farkas.simplex.warm import WarmSolver

        form = EditableForm(self.statement.n + 1, self.statement.rows)
        return _Model(self.statement, WarmSolver(form, run, self._basis))

    def _generate_rows(self, model: "_Model", run: Run, costs: Sparse) -> Outcome | None:
        """Solve over the pool until the oracle accepts the vertex. None for a ray or a long run."""
        program = self._program
        if program.oracle is None:
            return model.solver.solve(run, costs)
        handed = HandedPoints(program, keep_accepted=False)
        polyhedron = polyhedron_of(program, (), self._options.numbers, run, handed)
        polyhedron.found = self._pool
        for _ in range(thresholds.WARM_ROUNDS):
            model.take_in(self._pool)
            if not isinstance(outcome := model.solver.solve(run, costs), Optimum):
                return outcome if isinstance(outcome, Infeasibility) else None
            x: Vector = outcome.x[:-1]
            if x == self._accepted or not polyhedron.ask(x, near=[]):
                self._accepted = x
                return outcome
        return None

    def _solve_anew(self, run: Run, statement: Statement, has_other_rows: bool) -> Outcome:
        # A side that was derived from a bare normal is valid only together with the known rows.
        shares_pool = statement.facet_complexity is None or not has_other_rows
        pool = tuple(map(without_length, self._pool)) if shares_pool else ()
        program = variant_program(self._program, statement)
        candidate = propose(program, replace(self._options, start=Start(pool)), run)
        if shares_pool:
            self._pool.add_new(candidate.rows)
        if (limit := candidate.limit) is not None:
            if limit.reason == Reason.RAY_UNDECIDED and statement.n > self.statement.n:
                ray = _parameter_ray(statement)
                if ray and isinstance(candidate.outcome, FeasiblePoint):
                    return UnboundedRay(candidate.outcome.x, ray)
            raise limit
        assert candidate.outcome is not None
        return candidate.outcome


class _Model:
    """A warm solver with one more column, for the parameter, and the variant that it holds."""

    def __init__(self, statement: Statement, solver: "WarmSolver") -> None:
        self._statement, self.solver = statement, solver
        self._moved: dict[int, Row] = {}
        """The rows that stand in for known ones, by position."""
        self._further: tuple[Row, ...] = ()
        self._added: dict[Row, None] = {}
        """The further rows, each once."""
        self._pooled = 0
        self.is_cluttered = False

    def edit(
        self, shifts: Mapping[int, mpq], rates: Mapping[int, mpq], rows: Sequence[Row]
    ) -> None:
        """Turn the form into this variant."""
        form, known, t = self.solver.form, self._statement.rows, self._statement.n
        now = {
            i: moved(known[i], shifts.get(i, ZERO), rates.get(i, ZERO), t)
            for i in sorted({*shifts, *rates})
        }
        if now == self._moved and tuple(rows) == self._further:
            return
        for i in self._moved | now:
            if (old := self._moved.get(i, known[i])) != (new := now.get(i, known[i])):
                form.remove(old)
                form.add(new)
            elif i in now:
                now[i] = old
        wanted = set(rows)
        kept = [row for row in self._added if row in wanted]  # the objects that the form holds
        before, self._added = self._added, dict.fromkeys([*kept, *rows])
        for row in before:
            if row not in self._added:
                form.remove(row)
        for row in self._added:
            if row not in before:
                form.add(row)
        self._moved, self._further = now, tuple(rows)
        self.is_cluttered = form.unused_rows > thresholds.UNUSED_ROWS + len(form.rows) // 2

    def take_in(self, pool: list[Row]) -> None:
        """Add the rows that have joined the pool."""
        for row in pool[self._pooled :]:
            self.solver.form.add(row)
        self._pooled = len(pool)


def _parameter_ray(statement: Statement) -> Vector | None:
    """An improving ray that moves only the parameter, so that no row of the oracle can stop it."""
    t = statement.n - 1
    if not (cost := (statement.objective or {}).get(t)):
        return None
    ray = dense({t: cost / abs(cost)}, statement.n)
    return None if any(row.cuts_off(ray, 0) for row in statement.rows) else ray


def _without_lengths(outcome: Outcome) -> Outcome:
    """With multipliers on rows that allow for the parameter's column."""
    if isinstance(outcome, Optimum | Infeasibility):
        weights = tuple([(without_length(row), y) for row, y in outcome.weights])
        return replace(outcome, weights=weights)
    return outcome


def _in_variables(outcome: Outcome, n: int, has_costs: bool) -> Outcome:
    match outcome:
        case Optimum(x, weights):
            return Optimum(x[:n], weights) if has_costs else FeasiblePoint(x[:n])
        case UnboundedRay(x, ray):
            return UnboundedRay(x[:n], ray[:n])
    return outcome
