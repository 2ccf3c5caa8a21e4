"""Properties from a data sheet: each a constant, or given at two or more temperatures."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from finrate.findings import Findings, uniform
from finrate.kinds import Kind
from finrate.numeric import Extremes, Real, clip, known
from finrate.physics.fluids.source import (
    UNNAMED_LIQUID_FROM,
    Branch,
    Known,
    Phase,
    Source,
    is_like_water,
    viscosity_beyond_data,
)
from finrate.physics.model import Curve, Properties, Substance

_LIQUID_DENSITY = 200.0  # kg/m³
_LEAST_SHARE = 0.2  # of the lowest given value, below which no extrapolation goes
_WIDE_RANGE = 30.0  # K
# The factors by which a property may be carried beyond its data. If half of such a change were
# wrong, the film would be out by about 3 to 7 %.
_FAR_OFF = 1.06
_FAR_VISCOSITY = 1.3
_FAR_AT_THE_WALL = 3.0


def _along(x: Real, xs: Sequence[float], ys: Sequence[Real]) -> Real:
    """Straight lines between the points, carried on at both ends."""
    value = ys[0]
    segments = list(pairwise(zip(xs, ys, strict=True)))
    for n, ((x0, y0), (x1, y1)) in enumerate(segments):
        low = -np.inf if n == 0 else 0.0
        high = np.inf if n == len(segments) - 1 else 1.0
        value = value + (y1 - y0) * clip((x - x0) / (x1 - x0), low, high)
    return value


def _linear(given: Real | Curve, temperature: Real) -> Real:
    if not isinstance(given, Curve):
        return given
    return np.maximum(_along(temperature, *given), _LEAST_SHARE * min(given.y))


def _change(value_at: Callable[[Real], Real], given: Curve, reached: Extremes) -> Real:
    """Return the larger factor by which a property is carried beyond either end of its data."""
    first = given.x[0]
    last = given.x[-1]
    cold = value_at(np.minimum(reached[0], first)) / value_at(first)
    hot = value_at(np.maximum(reached[1], last)) / value_at(last)
    return np.maximum(np.maximum(cold, 1 / cold), np.maximum(hot, 1 / hot))


class Given(Source):
    """It is its own one branch, untabulated, since its values may differ from point to point."""

    citation = "the case's own properties"
    follows_pressure = False
    ends = -np.inf, np.inf

    def __init__(self, substance: Substance) -> None:
        self.given = known(substance.given)
        self.kinematic = substance.kinematic
        self.is_oil = substance.name == "oil"
        if self.is_oil:
            self.citation = "Walther's equation (ASTM D341) and Cragoe (1929)"
        self.molar_mass = substance.molar_mass
        density = self.given.density
        heat = self.given.specific_heat
        densest = np.array(max(density.y)) if isinstance(density, Curve) else density
        self.is_gas = uniform(densest < _LIQUID_DENSITY)
        self.phases = (Phase.VAPOUR if self.is_gas else Phase.LIQUID,)
        if isinstance(heat, Curve):
            self._knots = np.geomspace(1.0, 5000.0, 20_000)
            heats = np.asarray(_linear(heat, self._knots))
            gains = (heats[1:] + heats[:-1]) / 2 * np.diff(self._knots)
            self._enthalpies = np.append(0, np.cumsum(gains))

    @property
    def known(self) -> Known:
        """A liquid is known to flow as far down as its viscosity is given."""
        viscosity = self.given.viscosity
        liquid_from = UNNAMED_LIQUID_FROM
        if isinstance(viscosity, Curve):
            liquid_from = min(liquid_from, viscosity.x[0])
        as_given = (np.mean(each.y) if isinstance(each, Curve) else each for each in self.given)
        return Known(
            liquid_from,
            boiling=self.is_oil,  # which it does not, within its data
            parts=False,
            viscosity=isinstance(viscosity, Curve),
            is_water=is_like_water(Properties._make(as_given)),
        )

    @property
    def only_branch(self) -> Branch:
        return self

    def viscosity(self, temperature: Real) -> Real:
        """Return the viscosity, with ln μ linear in 1/T."""
        given = self.given.viscosity
        density = self.given.density
        if not isinstance(given, Curve):
            return given * _linear(density, temperature) if self.kinematic else given
        factors = [_linear(density, x) if self.kinematic else 1 for x in given.x]
        logarithms = [np.log(y * factor) for y, factor in zip(given.y, factors, strict=True)]
        logarithm = _along(-1 / np.maximum(temperature, 1), [-1 / x for x in given.x], logarithms)
        return np.exp(clip(logarithm, -30, 15))

    def temperature(self, enthalpy: Real) -> Real:
        if not isinstance(self.given.specific_heat, Curve):
            return enthalpy / self.given.specific_heat
        return np.asarray(np.interp(enthalpy, self._enthalpies, self._knots))[()]

    def enthalpy(self, temperature: Real) -> Real:
        if not isinstance(self.given.specific_heat, Curve):
            return self.given.specific_heat * temperature
        return np.asarray(np.interp(temperature, self._knots, self._enthalpies))[()]

    def quality(self, enthalpy: Real) -> Real:
        return float(self.is_gas)

    def properties(self, enthalpy: Real) -> Properties:
        temperature = self.temperature(enthalpy)
        return Properties(
            density=_linear(self.given.density, temperature),
            specific_heat=_linear(self.given.specific_heat, temperature),
            viscosity=self.viscosity(temperature),
            conductivity=_linear(self.given.conductivity, temperature),
        )

    condensate = properties

    def warnings(self, side: str, bulk: Extremes, wall: Extremes) -> Findings:
        found = self._unknown_viscosity(side, bulk, wall)
        low = np.minimum(bulk[0], wall[0])
        high = np.maximum(bulk[1], wall[1])
        found.add(
            not (self.is_gas or isinstance(self.given.viscosity, Curve))
            and high - low > _WIDE_RANGE,
            Kind.FLUID_DATA,
            f"one viscosity stands for the {side} liquid from {{low:temperature}} to "
            "{high:temperature}, wall included, over which an oil's changes several times over. "
            f"Give {side}.properties.viscosity at two temperatures or more, as in "
            "{{40 C: 32 cP, 100 C: 5.4 cP}}.",
            f"{side}.properties.viscosity",
            low=low,
            high=high,
        )
        for name, given in self.given._asdict().items():
            if not isinstance(given, Curve):
                continue
            reached = bulk
            is_far = _change(partial(_linear, given), given, bulk) > _FAR_OFF
            if name == "viscosity":
                is_far = _change(self.viscosity, given, bulk) > _FAR_VISCOSITY
            if (
                name == "viscosity" and not self.is_gas
            ):  # the one property that is needed at the wall
                reached = low, high
                is_far = is_far | (_change(self.viscosity, given, wall) > _FAR_AT_THE_WALL)
            subject = f"{side}.properties.{name} is given"
            mend = "Give it at more temperatures."
            if self.is_oil:
                subject = f"the typical oil's {name.replace('_', ' ')} is known"
                mend = f"Give the maker's values as {side}.properties."
            found.add(
                is_far,
                Kind.FLUID_DATA,
                f"{subject} from {{first:temperature}} to {{last:temperature}}, and is "
                f"extrapolated to cover {{low:temperature}} to {{high:temperature}}. {mend}",
                f"{side}.properties.{name}",
                first=given.x[0],
                last=given.x[-1],
                low=reached[0],
                high=reached[1],
            )
        return found

    def _unknown_viscosity(self, side: str, bulk: Extremes, wall: Extremes) -> Findings:
        given = self.given.viscosity
        if self.is_gas or not isinstance(given, Curve):
            return Findings()
        first = given.x[0]
        last = given.x[-1]
        key = f"{side}.properties.viscosity"
        coldest = np.minimum(bulk[0], first), np.minimum(wall[0], first)
        cold = viscosity_beyond_data(self.viscosity, first, *coldest, key)
        # A thin liquid on a hot wall blocks nothing.
        hot = viscosity_beyond_data(self.viscosity, last, np.maximum(bulk[1], last), last, key)
        return Findings(cold + hot)
