"""Rate a case for each row of a table. A row that is refused stops no other."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from finrate.errors import InputError, Problem, refuse
from finrate.findings import Remark
from finrate.inputs.case.build import build_case, refusal
from finrate.inputs.case.document import Document
from finrate.inputs.case.keys import KEYS
from finrate.inputs.case.table import CaseTable
from finrate.inputs.case.table_header import TableOptions
from finrate.jobs.rating.points import Part, gather, marked, rate_rows
from finrate.jobs.rating.tally import Notes, Tallies
from finrate.jobs.search.goals import input_field, main_results, shown_fields, why_absent
from finrate.jobs.search.misses import Misses
from finrate.jobs.search.solve import FLOW_EFFORT, effort_for
from finrate.kinds import Kind
from finrate.numeric import Array
from finrate.reports.rating.fields import IDENTITY_FIELDS, NOTES, RESULT_FIELDS
from finrate.reports.render.blocks import Verdict
from finrate.reports.render.records import (
    COUNT,
    Field,
    Fields,
    Record,
    Rows,
    Verbatim,
    declare,
    to_column,
)
from finrate.units.quantities import System
from finrate.units.wording import describe, remarks

_BLOCK, _FLOW_BLOCK = 16_384, 375
_MOST_FLOW_ROWS = 100_000
ROW = Field("row", "Row", COUNT)
_RESULTS = {path: field.quantity for path, field in RESULT_FIELDS.items() if field.has_unit}
_TAKEN = {
    "case",
    "title",
    "row",
    "inputs",
    "solution",
    "notes",
    "units",
    "warnings",
    "findings",
    *RESULT_FIELDS,
}
_TAKEN |= {path.partition(".")[0] for path in RESULT_FIELDS}


class Each:
    def __init__(
        self, document: Document, table: TableOptions, show: Iterable[str], system: System | None
    ) -> None:
        if document.problems:
            raise refusal(document, ())
        self.document = document
        self.system = system or document.system
        self.shown = shown_fields(show)
        self.table = CaseTable(table, document, _RESULTS)
        self.table.remarks += self.table.overlooked()
        self.inputs = {
            name: values for name, values in self.table.inputs.items() if name != "title"
        }
        self.size, self.rated = len(self.table.rows), 0
        self._warned, self._seen = Tallies(self.system), set[str]()
        self.misses, self.failing = Misses(self.system), list[bool]()
        self._prepare()
        self._notes = Notes(document.notes + self.table.notes, self.system)
        self.passed: dict[Field, list[str]] = {}
        for header, cells in self.table.others():
            while header in _TAKEN or any(header == each.path for each in self.passed):
                header = f"{header} (table)"
            self.passed[Field(Verbatim(header), header)] = cells
        self.block_size = _FLOW_BLOCK if self._effort.is_costly else _BLOCK
        if self._effort.is_costly and self.size > _MOST_FLOW_ROWS:
            raise refuse(
                table.path,
                f"it has {self.size:,} rows, and the limit with flows or in 2-D is"
                f" {_MOST_FLOW_ROWS:,}. Split it.",
            )

    def _prepare(self) -> None:
        if not self.inputs:
            raise refuse(
                self.table.sheet.source,
                "no column is named for a key. Head one as 'fins.density [fpi]'.",
            )
        self._probe({})

    def _probe(self, more: dict[str, Any]) -> None:
        """The first sound row shows what kind of case this is, and any key that every row lacks."""
        first = next((n for n in range(self.size) if n not in self.table.faults), None)
        if first is None:
            raise InputError(self.problems())
        document = self.document.with_values(
            {name: values[first : first + 1].tolist()[0] for name, values in self.inputs.items()}
            | more
        )
        self.table.remarks += document.remarks[len(self.document.remarks) :]
        case, refusals, _ = build_case(document)
        if missing := [each for each in refusals if each.kind is Kind.MISSING]:
            raise refusal(document, missing)
        self.keys = document.values.keys()
        self._effort = effort_for(case) if case else FLOW_EFFORT

    @property
    def leading(self) -> list[Field]:
        return [ROW, *self.passed, *(input_field(KEYS[name]) for name in self.inputs)]

    def results(self, as_table: bool) -> list[Field]:
        return self.shown or (main_results(self.keys) if as_table else list(RESULT_FIELDS.values()))

    def fields(self, results: list[Field]) -> Fields:
        return {
            **IDENTITY_FIELDS,
            **declare(*self.leading, *results),
            **({} if self.shown else NOTES),
        }

    def _complete(self, rows: Array) -> tuple[Array, dict[str, Array], dict[int, list[Remark]]]:
        """Of these rows, those that can be rated; their values; and any warnings that they have."""
        return rows, {name: values[rows] for name, values in self.inputs.items()}, {}

    def _findings(
        self, parts: list[Part], rows: Array, own: dict[int, list[Remark]]
    ) -> list[list[Remark]]:
        texts = [self.document.remarks + self.table.remarks] * len(rows)
        for n, more in own.items():
            texts[n] = texts[n] + more
        for part in parts:
            positions = part.positions(len(rows))
            for each in marked(part.refusals, positions, once=True):
                for n, point in enumerate(each.points.tolist()):
                    self.table.fault(int(rows[point]), describe(each.at(n), self.system))
            for each in marked(part.warnings, positions):
                self._warned.add(each, np.arange(each.own.size), partial(self._name_row, rows))
                for n, point in enumerate(each.points.tolist()):
                    texts[point] = texts[point] + remarks([each.at(n)], self.system)
        return texts

    def _name_row(self, rows: Array, point: int) -> str:
        label = next((cells[rows[point]][:30] for cells in self.passed.values()), "")
        return f"row {self.table.rows[rows[point]].line}" + f" ({label})" * bool(label)

    def _column(self, parts: list[Part], field: Field, good: Array, count: int) -> Any:
        if field.items:
            lists: dict[int, Any] = {}
            for part in parts:
                lists |= part.lists(field, part.positions(count), self.system)
            return [lists.get(n) for n in good.tolist()]
        values = gather(parts, field, count)[good]
        if not (np.isnan(values) if field.numeric else np.equal(values, np.array(None))).all():
            self._seen.add(field.path)
        return to_column(field, values, self.system)

    def rows(self, results: list[Field]) -> Iterator[tuple[int, Rows]]:
        """In order, each block with the number of rows that it covers."""
        for start in range(0, self.size, self.block_size):
            span = range(start, min(start + self.block_size, self.size))
            rows, values, own = self._complete(
                np.array([n for n in span if n not in self.table.faults], dtype=int)
            )
            parts = rate_rows(self.document, values, len(rows))
            texts = self._findings(parts, rows, own)
            good = np.flatnonzero([n not in self.table.faults for n in rows.tolist()])
            kept = rows[good].tolist()
            columns: Record = {ROW.path: [self.table.rows[n].line for n in kept]}
            columns |= {
                field.path: [cells[n] for n in kept] for field, cells in self.passed.items()
            }
            if "title" in self.table.inputs:
                columns["title"] = self.table.inputs["title"][kept].tolist()
            for name, each in values.items():
                field = input_field(KEYS[name])
                columns[field.path] = to_column(field, each[good], self.system)
            columns |= {each.path: self._column(parts, each, good, len(rows)) for each in results}
            assumed = (each for p in parts for each in marked(p.notes, p.positions(len(rows))))
            if any(notes := self._notes.of(assumed, good)) and not self.shown:
                columns["notes"] = notes
            failing = self.misses.add(parts, len(rows), partial(self._name_row, rows))
            self._rated(parts, good, len(rows))
            self.failing += failing[good].tolist()
            self.rated += len(kept)
            shared = {"case": self.document.source, "title": self.document.title}
            yield (
                len(span),
                self._finished(Rows(shared, columns, [texts[n] for n in good.tolist()])),
            )
        for field in self.shown if self.rated else ():
            if field.path not in self._seen:
                raise refuse(self.document.source, why_absent(field))

    def _rated(self, parts: list[Part], good: Array, count: int) -> None:
        """For a job that keeps more of a block than its rows."""

    def summaries(self) -> list[Verdict]:
        return list(filter(None, [self.misses.summary(self.rated)]))

    def _finished(self, rows: Rows) -> Rows:
        return rows

    def problems(self) -> list[Problem]:
        return [self.table.faults[n] for n in sorted(self.table.faults)]

    def warned(self) -> list[Remark]:
        return (
            self.document.remarks
            + self.table.remarks
            + self._warned.summaries(self.rated, "rows", "in doubt")
        )

    def notes(self) -> list[str]:
        headers = ", ".join(f"'{field.label[:40]}'" for field in self.passed)
        return [
            *self.document.nominal_notes,
            *self.table.notes,
            *self._notes.summaries("row"),
            *[f"passed through, and not used: {headers}."] * bool(headers),
        ]
