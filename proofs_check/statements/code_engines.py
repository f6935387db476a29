"""What surrounds the engines' steps: centres, precision, hand-overs, and a user's own engine."""

from copy import copy
from itertools import count, groupby
from typing import Any

import numpy as np
from gmpy2 import mpq

import farkas
from farkas.conic.held_bounds import HeldBounds
from farkas.engines.analytic_centre import Centre
from farkas.engines.local_axes import LocalAxes
from farkas.engines.min_norm import Corral
from farkas.engines.pool import Pool
from farkas.engines.registry import METHODS, searcher
from farkas.engines.search import Thin, initial_state, run_engine
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.jit import BUSY, THIN
from farkas.model.events import EngineAdvanced
from farkas.model.numbers import sparse
from farkas.model.run import Run
from proofs_check.claims import Claim, all_of, at_most, equal, holds
from proofs_check.reference.algebra import (
    Matrix,
    Vector,
    added,
    combination,
    determinant,
    dot,
    identity,
    image,
    inverse,
    quadratic,
    root_below,
    scaled,
    squared,
    vector,
)
from proofs_check.reference.polyhedra import maximum
from proofs_check.reference.quadratics import rank_one_sum
from proofs_check.reference.widths import centre
from proofs_check.registry import statement
from proofs_check.statements.bfv_instances import floats, unit_rows
from proofs_check.statements.dvz_ball_claims import approximate_farkas, certifies, normal, system
from proofs_check.statements.dvz_ball_instances import basis, spanning
from proofs_check.statements.tracing import ALLOWANCE, TRACED, matrix, near
from proofs_check.trial import Trial


def newton_step(state: Centre, A: Matrix, R: mpq) -> Claim:
    """One primal-dual step, from the linearised equations. The ball is row 0."""
    y, s, dual, n = vector(state.y), vector(state._s), vector(state._dual), len(A[0])
    change = state._newton_step()
    rows, weights = [scaled(1 / R, y), *A], (dual[0] / s[0], *vector(state._weights))
    gaps = added(
        ((R * R - squared(y)) / (2 * R), *added(vector(state.sides), image(A, y), -1)), s, -1
    )
    aims = [w / v for w, v in zip((1, *vector(state.importance)), s, strict=True)]
    H = rank_one_sum(dual[0] / R, weights, rows, n)
    pull = [w * gap - aim for w, gap, aim in zip(weights, gaps, aims, strict=True)]
    dy = image(inverse(H), combination(pull, rows, n))
    ds = added(gaps, image(rows, dy), -1)
    moves = [aim - v - w * d for aim, v, w, d in zip(aims, dual, weights, ds, strict=True)]

    def length(values: Vector, step: Any) -> mpq:
        return min(
            [mpq(1), *(mpq(-9, 10) * v / d for v, d in zip(values, step, strict=True) if d < 0)]
        )

    stale = max(abs(w * v / u - 1) for w, v, u in zip(weights, s, dual, strict=True))
    step = length(s, ds)
    return all_of(
        holds(stale <= mpq(1, 5) + ALLOWANCE, "the Hessian's weights are within a fifth of λ/s"),
        near(state.y, added(y, dy, step), "the next point", R),
        near(state._s, added(s, ds, step), "its slacks"),
        near(state._dual, added(dual, moves, length(dual, moves)), "its multipliers"),
        holds((step < 1 + ALLOWANCE and step > 1 - ALLOWANCE) or change is None, "a short step"),
        change is None
        or near(change, [d / v for d, v in zip(ds, s, strict=True)], "the change", 1),
    )


@statement(
    "code-analytic-centre",
    source="farkas, engines/analytic_centre.py",
    gist="Infeasible Newton steps end where the weighted barrier's gradient vanishes.",
    mutant="the weights do not matter",
    judge=TRACED,
    trials=60,
    tests="implementation",
)
def analytic_centre(t: Trial) -> Claim:
    n, R = t.integer(1, 3), mpq(t.integer(3, 9))
    A, inside = t.matrix(t.integer(2, 6), n), t.vector(n, 1)
    b = [dot(a, inside) + mpq(t.integer(1, 16), 8) for a in A]
    t.note(A=A, b=b, R=R, weights=(weights := [t.integer(1, 3) for _ in A]))
    state, claims, half = Centre(n, float(R)), [], len(A) // 2
    for low, high in (0, half), (half, len(A)):
        places = state.add(floats(A[low:high]), floats(b[low:high]))
        claims.append(holds(places == range(low, high), "the rows' positions"))
        state.importance[places] = weights[low:high]
        claims += [newton_step(state, A[:high], R) for _ in range(3)]
        claims.append(holds(state.move(1e-10, np.inf, 100), "the centre is found"))
    y = vector(state.y)
    slacks = added(b, image(A, y), -1)
    pulls = [t.either(w, mutant=1) / s for w, s in zip(weights, slacks, strict=True)]
    state.add(-floats(A[:1]), floats([-b[0] - 1]))
    return all_of(
        claims,
        holds(min(slacks) > 0 and squared(y) < R * R, "it is interior"),
        near(combination(pulls, A, n), scaled(-2 / (R * R - squared(y)), y), "∇ = 0", max(pulls)),
        holds(not state.move(0.25, np.inf, 40), "an empty set has no centre"),
    )


@statement(
    "code-local-axes",
    source="farkas, engines/local_axes.py",
    gist="In local axes, doubles centre a simplex of any thinness, and again after a cut.",
    mutant="the centre is the centroid exactly",
    trials=60,
    tests="implementation",
)
def local_axes(t: Trial) -> Claim:
    """At the analytic centre of m rows, a row has 1/m of its greatest slack or more. The fence
    adds 2n rows, and a factor 2 allows for stopping early."""
    n, x = t.integer(1, 3), t.vector(3, 50)
    A, shares = spanning(t, basis(t, n))
    x, thin = x[:n], mpq(1, 10 ** t.choice([2, 20, 400]))
    b = [dot(a, x) + thin * t.integer(1, 40) for a in A]
    t.note(A=A, b=b, x=x)
    rows: dict[Any, farkas.Row] = {
        i: farkas.Row(a, u) for i, (a, u) in enumerate(zip(A, b, strict=True))
    }
    chart, claims = LocalAxes(x, identity(n), rows), []
    reach: Any = [
        (u - dot(a, x)) / max(map(abs, image(chart.axes, a))) for a, u in zip(A, b, strict=True)
    ]
    claims.append(near([reach[i] for i in chart.nearest_first()], sorted(reach), "nearest first"))
    for i in range(n + 1):
        if (z := chart.centre()) is None:
            return holds(False, "a simplex has a centre")
        parts = [y * (u - dot(a, z)) / dot(shares, b) for y, a, u in zip(shares, A, b, strict=True)]
        least = t.either(mpq(1, 2 * (3 * n + 1)), mutant=mpq(1, n + 1))
        claims.append(at_most(least, min(parts), "the least barycentric coordinate"))
        b[i] = dot(A[i], z)
        chart.put(i, farkas.Row(A[i], b[i]))
    chart.put("beyond", farkas.Row(scaled(-1, A[0]), -b[0] - thin))
    return all_of(claims, holds(chart.centre() is None, "an empty set has no centre"))


@statement(
    "code-wolfe",
    source="farkas, engines/min_norm.py",
    gist="From any start, Wolfe's method ends at the least point of the hull of unit rows.",
    mutant="two rows always carry it",
    judge=f"the least point by enumeration; {TRACED}",
    trials=80,
    tests="implementation",
)
def least_norm_point(t: Trial) -> Claim:
    from farkas.perceptron.hull import least_norm

    n = t.integer(2, 4)
    t.note(rows=(rows := unit_rows(t, t.integer(2, 7), n, t.choice([2, 3, 30]))))
    least = scaled(1 / squared(z := centre(rows)), z)
    corral, M = Corral(n, Arithmetic()), floats(rows)
    corral.start_from(M, {i: t.integer(1, 3) for i in t.subset(range(len(M)), 2)})
    status, _ = corral.improve(M, np.ones(len(M), np.bool_), 1.0, 1e-9)
    exact, weights = least_norm(np.array(rows), {0: mpq(1)})
    return all_of(
        holds(status not in (BUSY, THIN) and corral.weights.min() > 0, "it ends on a corral"),
        near(corral.weights @ M[corral.numbers] / corral.weights.sum(), least, "the weights"),
        near(corral.point, scaled(1 / (1 + squared(least)), least), "the point"),
        equal(exact, least, "the point in rationals"),
        holds(len(weights) <= t.either(n, mutant=2) and sum(weights.values()) == 1, "its weights"),
    )


def pointed(t: Trial, n: int) -> tuple[Matrix, Pool, Any]:
    """The rows of a cone that is just 0, an empty pool, and the oracle that fills it."""
    t.note(A=(A := spanning(t, basis(t, n))[0]))
    pool = Pool(n)

    def separate(x: Vector) -> list[int]:
        row = {j: v for j, v in enumerate(min(A, key=lambda a: dot(a, x))) if v}
        return [pool.rows.index(row) if row in pool.rows else pool.add(row)]

    return A, pool, separate


def is_thin(pool: Pool, answer: Any, eps: mpq) -> Claim:
    if not isinstance(answer, Thin):
        return holds(False, "a cone without interior is thin")
    rows = [vector(pool.rows[i].get(j, 0) for j in range(pool.n)) for i in answer.weights]
    weights = list(answer.weights.values())
    return all_of(
        near([dot(weights, [root_below(squared(a)) for a in rows])], [1], "Σ λ‖m‖"),
        approximate_farkas(scaled(1 + ALLOWANCE, weights), rows, [0] * len(rows), mpq(1), eps),
    )


@statement(
    "code-precision",
    source="farkas, on DVZ's Remark 7.4",
    gist="An engine that raises its precision keeps its state, and then gets beyond doubles.",
    mutant="doubles reach any ε",
    judge=f"the certificate exactly; {TRACED}",
    trials=24,
    tests="implementation",
)
def raised_precision(t: Trial) -> Claim:
    """In half the trials a climb is forced early, while doubles still hold the state accurately."""
    name, eps, early = t.choice(sorted(METHODS)), mpq(1, 10**18), t.integer(2, 4)
    _, pool, separate = pointed(t, 2)
    t.note(engine=name, early=early)
    state: Any = initial_state(METHODS[name], pool)
    claims: list[Claim] = []
    climb, iterate, calls = state.raise_precision, state.iterate, count()

    def shape(form: Any) -> Matrix:
        return matrix(floats(form.axes) @ floats(form.axes).T)

    def watched(arithmetic: Arithmetic) -> None:
        form, point = copy(getattr(state, "form", None)), vector(floats(state.centre()))
        climb(arithmetic)
        t.reach("a higher precision")
        if forced and not claims and form:
            growth = determinant(shape(state.form)) / determinant(shape(form))
            claims.append(holds(growth < 3, "a refresh costs a factor of about √e in volume"))
        elif forced and not claims and name != "min-norm":
            claims.append(near(floats(state.centre()), point, "the centre is kept", 1))
        claims.append(holds(state.arithmetic.bits == arithmetic.bits <= 512, "the new precision"))
        if claims[-1].truth is False:
            raise ArithmeticError("the precision rises without end")

    forced = t.chance(2)
    state.raise_precision = watched
    state.iterate = lambda aim: (THIN, 0) if forced and next(calls) == early else iterate(aim)
    answer = run_engine(state, separate, eps, eps, Run())
    return all_of(claims, is_thin(pool, answer, eps), t.either(True, mutant=not claims))


@statement(
    "code-relay",
    source="farkas, on DVZ's Theorem 1.5",
    gist="Min-norm hands over, for good, just when 8n queries in a row have not halved its norm.",
    mutant="any fall of the norm lets it go on",
    judge="the queries of a run, with norms in doubles; the certificate exactly",
    trials=30,
    tests="implementation",
)
def relayed_engines(t: Trial) -> Claim:
    """The cone is the ray of z. Each cut passes through its query, and is the projection of z in
    a skewed norm. The more skewed it is, the sooner min-norm stalls."""
    n, skew, eps = t.integer(3, 6), mpq(t.choice([100, 10, 1])), mpq(1, 10**6)
    t.note(z=(z := t.vector(n, 9, nonzero=True)), skew=skew)
    pool, events, norms = Pool(n), list[Any](), list[float]()

    def engines() -> list[str]:
        names = (each.engine for each in events if isinstance(each, EngineAdvanced))
        return [name for name, _ in groupby(names)]

    def norm() -> float:
        """Min-norm tracks ‖p‖/(1 + ‖p‖²), for the point p of its weights on the unit rows."""
        if not (weights := pool.last_weights):
            return 1.0
        rows = floats([[pool.rows[i].get(j, 0) / pool.norms[i] for j in range(n)] for i in weights])
        length = float(np.linalg.norm(np.average(rows, axis=0, weights=list(weights.values()))))
        return length / (1 + length**2)

    def separate(x: Vector) -> list[int]:
        if engines() == ["min-norm"]:
            norms.append(norm())
        y, w = (vector(v * skew**j for j, v in enumerate(each)) for each in (x, z))
        m = added(w, y, -dot(w, x) / dot(y, x)) if any(x) else z
        row = sparse(m if any(m) else scaled(-1, x))
        return [pool.rows.index(row) if row in pool.rows else pool.add(row)]

    def streaks(factor: float) -> list[int]:
        """How many queries each fall of the norm by this factor took."""
        lengths, mark = [], np.inf
        for each in norms:
            if factor * each < mark:
                lengths.append(0)
                mark = each
            lengths[-1] += 1
        return lengths

    with Run(None, events.append) as run:
        answer = searcher(None, run)(pool, separate, eps, eps)
        order = engines()
        # The norm of a single row is half the first one exactly, so rounding may decide a renewal.
        readings = [streaks(t.either(2, mutant=1) + error) for error in (1e-9, -1e-9)]
        claims = [is_thin(pool, answer, eps)]
        claims.append(at_most(min(map(max, readings)), 8 * n, "queries without halving"))
        if order != ["min-norm"]:
            t.reach("a hand-over")
            claims.append(holds(order[:2] == ["min-norm", "volumetric"], "the engines' order"))
            claims.append(
                holds(8 * n in [each[-1] for each in readings], "it hands over no sooner")
            )
            events.clear()
            searcher(None, run)(pool, separate, eps, eps)
            claims.append(holds(engines()[0] == "volumetric", "min-norm does not run again"))
    return all_of(claims)


@statement(
    "code-custom-engine",
    source="farkas, on DVZ's Approx-Conic-Dual",
    gist="A user's engine is believed exactly if its answer solves Approx-Conic-Dual.",
    mutant="every answer is believed",
    trials=100,
    tests="implementation",
)
def custom_engine(t: Trial) -> Claim:
    """The cone is x₁ > 0 with x₁ < 0 added or not, so only two equal weights nearly cancel."""
    flat, x = t.chance(2), vector([t.choice([1, -1]), t.integer(-3, 3)])
    weights, eps = [t.integer(-1, 3) for _ in "uv"], mpq(t.choice([1, 4]), 10)
    rows = [vector([1, 0]), vector([-1, 0])]
    t.note(flat=flat, x=x, weights=weights, eps=eps, gives_point=(gives_point := t.chance(3)))

    def oracle(z: Vector) -> Vector | None:
        return rows[0] if z[0] <= 0 else rows[1] if flat else None

    def engine(n: int, ask: Any, eps: mpq) -> Any:
        if gives_point:
            return farkas.engines.ConicAnswer(point=x)
        for row in rows:
            ask(row)
        return farkas.engines.ConicAnswer(None, tuple(zip(rows, vector(weights), strict=True)))

    cancels = flat and min(weights) > 0 and abs(weights[0] - weights[1]) < eps * sum(weights)
    right = t.either(oracle(x) is None if gives_point else cancels, mutant=True)
    try:
        answer = farkas.engines.approx_conic_dual(2, oracle, eps, engine)
    except farkas.InputError:
        return holds(not right, "only a wrong answer is refused")
    if gives_point or not right:
        return holds(right and answer.point == x, "only a right answer is passed on")
    found = dict(answer.multipliers or ())
    return near([found[a] for a in rows], scaled(mpq(1, sum(weights)), weights), "the weights")


@statement(
    "code-certified-form",
    source="farkas, on DVZ's Definition 6.6 and Lemma 6.8",
    gist="After cuts that outrun doubles, a form is still its ellipsoid, with exact proofs.",
    mutant="q falls only linearly from the centre",
    judge=f"the proofs exactly; {TRACED}",
    trials=30,
    tests="implementation",
)
def long_certified_form(t: Trial) -> Claim:
    n, r = t.integer(2, 3), mpq(t.integer(1, 9), 2)
    A, inside = spanning(t, basis(t, n))[0], scaled(r / 7, t.vector(n, 3))
    rows = [farkas.Row(a, dot(a, inside)) for a in A]
    form, deep, v = farkas.engines.CertifiedForm(n, r), t.chance(2), t.vector(n, nonzero=True)
    t.note(A=A, inside=inside, r=r, deep=deep, v=v, cuts=(cuts := t.choice([2, 10, 70])))
    for _ in range(cuts):
        form.cut(max(rows, key=lambda row: dot(normal(row, n), form.centre) - row.b), deep)
    p, Q = form.centre, matrix(form.shape)
    reach = root_below(quadratic(Q, v))
    steps = [scaled(k / reach, image(Q, v)) for k in (0, 1, -2)]
    top, gap = dot(v, p) + reach, reach / 1000
    proof = form.certify(farkas.Row(v, top + gap))
    if proof is None:
        return holds(False, "a row beyond the ellipsoid is certified")
    claims = []
    for each in proof, form.bound(v), form.linear, *(term.certificate for term in form.terms):
        weights, M, u = system(each.multipliers, n)
        claims.append(certifies(weights, scaled(-1, normal(each.row, n)), -each.row.b, M, u, r))
    return all_of(
        holds(all(claim.truth for claim in claims), "the proofs of the bounds"),
        near(
            [form(added(p, d)) for d in steps],
            [1, 0, t.either(-3, mutant=-1)],
            "q along a diameter",
        ),
        near([form.width(v)], [2 * reach], "the width"),
        holds(form.bound(v).row.b <= top + gap, "the bound touches the ellipsoid"),
        holds(form.certify(farkas.Row(v, dot(v, inside) - gap)) is None, "no false row is proven"),
    )


@statement(
    "code-held-bounds",
    source="farkas, conic/held_bounds.py",
    gist="The least promising variables wait at their nearest bound, until a weight is negative.",
    mutant="the most promising ones wait",
    trials=20,
    tests="implementation",
)
def held_bounds(t: Trial) -> Claim:
    """Rows 2j and 2j + 1 bound variable j. At least 100 variables, and 3 a row, start free."""
    n, others, unbounded = t.integer(190, 320), t.integer(0, 45), t.integer(0, 5)
    point = vector(mpq(t.integer(0, 4), 5) for _ in range(n)) if t.chance(2) else None
    c, known, promise, unit = dict(enumerate(t.vector(n))), [], {}, {}
    for j in range(unbounded, n):
        a, x = mpq(t.integer(1, 3)), point[j] if point else mpq(0)
        for side, (slope, b) in enumerate([(-a, mpq(0)), (a, a)]):
            known.append((farkas.Row.from_terms({j: slope}, b, length=n), 2 * j + side))
        i = 2 * j + (2 * x > 1)
        promise[i], unit[i] = (min(x, 1 - x), -c[j] if i % 2 else c[j]), a
    known += [(farkas.Row([1] * n, n + i), 2 * n + i) for i in range(others)]
    held, free = HeldBounds(n, known, c, point), max(100, 3 * others)
    wanted = sorted(promise.values(), reverse=t.mutated)[: n - free if n > 2 * free else 0]
    waiting, one_in = list(held.rows), t.choice([2, 5, 400])
    weights = {i: mpq(t.integer(1, 99) * (-1 if t.chance(one_in) else 1)) for i in waiting}
    negative, released = sum(y < 0 for y in weights.values()), held.release(weights)
    let_go = max(1 + free // 4, min(negative, free // 2)) if negative else 0
    kept = sorted(weights[i] * unit[i] for i in waiting)[let_go:]
    return all_of(
        holds(sorted(promise[i] for i in waiting) == wanted, "the bounds that are held"),
        holds(released == bool(negative), "some are let go exactly if a weight is negative"),
        holds(sorted(weights[i] * unit[i] for i in held.rows) == kept, "the lowest weights go"),
    )


@statement(
    "code-conic-shortcuts",
    source="farkas, on DVZ's Theorem 1.3",
    gist="With its guesses, scaling and warm starts, the conic method still finds the optimum.",
    mutant="an equation may be read as an inequality",
    trials=120,
    tests="implementation",
)
def conic_shortcuts(t: Trial) -> Claim:
    """The second objective starts from the first result. Some rows only the oracle knows."""
    n = t.integer(1, 4)
    units = [mpq(10) ** t.choice([0, 0, 4, -9]) for _ in range(n)]
    drawn = [*t.matrix(t.integer(1, 5), n), *(scaled(-1, e) for e in t.subset(identity(n)))]
    A = [tuple(v * u for v, u in zip(a, units, strict=True)) for a in drawn]
    b, equation, split = [mpq(t.integer(-1, 6)) for _ in A], t.chance(3), t.integer(1, len(A))
    t.note(A=A, b=b, equation=equation, known=split)
    rows = [farkas.Row(a, u) for a, u in zip(A, b, strict=True)]
    rows[0] = farkas.Row(A[0], b[0], equation=equation)
    if equation and not t.mutated:
        A, b = [*A, scaled(-1, A[0])], [*b, -b[0]]

    def oracle(x: Vector, height: int = 1) -> Any:
        return next((row for row in rows[split:] if dot(normal(row, n), x) > height * row.b), None)

    options: dict[str, Any] = {"known": rows[:split], "recession": lambda d: oracle(d, 0)}
    claims = []
    for c in t.vector(n), t.vector(n):
        result = options["start"] = farkas.maximize(c, oracle, method="conic", **options)
        found = result.value if result.status == "optimal" else str(result.status)
        claims.append(holds(found == maximum(c, A, b), "the optimum, or the status"))
    return all_of(claims)
