"""Files that other tools read in a way of their own; `expected.tsv` has those tools' values."""

import csv
import warnings
from pathlib import Path

import pytest
from gmpy2 import mpq

import farkas
from farkas import sdp

FOLDER = Path(__file__).parents[1] / "cases" / "edges"
EXPECTED = list(csv.DictReader((FOLDER / "expected.tsv").read_text().splitlines(), delimiter="\t"))
GAP = mpq(1, 10**6)


def proven_bounds(path):
    if path.suffix == ".sol":
        review = farkas.certify(path.with_suffix(".lp"), path)
        assert review.grade in ("exact", "rounded")
        return review.value, review.value
    if path.suffix == ".lp":
        result = farkas.solve(farkas.read(path))
        return result.value, result.value
    result = sdp.solve(farkas.read(path), gap=GAP / 10)
    return result.lower, result.upper


@pytest.mark.parametrize("line", EXPECTED, ids=lambda line: line["file"])
def test_expected_value_and_warning(line):
    """`or` would accept a warning in place of the value; these readings give both."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        lower, upper = proven_bounds(FOLDER / line["file"])
    assert lower <= mpq(line["value"]) <= upper <= lower + GAP
    warned = any(each.category is farkas.FarkasWarning for each in caught)
    assert warned == {"no": False, "yes": True, "or": True}[line["warning"]]
