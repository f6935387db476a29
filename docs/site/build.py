"""Build the manual as a site that needs no network. Any warning fails the build.

The pages are copied to a scratch folder, with pages for the examples, the docstrings and the
lessons, and Sphinx builds from there. The README is the home page; its tables are the navigation.
"""

import argparse
import inspect
import re
import shutil
import sys
import tempfile
from html import escape
from pathlib import Path

from sphinx.cmd.build import build_main

import farkas
import proofs_check

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TABLE = re.compile(r"^\| ([\w -]+) \| what the page holds \|\n((?:\|.*\n)+)", re.MULTILINE)
LANGUAGES = {".py": "python", ".ipynb": None}


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def append(path: Path, text: str) -> None:
    write(path, path.read_text(encoding="utf-8") + text)


def contents(entries: list[str], option: str = ":hidden:") -> str:
    return "\n".join(["\n```{toctree}", option, "", *entries, "```\n"])


def navigation(readme: str) -> dict[str, list[str]]:
    """The parts of the manual, each with an entry for each row of its table."""
    return {
        part.capitalize(): [
            f"{title} <{'examples/index' if page == 'examples' else page.removesuffix('.md')}>"
            for title, page in re.findall(r"(?m)^\| \[(.+?)\]\((.+?)\)", rows)
        ]
        for part, rows in TABLE.findall(readme)
    }


def relinked(text: str) -> str:
    """Links to the README and to examples lead to their pages."""
    text = re.sub(r"\]\(((?:\.\./)?)README\.md", r"](\1index.md", text)
    text = re.sub(r"\]\(((?:\.\./)?examples)/?\)", r"](\1/index)", text)
    return re.sub(r"\]\(((?:\.\./)?examples/[\w.-]+|(?:\.\./)?examples/index)\)", r"](\1.md)", text)


def copy_pages(source: Path) -> None:
    shutil.copytree(ROOT / "docs", source / "docs", ignore=shutil.ignore_patterns("site"))
    shutil.copy(ROOT / "CONTRIBUTING.md", source)
    shutil.copy(ROOT / "README.md", source / "index.md")
    for page in source.rglob("*.md"):
        write(page, relinked(page.read_text(encoding="utf-8")))
    for part, entries in navigation((ROOT / "README.md").read_text(encoding="utf-8")).items():
        append(source / "index.md", contents(entries, f":hidden:\n:caption: {part}"))


def add_examples(source: Path) -> None:
    files = sorted(each for each in (ROOT / "examples").iterdir() if each.is_file())
    for file in files:
        text = f"# `{file.name}`\n\n{{download}}`Download it. <files/{file.name}>`\n"
        if language := LANGUAGES.get(file.suffix, "text"):
            text += f"\n```{{literalinclude}} files/{file.name}\n:language: {language}\n```\n"
        write(source / "examples" / f"{file.name}.md", text)
    shutil.copytree(ROOT / "examples", source / "examples" / "files")
    listing = contents([f"{file.name}.md" for file in files], ":maxdepth: 1")
    write(source / "examples" / "index.md", f"# Examples\n{listing}")


def add_docstrings(source: Path) -> None:
    exported = {f"farkas.{name}": getattr(farkas, name) for name in farkas.__all__}
    modules = {"farkas": farkas, **exported, "proofs_check": proofs_check}
    pages, indexed = [], set()
    for name, module in modules.items():
        if not inspect.ismodule(module):
            continue
        sys.modules[name] = module  # Sphinx imports it, and `farkas.events` is only an attribute
        lines = [name, "=" * len(name), "", f".. automodule:: {name}", "   :no-members:", ""]
        for member in public_names(module):
            thing = getattr(module, member)
            if inspect.isclass(thing):
                lines += [f".. autoclass:: {name}.{member}", "   :members:"]
                # Sphinx indexes a class only once, though two modules may export it.
                lines += ["   :no-index:", ""] if thing in indexed else [""]
                indexed.add(thing)
            elif callable(thing):
                lines += [f".. autofunction:: {name}.{member}", ""]
        write(source / "docs" / "api" / f"{name}.rst", "\n".join(lines))
        pages.append(f"api/{name}.rst")
    append(source / "docs" / "api.md", "\n## Docstrings\n" + contents(pages, ":maxdepth: 1"))


def public_names(module: object) -> list[str]:
    return getattr(module, "__all__", None) or [
        name
        for name, thing in vars(module).items()
        if not name.startswith("_") and inspect.getmodule(thing) is module
    ]


def add_lessons(source: Path, site: Path) -> None:
    (site / "lessons").mkdir(parents=True, exist_ok=True)
    for name, title in farkas.classroom.LESSONS.items():
        farkas.classroom.lesson(name).save(site / "lessons" / f"{name}.html")
        address = f"../../lessons/{name}.html"
        write(
            source / "docs" / "lessons" / f"{name}.md",
            f"---\nhide-toc: true\n---\n# {title}\n\n"
            f'<iframe class="lesson" title="{escape(title)}" src="{address}"></iframe>\n\n'
            f'<a href="{address}">Fill the window</a>, or write it with `farkas demo {name}`.\n',
        )
    pages = contents([f"lessons/{name}" for name in farkas.classroom.LESSONS], ":maxdepth: 1")
    append(source / "docs" / "lessons.md", f"\n## The lessons, live\n{pages}")


def render(source: Path, site: Path) -> int:
    options = ["--quiet", "--fail-on-warning", "--conf-dir", HERE, "--doctree-dir", source / "_"]
    return build_main([str(each) for each in (*options, source, site)])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build" / "site")
    site = parser.parse_args().folder
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch)
        copy_pages(source)
        add_examples(source)
        add_docstrings(source)
        add_lessons(source, site)
        if status := render(source, site):
            return status
    print(f"wrote {site / 'index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
