"""Tables built from declared fields."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from finrate.reports.render.blocks import Table, TableColumn
from finrate.reports.render.records import FLAG, Field, Fields
from finrate.units.quantities import System, shown_unit
from finrate.units.wording import figures, number

Named = tuple[str, object]
_NO_SHARE = 5e-6  # so that a solved zero shows as one
_FACT_COLUMNS = (
    TableColumn(),
    TableColumn(symbolic=True),
    TableColumn(numeric=True),
    TableColumn(),
)


class Fact(NamedTuple):
    """One labelled value in a table."""

    label: str
    value: object  # in SI; None if there is none
    quantity: str = "number"
    symbol: str = ""
    words: str = ""  # in the place of a unit

    def cells(self, system: System) -> tuple[str, str, str, str]:
        """Return the label, the symbol, the value and the unit, as text."""
        field = Field("", self.label, self.quantity)
        unit = self.words or unit_label(field, system)
        return self.label, self.symbol, shown(field, self.value, system), unit


def unit_label(field: Field, system: System) -> str:
    """Return the field's unit as tables show it, if it has one."""
    return shown_unit(field.quantity, system).label if field.has_unit else ""


def shown(field: Field, value: Any, system: System, digits: int = 4) -> str:
    """Return a field's value as a table shows it, or no text if there is none."""
    if value is None or (field.numeric and not math.isfinite(value)):
        return ""
    if field.quantity == FLAG:
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(value)
    if not field.has_unit:
        return f"{value:.0f}" if field.numeric else str(value)
    if field.quantity == "fraction":
        return number(value if abs(value) > _NO_SHARE else 0.0, "fraction", system, 3)
    return number(value, field.quantity, system, digits)


def facts(title: str, rows: Iterable[Fact], system: System, first_is_strong: bool = False) -> Table:
    """Return a table of labelled values, one a line, without those that the result lacks."""
    lines = []
    for row in rows:
        label, symbol, value, unit = row.cells(system)
        if value:
            lines.append((label, symbol, value, unit))
    strong = [0] if first_is_strong else []
    return Table(title, _FACT_COLUMNS, lines, frozenset(strong))


def field_facts(fields: Fields, which: str, result: object) -> list[Fact]:
    """Return the result's values of the fields that `which` names, by path or by table."""
    rows = []
    for name in which.split():
        for field in fields.values():
            if name in (field.table, field.path):
                rows.append(Fact(field.label, field.of(result), field.quantity, field.symbol))
    return rows


def numbers(*heads: str, mixed: bool = False) -> list[TableColumn]:
    """Return a numeric column, with no unit, for each head."""
    return [TableColumn(head, numeric=True, mixed=mixed) for head in heads]


def side_by_side(title: str, heads: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    """Return a table whose rows are a label, then a number under each head, then any words."""
    columns = [TableColumn(), *numbers(*heads, mixed=True)]
    while rows and len(columns) < len(rows[0]):
        columns.append(TableColumn())
    return Table(title, columns, rows)


def items_table(
    title: str, head: str, fields: Sequence[Field], items: Iterable[Named], system: System
) -> Table:
    """Return a table with a row for each named item. An error has two figures."""
    columns = [TableColumn(head)]
    for field in fields:
        if field.symbol == "±":  # its unit is that of the column before
            columns.append(TableColumn("±", numeric=True))
        else:
            columns.append(column(field, system))
    rows = []
    for name, item in items:
        row = [name]
        for field in fields:
            digits = 2 if "error" in field.path else 4
            row.append(shown(field, field.of(item), system, digits))
        rows.append(row)
    return Table(title, columns, rows)


def column(field: Field, system: System, header: str = "") -> TableColumn:
    """Return a field's column, headed by `header`, or else by its symbol or its label."""
    return TableColumn(
        header or field.symbol or field.label, unit_label(field, system), field.numeric
    )


def even_decimals(values: Sequence[float], digits: int = 4, error: float = 0.0) -> list[str]:
    """Return numbers to the decimals that suit the largest and show a figure of `error`."""
    largest = float(np.nanmax(np.abs(values), initial=0))
    decimals = 0
    if largest:
        decimals = max(0, digits - 1 - math.floor(math.log10(largest)))
    if error > 0:
        for_the_error = -math.floor(math.log10(error))
        decimals = min(max(decimals, for_the_error), decimals + 3)
    if largest >= 10**digits:  # each keeps its own figures
        return [
            figures(value, digits) if abs(value) >= 10**digits else f"{value:z.0f}"
            for value in values
        ]
    return [f"{value:z.{min(decimals, 12)}f}" for value in values]


def unit_column(head: str, quantity: str, system: System) -> TableColumn:
    """Return a numeric column with the quantity's unit under its head."""
    return TableColumn(head, shown_unit(quantity, system).label, True)
