"""The header of a table of cases: which column is which key."""

import re
import shlex
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from finrate.errors import InputError, Place, misuse, refuse, suggest
from finrate.findings import Remarks
from finrate.inputs.case.entries import plain_key
from finrate.inputs.case.hints import nearest_key
from finrate.inputs.case.keys import KEYS, SECTIONS
from finrate.inputs.tables.headers import (
    bracketed_unit,
    find_header,
    name_and_unit,
    row_texts,
    units_in,
)
from finrate.inputs.tables.reader import read_sheet
from finrate.inputs.tables.sheet import HEADER_SEARCH, Row, Sheet, passed_over
from finrate.units.quantities import (
    quantity_of,
)

_AMBIENT = re.compile(r"dry.?bulb|(?:ambient|air).temp", re.IGNORECASE)


class TableOptions(NamedTuple):
    path: str
    sheet: str | None = None
    decimal: str | None = None
    columns: Sequence[str] = ()  # each KEY=HEADER, or with its unit


class Heading(NamedTuple):
    name: str  # of a key, or of a result
    unit: str


def _plain(name: str) -> str:
    return plain_key(name).replace(".", "_")


class Header:
    def __init__(self, options: TableOptions, results: Collection[str]) -> None:
        self.results = results
        self._names = {_plain(name): name for name in (*results, *KEYS)}
        self._mappings = [self._mapping(text) for text in options.columns]
        self.sheet: Sheet = read_sheet(
            options.path, options.sheet, lambda rows: max(map(self._score, rows), default=0)
        )
        self.remarks = Remarks(self.sheet.remarks)
        self.body = self._read_header()

    def _heading(self, header: str) -> Heading | None:
        for name, unit in (header, ""), *name_and_unit(header[:200]):
            if _plain(name) in self._names:
                return Heading(self._names[_plain(name)], unit.strip("-–"))
        return None

    def _mapping(self, text: str) -> tuple[str, str]:
        name, _, header = (part.strip() for part in text.partition("="))
        if not header or _plain(name) not in self._names:
            offer = nearest_key(plain_key(name), [*KEYS, *self.results])[1] if header else ""
            example = "'outside.temperature=Ambient [F]'"
            raise misuse(
                "--column", f"'{text}' is not KEY=HEADER, as in {example}. {offer}".strip()
            )
        return self._names[_plain(name)], header

    def _mapped(self, headers: list[str], name: str, wanted: str) -> dict[int, Heading]:
        """The unit is the option's, or else the header's."""
        found, stated = find_header(wanted, headers), ""
        if not found and (split := bracketed_unit(wanted)):
            found, stated = find_header(split[0], headers), split[1]
        units = (
            unit for n in found[:1] for _, unit in name_and_unit(headers[n]) if quantity_of(unit)
        )
        return {found[0]: Heading(name, stated or next(units, ""))} if len(found) == 1 else {}

    def _headings(self, headers: list[str]) -> dict[int, Heading]:
        named = {
            n: each
            for n, text in enumerate(headers)
            if not text[:1].isdigit() and (each := self._heading(text))
        }
        for mapping in self._mappings:
            named |= self._mapped(headers, *mapping)
        return named

    def _score(self, row: Row) -> int:
        return len(self._headings(row_texts(row))) if row.numbers < len(row.cells) else 0

    def refusal(self, position: int, message: str) -> InputError:
        place = self.sheet.place(self.header, position)
        return refuse(place, f"column '{self.headers[position][:60]}': {message}")

    def unplaced(self) -> InputError:
        there = [text for text in self.headers if text]
        air = next(filter(_AMBIENT.search, there), "")
        mapping = f"outside.temperature={air}" if air else "fins.density=HEADER [UNIT]"
        names = ", ".join(f"'{text[:40]}'" for text in there[:12]) + ", ..." * (len(there) > 12)
        return refuse(
            Place(self.sheet.source, self.header.line),
            f"no column is named for a key: they are {names}. Head one as 'fins.density [fpi]', "
            f"or map it with --column {shlex.quote(mapping)}.",
        )

    def _refuse_near_miss(self, position: int, text: str) -> None:
        name = plain_key(next(name_and_unit(text[:200]), (text,))[0] if text[-1:] in "])" else text)
        close = get_close_matches(_plain(name)[:80], [n for n in self._names if "_" in n], 1, 0.88)
        if close or ("." in name and name.partition(".")[0] in SECTIONS):
            offer = (
                f"Did you mean '{self._names[close[0]]}'?" if close else nearest_key(name, KEYS)[1]
            )
            message = f"this is nearly a key, but not one. {offer} To pass it through, rename it."
            raise self.refusal(position, message)

    def _read_header(self) -> list[Row]:
        rows, source = self.sheet.rows, self.sheet.source
        if not rows:
            raise refuse(source, "it is empty. Give a row of keys, and then a row a case.")
        scores = [self._score(row) for row in rows[:HEADER_SEARCH]]
        start = scores.index(max(scores))
        self.header, self.headers = rows[start], row_texts(rows[start])
        place, width = Place(source, self.header.line), len(self.headers)
        if any(cell != "" for cell in self.header.cells[width:]):
            raise refuse(place, f"it has over {width} columns, which is the limit. Remove some.")
        self.headings = self._headings(self.headers)
        for name, wanted in self._mappings:
            if not self._mapped(self.headers, name, wanted):
                raise refuse(
                    place, f"'{wanted}' names no one column. {suggest(wanted, self.headers)}"
                )
        for position, text in enumerate(self.headers):
            if position not in self.headings:
                self._refuse_near_miss(position, text)
        if not self.headings:
            raise self.unplaced()
        units = units_in(rows[start + 1]) if len(rows) > start + 1 else None
        for position, heading in self.headings.items() if units else ():
            below = (units or [])[position : position + 1] or [""]
            self.headings[position] = heading._replace(unit=heading.unit or below[0].strip("-–"))
        above = [row.line for row in rows[:start] if row.numbers >= max(2, len(self.headings))]
        self.remarks += passed_over({"above the header": above}, "a case")
        return rows[start + 1 + bool(units) :]
