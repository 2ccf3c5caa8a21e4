"""How near a bundle's metal comes to freezing, to hydrates and to the acid dew point.

A fouling allowance buys no safety: a new unit is clean, and its metal may be colder. So each margin
is the worse of the bundle as rated and the same bundle clean.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import Mask, Real, Words, anywhere, choose, choose_words, magnitude
from finrate.physics.bundle.extremes import Ends, Spot
from finrate.physics.bundle.marched import Marched
from finrate.physics.bundle.solver.settle import Settled, settled_or_not
from finrate.physics.fluids.cold_limits import ColdLimits, cold_limits
from finrate.physics.fluids.fluid import Fluid

NEAR = 20.0  # K; a limit further off than this, and than the fouling could reach, is not near
ROUNDING = 1e-3  # K; so that a bundle solved for a margin of zero has no finding


class Coldest(NamedTuple):
    """The coldest metal, as rated or clean."""

    temperature: Real
    row: Real
    is_clean: Mask

    @property
    def state(self) -> Words:
        return choose_words(self.is_clean, "clean", "as rated")

    @property
    def when(self) -> Words:
        """For a finding's words."""
        return choose_words(self.is_clean, " when the tubes are clean", "")


class ColdSide:
    def __init__(self, marched: Marched, gas: Fluid) -> None:
        self.marched = marched
        self.gas = gas

    @cached_property
    def limits(self) -> ColdLimits:
        return cold_limits(self.marched.fluid, self.marched.exchanger.inside.minimum_temperature)

    @cached_property
    def _fouling_reach(self) -> Real:
        """The most that any metal could be colder, in K, with no fouling."""
        marched = self.marched
        terms = self.marched.cell_rating.terms
        fouling = marched.mean(terms.outside_fouling + terms.inside_fouling)
        share = fouling / marched.mean(marched.cell_rating.total)
        return share / (1 - share) * magnitude(marched.fluid.inlet - self.gas.inlet)

    @cached_property
    def _clean(self) -> Settled:
        exchanger = self.marched.exchanger.without_fouling()
        return settled_or_not(exchanger, self.marched.settled.state)[0]

    def _is_near(self, rated: Spot, limit: Real | None) -> Mask:
        if limit is None:
            return False
        return (self._fouling_reach > 0) & (rated.temperature - limit < NEAR + self._fouling_reach)

    @staticmethod
    def _worse(rated: Spot, clean: Spot, is_near: Mask) -> Coldest:
        is_clean = is_near & (clean.temperature < rated.temperature)
        temperature = choose(is_clean, clean.temperature, rated.temperature)
        return Coldest(temperature, choose(is_clean, clean.row, rated.row), is_clean)

    @cached_property
    def wall(self) -> Coldest:
        """The bore's."""
        rated = self.marched.coldest_wall
        limits = self.limits
        is_near = self._is_near(rated, limits.highest)
        is_near = is_near | self._is_near(rated, limits.hydrates_possible)
        if not anywhere(is_near):
            return Coldest(rated.temperature, rated.row, False)
        ends = Ends(self.marched.exchanger, self._clean)
        return self._worse(rated, ends.pick(ends.walls, highest=False), is_near)

    @cached_property
    def rated_fin(self) -> Spot:
        return Ends(self.marched.exchanger, self.marched.settled, np.minimum).fin(highest=False)

    @cached_property
    def fin(self) -> Coldest:
        """The metal outside."""
        rated = self.rated_fin
        gas = self.gas
        is_near = self._is_near(rated, gas.acid_dew_point) | self._is_near(
            rated, gas.likely_acid_dew_point
        )
        if not anywhere(is_near):
            return Coldest(rated.temperature, rated.row, False)
        clean = Ends(self.marched.exchanger, self._clean, np.minimum).fin(highest=False)
        return self._worse(rated, clean, is_near)

    @property
    def margin(self) -> Real | None:
        limit = self.limits.highest
        return None if limit is None else self.wall.temperature - limit

    @property
    def acid_margin(self) -> Real | None:
        dew = self.gas.acid_dew_point
        return None if dew is None else self.fin.temperature - dew

    @property
    def matters(self) -> bool:
        """Whether the cold margin of one point is worth a line on the screen."""
        if self.margin is None:
            return False
        return (
            self.limits.minimum is not None
            or self.limits.hydrate is not None
            or bool(self.margin < NEAR)
        )

    @property
    def warnings(self) -> Findings:
        wall = self.wall
        place = Findings()
        text = "the coldest metal, in row {row}, is at {wall:temperature}{when}"
        place.note(True, text, row=wall.row, wall=wall.temperature, when=wall.when)
        return cold_warnings(self.marched.fluid.name, self.limits, wall.temperature, place)


def cold_warnings(fluid: str, limits: ColdLimits, wall: Real, place: Findings) -> Findings:
    """Return a finding for each limit that the wall is below. `place` says where that is."""
    found = Findings()

    def warn_below(limit: Real | None, kind: Kind, text: str, unless: Mask = False) -> None:
        if limit is not None:
            is_below = (wall < limit - ROUNDING) & np.logical_not(unless)
            found.add(is_below, kind, text, "inside.fluid", limit=limit, fluid=fluid, place=place)

    below = "{place}, and the limit is {limit:temperature}"
    warn_below(
        limits.freezing,
        Kind.FREEZES,
        f"the {{fluid}} would freeze at the tube wall: {below}. The rating assumes that it does "
        "not.",
    )
    warn_below(
        limits.hydrate,
        Kind.HYDRATE,
        f"hydrates would form in the {{fluid}}: {below}. Use less air, or dry or inhibit the gas.",
    )
    warn_below(
        limits.minimum,
        Kind.TOO_COLD,
        f"the wall is below inside.minimum_temperature: {below}. Use more flow, less air or "
        "co-current passes.",
    )
    warn_below(
        limits.hydrates_possible,
        Kind.HYDRATE,
        "water condenses from the {fluid} under pressure, and {place}, where hydrates may form. "
        "Our equation covers only a sweet natural gas: give this gas's hydrate point as "
        "inside.minimum_temperature.",
    )
    doubt = (
        "the margin on hydrates is within our method's error: {place}, and they may form up to "
        "{limit:temperature}. Give the gas's own hydrate point as inside.minimum_temperature, or "
        "use less air."
    )
    if limits.minimum is not None:
        doubt = (
            "{place}, and without its acid gas the {fluid} would form hydrates up to "
            "{limit:temperature}. Check that inside.minimum_temperature is its hydrate point."
        )
    warn_below(limits.hydrates_in_doubt, Kind.HYDRATE_MARGIN, doubt, unless=found.where)
    return found
