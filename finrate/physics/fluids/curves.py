"""Which source gives a stream's curve."""

from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

import numpy as np

from finrate.findings import uniform
from finrate.numeric import Real, blended, choose
from finrate.physics.fluids import air, water
from finrate.physics.fluids.coolprop import open_coolprop
from finrate.physics.fluids.equivalents import without_traces
from finrate.physics.fluids.given import Given
from finrate.physics.fluids.heat_release import Tabled
from finrate.physics.fluids.humid import Humid, dew_point
from finrate.physics.fluids.ideal_gas import IdealGas
from finrate.physics.fluids.mixture import Mixture
from finrate.physics.fluids.source import LOCK, NEVER_HOT, Boundaries, Branch, Phase, Source
from finrate.physics.fluids.table import PAD, Span, boundaries_at, branches_at, tabulate
from finrate.physics.model import Stream, Substance

_MOST_SOURCES = 12
_CONDENSING = 250.0, 400.0  # K; where the search for a mixture's dew point starts
_NEARLY_SATURATED = 1.0  # K
_OUTSIDE_MOISTURES = 0.03  # the widest range, by mole, that two curves of a gas outside may span
_MOISTURES = 1.1  # the most that they differ by, among points that share two wet curves


def _new_source(substance: Substance, key: str) -> Source:
    if substance.source == "glycol":
        from finrate.physics.fluids.glycol import Glycol

        return Glycol(substance.name, substance.share)
    if substance.source in ("air", "water"):
        return air.Air() if substance.source == "air" else water.Water(substance.name == "steam")
    if substance.source == "gas":
        return IdealGas(substance.parts)
    if substance.table:
        return Tabled(substance.table)
    return Mixture(substance.parts, key) if substance.parts else open_coolprop(substance.name, key)


@lru_cache(maxsize=_MOST_SOURCES)
def _kept_source(substance: Substance, side: str, moisture: float | None) -> Source:
    """Return a source from the one cache. With it go its tables and CoolProp's states."""
    if moisture is None:
        return _new_source(substance, f"{side}.fluid")
    return Humid(source_of(substance, side), moisture, condenses=side == "inside")


def source_of(substance: Substance, side: str, moisture: float | None = None) -> Source:
    """Return the source of a fluid, or of that gas with this share of water by mole."""
    if substance.given:
        given = Given(substance)
        return given if moisture is None else Humid(given, moisture, condenses=side == "inside")
    plain = substance._replace(words="", left_out=(), notes=())  # these make no other fluid of it
    with LOCK:
        return _kept_source(plain, side, moisture)  # type: ignore[arg-type]


def saturation(source: Source, pressure: Real | None, temperature: Real) -> tuple[Real, Boundaries]:
    """Return the saturation pressure, and the bubble and dew points.

    At this pressure, or else this temperature. The pressure is NaN where nothing condenses.
    """
    if pressure is None:
        with LOCK:
            pressure = source.saturation_pressures(temperature)
    possible = (pressure >= source.pressure_range[0]) & (pressure <= source.pressure_range[1])
    found = boundaries_at(source, choose(possible, pressure, 1e5), _CONDENSING)
    real = possible & (found.merged == 0) & (found.dew > 1) & (found.dew < NEVER_HOT / 2)
    return choose(real, pressure, np.nan), found


def condensing_traces(
    substance: Substance, pressure: Real, inlet: Real, coldest: Real
) -> Substance:
    """Return a mixture that is cooled, with only those of its traces that can be rated.

    A liquid has none. Water would be a second liquid if the rest condenses first, and so would
    an oil in steam.
    """
    cleaner = without_traces(substance)
    if cleaner is substance:
        return substance
    span = float(np.min(coldest)) - PAD, float(np.max(inlet)) + PAD
    rest = source_of(cleaner, "inside")
    bubble, dew, merged = boundaries_at(rest, pressure, span)
    if Phase.VAPOUR not in rest.phases or uniform(
        (inlet < bubble - _NEARLY_SATURATED) & (merged < 0.5)
    ):
        return cleaner
    moisture = dict(cleaner.left_out).get("Water")
    if moisture and uniform(
        (merged < 0.5) & (dew > np.maximum(coldest, dew_point(moisture, pressure)))
    ):
        return without_traces(substance, only="Water")
    if cleaner.name == "Water" and not cleaner.parts:
        for name, _ in substance.parts:
            alone = source_of(cleaner._replace(name=name), "inside")
            _, dew, merged = boundaries_at(alone, pressure, span)
            if name != "Water" and uniform((merged < 0.5) & (dew > coldest)):
                substance = without_traces(substance, only=name)
    return substance


class Curves(NamedTuple):
    """A stream's one source; or, where its points differ in moisture, those of the two extremes."""

    sources: list[Source]
    weight: Real  # of the second
    span: Span

    def boundaries(self, pressure: Real, top: float = 0.0) -> Boundaries:
        first, last = (boundaries_at(self.sources[n], pressure, self.span, top) for n in (0, -1))
        return Boundaries(*map(blended, first, last, repeat(self.weight)))

    def branches(self, phases: tuple[Phase, ...], top: float, pressure: Real) -> list[Branch]:
        if branch := self.sources[0].only_branch:
            return [branch]
        tables = [tabulate(each, phases, self.span, top) for each in self.sources]
        return branches_at(tables, self.weight, pressure)


def curves_of(stream: Stream, side: str, span: Span) -> Curves:
    moisture = stream.moisture
    if moisture is None:
        return Curves([source_of(stream.substance, side)], 0.0, span)
    least = float(np.min(moisture))
    most = float(np.max(moisture))
    reach = _MOISTURES * least if side == "inside" else least + _OUTSIDE_MOISTURES
    if most > reach:
        uniform(moisture > (least + most) / 2)
    sources = [source_of(stream.substance, side, each) for each in sorted({least, most})]
    return Curves(sources, (moisture - least) / (most - least) if most > least else 0.0, span)
