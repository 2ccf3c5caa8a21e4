"""The cold margin at a data sheet's minimum ambient, with the same process flow and air volume."""

from functools import cached_property

import numpy as np

from finrate.findings import Findings, Refusal
from finrate.kinds import Kind
from finrate.numeric import Mask, Real, anywhere, choose, known, magnitude, present
from finrate.physics.bundle.cold import ROUNDING, ColdSide
from finrate.physics.bundle.marched import Marched
from finrate.physics.bundle.solver.exchanger import Cooler
from finrate.physics.bundle.solver.settle import settled_or_not
from finrate.physics.fluids.cold_limits import ColdLimits
from finrate.physics.model import Case, Requirement, Stream

_CLOSE, _MOST_STEPS = 0.1, 5  # K, and steps, in finding the ambient at which the margin is zero


def _with_flow(stream: Stream, mass: Real | None = None, volume: Real | None = None) -> Stream:
    return stream._replace(
        mass_flow=mass, volume_flow=volume, velocity=None, standard_flow=None, mass_velocity=None
    )


def _limit(limits: ColdLimits) -> Real | None:
    """Return the highest limit, with the rough one on hydrates."""
    if limits.highest is None or limits.hydrates_possible is None:
        return limits.highest
    return np.fmax(limits.highest, limits.hydrates_possible)


class Winter:
    """`cold` is of the bundle as rated."""

    def __init__(self, cooler: Cooler, cold: ColdSide, ambient: Real) -> None:
        self.cooler = cooler
        self.cold = cold
        self.ambient = ambient
        self.limit = _limit(cold.limits)

    @property
    def is_at_risk(self) -> Mask:
        """Where a limit lies above the ambient. No metal can be colder than that."""
        return False if self.limit is None else self.limit > self.ambient

    def _case_at(self, ambient: Real) -> Case:
        cooler = self.cooler
        case = cooler.case
        air_flow = cooler.balance.air_flow
        volume = None if air_flow is None else air_flow / cooler.air.properties.density
        air = _with_flow(known(case.outside.stream), volume=volume)
        air = air._replace(moisture=None, excess_moisture=0.0)  # cold air holds next to none
        process = _with_flow(known(cooler.inside.stream), mass=cooler.flow)
        return case._replace(
            outside=case.outside._replace(temperature=ambient, stream=air),
            inside=cooler.inside._replace(stream=process),
            requirement=Requirement(),
        )

    def _margin_at(self, ambient: Real) -> Real:
        """Return the margin. A fluid that would freeze in bulk is marched on all the same."""
        cooler = Cooler(self._case_at(ambient))
        cooler.crowding = self.cooler.crowding
        settled, is_unsettled = settled_or_not(cooler)
        cold = ColdSide(Marched(cooler, settled), cooler.air)
        margin = cold.wall.temperature - known(self.limit)
        return choose(cooler.grid.marks(is_unsettled), np.nan, margin)

    @cached_property
    def margin(self) -> Real | None:
        """The coldest wall above the limit. None if no limit is at risk; NaN if it is unknown."""
        if not anywhere(self.is_at_risk):
            return None
        try:
            return present(self.is_at_risk, self._margin_at(self.ambient))
        except Refusal:
            return np.nan

    def _least_safe_ambient(self, margin: Real) -> Real:
        """Return the ambient at which the margin is zero, by secants between the two ratings."""
        low = self.ambient
        high = self.cooler.air.inlet
        at_low = margin
        at_high = self.cold.wall.temperature - known(self.limit)
        is_sought = (at_low < 0) & (at_high > 0)
        for _ in range(_MOST_STEPS):
            share = -at_low / choose(is_sought, at_high - at_low, 1.0)
            trial = choose(is_sought, low + share * (high - low), high)
            found = self._margin_at(trial)
            if not anywhere(is_sought & (magnitude(found) > _CLOSE)):
                break
            is_cold = found < 0
            low = choose(is_cold, trial, low)
            at_low = choose(is_cold, found, at_low)
            high = choose(is_cold, high, trial)
            at_high = choose(is_cold, at_high, found)
        return trial

    def warnings(self, flows_back: Mask) -> Findings:
        """Return those of the minimum ambient. `flows_back` marks a condenser with a dead zone."""
        found = Findings()
        if self.margin is None or self.limit is None:
            return found
        is_sound_as_rated = self.cold.wall.temperature >= self.limit - ROUNDING
        is_too_cold = (self.margin < -ROUNDING) & is_sound_as_rated
        if anywhere(is_too_cold):
            found.add(
                is_too_cold,
                Kind.WINTER,
                "at the minimum ambient of {ambient:temperature}, with the same flow and air "
                "volume, the wall is {below:temperature_difference} below the cold limit of "
                "{limit:temperature}. Cut the air below an ambient of {safe:temperature}: slow the "
                "fans, or close the louvres.",
                "fans.coldest_temperature",
                ambient=self.ambient,
                below=-self.margin,
                limit=self.limit,
                safe=self._least_safe_ambient(self.margin),
            )
        found.add(
            flows_back & self.is_at_risk & (self.cooler.air.inlet >= self.limit),
            Kind.WINTER,
            "vapour flows back into a row, and traps gas there. In air below {limit:temperature}, "
            "as at the minimum ambient, that pocket can freeze or plug. Use one row a pass, or a "
            "vent section.",
            "bundle.passes",
            limit=self.limit,
        )
        return found
