"""Short proofs that ask for much work are checked in few steps, or refused."""

import itertools
import lzma
import random
import tracemalloc
from pathlib import Path

import pytest
from gmpy2 import mpq, next_prime

import farkas
from farkas.certificates import polynomials
from farkas.certificates.allowance import Allowance
from farkas.certificates.polynomials import NoSumOfSquares, SumOfSquares, product, usable_monomials
from farkas.certificates.proofs import Statement
from farkas.certificates.semidefinite import Squares
from farkas.certificates.vipr_assumptions import NOTHING, members, union, without

EDGES = Path(__file__).parents[1] / "cases" / "edges"
ONE = mpq(1)


@pytest.fixture
def steps(monkeypatch):
    """The steps that checks have paid for."""
    paid, spend = [], Allowance.spend

    def counting(self, count):
        paid.append(count)
        spend(self, count)

    monkeypatch.setattr(Allowance, "spend", counting)
    return paid


def vipr(folder, n, rows, solutions=(), derivations=(), objective="0"):
    lines = ["VER 1.0", f"VAR {n}", *(f"x{j}" for j in range(n)), f"INT 0 OBJ min {objective}"]
    lines += [f"CON {len(rows)} 0", *rows, f"RTP range -inf inf SOL {len(solutions)}", *solutions]
    (path := folder / "proof.vipr").write_text(
        "\n".join([*lines, f"DER {len(derivations)}", *derivations])
    )
    return path


def ones(n):
    return f"{n} " + " ".join(f"{j} 1" for j in range(n))


def primes(count):
    p = 1000
    return [p := next_prime(p) for _ in range(count)]


def refused(proof):
    with pytest.raises(farkas.InputError, match="--limit work=N"):
        farkas.verify(proof)


def test_unused_variables_cost_nothing_for_each_pair_of_monomials(steps, monkeypatch):
    monkeypatch.setattr(polynomials, "times", None)
    assert farkas.verify(EDGES / "nosos400.json").proved == "the polynomial is no sum of squares"
    assert sum(steps) < 6_000_000


def test_a_wrong_square_is_expanded_only_up_to_its_first_wrong_term(monkeypatch):
    formed, times = [], polynomials.times
    monkeypatch.setattr(polynomials, "times", lambda *pair: formed.append(pair) or times(*pair))
    assert "(19804,): claimed = 0, derived 1" in farkas.verify(EDGES / "sos1000.json").reason
    assert len(formed) == 1


def test_a_chain_of_assumptions_takes_little_work_and_memory(steps, tmp_path):
    path = tmp_path / "asm.vipr"  # unpacked, because xz's dictionary alone takes 64 MB
    path.write_bytes(lzma.decompress((EDGES / "asm4000.vipr.xz").read_bytes()))
    tracemalloc.start()
    try:
        assert farkas.verify(path)
        assert tracemalloc.get_traced_memory()[1] < 40_000_000
    finally:
        tracemalloc.stop()
    assert sum(steps) < 200 * 4000


def test_sparse_solutions_cost_their_own_entries(tmp_path, steps):
    n = 2000
    rows = [f"r{j} G 0 1 {j} 1" for j in range(n)]
    assert farkas.verify(vipr(tmp_path, n, rows, [f"s 1 {j} 1" for j in range(n)]))
    assert sum(steps) < 30 * n


def test_a_solution_is_tested_on_the_rows_that_it_does_not_touch(tmp_path):
    rows = ["a G 1 1 0 1", "b G 1 1 1 1", "c L 0 1 0 1"]
    assert "violates 'b'" in farkas.verify(vipr(tmp_path, 2, rows, ["s 1 0 1"])).reason


def fractions(n):
    return f"{n} " + " ".join(f"{j} 1/{p}" for j, p in enumerate(primes(n)))


COSTLY = {
    "a dense column in each solution": lambda: (1, ["r G 0 1 0 1"] * 1000, ["s 1 0 1"] * 1000),
    "the objective as each row": lambda: (1000, ["r G 0 OBJ"] * 1000, [], [], ones(1000)),
    "long rows that cancel": lambda: (
        9000,
        [f"r E 0 {ones(9000)}"] * 2,
        [],
        ["d E 0 0 { lin 2 0 1 1 -1 } -1"] * 2000,
    ),
    "a long number cited often": lambda: (
        1,
        ["r G 1e999999 0"],
        [],
        ["d G 1 0 { lin 1 0 3 } -1"] * 2000,
    ),
}


@pytest.mark.parametrize("name", COSTLY)
def test_costly_vipr_files_are_refused(name, tmp_path):
    with farkas.limits(work=1):
        refused(vipr(tmp_path, *COSTLY[name]()))


def test_a_common_denominator_is_paid_for_before_it_is_spread(tmp_path, steps):
    assert farkas.verify(vipr(tmp_path, 1000, [], [f"s {fractions(1000)}"]))
    assert sum(steps) > 20 * 1000


def test_a_square_with_too_many_pairs_is_refused_before_it_is_expanded(monkeypatch):
    monkeypatch.setattr(polynomials, "heapq", None)
    q = {(e,): ONE for e in range(3000)}
    refused(SumOfSquares(Statement(1, (), True), {}, mpq(0), ((ONE, q),)))


def test_the_limit_can_be_raised():
    q = {(e,): ONE for e in range(500)}
    proof = SumOfSquares(Statement(1, (), True), product(q, q), mpq(0), ((ONE, q),))
    with farkas.limits(work=1):
        refused(proof)
    assert farkas.verify(proof)


def test_a_dense_moment_matrix_from_a_short_functional_is_refused():
    functional = {(e,): ONE for e in range(1999)}
    p = {(1998,): -ONE, (0,): -ONE}
    with farkas.limits(work=1):
        refused(NoSumOfSquares(Statement(1, (), True), p, False, functional, Squares()))


def test_a_vast_number_of_variables_is_refused():
    refused(SumOfSquares(Statement(10**7, (), True), {}, ONE, ()))


def test_assumptions_behave_as_sets():
    rng, allowance = random.Random(1), Allowance()
    pool = [(NOTHING, set())]
    for _ in range(3000):
        (a, plain), (b, other) = pool[-1], rng.choice(pool)
        if rng.random() < 0.3 and plain:
            index = rng.choice(sorted(plain))
            pool.append((without(a, index), plain - {index}))
        elif rng.random() < 0.9:
            index = rng.randrange(3000) * rng.choice([1, 256])
            pool.append((union(a, frozenset([index]), allowance), plain | {index}))
        else:
            pool.append((union(a, b, allowance), plain | other))
    for each, plain in pool[::20]:
        assert sorted(members(each)) == sorted(plain)
    last, plain = pool[-1]
    assert len(plain) > 1000
    for index in plain:
        assert last
        last = without(last, index)
    assert not last


def test_usable_monomials_agree_with_their_definition():
    rng = random.Random(2)
    for _ in range(300):
        n = rng.randint(1, 3)
        p = {tuple(rng.randint(0, 8) for _ in range(n)): ONE for _ in range(rng.randint(1, 8))}
        kept = set(polynomials._within_degrees(p, None))
        while True:
            products = {polynomials.times(a, b) for a, b in itertools.combinations(kept, 2)}
            if not (idle := {m for m in kept if polynomials.times(m, m) not in products | set(p)}):
                break
            kept -= idle
        assert set(usable_monomials(p, False)) == kept


def test_sums_of_squares_agree_with_plain_products():
    rng = random.Random(3)
    for _ in range(200):
        n, total, summands = rng.randint(1, 3), {}, []
        for _ in range(rng.randint(1, 3)):
            q = {
                tuple(rng.randint(1, 4) for _ in range(n)): mpq(rng.randint(-2, 2)) for _ in "abcd"
            }
            summands.append((weight := mpq(rng.randint(0, 3), 2), q))
            for m, a in product(q, q).items():
                total[m] = total.get(m, 0) + weight * a
        statement = Statement(n, (), True)
        assert farkas.verify(SumOfSquares(statement, total, mpq(0), tuple(summands)))
        m = tuple(rng.randint(0, 9) for _ in range(n))
        wrong = total | {m: total.get(m, 0) + ONE}
        assert (
            str(m) in farkas.verify(SumOfSquares(statement, wrong, mpq(0), tuple(summands))).reason
        )
