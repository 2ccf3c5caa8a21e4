"""Glycols in water, by Melinder's fits as SecondaryCoolantProps gives them."""

from scp.ethylene_glycol import EthyleneGlycol
from scp.propylene_glycol import PropyleneGlycol

from finrate.physics.fluids import water
from finrate.physics.fluids.source import (
    ALL_KNOWN,
    NEVER_HOT,
    Boundaries,
    Event,
    Phase,
    Source,
    data_from,
)

HOTTEST = 398.15  # K, as far as ASHRAE's tables go
_SLOPE_FROM = 70.0  # °C; above their 100 °C, the fits run on with their mean slope from here
_GLYCOLS = {"ethylene": (EthyleneGlycol, 0.062068), "propylene": (PropyleneGlycol, 0.076094)}


class Glycol(Source):
    citation = "Melinder (2010), through SecondaryCoolantProps, and carried on above 100 °C"
    known = ALL_KNOWN
    phases = (Phase.LIQUID,)
    pressure_step = 1.3

    def __init__(self, name: str, share: float) -> None:
        fits, molar_mass = _GLYCOLS[name]
        self.mixture = fits(share)
        moles = (1 - share) / water.MOLAR_MASS
        self.water_by_mole = moles / (moles + share / molar_mass)
        self.extent = data_from(self.mixture.t_min + water.FREEZING, HOTTEST, Event.FREEZES)

    def boundaries(self, pressure: float, span: tuple[float, float]) -> Boundaries:
        """Return the bubble and dew points.

        By Raoult's law, with no vapour from the glycol.
        """
        return Boundaries(water.boiling_point(pressure / self.water_by_mole), NEVER_HOT)

    def _beyond_the_fits(self, t: float) -> tuple[float, ...]:
        """Carry ρ and c_p on in straight lines, and ln μ linearly in 1/T. Hold k, as ASHRAE has."""
        fits = self.mixture
        top = fits.t_max
        along = (t - top) / (top - _SLOPE_FROM)
        density = fits.density(top) + along * (fits.density(top) - fits.density(_SLOPE_FROM))
        heat_at_top = fits.specific_heat(top)
        heat = heat_at_top + along * (heat_at_top - fits.specific_heat(_SLOPE_FROM))
        along_inverse = along * (_SLOPE_FROM + water.FREEZING) / (t + water.FREEZING)
        thinning = fits.viscosity(top) / fits.viscosity(_SLOPE_FROM)
        viscosity = fits.viscosity(top) * thinning**along_inverse
        enthalpy = (t - top) * (heat_at_top + heat) / 2
        return enthalpy, 0, density, heat, viscosity, fits.conductivity(top)

    def state(self, temperature: float, pressure: float, phase: Phase) -> tuple[float, ...]:
        fits = self.mixture
        top = fits.t_max
        t = max(temperature - water.FREEZING, fits.t_min)
        if t > top:
            return self._beyond_the_fits(t)
        heats = [fits.specific_heat(each) for each in (t, (t + top) / 2, top)]
        enthalpy = (t - top) * (heats[0] + 4 * heats[1] + heats[2]) / 6  # exact for its cubic
        return enthalpy, 0, fits.density(t), heats[0], fits.viscosity(t), fits.conductivity(t)
