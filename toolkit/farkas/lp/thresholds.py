"""The tuning constants of the search for a proven bound. None decides a verdict."""

CALLS_BETWEEN_BOUNDS = 0.125
"""If a method estimates no bound, one is solved for whenever the calls have grown by this share."""
WEAKER_BOUNDS = 3
"""How many replaced bounds are kept, in case the checker of a built-in problem refuses the best."""
LISTED_OVERTIME = 1.0
"""Seconds for a listed LP's bound after a limit other than the time limit."""
STEP_SHARE = 0.7
"""One step may take this share of the time left, so that a slow one leaves time for the next."""
PIVOT_SHARE = 0.4
"""The share of a step's time that goes to pivots. The rest is for making the duals exact."""
REPAIR_BATCH = 2000
"""Rows between two looks at the clock, and at whether propagation may stop."""

RUNS_ON_UNROUNDED_CUTS = 4
"""An engine's runs for one certificate in which rounding is postponed. A further run rounds each
cut at once, so postponing multiplies the queries by a constant at most."""
