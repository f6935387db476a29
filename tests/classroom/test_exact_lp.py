import random
from dataclasses import replace
from fractions import Fraction

import pytest
from gmpy2 import mpq

import farkas
from farkas.classroom.catalogue import lesson
from farkas.classroom.lessons import exact_lp
from farkas.classroom.scene import Line
from farkas.classroom.wording import number
from farkas.model.program import Column, Constraint, LinearProgram

STORY = [
    "reveals row",
    "The oracle accepts",
    "approximate certificate",
    "B and C become equations",
    "a negative weight on C",
    "tries to mend the sign, and fails",
    "approximate certificate",
    "A and B become equations",
    "The pull-back gives up equality in A and B",
    "the proof",
]


def program(rows, c, maximize=True, constant=0):
    constraints = [
        Constraint(f"r{i}", {0: a, 1: b}, lower=bound if equation else None, upper=bound)
        for i, (a, b, bound, *equation) in enumerate(rows)
    ]
    objective = None if c is None else dict(enumerate(c))
    columns = [Column("x", None), Column("y", None)]
    return LinearProgram(columns, constraints, objective, maximize, constant)


def tells_the_story(steps):
    sentences = (step.sentence for step in steps)
    return all(any(words in sentence for sentence in sentences) for words in STORY)


def saying(words):
    return next(step for step in lesson("exact-lp").steps if words in step.sentence)


def equations(step):
    lines = [shape for shape in step.pictures[0].shapes if isinstance(shape, Line)]
    return {line.row.label for line in lines if line.label == "equation"}


def test_the_built_in_run_guesses_wrongly_fails_and_then_proves():
    steps = lesson("exact-lp").steps
    assert tells_the_story(steps)
    assert 10 <= len(steps) <= 36


@pytest.mark.parametrize("seed", range(5))
def test_the_story_is_no_luck_of_rounding(seed):
    rng, lp = random.Random(seed), exact_lp.example()
    c = {j: a * (1 + mpq(rng.randint(-99, 99), 10**5)) for j, a in lp.objective.items()}
    factors = [mpq(rng.randint(100, 199), 100) for _ in lp.constraints]
    rows = [
        replace(row, terms={j: f * a for j, a in row.terms.items()}, upper=f * row.upper)
        for row, f in zip(lp.constraints, factors, strict=True)
    ]
    assert tells_the_story(lesson("exact-lp", replace(lp, constraints=rows, objective=c)).steps)


def test_the_weights_are_those_found_by_hand():
    wrong, proof = saying("a negative weight"), saying("the proof")
    assert dict(wrong.numbers)["B"] == "2 · (2 x + y ≤ 25)"
    assert dict(wrong.numbers)["C"] == "−1 · (x + y ≤ 16)"
    assert dict(proof.numbers)["A"] == "1/12 · (2 x − 5 y ≤ −5)"
    assert dict(proof.numbers)["B"] == "17/12 · (2 x + y ≤ 25)"
    assert dict(proof.numbers)["sum"] == "3 x + y ≤ 35"
    assert dict(proof.numbers)["optimum at"] == "(10, 5)"


def test_the_detour_repairs_a_weight_by_lemma_4_4():
    steps = lesson("exact-lp").steps
    (repair,) = (dict(step.numbers) for step in steps if "Lemma 4.4" in step.sentence)
    exact = dict([step for step in steps if "a negative weight" in step.sentence][-1].numbers)
    assert repair["G had"].startswith("−") and exact["G"].startswith(repair["G had"])
    assert repair["sum"] == exact["sum"]
    assert not any(repair.get(row, "").startswith("−") for row in "EFGH")


def test_the_failure_bounds_the_true_delta_and_undoes_the_guess():
    failure = saying("and fails")
    phi = Fraction(dict(failure.numbers)["‖sum‖ / longest"].lstrip("≈"))
    vectors = [(-row.terms[0], -row.terms[1], row.b) for row in exact_lp.example().rows]
    assert farkas.rational.delta_squared(vectors) <= phi**2 < Fraction(1, 3) ** 2
    assert equations(saying("a negative weight")) == {"B", "C"}
    assert equations(failure) == set()


@pytest.mark.parametrize("seed", range(30))
def test_the_last_step_agrees_with_the_simplex_method(seed):
    rng = random.Random(seed)
    rows = [
        (rng.randint(-2, 2), rng.randint(-2, 2), rng.randint(-2, 6), *[1] * (rng.random() < 0.15))
        for _ in range(rng.randint(0, 6))
    ]
    lp = program(rows, (rng.randint(1, 2), rng.randint(-2, 2)), seed % 2 == 0, constant=7)
    expected, last = farkas.solve(lp, method="simplex"), lesson("exact-lp", lp).steps[-1]
    if expected.status == "optimal":
        assert "attains" in last.sentence
        assert dict(last.numbers)["best value"] == number(expected.value)
    else:
        words = {"infeasible": "no point is feasible", "unbounded": "the LP is unbounded"}
        assert words[expected.status] in last.sentence


def test_a_segment_is_found_by_a_circuit():
    steps = lesson("exact-lp", program([(1, 1, 4), (-1, -1, -4), (1, 0, 3)], (1, 0))).steps
    assert any("cancel exactly" in step.sentence for step in steps)
    assert dict(steps[-1].numbers)["optimum at"] == "(3, 1)"


def test_without_an_objective_a_point_is_the_proof():
    steps = lesson("exact-lp", program([(-1, 0, -2)], None)).steps
    assert "the point itself" in steps[-1].sentence


def test_a_long_run_says_what_it_skips(monkeypatch):
    whole = len(lesson("exact-lp", exact_lp.example()).steps)
    monkeypatch.setattr(exact_lp, "_KEPT", 3)
    steps = lesson("exact-lp", exact_lp.example()).steps
    assert f"{whole - len(steps) + 1} steps are skipped" in steps[5].sentence


def test_a_run_that_does_not_finish_is_an_input_error(monkeypatch):
    monkeypatch.setattr(exact_lp, "CONIC_SECONDS", 0)
    with pytest.raises(farkas.InputError, match=r"cannot be drawn: .*time limit"):
        lesson("exact-lp", exact_lp.example())


def test_kernels_are_compiled_before_the_limit_starts(monkeypatch):
    limits, solve = [], exact_lp._solve
    monkeypatch.setattr(exact_lp, "_solve", lambda board, s: limits.append(s) or solve(board, s))
    lesson("exact-lp", program([(1, 1, 1)], (1, 1)))
    assert limits == [None, exact_lp.CONIC_SECONDS]
