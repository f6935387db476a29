"""The thresholds of `certify` and `measure`. None has a part in a certificate."""

from gmpy2 import mpq

DEFAULT_TOLERANCE = mpq(1, 10**6)
"""The feasibility tolerance of SCIP and Gurobi, and ten times that of HiGHS."""
MAX_INTEGRALITY_ERROR = mpq(1, 100)
"""A value further than this from an integer is fractional, whatever its relative error."""
MAX_DELTA_WORK = 5 * 10**9
"""The work allowed for an exact δ, a few seconds' worth. Beyond it, δ is only bounded."""
