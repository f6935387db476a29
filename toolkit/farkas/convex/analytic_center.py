"""The analytic centre cutting plane method, as a point rule."""

from farkas.convex import thresholds
from farkas.convex.localisation import Localisation, no_interior
from farkas.convex.model import Minimisation
from farkas.engines.analytic_centre import Centre
from farkas.floating.stack import Doubles


class AnalyticCenter:
    """Queries the analytic centre of the rows, the objective cuts and the ball."""

    def __init__(self, model: Minimisation) -> None:
        self._cuts = Localisation(model, deep=True)
        self._centre = Centre(model.n, model.radius)

    def next(self) -> Doubles:
        self._centre.add(*self._cuts.fresh())
        if not self._centre.move(thresholds.CENTRED, 2, thresholds.CENTRE_STEPS):
            raise no_interior("the analytic centre method")
        return self._centre.y
