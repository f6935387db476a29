"""The tuning constants of the simplex strategies. They decide speed, and never a verdict."""

# HiGHS

HIGHS_TOLERANCE = 1e-9
"""Its primal and dual feasibility tolerance, and so what one refinement gains."""
HIGHS_SMALLEST_ENTRY = 1e-12
"""It drops smaller entries of the matrix. This is the least value that it allows."""
LARGEST_BOUND = 2**62
"""Bounds are clipped to this, since HiGHS takes 1e20 for infinite and refuses such a lower one."""
UNSCALED_ROW_BITS, UNSCALED_LP_BITS = 26, 36
"""A row is scaled if |log₂| of its largest entry is above the first; the columns are balanced if
that of any entry, or of the largest bound, is above the second."""
QUICK_NONZEROS = 3000
"""With fewer nonzeros, a solve is too short to be worth interrupting or racing."""
HEAD_START, HEAD_START_ON_ONE_CORE = 0.25, 2.0
"""Seconds before the interior-point method joins the simplex method. Most LPs need no more."""
HEAD_START_PER_NONZERO, LONGEST_HEAD_START = 1e-5, 1.0
"""A large LP's head start, in seconds for each nonzero and at most: about what the interior-point
method would need. A race doubles the CPU time, and gains little on a solve that short."""
PRESOLVE_DENSITY = 0.5
"""With this share of nonzeros, presolve finds too little to pay for itself."""
PRESOLVE_COLUMNS_PER_ROW = 100
"""From this ratio on, presolve's comparisons of columns cost more than the pivots."""
INTERIOR_POINT_ITERATIONS = 300
"""The interior-point method needs a few dozen iterations, so at this number it has stalled."""
HIGHS_BASE_PIVOTS, HIGHS_PIVOTS_PER_VARIABLE = 1000, 50
"""Its limit on pivots is the first plus the second for each row and column. More means cycling."""

# The exact finish

TINY_LP = 100
"""An LP with at most this many nonzeros and columns gets this many exact pivots before HiGHS."""
LONG_NUMBER_BITS = 64
"""Doubles cannot hold a numerator or denominator with more bits."""
MAX_REFINEMENTS, REFINEMENTS_BEFORE_BOOSTING = 12, 3
"""Past the first, HiGHS is unlikely to help. Past the second, boosting is quicker if it suits."""
LARGEST_MAGNIFIED = 2**30
"""Refinement clips magnified bounds and costs here, where they are as good as infinite."""
TRIAL_PIVOTS = 3
"""Exact pivots before a costlier step. An unbounded LP's last basis is usually one from its ray."""
DEGENERATE_PIVOTS = 20
"""After this many degenerate pivots in a row, Bland's rule takes over until the point moves."""

# Folding

FOLDED_NONZEROS = 4000
"""A listed LP with fewer nonzeros is solved too quickly for a search for symmetry to pay."""
FOLDED_SHARE = 0.7
"""A quotient with a larger share of the rows and columns does not repay building and lifting."""
COLOUR_ROUNDS = 40
"""Refinement stops after this many rounds. Most LPs need a few; a path needs one a link."""

# Tall listed LPs

TALL_ROWS, TALL_ROWS_PER_COLUMN = 2000, 20
"""A listed LP's rows are generated from these sizes on. Below, a solve with all is as quick."""
DEGENERATE_ROWS, DEGENERATE_SHARE = 2000, 0.9
"""With this many rows, and this share of zeros among both costs and sides, most pivots of either
simplex method gain nothing."""
TALL_BOX_FACTOR = 2.0**12
"""Free columns are boxed at this multiple of the largest bound. More would cost HiGHS accuracy."""
TALL_HELD_SHARE, TALL_PIVOTS_PER_COLUMN = 0.5, 40
"""Past this share of the rows or these pivots, generation has lost to one solve with all rows."""

# Precision boosting

BOOSTING_ENTRIES = 2_000_000
"""The most rows times columns that its dense tableau may have."""
QUICK_BOOSTING_ENTRIES, QUICK_BOOSTING_DENSITY = 10_000, 0.25
"""It beats refinement on a tableau up to this size, or with at least this share of nonzeros."""
FIRST_BITS, MAX_BITS = 192, 2**16
"""The precision doubles from the first. Past the second, exact pivots are as cheap."""
PIVOT_ACCURACY_BITS = 32
"""If a pivot or its reduced cost has fewer correct bits, the tableau is computed afresh."""
MIN_PIVOTS_PER_TABLEAU = 50
"""If a fresh tableau loses that accuracy in fewer pivots, the precision is raised."""
MIN_WARM_PIVOTS_PER_TABLEAU = 8
"""The same between an oracle's rounds. Each new row widens the balls by the basis's condition, so a
long life takes thousands of bits, and fresh tableaux of fewer bits are cheaper."""
PIVOT_BLOCK = 24
"""Pivots are applied to the whole tableau in blocks of this size, as one matrix product."""
PIVOTS_PER_REPORT = 16
"""Between two reports to the run, which may call the user's code and so need FLINT unlocked."""

# The floating-point relaxation

RELATIVE_NOISE = 2.0**-33
"""A violation below this share of the vertex's largest entry may be a rounding error."""
LEAST_POINT_SIZE = 2.0**-10
"""A point's largest entry counts as at least this, so that relative tolerances stay positive."""
UNSCALED_ROW_RANGE = 2**60
"""A row is scaled before it is rounded if its largest entry is above this or below its inverse."""
ROWS_SCALED_AT_ONCE = 16
"""From this many rows on, one pass of NumPy over all is quicker than one for each."""
BOX_FACTOR, MAX_WIDENINGS = 2.0**8, 5
"""Free variables are boxed at BOX_FACTOR times the largest side. The box is multiplied by that
factor at most MAX_WIDENINGS times in all."""
TABLEAU_AFTER_ROUNDS, TABLEAU_AFTER_NONZEROS = 20, 20_000
"""HiGHS serves until one is passed, since a shorter run is over before Numba has loaded."""
TABLEAU_ENTRIES, TABLEAU_DENSITY = 250_000, 0.1
"""The dense tableau beats HiGHS up to this size, or with at least this share of nonzeros."""
LARGE_RELAXATION_ROWS = 2000
"""From this many rows on, free variables are boxed from the first round, and Devex pricing may
replace steepest edge."""
DEVEX_PIVOTS_PER_ROW = 0.1
"""Steepest edge computes a weight for every row after new ones are added. After a round with fewer
pivots for each row, Devex pricing is cheaper."""
MIN_POOL = 500
"""The pool is cut back to this many rows, or a few for each variable, once it has twice that."""

# Rounds by the interior-point method

CENTRAL_COLUMNS = 200
"""With fewer variables, the simplex method's rounds are cheap whatever they bring."""
FOLDING_COLUMNS_WITH_FLOAT_ORACLE = 500
"""Up to this size folding saves calls rather than pivots, and its queries have few zeros. That pays
only where every call is exact."""
LARGE_ROUND_PIVOTS, LARGE_ROUND_ROWS_PER_COLUMN = 1000, 0.5
"""A round is large if it is expected to take this many pivots, and brings this many rows for each
variable. With fewer rows, most of the last basis is still of use."""
PIVOTS_PER_COLUMN = 3
"""However many rows a round brings, it is expected to take no more pivots for each variable."""
FOLDED_COLUMNS = 0.5
"""A round that is not large is folded if that leaves at most this share of the variables."""
SMALL_CENTRAL_ROUNDS, MAX_CENTRAL_ROUNDS = 8, 40
"""The simplex method takes over after so many rounds in a row that are neither large nor folded,
or so many in all. By then they have cost more than a crossover, and only it forgets rows."""
CENTRAL_NOISE, CENTRAL_VIOLATION = 2.0**-24, 2.0**-18
"""Relative to a central point's largest entry: its error, and the least violation for which a row
is taken in. Rounding errors decide smaller violations, and would spoil the symmetry."""
COLOUR_BITS = 36
"""Doubles that agree in this many bits count as equal when a relaxation is folded."""
FINISH_BOX_BITS = 12
"""The exact finish stays within 2 to the minus this, times the largest entry, of the last point."""

# The queries

VERTEX_ROUNDS_PER_TIGHT_ROW = 2.5
"""Vertices are the queries until there have been this many rounds for each row still tight."""
CENTRE_LEVEL = 0.8
"""A centre must close this share of the gap. With less, the oracle would accept too many."""
MAX_CENTRE_MISSES = 2
"""After this many centres whose rows do not cut off the vertex, the vertex is the query."""
STALLED_ROUNDS_BEFORE_HINT = 2
"""After this many rounds in which the bound does not move, the run's hint is fetched."""
INNER_ROUNDS = 8
"""After a vertex with long entries the next ones have them too, so rows stay tightened so long."""
SMALL_DENOMINATOR = 2**14
"""Doubles reveal a vertex whose entries have a common denominator up to this."""
SMALLEST_PIVOT = 1e-7
"""In moving a query back onto the known rows, a smaller pivot may be a rounding error."""
MAX_REPLACEMENTS = 4
"""Steering rows are replaced by exact ones at most this often. Then the float oracle is dropped."""
SLOW_FLOAT_CALL = 0.01
"""Seconds. A steering oracle that takes longer, and longer than the exact one, is dropped. Quicker
calls are not compared, since noise would decide."""

# Analytic centres

FACE_VERTICES = 8
"""The face is spanned by this many of the latest vertices, and serves at least as many queries."""
MAX_FACE_COLUMNS = 600
"""With more free variables, a step of Newton's method costs more than the calls that it saves."""
FACE_ZERO = 1e-9
"""A singular value of unit rows, or the length of one on the face, counts as zero below this."""
CENTRE_RADIUS = 4
"""The centre's entries stay within about this multiple of the vertex's largest entry."""
NEWTON_STEPS, CENTRED = 40, 0.75
"""The most steps to a centre, reached once a full step changes no slack by more than CENTRED."""

# Exact row generation, and the budget of rounds

FIRST_EXACT_BOX, LAST_EXACT_BOX = 2**10, 2**256
"""The box's radius over the size of the point and the rows. It is squared after each ray."""
RECENT_ROWS_PER_VARIABLE = 3
"""Pruning keeps this many of the newest rows for each variable."""
INNER_POINT_GAIN = 256
"""An accepted inner point divides the gap by this. With more, a run cut short may have no point."""
INNER_POINT_GAIN_WITHOUT_GAP = 2**32
"""The same in a run to the exact optimum. Each accepted point costs an exact solve and a long
query, so it should lie close enough to the optimum to have its basis."""
MARGIN_HYSTERESIS = 16
"""A margin is set this far below its limit, and raised once it is the square of this below it.
Each change moves every side of the LP, which costs pivots."""
MAX_BUDGET_RENEWALS = 64
"""Each halving of the gap renews the budget. Doubles cannot follow a gap much further."""

# Bounds at a limit

ZERO_REDUCED_COST = 1e-6
"""A reduced cost below this share of its terms counts as zero when a basis is guessed from duals.
HiGHS perturbs costs by about as much."""
NEGLIGIBLE_DUAL = 1e-12
"""A unit row with less than this share of the largest dual is outside the duals' support. An
interior-point method gives every row some weight."""
FIRST_PIVOT_BATCH = 100
"""Pivots before the clock is first read. Fewer would not repay the cost of restarting HiGHS."""
SHORTEST_BATCH = 1e-6
"""Seconds. A batch of pivots counts as at least this long, since the clock may not have moved."""

# Solving again

WARM_NOISE = (1e-11, -1.0)
"""A smaller step or dual in HiGHS's solution is first taken for 0. If the exact test then fails,
none is."""
DENSE_DUALS = 30
"""Fewer nonzero duals are solved for directly, and not as a change of earlier ones."""
SAME_DUAL = 1e-10
"""A dual that is relatively this close to a multiple of an earlier one is taken to equal it."""
SAME_DUALS_SHARE = 0.3
"""If no more of the duals are such multiples, the earlier ones save less than they cost."""
WARM_ROUNDS = 30
"""Rounds at exact vertices, after which row generation, with its central queries, takes over."""
UNUSED_ROWS = 50
"""A warm model is built anew once its removed rows outnumber half of its rows by this."""
WARM_POOL_PER_VARIABLE, LEAST_WARM_POOL = 20, 1000
"""A larger pool of oracle rows loses its older half, since each solve reads it."""
