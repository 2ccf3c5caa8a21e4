"""Where a heat-release table is too coarse, too short or too fixed for the rating made on it.

Each doubt is an error in the fluid's temperature over some of its heat. Over the difference from
the air there, that is an error in the area that the heat needs.
"""

import numpy as np

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import Floats, Mask, Real, clip, magnitude
from finrate.physics.bundle.marched import Marched
from finrate.physics.bundle.solver.state import VAPOUR, WET
from finrate.physics.fluids.source import (
    CONDENSATE,
    DENSITY,
    ENTHALPY,
    QUALITY,
    SPECIFIC_HEAT,
    TEMPERATURE,
)
from finrate.physics.model import HeatRelease, TabledCurve

_NOTABLE_AREA, _NOTABLE_SHIFT = 0.02, 0.03  # of the area: by a gap, and by the pressure
_NOTABLE_HEAT = 0.005  # of the duty
_KEY = "inside.heat_release.table"


def _mean_error(curve: TabledCurve, rows: Floats, n: int) -> float:
    """Return how far, in K, the curve may lie from the straight line between rows n and n + 1.

    Where it bends one way, it lies in the triangle that the lines of the next rows make. Beside a
    row of one phase, that line has the slope 1/c_p.
    """
    temperature, enthalpy, quality = rows[: QUALITY + 1]
    if quality[n] >= 1 or quality[n + 1] <= 0:
        return 0.0
    slopes = np.diff(temperature) / np.diff(enthalpy)
    rise = temperature[n + 1] - temperature[n]
    if quality[n] <= 0 and quality[n + 1] >= 1:  # no row says whether it has a glide at all
        return float(rise / 2) if _lacking_row(curve, n) else 0.0
    lower = max(n - 1, 0)
    upper = min(n + 1, len(slopes) - 1)
    below = slopes[lower]
    above = slopes[upper]
    # A step that may itself hide a dew or a bubble point says nothing of the glide.
    if quality[n] <= 0:
        below = 1 / rows[CONDENSATE.start + 1, n]
        above = 0.0 if upper > n and _lacking_row(curve, upper) else above
    if quality[n + 1] >= 1:
        above = 1 / rows[SPECIFIC_HEAT, n + 1]
        below = 0.0 if lower < n and _lacking_row(curve, lower) else below
    bends = slopes[n] - below, above - slopes[n]
    if bends[0] * bends[1] <= 0:
        return 0.0
    height = bends[0] * bends[1] / abs(sum(bends)) * (enthalpy[n + 1] - enthalpy[n])
    return float(height / 2 if quality[n] <= 0 or quality[n + 1] >= 1 else height / 3)


def _lacking_row(curve: TabledCurve, n: int) -> str:
    """Return the name of the point that may be missing between rows n and n + 1, if any."""
    lacking = []
    if curve.rows[n + 1][QUALITY] >= 1 and not curve.saturated[n + 1]:
        lacking.append("dew")
    if curve.rows[n][QUALITY] <= 0 and not curve.saturated[n]:
        lacking.append("bubble")
    return " or ".join(lacking)


def _has_a_wet_wall(marched: Marched) -> Mask:
    """Mark the cells whose superheated vapour condenses on the wall, at its dew point."""
    wet = marched.settled.streams.curve.wet
    if wet is None:
        return False
    return np.asarray(marched.settled.state.wall[VAPOUR] < wet.temperature(wet.ends[1]))


def _cost_of_a_false_glide(marched: Marched, low: float, high: float) -> Real:
    """Return the share of 1/U that is the vapour's film, in the cells between two enthalpies."""
    if (
        marched.settled.streams.curve.wet is None
        or marched.exchanger.inside.film_coefficient is not None
    ):
        return 0.0
    middle = marched.settled.streams.zones[WET].middle
    cells = marched.cell_rating
    in_the_film = np.asarray(cells.terms.inside_film / cells.total)[WET]
    by_the_glide = in_the_film * (1 - marched.settled.films.flows[WET].condensate_share)
    within = (middle > low) & (middle < high)
    return marched.grid.total(marched.weights[WET] * by_the_glide * within) / marched.conductance


def _area_in_doubt(marched: Marched, curve: TabledCurve, rows: Floats, n: int) -> Real:
    """Return the share of the area that the step between rows n and n + 1 leaves in doubt."""
    error = _mean_error(curve, rows, n)
    lacking = _lacking_row(curve, n)
    if not error:
        return 0.0
    ends = marched.fluid.enthalpy, marched.outlet_enthalpy
    low = np.minimum(*ends)
    high = np.maximum(*ends)
    first, last = rows[ENTHALPY, n : n + 2]
    heat = (clip(last, low, high) - clip(first, low, high)) / (high - low)
    if "dew" in lacking:  # a wet wall goes by the dew point, which has the whole error
        wet_wall = marched.settled.heat.flows[VAPOUR] * _has_a_wet_wall(marched)
        heat = heat + 2 * marched.grid.total(wet_wall) / marched.duty
    share: Real = heat * error / marched.mean_temperature_difference
    if lacking:
        false_part = min(2 * error / (rows[TEMPERATURE, n + 1] - rows[TEMPERATURE, n]), 1)
        share = share + false_part * _cost_of_a_false_glide(marched, first, last)
    return share


def _gaps(marched: Marched, curve: TabledCurve) -> Findings:
    rows = np.array(curve.rows).T
    found = Findings()
    shares = [_area_in_doubt(marched, curve, rows, n) for n in range(len(curve.rows) - 1)]
    for n, share in enumerate(shares):
        if lacking := _lacking_row(curve, n):
            found.add(
                share > _NOTABLE_AREA,
                Kind.TABLE_GAP,
                "{place}: the table seems to lack its {point} point, between {cold:temperature} "
                "and {hot:temperature}, which could move the area needed by {share:fraction}. "
                "Export it with its dew and bubble points, and with rows between them.",
                _KEY,
                place=curve.places[n],
                point=lacking,
                cold=rows[TEMPERATURE, n],
                hot=rows[TEMPERATURE, n + 1],
                share=share,
            )
    total = sum(shares)
    found.add(
        (total > _NOTABLE_AREA) & np.logical_not(found.where),
        Kind.FLUID_DATA,
        "the table has few rows where its curve bends, which could move the area needed by "
        "{share:fraction}. Export it with more points.",
        f"{_KEY} rows",
        share=total,
    )
    return found


def _condensing_beyond(marched: Marched, curve: TabledCurve) -> Findings:
    found = Findings()
    last = curve.rows[0]
    if 0 < last[QUALITY] < 1:
        beyond = marched.inside_mass_flow * (last[ENTHALPY] - marched.outlet_enthalpy)
        found.add(
            beyond > _NOTABLE_HEAT * marched.duty,
            Kind.BEYOND_TABLE,
            "{place}: the table ends at {end:temperature} while its fluid still condenses, and "
            "{share:fraction} of the duty is on the line of its last two rows. Extend it to the "
            "air's temperature.",
            _KEY,
            place=curve.places[0],
            end=last[TEMPERATURE],
            share=beyond / marched.duty,
        )
    return found


def _by_pressure(rows: Floats) -> Floats:
    """Return how the temperature would follow the pressure along each step, in K/Pa.

    When wet it is Clapeyron's T (v_g − v_l)/L, and in a gas Joule and Thomson's (T dv/dT − v)/c_p.
    """
    temperature = rows[TEMPERATURE, 1:]
    gains = np.diff(rows[ENTHALPY])
    gas = 1 / rows[DENSITY]
    liquid = 1 / rows[CONDENSATE.start]
    wet = temperature * (gas - liquid)[1:] * np.diff(rows[QUALITY]) / gains
    throttled = (temperature * np.diff(gas) - gas[1:] * np.diff(rows[TEMPERATURE])) / gains
    return np.asarray(np.where(rows[QUALITY, :-1] >= 1, np.maximum(throttled, 0), wet))


def _held_pressure(marched: Marched, curve: TabledCurve, stated: float) -> Findings:
    """One curve does not follow the pressure."""
    rows = np.array(curve.rows).T
    found = Findings()
    streams = marched.settled.streams
    heat = marched.settled.heat
    share: Real = 0.0
    for n, zone in enumerate(streams.zones):
        acting = zone.middle
        if n == VAPOUR and (wet := streams.curve.wet):
            acting = np.where(_has_a_wet_wall(marched), wet.ends[1] - 1, acting)
        step = np.searchsorted(rows[ENTHALPY, 1:-1], acting)
        tabled = stated * np.interp(zone.middle, rows[ENTHALPY], curve.pressure_shares)
        shift = _by_pressure(rows)[step] * tabled * np.log(streams.pressure / tabled)
        share = (
            share + marched.grid.total(marched.weights[n] * heat.approach[n] * shift) / marched.heat
        )
    found.add(
        magnitude(share) > _NOTABLE_SHIFT,
        Kind.FLUID_DATA,
        "the table has one curve, at {stated:pressure}, and the fluid is rated from "
        "{inlet:pressure} to {outlet:pressure}. At those it would have other temperatures, and "
        "need about {share:fraction} {way} area. Export curves at both pressures.",
        _KEY,
        stated=stated,
        inlet=marched.fluid.pressure,
        outlet=marched.outlet_pressure,
        share=magnitude(share),
        way=np.where(share < 0, "more", "less"),
    )
    return found


def table_warnings(marched: Marched, table: HeatRelease) -> Findings:
    """Return the doubts that a rating has from its table."""
    distances = abs(np.log(np.divide(table.pressures, np.max(marched.fluid.pressure))))
    nearest = int(distances.argmin())
    curve = table.curves[nearest]
    found = _gaps(marched, curve) + _condensing_beyond(marched, curve)
    if len(table.curves) == 1:
        found += _held_pressure(marched, curve, table.pressures[0])
    return Findings(found)
