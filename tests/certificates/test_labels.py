"""Labels and names come back from a file as they went in, or saving warns."""

import enum
import json
import math
from collections import namedtuple
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpfr, mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

from farkas import FarkasWarning, InputError, Row, load, verify
from farkas.certificates.proofs import Feasible, Statement
from farkas.formats.proofs import labels
from farkas.formats.proofs.storage import from_json

SAMPLE = Path(__file__).parent / "samples" / "v2" / "feasible.json"
Edge = namedtuple("Edge", "tail head")
Colour = enum.Enum("Colour", "RED")
Level = enum.IntEnum("Level", "LOW")
pytestmark = pytest.mark.filterwarnings("error::farkas.FarkasWarning")


@dataclass(frozen=True)
class Cut:
    side: int


class Unordered(tuple):
    def __hash__(self):
        return hash(frozenset(self))


def labelled(*given, names=None):
    rows = tuple(Row({0: 1}, 1, label=label) for label in given)
    n = len(names or "x")
    return Feasible(Statement(n, rows, True, names=names), (mpq(0),) * n)


IN_VERSION_1 = [
    *(np.True_, np.int8(-3), np.uint64(2**64 - 1), np.str_("a"), mpz(7), 10**400, Level.LOW),
    *(Fraction(1, 3), mpq(-2, 7), Edge(1, "b"), frozenset({frozenset({np.False_}), ()})),
]
IN_VERSION_2 = [
    *(0.5, 0.1, -0.0, 2.0, 1e300, 5e-324, math.inf, -math.inf, np.float32(0.1), np.float64(0.1)),
    *(mpfr(0.1), b"", b"\x00\xff", np.bytes_(b"a"), Decimal("1.10"), Decimal("-1E+30")),
    *(Decimal("Infinity"), ("cut", frozenset({0.5, (b"a",)}))),
]


@pytest.mark.parametrize(
    ("label", "version"), [*[(x, 1) for x in IN_VERSION_1], *[(x, 2) for x in IN_VERSION_2]]
)
def test_a_label_comes_back_in_the_lowest_version_that_holds_it(label, version, tmp_path):
    labelled(label).save(path := tmp_path / "proof.json")
    assert load(path).statement.rows[0].label in {label}
    assert json.loads(path.read_text())["version"] == version


@given(
    st.recursive(
        st.floats(allow_nan=False) | st.binary() | st.decimals(-1e9, 1e9, places=5),
        lambda inner: st.lists(inner).map(tuple) | st.frozensets(inner),
        max_leaves=10,
    )
)
def test_floats_bytes_and_decimals_keep_their_type(label):
    back = labels.decode(json.loads(json.dumps(labels.encode(label))))
    assert (back, hash(back), type(back)) == (label, hash(label), type(label))


@pytest.mark.parametrize(
    ("label", "advice"),
    [
        (Cut(1), r"Cut\(side=1\).*a tuple of its fields"),
        (("cut", Colour.RED), "'cut', <Colour.RED.*name or value"),
        (object(), "type object, use strings"),
        (math.nan, "NaN"),
        (Decimal("NaN"), "NaN"),
        (frozenset({np.float32("nan")}), "NaN"),
        (Unordered((1, 2)), "type Unordered"),
        (mpfr("0.1", 200), "type mpfr"),
    ],
)
def test_one_warning_names_a_lost_label_and_what_to_use(label, advice, tmp_path):
    with pytest.warns(FarkasWarning, match=advice) as caught:
        labelled("kept", label, Cut(2)).save(tmp_path / "proof.json")
    [warning] = caught
    assert "and 1 more" in str(warning.message)
    assert warning.filename == __file__
    assert verify(tmp_path / "proof.json")


def test_a_lost_name_warns(tmp_path):
    with pytest.warns(FarkasWarning, match=r"the variable name Cut\(side=1\)"):
        labelled(names=(Cut(1),)).save(tmp_path / "proof.json")


def sample():
    names = (("r", 0, 1), frozenset("ab"), "z")
    return labelled(("at", 0.5), -math.inf, b"\x00\xff", Decimal("1.10"), names=names)


def test_version_2_is_read_and_written_as_it_was(tmp_path):
    assert load(SAMPLE) == sample()
    sample().save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == SAMPLE.read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        *[('"0.5"', new, "not a label") for new in ('"nan"', '"1e999"', '"1_0"', '"1+1"', "0.5")],
        *[('"00ff"', new, "not a label") for new in ('"0"', '"00 ff"', "1")],
        ('"1.10"', '"sNaN"', "not a label"),
        ('"1.10"', '"1E+999999999999"', "exponent"),
        ('"z"', "3", "found the integer 3"),
        ('"version": 2', '"version": 1', "names: entry 0: expected a string"),
    ],
)
def test_malformed_labels_and_names_are_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        from_json(SAMPLE.read_text().replace(old, new))
