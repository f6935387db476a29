"""The manual's tables of names agree with the code."""

import enum
import inspect
import pkgutil
import re
import tomllib
from pathlib import Path

import pytest
from gmpy2 import mpq

import farkas
import proofs_check
from farkas.cli import COMMANDS
from proofs_check.registry import built_in

ROOT = Path(__file__).parent.parent
SUBMODULES = [name for name in farkas.__all__ if inspect.ismodule(getattr(farkas, name))]
PUBLIC = {
    "farkas": farkas,
    **{f"farkas.{name}": getattr(farkas, name) for name in SUBMODULES if name != "events"},
    "proofs_check": proofs_check,
}


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def section(name, heading):
    return page(name).split(f"\n## {heading}\n")[1].split("\n## ")[0]


def first_column(text):
    """What stands as code in the first cell of each row."""
    return re.findall(r"`([^`]+)`", " ".join(re.findall(r"(?m)^\|([^|]*)\|", text)))


def resolve(start, dotted):
    for part in dotted.split("."):
        start = getattr(start, part)
    return start


def signature(thing):
    """Without annotations, `self` or private fields; empty for what users never call."""
    if not callable(thing) or isinstance(thing, enum.EnumType):
        return ""
    if inspect.isclass(thing) and (issubclass(thing, Exception) or vars(thing).get("_is_protocol")):
        return ""
    if thing in (farkas.Analysis, farkas.Explanation, farkas.LinprogResult):
        return ""
    parameters = [
        each.replace(
            annotation=each.empty,
            default=int(each.default) if isinstance(each.default, mpq) else each.default,
        )
        for each in inspect.signature(thing).parameters.values()
        if each.name != "self" and not each.name.startswith("_")
    ]
    return str(inspect.Signature(parameters)).replace("'", '"')


def listed(module, text):
    """The names in a table, once each entry is seen to be spelled as in the code."""
    entries = first_column(text)
    names = [entry.partition("(")[0] for entry in entries]
    assert entries == [name + signature(resolve(module, name)) for name in names]
    return sorted(name for name in names if "." not in name)


@pytest.mark.parametrize("name", PUBLIC)
def test_the_reference_has_each_public_name_with_its_signature(name):
    module = PUBLIC[name]
    exported = [each for each in module.__all__ if not inspect.ismodule(getattr(module, each))]
    assert listed(module, section("api.md", f"`{name}`")) == sorted(exported)


def test_the_reference_has_each_public_module_and_no_other():
    assert sorted(re.findall(r"(?m)^## `(.*)`$", page("api.md"))) == sorted(PUBLIC)
    index = first_column(page("api.md").split("\n## ")[0])
    assert sorted(index) == sorted([*PUBLIC, "farkas.events"])


def test_the_table_of_events_has_each_kind_with_its_fields():
    kinds = [kind.__name__ for kind in farkas.events.Event.__subclasses__()]
    assert listed(farkas.events, section("oracles.md", "Events")) == sorted(kinds)


@pytest.mark.parametrize("entry", ["read(name)", "read", "Row(a, b, label=None)"])
def test_a_wrong_signature_is_noticed(entry):
    with pytest.raises(AssertionError):
        listed(farkas, f"| `{entry}` | text |")


def test_the_papers_code_exists_and_is_marked_if_internal():
    names = re.findall(r"`(farkas\.[\w.]+)`(°?)", page("papers.md"))
    assert names
    for name, mark in names:
        home = max((each for each in PUBLIC if name.startswith(f"{each}.")), key=len)
        rest = name.removeprefix(f"{home}.")
        thing = pkgutil.resolve_name(name) if mark else resolve(PUBLIC[home], rest)
        exports = PUBLIC[home].__all__
        first, *members = rest.split(".")
        public = first in exports and (not members or inspect.isclass(getattr(PUBLIC[home], first)))
        assert (callable(thing) or isinstance(thing, property)) and public == (not mark), name


def test_the_papers_page_has_each_lemma_check_once():
    ids = re.findall(r"`((?:dvz|dhhw|bfv|lsw|raecke|code)-[^`*]+)`", page("papers.md"))
    assert sorted(ids) == sorted(built_in())


def test_the_architecture_has_the_layers_that_are_enforced():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    layers = settings["tool"]["importlinter"]["contracts"][0]["layers"]
    documented = {}
    for layer, cell in re.findall(r"(?m)^\| (\d+) \|([^|]*)\|", page("architecture.md")):
        documented.setdefault(int(layer), set()).update(re.findall(r"`(\w+)", cell))
    enforced = [set(re.findall(r"\w+", layer)) for layer in reversed(layers)]
    assert documented == dict(enumerate(enforced, 1))


def test_the_command_line_page_has_each_command():
    calls = first_column(page("command-line.md").split("\n## ")[0])
    assert sorted(call.split()[0] for call in calls) == sorted(COMMANDS)
