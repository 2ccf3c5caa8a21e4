"""A sweep's points as a table and as a plot."""

from collections.abc import Collection, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from finrate.findings import Remark
from finrate.numeric import Array
from finrate.reports.render.blocks import Block, Note, Table, TableColumn, printable
from finrate.reports.render.records import Field, Record, Rows
from finrate.reports.render.tabulate import column, shown, unit_label
from finrate.units.quantities import System, data_unit, shown_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.lines import Line2D

MOST_ROWS = 200
_MOST_LINES = 8
_MOST_MARKERS = 40  # on one line
_CONTOURS = 14
_HEADED_BY_PATH = ("resistances.", "bundle.", "air.", "tube_side.")
# For the named states of one cooler, which are to be read across on one line.
STATE_HEADS = {
    "inputs.outside.temperature": "Ambient",
    "inputs.outside.face_velocity": "Face",
    "inputs.inside.temperature": "Inlet",
    "inputs.inside.mass_flow": "Flow",
    "inputs.fans.running": "Fans",
    "inputs.fans.speed": "Speed",
    "bundle.inside_mass_flow": "Flow",
    "bundle.outside_mass_flow": "Air flow",
    "bundle.duty": "Duty",
    "bundle.inside_outlet_temperature": "Outlet",
    "bundle.area_margin": "Margin",
    "bundle.cold_margin": "Cold margin",
}
Line = tuple[Record, Sequence[Remark]]  # a point's values in data units, and its warnings


def _header(field: Field) -> str:
    if field.path.startswith("inputs.") or not field.source:
        return field.label
    if field.symbol and not field.path.startswith(_HEADED_BY_PATH):
        return field.symbol
    return field.path.removeprefix("bundle.")


def own_warnings(rows: Rows, common: Collection[Remark]) -> Rows:
    """Return the rows without the warnings that all have, which are told once and mark none."""
    warnings = []
    for of_a_row in rows.warnings:
        warnings.append([each for each in of_a_row if each not in common])
    return rows._replace(warnings=warnings)


def _cell(field: Field, values: Record, system: System) -> str:
    value = values.get(field.path)
    if value is not None and field.has_unit:
        value = data_unit(field.quantity, system).to_si(value)
    return shown(field, value, system)


def sweep_blocks(
    title: str,
    fields: Sequence[Field],
    rows: list[Line],
    total: int,
    system: System,
    heads: Mapping[str, str] = MappingProxyType({}),
) -> list[Block]:
    """Return the table of these rows, out of `total`, with a column for each field that any has."""
    present = []
    for field in fields:
        if any(values.get(field.path) is not None for values, _ in rows):
            present.append(field)
    columns = [column(field, system, heads.get(field.path) or _header(field)) for field in present]
    columns.append(TableColumn())
    lines = []
    for values, warnings in rows:
        cells = [_cell(field, values, system) for field in present]
        lines.append([*cells, "!" if warnings else ""])
    blocks: list[Block] = [Table(title, columns, lines)]
    if any(warned for _, warned in rows):
        blocks.append(Note("! has a warning"))
    if total > len(rows):
        blocks.append(Note(f"The first {len(rows)} of {total} points; --format csv gives all."))
    return blocks


def axis_label(field: Field, system: System) -> str:
    """Return a field's name and unit, for the axis of a plot."""
    unit = unit_label(field, system)
    name = field.path if field.path.startswith(("resistances.", "areas.")) else field.label
    return f"{name}  [{unit}]" if unit else name


def _converted(field: Field, values: Array, system: System) -> Array:
    if not field.has_unit:
        return values
    return np.asarray(shown_unit(field.quantity, system).from_si(values))


class _Varied(NamedTuple):
    """An input that is varied, with its values in SI."""

    field: Field
    values: Array

    @property
    def is_continuous(self) -> bool:
        """Return whether it is a number, with too many values to give each a line."""
        return self.field.numeric and len(self.values) > _MOST_LINES

    def places(self, system: System) -> Array:
        """Return where its values stand on an axis. Names stand at 0, 1, 2 and so on."""
        if self.field.numeric:
            return _converted(self.field, self.values, system)
        return np.arange(len(self.values))


def _second_goes_across(first: _Varied, second: _Varied) -> bool:
    """Return whether the second input suits the x axis better: a number, or with more values."""
    if first.is_continuous:
        return False
    if first.field.numeric != second.field.numeric:
        return second.field.numeric
    return len(second.values) > len(first.values)


def _draw_map(axes: "Axes", x: Array, y: Array, values: Array, label: str) -> None:
    x_order, y_order = np.argsort(x, kind="stable"), np.argsort(y, kind="stable")
    grid = x[x_order], y[y_order], np.ma.masked_invalid(values[x_order][:, y_order].T)
    filled = axes.contourf(*grid, _CONTOURS, cmap="viridis")
    lines = axes.contour(*grid, filled.levels, colors="white", linewidths=0.4)
    axes.clabel(lines, fontsize=7)
    axes.figure.colorbar(filled).set_label(label)


def _draw_lines(axes: "Axes", x: Array, values: Array, is_joined: bool) -> "list[Line2D]":
    from finrate.reports.render.figure import MARKERS, colour

    order = np.argsort(x, kind="stable")
    lines = []
    for n, series in enumerate(values.reshape(len(x), -1).T):
        style = MARKERS[n % len(MARKERS)] if len(x) <= _MOST_MARKERS else ""
        if is_joined:
            style += "-"
        lines += axes.plot(x[order], series[order], style, color=colour(n), markersize=4)
    axes.grid(True)
    return lines


def _add_legend(axes: "Axes", lines: "list[Line2D]", varied: _Varied, system: System) -> None:
    names = [printable(shown(varied.field, value, system)) for value in varied.values.tolist()]
    title = axis_label(varied.field, system)
    axes.figure.legend(lines, names, title=title, loc="outside right center", alignment="left")


def _label_across(axes: "Axes", across: _Varied, has_blanks: bool, system: System) -> None:
    if not across.field.numeric:
        names = [printable(name) for name in across.values]
        axes.set_xticks(across.places(system), names, rotation=20, ha="right")
    elif not across.field.has_unit:
        axes.locator_params(axis="x", integer=True)
    label = axis_label(across.field, system)
    if has_blanks:
        label += "\nBlank: impossible, or outside the limits"
    axes.set_xlabel(label)


def sweep_plot(
    title: str,
    inputs: list[tuple[Field, Array]],
    result: Field,
    values: Array,
    best: tuple[int, ...] | None,
    system: System,
    kind: str,
) -> bytes:
    """Return the plot of a result against one or two inputs, which are all given in SI.

    It is a contour map if both inputs have many values, and otherwise lines.
    """
    from finrate.reports.render.figure import draw_best, new_figure, render

    values = _converted(result, values, system)
    across = _Varied(*inputs[0])
    other = _Varied(*inputs[1]) if len(inputs) == 2 else None
    if other and _second_goes_across(across, other):
        across, other = other, across
        values = values.T
        best = best[::-1] if best else None
    x = across.places(system)
    with new_figure(6.8, 4.4) as figure:
        axes = figure.subplots()
        if other and other.is_continuous:
            y = other.places(system)
            _draw_map(axes, x, y, values, axis_label(result, system))
            axes.set_ylabel(axis_label(other.field, system))
            if best:
                draw_best(axes, x[best[0]], y[best[1]])
        else:
            lines = _draw_lines(axes, x, values, is_joined=across.field.numeric)
            if other:
                _add_legend(axes, lines, other, system)
            axes.set_ylabel(axis_label(result, system))
            if best:
                draw_best(axes, x[best[0]], values[best])
        _label_across(axes, across, bool(np.isnan(values).any()), system)
        if best:
            title += " (★ best)"
        return render(figure, title, kind)
