"""The tuning constants of the built-in problems' fast oracles. No verdict rests on one."""

# Rounding a float point, so that a search in integers serves it too.
GRID = 2**40
"""Points of the graph problems and the convex ones are rounded to multiples of 1/GRID."""
NEARLY_ONE = GRID - (GRID >> 20)
"""A float point must miss a row by about 1e-6, which is well above a float solver's tolerance."""
TOUR_GRID = 2**30
"""Held-Karp's points are rounded to multiples of 1/TOUR_GRID; most halves and ones become exact."""
TOUR_NOISE = TOUR_GRID >> 17
"""A subtour row that a float point violates by fewer units is left to the exact oracle."""

# The convex problems.
ORACLE_TOLERANCE = 1e-9
"""An oracle lets a violation this small pass as rounding error; `feasible_near` removes it."""

# Pricing.
EDGES_PER_CITY = 6
"""The edges that each city brings into the subtour LP at a time."""
