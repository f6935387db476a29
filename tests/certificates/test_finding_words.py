"""A verdict on an analysis says what its findings prove, and no more."""

from dataclasses import replace

import farkas


def unit_interval(name="x"):
    return farkas.LinearProgram([farkas.Column(name, 0, 1)], [], {0: 1}, maximize=True)


def findings_in_words(analysis):
    return [line.strip() for line in farkas.verify(analysis.certificate).proved.splitlines()[1:]]


def test_a_next_objective_is_stated_with_its_constant():
    analysis = farkas.analyze(lp := unit_interval())
    analysis.then(replace(lp, constant=-5))
    (line,) = findings_in_words(analysis)
    assert line.endswith("the maximum of x - 5 is -4")


def test_a_fraction_is_stated_as_a_multiple_of_the_optimum():
    analysis = farkas.analyze(unit_interval())
    analysis.ranges(fraction="9/10")
    assert findings_in_words(analysis) == [
        "where the objective is as good as 9/10 times the optimum, "
        "x has the minimum 9/10 and the maximum 1"
    ]


def test_a_line_break_in_a_name_starts_no_line_of_the_verdict():
    analysis = farkas.analyze(unit_interval("x\ny"))
    analysis.ranges()
    (line,) = findings_in_words(analysis)
    assert "x\\ny has" in line
