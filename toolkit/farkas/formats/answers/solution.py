"""The choice of a reader for a solution file."""

from farkas.formats.answers import solution_lists as lists
from farkas.formats.answers.solution_cplex import read_cplex
from farkas.formats.answers.solution_glpk import GLPK_SUMMARY, read_glpk_report, read_glpk_values
from farkas.formats.answers.solution_gurobi import read_gurobi_json
from farkas.formats.answers.solution_highs import read_pretty, read_raw
from farkas.formats.answers.solution_lists import COIN_OPENING, LP_SOLVE_RESULT, QSOPT_OPENING
from farkas.formats.answers.solution_parts import ForeignAnswer, filled_lines
from farkas.formats.text.places import TextError
from farkas.model.program import LinearProgram


def read_solution(text: str, lp: LinearProgram) -> ForeignAnswer:
    """The answer in a solution file, whose content tells who wrote it."""
    if not (lines := filled_lines(text)):
        raise TextError("the file is empty")
    first = lines[0][1]
    match first.lower().split():
        case ["model", "status"]:
            return read_raw(lines, lp)
        case ["columns"]:
            return read_pretty(lines, lp)
        case ["problem:", *_]:
            return read_glpk_report(lines, lp)
        case ["highs_basis_file", _] | ["highs", "v1"]:
            raise TextError("this is a basis; give it as the basis, not as the solution")
        case ["name", *_] if lines[-1][1] == "ENDATA" and lines[1][1] != "ROWS":
            raise TextError("this is a basis; give it as the basis, not as the solution")
    if first.startswith("<") and "<CPLEXSolution" in text:
        return read_cplex(text, lp)
    if first.startswith("{") and '"SolutionInfo"' in text:
        return read_gurobi_json(text, lp)
    if COIN_OPENING.fullmatch(first):
        return lists.read_coin(lines, lp)
    if QSOPT_OPENING.fullmatch(first):
        return lists.read_qsopt(lines, lp)
    if any(GLPK_SUMMARY.fullmatch(line) for _, line in lines):
        return read_glpk_values(lines, lp)
    if any(LP_SOLVE_RESULT.fullmatch(line) for _, line in lines):
        return lists.read_lp_solve(lines, lp)
    return (lists.read_soplex if lists.is_soplex(lines) else lists.read_list)(lines, lp)
