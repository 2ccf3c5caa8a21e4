"""A batch of tubes against the limit on their bond."""

import numpy as np
from matplotlib.axes import Axes

from finrate.lab.acceptance import Acceptance, BondStudy
from finrate.reports.render.blocks import printable
from finrate.reports.render.figure import COLOURS, label_evenly, new_figure, render
from finrate.units.quantities import System, shown_unit

_MOST_LABELLED = 30
# Each outcome has a marker of its own, for a page that is printed in grey.
_STYLES: dict[Acceptance | None, tuple[str, str, str]] = {
    "pass": ("o", COLOURS[0], "pass"),
    "retest": ("D", COLOURS[4], "test again"),
    "fail": ("X", COLOURS[1], "fail"),
    None: ("o", "0.1", "tubes"),
}


def _name_tubes(axes: Axes, study: BondStudy, scale: float) -> None:
    """Name every tube under the axis, or in a crowd the worst beside their points."""
    names = [tube.tested.name for tube in study.tubes]
    if len(names) <= _MOST_LABELLED:
        axes.set_xticks(range(len(names)), [printable(name[:20]) for name in names], rotation=90)
        return
    label_evenly(axes, names)
    for tube in study.worst_first[:12]:
        if tube.acceptance == "fail":
            point = names.index(tube.tested.name), scale * tube.tested.bond.resistance
            label = printable(tube.tested.name[:20])
            axes.annotate(label, point, (4, 2), textcoords="offset points", fontsize=7)


def batch_plot(title: str, study: BondStudy, system: System, kind: str) -> bytes:
    """Return the figure of each tube's bond and interval, in the order of testing."""
    unit = shown_unit("resistance", system)
    scale = 1e6 / unit.factor
    bonds = [tube.tested.bond for tube in study.tubes]
    values = scale * np.array([bond.resistance for bond in bonds])
    half_widths = scale * np.array([bond.half_width or 0.0 for bond in bonds])
    size = 5 if len(bonds) <= _MOST_LABELLED else 3
    with new_figure(6.8, 3.8) as figure:
        axes = figure.subplots()
        for acceptance, (marker, ink, words) in _STYLES.items():
            places = np.flatnonzero([tube.acceptance == acceptance for tube in study.tubes])
            if places.size:
                axes.errorbar(
                    places,
                    values[places],
                    half_widths[places],
                    fmt=marker,
                    color=ink,
                    markersize=size,
                    linewidth=0.8,
                    label=f"{words}: {places.size}",
                )
        if study.limit is not None:
            axes.axhline(scale * study.limit, color="0.2", ls="--", linewidth=1, label="limit")
        axes.axhline(0, color="0.4", linewidth=0.8)
        _name_tubes(axes, study, scale)
        axes.set_ylabel(f"10⁶ R_b  [{unit.label}]")
        axes.set_xlabel("Tubes in the file's order, with 95 % intervals")
        axes.grid(True, axis="y")
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, borderaxespad=0)
        return render(figure, title, kind)
