"""The thresholds of `certify` and `measure`. None has a part in a certificate."""

from gmpy2 import mpq

DEFAULT_TOLERANCE = mpq(1, 10**6)
"""The feasibility tolerance of SCIP and Gurobi, and ten times that of HiGHS."""
MAX_INTEGRALITY_ERROR = mpq(1, 100)
"""A value further than this from an integer is fractional, whatever its relative error."""
MAX_DELTA_WORK = 5 * 10**9
"""The work allowed for an exact δ, a few seconds' worth. Beyond it, δ is only bounded."""

EPSILON_SHARES = (mpq(10), mpq(1), mpq(1, 10))
"""The values of ε that `sparsify` uses in turn, as multiples of the median nonzero multiplier. A
large ε lets new rows enter the proof, and a small one then removes the least useful."""
MOST_REWEIGHTINGS = 8
"""The rounds of `sparsify` for each ε. Most of the gain comes in the first few."""
WEIGHT_UNIT = 1000
"""Its weights are rounded to whole numbers up to this, which keeps the LP's numbers short."""
