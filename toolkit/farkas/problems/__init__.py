"""Built-in problems. Each class adds fast oracles to a definition in `certificates/problems/`."""

from typing import TYPE_CHECKING, Any

from farkas.formats.problem_files import CONVEX_KINDS, KINDS, kind_of, read_problem
from farkas.formats.text.places import in_file
from farkas.model.errors import InputError
from farkas.model.exports import lazily
from farkas.model.files import FilePath
from farkas.model.isolation import isolated
from farkas.model.numbers import quoted

if TYPE_CHECKING:
    from farkas.problems.arborescence import Arborescence
    from farkas.problems.base import Problem
    from farkas.problems.convex_base import ConvexProblem
    from farkas.problems.held_karp import HeldKarp
    from farkas.problems.lpboost import LPBoost
    from farkas.problems.matching import Matching
    from farkas.problems.maxcut import MaxCut

__all__ = ["Arborescence", "HeldKarp", "LPBoost", "Matching", "MaxCut", "read"]

__getattr__ = lazily(
    globals(),
    {
        "problems.arborescence": "Arborescence",
        "problems.convex_matching": "ConvexMatching",
        "problems.held_karp": "HeldKarp",
        "problems.lpboost": "LPBoost",
        "problems.matching": "Matching",
        "problems.maxcut": "MaxCut",
    },
)


@isolated
def read(path: FilePath, kind: str | None = None, *, root: Any = None) -> "Problem":
    """Read a file as a problem of this kind: `held-karp`, `matching` or `arborescence`.

    A name in `.tsp` implies `held-karp`. Only an arborescence has a `root`.

    Parameters
    ----------
    path : str or path
        The file.
    kind : str
        The kind of problem.
    root : hashable
        The root of an arborescence.

    Returns
    -------
    Problem
        The problem, for `farkas.solve`.

    Raises
    ------
    InputError
        If the file cannot be read as this kind, or the kind has no root.

    Examples
    --------
    >>> import farkas, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "edges.txt")
    ...     _ = path.write_text("a b 3")
    ...     print(farkas.solve(read(path, "matching")).value)
    3
    """
    kind = kind_of(path) if kind is None else kind
    cls = _class_of(kind, KINDS, ("HeldKarp", "Matching", "Arborescence"))
    if root is not None and kind != "arborescence":
        raise InputError(f"only an arborescence has a root; {kind} has none")
    problem = read_problem(cls, path, root)
    if kind == "held-karp":
        with in_file(path):
            problem.check_fixed_edges()
    return problem


def read_convex(path: FilePath, kind: str | None, *, label: Any = None) -> "ConvexProblem":
    """Read a file as a problem to approximate: `maxcut`, `matching` or `lpboost`.

    Only LPBoost has a `label`: the heading of the labels' column, or its number from 1.
    """
    cls = _class_of(kind, CONVEX_KINDS, ("MaxCut", "ConvexMatching", "LPBoost"))
    if label is not None and kind != "lpboost":
        raise InputError(f"only lpboost has a column of labels; {kind} has none")
    return read_problem(cls, path, label=label)


def _class_of(kind: str | None, kinds: tuple[str, ...], class_names: tuple[str, ...]) -> Any:
    if not isinstance(kind, str) or kind not in kinds:
        raise InputError(f"unknown kind of problem {quoted(kind)}: use {', '.join(kinds)}")
    return __getattr__(class_names[kinds.index(kind)])
