"""A table of cases: a row a case, and a column a key."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import cast

import numpy as np
from numpy.dtypes import StringDType

from finrate.errors import BadValue, InputError, Place, Problem, refuse
from finrate.findings import Remark
from finrate.inputs.document.alternatives import alternatives_to
from finrate.inputs.document.conventions import assumption_in
from finrate.inputs.document.datum import datum_remarks, gauge_notes
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import KEYS, Key
from finrate.inputs.document.values import Value, key_for, read_value
from finrate.inputs.measures import bare_remarks
from finrate.inputs.numbers import DecimalMark, doubtful_mark, split_number
from finrate.inputs.option_text import choice
from finrate.inputs.series.table_header import CaseHeader, KeyHeading, TableOptions
from finrate.inputs.tables.cells import decimal_marks, read_numbers, unreadable
from finrate.inputs.tables.headers import (
    SUMMARY,
    bracketed_unit,
    is_comment,
    shifted_rows,
)
from finrate.inputs.tables.sheet import (
    MOST_ROWS,
    Cell,
    Row,
    cell_text,
    column_cells,
    skipped_row_remarks,
)
from finrate.inputs.text import decode
from finrate.kinds import Kind
from finrate.numeric import Array
from finrate.units.quantities import (
    System,
    Unit,
    bare_unit,
    data_unit,
    find_unit,
    parse_unit,
    quantity_of,
)

_MOST_SAMPLED = 10_000  # cells that are searched for a unit that needs a note
_NOT_A_NUMBER = "{sSaA"  # how a curve, an SG and an API gravity start


def _words_of_inputs() -> set[str]:
    words = {word for word in re.split("[._]", ".".join(KEYS)) if len(word) > 3}
    words -= {"title", "count", "units"}
    return words | {"fin", "temp", "ambient", "inlet", "outlet", "air", "rh"}


def _sounds_like_an_input(header: str, words: set[str]) -> bool:
    _, unit = bracketed_unit(header) or ("", "")
    if unit and quantity_of(unit) not in (None, "time", "number"):
        return True
    return not words.isdisjoint(re.findall("[a-z]+", header.lower()))


def _is_a_statistic(value: float, of_values: list[float]) -> bool:
    column = np.array([each for each in of_values if np.isfinite(each)] or [np.nan])
    statistics = [each(column) for each in (np.min, np.max, np.mean, np.median, np.sum, len)]
    statistics.append(column.std())
    if len(column) > 1:
        statistics.append(column.std(ddof=1))
    return bool(np.isclose(value, statistics, rtol=0.01).any())


class CaseTable:
    """The `inputs` of each row in SI by key, and the `faults` of rows that cannot be read.

    `results` has the quantity of each result that a column may be named for.
    """

    def __init__(
        self, options: TableOptions, document: Document, results: Mapping[str, str]
    ) -> None:
        self.document = document
        self.results = results
        self.decimal = cast(
            "DecimalMark | None", choice("--decimal", options.decimal, "point", "comma")
        )
        self.head = CaseHeader(options, results)
        self.sheet = self.head.sheet
        self.headers = self.head.headers
        self.headings = self.head.headings
        self.remarks = self.head.remarks
        self.notes: list[str] = []
        self.faults: dict[int, Problem] = {}
        self.rows = self._cases(self.head.body)
        self.lines = np.array([row.line for row in self.rows])  # of each case, in the file
        if not 0 < len(self.rows) <= MOST_ROWS:
            raise refuse(
                self.sheet.source,
                f"it has {len(self.rows)} rows under its header, and 1 to {MOST_ROWS:,} are read.",
            )
        for n, message in shifted_rows(self.rows, self.sheet.delimiter, len(self.headers)).items():
            self.fault(n, message)
        marks = decimal_marks([column_cells(self.rows, n) for n in self.headings])
        self._marks = {
            n: self.decimal or mark for n, mark in zip(self.headings, marks, strict=True)
        }
        self.inputs: dict[str, Array] = {}
        self.taken: set[int] = set()
        self.compared: list[str] = []  # the headers of measured results
        for position, heading in self.headings.items():
            if heading.name in KEYS:
                self._read_key(position, heading)

    def _cases(self, body: list[Row]) -> list[Row]:
        """Return the rows that are cases, and warn of the others."""
        cases: list[Row] = []
        lines_by_reason: dict[str, list[int]] = {}
        for row in body:
            first = row.cells[0]
            if not isinstance(first, str) or first[:1].isdigit():
                cases.append(row)
            elif row.is_rule:
                continue
            elif reason := self._why_not_a_case(row, first, cases):
                lines_by_reason.setdefault(reason, []).append(row.line)
            else:
                cases.append(row)
        self.remarks += skipped_row_remarks(lines_by_reason, "a case")
        return cases

    def _why_not_a_case(self, row: Row, first: str, above: list[Row]) -> str:
        if is_comment(row) and not first[1:2].isdigit():  # "#3" is a case's name
            return "a comment"
        if SUMMARY.match(first) and 0 not in self.headings and self._sums_up(row, above):
            return "a summary"
        if row.cells == self.head.header.cells:
            return "the header again"
        return ""

    def _sums_up(self, row: Row, above: list[Row]) -> bool:
        """Return whether a row's numbers bear out a summary. Min and Max as often name cases."""
        if len(above) < 2:
            return False
        for position in self.headings:
            cells = [*column_cells(above, position), row.at(position)]
            mark = decimal_marks([cells])[0] or "point"
            numbers = read_numbers(cells, "number", Unit("", 1.0), mark, self.sheet.delimiter)
            *values, own = numbers.values.tolist()
            if np.isfinite(own) and not _is_a_statistic(own, values):
                return False
        return True

    def fault(self, n: int, message: str, position: int | None = None) -> None:
        """Record what is wrong with the nth case, unless it has a fault already."""
        if n in self.faults:
            return
        if self.rows:
            place = self.sheet.place(self.rows[n], position)
        else:
            line = int(self.lines[n])
            place = Place(self.sheet.source, line, self._text_lines[line - 1].replace("\t", " "))
        self.faults[n] = Problem(place, message)

    @cached_property
    def _text_lines(self) -> list[str]:
        return decode(self.sheet.data, self.sheet.source).split("\n")

    def forget_cells(self) -> None:
        """Free the cells of a text file that is read. They take thirty times its size."""
        if self.sheet.delimiter:
            for rows in self.rows, self.head.body, self.sheet.rows:
                rows.clear()

    def _value(self, cell: Cell, key: Key, unit: str, mark: DecimalMark | None) -> Value:
        """Return a cell as a case file would take it: a name, a gauge or a number with its unit."""
        text = cell_text(cell)
        if not isinstance(cell, str):
            mark = "point"
        if not text:
            raise BadValue("the cell is empty. Fill it in.")
        if why := unreadable(cell):
            raise BadValue(f"it holds {why}.")
        if key.continuous and text[0] not in _NOT_A_NUMBER:
            number, own_unit = split_number(text)
            if mark is None and doubtful_mark(number) and self.sheet.delimiter == ";":
                raise BadValue(f"'{number}' is ambiguous. Use --decimal point or --decimal comma.")
            if not own_unit:
                text = f"{text} {unit}".strip()
        name, value, _ = read_value(key.name, text, self.document.declared_system, mark)
        if name != key.name:
            raise BadValue(f"by its unit '{text}' is {name}. Head the column with that unit.")
        return value

    def _warn_of_small_percentages(self, position: int) -> None:
        numbers = [each for each in column_cells(self.rows, position) if not isinstance(each, str)]
        if numbers and 0 < max(map(abs, numbers)) <= 1:
            text = (
                f"column '{self.headers[position]}' is read as {max(numbers):g} % and less. If "
                "its cells are formatted as percentages, take the % out of its header, or save it "
                "as xlsx."
            )
            self.remarks.add(Kind.READ_AS, text)

    def _numbers(self, position: int, quantity: str, unit: Unit) -> tuple[Array, dict[int, str]]:
        """Return a column in SI, and what is wrong with each cell that is no plain number."""
        if unit.label == "%" and not self.sheet.shows_percent:
            self._warn_of_small_percentages(position)
        cells = column_cells(self.rows, position)
        mark = self._marks[position]
        values, faults = read_numbers(cells, quantity, unit, mark, self.sheet.delimiter)
        return unit.to_si(values), faults

    def _tell_unit(self, position: int, unit: Unit, quantity: str, system: System) -> None:
        """Say in which unit a bare column is read: as a warning, if another is as likely."""
        column = f"column '{self.headers[position]}'"
        if warnings := bare_remarks(column, unit, quantity, system):
            self.remarks += warnings
        else:
            self.notes.append(f"{column} has no unit, and is read in {unit.label}.")

    def _check_key(self, position: int, key: Key) -> None:
        for rival in (key.name, *alternatives_to(key.name)):
            if rival in self.inputs:
                raise self.head.refusal(position, f"{rival} is given already. Keep one.")
        if (
            key.name in ("units", "extends")
            or ".heat_release." in key.name
            or key.kind == "composition"
        ):
            raise self.head.refusal(position, "it cannot change from row to row. Remove it.")

    def _column_unit(self, position: int, key: Key, label: str) -> Unit | None:
        """Return the unit in which a column's plain numbers can be read all at once."""
        system = self.document.declared_system
        if label:
            try:
                read_value(key.name, f"1 {label}", system)
            except BadValue as error:
                raise self.head.refusal(position, str(error)) from None
        if label or key.quantity in ("number", "fraction"):
            return find_unit(label, key.quantity)
        return bare_unit(key.quantity, system) if system else None

    def _plain_numbers(self, position: int, key: Key, label: str) -> tuple[Array, Sequence[int]]:
        """Return a column's plain numbers in SI, and the rows that are left to read one by one."""
        size = len(self.rows)
        if not key.numeric:
            return np.full(size, None), range(size)
        unit = self._column_unit(position, key, label)
        if unit is None:
            return np.full(size, np.nan), range(size)
        values, faults = self._numbers(position, key.quantity, unit)
        left = list(faults)
        if unit.label == "%" or key.quantity in ("number", "fraction"):
            cells = column_cells(self.rows, position)
            left += [n for n, cell in enumerate(cells) if str(cell).startswith("+")]
        if key.kind == "count":
            left += np.flatnonzero(values % 1 > 0).tolist()
        if unit.label and not label and len(left) < size:
            self._tell_unit(position, unit, key.quantity, self.document.declared_system or "SI")
        return values, left

    def _tell_conventions(self, key: Key, samples: list[str]) -> None:
        for text in samples:
            if note := assumption_in(key.name, text):
                self.notes.append(note)
                break
        if key.name == "inside.pressure":
            system = self.document.declared_system
            with suppress(BadValue):
                self.remarks += datum_remarks(samples, self.document.values, system)
            self.notes += gauge_notes(samples, self.document.values)

    def _read_key(self, position: int, heading: KeyHeading) -> None:
        label = heading.unit
        key = key_for(heading.name, f"1 {label}")
        self._check_key(position, key)
        values, left = self._plain_numbers(position, key, label)
        cells = column_cells(self.rows, position)
        for n in left:
            try:
                values[n] = self._value(cells[n], key, label, self._marks[position])
            except BadValue as error:
                self.fault(n, f"{key.name}: {error}", position)
            except ValueError:  # a curve does not fit in an array of numbers
                self.fault(n, f"{key.name}: a cell takes one value.", position)
        # Only a cell that is not a plain number can have a unit of its own.
        samples = [f"{cell_text(cells[n])} {label}".strip() for n in (0, *left[:_MOST_SAMPLED])]
        self._tell_conventions(key, samples)
        self.inputs[key.name] = values
        self.taken.add(position)

    def result_columns(self) -> dict[str, int]:
        """Return the position of each unread column that is named for a result."""
        return {each.name: n for n, each in self.headings.items() if n not in self.taken}

    def _result(self, position: int, system: System) -> tuple[Array, dict[int, str]]:
        """Return a column of results in SI. A bare one is in the unit that JSON gives it."""
        name, label = self.headings[position]
        quantity = self.results[name]
        try:
            unit = parse_unit(label, quantity) if label else data_unit(quantity, system)
        except BadValue as error:
            raise self.head.refusal(position, str(error)) from None
        if unit.label and not label:
            self._tell_unit(position, unit, quantity, system)
        return self._numbers(position, quantity, unit)

    def read_target(self, position: int, system: System) -> Array:
        """Return the column of each row's target, which every row must have."""
        values, faults = self._result(position, system)
        for n, message in faults.items():
            self.fault(n, f"{self.headings[position].name}: {message}", position)
        self.taken.add(position)
        return values

    def read_measured(self, system: System) -> dict[str, Array]:
        """Return each other column of results, with NaN for a cell that is no number."""
        measured = {}
        for name, position in self.result_columns().items():
            try:
                values, faults = self._result(position, system)
            except InputError as error:
                self.remarks.add(Kind.NOT_USED, f"{error.problems[0].message} It is not compared.")
                continue
            values[list(faults)] = np.nan
            measured[name] = values
            self.compared.append(self.headers[position])
        return measured

    def others(self) -> list[tuple[str, Array]]:
        """Return the header and the cells of each column that is neither read nor empty."""
        columns = []
        for position, header in enumerate(self.headers):
            if position in self.taken:
                continue
            texts = list(map(cell_text, column_cells(self.rows, position)))
            if any(texts):
                columns.append((header or f"column {position + 1}", np.array(texts, StringDType())))
        return columns

    def overlooked(self) -> list[Remark]:
        """Return a warning about columns that are not read, though they look like inputs."""
        words = _words_of_inputs()
        likely = []
        for position, header in enumerate(self.headers):
            if position in self.headings or not _sounds_like_an_input(header, words):
                continue
            if any(cell_text(row.at(position))[:1].isdigit() for row in self.rows[:20]):
                likely.append(f"'{header[:40]}'")
        if not likely:
            return []
        text = (
            f"these columns name no key, and do not change the results: {', '.join(likely)}. To "
            "use one, head it with its key, or give --column 'KEY=HEADER [UNIT]'."
        )
        return [Remark(Kind.NOT_USED, text)]
