"""The air's film and pressure drop: by the chosen correlations, and by the others beside them."""

from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import (
    Mask,
    Real,
    Words,
    anywhere,
    choose,
    choose_words,
    known,
    magnitude,
    power,
)
from finrate.physics.bundle.outside.films import CORRELATIONS, film_law
from finrate.physics.bundle.outside.friction import (
    FRICTIONS,
    SMALL_ROOT,
    acceleration,
    equivalent_reynolds,
)
from finrate.physics.bundle.outside.passage import Passage
from finrate.physics.model import MEASURED, Bank, Properties
from finrate.physics.ranges import Range, range_warnings

# The best first, as they scored on the banks of docs/validation.md. The other frictions scored
# worse than the default even outside its range.
_WORTH_OFFERING = {
    "outside.correlation": ("esdu", "ganguli", "briggs-young", "escoa"),
    "outside.friction": ("ganguli", "weierman"),
}
_SCATTER = 0.15  # of the correlations about measured banks
_AIR_ONLY = (Range("Prandtl number", "number", 0.6, 0.8),)


class ByCorrelation(NamedTuple):
    """By one correlation, before any multiplier."""

    number: Real  # Nu, or f
    value: Real  # the film coefficient, or the pressure drop
    warnings: Findings
    suits: bool  # it is for this kind of bank


def _spread(estimates: dict[str, ByCorrelation], chosen: str) -> Real | None:
    """From the lowest correlation to the highest, as a share of the chosen estimate."""
    values = [each.value for name, each in estimates.items() if name != MEASURED and each.suits]
    if len(values) < 2:
        return None
    width: Real = reduce(np.fmax, values) - reduce(np.fmin, values)
    return width / estimates[chosen].value


def _with_offer(estimates: dict[str, ByCorrelation], chosen: str, key: str, bank: Bank) -> Findings:
    """Return the chosen correlation's warnings, with the best other that covers the case.

    If we chose it, and that other agrees within their scatter, we do not advise against our
    choice. Near its range there is then only a note.
    """
    if not (estimates and (found := estimates[chosen].warnings)):
        return Findings()
    offer: Words = ""
    other: Words = ""
    differs: Real = np.inf
    for name in reversed(_WORTH_OFFERING[key]):
        if name in estimates:
            covers = np.logical_not(estimates[name].warnings.where)
            offer = choose_words(covers, f" Set {key} to {name}, which covers it.", offer)
            other = choose_words(covers, name, other)
            differs = choose(covers, estimates[name].value / estimates[chosen].value - 1, differs)
    agrees = (key in bank.by_default) & (magnitude(differs) < _SCATTER)
    if "genic" in estimates:  # on small tubes the others are far out, whatever their ranges say
        nearest = (
            f" On measured banks of such small tubes Genić's came nearest: set {key} to genic."
        )
        is_small = np.isfinite(estimates["genic"].value)
        offer = "" if chosen == "genic" else choose_words(is_small, nearest, offer)
        agrees = agrees & np.logical_not(is_small)
    told = Findings()
    for each in found:
        values = {**each.values, "offer": offer, "other": other, "differs": differs}
        is_doubtful = each.where & np.logical_not(agrees)
        told.add(is_doubtful, each.kind, each.text + "{offer}", each.key, **values)
        text = each.text + " But {other} covers it, and differs by only {differs:fraction}."
        is_far = np.asarray(each.values.get("is_far", True))
        told.add(each.where & agrees & is_far, each.kind, text, each.key, **values)
        told.add(each.where & agrees & ~is_far, Kind.NOTE, text, each.key, **values)
    return told


class AirSide:
    """`air` is at its mean temperature, and `densities` are at the inlet and the outlet."""

    def __init__(
        self,
        gap: Passage,
        bank: Bank,
        face_mass_flux: Real,
        air: Properties,
        densities: tuple[Real, Real] = (1.0, 1.0),
    ) -> None:
        self.passage = gap
        self.bank = bank
        self.properties = air
        self.densities = densities
        self.face_mass_flux = face_mass_flux
        self.mass_flux = face_mass_flux / gap.open_fraction  # in the narrowest gap
        self.reynolds = self.mass_flux * gap.root_diameter / air.viscosity

    def _film(self, name: str) -> tuple[Real, Real]:
        """Nu, and h = Nu k/d_r."""
        air = self.properties
        gap = self.passage
        nusselt = film_law(gap, self.bank, name).nusselt(self.reynolds, air.prandtl)
        return nusselt, nusselt * air.conductivity / gap.root_diameter

    def _friction(self, name: str, wanted: Mask = True) -> tuple[Real, Real]:
        """f, and Δp = 2 f rows G²/ρ."""
        if name == MEASURED and (laws := self.bank.measured):
            factor = laws.friction_constant * power(self.reynolds, laws.friction_exponent)
        else:
            factor = choose(wanted, FRICTIONS[name].factor(self.passage, self.reynolds), np.nan)
        return factor, 2 * factor * self.passage.rows * self.mass_flux**2 / self.properties.density

    @property
    def film(self) -> Real:
        return self._film(self.bank.correlation)[1]

    @property
    def narrowest_velocity(self) -> Real:
        return self.mass_flux / self.properties.density

    @property
    def acceleration(self) -> Real:
        return acceleration(self.passage, self.mass_flux, *self.densities)

    @cached_property
    def pressure_drop(self) -> Real:
        """NaN without the number of rows."""
        friction = self._friction(self.bank.friction)[1] if self.bank.rows else np.nan
        return friction * self.bank.friction_multiplier + self.acceleration

    @cached_property
    def _measures(self) -> dict[str, Real]:
        return self.passage.measures | {
            "Reynolds number": self.reynolds,
            "Reynolds number on d_e": equivalent_reynolds(self.passage, self.reynolds),
            "Prandtl number": self.properties.prandtl,
        }

    def _untested(self, what: str) -> Findings:
        laws = known(self.bank.measured)
        tested = Range("Reynolds number", "number", laws.lowest_reynolds, laws.highest_reynolds)
        return range_warnings(f"measured {what}", (tested,), self._measures, "tested")

    @cached_property
    def estimates(self) -> dict[str, ByCorrelation]:
        """Of the film, by every correlation that is for this kind of bank."""
        gap = self.passage
        chosen = self.bank.correlation
        found = {}
        for name, each in CORRELATIONS.items():
            beyond = gap.beyond(each.covers_inline, each.for_boilers)
            if (gap.is_boiler_bank if each.for_boilers else not beyond) or name == chosen:
                ranges = each.ranges + _AIR_ONLY
                warnings = range_warnings(each.title, ranges, self._measures, also=beyond)
                found[name] = ByCorrelation(*self._film(name), warnings, not beyond)
        if chosen == MEASURED:
            found[chosen] = ByCorrelation(*self._film(chosen), self._untested("film"), True)
        return found

    @cached_property
    def drops(self) -> dict[str, ByCorrelation]:
        """Likewise of the friction; none without the number of rows."""
        gap = self.passage
        chosen = self.bank.friction
        found = {}
        for name, each in FRICTIONS.items():
            beyond = gap.beyond(each.for_boilers, each.for_boilers)
            shown = gap.is_boiler_bank if each.for_boilers else not beyond or name == "esdu"
            wanted = (name != "genic") | (name == chosen) | (gap.root_diameter < SMALL_ROOT)
            if (shown and anywhere(wanted)) or name == chosen:
                title = f"{each.title} air pressure drop"
                warnings = range_warnings(title, each.ranges, self._measures, also=beyond)
                found[name] = ByCorrelation(*self._friction(name, wanted), warnings, not beyond)
        if chosen == MEASURED:
            found[chosen] = ByCorrelation(*self._friction(chosen), self._untested("friction"), True)
        return found if self.bank.rows else {}

    @property
    def chosen(self) -> ByCorrelation:
        return self.estimates[self.bank.correlation]

    @property
    def spread(self) -> Real | None:
        return _spread(self.estimates, self.bank.correlation)

    @property
    def drop_spread(self) -> Real | None:
        return _spread(self.drops, self.bank.friction)

    def warnings(self, of_the_film: bool = True) -> Findings:
        found = _with_offer(self.drops, self.bank.friction, "outside.friction", self.bank)
        film = _with_offer(self.estimates, self.bank.correlation, "outside.correlation", self.bank)
        return Findings(film * of_the_film + found)
