"""Where a gas with free water forms hydrates."""

from collections.abc import Mapping

import numpy as np

from finrate.numeric import Real
from finrate.physics.fluids import air, water
from finrate.physics.fluids.library import molar_mass

PSI = 6894.757
ERROR = 5.0  # K, by which the equation and the estimate may be low
_GRAVITIES = 0.55, 1.0
_HIGHEST_PRESSURE = 3e7
LEAST_METHANE = 0.5
# By mole, the most that a sweet natural gas may have of each, and of all else but hydrocarbons.
_MOST_ACID_GAS = {"CarbonDioxide": 0.05, "HydrogenSulfide": 0.001}
_MOST = {"Nitrogen": 0.15, "Methanol": 1e-4}
_MOST_OF_THE_REST = 0.01
_LIGHT = "Methane", "Ethane", "IsoButane", "Isopentane", "Neopentane"  # the rest start with "n-"
# In bar, the pressure from which each gas alone forms a hydrate at 0 °C. These are rounded, and are
# only to tell whether to ask. Any other gas is taken to form none.
_FORMING_PRESSURES = {
    "Methane": 26.0,
    "Ethane": 5.0,
    "Ethylene": 5.5,
    "n-Propane": 1.7,
    "Propylene": 4.7,
    "IsoButane": 1.1,
    "CarbonDioxide": 12.5,
    "HydrogenSulfide": 1.0,
    "SulfurDioxide": 0.4,
    "Nitrogen": 160.0,
    "Oxygen": 120.0,
    "Air": 150.0,
    "Argon": 95.0,
    "CarbonMonoxide": 130.0,
}
_PER_KELVIN = 0.1  # the least rise in the logarithm of those pressures
_ALLOWANCE, _WARMEST = 5.0, 303.15  # K


def gravity(dry: Mapping[str, float]) -> float:
    """Return γ: the molar mass of a dry gas, whose shares are by mole, over that of air."""
    return sum(share * molar_mass(name) for name, share in dry.items()) / air.MOLAR_MASS


def _without_acid_gas(dry: Mapping[str, float]) -> dict[str, float]:
    rest = {name: share for name, share in dry.items() if name not in _MOST_ACID_GAS}
    return {name: share / sum(rest.values()) for name, share in rest.items()}


def is_natural_gas(dry: Mapping[str, float]) -> bool:
    """Return whether it is one, however much CO₂ and H₂S there is beside that."""
    return _without_acid_gas(dry).get("Methane", 0.0) >= LEAST_METHANE


def is_sweet_natural_gas(dry: Mapping[str, float]) -> bool:
    """Return whether Towler and Mokhatab's equation covers a gas with these dry shares by mole."""
    rest = _without_acid_gas(dry)
    others = [name for name in rest if name not in (*_LIGHT, *_MOST) and not name.startswith("n-")]
    return (
        is_natural_gas(dry)
        and all(dry.get(name, 0.0) <= most for name, most in _MOST_ACID_GAS.items())
        and all(rest.get(name, 0.0) <= most for name, most in _MOST.items())
        and sum(rest[name] for name in others) <= _MOST_OF_THE_REST
        and _GRAVITIES[0] <= gravity(dry) <= _GRAVITIES[1]
    )


def sweetened_gravity(dry: Mapping[str, float]) -> float:
    """Return γ of a natural gas with no more CO₂ and H₂S than the equation covers."""
    acid = {name: min(dry.get(name, 0.0), most) for name, most in _MOST_ACID_GAS.items()}
    rest = {name: x * (1 - sum(acid.values())) for name, x in _without_acid_gas(dry).items()}
    return float(np.clip(gravity(rest | acid), *_GRAVITIES))


def hydrate_temperature(pressure: Real, gravity: float) -> Real:
    """Return Towler and Mokhatab's (2005), with p in psia and γ the dry gas's gravity:

    t [°F] = 13.47 ln p + 34.27 ln γ − 1.675 ln p ln γ − 20.35
    """
    log_p = np.log(np.minimum(pressure, _HIGHEST_PRESSURE) / PSI)
    log_gravity = np.log(gravity)
    fahrenheit = 13.47 * log_p + 34.27 * log_gravity - 1.675 * log_p * log_gravity - 20.35
    return np.asarray((fahrenheit + 459.67) / 1.8)[()]


def hydrates_possible_below(dry: Mapping[str, float], pressure: Real) -> Real:
    """Return a rough estimate, for a gas that the equation does not cover.

    Acid gas never lowers it. So CO₂ is not taken to thin the other gases, until it is half of the
    whole; and a natural gas has at least the equation's value for its sweet part.
    """
    terms = {name: share / _FORMING_PRESSURES.get(name, np.inf) for name, share in dry.items()}
    with_all = sum(terms.values())
    others = with_all - terms.get("CarbonDioxide", 0.0)
    forming = max(with_all, others / max(1 - dry.get("CarbonDioxide", 0.0), 0.5))
    rise = np.log(np.maximum(forming * pressure / 1e5, 1e-9)) / _PER_KELVIN
    estimate: Real = np.minimum(water.FREEZING + rise + _ALLOWANCE, _WARMEST)
    if not is_natural_gas(dry):
        return estimate
    return np.maximum(estimate, hydrate_temperature(pressure, sweetened_gravity(dry)))
