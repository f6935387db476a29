"""`python -m proofs_check`. Each of its commands is a module of this folder."""

from farkas.cli.program import CommandLine

COMMANDS = {
    "list": "name the statements, each with its gist",
    "run": "test statements, or their mutants, on random instances",
    "replay": "run a saved counterexample again",
    "tightest": "search for the instance on which an inequality is tightest",
    "exhaust": "run every small case of a statement",
    "fit": "sweep over sizes, and fit the constant of a bound",
    "errata": "refute the papers' misprinted formulas, and test the corrected ones",
}

main = CommandLine(
    "python -m proofs_check",
    __name__,
    COMMANDS,
    description="Test mathematical statements on random instances, with exact verdicts.",
    epilog="Exit status: 0 all held, 1 a violation, a crash or an uncaught mutant, 2 bad input, "
    "3 something never applied, stayed undecided or has no mutant.",
).main
