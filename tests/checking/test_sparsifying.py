import random
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest
from gmpy2 import mpq
from hypothesis import given

import farkas
from farkas import OracleProgram, Row, sparsify, verify
from farkas.certificates.proofs import DualBound, Infeasible, Motzkin, Statement
from farkas.checking import sparsifying
from support.brute_force import small_lps
from support.proofs import EXAMPLES, optimal

STEPS = tuple(Row({j: 1, j + 1: -1}, 0, label=("step", j)) for j in range(4))
END, DIRECT = Row({4: 1}, 1, label="end"), Row({0: 1}, 1, label="direct")
THE_LONG_WAY = tuple((row, mpq(1)) for row in (*STEPS, END))


def labels(proof):
    return [row.label for row, _ in proof.multipliers]


def long_bound(**changes):
    statement = Statement(5, (*STEPS, END, DIRECT), True, {0: mpq(1)})
    return DualBound(replace(statement, **changes), mpq(1), THE_LONG_WAY)


def test_a_bound_keeps_only_the_shorter_way():
    short = sparsify(long_bound())
    assert (short.claim, short.value, short.statement.rows) == ("bound", 1, (DIRECT,))


def test_a_conflict():
    need = Row({0: -1}, -2, label="need")
    statement = Statement(5, (*STEPS, END, DIRECT, need), True)
    proof = Infeasible(statement, (*THE_LONG_WAY, (need, mpq(1))))
    assert sorted(labels(sparsify(proof))) == ["direct", "need"]


def test_a_strict_conflict():
    need = Row({0: -1}, -1, label="need")
    statement = Statement(5, (*STEPS, END, DIRECT, need), True)
    proof = Motzkin(statement, (need,), (*THE_LONG_WAY, (need, mpq(1))))
    assert sorted(labels(sparsify(proof))) == ["direct", "need"]


def planted(seed, n=12, m=40, size=4):
    """An objective that is a sum of `size` of the rows, with a proof that uses none of those."""
    rng = random.Random(seed)
    rows = [Row([rng.randint(-9, 9) for _ in range(n)], 0, equation=True) for _ in range(m)]
    c = [sum([4**k * rows[k].a[j] for k in range(size)]) for j in range(n)]
    proof = farkas.maximize(c, known=rows[size:]).certificate
    return replace(proof, statement=replace(proof.statement, rows=tuple(rows)))


def test_reweighting_recovers_more_planted_proofs_than_one_round(monkeypatch):
    proofs = [planted(seed) for seed in range(12)]
    reweighted = [len(sparsify(proof).multipliers) for proof in proofs]
    monkeypatch.setattr(sparsifying, "MOST_REWEIGHTINGS", 0)
    plain = [len(sparsify(proof).multipliers) for proof in proofs]
    assert reweighted.count(4) > plain.count(4)


def shannon(m):
    """H(all) ≤ m if each H(i) ≤ 1, from the elemental inequalities."""

    def row_of(label):
        _, i, j, K = label
        signs = {K | 1 << i: -1, K | 1 << j: -1, K | 1 << i | 1 << j: 1, K: 1}
        return Row(signs, 0, label=label)

    pairs = combinations(range(m), 2)
    rows = [
        row_of(("I", i, j, K)) for i, j in pairs for K in range(2**m) if not K & (1 << i | 1 << j)
    ]
    known = [Row({1 << i: 1}, 1, label=("unit", i)) for i in range(m)] + [Row({0: -1}, 0)]
    return OracleProgram(
        {2**m - 1: 1},
        lambda x: [row for row in rows if row.cuts_off(x)],
        maximize=True,
        known=known,
        bounds=[(0, 100)] * 2**m,
        row_of=row_of,
    )


def test_a_result_offers_its_rows_and_the_proof_fits_the_program(tmp_path):
    program = shannon(5)
    result = farkas.solve(program)
    short = sparsify(result)
    assert short.value == 5 and len(short.multipliers) <= len(result.certificate.multipliers)
    for proof in short, short.bound_certificate:
        proof.save(tmp_path / "proof.json")
        assert verify(tmp_path / "proof.json", program)


def run_that_saw(extra, **changes):
    """A result whose proof goes the long way, though its run also kept `extra`."""
    result = farkas.maximize({0: 1}, lambda x: END if x[4] > 1 else None, known=STEPS)
    assert len(result.certificate.multipliers) == 5
    whole = replace(result._statement, **changes)
    return replace(result, rows=(*result.rows, extra), _statement=whole)


def test_a_row_that_only_the_run_saw_is_used():
    assert labels(sparsify(run_that_saw(DIRECT))) == ["direct"]
    assert END not in sparsify(run_that_saw(DIRECT)).statement.rows
    assert len(sparsify(run_that_saw(DIRECT).certificate).multipliers) == 5


def test_no_new_kind_of_assumption_is_made():
    for result in run_that_saw(DIRECT, inherited=(DIRECT,)), run_that_saw(Row({0: 1}, 1)):
        assert len(sparsify(result).multipliers) == 5


def test_a_row_from_start_is_still_named():
    short = sparsify(long_bound(complete=False, inherited=(DIRECT,)))
    assert "direct" in verify(short).trusted[-1]


def test_a_run_at_a_limit_gives_its_bound():
    result = farkas.maximize([1], lambda x: Row([1], x[0] - 1), bounds=(0, 99), max_calls=3)
    assert result.status == "limit"
    short = sparsify(result)
    assert (short.claim, short.value) == ("bound", result.bound)


@pytest.mark.parametrize("solve", [farkas.maximize, farkas.minimize])
@given(small_lps())
def test_the_claim_stays_and_the_proof_never_grows(solve, lp):
    result = solve(lp[0], known=lp[1])
    if result.status != "unbounded":
        short = sparsify(result)
        assert verify(short).proved == verify(result.certificate).proved
        assert len(short.multipliers) <= len(result.certificate.multipliers)


def test_at_the_time_limit_the_given_proof_is_returned():
    assert sparsify(long_bound(), time_limit=1e-9).multipliers == THE_LONG_WAY


def test_a_held_karp_proof_is_left_alone():
    tour = farkas.problems.read(Path(__file__).parents[2] / "examples/islands.tsp", "held-karp")
    result = farkas.solve(tour)
    assert sparsify(result) == result.certificate


def test_bad_input():
    with pytest.raises(farkas.InputError, match="claim is 'unbounded'"):
        sparsify(EXAMPLES["unbounded"]())
    with pytest.raises(farkas.InputError, match="invalid: the objective at the point"):
        sparsify(replace(optimal(), value=mpq(8)))
    with pytest.raises(farkas.InputError, match="time_limit"):
        sparsify(optimal(), time_limit=-1)


@pytest.mark.parametrize("max_calls", [0, None])
def test_the_sparse_bound_is_reached_alike_at_a_limit_and_at_the_optimum(max_calls):
    known = (*STEPS, END, DIRECT)
    result = farkas.maximize([1, 0, 0, 0, 0], lambda x: None, known=known, max_calls=max_calls)
    short = sparsify(result).bound_certificate
    assert (short.claim, short.value, labels(short)) == ("bound", 1, ["direct"])
