"""CPU seconds of the default method on LPs that doubles cannot see.

python tests/benchmarks/boosting.py [delsarte:200 scaled:300 hilbert:100 chebyshev:30 ...]
"""

import sys
import time
from functools import partial

from families import delsarte, ill_conditioned

import farkas

FAMILIES = {
    "delsarte": delsarte.problem,
    "scaled": partial(delsarte.problem, scaled=True),
    "hilbert": ill_conditioned.hilbert,
    "approximation": ill_conditioned.approximation,
    "chebyshev": ill_conditioned.chebyshev,
    "integers": partial(ill_conditioned.chebyshev, in_integers=True),
    "majorant": ill_conditioned.majorant,
}
CASES = (
    "delsarte:200 scaled:200 delsarte:300 scaled:300 hilbert:100 approximation:40 "
    "chebyshev:30 integers:50 majorant:20"
)


def timed(oracle, calls):
    """The oracle, which appends the seconds of each call to `calls`."""

    def ask(x):
        start = time.process_time()
        answer = oracle(x)
        calls.append(time.process_time() - start)
        return answer

    return ask


for case in sys.argv[1:] or CASES.split():
    family, size = case.split(":")
    sense, c, known, oracle = FAMILIES[family](int(size), farkas.Row)
    start, calls = time.process_time(), []
    result = (farkas.maximize if sense == "max" else farkas.minimize)(
        c, oracle and timed(oracle, calls), known=known, time_limit=600
    )
    seconds = time.process_time() - start
    of_oracle = f", {sum(calls):.2f} s of it in {len(calls)} calls" if calls else ""
    print(f"{case:18} {result.status} {seconds:7.2f} s{of_oracle}", flush=True)
    if family in ("delsarte", "scaled") and int(size) <= 300:
        assert delsarte.proves(int(size), result, family == "scaled")
