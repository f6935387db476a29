"""The conic method's tuning constants. They affect its speed, and never its answers."""

from gmpy2 import mpq

# The accuracy asked of an engine

FIRST_EPS = mpq(1, 2**26)
"""No first request is finer than this, since a coarse certificate often suffices."""
SECOND_EPS = mpq(1, 2**40)
"""A second request is at least this fine, however coarse the first one was."""
DOUBLE_EPS = mpq(1, 2**48)
"""About the finest ε that doubles reach."""
SIGNIFICANT_OBJECTIVE = 2**10
"""The objective counts as part of a certificate if it exceeds the residual by this factor."""

# Coordinates

FREE_SCALING_BITS = 32
"""Column scales may span this many bits whatever δ is. That covers the usual choices of units."""
WITNESS_WORK = 10**6
"""Operations on words for the elimination that may justify wider scales: about a second."""
MAX_AXIS_ENTRY = 2**16
"""No entry of a face's axes is larger. A lower limit would take more exchanges, which add fill."""

# Guessed targets for the objective

TARGET_STEP = 4
"""A target exceeds γ by at most TARGET_STEP·‖c + γd‖/‖d‖.

Once guesses have failed, it exceeds γ by at most TARGET_STEP times the last improvement.
"""
MAX_GAP_DIVISOR = 2**12
"""A target stays below the upper bound by at least the gap over MAX_GAP_DIVISOR."""
MAX_MISSES = 2
"""After MAX_MISSES runs in a row without a point, the next cut is the paper's.

On a thin face every target looks too high, and only that cut ends the search.
"""
MAX_GUESSES = 16
"""After MAX_GUESSES runs in all, every cut is the paper's, so the next run is the last."""

# Variables held at their bounds

MIN_FREE = 100
"""In fewer dimensions, an engine's step costs less than the exact work around it."""
FREE_PER_ROW = 3
"""The variables that start free, for each known row that is not a bound."""
GROWTH_DIVISOR = 4
"""A round raises the number of free variables by at least the share 1/GROWTH_DIVISOR.

The dimensions then grow geometrically, so all rounds cost a constant multiple of the last.
"""
