"""The tuning constants for running floating-point code. None decides a verdict."""

# Keeping the time limit

OPERATIONS_PER_SLICE = 100_000_000
"""Operations on doubles between two checks of the clock: a few hundredths of a second."""
MULTIPRECISION_COST = 1000
"""About how many operations on doubles one on `mpfr` takes."""
POLL_SECONDS = 0.05
"""Between two checks of the clock, while another thread works."""
CANCEL_SECONDS = 0.5
"""How long cancelled work is waited for. After that it ends on its own."""
SHORT_STEP_SECONDS = 1.0
"""A step that cannot be interrupted may overrun the time limit if it is this short."""
TIMED_ORDER = 400
"""The machine is timed on a matrix of this order. Steps on matrices up to it are short."""

# Simplex tableaus

COST_PERTURBATION = 1e-9
"""The costs are moved by about this share of the largest, so that ties do not stall the method."""
PIVOTS_PER_VARIABLE = 20
"""A cold start takes one or two, so this many mean that rounding errors have caused cycling."""
MAX_SLACK_SOLVES = 3
"""A row leaves the tableau after more solves than this in which it was slack."""
