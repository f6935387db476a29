"""The engines' tuning constants. Those of compiled code are in `farkas.kernels`.

Engines only propose, and their callers check exactly, so no answer depends on these.
"""

from gmpy2 import mpq

# The oracle loop

NOISE = 16
"""A kernel's value below NOISE rounding units may be a rounding error."""
EPS_MARGIN = mpq(15, 16)
"""In floats, a certificate must reach this share of ε, so that it reaches ε exactly."""
EPS_REDUCTION = 256
"""If a certificate fails its exact check, the engine runs again with ε divided by this."""
QUERIES_PER_BIT = 8
"""In the relay, min-norm may use QUERIES_PER_BIT·n queries to halve its norm, and the fast
volumetric steps that many for each bit of n/ε.

That is a few times what a cutting-plane method needs for one more bit of ε.
"""

# Wolfe's method

MARGIN_SHARE = 0.5
"""A point with this share of the best margin is as good a query, and takes fewer cycles."""
MIN_DECREASE = 2.0**-20
"""A smaller relative decrease of the norm does not count as progress."""
IDLE_CYCLES = 10
"""After IDLE_CYCLES·(rows + n) cycles without progress, rounding errors have caused a loop."""

# Vaidya's method and LSW's

MIN_LEVERAGE = 0.06
"""A row of less leverage is dropped. Leverages sum to at most n, so O(n) rows remain."""
REFRESHES_PER_HALVING = 4
"""The papers' proofs need a far smaller MIN_LEVERAGE, which is slow. So the threshold is halved
whenever this many refreshes pass without halving the volume of the Dikin ellipsoid."""
MAX_CERTIFICATE_STEPS = 50
"""Newton steps to the centre from which a certificate is read; a few usually suffice."""
MIXED_PRECISION_FROM = 8
"""From this dimension on, the fast volumetric steps at 128 bits cut in doubles after each refresh.
In fewer dimensions a refresh is followed by too few cuts to repay the conversion."""
MAX_SLACK_DRIFT = 2.0**-10
"""Those cuts are discarded if a slack in doubles is off by this share of its value."""
LOG_BARRIER_SHARE = 1 / 2
"""LSW's c_e/c_d, where c_e weighs the logarithmic barrier and c_d is the least leverage."""

# Quadratic forms

MAX_DRIFT = 64
"""A form is refreshed once an entry of its axes or centre exceeds MAX_DRIFT·√n."""
BALL_WEIGHT_TRIES = 12
"""How many weights a refresh tries for the ball, each a quarter of the one before."""

# Analytic centres

STALE_WEIGHT = 0.2
"""A row's weight in the Hessian is updated once its relative error exceeds this."""
FRACTION_TO_BOUNDARY = 0.9
"""A Newton step takes at most this share of any slack or multiplier."""
MAX_CENTRING_STEPS = 40
"""In local axes, a region that is not centred after this many Newton steps counts as empty."""
CENTRED = 0.25
"""Centring in local axes stops once a step changes no slack by this share."""
MIN_SLACK = 2.0**-40
"""In local axes, doubles cannot tell a smaller slack from zero."""
BOX_FACTOR = 8
"""Local axes bound their region by the box |xⱼ| ≤ BOX_FACTOR·max(1, ‖origin‖∞)."""
CENTRE_BITS = 10
"""A centre is rounded to this many bits below its least slack, which keeps queries short."""
