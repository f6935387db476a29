"""Plant one bug at a time in the solvers, and see which lemma check notices.

python tests/benchmarks/lemma_power.py [--picks 40] [--seed 0] [--cover 1] [--cap 6] [ID...]

First the statements run on unchanged code with a probe before each bug's line. A bug then meets
only trials that reach it, and that passed without it. A probe cannot see into a kernel, so a bug
there meets the trials that call a kernel which may run it. Seconds are CPU time, without compiling.

Each bug lives in a fork of this process, which replaces the code of the loaded functions. No file
changes, and only a faulty kernel and its callers are compiled again.
"""

import argparse
import ast
import builtins
import functools
import gc
import importlib
import inspect
import itertools
import os
import re
import signal
import sys
import time
import warnings
from collections import Counter
from pathlib import Path
from types import CodeType, FunctionType

from planted_bugs import FOLDERS, named, picked

ROOT = Path(__file__).parents[2]
SOLVERS = ROOT / "toolkit/farkas"
HANG = 2
"""A trial has hung after so many seconds more than ten times its usual time."""
HEAD_STARTS = 64, 8, 3
"""Multiples of the others' share of the cap, for a statement whose source names the faulty file,
whose module imports it, and whose module imports a module that does."""
NOTICED = "violated", "crashed", "hung"


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("ids", nargs="*", help="the statements; by default all")
    parser.add_argument("--picks", type=int, default=40, help="bugs picked at random")
    parser.add_argument("--seed", type=int, default=0, help="of the picks")
    parser.add_argument("--folders", nargs="+", default=FOLDERS, choices=FOLDERS, help="to pick in")
    parser.add_argument("--no-named", action="store_true", help="leave out the chosen bugs")
    parser.add_argument("--cover", type=float, default=1, help="seconds of trials a statement")
    parser.add_argument("--cap", type=float, default=6, help="seconds of trials a bug")
    options = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.path[:0] = str(SOLVERS.parent), str(ROOT)
    warnings.simplefilter("ignore")
    from proofs_check.selection import load, select

    solvers = Solvers()
    groups = {
        "named": [] if options.no_named else named(SOLVERS),
        "picked": picked(SOLVERS, options.picks, options.seed, options.folders),
    }
    statements, watch = select(load([]), options.ids), Stopwatch()
    solvers.probe([bug for group in groups.values() for bug in group])
    trials = [trial for each in statements for trial in _cover(each, options.cover, watch)]
    print(f"{len(trials)} trials in {time.process_time():.0f} s", flush=True)
    for title, group in groups.items():
        results = Counter()
        for bug in group:
            plan = _plan(bug, solvers.signs_of(bug), trials)
            result, id = _fate(solvers, bug, plan, options.cap, watch)
            results[result] += 1
            print(f"{result:10} {id:24} {bug.file}:{bug.line}  {bug.name}", flush=True)
        noticed = sum(results[each] for each in NOTICED)
        print(f"{title}: {noticed} of {len(group)} noticed; {dict(results)}\n", flush=True)
    print(f"{sum(os.times()[:4]):.0f} CPU seconds in all")


def _cover(statement, seconds, watch):
    """The first trials, as (statement, number, seconds, probes met); none if one of them fails."""
    trials, end = [], watch.now() + seconds
    for number in range(statement.trials):
        start, builtins.probed = watch.now(), set()
        if statement.trial(0, number).verdict in NOTICED:
            print(f"left out, since it fails without a bug: {statement.id}", flush=True)
            return []
        trials.append((statement, number, watch.now() - start, builtins.probed))
        if watch.now() > end and number:  # the first trial also loads what the statement needs
            break
    return trials


def _plan(bug, signs, trials):
    """The trials that reach a bug. Statements take turns, so that none uses up the cap alone."""
    spent, order = Counter(), []
    for statement, number, seconds, probed in trials:
        if signs & probed:
            share = _share(bug.file, statement.source, statement.function.__module__)
            spent[statement.id] += seconds / share
            order.append((spent[statement.id], statement, number, seconds))
    return [trial[1:] for trial in sorted(order, key=lambda trial: trial[0])]


@functools.cache
def _share(file, source, home):
    """The nearer a statement is to the faulty file, the sooner its trials come."""
    module, text = file.removesuffix(".py").replace("/", "."), _text_of(home)
    imported = set(re.findall(r"farkas(?:\.\w+)+", text))
    imported |= {name.rpartition(".")[0] for name in imported}
    nearness = (
        Path(file).name in re.findall(r"\w+\.py", source),
        module in text,
        any(module in _text_of(name) for name in imported & sys.modules.keys()),
    )
    return max(itertools.compress(HEAD_STARTS, nearness), default=1)


@functools.cache
def _text_of(module):
    return inspect.getsource(sys.modules[module]).replace(" import ", ".")


def _fate(solvers, bug, plan, cap, watch):
    """What became of the bug, and the statement that noticed it."""
    if not plan:
        return "unreached", ""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            with open(writing, "w", buffering=1) as out:
                solvers.plant(bug)
                print(_hunt(plan, cap, watch, out), file=out)
        except BaseException:
            sys.excepthook(*sys.exc_info())
            os._exit(1)
        os._exit(0)
    os.close(writing)
    with open(reading) as file:
        lines = file.read().splitlines()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if not lines:
        return "unplanted", ""
    if status:
        return "hung" if status == -signal.SIGPROF else "crashed", lines[-1]
    return lines[-1], lines[-2] if lines[-1] in NOTICED else ""


def _hunt(plan, cap, watch, out):
    """Write each statement's id before its trial, since the trial may end the process."""
    end = watch.now() + cap
    for statement, number, usual in plan:
        if watch.now() > end:
            return "capped"
        print(statement.id, file=out)
        watch.alarm(HANG + 10 * usual)
        verdict = statement.trial(0, number).verdict
        watch.alarm(0)
        if verdict in NOTICED:
            return verdict.value
    return "survived"


class Solvers:
    """The loaded modules of the folders, in which the code of functions can be replaced."""

    def __init__(self):
        from numba.core.registry import CPUDispatcher

        self._sources, self._kernels = {}, set()
        for path in (path for folder in FOLDERS for path in (SOLVERS / folder).rglob("*.py")):
            file = path.relative_to(SOLVERS).as_posix()
            self._sources[file] = path.read_text("utf-8")
            name = f"farkas/{file}".removesuffix(".py").removesuffix("/__init__")
            values = vars(importlib.import_module(name.replace("/", "."))).values()
            self._kernels |= {each for each in values if isinstance(each, CPUDispatcher)}
        self._installed = dict(self._sources)
        call = CPUDispatcher.__call__

        def noted(kernel, *arguments, **keywords):
            builtins.probed.add(kernel)
            return call(kernel, *arguments, **keywords)

        builtins.probed, CPUDispatcher.__call__ = set(), noted

    def probe(self, bugs):
        """Note a bug's place before its statement runs, outside the kernels."""
        plain = [bug for bug in bugs if not self._kernels_with(bug)]
        for file in {bug.file for bug in plain}:
            tree = ast.parse(self._sources[file])
            blocks = [
                block
                for node in ast.walk(tree)
                for _, block in ast.iter_fields(node)
                if isinstance(block, list) and block and isinstance(block[0], ast.stmt)
            ]
            places = {
                line: [(b, s) for b in blocks for s in b if s.lineno <= line <= s.end_lineno][-1]
                for line in {bug.line for bug in plain if bug.file == file}
            }
            for line, (block, statement) in places.items():
                block.insert(block.index(statement), ast.parse(f"probed.add({file, line})").body[0])
            self._install(file, ast.unparse(tree))

    def signs_of(self, bug):
        """What a trial notes if it reaches the bug."""
        return self._kernels_with(bug) or {(bug.file, bug.line)}

    def plant(self, bug):
        from numba.core.caching import NullCache

        stale = self._kernels_with(bug)
        self._install(bug.file, bug.source)
        for kernel in stale:
            kernel._cache = NullCache()
            kernel._make_finalizer()()
            kernel._reset_overloads()
        for module in [each for name, each in sys.modules.items() if name.startswith("farkas.")]:
            for value in vars(module).values():
                if isinstance(value, functools._lru_cache_wrapper):
                    value.cache_clear()

    def _kernels_with(self, bug):
        """The kernel that holds the bug, and those that call it."""
        if not bug.in_kernel:
            return set()
        tree, path = ast.parse(self._sources[bug.file]), str(SOLVERS / bug.file)
        home = next(node for node in tree.body if node.lineno <= bug.line <= node.end_lineno)
        found = [
            kernel
            for kernel in self._kernels
            if (kernel.py_func.__code__.co_filename, kernel.__name__) == (path, home.name)
        ]
        for callee in found:  # grows while it is read
            found += [
                kernel
                for kernel in self._kernels - set(found)
                for function in [kernel.py_func]
                if any(function.__globals__.get(k) is callee for k in function.__code__.co_names)
            ]
        return set(found)

    def _install(self, file, source):
        path = str(SOLVERS / file)
        old, new = (compile(text, path, "exec") for text in (self._installed[file], source))
        codes = dict(zip(_outer_functions(old), _outer_functions(new), strict=True))
        live = [
            each
            for each in gc.get_objects()
            if type(each) is FunctionType and each.__code__.co_filename == path
        ]
        if not (live := [each for each in live if each.__code__ in codes]):
            raise RuntimeError(f"no function of {file} is loaded as it was read")
        for function in live:
            function.__code__ = codes[function.__code__]
        self._installed[file] = source


def _outer_functions(code):
    """The code of a module's functions and methods, which holds that of the inner functions."""
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            is_class = not inner.co_flags & inspect.CO_OPTIMIZED
            yield from _outer_functions(inner) if is_class else [inner]


class Stopwatch:
    """CPU seconds, and an alarm on them. Both stand still while Numba compiles."""

    def __init__(self):
        from numba.core import event

        watch, self._depth, self._compiling = self, 0, 0.0

        class Pauses(event.Listener):
            def on_start(self, _):
                watch._depth += 1
                if watch._depth == 1:
                    watch._paused = time.process_time(), signal.setitimer(signal.ITIMER_PROF, 0)[0]

            def on_end(self, _):
                watch._depth -= 1
                if not watch._depth:
                    watch._compiling += time.process_time() - watch._paused[0]
                    watch.alarm(watch._paused[1])

        event.register("numba:compiler_lock", Pauses())

    def now(self):
        return time.process_time() - self._compiling

    def alarm(self, seconds):
        signal.setitimer(signal.ITIMER_PROF, seconds)


if __name__ == "__main__":
    main()
