"""Reading the file of a built-in problem, for the checker and for the solvers alike."""

from typing import Any

from farkas.formats.text.opening import open_text
from farkas.formats.text.places import shown_path
from farkas.formats.text.unpacking import without_packing
from farkas.model.files import FilePath
from farkas.model.isolation import isolated

KINDS = ("held-karp", "matching", "arborescence")
"""The problems that `solve` takes."""
CONVEX_KINDS = ("maxcut", "matching", "lpboost")
"""The problems that `approximate` takes."""


def kind_of(path: FilePath) -> str | None:
    """The kind that a file's name implies, if any."""
    return "held-karp" if without_packing(shown_path(path)).lower().endswith(".tsp") else None


@isolated
def read_problem(cls: Any, path: FilePath, root: Any = None, label: Any = None) -> Any:
    """An instance of `cls`, which is a class of `certificates/problems/` or extends one."""
    if cls.kind == "held-karp":
        from farkas.formats.graphs.tsplib import read_tsplib

        with open_text(path) as text:
            return cls.of_triangle(*read_tsplib(text))
    if cls.kind == "lpboost":
        from farkas.formats.models.samples import read_samples

        features, labels, column = read_samples(path, label)
        return cls(features, labels, column=column)
    from farkas.formats.graphs.reading import read_graph

    return cls(read_graph(path), root) if cls.kind == "arborescence" else cls(read_graph(path))
