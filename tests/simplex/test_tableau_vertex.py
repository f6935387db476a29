"""The tableau takes the same pivots, to the same answer, as a vertex that factorises each basis."""

import random

from gmpy2 import mpq

from farkas.model.numbers import sparse
from farkas.model.outcomes import Infeasibility, Optimum, UnboundedRay
from farkas.model.run import Run
from farkas.simplex.finisher import outcome_at
from farkas.simplex.form import BoundedForm
from farkas.simplex.pivots import pivot
from farkas.simplex.tableau_vertex import TableauVertex
from farkas.simplex.vertex import Vertex


def random_form(rng):
    n, m = rng.randint(1, 5), rng.randint(0, 5)
    c, *rows = [
        sparse(mpq(rng.randint(-3, 3), rng.randint(1, 3)) for _ in range(n)) for _ in range(m + 1)
    ]
    sides = [sorted(mpq(rng.randint(-4, 4)) for _ in range(2)) for _ in range(n + m)]
    lower, upper = [[rng.choice([None, pair[k]]) for pair in sides] for k in (0, 1)]
    return BoundedForm(n, c, lower, upper, rows)


def answer(vertex):
    run = Run()
    match outcome := outcome_at(pivot(vertex, run)):
        case Optimum(x, duals):
            return Optimum(x, duals.divided()), run.iterations
        case Infeasibility(duals):
            return Infeasibility(duals.divided()), run.iterations
    return outcome, run.iterations


def test_it_agrees_with_the_factorised_vertex():
    rng, kinds = random.Random(0), set()
    for _ in range(300):
        form = random_form(rng)
        rows = list(map(dict, form.rows))
        found = answer(TableauVertex.of_slack_basis(form))
        assert form.rows == rows
        assert found == answer(Vertex(form, form.slack_basis()))
        kinds.add(type(found[0]))
    assert kinds == {Optimum, Infeasibility, UnboundedRay}
