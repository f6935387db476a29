import gzip
import re
from dataclasses import replace

import pytest
from gmpy2 import mpq

import farkas
from farkas import Column, Constraint, FarkasWarning, InputError, LinearProgram
from farkas.model.semidefinite import Pencil, SemidefiniteProgram
from support.matrix_proofs import ROOT_EIGHT, program, symmetric


@pytest.fixture
def read(tmp_path):
    def from_text(text, name="p.dat-s"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return farkas.read(tmp_path / name)

    return from_text


def test_the_meaning(read):
    columns = Column("x1", None), Column("x2", None)
    linear = LinearProgram(columns, [Constraint("block1[1]", {0: -1}, -3)], {0: 1, 1: 2})
    terms = {0: symmetric(1, 0, 0), 1: symmetric(0, 0, "1/10")}
    pencil = Pencil(2, symmetric(0, 1, 0), terms)
    assert read(ROOT_EIGHT.replace("2 2 2 2 1", "2 2 2 2 0.1")) == SemidefiniteProgram(
        linear, (pencil,)
    )


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        ("\n", " \n\n"),
        (" ", "\t"),
        ('"', "* a remark\n*"),
        (" = mDIM", " mDIM"),
        (" = mDIM", " (3 before reduction)"),
        (" = mDIM", ";"),
        ("-1 2 =", "(-1, 2) (4 rows at first) ="),
        ("\n1 2\n", "\n1 2 {2 costs}\n"),
        ("2 2 2 2 1", "2 2 2 2 1\n-----\nend of 1 problem\n2 blocks in all"),
        ('"', "*INTEGER points are not asked for\n* 2 variables\n*"),
        ("-1 2 =", "(-1, 2) ="),
        ("\n1 2\n", "\n{+1.0,+2.0e+00}\n"),
        ("\n1 2\n", "\n1\n2\n"),
        ("0 2 1 2 -1", "0,2,2,1,-1.0D0 * the lower triangle"),
        ("0 2 1 2 -1", "0 2 1 2 -1\n0 2 2 1 -1.00\n1 2 1 2 0"),
    ],
)
def test_spellings(read, old, new):
    assert read(ROOT_EIGHT.replace(old, new)) == program()


def test_packed_or_under_any_name(read):
    assert read(gzip.compress(ROOT_EIGHT.encode()), "p.dat-s.gz") == program()
    assert read(ROOT_EIGHT.replace('"', "*"), "p.txt") == program()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2 2 2 2 1", "2 2 2 3 1", r"10: entry \(2, 3\) is outside block 2"),
        ("2 2 2 2 1", "2 2 0 2 1", r"10: entry \(0, 2\) is outside block 2"),
        ("-1 2 =", "-1 -2 =", "8: .*which is diagonal"),
        ("2 2 2 2 1", "0 2 2 1 5", "10: .*two values, -1 and 5"),
        ("2 2 2 2 1", "3 2 2 2 1", "10: matrix 3 is not among 0 to 2"),
        ("2 2 2 2 1", "2 3 2 2 1", "10: block 3 is not among 1 to 2"),
        ("2 2 2 2 1", "2 2 2 2", "10: expected five numbers"),
        ("2 2 2 2 1", "2 2 2 2 1,5", "10: expected five numbers"),
        ("2 2 2 2 1", "2 2 2 2 nan", "10: 'nan' is not a finite"),
        ("2 2 2 2 1", "2 2 2 1.5 1", "10: expected an index"),
        ("\n1 2\n", "\n1\n", "6: the costs must number 2, but line 5 has too few"),
        ("\n1 2\n", "\n1 2 3\n", "5: the costs must number 2"),
        ("\n1 2\n", "\n(1) (2) (3)\n", "5: the costs must number 2"),
        ("\n1 2\n", "\n(1 2 3 costs)\n", "5: the costs must number 2"),
        ("2 = mDIM", "2 2 blocks", "2: expected only the number of variables"),
        ("2 2 2 2 1", "l 2 2 2 1", "10: expected an index"),
        ("2 2 2 2 1", "end\n2 2 2 2 1", "10: 'end' is no entry, yet data follows on line 11"),
        ("2 2 2 2 1", "INTEGER 1", "10: expected five numbers"),
        ("2 2 2 2 1", "*INTEGER\n*3 x3", "11: the integer variable 3 is not among 1 to 2"),
        ("2 2 2 2 1", "*INTEGER\n*1 2", "11: expected one index a line"),
        ("2 2 2 2 1", "*RANK1\n*3", "11: the rank-1 block 3 is not among 1 to 2"),
        ("2 2 2 2 1", "*RANK1\n*1", "11: block 1 is diagonal"),
        ("-1 2 =", "0 2 =", "4: a block cannot have the size 0"),
        ("-1 2 =", "-1 100000 =", "4: .*--limit entries=N"),
        ("-1 2 =", "-1000000000 2 =", "4: .*--limit size=N"),
        ("2 = mDIM", "1000000000", "2: .*--limit size=N"),
        ("2 = mDIM", "0", "2: .*at least 1"),
        (ROOT_EIGHT.partition("\n1 2\n")[2], "", "5: the file ends before the first entry"),
    ],
)
def test_a_fault_names_its_line(read, old, new, cause):
    with pytest.raises(InputError, match=f"p.dat-s, line {cause}"):
        read(ROOT_EIGHT.replace(old, new))


INTEGER = "this is the relaxation: 1 integer variable"
RANK = "this is the relaxation: the condition of rank 1 is dropped from 1 block"


@pytest.mark.parametrize(
    ("ending", "integers", "warnings"),
    [
        ("*INTEGER\n*2\n", {1}, [f"11: {INTEGER}"]),
        ("*INTEGERS*\n*2", {1}, [f"11: {INTEGER}"]),
        ("* integer variables\n\n * 2\n* 1 more remark", {1}, [f"11: {INTEGER}"]),
        ("*INTEGER\n*1 trucks\n* integer too:\n*2 * 3 at most", {0, 1}, ["11: .* 2 integer"]),
        ("*INTEGER\n*1\n*RANK1\n*2 the moments", {0}, [f"11: {INTEGER}", f"13: {RANK}"]),
        ("*RANK1\n*2\n*INTEGER\n*1", {0}, [f"11: {RANK}", f"13: {INTEGER}"]),
        ("*INTEGER\n*RANK1\n*2", set(), [f"12: {RANK}"]),
        ("*INTEGER 1 2", set(), ["11: this line .* is ignored"]),
        ("*INTEGER\n*x1", set(), ["12: this line .* is ignored"]),
    ],
)
def test_scip_sdps_sections_are_not_dropped_silently(read, ending, integers, warnings):
    with pytest.warns(FarkasWarning) as caught:
        found = read(ROOT_EIGHT + ending)
    assert (found.linear.integers, found.pencils) == (integers, program().pencils)
    for pattern, each in zip(warnings, caught, strict=True):
        assert re.search(f"line {pattern}", str(each.message))


def test_writing(tmp_path):
    original = program(ROOT_EIGHT.replace("-3", "-3.125e-2"))
    farkas.write(original, tmp_path / "p.dat-s.gz")
    again = farkas.read(tmp_path / "p.dat-s.gz")
    assert (again.pencils, again.linear.objective) == (original.pencils, {0: 1, 1: 2})
    assert again.linear.rows[0].content() == original.linear.rows[0].content()
    with pytest.raises(InputError, match=r"must end in \.dat-s"):
        farkas.write(original, tmp_path / "p.mps")


def test_the_writer_says_what_it_changes(tmp_path):
    rows = [Constraint("e", {0: mpq(1, 3)}, 1, 1)]
    linear = replace(program().linear, constraints=rows, maximize=True, constant=1)
    with pytest.warns(FarkasWarning) as caught:
        farkas.write(replace(program(), linear=linear), tmp_path / "p.dat-s")
    said = " ".join(str(each.message) for each in caught)
    assert all(word in said for word in ("negated", "constant", "equation", "multiplied by 3"))
    again = farkas.read(tmp_path / "p.dat-s").linear
    assert again.objective == {0: -1, 1: -2}
    assert [(row.terms, row.b) for row in again.rows] == [({0: 1}, 3), ({0: -1}, -3)]
