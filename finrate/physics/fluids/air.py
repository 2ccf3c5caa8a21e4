"""Dry air near atmospheric pressure.

The polynomials are our fits to CoolProp's air (Lemmon et al. 2000; Lemmon and Jacobsen 2004) at
one atmosphere, in ln(T / 300 K). They stay within 0.2 % of it over TEMPERATURE_RANGE.
"""

import numpy as np

from finrate.findings import uniform
from finrate.numeric import Real
from finrate.physics.fluids.source import ALL_KNOWN, Phase, Source, data_from
from finrate.physics.model import AIR, Properties, Substance

TEMPERATURE_RANGE = (200.0, 1100.0)
HIGHEST_PRESSURE = 300e3  # where the ideal gas is still within 1 %
_ROUNDING = 1e-3  # so that 3 bar is on one side of that, in whatever unit it is typed
SEA_LEVEL_PRESSURE = 101325.0

MOLAR_MASS = 0.0289652

_REAL_AIR = Substance("coolprop", "Air", "air")
_GAS_CONSTANT = 287.05
_SPECIFIC_HEAT = (-0.04276599, 0.0789426, 0.04865127, 0.00601373, 6.914048)
_VISCOSITY = (0.01506826, -0.08053214, 0.7792007, -10.89552)
_CONDUCTIVITY = (0.01814461, -0.07306077, 0.8439166, -3.634826)

# Five-point Gauss-Legendre quadrature, on 0 to 1.
_NODES = np.array([0.046910077031, 0.230765344947, 0.5, 0.769234655053, 0.953089922969])
_WEIGHTS = np.array([0.118463442528, 0.239314335250, 64 / 225, 0.239314335250, 0.118463442528])


def _fit(coefficients: tuple[float, ...], temperature: Real) -> Real:
    x = np.log(temperature / 300)
    logarithm: Real = 0.0
    for coefficient in coefficients:
        logarithm = logarithm * x + coefficient
    return np.exp(logarithm)


def conductivity(temperature: Real) -> Real:
    return _fit(_CONDUCTIVITY, temperature)


def properties(temperature: Real, pressure: Real = SEA_LEVEL_PRESSURE) -> Properties:
    fitted = (_fit(each, temperature) for each in (_SPECIFIC_HEAT, _VISCOSITY, _CONDUCTIVITY))
    return Properties(pressure / (_GAS_CONSTANT * temperature), *fitted)


def at_pressure(substance: Substance, pressure: Real) -> Substance:
    """Return a real gas for air that is compressed, and any other substance as it is."""
    is_compressed = substance == AIR and uniform(pressure > (1 + _ROUNDING) * HIGHEST_PRESSURE)
    return _REAL_AIR if is_compressed else substance


def pressure_at(elevation: Real) -> Real:
    """Return the pressure in the troposphere of the U.S. Standard Atmosphere, 1976."""
    return SEA_LEVEL_PRESSURE * (1 - 2.25577e-5 * elevation) ** 5.25588


class Air(Source):
    citation = "fits to Lemmon et al. (2000) and Lemmon and Jacobsen (2004)"
    known = ALL_KNOWN
    composition = (("Air", 1.0),)
    molar_mass = MOLAR_MASS
    phases = (Phase.VAPOUR,)
    extent = data_from(*TEMPERATURE_RANGE)
    pressure_step = 2.0  # its density is linear in pressure, and nothing else depends on that

    def state(self, temperature: float, pressure: float, phase: Phase) -> tuple[float, ...]:
        rise = temperature - 300  # h = ∫ c_p dT from there
        enthalpy = rise * (_WEIGHTS @ _fit(_SPECIFIC_HEAT, 300 + _NODES * rise))
        return float(enthalpy), 1.0, *map(float, properties(temperature, pressure))
