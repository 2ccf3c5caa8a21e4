"""Tables built from declared fields."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from finrate.reports.render.blocks import Column, Table
from finrate.reports.render.records import FLAG, Field, Fields
from finrate.units.quantities import System, shown_unit
from finrate.units.wording import figures, number

Named = tuple[str, object]
_FACT_COLUMNS = (Column(), Column(symbolic=True), Column(numeric=True), Column())


class Fact(NamedTuple):
    label: str
    value: object  # in SI; None if there is none
    quantity: str = "number"
    symbol: str = ""
    words: str = ""  # in the place of a unit

    def cells(self, system: System) -> tuple[str, str, str, str]:
        field = Field("", self.label, self.quantity)
        unit = self.words or unit_label(field, system)
        return self.label, self.symbol, shown(field, self.value, system), unit


def unit_label(field: Field, system: System) -> str:
    return shown_unit(field.quantity, system).label if field.has_unit else ""


def shown(field: Field, value: Any, system: System, digits: int = 4) -> str:
    if value is None or (field.numeric and not math.isfinite(value)):
        return ""
    if field.quantity == FLAG:
        return "yes" if value else "no"
    if not field.has_unit:
        return f"{value:.0f}" if field.numeric else str(value)
    if field.quantity == "fraction":  # rounded first, so that a solved zero shows as one
        return number(round(float(value), 8), "fraction", system, 3)
    return number(value, field.quantity, system, digits)


def facts(title: str, rows: Iterable[Fact], system: System, first_is_strong: bool = False) -> Table:
    """Labelled values, one a line; those that the result lacks are left out."""
    lines = [line for row in rows if (line := row.cells(system))[2]]
    return Table(title, _FACT_COLUMNS, lines, frozenset([0] * first_is_strong))


def field_facts(fields: Fields, which: str, result: object) -> list[Fact]:
    """`which` names paths, and tables whose fields are wanted."""
    chosen = [f for name in which.split() for f in fields.values() if name in (f.table, f.path)]
    return [Fact(f.label, f.of(result), f.quantity, f.symbol) for f in chosen]


def numbers(*heads: str, mixed: bool = False) -> list[Column]:
    return [Column(head, numeric=True, mixed=mixed) for head in heads]


def side_by_side(title: str, heads: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    """A row is a label, then a number under each head, then any words."""
    columns = [Column(), *numbers(*heads, mixed=True)]
    return Table(title, columns + [Column()] * (len(rows[0]) - len(columns) if rows else 0), rows)


def items_table(
    title: str, head: str, fields: Sequence[Field], items: Iterable[Named], system: System
) -> Table:
    """A row for each named item. An error has two figures."""
    rows = [
        [name, *(shown(f, f.of(item), system, 2 if "error" in f.path else 4) for f in fields)]
        for name, item in items
    ]
    heads = [numbers("±")[0] if f.symbol == "±" else column(f, system) for f in fields]
    return Table(title, [Column(head), *heads], rows)


def column(field: Field, system: System, header: str = "") -> Column:
    return Column(header or field.symbol or field.label, unit_label(field, system), field.numeric)


def even_decimals(values: Sequence[float], digits: int = 4, error: float = 0.0) -> list[str]:
    """Like numbers, to the decimals that suit the largest and show a figure of `error`."""
    largest = float(np.nanmax(np.abs(values), initial=0))
    decimals = max(0, digits - 1 - math.floor(math.log10(largest))) if largest else 0
    if error > 0:
        decimals = min(max(decimals, -math.floor(math.log10(error))), decimals + 3)
    if largest >= 10**digits:  # each keeps its own figures
        return [
            figures(value, digits) if abs(value) >= 10**digits else f"{value:z.0f}"
            for value in values
        ]
    return [f"{value:z.{min(decimals, 12)}f}" for value in values]


def unit_column(head: str, quantity: str, system: System) -> Column:
    return Column(head, shown_unit(quantity, system).label, True)
