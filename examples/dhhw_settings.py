"""The settings of DHHW's experiments, for `dhhw_tables.py --authors`.

They follow §3 of the paper and, where it is silent, the Julia code of its supplement:
github.com/christopherhojny/supplement_simple-iterative-methods-linopt-convex-sets.
The methods are point rules for the loop of `farkas.convex`, so every dual bound is still proven.
"""

import sys
from itertools import combinations

import numpy as np
from scipy.linalg import null_space
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from farkas import Row, convex
from farkas.convex.frame import AffineHull
from farkas.convex.kelley import KelleyRule
from farkas.convex.localisation import no_interior
from farkas.convex.thresholds import WOLFE_CYCLES, ZERO_LENGTH
from farkas.engines.analytic_centre import Centre
from farkas.engines.min_norm import Corral
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.jit import BUSY
from farkas.model.outcomes import LimitReached, Reason
from farkas.problems.convex_matching import ConvexMatching
from farkas.problems.maxcut import MaxCut

GAP = TOLERANCE = 1e-3
MAX_ITERATIONS = 500
TIE = 1e-9
"""Two violations that differ by less than this are equal."""


def floats(row, n):
    """(a, b) of the row a·x ≤ b."""
    vector = np.zeros(n + 1)
    vector[[*row.terms, n]] = [*map(float, row.terms.values()), float(row.b)]
    return vector


def initial_rows(problem):
    """The authors bound only the entries above X's diagonal, and leave x ≤ 1 out of a matching."""
    if isinstance(problem, MaxCut):
        n = int(problem.radius)
        box = [Row({i * n + j: s}, 1) for s in (1, -1) for i, j in combinations(range(n), 2)]
        return [row for row in problem.known if row.equation] + box
    if not isinstance(problem, ConvexMatching):
        return problem.known
    stars = {}
    for j, (u, v, _) in enumerate(problem.edges):
        for vertex in (u, v):
            stars.setdefault(vertex, {})[j] = 1
    signs = [Row({j: -1}, 0) for j in range(len(problem.edges))]
    return signs + [Row(star, 1) for star in stars.values()]


def enlarged(row, problem, x):
    """The row of a larger odd set that x violates just as much.

    A component C of the support with x(E[C]) = |C|/2 adds as much to one side as to the other.
    All such components join the set, but for one odd component if the parity needs it.
    """
    ends = np.unique([edge[:2] for edge in problem.edges], return_inverse=True)[1].reshape(-1, 2)
    n, support = ends.max() + 1, x > TIE
    graph = coo_array((x[support], tuple(ends[support].T)), shape=(n, n))
    count, component = connected_components(graph, directed=False)
    inside = np.isin(np.arange(n), ends[list(row.terms)])
    sizes = np.bincount(component)
    joins = np.bincount(component[ends[support, 0]], x[support], count) > sizes / 2 - TIE
    joins[component[inside]] = False
    if len(odd := np.flatnonzero(joins & (sizes % 2 == 1))) % 2:
        joins[odd[-1]] = False
    inside |= joins[component]
    return Row(inside[ends].all(axis=1).astype(int).tolist(), int(inside.sum()) // 2)


class Experiment:
    """One run of one method. The objective has length 1 and is maximised."""

    def __init__(self, problem, smart, large_sets=False):
        self.problem, self.smart, self.known = problem, smart, initial_rows(problem)
        self.large_sets = large_sets and isinstance(problem, ConvexMatching)
        c = np.array(problem.objective, dtype=float)
        self.c, self.n, self.radius = c / np.linalg.norm(c), len(c), float(problem.radius)
        self.rows = [floats(row, self.n) for row in self.known if not row.equation]
        self.equations = [row for row in self.known if row.equation]
        self.hull = AffineHull(self.n, self.equations)
        self.iterations = 1  # the authors count the last test of the gap

    def oracle(self, x):
        """Accepts a violation of up to TOLERANCE, and returns its row even then."""
        answer = self.problem.smart_oracle(x)
        row, point = answer.row, answer.point if self.smart else None
        if row is None:
            return convex.Answer(None, point, True)
        if self.large_sets:
            row = enlarged(row, self.problem, x)
        self.rows.append(cut := floats(row, self.n))
        return convex.Answer(row, point, bool(cut[:-1] @ x - cut[-1] <= TOLERANCE))

    def count_iteration(self):
        """A query is an iteration, whether or not it reaches the oracle."""
        if self.iterations == MAX_ITERATIONS:
            raise LimitReached(Reason.ITERATIONS, f"{MAX_ITERATIONS} iterations were not enough")
        self.iterations += 1

    def run(self, method, bound=None):
        # In all three families, a point that violates no row by more than TOLERANCE is within
        # TOLERANCE·radius of the set. That exceeds the gap, so the run ends by the authors' rule.
        return convex.maximize(
            self.c,
            self.oracle,
            self.problem.radius,
            self.known,
            GAP,
            lambda model: METHODS[method](self, model),
            bound=bound,
            tolerance=TOLERANCE * self.radius,
        )


class Method:
    """A point rule. The model minimises −c·x, in coordinates y of the equations' hull."""

    def __init__(self, experiment, model):
        self.experiment, self.model = experiment, model

    def next(self):
        self.experiment.count_iteration()
        return self.query()

    def level(self):
        """The bound on model.c·y that the best value gives. That value starts at −R."""
        return min(self.model.upper, self.experiment.radius) - self.model.constant


class CutLoop(Method):
    def __init__(self, experiment, model):
        super().__init__(experiment, model)
        self.query = KelleyRule(model).next


class Algorithm1(Method):
    """Differs from "frank-wolfe": rows have ‖a‖ = 1, equations have free multipliers, there is
    no row 0 ≤ 1, and a new objective cut replaces the old one."""

    def __init__(self, experiment, model):
        super().__init__(experiment, model)
        n = experiment.n
        self.scale = np.append(np.ones(n), 1 / experiment.radius)
        equations = np.reshape([floats(row, n) for row in experiment.equations], (-1, n + 1))
        self.free = null_space(equations * self.scale) if len(equations) else np.identity(n + 1)
        self.points, self.weights, self.corral_level = [], {0: 1.0}, None

    def least_norm_point(self, points):
        """A positive multiple of the convex hull's shortest point, by Wolfe's method."""
        if self.corral_level != self.level():  # the objective cut has moved
            self.corral, self.corral_level = Corral(points.shape[1], Arithmetic()), self.level()
            self.corral.start_from(points, self.weights)
        corral, live = self.corral, np.ones(len(points), dtype=bool)
        status, allowed = BUSY, WOLFE_CYCLES * sum(points.shape)
        while status == BUSY and allowed > 0:
            status, cycles = corral.improve(points, live, 1.0, ZERO_LENGTH)
            allowed -= cycles
        self.weights = dict(zip(corral.numbers.tolist(), corral.weights.tolist(), strict=True))
        return corral.point

    def lifted(self, row):
        return row * self.scale / np.linalg.norm(row[:-1]) @ self.free

    def query(self):
        experiment = self.experiment
        self.points += map(self.lifted, experiment.rows[len(self.points) :])
        objective = self.lifted(np.append(-experiment.c, self.level() + self.model.constant))
        p = self.free @ self.least_norm_point(np.array([objective, *self.points]))
        if p[-1] <= 0:
            raise no_interior("Algorithm 1")
        return experiment.hull.along(-experiment.radius * p[:-1] / p[-1])


class Ellipsoid(Method):
    """Central cuts. As in the authors' code, the first matrix is (R + ‖origin‖)·I, not squared."""

    def __init__(self, experiment, model):
        super().__init__(experiment, model)
        size = experiment.radius + np.linalg.norm(experiment.hull.origin)
        self.centre, self.matrix = np.zeros(model.n), size * np.identity(model.n)
        self.asked = False

    def cut(self, normal):
        n, step = self.model.n, self.matrix @ normal
        step /= np.sqrt(normal @ step)
        self.centre = self.centre - step / (n + 1)
        self.matrix = n**2 / (n**2 - 1) * (self.matrix - 2 / (n + 1) * np.outer(step, step))

    def query(self):
        model = self.model
        if self.asked:
            self.cut(model.c if model.accepted else model.A[model.last_cut])
        while model.c @ self.centre > self.level():
            self.experiment.count_iteration()
            self.cut(model.c)
        self.asked = True
        return self.centre


class AnalyticCentre(Method):
    """Differs from "analytic-center": a new objective cut replaces the old one."""

    last = None

    def query(self):
        model, experiment = self.model, self.experiment
        centre = Centre(model.n, experiment.radius + np.linalg.norm(experiment.hull.origin))
        if self.last is not None:
            centre.y = self.last
        centre.add(np.vstack([model.A, model.c]), np.append(model.b, self.level()))
        if not centre.move(1e-3, 2, 200):
            raise no_interior("the analytic centre method")
        self.last = centre.y.copy()
        return centre.y


METHODS = {
    "cut-loop": CutLoop,
    "ellipsoid": Ellipsoid,
    "analytic-center": AnalyticCentre,
    "algorithm-1": Algorithm1,
}


def iterations(problem, method, smart=False, bound=None, large_sets=False):
    """How many iterations the method needs to close the gap, or MAX_ITERATIONS if it does not."""
    experiment = Experiment(problem, smart, large_sets)
    result = experiment.run(method, bound)
    values = [] if result.accepted is None else [experiment.c @ result.accepted]
    best = max(values + ([] if bound is None else [bound]), default=-np.inf)
    # The proven bound is slightly weaker than the float bound that ended the run.
    closed = result.upper is not None and result.upper - best <= 1.001 * GAP
    if not closed and experiment.iterations < MAX_ITERATIONS:
        print(f"{method} stopped early on {problem}: {result.message}", file=sys.stderr)
    return experiment.iterations if closed else MAX_ITERATIONS
