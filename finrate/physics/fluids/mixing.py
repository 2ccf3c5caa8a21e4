"""Viscosity and conductivity of a mixture, from those of its parts.

The rules are as in Poling, Prausnitz and O'Connell, The Properties of Gases and Liquids.
"""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Floats

GAS_CONSTANT = 8.314462618


class Critical(NamedTuple):
    """Of a mixture, each is the mean of its parts' by mole."""

    temperature: float
    pressure: float
    volume: float  # m³/mol
    molar_mass: float


def dilute_gas(
    shares: Floats, masses: Floats, viscosities: Floats, conductivities: Floats
) -> tuple[float, float]:
    """Wilke's rule, and Mason and Saxena's for the conductivity. Shares are by mole."""
    ratio = masses[:, None] / masses
    phi = (1 + np.sqrt(viscosities[:, None] / viscosities) * ratio**-0.25) ** 2
    own = shares / ((phi / np.sqrt(8 * (1 + ratio))) @ shares)
    return float(own @ viscosities), float(own @ conductivities)


def dense_gas(density: float, critical: Critical) -> tuple[float, float]:
    """What pressure adds to viscosity and conductivity, by Jossi, Stiel and Thodos."""
    temperature, pressure, volume, mass = critical
    reduced, grams = min(density * volume, 2.8), 1e3 * mass
    terms = np.polyval([0.0093324, -0.040758, 0.058533, 0.023364, 0.1023], reduced) ** 4 - 0.1023**4
    viscosity = 1e-3 * terms * grams**0.5 * (pressure / 101325) ** (2 / 3) / temperature ** (1 / 6)
    gain = max(1.22e-2 * (np.exp(0.535 * reduced) - 1), 1.14e-2 * (np.exp(0.67 * reduced) - 1.069))
    gamma = 210 * (temperature * grams**3 / (pressure / 1e5) ** 4) ** (1 / 6)
    compressibility = pressure * volume / (GAS_CONSTANT * temperature)
    return float(viscosity), float(gain / (gamma * compressibility**5))


def liquid(
    shares: Floats, masses: Floats, viscosities: Floats, conductivities: Floats
) -> tuple[float, float]:
    """ln μ = Σ x ln μ_i by mole, and 1/k² = Σ w/k_i² by mass."""
    by_mass = shares * masses / (shares @ masses)
    viscosity = np.exp(shares @ np.log(viscosities))
    return float(viscosity), float((by_mass @ conductivities**-2.0) ** -0.5)
