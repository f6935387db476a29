"""The tuning constants of the convex solver. None of them decides a verdict."""

from gmpy2 import mpq

# Rounding errors
ROUNDING, USER_ERROR = 1e-11, 1e-6
"""The relative errors allowed in our own floats, and in those of the user's functions."""
ALLOWANCE = mpq(1, 10**6)
"""The dual bound is weakened by this fraction of the gap, since a user's rows are rounded."""
ZERO_LENGTH = 1e-14
"""A length below this fraction of the radius, or of a unit vector, is rounding error."""
FEASIBLE = 1e-10
"""By how much a vertex may violate a row, in units of the radius."""
RANK = 1e-12
"""A smaller pivot in the QR factor of rows of size 1 counts as 0."""
SPARSE_WORK = 300_000
"""After this many word operations, exact elimination gives way to a basis that floats choose."""

# The loop
REPEATS = 50
"""A rule that proposes the same point more often than this in a row has stalled."""
PROBES, BEYOND = 20, 1 + 1e-3
"""Up to PROBES calls, at BEYOND radii or more, test whether the user's radius is too small."""
MOST_VARIABLES, SIZE_FACTOR = 2000, 4
"""Sizes are tried up to MOST_VARIABLES, or to SIZE_FACTOR times one that fits (the next square)."""

# The lower bound
ACCURACY = 1e-3
"""The bound may fall short of the relaxation's minimum by this fraction of the gap."""
FLAT_TANGENT = 1e-30
"""A tangent that varies by less than this fraction of the noise stays below every later level."""
BOUND_STEPS = 1000
"""Newton's iteration limit in one update of the bound, in case rounding makes it cycle."""
SMALL_DIMENSION = 25
"""Up to this dimension the true minimum is cheap enough to find in every round."""

# The level-set rule ("auto")
LEVEL = 0.4
"""The level is lower + LEVEL·(upper − lower)."""
LAST_LEVEL = 0.95
"""The level is at least lower + LAST_LEVEL·gap, since a feasible point there ends the run."""
EARLY_CALLS = 1 / 3
"""The level stays at that minimum for EARLY_CALLS·n calls, which often suffice for a polytope."""
MOMENTUM = 2
"""The level exceeds the bound by MOMENTUM times its last rise, so the next centre is near."""
STALL_CUTS = 2
"""After this many cuts that do not raise the lower bound, the next query is a vertex."""
KNOWN_WEIGHT, NEW_WEIGHT = 0.5, 0.1
"""Barrier weights. A cut's grows to 1 over about n/2 cuts, so that the centre stays near it."""
LEVEL_STEPS, LEVEL_CENTRED = 150, 0.5
"""Newton's iteration limit, and the largest relative change of a slack at which it stops."""
FAR_ROW = 2.0**20
"""A row more than FAR_ROW radii away has no effect on the centre, and is moved to that distance."""

# The other rules
CENTRE_STEPS, CENTRED = 200, 0.1
"""Newton's iteration limit for the analytic centre, and the relative step at which it stops."""
WOLFE_CYCLES = 20
"""For each row. Wolfe's method takes about one; many more mean that rounding made it cycle."""
LEAST_DEPTH = 1e-9
"""A cut shallower than this fraction of the radius no longer moves Kelley's minimiser."""
MARGIN_COST = 1e-3
"""Kelley's first margin costs the objective at most this fraction of the gap."""
