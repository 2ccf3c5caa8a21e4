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

_GLYCOLS = {"ethylene": (EthyleneGlycol, 0.062068), "propylene": (PropyleneGlycol, 0.076094)}


class Glycol(Source):
    citation = "Melinder (2010), through SecondaryCoolantProps"
    known = ALL_KNOWN
    phases = (Phase.LIQUID,)
    pressure_step = 1.3

    def __init__(self, name: str, share: float) -> None:
        fits, molar_mass = _GLYCOLS[name]
        self.mixture, moles = fits(share), (1 - share) / water.MOLAR_MASS
        self.water_by_mole = moles / (moles + share / molar_mass)
        coldest, hottest = self.mixture.t_min + water.FREEZING, self.mixture.t_max + water.FREEZING
        self.extent = data_from(coldest, hottest, Event.FREEZES)

    def boundaries(self, pressure: float, span: tuple[float, float]) -> Boundaries:
        """Return the bubble and dew points.

        By Raoult's law, with no vapour from the glycol.
        """
        return Boundaries(water.boiling_point(pressure / self.water_by_mole), NEVER_HOT)

    def state(self, temperature: float, pressure: float, phase: Phase) -> tuple[float, ...]:
        fits, top = self.mixture, self.mixture.t_max
        t = min(max(temperature - water.FREEZING, fits.t_min), top)
        heats = [fits.specific_heat(each) for each in (t, (t + top) / 2, top)]
        enthalpy = (t - top) * (heats[0] + 4 * heats[1] + heats[2]) / 6  # exact for its cubic
        return enthalpy, 0, fits.density(t), heats[0], fits.viscosity(t), fits.conductivity(t)
