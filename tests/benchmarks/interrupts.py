"""Interrupts solves at random moments, and compares the state of the process after each.

    python tests/benchmarks/interrupts.py [--count 30000] [--seed 0]

A timer's signal raises KeyboardInterrupt through Python's own handler for Ctrl-C. Only interrupts
that land inside a call are counted. The exit status is 1 if any of them changed something.
"""

import argparse
import random
import signal
import sys
import tempfile
import threading
import time
from collections import Counter
from pathlib import Path

import gmpy2
from threadpoolctl import threadpool_limits

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.interrupts import MODEL, calls, process_state


def interrupted(call, delay):
    """What the call raised, with its traceback kept alive as at a prompt; None if it ended."""
    ended = False
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, delay)
            call()
            ended = True
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except BaseException as error:
        return None if ended else error
    return None


def duration(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=30_000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    draw, landed, raised = random.Random(arguments.seed), Counter(), Counter()
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    # Python drops an interrupt that lands in a finaliser, and the call goes on.
    sys.unraisablehook = lambda lost: raised.update([f"{lost.exc_type.__name__} in a finaliser"])
    with tempfile.TemporaryDirectory() as folder, gmpy2.context(precision=77), threadpool_limits(2):
        (path := Path(folder, "model.lp")).write_text(MODEL)
        work = calls(path)
        seconds = {name: min(duration(call) for _ in range(5)) for name, call in work.items()}
        before = process_state()
        while landed.total() < arguments.count:
            name = draw.choice(list(work))
            if (error := interrupted(work[name], draw.uniform(1e-6, seconds[name]))) is None:
                continue
            landed[name] += 1
            raised[type(error).__name__] += 1
            if (after := process_state()) != before:
                changes = {key: value for key, value in after.items() if value != before[key]}
                raise SystemExit(f"interrupt {landed.total()}, in {name}, left {changes}")
        if (value := work["solve"]().value) != 11:
            raise SystemExit(f"the last solve gave {value}")
    time.sleep(1)
    if threading.active_count() > 1:
        raise SystemExit(f"threads are left: {threading.enumerate()}")
    print(f"{landed.total()} interrupts changed nothing: {dict(landed)}; raised {dict(raised)}")


if __name__ == "__main__":
    main()
