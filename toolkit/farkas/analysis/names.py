"""From the user's names, labels and objects to the positions of variables and known rows."""

import difflib
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from farkas.certificates.proofs import Statement
from farkas.formats.models.libraries.names import Directory
from farkas.formats.models.libraries.translation import Naming
from farkas.model.errors import InputError
from farkas.model.names import name_text
from farkas.model.numbers import ZERO, Floats, Sparse, Vector, brief, dot, exact, quoted
from farkas.model.program import Constraint, LinearProgram
from farkas.model.row import Row

_BOUNDS = ("lower", "upper", "fixed")
_SIDES = {"lower side": -1, "upper side": 1}
_SIMILARITY = 0.4
"""The least ratio, in difflib's sense, at which a name is suggested."""


class KnownSide(NamedTuple):
    """One side of a constraint, or one bound."""

    index: int  # type: ignore[assignment]
    """Of its row in the statement."""
    sign: int
    """-1 for a lower side, whose row is negated: the user's side is sign·b."""
    name: Hashable
    """A key that stands for this side alone."""
    variable: int | None
    """The variable that it bounds; None for a constraint."""


class NameLookup:
    """A lookup raises `InputError`, with the nearest name, if the key stands for nothing."""

    def __init__(self, statement: Statement, naming: Naming | None, floats: Floats) -> None:
        self._statement, self._naming, self._floats = statement, naming, floats
        names = statement.names if naming is None else naming.columns.names
        self.columns: tuple[Hashable, ...] = tuple(names or range(statement.n))
        """Each variable's name, or its position if there are no names."""
        self._positions = {name: j for j, name in enumerate(self.columns)}
        if not names:
            self._positions |= {statement.column_name(j): j for j in range(statement.n)}
        self.sides = tuple(self._labelled() if naming is None else self._listed(naming))
        """One for each known row, in order."""
        self._by_name: dict[Hashable, list[KnownSide]] = {}
        self._bounds: dict[int, list[KnownSide]] = {}
        for side in self.sides:
            self._by_name.setdefault(side.name, []).append(side)
            if side.variable is not None:
                self._bounds.setdefault(side.variable, []).append(side)
            elif naming is not None and isinstance(side.name, tuple):
                self._by_name.setdefault(side.name[1], []).append(side)

    def _listed(self, naming: Naming) -> Iterable[KnownSide]:
        lp = naming.lp
        for i, (row, position, sign) in enumerate(lp.sides):
            if position < lp.n:
                yield KnownSide(i, sign, (row.label[0], self.columns[position]), position)
                continue
            name: Hashable = naming.rows.names[position - lp.n]
            each = lp.constraints[position - lp.n]
            if each.lower is not None and each.upper is not None and not row.equation:
                name = ("upper side" if sign > 0 else "lower side", name)
            yield KnownSide(i, sign, name, None)
        yield from self._labelled(len(lp.sides))

    def _labelled(self, first: int = 0) -> Iterable[KnownSide]:
        """A row without a label goes by ("row", its position)."""
        for i, row in enumerate(self._statement.rows[first:], first):
            match row.label:
                case (kind, name) if (
                    kind in _BOUNDS
                    and (j := self._positions.get(name)) is not None
                    and row.terms == {j: (sign := -1 if kind == "lower" else 1)}
                ):
                    yield KnownSide(i, sign, row.label, j)
                case label:
                    yield KnownSide(i, 1, ("row", i) if label is None else label, None)

    def variable(self, key: Any) -> int:
        """The position of one variable, given by name, by position or as the library's object."""
        if len(found := self._variables(key)) == 1:
            return found[0]
        if found:
            raise InputError(f"{quoted(key)} stands for {len(found)} variables; name one of them")
        raise self._no_variable(key)

    def _no_variable(self, key: Any) -> InputError:
        if isinstance(key, str) and key in self._by_name:
            return InputError(f"{quoted(key)} is a constraint, but a variable is needed here")
        return _unknown("variable", key, self.columns)

    def variables(self, keys: Any) -> list[int]:
        """The positions for one key or a collection of keys. An indexed variable gives all its."""
        if found := self._variables(keys) if not isinstance(keys, list | set | range) else []:
            return found
        if isinstance(keys, str) or not isinstance(keys, Iterable):
            raise self._no_variable(keys)
        return [j for key in keys for j in self._variables(key) or [self.variable(key)]]

    def is_variable(self, key: Any) -> bool:
        """Whether the key stands for one variable or an indexed one."""
        return bool(self._variables(key))

    def _variables(self, key: Any) -> list[int]:
        if self._naming is not None and (found := _places(self._naming.columns, key)):
            return found
        if isinstance(key, bool) or _is_foreign(key):
            return []
        if hasattr(key, "__index__"):
            with suppress(TypeError):
                return [j] if 0 <= (j := key.__index__()) < self._statement.n else []
        with suppress(TypeError, KeyError):
            return [self._positions[key]]
        return []

    def expression(self, terms: Any, what: str = "the expression") -> Sparse:
        """Coefficients by position, from a mapping by variable or a list with one for each."""
        coefficients, constant = self.affine(terms, what)
        if constant:
            raise InputError(f"{what} must have no constant term, but has {brief(constant)}")
        return coefficients

    def affine(self, terms: Any, what: str) -> tuple[Sparse, Any]:
        """The coefficients and the constant term. A PuLP expression is a mapping that has one."""
        n = self._statement.n
        if isinstance(terms, Mapping):
            pairs = [(self.variable(key), value) for key, value in terms.items()]
        elif isinstance(terms, list | tuple) or getattr(terms, "ndim", 0) == 1:
            if len(terms) != n:
                raise InputError(f"{what} has {len(terms)} entries, but there are {n} variables")
            pairs = list(enumerate(terms))
        else:
            raise InputError(f"{what} must map variables to numbers, not {quoted(terms)}")
        constant = getattr(terms, "constant", 0) if _is_foreign(terms) else 0
        return self._summed(pairs, what), self.number(constant, what)

    def moves(self, sides: Any, x: Vector | None, what: str = "sides") -> Sparse:
        """The change in each known row's b, from a mapping of changes in the user's sides."""
        if not isinstance(sides, Mapping):
            raise InputError(f"{what} must map constraints to numbers, not {quoted(sides)}")
        pairs = [(self.side(key, x).index, value) for key, value in sides.items()]
        return {i: self.sides[i].sign * v for i, v in self._summed(pairs, what).items()}

    def number(self, value: Any, what: str) -> Any:
        """A user's number as an `mpq`, with floats read as the problem's were."""
        try:
            return exact(value, self._floats)
        except InputError as error:
            raise InputError(f"{what}: {error}") from None

    def _summed(self, pairs: Iterable[tuple[int, Any]], what: str) -> Sparse:
        total: Sparse = {}
        for k, value in pairs:
            total[k] = total.get(k, ZERO) + self.number(value, what)
        return {k: value for k, value in total.items() if value}

    def side(self, key: Any, x: Vector | None) -> KnownSide:
        """The side that a key stands for.

        A constraint with two sides, or a variable with two bounds, stands for its lower side if
        the optimal point x meets that, and otherwise for its upper side.
        """
        found = self._sides(key)
        if not found:
            raise self._no_side(key)
        if len(found) == 1:
            return found[0]
        if len(found) > 2 or found[0].sign == found[1].sign:
            raise InputError(
                f"{quoted(key)} stands for {len(found)} rows; name one of them, "
                f"such as {quoted(('row', found[0].index))}"
            )
        lower, upper = sorted(found, key=lambda side: side.sign)
        row = self._statement.rows[lower.index]
        return lower if x is not None and dot(row.terms, x) == row.b else upper

    def _sides(self, key: Any) -> list[KnownSide]:
        if isinstance(key, Row):
            rows = self._statement.rows
            same = [side for side in self.sides if rows[side.index] is key]
            return same or self._by_name.get(key.label, [])
        if found := self._constraint(key):
            return found
        match key:
            case ("row", int() as i) if 0 <= i < len(self.sides):
                return [self.sides[i]]
            case (str() as kind, name) if kind in _SIDES:
                return self._facing(self._constraint(name), _SIDES[kind])
            case (str() as kind, name) if kind in _BOUNDS and self.is_variable(name):
                bounds = self._bounds.get(self.variable(name), [])
                return [side for side in bounds if side.name[0] == kind]  # type: ignore[index]
            case (str() as kind, name) if kind in ("lower", "upper"):
                return self._facing(self._constraint(name), _SIDES[f"{kind} side"])
        if isinstance(key, int) or not self.is_variable(key):
            return []
        return self._bounds.get(self.variable(key), [])

    def _facing(self, sides: list[KnownSide], sign: int) -> list[KnownSide]:
        rows = self._statement.rows
        return [side for side in sides if side.sign == sign and not rows[side.index].equation]

    def _constraint(self, key: Any) -> list[KnownSide]:
        if (naming := self._naming) is not None and (places := _places(naming.rows, key)):
            names = [naming.rows.names[k] for k in places]
            if len(names) > 1:
                raise InputError(
                    f"{quoted(key)} stands for {len(names)} constraints; name one of them, "
                    f"such as {quoted(names[0])}"
                )
            if names[0] not in self._by_name:
                raise InputError(f"the constraint {quoted(names[0])} has no finite side")
            return self._by_name[names[0]]
        if not _is_foreign(key):
            with suppress(TypeError, KeyError):
                return self._by_name[key]
        return []

    def _no_side(self, key: Any) -> InputError:
        if not isinstance(key, int) and self.is_variable(key):
            name = self.columns[self.variable(key)]
            return InputError(f"the variable {quoted(name)} has no bound, and so no side")
        error = _unknown("constraint or bound", key, self._by_name)
        if self._statement.complete:
            return error
        return InputError(f"{error}. With an oracle, only a known row has a side to ask about")


def with_further_rows(naming: Naming, statement: Statement) -> Naming:
    """The naming of an LP whose rows begin with those of `naming.lp`."""
    lp, further = naming.lp, statement.rows[len(naming.lp.sides) :]
    added = [Constraint(r.label, r.terms, r.b if r.equation else None, r.b) for r in further]
    aim = statement.objective, statement.maximize, statement.constant
    whole = LinearProgram(lp.columns, (*lp.constraints, *added), *aim)
    return Naming(
        whole, naming.columns, naming.rows.extended([name_text(r.label) for r in further])
    )


def _is_foreign(key: Any) -> bool:
    """Whether it is or holds a library's object, on which `==` builds a constraint."""
    if isinstance(key, tuple):
        return any(map(_is_foreign, key))
    return type(key).__module__.partition(".")[0] in ("pulp", "pyomo", "cvxpy", "highspy")


def _places(directory: Directory, key: Any) -> list[int]:
    """The positions that a name or a library's object stands for; none if it is unknown."""
    try:
        place = directory.place(key)
    except (KeyError, TypeError, AttributeError):
        return []
    if isinstance(place, int):
        return [place]
    return list(place.values()) if isinstance(place, dict) else [int(k) for k in place.flat]


def _unknown(what: str, key: Any, names: Iterable[Hashable]) -> InputError:
    texts = {name_text(name).casefold(): name for name in names}
    text = str(key) if _is_foreign(key) else name_text(key)
    nearest = difflib.get_close_matches(text.casefold(), texts, 1, _SIMILARITY)
    message = f"the problem has no {what} {quoted(key)}"
    if nearest:
        return InputError(f"{message}; the nearest is {quoted(texts[nearest[0]])}")
    if texts:
        return InputError(f"{message}; its first is {quoted(next(iter(texts.values())))}")
    return InputError(message)
