"""Water and steam by IAPWS-IF97.

seuif97 answers a state out of range with a negative code, so each range is checked here first.
"""

from math import atan, exp, nan, pi
from typing import NamedTuple

import numpy as np
import seuif97

from finrate.findings import refuse_where
from finrate.physics.fluids.source import (
    ALL_KNOWN,
    NEVER_HOT,
    Boundaries,
    Event,
    Phase,
    Source,
    data_from,
)
from finrate.physics.model import Properties

FREEZING = 273.15
MOLAR_MASS = 0.018015268
HOTTEST_LIQUID = 623.15  # the top of IF97's region 1
CRITICAL_PRESSURE = 22.064e6
SATURATION_RANGE = (612.0, 16.529e6)  # from the triple point to HOTTEST_LIQUID
_LIQUID_RANGE = (SATURATION_RANGE[0], 100e6)
_HOTTEST_STEAM = 1073.15

_PRESSURE = 0
_TEMPERATURE = 1
_DENSITY = 2
_ENTHALPY = 4
_SPECIFIC_HEAT = 8
_HEAT_AT_CONSTANT_VOLUME = 9
_SOUND_SPEED = 10
_VISCOSITY, _CONDUCTIVITY = 24, 26

_CRITICAL_TEMPERATURE, _CRITICAL_DENSITY = 647.096, 322.0
_FAR_FROM_CRITICAL = 400.0  # K; below this the critical term is under 0.02 %
# Our fit to IAPWS-95 of ln(∂p/∂ρ) at 1.5 times the critical temperature, against ρ; all reduced.
_STIFFNESS = (-0.0267246, 0.278932, -1.10119, 1.82528, -0.416074, -0.760776, 1.87267)


class Steam(NamedTuple):
    temperature: float
    liquid_enthalpy: float
    vapour_enthalpy: float


def _critical_conductivity(megapascals: float, celsius: float, fluid: Properties) -> float:
    """Return the term of IAPWS's (2011) conductivity that seuif97 lacks: its equations 18 to 24."""
    if celsius + FREEZING < _FAR_FROM_CRITICAL:
        return 0.0
    temperature = (celsius + FREEZING) / _CRITICAL_TEMPERATURE
    density = float(fluid.density) / _CRITICAL_DENSITY
    heat = float(fluid.specific_heat)
    ratio = heat / (1e3 * seuif97.pt(megapascals, celsius, _HEAT_AT_CONSTANT_VOLUME))
    yielding = ratio / seuif97.pt(megapascals, celsius, _SOUND_SPEED) ** 2  # ∂ρ/∂p
    far_off = 1.5 / temperature / exp(np.polyval(_STIFFNESS, density))
    excess = density * (yielding * CRITICAL_PRESSURE / _CRITICAL_DENSITY - far_off)
    if excess < 1e-8:
        return 0.0
    y = 0.13 / 0.40 * (excess / 0.06) ** (0.630 / 1.239)
    crossover = (
        (1 - 1 / ratio) * atan(y) + y / ratio - 1 + exp(-1 / (1 / y + y**2 / (3 * density**2)))
    )
    amplitude = 177.8514 * density * heat / 461.51805 * temperature / (1e6 * float(fluid.viscosity))
    return float(1e-3 * amplitude * 2 / (pi * y) * crossover)


def _state(megapascals: float, celsius: float) -> tuple[float, ...]:
    """Return the enthalpy, and the four properties."""
    codes = _ENTHALPY, _DENSITY, _SPECIFIC_HEAT, _VISCOSITY, _CONDUCTIVITY
    enthalpy, density, heat, viscosity, k = (seuif97.pt(megapascals, celsius, n) for n in codes)
    if density <= 0:  # an error code: the state is outside IF97
        return (nan,) * len(codes)
    k += _critical_conductivity(megapascals, celsius, Properties(density, heat * 1e3, viscosity, k))
    return enthalpy * 1e3, density, heat * 1e3, viscosity, k


def _require(value: float, low: float, high: float, what: str, quantity: str) -> None:
    text = f"{what} at {{x:#}} is outside the range covered, {{low:#}} to {{high:#}}. "
    text = text.replace("#", quantity) + "Check the value and its unit."
    refuse_where(not low <= value <= high, text, x=value, low=low, high=high)


def saturation_pressure(temperature: float) -> float:
    _require(temperature, FREEZING, HOTTEST_LIQUID, "water", "temperature")
    return float(seuif97.tx(max(temperature - FREEZING, 0.01), 0, _PRESSURE)) * 1e6


def saturation(pressure: float) -> Steam:
    _require(pressure, *SATURATION_RANGE, "steam", "pressure")
    enthalpies = (seuif97.px(pressure / 1e6, quality, _ENTHALPY) * 1e3 for quality in (0, 1))
    return Steam(seuif97.px(pressure / 1e6, 0, _TEMPERATURE) + FREEZING, *enthalpies)


def liquid(temperature: float, pressure: float = 101325.0) -> Properties:
    """Return liquid water's properties, at no less than the pressure that keeps it so."""
    megapascals = max(pressure, 1.0001 * saturation_pressure(temperature)) / 1e6
    return Properties(*_state(megapascals, max(temperature - FREEZING, 0.01))[1:])


def saturated_phases(pressure: float) -> tuple[Properties, Properties]:
    """Return the properties of the vapour and of the liquid."""
    boiling = saturation(pressure).temperature
    vapour = _state(pressure / 1e6, boiling - FREEZING + 0.01)
    return Properties(*vapour[1:]), liquid(boiling, pressure)


def thin_steam(temperature: float) -> tuple[float, float, float, float]:
    """Return h, c_p, μ and k of steam at no pressure, carried on past IF97."""
    held = min(max(temperature, FREEZING + 1), _HOTTEST_STEAM)
    enthalpy, _, heat, viscosity, k = _state(6.2e-4, held - FREEZING)
    more = temperature - held
    ratio = temperature / held
    rise = 0.68 * max(more, 0)  # of c_p, as the JANAF tables have it
    return enthalpy + (heat + rise / 2) * more, heat + rise, viscosity * ratio, k * ratio**1.35


def boiling_point(pressure: float) -> float:
    low, high = SATURATION_RANGE
    return saturation(max(pressure, low)).temperature if pressure <= high else NEVER_HOT


class Water(Source):
    """Named as water it must be liquid, lest a pressure that is left out make it steam."""

    citation = "IAPWS-IF97"
    known = ALL_KNOWN
    molar_mass = MOLAR_MASS

    def __init__(self, as_steam: bool) -> None:
        self.phases = tuple(Phase) if as_steam else (Phase.LIQUID,)
        self.pressure_step = 1.02 if as_steam else 1.3
        self.critical_pressure = CRITICAL_PRESSURE if as_steam else None
        self.pressure_range = SATURATION_RANGE if as_steam else _LIQUID_RANGE
        hottest = _HOTTEST_STEAM if as_steam else HOTTEST_LIQUID
        self.extent = data_from(FREEZING, hottest, Event.FREEZES)

    def boundaries(self, pressure: float, span: tuple[float, float]) -> Boundaries:
        return Boundaries(*[boiling_point(pressure)] * 2)

    def saturation_pressure(self, temperature: float) -> float:
        covered = FREEZING <= temperature <= HOTTEST_LIQUID
        return saturation_pressure(temperature) if covered else nan

    def state(self, temperature: float, pressure: float, phase: Phase) -> tuple[float, ...]:
        enthalpy, *properties = _state(pressure / 1e6, max(temperature - FREEZING, 1e-5))
        return enthalpy, phase is Phase.VAPOUR, *properties
