"""A process simulator's table, at one pressure or several.

A simulator ends its table at the design outlet, which any cooler with a margin passes. So a single
phase is carried on beyond the table's ends, and a condensing stream a short way.
"""

from functools import partial

import numpy as np

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import Extremes, Floats, Real
from finrate.physics.fluids import source as row
from finrate.physics.fluids.source import (
    NEVER_COLD,
    NEVER_HOT,
    UNNAMED_LIQUID_FROM,
    Boundaries,
    End,
    Event,
    Known,
    Phase,
    Source,
    is_like_water,
    viscosity_beyond_data,
)
from finrate.physics.model import HeatRelease, Properties

_SLACK = 1.0  # K, by which a stream may run off the table unremarked
_FAR, _FARTHEST = 20.0, 150.0  # K, by which one phase is carried on: with a warning, and at most
_CONDENSING_ON = 0.15  # of the table's heat: how far a condensing stream is carried on
_KEY = "inside.heat_release.table"
_CARRIED_ROWS = 6
_BETWEEN = 65  # samples of a branch that lies between two pressures
_GAS_EXPONENT = 0.7  # of the absolute temperature, in a gas's viscosity and conductivity


def _branch(rows: Floats, phase: Phase) -> Floats:
    """Return its rows, from cold to hot. The wet branch shares its ends with the other two."""
    quality = rows[row.QUALITY]
    liquid = int(np.argmin(np.append(quality <= 0, False)))
    vapour = int(np.argmin(np.append(quality[::-1] >= 1, False)))
    if phase is Phase.LIQUID:
        return np.vstack([rows[: row.PROPERTIES.start], rows[row.CONDENSATE]])[:, :liquid]
    if phase is Phase.VAPOUR:
        return rows[: row.PROPERTIES.stop, len(quality) - vapour :]
    return rows[:, max(liquid - 1, 0) : len(quality) - max(vapour - 1, 0)]


def _evenly(rows: Floats) -> Floats:
    along = rows[row.ENTHALPY]
    nodes = np.linspace(along[0], along[-1], _BETWEEN)
    return np.array([np.interp(nodes, along, each) for each in rows])


def _liquid_viscosities(rows: Floats, temperatures: Real) -> Floats:
    """Return μ beyond the first of these rows, with ln μ linear in 1/T.

    With one row the slope is Lewis and Squires's (1934), for which μ^−0.2661 in cP is linear in T.
    """
    start = rows[row.TEMPERATURE, 0]
    viscosity = rows[row.VISCOSITY, 0]
    apart = np.flatnonzero(abs(rows[row.TEMPERATURE] - start) > _SLACK)
    if apart.size:
        other, other_viscosity = rows[[row.TEMPERATURE, row.VISCOSITY], apart[0]]
        slope = max(np.log(viscosity / other_viscosity) / (1 / start - 1 / other), 0)
    else:
        slope = start**2 * (1e3 * viscosity) ** 0.2661 / (233 * 0.2661)
    return np.asarray(viscosity * np.exp(np.minimum(slope * (1 / temperatures - 1 / start), 12)))


def _carried_on(rows: Floats, temperature: float, phase: Phase) -> Floats:
    """Return one phase with more rows before its first, as far as this temperature."""
    start = rows[:, :1]
    temperatures = np.linspace(temperature, start[row.TEMPERATURE, 0], _CARRIED_ROWS + 1)[:-1]
    more = np.repeat(start, _CARRIED_ROWS, axis=1)
    more[row.TEMPERATURE] = temperatures
    more[row.ENTHALPY] += start[row.SPECIFIC_HEAT] * (temperatures - start[row.TEMPERATURE])
    if phase is Phase.LIQUID:
        more[row.VISCOSITY] = _liquid_viscosities(rows, temperatures)
    else:
        ratio = temperatures / start[row.TEMPERATURE]
        more[row.DENSITY] /= ratio
        more[row.VISCOSITY :] *= ratio**_GAS_EXPONENT
    return np.hstack([more, rows])


def _condensing_on(rows: Floats) -> Floats:
    """Return a curve that ends wet with one more row, in line with its last two."""
    if not 0 < rows[row.QUALITY, 0] < 1:
        return rows
    state = slice(row.PROPERTIES.start)
    slopes = (rows[state, 1] - rows[state, 0]) / (rows[row.ENTHALPY, 1] - rows[row.ENTHALPY, 0])
    heat = _CONDENSING_ON * np.ptp(rows[row.ENTHALPY])
    if slopes[row.TEMPERATURE] > 0:
        heat = min(heat, _FAR / slopes[row.TEMPERATURE])
    last = rows[:, :1].copy()
    if slopes[row.QUALITY] * heat < last[row.QUALITY, 0]:
        last[state, 0] -= slopes * heat
    else:
        last[state, 0] -= slopes * last[row.QUALITY, 0] / slopes[row.QUALITY]
        last[row.QUALITY] = 0
    return np.hstack([last, rows])


def _end(rows: Floats, n: int, place: str) -> End:
    """Return where a curve ends, beyond its first row or its last."""
    temperature, _, quality = rows[: row.PROPERTIES.start, n]
    beyond = _SLACK if 0 < quality < 1 else min(_FARTHEST, temperature / 2)
    mend = f"The table ends at {place}: extend it to cover both inlet temperatures."
    return End(temperature - beyond if n == 0 else temperature + beyond, Event.LEAVES, mend)


def _temperature(end: End) -> float:
    return float(end.temperature)


class Tabled(Source):
    citation = "the case's heat-release table"
    inlet_key = "heat_release.table"
    pressure_step = 1.05
    table: HeatRelease

    def __init__(self, table: HeatRelease) -> None:
        self.table = table
        as_given = [np.array(each.rows).T for each in table.curves]
        self.curves = [_condensing_on(each) for each in as_given]
        qualities = np.concatenate([each[row.QUALITY] for each in as_given])
        if qualities.max() <= 0 or qualities.min() >= 1:
            self.phases = (Phase.LIQUID if qualities.max() <= 0 else Phase.VAPOUR,)
        pairs = list(zip(self.curves, table.curves, strict=True))
        cold = [_end(rows, 0, curve.places[0]) for rows, curve in pairs]
        hot = [_end(rows, -1, curve.places[-1]) for rows, curve in pairs]
        self.extent = max(cold, key=_temperature), min(hot, key=_temperature)
        self._coldest = max(as_given, key=lambda rows: rows[row.TEMPERATURE, 0])[:, 0]
        self._hottest = min(as_given, key=lambda rows: rows[row.TEMPERATURE, -1])[:, -1]

    @property
    def known(self) -> Known:
        """A simulator knows no ice, so that a table's cold rows do not show its liquid to flow."""
        has_liquid = self._coldest[row.QUALITY] < 1
        return Known(
            UNNAMED_LIQUID_FROM,
            boiling=len(self.phases) > 1,
            parts=False,
            viscosity=True,
            is_water=bool(has_liquid) and is_like_water(Properties(*self._coldest[row.CONDENSATE])),
        )

    def _at(self, pressure: float, phase: Phase) -> Floats:
        """Between pressures, straight against the logarithm; the vapour's density goes as p."""
        logarithms = np.log(self.table.pressures)
        place = float(np.interp(np.log(pressure), logarithms, np.arange(len(logarithms))))
        first = min(int(place), max(len(logarithms) - 2, 0))
        near = [_branch(each, phase).copy() for each in self.curves[first : first + 2]]
        if phase is not Phase.LIQUID:
            for own, stated in zip(near, self.table.pressures[first:], strict=False):
                own[row.DENSITY] *= pressure / stated
        if len(near) == 1 or not all(each.size for each in near):
            return near[round(place) - first]
        low, high = map(_evenly, near)
        between = low + (place - first) * (high - low)
        return np.asarray(between if np.ptp(between[row.ENTHALPY]) else between[:, :1])

    def boundaries(self, pressure: float, span: tuple[float, float]) -> Boundaries:
        if len(self.phases) == 1:
            return super().boundaries(pressure, span)
        wet = self._at(pressure, Phase.WET)
        cold, hot = wet[row.TEMPERATURE, [0, -1]]
        least, most = wet[row.QUALITY, [0, -1]]
        return Boundaries(cold if least <= 0 else NEVER_COLD, hot if most >= 1 else NEVER_HOT)

    def warnings(self, side: str, bulk: Extremes, wall: Extremes) -> Findings:
        found = Findings()
        said = self.table.contradiction
        found.add(bool(said), Kind.CONTRADICTION, "{said}", said=said)
        liquid = _branch(self.curves[-1], Phase.LIQUID)
        if liquid.size:
            end = liquid[row.TEMPERATURE, 0]
            viscosity = partial(_liquid_viscosities, liquid)
            coldest = np.minimum(bulk[0], end), np.minimum(wall[0], end)
            found += viscosity_beyond_data(viscosity, end, *coldest, _KEY)
        for last, reached, sign in (self._coldest, bulk[0], -1), (self._hottest, bulk[1], 1):
            end = last[row.TEMPERATURE]
            quality = last[row.QUALITY]
            if 0 < quality < 1:
                continue
            beyond = sign * (reached - end)
            phase = "vapour" if quality else "liquid"
            carried = (
                f"{'starts' if sign > 0 else 'ends'} at {{end:temperature}}, and its {phase} is "
                "carried on to {t:temperature} in one phase, with its last specific heat."
            )
            is_near = (beyond > _SLACK) & (beyond <= _FAR)
            found.note(is_near, f"The table {carried}", end=end, t=reached)
            found.add(
                beyond > _FAR,
                Kind.BEYOND_TABLE,
                f"the table {carried} Export one that covers both inlet temperatures.",
                phase,
                end=end,
                t=reached,
            )
        return found

    def samples(self, pressure: float, low: float, high: float, phase: Phase) -> Floats:
        rows = self._at(pressure, phase)
        is_alone = len(self.phases) == 1
        if not rows.size:
            return rows
        if low < rows[row.TEMPERATURE, 0] - _SLACK / 10 and (is_alone or phase is Phase.LIQUID):
            rows = _carried_on(rows, low, phase)
        if high > rows[row.TEMPERATURE, -1] + _SLACK / 10 and (is_alone or phase is Phase.VAPOUR):
            rows = _carried_on(rows[:, ::-1], high, phase)[:, ::-1]
        return rows

    def wet_samples(self, pressure: float, bubble: float, dew: float) -> Floats:
        return self._at(pressure, Phase.WET)
