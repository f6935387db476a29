"""Have glpsol and Gurobi write both a model and its answers: `python generate.py`.

It needs glpsol on the path, and gurobipy. Their model files differ from the models they solved.
"""

import contextlib
import subprocess
from pathlib import Path

import gurobipy


def run_glpsol() -> None:
    for options in (
        "--wlp plan.lp --wfreemps plan.mps -w plan-w.sol -o plan-o.sol",
        "--interior -w plan-w-interior.sol -o plan-o-interior.sol",
    ):
        command = ["glpsol", "--math", "plan.mod", *options.split()]
        subprocess.run(command, capture_output=True, check=True, timeout=20)


def run_gurobi() -> None:
    """The optimum is -1/6."""
    model = gurobipy.Model()
    x = model.addVars(2, name="x")
    model.setObjective(x[0] + x[1] - 2.5, gurobipy.GRB.MAXIMIZE)
    model.addConstr(2 * x[0] + x[1] <= 4, "wood")
    model.addConstr(x[0] + 2 * x[1] <= 3, "time")
    model.Params.JSONSolDetail = 1
    model.optimize()
    for extension in "lp", "mps", "sol", "json", "bas":
        model.write(f"offset.{extension}")


if __name__ == "__main__":
    with contextlib.chdir(Path(__file__).parent):
        run_glpsol()
        run_gurobi()
