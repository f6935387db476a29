import csv
import random
from pathlib import Path

import highspy
import pytest
import scipy.optimize
from gmpy2 import mpq

import farkas
from farkas import certify
from farkas.formats.answers.basis import read_basis
from farkas.formats.answers.solution import read_solution

pytestmark = pytest.mark.filterwarnings("ignore::farkas.FarkasWarning")

CASES = Path(__file__).parents[1] / "cases"
EXAMPLES = Path(__file__).parents[2] / "examples"
with open(CASES / "expected.tsv", newline="") as file:
    EXPECTED = {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}
ORDINARY = [
    *("a_cycling.lp", "a_empty_rows_and_columns.lp", "a_klee_minty_10.lp", "a_no_rows.lp"),
    *("a_lineality_optimal.lp", "a_redundant_equalities.lp", "a_single_point.lp"),
    *("l_unnamed_rows.lp", "m_objective_constant.mps", "m_ranges_l_g.mps"),
    *("m_second_n_row.mps", "m_spaces_in_names.mps"),
]
# The minimum is -7/3, at (5/3, 2/3), with dual values (-1/3, -1/3).
SMALL = {"c": [-1, -1], "A_ub": [[2, 1], [1, 2]], "b_ub": [4, 3]}
CLASH = {"c": [0], "A_ub": [[3], [-7], [1]], "b_ub": [1, -7, 9], "bounds": (None, None)}


def highs_on(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.run()
    return highs


def assert_true(review, name):
    expected = EXPECTED[name]
    assert review.status == expected["status"]
    assert review.value == (mpq(expected["value"]) if expected["value"] else None)
    assert farkas.verify(review.certificate, farkas.read(CASES / name))


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "answer").write_text(text)
        return tmp_path / "answer"

    return save


@pytest.mark.parametrize("name", ORDINARY)
@pytest.mark.parametrize("style", [0, 1, 4, "basis"])
def test_what_highs_writes_is_certified(name, style, tmp_path):
    highs, path = highs_on(CASES / name), str(tmp_path / "answer")
    if style == "basis":
        highs.writeBasis(path)
        review = farkas.certify(CASES / name, basis=path)
        assert review.grade == "exact"
    else:
        highs.writeSolution(path, style)
        review = farkas.certify(CASES / name, path)
    assert review, review
    assert_true(review, name)


@pytest.mark.parametrize("name", [*ORDINARY, "a_primal_and_dual_infeasible.lp"])
def test_what_scip_writes_is_certified(name, tmp_path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(CASES / name))
    model.optimize()
    model.writeBestSol(str(tmp_path / "answer"))
    review = farkas.certify(CASES / name, tmp_path / "answer")
    assert review, review
    assert_true(review, name)


@pytest.mark.parametrize(
    "name", ["a_infeasible_by_1e-12.lp", "a_collide_infeasible.lp", "a_unbounded_tiny_slope.lp"]
)
def test_the_mistakes_of_highs_are_found(name, tmp_path):
    highs_on(CASES / name).writeSolution(str(tmp_path / "answer"), 0)
    review = farkas.certify(CASES / name, tmp_path / "answer")
    assert (review.grade, review.claimed) == ("wrong", "optimal")
    assert_true(review, name)


@pytest.mark.parametrize(
    ("answer", "grade", "words"),
    [
        ({"x": ["5/3", "2/3"], "y": ["-1/3", "-1/3"]}, "exact", "as written"),
        ({"x": {"x[1]": "2/3", "x[0]": "5/3"}, "y": ["1/3", "1/3"]}, "exact", "as written"),
        ({"x": ["5/3", "2/3"], "y": [-1 / 3, -1 / 3]}, "rounded", "exact optimum"),
        ({"x": [5 / 3, 2 / 3]}, "rounded", "exact optimum"),
        ({"x": [5 / 3, 2 / 3], "tolerance": 0}, "wrong", "3.33333e-17 from the optimum"),
        ({"x": [1.667, 0.667]}, "wrong", "by 0.001"),
        ({"x": [1.667, 0.667], "tolerance": 1e-3}, "rounded", "within 0.001"),
        ({"x": [2, 0]}, "wrong", "0.333333 from the optimum"),
        ({"x": [5 / 3, 2 / 3], "y": [-1, 0]}, "wrong", "'x[0]' leaves a duality gap of 1.66667"),
        ({"x": [5 / 3, 2 / 3], "y": [0, 0]}, "wrong", "wrong sign, by 1"),
        ({"ray": [1, 1]}, "wrong", "has an optimum"),
    ],
)
def test_grades(answer, grade, words):
    review = farkas.certify(SMALL, **answer)
    assert (review.grade, review.value) == (grade, mpq(-7, 3))
    assert words in review.message
    assert bool(review) == (grade != "wrong")


def test_violations_are_exact_and_sorted():
    found = farkas.certify(SMALL, x=[3, -0.25]).violations
    assert [(each.name, each.amount) for each in found] == [("A_ub[0]", 1.75), ("x[1]", 0.25)]


def test_a_point_inside_the_optimal_face_keeps_its_place():
    review = farkas.certify({"c": [-3, -3], "A_ub": [[3, 3]], "b_ub": [2]}, x=[1 / 3, 1 / 3])
    assert review.grade == "rounded"
    assert all(abs(value - mpq(1, 3)) <= mpq(2, 10**6) for value in review.x)


def test_near_ties_pass_but_tiny_costs_excuse_nothing():
    tie = {"c": [-1, "-1.000000001"], "A_ub": [[1, 1]], "b_ub": [1]}
    assert farkas.certify(tie, x=[1, 0]).grade == "near"
    assert farkas.certify(tie | {"c": [-1e-9, -2e-9]}, x=[1, 0]).grade == "wrong"


def test_small_residuals_far_from_any_feasible_point_are_wrong():
    lp = {"c": [0, 0], "A_eq": [[1, 1], [1, "1.000000001"]], "b_eq": [2, "2.000000001"]}
    review = farkas.certify(lp, x=[2, 0])
    assert "no feasible point" in review.message
    assert (review.grade, review.x) == ("wrong", (1, 1))


@pytest.mark.parametrize(
    ("ray", "grade"),
    [
        ([7, 3, 0], "exact"),
        ([-1 / 3, -1 / 7, 1e-17], "rounded"),
        ([1, 1, 1], "wrong"),
        ([0, 0, 1], "wrong"),
    ],
)
def test_rays(ray, grade):
    review = farkas.certify(CLASH, ray=ray)
    assert (review.grade, review.status) == (grade, "infeasible")


@pytest.mark.parametrize("style", [0, 1, 4])
def test_the_files_of_an_integer_program_are_read(style, tmp_path):
    highs_on(CASES / "m_bound_types.mps").writeSolution(str(tmp_path / "answer"), style)
    assert farkas.certify(CASES / "m_bound_types.mps", tmp_path / "answer").value == -599


def test_the_ray_of_highs():
    path = EXAMPLES / "overbooked.lp"
    assert farkas.certify(path, ray=highs_on(path).getDualRay()[2])


def test_scipy_results_of_every_status():
    generator, seen = random.Random(1), set()
    for _ in range(60):
        c, b, *rows = [[generator.randint(-9, 9) for _ in range(4)] for _ in range(6)]
        lp = {"c": c, "A_ub": rows[:3], "b_ub": b[:3], "A_eq": rows[3:], "b_eq": b[3:]}
        result = scipy.optimize.linprog(**lp)
        review = farkas.certify(lp, result)
        assert review, (lp, review)
        seen.add(review.status)
        result.status, result.x = (2, None) if result.status == 0 else (0, [0] * 4)
        assert not farkas.certify(lp, result)
    assert seen == {"optimal", "infeasible", "unbounded"}


SOPLEX = "Primal solution (name, value):\nx[0]\t5/3\nx[1]\t2/3\nAll other variables are zero.\n"
RAY = "Dual ray (name, value):\nA_ub[0]\t1\nAll other entries are zero.\n"
GUROBI = "# Solution for model m\n# Objective value = -2.3333333333e+00\nx[0] 1.66666667\n"
MPS_BASIS = "NAME small\n XU x[0] A_ub[0]\n XL x[1] A_ub[1] 0.67\nENDATA\n"


@pytest.mark.parametrize(
    ("kind", "text", "grade"),
    [
        ("solution", SOPLEX, "exact"),
        ("solution", RAY, "wrong"),
        ("solution", GUROBI + "x[1] 0.66666667\n", "rounded"),
        ("solution", "=obj= -3\nx[0] 5/3\nx[1] 2/3\n", "wrong"),
        ("solution", "solution status: infeasible\nno solution available\n", "wrong"),
        ("basis", MPS_BASIS, "exact"),
        ("basis", "HiGHS v1\nValid\n# Columns 2\n1 1\n# Rows 2\n2 2\n", "exact"),
        ("basis", "HiGHS v1\nValid\n# Columns 2\n1 1\n# Rows 2\n2 1\n", "wrong"),
        ("basis", "NAME\nENDATA\n", "wrong"),
    ],
)
def test_other_layouts(saved, kind, text, grade):
    review = farkas.certify(SMALL, **{kind: saved(text)})
    assert (review.grade, review.value) == (grade, mpq(-7, 3))


def test_a_singular_basis_and_names_with_spaces(saved):
    twice = SMALL | {"A_ub": [[1, 1], [2, 2]]}
    assert farkas.certify(twice, basis=saved(MPS_BASIS)).message == "the basis is singular"
    basis = saved("NAME\n UL VAN A\n XL VAN B     ROUTE 1\nENDATA\n")
    assert farkas.certify(CASES / "m_spaces_in_names.mps", basis=basis).grade == "exact"


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("solution", "x[0] 1\nz 2\n", "line 2: the LP has no column 'z'"),
        ("solution", "x[0] 1\nx[0] 2\n", "line 2: .* given twice"),
        ("solution", "x[0] nan\n", "line 1: 'nan' is not a finite number"),
        ("solution", GUROBI, r"nothing is given for column 'x\[1\]'"),
        ("solution", SOPLEX.partition("All")[0], "cut short"),
        ("solution", "solution status: time limit reached\nno solution available", "no point"),
        ("basis", MPS_BASIS.replace("ENDATA", ""), "ENDATA"),
        ("basis", MPS_BASIS.replace("A_ub[1]", "A_ub[0]"), "line 3: .* second time"),
    ],
)
def test_bad_files(saved, kind, text, cause):
    with pytest.raises(farkas.InputError, match=cause):
        farkas.certify(SMALL, **{kind: saved(text)})


@pytest.mark.parametrize(
    "answer",
    [{}, {"x": [1]}, {"ray": [1, 1], "y": [1, 1]}, {"solution": [1, 1]}, {"x": {"z": 1}}],
)
def test_bad_arguments(answer):
    with pytest.raises(farkas.InputError):
        farkas.certify(SMALL, **answer)


def test_damaged_files_give_an_answer_or_an_input_error(tmp_path):
    path, out, generator = EXAMPLES / "bakery.lp", tmp_path / "answer", random.Random(2)
    highs, lp = highs_on(path), farkas.read(path)
    texts = [SOPLEX, RAY, GUROBI, MPS_BASIS]
    texts = [text.replace("x[0]", "bread").replace("x[1]", "cake") for text in texts]
    for style in (0, 1, 4):
        highs.writeSolution(str(out), style)
        texts.append(out.read_text())
    texts.append(texts[4].partition("# Basis\n")[2])
    read = 0
    for _ in range(3000):
        text = generator.choice(texts)
        at, start = generator.randrange(len(text)), generator.randrange(len(text))
        piece = text[start : start + generator.randrange(20)]
        text = text[:at] + piece + text[at + generator.choice([0, 1, 9, 999]) :]
        for reader in (read_solution, read_basis):
            try:
                answer = reader(text, lp)
            except farkas.InputError:
                continue
            read += 1
            assert answer.x is None or len(answer.x) == 3
            assert answer.basis is None or len(answer.basis) == 7
    assert read > 50


def test_the_limit_on_large_exponents_holds_for_a_solution_file(saved):
    path = saved("x[0] 1e2000\nx[1] 1e2000\n")
    with farkas.limits(expansion=3000), pytest.raises(farkas.InputError, match="line 2: the sum"):
        farkas.certify(SMALL, path)


def test_a_result_without_marginals_is_judged_by_its_point():
    result = {"status": 0, "x": ["5/3", "2/3"], "ineqlin": None, "eqlin": None}
    assert farkas.certify(SMALL, result).grade == "exact"


@pytest.mark.parametrize("result", [{"status": 2, "message": "Model error"}, {"status": [2]}])
def test_a_result_that_claims_nothing_is_not_judged(result):
    with pytest.raises(farkas.InputError, match="the result"):
        farkas.certify({"c": [1]}, {"x": None, **result})


def test_a_review_at_a_limit_gives_the_reason():
    lp = {"c": [-1, -1], "A_ub": [[3, 1], [1, 3]], "b_ub": [1, 1]}
    stopped = certify(lp, x=[0.25, 0.25], time_limit=0)
    assert (stopped.grade, stopped.status, stopped.certificate) == ("undecided", "limit", None)
    assert stopped.reason == farkas.Reason.TIME
    assert certify(lp, x=[0.25, 0.25]).reason is None
