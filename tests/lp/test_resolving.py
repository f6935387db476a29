"""A resolver's answers pass the checker, in any order of variants, and come from the last basis."""

import random
from dataclasses import replace
from itertools import combinations

import pytest
from gmpy2 import mpq

import farkas
from farkas import OracleProgram, Row
from farkas.certificates.checker import check
from farkas.certificates.variants import variant
from farkas.lp.resolving import Resolver
from farkas.lp.result import Candidate
from farkas.model.events import BasisProposed, Pivoted
from farkas.model.options import Options
from farkas.model.oracle import Answer
from farkas.model.outcomes import LimitReached, Optimum
from farkas.model.run import Run
from farkas.simplex import warm, warm_vertex
from farkas.simplex.vertex import Vertex


def random_rows(rng, n, m, scale=1):
    rows = []
    for _ in range(m):
        terms = {j: rng.choice([-2, -1, 1, 1, 3]) for j in rng.sample(range(n), rng.randint(1, 3))}
        b, kind = rng.choice([0, 0, 1, 2, mpq(7, 3)]) * scale, rng.random()
        rows.append(Row(terms, b * (kind > 0.1), equation=kind <= 0.1))
        if kind > 0.8:
            rows.append(Row({j: -a for j, a in terms.items()}, scale))
    return rows


def random_variant(rng, statement):
    n, m = statement.n, len(statement.rows)

    def some(size):
        return {i: mpq(rng.choice([-1, 1, 2]), 2) for i in rng.sample(range(size), 2)}

    parameter = some(m) if rng.random() < 0.3 else None
    n += parameter is not None
    rows = random_rows(rng, n, rng.choice([0, 0, 1, 2]))
    if rng.random() < 0.1:
        rows += [Row({}, rng.choice([-1, 0])), statement.rows[0], *rows]
    costs = None if rng.random() < 0.1 else some(n)
    return costs, {"shifts": rng.choice([{}, some(m)]), "parameter": parameter, "rows": rows}


def proven(resolver, run, costs, hidden=(), **changes):
    """The certificate of a solve, checked against the variant with all its rows listed."""
    outcome = resolver.solve(run, costs, **changes)
    statement = variant(resolver.statement, costs, **changes)
    statement = replace(statement, rows=(*statement.rows, *hidden), complete=True)
    certificate = Candidate(statement, outcome, "").certificate()
    verdict = check(certificate)
    assert verdict, verdict.reason
    return certificate


def pivots(events):
    floats = sum(event.iterations for event in events if isinstance(event, BasisProposed))
    return floats + sum(isinstance(event, Pivoted) for event in events)


@pytest.mark.parametrize("scale", [1, mpq(1, 10**12), 10**30])
def test_any_sequence_of_variants_is_proven(scale):
    claims = set()
    for seed in range(6):
        rng = random.Random(seed)
        bounds = [rng.choice([(0, None), (-scale, scale), (None, None)]) for _ in range(8)]
        program = OracleProgram({}, known=random_rows(rng, 8, 9, scale), bounds=bounds)
        resolver = Resolver(program, Options())
        with Run() as run:
            for _ in range(25):
                costs, changes = random_variant(rng, program.statement)
                claims.add(proven(resolver, run, costs, **changes).claim)
    assert claims == {"optimal", "feasible", "infeasible", "unbounded"}


@pytest.mark.parametrize("method", ["auto", "conic"])
def test_an_oracle_sees_its_own_variables_in_every_variant(method):
    hidden = [Row([int(j in pair) for j in range(4)], 1) for pair in combinations(range(4), 2)]

    def oracle(x):
        assert len(x) == 4 and x["a"] == x[0]
        return Answer([row for row in hidden if row.cuts_off(x)], point=[0] * 4)

    program, rng = OracleProgram({}, oracle, bounds=(0, 1), names=list("abcd")), random.Random(1)
    resolver = Resolver(program, Options(method))
    listed = [Row(row.terms, 1) for row in hidden]
    with Run() as run:
        for _ in range(40 if method == "auto" else 3):
            costs, changes = random_variant(rng, program.statement)
            proven(resolver, run, costs, listed, **changes)


def test_the_pool_spares_calls_of_the_oracle():
    hidden = [Row(dict.fromkeys(pair, 1), 1) for pair in combinations(range(6), 2)]
    program = OracleProgram(
        [1] * 6, lambda x: next((r for r in hidden if r.cuts_off(x)), None), bounds=(0, 1)
    )
    resolver, costs = Resolver(program, Options()), dict.fromkeys(range(6), mpq(1))
    with Run() as run:
        assert proven(resolver, run, costs, hidden).value == 3
        calls = run.calls
        assert proven(resolver, run, costs, hidden).value == 3
        assert run.calls == calls > 3


def test_a_side_from_a_bare_normal_stays_with_its_variant():
    def oracle(x):
        return [1, 1] if x[0] + x[1] > 3 else None

    program = OracleProgram([1, 1], oracle, bounds=(0, 2), facet_complexity=12)
    resolver, costs, hidden = Resolver(program, Options()), {0: mpq(1), 1: mpq(1)}, [Row([1, 1], 3)]
    with Run() as run:
        assert sum(resolver.solve(run, costs, rows=[Row([1, 1], 1)]).x) == 1
        assert sum(resolver.solve(run, costs, parameter={0: mpq(1)}).x[:2]) == 3
        assert proven(resolver, run, costs, hidden).value == 3


def chain(n=60):
    """A flow that loses a share at each step, with an outlet at each. Its duals are dense."""
    rows = [
        Row({i: mpq(i + 6, i + 7), i + 1: -1, n + i: -1}, 0, equation=True) for i in range(n - 1)
    ]
    bounds = [(0, 1)] + [(0, None)] * (2 * n - 2)
    return OracleProgram({n - 1: 1}, known=rows, bounds=bounds, maximize=True)


def test_ranges_near_a_face_need_no_factorisation_and_reuse_dense_duals(monkeypatch):
    program, sizes, substitute = chain(), [], warm_vertex.substitute
    result = farkas.solve(program)
    resolver, face = Resolver(program, Options(), result), [Row({59: -1}, -result.value / 2)]
    monkeypatch.delattr(warm.WarmSolver, "_by_factorisation")
    with Run() as run:
        proven(resolver, run, {60: mpq(1)}, rows=face)
        monkeypatch.setattr(
            warm_vertex, "substitute", lambda *a: sizes.append(len(a[0])) or substitute(*a)
        )
        for i in range(1, 20):
            proof = proven(resolver, run, {60 + i: mpq(1)}, rows=face)
            assert proof.value == mpq(3, i + 7) and len(proof.multipliers) > 59
    assert max(sizes) < 10


def test_a_difference_that_doubles_cannot_see_is_settled_exactly():
    tiny = mpq(1, 10**30)
    resolver = Resolver(OracleProgram([1, 1], known=[Row([1, 1], 1)], bounds=(0, 1)), Options())
    with Run() as run:
        for j in (0, 1, 0):
            assert proven(resolver, run, {j: 1 + tiny, 1 - j: mpq(1)}).point[j] == 1
        for shift in (tiny, -tiny, mpq(0)):
            assert proven(resolver, run, {0: mpq(2), 1: mpq(1)}, shifts={0: shift}).value == (
                2 + shift * (1 if shift > 0 else 2)
            )


def test_a_basis_that_stays_is_factorised_once(monkeypatch):
    rng, built, factorise = random.Random(0), [], Vertex._factorise
    rows = [Row([rng.randint(-9, 9) for _ in range(70)], 1, equation=True) for _ in range(70)]
    resolver = Resolver(OracleProgram([0] * 70, known=rows), Options())
    monkeypatch.setattr(Vertex, "_factorise", lambda *a: built.append(a) or factorise(*a))
    with Run() as run:
        for j in range(3):
            assert proven(resolver, run, {j: mpq(1)}, shifts={j: mpq(1)}).claim == "optimal"
    assert len(built) == 1


@pytest.mark.parametrize("stop", [KeyboardInterrupt, LimitReached])
def test_it_goes_on_after_an_interrupt_or_a_limit(stop):
    def interrupt(event):
        raise KeyboardInterrupt

    resolver, costs = Resolver(chain(), Options()), {59: mpq(1)}
    with Run() as run:
        resolver.solve(run, {0: mpq(-1)})
    stopping = Run(callback=interrupt) if stop is KeyboardInterrupt else Run(max_iterations=-1)
    with pytest.raises(stop), stopping:
        resolver.solve(stopping, costs, rows=[Row({0: 1, 1: 1}, 1)])
    with Run() as run:
        assert isinstance(resolver.solve(run, costs), Optimum)
        assert proven(resolver, run, costs).value == mpq(6, 65)


def packing(n, change=None):
    rng = random.Random(n)
    c = [rng.randint(50, 99) for _ in range(n)]
    rows = [
        Row({j: rng.randint(1, 9) for j in {i, *rng.sample(range(n), 3)}}, rng.randint(50, 99))
        for i in range(n)
    ]
    bounds = [(0, 50)] * n
    if change == "costs":
        c = [cost + mpq(j % 3, 100) for j, cost in enumerate(c)]
    elif change == "sides":
        rows = [Row(row.terms, row.b - mpq(1, 100)) for row in rows]
    elif change == "bounds":
        bounds = [(mpq(1, 100), 49)] * n
    elif change is not None:
        rows.insert(1, Row(c, change))
    return OracleProgram(c, known=rows, bounds=bounds, maximize=True)


@pytest.mark.parametrize("n", [6, 150])
@pytest.mark.parametrize("change", ["costs", "sides", "bounds", "row"])
def test_a_solve_starts_from_the_basis_of_a_result(n, change):
    first = farkas.solve(packing(n))
    changed = packing(n, first.value - mpq(1, 100) if change == "row" else change)
    cold, warm_events = [], []
    expected = farkas.solve(changed, callback=cold.append)
    result = farkas.solve(changed, start=first, callback=warm_events.append)
    assert result.value == expected.value != first.value
    assert pivots(warm_events) <= 3 and pivots(warm_events) < pivots(cold)


@pytest.mark.parametrize("n", [5, 60])
def test_a_basis_of_another_lp_changes_no_answer(n):
    rng, result = random.Random(n), None
    rows = random_rows(rng, n, n)
    for _ in range(12):
        rows = [*rng.sample(rows, 3 * len(rows) // 4), *random_rows(rng, n, 1 + n // 4)]
        c, bounds = [rng.randint(-2, 2) for _ in range(n)], rng.choice([(-3, 3), (0, None), (1, 2)])
        program = OracleProgram(c, known=rows, bounds=bounds)
        expected, result = farkas.solve(program), farkas.solve(program, start=result)
        assert (result.status, result.value) == (expected.status, expected.value)
        assert result.status != "limit"
