"""The heat that each cell passes, and from it the law that the march follows.

Air crosses a cell once, so against a tube at T it gains   q = UA a (T − T_air),   where
a = (1 − e^−N)/N and N = UA over the air's capacity. Along the cell, at s from 0 to 1, the tube
fluid then loses enthalpy as

    dh/ds = −rate (T − T_air),    rate = UA a / W.

Within a zone T is linear in h, so the difference decays as exp(−rate slope s), and this is
integrated exactly. The zones take their lengths in turn, each until it reaches its floor.
"""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Floats, Real
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.grid import Cells, Zones, starts
from finrate.physics.bundle.solver.march import Law, mean_share
from finrate.physics.bundle.solver.state import State, Streams, Zone, air_flows


class Heat(NamedTuple):
    lengths: Zones  # each zone's share of its cell
    differences: Zones  # K; its mean temperature, less that of the air coming in
    approach: Zones  # a
    conductances: Zones  # W/K; UA, if the zone filled the cell
    law: Law

    @property
    def flows(self) -> Zones:
        """In W."""
        return self.lengths * self.conductances * self.approach * self.differences


def _length(zone: Zone, enthalpy: Cells, rate: Cells, difference: Real, left: Cells) -> Floats:
    """At which the zone reaches its floor, or what is left of the cell if that is less.

    It solves   room = rate ΔT (1 − e^−(rate slope s)) / (rate slope)   for s.
    """
    room = np.maximum(enthalpy - zone.floor, 0)
    with np.errstate(all="ignore"):
        spent = zone.slope * room / difference  # the share of ΔT that the zone would use up
        reached = (difference > 0) & (spent < 1)
        spent = np.clip(spent, 1e-300, 1 - 1e-16)  # so that a flat zone gives 1 and not 0/0
        needed = room / (rate * difference) * -np.log1p(-spent) / spent
    return np.where(room > 0, np.where(reached, np.minimum(needed, left), left), 0.0)


def heat_in(exchanger: Exchanger, state: State, streams: Streams, conductances: Zones) -> Heat:
    air = streams.air
    flow = state.strip_flows
    grid = exchanger.grid
    air_flow = air_flows(exchanger, state)
    if damp := exchanger.damp:  # only the sensible heat cools the air
        air_flow = air_flow * state.wetting * damp.capacity(state.humidity, 1 / air.slope)
    # The air that crosses a plugged tube is not heated, and mixes with the rest behind the row.
    approach = mean_share(conductances * air.slope / (air_flow * exchanger.in_use))
    rates = conductances * approach / flow
    lengths, differences = np.empty((2, *rates.shape))
    # `keep` and `take` are the derivatives of the leaving enthalpy by the entering one, and by the
    # air's temperature. They make each round a Newton step, and do not change the answer.
    enthalpy = starts(state.tube)
    left = np.ones(grid.size)
    keep = np.ones(grid.size)
    take = np.zeros(grid.size)
    for n, (zone, rate) in enumerate(zip(streams.zones, rates, strict=True)):
        difference = zone.temperature - air.temperature
        is_last = n + 1 == len(rates)
        lengths[n] = length = left if is_last else _length(zone, enthalpy, rate, difference, left)
        share = mean_share(rate * zone.slope * length)
        differences[n] = difference * share
        lost_per_degree = rate * length * share
        decay = 1 - lost_per_degree * zone.slope
        enthalpy = enthalpy - lost_per_degree * difference
        keep = keep * decay
        take = take * decay + lost_per_degree
        if not is_last:  # a later end to this zone leaves less length for the next
            ends_here = (length > 0) & (length < left)
            enthalpy = np.where(ends_here, zone.floor, enthalpy)
            jump = np.where(ends_here, rates[n + 1] / rate, 1)
            keep = keep * jump
            take = take * jump
            left = left - length
    # Far from the answer many cells may hold the end of one zone, and must not amplify in turn.
    damping = 1 / np.maximum(keep, 1)
    keep = keep * damping
    take = take * (damping * air.slope)
    offset = enthalpy - keep * starts(state.tube) - take * state.air_in
    law = Law(keep, take, offset, flow / air_flow, state.shares)
    return Heat(lengths, differences, approach, conductances, law)
