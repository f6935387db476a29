"""The point rules on semidefinite programs whose optima are known in closed form."""

import numpy as np
import pytest
from gmpy2 import mpq

from farkas import sdp
from farkas.convex.frame import AffineHull
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.row import Row
from farkas.model.semidefinite import Pencil, SemidefiniteProgram
from farkas.sdp.cutting_plane import METHODS

ONE = mpq(1)


def disc(*constraints):
    """Maximise 3x + 4y over the unit disc."""
    terms = {0: {(0, 0): ONE, (1, 1): -ONE}, 1: {(0, 1): ONE}}
    columns = Column("x", None), Column("y", None)
    linear = LinearProgram(columns, constraints, {0: 3, 1: 4}, maximize=True)
    return SemidefiniteProgram(linear, (Pencil(2, {(0, 0): ONE, (1, 1): ONE}, terms),))


@pytest.mark.parametrize("method", METHODS)
def test_every_rule_proves_the_optimum(method):
    result = sdp.solve(disc(), gap=1e-2, method=method)
    assert result.status == "optimal"
    assert result.lower <= 5 <= result.upper


@pytest.mark.parametrize("lower", [None, 0], ids=["inequality", "equation"])
def test_linear_rows_get_their_multipliers(lower):
    result = sdp.solve(disc(Constraint("x", {0: 2}, lower, 0)), method="level-set")
    assert result.status == "optimal"
    assert result.lower <= 4 <= result.upper


def test_the_radius_grows_to_a_distant_optimum():
    parabola = Pencil(2, {(1, 1): ONE}, {0: {(0, 0): ONE}, 1: {(0, 1): ONE}})  # x ≥ y²
    linear = LinearProgram((Column("x", None), Column("y", None)), (), {0: 1, 1: -200})
    result = sdp.solve(SemidefiniteProgram(linear, (parabola,)), gap=1e-3, method="level-set")
    assert result.status == "optimal"
    assert result.lower <= -10_000 <= result.upper


def test_an_empty_set_is_refuted():
    assert sdp.solve(disc(Constraint("x", {0: 1}, 2)), method="level-set").status == "infeasible"


def test_equations_that_contradict_each_other_are_refuted():
    program = disc(Constraint("a", {0: 1}, 0, 0), Constraint("b", {0: -3}, 1, 1))
    assert sdp.solve(program, method="level-set").status == "infeasible"


def test_a_program_may_have_no_variable_or_no_constraint():
    constant = sdp.program(None, [([[1, 2], [2, 1]],)])
    assert sdp.solve(constant, method="level-set").status == "infeasible"
    assert sdp.solve(sdp.program([1], []), method="level-set").status == "dual-infeasible"


@pytest.mark.parametrize("error", [OverflowError, np.linalg.LinAlgError])
@pytest.mark.parametrize("method", ["auto", "frank-wolfe"])
def test_an_error_in_the_callback_reaches_the_caller(method, error):
    def callback(event):
        raise error("the user's")

    with pytest.raises(error, match="the user's"):
        sdp.solve(disc(), method=method, callback=callback)


@pytest.mark.parametrize("equations", [[], [Row.from_terms({}, mpq(0), None, True)]])
def test_a_hull_may_have_no_variable(equations):
    assert AffineHull(0, equations).point(np.zeros(0)).shape == (0,)
