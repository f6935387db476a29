"""Reading what Lean prints, and forging certificates for it."""

import re
from dataclasses import replace

STANDARD_AXIOMS = {"propext", "Classical.choice", "Quot.sound"}
PROGRAM = "\n/-! ## The linear program -/\n"
REFUSAL = "error: (kernel) declaration type mismatch"


def accepted(output):
    """For each `#print axioms`, whether the theorem rests on Lean's standard axioms alone."""
    lists = re.findall(r"^'\S+' depends on axioms: \[(.*?)\]", output, re.MULTILINE | re.DOTALL)
    return [set(re.split(r",\s+", axioms)) <= STANDARD_AXIOMS for axioms in lists]


def in_one_file(texts):
    """Several proofs behind one copy of the checker, which Lean then proves sound only once.

    The first file's namespace is left open.
    """
    parts = [text.split(PROGRAM) for text in texts]
    bodies = [own.rpartition("\nend ")[0] for _, own in parts]
    cases = [f"namespace Case{k}\n{body}\nend Case{k}" for k, body in enumerate(bodies)]
    return "\n".join([parts[0][0], PROGRAM, *cases])


def with_other_value(certificate):
    return replace(certificate, value=certificate.value + 1)


def with_other_multiplier(certificate):
    """Doubles the multiplier of the longest row. An empty row may be doubled without harm."""
    pairs = list(certificate.multipliers)
    k = max(range(len(pairs)), key=lambda k: (pairs[k][1] != 0, len(pairs[k][0].terms)))
    pairs[k] = pairs[k][0], 2 * pairs[k][1]
    return replace(certificate, multipliers=tuple(pairs))
