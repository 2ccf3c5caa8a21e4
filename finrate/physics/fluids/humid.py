"""A gas with water in it, as an ideal mixture but for the water that pressure lets it hold."""

import numpy as np

from finrate.numeric import Floats, Real, anywhere, choose, clip
from finrate.physics.fluids import mixing, water
from finrate.physics.fluids.source import (
    NEVER_COLD,
    TO_A_TABLE,
    Boundaries,
    End,
    Event,
    Known,
    Phase,
    Source,
)
from finrate.physics.model import Properties
from finrate.physics.roots import bracketed_root

HIGHEST_PRESSURE = 2e6  # of Greenspan's factor
SATURATED = 1.02  # of what a gas can hold; up to this, an excess is a chart's rounding
_COLDEST_DEW = 173.15
# Over water, by Wagner and Pruss (1993): ln(p/p_c) = (T_c/T) Σ a τ^n.
_TERMS = (
    *((-7.85951783, 1), (1.84408259, 1.5), (-11.7866497, 3)),
    *((22.6807411, 3.5), (-15.9618719, 4), (1.80122502, 7.5)),
)
_CRITICAL = 647.096
# Over ice, by IAPWS (2011): ln(p/p_t) = Σ a θ^n / θ, with θ = T/T_t.
_ICE_TERMS = (-21.2144006, 0.00333333333), (27.3203819, 1.20666667), (-6.1059813, 1.70333333)
_TRIPLE_POINT, _TRIPLE_PRESSURE = 273.16, 611.657
# Greenspan (1976), against °C.
_ALPHA = 8.5813609e-9, 2.6168979e-7, 2.9328363e-5, 3.53624e-4
_LOG_BETA = 6.3405286e-7, -2.5368934e-4, 6.3268134e-2, -10.7588


def vapour_pressure(temperature: Real) -> Real:
    """Return water's, or below freezing that of ice."""
    below = np.maximum(1 - temperature / _CRITICAL, 0)
    total = sum(a * below**n for a, n in _TERMS)
    over_water = water.CRITICAL_PRESSURE * np.exp(total / (1 - below))
    if not anywhere(temperature < _TRIPLE_POINT):
        return np.asarray(over_water)[()]
    theta = np.minimum(temperature / _TRIPLE_POINT, 1)
    over_ice = _TRIPLE_PRESSURE * np.exp(sum(a * theta**n for a, n in _ICE_TERMS) / theta)
    return choose(temperature < _TRIPLE_POINT, over_ice, over_water)


def saturated_share(temperature: Real, pressure: Real) -> Real:
    """Return the mole fraction of water in a saturated gas; it passes 1 where water boils.

    It is f p_sat/p, where Greenspan's f for air is 1.004 at one atmosphere and 1.03 at nine.
    """
    held = clip(temperature, water.FREEZING, water.FREEZING + 100)
    celsius = held - water.FREEZING
    ratio = np.minimum(vapour_pressure(held) / pressure, 1)
    alpha = np.polyval(_ALPHA, celsius)
    beta = np.exp(np.polyval(_LOG_BETA, celsius))
    factor: Real = np.exp(alpha * (1 - ratio) + beta * (1 / ratio - 1))
    return factor * vapour_pressure(temperature) / pressure


def dew_point(share: Real, pressure: Real) -> Real:
    """Return that of a gas with this share of water by mole; below freezing, its frost point."""
    held = np.maximum(share, saturated_share(_COLDEST_DEW, pressure))
    ends = _COLDEST_DEW + 0 * held, _CRITICAL + 0 * held
    return bracketed_root(lambda t: np.log(saturated_share(t, pressure) / held), *ends)


def ratio_of(share: Real, dry_molar_mass: Real) -> Real:
    """Return the kilograms of water for each of dry gas, from its share by mole."""
    return water.MOLAR_MASS / dry_molar_mass * share / np.maximum(1 - share, 1e-9)


def share_of(ratio: Real, dry_molar_mass: Real) -> Real:
    return ratio / (ratio + water.MOLAR_MASS / dry_molar_mass)


def latent_heat(temperature: Real) -> Real:
    """Return water's heat of evaporation into a gas, within 0.3 % from 0 to 100 °C."""
    return 2.5009e6 - 2.39e3 * (temperature - water.FREEZING)


def _ratio_at(dry_bulb: Real, wet_bulb: Real, pressure: Real, dry_molar_mass: Real) -> Real:
    """By adiabatic saturation, as in the ASHRAE Handbook, with the specific heat of air."""
    saturated = ratio_of(saturated_share(wet_bulb, pressure), dry_molar_mass)
    sublimation = 2.830e6 - 240 * (wet_bulb - water.FREEZING)  # from a bulb that is iced
    heat = choose(wet_bulb < water.FREEZING, sublimation, latent_heat(wet_bulb))
    depression = dry_bulb - wet_bulb
    return (heat * saturated - 1006 * depression) / (heat + 1860 * depression)


def wet_bulb_share(dry_bulb: Real, wet_bulb: Real, pressure: Real, dry_molar_mass: Real) -> Real:
    ratio = _ratio_at(dry_bulb, wet_bulb, pressure, dry_molar_mass)
    return choose(ratio < 0, np.nan, share_of(ratio, dry_molar_mass))


def wet_bulb(dry_bulb: Real, ratio: Real, pressure: Real, dry_molar_mass: Real) -> Real:
    def excess(trial: Real) -> Real:
        return np.arctan(_ratio_at(dry_bulb, trial, pressure, dry_molar_mass) - ratio)

    return bracketed_root(excess, _COLDEST_DEW + 0 * dry_bulb, dry_bulb + 1)


def acid_dew_point(water_pressure: Real, trioxide_pressure: Real) -> Real:
    """Return the dew point of sulphuric acid, by Verhoff and Banchero (1974)."""
    a, b = (np.log(each / 133.322) for each in (water_pressure, trioxide_pressure))  # in mmHg
    return np.asarray(1000 / (2.276 - 0.0294 * a - 0.0858 * b + 0.0062 * a * b))[()]


class Humid(Source):
    def __init__(self, gas: Source, share: float, condenses: bool) -> None:
        """`share` is of water by mole. Unless it `condenses`, whoever uses it sees to its dew."""
        self.gas = gas
        self.share = share
        self.dry_mass = float(gas.molar_mass or np.nan)
        self.ratio = float(ratio_of(share, self.dry_mass))
        self.molar_mass = share * water.MOLAR_MASS + (1 - share) * self.dry_mass
        self.phases = (Phase.VAPOUR, Phase.WET) if condenses else (Phase.VAPOUR,)
        self.citation = f"{gas.citation}; its water by IAPWS-IF97, with Greenspan's (1976) factor"
        self.pressure_step = 1.06
        self.notes = gas.notes
        self.composition = gas.composition
        self.follows_pressure = gas.follows_pressure

    @property
    def known(self) -> Known:
        return self.gas.known

    def limits(self, pressure: float, span: tuple[float, float]) -> tuple[End, End]:
        coldest, hottest = self.gas.limits(pressure, span)
        _, own_dew, merged = self.gas.boundaries(pressure, span)
        separates = 0.0 if merged else own_dew
        ends = [coldest, End(separates, Event.SEPARATES, TO_A_TABLE)]
        if Phase.WET in self.phases:
            dew = float(dew_point(self.share, pressure))
            ends.append(End(min(water.FREEZING, dew), Event.FREEZES))
        return max(ends, key=lambda end: float(end.temperature)), hottest

    def boundaries(self, pressure: float, span: tuple[float, float]) -> Boundaries:
        dew = dew_point(self.share, pressure) if Phase.WET in self.phases else NEVER_COLD
        return Boundaries(NEVER_COLD, dew)

    def wet_samples(self, pressure: float, bubble: float, dew: float) -> Floats:
        return self.samples(pressure, bubble, dew, Phase.WET)

    def state(self, temperature: float, pressure: float, phase: Phase) -> tuple[float, ...]:
        """Return one sample of the curve.

        For each kg of dry gas, h = h_gas + W h_steam + (W_in − W) h_liquid.
        """
        dry_enthalpy, _, *of_the_gas = self.gas.state(temperature, pressure, Phase.VAPOUR)
        dry = Properties(*of_the_gas)
        steam_enthalpy, steam_heat, steam_viscosity, steam_conductivity = water.thin_steam(
            temperature
        )
        share = self.share
        liquid_enthalpy = 0.0
        condensate: list[float] = []
        if phase is Phase.WET:
            share = min(share, float(saturated_share(temperature, pressure)))
            liquid = _LIQUID.state(temperature, max(pressure, 1e3), Phase.LIQUID)
            liquid_enthalpy, _, *condensate = liquid

        held = float(ratio_of(share, self.dry_mass))  # W
        enthalpy = dry_enthalpy + held * steam_enthalpy + (self.ratio - held) * liquid_enthalpy
        quality = (1 + held) / (1 + self.ratio)
        density = float(dry.density * (1 + held) * (1 - share))
        specific_heat = float(dry.specific_heat + held * steam_heat) / (1 + held)
        viscosity, conductivity = mixing.dilute_gas(
            np.array([1 - share, share]),
            np.array([self.dry_mass, water.MOLAR_MASS]),
            np.array([dry.viscosity, steam_viscosity]),
            np.array([dry.conductivity, steam_conductivity]),
        )
        gas = density, specific_heat, viscosity, conductivity
        return enthalpy / (1 + self.ratio), quality, *gas, *condensate


_LIQUID = water.Water(as_steam=False)
