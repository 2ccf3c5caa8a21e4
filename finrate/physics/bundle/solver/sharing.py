"""How the rows of a pass share its flow."""

import numpy as np

from finrate.numeric import Mask
from finrate.physics.bundle.inside.one_phase import HEADS_PER_PASS
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.films import Films
from finrate.physics.bundle.solver.grid import CELL, STRIP, Points, Strips, inlets
from finrate.physics.bundle.solver.heat import Heat
from finrate.physics.bundle.solver.state import WET, State, Streams

# Of an even share. A condenser's backflow is not marched, but is found afterwards.
_LEAST_VAPOUR, _LEAST_LIQUID = 0.1, 1e-4
CLOGGED = 0.5  # of an even share
# The power of the flow that the drop goes as, against Re. It is steepest between the two regimes.
_POWERS = (1150, 2000, 4000, 6000), (1.0, 2.6, 2.6, 1.82)


def _by_condensing(exchanger: Exchanger, state: State, streams: Streams, heat: Heat) -> Strips:
    """Each tube takes the vapour that it condenses, and an even share of the rest."""
    grid = exchanger.grid
    wet = streams.zones[WET].branch
    even = exchanger.grid.even_shares
    latent = np.maximum(wet.ends[1] - wet.ends[0], 1e-3)
    entering = inlets(state.tube)
    per_mass = latent + np.maximum(entering - wet.ends[1], 0)  # to desuperheat and condense
    driving = np.maximum(streams.zones[WET].temperature - streams.air.temperature, 0)
    by_cell = heat.conductances[WET] * heat.approach[WET] * driving / per_mass
    needs = by_cell.sum(CELL, keepdims=True)
    # Near the critical point there is no latent heat to draw the flow, and nor is there in a gas.
    vapour = inlets(wet.quality(entering) * latent / (per_mass + 1e3)) * exchanger.fluid.condensable
    total = grid.by_pass(needs)[grid.pass_of]
    uneven = vapour * (needs - total * even) / (np.maximum(state.flow * vapour, total) + 1e-300)
    return np.asarray(np.maximum(even + uneven, _LEAST_VAPOUR * even))


def _at_one_drop(exchanger: Exchanger, state: State, films: Films) -> Strips:
    """Move a liquid's flows towards those at which every tube of a pass has the same drop.

    A cold row's liquid is thicker, so it gets less flow, and grows colder still. The
    friction is the bulk's: the wall's correction vanishes in a cold row, and would flatter it.
    """
    grid = exchanger.grid
    flow = films.flows[0]
    gradients = np.broadcast_to(flow.gradient / flow.wall_friction, grid.size)
    head = inlets(np.broadcast_to(flow.properties.density * flow.velocity**2 / 2, grid.size))
    drops = gradients.mean(CELL, keepdims=True) * exchanger.length + HEADS_PER_PASS * head
    fastest = np.broadcast_to(flow.reynolds, grid.size).max(CELL, keepdims=True)
    power = np.interp(fastest, *_POWERS)
    weights = state.shares / power  # so that the steps sum to nothing, to first order
    mean = grid.by_pass(weights * np.log(drops)) / grid.by_pass(weights)
    shares = state.shares * np.exp((mean[grid.pass_of] - np.log(drops)) / power)
    return np.asarray(np.maximum(shares, _LEAST_LIQUID * grid.even_shares))


def least_shares(exchanger: Exchanger, state: State) -> Points:
    """Return the least part of an even share that any row has."""
    return np.asarray((state.shares / exchanger.grid.even_shares).min((STRIP, CELL)))


def from_a_cold_start(exchanger: Exchanger, state: State, where: Mask) -> State:
    """Return the state with only the best-fed row of each pass open, at the marked points.

    Once a row clogs there may be several steady states, and this leads to the worst.
    """
    grid = exchanger.grid
    parts = state.shares / grid.even_shares
    best = grid.most_by_pass(parts)
    is_shut = where & (parts < best[grid.pass_of] * (1 - 1e-9))
    shares = np.where(is_shut, _LEAST_LIQUID * grid.even_shares, state.shares)
    return state._replace(shares=shares / grid.by_pass(shares)[grid.pass_of])


def shares_in(
    exchanger: Exchanger, state: State, streams: Streams, films: Films, heat: Heat
) -> Strips:
    """Return each strip's share of its pass's flow, for the next round. A gas is shared evenly."""
    grid = exchanger.grid
    if len(grid.pass_of) == grid.layout.passes:
        return state.shares
    if streams.curve.wet:
        shares = _by_condensing(exchanger, state, streams, heat)
    elif exchanger.fluid.is_liquid:
        shares = _at_one_drop(exchanger, state, films)
    else:
        return state.shares
    return np.asarray(shares / grid.by_pass(shares)[grid.pass_of])
