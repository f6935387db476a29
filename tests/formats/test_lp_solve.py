"""lp_solve's LP format."""

import pytest

from farkas import Column, Constraint, InputError, LinearProgram

PLAIN = "max: 3 x - 0.1 y + 5;\ncap: 2 x + y <= 4;\nx <= 7;\n"
PROGRAM = LinearProgram(
    [Column("x", 0, 7), Column("y")],
    [Constraint("cap", {0: 2, 1: 1}, upper=4)],
    {0: 3, 1: "-1/10"},
    maximize=True,
    constant=5,
)


@pytest.mark.parametrize("name", ["model", "model.lp"])
@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace(" ", "").replace("\n", ""),
        PLAIN.replace(" ", "\n"),
        "/* min: y;\nbegin\n*/" + PLAIN.replace("\n", " // x <= 1; the end\n"),
        PLAIN + "// the end\n",
        PLAIN.replace("max:", "MAXIMISE :").replace("3 x", "2 + 3 * x - 2"),
        PLAIN.replace("2 x + y <= 4", "4 > 2 x - -y"),
        PLAIN.replace("2 x + y <= 4", "3 x + 1 <= 5 + x - y"),
        PLAIN.replace("2 x + y <= 4", "-1e30 <= 2 x + y <= 4"),
        PLAIN.replace("x <= 7", "-2 x + 1 >= -13; y <= +Inf; 0 y >= -1; sec"),
    ],
)
def test_spellings_of_one_program(read, text, name):
    assert read(text, name) == PROGRAM


@pytest.mark.parametrize(
    ("statements", "sides", "warns"),
    [
        ("x = -3;", (-3, -3), []),
        ("2 <= -2 x + 1 <= 8;", ("-7/2", "-1/2"), []),
        ("3 x >= 2;", ("2/3", None), []),
        ("-x <= 1e30;", (None, None), []),
        ("-Infinite <= x <= +INFINITY;", (None, None), []),
        ("-1e30 <= x + 2 <= 1e30;", (None, None), []),
        ("1e20 x <= 1e30;", (0, 10**10), ["line 3: the limit on 'x' is finite"]),
        ("2 x >= -1e30;", ("-5e29", None), ["the limit on 'x' is finite"]),
        ("0.01 x <= 1e29;", (0, None), ["the limit on 'x' is infinite"]),
        ("1e-9 x <= 1e12;", (0, 10**21), ["1e20 or more"]),
        ("-2 x <= +inf;", (None, None), ["stays infinite"]),
        ("x >= -1e31;", (None, None), ["lp_solve would lose"]),
        ("int x; binary x;", (0, 1), ["only its first declaration", "declared integer"]),
        ("x <= -2;", (0, -2), ["line 3: 'x' has a negative upper bound"]),
        ("x <= 3; x <= 5;", (0, 3), ["the tighter one counts"]),
        ("free x, y;", (None, None), []),
        ("x <= 3; free x;", (None, None), ["given twice"]),
        ("x >= -2; bin x;", (0, 1), ["declared integer", "given twice"]),
        ("int z;", (0, None), ["line 3: 'z' is in no statement above"]),
    ],
)
def test_bounds(read, statements, sides, warns):
    program = read(PLAIN.replace("x <= 7;", statements), warns=warns)
    assert (program.columns[0], program.n, len(program.constraints)) == (Column("x", *sides), 2, 1)


@pytest.mark.parametrize(
    ("statements", "row", "warns"),
    [
        ("r: x >= 1;", Constraint("r", {0: 1}, 1), []),
        ("x + x >= 1;", Constraint("R2", {0: 2}, 1), []),
        ("r: x + y + 1 >= 2; r: <= 9;", Constraint("r", {0: 1, 1: 1}, 1, 9), []),
        ("x - y <= 2; R2: >= 1;", Constraint("R2", {0: 1, 1: -1}, 1, 2), []),
        ("3 >= x + y + 1 >= -1;", Constraint("R2", {0: 1, 1: 1}, -2, 2), ["lp_solve misplaces"]),
        ("r<1>: x >= 1;", Constraint("r<1>", {0: 1}, 1), []),
        ("r: 1e10 x <= 1e30;", Constraint("r", {0: 10**10}), []),
        ("r: x + 1e29 <= 1e30;", Constraint("r", {0: 1}, None, "9e29"), ["is finite"]),
        ("r: x - 9e29 <= 9e29;", Constraint("r", {0: 1}), ["is infinite"]),
        ("r: x <= 3// remark;\n;", Constraint("r", {0: 1}, None, 3), []),
        ("r: x// remark\n<= 3;", Constraint("r", {0: 1}, None, 3), ["line 4: // after 'x'"]),
        ("r: -9 <= x + 1 <= 2;", Constraint("r", {0: 1}, -10, 1), []),
        ("r: -1e31 <= x <= 2;", Constraint("r", {0: 1}, None, 2), ["lp_solve loses it"]),
        ("r: x <= 2e30; r: >= 2;", Constraint("r", {0: 1}, 2), ["lp_solve loses it"]),
        ("r: 3 >= 4;", Constraint("r", {}, 1), ["line 4: row 'r' has no variable"]),
        ("r: 0 >= -2;", Constraint("r", {}, -2), []),
        ("x - 2e1 + y <= 1;", Constraint("R2", {0: 1, 1: 1}, None, 21), []),
        ("3 x y = 6;", Constraint("R2", {0: 3, 1: 1}, 6, 6), ["line 4: 'y' has no sign"]),
        ("cap: x <= 1;", Constraint("cap_2", {0: 1}, None, 1), ["renamed"]),
    ],
)
def test_rows(read, statements, row, warns):
    assert read(PLAIN + statements, warns=warns).constraints[1:] == (row,)


@pytest.mark.parametrize("keyword", ["int", "integer", "INTEGER"])
def test_integers(read, keyword):
    assert read(f"{PLAIN}{keyword} y;", warns=["line 4: 1 column is"]).integers == {1}


@pytest.mark.parametrize("name", ["z<a>", "z[1]<a.b>", "integer", "semi", "sets", "infinit"])
def test_names(read, name):
    assert read(f"{PLAIN}x + {name}>=1;").columns[2].name == name


def test_an_objective_without_a_sense_is_maximized(read):
    assert read(PLAIN.replace("max:", ""), warns=["line 1: without max: or min:"]) == PROGRAM


@pytest.mark.parametrize(
    ("term", "warning"),
    [
        ("y/2", "not as arithmetic"),
        ("inf", "a sign"),
        ("infinite", "a sign"),
        ("- inf", "no space"),
        ("--infinity", "just one"),
        ("-inf2", "may take it for infinity"),
        ("a//b", "put a space before a comment"),
        ("z[a-b]", "lp_solve splits it"),
    ],
)
def test_doubtful_names(read, term, warning):
    assert read(f"{PLAIN}x <= {term};", warns=[warning]).columns[2].name == term.lstrip("- ")


def test_cplex_lp_with_a_colon_and_a_semicolon_is_still_cplex_lp(read):
    assert read("max: x \\ first; second\nst\n x <= 1\nend\n").constraints[0].name == "c1"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("7;", "7", "line 3: the file ends without ';'"),
        ("cap", "/* cap", "line 2: this comment is never closed"),
        ("max:", "cost:", "line 1: expected max: or min:"),
        ("max:", "/**/ max", "line 1: expected max: or min:"),
        ("5;", "5", "line 2: expected a number or a variable, not ':'"),
        ("5;", "5 >= 1;", "line 1: expected ';' to end the objective"),
        ("4;", "4", "line 2: only the middle of a range"),
        ("2 x + y", "1 >= x", "line 2: the two relations"),
        ("2 x + y", "x * y", "line 2: quadratic terms"),
        ("2 x + y", "2 (x + y)", "line 2: expected a number or a variable, not '('"),
        ("<= 4", "<=", "line 2: expected a number or a variable"),
        ("<= 4", "", "line 2: expected a relation"),
        ("<= 4", "<= 4,5", "line 2: expected a number or a variable, not ','"),
        ("<= 4", "<= y +inf", "line 2: infinity must stand alone"),
        ("x <= 7", "x >= 1e30", "line 3: 'x' cannot be at least +infinity"),
        ("x <= 7", "0 x >= 7", "line 3: this bound of 'x' has the factor 0"),
        ("x <= 7", "3 >= 2", "line 3: this relation has no variable"),
        ("x <= 7", ">= 2", "line 3: a relation needs a left side"),
        ("x <= 7", "cap: <= 2", "line 3: row 'cap' has this side already"),
        ("x <= 7", "other: <= 2", "line 3: there is no row 'other'"),
        ("x <= 7", "int x <= 7", "line 3: expected a variable or ';' after int"),
        ("x <= 7", "sec x", "line 3: semi-continuous variables"),
        ("x <= 7", "semis x", "line 3: semi-continuous variables"),
        ("x <= 7", "Semi-Continuous x", "line 3: semi-continuous variables"),
        ("x <= 7", "sets\n s: x:1, y:2 <= 2", "line 3: SOS constraints"),
        ("x <= 7", "sos2\n s: x:1, y:2", "line 3: SOS constraints"),
    ],
)
def test_refusals(read, old, new, message):
    with pytest.raises(InputError) as caught:
        read(PLAIN.replace(old, new), "bad.lp")
    assert f"bad.lp, {message}" in str(caught.value)
