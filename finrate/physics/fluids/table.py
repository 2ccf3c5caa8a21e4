"""A source's curves, tabulated at as many levels of pressure as a rating comes to need."""

import weakref
from functools import partial
from typing import NamedTuple

import numpy as np

from finrate.numeric import Floats, Real, Whole, blended, clip
from finrate.physics.fluids import source as row
from finrate.physics.fluids.source import CLEAR, LOCK, Boundaries, Branch, End, Phase, Source
from finrate.physics.model import Properties
from finrate.physics.roots import bracketed_root

PAD = 3.0  # K, beyond the temperatures of both inlets
_MOST_TABLES, _MOST_BOUNDARIES = 4, 4096  # that a source keeps
_NODES = 1024
_LOWEST = 1e-5  # of the highest pressure
# The two phases meet steeply, so levels crowd about the critical pressure.
_ABOUT_CRITICAL = [1.0, *(1 + side * 0.001 * 1.35**n for side in (1, -1) for n in range(15))]
# Mostly a search's beaten trials lose much pressure, so a slow source has few levels there.
_FAR_BELOW, _FAR_STEP = 0.8, 1.2
_STEEP = 25.0  # K about the pseudo-critical point, where a table's ends would race with pressure
# In a table, the row that held the enthalpy has the viscosity against temperature instead.
_WALL_VISCOSITY = row.ENTHALPY
Span = tuple[float, float]


def _levels(source: Source, top: float, step: float) -> Floats:
    """Return the pressures to tabulate, falling from the highest that is met."""
    return source.keep("levels", (top, step), lambda: _new_levels(source, top, step), _MOST_TABLES)


def _new_levels(source: Source, top: float, step: float) -> Floats:
    levels = top / step ** np.arange(np.log(_LOWEST) / -np.log(step))
    if source.is_slow:
        near = levels[levels > _FAR_BELOW * top]
        far = near[-1] / _FAR_STEP ** np.arange(1, np.log(_LOWEST) / -np.log(_FAR_STEP))
        levels = np.append(near, far)
    critical = np.array(_ABOUT_CRITICAL) * (source.critical_pressure or np.inf)
    return np.array(sorted({*levels.tolist(), *critical[critical < top].tolist()}, reverse=True))


def _boundaries(source: Source, pressure: float, span: Span) -> Boundaries:
    find = partial(source.boundaries, max(pressure, source.pressure_range[0]), span)
    return source.keep("boundaries", (pressure, span), find, _MOST_BOUNDARIES)


def limits_at(source: Source, pressure: float, span: Span) -> tuple[End, End]:
    """Return what ends a source's curve. A wet mixture takes many flashes to say, so it is kept."""
    find = partial(source.limits, pressure, span)
    return source.keep("limits", (pressure, span), find, _MOST_TABLES)


def boundaries_at(source: Source, pressure: Real, span: Span, top: float = 0.0) -> Boundaries:
    """Return the bubble and dew points: exact at one pressure, and for many straight in ln p.

    The levels fall from `top`, so that a stream's outlets share those of its inlet.
    """
    if not np.ndim(pressure):
        return Boundaries(*map(np.float64, _boundaries(source, float(pressure), span)))
    lowest = float(np.min(pressure))
    highest = float(np.max(pressure))
    levels = _levels(source, max(top, highest), min(source.pressure_step, 1.1))
    first = np.count_nonzero(levels >= highest) - 1
    levels = levels[first : 1 + np.count_nonzero(levels > lowest)][::-1]
    table = np.array([_boundaries(source, each, span) for each in levels.tolist()])
    return Boundaries(*(np.interp(np.log(pressure), np.log(levels), each) for each in table.T))


def _temperatures(samples: Floats, enthalpies: Floats) -> Floats:
    """Of one phase, by cubics whose slopes are 1/c_p."""
    t = samples[row.TEMPERATURE]
    h = samples[row.ENTHALPY]
    heat = samples[row.SPECIFIC_HEAT]
    n = np.clip(np.searchsorted(h, enthalpies) - 1, 0, len(h) - 2)
    width = h[n + 1] - h[n]
    rise = t[n + 1] - t[n]
    x = (enthalpies - h[n]) / width
    first, second = (np.clip(width / heat[n + i], 0, 3 * rise) - rise for i in (0, 1))
    return np.asarray(t[n] + x * rise + x * (1 - x) * ((1 - x) * first - x * second))


def _by_powers(temperatures: Floats, samples: Floats, n: int) -> Floats:
    """Interpolate a property as a power of the temperature, which a gas's nearly is."""
    along = np.log(samples[row.TEMPERATURE])
    logarithms = np.interp(np.log(np.maximum(temperatures, 1)), along, np.log(samples[n]))
    return np.asarray(np.exp(logarithms))


def _run_on(wet: Floats, step: float) -> Floats:
    """Return a branch beyond the first of these wet samples, for a curve that has none."""
    t, h, quality = wet[: row.PROPERTIES.start, 0]
    density, heat, *rest = wet[row.PROPERTIES if quality > 0.5 else row.CONDENSATE, 0]
    if 0 < quality < 1 and wet[row.TEMPERATURE, 1] != t:
        heat = (wet[row.ENTHALPY, 1] - h) / (wet[row.TEMPERATURE, 1] - t)
    ends = [[t + x, h + x * heat, quality, density, heat, *rest] for x in sorted((0, step))]
    return np.array(ends).T


def _likeness_to_a_gas(reduced_density: Floats) -> Floats:
    """Return 1 up to the critical density, falling to 0, a liquid's, at 1.5 times it."""
    return np.asarray(np.clip(3 - 2 * reduced_density, 0, 1))


def _of_both(values: list[Real], blend: Real) -> Real:
    return blended(values[0], values[1], blend) if values[1:] else values[0]


class _Lookup(NamedTuple):
    """A branch, between two levels. Its nodes are evenly spaced from one end to the other."""

    tables: list[Floats]  # (row, level × node); of one fluid, or of two that it lies between
    blend: Real  # the share of the second
    span: Span
    ends: tuple[Real, Real]
    scale: Real  # nodes per J/kg
    start: Whole  # the first node of the level above each pressure
    weight: Real | None  # of the level below
    one_quality: float | None  # if it never changes, as in most

    def _read(self, rows: slice, position: Real, runs_on: bool = False) -> list[Real]:
        node = np.asarray(clip(position, 0, _NODES - 2)).astype(np.intp)
        share: Real = position - node.astype(float)
        share = share if runs_on else clip(share, 0, 1)
        node = node + self.start

        def along(values: Floats, first: Whole) -> Real:
            return blended(values.take(first, axis=1), values.take(first + 1, axis=1), share)

        def within(values: Floats) -> Real:
            if self.weight is None:
                return along(values, node)
            return blended(along(values, node), along(values, node + _NODES), self.weight)

        return list(np.asarray(_of_both([within(each[rows]) for each in self.tables], self.blend)))

    def _at(self, rows: slice, enthalpy: Real, runs_on: bool = False) -> list[Real]:
        return self._read(rows, (enthalpy - self.ends[0]) * self.scale, runs_on)

    def temperature(self, enthalpy: Real) -> Real:
        return self._at(slice(row.TEMPERATURE, row.TEMPERATURE + 1), enthalpy, True)[0]

    def quality(self, enthalpy: Real) -> Real:
        if self.one_quality is not None:
            return self.one_quality
        return self._at(slice(row.QUALITY, row.QUALITY + 1), enthalpy)[0]

    def properties(self, enthalpy: Real) -> Properties:
        return Properties(*self._at(row.PROPERTIES, enthalpy))

    def condensate(self, enthalpy: Real) -> Properties:
        return Properties(*self._at(row.CONDENSATE, enthalpy))

    def viscosity(self, temperature: Real) -> Real:
        position = (temperature - self.span[0]) * ((_NODES - 1) / (self.span[1] - self.span[0]))
        return self._read(slice(_WALL_VISCOSITY, _WALL_VISCOSITY + 1), position)[0]

    def enthalpy(self, temperature: Real) -> Real:
        held = clip(temperature, *map(self.temperature, self.ends))
        found = bracketed_root(lambda each: self.temperature(each) - held, *self.ends)
        return found + (temperature - held) * self.properties(found).specific_heat


class PropertyTable:
    """Of the phases that a stream can reach, between the temperatures of `span`."""

    def __init__(self, source: Source, phases: tuple[Phase, ...], span: Span, top: float) -> None:
        _, dew, merged = map(float, _boundaries(source, top, span))
        if merged and span[0] - _STEEP < dew < span[1] + _STEEP:
            span = min(span[0], dew - _STEEP), max(span[1], dew + _STEEP)
        self.source: Source = weakref.proxy(source)  # which owns it, so that both go at once
        self.phases = phases
        self.span = span
        self.levels = _levels(source, top, source.pressure_step)
        self.limits = limits_at(source, top, span)
        self._values, self._ends = self._tabulate(self._sample(top))

    def _sample(self, pressure: float) -> list[Floats]:
        """Each phase's samples. Those that are joined meet, and so all three are there."""
        source = self.source
        coldest, hottest = (float(end.temperature) for end in self.limits)
        low = max(min(self.span[0], hottest - PAD), coldest + CLEAR)
        high = min(max(self.span[1], coldest + PAD), hottest - CLEAR)
        bubble, dew, merged = map(float, _boundaries(source, pressure, self.span))
        joined = len(self.phases) > 1
        if merged or (Phase.VAPOUR in self.phases and dew < (coldest if joined else low)):
            whole = source.samples(pressure, low, high, self.phases[0])
            if source.critical_density:
                whole[row.QUALITY] = _likeness_to_a_gas(
                    whole[row.DENSITY] / source.critical_density
                )
            return self._parted(whole, dew) if joined else [whole]
        vapour = liquid = None
        if Phase.VAPOUR in self.phases and dew < hottest:
            vapour = source.samples(pressure, dew + CLEAR, max(high, dew + PAD), Phase.VAPOUR)
        if Phase.LIQUID in self.phases and (bubble > coldest or not joined):
            top = bubble - CLEAR if joined else max(min(high, bubble - CLEAR), coldest + 0.1)
            liquid = source.samples(pressure, max(min(low, top - PAD), coldest), top, Phase.LIQUID)
        if not joined:
            return [each for each in (vapour, liquid) if each is not None]
        ends = min(low, dew - PAD) if liquid is None else bubble, high if vapour is None else dew
        wet = source.wet_samples(pressure, *ends)
        vapour = _run_on(wet[:, ::-1], 1.0) if vapour is None or vapour.shape[1] < 2 else vapour
        liquid = _run_on(wet, -1.0) if liquid is None or liquid.shape[1] < 2 else liquid
        for shared in row.ENTHALPY, row.QUALITY:
            wet[shared, [0, -1]] = liquid[shared, -1], vapour[shared, 0]
        return [vapour, wet, liquid]

    @staticmethod
    def _parted(whole: Floats, temperature: float) -> list[Floats]:
        """One phase as three branches, of which the wet one is a point."""
        along = whole[row.TEMPERATURE]
        point = np.array([[np.interp(temperature, along, each)] for each in whole])
        hot, cold = (whole[:, sign * (along - point[0]) > CLEAR] for sign in (1, -1))
        wet = np.vstack([point, point[row.PROPERTIES]])
        return [np.hstack([point, hot]), wet, np.hstack([cold, point])]

    def _tabulate(self, branches: list[Floats]) -> tuple[list[Floats], Floats]:
        """Each branch's values at its nodes; and its two ends, as (branch, end, level)."""
        tables = []
        walls = np.linspace(*self.span, _NODES)
        for samples in branches:
            along = samples[row.ENTHALPY]
            nodes = np.linspace(along[0], along[-1], _NODES)
            table = np.array([np.interp(nodes, along, each) for each in samples])
            if len(samples) == row.PROPERTIES.stop and len(along) > 1:
                table[row.TEMPERATURE] = temperatures = _temperatures(samples, nodes)
                table[row.PROPERTIES] = [_by_powers(temperatures, samples, n) for n in range(3, 7)]
            is_wet = len(samples) > row.PROPERTIES.stop
            at_the_wall = row.CONDENSATE_VISCOSITY if is_wet else row.VISCOSITY
            table[_WALL_VISCOSITY] = _by_powers(walls, samples, at_the_wall)
            tables.append(table)
        return tables, np.array([each[row.ENTHALPY, [0, -1], None] for each in branches])

    def reach(self, count: int) -> tuple[list[Floats], Floats]:
        """Return the values and the ends of each branch, for at least so many levels."""
        with LOCK:
            levels = self.levels[self._ends.shape[-1] : count].tolist()
            lowest = self.source.pressure_range[0]
            more = [self._tabulate(self._sample(max(level, lowest))) for level in levels]
            if more:
                by_branch = zip(self._values, *(values for values, _ in more), strict=True)
                self._values = [np.hstack(each) for each in by_branch]
                self._ends = np.concatenate([self._ends, *(ends for _, ends in more)], axis=-1)
            return self._values, self._ends


def tabulate(source: Source, phases: tuple[Phase, ...], span: Span, top: float) -> PropertyTable:
    """Return a source's table, which it keeps: a search rates one fluid many times over."""
    make = partial(PropertyTable, source, phases, span, top)
    return source.keep("tables", (phases, span, top), make, _MOST_TABLES)


def branches_at(tables: list[PropertyTable], blend: Real, pressure: Real) -> list[Branch]:
    """Return the branches of one table, or between two, such as a gas at two humidities."""
    levels = tables[0].levels
    span = tables[0].span
    count = min(1 + int(np.count_nonzero(levels > np.min(pressure))), len(levels))
    level = np.zeros(np.shape(blend), np.intp)
    weight = None
    if count > 1:
        place = np.asarray(np.interp(-pressure, -levels[:count], np.arange(count)))
        level = level + np.minimum(place.astype(np.intp), count - 2)
        weight = place - level

    def there(ends: Floats) -> Real:
        return ends[level] if weight is None else blended(ends[level], ends[level + 1], weight)

    reached = [each.reach(count) for each in tables]
    branches = list[Branch]()
    for n in range(len(reached[0][0])):
        own = [values[n] for values, _ in reached]
        low, high = (_of_both([there(ends[n, i]) for _, ends in reached], blend) for i in (0, 1))
        scale = (_NODES - 1) / np.maximum(high - low, 1e-3)
        shares = own[-1][row.QUALITY]
        corners = {*shares[::_NODES].tolist(), *shares[_NODES - 1 :: _NODES].tolist()}
        x = corners.pop() if len(corners) == 1 else None
        branches.append(_Lookup(own, blend, span, (low, high), scale, level * _NODES, weight, x))
    return branches
