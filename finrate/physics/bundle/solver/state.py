"""What one round of the solver takes from the last, and each stream's curve through each cell."""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Floats, Mask, Real, clip, known, magnitude
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.grid import (
    Cells,
    Nodes,
    Passes,
    Points,
    Strips,
    Zones,
    ends,
    outlets,
    starts,
)
from finrate.physics.fluids.fluid import Isobar
from finrate.physics.fluids.source import Branch
from finrate.physics.tube.contact import TOUCHING_RESISTANCE

_MODEST_U = 10.0  # W/m² K
VAPOUR, WET, LIQUID = range(3)  # the zones of a fluid that may condense; any other has one


class State(NamedTuple):
    tube: Nodes  # J/kg, of the inside fluid
    air_in: Cells  # J/kg
    air_out: Cells  # J/kg
    pressure: Nodes  # Pa
    flow: Points  # kg/s
    air_flow: Points  # kg/s, as if every fan were running
    draught: Points  # kg/s, as if every fan were stopped
    shares: Strips  # of their pass's flow
    inside: Zones  # K, the fluid's mean
    outside: Zones  # K, the air's mean
    wall: Zones  # K, of the surface that the fluid wets
    outward: Zones  # m² K/W, from that surface to the air, on the inside area
    heating: Zones  # the air's absolute temperature over the finned surface's
    bond: Zones  # m² K/W, where it is predicted
    wetting: Cells  # M: the heat that the outside film passes, over its sensible part
    humidity: Cells  # the air's mean W, where it may wet the fins

    @property
    def strip_flows(self) -> Strips:
        return self.flow * self.shares


def air_flows(exchanger: Exchanger, state: State) -> Floats:
    """Return the air flow through each cell, in kg/s."""
    grid = exchanger.grid
    return exchanger.by_cell(state.air_flow, state.draught) * grid.widths / grid.cells


class Zone(NamedTuple):
    """A stretch of a curve within each cell, as a straight line: T = temperature + slope Δh."""

    branch: Branch
    floor: Real  # J/kg, at which the next zone takes over
    temperature: Real  # K, where the zone starts
    slope: Real  # K per J/kg
    middle: Real  # J/kg, at which its properties are taken
    thinning: Real = 0.0  # vapour share condensed per J/kg


class Streams(NamedTuple):
    zones: list[Zone]
    air: Zone
    curve: Isobar  # the inside fluid's, at each cell's mean pressure
    pressure: Real


def _chord(
    branch: Branch, start: Real, end: Real, least: Real, floor: Real = -np.inf, wet: bool = False
) -> Zone:
    """By the chord rather than the tangent, so that no cell can carry a stream past the other."""
    change = np.where(magnitude(end - start) < least, -least, end - start)
    temperature = branch.temperature(start)
    rise = branch.temperature(start + change) - temperature
    least_slope = 0.0 if wet else 1e-12  # only a wet fluid may keep its temperature
    slope = np.maximum(rise / change, least_slope)
    zone = Zone(branch, floor, temperature, slope, start + change / 2)
    if not wet:
        return zone
    # Its ends are kept on the branch, where the vapour's share still changes.
    top = clip(start, branch.ends[0] + least, branch.ends[1])
    bottom = clip(start + change, branch.ends[0], top - least)
    thinning = (branch.quality(top) - branch.quality(bottom)) / np.maximum(top - bottom, least)
    return zone._replace(thinning=np.maximum(thinning, 1e-15))


def streams_in(exchanger: Exchanger, state: State) -> Streams:
    fluid = exchanger.fluid
    air = exchanger.air
    start = starts(state.tube)
    end = ends(state.tube)
    pressure = fluid.pressure
    if exchanger.marches_pressure:
        pressure = (starts(state.pressure) + ends(state.pressure)) / 2
    curve = fluid.at(pressure)
    least = 1e-7 * fluid.reach
    outside = _chord(air.entering.branches[0], state.air_in, state.air_out, 1e-7 * air.reach)
    if curve.wet is None:
        return Streams([_chord(curve.branches[0], start, end, least)], outside, curve, pressure)
    bubble, dew = curve.wet.ends
    # With no flow given, each tube draws what it condenses, and none runs out of vapour.
    floor, lowest = (-np.inf, bubble) if exchanger.flow is None else (bubble, -np.inf)
    stretches = (dew, np.inf), (floor, dew), (lowest, bubble)
    zones = [
        _chord(branch, clip(start, low, high), clip(end, low, high), least, low, n == WET)
        for n, (branch, (low, high)) in enumerate(zip(curve.branches, stretches, strict=True))
    ]
    return Streams(zones, outside, curve, pressure)


def mixed_outlets(exchanger: Exchanger, state: State) -> Passes:
    """Return the enthalpy that leaves each pass."""
    return exchanger.grid.by_pass(state.shares * outlets(state.tube))


def air_outlet(exchanger: Exchanger, state: State, row: int = -1, within: Mask = True) -> Real:
    """Return the air's mixed enthalpy after a row, or after those of its cells that are marked."""
    grid = exchanger.grid
    strips = grid.row_of == row % grid.layout.rows
    flows = np.broadcast_to(air_flows(exchanger, state) * within, grid.size)[strips]
    return grid.total(flows * state.air_out[strips]) / grid.total(flows)


def fanned_outlet(exchanger: Exchanger, state: State) -> Real:
    """Return the outlet enthalpy of the running fans' air, or of all air if none runs."""
    stopped = exchanger.stopped
    return air_outlet(exchanger, state, -1, True if stopped is None or stopped.all() else ~stopped)


def first_state(exchanger: Exchanger) -> State:
    """Return both streams as they enter, everywhere."""
    fluid = exchanger.fluid
    air = exchanger.air
    grid = exchanger.grid
    strips, cells, points = grid.size
    by_point = np.zeros(points)
    by_cell = np.zeros(grid.size)
    by_node = np.zeros((strips, cells + 1, points))
    by_zone = np.zeros((len(fluid.phases), *grid.size))
    flow = exchanger.flow
    if flow is None:  # a first guess, from a modest U
        bubble, dew = known(fluid.entering.wet).ends
        flow = _MODEST_U * exchanger.area * (fluid.inlet - air.inlet) / (dew - bubble)
    air_flow = by_point + exchanger.air_flow(air.enthalpy)
    return State(
        tube=by_node + fluid.enthalpy,
        air_in=by_cell + air.enthalpy,
        air_out=by_cell + air.enthalpy,
        pressure=by_node + fluid.pressure,
        flow=by_point + flow,
        air_flow=air_flow,
        draught=air_flow / 5,
        shares=by_point + grid.even_shares,
        inside=by_zone + fluid.inlet,
        outside=by_zone + air.inlet,
        wall=by_zone + fluid.inlet,
        outward=by_zone + 1e-3,
        heating=by_point + 1,
        bond=by_point + TOUCHING_RESISTANCE,
        wetting=by_point + 1,
        humidity=by_point + (exchanger.damp.ratio if exchanger.damp else 0.0),
    )
