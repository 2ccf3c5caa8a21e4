"""A typical mineral oil of an ISO 3448 grade, as properties at several temperatures."""

import numpy as np

from finrate.numeric import Floats
from finrate.physics.model import Curve, GivenProperties, Substance

# Each grade, which is its viscosity in cSt at 40 °C, with that at 100 °C for a viscosity index of
# 100 (ASTM D2270).
GRADES = {
    10: 2.66,
    15: 3.41,
    22: 4.29,
    32: 5.36,
    46: 6.76,
    68: 8.73,
    100: 11.38,
    150: 15.02,
    220: 19.44,
    320: 24.95,
    460: 31.78,
    680: 41.14,
    1000: 52.77,
}
COLDEST, HOTTEST = 273.15, 473.15  # K; below 0 °C an oil may be near its pour point
_GRAVITY = 0.88
_EXPANSION = 7e-4  # 1/K, as the petroleum tables have it for lubricating oils
_STEP = 5.0  # K
_NOTE = (
    " is assumed to be a typical mineral oil, with a viscosity index of 100 and a specific gravity "
    "of 0.88. For a synthetic or a multigrade oil, give its properties."
)


def _walther(grade: int, temperature: Floats) -> Floats:
    """Return ν in cSt, with log log(ν + 0.7) linear in log T (ASTM D341)."""
    at_40 = np.log(np.log(grade + 0.7))
    at_100 = np.log(np.log(GRADES[grade] + 0.7))
    along = np.log(temperature / 313.15) / np.log(373.15 / 313.15)
    return np.asarray(np.exp(np.exp(at_40 + along * (at_100 - at_40))) - 0.7)


def mineral_oil(grade: int) -> Substance:
    """Return an oil of this grade. Its specific heat and conductivity are Cragoe's (1929)."""
    temperature = np.arange(COLDEST, HOTTEST + _STEP / 2, _STEP)
    t = temperature - 273.15

    def curve(values: Floats) -> Curve:
        return Curve(tuple(temperature.tolist()), tuple(values.tolist()))

    properties = GivenProperties(
        density=curve(999.0 * _GRAVITY * (1 - _EXPANSION * (t - 15.6))),
        specific_heat=curve((1685 + 3.39 * t) / np.sqrt(_GRAVITY)),
        viscosity=curve(1e-6 * _walther(grade, temperature)),
        conductivity=curve(0.117 * (1 - 0.00054 * t) / _GRAVITY),
    )
    words = f"ISO VG {grade} mineral oil"
    return Substance("given", "oil", words, given=properties, kinematic=True, notes=(_NOTE,))
