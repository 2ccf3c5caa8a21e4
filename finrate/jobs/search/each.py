"""Rate a case for each row of a table. A row that is refused stops no other."""

import gc
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from finrate.errors import InputError, Problem, refuse
from finrate.findings import Remark
from finrate.inputs.case.build import build_case, refuse_if_incomplete
from finrate.inputs.document.alternatives import FLOWS
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import KEYS
from finrate.inputs.series.table import CaseTable
from finrate.inputs.series.table_header import TableOptions
from finrate.jobs.rating.held_flows import options_to_hold_flows
from finrate.jobs.rating.points import rate_rows
from finrate.jobs.rating.rated import RatedPoints
from finrate.jobs.search.goals import input_field, main_results, shown_fields
from finrate.jobs.search.measured import measured_field, with_balance_checked
from finrate.jobs.search.misses import Misses
from finrate.jobs.search.results import Results
from finrate.jobs.search.solve import FLOW_EFFORT, effort_for
from finrate.kinds import Kind
from finrate.numeric import Array
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.rating.hazards import OUTCOME
from finrate.reports.rating.search.digest import ONE_SCREEN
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
from finrate.units.wording import describe

_BLOCK, _FLOW_BLOCK = 16_384, 375
_MOST_FLOW_ROWS = 100_000
_MOST_ON_A_SHEET = 12  # rows that are given in full
ROW = Field("row", "Row", COUNT)
_RESULTS = {path: field.quantity for path, field in RESULT_FIELDS.items() if field.has_unit}
_RESERVED_NAMES = {
    "case",
    "title",
    "row",
    "inputs",
    "solution",
    "notes",
    "units",
    "warnings",
    "findings",
}
_RESERVED_NAMES |= {*RESULT_FIELDS, *(path.partition(".")[0] for path in RESULT_FIELDS)}


def _passed_through(table: CaseTable) -> dict[Field, Array]:
    """Return the columns that are not read, each under a name that no other field has."""
    columns: dict[Field, Array] = {}
    for header, cells in table.others():
        while header in _RESERVED_NAMES or any(header == each.path for each in columns):
            header = f"{header} (table)"
        columns[Field(Verbatim(header), header)] = cells
    return columns


class TableRating:
    """Rates a table's rows a block at a time, and gathers their faults, warnings and notes."""

    def __init__(
        self, document: Document, table: TableOptions, show: Iterable[str], system: System | None
    ) -> None:
        refuse_if_incomplete(document, ())
        self.document = document
        self.path = table.path
        self.system = system or document.system
        self.shown = shown_fields(show)
        self.table = CaseTable(table, document, _RESULTS)
        self.table.remarks += self.table.overlooked()
        self.inputs = {
            name: values for name, values in self.table.inputs.items() if name != "title"
        }
        self.size = len(self.table.rows)
        self.rated = 0
        self.cases: dict[str, Document] = {}  # by their rows' names, if they are few
        self._results = Results(document, self.shown, self.system)
        self.misses = Misses(self.system)
        self.failing: list[bool] = []  # for each rated row
        self.badness: Array = np.zeros(0)  # of the last block's rows
        self._prepare()
        self.measured = self.table.read_measured(self.system)
        self.passed = _passed_through(self.table)
        self.labels = {f: c for f, c in self.passed.items() if f.label not in self.table.compared}
        self.table.forget_cells()
        self.block_size = _FLOW_BLOCK if self._effort.is_costly else _BLOCK
        if self._effort.is_costly and self.size > _MOST_FLOW_ROWS:
            raise refuse(
                table.path,
                f"it has {self.size:,} rows, and the limit with flows or in 2-D is"
                f" {_MOST_FLOW_ROWS:,}. Split it.",
            )

    def _prepare(self) -> None:
        if not self.inputs:
            raise self.table.head.no_key_error()
        self._probe({})

    def _probe(self, more: dict[str, float]) -> None:
        """Learn from the first readable row what kind of case this is, and any key it lacks."""
        first = next((n for n in range(self.size) if n not in self.table.faults), None)
        if first is None:
            raise InputError(self.problems())
        of_first = {name: values.item(first) for name, values in self.inputs.items()}
        document = self.document.with_values(of_first | more)
        self.table.remarks += document.remarks[len(self.document.remarks) :]
        case, refusals, _ = build_case(document)
        refuse_if_incomplete(document, refusals)
        self.keys = document.values.keys()
        self._effort = effort_for(case) if case else FLOW_EFFORT

    @property
    def common(self) -> list[Remark]:
        """The warnings that every row starts with."""
        return self.document.remarks + self.table.remarks

    @property
    def leading(self) -> list[Field]:
        """The fields that come before the results in each row."""
        return [ROW, *self.passed, *(input_field(KEYS[name]) for name in self.inputs)]

    def results(self, as_table: bool) -> list[Field]:
        """Return the results of each row. One that is measured has that value beside it."""
        fields = dict(declare(*self._asked_for(as_table)))
        for path in self.measured:
            rated = fields.pop(path) if as_table and path in fields else RESULT_FIELDS[path]
            fields.update(declare(rated, measured_field(rated)))
        if as_table and not self.shown and self._is_of_a_bundle:
            fields.update(declare(OUTCOME))
        return list(fields.values())

    @property
    def _is_of_a_bundle(self) -> bool:
        return main_results(self.keys)[0].path == "bundle.duty"

    @property
    def is_of_named_states(self) -> bool:
        """Whether a few rows, each with a name of its own, are states of one cooler."""
        names = next((list(cells[:ONE_SCREEN]) for cells in self.labels.values()), [])
        has_names = self.size <= ONE_SCREEN and len(set(names) - {""}) == self.size
        return has_names and self._is_of_a_bundle and not self.shown

    def _of_named_states(self) -> list[Field]:
        """Return what tells one state of a cooler from another, with any flow that is derived."""
        paths = []
        if "bundle.required_outlet_temperature" in self.keys and self.keys.isdisjoint(
            FLOWS["inside"]
        ):
            paths.append("bundle.inside_mass_flow")
        if "bundle.air_outlet_temperature" in self.keys and self.keys.isdisjoint(FLOWS["outside"]):
            paths.append("bundle.outside_mass_flow")
        paths += ["bundle.duty", "bundle.inside_outlet_temperature", "bundle.area_margin"]
        return [RESULT_FIELDS[path] for path in (*paths, "bundle.cold_margin")]

    def _asked_for(self, as_table: bool) -> list[Field]:
        """Return the results asked for; or else the chief ones for a table, and all for data."""
        if self.shown:
            return self.shown
        if not as_table:
            return list(RESULT_FIELDS.values())
        return self._of_named_states() if self.is_of_named_states else main_results(self.keys)

    def fields(self, results: list[Field]) -> Fields:
        """Return all the fields of a row that has these results."""
        return self._results.fields([*self.leading, *results])

    def _complete(self, rows: Array) -> tuple[Array, dict[str, Array], dict[int, list[Remark]]]:
        """Return those of these rows that can be rated, their values, and their warnings."""
        return rows, {name: values[rows] for name, values in self.inputs.items()}, {}

    def _measurements(self, rows: Array) -> dict[str, Array]:
        return {path: values[rows] for path, values in self.measured.items()}

    def _accepted(self, rows: Array, rated: RatedPoints) -> Array:
        """Return a mask of the rated rows that are to be put out."""
        return rated.valid

    def _name_row(self, rows: Array, point: int) -> str:
        label = next((cells[rows[point]][:30] for cells in self.labels.values()), "")
        name = f"row {self.table.lines[rows[point]]}"
        return f"{name} ({label})" if label else name

    def rows(self, results: list[Field]) -> Iterator[tuple[int, Rows]]:
        """Yield each block of results in order, with the number of rows that it covers."""
        for start in range(0, self.size, self.block_size):
            span = range(start, min(start + self.block_size, self.size))
            readable = np.array([n for n in span if n not in self.table.faults], dtype=int)
            rows, values, warnings = self._complete(readable)
            yield len(span), self._block(rows, values, warnings, results)
            if self.size > self.block_size:
                gc.collect()  # a rating's large arrays are in cycles, and would pile up
        if self.rated:
            self._results.require(self.shown)

    def _leading_columns(self, rows: Array, values: dict[str, Array]) -> Record:
        """Return the columns that name these rows, and their inputs."""
        columns: Record = {ROW.path: self.table.lines[rows].tolist()}
        for field, cells in self.passed.items():
            columns[field.path] = cells[rows].tolist()
        if "title" in self.table.inputs:
            columns["title"] = self.table.inputs["title"][rows].tolist()
        for key, column in values.items():
            field = input_field(KEYS[key])
            columns[field.path] = to_column(field, column, self.system)
        for path, measured in self.measured.items():
            field = measured_field(RESULT_FIELDS[path])
            columns[field.path] = to_column(field, measured[rows], self.system)
        return columns

    def _block(
        self,
        rows: Array,
        values: dict[str, Array],
        own_warnings: dict[int, list[Remark]],
        results: list[Field],
    ) -> Rows:
        name = partial(self._name_row, rows)
        rated = rate_rows(self.document, values, len(rows))
        rated = with_balance_checked(rated, self._measurements(rows))
        for marked in rated.marked("refusals"):
            for n, point in enumerate(marked.points.tolist()):
                self.table.fault(int(rows[point]), describe(marked.at(n), self.system))
        accepted = self._accepted(rows, rated)
        self._results.tally(rated, accepted, name)

        good = np.flatnonzero(accepted)
        failing, badness = self.misses.add(rated, accepted, name)
        self.failing += failing[good].tolist()
        self.badness = badness[good]
        self.rated += len(good)
        if self.size <= _MOST_ON_A_SHEET:
            for point in good.tolist():
                of_the_row = {key: column.item(point) for key, column in values.items()}
                self.cases[name(point)] = self.document.with_values(of_the_row)

        inputs = {key: column[good] for key, column in values.items()}
        columns = self._leading_columns(rows[good], inputs)
        common = self.common
        warned = dict.fromkeys(good.tolist(), common)
        for point, own in own_warnings.items():
            if point in warned:
                warned[point] = common + own
        notes = self.document.notes + self.table.notes
        of_the_rating = [each for each in results if each.path not in columns]
        block = self._results.rows(rated, warned, columns, of_the_rating, notes, name)
        return self._finished(block, rated)

    def summaries(self) -> list[Verdict]:
        """Return the verdicts on the table as a whole."""
        verdict = self.misses.summary(self.rated)
        return [verdict] if verdict else []

    def _finished(self, rows: Rows, rated: RatedPoints) -> Rows:
        """Return a block's rows as they are. A subclass may add to them, or keep more."""
        return rows

    def problems(self) -> list[Problem]:
        """Return the fault of each row that could not be rated, in order."""
        return [self.table.faults[n] for n in sorted(self.table.faults)]

    def warned(self) -> list[Remark]:
        """Return the warnings about the input, and each kind that the rows have."""
        return self.common + self._results.warned.summaries(
            self.rated, "rows", "rated with a warning"
        )

    def notes(self) -> list[str]:
        """Return what was assumed, told once for all the rows."""
        notes = [*self.document.nominal_notes, *self.table.notes, *self._results.notes()]
        unused = list(self.labels)[1:] if self.is_of_named_states else list(self.labels)
        if unused:
            headers = ", ".join(f"'{field.label[:40]}'" for field in unused)
            notes.append(f"passed through, and not used: {headers}.")
        if any(kind is Kind.FLOW_MOVES for kind, _, _ in self._results.warned):
            options = " ".join(options_to_hold_flows(self.document, self.system))
            if options:
                notes.append(f"To keep the data sheet's flows in every row, add {options}")
        return notes
