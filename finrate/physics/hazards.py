"""Each hazard that finrate knows, with its outcome: clear, found, does not apply, or unchecked.

One is unchecked where its limit is not known, and the metal is where that could matter.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import Mask, Real, Words, anywhere, choose, choose_words, known
from finrate.physics.bundle.marched import Marched
from finrate.physics.bundle.rating import Bundle
from finrate.physics.bundle.rows import flows_back_in, has_shared_headers
from finrate.physics.fluids.boiling import stated_boiling_point
from finrate.physics.fluids.cold_limits import ColdLimits, cold_limits, hydrate_point_if_wet
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.fluids.source import NEVER_HOT, Phase
from finrate.physics.model import Case
from finrate.physics.tube.limits import service_limit
from finrate.physics.tube.rating import HeatedTube

# Where an unknown limit could matter, in K and Pa. These are our judgement.
_WARMEST_HYDRATE, _LEAST_HYDRATE_PRESSURE = 298.15, 5e5
_COOLEST_BOILING, _WATER_BOILS = 323.15, 373.15
_HIGHEST_ACID_DEW_POINT = 433.15
_LOWEST_FIN_LIMIT = 423.15
_COLD_AIR = 283.15
_MINIMUM = "inside.minimum_temperature"


class Check(NamedTuple):
    hazard: str
    applies: Mask = False
    found: Mask = False
    in_doubt: Mask = False
    limit: Real | None = None
    margin: Real | None = None  # K, on the safe side
    key: str = ""  # that settles a doubt

    @property
    def unchecked(self) -> Mask:
        return self.applies & self.in_doubt & np.logical_not(self.found)

    @property
    def outcome(self) -> Words:
        outcome = choose_words(self.applies, "clear", "does not apply")
        return choose_words(self.found, "found", choose_words(self.unchecked, "unchecked", outcome))


class MetalTemperatures(NamedTuple):
    """The extremes of a tube or a bundle."""

    coldest_wall: Real
    hottest_wall: Real
    coldest_fin: Real
    hottest_fin: Real
    hottest_fins_rating: HeatedTube


def _extremes(tube: HeatedTube, marched: Marched | None) -> MetalTemperatures:
    if isinstance(marched, Bundle):
        coldest, coldest_fin = marched.cold.wall.temperature, marched.cold.fin.temperature
        hot = marched.hottest_fin
        return MetalTemperatures(
            coldest, marched.hottest_spot.temperature, coldest_fin, hot.temperature, hot.rating
        )
    wall, base, tip = (
        tube.temperatures.inside_wall,
        tube.temperatures.fin_base,
        tube.tip_temperature,
    )
    coldest = marched.coldest_wall.temperature if marched else wall
    return MetalTemperatures(coldest, wall, np.minimum(base, tip), np.maximum(base, tip), tube)


class Hazards:
    """`fluids` are the outside's and the inside's, where they are not stood for by a film."""

    def __init__(
        self,
        case: Case,
        tube: HeatedTube,
        marched: Marched | None,
        fluids: tuple[Fluid | None, Fluid | None],
        warnings: Findings,
    ) -> None:
        self.case, self.inside, self.warnings = case, known(case.inside), warnings
        self.gas, self.fluid = fluids
        self.bundle = marched if isinstance(marched, Bundle) else None
        self.metal = _extremes(tube, marched)

    def _found(self, *kinds: Kind) -> Mask:
        return Findings(each for each in self.warnings if each.kind in kinds).where

    @cached_property
    def _limits(self) -> ColdLimits:
        if self.bundle:
            return self.bundle.cold.limits
        return cold_limits(known(self.fluid), self.inside.minimum_temperature)

    @property
    def _coldest(self) -> Real:
        """The coldest that the wall could be: as rated, or else at a minimum ambient."""
        if self.bundle and self.bundle.winter:
            return np.minimum(self.metal.coldest_wall, self.bundle.winter.ambient)
        return self.metal.coldest_wall

    def _over_the_wall(self, hazard: str, limit: Real | None, *kinds: Kind) -> Check:
        margin = None if limit is None else self.metal.coldest_wall - limit
        return Check(hazard, True, self._found(*kinds), False, limit, margin, _MINIMUM)

    def _lacks_a_freezing_point(self, coldest: Real) -> Mask:
        limits, fluid = self._limits, known(self.fluid)
        if limits.freezing is not None or limits.minimum is not None:
            return False
        may_be_liquid = fluid.is_liquid | (coldest < fluid.boundaries.dew)
        return may_be_liquid & (coldest < fluid.source.known.liquid_from)

    def freezing(self) -> Check:
        if self.fluid is None:
            return Check("freezing")
        limits = self._limits
        limit = limits._replace(hydrate=None).highest
        check = self._over_the_wall("freezing", limit, Kind.FREEZES, Kind.TOO_COLD)
        has_liquid = self.fluid.phases != (Phase.VAPOUR,) or limit is not None
        in_doubt = self._lacks_a_freezing_point(self._coldest)
        return check._replace(applies=has_liquid | in_doubt, in_doubt=in_doubt)

    def hydrates(self) -> Check:
        fluid = self.fluid
        if fluid is None or fluid.is_liquid:
            return Check("hydrates")
        limits, wall = self._limits, self.metal.coldest_wall
        if limits.is_wet_gas:
            limit = limits.hydrates_possible if limits.hydrate is None else limits.hydrate
            check = self._over_the_wall("hydrates", limit, Kind.HYDRATE)
            doubt = limits.hydrates_in_doubt
            return check._replace(in_doubt=False if doubt is None else wall < doubt)
        if_wet, key = hydrate_point_if_wet(fluid), "inside.composition (H2O)"
        if not fluid.source.known.parts:
            if_wet = choose(fluid.pressure > _LEAST_HYDRATE_PRESSURE, _WARMEST_HYDRATE, 0.0)
            key = _MINIMUM
        if if_wet is None:
            return Check("hydrates")
        in_doubt = (wall < if_wet) & (limits.minimum is None)
        return Check("hydrates", applies=if_wet > 0, in_doubt=in_doubt, key=key)

    def boiling(self) -> Check:
        fluid = self.fluid
        if fluid is None or not fluid.is_liquid:
            return Check("boiling")
        check = Check("boiling", True, self._found(Kind.WALL_BOILS), key="inside.boiling_point")
        hottest, stated = np.maximum(self.metal.hottest_wall, fluid.inlet), fluid.source.known
        limit = stated_boiling_point(fluid, self.inside)
        if limit is None and stated.boiling:
            pressure = self.bundle.hottest_spot.pressure if self.bundle else fluid.pressure
            bubble, _, merged = fluid.boundaries_at(pressure)
            limit = choose((bubble < NEVER_HOT / 2) & (merged < 0.5), bubble, np.nan)
        if limit is not None:
            return check._replace(limit=limit, margin=limit - hottest)
        safe: Real = _WATER_BOILS if stated.is_water else _COOLEST_BOILING
        if not stated.parts:  # whoever gave a liquid's properties vouches for it as it enters
            safe = np.maximum(safe, fluid.inlet + 1)
        return check._replace(in_doubt=hottest > safe)

    def acid(self) -> Check:
        gas, metal = self.gas, self.metal.coldest_fin
        if gas is None or gas.is_liquid:
            return Check("acid")
        dew = gas.likely_acid_dew_point if gas.acid_dew_point is None else gas.acid_dew_point
        if dew is not None:
            return Check("acid", True, self._found(Kind.ACID_CONDENSES), False, dew, metal - dew)
        may_be_flue_gas = (not gas.source.known.parts) & (gas.inlet > _WATER_BOILS)
        in_doubt = (metal < _HIGHEST_ACID_DEW_POINT) & (metal < gas.inlet)
        return Check("acid", may_be_flue_gas, in_doubt=in_doubt, key="outside.composition")

    def fin_temperature(self) -> Check:
        limit, _ = service_limit(self.metal.hottest_fins_rating)
        hottest = np.maximum(self.metal.hottest_fin, known(self.inside.temperature))
        check = Check("fin-temperature", True, self._found(Kind.METAL_TOO_HOT))
        if limit is None:
            return check._replace(in_doubt=hottest > _LOWEST_FIN_LIMIT, key="fins.service_limit")
        return check._replace(limit=limit, margin=limit - hottest)

    def clogged_rows(self) -> Check:
        bundle = self.bundle
        if not (bundle and bundle.fluid.is_liquid and has_shared_headers(bundle)):
            return Check("clogged-rows")
        stated = bundle.fluid.source.known
        may_thicken = (bundle.gas.inlet < _COLD_AIR) & (bundle.heat > 0)
        in_doubt = may_thicken & (not (stated.viscosity or stated.is_water))
        key = "inside.properties.viscosity (at two temperatures)"
        return Check("clogged-rows", True, self._found(Kind.ROWS_CLOG), in_doubt, key=key)

    def dead_zones(self) -> Check:
        bundle = self.bundle
        if not (bundle and has_shared_headers(bundle) and anywhere(bundle.condenses)):
            return Check("dead-zones")
        found = self._found(Kind.DEAD_ZONE, Kind.BACKFLOW)
        in_doubt = flows_back_in(bundle) & self._lacks_a_freezing_point(bundle.gas.inlet)
        return Check("dead-zones", bundle.condenses, found, in_doubt, key=_MINIMUM)

    def winter(self) -> list[Check]:
        """Return the check at the minimum ambient, if the case gives one and a limit is known."""
        winter = self.bundle.winter if self.bundle else None
        if winter is None or winter.limit is None or self.case.method.quick:
            return []
        check = Check("minimum-ambient", True, self._found(Kind.WINTER), limit=winter.limit)
        if winter.margin is None:
            return [check]
        found = check.found | (winter.margin < 0)
        in_doubt = winter.is_at_risk & np.isnan(winter.margin)
        key = "outside.temperature (at that ambient)"
        return [check._replace(found=found, in_doubt=in_doubt, margin=winter.margin, key=key)]

    def checks(self) -> list[Check]:
        return [
            self.freezing(),
            self.hydrates(),
            *self.winter(),
            self.boiling(),
            self.acid(),
            self.fin_temperature(),
            self.clogged_rows(),
            self.dead_zones(),
        ]
