"""A certificate against the `OracleProgram` that it came from."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from gmpy2 import mpq

import farkas
from farkas import Answer, InputError, OracleError, OracleProgram, Row, verify
from farkas.certificates.checker import ORACLE_FACTS
from farkas.certificates.proofs import DualBound, Feasible, Optimal, Statement
from farkas.lp.program_definition import ASSUMED
from support import research_programs

OPTIMA = {"vamos": 1, "jms": None, "steiner": Fraction(35, 4), "benders": -108390}
ROWS, POINT, RAY = ASSUMED.values()


@pytest.fixture(scope="module", params=OPTIMA)
def solved(request, tmp_path_factory):
    build = getattr(research_programs, request.param)
    result = farkas.solve(build())
    assert result.status == "optimal" and OPTIMA[request.param] in (None, result.value)
    result.certificate.save(path := tmp_path_factory.mktemp("proof") / "proof.json")
    return build, result, path


def edited(path, edit):
    document = json.loads(path.read_text("utf-8"))
    edit(document)
    (copy := path.with_name("edited.json")).write_text(json.dumps(document), "utf-8")
    return copy


class TestResearchPrograms:
    def test_a_fresh_process_verifies_the_file_and_loads_no_solver(self, solved):
        build, result, path = solved
        script = (
            "import sys, farkas; from support import research_programs as programs;"
            f"print(farkas.verify({str(path)!r}, programs.{build.__name__}())); print(*sys.modules)"
        )
        env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1]), "PYTHONHASHSEED": "7"}
        output = subprocess.check_output([sys.executable, "-c", script], text=True, env=env)
        claim, trusted, modules = output.splitlines()
        assert claim.startswith("valid:") and claim.endswith(f" is {result.value}")
        assert trusted == f"taken on trust: {ROWS}; {POINT}"
        solvers = "simplex", "conic", "engines", "kernels", "rational", "lp.solving", "lp.methods"
        assert not {"numba", "highspy", *[f"farkas.{s}" for s in solvers]} & set(modules.split())

    def test_a_changed_side_is_named(self, solved):
        build, _, path = solved
        reason = verify(path, build(shift=Fraction(1, 1000))).reason
        assert "for that label: its right-hand side is" in reason

    def test_a_changed_label_is_named(self, solved):
        build, _, path = solved

        def copy_label(document):
            rows = document["statement"]["rows"]
            rows[-1]["label"] = rows[-2]["label"]

        def invent_label(document):
            document["statement"]["rows"][-1]["label"] = "invented"

        assert verify(forged := edited(path, copy_label))
        assert "is not the row that the problem has" in verify(forged, build()).reason
        reason = verify(edited(path, invent_label), build()).reason
        assert "no row with the label 'invented': row_of raised" in reason

    def test_a_changed_objective_is_named(self, solved):
        build, _, path = solved
        program = build()
        program.statement = replace(program.statement, objective={0: mpq(7)})
        assert "the cost of column" in verify(path, program).reason

    def test_a_point_that_only_the_oracle_rejects_is_named(self, solved):
        build, result, _ = solved
        program = build()
        point = farkas.feasible(program.statement.n, known=program.statement.rows).x
        if program.oracle(program.query(point)) in (None, []) or build.__name__ == "jms":
            direction = [program.statement.objective.get(j, 0) for j in range(len(point))]
            known = [*program.statement.rows, Row(direction, 100)]
            point = farkas.maximize(direction, known=known).x
        forged = Feasible(replace(result.certificate.statement, rows=program.statement.rows), point)
        assert verify(forged) and "the point violates row" in verify(forged, program).reason

    def test_the_bound_rests_on_row_of_alone(self, solved):
        build, result, _ = solved
        bound = result.bound_certificate
        assert set(bound.statement.rows) == {row for row, y in bound.multipliers if y}
        assert verify(bound).trusted == (ORACLE_FACTS["multipliers"],)
        assert verify(bound, build()).trusted == (ROWS,)


def row_of(label):
    return Row([2, 0], {"cap": 3}[label], label=label)


def cap(x):
    return row_of("cap") if 2 * x[0] > 3 else None


def strip(oracle=cap, c=(1, 0), **changes):
    data = {"maximize": True, "bounds": (0, None), "row_of": row_of} | changes
    return OracleProgram(c, oracle, **data)


@pytest.fixture(scope="module")
def proof():
    return farkas.solve(strip()).certificate


def test_an_oracle_with_a_wrong_side_gives_a_proof_that_its_definition_refuses():
    wrong = strip(lambda x: Row([2, 0], 2, label="cap") if x[0] > 1 else None, row_of=None)
    assert verify(proof := farkas.solve(wrong).certificate)
    assert verify(proof, strip()).reason.endswith("its right-hand side is 2, not 3")


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        (strip(maximize=False), "the sense of the objective differs"),
        (strip(c=(1, 0, 0)), "row_of's answer does not fit: the row has 2 coefficients"),
        (strip(bounds=(-1, None)), "its right-hand side is 0, not 1"),
        (strip(bounds=(-1, None), row_of=None), "its right-hand side is 0, not 1"),
        (strip(bounds=None), "no row with the label ('lower', 'x[0]'): row_of raised KeyError"),
        (strip(known=[Row([1, 0], 1, label="new")]), "the point violates row 'new'"),
        (strip(known=[Row([1, 0], 9)], row_of=None), "lacks or alters the known row"),
        (strip(row_of=lambda _: Row([3, 0], 3)), "its coefficient in column 'x[0]' is 2, not 3"),
        (strip(row_of=lambda _: Row([2, 0], 3, equation=True)), "it is no equation"),
        (strip(row_of=lambda _: None), "row_of returned None"),
        (strip(None, row_of=None), "its row 'cap' is not a row of the problem"),
        (strip(lambda _: [Row([0, 1], 9), Row([1, 0], 1, label="b")]), "violates row 'b'"),
        (strip(lambda _: Row([0, 1], 9)), "by a row that it satisfies"),
        (strip(lambda _: Answer(Row([1, 0], 1, label="b"), feasible=True)), "violates row 'b'"),
        (strip(lambda _: Answer(feasible=False)), "feasible=False"),
        (strip(lambda _: [1, 0], facet_complexity=9), "with the normal [1, 0]"),
    ],
)
def test_each_refusal_names_its_cause(proof, program, cause):
    assert cause in verify(proof, program).reason


def test_an_unlabelled_row_cannot_be_rebuilt():
    unlabelled = strip(lambda x: cap(x) and Row([2, 0], 3), row_of=None)
    assert "needs a label" in verify(farkas.solve(unlabelled).certificate, strip()).reason


def never(_):
    raise AssertionError("a float oracle was asked")


@pytest.mark.parametrize(
    ("program", "trusted"),
    [
        (strip(float_oracle=never), (ROWS, POINT)),
        (strip(lambda _: iter(())), (ROWS, POINT)),
        (strip(lambda _: Answer(row_of("cap"), (0, 0))), (ROWS, POINT)),
        (strip(row_of=None), (ORACLE_FACTS["multipliers"], POINT)),
        (strip(None, float_oracle=never), (ORACLE_FACTS["point"], ROWS)),
        (strip(None), (ORACLE_FACTS["point"], ROWS)),
        (strip(known=[row_of("cap")]), (POINT,)),
        (strip(None, known=[row_of("cap")], row_of=None), ()),
    ],
)
def test_the_verdict_says_what_is_left_on_trust(proof, program, trusted):
    assert verify(proof, program).trusted == trusted


def test_a_certificate_cannot_hide_its_rows_by_calling_itself_complete(proof):
    forged = replace(proof, statement=replace(proof.statement, complete=True))
    assert ORACLE_FACTS["multipliers"] in verify(forged, strip(row_of=None)).trusted


def test_rows_from_bare_normals_rest_on_the_facet_complexity():
    program = strip(lambda x: cap(x) and [1, 0], facet_complexity=12, row_of=None)
    rows, phi, point = verify(farkas.solve(program).certificate, program).trusted
    assert (rows, point) == (ORACLE_FACTS["multipliers"], POINT) and "at most 12" in phi


def test_the_ray_is_put_to_recession():
    upwards = strip(c=(0, 1), recession=lambda d: row_of("cap") if d[0] > 0 else None)
    proof = farkas.solve(upwards).certificate
    assert verify(proof, upwards).trusted == (POINT, RAY)
    assert verify(proof, strip(c=(0, 1))).trusted == (ORACLE_FACTS["ray"], POINT)
    assert verify(forged := replace(proof, ray=(1, 1)))
    assert "the ray violates row 'cap'" in verify(forged, upwards).reason


def test_the_oracle_gets_its_own_type_of_number(proof):
    asked = []
    program = strip(lambda *query: asked.append(query), names=["x[0]", "x[1]"])
    assert verify(proof, program, numbers="fraction") and verify(proof, program, numbers="integer")
    (x,), (p, q) = asked
    assert (type(x["x[0]"]), type(p["x[0]"]), p[0], q) == (Fraction, int, 3, 2)
    with pytest.raises(InputError, match="numbers must be"):
        verify(proof, program, numbers="float")
    with pytest.raises(InputError, match="numbers goes with"):
        verify(proof, numbers="fraction")


@pytest.mark.parametrize(
    "program",
    [
        strip(lambda _: False),
        strip(lambda _: [1, 0]),
        strip(lambda _: Row([1], 0)),
        strip(row_of=str),
    ],
)
def test_a_function_that_breaks_its_contract_is_an_error(proof, program):
    with pytest.raises(OracleError):
        verify(proof, program)


def test_rounding_in_row_of_is_admitted():
    row = Row([1], "3/10", label="cap")
    statement = Statement(1, (row,), False, {0: mpq(1)})
    data = {"maximize": True, "row_of": lambda _: Row([1], 0.1 + 0.2)}
    proof = Optimal(statement, row.b, (row.b,), ((row, 1),))
    assert verify(proof, OracleProgram([1], floats="rounded", **data)).rounded
    assert not verify(proof, OracleProgram([1], **data))


def test_vipr_has_no_labels_to_rebuild(proof, tmp_path):
    proof.save(path := tmp_path / "proof.vipr")
    with pytest.raises(InputError, match="lacks the labels"):
        verify(path, strip())


class TestTheBoundOfAListedLp:
    lp = replace(farkas.read(Path(__file__).parents[2] / "examples" / "bakery.lp"), constant=5)

    @pytest.fixture(params=[True, False])
    def solved(self, request):
        sign = 1 if request.param else -1
        costs = {j: sign * c for j, c in self.lp.objective.items()}
        lp = replace(self.lp, objective=costs, maximize=request.param)
        return lp, farkas.solve(lp)

    @pytest.mark.parametrize("name", ["bound.json", "bound.vipr"])
    def test_it_holds_only_its_rows_and_leaves_nothing_on_trust(self, solved, tmp_path, name):
        lp, result = solved
        bound = result.bound_certificate
        assert len(bound.statement.rows) == len(bound.multipliers) < len(lp.rows)
        bound.save(path := tmp_path / name)
        for verdict in verify(path), verify(path, lp):
            assert str(result.value) in verdict.proved and verdict.trusted == ()
        assert "another problem" in verify(path, replace(lp, constraints=())).reason

    def test_no_claim_with_a_point_may_omit_rows(self, solved, tmp_path):
        lp, result = solved
        forged = replace(result.certificate, statement=result.bound_certificate.statement)
        assert verify(forged) and "lacks or alters" in verify(forged, lp).reason
        forged.save(path := tmp_path / "optimum.vipr")
        ends = f"-inf {result.value}" if lp.maximize else f"{result.value} inf"
        path.write_text(path.read_text().replace(f"{result.value} {result.value}", ends))
        assert verify(path) and "lacks or alters" in verify(path, lp).reason

    def test_trimming_does_not_adopt_a_foreign_row(self):
        foreign = Row([1], 0)
        proof = DualBound(Statement(1, (), True, {0: mpq(1)}), mpq(0), ((foreign, mpq(1)),))
        assert "not a row of the problem" in verify(proof.without_unused_rows()).reason
