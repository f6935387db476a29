"""Everything that the manual, the examples and the docstrings show is run."""

import doctest
import importlib
import os
import pkgutil
import re
import shutil
import subprocess
import sys
import sysconfig
import textwrap
import types
from pathlib import Path

import nbclient
import nbformat
import pytest

import farkas
import proofs_check

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
SCRIPTS = sorted((ROOT / "examples").glob("*.py"))
MODULES = ["farkas", "proofs_check"] + [
    each.name
    for package in (farkas, proofs_check)
    for each in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
COMPILING = re.compile(r"^farkas: compiling .*\n", re.MULTILINE)  # only in a fresh installation


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    # Dataclasses and pickle look a page's classes up by the name of their module.
    monkeypatch.setitem(sys.modules, "page", types.ModuleType("page"))


def run_page(text, name):
    namespace = vars(sys.modules["page"])
    for block in BLOCK.finditer(text):
        language, code = block[2], textwrap.dedent(block[3])
        line = text.count("\n", 0, block.start(3))
        if language == "console":
            run_console(code)
        elif language in ("python", "pycon") and re.search(r"^>>> ", code, re.MULTILINE):
            test = doctest.DocTestParser().get_doctest(code, namespace, name, name, line)
            run_doctest(test)
            namespace.update(test.globs)
        elif language == "python":
            exec(compile("\n" * line + code, name, "exec"), namespace)


def run_doctest(test):
    failures = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=FLAGS)
    runner.run(test, out=failures.append, clear_globs=False)
    assert not failures, "".join(failures)


def run_console(code):
    """A command must print the lines after it, on either stream, and must not crash."""
    before, *steps = re.split(r"^\$ ", code, flags=re.MULTILINE)
    assert not before.strip(), "a console block starts with a command"
    for step in steps:
        command, expected = re.split(r"(?<!\\)\n", step, maxsplit=1)
        done = subprocess.run(
            command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600
        )
        printed = COMPILING.sub("", done.stdout.decode())
        message = f"$ {command}\n{printed}\nexit status {done.returncode}; expected:\n{expected}"
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), message
        # A page may show a failure, but a wildcard must not hide one.
        shows_failure = re.search(r"invalid|error|limit", expected)
        assert done.returncode == 0 or shows_failure, message


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page):
    if page.name == "cobra.md":
        pytest.importorskip("cobra")
    run_page(page.read_text(encoding="utf-8"), str(page))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\(([^)#:\s]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.name)
def test_example(script):
    command = [sys.executable, f"examples/{script.name}"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr


def test_notebook():
    notebook = nbformat.read("examples/tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd="examples", timeout=600)
    shown = [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]
    assert all(shown) and "<iframe" in shown[-1][-1].data["text/html"]


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name):
    for test in doctest.DocTestFinder().find(importlib.import_module(name)):
        run_doctest(test)


@pytest.mark.parametrize(
    "text",
    [
        "```python\nx = 1\n```\n```python\n>>> y = x\n```\n```python\nassert y == 2\n```\n",
        "- item\n  ```python\n  >>> 1 + 1\n  3\n  ```\n",
        "```console\n$ echo one\none\n$ echo two\nthree\n```\n",
        "```console\n$ echo one; exit 1\n...\n```\n",
    ],
)
def test_a_wrong_page_fails(text):
    with pytest.raises(AssertionError):
        run_page(text, "wrong.md")
