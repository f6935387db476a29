"""The files that real solvers wrote; `cases/solvers/generate.py` makes them."""

import random
import re
from pathlib import Path

import pytest
from gmpy2 import mpq

import farkas
from farkas.formats.answers.basis import read_basis
from farkas.formats.answers.solution import read_solution

pytestmark = pytest.mark.filterwarnings("ignore::farkas.FarkasWarning")

FOLDER = Path(__file__).parents[1] / "cases" / "solvers"
REWRITTEN = FOLDER.parent / "rewritten"
MODELS = {path.stem: path for path in [*FOLDER.glob("*.lp"), *FOLDER.glob("*.mps")]}
OPTIMA = {"mix": "641/42", "ranged": "-130/63", "unnamed": "79/20", "constant": "38/3"}
WITH_DUALS = "cbc-all|clp-all|cplex|glpsol|gurobi-all|highs|lp_solve-duals|qsopt|soplex.*-y"


def files(pattern):
    names = [f"{path.parent.name}/{path.name}" for path in FOLDER.glob("*/*.*")]
    found = sorted(name for name in names if re.match(pattern, name))
    assert found
    return found


def review_of(name, path=None):
    kind = "basis" if name.endswith(".bas") else "solution"
    return farkas.certify(MODELS[name.partition("/")[0]], **{kind: path or FOLDER / name})


@pytest.fixture
def edited(tmp_path):
    def review(name, old, new):
        text, count = re.subn(old, new, (FOLDER / name).read_text())
        assert count
        (tmp_path / "answer").write_text(text)
        return review_of(name, tmp_path / "answer")

    return review


@pytest.mark.parametrize("name", files("mix|ranged|unnamed|constant/(?!glpsol|lp_solve|qsopt)"))
def test_an_optimum_is_right(name):
    review = review_of(name)
    assert review.grade in (["exact"] if re.search("bas|exact|qs", name) else ["exact", "rounded"])
    assert review.value == mpq(OPTIMA[name.partition("/")[0]])
    assert not review.relaxation


@pytest.mark.parametrize("name", files("constant/(glpsol|lp_solve|qsopt)"))
def test_another_reading_of_the_constant_is_named(name):
    review = review_of(name)
    assert review.grade == "wrong"
    assert f"constant were {'left out' if 'qsopt' in name else 'negated'}" in review.message


@pytest.mark.parametrize("name", files("(empty|endless)/(?!soplex|clp.bas)"))
def test_a_status_is_right_and_does_not_pass_for_an_optimum(name, tmp_path):
    review = review_of(name)
    assert review.grade == "exact"
    assert review.status == ("infeasible" if "empty" in name else "unbounded")
    (tmp_path / "a.lp").write_text("Minimize\n x + y\nSubject To\n x >= 1\n y >= 1\nEnd\n")
    assert farkas.certify(tmp_path / "a.lp", FOLDER / name).grade == "wrong"


@pytest.mark.parametrize("name", ["empty/clp.bas", "endless/clp.bas", "empty/soplex-y.sol"])
def test_a_basis_or_dual_values_claim_no_status(name):
    review = review_of(name)
    assert (bool(review), review.grade, review.claimed) == (True, "unclaimed", "nothing")


@pytest.mark.parametrize("name", files("whole/(?!clp|soplex)"))
def test_an_integer_optimum_is_feasible(name):
    review = review_of(name)
    assert (bool(review), review.grade, review.relaxation) == (True, "feasible", True)
    assert (review.integer_x[:2], review.value) == ((4, 0), mpq(87, 4))
    assert 0 <= mpq(61, 3) - review.integer_value == review.gap - mpq(17, 12) < mpq(1, 10**6)


@pytest.mark.parametrize("name", files("(whole|odd)/(clp|soplex.*-x)"))
def test_an_lp_solver_answers_only_the_relaxation(name):
    review = review_of(name)
    assert (bool(review), review.grade, review.integer_x) == (False, "fractional", None)


@pytest.mark.parametrize("name", files("odd/(?!clp|soplex)"))
def test_integer_infeasibility_stays_open(name):
    assert review_of(name).grade == "undecided"


@pytest.mark.parametrize("name", files("mix/(?!.*bas|soplex.*-y|highs-w)"))
def test_a_changed_value_is_wrong(name, edited):
    assert edited(name, r"(?<=0\.)7(?=1428)|7(?=\.1428)|5(?=/7)", "1").grade == "wrong"


@pytest.mark.parametrize("name", files(f"mix/({WITH_DUALS})"))
def test_a_changed_dual_value_is_wrong(name, edited):
    review = edited(name, r"(?<=0\.)2(?=85714)|2(?=\.85714)|2(?=/7)", "1")
    assert review.grade == "wrong"
    assert re.search("dual value|reduced cost", review.message)


@pytest.mark.parametrize("answer", ["w", "o", "w-interior", "o-interior"])
def test_the_objectives_of_a_mathprog_model_are_listed_as_rows(answer):
    path = REWRITTEN / f"plan-{answer}.sol"
    for model in "plan.lp", "plan.mps":
        found = read_solution(path.read_text(), farkas.read(REWRITTEN / model))
        assert [float(y) for y in found.y] == pytest.approx([10 / 11, 0, 0, 3 / 11], abs=1e-5)
    review = farkas.certify(REWRITTEN / "plan.lp", path)
    assert (review.grade, review.value) == ("rounded", mpq(58, 11))


@pytest.mark.parametrize(
    ("name", "old", "new", "status"),
    [
        ("empty/highs-w.sol", "u u", "i f", "infeasible"),
        ("endless/highs-o.sol", r"(?s) +No\..*", "", "unbounded"),
    ],
)
def test_highs_states_no_optimum_in_the_line_of_its_status(edited, name, old, new, status):
    review = edited(name, old, new)
    assert (review.grade, review.status) == ("exact", status)


def test_a_point_that_contradicts_the_listed_rows_is_refused(edited):
    with pytest.raises(farkas.InputError, match="no 4 of the file's 5 rows match"):
        edited("mix/highs-w.sol", r"(?m)^(j 1 .) \S+", r"\1 3")


def test_columns_in_another_order_are_refused_rather_than_called_wrong():
    text = (REWRITTEN / "plan-w.sol").read_text()
    swapped = text.replace("j 1", "j 0").replace("j 2", "j 1").replace("j 0", "j 2")
    with pytest.raises(farkas.InputError, match=r"no 4 of the file's 6 rows match .* by position"):
        read_solution(swapped, farkas.read(REWRITTEN / "plan.lp"))


@pytest.mark.parametrize(
    ("duals", "found"),
    [("0 1 0", None), ("1 0 0", (1, 0)), ("0 0 1", (0, 1)), ("0 2 -1", (2, -1))],
)
def test_dual_values_are_used_only_if_their_rows_are_certain(read, duals, found):
    """Both rows and the objective have the activity 0, so only the dual values tell them apart."""
    lp = read("max: x; a: x + y <= 0; b: x - y <= 0;")
    rows = "".join(f"i {i} b 0 {y}\n" for i, y in enumerate(duals.split(), 1))
    assert read_solution(f"s bas 3 2 f f 0\n{rows}j 1 b 0 0\nj 2 b 0 0\ne o f\n", lp).y == found


@pytest.mark.parametrize("model", ["offset.lp", "offset.mps"])
@pytest.mark.parametrize("answer", ["offset.sol", "offset.json", "offset.bas"])
def test_gurobis_answers_omit_the_column_of_the_constant(model, answer):
    kind = "basis" if answer.endswith(".bas") else "solution"
    review = farkas.certify(REWRITTEN / model, **{kind: REWRITTEN / answer})
    assert (bool(review), review.value) == (True, mpq(-1, 6))


def test_only_a_constant_that_is_fixed_at_one_and_omitted_is_supplied(read):
    model, answer = ((REWRITTEN / f"offset.{end}").read_text() for end in ("lp", "sol"))
    assert read_solution(answer + "Constant 2\n", read(model)).x[2] == 2
    with pytest.raises(farkas.InputError, match="nothing is given for column 'Constant'"):
        read_solution(answer, read(model.replace("Constant = 1", "Constant <= 1")))


def test_few_digits_widen_the_tolerance_and_the_review_says_so():
    review = review_of("ranged/lp_solve.sol")
    assert review.tolerance == mpq(1, 10**5)
    assert review.message.endswith("(the file prints only 6 digits)")
    assert "digits" not in review_of("ranged/glpsol-w.sol").message


def test_gurobis_basis_is_still_judged(edited):
    assert "leaves open" in review_of("ranged/gurobi.bas").message
    swapped = {"XL x ": "LL x\n*", "UL MPS_Rgless": "XL MPS_Rgless less"}
    review = edited("ranged/gurobi.bas", "|".join(swapped), lambda found: swapped[found[0]])
    assert review.grade == "wrong"
    assert review.message.startswith("the point")


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("mix/cbc.sol", " 1.8095238", "", "line 2: expected an index"),
        ("mix/cbc.sol", " z ", " q ", "line 4: the LP has no column 'q'"),
        ("mix/glpsol-w.sol", "e o f", "", "does not end"),
        ("mix/glpsol-w.sol", "bas 4", "bas 5", "line 8: the file has 5 rows"),
        ("mix/glpsol-w.sol", "f f", "u u", "--nopresol"),
        ("mix/glpsol-w.sol", "j 5", "j 0", "line 17: the LP has no column number '0'"),
        ("mix/glpsol-o.sol", "OPTIMAL", "UNDEFINED", "line 5: .*--nopresol"),
        ("mix/glpsol-o.sol", "(?s)Karush.*", "", "cut short"),
        ("mix/qsopt.sol", "(?s)w = 3\n.*", "", "cut short"),
        ("mix/lp_solve.sol", "(?s)Actual.*", "", "-S3"),
        ("mix/cplex.sol", "<CPLEXS", '<!DOCTYPE a [<!ENTITY b "4">]><CPLEXS', "line 2: .*DOCTYPE"),
        ("mix/cplex.sol", 'value="4"', 'value="&b;"', r"line \d+: .*undefined entity"),
        ("mix/cplex.sol", '<variable name="z".*', "", "nothing is given for column 'z'"),
        ("mix/cplex.sol", "<quality", "<header", "the file has 2"),
        ("mix/gurobi.json", "]}", "", "line 1: this is not valid JSON"),
        ("mix/gurobi.json", '"X": 4', '"X": NaN', "a number 'X'"),
        ("mix/gurobi.json", '"X": 4', '"X": 4, "X": 1', "same key twice"),
        ("mix/gurobi.json", "ObjVal", "ObjBound", "no point"),
        ("mix/gurobi.sol", "idle", "MPS_Rgcap 1\nidle", "no column 'MPS_Rgcap'"),
        ("mix/soplex-x.sol", "(?s).+", "No primal information available.", "no primal solution"),
    ],
)
def test_bad_files(edited, name, old, new, cause):
    with pytest.raises(farkas.InputError, match=cause):
        edited(name, old, new)


@pytest.mark.parametrize("text", ["<html></html>", '{"x": 4}', "x,4\nz,1", "It went well.\n"])
def test_an_unknown_format_is_called_that(text):
    with pytest.raises(farkas.InputError, match=r"no known format.* Cbc, .* SoPlex"):
        read_solution(text, farkas.read(MODELS["mix"]))


def test_damaged_files_give_an_answer_or_an_input_error():
    generator, lp, read = random.Random(3), farkas.read(MODELS["ranged"]), 0
    texts = {name: (FOLDER / name).read_text() for name in files("ranged")}
    for name in generator.choices(sorted(texts), k=4000):
        text = texts[name]
        at, start = generator.randrange(len(text)), generator.randrange(len(text))
        piece = text[start : start + generator.randrange(20)]
        text = text[:at] + piece + text[at + generator.choice([0, 1, 9, 9999]) :]
        try:
            answer = (read_basis if name.endswith(".bas") else read_solution)(text, lp)
        except farkas.InputError:
            continue
        read += 1
        assert answer.x is None or len(answer.x) == 4
        assert answer.y is None or len(answer.y) == 5
    assert read > 100
