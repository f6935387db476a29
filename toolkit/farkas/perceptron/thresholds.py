"""The perceptron's tuning constants. Those of compiled code are in `farkas.kernels`."""

from gmpy2 import mpq

# How long a run goes on

CLASSIC_BUDGET = 1_000_000
"""Updates of the classic method; by Lemma 3.1 enough for τ ≥ 1e-3."""
ROUNDS_PER_COLUMN = 30
"""After ROUNDS_PER_COLUMN·n rounds, an engine is asked whether there is an interior point.

In practice n rounds double τ, so most solvable systems end sooner.
"""
SLOW_ROUNDS_PER_COLUMN = 2
"""The same with the paper's constants or a user's cone, where a round may outlast the engine."""
MAX_FAILED_ROUNDS = 8
"""The engine is also asked after this many failed rounds in a row, which are the slowest."""
NEGLIGIBLE_PROBABILITY = 1e-9
"""A run with the default budget stops once its failed rounds are this unlikely for τ > 0."""

# The phases

BATCH_ENTRIES = 1_000_000
"""Entries of the matrix that one call of a kernel may read, which takes a few milliseconds."""
MIN_CUT_LENGTH = 1e-8
"""A user's cut Aᵀλ this short, for A and λ of length 1, has lost half its digits."""

# The rescaled system in floats

MAX_CONDITION = 2.0**12
"""The most that the float factor of B may magnify rounding errors."""
BALANCED = 1 / 64
"""A block is balanced if the extreme eigenvalues of its squared columns' sum have this ratio."""
MIN_EIGENVALUE_RATIO = 1e-12
"""A smaller ratio is a rounding error. It is clipped, and the next pass corrects the rest."""
BALANCING_PASSES = 4
"""The most passes at a time, since a block with no interior may never be balanced."""
BITS_PER_PASS = 19
"""A pass removes a factor of √MIN_EIGENVALUE_RATIO, so long entries get more passes at first."""

# Widths

NORMAL_BITS = 64
"""Normals have unit length to this many bits."""
RADIUS_BITS = 24
"""Bisections for a radius stop at this relative accuracy. Their result is proven at any."""
LOCAL_SEARCH_STEPS = 6
"""Steps of one search for a normal. The next round continues from where it stopped."""
MIN_CUT_SHARE = mpq(1, 10**4)
"""A normal is kept if it cuts this share of the radius off the ball that the others allow."""
