import gzip
import io
import random
import subprocess
import sys
import tracemalloc

import pytest

import farkas
from farkas import Column, InputError, LinearProgram
from farkas.formats.text.opening import lines_of, open_lines, read_text

TEXTS = {
    "lp": "\\ Grüße\nMinimize\n 2 café\nEnd\n",
    "mps": "* Grüße\nROWS\n N cost\nCOLUMNS\n café cost 2\nENDATA\n",
}
PROGRAM = LinearProgram([Column("café")], [], {0: 2})
SAVED = {
    "marked": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "dos": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "carriage returns": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "no last newline": str.rstrip,
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("kind", TEXTS)
def test_ways_to_save_a_file(read, kind, save):
    for name in "model.txt", f"model.{kind}", f"MODEL.{kind.upper()}.GZ":
        assert read(save(TEXTS[kind]), name) == PROGRAM


@pytest.mark.parametrize("kind", TEXTS)
def test_a_guessed_code_page_is_reported_unless_only_comments_use_it(read, kind):
    text = TEXTS[kind]
    assert read(text.encode("latin-1"), warns=["is read as Windows-1252"]) == PROGRAM
    assert read(text.replace("é", "e").encode("latin-1")).columns[0].name == "cafe"


@pytest.mark.parametrize("gap", [b" ", b"\n", b"\n" * 2**21], ids=len)
def test_one_name_in_two_encodings_does_not_pass_for_two(read, gap):
    with pytest.raises(InputError, match=r"line 2 has UTF-8, but line \d+ has bytes of another"):
        read("Minimize\n café +".encode() + gap + "café\nEnd".encode("latin-1"))


def test_characters_that_were_lost_before_are_reported(read):
    assert read("Minimize\n a\ufffd + a\ufffd\nEnd", warns=None).n == 1
    read("Minimize\n a\ufffd\nEnd", warns=["line 2: an earlier conversion has lost"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_lines_do_not_depend_on_where_pieces_end(tmp_path, monkeypatch, encoding):
    rng, path = random.Random(encoding), tmp_path / "lines"
    for size in range(6, 40):
        monkeypatch.setattr("farkas.formats.text.unpacking.CHUNK_BYTES", size)
        text = "ab" + "".join(rng.choices(["\r", "\n", "\r\n", "é", "𝑥", "x" * 9, " "], k=200))
        data = text.encode(encoding)
        members = gzip.compress(data[:77]) + gzip.compress(data[77:]) + bytes(9)
        for content in data, members:
            path.write_bytes(content)
            with open_lines(path) as lines:
                assert list(lines) == list(enumerate(text.splitlines(), 1))
            assert read_text(path) == io.StringIO(text, newline=None).read()


def test_a_stream_holds_a_small_part_of_its_file(tmp_path):
    (tmp_path / "long").write_bytes((b"x" * 999 + b"\n") * 50_000)
    tracemalloc.start()
    try:
        with open_lines(tmp_path / "long") as lines:
            assert sum(1 for _ in lines) == 50_000
        assert tracemalloc.get_traced_memory()[1] < 15e6
    finally:
        tracemalloc.stop()


def test_the_extension_outranks_the_content(read):
    with pytest.raises(InputError, match="expected Minimize"):
        read(TEXTS["mps"], "model.LP.gz")


PACKED = gzip.compress(TEXTS["lp"].encode(), mtime=0)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b" \r\n", "is empty"),
        (PACKED[:-5], "gzip data is damaged"),
        (PACKED[:-8] + bytes(8), "gzip data is damaged"),
        (PACKED[:10] + b"\xff" * 20, "gzip data is damaged"),
        (b"PK\x03\x04", "packed with zip"),
        (TEXTS["lp"].encode("utf-16")[:-1], "not valid UTF-16"),
        (b"\x7fELF\0\0\1", "binary data"),
        (b"u,v,w\n", "neither the name nor the first word"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_content(read, content, message):
    with pytest.raises(InputError, match=f"model: .*{message}"):
        read(content)


def test_unusable_paths(tmp_path):
    for path in tmp_path / "absent.lp", tmp_path, "a\0b":
        with pytest.raises(InputError, match="cannot be read"):
            farkas.read(path)
    with pytest.raises(InputError, match="expected the path of a file, not 0"):
        farkas.read(0)


def test_messages_hold_no_control_characters(read):
    with pytest.raises(InputError) as caught:
        read("ROWS\n N c\nCOLUMNS\n x \x1b[2J{} 1\nENDATA", "a\x1b.mps")
    assert str(caught.value).endswith(r"a\x1b.mps, line 4: row '\x1b[2J{}' is not in ROWS")


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        ("mps", "ROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n"),
        ("lp", "min x\nend\n"),
        ("lp_solve", "min: x;\n"),
        ("ine", "begin\n1 2 integer\n0 1\nend\n"),
    ],
)
def test_reading_imports_one_reader_and_no_numerical_library(reader, text):
    code = "import sys, farkas; farkas.read('-'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], input=text, text=True).split()
    readers = ["mps", "lp", "lp_solve", "ine"]
    assert [each for each in readers if f"farkas.formats.models.{each}" in modules] == [reader]
    assert not {"numpy", "numba", "scipy", "sympy", "rich"} & set(modules)


@pytest.mark.parametrize("longest", [0, 40, 40_000])
def test_lines_are_those_of_split(longest):
    rng = random.Random(longest)
    text = "\n".join("x" * rng.randint(0, longest) for _ in range(10**5 // (longest + 1) + 9))
    for each in text, text + "\n", "":
        assert list(lines_of(each)) == each.split("\n")
