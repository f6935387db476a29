"""Exact flux variability beside COBRApy's inexact one, in one process and in CPU seconds.

python tests/benchmarks/flux_variability.py [MODEL] [--sample N] [--fraction F]
"""

import argparse
import random
import time
from importlib.resources import files
from pathlib import Path

import cobra
from cobra.flux_analysis import flux_variability_analysis

import farkas

AGREEMENT = 1e-5
"""Larger differences, relative to max(1, |flux|), are listed. GLPK's tolerance can cause them."""


def load(name):
    """An SBML file, or a model that the cobra package ships."""
    path = Path(name) if Path(name).is_file() else files("cobra") / "data" / f"{name}.xml.gz"
    return cobra.io.read_sbml_model(str(path))


def timed(call):
    started = time.process_time()
    return call(), time.process_time() - started


def difference(exact, rough):
    return float("inf") if exact is None else abs(float(exact) - rough) / max(1, abs(rough))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("model", nargs="?", default="iJO1366", help="a name or an SBML file")
    parser.add_argument("--sample", type=int, help="only so many reactions, chosen at random")
    parser.add_argument("--fraction", type=float, default=1.0, help="of the optimum")
    arguments = parser.parse_args()
    model, fraction = load(arguments.model), arguments.fraction
    names = [each.id for each in model.reactions]
    if arguments.sample is not None and arguments.sample < len(names):
        chosen = set(random.Random(0).sample(names, arguments.sample))
        names = [name for name in names if name in chosen]
    farkas.analyze(load("textbook")).ranges(["PGK"])  # loads the compiled kernels

    exact, ours = timed(lambda: farkas.analyze(model).ranges(names, fraction=fraction))
    rough, theirs = timed(
        lambda: flux_variability_analysis(model, names, fraction_of_optimum=fraction, processes=1)
    )
    gaps = {name: max(map(difference, exact[name], rough.loc[name])) for name in names}
    apart = sorted((name for name in names if gaps[name] > AGREEMENT), key=gaps.get, reverse=True)
    print(f"{model.id}: {len(names)} reactions, fraction {fraction:g}")
    print(f"farkas {ours:.1f} s, COBRApy {theirs:.1f} s, ratio {ours / theirs:.2f}")
    print(f"{sum(low == high for low, high in exact.values())} fluxes are fixed")
    print(f"largest difference {max(gaps.values()):.1e}; {len(apart)} above {AGREEMENT:g}")
    for name in apart[:10]:
        ends = [None if end is None else float(end) for end in exact[name]]
        print(f"  {name}: exactly {ends}, COBRApy {rough.loc[name].tolist()}")


if __name__ == "__main__":
    main()
