"""The water that each cell takes out of a humid gas that it cools."""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Real
from finrate.physics.bundle.outside.wet_fins import STEAM_HEAT, Damp
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.grid import Cells
from finrate.physics.bundle.solver.heat import Heat
from finrate.physics.bundle.solver.march import dried, mean_share
from finrate.physics.bundle.solver.state import State, Streams, air_flows
from finrate.physics.fluids.humid import latent_heat
from finrate.physics.tube.rating import HeatedTube

_MOST_WETTING = 200.0


class Drying(NamedTuple):
    wetting: Cells  # M, for the next round
    humidity: Cells  # the gas's mean W, likewise
    wet_share: Cells  # of the outside area
    latent: Cells  # W
    condensed: Cells  # kg/s


def drying_in(
    exchanger: Exchanger, damp: Damp, state: State, streams: Streams, tube: HeatedTube, heat: Heat
) -> Drying:
    """Return how much water condenses in each cell.

    A fluid that is heated has one zone. `state` has this round's temperatures.
    """
    grid = exchanger.grid
    terms = tube.terms
    gas = state.outside[0]

    def cells(values: Real) -> Cells:
        return np.broadcast_to(values, (1, *grid.size)).reshape(grid.size)

    gained = np.maximum(-heat.flows[0], 1e-12)
    # A root is colder than the mean of the surface, and water condenses on any deposit.
    chill = cells(gained / exchanger.cell_area * terms.outside_film / tube.surface_efficiency)
    fins = tube.areas.fin / tube.areas.outside
    patch = damp.patch(gas, state.humidity, chill, cells(tube.fin.efficiency), fins)

    flow = air_flows(exchanger, state) * exchanger.in_use
    own = 1 / streams.air.slope
    dry_film = cells(1 / terms.outside_film) / state.wetting
    capacity = flow * own * damp.capacity(state.humidity, own)
    units = dry_film * exchanger.cell_area * patch.share / capacity
    taken = -np.expm1(-units) * exchanger.in_use
    entering = dried(exchanger.layout, damp.ratio, patch.saturated, taken)
    excess = np.maximum(entering - patch.saturated, 0)
    share = mean_share(units)
    per_mass = latent_heat(patch.temperature) + STEAM_HEAT * (gas - patch.temperature)
    # The latent heat, for each W in excess.
    per_ratio = flow / (1 + damp.ratio) * units * share * per_mass
    sensible = gained / state.wetting
    blown = exchanger.by_cell(state.air_flow, state.draught) > 1e-6 * state.air_flow
    wanted = 1 + blown * per_ratio * excess / sensible

    # More latent heat warms the surface, which lessens it. So this is a step of Newton's.
    feedback = per_ratio * patch.slope * (gas - patch.temperature) / sensible - wanted + 1
    feedback = np.maximum(feedback, 0) * (excess > 0) * (1 - cells(terms.outside_film / tube.total))
    step = (wanted - state.wetting) / (1 + feedback / state.wetting)
    wetting = np.clip(state.wetting + step, 1, _MOST_WETTING)
    latent = gained - sensible
    humidity = entering - excess * (1 - share)
    return Drying(wetting, humidity, patch.share * (latent > 0), latent, latent / per_mass)
