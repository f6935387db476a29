"""Half-deep separation for any cone, from its `separate` alone.

A point of F within t of the unit vector x shows condition I, for all of F*. Cuts that keep F more
than t/2 away combine into a vector for condition II. The ellipsoid method looks for the point, and
collects the cuts. If F comes within t/2 of x, then a ball of radius about tτ/2 lies in F within t
of x, so one of the two turns up in O(n² log(1/τ)) steps.
"""

import math

import numpy as np

from farkas.cones.arguments import separating, unit
from farkas.cones.protocol import Array, Cone
from farkas.cones.thresholds import RESOLUTION
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels import ellipsoid
from farkas.model.run import tick


def cut_towards(A: Array, cone: Cone, t: float, x: Array) -> Array | None:
    """A unit d in F* with d·x < -t/2, or None: condition I, or F is too thin for doubles."""
    n = len(x)
    centre, axes, cut = x.copy(), t * np.eye(n), Arithmetic().kernel(ellipsoid.cut)
    cuts: list[Array] = []
    for _ in range(math.ceil(2 * n * (n + 1) * max(1, math.log(t / RESOLUTION)))):
        tick()
        if np.linalg.norm(centre - x) > t:
            inward = unit(x - centre)
        elif (normal := separating(cone, A @ centre)) is None:
            return None
        else:
            inward = unit(normal @ A)
            if not inward.any():  # F has no interior, and this cut says nothing else
                break
            cuts.append(inward)
            if inward @ x < -t / 2:
                return inward
            if len(cuts) % n == 0 and (d := _combined(cuts, t, x)) is not None:
                return d
        local = unit(inward @ axes)
        cut(centre, axes, local, 0.0, axes @ local)
    return _combined(cuts, t, x) if cuts else None


def _combined(cuts: list[Array], t: float, x: Array) -> Array | None:
    """The nonnegative combination of the cuts that is most opposed to x, if it is deep enough."""
    from scipy.optimize import nnls

    columns = np.array(cuts).T
    try:
        weights, _ = nnls(columns, -x)
    except RuntimeError:  # no convergence; the next cuts give another chance
        return None
    d = unit(columns @ weights)
    return d if d @ x < -t / 2 else None
