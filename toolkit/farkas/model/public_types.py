"""The types of the public interface, for type checkers. See "Types" in docs/architecture.md."""

from collections.abc import Iterable, Sized
from typing import TYPE_CHECKING, Any, Protocol, Self, SupportsFloat, TypeAlias, overload

from gmpy2 import mpq

if TYPE_CHECKING:
    import numbers

    MaybeNone: TypeAlias = Any
    """`T | MaybeNone` is checked as T, and needs no test for None first, as in typeshed."""

    class Rational(numbers.Rational):
        """What `mpq` and `Fraction` share. gmpy2 has no types of its own."""

        @overload
        def __add__(self, other: int | numbers.Rational) -> Self: ...
        @overload
        def __add__(self, other: SupportsFloat) -> Any: ...
        def __add__(self, other: Any) -> Any: ...
        def __lt__(self, other: SupportsFloat) -> bool: ...
        def __neg__(self) -> Self: ...
        def __pow__(self, exponent: SupportsFloat) -> Any: ...
        def __int__(self) -> int: ...
        def as_integer_ratio(self) -> tuple[int, int]: ...
        @property
        def numerator(self) -> int: ...
        @property
        def denominator(self) -> int: ...

        __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __add__
        __truediv__ = __rtruediv__ = __mod__ = __rmod__ = __add__
        __le__ = __gt__ = __ge__ = __lt__
        __pos__ = __abs__ = __neg__
        __floor__ = __ceil__ = __trunc__ = __int__

    class _Solvable(Protocol):  # highspy's Highs, PuLP's LpProblem and CVXPY's Problem
        def solve(self, *args: Any, **kwargs: Any) -> Any: ...

    class _Optimizable(Protocol):  # the Model of COBRApy and of optlang
        def optimize(self, *args: Any, **kwargs: Any) -> Any: ...

    class _PyomoBlock(Protocol):
        def component_data_objects(self, *args: Any, **kwargs: Any) -> Any: ...

    class _HighsModel(Protocol):
        lp_: Any

    class _HighsLp(Protocol):
        num_col_: int

    LibraryModel: TypeAlias = _Solvable | _Optimizable | _PyomoBlock | _HighsModel | _HighsLp
else:
    MaybeNone, Rational, LibraryModel = None, mpq, Any

Rationals: TypeAlias = tuple[Rational, ...]
Number: TypeAlias = SupportsFloat | str
Coefficients: TypeAlias = Iterable[Any] | Sized
"""Entries are not typed, because mypy reads [1, "1/2"] as a list of `object`."""
