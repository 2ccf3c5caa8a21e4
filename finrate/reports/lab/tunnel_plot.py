"""A coil's measured laws beside the built-in correlations, on log axes."""

from typing import Any

import numpy as np
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from finrate.numeric import known
from finrate.physics.bundle.outside.films import CORRELATIONS
from finrate.physics.bundle.outside.friction import FRICTIONS
from finrate.reports.lab.results import TunnelResult
from finrate.reports.render.blocks import printable
from finrate.reports.render.figure import COLOURS, colour, draw_runs, new_figure, render
from finrate.units.quantities import System

_DASHES = ("--", ":", "-.", (0, (6, 2, 1, 2, 1, 2)), (0, (8, 3)))


def _correlations(result: TunnelResult, panels: Any) -> None:
    """For the first group's coil."""
    air = result.test.air
    along = np.geomspace(np.min(air.reynolds) / 1.15, np.max(air.reynolds) * 1.15, 40)
    gap = air.passage._replace(heating=float(np.mean(air.passage.heating)))
    films = {
        each.title: each.law(gap).nusselt(along, 1.0)
        for name, each in CORRELATIONS.items()
        if name in air.estimates
    }
    drops = {
        each.title: each.factor(gap, along) for name, each in FRICTIONS.items() if name in air.drops
    }
    for axes, curves in zip(panels, (films, drops), strict=False):
        for dashes, (title, values) in zip(_DASHES, curves.items(), strict=False):
            axes.plot(along, values, linestyle=dashes, color="0.45", linewidth=1, label=title)


def tunnel_plot(title: str, results: list[TunnelResult], system: System, kind: str) -> bytes:
    count = 1 + (results[0].test.friction_factor is not None)
    with new_figure(2.4 + 2.7 * count, 4.2) as figure:
        panels = figure.subplots(1, count, squeeze=False)[0]
        for n, result in enumerate(results):
            test = result.test
            series = (
                (test.nusselt / np.cbrt(test.air.properties.prandtl), test.heat_law),
                (test.friction_factor, test.friction_law),
            )
            for axes, (values, law) in zip(panels, series, strict=False):
                name = printable(result.roster.group[:30]).lstrip("_") or "measured"
                label = f"{name}: {law.constant:.4g} Re^{law.exponent.value:.3f}" if law else name
                points = draw_runs(axes, n, test.reynolds, known(values), result.roster.used)
                points.set_label(label * (n < len(COLOURS)))
                if law:
                    ends = np.array([law.reynolds.min(), law.reynolds.max()])
                    axes.plot(ends, law.at(ends), color=colour(n), linewidth=1.2)
        _correlations(results[0], panels)
        for axes, label in zip(panels, ("Nu / ∛Pr", "Friction factor f"), strict=False):
            axes.loglog()
            axes.set(xlabel="Reynolds number, on the root diameter", ylabel=label)
            for axis, (low, high) in (axes.xaxis, axes.get_xlim()), (axes.yaxis, axes.get_ylim()):
                axis.set_major_locator(
                    LogLocator(subs=(1, 1.5, 2, 3, 4, 5, 7) if high < 12 * low else (1, 2, 5))
                )
                axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
                axis.set_minor_formatter(NullFormatter())
            axes.grid(True)
            axes.legend(fontsize=8, loc="upper left", bbox_to_anchor=(0, -0.16))
        return render(figure, title, kind)
