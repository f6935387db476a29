import random

import flint
import pytest
from gmpy2 import mpq
from hypothesis import assume, given
from hypothesis import strategies as st

import farkas
from benchmarks.families import delsarte, ill_conditioned
from farkas import Row
from farkas.model.events import Pivoted, PrecisionRaised
from farkas.model.numbers import dot, sparse
from farkas.model.outcomes import Infeasibility, UnboundedRay
from farkas.model.run import Run
from farkas.simplex.boosting import boost
from farkas.simplex.form import RowForm
from farkas.simplex.vertex import on_columns
from support.brute_force import maximum, small_lps
from support.command import modules_loaded_by


def boosted(c, rows, shuffle=None):
    form, events = RowForm(len(c), sparse(map(mpq, c)), rows), []
    if form.contradiction or not form.rows:
        return None, events
    basis = form.slack_basis()
    if shuffle:
        shuffle(basis)
    with Run(callback=events.append) as run:
        outcome = boost(form, basis, run)
    if isinstance(outcome, Infeasibility | UnboundedRay):
        return ("infeasible" if isinstance(outcome, Infeasibility) else "unbounded", None), events
    return ("optimal", dot(form.c, on_columns(outcome.primal, form.n))), events


@given(small_lps(), st.randoms(use_true_random=False))
def test_from_any_basis_it_agrees_with_brute_force(lp, rng):
    c, rows = lp
    answer, _ = boosted(c, rows, rng.shuffle)
    assume(answer is not None)
    assert answer == maximum(c, rows)


@pytest.mark.parametrize("seed", range(12))
def test_it_does_the_work_without_exact_pivots(seed):
    rng, n = random.Random(seed), 25
    rows = [
        Row([rng.randint(-3, 3) for _ in range(n)], rng.choice([0, 0, 5, -1]), equation=i < 3)
        for i in range(rng.choice([15, 40]))
    ]
    rows += [Row({j: s}, 9) for j in range(n) for s in (1, -1) if rng.random() < 0.5]
    c = [rng.randint(-5, 5) for _ in range(n)]
    answer, events = boosted(c, rows)
    truth = farkas.maximize(c, known=rows)
    assert answer == (truth.status, truth.value)
    assert not any(isinstance(event, Pivoted) for event in events)


def test_the_precision_climbs_until_the_difference_shows():
    before = flint.ctx.prec
    _, c, rows, _ = ill_conditioned.hilbert(45, Row)
    answer, events = boosted(c, rows)
    assert answer == ("optimal", sum(c))
    assert [e.bits for e in events if isinstance(e, PrecisionRaised)][:2] == [192, 384]
    assert not any(isinstance(event, Pivoted) for event in events)
    assert flint.ctx.prec == before


@pytest.mark.parametrize("scaled", [False, True])
def test_delsartes_bound(scaled):
    _, c, known, _ = delsarte.problem(100, Row, scaled=scaled)
    assert delsarte.proves(100, farkas.maximize(c, known=known), scaled)


def test_a_hilbert_matrix():
    _, c, known, _ = ill_conditioned.hilbert(30, Row)
    result = farkas.maximize(c, known=known)
    assert result.x == (1,) * 30


def test_the_best_approximation_of_a_power_is_chebyshevs():
    """On a grid the error is a little below 2^(1 - n)."""
    _, c, known, _ = ill_conditioned.approximation(30, Row)
    assert 0.8 < farkas.minimize(c, known=known).value * 2**29 <= 1


def test_a_tiny_lp_loads_no_float_solver(request):
    model = request.config.rootpath / "examples" / "bakery.lp"
    assert not {"numpy", "highspy", "flint"} & modules_loaded_by("solve", str(model))


def test_a_conflict_among_rows_of_very_different_sizes_needs_no_more_bits():
    rng = random.Random(1)
    rows = [Row([rng.randint(-9, 9) * s for _ in range(6)], -s) for s in [1, 10**40, 10**90] * 9]
    answer, events = boosted([1] * 6, rows)
    assert answer == ("infeasible", None)
    assert [e.bits for e in events if isinstance(e, PrecisionRaised)] == [192]
