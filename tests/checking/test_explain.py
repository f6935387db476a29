import re
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction
from html.parser import HTMLParser
from pathlib import Path

import pytest
from gmpy2 import mpq
from hypothesis import given

import farkas
from farkas import Row, Verdict, explain
from farkas.certificates.proofs import Certificate, Feasible, Infeasible, Statement
from farkas.checking.explaining.argument import argument
from farkas.checking.explaining.screen import WIDTH, as_text
from support.brute_force import small_lps
from support.proofs import EXAMPLES, matrix_interval, optimal

NAMES = ("<script>", "$\\x", "a_b%", "\\input{x}", "\x1b[2J\n", "é名^^5c~#&", "", "w" * 300)


def odd_names():
    rows = [Row({j: 1}, 0, label=name) for j, name in enumerate(NAMES)]
    rows.append(Row([-1] * len(NAMES), -1, label=frozenset(NAMES)))
    statement = Statement(len(NAMES), tuple(rows), True, names=NAMES)
    return Infeasible(statement, tuple((row, mpq(1)) for row in rows))


def long_proof():
    rows = (Row([1] * 300, mpq(10) ** 100_000 / 3), *[Row({j: -1}, 0) for j in range(300)])
    return Feasible(Statement(300, rows, True), (mpq(1, 7),) * 300)


def chain(n=60):
    """Many rows ("step", j) with side 0, and three with a nonzero side."""
    rows = [Row({j: 1, j + 1: -1}, 0, label=("step", j)) for j in range(n)]
    rows += [Row({n: 1, n + 1: -1}, 2, label="cap_1"), Row({n + 1: 1, n + 2: -1}, 3, label="cap_2")]
    rows.append(Row({n + 2: 2}, 1))
    return farkas.maximize([1] + [0] * (n + 2), known=rows).certificate


def summing(*names):
    rows = [Row({j: 1}, 0, label=name) for j, name in enumerate(names)]
    rows.append(Row([-1] * len(names), -1))
    statement = Statement(len(names), tuple(rows), True, names=names)
    return Infeasible(statement, tuple((row, mpq(1)) for row in rows))


IN_MATH = {
    "alpha": r"\alpha",
    "β2": r"\beta_{2}",
    "x_12": "x_{12}",
    "x[3]": "x_{3}",
    "Gamma_i_j": r"\Gamma_{i,j}",
    "flow[a,7]": r"\textrm{flow}_{a,7}",
    "cake": r"\mathit{cake}",
    "net_cost": r"\texttt{net\symbol{95}cost}",
    ("r", 1, 2): "r_{1,2}",
    (1, "mu"): r"x_{1,\mu}",
    ("y", 0.5): r"y_{\texttt{0.5}}",
    ("h", frozenset()): r"h_{\emptyset}",
    frozenset({10, 9}): "x_{\\{9,\\allowbreak\n10\\}}",
}


def keyed():
    nested = ("z", ("w", ("v", "x_1"), mpq(1, 3)), "\\input{x}", "a b")
    return summing(*IN_MATH, nested, frozenset(range(200)), ("$", None, b"%"), (), "é_1", "名[2]")


def powers():
    sympy = pytest.importorskip("sympy")
    x, alpha = sympy.symbols("x_1 alpha")
    return farkas.symbolic.sum_of_squares((x**3 - alpha) ** 2).certificate


def wide_matrix(size=10**30):
    proof = matrix_interval()
    entries = {(i, j): mpq(9 * size if i == j else size) for j in range(5) for i in range(j + 1)}
    pencil = replace(proof.pencils[0], order=5, constant=entries, terms={})
    squares = (type(proof.squares[0])(),)
    changes = {"pencils": (pencil,), "squares": squares, "duals": (), "multipliers": ()}
    return replace(proof, lower=None, **changes)


def words(certificate, full=True):
    return " ".join(str(explain(certificate, full=full)).split())


@pytest.mark.parametrize(
    ("claim", "step"),
    [
        ("optimal", "wood: 2 x + y <= 4 times 1/3: 2/3 x + 1/3 y <= 4/3"),
        ("optimal", "sum: x + y <= 7/3"),
        ("optimal", "bound: x + y + 5 <= 22/3"),
        ("infeasible", "times -1: - x[0] - x[1] = -3"),
        ("infeasible", "sum: 0 <= -1"),
        ("unbounded", "objective: -1 - 2 t"),
        ("feasible", "Taken on trust: the point satisfies the oracle's other rows."),
        ("strictly-feasible", "floor: x[0] = 1/2 > 0"),
        ("motzkin", "sum: 0 < 0"),
    ],
)
def test_steps(claim, step):
    assert step in words(EXAMPLES[claim]())


def parsed(text):
    """A printed row as its coefficients, with the right-hand side under "b"."""
    left, relation, right = re.split(" ([<>]?=) ", text.strip())
    terms = re.findall(r"(- )?(?:([\d/]+) )?(x\[\d\])", left)
    row = {name: Fraction(size or 1) * (-1 if minus else 1) for minus, size, name in terms}
    return [row.get(f"x[{j}]", 0) for j in range(3)] + [Fraction(right)], relation


@pytest.mark.parametrize("solve", [farkas.maximize, farkas.minimize])
@given(small_lps())
def test_the_printed_arithmetic_is_right(solve, lp):
    result = solve(lp[0], known=lp[1])
    text = str(explain(result))
    if result.status == "unbounded":
        assert "without end" in text
        return
    total, direction = parsed(re.search(r"sum: (.*)", text)[1])
    assert total[3] == result.value if result.status == "optimal" else total[3] < 0
    for given_row, factor, multiple in re.findall(r": (.*)\n +times (\S+): (.*)", text):
        (row, before), (product, after) = parsed(given_row), parsed(multiple)
        assert product == [Fraction(factor) * a for a in row]
        assert after == before == "=" or after == direction
        assert after == "=" or (before == after) == (Fraction(factor) > 0)
        total = [t - a for t, a in zip(total, product, strict=True)]
    assert not any(total)


def test_a_built_in_problem():
    tour = farkas.problems.read(Path(__file__).parents[2] / "examples/islands.tsp", "held-karp")
    text = words(farkas.solve(tour))
    assert 'degree 1: "1-2" + ' in text
    assert "negative reduced cost" in text


def test_what_is_no_proof_is_refused():
    with pytest.raises(farkas.InputError, match="invalid: the objective at the point"):
        explain(replace(optimal(), value=mpq(8)))
    with pytest.raises(farkas.InputError, match="no certificate"):
        explain(farkas.Result(farkas.Status.LIMIT, None, None, None, 0, "time", "auto"))
    with pytest.raises(farkas.InputError, match="must be a Certificate"):
        explain(3)


def test_a_later_kind_gets_its_verdict():
    blocks = argument(Certificate(optimal().statement), Verdict(True, "it is so", ("a cone",)))
    assert re.fullmatch(r"(?s)Claim: it is so\..*Taken on trust: a cone\.", as_text(blocks))


def test_names_stay_text_on_a_screen():
    proof, tags, texts = explain(odd_names()), set(), []
    assert str(proof).replace("\n", "").isprintable()
    page = HTMLParser()
    page.handle_starttag, page.handle_data = lambda tag, _: tags.add(tag), texts.append
    page.feed(proof._repr_html_())
    assert tags == {"div", "p", "strong", "table", "tr", "td", "code"}
    assert all(name in texts and name in str(proof) for name in NAMES[:4])


def test_names_stay_text_in_latex():
    source = explain(odd_names()).latex()
    ours = "documentclass begin end raggedright bfseries boldmath texttt symbol par"
    ours += " medskip smallskip hspace"
    ours += " hangindent quad le ge allowbreak nopagebreak lineskip lineskiplimit"
    ours += " bigskip textbf"
    assert set(re.findall(r"\\([a-zA-Z]+)", source)) <= set(ours.split())
    assert source.isascii()
    assert not set("%#&_^") & set(source)
    assert r"\symbol{92}input\symbol{123}x\symbol{125}" in source


@pytest.mark.parametrize(("name", "math"), IN_MATH.items(), ids=str)
def test_variables_are_set_as_mathematics(name, math):
    assert f"${math} \\le 0$" in explain(summing(name)).latex()


def test_variables_that_would_look_alike_stay_text():
    source = explain(summing("x1", "x_1", ("x", 1), "x2")).latex()
    sides = re.findall(r"^\$(.*) \\le 0\$", source, re.MULTILINE)
    assert len(set(sides)) == 4
    assert [side for side in sides if "texttt" not in side] == ["x_{2}"] * 2


def test_powers_and_matrices_in_latex():
    assert "x_{1}^{6}" in explain(powers()).latex()
    assert r"\begin{array}{cc}" in explain(matrix_interval()).latex()
    assert "array" not in explain(wide_matrix()).latex()


def test_a_long_proof_opens_with_a_summary():
    brief, whole = words(chain(), full=False), words(chain())
    groups = (
        "63 rows. Grouped by the head of their labels: cap: 2 rows, 2 with a nonzero side, "
        "adding 5 unlabelled: 1 row, 1 with a nonzero side, adding 1/2 step: 60 rows"
    )
    assert brief.startswith("Claim: the maximum is 11/2.") and brief.endswith("trust: nothing.")
    assert groups in brief and groups in whole
    assert "row 62 times 1/2: 2 x[62] <= 1" in brief
    assert "step 59:" in whole and "step 59:" not in brief
    proof = explain(chain())
    shown, folded = proof._repr_html_().split("<details>")
    assert "step 59" in folded and "step 59" not in shown
    assert r"\textrm{step}(59)" in proof.latex()


def test_a_short_proof_is_shown_whole():
    assert words(chain(5), full=False) == words(chain(5))
    assert "step 4:" in words(chain(5))


def test_a_summary_stays_short():
    names = [a + b for a in "abcdefghij" for b in "klmnop"]
    rows = [Row({j: 1}, 1, label=name) for j, name in enumerate(names)]
    rows.insert(0, Row([-1] * 60, -61, label="all"))
    proof = Infeasible(Statement(60, tuple(rows), True), tuple((row, mpq(1)) for row in rows))
    text = str(explain(proof))
    assert len(text.splitlines()) < 45
    assert "49 other groups" in text and "(the first 12 of 61)" in text and "+ ... >= 61" in text


def test_long_proofs_and_numbers():
    proof = explain(long_proof(), full=True)
    assert max(map(len, str(proof).splitlines())) <= WIDTH
    assert "= 300/7 <= ~3.33333333333e+99999" in words(long_proof())
    assert "rounded for reading" in str(proof)
    assert "<details open>" in proof._repr_html_()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize(
    "make", [*EXAMPLES.values(), odd_names, long_proof, chain, keyed, powers, wide_matrix]
)
def test_latex_compiles(make, tmp_path):
    (tmp_path / "proof.tex").write_text(explain(make()).latex())
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "proof.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120, check=False)
    assert done.returncode == 0, done.stdout
    assert b"Overfull" not in done.stdout
