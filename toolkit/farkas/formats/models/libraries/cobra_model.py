"""COBRApy's `Model`, with one column for the net flux of each reaction.

COBRApy solves an optlang model in which a flux is a forward variable minus a reverse variable.
That model is the one read here, since only it has what the user has added or changed.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import cobra
from gmpy2 import mpq

from farkas.formats.models.libraries import optlang_model
from farkas.formats.models.libraries.names import Directory
from farkas.formats.models.libraries.translation import HeldAnswer, Translation, reading
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Floats, Sparse
from farkas.model.program import Column, Constraint, LinearProgram


class _Halves(NamedTuple):
    """The positions of a reaction's two variables in the optlang model."""

    forward: int
    reverse: int


def translate(model: Any, floats: Floats) -> Translation:
    """The columns are the fluxes, and then the solver's variables that no flux replaces."""
    if not isinstance(model, cobra.Model):
        raise InputError(f"expected COBRApy's Model, not {type(model).__name__}")
    inner = optlang_model.translate(model.solver, floats)
    lp, reactions = inner.lp, list(model.reactions)
    halves = [_halves(each, inner.naming.columns) for each in reactions]
    flux_of = {j: k for k, pair in enumerate(halves) for j in pair}
    split = _split_reactions(lp, halves, flux_of)
    kept = [j for j in range(lp.n) if j not in flux_of or flux_of[j] in split]
    places = {j: len(halves) + k for k, j in enumerate(kept)}

    def in_fluxes(terms: Sparse) -> Sparse:
        result = {}
        for j, a in terms.items():
            if j not in flux_of or not _is_net(terms, halves[flux_of[j]]):
                result[places[j]] = a
            elif j == halves[flux_of[j]].forward:
                result[flux_of[j]] = a
        return result

    columns = [
        Column(each.id, *((None, None) if k in split else _flux_bounds(lp, halves[k])))
        for k, each in enumerate(reactions)
    ]
    columns += [lp.columns[j] for j in kept]
    constraints = [replace(each, terms=in_fluxes(each.terms)) for each in lp.constraints]
    for k in sorted(split):
        name, (forward, reverse) = reactions[k].id, (places[j] for j in halves[k])
        columns[forward] = replace(columns[forward], name=f"{name}_forward")
        terms = {k: ONE, forward: -ONE, reverse: ONE}
        constraints.append(Constraint(f"{name}_net", terms, ZERO, ZERO))
    objective = None if lp.objective is None else in_fluxes(lp.objective)
    aim = objective, lp.maximize, lp.constant
    integers = frozenset(places[j] for j in lp.integers)

    def held() -> HeldAnswer:
        status, x, y, value = inner.held()
        if x is not None:
            x = [_minus(x[f], x[r]) for f, r in halves] + [x[j] for j in kept]
        return HeldAnswer(status, x, None if split else y, value)  # no duals for the added rows

    variables, rows = list(model.variables), inner.naming.rows.places
    column_objects = [(each, k) for k, each in enumerate(reactions)]
    column_objects += [(variables[j], places[j]) for j in kept]
    row_objects = [(each, rows[each.name]) for each in model.constraints]
    row_objects += [(each, rows[each.id]) for each in model.metabolites if each.id in rows]
    return Translation(
        LinearProgram(tuple(columns), tuple(constraints), *aim, model.id or "", integers=integers),
        Directory([each.name for each in columns], column_objects),
        Directory([each.name for each in constraints], row_objects),
        held,
        status_in=lambda returned: _status_in(returned, reactions, held()),
    )


def _halves(reaction: Any, variables: Directory) -> _Halves:
    with reading("reaction", reaction.id):
        if not {reaction.id, reaction.reverse_id} <= variables.places.keys():
            raise InputError("its forward or reverse variable was removed from the model's solver")
    return _Halves(variables.place(reaction.id), variables.place(reaction.reverse_id))


def _is_net(terms: Sparse, pair: _Halves) -> bool:
    """Whether the terms use a reaction's two variables only through their difference."""
    return bool(terms.get(pair.forward, ZERO) == -terms.get(pair.reverse, ZERO))


def _split_reactions(lp: LinearProgram, halves: list[_Halves], flux_of: dict[int, int]) -> set[int]:
    """The reactions whose flux cannot replace their two variables, as in a sum of |flux|."""
    split = {flux_of[j] for j in lp.integers if j in flux_of}
    for j, k in flux_of.items():
        lower, upper = lp.columns[j].lower, lp.columns[j].upper
        if lower is not None and upper is not None and lower > upper:
            split.add(k)  # the bounds of the difference would hide this contradiction
    for terms in [lp.objective or {}, *[each.terms for each in lp.constraints]]:
        used = {flux_of[j] for j in terms if j in flux_of}
        split |= {k for k in used if not _is_net(terms, halves[k])}
    return split


def _flux_bounds(lp: LinearProgram, pair: _Halves) -> tuple[mpq | None, mpq | None]:
    forward, reverse = lp.columns[pair.forward], lp.columns[pair.reverse]
    return _minus(forward.lower, reverse.upper), _minus(forward.upper, reverse.lower)


def _minus(first: Any, second: Any) -> Any:
    return None if first is None or second is None else first - second


def _status_in(returned: Any, reactions: list[Any], held: HeldAnswer) -> str | None:
    """The status in what `model.optimize` returned; None for anything else."""
    if not isinstance(returned, cobra.Solution):
        return None
    fluxes = dict(zip([each.id for each in reactions], held.x or (), strict=False))
    if returned.status != held.status or (held.x and dict(returned.fluxes) != fluxes):
        raise InputError(
            "this Solution is not the one that the model holds now: give its point as x"
        )
    return str(returned.status)
