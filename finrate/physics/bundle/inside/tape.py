"""A twisted tape in one phase, by Manglik and Bergles (1993).

Re, Nu and Fanning's f are those of the empty tube. Buoyancy is left out.
"""

from math import pi

import numpy as np

from finrate.numeric import Real, choose, clip, power
from finrate.physics.model import Tape
from finrate.physics.ranges import Range

_LAMINAR_SWIRL, _TURBULENT = 1400.0, 1e4
TAPE_RANGES = (Range("twist", "number", 3, 6), Range("thickness over the bore", "number", 0, 0.06))


class Swirl:
    def __init__(self, tape: Tape, bore: Real) -> None:
        share = tape.thickness / bore
        self.twist = tape.twist
        self.blockage = pi / (pi - 4 * share)  # φ
        self.wetting = (pi + 2 - 2 * share) / (pi - 4 * share)  # ψ
        self.path = np.sqrt(1 + (pi / (2 * tape.twist)) ** 2)  # s
        self.per_reynolds = self.blockage * self.path / np.sqrt(tape.twist)  # Sw over Re

    def friction(self, reynolds: Real) -> Real:
        phi = self.blockage
        psi = self.wetting
        s = self.path
        y = self.twist
        swirling = power(1 + 1e-6 * power(reynolds * self.per_reynolds, 2.55), 1 / 6)
        laminar = phi**2 * s**3 * 15.767 * psi**2 * swirling / (reynolds * phi * s)
        turbulent = 0.0791 * reynolds**-0.25 * phi**1.75 * psi**1.25 * (1 + 2.752 / y**1.29)
        return power(laminar**10 + turbulent**10, 0.1)

    def nusselt(
        self, reynolds: Real, prandtl: Real, slenderness: Real, viscosity_ratio: Real
    ) -> Real:
        """Return the Nusselt number with a twisted tape.

        Laminar up to Sw = 1400, turbulent from Re = 10⁴, and in a straight line between.
        """
        limit = np.minimum(_LAMINAR_SWIRL / self.per_reynolds, 0.9 * _TURBULENT)
        slow = np.minimum(reynolds, limit)
        fast = np.maximum(reynolds, _TURBULENT)
        graetz = pi / 4 * slow * prandtl / slenderness
        entry = (1 + 0.0951 * graetz**0.894) ** 2.5
        swirl = 6.413e-9 * (slow * self.per_reynolds * prandtl**0.391) ** 3.835
        laminar = 4.612 * (entry + swirl) ** 0.2 * viscosity_ratio**0.14
        shape = self.blockage**0.8 * self.wetting**0.2 * (1 + 0.769 / self.twist)
        at_the_wall = power(viscosity_ratio, choose(viscosity_ratio > 1, 0.18, 0.30))
        turbulent = 0.023 * fast**0.8 * prandtl**0.4 * shape * at_the_wall
        share = clip((reynolds - limit) / (_TURBULENT - limit), 0, 1)
        return np.asarray(laminar + share * (turbulent - laminar))[()]
