"""CVXPY's `Problem`, as it is written: none of CVXPY's reductions is run."""

from collections.abc import Sequence
from typing import Any

import cvxpy
import numpy as np
from gmpy2 import mpq
from scipy import sparse

from farkas.formats.models.libraries.cvxpy_expressions import CvxpyReader, is_sparse, stored
from farkas.formats.models.libraries.epigraphs import Epigraphs
from farkas.formats.models.libraries.forms import AffineForm, bound, tightest
from farkas.formats.models.libraries.names import Directory, distinct
from farkas.formats.models.libraries.translation import HeldAnswer, Translation, reading
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Floats
from farkas.model.program import Column, Constraint, LinearProgram

_SIDES = {
    "Inequality": (None, ZERO),
    "NonPos": (None, ZERO),
    "NonNeg": (ZERO, None),
    "Equality": (ZERO, ZERO),
    "Zero": (ZERO, ZERO),
}
"""What each kind of linear constraint asks of its `expr`."""
_LINEAR_ATTRIBUTES = {
    *("nonneg", "nonpos", "pos", "neg", "bounds", "boolean", "integer"),
    *("symmetric", "diag", "sparsity"),
}
_Group = tuple[Any, str, np.ndarray]
"""A variable or a constraint, its name, and the position of each of its entries."""


def translate(model: Any, floats: Floats) -> Translation:
    """One column for each entry of a variable, and one row for each entry of a constraint.

    The columns and rows of the piecewise linear atoms follow these.
    """
    if not isinstance(model, cvxpy.Problem):
        raise InputError(f"expected CVXPY's Problem, not {type(model).__name__}")
    reader, variables, rows = CvxpyReader(floats), [], []
    columns: list[Column] = []
    constraints: list[Constraint] = []
    integers: set[int] = set()
    leaves = model.variables()
    for leaf, name in zip(leaves, distinct(each.name() for each in leaves), strict=True):
        with reading("variable", name):
            place = _add_columns(leaf, name, columns, reader, floats)
        integers.update(place[_marked(leaf, "boolean") | _marked(leaf, "integer")].tolist())
        reader.variables[leaf.id] = np.vectorize(lambda j: AffineForm({int(j): ONE}), "O")(place)
        variables.append((leaf, name, place))
    epigraphs = reader.epigraphs = Epigraphs(columns)
    for row, name in _named_constraints(model):
        with reading("constraint", name):
            if (kind := type(row).__name__) not in _SIDES:
                raise InputError(f"CVXPY's {kind} is not linear")
            forms = reader.forms(row.expr)
            place = len(constraints) + np.arange(forms.size).reshape(forms.shape)
            for at, form in np.ndenumerate(forms):
                constraints.append(each := form.between(_entry_name(name, at), *_SIDES[kind]))
                if epigraphs.columns and each.upper is not None:
                    epigraphs.require_convex(form)
                if epigraphs.columns and each.lower is not None:
                    epigraphs.require_convex(-form)
        rows.append((row, name, place))
    maximize = isinstance(model.objective, cvxpy.Maximize)
    with reading("the objective"):
        goal = reader.forms(model.objective.expr).item().finite()
        epigraphs.require_convex(-goal if maximize else goal)
    columns += epigraphs.columns
    constraints += epigraphs.rows
    aim = goal.terms, maximize, goal.constant
    lp = LinearProgram(tuple(columns), tuple(constraints), *aim, integers=frozenset(integers))
    directories = _directory(variables, columns), _directory(rows, constraints)
    return Translation(lp, *directories, lambda: _held(model, variables, rows), epigraphs=epigraphs)


def _named_constraints(model: Any) -> list[tuple[Any, str]]:
    """One that is listed twice has a single dual value, and so counts once."""
    first: dict[int, tuple[Any, str]] = {}
    for i, each in enumerate(model.constraints):
        first.setdefault(id(each), (each, getattr(each, "label", None) or f"constraints[{i}]"))
    names = distinct(name for _, name in first.values())
    return [(each, name) for (each, _), name in zip(first.values(), names, strict=True)]


def _entry_name(name: str, at: tuple[int, ...]) -> str:
    return f"{name}[{','.join(map(str, at))}]" if at else name


def _add_columns(
    leaf: Any, name: str, columns: list[Column], reader: CvxpyReader, floats: Floats
) -> np.ndarray:
    """The positions of the variable's entries. Those of a symmetric matrix come in pairs."""
    has = {key for key, value in leaf.attributes.items() if not (value is None or value is False)}
    if others := sorted(has - _LINEAR_ATTRIBUTES):
        raise InputError(f"the attribute {others[0]} has no place in a real linear program")
    given = leaf.bounds or (None, None)
    lower, upper = (_ends(given[k], s, leaf.shape, reader, floats) for k, s in ((0, -1), (1, 1)))
    boolean, zero = _marked(leaf, "boolean"), _structural_zeros(leaf)
    place = np.zeros(leaf.shape, dtype=int)
    for at in np.ndindex(leaf.shape):
        twin = (*at[:-2], at[-1], at[-2]) if "symmetric" in has else at
        if twin < at:
            place[at] = place[twin]
            continue
        below, above = [lower[at], lower[twin]], [upper[at], upper[twin]]
        if boolean[at] or boolean[twin]:
            below, above = [*below, ZERO], [*above, ONE]
        below += [ZERO] * bool(zero[at] or has & {"nonneg", "pos"})
        above += [ZERO] * bool(zero[at] or has & {"nonpos", "neg"})
        place[at] = len(columns)
        columns.append(Column(_entry_name(name, at), tightest(below, -1), tightest(above, 1)))
    return place


def _ends(
    given: Any, sign: int, shape: tuple[int, ...], reader: CvxpyReader, floats: Floats
) -> np.ndarray:
    """One side of the attribute `bounds`, entry by entry."""

    def end(value: Any) -> mpq | None:
        if isinstance(value, AffineForm):
            value = value.extended("a bound with a variable")
        return bound(value, sign, floats)

    if isinstance(given, cvxpy.Expression):
        given = reader.forms(given)
    return np.broadcast_to(np.vectorize(end, "O")(_array(given)), shape)


def _marked(leaf: Any, attribute: str) -> np.ndarray:
    """Which entries are `boolean`, or `integer`."""
    marks = np.zeros(leaf.shape or (1,), dtype=bool)
    if len(indices := getattr(leaf, f"{attribute}_idx")):
        marks.flat[np.ravel_multi_index(indices, marks.shape)] = True
    return marks.reshape(leaf.shape)


def _structural_zeros(leaf: Any) -> np.ndarray:
    if leaf.attributes["diag"]:
        return ~np.eye(leaf.shape[0], dtype=bool)
    zeros = np.full(leaf.shape, is_sparse(leaf))
    if is_sparse(leaf):
        zeros[tuple(leaf.sparse_idx)] = False
    return zeros


def _array(data: Any) -> np.ndarray:
    return data.toarray() if sparse.issparse(data) else np.asarray(data)


def _directory(groups: list[_Group], parts: Sequence[Column | Constraint]) -> Directory:
    places = [(owner, place if place.ndim else int(place)) for owner, _, place in groups]
    arrays = [(name, place) for _, name, place in groups if place.ndim]
    return Directory([each.name for each in parts], places, groups=arrays)


def _held(model: Any, variables: list[_Group], rows: list[_Group]) -> HeldAnswer:
    x: dict[int, Any] = {}
    for leaf, _, place in variables:
        values = np.broadcast_to(_array(stored(leaf)), place.shape)
        x.update(zip(place.ravel().tolist(), values.ravel().tolist(), strict=True))
    y: list[Any] = []
    for row, _, place in rows:
        # CVXPY's dual value of an inequality is nonnegative, whichever way it points.
        sign = -1 if type(row).__name__ == "NonNeg" else 1
        dual = row.dual_value
        y += [None] * place.size if dual is None else (sign * _array(dual)).ravel().tolist()
    return HeldAnswer(model.status or "", [x[j] for j in range(len(x))], y, model.value)
