"""One table of one file: its cells as numbers in SI, and its rows gathered into runs."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from finrate.inputs.numbers import DecimalMark
from finrate.inputs.runs.columns.roles import Column, Columns
from finrate.inputs.runs.header.words import NONE
from finrate.inputs.runs.rows.clock import read_clock
from finrate.inputs.runs.rows.fluid_labels import is_said_to_be_fluid, names_fluids, spelt_out
from finrate.inputs.runs.rows.labels import held_labels, held_texts, label_column
from finrate.inputs.runs.rows.samples import RunFinder, Samples
from finrate.inputs.runs.rows.sorting import sort_rows
from finrate.inputs.tables.cells import CLOCK, decimal_marks, read_numbers
from finrate.inputs.tables.headers import find_header, shifted_rows
from finrate.inputs.tables.sheet import (
    Cell,
    Row,
    Sheet,
    cell_text,
    column_cells,
    name_rows,
    skipped_row_remarks,
)
from finrate.kinds import Kind
from finrate.numeric import Array
from finrate.units.expressions import ATMOSPHERE
from finrate.units.quantities import find_unit, names_datum

_THERMOMETER_SPREAD, _BATH_SPREAD = 2.0, 7.0  # K
_EXCLUDE = ", or leave the run out with --exclude"
_BELOW_ANY_KELVIN, _ABOVE_ANY_READING = -200, 9000  # a logger's error codes, such as -999.9
NO_SUCH_TEMPERATURE = f"the fluid cannot be at this temperature. Check it and its unit{_EXCLUDE}."

Fault = tuple[Column | None, str]


class Run(NamedTuple):
    """All that is kept of a run but its readings, so that memory does not grow with the samples."""

    sheet: Sheet  # without its rows
    file_name: str  # without its ending
    found: dict[str, list[Column]]
    row: Row  # the first that is used
    last_line: int
    samples: int
    among: int
    drift: float | None
    merged_by: str
    number: str | None  # in the run column
    group: tuple[str, ...]
    arrangement: str  # its label
    faults: Sequence[Fault]
    date: str
    fluids: dict[str, str]  # by the header of each column that names any


def is_gauge(column: Column) -> bool:
    return column.quantity == "pressure" and bool(column.unit.offset)


class FileTable:
    """One table of one file, which may hold several. Its rows become runs."""

    def __init__(self, columns: Columns, roles: list[str], file_name: str) -> None:
        self.columns, self.settings, self.file_name = columns, columns.settings, file_name
        self.found = columns.choose(roles)
        self.label = min(columns.by_role.get("run", {}), default=None)
        self.arrangement = label_column(columns)
        self.groups = [columns.named(name, "--group") for name in self.settings.groups]
        self.selected = [columns.named(name, "--select") for name, _ in self.settings.select]
        if self.settings.command == "bond" and self.label in (*self.groups, *self.selected):
            self.label = None  # a column such as Tube No., by which tubes are picked
        self.used = [c.position for each in self.found.values() for c in each if c.position >= 0]
        self.rows, self.remarks = sort_rows(columns, self.used, self.label)
        self.places = list(range(1, len(self.rows) + 1))  # among the rows, before any selection
        self.labels = held_labels(columns, self.rows, self.arrangement)
        of_fluids = [n for n in range(len(columns.headers)) if names_fluids(columns, n)]
        self.fluids = {n: held_texts(self.rows, n) for n in of_fluids}
        self.faults: dict[int, list[Fault]] = {}
        self.left_out = Counter[str]()  # rows, by their label

    def _texts(self, position: int | None) -> list[str]:
        if position is None:
            return [self.file_name] * len(self.rows)
        if position == self.arrangement:
            return self.labels
        if position in self.fluids:
            return [self.fluids[position][place - 1] for place in self.places]
        return list(map(cell_text, column_cells(self.rows, position)))

    @property
    def unused(self) -> list[str]:
        taken = {self.label, self.arrangement, *self.used, *self.groups}
        return [text for n, text in enumerate(self.columns.headers) if text and n not in taken]

    def _keep(self, keep: list[int]) -> None:
        self.rows = [self.rows[n] for n in keep]
        self.labels = [self.labels[n] for n in keep]
        self.places = [self.places[n] for n in keep]

    def _leave_out(self, cells: list[str], label: str) -> bool:
        """Drop the rows whose cell is this label, and return whether there were any."""
        keep = [n for n, cell in enumerate(cells) if cell.casefold() != label.casefold()]
        if len(keep) == len(cells):
            return False
        self.left_out[label] += len(cells) - len(keep)
        self._keep(keep)
        return True

    def exclude(self) -> set[str]:
        """Leave out rows by their labels, and return the --exclude options that named any."""
        for label, meaning in self.settings.labels.items():
            if meaning == NONE:
                self._leave_out(self.labels, label)
        served = set()
        for text in self.settings.exclude:
            for part in map(str.strip, text.split(",")):
                name, equals, label = map(str.strip, part.partition("="))
                if not equals or (name != "file" and not find_header(name, self.columns.headers)):
                    continue
                if self._leave_out(self._texts(self.columns.named(name, "--exclude")), label):
                    served.add(part)
        return served

    def select(self) -> None:
        for (name, wanted), position in zip(self.settings.select, self.selected, strict=True):
            cells = self._texts(position)
            blank = [row.line for row, cell in zip(self.rows, cells, strict=True) if not cell]
            if blank:
                text = f"{name_rows(blank)}: not selected, having no '{name}'."
                self.remarks.add(Kind.ROWS_LEFT_OUT, text)
            self._keep([n for n, cell in enumerate(cells) if cell.casefold() == wanted.casefold()])

    def _fault(self, faults: dict[int, str], column: Column | None) -> None:
        for n, message in faults.items():
            own = self.faults.setdefault(n, [])
            if not own or own[0][0] is not None:  # a shifted row spoils every later cell
                own.append((column, message))

    def _check_unit(self, column: Column) -> None:
        """Warn if a mapping reads a column in another unit than the file gives it."""
        said, read = column.heading.overruled, column.unit
        unit = find_unit(said, column.quantity)
        datum_is_open = column.quantity == "pressure" and not names_datum(said)
        same_zero = unit and (datum_is_open or unit.offset == read.offset)
        if not said or (unit and same_zero and math.isclose(unit.factor, read.factor)):
            return
        by = self.settings.mapped_by(column.role)
        kind = Kind.DOUBTFUL_READING if by == "--column" else Kind.RIG_UNIT
        conflict = f"{by} reads '{column.header}' in {read.label}. The file says {said}."
        self.remarks.add(kind, f"{conflict} Correct the one that is wrong.")

    def _numbers(self, column: Column, cells: list[Cell], mark: DecimalMark | None) -> Array:
        """Return a column's numbers as typed, and mark the rows in which they cannot be read."""
        unit, delimiter = column.unit, self.columns.sheet.delimiter
        values, faults = read_numbers(cells, column.quantity, unit, mark, delimiter, _EXCLUDE)
        self._fault(faults, column)
        self._check_unit(column)
        if column.quantity == "temperature":
            codes = (unit.to_si(values) < _BELOW_ANY_KELVIN) | (values > _ABOVE_ANY_READING)
            self._fault(dict.fromkeys(np.flatnonzero(codes).tolist(), NO_SUCH_TEMPERATURE), column)
        if column.quantity == "time":
            self._check_clock(column, cells, values * unit.factor)
        return values

    def _readings(self) -> Iterator[tuple[str, Array]]:
        """Yield each role with a row in SI for each column. A gauge lacks the barometer yet."""
        cells = {n: column_cells(self.rows, n) for n in self.used}
        marks = dict(zip(cells, decimal_marks(list(cells.values())), strict=True))
        for role, columns in self.found.items():
            readings = []
            for column in columns:
                n, unit = column.position, column.unit
                if column.constant is None:
                    values = self._numbers(column, cells[n], self.settings.decimal or marks[n])
                else:
                    values = np.full(len(self.rows), column.constant)
                readings.append(values * unit.factor if is_gauge(column) else unit.to_si(values))
            yield role, np.array(readings)

    def _check_clock(self, column: Column, cells: list[Cell], seconds: Array) -> None:
        if not all(CLOCK.match(cell_text(cell)) for cell in cells):
            return
        about = f"column '{column.header}' is read as the time taken"
        if len(cells) > 1 and (seconds % 60 == 0).all() and seconds.max() >= 3600:
            self.remarks.add(
                Kind.READ_AS,
                f"{about}, in whole minutes, up to {seconds.max() / 3600:.3g} hours. A spreadsheet "
                "takes a typed 3:05 for hours and minutes: if that is the cause, type 0:03:05.",
            )
        elif len(cells) > 2 and not column.heading.unit and (np.diff(seconds) > 0).all():
            text = f"{about}, in minutes and seconds. It only rises, as a clock does."
            self.remarks.add(Kind.READ_AS, text)

    def _values(self) -> dict[str, Array]:
        values = {}
        for role, readings in self._readings():
            values[role] = readings.mean(axis=0)
            spread = _BATH_SPREAD if role in ("bath", "steam_temperature") else _THERMOMETER_SPREAD
            apart = np.flatnonzero(np.ptp(readings, axis=0) > spread)
            if apart.size:
                self.remarks.add(
                    Kind.DOUBTFUL_READING,
                    f"the {role} thermometers differ by over {spread:g} K in "
                    f"{name_rows([self.rows[n].line for n in apart])}. Check that they "
                    f"measure one thing, or pick one with --column '{role}=HEADER'.",
                )
        barometer = values.get("barometer", self.settings.barometer or ATMOSPHERE)
        for role, columns in self.found.items():
            if is_gauge(columns[0]):
                values[role] = values[role] + barometer
            if role.endswith("gross"):
                stream = role.removesuffix("gross")
                values[stream + "collected"] = values[role] - values[stream + "tare"]
        return values

    def _group_keys(self) -> list[list[str]]:
        """Return the texts of each --group column, and mark the rows that lack one."""
        keys = [self._texts(position) for position in self.groups]
        for name, texts in zip(self.settings.groups, keys, strict=True):
            message = f"it has no '{name}' to group by. Fill that in on every row."
            self._fault({n: message for n, text in enumerate(texts) if not text}, None)
        return keys

    def _numbers_of(self, found: list[Samples], cells: list[str]) -> list[str | None]:
        """Return each run's number, where the file gives one. `cells` are the run column's."""
        if self.label is None:
            keep_places = (self.selected or self.left_out) and len(found) == len(self.rows)
            return [str(self.places[each.rows[0]]) if keep_places else None for each in found]
        counts_rows = len(set(cells)) == len(cells)
        numbers: list[str | None] = []
        for samples in found:
            n = samples.rows[0]
            own = cells[n] or f"row {self.rows[n].line}"
            numbers.append(None if counts_rows and samples.among > 1 else own)
        return numbers

    def runs(self, one_of_many: bool) -> tuple[list[Run], dict[str, Array]]:
        """Return the runs among these rows, and each role's mean in each of them."""
        columns = self.columns
        self._fault(shifted_rows(self.rows, columns.sheet.delimiter, len(columns.headers)), None)
        keys, values = self._group_keys(), self._values()
        sound = np.ones(len(self.rows), dtype=bool)
        sound[list(self.faults)] = False
        cells = [""] * len(self.rows) if self.label is None else self._texts(self.label)
        fluids = {columns.headers[n]: spelt_out(self._texts(n)) for n in self.fluids}
        parting = [fluids[each] for each in fluids if is_said_to_be_fluid(columns, each)]
        clock = read_clock(columns, self.rows, self.used)
        # An amount of condensate, timed, is a run however like the last it is.
        timed = "condensate" in values and "time" in values
        runs_by = self.settings.runs_by or ("row" if timed else None)
        finder = RunFinder(values, sound, clock and clock.seconds, one_of_many, runs_by)
        finder.find(cells, list(zip(self.labels, *keys, *parting, strict=True)))
        self._remark_on_the_rest(finder, inferred=self.label is None and not runs_by)
        sheet, runs = columns.sheet._replace(data=b"", rows=[]), []
        for samples, number in zip(finder.runs, self._numbers_of(finder.runs, cells), strict=True):
            n = samples.rows[0]
            run = Run(
                sheet=sheet,
                file_name=self.file_name,
                found=self.found,
                row=self.rows[n],
                last_line=self.rows[samples.rows[-1]].line,
                samples=len(samples.rows),
                among=samples.among,
                drift=samples.drift,
                merged_by=samples.merged_by,
                number=number,
                group=tuple(texts[n] for texts in keys),
                arrangement=self.labels[n],
                faults=self.faults.get(n, ()),
                date=clock.dates[n] if clock and clock.dates else "",
                fluids={header: texts[n] for header, texts in fluids.items()},
            )
            runs.append(run)
        order = np.array([n for each in finder.runs for n in each.rows])
        counts = np.array([run.samples for run in runs])
        starts = np.cumsum(counts) - counts
        return runs, {r: np.add.reduceat(v[order], starts) / counts for r, v in values.items()}

    def _remark_on_the_rest(self, finder: RunFinder, inferred: bool) -> None:
        """Name the rows that are in no run's mean, and doubt a split that may be wrong."""
        alone = {each.rows[0] for each in finder.runs if each.among == 1}
        left_out = dict(finder.left_out)
        if spoilt := sorted(self.faults.keys() - alone):
            column, message = self.faults[spoilt[0]][0]
            where = f"column '{column.header}' of the first" if column else "the first"
            fault = message.partition(". ")[0].rstrip(".")
            left_out |= dict.fromkeys(spoilt, f"in {where}, {fault}")
        lines: dict[str, list[int]] = {}
        for n, why in sorted(left_out.items()):
            lines.setdefault(why, []).append(self.rows[n].line)
        self.remarks += skipped_row_remarks(lines, "part of a run")
        if finder.unanswered:
            self.remarks.add(
                Kind.DOUBTFUL_READING,
                f"from {name_rows([self.rows[n].line for n in sorted(set(finder.unanswered))])}:"
                " a flow changes and no temperature answers, so no new run starts. Check the meter."
                " If the runs do differ, give --runs-by plateau or --runs-by row.",
            )
        if finder.barely_differ and inferred:
            self.remarks.add(
                Kind.RUNS_ALIKE,
                f"the rows are read as {len(finder.runs)} runs, whose temperatures barely answer "
                "the flows. If they are samples, give --runs-by file, with a file for each run, or"
                " try --runs-by plateau. If each row is a run, give --runs-by row.",
            )
