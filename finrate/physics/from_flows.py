"""Ratings whose film coefficients come from correlations."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from finrate.findings import Findings, refusals_put_off
from finrate.kinds import Kind
from finrate.numeric import Real, known, magnitude, mapped, shape_of
from finrate.physics.bundle.cold import cold_warnings
from finrate.physics.bundle.inside import one_phase, two_phase
from finrate.physics.bundle.inside.limits import erosion_warnings, refuse_tape
from finrate.physics.bundle.inside.one_phase import TubeFlow
from finrate.physics.bundle.limits import bundle_warnings, require_phases
from finrate.physics.bundle.marched import Marched
from finrate.physics.bundle.outside.air_side import AirSide
from finrate.physics.bundle.outside.limits import acid_warnings, gas_warnings
from finrate.physics.bundle.outside.passage import passage
from finrate.physics.bundle.rating import Bundle
from finrate.physics.bundle.solver.exchanger import Cooler, Exchanger
from finrate.physics.bundle.solver.settle import Settled, settle
from finrate.physics.bundle.solver.state import air_outlet
from finrate.physics.fluids.boiling import boiling_warnings
from finrate.physics.fluids.cold_limits import cold_limits
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.model import Case, Conditions, Side
from finrate.physics.ranges import range_warnings
from finrate.physics.result import Rating, given_conditions
from finrate.physics.tube.rating import FinRating, HeatedTube, TubeRating, rate_tube

_NOTABLE_CHANGE = 0.2  # of the difference between the fluids, along one tube
_WALL_ROUNDS = 6
_BALANCE_ROUNDS = 8

Setup = TypeVar("Setup", bound=Exchanger)
Result = TypeVar("Result", bound=Marched)


def _settle_with_its_flows(exchanger: Exchanger) -> Settled:
    """Return the steady state. A flow that follows from the outlet does so at its pressure."""
    settled = settle(exchanger)
    if not (exchanger.balance.follows_outlet and exchanger.marches_pressure):
        return settled
    for _ in range(_BALANCE_ROUNDS):
        before = exchanger.balance
        exchanger.rebalance(exchanger.grid.own(settled.pressures.outlet))
        after = exchanger.balance
        by_flow = known(after.inside_flow) / known(before.inside_flow)
        moved = by_flow * known(before.duty) / known(after.duty)
        if np.max(magnitude(moved - 1)) < 5 * exchanger.tolerance:
            exchanger.balance = before
            exchanger.flow = before.inside_flow
            break
        start = settled.state._replace(flow=np.asarray(settled.state.flow * by_flow))
        if after.air_flow is not None:
            share = after.air_flow / known(before.air_flow)
            start = start._replace(air_flow=start.air_flow * share)
        settled = settle(exchanger, start)
    return settled


def _solve(exchanger: Setup, results: Callable[[Setup, Settled], Result]) -> Result:
    marched = results(exchanger, _settle_with_its_flows(exchanger))
    if exchanger.case.method.fin_efficiency == "2d":
        # One two-dimensional solution, at the mean conditions, gives every cell its crowding.
        for _ in range(2):
            exchanger.crowding = marched.mean_rating.terms.crowding
            marched = results(exchanger, settle(exchanger, marched.settled.state))
    require_phases(marched)
    return marched


def _density_at_full_speed(case: Case) -> Real:
    """Return that of the air which leaves the bundle, with every fan at its full speed."""
    cooler = Cooler(case._replace(fans=known(case.fans)._replace(speed=1.0, running=None)))
    leaving = air_outlet(cooler, settle(cooler).state)
    return cooler.air.entering.properties(leaving).density


def _cooler(case: Case) -> Cooler:
    cooler = Cooler(case)
    if cooler.draws_a_given_volume:
        cooler.full_speed_density = _density_at_full_speed(case)
    return cooler


def solve_bundle(case: Case) -> Bundle:
    return _solve(_cooler(case), Bundle)


def rate_bundle(case: Case) -> tuple[Rating, Findings]:
    """Return the rating, and the refusals of any points at which it means nothing."""
    cooler = _cooler(case)
    with refusals_put_off() as refusals:
        bundle = _solve(cooler, Bundle)
    fluids = bundle.gas, bundle.fluid
    checks = partial(bundle_warnings, bundle)
    return Rating(case, bundle.tube, bundle.air, None, bundle, bundle, fluids, checks), refusals


def _fluid(side: Side, other: Side, name: str) -> Fluid:
    own = known(side.temperature)
    towards = other.temperature
    return Fluid(known(side.stream), own, own if towards is None else towards, name)


def _air_side(case: Case, heating: Real) -> tuple[Fluid, AirSide]:
    bank = known(case.bank)
    length = case.tube.finned_length
    air = _fluid(case.outside, case.inside or Side(), "outside")
    # Real face area serves for a velocity; the reader asks for the real one with a flow.
    tubes = 1 if bank.tubes_per_row is None else bank.tubes_per_row * bank.bundles
    face = tubes * bank.transverse_pitch * (1 if length is None else length)
    flux = known(air.mass_flow(face)) / face
    gap = passage(case.tube, bank)._replace(heating=heating)
    return air, AirSide(gap, bank, flux, air.properties)


def _endless_condenser(case: Case, fluid: Fluid) -> tuple[TubeFlow, Findings]:
    """With no length or no air there is nothing to march: a mean over every quality stands in."""
    qualities = np.reshape((np.arange(400) + 0.5) / 400, (-1,) + (1,) * len(shape_of(case)))
    wet = known(fluid.entering.wet)
    mass_flow = known(fluid.stream.mass_flow)
    length = case.tube.finned_length
    phases = wet.properties(wet.ends[1]), wet.condensate(wet.ends[0])
    reduced = two_phase.reduced_pressure(fluid.pressure, fluid.source.critical_pressure, phases)
    loading = np.inf if length is None else mass_flow / length
    local = two_phase.condensing(mass_flow, case.tube, phases, qualities, reduced, loading)
    flow = mapped(local, lambda each: each.mean(axis=0) if each.ndim == qualities.ndim else each)
    values = {"reduced pressure": reduced, "liquid Reynolds number": flow.reynolds}
    found = range_warnings("Shah", two_phase.SHAH_RANGES, values)
    found.add(
        True,
        Kind.NOT_MARCHED,
        "without tube.finned_length and outside.temperature the vapour is taken to condense"
        " wholly, at its inlet pressure. Give both.",
    )
    fastest = np.asarray(local.velocity)[-1]
    midway = np.asarray(local.film_reynolds)[200]
    return flow._replace(velocity=fastest, film_reynolds=midway), found


def _with_tube_side(
    case: Case, conditions: Conditions, fluid: Fluid
) -> tuple[FinRating, TubeFlow, Findings]:
    tube = case.tube
    own = fluid.properties

    def rated(flow: TubeFlow) -> FinRating:
        film = flow.coefficient * known(case.inside).multiplier
        return rate_tube(tube, conditions._replace(inside_film=film), case.method)

    if fluid.entering.wet:
        refuse_tape(tube, True)
        flow, found = _endless_condenser(case, fluid)
        return rated(flow), flow, found
    mass_flow = known(fluid.mass_flow(one_phase.flow_area(tube.bore)))
    rating = rated(flow := one_phase.single_phase(mass_flow, tube, own))
    for _ in range(_WALL_ROUNDS):
        if fluid.is_liquid and isinstance(rating, HeatedTube):
            at_wall = fluid.entering.branches[0].viscosity(rating.temperatures.inside_deposit)
            flow = one_phase.single_phase(mass_flow, tube, own, own.viscosity / at_wall)
            rating = rated(flow)
    found = erosion_warnings(tube, flow.velocity, own.density) if fluid.is_liquid else Findings()
    in_the_film = rating.terms.inside_film / rating.total if isinstance(rating, TubeRating) else 1.0
    effect = in_the_film * one_phase.doubt_by_regime(flow.reynolds)
    found += one_phase.single_phase_warnings((flow.reynolds,) * 2, (own.prandtl,) * 2, tube, effect)
    if isinstance(rating, HeatedTube) and rating.heat is not None:
        change = magnitude(rating.heat) / (mass_flow * own.specific_heat)
        found.add(
            change > _NOTABLE_CHANGE * magnitude(rating.flux * rating.total),
            Kind.NOT_MARCHED,
            "the inside fluid would change by {change:temperature_difference} along the tube, so "
            "the heat shown holds only if inside.temperature is its mean. For inlet temperatures, "
            "give bundle.rows and bundle.tubes_per_row.",
            change=change,
        )
    return rating, flow, found


def _surface_warnings(air: Fluid | None, fluid: Fluid | None, rating: FinRating) -> Findings:
    found = Findings()
    for each in filter(None, (air, fluid)):
        first = second = each.inlet
        if isinstance(rating, HeatedTube):
            first = second = rating.temperatures.inside_wall
            if each is air:
                first = rating.temperatures.fin_base
                second = rating.tip_temperature
        walls = np.minimum(first, second), np.maximum(first, second)
        found += each.warnings((each.inlet,) * 2, walls, each.pressure)
        if each is air:
            found += acid_warnings(each, walls[0])
            found += gas_warnings(each, walls[0], wet_fins_rated=False)
    return found


def _wall_warnings(fluid: Fluid, side: Side, wall: Real) -> Findings:
    """Return those of one tube's wall against the limits of its fluid."""
    place = Findings()
    place.note(True, "the coldest metal is at {wall:temperature}", wall=wall)
    found = cold_warnings(fluid.name, cold_limits(fluid, side.minimum_temperature), wall, place)
    return Findings(found + boiling_warnings(fluid, side, wall))


def rate_one_tube(case: Case) -> Rating:
    """Rate a single tube from its flows.

    The given temperatures are the fluids' at this tube, but a condensing one is marched.
    """
    rating = _one_tube(case, 1.0)
    for _ in range(3):  # ESCOA's film depends a little on the fins' temperature
        if rating.heated and rating.air and "escoa" in rating.air.estimates:
            rating = _one_tube(case, rating.heated.heating)
    return rating


def _one_tube(case: Case, heating: Real) -> Rating:
    conditions = given_conditions(case)
    found = Findings()
    inside = case.inside or Side()
    air = air_side = fluid = flow = None
    if case.outside.film_coefficient is None:
        air, air_side = _air_side(case, heating)
        conditions = conditions._replace(outside_film=air_side.film * case.outside.multiplier)
        found += air_side.warnings()
    can_march = case.tube.finned_length is not None and case.outside.temperature is not None
    if inside.stream and inside.stream.condensing and can_march:
        outside = case.outside._replace(film_coefficient=conditions.outside_film, multiplier=1.0)
        one = _solve(Exchanger(case._replace(outside=outside)), Marched)
        found += _surface_warnings(air, None, one.tube) + bundle_warnings(one)
        found += _wall_warnings(one.fluid, inside, one.coldest_wall.temperature)
        return Rating(case, one.tube, air_side, None, one, None, (air, one.fluid), lambda: found)
    if inside.stream and conditions.inside_film is None:
        fluid = _fluid(inside, case.outside, "inside")
        rating, flow, more = _with_tube_side(case, conditions, fluid)
        found += more
    else:
        rating = rate_tube(case.tube, conditions, case.method)
    if fluid and isinstance(rating, HeatedTube):
        found += _wall_warnings(fluid, inside, rating.temperatures.inside_wall)
    found += _surface_warnings(air, fluid, rating)
    return Rating(case, rating, air_side, flow, None, None, (air, fluid), lambda: found)
