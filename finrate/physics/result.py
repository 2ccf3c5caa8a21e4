"""The rating of a whole case, however it was reached."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from finrate.findings import Findings, once_each, warnings_and_notes
from finrate.numeric import Mask
from finrate.physics.assumptions import bundle_notes, network_notes
from finrate.physics.model import Case, Conditions, Side
from finrate.physics.tube.limits import tube_warnings
from finrate.physics.tube.rating import FinRating, HeatedTube, TubeRating

if TYPE_CHECKING:
    from finrate.physics.bundle.inside.one_phase import TubeFlow
    from finrate.physics.bundle.marched import Marched
    from finrate.physics.bundle.outside.air_side import AirSide
    from finrate.physics.bundle.rating import Bundle
    from finrate.physics.fluids.fluid import Fluid
    from finrate.physics.hazards import Check


@dataclass
class Rating:
    case: Case
    tube: FinRating  # for a bundle, the mean over its cells
    air: "AirSide | None" = None
    flow: "TubeFlow | None" = None
    bundle: "Marched | None" = None  # a whole one, or one tube that is marched
    whole: "Bundle | None" = None
    fluids: "tuple[Fluid | None, Fluid | None]" = (None, None)  # outside and inside
    flow_warnings: Callable[[], Findings] = Findings  # put off, since a search needs none

    @property
    def regimes(self) -> list[str]:
        """Of the flow in the tubes, at one point."""
        return self.bundle.regimes if self.bundle else [str(self.flow.regime)] if self.flow else []

    @cached_property
    def network(self) -> TubeRating | None:
        return self.tube if isinstance(self.tube, TubeRating) else None

    @cached_property
    def heated(self) -> HeatedTube | None:
        return self.tube if isinstance(self.tube, HeatedTube) else None

    @property
    def worst_bond(self) -> TubeRating | None:
        """Where a predicted bond is worst."""
        worst = (
            self.bundle.worst_bond.rating
            if self.bundle and self.bundle.worst_bond
            else self.network
        )
        return worst if worst and worst.predicted else None

    @cached_property
    def _warnings_and_notes(self) -> tuple[Findings, Findings]:
        """A bundle would repeat some for each place that is checked."""
        return warnings_and_notes(once_each([*self.flow_warnings(), *tube_warnings(self.tube)]))

    @property
    def warnings(self) -> Findings:
        return self._warnings_and_notes[0]

    @property
    def sound(self) -> Mask:
        """Where no serious finding stands."""
        return np.logical_not(Findings(each for each in self.warnings if each.kind.serious).where)

    @cached_property
    def checks(self) -> "list[Check]":
        """The hazards of a case that has a fluid, and both temperatures."""
        if self.heated is None or not any(self.fluids):
            return []
        from finrate.physics.hazards import Hazards

        return Hazards(self.case, self.heated, self.bundle, self.fluids, self.warnings).checks()

    @property
    def notes(self) -> Findings:
        derived = self.bundle.notes if self.bundle else []
        whole = bundle_notes(self.case) if self.whole else []
        of_fluids = Findings()
        for fluid in filter(None, self.fluids):
            for said in (*fluid.stream.substance.notes, *fluid.source.notes):
                of_fluids.note(True, f"The {fluid.side} fluid{{said}}", said=said)
        of_fluids.note(
            self.air is not None and self.air.bank.correlation == "escoa" and not self.heated,
            "With no inside temperature, ESCOA's film is for fins at the gas's own.",
        )
        return Findings(
            [*of_fluids, *self._warnings_and_notes[1], *derived, *whole, *network_notes(self.case)]
        )


def given_conditions(case: Case) -> Conditions:
    """Return the films, fouling and temperatures that the case gives.

    A film coefficient that the case leaves to a flow is NaN outside, and None inside.
    """
    outside = case.outside
    inside = case.inside or Side()
    first, second = (
        None if s.film_coefficient is None else s.film_coefficient * s.multiplier
        for s in (outside, inside)
    )
    first = np.nan if first is None else first
    return Conditions(
        first, outside.fouling, second, inside.fouling, outside.temperature, inside.temperature
    )


def needs_flows(case: Case) -> bool:
    sides = [case.outside, case.inside] if case.inside else [case.outside]
    return case.whole_bundle or any(side.film_coefficient is None for side in sides)
