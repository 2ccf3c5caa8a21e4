"""Rated points as rows of results, with what they warn of and assume told once for all."""

from collections.abc import Callable, Iterable

import numpy as np

from finrate.errors import refuse
from finrate.findings import Remark
from finrate.inputs.document.document import Document
from finrate.jobs.rating.rated import RatedPoints
from finrate.jobs.rating.tally import Tallies
from finrate.jobs.search.goals import why_absent
from finrate.kinds import Kind
from finrate.numeric import Array
from finrate.reports.rating.fields import IDENTITY_FIELDS, NOTES
from finrate.reports.render.records import (
    Field,
    Fields,
    Record,
    Rows,
    declare,
    plain_spaces,
    to_column,
)
from finrate.units.quantities import System
from finrate.units.wording import describe, remarks

Namer = Callable[[int], str]  # a point in words, by its position


class Results:
    """Turns rated points into rows, and remembers what they warned of and assumed."""

    def __init__(self, document: Document, shown: list[Field], system: System) -> None:
        self.document = document
        self.shown = shown
        self.system = system
        self.warned = Tallies(system)
        self._seen: set[str] = set()  # the paths of fields that some point has had
        self._examples: dict[tuple[Kind, str, str], dict[str, str]] = {}  # each text's first point

    def fields(self, own: Iterable[Field]) -> Fields:
        """Return the fields of a row: the case's name, these, and the notes unless --show picks."""
        fields = {**IDENTITY_FIELDS, **declare(*own)}
        if not self.shown:
            fields.update(NOTES)
        return fields

    def column(self, rated: RatedPoints, field: Field) -> Array:
        """Return a field of these points in SI, and remember whether any has it."""
        column = rated.column(field)
        if field.path not in self._seen:
            absent = np.isnan(column) if field.numeric else np.equal(column, np.array(None))
            if not absent.all():
                self._seen.add(field.path)
        return column

    def require(self, fields: Iterable[Field]) -> None:
        """Refuse any of these fields that no point has had."""
        for each in fields:
            if each.path not in self._seen:
                raise refuse(self.document.source, why_absent(each))

    def tally(self, rated: RatedPoints, counted: Array, name: Namer) -> None:
        """Count the warnings of the points that are marked in `counted`."""
        for marked in rated.marked("warnings"):
            self.warned.add(marked, np.flatnonzero(counted.flat[marked.points]), name)

    def _notes(
        self, rated: RatedPoints, chosen: Array, common: list[str], name: Namer
    ) -> list[list[str] | None]:
        texts = dict.fromkeys(chosen.tolist(), common)
        for marked in rated.marked("notes"):
            text = ""
            for n in np.flatnonzero(np.isin(marked.points, chosen)).tolist():
                if not text or marked.finding.varies:
                    text = plain_spaces(describe(marked.at(n), self.system))
                    examples = self._examples.setdefault(marked.finding.topic, {})
                    if len(examples) < 2 and text not in examples:
                        examples[text] = name(marked.points[n])
                texts[marked.points[n]] = [*texts[marked.points[n]], text]
        return [each or None for each in texts.values()]

    def rows(
        self,
        rated: RatedPoints,
        warned: dict[int, list[Remark]],
        columns: Record,
        fields: list[Field],
        notes: list[str],
        name: Namer,
    ) -> Rows:
        """Return the rows of the points in `warned`.

        Each starts with its warnings there, with these `columns`, and with these `notes`.
        """
        chosen = np.array(list(warned), dtype=int)
        for marked in rated.marked("warnings"):
            for n in np.flatnonzero(np.isin(marked.points, chosen)).tolist():
                point = int(marked.points[n])
                warned[point] = warned[point] + remarks([marked.at(n)], self.system)
        for each in fields:
            if each.items:
                by_point = rated.lists(each, self.system)
                columns[each.path] = [by_point.get(point) for point in warned]
                continue
            values = self.column(rated, each).flat[chosen]
            if each.path in self._seen:
                columns[each.path] = to_column(each, values, self.system)
        row_notes = self._notes(rated, chosen, notes, name)
        if any(row_notes) and not self.shown:
            columns["notes"] = row_notes
        identity = {"case": self.document.source, "title": self.document.title}
        return Rows(identity, columns, list(warned.values()))

    def notes(self) -> list[str]:
        """Return each kind of note once, as it is at the first point that had it."""
        notes = []
        for examples in self._examples.values():
            (text, point), *others = examples.items()
            notes.append(f"{text} This is at {point}, and differs at others." if others else text)
        return notes
