"""The tube fluid's pressure from nozzle to nozzle."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from finrate.numeric import Real, choose, power
from finrate.physics.bundle.inside.one_phase import HEADS_PER_PASS, NOZZLE_HEADS, flow_area
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.films import Films
from finrate.physics.bundle.solver.grid import (
    CELL,
    STRIP,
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


def _end_volumes(state: State, streams: Streams, films: Films) -> Iterator[Strips]:
    """Specific volume at both ends of each strip, from the properties of its cell there."""
    size, wet = state.air_in.shape, streams.curve.wet
    gas, liquid = (np.broadcast_to(1 / films.flows[n].properties.density, size) for n in (0, -1))
    for end in inlets, outlets:
        x = end(np.broadcast_to(_gas_share(wet, end(state.tube)), size)) if wet else 1
        yield x * end(gas) + (1 - x) * end(liquid)


def pressures_in(
    exchanger: Exchanger, state: State, streams: Streams, films: Films, heat: Heat
) -> Pressures:
    """Return the pressure along the tubes.

    Δp = Σ friction + 2.5 G²v/2 at each pass's inlet + the nozzles' heads.
    """
    fluid, grid, shares = exchanger.fluid, exchanger.grid, state.shares
    gradient = sum(heat.lengths[n] * flow.gradient for n, flow in enumerate(films.flows))
    friction = np.asarray(gradient * (exchanger.length / grid.cells))
    section = exchanger.tubes * flow_area(exchanger.tube.bore)
    first, last = _end_volumes(state, streams, films)
    even_flux = state.flow * grid.even_shares / section
    headers = grid.by_pass(shares * HEADS_PER_PASS * even_flux**2 * first / 2)
    velocities = grid.by_pass(shares * even_flux * first)
    nozzle, bank = fluid.stream.nozzle_diameter, exchanger.case.bank
    nozzles = np.inf if nozzle is None else flow_area(nozzle) * (bank.bundles if bank else 1)
    head = (state.flow / nozzles) ** 2 / 2
    nozzle_in = NOZZLE_HEADS[0] * head / fluid.properties.density
    nozzle_out = NOZZLE_HEADS[1] * head * grid.by_pass(shares * last)[-1, 0]
    by_friction = grid.by_pass(shares * friction.sum(CELL, keepdims=True))
    losses = by_friction, headers, nozzle_in + nozzle_out
    if not exchanger.marches_pressure:
        return Pressures(state.pressure, state.pressure[0, 0], *losses, velocities, 0 * state.flow)

    # A gas's loss goes as 1/p, so the square of its pressure falls evenly, and settles sooner.
    n = 1 if fluid.is_liquid else 2
    along = np.cumsum(friction * n * streams.pressure ** (n - 1), CELL)
    entries = headers * n * (grid.by_pass(shares * inlets(state.pressure)) + headers / 2) ** (n - 1)
    in_tubes = grid.by_pass(shares * outlets(along))
    leaving = np.maximum(fluid.pressure - nozzle_in, 0) ** n - np.cumsum(entries + in_tubes, STRIP)
    entering, least = (leaving + in_tubes)[grid.pass_of], least_pressure(exchanger)
    # A flow that cannot pass is held at the least pressure until it is refused.
    nodes = np.maximum(np.concatenate([entering, entering - along], CELL), least**n) ** (1 / n)
    outlet = np.maximum(power(np.maximum(leaving[-1, 0], least**n), 1 / n) - nozzle_out, least)
    thinnest = np.maximum(first / inlets(nodes), last / outlets(nodes))
    momentum = (state.strip_flows / section) ** 2 * thinnest
    return Pressures(nodes, outlet, *losses, velocities, momentum.max((STRIP, CELL)) * (n - 1))
