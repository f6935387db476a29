"""Calls to interrupt, and the state of the process that an interrupt must not change."""

import functools
import gc
import math

import flint
import gmpy2
import numpy as np
import scipy.linalg  # noqa: F401  (brings its own BLAS)
from threadpoolctl import ThreadpoolController

import farkas
from farkas import Row
from farkas.floating.threads import ONE_THREAD
from farkas.model import limits
from farkas.model.run import Run, seconds_left
from farkas.simplex import balls

MODEL = "max: 3x + 2y; a: x + y <= 4; b: x + 3y <= 6; c: x <= 3e0;"
_BOX = [Row([-1, 0], 0), Row([0, -1], 0), Row([1, 0], 3), Row([0, 1], 3)]


@functools.cache
def _pools():
    return ThreadpoolController().select(user_api="blas").lib_controllers


def process_state():
    context = gmpy2.get_context()
    return {
        "deadline": seconds_left() < math.inf,
        "inside a run": Run().is_inner,
        "gmpy2": (id(context), context.precision, context.round),
        "blas": [pool.num_threads for pool in _pools()],
        "gc": (gc.isenabled(), gc.get_threshold()),
        "numpy": np.geterr(),
        "flint": flint.ctx.prec,
        "limits": limits.current(),
        "inside a file": (block := limits._innermost()) is not None and block.is_file,
        "locks": (balls._PRECISION._is_owned(), ONE_THREAD._lock._is_owned()),
    }


def _oracle(x):
    return Row([1, 2], 4) if x[0] + 2 * x[1] > 4 else None


def _disc(x):
    return Row(x / np.linalg.norm(x), 1) if x @ x > 1.001 else None


def calls(path):
    """By name, public calls that together change every part of the state. `path` holds MODEL."""
    lp = farkas.read(path)
    ignore = {"time_limit": 1000, "callback": lambda event: None}

    def read():
        with farkas.limits(size=1000):
            farkas.read(path)

    return {
        "read": read,
        "solve": lambda: farkas.solve(lp, **ignore),
        "oracle": lambda: farkas.maximize([1, 1], _oracle, known=_BOX, **ignore),
        "conic": lambda: farkas.feasible(2, _oracle, known=_BOX, method="conic", **ignore),
        "convex": lambda: farkas.convex.maximize([3, 4], _disc, 2, gap=0.5, **ignore),
        "kappa": lambda: farkas.rational.kappa_bounds([[1, 2, 3], [0, 1, 5]]),
    }
