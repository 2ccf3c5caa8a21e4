"""Which column of a table fills which role, and in what unit."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from finrate.errors import BadValue, InputError, Place, Problem, refuse, suggest
from finrate.inputs.numbers import parse_number, split_number
from finrate.inputs.pairs import refuse_a_pair
from finrate.inputs.runs.header import search, words
from finrate.inputs.runs.header.words import NONE, ROLES, Heading
from finrate.inputs.runs.settings import Settings
from finrate.inputs.tables.cells import CLOCK, CLOCK_UNITS, decimal_marks, read_numbers
from finrate.inputs.tables.headers import find_header, row_texts
from finrate.inputs.tables.sheet import Row, Sheet, cell_text, column_cells
from finrate.numeric import Array
from finrate.units.quantities import Unit, bare_unit, datum_is_unclear, find_unit, parse_unit

EXAMPLE_HEADER = "run,flow [lb/hr],inlet [F],outlet [F],bath [F]"
_NOTHING = re.compile(r"(?:[-–—]*|n/?an?|null|none)$", re.IGNORECASE)
_NO_UNIT = "it has no unit. --input-units us|si gives one."
_MOST_SAMPLED = 600  # rows
SECOND = "second_"  # a stream that only its fluid tells from another
NO_COLUMN = -1  # the position of a constant reading


class Column(NamedTuple):
    role: str  # as it is read, before the streams' sides are known
    position: int
    heading: Heading
    header: str
    quantity: str
    unit: Unit
    constant: float | None  # in that unit


def quantities_of(role: str) -> tuple[str, ...]:
    return ROLES[role.removeprefix(SECOND)]


class Columns:
    """One table. What is wrong with its header gathers in `complaints`, to be told all at once."""

    def __init__(
        self, sheet: Sheet, header: search.Header, stop: int | None, settings: Settings, first: bool
    ) -> None:
        self.sheet, self.settings, self.body = sheet, settings, sheet.rows[header.stop : stop]
        self.row, self.headers = sheet.rows[header.start], header.texts
        self.below = header.below or [""] * len(header.texts)
        self.header_rows = sheet.rows[header.start : header.stop]
        self.above = sheet.rows[: header.start] if first else []
        self.complaints: list[str] = []
        self.chosen: list[str] = []  # the roles that are to be read
        self.steam_roles: list[str] = []  # those that are needed, if steam condenses inside
        self.by_role: dict[str, dict[int, Heading]] = {}
        # The roles that are said to be none, though no header has them under that name.
        self.yet_to_drop = settings.dropped - {each.role for each in header.headings.values()}
        for n, heading in header.headings.items():
            if heading.mapped or self._is_of_use(n, heading):
                self.by_role.setdefault(heading.role, {})[n] = heading
        for role, headings in self.by_role.items():
            self.by_role[role] = {n: h for n, h in headings.items() if not h.weak} or headings
        for heading in header.headings.values():
            if heading.amount and self.has(heading.role):
                role = heading.role.removesuffix("time") + "collected"
                self._add_constant(heading._replace(role=role), heading.amount)
        for role, text in settings.values:
            self._add_constant(Heading(role, f"--value {text}", "", mapped=True), text)
        unknown = [m for m in settings.columns if not search.mapped(m, self.headers, self.below)]
        if unknown:
            names = " or ".join(repr(each.text) for each in unknown)
            role, text = unknown[0]
            self.complain(f"{settings.mapped_by(role)}: no header is {names}. {self.offer(text)}")

    def _add_constant(self, heading: Heading, text: str) -> None:
        number, unit = split_number(text)
        self.by_role[heading.role] = {NO_COLUMN: heading._replace(unit=unit, constant=number)}

    def _is_of_use(self, position: int, heading: Heading) -> bool:
        """Return whether to take a header at its word. "Bath fluid", over words, is no reading."""
        quantities = ROLES[heading.role]
        if heading.role in self.settings.dropped or (quantities and self.is_empty(position)):
            return False
        if heading.unit or quantities in ((), ("time",)) or not self.sampled:
            return True
        return not np.isnan(self.sample(position, quantities[0])).all()

    def is_empty(self, position: int) -> bool:
        """Return whether a column holds nothing. It is then no reading, whatever its header."""
        filled = (not _NOTHING.match(str(row.at(position))) for row in self.body)
        return len(self.body) > 1 and not any(filled)

    def offer(self, word: str) -> str:
        return suggest(word, filter(None, self.headers))

    def complain(self, message: str) -> None:
        if message not in self.complaints:
            self.complaints.append(message)

    def doubt(self, message: str) -> "ColumnsInDoubt":
        """Return the error to raise, with this complaint and any earlier ones."""
        self.complain(message)
        return ColumnsInDoubt(self)

    def placed(self, position: int) -> tuple[str, Heading | None]:
        roles = ((role, each[position]) for role, each in self.by_role.items() if position in each)
        return next(roles, ("", None))

    def reference(self, role: str, position: int, unit: str = "") -> str:
        """Return how --column names a column, with its `unit` if the header would not give that."""
        name = self.headers[position]
        if name.casefold() in ("", NONE) or find_header(name, self.headers) != [position]:
            name = f"#{position + 1}"
        own = search.mapped(search.RoleMapping(role, name), self.headers, self.below).get(position)
        return name if not unit or (own and own.unit == unit) else f"{name} [{unit}]"

    @cached_property
    def sampled(self) -> list[Row]:
        return [row for row in self.body[:: len(self.body) // _MOST_SAMPLED + 1] if row.numbers > 1]

    def sample(self, position: int, quantity: str, unit: str = "") -> Array:
        """Return a column's numbers in some rows: in SI if `unit` is known, and else as typed."""
        cells = column_cells(self.sampled, position)
        mark = self.settings.decimal or decimal_marks([cells])[0] or "point"
        scale = find_unit(unit, quantity) or Unit("", 1.0)
        values, _ = read_numbers(cells, quantity, scale, mark, self.sheet.delimiter)
        return np.asarray(scale.to_si(values))

    def has(self, *roles: str) -> bool:
        return all(role in self.by_role for role in roles)

    def headings(self, *roles: str) -> list[Heading]:
        return [each for role in roles for each in self.by_role.get(role, {}).values()]

    def given(self, *roles: str) -> bool:
        """Return whether the user named any of these roles by option."""
        return any(heading.mapped for heading in self.headings(*roles))

    def named(self, name: str, option: str) -> int | None:
        """Return the position of an option's column. The file's name serves as column `file`."""
        found = find_header(name, self.headers)
        if len(found) == 1 or (name == "file" and not found):
            return min(found, default=None)
        message = f"no header is '{name}'. {self.offer(name)}"
        if found:
            message = f"several headers are '{name}'. Rename one."
        raise refuse(self.sheet.source, f"{option}: {message}", self.row.line)

    def fluid_named(self, *roles: str) -> str:
        return words.main_fluid(self.headings(*roles))

    def positions(self, role: str) -> list[int]:
        """Return the role's column, or its numbered thermometers; none if that is in doubt."""
        headings = self.by_role.get(role, {})
        if role.endswith("time"):  # a clock time has no unit, and a duration has
            headings = {n: h for n, h in headings.items() if h.unit or h.amount} or headings
        if len(headings) < 2:
            return list(headings)
        numbered = {heading.name: n for n, heading in headings.items() if heading.numbered}
        averages = [
            h for h in headings.values() if re.search("avg|average|mean", h.name, re.IGNORECASE)
        ]
        alike = len(numbered) + len(averages) >= len(headings)
        return list(numbered.values()) if alike and quantities_of(role) == ("temperature",) else []

    def column(self, role: str, position: int) -> Column:
        """Return one of a role's columns. Raise BadValue unless its unit is clear, and suits it."""
        heading = self.by_role[role][position]
        quantity, unit = self._unit(role, heading, position)
        if position == NO_COLUMN:
            refuse_a_pair(heading.constant, heading.constant, "", unit.label, quantity)
            constant = parse_number(heading.constant, self.settings.decimal)
            return Column(role, position, heading, heading.name, quantity, unit, constant)
        return Column(role, position, heading, self.headers[position], quantity, unit, None)

    def has_unit(self, role: str, position: int) -> bool:
        try:
            self.column(role, position)
        except BadValue:
            return False
        return True

    def choose(self, roles: list[str]) -> dict[str, list[Column]]:
        """Return the columns to read for each role, or raise all that is in doubt about them."""
        self.chosen = roles
        found: dict[str, list[Column]] = {role: [] for role in roles}
        bad_units: dict[str, list[str]] = {}
        for role in roles:
            if not self.positions(role):
                names = " and ".join(f"'{self.headers[n]}'" for n in self.by_role[role])
                self.complain(f"{names} could each be read as {role.removeprefix(SECOND)}.")
            for n in self.positions(role):
                try:
                    found[role].append(self.column(role, n))
                except BadValue as error:
                    bad_units.setdefault(str(error), []).append(f"'{self.by_role[role][n].name}'")
        for why, headers in bad_units.items():
            self.complain(f"column {', '.join(headers)}: {why}")
        if self.complaints:
            raise ColumnsInDoubt(self)
        return found

    def _unit(self, role: str, heading: Heading, position: int) -> tuple[str, Unit]:
        label, quantities, system = heading.unit, quantities_of(role), self.settings.input_units
        unclear = datum_is_unclear(label) or (not label and system == "US")
        if quantities == ("pressure",) and unclear and role != "barometer":
            raise BadValue("is this pressure gauge or absolute? Say psig, psia, barg or bara.")
        if quantities == ("time",) and position != NO_COLUMN:
            cells = [cell_text(row.at(position)) for row in self.body[:20]]
            if CLOCK_UNITS.match(label) or (not label and any(map(CLOCK.match, cells))):
                return "time", Unit(label or "mm:ss", 1.0)
        if label:
            quantity = next((q for q in quantities if find_unit(label, q)), quantities[0])
            return quantity, parse_unit(label, quantity)
        # Neither system settles seconds against minutes, nor a mass against a volume.
        by_volume = re.search(r"vol|v_?dot|^[qv]", heading.name, re.IGNORECASE)
        if quantities[0] in ("time", "mass") or (by_volume and len(quantities) > 1):
            raise BadValue("it has no unit.")
        unit = system and role != "barometer" and bare_unit(quantities[0], system)
        if not unit:
            raise BadValue("it has no unit." if system else _NO_UNIT)
        return quantities[0], unit


class ColumnsInDoubt(InputError):
    """Headers that do not settle the columns, or a `fault` of most runs as they settle them."""

    def __init__(self, columns: Columns, fault: Problem | None = None) -> None:
        place = Place(columns.sheet.source, columns.row.line)
        later = [text[0].upper() + text[1:] for text in columns.complaints[1:]]
        super().__init__([fault or Problem(place, " ".join(columns.complaints[:1] + later))])
        self.columns = columns


def tables_in(sheet: Sheet, settings: Settings) -> Iterator[Columns]:
    """Yield each table of a sheet. Files joined end to end may each have another header."""
    rows, mappings = sheet.rows, list(settings.columns)
    if not rows:
        raise refuse(sheet.source, f"it is empty. A runs file starts like: {EXAMPLE_HEADER}")
    header = first = search.best_header(rows, mappings)
    for at in range(header.stop, len(rows) if header.roles > 2 else 0):
        cells = rows[at].cells
        if at < header.stop or str(cells[0])[:1].isdigit() or str(cells[-1])[-1:].isdigit():
            continue
        if len(cells) < 3 or rows[at].numbers or row_texts(rows[at]) == header.texts:
            continue
        other = search.header_at(rows, at, mappings)
        if other.roles >= header.roles and other.headings != header.headings:
            yield Columns(sheet, header, other.start, settings, header is first)
            header = other
    yield Columns(sheet, header, None, settings, header is first)
