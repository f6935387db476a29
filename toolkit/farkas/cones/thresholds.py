"""Tolerances of the cones' floating-point oracles, which steer a search and prove nothing."""

WRONG_SIDE = 1e-6
"""A larger cosine between λ and z is an error of a cone's `separate`, and not of rounding."""
ISOMETRY_ERROR = 1e-14
"""The rounding error in the entries of AAᵀ when A preserves angles."""
RESOLUTION = 2.0**-53
"""Doubles do not tell points this close to a unit vector apart."""

# The projection onto a second-order cone's preimage

CLEAR_EIGENVALUE = 1e-6
"""With ‖A‖ ≤ 1, doubles give ten digits of an eigenvalue of Q that is this far from zero."""
EIGENVALUE_BITS = 320
"""Q squares the data; this precision tells its eigenvalues from zero far below a width of 2⁻⁵³."""
LARGEST_SLOPE = 1e60
"""Larger slopes are clipped, which hardly moves the cone and keeps their powers finite."""
