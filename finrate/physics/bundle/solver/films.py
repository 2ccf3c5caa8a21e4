"""Both films of every zone of every cell, and from them its resistance network."""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Real, anywhere, choose, power
from finrate.physics.bundle.inside.one_phase import TubeFlow, film_alone, single_phase
from finrate.physics.bundle.inside.two_phase import (
    condensing,
    distinctness,
    reduced_pressure,
    with_liquid_cooled,
)
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.state import VAPOUR, WET, State, Streams
from finrate.physics.model import Conditions
from finrate.physics.tube.rating import HeatedTube, rate_heated


class Films(NamedTuple):
    flows: list[TubeFlow]  # by zone
    rating: HeatedTube  # whose arrays are Zones


def _tube_flow(exchanger: Exchanger, state: State, streams: Streams, n: int) -> TubeFlow:
    tube = exchanger.tube
    zone = streams.zones[n]
    flow = state.strip_flows / exchanger.tubes
    own = zone.branch.properties(zone.middle)
    x = zone.branch.quality(zone.middle)
    if n != WET:  # the wall's viscosity counts for a liquid, and so in part for a dense fluid
        ratio = own.viscosity / zone.branch.viscosity(state.wall[n]) if anywhere(x < 1) else 1.0
        return single_phase(flow, tube, own, power(ratio, 1 - x))

    liquid = zone.branch.condensate(zone.middle)
    phases = own, liquid
    # Nusselt's film needs what is condensed per length: the last round's heat, times dx/dh.
    wall_to_air = np.maximum(state.wall[n] - state.outside[n], 1e-3)
    heat_per_length = wall_to_air / state.outward[n] * np.pi * tube.bore
    loading = heat_per_length * np.minimum(zone.thinning, 1e-3)
    reduced = reduced_pressure(streams.pressure, exchanger.fluid.source.critical_pressure, phases)
    sensible = np.minimum(x * own.specific_heat * zone.slope, 1)
    film = condensing(flow, tube, phases, x, reduced, loading, sensible)
    if not anywhere(zone.slope > 0):  # a pure fluid condenses at one temperature
        return film
    viscosity_ratio = liquid.viscosity / zone.branch.viscosity(state.wall[n])
    alone = film_alone(flow, tube, liquid, viscosity_ratio)
    cooling = np.minimum((1 - x) * liquid.specific_heat * zone.slope, 1)
    return with_liquid_cooled(film, alone, cooling)


def _on_a_wet_wall(dry: Real, wet: Real, state: State, streams: Streams) -> Real:
    """Let a superheated vapour condense on a wall below its dew point, if that passes more heat.

    The flux (T_dew − T_air)/(outward + 1/wet) is put as a film on the vapour's own temperature.
    """
    branch = streams.zones[WET].branch
    outward = state.outward[VAPOUR]
    air = state.outside[VAPOUR]
    saturated = branch.temperature(branch.ends[1]) - air
    condenses = (saturated > 0) & (branch.ends[1] > branch.ends[0])
    stretch = np.maximum(state.inside[VAPOUR] - air, saturated) / choose(condenses, saturated, 1)
    return np.maximum(dry, 1 / choose(condenses, (stretch - 1) * outward + stretch / wet, np.inf))


def films_in(exchanger: Exchanger, state: State, streams: Streams) -> Films:
    case = exchanger.case
    inside = exchanger.inside
    given = exchanger.inside.film_coefficient
    flows = [_tube_flow(exchanger, state, streams, n) for n in range(len(streams.zones))]
    films = [(flow.coefficient if given is None else given) * inside.multiplier for flow in flows]
    if streams.curve.wet:
        gain = _on_a_wet_wall(films[VAPOUR], films[WET], state, streams) - films[VAPOUR]
        films[VAPOUR] = films[VAPOUR] + gain * distinctness(flows[WET].reduced_pressure)
    air = streams.air.branch.properties(streams.air.middle)
    air_flow = exchanger.by_cell(state.air_flow, state.draught)
    outside = exchanger.outside_film(air_flow, air, state.heating)
    conditions = Conditions(
        outside * state.wetting if exchanger.damp else outside,
        case.outside.fouling,
        np.array([np.broadcast_to(each, exchanger.grid.size) for each in films]),
        inside.fouling,
        state.outside,
        state.inside,
        exchanger.crowding,
        state.bond,
    )
    method = case.method._replace(fin_efficiency=case.method.fin_efficiency.replace("2d", "bessel"))
    return Films(flows, rate_heated(case.tube, conditions, method))
