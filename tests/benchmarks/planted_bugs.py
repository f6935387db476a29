"""The bugs of lemma_power.py: twelve by name, and any number of small edits picked by a seed.

Each is an edit inside a function.
"""

import ast
import copy
import random
from dataclasses import dataclass

FOLDERS = "conic", "convex", "engines", "kernels", "perceptron", "rational"

NAMED = {
    "every engine replaced by min-norm": (
        "engines/registry.py",
        "Stage(METHODS[engine])",
        "Stage(MinNorm)",
    ),
    "δ̂ not squared after a failure": (
        "conic/descent.py",
        "= self.estimate, self.estimate**2",
        "= self.estimate, self.estimate",
    ),
    "the shift by γ dropped": ("conic/descent.py", "gamma - level_gamma", "ZERO"),
    "heavy rows multiply by δ̂": ("conic/steps.py", "residual / estimate", "residual * estimate"),
    "2/n in the lecture's update": ("engines/lecture/ellipsoid.py", "mpq(2, n + 1)", "mpq(2, n)"),
    "the factor 3 dropped from the certified form": (
        "engines/volumetric.py",
        "c = 3 * phi",
        "c = phi",
    ),
    "recentring ignores leverage scores": (
        "kernels/volumetric.py",
        "sigma[i] / slack[i]",
        "1 / slack[i]",
    ),
    "ε halved where it is squared": ("conic/steps.py", "eps = eps * eps if", "eps = eps / 2 if"),
    "min-norm never hands over": (
        "engines/search.py",
        "if budget is not None and",
        'if state.name != "min-norm" and budget is not None and',
    ),
    "c_e = 0 in LSW's barrier": ("engines/lsw.py", "leverage * LOG_BARRIER_SHARE", "leverage * 0"),
    "the Frank-Tardos multiplier loses N": ("rational/diophantine.py", "radius * q + 1", "q + 1"),
    "the perceptron starts in the positive orthant": (
        "perceptron/rescaling.py",
        "random.standard_normal(n)",
        "abs(random.standard_normal(n))",
    ),
}

_SWAPS = [
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div),
    (ast.Lt, ast.Gt),
    (ast.LtE, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.And, ast.Or),
]
_OTHER = dict(_SWAPS) | {b: a for a, b in _SWAPS}
_NOT_ALGORITHM = ast.Assert, ast.Raise, ast.JoinedStr, ast.arguments


@dataclass(frozen=True)
class Bug:
    name: str
    file: str
    line: int
    source: str
    """The whole file, with the bug."""

    @property
    def in_kernel(self):
        return self.file.startswith("kernels/")


def named(package):
    bugs = []
    for name, (file, old, new) in NAMED.items():
        text = (package / file).read_text("utf-8")
        if text.count(old) != 1:
            raise SystemExit(f"{name}: {file} has {old!r} {text.count(old)} times, not once")
        line = text[: text.index(old)].count("\n") + 1
        bugs.append(Bug(name, file, line, text.replace(old, new)))
    return bugs


def picked(package, count, seed, folders=FOLDERS):
    """Uniformly among all edits inside functions, whether or not a statement runs the line."""
    paths = sorted(path for folder in folders for path in (package / folder).rglob("*.py"))
    trees = {path: ast.parse(path.read_text("utf-8")) for path in paths}
    sites = [(path, node) for path in paths for node in _sites(trees[path], False)]
    bugs = []
    for path, node in random.Random(seed).sample(sites, count):
        edited = _edited(node)
        source = ast.unparse(copy.deepcopy(trees[path], {id(node): edited}))
        name = f"{ast.unparse(node)}  →  {ast.unparse(edited)}  (column {node.col_offset + 1})"
        bugs.append(Bug(name, path.relative_to(package).as_posix(), node.lineno, source))
    return bugs


def _sites(node, inside):
    if inside and _edited(node):
        yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, _NOT_ALGORITHM):
            body = isinstance(node, ast.FunctionDef) and child in node.body
            yield from _sites(child, inside or body)


def _edited(node):
    """The node with its one edit, or None if it has none."""
    new = copy.copy(node)
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op) if type(op) in _OTHER:
            new.op = _OTHER[type(op)]()
        case ast.Compare(ops=[op, *rest]) if type(op) in _OTHER:
            new.ops = [_OTHER[type(op)](), *rest]
        case ast.UnaryOp(op=ast.USub() | ast.Not()):
            return node.operand
        case ast.Constant(value=value) if type(value) in (int, float):
            new.value = value + 1
        case ast.Name(id="min" | "max"):
            new.id = "max" if node.id == "min" else "min"
        case _:
            return None
    return new
