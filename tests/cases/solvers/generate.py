"""Have the real solvers answer the models in this folder: `python generate.py`.

It needs cbc, clp, glpsol, esolver, soplex and lp_solve on the path, and gurobipy, cplex and
highspy. Each answer is saved as MODEL/WRITER.
"""

import contextlib
import subprocess
from pathlib import Path

import cplex
import gurobipy
import highspy

HERE = Path(__file__).parent
COMMANDS = {
    "cbc.sol": "cbc {model} solve solution {out}",
    "cbc-all.sol": "cbc {model} printingOptions all solve solution {out}",
    "clp.sol": "clp {model} solve solution {out}",
    "clp-all.sol": "clp {model} printingOptions all solve solution {out}",
    "clp.bas": "clp {model} presolve off solve basisOut {out}",
    "glpsol-o.sol": "glpsol {glpk} {model} --nopresol -o {out}",
    "glpsol-w.sol": "glpsol {glpk} {model} --nopresol -w {out}",
    "glpsol-o-interior.sol": "glpsol {glpk} {model} --interior -o {out}",
    "glpsol-w-interior.sol": "glpsol {glpk} {model} --interior -w {out}",
    "qsopt.sol": "esolver {qsopt} -O {out} {model}",
    "soplex-x.sol": "soplex {model} -x={out}",
    "soplex-y.sol": "soplex {model} -y={out}",
    "soplex-exact-x.sol": "soplex {model} {exact} -X={out}",
    "soplex-exact-y.sol": "soplex {model} {exact} -Y={out}",
    "lp_solve.sol": "lp_solve {sense} -fmps {mps} -S3 > {out}",
    "lp_solve-duals.sol": "lp_solve {sense} -fmps {mps} -S4 > {out}",
}


def run_programs(model: Path, folder: Path) -> None:
    is_lp, mps = model.suffix == ".lp", folder / "copy.mps"
    if is_lp:  # lp_solve has an LP format of its own
        gurobipy.read(str(model)).write(str(mps))
    for name, command in COMMANDS.items():
        line = command.format(
            model=model.name,
            mps=mps if is_lp else model.name,
            out=f"{folder.name}/{name}",
            glpk="--lp" if is_lp else "--freemps",
            qsopt="-L" if is_lp else "",
            sense="-max" if "Maximize" in model.read_text() else "",
            exact="--readmode=1 --solvemode=2 -f0 -o0",
        )
        subprocess.run(line, shell=True, cwd=HERE, capture_output=True, check=False, timeout=20)
    mps.unlink(missing_ok=True)


def run_gurobi(model: Path, folder: Path) -> None:
    for names, detail in (["gurobi.sol", "gurobi.bas", "gurobi.json"], 0), (["gurobi-all.json"], 1):
        problem = gurobipy.read(str(model))
        problem.Params.JSONSolDetail = detail
        problem.optimize()
        for name in names:
            with contextlib.suppress(gurobipy.GurobiError):  # no point or basis to write
                problem.write(str(folder / name))


def run_cplex(model: Path, folder: Path) -> None:
    problem = cplex.Cplex(model.name)
    problem.parameters.preprocessing.presolve.set(0)
    problem.solve()
    with contextlib.suppress(cplex.exceptions.CplexError):  # no point to write
        problem.solution.write(str(folder / "cplex.sol"))


def run_highs(model: Path, folder: Path) -> None:
    """HiGHS's two imitations of glpsol, which list the objective as a row."""
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(model))
    highs.run()
    for style, name in (2, "highs-w.sol"), (3, "highs-o.sol"):
        highs.writeSolution(str(folder / name), style)


if __name__ == "__main__":
    with contextlib.chdir(HERE):
        for each in [*HERE.glob("*.lp"), *HERE.glob("*.mps")]:
            (answers := HERE / each.stem).mkdir(exist_ok=True)
            for run in run_programs, run_gurobi, run_cplex, run_highs:
                run(each, answers)
