"""The checker stands alone: no fault in a solver can make it accept a false claim."""

import importlib
import inspect
import pkgutil
import re
import subprocess
import sys
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from pathlib import Path

import pytest
from gmpy2 import mpq

import farkas
from farkas import problems
from farkas.certificates.proofs import Feasible, Infeasible, Interval, Optimal, Statement
from farkas.problems.held_karp import Subtours

PACKAGE = Path(farkas.__file__).parent
MANUAL = Path(__file__).parents[2] / "docs" / "certificates.md"
TRIANGLES = "\n".join(
    " ".join("1" if u // 3 == v // 3 else "10" for v in range(6)) for u in range(6)
)
FILES = {
    "held-karp": "DIMENSION: 6\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    f"EDGE_WEIGHT_SECTION\n{TRIANGLES}\n",
    "matching": "a,b,1\nb,c,1\na,c,1\n",
    "arborescence": "r,a,9\na,b,1\nb,a,1\n",
    "maxcut": "a,b,1\nb,c,1\na,c,1\n",
    "lpboost": "x,class\n1,0\n2,1\n",
}
OUTSIDE = {"maxcut": [1, -1, -1, -1, 1, -1, -1, -1, 1], "lpboost": [0, "1/2", "1/2"]}


def false_claim(problem):
    """A valid proof about the known rows alone, whose point violates one of the others."""
    if problem.kind in OUTSIDE:
        statement, x = problem.statement(), tuple(map(mpq, OUTSIDE[problem.kind]))
        return Interval(statement, statement.value_at(x), None, problem.radius, x, (), ())
    if problem.kind == "held-karp":
        problem = Subtours(problem, combinations(range(6), 2))
    optimize = farkas.maximize if problem.maximize else farkas.minimize
    proof = optimize(problem.objective, known=problem.known).certificate
    return replace(proof, statement=problem.statement())


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    """For each kind: its file, the problem, a true claim and a false one."""
    folder, found = tmp_path_factory.mktemp("problems"), {}
    for kind, text in FILES.items():
        (path := folder / f"{kind}.txt").write_text(text)
        is_convex = kind in OUTSIDE
        problem = (problems.read_convex if is_convex else problems.read)(path, kind)
        true = (farkas.approximate if is_convex else farkas.solve)(problem).certificate
        false = false_claim(problem)
        assert farkas.verify(false)
        found[kind] = path, problem, true, false
    return found


def solver_modules():
    names = [module.name for module in pkgutil.iter_modules(problems.__path__, "farkas.problems.")]
    return [problems, *map(importlib.import_module, names)]


def solver_functions():
    """Each function and method that `farkas.problems` defines, with its owner."""
    for module in solver_modules():
        for name, value in vars(module).items():
            if getattr(value, "__module__", None) != module.__name__:
                continue
            if inspect.isfunction(value):
                yield module, name
            elif inspect.isclass(value):
                for member, method in vars(value).items():
                    if inspect.isfunction(method) or isinstance(method, cached_property):
                        yield value, member


def test_a_sabotaged_solver_changes_no_verdict(cases):
    functions = list(solver_functions())
    assert {"light_cuts", "minimum_cut", "oracle", "feasible_near"} < {
        name for _, name in functions
    }
    for owner, name in functions:
        with pytest.MonkeyPatch.context() as patch:
            original = vars(owner)[name]
            for holder in [owner, *solver_modules()]:
                if vars(holder).get(name) is original:
                    patch.setattr(holder, name, lambda *_, **__: [])
            for kind, (path, problem, true, false) in cases.items():
                for given in {"problem": path, "kind": kind}, {"problem": problem}:
                    assert "the point" in farkas.verify(false, **given).reason, (name, kind)
                    assert farkas.verify(true, **given), (name, kind)


def test_the_solvers_override_nothing_in_a_definition():
    for owner, name in solver_functions():
        for base in owner.__mro__ if inspect.isclass(owner) else ():
            if base.__module__.startswith("farkas.certificates"):
                assert name not in vars(base), (owner, name)


@pytest.mark.planned_fault
def test_a_solver_that_finds_no_cuts_gives_no_bound(cases, monkeypatch):
    _, problem, true, false = cases["held-karp"]
    assert (true.value, false.value) == (24, 6)
    monkeypatch.setattr("farkas.problems.held_karp.light_cuts", lambda *_: [])
    result = farkas.solve(problem)
    assert (result.status, result.reason, result.value) == ("limit", "internal", None)


def test_the_command_loads_no_solver(cases, tmp_path):
    commands = []
    for kind, (path, _, true, _) in cases.items():
        true.save(proof := tmp_path / f"{kind}.json")
        commands.append(["verify", str(proof), "--problem", str(path), "--as", kind])
    script = (
        f"import sys; from farkas.cli import main; assert not any(map(main, {commands!r}));"
        "print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    loaded = [name.split(".") for name in done.stdout.splitlines()[-1].split()]
    folders = {name[1] for name in loaded if name[0] == "farkas" and name[1:]}
    assert folders == {"certificates", "model", "formats", "checking", "cli"}
    assert not {name[0] for name in loaded} & {"numpy", "numba", "scipy", "highspy", "flint"}


class TestAnIntervalAgainstAnLp:
    """The maximum of x over [0, 10] is at most 1 only within the radius 1."""

    lp = farkas.LinearProgram([farkas.Column("x", 0, 10)], objective={0: 1}, maximize=True)
    statement = Statement.of(lp)

    def interval(self, radius):
        return Interval(self.statement, None, mpq(radius), mpq(radius), None, (), ())

    def test_the_verdict_says_that_a_solver_took_part(self):
        verdict = farkas.verify(self.interval(10), self.lp)
        assert (verdict.valid, verdict.trusted, verdict.solved) == (True, (), True)
        assert "a solver completed the proof" in str(verdict)
        assert "the maximum is 10" in farkas.verify(self.interval(1), self.lp).reason

    @pytest.mark.parametrize(
        "lie",
        [
            Optimal(statement, mpq(1), (mpq(1),), ()),
            Infeasible(statement, ()),
            Feasible(statement, (mpq(1),)),
            Optimal(Statement(1, (), True, {}), mpq(0), (mpq(0),), ()),
        ],
    )
    def test_the_solver_is_not_believed(self, monkeypatch, lie):
        monkeypatch.setattr("farkas.checking.verifying.solve_for_checker", lambda _: lie)
        assert not farkas.verify(self.interval(1), self.lp)

    def test_the_solve_has_a_time_limit(self, monkeypatch):
        clock = iter(range(0, 10**9, 100))
        monkeypatch.setattr("farkas.model.run.time.monotonic", lambda: next(clock))
        with pytest.raises(farkas.InputError, match="--limit seconds=N"):
            farkas.verify(self.interval(10), self.lp)
        with farkas.limits(seconds=10**8):
            assert farkas.verify(self.interval(10), self.lp)


@pytest.mark.parametrize("folder", ["certificates", "model"])
def test_the_manual_counts_the_trusted_lines(folder):
    figure = re.search(rf"\| `farkas/{folder}/` \| under ([\d,]+) \|", MANUAL.read_text("utf-8"))[1]
    lines = sum(path.read_bytes().count(b"\n") for path in (PACKAGE / folder).rglob("*.py"))
    assert 0.8 * int(figure.replace(",", "")) < lines < int(figure.replace(",", ""))
