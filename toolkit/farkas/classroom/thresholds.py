"""What the lessons may spend on a user's LP, and how much of a run they show."""

from gmpy2 import mpq

# Work. A lesson runs while a class waits, so an LP that needs more is refused.
ELLIPSOID_SECONDS, CERTIFY_SECONDS, CONIC_SECONDS = 8, 10, 12
FRANK_WOLFE_CALLS, GAME_CALLS = 100, 200
"""Limits on oracle calls. A limit in seconds would count the compiling of kernels too."""
MAX_DRAWN_ROWS = 200
"""The view is found by crossing every pair of rows."""

# Floats. The convex solvers square their numbers in doubles.
FRANK_WOLFE_RANGE, GAME_RANGE = mpq(10**150), mpq(10**100)
"""The radius and the gap must lie between 1/RANGE and RANGE."""
ORACLE_TOLERANCE = mpq(1, 10**13)
"""Times the radius. The game's oracle accepts such a violation, which rounding a vertex causes."""
INVISIBLE_DISTANCE = mpq(1, 10**9)
"""Times the radius. No picture shows so small a violation, so the text mentions it."""

# Pictures.
MAX_VIEW_ASPECT, MAX_ELLIPSE_ASPECT = 3, 12
"""A view or an ellipse with a larger ratio of length to width is drawn stretched."""
