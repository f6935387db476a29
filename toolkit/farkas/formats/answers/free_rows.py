"""Which rows of a solution file without names are the LP's, if the file lists free rows too.

HiGHS and `glpsol --math` list each objective as a row, at a position that the file does not tell.
"""

from farkas.formats.text.places import TextError
from farkas.formats.thresholds import ACTIVITY_TOLERANCE
from farkas.model.numbers import ONE, ZERO, Vector, dense
from farkas.model.program import LinearProgram


def duals_without_free_rows(
    listed: Vector, y: Vector, x: Vector, lp: LinearProgram
) -> Vector | None:
    """The dual values of the LP's rows, or None if the file leaves open whose they are.

    `listed` and `y` are the file's activities at `x` and its dual values. The LP's rows are among
    them in order, and a free row has the dual value 0.
    """
    m, free = len(lp.constraints), len(listed) - len(lp.constraints)
    products = ([a * x[j] for j, a in row.terms.items()] for row in lp.constraints)
    activities = [(sum(each, ZERO), sum(map(abs, each), ONE)) for each in products]

    def successors(k: int, i: int) -> set[int]:
        """The possible counts of matched rows after the listed row k, if i came before it."""
        fits = i < m and abs(listed[k] - activities[i][0]) <= ACTIVITY_TOLERANCE * activities[i][1]
        may_be_free = k - i < free and not y[k]
        return ({i + 1} if fits else set()) | ({i} if may_be_free else set())

    passed = [{0}]
    for k in range(len(listed)):
        passed.append({after for i in passed[k] for after in successors(k, i)})
    if not (possible := passed[-1]):
        raise TextError(
            f"no {m} of the file's {len(listed)} rows match the LP's rows at its point; "
            "this format goes by position, so the rows and columns must be in the LP's order"
        )
    duals = {}
    for k in reversed(range(len(listed))):
        possible = {i for i in passed[k] if successors(k, i) & possible}
        if y[k]:
            if len(possible) > 1:
                return None
            duals[min(possible)] = y[k]
    return dense(duals, m)
