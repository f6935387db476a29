"""Vaidya's proven steps gain what docs/engines.md claims, and finish what the fast ones do not."""

import math

import numpy as np
import pytest
from gmpy2 import mpq

from farkas import Row, events
from farkas.engines import approx_conic_dual, approx_farkas, registry
from farkas.engines.pool import Pool
from farkas.engines.search import Thin, initial_state, run_engine
from farkas.engines.vaidya import Vaidya
from farkas.engines.volumetric import Volumetric
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.jit import CENTRE
from farkas.model.run import Run


def pool_of(*rows):
    pool = Pool(len(rows[0]))
    for row in rows:
        pool.add({j: mpq(entry) for j, entry in enumerate(row) if entry})
    return pool


def potential(state):
    """½ log det H in the original coordinates, from the pool's rows."""
    n = state.pool.n
    rows = np.vstack([state.pool.rounded(Arithmetic())[0], np.identity(n), -np.identity(n)])
    scaled = rows[state._numbers] / state._slack[:, None]
    return np.linalg.slogdet(scaled.T @ scaled)[1] / 2


def test_each_step_changes_the_potential_as_proven():
    state = initial_state(Vaidya, pool_of((1, 2), (-3, 1), (2, -3)))
    gains, losses = [], []
    for _ in range(1500):
        before = potential(state)
        _, cuts = state.iterate(0)
        (gains if cuts else losses).append(potential(state) - before)
        assert len(state._slack) <= 2 / 0.006 + 1
    assert min(gains) >= 0.0042
    assert min(losses) >= -0.0034
    assert state._multipliers @ state._slack == pytest.approx(2)
    rows = np.vstack([state.pool.rounded(Arithmetic())[0], np.identity(2), -np.identity(2)])
    assert state._multipliers @ rows[state._numbers] == pytest.approx([0, 0], abs=1e-9)


@pytest.mark.parametrize("engine", [None, "volumetric"])
def test_it_takes_over_from_fast_steps_that_make_no_progress(engine, monkeypatch):
    """The stuck steps ask about a new point each time, and never cut."""
    monkeypatch.setattr(Volumetric, "iterate", lambda self, aim: (CENTRE, 0))
    monkeypatch.setattr(Volumetric, "centre", lambda self: np.array([1.0, len(self.pool)]))
    monkeypatch.setattr(registry.MinNorm, "norm", lambda self: 1)
    monkeypatch.setattr(registry.MinNorm, "iterate", Volumetric.iterate)
    monkeypatch.setattr(registry.MinNorm, "centre", Volumetric.centre)
    heard = []
    answer = approx_conic_dual(2, lambda x: (-x[1], x[0]), "1/4", engine, callback=heard.append)
    engines = [each.engine for each in heard if isinstance(each, events.EngineAdvanced)]
    assert answer.multipliers
    assert engines[-1] == "vaidya"
    assert engines.count("volumetric") == 8 * 2 * 4 + 1


@pytest.mark.parametrize(("right", "feasible"), [("1/2", True), ("1/5", False)])
def test_a_point_or_a_certificate_over_a_ball(right, feasible, monkeypatch):
    monkeypatch.setattr(registry, "QUERIES_PER_BIT", 0)
    rows = [Row([-1], "-1/4"), Row([1], right)]
    answer = approx_farkas(
        1, lambda x: [row for row in rows if row.cuts_off(x)] or None, 1, "1/10", "volumetric"
    )
    if feasible:
        assert mpq(1, 4) <= answer.point[0] <= mpq(1, 2)
    else:
        assert answer.certificate.holds()


def test_it_works_in_multiprecision():
    state, eps, heard = initial_state(Vaidya, pool_of((1,), (-2,))), mpq(1), []
    with Arithmetic(128).active():
        state.raise_precision(Arithmetic(128))
    with Run(None, heard.append) as run:
        answer = run_engine(state, lambda x: [0], eps, eps, run)
    assert isinstance(answer, Thin)
    assert float(answer.weights[0] / answer.weights[1]) == pytest.approx(2, rel=0.1)
    assert sum(each.iterations for each in heard) <= 1250 * math.log(1200)
