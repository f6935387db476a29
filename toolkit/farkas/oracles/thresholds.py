"""The tuning constants of the code that queries a user's oracles. None decides a verdict."""

from gmpy2 import mpq

# Finding faults in an oracle

ACCEPTED_POINTS_KEPT = 3
"""Each new row is tested on this many of the latest accepted points; more would cost more time."""
ROUNDING_ERROR = mpq(1, 10**9)
"""An error below this share of a row's terms earns the advice that the oracle may use floats."""
SAFETY_FACTOR = 2**32
"""Queries are this many times closer or farther than φ demands, so that a wrong φ tends to show."""
CACHED_LABELS = 50_000
"""The cache of `row_of` is emptied at this size, so that a long run's memory stays bounded."""

# Following a ray. The distances are multiples of the size of the ray's starting point.

RAY_EXPONENTS = (32, 128, 512, 2048, 8192, 32768)
"""The oracle is queried at 2 to these powers, the short and cheap queries first."""
OVERFLOW_EXPONENT = 2048
"""From this power on a query is beyond the range of doubles, so an OverflowError is expected."""
FLOAT_RAY_DISTANCES = (2**10, 2**30, 2**100)
"""A float oracle is queried at these distances, which doubles can hold."""

# The search for a first point with an oracle of bare normals

CENTRES_PER_AXES = 20
"""The local axes are rebuilt after this many centres, before doubles lose the shrinking region."""
SIMPLE_FRACTION = mpq(1, 16)
"""Few intervals hold by chance a fraction p/q with q²·width below this, so such a one is tried."""
ROWS_PER_VARIABLE = 8
"""The first pruning keeps this many rows for each variable."""
