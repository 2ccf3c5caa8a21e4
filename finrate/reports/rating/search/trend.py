"""One field over the rows of a table, as a plot."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from finrate.reports.rating.search.sweep import axis_label
from finrate.reports.render.blocks import printable
from finrate.reports.render.figure import COLOURS, dot_style, label_evenly, new_figure, render
from finrate.reports.render.records import Field
from finrate.units.dates import calendar
from finrate.units.quantities import System, data_unit, shown_unit


def trend_plot(
    title: str,
    field: Field,
    points: Sequence[tuple[Any, bool]],
    failing: Sequence[bool],
    labels: Mapping[str, list[str]],
    system: System,
    kind: str,
) -> bytes:
    """Each point is a value in its data unit, and whether it has a warning."""
    values = np.array([value for value, _ in points], dtype=float)
    if field.has_unit:
        values = shown_unit(field.quantity, system).from_si(
            data_unit(field.quantity, system).to_si(values)
        )
    failed = np.array(failing)
    warned = np.array([doubt for _, doubt in points]) & ~failed
    name, cells = next(iter(labels.items()))
    name, across = (dated := calendar(labels)) or (name, np.arange(len(values)))
    with new_figure(6.8, 4.0) as figure:
        axes, style = figure.subplots(), dot_style(len(values))
        plain = ~(warned | failed)
        axes.plot(across[plain], values[plain], "o", color=COLOURS[0], **style)
        for which, marker, ink, label in (
            (warned, "o", COLOURS[4], "has a warning"),
            (failed, "x", "#C21807", "fails, or is not sound"),
        ):
            if which.any():
                x, y = across[which], values[which]
                axes.plot(x, y, marker, color=ink, fillstyle="none", label=label, **style)
                axes.legend()
        if not dated:
            label_evenly(axes, cells)
        axes.set_xlabel(printable(name[:60]) + ", evenly spaced in the table's order" * (not dated))
        axes.set_ylabel(axis_label(field, system))
        axes.grid(True)
        return render(figure, title, kind)
