"""The tuning constants of the exact algorithms. They decide what is tried, never a result."""

# The choice of solver for a square system

ALWAYS_ELIMINATED = 8
"""A core up to this order is eliminated in rationals, whatever that costs."""
ELIMINATION_WORK = 40_000
"""A larger one for at most this many word operations, some hundredths of a second."""
MOST_SPIKES = 60
"""Each column outside the triangular part costs a substitution. With more, factorise instead."""
LONG_PRIME_PRODUCTS = 150_000
"""Elimination modulo a long prime is given up after this many products, about 0.1 s."""
LONG_PRIME_LIFTING_WORK = 2 * 10**9
"""Entries of the factors times bits of the determinant. Beyond this it pays to load Numba."""
LOADED_KERNEL_ORDER = 50
"""From this order on, kernels that are already loaded beat the long prime."""
DENSE_SHARE, FLINT_ORDER = 0.25, 320
"""A core with this share of nonzeros skips elimination. Past this order Numba beats FLINT."""
PIVOT_SLACK_BITS = 3
"""A stable pivot is within this many bits of its row's largest entry. Exact elimination needs no
such rule, but it keeps the kernel's basis well conditioned for a caller that rounds it."""
LONG_VECTOR_BITS = 2000
"""Past this length, products and quotients save more by working in integers than that costs."""
GCD_BATCH = 16
"""Numerators that share one long gcd. One of them with a long factor spoils the batch's gain."""

# Lifting and reconstruction

PRODUCTS_PER_SLICE = 50_000_000
"""Modular products in a kernel between two checks of the clock."""
SPARE_BITS = 20
"""A reconstructed fraction goes to the exact check if it is this many bits shorter than needed."""
RECONSTRUCTION_GROWTH = 1.15
"""Reconstruction is tried whenever the number of digits has grown by this factor."""
NEW_FACTOR_DIVISOR = 8
"""The last solution's denominator may lack a factor with the modulus's bits divided by this."""
PLAIN_EUCLID_BITS = 256
"""Fewer bits than this are removed one quotient at a time, since a batch would cost more."""
EUCLID_GUARD_BITS = 32
"""Extra leading bits, so that the truncated numbers have the same quotients as the whole ones."""

# Listing circuits, for κ

RANK_WORK, RANK_SECONDS = 500_000, 2
"""Word operations for the rank, so that a refusal takes about a second. Very long numbers can
overrun that count, hence the time limit."""
CIRCUIT_WORK = 30_000_000
"""In the units of `circuits._work`: some ten seconds."""

# Enumerating bases, for δ. A unit of work is roughly a nanosecond.

DELTA_WORK = 6 * 10**10
"""The default of `most_work`: about a minute."""
NUMBA_LOADING_WORK = 5 * 10**8
WORK_PER_RATIONAL_OPERATION = 2000
"""Finding the rank may take the allowed work divided by this, in operations on rationals."""
MAX_RESIDUES = 10**8
"""The most words of memory that the kernel may use."""

# Local search for a small angle

SEARCH_STARTS, MAX_SWAPS = 24, 50
"""The neighbourhoods that are tried, and the exchanges of rows in each."""
NEIGHBOURHOOD_ROWS, NEIGHBOURHOOD_ENTRIES = 32, 20_000
"""The size of one as a dense matrix, which bounds the cost of measuring a basis exactly."""
FLOAT_ZERO = 1e-9
"""A smaller pivot among unit rows may be a rounded zero."""

# Scaling by powers of two

BALANCING_SWEEPS = 20
"""Of alternating least squares on a matrix. Later sweeps change little."""
MODERATE_BITS = 20
"""Float SDP solvers cope with numbers within this many bits of 1, or of each other."""
MAX_ROW_SCALED_ORDER = 40
"""A larger block is scaled as a whole, since undoing a scaling by rows needs an exact factor."""
MAX_UNITS = 4
"""How many of the sizes that an SDP's constants suggest for its variables are tried."""
EQUILIBRATION_PASSES, FITTING_STEPS = 30, 200
"""Each pass halves the remaining imbalance. The steps are those of least squares."""
