"""The tuning constants of the semidefinite solver. None of them decides a verdict."""

# The interior-point method
QR_WORK = 5e7
"""The largest variables² × entries for which the more accurate dense QR factor is affordable."""
DEPENDENT = 1e-13
"""A unit vector is in a span if its squared distance from it is below this."""
OFF_SPAN = 1e-6
"""A relative least-squares residual above this is more than rounding error."""
SOLVER_SHARE, LEAST_TOLERANCE, MOST_TOLERANCE = 0.05, 1e-11, 1e-6
"""CVXOPT's tolerance is this fraction of the gap, within these ends. Margins use up the rest."""
TOLERANCE_FACTORS = (1, 10, 100, 10_000)
"""The tolerance is multiplied by each in turn, since CVXOPT fails if it is too small."""
SOLVER_STEPS = 60
"""CVXOPT's iteration limit. A solve that needs more is not converging."""
STEP_COST = 10
"""The work between two checks of the time limit, in eigendecompositions of each block."""

# The cutting-plane method
MOST_VARIABLES = 2000
"""For optimising, since the point rules keep dense square matrices of this order."""
CUTS_PER_PENCIL = 12
"""In one oracle call. More cuts save calls, but make each round slower."""
PHASE_SHARE = 0.25
"""Phase 2, the step inside and the dual's centring each use this fraction of the gap."""
INCONSISTENT = 1e-3
"""Equations are inconsistent if their relative least-squares residual is above this."""
THIN = 1e-11
"""In pencils of size 1, doubles cannot tell a smaller eigenvalue from 0."""
DEPTH = 0.1
"""Phase 1 ends at a least eigenvalue of this fraction of the largest possible in the ball."""
BALL_TERM_1, BALL_TERM_2 = 1e-8, 0.5
"""The largest term of the ball in the lower bound of phases 1 and 2, as a fraction of the gap."""
GROWTH, MOST_GROWTH = 10, 1e9
"""The radius is multiplied by GROWTH, up to MOST_GROWTH in all: doubles resolve no more."""
STALL_ROUNDS, PROGRESS = 50, 0.9
"""A phase ends if STALL_ROUNDS + n² rounds do not shrink upper − lower by the factor PROGRESS."""
BOUND_ACCURACY = 0.03
"""The lower bound may miss the relaxation's minimum by this fraction of upper − lower."""
CENTRING_STEPS, CENTRED = 400, 1e-2
"""Newton's iteration limit and tolerance for the analytic centre that gives the dual weights."""
NEAR_EDGE, RECENTRINGS = 0.8, 6
"""A centre beyond NEAR_EDGE radii depends on the ball, and gets RECENTRINGS cuts a variable."""

# Moving a guess inside the cone
MARGINS = (30, 3000, 2)
"""Multiples of a point's violation, tried in turn. Mixing recovers the cost of a wide margin."""
LEAST_VIOLATION = 1e-11
"""A smaller margin would be lost in the float solver's own errors."""
LEAST_GAP, LAST_SOLVE = 1e-7, 1e-2
"""Float solves aim at a gap of LEAST_GAP or more, and the last at LAST_SOLVE times that gap."""
RAY_RESIDUAL = 1e-3
"""A direction is tried as a ray if its violation is below this fraction of its objective."""
RIDGE, REFINEMENTS = 1e-13, 3
"""Dependent equations need a ridge in least squares, and refinement steps remove its bias."""
LEAST_WEIGHT = 1e-6
"""The least relative weight of a coordinate in least squares, so that each is free to move."""
NEGLIGIBLE = 2.0**-100
"""A coordinate below this fraction of the largest is set to 0, to keep certificates short."""
NOISE = 2.0**-48
"""The relative error of a row's activity after rounding and the exact projection."""
MIXTURES = [2.0 ** (-k / 2) for k in range(80, -1, -1)]
"""The weights of the inner point that are tried in a convex combination with the guess."""

# Faces of the cone
ZEROS = (1e-9, 1e-7, 1e-5, 1e-3)
"""Eigenvalues below one of these, relative to the largest or to 1, are tried as zeros."""
DENOMINATORS = (1, 12, 1000)
"""The largest denominators to which a point is rounded, tried in turn."""
KERNEL_DENOMINATOR, KERNEL_ERROR = 64, 2e-3
"""A kernel is used if its entries are this close to fractions with denominators up to this."""
MOST_ROUNDED = 2000
"""A point with more coordinates is unlikely to consist of short fractions."""
MOST_EQUATIONS = 2000
"""A face with more equations takes too long to project on."""

# Factors that prove a matrix semidefinite
SMALL_ORDER = 6
"""Up to this order an exact factor is hardly longer than a rounded one."""
CLEARLY_NEGATIVE = -1e-9
"""Rounding cannot give a semidefinite matrix with a unit diagonal so low an eigenvalue."""
LEAST_DIAGONAL = 2.0**-600
"""With a smaller diagonal entry, relative to the largest, a rounded factor would underflow."""
CHECKING_WORK = 2 * 10**9
"""An exact factor with more order² × bits of pivots takes many seconds to check."""
PRODUCT_SECONDS = 1e-7
"""The checker's time for one product of a factor's entries."""
