"""A sweep: the points of a grid that meet its limits, or the best of them."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from finrate.errors import InputError, Place, Problem, refuse
from finrate.findings import Remark, Remarks
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import METAL_PROPERTIES
from finrate.inputs.series.axes import axis_remarks, parse_axes
from finrate.jobs.rating.single import rate_document
from finrate.jobs.rating.tally import Tallies
from finrate.jobs.search.goals import (
    Objective,
    assignments,
    input_field,
    limit_remarks,
    parse_limit,
    shown_fields,
    why_absent,
)
from finrate.jobs.search.grid import Block, SweepGrid
from finrate.jobs.search.results import Results
from finrate.numeric import Array
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.render.records import (
    Field,
    Fields,
    Record,
    Rows,
    to_column,
    to_data,
)
from finrate.units.quantities import System
from finrate.units.wording import measure

_NAMED = 5  # points named for each kind of refusal
_STREAM_BLOCK = 4096

Point = tuple[Record, list[Remark]]  # values by path, and warnings


class Sweep:
    """Rates a grid as its rows or its best point are asked for, and counts what it meets."""

    def __init__(
        self,
        document: Document,
        vary: Iterable[str],
        where: Iterable[str] = (),
        show: Iterable[str] = (),
        system: System | None = None,
    ) -> None:
        self.system = system or document.system
        self.limits = [parse_limit(text, self.system) for text in where]
        self.shown = shown_fields(show)
        axes = parse_axes(vary, document.declared_system)
        first = document.with_values({axis.key.name: axis.value(0) for axis in axes})
        remarks = first.remarks + axis_remarks(axes, document) + limit_remarks(self.limits)
        self.document = document._replace(remarks=Remarks(remarks))
        self.grid = SweepGrid(document, axes)
        self.inputs = [input_field(axis.key) for axis in self.grid.axes]
        self.rated = 0  # points that are possible
        self.kept = 0  # and that meet the limits too
        self.best_index: tuple[int, ...] | None = None
        self.on_block: list[Callable[[Block, Array], None]] = []
        self._results = Results(document, self.shown, self.system)
        self._best_notes: list[str] = []
        self._impossible = Tallies(self.system, _NAMED)

    def fields(self, results: Iterable[Field]) -> Fields:
        """Return the fields of a row: the varied keys, and these results."""
        return self._results.fields([*self.inputs, *results])

    def _name(self, block: Block, point: int) -> str:
        return assignments(self.grid.inputs_at(block.grid_index(point)), self.system)

    def _blocks(
        self, needed: Iterable[Field], most: int | None = None
    ) -> Iterator[tuple[Block, Array]]:
        """Yield each block, and a mask of its points that are possible and within the limits."""
        spans: dict[str, list[float]] = {}
        for block in self.grid.blocks(most):
            for marked in block.marked("refusals"):
                self._impossible.add(marked, np.arange(marked.own.size), partial(self._name, block))
            keep = block.valid
            self.rated += int(np.count_nonzero(keep))
            for limit in self.limits:
                column = self._results.column(block, limit.field)
                keep = keep & limit.holds(column, limit.value)
                if not self.kept:  # in case no point ever meets the limits
                    seen = spans.setdefault(limit.field.path, [])
                    seen += [np.fmin.reduce(column, None), np.fmax.reduce(column, None)]
            self.kept += int(np.count_nonzero(keep))
            yield block, keep
            for listener in self.on_block:
                listener(block, keep)
        if not self.rated:
            place = Place(self.document.source)
            raise InputError(Problem(place, each.text) for each in self.impossible())
        self._results.require(limit.field for limit in self.limits)
        if not self.kept:
            raise self._none_within_limits(spans)
        self._results.require(needed)

    def _none_within_limits(self, spans: dict[str, list[float]]) -> InputError:
        reached = []
        for path, seen in spans.items():
            quantity = RESULT_FIELDS[path].quantity
            least = measure(np.nanmin(seen), quantity, self.system)
            most = measure(np.nanmax(seen), quantity, self.system)
            reached.append(f"{path} runs from {least} to {most}")
        return refuse(
            self.document.source,
            f"none of the {self.rated} possible points meets the limits: {'; '.join(reached)}. "
            "Ease --where, or widen --vary.",
        )

    def rows(self, results: list[Field], most: int | None = None) -> Iterator[Rows]:
        """Yield the kept points in the grid's order. Past `most`, they are only counted."""
        given = 0
        for block, keep in self._blocks(self.shown, None if most else _STREAM_BLOCK):
            name = partial(self._name, block)
            self._results.tally(block, keep, name)
            chosen = np.flatnonzero(keep)
            if most is not None:
                chosen = chosen[: most - given]
            given += chosen.size
            if not chosen.size:
                continue
            columns = {}
            places = np.unravel_index(chosen, block.shape)
            for n, (field, span) in enumerate(zip(self.inputs, block.slices, strict=True)):
                values = self.grid.axes[n].values(span.start, span.stop)[places[n]]
                columns[field.path] = to_column(field, values, self.system)
            common: list[Remark] = self.document.remarks
            warned = dict.fromkeys(chosen.tolist(), common)
            yield self._results.rows(block, warned, columns, results, self.document.notes, name)

    def _find_best(self, goal: Objective) -> tuple[int, ...]:
        """Return the grid index of the best point, and of equals the first."""
        best_score = -np.inf
        best_index = None
        sign = 1 if goal.highest else -1
        for block, keep in self._blocks([goal.field]):
            scores = sign * self._results.column(block, goal.field)
            scores[~keep | np.isnan(scores)] = -np.inf
            point = int(scores.argmax())
            if scores.flat[point] > best_score:
                best_score = scores.flat[point]
                best_index = block.grid_index(point)
        if best_index is None:
            raise refuse(self.document.source, why_absent(goal.field))
        return best_index

    def best(self, goal: Objective, results: list[Field]) -> Point:
        """Return the best point. It is rated again alone, for its other results and warnings."""
        self.best_index = self._find_best(goal)
        solved = rate_document(self.grid.document_at(self.best_index), self.system)
        self._best_notes = [text for text in solved.notes if text not in self.document.notes]
        values = solved.values(self.fields(results))
        for field in self.shown:
            if field.path not in values:
                raise refuse(self.document.source, why_absent(field))
        inputs = self.grid.inputs_at(self.best_index).values()
        for field, value in zip(self.inputs, inputs, strict=True):
            values[field.path] = to_data(field, value, self.system)
        warnings = list(dict.fromkeys(self.document.remarks + solved.warnings))
        return values, warnings

    def results(
        self, goal: Objective | None, default: Iterable[Field] = RESULT_FIELDS.values()
    ) -> list[Field]:
        """Return the fields asked for or else the default, with any that the sweep is judged by."""
        fields = list(self.shown or default)
        if goal:
            fields.append(goal.field)
        fields += [limit.field for limit in self.limits]
        once_each = {field.path: field for field in fields}
        return list(once_each.values())

    def notes(self) -> list[str]:
        """Return what was assumed, told once for all the points."""
        notes = self.document.nominal_notes
        for name in self.document.values:
            if name not in self.grid.keys and name.partition(".")[2] in METAL_PROPERTIES:
                notes.append(f"{name} is dropped, since that material is varied.")
        if self.grid.predicts_bond:
            notes.append("the bond resistance is predicted, so it is an estimate.")
        return notes + self._results.notes() + self._best_notes + self._edge_notes()

    def _edge_notes(self) -> list[str]:
        """Return a note on a best point at the end of a range, which may lie beyond it."""
        if self.best_index is None:
            return []
        edges = []
        for axis, n in zip(self.grid.axes, self.best_index, strict=True):
            if not axis.listed and axis.size > 2 and n in (0, axis.size - 1):
                edges.append(axis.key.name)
        if not edges:
            return []
        return [f"the best point is at an end of the range of {' and '.join(edges)}."]

    def impossible(self) -> list[Remark]:
        """Return a warning for each reason for which points were refused."""
        return self._impossible.summaries(self.grid.size, "points", "impossible")

    def warned(self) -> list[Remark]:
        """Return the warnings about the input, and each kind that the kept points have."""
        return self.document.remarks + self._results.warned.summaries(
            self.kept, "points", "rated with a warning"
        )
