"""Oracle calls against the number of variables, on a wedge too thin for min-norm.

Each run must hand over to the volumetric engine. Prints a table with the fitted exponent and its
95% confidence interval, and draws it.

Target: the interval lies below 2.5.
"""

import argparse

import numpy as np
from families import wedge
from matplotlib.figure import Figure
from scipy import stats

import farkas


def calls(variables, power, method):
    _, c, known, oracle = wedge.problem(10**power, farkas.Row, variables=variables)
    engines = set()

    def listen(event):
        if isinstance(event, farkas.events.EngineAdvanced):
            engines.add(event.engine)

    result = farkas.maximize(c, oracle, known=known, method=method, callback=listen)
    assert result.value == wedge.truth(10**power)
    assert "volumetric" in engines, "the earlier stages sufficed"
    return result.oracle_calls


def exponent(sizes, counts):
    """The least-squares slope on log-log axes, with Student's interval."""
    fit = stats.linregress(np.log(sizes), np.log(counts))
    margin = stats.t.ppf(0.975, len(sizes) - 2) * fit.stderr
    return f"{fit.slope:.2f} ({fit.slope - margin:.2f} to {fit.slope + margin:.2f})"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="calls-against-n.png")
    parser.add_argument("--variables", type=int, nargs="+", default=[4, 6, 9, 13, 19, 28, 40])
    parser.add_argument("--powers", type=int, nargs="+", default=[3, 5], help="of ten, for 1/δ")
    parser.add_argument("--method", default="conic")
    given = parser.parse_args()
    sizes = np.array(given.variables)
    print(f"| n | {' | '.join(map(str, sizes))} | exponent (95% interval) |")
    print("|---|" + "--:|" * (len(sizes) + 1))
    figure = Figure(figsize=(5, 3.5), layout="constrained")
    panel = figure.subplots()
    for power in given.powers:
        counts = [calls(n, power, given.method) for n in given.variables]
        fit, label = exponent(sizes, counts), f"δ = 1e-{power}"
        print(f"| {label} | {' | '.join(map(str, counts))} | {fit} |", flush=True)
        panel.loglog(sizes, counts, marker="o", label=f"{label}: exponent {fit}")
    panel.loglog(sizes, counts[0] * (sizes / sizes[0]) ** 2.0, ":", color="grey", label="n²")
    panel.set(xlabel="variables n", ylabel="oracle calls")
    panel.set_xticks(sizes, map(str, sizes))
    panel.set_xticks([], minor=True)
    panel.legend()
    figure.savefig(given.picture, dpi=120)


if __name__ == "__main__":
    main()
