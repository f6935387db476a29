"""Finds the functions of farkas whose `with` statements change the state of the process."""

import ast
import re
from pathlib import Path

import farkas

CHANGES = re.compile(
    r"(\w+\.)*(Run|Change|precision|our_style|errstate|one_file|open_text|open_lines)\(.*"
    r"|gmpy2\.context\(.*|(\w+\.)*_?run|ONE_THREAD.*|NO_COLLECTION|.*\.active\(\)",
    re.DOTALL,
)


def own_nodes(node):
    """The nodes below this one, without those of inner functions."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.FunctionDef):
            yield child
            yield from own_nodes(child)


def changing_functions():
    """Triples of a file, a function and one such statement of it."""
    for path in sorted(Path(farkas.__file__).parent.rglob("*.py")):
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(function, ast.FunctionDef):
                for node in own_nodes(function):
                    if isinstance(node, ast.With) and any(
                        CHANGES.fullmatch(ast.unparse(item.context_expr)) for item in node.items
                    ):
                        yield path, function, node


def is_isolated(function):
    return "isolated" in map(ast.unparse, function.decorator_list)


def yields(node):
    return any(isinstance(each, ast.Yield | ast.YieldFrom) for each in own_nodes(node))
