"""A sweep: the points of a grid that meet its limits, or the best of them."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from finrate.errors import InputError, Place, Problem, refuse
from finrate.findings import Remark, Remarks
from finrate.inputs.case.axes import axis_remarks, parse_axes
from finrate.inputs.case.document import Document
from finrate.inputs.case.keys import METAL_PROPERTIES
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
from finrate.jobs.search.grid import Block, Grid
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
        doubts = first.remarks + axis_remarks(axes, document) + limit_remarks(self.limits)
        self.document, self.grid = document._replace(remarks=Remarks(doubts)), Grid(document, axes)
        self.inputs = [input_field(axis.key) for axis in self.grid.axes]
        self.rated = self.kept = 0
        self.best_index: tuple[int, ...] | None = None
        self.on_block: list[Callable[[Block, Array], None]] = []
        self._results, self._best_notes = Results(document, self.shown, self.system), list[str]()
        self._impossible = Tallies(self.system, _NAMED)

    def fields(self, results: Iterable[Field]) -> Fields:
        return self._results.fields([*self.inputs, *results])

    def _name(self, block: Block, point: int) -> str:
        return assignments(self.grid.inputs_at(block.grid_index(point)), self.system)

    def _blocks(
        self, needed: Iterable[Field], most: int | None = None
    ) -> Iterator[tuple[Block, Array]]:
        """Each block, and which of its points are possible and within the limits."""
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
        source = self.document.source
        if not self.rated:
            raise InputError(Problem(Place(source), each.text) for each in self.impossible())
        self._results.require(
            [*(each.field for each in self.limits), *(needed if self.kept else ())]
        )
        if not self.kept:
            reached = []
            for path, seen in spans.items():
                ends = np.nanmin(seen), np.nanmax(seen)
                texts = (measure(end, RESULT_FIELDS[path].quantity, self.system) for end in ends)
                reached.append(f"{path} runs from {' to '.join(texts)}")
            raise refuse(
                source,
                f"none of the {self.rated} possible points meets the limits: {'; '.join(reached)}. "
                "Ease --where, or widen --vary.",
            )

    def rows(self, results: list[Field], most: int | None = None) -> Iterator[Rows]:
        """In the grid's order. Past `most`, points are counted but not given."""
        given = 0
        for block, keep in self._blocks(self.shown, None if most else _STREAM_BLOCK):
            self._results.tally(block, keep, name := partial(self._name, block))
            chosen = np.flatnonzero(keep)[: None if most is None else most - given]
            given += chosen.size
            if not chosen.size:
                continue
            columns, places = {}, np.unravel_index(chosen, block.shape)
            for n, (field, span) in enumerate(zip(self.inputs, block.slices, strict=True)):
                values = self.grid.axes[n].values(span.start, span.stop)[places[n]]
                columns[field.path] = to_column(field, values, self.system)
            common: list[Remark] = self.document.remarks
            warned = dict.fromkeys(chosen.tolist(), common)
            yield self._results.rows(block, warned, columns, results, self.document.notes, name)

    def best(self, goal: Objective, results: list[Field]) -> Point:
        """The first of equals. It is rated again by itself, for its other results and warnings."""
        best, (objective, highest) = -np.inf, goal
        for block, keep in self._blocks([objective]):
            scores = self._results.column(block, objective) * (1 if highest else -1)
            scores[~keep | np.isnan(scores)] = -np.inf
            point = int(scores.argmax())
            if scores.flat[point] > best:
                best, self.best_index = scores.flat[point], block.grid_index(point)
        if self.best_index is None:
            raise refuse(self.document.source, why_absent(objective))
        solved = rate_document(self.grid.document_at(self.best_index), self.system)
        inputs = zip(self.inputs, self.grid.inputs_at(self.best_index).values(), strict=True)
        values = solved.values(self.fields(results))
        self._best_notes = [text for text in solved.notes if text not in self.document.notes]
        for each in self.shown:
            if each.path not in values:
                raise refuse(self.document.source, why_absent(each))
        return (
            values | {each.path: to_data(each, v, self.system) for each, v in inputs},
            list(dict.fromkeys(self.document.remarks + solved.warnings)),
        )

    def results(
        self, goal: Objective | None, default: Iterable[Field] = RESULT_FIELDS.values()
    ) -> list[Field]:
        """Those asked for or else the default, with any that the sweep is judged by."""
        judged = [each.field for each in (goal, *self.limits) if each]
        return list({each.path: each for each in (*(self.shown or default), *judged)}.values())

    def notes(self) -> list[str]:
        masked = [
            name
            for name in self.document.values
            if name not in self.grid.keys and name.partition(".")[2] in METAL_PROPERTIES
        ]
        notes = self.document.nominal_notes + [
            f"{name} is dropped, since that material is varied." for name in masked
        ]
        if self.grid.predicts_bond:
            notes.append("the bond resistance is predicted, so it is an estimate.")
        return notes + self._results.notes() + self._best_notes + self._edge_notes()

    def _edge_notes(self) -> list[str]:
        """A best point at the end of a range may only be the best that was tried."""
        edges = [
            axis.key.name
            for axis, n in zip(self.grid.axes, self.best_index or (), strict=False)
            if not axis.listed and axis.size > 2 and n in (0, axis.size - 1)
        ]
        return (
            [f"the best point is at an end of the range of {' and '.join(edges)}."] if edges else []
        )

    def impossible(self) -> list[Remark]:
        return self._impossible.summaries(self.grid.size, "points", "impossible")

    def warned(self) -> list[Remark]:
        return self.document.remarks + self._results.warned.summaries(
            self.kept, "points", "in doubt"
        )
