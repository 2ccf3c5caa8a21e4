"""Where a rated bundle leaves the assumptions that it was rated on, or misses what is asked."""

import numpy as np

from finrate.findings import NOTABLE, Findings
from finrate.kinds import Kind
from finrate.numeric import Mask, Real, anywhere, choose, magnitude
from finrate.physics.bundle.inside.limits import erosion_warnings, refuse_tape
from finrate.physics.bundle.inside.one_phase import doubt_by_regime, single_phase_warnings
from finrate.physics.bundle.inside.two_phase import SHAH_RANGES, STRATIFIED_RANGES
from finrate.physics.bundle.marched import Marched
from finrate.physics.bundle.outside.limits import acid_warnings, gas_warnings
from finrate.physics.bundle.rating import Bundle
from finrate.physics.bundle.rows import clogged_rows, dead_zones, flows_back_in
from finrate.physics.bundle.solver.grid import CELL, POINT, STRIP, outlets
from finrate.physics.bundle.solver.state import WET
from finrate.physics.bundle.table_limits import table_warnings
from finrate.physics.fluids.boiling import boiling_warnings
from finrate.physics.fluids.source import Event
from finrate.physics.ranges import range_warnings
from finrate.physics.tube.limits import temperature_warnings

_LARGEST_DROP = 0.1  # of the absolute pressure, beyond which a gas's density is not constant
_NOTABLE_MOMENTUM = 0.1
_NOTABLE_FILM = 0.25  # the condensate's share of the film's resistance
_WIDEST_GLIDE = 30.0  # K
_GLIDE_DOUBT = 0.4  # of the film
_WATERS_HEAT, _WATERS_DENSITY = 4000.0, 800.0  # the least that it has, as a condensate
_NOTABLE_ZONE = 0.02  # of the area
_AMPLE_MARGIN = 20.0


def require_phases(marched: Marched) -> None:
    """Refuse a fluid that leaves its curve: at the mixed outlet, or in any one row."""
    fluid = marched.fluid
    state = marched.settled.state
    grid = marched.grid
    refuse_tape(marched.exchanger.tube, marched.condenses)
    if isinstance(marched, Bundle):
        gas = marched.gas
        gas.require(marched.outside_outlet_temperature, gas.pressure, "at the outlet")
    fluid.require(marched.inside_outlet_temperature, marched.outlet_pressure, "at the outlet")
    if not fluid.entering.wet:
        pressures = outlets(state.pressure)
        temperatures = np.asarray(marched.temperature(outlets(state.tube), pressures))
        bubble, dew, _ = fluid.boundaries_at(pressures)
        excess = temperatures - bubble if fluid.is_liquid else dew - temperatures
        worst = excess.argmax(STRIP, keepdims=True)
        is_beyond = grid.own(excess.max(STRIP)) > 0
        if anywhere(is_beyond):
            temperature = grid.own(np.take_along_axis(temperatures, worst, STRIP))
            pressure = grid.own(np.take_along_axis(pressures, worst, STRIP))
            temperature = choose(is_beyond, temperature, fluid.inlet)
            pressure = choose(is_beyond, pressure, fluid.pressure)
            fluid.require(temperature, pressure, "in one row")


def _effect_on_u(marched: Marched, zone: int, doubts: Real) -> Real:
    """Return the share by which U would move, if one zone's inside films were out by these."""
    cells = marched.cell_rating
    in_the_film = np.asarray(cells.terms.inside_film / cells.total)[zone]
    return marched.grid.total(marched.weights[zone] * in_the_film * doubts) / marched.conductance


def _glide_warnings(marched: Marched) -> Findings:
    """Water that condenses from a gas is the case that the method was made for, over any range."""
    found = Findings()
    fluid = marched.fluid
    bubble, dew, _ = fluid.boundaries
    glide = np.minimum(dew, fluid.inlet) - np.maximum(bubble, marched.inside_outlet_temperature)
    is_wide = marched.condenses & (glide > _WIDEST_GLIDE)
    if not anywhere(is_wide):
        return found
    flow = marched.settled.films.flows[WET]
    is_water = (flow.properties.specific_heat > _WATERS_HEAT) & (
        flow.properties.density > _WATERS_DENSITY
    )
    effect = _effect_on_u(marched, WET, np.where(is_water, 0.0, _GLIDE_DOUBT * (1 - flow.sensible)))
    found.add(
        is_wide & (effect > NOTABLE),
        Kind.GLIDE,
        "the {fluid} condenses over {glide:temperature_difference}, and Silver, Bell and Ghaly's "
        "film is said to hold to about {most:temperature_difference}. That could move U by "
        "{effect:fraction}: allow more margin.",
        fluid=fluid.name,
        glide=glide,
        most=_WIDEST_GLIDE,
        effect=effect,
    )
    return found


def film_warnings(marched: Marched) -> Findings:
    streams = marched.settled.streams
    films = marched.settled.films
    heat = marched.settled.heat
    grid = marched.grid
    found = Findings()

    def span(values: Real, where: Mask) -> tuple[Real, Real]:
        """Return the least and the most over those cells; NaN where there are none."""
        held = np.where(where, values, np.nan).reshape(-1, grid.size[POINT])
        return grid.own(np.fmin.reduce(held)), grid.own(np.fmax.reduce(held))

    for n, flow in enumerate(films.flows):
        present = heat.lengths[n] > 0
        if flow.quality is not None:
            present &= marched.condenses & (flow.condensate_share > _NOTABLE_FILM)
            sheared = present & np.isnan(flow.film_reynolds)
            values = {
                "reduced pressure": span(flow.reduced_pressure, sheared),
                "liquid Reynolds number": span(flow.reynolds, sheared),
                "film Reynolds number": span(flow.film_reynolds, present),
            }
            found += range_warnings("Shah", SHAH_RANGES, values)
            found += range_warnings("Nusselt", STRATIFIED_RANGES, values)
            continue
        if streams.curve.wet:
            present &= heat.lengths[n].mean((STRIP, CELL)) > _NOTABLE_ZONE
            # A wetted wall does not go by the vapour's own coefficient.
            used = np.asarray(films.rating.inside_film)[n]
            present &= used <= flow.coefficient * marched.exchanger.inside.multiplier
        what = ("vapour's", "", "condensate's")[n] if streams.curve.wet else "tube-side"
        reynolds = span(flow.reynolds, present)
        prandtl = span(flow.properties.prandtl, present)
        effect = _effect_on_u(marched, n, present * doubt_by_regime(flow.reynolds))
        found += single_phase_warnings(reynolds, prandtl, marched.exchanger.tube, effect, what)
    return found


def _inside_warnings(marched: Marched) -> Findings:
    fluid = marched.fluid
    ends = marched.ends
    found = Findings()
    coldest = ends.pick(ends.inside, highest=False)
    hottest = ends.pick(ends.inside, highest=True)
    cold = marched.coldest_wall
    hot = marched.hottest_spot
    limit = fluid.limits(fluid.pressure)[0][-1]
    found.add(
        limit.event is Event.FREEZES and coldest.temperature < limit.temperature,
        Kind.FREEZES,
        "the {fluid} would freeze in row {row}, where it falls to {t:temperature}, though the "
        "mixed outlet does not. The rating assumes that it flows on.",
        "inside.temperature",
        fluid=fluid.name,
        row=coldest.row,
        t=coldest.temperature,
    )
    bulk = (coldest.temperature, hottest.temperature)
    walls = (cold.temperature, hot.temperature)
    is_whole = isinstance(marched, Bundle)  # which has its own check of the coldest wall
    found += fluid.warnings(bulk, walls, hot.pressure, (cold.row, hot.row), freezing=not is_whole)
    if marched.exchanger.inside.film_coefficient is None:
        found += _glide_warnings(marched)
    if fluid.is_liquid:
        speeds = np.broadcast_to(marched.settled.films.flows[0].velocity, marched.grid.size)
        fastest = marched.grid.own(speeds.max((STRIP, CELL)))
        found += erosion_warnings(marched.exchanger.tube, fastest, fluid.properties.density)
    momentum = marched.grid.own(marched.settled.pressures.momentum)
    found.add(
        momentum > _NOTABLE_MOMENTUM,
        Kind.COMPRESSIBLE,
        "the tube-side gas reaches {share:fraction} of the velocity at which it would choke. Its "
        "acceleration is left out, so take the pressure drop as rough.",
        "inside.pressure",
        share=np.sqrt(momentum),
    )
    return found


def _outside_warnings(bundle: Bundle) -> Findings:
    air = bundle.gas
    outlet = bundle.outside_outlet_temperature
    cold = bundle.cold.rated_fin
    hot = bundle.hottest_fin
    bulk = np.minimum(air.inlet, outlet), np.maximum(air.inlet, outlet)
    walls = cold.temperature, hot.temperature
    found = air.warnings(bulk, walls, air.pressure, (cold.row, hot.row))
    if (draught := bundle.draught_velocity) is not None:
        found.add(
            True,
            Kind.NATURAL_DRAUGHT,
            "natural draught gives a face velocity of {v:air_velocity}. No source gives its height "
            "for a cooler with no stack, so that is a guess; wind can stop it, and the correlations"
            " are not fitted so slow.",
            "fans.draft_height",
            v=draught,
        )
    mend = "`solve --for inside.temperature --target bundle.acid_margin=10K` finds a safe feed."
    found += acid_warnings(air, bundle.cold.fin.temperature, bundle.cold.fin.when, mend)
    found += gas_warnings(air, cold.temperature, wet_fins_rated=True)
    found.add(
        not air.is_liquid and bundle.air.pressure_drop > _LARGEST_DROP * air.pressure,
        Kind.COMPRESSIBLE,
        "the air-side pressure drop is {share:fraction} of the absolute pressure, too much for "
        "the constant pressure that its properties assume.",
        "outside.pressure",
        share=bundle.air.pressure_drop / air.pressure,
    )
    return found


def _has_a_modest_margin(bundle: Bundle) -> bool:
    """Return whether the margin is sure to be neither short nor ample, without the cost of it.

    No bundle passes more than its best U, over all its area, at the difference of the two inlets.
    """
    needed = bundle.needed_duty
    if needed is None:
        return False
    exchanger = bundle.exchanger
    best = np.max(bundle.settled.heat.conductances / exchanger.cell_area)
    most = best * exchanger.area * magnitude(bundle.fluid.inlet - bundle.gas.inlet)
    return bool(np.all((bundle.duty >= needed) & (most < _AMPLE_MARGIN * needed)))


def _shortfalls(bundle: Bundle) -> Findings:
    found = Findings()
    quick = bundle.exchanger.case.method.quick
    if quick and quick.is_a_search:
        return found
    margin = None if _has_a_modest_margin(bundle) else bundle.margin
    required = bundle.required_duty
    if margin is not None:
        found.add(
            np.isnan(margin.value),
            Kind.DUTY_SHORT,
            "no area would meet the required duty of {required:duty}: these flows and passes give "
            "at most {most:duty}. No margin is shown.",
            "bundle.required_duty",
            required=bundle.needed_duty,
            most=margin.most,
        )
        found.add(
            np.isfinite(margin.value) & np.logical_not(bundle.verdicts["duty"]),
            Kind.DUTY_SHORT,
            "the bundle gives {duty:duty} of the required {required:duty}: its margin in area is "
            "{margin:fraction}.",
            "bundle.required_duty",
            duty=bundle.duty,
            required=required,
            margin=margin.value,
        )
        found.add(
            bundle.verdicts["duty"] & np.logical_not(bundle.verdicts.get("condensed", True)),
            Kind.VAPOUR_LEFT,
            "the duty is met, but {left:fraction} of the flow leaves as vapour. Add area, or for a "
            "partial condenser give bundle.allowed_vapour.",
            left=bundle.vapour_left,
        )
        found.add(
            margin.value > _AMPLE_MARGIN,
            Kind.UNUSUAL_VALUE,
            "the required duty, {required:duty}, is a small part of what the bundle gives. Check "
            "its unit.",
            "bundle.required_duty",
            required=required,
        )
    for side, (drop, allowed) in bundle.allowed_drops.items():
        quantity = "pressure_drop" if side == "inside" else "air_pressure_drop"
        found.add(
            np.logical_not(bundle.verdicts[f"{side}_pressure_drop"]),
            Kind.DROP_OVER,
            f"the {side} pressure drop, {{drop:{quantity}}}, is over the allowed"
            f" {{allowed:{quantity}}}.",
            f"{side}.allowed_pressure_drop",
            drop=drop,
            allowed=allowed,
        )
    return found


def correlation_warnings(marched: Marched) -> Findings:
    inside = marched.exchanger.inside
    outside = marched.exchanger.case.outside
    found = film_warnings(marched) if inside.film_coefficient is None else Findings()
    if isinstance(marched, Bundle):
        found += marched.air.warnings(of_the_film=outside.film_coefficient is None)
    return found


def _running_warnings(bundle: Bundle) -> Findings:
    """Return those of states other than the rated one: the coldest day, and fans that are off."""
    found = Findings()
    if bundle.winter and not bundle.exchanger.case.method.quick:
        found += bundle.winter.warnings(flows_back_in(bundle))
    if bundle.fans:
        found += bundle.fans.stopped_over(bundle.fluid.inlet)
    return found


def bundle_warnings(marched: Marched) -> Findings:
    found = Findings(clogged_rows(marched) + _inside_warnings(marched))
    if table := marched.fluid.source.table:
        found += table_warnings(marched, table)
    if isinstance(marched, Bundle):
        found = Findings(
            _shortfalls(marched)
            + found
            + marched.cold.warnings
            + dead_zones(marched)
            + _outside_warnings(marched)
        )
        found += _running_warnings(marched)
    found += boiling_warnings(
        marched.fluid, marched.exchanger.inside, marched.hottest_spot.temperature
    )
    spots = [marched.worst_bond, marched.coldest_wall] if marched.worst_bond else []
    for spot in marched.hottest_fin, *spots:
        found += temperature_warnings(spot.rating, marched.fluid.inlet)
    fans = marched.fans.warnings if isinstance(marched, Bundle) and marched.fans else []
    return Findings(found + correlation_warnings(marched) + fans)
