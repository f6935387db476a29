"""Ctrl-C leaves the process as it was. `benchmarks/interrupts.py` does the same with signals."""

import contextlib
import contextvars
import functools
import gc
import sys
import threading
from collections import Counter

import gmpy2
import pytest
from threadpoolctl import threadpool_limits

import farkas
from farkas.floating import arithmetic, background, threads
from farkas.model import isolation, limits, run
from farkas.model.isolation import SharedSetting, isolated
from farkas.simplex import balls
from support.interrupts import MODEL, calls, process_state
from support.state_changes import changing_functions, is_isolated, yields

STATEFUL = {each.__file__ for each in (isolation, limits, run, threads, background, balls)}
changing = functools.cache(lambda: list(changing_functions()))


@functools.cache
def with_lines():
    """By file, the lines on which the statements that change state are entered and left."""
    lines = {}
    for path, _, statement in changing():
        lines.setdefault(str(path), set()).add(statement.lineno)
    return lines


def traced(call, visit):
    """Call `visit(place)` before each instruction that has to do with the process's state."""

    def step(frame, event, _):
        file = frame.f_code.co_filename
        if event == "opcode" and (file not in with_lines() or frame.f_lineno in with_lines()[file]):
            visit((frame.f_code, frame.f_lasti))
        return step

    def enter(frame, *_):
        code = frame.f_code
        if code.co_filename in STATEFUL or code.co_filename in with_lines() or code is active:
            frame.f_trace, frame.f_trace_opcodes = step, True
            return step
        return None

    active, tracer = arithmetic.Arithmetic.active.__code__, sys.gettrace()
    sys._getframe().f_trace_opcodes = True  # Python 3.12 looks for this when tracing starts
    sys.settrace(enter)
    try:
        call()
    finally:
        sys.settrace(tracer)


def interrupt_at(call, place, occurrence):
    """The interrupt, which keeps its frames alive as it does at a prompt; None if not reached."""
    seen = 0

    def visit(here):
        nonlocal seen
        seen += here == place
        if seen == occurrence:
            raise KeyboardInterrupt

    try:
        traced(call, visit)
    except KeyboardInterrupt as interrupt:
        return interrupt
    return None


@isolated
def in_balls():
    with balls.precision(200), balls.precision(300):
        pass


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_an_interrupt_at_any_instruction_changes_nothing(tmp_path, monkeypatch):
    """Each instruction is interrupted the first and the last time that one of the calls runs it."""
    monkeypatch.setattr(background.thresholds, "CANCEL_SECONDS", 0)
    monkeypatch.setattr(background.thresholds, "POLL_SECONDS", 0.001)
    (path := tmp_path / "model.lp").write_text(MODEL)
    work, tried, landed = calls(path), set(), 0
    with gmpy2.context(precision=77), threadpool_limits(2):
        before = process_state()
        for call in in_balls, *map(work.get, ["read", "kappa", "solve", "convex", "oracle"]):
            call()
            traced(call, (places := []).append)
            for place, count in Counter(places).items():
                for occurrence in () if place in tried else {1, count}:
                    interrupt = interrupt_at(call, place, occurrence)
                    landed += interrupt is not None
                    assert process_state() == before, (place, occurrence)
            tried.update(places)
    assert landed > 1000


def test_every_function_that_changes_state_is_isolated():
    """A reader's block may yield, as limits end with their statement."""
    assert len(changing()) > 50
    assert not [
        f"{path}:{statement.lineno}"
        for path, function, statement in changing()
        if function.name not in ("open_text", "open_lines")
        and (yields(function) or not is_isolated(function))
    ]


def test_what_an_oracle_sets_outlasts_the_solve():
    variable = contextvars.ContextVar("mine")
    farkas.feasible(1, lambda _: variable.set(5) and None)
    assert variable.get() == 5


def test_the_last_thread_to_leave_restores_a_setting():
    setting = SharedSetting(lambda: gc.enable, gc.disable)
    inside, leave = threading.Event(), threading.Event()

    def other():
        with setting:
            inside.set()
            leave.wait()

    with setting, setting:
        with setting.lifted():
            assert gc.isenabled()
        (thread := threading.Thread(target=other)).start()
        inside.wait()
    held = not gc.isenabled()
    leave.set()
    thread.join()
    assert held and gc.isenabled()


def test_limits_work_as_a_decorator_on_a_stack_and_by_hand():
    def size():
        return limits.current().size

    default, decorated = size(), farkas.limits(size=5)(size)
    assert (decorated(), decorated(), size()) == (5, 5, default)
    with contextlib.ExitStack() as stack:
        stack.enter_context(farkas.limits(size=6))
        assert size() == 6
        task = contextvars.copy_context()
    (block := farkas.limits(size=7)).__enter__()
    assert (size(), task.run(size)) == (7, 6)
    block.__exit__(None, None, None)
    assert size() == default
