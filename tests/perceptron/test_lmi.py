"""Linear matrix inequalities, from lists and from SymPy."""

import numpy as np
import pytest
import sympy

from farkas import InputError, sdp, verify
from farkas.perceptron.lmi import LMI, solve_lmi
from farkas.symbolic import positive_definite

x, y = sympy.symbols("x y")


def test_a_constant_term_stays_in_the_certificate(tmp_path):
    above, below = LMI([np.eye(2)], [[0, 3], [3, 0]]), LMI([[[-1]]], [["3.001"]])
    result = solve_lmi(above, below)
    assert 3000 < 1000 * result.x[0] < 3001
    assert result.certificate.point == result.x
    result.certificate.save(tmp_path / "lmi.json")
    assert verify(tmp_path / "lmi.json")


def test_sympy_confirms_a_lyapunov_function():
    A, P = sympy.Matrix([[-1, 10], [0, -1]]), sympy.Matrix([[1, x], [x, y]])
    matrices = [P, -(A.T * P + P * A)]
    values = positive_definite(*matrices).values
    assert all(M.subs(values).is_positive_definite for M in matrices)


def test_a_declared_sign_holds():
    z = sympy.Symbol("z", negative=True)
    assert -1 < positive_definite(z + 1).values[z] < 0


def test_no_solution_gives_no_values():
    found = positive_definite(sympy.Matrix([[x, 1], [1, -x]]), time_limit=0.5)
    assert found.values is None
    assert found.result.status == "limit"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: LMI([]), "at least one"),
        (lambda: LMI([[[1, 2]]]), "1 × 2"),
        (lambda: LMI([[[1, 2], [0, 1]]]), "not symmetric"),
        (lambda: LMI([[[float("nan")]]]), r"matrices\[0\]"),
        (lambda: LMI([[[1]]], np.eye(2)), "constant has order 2"),
        (lambda: solve_lmi(), "no inequality"),
        (lambda: solve_lmi([[1]]), "must be an LMI"),
        (lambda: solve_lmi(LMI([[[1]]]), LMI([[[1]], [[1]]])), "has 2 variables"),
        (lambda: positive_definite(x * y), "not linear"),
        (lambda: positive_definite("x"), "is text"),
        (lambda: positive_definite(sympy.Matrix([[x, y], [0, x]])), "symmetric"),
        (lambda: positive_definite(sympy.eye(2)), "no symbol"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize("form", [list, np.array])
def test_a_matrix_of_symbols_may_be_a_list_or_an_array(form):
    assert 1 < positive_definite(form([[x, 1], [1, x]]), 2 - x).values[x] < 2
    with pytest.raises(InputError, match="square"):
        positive_definite(form([[x, 1]]))


def lyapunov(A):
    units = np.eye(len(A), dtype=int)
    basis = [np.outer(u, v) + np.outer(v, u) for i, u in enumerate(units) for v in units[i:]]
    return LMI(basis), LMI([-A.T @ P - P @ A for P in basis])


CHAIN = np.diag([2] * 5, 1) - 3 * np.eye(6, dtype=int)


def test_many_variables_go_to_cutting_planes():
    result = solve_lmi(*lyapunov(CHAIN))
    assert (result.status, result.method) == ("feasible", "cutting-plane")
    assert verify(result.certificate)


@pytest.mark.parametrize(
    "system", [lyapunov(-CHAIN), [LMI([[[1, 0], [0, -1]]], [[0, 1], [1, 1]])]], ids=["cone", "set"]
)
def test_cutting_planes_prove_that_there_is_no_point(system):
    proof = solve_lmi(*system, method="cutting-plane").thinness
    ((ray, _),) = proof.multipliers
    rows = np.array([row for each in system for row in each.rows])
    *terms, constant = np.array(ray[: len(rows)]) @ rows
    assert proof.width == 0 and not any(terms) and constant <= 0
    k = system[0].order
    assert np.linalg.eigvalsh(np.array(ray[: len(rows)], float).reshape(-1, k, k)).min() > 0


@pytest.mark.parametrize("method", ["rescaled", "cutting-plane"])
def test_the_time_limit_holds_before_the_first_step(method):
    assert "time limit" in solve_lmi(*lyapunov(CHAIN), method=method, time_limit=0).message


def test_an_option_of_the_perceptron_selects_it():
    assert solve_lmi(*lyapunov(CHAIN), budget=1).method == "rescaled"
    with pytest.raises(InputError, match="no option 'budget'"):
        solve_lmi(*lyapunov(CHAIN), method="cutting-plane", budget=1)


APART = [[-1, 0], [0, -1]], [[1, 0], [0, -1]]  # diag(x − 1, −x − 1)


def test_cutting_planes_give_the_certificate_of_the_semidefinite_solver(tmp_path):
    result = solve_lmi(LMI([APART[1]], APART[0]), method="cutting-plane")
    assert (result.status, result.reason) == ("infeasible", None)
    result.certificate.save(tmp_path / "lmi.json")
    assert verify(tmp_path / "lmi.json", sdp.program(None, [APART]))


@pytest.mark.parametrize("method", ["rescaled", "cutting-plane"])
@pytest.mark.parametrize("constant", [None, APART[0], [[-1, 0], [0, 1]]])
def test_a_system_without_interior_has_a_certificate(method, constant):
    result = solve_lmi(LMI([APART[1]], constant), method=method)
    assert result.x is None and result.thinness.width == 0
    assert result.certificate.claim == "sdp-infeasible" and verify(result.certificate)


def test_a_singular_point_is_no_answer():
    between = LMI([APART[1]], [[0, 0], [0, 1]])  # x = 0 and x = 1 are semidefinite
    assert 0 < solve_lmi(between, method="cutting-plane").x[0] < 1


def test_definite_has_the_fields_of_every_result():
    found = positive_definite(x - 1, -x - 1, method="cutting-plane")
    assert (found.status, found.reason, found.values) == ("infeasible", None, None)
    assert "no interior point" in found.message and verify(found.certificate)
