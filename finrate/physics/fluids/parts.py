"""The viscosity and conductivity of the pure fluids of which a mixture is made, from CoolProp."""

from collections.abc import Sequence
from functools import cache
from math import floor, log

import numpy as np

from finrate.numeric import Floats
from finrate.physics.fluids.library import FAILURES, load, pure
from finrate.physics.fluids.mixing import Scales, dilute_gas, scale_factors

_STEP = 1.03  # between the temperatures at which a thin gas is asked
_THIN = 1e-2  # mol/m³
_UNKNOWN = np.full(2, np.nan)
# A fluid that CoolProp has no transport data for borrows that of a twin: the one that is named, or
# else the one of these whose acentric factor is nearest its own.
_NAMED_TWINS = {"CarbonMonoxide": "Nitrogen", "NitrousOxide": "CarbonDioxide"}
_TWINS = "Argon", "Ethane", "n-Propane", "n-Butane", "n-Pentane", "n-Hexane", "n-Octane", "n-Decane"
_EUCKEN = 1.32  # how well a molecule's inner motions carry heat, in the modified Eucken equation
# A part is trusted less as it is pressed past the density of its liquid at the triple point.
_TRUSTED_DENSITY = 1.02
_HIGHEST_DENSITY = 1.06
_LEAST_TRUST = 1e-3
# How far into its dome a part is asked, as shares of the width: from the vapour, and the liquid.
_INTO_THE_DOME = 0.02, 0.08


def _transport(name: str, temperature: float, density: float) -> Floats:
    """Return μ and k at a molar density; NaN where CoolProp has none."""
    fluid = pure(name)
    library = load()
    try:
        fluid.specify_phase(library.iphase_gas)  # which only spares it a flash
        fluid.update(library.DmolarT_INPUTS, density, temperature)
        return np.array([fluid.viscosity(), fluid.conductivity()])
    except FAILURES:
        return _UNKNOWN


@cache
def _scales(name: str) -> Scales:
    fluid = pure(name)
    return Scales(fluid.T_reducing(), fluid.rhomolar_reducing(), fluid.molar_mass())


def _known_at(name: str) -> list[bool]:
    """Return whether the thin gas has transport data, at each of a wide range of temperatures."""
    temperatures = _scales(name).temperature * np.array([0.6, 0.8, 1.0, 1.3])
    return [bool(np.isfinite(_transport(name, each, _THIN)).all()) for each in temperatures]


def has_no_transport_data(name: str) -> bool:
    return not any(_known_at(name))


@cache
def twin_of(name: str) -> str:
    """Return the fluid whose transport data stand for this one's: itself, if it has them."""
    if all(_known_at(name)):
        return name
    own = pure(name).acentric_factor()
    nearest = min(_TWINS, key=lambda twin: abs(pure(twin).acentric_factor() - own))
    return _NAMED_TWINS.get(name, nearest)


def _ideal_heat(name: str, temperature: float) -> float:
    """Return the ideal gas's c_p, for each mole."""
    fluid = pure(name)
    library = load()
    fluid.specify_phase(library.iphase_gas)
    fluid.update(library.DmolarT_INPUTS, _THIN, temperature)
    return float(fluid.cp0molar())


@cache
def _log_thin_gas(name: str, step: int) -> Floats:
    temperature = _STEP**step
    twin = twin_of(name)
    if twin == name:
        found = _transport(name, temperature, _THIN)
    else:
        own = _scales(name)
        twins = _scales(twin)
        corresponding = temperature * twins.temperature / own.temperature
        found = scale_factors(own, twins) * _transport(twin, corresponding, _THIN)
        more_heat = _ideal_heat(name, temperature) - _ideal_heat(twin, corresponding)
        found[1] += _EUCKEN * found[0] * more_heat / own.molar_mass
    return np.log(np.where(found > 0, found, np.nan))


def thin_gas(name: str, temperature: float) -> Floats:
    """Return μ and k at no pressure."""
    place = log(temperature) / log(_STEP)
    step = floor(place)
    below = _log_thin_gas(name, step)
    above = _log_thin_gas(name, step + 1)
    return np.asarray(np.exp(below + (place - step) * (above - below)))


def _saturated_density(name: str, temperature: float, quality: int) -> float:
    library = load()
    try:
        return float(
            pure(name).saturation_ancillary(library.iDmolar, quality, library.iT, temperature)
        )
    except FAILURES:  # within a hair of the critical point
        return _scales(name).density


@cache
def _triple_density(name: str) -> float:
    return _saturated_density(name, pure(name).Tmin(), 0)


def _out_of_the_dome(name: str, temperature: float, density: float) -> float:
    """Return the nearest density at which a part is stable, or only a little supersaturated."""
    if temperature >= _scales(name).temperature:
        return density
    vapour, liquid = (_saturated_density(name, temperature, quality) for quality in (1, 0))
    width = liquid - vapour
    if density < (vapour + liquid) / 2:
        return min(density, vapour + _INTO_THE_DOME[0] * width)
    return max(density, liquid - _INTO_THE_DOME[1] * width)


def _gain_by_density(
    name: str, fluid: Scales, temperature: float, density: float
) -> tuple[Floats, float]:
    """Return a part's F Δμ and F Δk for the fluid, and how far they are trusted, from 0 to 1."""
    part = _scales(name)
    own_temperature = max(temperature * part.temperature / fluid.temperature, pure(name).Tmin())
    own_density = _out_of_the_dome(name, own_temperature, density * part.density / fluid.density)
    triple = _triple_density(name)
    trust = np.interp(own_density / triple, (_TRUSTED_DENSITY, _HIGHEST_DENSITY), (1, _LEAST_TRUST))
    dense = _transport(name, own_temperature, min(own_density, _HIGHEST_DENSITY * triple))
    gain = scale_factors(fluid, part) * (dense - thin_gas(name, own_temperature))
    if not np.isfinite(gain).all():
        return np.zeros(2), 0.0
    return gain, float(trust)


class Parts:
    """The pure fluids of a mixture, by CoolProp's names."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.masses = np.array([_scales(name).molar_mass for name in names])
        self.twins = {name: twin_of(name) for name in names if twin_of(name) != name}

    def borrowed_share(self, shares: Sequence[float]) -> float:
        """Return the share of the parts that have no transport data of their own."""
        pairs = zip(self.names, shares, strict=True)
        return sum(share for name, share in pairs if name in self.twins)

    @property
    def borrowing(self) -> str:
        """In words, such as "CarbonMonoxide from Nitrogen"."""
        return ", ".join(f"{name} from {twin}" for name, twin in self.twins.items())

    def thin(self, shares: Floats, temperature: float) -> Floats:
        """Return μ and k of the gas at no pressure. Shares are by mole."""
        own = np.array([thin_gas(name, temperature) for name in self.names])
        return np.array(dilute_gas(shares, self.masses, *own.T))

    def dense(self, shares: Floats, fluid: Scales, temperature: float, density: float) -> Floats:
        """Return μ and k at a molar density. A part outside its data leaves its say to the rest."""
        total = np.zeros(2)
        weights = 0.0
        for name, share in zip(self.names, shares, strict=True):
            gain, trust = _gain_by_density(twin_of(name), fluid, temperature, density)
            total += share * trust * gain
            weights += share * trust
        if not weights:
            return _UNKNOWN
        return self.thin(shares, temperature) + total / weights
