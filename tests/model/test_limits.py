import gzip
import json
import random
import re
from pathlib import Path

import pytest
from gmpy2 import mpq, mpz

import farkas
from farkas import InputError
from farkas.cli import main
from farkas.formats.graphs.reading import read_graph
from farkas.model.limits import Limits, current

ROOT = Path(__file__).parents[2]
MPS = "ROWS\n N c\nCOLUMNS\n{}ENDATA\n"
TSP = (
    "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n"
)
READERS = {
    ".lp": farkas.read,
    ".mps": farkas.read,
    ".tsp": farkas.problems.read,
    ".csv": read_graph,
    ".gr": read_graph,
    ".json": farkas.load,
}


def certificate(number="1", label=None):
    rows = [{"label": label, "a": {"0": "1"}, "b": number}]
    statement = {"n": 3, "complete": True, "maximize": False, "objective": None, "constant": "0"}
    head = {"format": "farkas-certificate", "version": 1, "claim": "feasible", "point": ["0"] * 3}
    return json.dumps(head | {"statement": statement | {"names": None, "rows": rows}})


def thrice(number):
    return {
        ".lp": f"Minimize\n {number} x + {number} y + {number} z\nEnd",
        ".mps": MPS.format("".join(f" {name} c {number}\n" for name in "xyz")),
        ".tsp": TSP + f"{number} " * 3,
        ".csv": "".join(f"{ends},{number}\n" for ends in ["1,2", "2,3", "3,1"]),
        ".gr": "p sp 2 3\n" + f"a 1 2 {number}\n" * 3,
    }


AT_THE_EDGE = [
    *(("digits", 50, *case) for case in thrice("7" * 50).items()),
    *(("exponent", 70, *case) for case in thrice("1e-70").items()),
    *(("expansion", 6000, *case) for case in thrice("1e2000").items()),
    ("digits", 50, ".json", certificate("7" * 50)),
    ("size", 3, ".json", certificate()),
    ("size", 3, ".tsp", thrice(1)[".tsp"]),
    ("size", 2, ".gr", thrice(1)[".gr"]),
    ("nesting", 3, ".json", certificate(label=[[["x"]]])),
    ("text", 15, ".lp", "Minimize\n x\nEnd"),
]


@pytest.mark.parametrize(
    ("name", "needed", "suffix", "text"), AT_THE_EDGE, ids=[c[0] + c[2] for c in AT_THE_EDGE]
)
def test_each_reader_stops_exactly_at_each_limit(tmp_path, name, needed, suffix, text):
    (path := tmp_path / f"file{suffix}").write_text(text)
    with farkas.limits(**{name: needed}):
        assert READERS[suffix](path)
        assert READERS[suffix](path), "each file has its own allowance"
    with farkas.limits(**{name: needed - 1}), pytest.raises(InputError, match=f"--limit {name}=N"):
        READERS[suffix](path)
    assert current() == Limits()


@pytest.mark.parametrize(
    "opening", [b"", random.Random(0).randbytes(10**6).hex().encode()], ids=len
)
def test_a_gzip_bomb_is_refused(tmp_path, opening):
    (tmp_path / "bomb").write_bytes(
        gzip.compress(opening, 1) + gzip.compress(b"\n" * 10**6) * 10**4
    )
    with farkas.limits(unpacked=10**6), pytest.raises(InputError, match="--limit unpacked=N"):
        farkas.read(tmp_path / "bomb")


def test_ordinary_gzip_data_does_not_count_as_a_bomb(tmp_path):
    text = MPS.format("".join(f" x{j} c {j}\n" for j in range(20_000)))
    (tmp_path / "a.gz").write_bytes(gzip.compress(text.encode()))
    with farkas.limits(unpacked=1):
        assert farkas.read(tmp_path / "a.gz").n == 20_000


def test_the_option_raises_a_limit(tmp_path, capsys):
    (path := tmp_path / "a.json").write_text(certificate(label=json.loads("[" * 120 + "]" * 120)))
    assert main(["verify", str(path)]) == 2
    assert "--limit nesting=N" in capsys.readouterr().err
    assert main(["verify", str(path), "--limit", "nesting=200"]) == 0
    for wrong in "nesting", "depth=5", "nesting=0":
        assert main(["verify", str(path), "--limit", "nesting=200", "--limit", wrong]) == 2


def test_nesting_past_the_stack_is_still_an_input_error(tmp_path):
    (path := tmp_path / "a.json").write_text(
        certificate(label="L").replace('"L"', "[" * 700 + "]" * 700)
    )
    with farkas.limits(nesting=10**6), pytest.raises(InputError, match="recursion limit"):
        farkas.load(path)


def test_numbers_of_100_000_digits_are_read_solved_and_printed(tmp_path, capsys):
    a, b = mpz(10) ** 99_999 + 3, mpz(7) ** 118_329
    (model := tmp_path / "a.lp").write_text(f"Maximize\n x\nSubject To\n {a} x <= {b}\nEnd")
    proof = str(tmp_path / "a.json")
    assert main(["solve", str(model), "--json", "--certificate", proof]) == 0
    assert mpq(json.loads(capsys.readouterr().out)["value"]) == mpq(b, a)
    assert main(["solve", str(model)]) == main(["verify", proof, "--problem", str(model)]) == 0
    assert "(100000 digits)" in capsys.readouterr().out
    (tmp_path / "a.csv").write_text(f"1,2,{a * b}\n")
    assert read_graph(tmp_path / "a.csv").edges[0].weight == a * b


@pytest.mark.filterwarnings("ignore::farkas.FarkasWarning")
@pytest.mark.parametrize("suffix", READERS)
def test_damaged_bytes_and_words_give_a_result_or_an_input_error(tmp_path, suffix):
    rng, path = random.Random(suffix), tmp_path / f"file{suffix}"
    texts = [(thrice("2.5") | {".json": certificate(label=["a", 1])})[suffix].encode()]
    texts += [each.read_bytes() for each in sorted((ROOT / "examples").glob(f"*{suffix}"))]
    spares = b'0 -1 1e9999999 99999999999 1/0 \xff \xc3\xa9 \0 " [ { null \r EOF'.split(b" ")
    refused = 0
    for _ in range(400):
        words = re.findall(rb"\w+|\W", rng.choice(texts))
        words[rng.randrange(len(words))] = rng.choice([b"", rng.choice(words), *spares])
        data = bytearray(b"".join(words))
        if rng.random() < 0.2:
            data = bytearray(gzip.compress(data, mtime=0))
            data[rng.randrange(len(data))] ^= 1
        path.write_bytes(data)
        try:
            READERS[suffix](path)
        except InputError as error:
            assert str(error).startswith(str(path))
            refused += 1
    assert 50 < refused < 400


def test_a_block_that_is_entered_twice_is_refused_and_leaves_no_limit_behind():
    block = farkas.limits(digits=5)
    with block:
        with pytest.raises(InputError, match="used already"), block:
            pass
        assert current().digits == 5
    assert current() == Limits()
