"""Where in a bundle the metal is coldest and hottest, and the bond loosest."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from finrate.numeric import Floats, Real, mapped
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.grid import POINT, ends, starts
from finrate.physics.bundle.solver.settle import Settled
from finrate.physics.tube.rating import HeatedTube, rate_heated


class Spot(NamedTuple):
    """A place in the bundle, with the tube's rating there."""

    temperature: Real  # that by which it was picked
    row: Real  # from 1, at the air inlet
    pass_: Real
    position: Real  # as a share of the length, from where the pass starts
    pressure: Real
    rating: HeatedTube


class Ends:
    """Every zone of every cell at both its ends, where the extremes lie: (end, *Zones)."""

    def __init__(
        self, exchanger: Exchanger, settled: Settled, front: np.ufunc | None = None
    ) -> None:
        """`front` chooses between the air's mean over a cell and its temperature as it comes."""
        state = settled.state
        streams = settled.streams
        films = settled.films
        heat = settled.heat
        self.grid = exchanger.grid
        self.tube = exchanger.tube
        self.pressure = np.array([starts(state.pressure), ends(state.pressure)])[:, None]
        first = np.array([zone.temperature for zone in streams.zones])
        fall = np.array([zone.slope for zone in streams.zones]) * heat.flows / state.strip_flows
        self.inside = np.array([first, first - fall])
        outside = self.inside - heat.approach * (self.inside - streams.air.temperature)
        self.present = np.broadcast_to(heat.lengths > 0, self.inside.shape)
        self.conditions = films.rating.conditions._replace(
            bond_guess=None,
            inside_temperature=self.inside,
            outside_temperature=front(outside, streams.air.temperature) if front else outside,
        )
        self.rating = rate_heated(self.tube, self.conditions, films.rating.method)
        self.walls = self.rating.temperatures.inside_wall

    def _scores(self, values: Real, highest: bool) -> Floats:
        return np.where(self.present, values if highest else -values, -np.inf)

    def extreme(self, values: Real, highest: bool, strips: NDArray[np.bool_]) -> Real:
        scores = self._scores(values, highest)[:, :, strips]
        best = self.grid.own(scores.reshape(-1, scores.shape[POINT]).max(axis=0))
        return best if highest else -best

    def pick(self, values: Real, highest: bool) -> Spot:
        grid = self.grid
        *places, points = self.inside.shape
        best = self._scores(values, highest).reshape(-1, points).argmax(axis=0)
        index = np.unravel_index(best, places)
        end, _, strip, cell = index

        def there(array: Real) -> Real:
            return grid.own(np.broadcast_to(array, self.inside.shape)[*index, np.arange(points)])

        row = grid.own(grid.row_of[strip] + 1)
        pass_ = grid.own(grid.pass_of[strip] + 1)
        position = grid.own((cell + end) / grid.cells)
        rating = rate_heated(self.tube, mapped(self.conditions, there), self.rating.method)
        return Spot(there(values), row, pass_, position, there(self.pressure), rating)

    def fins(self, highest: bool) -> Real:
        base = self.rating.temperatures.fin_base
        tip = self.rating.tip_temperature
        return np.maximum(base, tip) if highest else np.minimum(base, tip)

    def fin(self, highest: bool) -> Spot:
        return self.pick(self.fins(highest), highest)
