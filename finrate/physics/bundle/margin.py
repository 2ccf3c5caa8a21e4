"""How much area a bundle has in hand for a required duty."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from finrate.numeric import Real, blended, choose, clip
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.grid import CELL, STRIP, Zones, ends, starts
from finrate.physics.bundle.solver.heat import heat_in
from finrate.physics.bundle.solver.settle import Settled, with_conductances
from finrate.physics.bundle.solver.state import WET, State, mixed_outlets, streams_in

_LAST_VAPOUR = 0.01  # by mass
_SCALES = np.log(1e-9), np.log(300.0)  # of the area


class Margin(NamedTuple):
    value: Real  # NaN where no area would do
    most: Real  # the duty of an endless bundle, there
    conductance: Real  # the UA that gives the duty; zones shift, so it is not the area's share


def _conductances_for(exchanger: Exchanger, settled: Settled) -> Callable[[State], Zones]:
    """Return what gives each zone's UA in each cell, for the state of a bundle of another size.

    They are as rated, with one exception. Once it has condensed, a fluid with a trace of gas has
    only the film of that gas. Condensing that a smaller bundle moves there has the mean film.
    """
    heat = settled.heat
    fluid = exchanger.fluid
    curve = exchanger.fluid.entering
    if not (fluid.source.is_nearly_pure and curve.wet):
        return lambda _: heat.conductances
    condensed = curve.with_quality(_LAST_VAPOUR)

    def condensing_share(state: State) -> Real:
        """Return the share of each cell's heat that is passed before the last vapour."""
        first = starts(state.tube)
        last = ends(state.tube)
        return clip((first - condensed) / np.maximum(first - last, 1e-9), 0, 1)

    as_rated = condensing_share(settled.state)
    weights = abs(heat.flows[WET]) * as_rated + 1e-300
    coefficients = heat.conductances[WET] / exchanger.cell_area
    mean = (weights * coefficients).sum((STRIP, CELL)) / weights.sum((STRIP, CELL))

    def conductances(state: State) -> Zones:
        moved_in = np.maximum(condensing_share(state) - as_rated, 0)
        zones = np.array(heat.conductances)
        zones[WET] = blended(coefficients, mean, moved_in) * exchanger.cell_area
        return zones

    return conductances


def _scaled(conductances: Callable[[State], Zones], factor: Real, state: State) -> Zones:
    return conductances(state) * factor


def area_margin(exchanger: Exchanger, settled: Settled, duty: Real, required: Real) -> Margin:
    """Return the overdesign.

    Area in hand over the area needed, less one, with flows and coefficients as rated.
    It is found by secants on the logarithm of the area, kept within a bracket.
    """
    state = settled.state
    grid = exchanger.grid
    rated = _conductances_for(exchanger, settled)
    scale = np.zeros(len(state.flow))
    low = scale + _SCALES[0]
    high = scale + _SCALES[1]
    slope = scale + 0.5
    excess = scale + np.log(duty / required)
    for _ in range(80):
        low = np.where(excess < 0, scale, low)
        high = np.where(excess > 0, scale, high)
        done = (abs(excess) < max(exchanger.tolerance / 10, 2e-7)) | (high - low < 1e-7)
        if done.all():
            break
        trial = scale - excess / slope
        farthest = np.minimum(high, scale + 2)
        middle = (low + high) / 2
        # The end of the search is tried as it is, to learn at once that no area will do.
        instead = np.where((trial > low) & (high == _SCALES[1]), farthest, middle)
        trial = np.where(done, scale, np.where((trial > low) & (trial < farthest), trial, instead))
        state = with_conductances(exchanger, state, partial(_scaled, rated, np.exp(trial)))
        leaving = mixed_outlets(exchanger, state)[-1, 0]
        reached = state.flow * abs(exchanger.fluid.enthalpy - leaving)
        new = np.where(done, excess, np.log(np.maximum(reached, 1e-300) / required))
        slope = np.clip((new - excess) / np.where(done, 1, trial - scale), 1e-9, 1)
        scale = trial
        excess = new
    unreachable = grid.marks((scale > _SCALES[1] - 1e-6) & (excess < 0))
    heat = heat_in(exchanger, state, streams_in(exchanger, state), rated(state) * np.exp(scale))
    return Margin(
        choose(unreachable, np.nan, grid.own(np.exp(-scale) - 1)),
        grid.own(required * np.exp(excess)),
        choose(unreachable, np.nan, grid.total(heat.lengths * heat.conductances)),
    )
