"""The finisher ends with the right proof, whatever HiGHS says."""

import random
from pathlib import Path

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import farkas
from farkas import Row, events
from farkas.simplex.form import BasisStatus, FloatStatus, Proposal
from farkas.simplex.proposer import Proposer
from support.brute_force import maximum, small_lps

CASES = Path(__file__).parents[1] / "cases"


@pytest.fixture(autouse=True)
def no_lp_is_tiny(monkeypatch):
    monkeypatch.setattr("farkas.simplex.thresholds.TINY_LP", -1)


def solve_with(propose, solve):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Proposer, "propose", propose)
        result = solve()
    assert farkas.verify(result.certificate), result.message
    return result.status, result.value


def liar(seed, honest_after=None):
    """Proposes a random status and a random basis: singular, of the wrong size, or none."""
    rng, honest, calls = random.Random(seed), Proposer.propose, []

    def propose(self, start=None):
        calls.append(start)
        if honest_after is not None and len(calls) > honest_after:
            return honest(self, start)
        basis = [rng.choice([*BasisStatus, BasisStatus.BASIC]) for _ in self._form.lower]
        return Proposal(rng.choice(list(FloatStatus)), basis if rng.random() < 0.9 else None)

    return propose


@settings(max_examples=200)
@given(small_lps(), st.integers(0, 10**6), st.sampled_from([None, 1]))
def test_wrong_statuses_and_wrong_or_singular_bases(lp, seed, honest_after):
    c, rows = lp
    outcome = solve_with(
        liar(seed, honest_after), lambda: farkas.maximize(c, known=rows, method="simplex")
    )
    assert outcome == maximum(c, rows)


@pytest.mark.parametrize(
    ("name", "value"),
    [("a_cycling", mpq(27, 10)), ("a_hilbert_12", 156), ("a_redundant_equalities", mpq(1898, 5))],
)
def test_exact_pivots_alone(name, value):
    lp = farkas.read(CASES / f"{name}.lp")
    silent = solve_with(lambda *_: Proposal(FloatStatus.UNKNOWN, None), lambda: farkas.solve(lp))
    assert silent == ("optimal", value)


def test_blands_rule_ends_a_cycle(monkeypatch):
    monkeypatch.setattr("farkas.simplex.thresholds.DEGENERATE_PIVOTS", 0)
    lp = farkas.read(CASES / "a_cycling.lp")
    assert solve_with(liar(1), lambda: farkas.solve(lp)) == ("optimal", mpq(27, 10))


def test_refinement_mends_what_highs_cannot_see_without_exact_pivots():
    rng, n, heard = random.Random(3), 12, []
    tiny = [mpq(rng.randint(1, 99), 10**25) for _ in range(2 * n)]
    rows = [Row({j: 1, (j + 1) % n: 1}, 1 + tiny[j]) for j in range(n)]
    rows += [Row({j: -1}, 0) for j in range(n)]
    c = [1 + t for t in tiny[n:]]
    result = farkas.maximize(c, known=rows, method="simplex", callback=heard.append)
    checked = [event for event in heard if isinstance(event, events.BasisChecked)]
    assert checked[0] != checked[-1] == events.BasisChecked(0, 0)
    assert not any(isinstance(event, events.Pivoted) for event in heard)
    assert result.value == farkas.maximize(c, known=rows, method="conic").value


@given(small_lps(most=7), st.data())
def test_the_two_methods_agree_exactly(lp, data):
    c, rows = lp
    nudge = st.sampled_from([0, 0, mpq(1, 10**12), mpq(-1, 10**20), mpq(1, 3)])
    rows = [Row(row.a, row.b + data.draw(nudge), equation=row.equation) for row in rows]
    rows += [Row({j: sign}, 5) for j in range(1, len(c)) for sign in (1, -1)]
    c = [value + data.draw(nudge) for value in c]
    conic, simplex = (farkas.maximize(c, known=rows, method=m) for m in ("conic", "simplex"))
    assert (conic.status, conic.value) == (simplex.status, simplex.value)
    assert simplex.status != "limit"


def test_the_public_lps_that_are_quick(data, reference):
    for name, known in reference.items():
        if known["set"] in ("netlib", "infeas") and int(known["columns"]) <= 2600:
            result = farkas.solve(farkas.read(data / known["set"] / f"{name}.mps.gz"))
            value = mpq(known["value"]) if known["value"] else None
            assert (result.status, result.value) == (known["status"], value), name
