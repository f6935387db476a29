"""`column_of`, and a certificate against its master."""

from dataclasses import replace
from fractions import Fraction

import pytest

import farkas
from farkas import MasterColumn, MasterProgram, OracleError, generate_columns, verify

PAIRS = [(0, 1), (0, 2), (1, 2)]
COVER = [(">=", 2), (">=", 2), ("=", 3)]


def master(constraints=COVER, cost=5, maximize=False):
    """The arguments for a master whose columns are the pairs out of three items."""

    def column_of(pair):
        if pair not in PAIRS:
            raise ValueError("no pair")
        return MasterColumn(dict.fromkeys(pair, 1), cost, pair)

    def pricing(cost):
        sign = -1 if maximize else 1
        return lambda y: [column_of(p) for p in PAIRS if sign * (cost - y[p[0]] - y[p[1]]) < 0]

    functions = {"price": pricing(cost), "farkas_price": pricing(0), "column_of": column_of}
    return {"constraints": constraints, "maximize": maximize, **functions}


CASES = {
    "the master's minimum is 35/2": (master(), "column_of", "price"),
    "the master's maximum is 15/2": (master([("<=", 1)] * 3, 5, True), "column_of", "price"),
    "the master is infeasible": (master([(">=", 3), ("<=", 1), ("=", 1)]), "farkas_price"),
    "the master is unbounded": (master([(">=", 1), (">=", 2), ("=", 1)], -1), "column_of"),
}


@pytest.mark.parametrize("claim", CASES)
def test_a_saved_certificate_is_checked_against_the_master(claim, tmp_path):
    arguments, *functions = CASES[claim]
    generate_columns(**arguments).certificate.save(path := tmp_path / "proof.json")
    verdict = verify(path, MasterProgram(**arguments))
    assert verdict.proved == claim
    assert [fact.split()[0] for fact in verdict.trusted] == functions


def certificate(claim):
    return generate_columns(**CASES[claim][0]).certificate


@pytest.mark.parametrize(
    ("claim", "arguments", "cause"),
    [
        ("the master's minimum is 35/2", master(cost=6), "its right-hand side is 5, not 6"),
        ("the master's minimum is 35/2", master([(">=", 1), *COVER[1:]]), "the cost of column"),
        (
            "the master's minimum is 35/2",
            master() | {"column_of": {}.__getitem__},
            "column_of raised",
        ),
        ("the master's minimum is 35/2", master() | {"column_of": str}, "must be a MasterColumn"),
        (
            "the master's minimum is 35/2",
            master() | {"price": master(cost=4)["price"]},
            "the point",
        ),
        ("the master is unbounded", master([(">=", 1), (">=", 2), ("=", 1)], 1), "is -1, not 1"),
        ("the master is unbounded", master([(">=", 1), (">=", 2), ("=", 2)], -1), "the sum of the"),
        ("the master is unbounded", master([(">=", 1)] * 4, -1), "lacks constraint 3"),
        (
            "the master is infeasible",
            CASES["the master is infeasible"][0] | {"columns": [MasterColumn([1, 0, 0], 9, "one")]},
            "the ray violates row 'one'",
        ),
        (
            "the master is infeasible",
            CASES["the master is infeasible"][0]
            | {"farkas_price": lambda _: MasterColumn([1, 0, 0], 9, "one")},
            "the ray violates row 'one'",
        ),
    ],
)
def test_each_refusal_names_its_cause(claim, arguments, cause):
    assert cause in verify(certificate(claim), MasterProgram(**arguments)).reason


def test_without_column_of_the_columns_are_trusted():
    program = MasterProgram(**master() | {"column_of": None})
    verdict = verify(certificate("the master's minimum is 35/2"), program)
    assert verdict.trusted[0] == "the listed columns belong to the master"


def test_both_proofs_at_a_limit():
    proof, program = certificate("the master's minimum is 35/2"), MasterProgram(**master())
    duals = farkas.certificates.proofs.Feasible(proof.statement, proof.point)
    assert verify(duals, program).proved == "no solution of the master has a value below 35/2"
    columns = [master()["column_of"](pair) for pair in PAIRS]
    early = generate_columns(**master(), columns=columns, max_calls=0)
    verdict = verify(early.columns_certificate, program)
    assert verdict.proved == "the master has a solution of value 35/2"


def test_an_exact_column_that_differs_from_column_of_is_an_error():
    with pytest.raises(OracleError, match=r"cost=4.*column_of gives.*cost=5"):
        generate_columns(**master() | {"price": master(cost=4)["price"]})
    with pytest.raises(OracleError, match="whose label column_of refuses"):
        generate_columns(**master() | {"price": lambda _: MasterColumn([1, 1, 1], 0, "all")})


@pytest.mark.parametrize("rebuilt", [True, False])
def test_a_rounded_column_never_enters_the_proof(rebuilt):
    arguments = master(cost=Fraction(1, 3))

    def float_price(y):
        return [replace(column, cost=1 / 3) for column in arguments["price"](y)]

    changes = {"float_price": float_price} | ({} if rebuilt else {"column_of": None})
    assert generate_columns(**arguments | changes).value == Fraction(7, 6)
