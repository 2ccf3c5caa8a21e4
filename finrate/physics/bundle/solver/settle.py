"""Rate each cell at its state, march, and do both again, until nothing moves."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from finrate.findings import refuse_where
from finrate.numeric import Mask, Real, clip, known
from finrate.physics.bundle.solver.drying import Drying, drying_in
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.films import Films, films_in
from finrate.physics.bundle.solver.grid import CELL, STRIP, Passes, Points, Zones, outlets
from finrate.physics.bundle.solver.heat import Heat, heat_in
from finrate.physics.bundle.solver.march import march
from finrate.physics.bundle.solver.pressure import (
    Pressures,
    least_pressure,
    pressures_in,
)
from finrate.physics.bundle.solver.sharing import (
    CLOGGED,
    from_a_cold_start,
    least_shares,
    shares_in,
)
from finrate.physics.bundle.solver.state import State, Streams, air_flows, streams_in
from finrate.physics.model import MOST_ROUNDS
from finrate.physics.tube.contact import TOUCHING_RESISTANCE

_PATIENCE, _EASING = 12, 1.25  # after so many rounds, the tolerance grows by this factor in each
_PATIENCE_AT_A_FIRST_LOOK = 4
_NEARLY_SETTLED = 2e-4  # a cell on the edge of two regimes may flip between them for ever
# A step is the share of a round's change that is taken.
_SHORTEST_STEP = 0.03
_SHORTER = 0.6  # its factor when a point swings
_LONGER, _LONGER_WITH_WET_FINS = 1.15, 1.02  # and when it does not
_TURNED = 0.5  # a change that goes on by less than this share of the last has turned back
_NO_LESS = 0.9  # a change of more than this share of the last is not dying away

Detail = TypeVar("Detail")


class Settled(NamedTuple):
    state: State
    streams: Streams
    films: Films
    heat: Heat
    pressures: Pressures
    drying: Drying | None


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
    fluid, air, grid, flow = exchanger.fluid, exchanger.air, exchanger.grid, exchanger.flow
    strips, cells, points = grid.size
    nodes, zones = np.zeros((strips, cells + 1, points)), np.zeros((len(fluid.phases), *grid.size))
    if flow is None:  # a first guess, from a modest U
        bubble, dew = known(fluid.entering.wet).ends
        flow = 10 * exchanger.area * (fluid.inlet - air.inlet) / (dew - bubble)
    return State(
        tube=nodes + fluid.enthalpy,
        air_in=zones[0] + air.enthalpy,
        air_out=zones[0] + air.enthalpy,
        pressure=nodes + fluid.pressure,
        flow=np.zeros(points) + flow,
        air_flow=(air_flow := np.zeros(points) + exchanger.air_flow(air.enthalpy)),
        draught=air_flow / 5,
        shares=np.zeros(points) + grid.even_shares,
        inside=zones + fluid.inlet,
        outside=zones + air.inlet,
        wall=zones + fluid.inlet,
        outward=zones + 1e-3,
        heating=np.ones(points),
        bond=np.full(points, TOUCHING_RESISTANCE),
        wetting=np.ones(points),
        humidity=np.zeros(points) + (exchanger.damp.ratio if exchanger.damp else 0.0),
    )


def _moved(exchanger: Exchanger, old: State, new: State) -> Points:
    """Return a round's largest relative change: in the duty, a pressure or a flow."""
    fluid, over = exchanger.fluid, (STRIP, CELL)
    span = abs(outlets(new.tube) - fluid.enthalpy).max(over) + 1e-5 * fluid.reach
    change = abs(new.tube - old.tube).max(over)
    if exchanger.is_a_first_look:
        change = abs(mixed_outlets(exchanger, new) - mixed_outlets(exchanger, old)).max(over)
    changes = [
        change / span,
        abs(new.pressure / old.pressure - 1).max(over),
        abs(new.wetting / old.wetting - 1).reshape(-1, len(old.flow)).max(0) / 10,
    ]
    flows = new.flow / old.flow, new.air_flow / old.air_flow, new.draught / old.draught
    return np.asarray(np.max([*changes, *(abs(each - 1) for each in flows)], axis=0))


def _stepped(exchanger: Exchanger, old: State, new: State, step: Points) -> State:
    """Return the state that lies `step` of the way from the old to the new."""
    if exchanger.damp:  # only the latent heat swings, and all else must keep up with it
        return new._replace(wetting=old.wetting * (new.wetting / old.wetting) ** step)
    if (step == 1).all():
        return new
    return State(*(a + step * (b - a) for a, b in zip(old, new, strict=True)))


def _iterate(
    exchanger: Exchanger,
    state: State,
    advance: Callable[[Exchanger, State], tuple[State, Detail, Mask]],
    rounds: int = MOST_ROUNDS,
) -> tuple[State, Detail, Mask]:
    """Solve state = advance(state), and mark the points that do not settle.

    `advance` also marks those past hope, which hold up no other once the first rounds are over.
    """
    step = np.ones(len(state.flow))
    last_moved = np.full(len(state.flow), np.inf)
    last_change = np.zeros_like(state.tube)
    longer = _LONGER_WITH_WET_FINS if exchanger.damp else _LONGER
    nearly = max(_NEARLY_SETTLED, 20 * exchanger.tolerance)
    patience = _PATIENCE_AT_A_FIRST_LOOK if exchanger.is_a_first_look else _PATIENCE
    first_rounds = 2 if exchanger.fluid.is_liquid else 8
    for count in range(min(rounds, exchanger.most_rounds)):
        new, detail, cannot_pass = advance(exchanger, state)
        moved = np.where(cannot_pass & (count > first_rounds), 0, _moved(exchanger, state, new))
        eased = exchanger.tolerance * _EASING ** max(count - patience, 0)
        if (moved < min(eased, nearly / 2)).all():
            break
        # A point that turns back, and moves no less than before, takes shorter steps.
        change = new.tube - state.tube
        onward = (change * last_change).sum((STRIP, CELL))
        turned = onward < _TURNED * (last_change**2).sum((STRIP, CELL))
        lasting = (moved > _NO_LESS * last_moved) & (moved > exchanger.tolerance)
        swinging = turned & lasting & (count > 2)
        step = np.clip(step * np.where(swinging, _SHORTER, longer), _SHORTEST_STEP, 1)
        last_moved, last_change = moved, change
        state = _stepped(exchanger, state, new, step)
    return new, detail, np.logical_not(moved < nearly)


def _marched(exchanger: Exchanger, state: State, heat: Heat) -> State:
    """Clipped, since a round that is far from the answer may overshoot what a stream can reach."""
    fluid, air = exchanger.fluid, exchanger.air
    tube, *both = march(exchanger.layout, heat.law, fluid.enthalpy, air.enthalpy)
    low, high = fluid.enthalpy_range
    air_in, air_out = (np.asarray(clip(each, *air.enthalpy_range)) for each in both)
    tube = np.asarray(clip(tube, -np.inf if exchanger.flow is None else low, high))
    return state._replace(tube=tube, air_in=air_in, air_out=air_out)


def _cannot_pass(exchanger: Exchanger, pressures: Pressures) -> Mask:
    return (pressures.outlet <= least_pressure(exchanger) * (1 + 1e-9)) | (pressures.momentum >= 1)


def _round(exchanger: Exchanger, state: State) -> tuple[State, Settled, Mask]:
    streams = streams_in(exchanger, state)
    films = films_in(exchanger, state, streams)
    rating = films.rating
    heat = heat_in(exchanger, state, streams, exchanger.cell_area / rating.total)
    pressures = pressures_in(exchanger, state, streams, films, heat)
    inside, across = streams.air.temperature + heat.differences, heat.approach * heat.differences
    in_the_film = np.asarray(rating.terms.inside_film / rating.total)  # a share of the resistance
    new = _marched(exchanger, state, heat)._replace(
        pressure=pressures.nodes,
        shares=shares_in(exchanger, state, streams, films, heat),
        inside=inside,
        outside=inside - across,
        wall=inside - across * in_the_film,
        outward=(1 - in_the_film) * rating.total * (rating.areas.inside / rating.areas.outside),
    )
    if exchanger.case.bank and exchanger.case.bank.correlation == "escoa":
        new = new._replace(heating=new.outside / (new.outside + across * rating.outside_share))
    if not exchanger.air_flow_is_fixed:
        blown = exchanger.air_flow(fanned_outlet(exchanger, new), state.air_flow)
        new = new._replace(air_flow=np.atleast_1d(blown))
    if exchanger.stopped is not None:
        risen = air_outlet(exchanger, new, -1, exchanger.stopped)
        new = new._replace(draught=0 * state.flow + exchanger.draught(state.draught, risen))
    if rating.predicted:
        new = new._replace(bond=np.asarray(rating.bond_resistance))
    drying = None
    if exchanger.damp:
        drying = drying_in(exchanger, exchanger.damp, new, streams, rating, heat)
        new = new._replace(wetting=drying.wetting, humidity=drying.humidity)
    settled = Settled(state, streams, films, heat, pressures, drying)
    return new, settled, _cannot_pass(exchanger, pressures)


def _condensable(exchanger: Exchanger, new: State, settled: Settled) -> Points:
    """Return what the bundle would condense, over the flow at which it was marched."""
    fluid = exchanger.fluid
    leaving = mixed_outlets(exchanger, new._replace(shares=settled.state.shares))[-1, 0]
    liquid = known(fluid.at(settled.pressures.outlet).wet).ends[0]
    ratio = clip((fluid.enthalpy - leaving) / (fluid.enthalpy - liquid), 0.25, 4)
    return np.where(_cannot_pass(exchanger, settled.pressures), 0.5, ratio)


def _round_with_a_new_flow(exchanger: Exchanger, state: State) -> tuple[State, Settled, Mask]:
    new, settled, _ = _round(exchanger, state)
    return new._replace(flow=state.flow * _condensable(exchanger, new, settled)), settled, False


def _with_its_own_flow(exchanger: Exchanger, state: State) -> tuple[State, Settled, Mask]:
    """Of a condenser that takes what it condenses: solve _condensable = 1 for the flow."""

    quick, settled, is_unsettled = _iterate(
        exchanger, state, _round_with_a_new_flow, MOST_ROUNDS // 8
    )
    if (
        not np.any(is_unsettled)
        and np.min(settled.pressures.outlet / exchanger.fluid.pressure) > 0.8
    ):
        return quick, settled, is_unsettled
    # A flow whose own friction cools it swings, unless each trial is left to settle. The trials
    # are secants on the logarithm of the flow, and halve the bracket where those are slow.
    low, high, last = np.full(len(state.flow), -np.inf), np.full(len(state.flow), np.inf), None
    for _ in range(60):
        new, settled, is_unsettled = _iterate(exchanger, state, _round, MOST_ROUNDS // 4)
        here, excess = np.log(state.flow), np.log(_condensable(exchanger, new, settled))
        low, high = np.where(excess > 0, here, low), np.where(excess > 0, high, here)
        done = (abs(excess) < 10 * exchanger.tolerance) | (high - low < 1e-6)
        if done.all():
            break
        with np.errstate(all="ignore"):
            slope = -1.0 if last is None else np.fmin((excess - last[1]) / (here - last[0]), -1)
            trial = here - excess / slope
            slow = np.isfinite(high - low) & (abs(excess) > abs(last[1] if last else excess) / 2)
            trial = np.where((trial > low) & (trial < high) & ~slow, trial, (low + high) / 2)
        state, last = new._replace(flow=np.exp(np.where(done, here, trial))), (here, excess)
    choked = abs(excess) > max(_NEARLY_SETTLED, 20 * exchanger.tolerance)
    refuse_where(
        exchanger.grid.marks(choked & done),
        "the vapour would choke in the tubes before the bundle had all that it can condense. Give "
        "inside.mass_flow, or use fewer passes or shorter tubes.",
        "inside.pressure",
    )
    return new, settled, is_unsettled | choked


def settled_or_not(exchanger: Exchanger, start: State) -> tuple[Settled, Mask]:
    """Return the steady state, and mark the points that have not come to one."""
    if exchanger.flow is None:
        state, settled, is_unsettled = _with_its_own_flow(exchanger, start)
    else:
        state, settled, is_unsettled = _iterate(exchanger, start, _round)
    if exchanger.fluid.is_liquid and (clogged := least_shares(exchanger, state) < CLOGGED).any():
        cold = from_a_cold_start(exchanger, state, clogged)
        state, settled, is_unsettled = _iterate(exchanger, cold, _round)
    return settled._replace(state=state), is_unsettled


def settle(exchanger: Exchanger, start: State | None = None) -> Settled:
    """Return the steady state, or refuse a flow that cannot pass or does not settle."""
    settled, is_unsettled = settled_or_not(exchanger, start or first_state(exchanger))
    state, fluid, grid = settled.state, exchanger.fluid, exchanger.grid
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

    def advance(exchanger: Exchanger, state: State) -> tuple[State, None, Mask]:
        heat = heat_in(exchanger, state, streams_in(exchanger, state), conductances(state))
        return _marched(exchanger, state, heat), None, False

    return _iterate(exchanger, start, advance)[0]
