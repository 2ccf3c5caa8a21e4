"""A metal, and how its properties change with temperature."""

from collections.abc import Mapping
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from finrate.numeric import Real

ROOM = 293.15
# Vendors' usual limits for aluminium fins, by how they are attached.
SERVICE_LIMITS = {
    "extruded": 573.15,
    "embedded": 673.15,
    "wrapped": 423.15,
    "overlapped": 453.15,
    "knurled": 533.15,
}
# Welded fins are limited by their metal: steels by oxidation, as API 560 has it for the fin's tip.
METAL_LIMITS = {
    "aluminum": SERVICE_LIMITS["embedded"],
    "carbon-steel": 727.6,  # 850 °F
    "steel-t11": 727.6,  # not listed there, and taken as carbon steel
    "steel-t22": 810.9,  # 1000 °F
    "stainless-409": 866.5,  # 1100 °F
    "stainless-3": 1088.7,  # 1500 °F
}
_COLDEST_TRUSTED = 233.15


@cache
def _extended(table: tuple[tuple[float, float], ...]) -> tuple[list[float], list[float]]:
    """Carried on in a straight line at both ends."""

    def beyond(near: tuple[float, float], far: tuple[float, float], t: float) -> float:
        return near[1] + (near[1] - far[1]) / (near[0] - far[0]) * (t - near[0])

    ends = beyond(table[0], table[1], 0.0), beyond(table[-1], table[-2], 2000.0)
    return [0.0, *(t for t, _ in table), 2000.0], [ends[0], *(a for _, a in table), ends[1]]


class Metal(NamedTuple):
    name: str
    conductivity: Real
    density: Real | None = None
    youngs_modulus: Real | None = None
    poisson_ratio: Real | None = None
    expansion: Real | None = None  # one coefficient at all temperatures, in place of the table
    expansion_table: tuple[tuple[float, float], ...] = ()  # (T, mean coefficient from ROOM to T)
    conductivity_temperature: Real = ROOM
    conductivity_table: tuple[tuple[float, float], ...] = ()  # (T, k)
    sources: Mapping[str, str] = MappingProxyType({})

    @property
    def is_aluminum(self) -> bool:
        return self.name.startswith("aluminum")

    @property
    def is_steel(self) -> bool:
        return any(word in self.name for word in ("steel", "stainless", "duplex"))

    @property
    def service_limit(self) -> float | None:
        return next((t for name, t in METAL_LIMITS.items() if self.name.startswith(name)), None)

    @property
    def expansion_range(self) -> tuple[float, float]:
        if self.expansion is not None:
            return 0.0, np.inf
        return _COLDEST_TRUSTED, self.expansion_table[-1][0]

    def at(self, temperature: Real) -> "Metal":
        """Return the metal with its conductivity at that temperature, where a source gives it."""
        if not self.conductivity_table:
            return self
        conductivity = np.interp(temperature, *np.transpose(self.conductivity_table))
        return self._replace(conductivity=conductivity, conductivity_temperature=temperature)

    def mean_expansion(self, temperature: Real) -> Real:
        if self.expansion is not None:
            return self.expansion
        return np.interp(temperature, *_extended(self.expansion_table))

    def strain(self, start: Real, end: Real) -> Real:
        """Return the free thermal growth between two temperatures."""
        return self.mean_expansion(end) * (end - ROOM) - self.mean_expansion(start) * (start - ROOM)
