from decimal import Decimal
from fractions import Fraction
from math import lcm

import numpy as np
import pytest
import sympy
from gmpy2 import mpfr, mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

from farkas import InputError
from farkas.model.numbers import (
    approximately,
    brief,
    exact,
    exact_vector,
    over_common_denominator,
    parse_number,
    quoted,
)

FLOATS = st.floats(allow_nan=False, allow_infinity=False)


@pytest.mark.parametrize(
    "text", ["0", "-0.0", "+.5", "5.", "010", "1e400", "-1.25E-3", " 7 ", "-6/4", "+1/3"]
)
def test_text_is_read_as_fraction_reads_it(text):
    assert parse_number(text) == Fraction(text)


def test_other_spellings():
    assert parse_number("2D-1") == mpq(1, 5)
    assert parse_number("\N{MINUS SIGN}3") == -3
    assert parse_number("1" + "0" * 10_000) == 10**10_000


@pytest.mark.parametrize(
    "value",
    [
        *["", ".", "e5", "1e", "1/0", "1/-2", "1,5", "0x10", "1_0", "nan", "inf", "1e999999999"],
        *[float("nan"), -np.inf, Decimal("NaN"), mpfr("inf"), sympy.oo, sympy.sqrt(2)],
        *[None, 1j, np.complex128(1), b"1", [1], np.ones(1), np.ma.masked, sympy.Symbol("x")],
    ],
    ids=repr,
)
def test_what_is_no_rational_is_refused(value):
    with pytest.raises(InputError):
        exact(value)


@pytest.mark.parametrize(
    "tenth",
    [
        *[0.1, "0.1", Decimal("0.1"), Fraction(1, 10), mpq(1, 10), mpfr("0.1")],
        *[np.float64(0.1), np.float32(0.1), np.float16(0.1), np.array(0.1)],
        *[np.array(0.1, np.float32), sympy.Rational(1, 10), sympy.Float(0.1)],
        sympy.Float("0.1", 40),
    ],
    ids=repr,
)
def test_every_tenth_is_one_tenth(tenth):
    assert type(exact(tenth)) is mpq
    assert exact(tenth) == mpq(1, 10)


@pytest.mark.parametrize("one", [1, True, mpz(1), np.uint8(1), np.True_, sympy.S.One], ids=repr)
def test_integers(one):
    assert exact(one) == 1


@given(FLOATS)
def test_both_readings_of_a_float(x):
    assert exact(x) == exact(np.float64(x)) == Fraction(repr(x))
    assert exact(x, "binary") == exact(sympy.Float(x), "binary") == Fraction(x)


def test_numpy_print_options_do_not_change_a_number():
    with np.printoptions(legacy="1.13", precision=3):
        assert exact(np.float64(1 / 3)) == Fraction(repr(1 / 3))
        assert exact(np.float32(1 / 3)) == Fraction("0.33333334")


def test_a_vector_names_its_bad_entry():
    assert exact_vector(iter([1, "1/2"]), "c") == (1, mpq(1, 2))
    with pytest.raises(InputError, match="c, entry 1"):
        exact_vector([1, np.nan], "c")
    for unordered in ("12", {1, 2}, {0: 1}, 3):
        with pytest.raises(InputError, match="c must be a sequence"):
            exact_vector(unordered, "c")


@given(st.lists(st.fractions()))
def test_the_common_denominator_is_the_least(values):
    numerators, denominator = over_common_denominator([mpq(value) for value in values])
    assert denominator == lcm(*(value.denominator for value in values))
    assert [mpq(p, denominator) for p in numerators] == values


@given(st.fractions(), st.integers(-500, 500))
def test_a_decimal_has_twelve_good_digits(fraction, power):
    value = fraction * Fraction(10) ** power
    assert abs(Fraction(approximately(mpq(value))) - value) <= abs(value) / 10**11


def test_messages_stay_short_and_inert():
    assert brief(mpq(-1, 3)) == "-1/3"
    assert brief(mpq(10**400, 3)) == "≈3.33333333333e+399"
    assert quoted("\x1b[2J") == r"'\x1b[2J'"
    assert len(quoted(10**10_000)) == 60
    assert quoted((10**10_000,)) == "<tuple>"


def test_plain_decimals_in_every_spelling():
    for sign in "", "-", "+":
        for digits in "0", "010", "08.", ".5", ".050", "00.08", "12.340", "9" * 50 + ".1":
            assert parse_number(sign + digits) == Fraction(sign + digits)
