"""Water condensing on a finned surface from the gas that crosses it.

With a Lewis number of one, and W in kg of water for each of dry gas, a surface at T_s takes

    water = (h_o/c_p) (W − W_sat(T_s)),      heat = h_o (T − T_s) + water × latent heat.

The network sees this as a film of M h_o, where M is all the heat over its sensible part.
"""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Floats, Real, clip, known
from finrate.physics.fluids import humid, water
from finrate.physics.fluids.fluid import Fluid

STEAM_HEAT = 1880.0  # J/kg K
_NODES, _WEIGHTS = (0.1127017, 0.5, 0.8872983), (5 / 18, 8 / 18, 5 / 18)  # Gauss's, on 0 to 1
_MAGNUS = 17.62, 243.12  # ln p_sat = a t/(b + t) + a constant, in °C


def _magnus(temperature: Real) -> Real:
    celsius = temperature - water.FREEZING
    return _MAGNUS[0] * celsius / (_MAGNUS[1] + celsius)


class Patch(NamedTuple):
    """The wet part of a surface; its values are means over it."""

    share: Floats  # of the outside area
    temperature: Floats
    saturated: Floats  # W_sat
    slope: Floats  # dW_sat/dT


class Damp:
    """A gas with water in it. Its saturation line is Magnus's, through its own dew point."""

    def __init__(self, gas: Fluid) -> None:
        self.share = np.maximum(known(gas.stream.moisture), 1e-9)
        self.dry_mass = gas.dry_molar_mass
        self.pressure = gas.pressure
        self.ratio = humid.ratio_of(self.share, self.dry_mass)
        self._at_dew = _magnus(humid.dew_point(self.share, self.pressure))

    def saturated(self, temperature: Real) -> Real:
        share = self.share * np.exp(_magnus(temperature) - self._at_dew)
        return humid.ratio_of(np.minimum(share, 0.99), self.dry_mass)

    def dew_point(self, ratio: Real) -> Real:
        own = self._at_dew + np.log(humid.share_of(ratio, self.dry_mass) / self.share)
        return water.FREEZING + _MAGNUS[1] * own / (_MAGNUS[0] - own)

    def capacity(self, ratio: Real, specific_heat: Real) -> Real:
        """Return the heat capacity of the gas once dried to this W, over that as it came."""
        return 1 - (self.ratio - ratio) / (1 + self.ratio) * STEAM_HEAT / specific_heat

    def patch(self, gas: Real, ratio: Real, chill: Real, efficiency: Real, fins: Real) -> Patch:
        """Return the wet share of the surface, and its mean state.

        `chill` is how far the root is below the gas, and `fins` is their share of the area.
        A fin is wet from its root out to where it passes the dew point. Over its area x, it is
        taken to have the profile of the straight fin with its efficiency, cosh(m (1 − x))/cosh(m).
        """
        m = clip(np.sqrt((1 - efficiency**2) * (1 + efficiency / 2)) / efficiency, 1e-4, 50)
        tip = chill / np.cosh(m)
        to_dew = gas - self.dew_point(ratio)
        wet = 1 - np.arccosh(clip(to_dew, tip, chill) / tip) / m
        places = [(gas - chill, 1 - fins)]
        places += [
            (gas - tip * np.cosh(m * (1 - x * wet)), fins * weight * wet)
            for x, weight in zip(_NODES, _WEIGHTS, strict=True)
        ]
        share = np.asarray(sum(area for _, area in places))
        temperature = np.asarray(sum(t * area for t, area in places) / share)
        saturated = np.asarray(sum(self.saturated(t) * area for t, area in places) / share)
        rise = 5200 / temperature**2 * (1 + saturated * self.dry_mass / water.MOLAR_MASS)
        return Patch(share * (chill > to_dew), temperature, saturated, saturated * rise)

    def settled(self, temperature: Real, ratio: Real, specific_heat: Real) -> tuple[Real, Real]:
        """Return the temperature and W once any excess over saturation has turned to mist."""
        start = temperature
        heat = humid.latent_heat(temperature) / specific_heat
        for _ in range(8):  # Newton's steps on   T − start = (W − W_sat(T)) L/c_p
            held = self.saturated(temperature)
            slope = (self.saturated(temperature + 0.01) - held) / 0.01
            step = ((ratio - held) * heat - (temperature - start)) / (1 + heat * slope)
            temperature = np.maximum(temperature + step, start)
        return temperature, ratio - (temperature - start) / heat
