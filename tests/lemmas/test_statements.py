"""A short seeded sweep of the built-in statements, and of their mutants."""

import csv

import pytest

from proofs_check.registry import built_in

STATEMENTS = built_in()
each_statement = pytest.mark.parametrize("statement", STATEMENTS.values(), ids=list(STATEMENTS))


@each_statement
def test_it_holds_and_often_applies(statement):
    tally = statement.check(trials=max(8, statement.trials // 3))
    assert tally.verdict == "held", tally.first[tally.verdict]
    assert 5 * tally.applicable >= tally.trials


@each_statement
def test_its_mutant_is_refuted(statement):
    trials = (statement.trial(0, number, mutated=True) for number in range(statement.trials))
    assert statement.mutant and any(trial.verdict == "violated" for trial in trials)


@each_statement
def test_its_least_instance_is_no_trouble(statement):
    outcome = statement.replay([])
    assert outcome.verdict not in ("violated", "crashed"), outcome


def test_every_statement_that_is_not_only_cited_has_a_check(data):
    with open(data.parent / "statements.tsv", newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    needed = {row["id"] for row in rows if row["how_checkable"] != "cited"}
    of_papers = {id for id in STATEMENTS if not id.startswith("code-")}
    # The table lists the numbered statements of the four papers, which these are not.
    unlisted = {"dvz-section-7.2", "dvz-maximum-support", "bfv-section-6.2", "bfv-section-6.3"}
    unlisted |= {"raecke-reduction", "lsw-lemma-21"}
    assert needed | unlisted <= of_papers <= {row["id"] for row in rows} | unlisted


def test_a_statement_of_no_paper_is_about_the_implementation_and_names_a_source():
    own = [each for id, each in STATEMENTS.items() if id.startswith("code-")]
    assert own and all(each.tests == "implementation" and each.source for each in own)
    assert all(each.source.startswith("farkas, ") for each in own)


@pytest.mark.parametrize("id", ["bfv-theorem-5.1", "dvz-remark-7.8"])
def test_tightness_is_that_of_the_bound_and_no_constant_near_1(id):
    assert min(STATEMENTS[id].check(trials=3).tightnesses) < 0.9
