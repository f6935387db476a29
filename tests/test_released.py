"""A call that was right for a released signature is still right, and means the same."""

import ast
import importlib
import inspect
import io
import re
from collections import Counter
from contextlib import redirect_stdout, suppress
from functools import reduce
from pathlib import Path

import pytest

import farkas
from farkas.cli import main

RECORD = (Path(__file__).parent / "cases" / "released_api.txt").read_text(encoding="utf-8")
ENTRIES = [line for line in RECORD.splitlines() if not line.startswith("#")]


def literal(node):
    return frozenset() if ast.unparse(node) == "frozenset()" else ast.literal_eval(node)


def takes_flags(command, *flags):
    with redirect_stdout(io.StringIO()) as usage, suppress(SystemExit):
        main([command, "--help"])
    return set(flags) <= set(re.findall(r"--?[a-z-]+", usage.getvalue()))


def recorded(arguments):
    """Each parameter's name, kind and default."""
    given, kinds = ast.parse(f"lambda {arguments}: 0").body[0].value.args, inspect.Parameter
    defaults = [None] * (len(given.args) - len(given.defaults)) + given.defaults
    for kind, names, values in [
        (kinds.POSITIONAL_OR_KEYWORD, given.args, defaults),
        (kinds.VAR_POSITIONAL, [given.vararg], [None]),
        (kinds.KEYWORD_ONLY, given.kwonlyargs, given.kw_defaults),
        (kinds.VAR_KEYWORD, [given.kwarg], [None]),
    ]:
        for name, value in zip(names, values, strict=True):
            if name:
                yield name.arg, kind, kinds.empty if value is None else literal(value)


def still_works(entry):
    module, call = entry.split(" ", 1)
    if module == "command":
        return takes_flags(*call.split())
    name, bracket, arguments = call.removesuffix(")").partition("(")
    package, *path = f"{module}.{name}".split(".")
    thing = reduce(getattr, path, importlib.import_module(package))
    if not bracket:
        return True
    now = {k: p for k, p in inspect.signature(thing).parameters.items() if k != "self"}
    for position, (name, kind, default) in enumerate(recorded(arguments)):
        if name not in now or default not in (inspect.Parameter.empty, now[name].default):
            return False
        if kind < inspect.Parameter.KEYWORD_ONLY and (
            now[name].kind != kind or list(now).index(name) != position
        ):
            return False
    old = {name for name, *_ in recorded(arguments)}
    variadic = inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD
    return all(p.default is not p.empty or p.kind in variadic or k in old for k, p in now.items())


def test_every_released_name_takes_its_released_arguments():
    assert len(ENTRIES) > 270
    assert [entry for entry in ENTRIES if not still_works(entry)] == []


@pytest.mark.parametrize(
    "call", ["write(path, lp)", "write(lp)", "read(name)", "verify(certificate, problem=1)"]
)
def test_a_break_is_noticed(call):
    assert not still_works(f"farkas {call}")


def test_a_lost_flag_is_noticed():
    assert not still_works("command solve --no-such-flag")


def test_a_class_name_stands_for_one_thing():
    names = Counter(
        node.name
        for path in Path(farkas.__file__).parent.rglob("*.py")
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert [name for name, count in names.items() if count > 1] == []
