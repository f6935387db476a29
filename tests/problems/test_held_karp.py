import math
import random
from dataclasses import replace
from itertools import combinations

import pytest
from gmpy2 import mpq

import farkas
from farkas import InputError, Row
from farkas.certificates.problems.held_karp import underpriced
from farkas.certificates.proofs import Infeasible
from farkas.problems import HeldKarp, pricing
from farkas.problems.held_karp import Subtours


def random_matrix(n, seed):
    """Clusters make subtours tempting; some lengths are negative, equal or fractional."""
    rng = random.Random(seed)
    matrix = [[0] * n for _ in range(n)]
    for u, v in combinations(range(n), 2):
        length = mpq(rng.randint(-3, 12), rng.choice([1, 1, 3])) + 5 * (u // 3 != v // 3)
        matrix[u][v] = matrix[v][u] = length
    return matrix


def written_out(matrix, fixed=()):
    """The optimum over every edge, with every subtour row in its other form, x(E(S)) < |S|."""
    n = len(matrix)
    edges = list(combinations(range(n), 2))
    rows = [Row({j: -1}, -(edge in fixed)) for j, edge in enumerate(edges)]
    rows += [Row([int(v in edge) for edge in edges], 2, equation=True) for v in range(n)]
    for size in range(2, n // 2 + 2):
        for side in map(set, combinations(range(n), size)):
            if size < n:
                rows.append(Row([int(side >= set(edge)) for edge in edges], size - 1))
    return farkas.minimize([matrix[u][v] for u, v in edges], known=rows).value


@pytest.fixture
def stingy(monkeypatch):
    """So few edges at a time that small instances need pricing."""
    monkeypatch.setattr(pricing, "EDGES_PER_CITY", 1)


@pytest.mark.parametrize("method", ["simplex", "conic"])
@pytest.mark.parametrize("seed", range(14))
def test_agrees_with_the_lp_written_out(stingy, method, seed):
    matrix = random_matrix(3 + seed % 7, seed)
    problem = HeldKarp(matrix)
    result = farkas.solve(problem, method=method)
    assert (result.value, result.method) == (written_out(matrix), method)
    verdict = farkas.verify(result.certificate, problem)
    assert (verdict.valid, verdict.trusted) == (True, ())


@pytest.mark.parametrize("name", ["burma14", "gr17", "bayg29", "bays29", "att48", "si175", "gr202"])
def test_tsplib(data, reference, name):
    problem = farkas.problems.read(data / "tsplib" / f"{name}.tsp")
    assert farkas.solve(problem).value == mpq(reference[name]["value"])


def tsplib_file(folder, matrix, fixed):
    lines = [f"DIMENSION: {len(matrix)}", "EDGE_WEIGHT_TYPE: EXPLICIT"]
    lines += ["EDGE_WEIGHT_FORMAT: FULL_MATRIX", "EDGE_WEIGHT_SECTION"]
    lines += [" ".join(map(str, row)) for row in matrix]
    lines += ["FIXED_EDGES_SECTION", *[f"{v + 1} {u + 1}" for u, v in fixed], "-1"]
    (folder / "cities.tsp").write_text("\n".join(lines))
    return folder / "cities.tsp"


@pytest.mark.parametrize("fixed", [[(0, 4), (1, 4)], [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)]])
def test_fixed_edges(tmp_path, stingy, fixed):
    matrix = random_matrix(5, 1)
    result = farkas.solve(farkas.problems.read(tsplib_file(tmp_path, matrix, fixed)))
    assert result.value == written_out(matrix, fixed) > written_out(matrix)
    assert not farkas.verify(result.certificate, HeldKarp(matrix))


@pytest.mark.parametrize("fixed", [[(0, 1), (0, 2), (0, 3)], [(0, 1), (1, 2), (0, 2)], [(1, 1)]])
def test_fixed_edges_that_fit_no_tour(tmp_path, fixed):
    with pytest.raises(InputError, match=r"cities\.tsp: no tour has the edge"):
        farkas.problems.read(tsplib_file(tmp_path, random_matrix(5, 1), fixed))


@pytest.mark.parametrize(
    ("distances", "cause"),
    [
        ([[0, 1], [1, 0]], "at least 3 cities"),
        ([[0, 1, 2], [1, 0], [2, 3, 0]], "row 1 has 2 entries"),
        ([[0, 1, 2], [1, 0, 3], [2, 4, 0]], r"symmetric: \[2\]\[1\] is 4"),
        ([[0, 1, 2], [1, 0, "far"], [2, 3, 0]], r"distances\[1\]\[2\]: 'far'"),
        ("a.tsp", "must be a sequence"),
    ],
)
def test_bad_matrices(distances, cause):
    with pytest.raises(InputError, match=cause):
        HeldKarp(distances)


def test_a_limit_during_pricing_claims_no_optimum(monkeypatch):
    clock = [0]
    monkeypatch.setattr("farkas.model.run.time.monotonic", lambda: clock[0])

    def callback(event):
        if event == farkas.events.PhaseStarted("pricing"):
            clock[0] = 100

    problem = HeldKarp(random_matrix(9, 0))
    result = farkas.solve(problem, time_limit=50, callback=callback)
    assert (result.status, result.value, result.certificate.claim) == ("limit", None, "feasible")
    assert farkas.verify(result.certificate, problem)


@pytest.mark.parametrize("floats", ["decimal", "rounded"])
def test_a_limit_keeps_an_earlier_programs_point_and_a_later_ones_bound(floats):
    rng = random.Random(0)
    cities = [
        (rng.randrange(60) + 300 * (i % 4) + rng.randrange(2), rng.randrange(60) + 400 * (i % 2))
        for i in range(48)
    ]
    matrix = [[round(math.dist(a, b)) for b in cities] for a in cities]
    if floats == "rounded":
        matrix[0][1] = matrix[1][0] = math.nextafter(matrix[0][1], math.inf)
    problem = HeldKarp(matrix, floats=floats)
    assert problem.rounded == (floats == "rounded")
    whole = farkas.solve(problem)
    results = (farkas.solve(problem, max_calls=calls) for calls in range(whole.oracle_calls))
    result = next(
        r for r in results if r.x and r.bound and r.bound_certificate.statement.n > len(r.x)
    )
    assert result.status == "limit"
    assert result.bound <= whole.value
    assert farkas.verify(result.certificate, problem)
    assert farkas.verify(result.bound_certificate, problem)


class TestForgeries:
    """Two triangles of length 3, joined by edges of length 10; the bound is 24."""

    matrix = tuple(tuple(1 if u // 3 == v // 3 else 10 for v in range(6)) for u in range(6))
    every_edge = tuple(combinations(range(6), 2))

    def proof(self, edges, extra=(), separate=True):
        """A true certificate of some LP, dressed as one of the Held-Karp bound."""
        program = Subtours(HeldKarp(self.matrix), edges)
        oracle = program.oracle if separate else lambda x: None
        proof = farkas.minimize(program.objective, oracle, known=[*program.known, *extra])
        statement = replace(proof.certificate.statement, names=program.names, kind="held-karp")
        assert farkas.verify(proof.certificate)
        return replace(proof.certificate, statement=statement)

    def reason(self, certificate):
        return farkas.verify(certificate, HeldKarp(self.matrix)).reason

    def test_the_honest_proof(self):
        proof = self.proof(self.every_edge)
        assert (proof.value, self.reason(proof)) == (24, None)
        assert "omits has a negative reduced cost" in farkas.verify(proof).trusted[-1]

    def test_a_point_with_a_subtour(self):
        proof = self.proof(self.every_edge, separate=False)
        assert proof.value == 6
        assert self.reason(proof).startswith("the point violates row frozenset({1, 2, 3})")

    def test_useful_edges_left_out(self):
        proof = self.proof([edge for edge in self.every_edge if edge not in [(0, 1), (0, 2)]])
        assert proof.value > 24
        assert "the reduced cost of the omitted edge 1-" in self.reason(proof)

    def test_too_few_edges_for_a_tour(self):
        proof = self.proof([(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)])
        assert isinstance(proof, Infeasible)
        assert "does not carry over" in self.reason(proof)

    @pytest.mark.parametrize(
        ("label", "cause"),
        [
            (frozenset({1, 2, 3}), "is not the row that the problem has"),
            (("degree", 1), "is not the row that the problem has"),
            (frozenset(range(1, 7)), "no proper subset"),
            (frozenset(), "no proper subset"),
            (frozenset({0, 1}), "no proper subset"),
            (None, "no row with the label"),
        ],
    )
    def test_a_false_row(self, label, cause):
        crossing = {j: -1 for j, (u, v) in enumerate(self.every_edge) if u < 3 <= v}
        proof = self.proof(self.every_edge, [Row(crossing, -4, label=label)])
        assert proof.value > 24
        assert cause in self.reason(proof)

    def test_a_multiplier_under_a_false_label(self):
        proof = self.proof(self.every_edge)
        relabelled = [(Row(r.a, r.b, equation=r.equation), y) for r, y in proof.multipliers]
        assert "no row with the label" in self.reason(replace(proof, multipliers=relabelled))

    @pytest.mark.parametrize(
        ("name", "cause"), [("2-1", "no edge"), ("1-7", "no edge"), ("1-3", "a different edge")]
    )
    def test_false_names(self, name, cause):
        proof = self.proof(self.every_edge)
        statement = replace(proof.statement, names=(name, *proof.statement.names[1:]))
        assert cause in self.reason(replace(proof, statement=statement))

    def test_other_lengths(self):
        verdict = farkas.verify(self.proof(self.every_edge), HeldKarp(random_matrix(6, 0)))
        assert "the cost of column" in verdict.reason

    def test_another_kind(self):
        proof = self.proof(self.every_edge)
        forged = replace(proof, statement=replace(proof.statement, kind="matching"))
        assert "about 'matching'" in self.reason(forged)


@pytest.mark.parametrize("seed", range(5))
def test_reduced_costs_agree_with_the_rows_of_the_complete_graph(seed):
    rng, matrix = random.Random(seed), random_matrix(9, seed)
    lengths = {(u, v): matrix[u][v] for u, v in combinations(range(9), 2)}
    program = Subtours(HeldKarp(matrix), lengths)
    sets = [frozenset(rng.sample(range(1, 10), rng.randint(2, 7))) for _ in range(6)]
    multipliers = [(program.row_of(side), mpq(rng.randint(1, 20), 7)) for side in sets]
    multipliers += [(degree, mpq(rng.randint(-9, 9), 2)) for degree in program.known[:9]]
    costs = {
        edge: length + sum(y * row.a[j] for row, y in multipliers)
        for j, (edge, length) in enumerate(lengths.items())
    }
    triangle = [row[:v] for v, row in enumerate(matrix)]
    found = {edge: cost for cost, edge in underpriced(triangle, multipliers, ())}
    assert found == {edge: cost for edge, cost in costs.items() if cost < 0} != {}
