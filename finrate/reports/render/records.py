"""An output field, and the records that fields make for JSON, CSV and the library."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from finrate.findings import Remark
from finrate.units.quantities import System, data_unit

Record = dict[str, Any]

Source = str | Callable[[Any], Any]
TEXT, COUNT, FLAG = "text", "count", "flag"
TEMPERATURE_DIFFERENCE = "temperature_difference"


class Verbatim(str):
    """A user's own name for a field, in which a dot or an ending means nothing."""


class Field(NamedTuple):
    """One output: its path in JSON, its label, its quantity and where its value comes from.

    `source` is a function of the result, or a dotted path of its attributes. With none, the job
    fills the value in.

    With `items`, the value is a list, and each item is described by those fields.
    With `table`, it has a row in the table of that name, on the screen and on the sheet.
    """

    path: str
    label: str
    quantity: str = TEXT
    source: Source = ""
    symbol: str = ""
    table: str = ""
    items: "Fields | None" = None

    @property
    def numeric(self) -> bool:
        return self.items is None and self.quantity not in (TEXT, FLAG)

    @property
    def has_unit(self) -> bool:
        return self.numeric and self.quantity != COUNT

    def of(self, result: object) -> Any:
        """Return the field's value in SI, or None if the result has no such thing."""
        if not isinstance(self.source, str):
            return self.source(result)
        for name in _path_names(self.source):
            if not name:
                return None
            result = getattr(result, name)
            if result is None:
                return None
        return result


class FieldGroup(NamedTuple):
    """Declares fields under one path.

    Each is read from the result's attribute `owner`: by its own name, unless `of` gives another
    name or a function.
    """

    path: str = ""
    owner: str = ""
    table: str = ""
    quantity: str = "number"

    def __call__(
        self, name: str, label: str, quantity: str = "", symbol: str = "", of: Source = ""
    ) -> Field:
        source = f"{self.owner}.{of or name}".lstrip(".") if isinstance(of, str) else of
        path = f"{self.path}.{name}".lstrip(".")
        return Field(path, label, quantity or self.quantity, source, symbol, self.table)

    def shown_in(self, table: str) -> "FieldGroup":
        """Return a subject whose fields have a row in that table."""
        return self._replace(table=table)


Fields = Mapping[str, Field]


def declare(*fields: Field) -> Fields:
    """Return the fields by their paths."""
    return {field.path: field for field in fields}


@cache
def _path_names(path: str) -> list[str]:
    return path.split(".")


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def to_data(field: Field, value: Any, system: System) -> Any:
    """Return a plain Python value in the data unit. Arrays and pairs become lists, and NaN None."""
    if field.quantity == TEXT and getattr(value, "ndim", None) == 0:
        return value.item()
    if value is None or field.quantity == TEXT:
        return value
    if isinstance(value, float) and field.quantity != COUNT:  # by far the commonest
        return _finite(data_unit(field.quantity, system).from_si(float(value)))
    if field.has_unit:
        unit = data_unit(field.quantity, system)
        if isinstance(value, tuple):
            return [_finite(float(unit.from_si(each))) for each in value]
        value = unit.from_si(value)
    if getattr(value, "ndim", 0):
        values = value.tolist()
        return [_finite(each) for each in values] if field.has_unit else values
    if field.has_unit:
        return _finite(float(value))
    if field.numeric:
        return int(value)
    return bool(value)


def flat_values(fields: Fields, result: object, system: System) -> Record:
    """Return the values in data units by dotted path, leaving out what the result lacks."""
    values = {}
    for path, field in fields.items():
        value = field.of(result)
        if value is None:
            continue
        if field.items is None:
            value = to_data(field, value, system)
        elif isinstance(value, list):
            value = [flat_values(field.items, item, system) for item in value]
        else:  # one object whose fields are whole columns
            columns = flat_values(field.items, value, system)
            rows = zip(*columns.values(), strict=True)
            value = [dict(zip(columns, row, strict=True)) for row in rows]
        if value is not None:
            values[path] = value
    return values


class Rows(NamedTuple):
    """Many records as columns, in data units. NaN and None stand for a field that one lacks."""

    shared: Record
    columns: dict[str, Any]  # an array of numbers, or a list
    warnings: Sequence[Sequence[Remark]]

    def some(self, places: Sequence[int]) -> "Rows":
        """Return only the records at these places."""
        columns = {}
        for path, column in self.columns.items():
            if isinstance(column, list):
                columns[path] = [column[n] for n in places]
            else:
                columns[path] = column[places]
        return Rows(self.shared, columns, [self.warnings[n] for n in places])

    def records(self) -> Iterator[tuple[Record, Sequence[Remark]]]:
        """Yield each record's values, without those that it lacks, and its warnings."""
        lists = []
        for column in self.columns.values():
            lists.append(column if isinstance(column, list) else column.tolist())
        for *row, warnings in zip(*lists, self.warnings, strict=True):
            record = dict(self.shared)
            for path, value in zip(self.columns, row, strict=True):
                if isinstance(value, float):
                    if math.isfinite(value):
                        record[path] = value
                elif value is not None:
                    record[path] = value
            yield record, warnings


def to_column(field: Field, values: Any, system: System) -> Any:
    """Return an array in SI as a column of `Rows`."""
    if field.has_unit:
        return data_unit(field.quantity, system).from_si(values)
    if field.numeric:
        return [int(each) if math.isfinite(each) else None for each in values.tolist()]
    if field.quantity == FLAG:
        return [None if each is None else bool(each) for each in values]
    return values.tolist()


def nest(values: Mapping[str, object]) -> Record:
    """Return values that are keyed by dotted paths as nested dictionaries."""
    record: Record = {}
    for path, value in values.items():
        *parents, name = [path] if isinstance(path, Verbatim) else _path_names(path)
        level = record
        for parent in parents:
            level = level.setdefault(parent, {})
        if isinstance(value, list) and value and isinstance(value[0], dict):
            value = [nest(item) for item in value]
        level[name] = value
    return record


def _units_used(fields: Fields, values: Record, system: System) -> dict[str, str]:
    """Return the data unit of each quantity among the values."""
    units = {}
    for path, value in values.items():
        field = fields.get(path)
        if field is None:
            continue
        if field.items and value:
            units.update(_units_used(field.items, value[0], system))
        elif field.has_unit and (label := data_unit(field.quantity, system).label):
            units[field.quantity] = label
    return units


def plain_spaces(text: str) -> str:
    """Return the text without no-break spaces, since data has no lines to be folded."""
    return text.replace("\u00a0", " ")


def make_record(
    fields: Fields, values: Record, system: System, warnings: Sequence[Remark]
) -> Record:
    """Return a result's JSON object: its values, their units and its warnings."""
    units = {"system": system, **_units_used(fields, values, system)}
    findings = [
        {"code": kind.code, "serious": kind.serious, "text": plain_spaces(text)}
        for kind, text in warnings
    ]
    texts = [finding["text"] for finding in findings]
    return {**nest(values), "units": units, "warnings": texts, "findings": findings}
