import io
import sys

import pytest

import farkas
from support.polytopes import cross_polytope


def written(monkeypatch, is_terminal, **options):
    stream = type("Stream", (io.StringIO,), {"isatty": lambda _: is_terminal})()
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr("farkas.lp.progress._DELAY", 0)
    monkeypatch.setenv("COLUMNS", "100")
    ball = cross_polytope([0, 0])
    farkas.minimize([1, 2], ball, start=farkas.minimize([1, 2], ball, progress=False), **options)
    return stream.getvalue()


def test_the_line_has_both_bounds_and_the_callback_still_hears(monkeypatch):
    heard = []
    text = written(monkeypatch, False, progress=True, callback=heard.append)
    assert text.endswith("1 call, bound about -2, best -2\n")
    assert farkas.events.BoundEstimated(-2.0) in heard


def test_a_terminal_gets_a_line_unasked_and_is_left_clean(monkeypatch):
    *_, last, blank, end = written(monkeypatch, True).split("\r")
    assert last.startswith("farkas: ") and (blank, end) == (" " * len(last), "")


@pytest.mark.parametrize(("is_terminal", "progress"), [(False, None), (True, False)])
def test_silence(monkeypatch, is_terminal, progress):
    assert written(monkeypatch, is_terminal, progress=progress) == ""
