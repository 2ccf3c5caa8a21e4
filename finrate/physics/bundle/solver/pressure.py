"""The tube fluid's pressure from nozzle to nozzle."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from finrate.numeric import Floats, Real, choose
from finrate.physics.bundle.inside.one_phase import HEADS_PER_PASS, NOZZLE_HEADS, flow_area
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.films import Films
from finrate.physics.bundle.solver.grid import (
    CELL,
    STRIP,
    Cells,
    Nodes,
    Passes,
    Points,
    Strips,
    inlets,
    outlets,
)
from finrate.physics.bundle.solver.heat import Heat
from finrate.physics.bundle.solver.state import State, Streams
from finrate.physics.fluids.source import Branch

_LEAST_PRESSURE = 0.05  # of the inlet's; a march that needs less is refused


class Pressures(NamedTuple):
    nodes: Nodes  # Pa, as are all
    outlet: Points
    friction: Passes
    headers: Passes
    nozzles: Real
    entry_velocities: Passes  # m/s
    momentum: Points  # the most that G²/ρ is of the pressure; a gas chokes at 1


def least_pressure(exchanger: Exchanger) -> Real:
    fluid = exchanger.fluid
    return np.maximum(_LEAST_PRESSURE * fluid.pressure, fluid.source.pressure_range[0])


def _gas_share(wet: Branch, enthalpy: Real) -> Real:
    """Return the vapour's share by mass. A dense fluid is all in the zone that it has reached."""
    bubble, dew = wet.ends
    return choose(dew > bubble, wet.quality(enthalpy), np.asarray(enthalpy >= dew, float))


def _volume_at(
    end: Callable[[Floats], Strips], state: State, streams: Streams, films: Films
) -> Strips:
    """Return the specific volume at one end of each strip, from its cell's properties there."""
    size = state.air_in.shape
    of_the_gas = np.broadcast_to(1 / films.flows[0].properties.density, size)
    of_the_liquid = np.broadcast_to(1 / films.flows[-1].properties.density, size)
    x: Real = 1
    if streams.curve.wet:
        x = end(np.broadcast_to(_gas_share(streams.curve.wet, end(state.tube)), size))
    return x * end(of_the_gas) + (1 - x) * end(of_the_liquid)


def _nozzle_losses(exchanger: Exchanger, state: State, outlet_volume: Points) -> tuple[Real, Real]:
    """Return the inlet's loss and the outlet's: so many velocity heads, G²v/2."""
    fluid = exchanger.fluid
    bank = exchanger.case.bank
    area: Real = np.inf
    if fluid.stream.nozzle_diameter is not None:
        area = flow_area(fluid.stream.nozzle_diameter) * (bank.bundles if bank else 1)
    half_flux_squared = (state.flow / area) ** 2 / 2
    inlet_heads, outlet_heads = NOZZLE_HEADS
    inlet_loss = inlet_heads * half_flux_squared / fluid.properties.density
    outlet_loss = outlet_heads * half_flux_squared * outlet_volume
    return inlet_loss, outlet_loss


def _along_the_tubes(
    exchanger: Exchanger,
    state: State,
    streams: Streams,
    start: Real,
    friction: Cells,
    headers: Passes,
) -> tuple[Nodes, Points]:
    """Return the pressure at each node, and in the last header, from that at the `start`.

    A gas's loss goes as 1/p, so p² falls evenly and settles sooner. So each loss Δp is summed as
    n p^(n−1) Δp, a fall in p^n, with n = 2 for a gas and 1 for a liquid.
    """
    grid = exchanger.grid
    n = 1 if exchanger.fluid.is_liquid else 2
    fall_along = np.cumsum(friction * n * streams.pressure ** (n - 1), CELL)
    fall_in_tubes = grid.by_pass(state.shares * outlets(fall_along))
    in_the_header = grid.by_pass(state.shares * inlets(state.pressure)) + headers / 2
    fall_in_header = headers * n * in_the_header ** (n - 1)
    after_pass = np.maximum(start, 0) ** n - np.cumsum(fall_in_header + fall_in_tubes, STRIP)
    at_tube_inlets = (after_pass + fall_in_tubes)[grid.pass_of]
    at_nodes = np.concatenate([at_tube_inlets, at_tube_inlets - fall_along], CELL)
    # A flow that cannot pass is held at the least pressure until it is refused.
    least = least_pressure(exchanger) ** n
    nodes = np.maximum(at_nodes, least) ** (1 / n)
    last_header = np.maximum(after_pass[-1, 0], least) ** (1 / n)
    return nodes, last_header


def pressures_in(
    exchanger: Exchanger, state: State, streams: Streams, films: Films, heat: Heat
) -> Pressures:
    """Return the pressure along the tubes.

    Δp = Σ friction + 2.5 G²v/2 at each pass's inlet + the nozzles' heads.
    """
    fluid = exchanger.fluid
    grid = exchanger.grid
    shares = state.shares
    gradient = sum(heat.lengths[n] * flow.gradient for n, flow in enumerate(films.flows))
    friction = np.asarray(gradient * (exchanger.length / grid.cells))

    section = exchanger.tubes * flow_area(exchanger.tube.bore)
    even_flux = state.flow * grid.even_shares / section
    inlet_volume = _volume_at(inlets, state, streams, films)
    outlet_volume = _volume_at(outlets, state, streams, films)
    headers = grid.by_pass(shares * HEADS_PER_PASS * even_flux**2 * inlet_volume / 2)
    leaving_volume = grid.by_pass(shares * outlet_volume)[-1, 0]
    inlet_nozzle, outlet_nozzle = _nozzle_losses(exchanger, state, leaving_volume)
    at_one_pressure = Pressures(
        nodes=state.pressure,
        outlet=state.pressure[0, 0],
        friction=grid.by_pass(shares * friction.sum(CELL, keepdims=True)),
        headers=headers,
        nozzles=inlet_nozzle + outlet_nozzle,
        entry_velocities=grid.by_pass(shares * even_flux * inlet_volume),
        momentum=np.zeros_like(state.flow),
    )
    if not exchanger.marches_pressure:
        return at_one_pressure

    start = fluid.pressure - inlet_nozzle
    nodes, last_header = _along_the_tubes(exchanger, state, streams, start, friction, headers)
    outlet = np.maximum(last_header - outlet_nozzle, least_pressure(exchanger))
    marched = at_one_pressure._replace(nodes=nodes, outlet=outlet)
    if fluid.is_liquid:
        return marched
    flux = state.strip_flows / section
    volume_over_pressure = np.maximum(inlet_volume / inlets(nodes), outlet_volume / outlets(nodes))
    return marched._replace(momentum=(flux**2 * volume_over_pressure).max((STRIP, CELL)))
