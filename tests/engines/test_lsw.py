"""What is particular to the "lsw" engine; the tests of all engines run on it too."""

import numpy as np
import pytest

import farkas
from farkas.engines import approx_conic_dual, lsw
from proofs_check.registry import built_in


def scores(A, weights):
    return np.diag(A @ np.linalg.solve(A.T @ (A * weights[:, None]), A.T)) * weights


@pytest.mark.parametrize("size", [1e-1, 1e-5])
def test_the_error_of_an_estimate_is_proportional_to_the_change(size):
    rng = np.random.default_rng(0)
    A, old = np.linalg.qr(rng.standard_normal((30, 6)))[0], 1 + size * rng.uniform(-1, 1, 30)
    estimate = lsw.estimated_change(A, old, rng, 4000)
    truth = scores(A, np.ones(30)) - scores(A, old)
    assert np.linalg.norm(estimate - truth) < np.linalg.norm(truth) / 20


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("LOG_BARRIER_SHARE", 0),
        ("_MAX_ERROR", 1),
        ("_MAX_CENTRALITY", 1 / 4),
        ("estimated_change", lambda rows, old, *_: 0 * old),
    ],
)
def test_lemma_21_notices(monkeypatch, name, wrong):
    monkeypatch.setattr(lsw, name, wrong)
    assert built_in()["lsw-lemma-21"].trial(0, 0).verdict == "violated"


def test_lemma_21_notices_a_barrier_without_c_e_though_the_estimates_are_good(monkeypatch):
    monkeypatch.setattr(lsw, "LOG_BARRIER_SHARE", 1e-12)
    monkeypatch.setattr(lsw, "_MAX_ERROR", 1e12 / 8)
    assert built_in()["lsw-lemma-21"].trial(0, 0).verdict == "violated"


def test_the_invariant_holds_beyond_doubles(monkeypatch):
    weights, step = [], lsw.HybridBarrier._step

    def watched(engine, move):
        rows = engine._scaled_rows().astype(float)
        error = engine._tau - scores(rows, np.ones(len(rows)))[engine.pool.n :]
        weights.extend(1 + error / engine.c_e)
        step(engine, move)

    def oracle(x):
        return next(m for m in [(1, 2), (-3, 1), (2, -3)] if m[0] * x[0] + m[1] * x[1] <= 0)

    monkeypatch.setattr(lsw.HybridBarrier, "_step", watched)
    assert approx_conic_dual(2, oracle, "1e-30", "lsw").point is None
    assert 2 / 3 <= min(weights) < max(weights) <= 4 / 3


def test_a_run_can_be_repeated():
    rows = [(1, 2, 0), (-3, 1, 1), (2, -3, 1), (0, 0, -1)]

    def queries():
        asked = []

        def oracle(x):
            asked.append(x)
            return next(m for m in rows if np.dot(m, x) <= 0)

        return approx_conic_dual(3, oracle, "1e-8", "lsw").multipliers, asked

    assert queries() == queries()


@pytest.mark.parametrize("name", ["afiro", "kb2"])
def test_netlib(data, name):
    lp = farkas.read(data / "netlib" / f"{name}.mps.gz")
    result = farkas.solve(lp, method="conic", engine="lsw")
    assert (result.status, result.value) == ("optimal", farkas.solve(lp).value)
