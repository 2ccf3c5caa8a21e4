"""The ratings of many points, read as columns and as findings by point."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from finrate.findings import Finding, told_apart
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
        return told_apart(self.input_findings)[0] + self.rating.warnings if self.rating else []

    @property
    def notes(self) -> list[Finding]:
        return told_apart(self.input_findings)[1] + self.rating.notes if self.rating else []


class Marked(NamedTuple):
    """A finding, and the points that it applies to."""

    finding: Finding
    shape: tuple[int, ...]  # of the finding's own arrays
    own: Array  # flat positions in those arrays
    points: Array  # and among all the points

    def at(self, n: int) -> Finding:
        return self.finding.at(self.shape, np.unravel_index(self.own[n], self.shape))


class Rated:
    """Points in a row, or in a block of a grid. Each has a flat position."""

    def __init__(self, shape: tuple[int, ...], parts: list[Part]) -> None:
        self.shape, self.size, self.parts = shape, math.prod(shape), parts

    def positions(self, part: Part) -> Array:
        positions = np.arange(self.size).reshape(self.shape)[part.among]
        return positions if part.chosen is None else positions[part.chosen]

    def _gather(self, values: list[Any], blank: object, dtype: type) -> Array:
        if len(values) == 1 and self.parts[0].chosen is None and values[0] is not None:
            return np.broadcast_to(np.asarray(values[0], dtype), self.shape)
        gathered: Array = np.full(self.shape, blank, dtype)
        for part, value in zip(self.parts, values, strict=True):
            if value is not None:
                gathered[part.among][... if part.chosen is None else part.chosen] = value
        return gathered

    @property
    def valid(self) -> Array:
        return self._gather([part.rating and True for part in self.parts], False, bool)

    def column(self, field: Field) -> Array:
        """In SI. NaN, or None for text, where a point is impossible or lacks the field."""
        values = [part.rating and field.of(part.rating) for part in self.parts]
        return self._gather(values, *((np.nan, float) if field.numeric else (None, object)))

    def lists(self, field: Field, system: System) -> dict[int, list[Record]]:
        """A field of items, such as the passes, by position."""

        def at(n: int, item: Record) -> Record:
            own = {name: each[n] if isinstance(each, list) else each for name, each in item.items()}
            return {name: value for name, value in own.items() if value is not None}

        lists = {}
        for part in (each for each in self.parts if each.rating and each.rating.whole):
            if items := flat_values({field.path: field}, part.rating, system).get(field.path):
                for n, position in enumerate(self.positions(part).ravel().tolist()):
                    lists[position] = [at(n, item) for item in items]
        return lists

    def marked(self, which: Literal["refusals", "warnings", "notes"]) -> Iterator[Marked]:
        """A refused point comes under its first refusal alone."""
        for part in self.parts:
            if findings := getattr(part, which):
                positions = self.positions(part)
                left = np.ones(positions.shape, bool)
                for finding in findings:
                    if (own := np.flatnonzero(left & finding.where)).size:
                        yield Marked(finding, positions.shape, own, positions.ravel()[own])
                    if which == "refusals":
                        left = left & np.logical_not(finding.where)

    @property
    def first_refusal(self) -> Finding | None:
        return next((each.at(0) for each in self.marked("refusals")), None)
