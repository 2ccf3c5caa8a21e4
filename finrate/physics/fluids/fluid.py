"""A stream on its curve: where it enters, what it can reach, and where that ends."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from finrate.findings import Findings, Refusal, refuse_where, uniform
from finrate.kinds import Kind
from finrate.numeric import (
    Extremes,
    Mask,
    Real,
    anywhere,
    blended,
    choose,
    clip,
    known,
    magnitude,
    present,
)
from finrate.physics.fluids.curves import curves_of, source_of
from finrate.physics.fluids.humid import acid_dew_point, dew_point
from finrate.physics.fluids.source import (
    CLEAR,
    NEVER_HOT,
    Boundaries,
    Branch,
    End,
    Event,
    Phase,
)
from finrate.physics.fluids.table import PAD, limits_at
from finrate.physics.model import STEAM, Properties, Stream
from finrate.physics.roots import bracketed_root

_NEAR_SATURATION, _SATURATED = 3.0, 1.0  # K
MOST_CONVERSION = 0.05  # of a flue gas's SO₂, to SO₃
_LEAST_AT_A_FIRST_LOOK = 0.81  # of the inlet's pressure
_USUAL_FLUE_WATER = 0.1  # by mole
_AT_THE_WALL = {
    Event.FREEZES: Kind.FREEZES,
    Event.BOILS: Kind.WALL_BOILS,
    Event.CONDENSES: Kind.WALL_CONDENSES,
    Event.SEPARATES: Kind.WALL_CONDENSES,
    Event.LEAVES: Kind.WALL_BEYOND_DATA,
}
_MENDS = {
    Event.BOILS: "Boiling is not rated. Give a higher {side}.pressure, or for condensing steam use "
    "fluid: steam.",
    Event.CONDENSES: "Condensing is rated only inside the tubes of a bundle.",
}


class Isobar(NamedTuple):
    """A stream's curve at known pressures: one branch, or the vapour, wet and liquid ones."""

    branches: list[Branch]

    @property
    def wet(self) -> Branch | None:
        return self.branches[1] if self.branches[1:] else None

    def _on_its_branch(self, enthalpy: Real, values: Sequence[Real]) -> Real:
        if not self.wet:
            return values[0]
        bubble, dew = self.wet.ends
        return choose(enthalpy > dew, values[0], choose(enthalpy < bubble, values[2], values[1]))

    def temperature(self, enthalpy: Real) -> Real:
        return self._on_its_branch(enthalpy, [each.temperature(enthalpy) for each in self.branches])

    def quality(self, enthalpy: Real) -> Real:
        return self._on_its_branch(enthalpy, [each.quality(enthalpy) for each in self.branches])

    def properties(self, enthalpy: Real) -> Properties:
        """Return the properties at this enthalpy.

        When wet, they are the vapour's, but with the density of both phases moving together.
        """
        each = [branch.properties(enthalpy) for branch in self.branches]
        if self.wet:
            x = self.wet.quality(enthalpy)
            liquid = self.wet.condensate(enthalpy)
            vapour = each[Phase.WET.value]
            volume = x / vapour.density + (1 - x) / liquid.density
            each[Phase.WET.value] = vapour._replace(density=1 / volume)
        return Properties(*(self._on_its_branch(enthalpy, own) for own in zip(*each, strict=True)))

    def enthalpy(self, temperature: Real) -> Real:
        found = [each.enthalpy(temperature) for each in self.branches]
        if not self.wet:
            return found[0]
        bubble, dew = map(self.wet.temperature, self.wet.ends)
        below_dew = choose(temperature <= bubble, found[2], found[1])
        return choose(temperature >= dew, found[0], below_dew)

    def with_quality(self, quality: Real) -> Real:
        """Return the enthalpy at which this share is vapour, or the nearest that is wet."""
        wet = known(self.wet)
        held = clip(quality, *map(wet.quality, wet.ends))
        return bracketed_root(lambda each: wet.quality(each) - held, *wet.ends)


class Fluid:
    """`other` is the temperature that it is heated or cooled towards."""

    def __init__(
        self, stream: Stream, inlet: Real, other: Real, side: str, may_condense: bool = False
    ) -> None:
        self.stream = stream
        self.inlet = inlet
        self.side = side
        self._least_pressure: Real | None = None
        self.name = stream.substance.words
        self.pressure = stream.pressure
        coldest = np.minimum(inlet, other) - PAD
        hottest = np.maximum(inlet, other) + PAD
        self._curves = curves_of(stream, side, (float(np.min(coldest)), float(np.max(hottest))))
        self.source = source = self._curves.sources[-1]
        low, high = source.pressure_range
        refuse_where(
            (self.pressure < low) | (self.pressure > high),
            "the properties of {fluid} run from {low:pressure} to {high:pressure}. Check the "
            "pressure and its unit.",
            f"{side}.pressure",
            fluid=self.name,
            low=low,
            high=high,
        )
        self.boundaries: Boundaries = self._curves.boundaries(self.pressure)
        self.phases = self._reachable(other, may_condense or stream.quality is not None)
        self.is_liquid = self.phases == (Phase.LIQUID,)
        self._ends = limits_at(source, float(np.max(self.pressure)), self._curves.span)
        self.require(inlet, self.pressure, "as given")
        self.entering = curve = self.at(self.pressure)
        quality = stream.quality
        self.enthalpy = curve.enthalpy(inlet) if quality is None else curve.with_quality(quality)
        self.properties = curve.properties(self.enthalpy)
        # A gas holds more heat as its pressure falls, hence the room above.
        least = curve.enthalpy(coldest)
        most = curve.enthalpy(hottest)
        self.enthalpy_range = (least, most + (most - least) / 4)
        self.reach = most - least
        self.other = other

    @cached_property
    def condensable(self) -> Real:
        """The share that would be liquid at the other side's temperature."""
        wet = known(self.entering.wet)
        other = self.other
        return choose(other < self.boundaries.bubble, 1.0, 1 - wet.quality(wet.enthalpy(other)))

    def _reachable(self, other: Real, may_condense: bool) -> tuple[Phase, ...]:
        """Return the phases that it can reach. A liquid stays one; a vapour may condense."""
        bubble, dew, _ = self.boundaries
        if len(self.source.phases) == 1:
            return self.source.phases
        if self.stream.quality is None and uniform(self.inlet < bubble):
            return (Phase.LIQUID,)
        saturated = self.stream.quality is not None
        refuse_where(
            (saturated | (self.inlet < dew)) & (other > self.inlet),
            "the {fluid} is saturated at {inside:temperature}, and with {outside:temperature} on "
            "the other side it would boil, not condense. Boiling is not rated. Check the pressure "
            "and both temperatures.",
            f"{self.side}.pressure",
            fluid=self.name,
            inside=self.inlet,
            outside=other,
        )
        condenses = may_condense and (saturated or anywhere((other < self.inlet) & (other < dew)))
        return tuple(Phase) if condenses else (Phase.VAPOUR,)

    def spare_low_pressures(self) -> None:
        """Take a slow source's properties no lower than a useful bundle's pressure would fall."""
        if not self.source.is_slow:
            return
        self._least_pressure = _LEAST_AT_A_FIRST_LOOK * self.pressure
        if self.stream.allowed_drop is not None:
            allowed = self.pressure - self.stream.allowed_drop
            self._least_pressure = np.maximum(self._least_pressure, allowed)

    def _tabulated(self, pressure: Real) -> Real:
        if self._least_pressure is None:
            return pressure
        return np.maximum(pressure, self._least_pressure)

    def boundaries_at(self, pressure: Real) -> Boundaries:
        if pressure is self.pressure:
            return self.boundaries
        top = float(np.max(self.pressure))
        return self._curves.boundaries(self._tabulated(pressure), top)

    def at(self, pressure: Real) -> Isobar:
        top = float(np.max(self.pressure))
        return Isobar(self._curves.branches(self.phases, top, self._tabulated(pressure)))

    @property
    def phase(self) -> str:
        """In words, at the inlet."""
        bubble, dew, merged = self.boundaries
        if self.stream.quality is not None:
            return "saturated" if np.all(self.stream.quality == 1) else "wet"
        if self.is_liquid:
            return "liquid"
        if np.all(merged) and self.source.critical_pressure:
            return "supercritical"
        if np.all((bubble < self.inlet) & (self.inlet < dew)):
            return "wet"
        is_vapour = (self.entering.wet and np.all(bubble > 1)) or self.stream.substance == STEAM
        return "superheated" if is_vapour else "gas"

    def limits(self, pressure: Real) -> tuple[list[End], list[End]]:
        """Return what ends the fluid's curve, on the cold side and on the hot.

        If two ends of a side coincide, the first in its list is the one that is told.
        """
        coldest, hottest = self._ends
        bubble, dew, merged = self.boundaries_at(pressure)
        if self.is_liquid:
            return [coldest], [End(choose(merged > 0.5, NEVER_HOT, bubble), Event.BOILS), hottest]
        if len(self.phases) > 1:
            return [coldest], [hottest]
        condenses = End(choose(merged > 0.5, 0.0, dew), Event.CONDENSES)
        return [condenses, coldest], [hottest]

    def _passed(self, coldest: Real, hottest: Real, pressure: Real) -> list[tuple[Mask, End, bool]]:
        """Where each limit is the first to be passed, and whether it is a cold one."""
        passed = []
        cold, hot = self.limits(pressure)
        for ends, temperature, sign in (cold, coldest, -1), (hot, hottest, 1):
            for end in ends:
                first: Mask = sign * (temperature - end.temperature) > 0
                for each in ends:
                    first = first & (sign * (each.temperature - end.temperature) >= 0)
                passed.append((first, end, sign < 0))
        return passed

    def require(self, temperature: Real, pressure: Real, place: str) -> None:
        for where, end, _ in self._passed(temperature, temperature, pressure):
            mend = _MENDS.get(end.event, "Change the temperatures or flows, or the fluid.")
            refuse_where(
                where,
                "the {fluid} {event}: it is at {t:temperature} {place}, and at {p:pressure} its "
                "limit is {limit:temperature}. {mend}",
                f"{self.side}.{self.source.inlet_key}",
                fluid=self.name,
                event=end.event.value,
                mend=end.mend or mend.format(side=self.side),
                t=temperature,
                place=place,
                p=pressure,
                limit=end.temperature,
            )

    def enthalpy_at(self, temperature: Real) -> Real:
        """Return the enthalpy at this temperature and the inlet's pressure.

        With no glide, the saturation temperature means the liquid.
        """
        enthalpy = self.entering.enthalpy(temperature)
        wet = self.entering.wet
        bubble, dew, merged = self.boundaries
        if wet is None:
            return enthalpy
        saturated = (merged < 0.5) & (dew - bubble < _SATURATED) & (temperature < dew + _SATURATED)
        return choose(saturated, np.minimum(enthalpy, wet.ends[0]), enthalpy)

    def enthalpy_leaving_at(self, temperature: Real, pressure: Real) -> Real:
        """Return the enthalpy at an outlet temperature, and at the pressure that it leaves with.

        An outlet that is asked for as a liquid stays one, though the lower pressure would flash it.
        """
        enthalpy = self.at(pressure).enthalpy(temperature)
        wet = self.entering.wet
        if wet is None:
            return enthalpy
        as_entering = self.enthalpy_at(temperature)
        is_condensate = (self.boundaries.merged < 0.5) & (as_entering <= wet.ends[0])
        would_flash = temperature > self.boundaries_at(pressure).bubble - CLEAR
        return choose(is_condensate & would_flash, as_entering, enthalpy)

    def boundary(self, name: str) -> Real | None:
        """Return the dew or bubble point at the inlet's pressure; None for a liquid."""
        value: Real = getattr(self.boundaries, name)
        real = (self.boundaries.merged < 0.5) & (value > self._ends[0].temperature) & (value < 2e3)
        return None if self.is_liquid else present(real, value)

    @property
    def dry_molar_mass(self) -> Real:
        return known(source_of(self.stream.substance, self.side).molar_mass)

    @cached_property
    def water_dew_point(self) -> Real | None:
        share = self.stream.moisture
        return None if share is None else present(share > 0, dew_point(share, self.pressure))

    @property
    def acid_dew_point(self) -> Real | None:
        moisture = self.stream.moisture
        trioxide = self.stream.trioxide
        if moisture is None or not trioxide:
            return None
        return acid_dew_point(np.maximum(moisture, 1e-6) * self.pressure, trioxide * self.pressure)

    @property
    def likely_acid_dew_point(self) -> Real | None:
        """Of a gas with SO₂ and no SO₃ given, if as much of it turns to SO₃ as commonly can."""
        stream = self.stream
        if stream.trioxide or not stream.dioxide:
            return None
        moisture = (
            _USUAL_FLUE_WATER if stream.moisture is None else np.maximum(stream.moisture, 1e-6)
        )
        trioxide = MOST_CONVERSION * stream.dioxide
        return acid_dew_point(moisture * self.pressure, trioxide * self.pressure)

    def mass_flow(self, area: Real) -> Real | None:
        """Return the mass flow, from whichever flow was given; `area` is for a velocity."""
        stream = self.stream
        density = self.properties.density
        if stream.standard_flow is not None:
            least = self._curves.sources[0].molar_mass
            most = self.source.molar_mass
            if self.is_liquid or least is None or most is None:
                raise Refusal(
                    "a standard volume is for a gas, and the {fluid} {why}. Give its flow by mass "
                    "or by actual volume.",
                    f"{self.side}.standard_flow",
                    fluid=self.name,
                    why="is a liquid" if self.is_liquid else "has no known molar mass",
                )
            return stream.standard_flow * blended(least, most, self._curves.weight)
        if stream.mass_velocity is not None:
            return stream.mass_velocity * area
        if stream.volume_flow is not None:
            return density * stream.volume_flow
        return stream.mass_flow if stream.velocity is None else density * stream.velocity * area

    def warnings(
        self,
        bulk: Extremes,
        wall: Extremes,
        pressure: Real,
        rows: Extremes | None = None,
        freezing: bool = True,
    ) -> Findings:
        """Return the findings where the fluid, or the wall, passes a limit of the fluid.

        `rows` are where the wall is coldest and hottest. `freezing` is whether to check that.
        """
        found = self.source.warnings(self.side, bulk, wall)
        side = self.side
        found += self.source.liquid_warnings(
            side, self.is_liquid | (bulk[0] <= self.boundaries.dew)
        )
        if self.stream.quality is None and self.stream.substance != STEAM:
            bubble, dew, merged = self.boundaries
            boundary = bubble if self.is_liquid else dew
            gap = magnitude(self.inlet - boundary)
            # Where a vapour condenses over a glide, a slightly cooler inlet changes little.
            widest_glide = _NEAR_SATURATION if self.entering.wet else 20
            found.add(
                (gap < _NEAR_SATURATION) & (merged < 0.5) & (dew - bubble < widest_glide),
                Kind.NEAR_SATURATION,
                "the {fluid} is taken as {phase}, but it is only {gap:temperature_difference} from "
                "saturation, at {boundary:temperature}. Check its temperature and pressure"
                + ("; for a saturated inlet give inside.quality." if side == "inside" else "."),
                f"{side}.temperature",
                fluid=self.name,
                phase="liquid" if self.is_liquid else "vapour",
                gap=gap,
                boundary=boundary,
            )
        place = "at the tube wall" if side == "inside" else "on the fins"
        for where, end, cold in self._passed(*wall, pressure):
            if end.event is Event.FREEZES and not freezing:
                continue
            taken = "The rating assumes that it does not."
            if end.event is Event.LEAVES:
                taken = "Its viscosity there is taken as at that limit."
            metal, which = ("coldest metal", 0) if cold else ("hottest metal", 1)
            if rows:
                metal += ", in row {row},"
            found.add(
                where,
                _AT_THE_WALL[end.event],
                f"the {{fluid}} {end.event.value} {place}: the {metal} is at "
                f"{{wall:temperature}}, and the limit is {{limit:temperature}}. {taken}",
                f"{side}.fluid",
                row=rows[which] if rows else None,
                fluid=self.name,
                wall=wall[which],
                limit=end.temperature,
            )
        return found
