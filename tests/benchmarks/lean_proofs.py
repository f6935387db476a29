"""Time Lean on the proofs of the Netlib and infeasible LPs of up to 1,000 rows, or of those named.

Lean must accept each within 60 s, and refuse it with the value or one multiplier changed.
All true proofs come first, then the forgeries; `--only` picks one of the two.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from measuring import instances, measure

import farkas

sys.path.append(str(Path(__file__).parents[1]))
from support import lean

CAP = 60


def text_of(certificate, file):
    certificate.save(file)
    return file.read_text(encoding="utf-8")


def run_lean(text, file, precompiled, cap):
    if precompiled:
        head, own = text.split(lean.PROGRAM)
        checker = file.with_name("Checker.lean")
        if not checker.exists():
            checker.write_text(head, encoding="utf-8")
            run = measure(["lean", "-R", file.parent, "-o", checker.with_suffix(".olean"), checker])
            print(f"the checker, left out of the times below: {run.seconds:.1f} s", flush=True)
            os.environ["LEAN_PATH"] = str(file.parent)
        options = [line for line in head.splitlines() if line.startswith(("namespace", "set_"))]
        text = "\n".join(["import Checker", *options, own])
    file.write_text(text, encoding="utf-8")
    return measure(["lean", file], cap)


def accepts(certificate, file, precompiled):
    run = run_lean(text_of(certificate, file), file, precompiled, CAP)
    return run, run.status == 0 and lean.accepted(run.output) == [True]


def refuses(certificate, file, precompiled):
    forged = [lean.with_other_multiplier(certificate)]
    if certificate.claim == "optimal":
        forged.append(lean.with_other_value(certificate))
    text = lean.in_one_file([text_of(each, file) for each in forged])
    run = run_lean(text, file, precompiled, CAP * len(forged))
    by_kernel = run.output.count(lean.REFUSAL) == run.output.count("error") >= len(forged)
    return run, by_kernel and lean.accepted(run.output) == [False] * len(forged)


def main():
    checks = {"accepts": accepts, "refuses": refuses}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--only", choices=checks)
    parser.add_argument("--precompiled", action="store_true", help="compile the checker once")
    arguments = parser.parse_args()
    known = {row["name"]: row for row in instances("netlib", "infeas")}
    names = arguments.names or [name for name, row in known.items() if int(row["rows"]) <= 1000]
    failed = []
    with tempfile.TemporaryDirectory() as folder:
        for word in [arguments.only] if arguments.only else checks:
            for name in names:
                certificate = farkas.solve(farkas.read(known[name]["path"])).certificate
                file = Path(folder) / "proof.lean"
                run, passed = checks[word](certificate, file, arguments.precompiled)
                figures = f"{run.seconds:5.1f} s {run.megabytes:6.0f} MB"
                print(f"{name:10} {word} {'yes' if passed else 'NO '} {figures}", flush=True)
                if not passed:
                    failed.append(f"{name} ({word})")
    print("failed:", ", ".join(failed) or "none")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
