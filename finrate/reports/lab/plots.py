"""Runs, Wilson plots and bond resistances as figures."""

from itertools import chain

import numpy as np
from matplotlib.axes import Axes

from finrate.lab.acceptance import BondStudy
from finrate.lab.comparison import Comparison
from finrate.lab.reduction import ReducedRuns
from finrate.lab.runs import varied_sides
from finrate.lab.wilson import WilsonPlot
from finrate.numeric import Array, known
from finrate.reports.lab.batch_plot import batch_plot
from finrate.reports.lab.runs import power_of_ten
from finrate.reports.lab.wilson import FORM_NAMES, abscissa
from finrate.reports.render.blocks import printable
from finrate.reports.render.figure import (
    MARKERS,
    colour,
    draw_runs,
    label_evenly,
    new_figure,
    render,
)
from finrate.reports.render.tabulate import even_decimals
from finrate.units.dates import sure_dates
from finrate.units.quantities import System, shown_unit

_MOST_IN_A_LEGEND = 12
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _scaled(name: str, power: int) -> str:
    return f"10{str(power).translate(_RAISED)} {name}" if power else name


def _x_definition(plots: list[WilsonPlot], system: System) -> str:
    formulas = {abscissa(plot.plotted, system) for plot in plots}
    formula = formulas.pop() if len(formulas) == 1 else "x is each group's own"
    if all(plot.plotted.form == "modified" for plot in plots):
        return f"{formula}\nF holds the fluid's properties, in {FORM_NAMES['modified']}"
    return formula


def _draw_lines(
    top: Axes, bottom: Axes, plots: list[tuple[str, WilsonPlot]], system: System
) -> None:
    unit = shown_unit("inverse_conductance", system)
    x_power = power_of_ten(np.concatenate([plot.x for _, plot in plots]))
    y_power = power_of_ten(unit.from_si(np.concatenate([plot.plotted_y for _, plot in plots])))
    across, up = 10.0**x_power, 10.0**y_power / unit.factor
    handles, labels = [], []
    for n, (name, plot) in enumerate(plots):
        x = np.linspace(0, 1.03 * plot.x.max(), 100)
        line, half_width = (each * up for each in plot.band(x))
        top.fill_between(
            x * across, line - half_width, line + half_width, color=colour(n), alpha=0.15, lw=0
        )
        top.plot(x * across, line, color=colour(n), linewidth=1.1)
        draw_runs(bottom, n, plot.x * across, plot.residuals * up, plot.used)
        handles.append(draw_runs(top, n, plot.x * across, plot.plotted_y * up, plot.used))
        spread = (plot.intercept.error or 0) * up
        value, error = even_decimals([plot.intercept.value * up, spread], 3, spread)
        labels.append(f"{printable(name)}: {value} ± {error}" if name else f"{value} ± {error}")
    if len(plots) <= _MOST_IN_A_LEGEND:
        top.legend(
            handles, labels, title="Intercept ± standard error", loc="upper left", alignment="left"
        )
    if any(plot.outside_x is not None for _, plot in plots):
        ordinate = "(1/UA − c x_o)"
    elif y_power:
        ordinate = "/ UA"
    else:
        ordinate = "1/UA"
    top.set_ylabel(f"{_scaled(ordinate, y_power)}  [{unit.label}]")
    top.set_xlim(left=0)
    top.tick_params(labelbottom=False)
    key = "Shaded: 95 % confidence band"
    if not all(plot.used.all() for _, plot in plots):
        key += "; hollow points are left out"
    top.text(0.99, 0.02, key, transform=top.transAxes, ha="right", color="0.35", fontsize=8)
    bottom.axhline(0, color="0.4", linewidth=0.8)
    bottom.set_ylabel("Residual")
    definition = _x_definition([plot for _, plot in plots], system)
    bottom.set_xlabel(f"{_scaled('x', x_power)},  where {definition}")
    for axes in (top, bottom):
        axes.grid(True)


def wilson_plot(title: str, plots: list[WilsonPlot], system: System, kind: str) -> bytes:
    """Return the figure of these Wilson plots, with their residuals below."""
    with new_figure(6.8, 5.2) as figure:
        top, bottom = figure.subplots(2, 1, sharex=True, height_ratios=[3.2, 1])
        _draw_lines(top, bottom, [(plot.reduced.runs.roster.group, plot) for plot in plots], system)
        return render(figure, title, kind)


def _place_runs(axes: Axes, series: list[ReducedRuns], system: System) -> list[Array]:
    """Label the x axis, and return each series' places on it: by date, by flow or in order."""
    first, rosters = series[0].runs, [each.runs.roster for each in series]
    dates_by_series = [each.dates or [] for each in rosters]
    typed = list(dict.fromkeys(chain(*dates_by_series)))
    if len(typed) > 1 and all(dates_by_series):
        places = sure_dates(typed)
        if places is None:  # day and month are in doubt
            places = np.arange(len(typed))
            label_evenly(axes, typed)
            axes.set_xlabel("Date as written, evenly spaced in the file's order")
        place_of = dict(zip(typed, places, strict=True))
        return [np.array([place_of[date] for date in dates]) for dates in dates_by_series]
    if first.inside.flow is None and first.outside.flow is None:
        axes.set_xlabel("Runs, in the file's order")
        axes.locator_params(axis="x", integer=True)
        return [1 + np.arange(len(each.labels)) for each in rosters]
    side = varied_sides(first.inside, first.outside, first.roster.used)[0]
    unit = shown_unit("mass_flow", system)
    axes.set_xlabel(f"{side.capitalize()} flow  [{unit.label}]")
    return [unit.from_si(known(each.runs.stream(side).flow)) for each in series]


def runs_plot(title: str, series: list[ReducedRuns], system: System, kind: str) -> bytes:
    """Return the figure of UA against the date, or else against the flow."""
    unit, rosters = shown_unit("conductance", system), [each.runs.roster for each in series]
    with new_figure(6.8, 4.0) as figure:
        axes = figure.subplots()
        across = _place_runs(axes, series, system)
        handles = [
            draw_runs(axes, n, across[n], unit.from_si(each.ua), rosters[n].used)
            for n, each in enumerate(series)
        ]
        if 1 < len(series) <= _MOST_IN_A_LEGEND:
            axes.legend(handles, [printable(each.group) for each in rosters])
        if not all(each.used.all() for each in rosters):
            axes.set_title("Hollow points are left out", loc="right", color="0.35", fontsize=8)
        axes.set_ylabel(f"UA  [{unit.label}]")
        axes.grid(True)
        return render(figure, title, kind)


def _draw_bonds(axes: Axes, whole: BondStudy, system: System) -> None:
    study: Comparison = whole.comparison
    unit, places = shown_unit("resistance", system), np.arange(len(study.specimens))
    methods = study.methods
    has_errors = False
    for n, method in enumerate(methods):
        is_to_use = method == methods[-1]
        estimates = [getattr(each, method).resistance for each in study.specimens]
        values = np.array([each.value for each in estimates])
        if is_to_use:
            highs = values + [tube.tested.bond.half_width or 0.0 for tube in whole.tubes]
        else:
            highs = values + [each.half_width for each in estimates]
        has_errors |= bool((highs > values).any())
        shift = (n - (len(methods) - 1) / 2) * 0.16
        axes.errorbar(
            places + shift,
            1e6 * values / unit.factor,
            1e6 * (highs - values) / unit.factor,
            fmt=MARKERS[n],
            color="0.1" if is_to_use else "0.6",
            capsize=3,
            label=f"{method}, to use" if is_to_use else method,
        )
    axes.axhline(0, color="0.4", linewidth=0.8)
    axes.set_xticks(places, [printable(each.specimen.name) for each in study.specimens])
    axes.set_xlim(-0.5, len(places) - 0.5)
    axes.set_ylabel(f"10⁶ R_b  [{unit.label}]")
    axes.set_xlabel("Bond resistance, with 95 % intervals" if has_errors else "Bond resistance")
    axes.grid(True, axis="y")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)


def bond_plot(title: str, study: BondStudy, system: System, kind: str) -> bytes:
    """Return the figure of a study's bond resistances, under its Wilson plots if it has any."""
    if study.is_batch:
        return batch_plot(title, study, system, kind)
    comparison = study.comparison
    plots = comparison.measured.plots
    with new_figure(6.8, 7.4 if plots else 3.6) as figure:
        if plots:
            top, middle, bottom = figure.subplots(3, 1, height_ratios=[3.2, 1, 2])
            middle.sharex(top)
            names = [each.specimen.name for each in (comparison.reference, *comparison.specimens)]
            _draw_lines(top, middle, list(zip(names, plots, strict=True)), system)
        else:
            bottom = figure.subplots()
        _draw_bonds(bottom, study, system)
        return render(figure, title, kind)
