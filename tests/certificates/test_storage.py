import copy
import gzip
import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from farkas import FarkasWarning, InputError, Row, load, verify
from farkas.certificates.proofs import Certificate, Feasible, Infeasible, Statement
from farkas.formats.proofs import labels
from farkas.formats.proofs.storage import KINDS, from_json
from support.proofs import EXAMPLES, feasible, infeasible, optimal, workshop

SAMPLES = Path(__file__).parent / "samples" / "v1"
OPTIMAL = (SAMPLES / "optimal.json").read_text()


@pytest.fixture
def reloaded(tmp_path):
    def through_a_file(certificate, name="proof.json"):
        certificate.save(tmp_path / name)
        return load(tmp_path / name)

    return through_a_file


@pytest.mark.parametrize("claim", EXAMPLES)
def test_version_1_is_read_and_written_as_it_was(claim, tmp_path):
    sample = SAMPLES / f"{claim}.json"
    assert load(sample) == EXAMPLES[claim]()
    assert verify(sample)
    EXAMPLES[claim]().save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == sample.read_text()


def test_every_claim_has_a_kept_sample():
    assert {*EXAMPLES, "analysis"} == set(KINDS)  # test_analysis.py has that one
    assert all((SAMPLES / f"{claim}.json").exists() for claim in KINDS)


def test_the_example_in_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "certificates.md").read_text(encoding="utf-8")
    example = page.partition("```json")[2].partition("```")[0]
    assert verify(from_json(example)).proved == "the maximum is 1/2"


def test_gzip(reloaded, tmp_path):
    assert reloaded(optimal(), "proof.json.gz") == optimal()
    assert gzip.decompress((tmp_path / "proof.json.gz").read_bytes()).decode() == OPTIMAL


def test_coefficients_keep_their_form(reloaded):
    assert reloaded(feasible()).statement.rows[0].a == (1, 0)
    assert reloaded(infeasible()).statement.rows[1].a == {0: 1}


def test_numbers_of_100000_digits(reloaded):
    x = mpq(10**100_000 + 1, 3**200_000)
    certificate = Feasible(Statement(1, (Row([1], x, label=(10**5000,)),), True), (x,))
    assert reloaded(certificate) == certificate
    assert "the point violates" in verify(reloaded(replace(certificate, point=(2 * x,)))).reason


LABELS = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text() | st.fractions(),
    lambda inner: st.lists(inner).map(tuple) | st.frozensets(inner),
    max_leaves=10,
)


@given(LABELS)
def test_labels_survive(label):
    back = labels.decode(json.loads(json.dumps(labels.encode(label))))
    assert back == label
    assert type(back) is (mpq if type(label) is Fraction else type(label))


def test_other_labels_become_text(reloaded):
    deep = ()
    for _ in range(2000):
        deep = (deep,)
    given = [(np.int64(3), np.str_("a")), 0.5, range(2), "\ud800", deep]
    rows = tuple(Row([1], 1, label=label) for label in given)
    with pytest.warns(FarkasWarning, match="range.* is saved as text .and 1 more"):
        back = reloaded(Feasible(Statement(1, rows, True), (mpq(0),))).statement.rows
    assert [row.label for row in back[:4]] == [(3, "a"), 0.5, "range(0, 2)", "\ud800"]
    assert "<tuple>" in repr(back[4].label)


def test_a_multiplier_keeps_its_own_label(reloaded):
    statement = Statement(1, (Row([0], -1, label="stated"),), True)
    used = [(Row([0], -1, label=label), mpq(1)) for label in ("other", "stated", "other")]
    back = reloaded(Infeasible(statement, tuple(used)))
    assert list(back.multipliers) == used
    assert len(back.statement.rows) == 2
    assert verify(back)


def test_saving_does_not_make_a_foreign_row_part_of_the_problem(tmp_path):
    forged = Infeasible(optimal().statement, ((Row({}, -1), mpq(1)),))
    with pytest.raises(InputError, match="not in the problem"):
        forged.save(tmp_path / "proof.json")
    with pytest.raises(InputError, match="no certificate"):
        Certificate(forged.statement).save(tmp_path / "proof.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("farkas-certificate", "other", "not a certificate"),
        ('"version": 1', '"version": 3, "novel": 0.5', "version 3, not 1 or 2; a newer farkas"),
        ('"version": 1', '"version": true', "version: expected an integer"),
        ('"version": 1,', "", "'version' is missing"),
        ('"optimal"', '"best"', "unknown claim 'best'"),
        ('"optimal"', '"feasible"', "unknown key 'value'"),
        ('"value": "22/3"', '"value": "22/3", "value": "1"', "'value' stands twice"),
        ('"value": "22/3",', "", "'value' is missing"),
        ('"22/3"', "7.33", "value: expected a string"),
        ('"22/3"', "7", "value: expected a string"),
        ('"22/3"', "NaN", "value: expected a string"),
        ('"22/3"', '"1/0"', "value: expected a string"),
        ('"22/3"', '"1e999999"', "value: expected a string"),
        ('"22/3"', '"٣"', "value: expected a string"),
        ('"22/3"', "", "line 5, column 11: not valid JSON"),
        ('"n": 3', '"n": 1000000000000', "n: 1000000000000 is beyond the limit"),
        ('"n": 3', '"n": 9999999', "3 entries for 9999999 variables"),
        ('"n": 3', '"n": -1', "n: -1 is not"),
        ('"n": 3', '"n": ' + "9" * 5000, "integer is too long"),
        ('"complete": true', '"complete": 1', "complete: expected true or false"),
        ('"b":"4"', '"b":"4","c":"1"', "rows: entry 2: unknown key 'c'"),
        ('"0":"2"', '"3":"2"', "'3' is not the index"),
        ('"0":"2"', '"-1":"2"', "'-1' is not the index"),
        ('"0":"2"', '"0":"2","00":"1"', "'00' is not the index"),
        ('"0":"2"', '"0":"2","0":"1"', "'0' stands twice"),
        ('[2,"1/3"]', '[5,"1/3"]', "multipliers: entry 0: 5 is not"),
        ('[2,"1/3"]', '[-1,"1/3"]', "multipliers: entry 0: -1 is not"),
        ('[2,"1/3"]', "[2]", "a row's position and a multiplier"),
        ('"wood"', "1.5", "1.5 is not a label"),
        ('"wood"', '{"integer":"1/2"}', "is not a label"),
        ('"wood"', '{"set":[],"x":1}', "is not a label"),
        ('"wood"', "[" * 102 + "]" * 102, "--limit nesting="),
        ('"wood"', "[" * 100_000 + "]" * 100_000, "--limit nesting="),
    ],
    ids=lambda text: text[:24],
)
def test_malformed_files_are_refused(old, new, message):
    assert OPTIMAL.count(old) == 1
    with pytest.raises(InputError) as refusal:
        from_json(OPTIMAL.replace(old, new))
    assert message in str(refusal.value)


def places(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from places(value[key], (*path, key))


def single_edits(text):
    original = json.loads(text)
    others = [None, True, False, 0, 1, 4, -1, 0.5, "0", "1", "-1", "7/2", "feasible", [], {}, [[]]]
    for *way, last in places(original):
        for new in [*others, ...]:
            owner = document = copy.deepcopy(original)
            for key in way:
                owner = owner[key]
            if new is ...:
                del owner[last]
            else:
                owner[last] = new
            yield json.dumps(document)


@pytest.mark.parametrize("claim", EXAMPLES)
def test_no_edit_crashes_or_proves_a_falsehood(claim):
    """Whatever still passes as a proof about the workshop says something true of it."""
    truths = {
        "no feasible point has a value above 8",
        None,
        "the maximum is 22/3",
        "the problem is feasible",
    }
    outcomes = set()
    for text in single_edits((SAMPLES / f"{claim}.json").read_text()):
        try:
            certificate = from_json(text)
        except InputError:
            outcomes.add("malformed")
        else:
            outcomes.add(verify(certificate).valid)
            assert verify(certificate, workshop()).proved in truths
    assert outcomes == {"malformed", True, False}


def test_a_vipr_name_gets_vipr(tmp_path):
    optimal().save(tmp_path / "proof.vipr")
    assert "VER 1." in (tmp_path / "proof.vipr").read_text()
