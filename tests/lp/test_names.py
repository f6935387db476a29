"""Variables named by tuples, frozensets and other hashable values."""

import os
import pickle
import subprocess
import sys
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from gmpy2 import mpq

import farkas
import farkas.convex
from farkas import InputError, OracleError, OracleProgram, Row
from farkas.model.names import name_text

NAMES = A, B, C = ("r", 0, 1), frozenset({"p", "q"}), "c"
COSTS = {A: 2, B: 2, C: 3}


def row_of(label):
    if label not in map(frozenset, combinations(NAMES, 2)):
        raise ValueError(label)
    return Row(dict.fromkeys(label, 1), 1, label=label)


def oracle(x, q=1):
    assert [x[name] for name in NAMES] == [x[0], x[1], x[-1]] == list(x[:])
    return (row_of(frozenset(e)) for e in combinations(NAMES, 2) if x[e[0]] + x[e[1]] > q)


def triangle(names=NAMES, **more):
    return OracleProgram(COSTS, oracle, maximize=True, bounds=(0, None), names=names, **more)


@pytest.mark.parametrize("numbers", ["mpq", "fraction", "integer"])
@pytest.mark.parametrize("more", [{}, {"float_oracle": oracle}, {"row_of": row_of}])
def test_oracles_go_by_name(numbers, more):
    result = farkas.solve(triangle(**more), numbers=numbers)
    assert result.value == mpq(7, 2)
    assert result.values == dict.fromkeys(NAMES, mpq(1, 2))
    assert result.reduced_costs == dict.fromkeys(NAMES, 0)
    assert result.multipliers[frozenset({A, C})] == mpq(3, 2)


def test_recession_goes_by_name():
    def stop(d):
        return Row({A: 1}, 1) if d[A] > 0 else None

    def cap(x):
        return Row({A: 1}, 1) if x[A] > 1 else None

    result = farkas.maximize({A: 1, B: 1}, cap, stop, names=[A, B], bounds=(0, None))
    assert result.status == "unbounded"


def test_a_float_query_is_still_an_array():
    x = triangle().query(np.array([1.0, 2.0, 4.0]))
    assert (x[A], x[np.int64(1)], x @ x, x.sum(), list(x[x > 1])) == (1, 2, 21, 7, [2, 4])
    assert type(2 * x) is type(x[::-1]) is np.ndarray
    assert isinstance(x.sum(), float)
    assert pickle.loads(pickle.dumps(x))[B] == 2


def test_queries_without_names_are_untouched():
    x, program = (mpq(1),), OracleProgram([1], oracle)
    assert program.query(x) is x
    assert program.on_indices(oracle, "oracle") is oracle


def test_known_rows_bounds_and_start_go_by_name(tmp_path):
    model = {"names": NAMES, "known": [Row({A: 1, 1: 0.1}, 1, label="mix")]}
    bounds = {A: (0, None), B: (0, 20), 2: (1, 1)}
    result = farkas.maximize(COSTS, bounds=bounds, **model)
    assert result.values == {A: 0, B: 10, C: 1}
    assert result.reduced_costs == {A: -18, B: 0, C: 3}
    assert farkas.maximize(COSTS, bounds=bounds, start=[Row({B: 1}, 0)], **model).value == 5
    assert farkas.maximize(COSTS, bounds=bounds, floats="binary", **model).x[1] == 1 / mpq(0.1)
    result.certificate.save(path := tmp_path / "proof.json")
    wider = bounds | {A: (-1, None)}
    assert farkas.maximize(COSTS, bounds=wider, start=path, **model).value == 41


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"c": {("r", 1, 1): 1}}, r"objective has the key \('r', 1, 1\).*nearest is \('r', 0, 1\)"),
        ({"known": [Row({frozenset("p"): 1}, 0)]}, r"known\[0\].*is frozenset\(\{'p', 'q'\}\)"),
        ({"known": [Row({A: 1, 0: 1}, 0)]}, "by its name and by its index"),
        ({"known": [Row({A: 1, 3: 1}, 0)]}, "uses index 3"),
        ({"bounds": {"cc": (0, 1)}}, "bounds has the key 'cc'.*nearest is 'c'"),
        ({"bounds": {-1: (0, 1)}}, "bounds uses index -1"),
        ({"bounds": {C: (0,)}}, r"bounds\['c'\] must be a pair"),
        ({"names": [A, B, [1]]}, "must be hashable"),
        ({"names": [A, B, A]}, "is repeated"),
        *[({"names": [A, B, k]}, "position") for k in (True, np.True_, 2.0, Fraction(2))],
        ({"names": None, "known": [Row({A: 1}, 0)]}, "none were given"),
    ],
)
def test_bad_keys(arguments, message):
    with pytest.raises(InputError, match=message):
        OracleProgram(**{"c": [1, 1, 1], "names": NAMES} | arguments)


def test_calls_without_names_refuse_a_named_row():
    row = Row({A: 1, 0: 1}, 0)
    for call in (
        lambda: farkas.maximize([1], lambda x: row, bounds=(0, 1)),
        lambda: farkas.maximize({0: 1}, known=[row], bounds=[(0, 1)]),
        lambda: farkas.maximize([1], start=[row]),
        lambda: farkas.convex.minimize(
            lambda x: (x[0], [1]), lambda x: None, radius=1, known=[row]
        ),
        lambda: farkas.Constraint("cap", row.terms),
    ):
        with pytest.raises(farkas.FarkasError, match=r"key \('r', 0, 1\).*none were given"):
            call()


def test_an_oracle_with_an_unknown_key():
    model = {"names": NAMES, "bounds": (0, 1)}
    with pytest.raises(OracleError, match=r"'cut' has the key 'cc'.*nearest is 'c'"):
        farkas.maximize(COSTS, lambda x: Row({"cc": 1}, 0, label="cut"), **model)
    for role in "oracle", "float_oracle":
        with pytest.raises(InputError, match=r"indexed by the key 'cc'.*nearest is 'c'"):
            farkas.maximize(COSTS, **{role: lambda x: x["cc"]}, **model)


@pytest.mark.parametrize("key", [-1, np.int64(-1), 0.5, 1.0, np.float32(1), Fraction(1)])
def test_a_negative_or_float_index_is_no_name(key):
    with pytest.raises(InputError, match="from 0 up"):
        Row({key: 1}, 0)


def test_names_survive_a_file_and_are_compared(tmp_path):
    farkas.solve(triangle(row_of=row_of)).certificate.save(path := tmp_path / "proof.json")
    assert farkas.load(path).statement.names == NAMES
    assert farkas.verify(path, triangle(row_of=row_of))
    verdict = farkas.verify(path, triangle([B, A, C], row_of=row_of))
    assert not verdict
    assert "('r', 0, 1)" in verdict.reason


def test_a_number_as_a_name_is_not_shown_as_a_constant():
    result = farkas.maximize({0.5: 1}, names=[0.5], bounds={0.5: (0, 1)})
    assert result.values == {0.5: 1}
    assert '"0.5" <= 1' in str(farkas.explain(result.certificate))


def test_names_as_text():
    names = [A, B, C, (1, 2), ("h", frozenset({10, 9})), Fraction(1, 2), ("t", np.int64(3))]
    texts = ["r[0,1]", "{p,q}", "c", "(1,2)", "h[{9,10}]", "1/2", "t[3]"]
    assert list(map(name_text, names)) == texts


EVERY_OUTPUT = """
import farkas, pathlib
S = frozenset("abcdef")
known = [farkas.Row({S: 2, ("h", S): 1}, 1, label=("cap", S))]
proof = farkas.maximize({S: 1}, known=known, names=[S, ("h", S)], bounds=(0, 1)).certificate
print(known, farkas.explain(proof), farkas.explain(proof).latex())
for name in "p.json", "p.vipr", "P.lean":
    proof.save(name)
    print(pathlib.Path(name).read_text("utf-8"))
assert farkas.verify("p.vipr")
"""


def test_every_output_is_the_same_in_every_process(tmp_path):
    def output(seed):
        env = os.environ | {"PYTHONHASHSEED": seed, "PYTHONUTF8": "1"}
        return subprocess.check_output([sys.executable, "-c", EVERY_OUTPUT], env=env, cwd=tmp_path)

    assert (first := output("1")) == output("2")
    assert b"h[{a,b,c,d,e,f}]" in first
