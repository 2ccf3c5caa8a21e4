"""Water and steam by IAPWS-IF97.

seuif97 answers a state out of range with a negative code, so each range is checked here first.
"""

from math import nan
from typing import NamedTuple

import seuif97

from finrate.findings import refuse_where
from finrate.physics.fluids.source import NEVER_HOT, Boundaries, Event, Phase, Source, data_from
from finrate.physics.model import Properties

FREEZING = 273.15
MOLAR_MASS = 0.018015268
HOTTEST_LIQUID = 623.15  # the top of IF97's region 1
CRITICAL_PRESSURE = 22.064e6
SATURATION_RANGE = (612.0, 16.529e6)  # from the triple point to HOTTEST_LIQUID
_LIQUID_RANGE = (SATURATION_RANGE[0], 100e6)
_HOTTEST_STEAM = 1073.15

_PRESSURE, _TEMPERATURE, _DENSITY, _ENTHALPY = 0, 1, 2, 4
_SPECIFIC_HEAT, _VISCOSITY, _CONDUCTIVITY = 8, 24, 26


class Steam(NamedTuple):
    temperature: float
    liquid_enthalpy: float
    vapour_enthalpy: float


def _state(megapascals: float, celsius: float) -> tuple[float, ...]:
    """The enthalpy, and the four properties."""
    codes = _ENTHALPY, _DENSITY, _SPECIFIC_HEAT, _VISCOSITY, _CONDUCTIVITY
    enthalpy, density, heat, *transport = (seuif97.pt(megapascals, celsius, n) for n in codes)
    return enthalpy * 1e3, density, heat * 1e3, *transport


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
    """Liquid water, at no less than the pressure that keeps it so."""
    megapascals = max(pressure, 1.0001 * saturation_pressure(temperature)) / 1e6
    return Properties(*_state(megapascals, max(temperature - FREEZING, 0.01))[1:])


def thin_steam(temperature: float) -> tuple[float, float, float, float]:
    """Enthalpy, specific heat, viscosity and conductivity at no pressure, carried on past IF97."""
    held = min(max(temperature, FREEZING + 1), _HOTTEST_STEAM)
    enthalpy, _, heat, viscosity, k = _state(6.2e-4, held - FREEZING)
    more, ratio = temperature - held, temperature / held
    rise = 0.68 * max(more, 0)  # of c_p, as the JANAF tables have it
    return enthalpy + (heat + rise / 2) * more, heat + rise, viscosity * ratio, k * ratio**1.35


def boiling_point(pressure: float) -> float:
    low, high = SATURATION_RANGE
    return saturation(max(pressure, low)).temperature if pressure <= high else NEVER_HOT


class Water(Source):
    """Named as water it must be liquid, lest a pressure that is left out make it steam."""

    citation = "IAPWS-IF97"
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
