"""A sweep's points as a table and as a plot."""

from collections.abc import Collection, Sequence

import numpy as np

from finrate.findings import Remark
from finrate.numeric import Array
from finrate.reports.render.blocks import Block, Column, Note, Table, printable
from finrate.reports.render.records import Field, Record, Rows
from finrate.reports.render.tabulate import column, shown, unit_label
from finrate.units.quantities import System, data_unit, shown_unit

MOST_ROWS = 200
_MOST_LINES = 8
Line = tuple[Record, Sequence[Remark]]  # a point's values in data units, and its warnings


def _header(field: Field) -> str:
    if field.path.startswith("inputs.") or not field.source:
        return field.label
    short = field.symbol and not field.path.startswith(
        ("resistances.", "bundle.", "air.", "tube_side.")
    )
    return field.symbol if short else field.path.removeprefix("bundle.")


def own_warnings(rows: Rows, common: Collection[Remark]) -> Rows:
    """A warning of every row is told once, and marks none."""
    return rows._replace(warnings=[[w for w in own if w not in common] for own in rows.warnings])


def sweep_blocks(
    title: str, fields: Sequence[Field], rows: list[Line], total: int, system: System
) -> list[Block]:
    present = [
        field for field in fields if any(values.get(field.path) is not None for values, _ in rows)
    ]

    def cell(field: Field, values: Record) -> str:
        value = values.get(field.path)
        if value is not None and field.has_unit:
            value = data_unit(field.quantity, system).to_si(value)
        return shown(field, value, system)

    columns = [*(column(field, system, _header(field)) for field in present), Column()]
    lines = [
        [*(cell(field, values) for field in present), "!" * bool(warned)] for values, warned in rows
    ]
    blocks: list[Block] = [Table(title, columns, lines)]
    if any(warned for _, warned in rows):
        blocks.append(Note("! has a warning"))
    if total > len(rows):
        blocks.append(Note(f"The first {len(rows)} of {total} points; --format csv gives all."))
    return blocks


def axis_label(field: Field, system: System) -> str:
    unit = unit_label(field, system)
    name = field.path if field.path.startswith(("resistances.", "areas.")) else field.label
    return f"{name}  [{unit}]" if unit else name


def _converted(field: Field, values: Array, system: System) -> Array:
    return (
        np.asarray(shown_unit(field.quantity, system).from_si(values)) if field.has_unit else values
    )


def sweep_plot(
    title: str,
    inputs: list[tuple[Field, Array]],
    result: Field,
    values: Array,
    best: tuple[int, ...] | None,
    system: System,
    kind: str,
) -> bytes:
    """Lines for one key, or for two if one has few values; else a contour map. All is in SI."""
    from finrate.reports.render.figure import MARKERS, colour, draw_best, new_figure, render

    values = _converted(result, values, system)
    if len(inputs) == 2:
        first, second = (
            (field.numeric, len(ticks) > _MOST_LINES, len(ticks)) for field, ticks in inputs
        )
        if second > first and not (first[0] and first[1]):
            inputs, values, best = inputs[::-1], values.T, best and best[::-1]
    ticks = [_converted(field, each, system) for field, each in inputs]
    across = ticks[0] if inputs[0][0].numeric else np.arange(len(ticks[0]))
    order = np.argsort(across, kind="stable")
    with new_figure(6.8, 4.4) as figure:
        axes = figure.subplots()
        star = None
        if len(inputs) == 2 and inputs[1][0].numeric and len(ticks[1]) > _MOST_LINES:
            up = np.argsort(ticks[1], kind="stable")
            grid = across[order], ticks[1][up], np.ma.masked_invalid(values[order][:, up].T)
            filled = axes.contourf(*grid, 14, cmap="viridis")
            axes.clabel(
                axes.contour(*grid, filled.levels, colors="white", linewidths=0.4), fontsize=7
            )
            figure.colorbar(filled).set_label(axis_label(result, system))
            axes.set_ylabel(axis_label(inputs[1][0], system))
            star = best and (across[best[0]], ticks[1][best[1]])
        else:
            lines = []
            for n, series in enumerate(values.reshape(len(across), -1).T):
                marker = MARKERS[n % len(MARKERS)] if len(across) <= 40 else ""
                style = "-" if inputs[0][0].numeric else ""
                x, y = across[order], series[order]
                lines += axes.plot(x, y, marker + style, color=colour(n), markersize=4)
            if len(inputs) == 2:
                field, each = inputs[1]
                names = [printable(shown(field, value, system)) for value in each.tolist()]
                key = axis_label(field, system)
                figure.legend(lines, names, title=key, loc="outside right center", alignment="left")
            axes.set_ylabel(axis_label(result, system))
            axes.grid(True)
            star = best and (across[best[0]], values[best])
        if star:
            draw_best(axes, *star)
        if not inputs[0][0].numeric:
            axes.set_xticks(across, [printable(name) for name in ticks[0]], rotation=20, ha="right")
        elif not inputs[0][0].has_unit:
            axes.locator_params(axis="x", integer=True)
        blank = "\nBlank: impossible, or outside the limits" * bool(np.isnan(values).any())
        axes.set_xlabel(axis_label(inputs[0][0], system) + blank)
        return render(figure, title + " (★ best)" * bool(star), kind)
