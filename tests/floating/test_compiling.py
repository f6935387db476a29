"""A run stops waiting for the compiler at its limit, and the compiler's work is kept."""

import os
import subprocess
import sys
import threading

import numba
import pytest
from numba.core import event

from farkas.floating.compiling import watch_compilation
from farkas.kernels.jit import kernel
from farkas.model.events import Compiling
from farkas.model.outcomes import LimitReached
from farkas.model.run import Run

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")


def triple(x):
    return 3 * x


class Gate(event.Listener):
    """Counts compilations, and holds them up until it is opened."""

    def __init__(self):
        self.opened, self.count = threading.Event(), 0

    def on_start(self, _):
        self.count += 1
        self.opened.wait(60)

    def on_end(self, _):
        pass


def test_runs_that_time_out_share_one_compilation(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    watch_compilation()
    compiled, heard = kernel(triple), []
    with event.install_listener("numba:compile", gate := Gate()):
        for _ in range(3):
            with pytest.raises(LimitReached, match="time"), Run(0, heard.append):
                compiled(2)
        gate.opened.set()
        assert compiled(2) == 6
    assert (gate.count, heard) == (1, [Compiling("triple")] * 3)


SCRIPT = """
import sys, threading
from numba.core import event
from farkas.floating.compiling import watch_compilation
from farkas.kernels.jit import kernel
from farkas.model.outcomes import LimitReached
from farkas.model.run import Run

class UntilExit(event.Listener):
    def on_start(self, _): threading.main_thread().join()
    def on_end(self, _): pass

@kernel
def triple(x):
    return 3 * x

def hear(_):
    if sys.argv[1] == "interrupt":
        raise KeyboardInterrupt

watch_compilation()
event.register("numba:compile", UntilExit())
try:
    with Run(0, hear):
        triple(2)
except (LimitReached, KeyboardInterrupt):
    print("stopped")
"""


@pytest.mark.parametrize(("stop", "saved"), [("limit", 1), ("interrupt", 0)])
def test_a_process_that_ends_saves_the_kernel_unless_it_was_interrupted(tmp_path, stop, saved):
    (script := tmp_path / "script.py").write_text(SCRIPT)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, script, stop], env=environment, capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "stopped\n", "")
    assert len(list(tmp_path.rglob("*.nbc"))) == saved
