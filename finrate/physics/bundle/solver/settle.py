"""Rate each cell at its state, march, and do both again, until nothing moves."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from finrate.findings import refuse_where
from finrate.numeric import Mask, clip, known
from finrate.physics.bundle.solver.drying import Drying, drying_in
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.films import Films, films_in
from finrate.physics.bundle.solver.grid import Points, Zones
from finrate.physics.bundle.solver.heat import Heat, heat_in
from finrate.physics.bundle.solver.march import march
from finrate.physics.bundle.solver.pressure import (
    Pressures,
    least_pressure,
    pressures_in,
)
from finrate.physics.bundle.solver.repeat import Outcome, Round, nearly_settled, repeat
from finrate.physics.bundle.solver.sharing import (
    CLOGGED,
    from_a_cold_start,
    least_shares,
    shares_in,
)
from finrate.physics.bundle.solver.state import (
    State,
    Streams,
    air_outlet,
    fanned_outlet,
    first_state,
    mixed_outlets,
    streams_in,
)
from finrate.physics.model import MOST_ROUNDS
from finrate.physics.tube.rating import HeatedTube

_MOST_TRIAL_FLOWS = 60


class Settled(NamedTuple):
    state: State
    streams: Streams
    films: Films
    heat: Heat
    pressures: Pressures
    drying: Drying | None


def _marched(exchanger: Exchanger, state: State, heat: Heat) -> State:
    """Return the state with both streams marched through every cell.

    They are clipped, since a round that is far from the answer may overshoot what they can reach.
    """
    fluid = exchanger.fluid
    air = exchanger.air
    profile = march(exchanger.layout, heat.law, fluid.enthalpy, air.enthalpy)
    least, most = fluid.enthalpy_range
    if exchanger.flow is None:  # the overshoot then tells how much more would condense
        least = -np.inf
    return state._replace(
        tube=np.asarray(clip(profile.tube, least, most)),
        air_in=np.asarray(clip(profile.air_in, *air.enthalpy_range)),
        air_out=np.asarray(clip(profile.air_out, *air.enthalpy_range)),
    )


def _with_temperatures(state: State, streams: Streams, rating: HeatedTube, heat: Heat) -> State:
    """Return the state with each zone's mean temperatures, at which the next films are taken."""
    inside = streams.air.temperature + heat.differences
    across_the_tube = heat.approach * heat.differences  # from the fluid to the air's mean
    film_share = np.asarray(rating.terms.inside_film / rating.total)
    area_ratio = rating.areas.inside / rating.areas.outside
    return state._replace(
        inside=inside,
        outside=inside - across_the_tube,
        wall=inside - across_the_tube * film_share,
        outward=(1 - film_share) * rating.total * area_ratio,
    )


def _with_air_flows(exchanger: Exchanger, state: State) -> State:
    """Return the state with the flows that the fans and the draught give for its warmed air."""
    if not exchanger.air_flow_is_fixed:
        blown = exchanger.air_flow(fanned_outlet(exchanger, state), near=state.air_flow)
        state = state._replace(air_flow=np.atleast_1d(blown))
    if exchanger.stopped is not None:
        under_stopped_fans = air_outlet(exchanger, state, within=exchanger.stopped)
        draught = exchanger.draught(state.draught, under_stopped_fans)
        state = state._replace(draught=np.zeros_like(state.flow) + draught)
    return state


def _cannot_pass(exchanger: Exchanger, pressures: Pressures) -> Mask:
    has_run_out = pressures.outlet <= least_pressure(exchanger) * (1 + 1e-9)
    is_choked = pressures.momentum >= 1
    return has_run_out | is_choked


def _round(exchanger: Exchanger, state: State) -> Round[Settled]:
    """Rate each cell at this state, and return the state that follows."""
    streams = streams_in(exchanger, state)
    films = films_in(exchanger, state, streams)
    rating = films.rating
    heat = heat_in(exchanger, state, streams, conductances=exchanger.cell_area / rating.total)
    pressures = pressures_in(exchanger, state, streams, films, heat)
    shares = shares_in(exchanger, state, streams, films, heat)

    new = _marched(exchanger, state, heat)
    new = new._replace(pressure=pressures.nodes, shares=shares)
    new = _with_temperatures(new, streams, rating, heat)
    new = _with_air_flows(exchanger, new)
    if exchanger.case.bank and exchanger.case.bank.correlation == "escoa":
        surface = new.outside + heat.approach * heat.differences * rating.outside_share
        new = new._replace(heating=new.outside / surface)
    if rating.predicted:
        new = new._replace(bond=np.asarray(rating.bond_resistance))
    drying = None
    if exchanger.damp:
        drying = drying_in(exchanger, exchanger.damp, new, streams, rating, heat)
        new = new._replace(wetting=drying.wetting, humidity=drying.humidity)
    detail = Settled(state, streams, films, heat, pressures, drying)
    return Round(new, detail, _cannot_pass(exchanger, pressures))


def _start(exchanger: Exchanger) -> State:
    """Return the state from which the rounds begin.

    A vapour that has yet to condense would lose far more pressure than it will, and a mixture pays
    dearly for each pressure that it meets. So that is marched once at its inlet's pressure. A first
    look spares it the low pressures anyway.
    """
    entering = first_state(exchanger)
    fluid = exchanger.fluid
    if exchanger.is_a_first_look or not (fluid.source.is_slow and fluid.entering.wet):
        return entering
    return _round(exchanger, entering).state._replace(pressure=entering.pressure)


def _condensable(exchanger: Exchanger, new: State, rated: Settled) -> Points:
    """Return what the bundle would condense, over the flow at which it was marched."""
    fluid = exchanger.fluid
    as_marched = new._replace(shares=rated.state.shares)
    leaving = mixed_outlets(exchanger, as_marched)[-1, 0]
    condensate, _ = known(fluid.at(rated.pressures.outlet).wet).ends
    ratio = (fluid.enthalpy - leaving) / (fluid.enthalpy - condensate)
    return np.where(_cannot_pass(exchanger, rated.pressures), 0.5, clip(ratio, 0.25, 4))


def _round_with_a_new_flow(exchanger: Exchanger, state: State) -> Round[Settled]:
    new = _round(exchanger, state)
    flow = state.flow * _condensable(exchanger, new.state, new.detail)
    return Round(new.state._replace(flow=flow), new.detail)


def _by_trial_flows(exchanger: Exchanger, state: State) -> Outcome[Settled]:
    """Solve ln(_condensable) = 0 by secants on ln(flow), and by halving where they are slow."""
    low = np.full(len(state.flow), -np.inf)
    high = np.full(len(state.flow), np.inf)
    last_log_flow = np.full(len(state.flow), np.nan)
    last_excess = np.full(len(state.flow), np.nan)
    for _ in range(_MOST_TRIAL_FLOWS):
        outcome = repeat(exchanger, state, _round, MOST_ROUNDS // 4)
        log_flow = np.log(state.flow)
        excess = np.log(_condensable(exchanger, outcome.state, outcome.detail))
        low = np.where(excess > 0, log_flow, low)
        high = np.where(excess > 0, high, log_flow)
        is_done = (abs(excess) < 10 * exchanger.tolerance) | (high - low < 1e-6)
        if is_done.all():
            break
        with np.errstate(all="ignore"):
            slope = np.fmin((excess - last_excess) / (log_flow - last_log_flow), -1)
            secant = log_flow - excess / slope
            is_slow = np.isfinite(high - low) & (abs(excess) > abs(last_excess) / 2)
            is_within = (secant > low) & (secant < high)
            trial = np.where(is_within & ~is_slow, secant, (low + high) / 2)
        state = outcome.state._replace(flow=np.exp(np.where(is_done, log_flow, trial)))
        last_log_flow = log_flow
        last_excess = excess
    is_choked = abs(excess) > nearly_settled(exchanger)
    refuse_where(
        exchanger.grid.marks(is_choked & is_done),
        "the vapour would choke in the tubes before the bundle had all that it can condense. Give "
        "inside.mass_flow, or use fewer passes or shorter tubes.",
        "inside.pressure",
    )
    return outcome._replace(is_unsettled=outcome.is_unsettled | is_choked)


def _with_its_own_flow(exchanger: Exchanger, start: State) -> Outcome[Settled]:
    """Return the steady state of a condenser that takes as much as it condenses."""
    outcome = repeat(exchanger, start, _round_with_a_new_flow, MOST_ROUNDS // 8)
    pressure_left = np.min(outcome.detail.pressures.outlet / exchanger.fluid.pressure)
    if not np.any(outcome.is_unsettled) and pressure_left > 0.8:
        return outcome
    # A flow whose own friction cools it swings, unless each trial is left to settle.
    return _by_trial_flows(exchanger, start)


def settled_or_not(exchanger: Exchanger, start: State | None = None) -> tuple[Settled, Mask]:
    """Return the steady state, and mark the points that have not come to one."""
    start = start or _start(exchanger)
    if exchanger.flow is None:
        outcome = _with_its_own_flow(exchanger, start)
    else:
        outcome = repeat(exchanger, start, _round)
    is_clogged = least_shares(exchanger, outcome.state) < CLOGGED
    if exchanger.fluid.is_liquid and is_clogged.any():
        cold_start = from_a_cold_start(exchanger, outcome.state, is_clogged)
        outcome = repeat(exchanger, cold_start, _round)
    return outcome.detail._replace(state=outcome.state), outcome.is_unsettled


def settle(exchanger: Exchanger, start: State | None = None) -> Settled:
    """Return the steady state, or refuse a flow that cannot pass or does not settle."""
    settled, is_unsettled = settled_or_not(exchanger, start)
    state = settled.state
    fluid = exchanger.fluid
    grid = exchanger.grid
    refuse_where(
        grid.marks(_cannot_pass(exchanger, settled.pressures)),
        "{flow:mass_flow} of {fluid} ({phase}) cannot pass: its pressure drop would be more than "
        "the inlet's {pressure:pressure} can supply. Use less flow, fewer passes or more tubes, or "
        "check inside.pressure.",
        "inside.mass_flow",
        flow=grid.own(state.flow),
        fluid=fluid.name,
        phase=fluid.phase,
        pressure=fluid.pressure,
    )
    refuse_where(
        grid.marks(is_unsettled),
        "the bundle's temperatures do not settle, so it may have no one steady state. Give film "
        "coefficients or a fixed bond resistance to pin it down.",
    )
    return settled


def with_conductances(
    exchanger: Exchanger, start: State, conductances: Callable[[State], Zones]
) -> State:
    """Return the temperatures at other conductances, with the flows and the pressures held."""

    def advance(exchanger: Exchanger, state: State) -> Round[None]:
        streams = streams_in(exchanger, state)
        heat = heat_in(exchanger, state, streams, conductances(state))
        return Round(_marched(exchanger, state, heat), None)

    return repeat(exchanger, start, advance).state
