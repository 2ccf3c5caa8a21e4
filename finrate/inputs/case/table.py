"""A table of cases: a row a case, and a column a key."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import cast

import numpy as np

from finrate.errors import BadValue, Problem, refuse
from finrate.findings import Remark
from finrate.inputs.case.alternatives import alternatives_to
from finrate.inputs.case.document import Document
from finrate.inputs.case.keys import KEYS, Key
from finrate.inputs.case.reading import datum_remarks
from finrate.inputs.case.table_header import Header, Heading, TableOptions
from finrate.inputs.case.values import assumption_in, key_for, read_value
from finrate.inputs.measures import bare_remarks
from finrate.inputs.numbers import DecimalMark, doubtful_mark, split_number
from finrate.inputs.option_text import choice
from finrate.inputs.tables.cells import decimal_marks, read_numbers, unreadable
from finrate.inputs.tables.headers import (
    SUMMARY,
    bracketed_unit,
    is_comment,
    shifted_rows,
)
from finrate.inputs.tables.sheet import Cell, Row, cell_text, column_cells, passed_over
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

MOST_ROWS = 1_000_000
_MOST_SAMPLED = 10_000


def _words_of_inputs() -> set[str]:
    words = {word for name in KEYS for word in re.split("[._]", name) if len(word) > 3}
    words -= {"title", "count", "units"}
    return words | {"fin", "temp", "ambient", "inlet", "outlet", "air", "rh"}


def _sounds_like_an_input(header: str, words: set[str]) -> bool:
    unit = (bracketed_unit(header) or ("", ""))[1]
    measured = unit and quantity_of(unit) not in (None, "time", "number")
    return bool(measured or words & {*re.findall("[a-z]+", header.lower())})


class CaseTable:
    """`results` has the quantity of each result that a column may be named for."""

    def __init__(
        self, options: TableOptions, document: Document, results: Mapping[str, str]
    ) -> None:
        self.document, self.results = document, results
        self.decimal = cast(
            "DecimalMark | None", choice("--decimal", options.decimal, "point", "comma")
        )
        self.head = head = Header(options, results)
        self.sheet, self.headers, self.headings = head.sheet, head.headers, head.headings
        self.remarks, self.notes = head.remarks, list[str]()
        self.faults: dict[int, Problem] = {}
        self.rows = self._cases(head.body)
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
        for position, heading in self.headings.items():
            if heading.name in KEYS:
                self._read_key(position, heading)

    def _cases(self, body: list[Row]) -> list[Row]:
        cases, passed = list[Row](), dict[str, list[int]]()
        for row in body:
            first, why = row.cells[0], ""
            if isinstance(first, str) and not first[:1].isdigit():
                if row.is_rule:
                    continue
                if is_comment(row) and not first[1:2].isdigit():
                    why = "a comment"
                elif SUMMARY.match(first) and 0 not in self.headings and self._sums_up(row, cases):
                    why = "a summary"
                elif row.cells == self.head.header.cells:
                    why = "the header again"
            (passed.setdefault(why, []).append(row.line) if why else cases.append(row))
        self.remarks += passed_over(passed, "a case")
        return cases

    def _sums_up(self, row: Row, above: list[Row]) -> bool:
        """Min and Max are as often the names of cases, so the numbers must bear a summary out."""

        def numbers(cells: list[Cell]) -> Array:
            mark, plain = decimal_marks([cells])[0] or "point", Unit("", 1.0)
            return read_numbers(cells, "number", plain, mark, self.sheet.delimiter).values

        for position in self.headings if len(above) > 1 else ():
            *values, own = numbers([*column_cells(above, position), row.at(position)]).tolist()
            column = np.array([each for each in values if np.isfinite(each)] or [np.nan])
            statistics = [
                each(column) for each in (np.min, np.max, np.mean, np.median, np.sum, len)
            ]
            statistics += [column.std(), column.std(ddof=len(column) > 1)]
            if np.isfinite(own) and not np.isclose(own, statistics, rtol=0.01).any():
                return False
        return len(above) > 1

    def fault(self, n: int, message: str, position: int | None = None) -> None:
        if n not in self.faults:
            self.faults[n] = Problem(self.sheet.place(self.rows[n], position), message)

    def _value(self, cell: Cell, key: Key, unit: str, mark: DecimalMark | None) -> object:
        """As a case file would take it: a name, a fraction, a gauge or a number with its unit."""
        text, mark = cell_text(cell), mark if isinstance(cell, str) else "point"
        if not text:
            raise BadValue("the cell is empty. Fill it in.")
        if why := unreadable(cell):
            raise BadValue(f"it holds {why}.")
        if key.continuous:
            number, own = split_number(text) if text[:1] not in "{sSaA" else ("", text)
            if mark is None and doubtful_mark(number) and self.sheet.delimiter == ";":
                raise BadValue(f"'{number}' is ambiguous. Use --decimal point or --decimal comma.")
            text = text if own else f"{text} {unit}".strip()
        name, value, _ = read_value(key.name, text, self.document.declared_system, mark)
        if name != key.name:
            raise BadValue(f"by its unit '{text}' is {name}. Head the column with that unit.")
        return value

    def _doubt_percent(self, position: int) -> None:
        numbers = [each for each in column_cells(self.rows, position) if not isinstance(each, str)]
        if numbers and 0 < max(map(abs, numbers)) <= 1:
            text = (
                f"column '{self.headers[position]}' is read as {max(numbers):g} % and less. If "
                "its cells are formatted as percentages, take the % out of its header, or save it "
                "as xlsx."
            )
            self.remarks.add(Kind.READ_AS, text)

    def _numbers(self, position: int, quantity: str, unit: Unit) -> tuple[Array, dict[int, str]]:
        if unit.label == "%" and not self.sheet.shows_percent:
            self._doubt_percent(position)
        cells, mark = column_cells(self.rows, position), self._marks[position]
        values, faults = read_numbers(cells, quantity, unit, mark, self.sheet.delimiter)
        return unit.to_si(values), faults

    def _tell_unit(self, position: int, unit: Unit, quantity: str, system: System) -> None:
        column = f"column '{self.headers[position]}'"
        doubts = bare_remarks(column, unit, quantity, system)
        self.remarks += doubts
        self.notes += [f"{column} has no unit, and is read in {unit.label}."] * (not doubts)

    def _read_key(self, position: int, heading: Heading) -> None:
        key, label = key_for(heading.name, f"1 {heading.unit}"), heading.unit
        system = self.document.declared_system
        if rivals := [
            name for name in (key.name, *alternatives_to(key.name)) if name in self.inputs
        ]:
            raise self.head.refusal(position, f"{rivals[0]} is given already. Keep one.")
        if (
            key.name in ("units", "extends")
            or ".heat_release." in key.name
            or key.kind == "composition"
        ):
            raise self.head.refusal(position, "it cannot change from row to row. Remove it.")
        values: Array = np.full(len(self.rows), np.nan if key.numeric else None)
        left: Sequence[int] = range(len(self.rows))
        if key.numeric:
            if label:
                try:
                    read_value(key.name, f"1 {label}", system)
                except BadValue as error:
                    raise self.head.refusal(position, str(error)) from None
            unit = (
                find_unit(label, key.quantity)
                if label or key.quantity in ("number", "fraction")
                else system and bare_unit(key.quantity, system)
            )
            if unit:
                values, faults = self._numbers(position, key.quantity, unit)
                left = [*faults, *np.flatnonzero((values % 1 > 0) & (not key.continuous)).tolist()]
            if unit and unit.label and not label and len(left) < len(self.rows):
                self._tell_unit(position, unit, key.quantity, system or "SI")
        cells = column_cells(self.rows, position)
        for n in left:
            try:
                values[n] = self._value(cells[n], key, label, self._marks[position])
            except ValueError as error:
                message = str(error) if isinstance(error, BadValue) else "a cell takes one value."
                self.fault(n, f"{key.name}: {message}", position)
        # Only a cell that is not a plain number can have a unit of its own.
        samples = [f"{cell_text(cells[n])} {label}".strip() for n in (0, *left[:_MOST_SAMPLED])]
        self.notes += [*filter(None, (assumption_in(key.name, each) for each in samples))][:1]
        if key.name == "inside.pressure":
            with suppress(BadValue):
                self.remarks += datum_remarks(samples, self.document.values, system)
        self.inputs[key.name] = values
        self.taken.add(position)

    def result_columns(self) -> dict[str, int]:
        return {h.name: n for n, h in self.headings.items() if n not in self.taken}

    def read_result(self, position: int, system: System) -> Array:
        """A bare column is in the unit that JSON gives the result."""
        name, label = self.headings[position]
        quantity = self.results[name]
        try:
            unit = parse_unit(label, quantity) if label else data_unit(quantity, system)
        except BadValue as error:
            raise self.head.refusal(position, str(error)) from None
        if unit.label and not label:
            self._tell_unit(position, unit, quantity, system)
        values, faults = self._numbers(position, quantity, unit)
        for n, message in faults.items():
            self.fault(n, f"{name}: {message}", position)
        self.taken.add(position)
        return values

    def others(self) -> list[tuple[str, list[str]]]:
        """The columns that are not read, by header."""
        unread = (n for n in range(len(self.headers)) if n not in self.taken)
        columns = ((n, list(map(cell_text, column_cells(self.rows, n)))) for n in unread)
        return [(self.headers[n] or f"column {n + 1}", texts) for n, texts in columns if any(texts)]

    def overlooked(self) -> list[Remark]:
        """Of columns that are not read, though they look like inputs."""
        words = _words_of_inputs()
        likely = [
            f"'{text[:40]}'"
            for n, text in enumerate(self.headers)
            if n not in self.headings and _sounds_like_an_input(text, words)
            if any(cell_text(row.at(n))[:1].isdigit() for row in self.rows[:20])
        ]
        mend = "To use one, head it with its key, or give --column 'KEY=HEADER [UNIT]'."
        text = f"these columns name no key, and do not change the results: {', '.join(likely)}."
        return [Remark(Kind.NOT_USED, f"{text} {mend}")] * bool(likely)
