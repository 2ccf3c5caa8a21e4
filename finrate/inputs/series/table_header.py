"""The header of a table of cases: which column is which key."""

import re
import shlex
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from finrate.errors import InputError, Place, misuse, refuse, suggest
from finrate.findings import Remarks
from finrate.inputs.document.entries import plain_key
from finrate.inputs.document.hints import nearest_key
from finrate.inputs.document.keys import KEYS, SECTIONS
from finrate.inputs.tables.headers import (
    bracketed_unit,
    find_header,
    name_and_unit,
    row_texts,
    units_in,
)
from finrate.inputs.tables.reader import read_sheet
from finrate.inputs.tables.sheet import HEADER_SEARCH, Row, Sheet, skipped_row_remarks
from finrate.units.quantities import (
    quantity_of,
)

_AMBIENT = re.compile(r"dry.?bulb|(?:ambient|air).temp", re.IGNORECASE)
_MOST_NAMED = 12  # headers, in a message
_NEARLY_A_KEY = 0.88  # the likeness from which a header is taken as a mistyped key


class TableOptions(NamedTuple):
    path: str
    sheet: str | None = None
    decimal: str | None = None
    columns: Sequence[str] = ()  # each KEY=HEADER, or with its unit


class KeyHeading(NamedTuple):
    name: str  # of a key, or of a result
    unit: str


def _plain(name: str) -> str:
    return plain_key(name).replace(".", "_")


def _unit_of(header: str) -> str:
    for _, unit in name_and_unit(header):
        if quantity_of(unit):
            return unit
    return ""


def _mapped(headers: list[str], name: str, wanted: str) -> dict[int, KeyHeading]:
    """Return the one column that a --column option names, in its unit or else the header's."""
    found = find_header(wanted, headers)
    unit = ""
    if not found and (split := bracketed_unit(wanted)):
        bare, unit = split
        found = find_header(bare, headers)
    if len(found) != 1:
        return {}
    position = found[0]
    return {position: KeyHeading(name, unit or _unit_of(headers[position]))}


class CaseHeader:
    """Opens a table, and finds its `headings` by column and the `body` of rows beneath them."""

    def __init__(self, options: TableOptions, results: Collection[str]) -> None:
        self.results = results
        self._names = {_plain(name): name for name in (*results, *KEYS)}
        self._mappings = [self._mapping(text) for text in options.columns]
        self.sheet: Sheet = read_sheet(options.path, options.sheet, self._best_score)
        self.remarks = Remarks(self.sheet.remarks)
        rows = self.sheet.rows
        if not rows:
            message = "it is empty. Give a row of keys, and then one row for each case."
            raise refuse(self.sheet.source, message)

        scores = [self._score(row) for row in rows[:HEADER_SEARCH]]
        start = scores.index(max(scores))
        self.header = rows[start]
        self.headers = row_texts(self.header)
        self.headings = self._headings(self.headers)
        self._check_headers()

        self.body = rows[start + 1 :]
        if self.body and (units := units_in(self.body[0])):
            self._take_units(units)
            self.body = self.body[1:]
        above = [row.line for row in rows[:start] if row.numbers >= max(2, len(self.headings))]
        self.remarks += skipped_row_remarks({"above the header": above}, "a case")

    def _heading(self, header: str) -> KeyHeading | None:
        for name, unit in (header, ""), *name_and_unit(header[:200]):
            if _plain(name) in self._names:
                return KeyHeading(self._names[_plain(name)], unit.strip("-–"))
        return None

    def _mapping(self, text: str) -> tuple[str, str]:
        """Return the key and the header of a --column option."""
        name, _, header = (part.strip() for part in text.partition("="))
        if header and _plain(name) in self._names:
            return self._names[_plain(name)], header
        message = f"'{text}' is not KEY=HEADER, as in 'outside.temperature=Ambient [F]'."
        if header:
            _, offer = nearest_key(plain_key(name), [*KEYS, *self.results])
            message += f" {offer}"
        raise misuse("--column", message)

    def _headings(self, headers: list[str]) -> dict[int, KeyHeading]:
        headings = {}
        for position, text in enumerate(headers):
            if not text[:1].isdigit() and (heading := self._heading(text)):
                headings[position] = heading
        for name, wanted in self._mappings:
            headings |= _mapped(headers, name, wanted)
        return headings

    def _score(self, row: Row) -> int:
        """Return how many columns a row would name, if it were the header."""
        if row.numbers == len(row.cells):
            return 0
        return len(self._headings(row_texts(row)))

    def _best_score(self, rows: list[Row]) -> int:
        return max(map(self._score, rows), default=0)

    def refusal(self, position: int, message: str) -> InputError:
        """Return an error that points at a column's header."""
        place = self.sheet.place(self.header, position)
        return refuse(place, f"column '{self.headers[position][:60]}': {message}")

    def no_key_error(self) -> InputError:
        """Return the error for a table in which no column is named for a key."""
        there = [text for text in self.headers if text]
        air = next(filter(_AMBIENT.search, there), "")
        mapping = f"outside.temperature={air}" if air else "fins.density=HEADER [UNIT]"
        names = ", ".join(f"'{text[:40]}'" for text in there[:_MOST_NAMED])
        if len(there) > _MOST_NAMED:
            names += ", ..."
        return refuse(
            Place(self.sheet.source, self.header.line),
            f"no column is named for a key: they are {names}. Head one as 'fins.density [fpi]', "
            f"or map it with --column {shlex.quote(mapping)}.",
        )

    def _refuse_near_miss(self, position: int, text: str) -> None:
        if text.endswith(("]", ")")):
            text, _ = next(name_and_unit(text[:200]), (text, ""))
        name = plain_key(text)
        long_names = [each for each in self._names if "_" in each]
        close = get_close_matches(_plain(name)[:80], long_names, n=1, cutoff=_NEARLY_A_KEY)
        if close:
            offer = f"Did you mean '{self._names[close[0]]}'?"
        elif "." in name and name.partition(".")[0] in SECTIONS:
            _, offer = nearest_key(name, KEYS)
        else:
            return
        message = f"this is nearly a key, but not one. {offer} To pass it through, rename it."
        raise self.refusal(position, message)

    def _check_headers(self) -> None:
        place = Place(self.sheet.source, self.header.line)
        width = len(self.headers)
        if any(cell != "" for cell in self.header.cells[width:]):
            raise refuse(place, f"it has over {width} columns, which is the limit. Remove some.")
        for name, wanted in self._mappings:
            if not _mapped(self.headers, name, wanted):
                offer = suggest(wanted, self.headers)
                raise refuse(place, f"'{wanted}' does not match exactly one column. {offer}")
        for position, text in enumerate(self.headers):
            if position not in self.headings:
                self._refuse_near_miss(position, text)
        if not self.headings:
            raise self.no_key_error()

    def _take_units(self, units: list[str]) -> None:
        """Give each heading that has no unit the one in the row beneath it."""
        for position, heading in self.headings.items():
            if not heading.unit and position < len(units):
                self.headings[position] = heading._replace(unit=units[position].strip("-–"))
