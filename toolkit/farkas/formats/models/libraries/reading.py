"""The choice of a reader for a library's model. A library is loaded only for its own objects."""

import re
from importlib import import_module
from typing import Any

from farkas.formats.models.libraries.translation import Translation
from farkas.model.errors import InputError
from farkas.model.numbers import Floats

_LIBRARIES = ("highspy", "pulp", "pyomo", "cvxpy", "cobra", "optlang")
_LEAST_VERSIONS = {"pulp": ("PuLP", 2, 7), "pyomo": ("Pyomo", 6, 7), "cvxpy": ("CVXPY", 1, 6)}
"""highspy is a dependency of farkas, so the installer sees to its version."""
MODELS = "a model of highspy, PuLP, Pyomo, CVXPY, COBRApy or optlang"


def translated(model: Any, floats: Floats = "decimal") -> Translation | None:
    """The model as it stands now, or None if the object comes from none of the libraries."""
    origins = {str(base.__module__).partition(".")[0] for base in type(model).__mro__}
    for library in _LIBRARIES:
        if library in origins:
            _check_version(library)
            return import_module(f"{__package__}.{library}_model").translate(model, floats)
    return None


def _check_version(library: str) -> None:
    if library not in _LEAST_VERSIONS:
        return
    name, major, minor = _LEAST_VERSIONS[library]
    module = import_module("pyomo.version" if library == "pyomo" else library)
    version = str(getattr(module, "__version__", ""))
    found = re.match(r"(\d+)\.(\d+)", version)
    if found and (int(found[1]), int(found[2])) < (major, minor):
        raise InputError(
            f"farkas reads models of {name} {major}.{minor} or later, but this is {name} "
            f"{version}; upgrade it with: pip install --upgrade {library}"
        )
