"""VIPR files: valid proofs, a forgery of a false claim for each rule, and damaged text."""

import itertools
import random
import tracemalloc

import pytest

import farkas
from farkas.checking.solver_calls import examine_vipr


def vipr(rows, claim, steps, solutions=(), integers="1 0", objective="min 1 0 1"):
    """A file in x and y, of which x is an integer and minimised unless told otherwise."""
    head = ["VER 1.1", "VAR 2 x y", f"INT {integers}", f"OBJ {objective}", f"CON {len(rows)} 0"]
    tail = [f"RTP {claim}", f"SOL {len(solutions)}", *solutions, f"DER {len(steps)}", *steps]
    return "\n".join([*head, *rows, *tail])


def verdict(text):
    return examine_vipr(text.split("\n"), None).verdict


HALF, BOX = ["c G 1 1 0 2"], ["lo G 0 1 0 1", "up L 5 1 0 1"]
CUT = "d G 1 OBJ { rnd 1 0 1/2 } -1"
EMPTY = ["lo G 1 1 0 3", "up L 2 1 0 3"]


def branching(down="L 0 1 0 1", up="G 1 1 0 1", uns="4 2 5 3", y="-3", rows=EMPTY, **options):
    """1/3 ≤ x ≤ 2/3 has no integer point."""
    steps = [f"a {down} {{ asm }} -1", f"b {up} {{ asm }} -1"]
    steps += [f"l G 1 0 {{ lin 2 0 1 2 {y} }} 6", f"r L -1 0 {{ lin 2 1 1 3 {y} }} 6"]
    return vipr(rows, "infeas", [*steps, f"e G 1 0 {{ uns {uns} }} -1"], **options)


def weak(bounds="0", rows=("up L 2 1 1 1",), before=(), b=1):
    """x + y ≥ 3 gives x ≥ 1 once y ≤ 2 is added."""
    step = f"d G {b} OBJ {{ lin weak {{ {bounds} }} 1 0 1 }} -1"
    return vipr(["c G 3 2 0 1 1 1", *rows], f"range {b} inf", [*before, step], integers="1 1")


def incomplete(claimed, listed="", rows=BOX, before=(), claim="range 1 inf"):
    return vipr(rows, claim, [*before, f"d {claimed} {{ lin incomplete {listed} }} -1"])


def cutoff(claim, bound, solutions=("s 1 0 1",), rows=("c G 1 1 0 1",), **options):
    steps = [f"k L {bound} OBJ {{ sol }} -1", f"e G 1 0 {{ lin 2 0 1 {len(rows)} -1 }} -1"]
    return vipr(rows, claim, steps, solutions, **options)


VALID = [
    (vipr(HALF, "range 1 1", [CUT], ["s 1 0 1"]), "the minimum is 1"),
    (vipr(HALF, "range 1 3", [CUT], ["s 1 0 7", "t 1 0 2"]), "the minimum is between 1 and 3"),
    (vipr(HALF, "range 1 inf", [CUT + " global"]), "at least 1 at every feasible point"),
    (vipr(HALF, "range -inf 2", [], ["s 1 0 2"]), "a point whose objective is at most 2"),
    (vipr(HALF, "range -inf inf", []), "nothing is claimed"),
    (vipr(["c E 1 1 0 2"], "range 1 inf", [CUT]), "at least 1"),
    (branching().replace("} 6", "} 6 global % a side"), "infeasible"),
    (vipr(HALF, "range 1 inf", [CUT + " %a cut"]), "at least 1"),
    (weak(), "at least 1"),
    (weak(rows=["up G -6 1 1 -3", "loose L 9 1 1 1"]), "at least 1"),
    (weak(rows=["fixed E 2 1 1 1"]), "at least 1"),
    (weak(rows=["up L 5 1 1 2"], before=["g L 2 1 1 1 { rnd 1 1 1/2 } -1 global"]), "at least 1"),
    (weak("1 U 1 2 2", ["up L 5 1 1 2"], ["g L 2 1 1 1 { rnd 1 1 1/2 } 3"]), "at least 1"),
    (weak("1 U 1 2 7", before=["a L 7 1 1 1 { asm } -1"]), "at least 1"),
    (incomplete("G 1 OBJ", rows=["c G 3 2 0 1 1 1", "up L 2 1 1 1"]), "at least 1"),
    (incomplete("G 1 OBJ", "1", HALF, [CUT]), "at least 1"),
    (incomplete("E 1 OBJ", rows=["c E 3 2 0 1 1 1", "e E -2 1 1 -1", *BOX]), "at least 1"),
    (incomplete("G 1 0", rows=[*BOX, "c G 6 1 0 1"], claim="infeas"), "infeasible"),
    (branching(), "infeasible"),
    (branching(uns="5 3 4 2"), "infeasible"),
    (cutoff("range 1 1", 0), "the minimum is 1"),
    (
        vipr(
            ["c L -1 1 0 2"],
            "range -1 -1",
            ["k G 0 OBJ { sol } -1", "e G 1 0 { lin 2 0 -1 1 2 } -1"],
            ["s 1 0 -1"],
            objective="max 1 0 1",
        ),
        "the maximum is -1",
    ),
]


@pytest.mark.parametrize(("text", "proved"), VALID)
def test_valid_proofs(text, proved):
    assert proved in verdict(text).proved


def at_least_one(*steps, **options):
    """False, because x = 0 is feasible."""
    return vipr(BOX, "range 1 inf", steps, **options)


FORGERIES = {
    "claimed >= 1, derived 0, difference -1": at_least_one("d G 1 OBJ { lin 1 0 1 } -1"),
    "the sense: claimed >=, derived <=": at_least_one("d G 1 OBJ { lin 1 1 1 } -1"),
    "'up' turns it against": at_least_one("d G 1 OBJ { lin 2 0 1/2 1 1/2 } -1"),
    "coefficient of 'x': claimed = 1, derived 2": vipr(
        HALF, "range 1 inf", ["d G 1 OBJ { lin 1 0 1 } -1"], integers="0"
    ),
    "rounded: 'x' is a continuous": vipr(HALF, "range 1 inf", [CUT], integers="0"),
    "rounded: the coefficient 1/2": vipr(
        HALF, "range 2 inf", ["d G 1 1 0 1/2 { rnd 1 0 1/4 } -1", "e G 2 OBJ { lin 1 1 2 } -1"]
    ),
    "rnd: the right-hand side": vipr(HALF, "range 2 inf", [CUT.replace("G 1", "G 2")]),
    "no split: 'x' is a continuous": branching(integers="0"),
    "bound 1/2 is not an integer": branching(
        "L 1/2 1 0 1", "G 3/2 1 0 1", rows=["lo G 3 1 0 3", "up L 3 1 0 3"]
    ),
    "no split: the coefficient 1/2": branching(
        "L 0 1 0 1/2", "G 1 1 0 1/2", y="-6", rows=["lo G 3 1 0 3", "up L 3 1 0 3"]
    ),
    "upper branch: claimed = 2": branching(up="G 2 1 0 1", rows=["lo G 3 1 0 3", "up L 3 1 0 3"]),
    "no split: the coefficient of 'x'": branching(
        up="G 1 1 1 1", rows=["lo G 3 1 0 3", "up L 0 1 1 3"], integers="2 0 1"
    ),
    "one must be a <=": branching(down="E 0 1 0 1", rows=["lo L -3 1 0 3", "up L 0 1 0 3"]).replace(
        "lin 2 0 1 2 -3", "lin 2 0 -1 2 3"
    ),
    "uns 'a'": at_least_one(
        "a L 0 OBJ { asm } -1", "b G 1 OBJ { asm } -1", "d G 1 OBJ { uns 2 2 3 3 } -1"
    ),
    "assumption with index 3": at_least_one(
        "a L 0 OBJ { asm } -1", "b G 1 OBJ { asm } -1", "d G 1 OBJ { uns 3 2 3 3 } -1"
    ),
    "assumption with index 2": at_least_one("a G 1 OBJ { asm } -1", "d G 1 OBJ { rnd 1 2 1 } -1"),
    "no upper bound on 'y' to complete": weak(rows=["lo G 2 1 1 1"]),
    "'lo' is no upper bound on 'y'": weak("1 U 1 1 2", ["lo G 2 1 1 1"]),
    "'two' is no upper bound on 'y'": weak("1 U 1 1 2", ["two L 2 2 0 -1 1 1"]),
    "claimed >= 2, derived 1, difference -1": weak("1 U 1 1 1", b=2),
    "claimed >= 3, derived 1": weak(before=["a L 0 1 1 1 { asm } -1 global"], b=3),
    "'d' still rests on the assumption": weak("1 U 1 2 0", before=["a L 0 1 1 1 { asm } -1"], b=3),
    "weak: the coefficient of 'y'": weak(rows=["up L 9 1 1 1"]).replace("d G 1", "d E 1"),
    "weak: the coefficient of 'y': claimed = 0, derived 1": weak().replace("c G 3", "c L 3"),
    "index 7, which does not come before": weak("1 U 1 7 0", b=3),
    "claimed >= 1, derived 1/2": incomplete("G 1 OBJ", rows=HALF).replace("INT 1 0", "INT 0"),
    "no combination of its constraints": incomplete("G 1 OBJ", rows=BOX[1:]),
    "rests on the assumption": incomplete("G 1 OBJ", "2", before=["a G 1 OBJ { asm } -1"]),
    "index 5, which does not come before": incomplete("G 1 OBJ", "5"),
    "refers to itself": at_least_one("d G 1 OBJ { lin 1 2 1 } -1"),
    "index 3, which does not come before": at_least_one(
        "d G 1 OBJ { lin 1 3 1 } -1", "e G 1 OBJ { lin 1 2 1 } -1"
    ),
    "index 2, which was discarded": at_least_one(
        "a G 1 OBJ { asm } 2", "d G 1 OBJ { lin 1 2 1 } -1"
    ),
    "index 0 twice": vipr(HALF, "range 1 inf", ["d G 1 OBJ { lin 2 0 0 0 1 } -1"], integers="0"),
    "sol: the right-hand side: claimed <= 0, derived 1": cutoff("range 2 2", 0, ["s 1 0 2"]),
    "sol: the right-hand side: claimed <= 1/2, derived 3/2": cutoff(
        "range 3/2 3/2", "1/2", ["s 1 0 3/2"], integers="0"
    ),
    "no solution to take a cutoff from": cutoff("infeas", 0, []),
    "the claim is that no point is": cutoff("infeas", 0),
    "best solution: claimed >= 9, derived 1": cutoff("range 9 inf", 0),
    "best solution: claimed <= 0, derived 1": vipr(HALF, "range -inf 0", [], ["s 1 0 1"]),
    "it takes a solution": vipr(HALF, "range -inf 0", []),
    "violates 'c'": vipr(HALF, "range -inf 0", [], ["s 0"]),
    "integer variable 'x' is 1/2": vipr(HALF, "range -inf 1/2", [], ["s 1 0 1/2"]),
    "'d' is no absurdity": vipr(HALF, "infeas", [CUT]),
    "an empty proof is no absurdity": vipr(HALF, "infeas", []),
    "an empty proof does not give the bound": at_least_one(),
    "'d' does not give the bound": vipr(HALF, "range 2 inf", [CUT]),
}


@pytest.mark.parametrize("reason", FORGERIES)
def test_forgeries_are_refused(reason):
    refusal = verdict(FORGERIES[reason])
    assert not refusal
    assert refusal.reason.startswith("line ")
    assert reason in refusal.reason


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1.1", "2.0", "line 1: expected version"),
        ("VAR 2", "VAR 999", "the file ends"),
        ("VAR 2", "VAR 99999999999", "line 2: .* beyond the limit"),
        ("INT 1 0", "INT 2 0 0", "line 3: .* listed twice"),
        ("INT 1 0", "INT 1 2", "line 3: 2 is not the index"),
        ("CON 1 0", "CON 0 0", "line 6: expected RTP"),
        ("CON 1 0", "CON 1 2", "line 5: .* 2 bounds"),
        ("1 0 2", "2 0 2 0 1", "line 6: .* listed twice"),
        ("DER 1", "DER 2", "ends after 1 of its 2"),
        ("DER 1", "DER 0", "line 11: .* 'd' follows"),
        ("1/2", "1/0", "line 11: .* divides by zero"),
        ("rnd 1", "lin weak { 1 X 0 0 1 } 1", "line 11: expected L or U"),
        ("rnd 1", "lin weak { 1 L 2 0 1 } 1", "line 11: 2 is not the index"),
        ("rnd 1", "rnd weak { 0 } 1", "line 11: expected the number of multipliers"),
        ("rnd 1 0", "rnd 2 0 1 +1", "line 11: expected a constraint's index"),
        ("rnd 1 0", "rnd 2 0 1 \N{ARABIC-INDIC DIGIT ONE}", "line 11: expected a constraint's"),
        ("rnd 1 0", "rnd 2 0 1\n\n-1", "line 13: expected a constraint's index"),
        ("rnd 1 0 1/2", "lin incomplete 0 1/2", "line 11: expected a constraint's index or }"),
    ],
)
def test_faults_of_form(tmp_path, old, new, message):
    (tmp_path / "proof").write_text(VALID[0][0].replace(old, new))
    with pytest.raises(farkas.InputError, match=message):
        farkas.verify(tmp_path / "proof")


def test_public_examples(data):
    assert {file.stem: farkas.verify(file).proved for file in (data / "vipr").iterdir()} == {
        "IPCO_eg3": "the problem is infeasible",
        "cg": "the minimum is 1",
        "infeasbb": "the problem is infeasible",
        "ip": "the problem is feasible, and the minimum is at least 1",
    }


@pytest.mark.parametrize(
    ("swap", "claimed", "last_use", "reason"),
    [
        ("13 1", "G 79 1 0 12", -1, None),
        ("13 1", "G 80 1 0 12", -1, "claimed >= 80, derived 79"),
        ("13 -1", "L 53 1 0 10", -1, "turns it against"),
        ("0 1", "E 66 1 0 12", -1, "the sense"),
        ("13 1", "G 79 1 0 12", 15, "index 14, which was discarded"),
    ],
)
def test_a_long_sum_that_differs_little_from_the_last(swap, claimed, last_use, reason):
    rows = ["e E 0 1 0 1", *[f"c G {k} 1 0 1" for k in range(1, 14)]]
    kept = "14 1 " + " ".join(f"{k} 1" for k in range(2, 12))
    steps = [
        f"a G 1 1 0 1 {{ lin 1 1 1 }} {last_use}",
        f"b G 78 1 0 12 {{ lin 12 {kept} 12 1 }} -1",
        f"d {claimed} {{ lin 12 {kept} {swap} }} -1",
    ]
    found = verdict(vipr(rows, "range -inf inf", steps))
    assert reason in found.reason if reason else found


def test_long_numbers():
    k = 10**700 + 1
    rows = [f"c G 3/{k} 2 0 1/{k} 1 1/{k}", f"up L {2 * k} 1 1 {k}"]
    for b in (1, f"{k + 1}/{k}"):
        step = f"d G {b} OBJ {{ lin 2 0 {k} 1 -1/{k} }} -1"
        assert bool(verdict(vipr(rows, f"range {b} inf", [step]))) == (b == 1)


def test_no_edit_of_a_proof_makes_a_false_claim_pass():
    rng = random.Random(5)
    words = [*"012345GLE{}%", "-1", "-3", "1/2", "1/3", "inf", "1e9999999999"]
    words += ["OBJ", "lin", "rnd", "asm", "sol", "uns", "weak", "incomplete", "U"]
    accepted = 0
    for _ in range(4000):
        forged = rng.random() < 0.7
        text = rng.choice(list(FORGERIES.values())) if forged else rng.choice(VALID)[0]
        cut = text.index("\nSOL") if forged else 0  # the problem and the false claim stay
        tail = text[cut:].replace("\n", " ").split()
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(tail))
            tail[at : at + rng.choice([0, 1, 1, 1])] = rng.sample(words, rng.choice([0, 1, 1, 1]))
        try:
            valid = bool(verdict(f"{text[:cut]}\n{' '.join(tail)}"))
        except farkas.InputError:
            continue
        assert not (valid and forged)
        accepted += valid
    assert accepted > 20


def test_memory_does_not_grow_with_a_proof_that_discards():
    def peak(discarding, count=5000):
        head = vipr(HALF, "range 1 inf", []).replace("DER 0", f"DER {count}").split("\n")
        steps = (
            f"d G 1 OBJ {{ lin 1 {i} 1 }} {i + 2 if discarding else -1}" for i in range(1, count)
        )
        tracemalloc.start()
        try:
            assert examine_vipr(itertools.chain(head, [CUT], steps), None).verdict
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    short = peak(discarding=True)
    assert peak(discarding=True, count=15000) < 1.1 * short < peak(discarding=False) / 2
