"""The ratings of many points, read as columns and as findings by point."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from finrate.findings import Finding, Findings, warnings_and_notes
from finrate.numeric import Array
from finrate.physics.result import Rating
from finrate.reports.render.records import Field, Record, flat_values
from finrate.units.quantities import System


class Part(NamedTuple):
    """Points that were rated together, or else looked at together and some refused."""

    chosen: Array | None  # None for all; else its arrays hold only those points, in a row
    rating: Rating | None
    input_findings: Sequence[Finding] = ()
    refusals: Sequence[Finding] = ()
    among: tuple[slice, ...] = ()  # the region of a grid that `chosen` is of

    @property
    def warnings(self) -> list[Finding]:
        if self.rating is None:
            return []
        of_the_input, _ = warnings_and_notes(self.input_findings)
        return of_the_input + self.rating.warnings

    @property
    def notes(self) -> list[Finding]:
        if self.rating is None:
            return []
        _, of_the_input = warnings_and_notes(self.input_findings)
        return of_the_input + self.rating.notes


class Marked(NamedTuple):
    """A finding, and the points that it applies to."""

    finding: Finding
    shape: tuple[int, ...]  # of the finding's own arrays
    own: Array  # flat positions in those arrays
    points: Array  # and among all the points

    def at(self, n: int) -> Finding:
        """Return the finding as it is at the nth of its points."""
        return self.finding.at(self.shape, np.unravel_index(self.own[n], self.shape))


def _item_at(item: Record, n: int) -> Record:
    """Return an item, such as a pass, with only the values that it has at the nth point."""
    own = {}
    for name, value in item.items():
        at_point = value[n] if isinstance(value, list) else value
        if at_point is not None:
            own[name] = at_point
    return own


class RatedPoints:
    """Points in a row, or in a block of a grid. Each has a flat position."""

    def __init__(self, shape: tuple[int, ...], parts: list[Part]) -> None:
        self.shape = shape
        self.size = math.prod(shape)
        self.parts = parts

    def positions(self, part: Part) -> Array:
        """Return the flat positions of a part's points."""
        positions = np.arange(self.size).reshape(self.shape)[part.among]
        return positions if part.chosen is None else positions[part.chosen]

    def _gather(self, values: Sequence[object], blank: object, dtype: type) -> Array:
        """Return one array from a value for each part, with `blank` where that is None."""
        if len(values) == 1 and self.parts[0].chosen is None and values[0] is not None:
            return np.broadcast_to(np.asarray(values[0], dtype), self.shape)
        gathered: Array = np.full(self.shape, blank, dtype)
        for part, value in zip(self.parts, values, strict=True):
            if value is None:
                continue
            region = gathered[part.among]
            if part.chosen is None:
                region[...] = value
            else:
                region[part.chosen] = value
        return gathered

    @property
    def valid(self) -> Array:
        """A mask of the points that have a rating."""
        masks = []
        for part in self.parts:
            is_refused = Findings(part.refusals).where
            masks.append(np.logical_not(is_refused) if part.rating else None)
        return self._gather(masks, False, bool)

    def column(self, field: Field) -> Array:
        """Return a field in SI: NaN, or None for text, where a point is impossible or lacks it."""
        values = [field.of(part.rating) if part.rating else None for part in self.parts]
        if field.numeric:
            return self._gather(values, np.nan, float)
        return self._gather(values, None, object)

    def lists(self, field: Field, system: System) -> dict[int, list[Record]]:
        """Return a field of items, such as the passes, by position."""
        lists = {}
        for part in self.parts:
            if not (part.rating and part.rating.whole):
                continue
            if items := flat_values({field.path: field}, part.rating, system).get(field.path):
                for n, position in enumerate(self.positions(part).ravel().tolist()):
                    lists[position] = [_item_at(item, n) for item in items]
        return lists

    def marked(self, which: Literal["refusals", "warnings", "notes"]) -> Iterator[Marked]:
        """Yield each finding with its points. A refused point has its first refusal alone."""
        for part in self.parts:
            findings: Sequence[Finding] = getattr(part, which)
            if not findings:
                continue
            positions = self.positions(part)
            left = np.ones(positions.shape, bool)
            for finding in findings:
                own = np.flatnonzero(left & finding.where)
                if own.size:
                    yield Marked(finding, positions.shape, own, positions.ravel()[own])
                if which == "refusals":
                    left = left & np.logical_not(finding.where)

    @property
    def first_refusal(self) -> Finding | None:
        return next((each.at(0) for each in self.marked("refusals")), None)
