"""A bond study's tubes, and the 1/U that each was found to have."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from finrate.findings import Finding, Findings, Refusal
from finrate.kinds import Kind
from finrate.lab.coefficients import inside_flow
from finrate.lab.diagnostics import NEGLIGIBLE, diagnose
from finrate.lab.reduction import reduce_runs
from finrate.lab.regression import Estimate, Regression, least_squares
from finrate.lab.rig import Rig
from finrate.lab.runs import FlowRuns, SteamRuns
from finrate.lab.steam import reduce_steam
from finrate.lab.wilson import WilsonOptions, WilsonPlot, fit_wilson, settle_walls
from finrate.numeric import Array, known

_SAME_SLOPES_LEVEL = 0.01


@dataclass(frozen=True)
class Specimen:
    """Exactly one of `runs`, `intercept` and `overall_coefficient` is set."""

    name: str
    rig: Rig
    runs: FlowRuns | SteamRuns | None = None
    intercept: float | None = None
    overall_coefficient: float | None = None

    @property
    def run_count(self) -> int | None:
        return int(self.runs.roster.used.sum()) if self.runs else None

    @property
    def at_infinite_flow(self) -> bool:
        return self.intercept is not None or isinstance(self.runs, FlowRuns)


class TubeResistances(NamedTuple):
    """One entry a tube, the reference first."""

    basis: str  # shared, separate, intercepts, steam or coefficients
    resistances: Array  # 1/U
    covariance: Array  # NaN on the diagonal where a value has no error
    freedom: Array
    plots: list[WilsonPlot]  # each tube's line, where a stream flows inside
    warnings: Findings


def about(specimen: Specimen, finding: Finding) -> Finding:
    """Return a finding with the name of its tube in front."""
    return finding._replace(
        text="{tube}: " + finding.text, values={**finding.values, "tube": specimen.name}
    )


def _slope_scale(specimen: Specimen, plot: WilsonPlot) -> float:
    """Return a tube's slope over the shared one: hA goes as flow^n × length / bore^n."""
    tube = specimen.rig.tube
    length = tube.finned_length or specimen.rig.length
    return float(tube.bore**plot.exponent.value / length / plot.plotted.mean_factor)


def _shared_fit(specimens: list[Specimen], plots: list[WilsonPlot]) -> Regression:
    """Return the fit of each tube's intercept, and then of the one slope."""
    owner = np.repeat(np.arange(len(plots)), [plot.count for plot in plots])
    intercepts = [np.where(owner == n, 1.0, 0.0) for n in range(len(plots))]
    x, y = [], []
    for specimen, plot in zip(specimens, plots, strict=True):
        x.append(plot.x[plot.used] * _slope_scale(specimen, plot))
        y.append(plot.reduced.y[plot.used])
    return least_squares([*intercepts, np.concatenate(x)], np.concatenate(y))


def _shared_lines(specimens: list[Specimen], plots: list[WilsonPlot]) -> list[WilsonPlot]:
    """Return each plot with its own part of the shared fit."""
    fit, lines, start = _shared_fit(specimens, plots), [], 0
    for n, (specimen, plot) in enumerate(zip(specimens, plots, strict=True)):
        pick = np.zeros((2, len(plots) + 1))
        pick[0, n], pick[1, -1] = 1, _slope_scale(specimen, plot)
        rows = slice(start, start + plot.count)
        own = fit._replace(
            coefficients=pick @ fit.coefficients,
            covariance=pick @ fit.covariance @ pick.T,
            residuals=fit.residuals[rows],
            leverage=fit.leverage[rows],
        )
        lines.append(replace(plot, regression=own))
        start = rows.stop
    return lines


def _sharing_warnings(plots: list[WilsonPlot], lines: list[WilsonPlot]) -> Findings:
    """Return the doubts about one slope for all. `plots` have their own, and `lines` share it."""
    apart = sum(plot.regression.sum_of_squares for plot in plots)
    together = sum(line.regression.sum_of_squares for line in lines)
    freedom = sum(plot.regression.degrees_of_freedom for plot in plots)
    gain_per_slope = max(together - apart, 0) / (len(plots) - 1)
    f = gain_per_slope / max(apart / freedom, 1e-300)
    pairs = zip(plots, lines, strict=True)
    moved = max(abs(plot.intercept.value - line.intercept.value) for plot, line in pairs)
    y = np.concatenate([plot.reduced.y[plot.used] for plot in plots])
    found = Findings()
    found.add(
        fdtrc(len(plots) - 1, freedom, f) < _SAME_SLOPES_LEVEL and moved > NEGLIGIBLE * y.mean(),
        Kind.CURVATURE,
        "the tubes' own slopes differ by more than chance (F = {f:number}), so the errors of a "
        "shared slope understate the doubt. Compare with --slopes separate.",
        f=f,
    )
    return found


def _share_slope(specimens: list[Specimen], plots: list[WilsonPlot]) -> list[WilsonPlot]:
    """Return the plots with one inside correlation for all."""
    if any(plot.outside_x is not None or plot.exponent.error is not None for plot in plots):
        raise Refusal(
            "a shared slope needs a steady outside flow and a given exponent. Use --slopes"
            " separate."
        )
    if len({plot.plotted.form == "modified" for plot in plots}) > 1:
        raise Refusal(
            "only some of the tubes have the named fluid and the temperatures that the modified"
            " plot needs, so they cannot share a slope. Use --slopes separate."
        )
    return settle_walls(plots, partial(_shared_lines, specimens))


def _own_plot(specimen: Specimen, options: WilsonOptions, arithmetic_mean: bool) -> WilsonPlot:
    assert isinstance(specimen.runs, FlowRuns)
    try:
        plot = fit_wilson(reduce_runs(specimen.runs, arithmetic_mean), options)
        if plot.plotted.side == "outside":
            raise Refusal("only the outside flow varies, and a bond study needs the inside one to.")
    except Refusal as refusal:
        named = about(specimen, refusal.finding)
        raise Refusal(named.text, named.key, True, **named.values) from None
    return plot


def _from_plots(
    specimens: list[Specimen], options: WilsonOptions, arithmetic_mean: bool, shared: bool
) -> TubeResistances:
    plots = [_own_plot(each, options, arithmetic_mean) for each in specimens]
    if shared and len({plot.is_modified for plot in plots}) > 1:
        options = replace(options, modified=True)  # one slope needs one form, for water too
        plots = [_own_plot(each, options, arithmetic_mean) for each in specimens]
    if shared:
        lines = _share_slope(specimens, plots)
        covariance = _shared_fit(specimens, lines).covariance[:-1, :-1]
    else:
        lines = plots
        covariance = np.diag([plot.intercept.error for plot in plots]) ** 2
    found = Findings()
    for specimen, plot, line in zip(specimens, plots, lines, strict=True):
        doubts = diagnose(plot, specimen.rig, shared=line if shared else None)
        doubts += inside_flow(plot.reduced.runs, specimen.rig).warnings
        found.extend(about(specimen, finding) for finding in doubts)
    if shared:
        found += _sharing_warnings(plots, lines)
    areas = np.array([each.rig.area for each in specimens])
    return TubeResistances(
        "shared" if shared else "separate",
        areas * [line.intercept.value for line in lines],
        covariance * np.outer(areas, areas),
        np.array([line.regression.degrees_of_freedom for line in lines]),
        lines,
        found,
    )


def _resistance(specimen: Specimen, inlet_weight: float) -> tuple[Estimate, Findings]:
    """Return 1/U of a tube that has steam runs or a given value. An unknown error is NaN."""
    if isinstance(specimen.runs, SteamRuns):
        test = reduce_steam(specimen.runs, specimen.rig.area, inlet_weight)
        u, error, freedom = known(test.mean_coefficient)
        return Estimate(1 / u, np.nan if error is None else error / u**2, freedom), test.warnings
    if specimen.overall_coefficient:
        return Estimate(1 / specimen.overall_coefficient, np.nan), Findings()
    return Estimate(known(specimen.intercept) * known(specimen.rig.area), np.nan), Findings()


def measure_tubes(
    specimens: list[Specimen],
    options: WilsonOptions,
    arithmetic_mean: bool,
    shared: bool,
    inlet_weight: float,
) -> TubeResistances:
    """Return each tube's 1/U, from Wilson plots, steam runs or the values that are given."""
    first = specimens[0]
    if isinstance(first.runs, FlowRuns):
        return _from_plots(specimens, options, arithmetic_mean, shared)
    if first.runs:
        basis = "steam"
    elif first.intercept:
        basis = "intercepts"
    else:
        basis = "coefficients"
    resistances, found = [], Findings()
    for specimen in specimens:
        resistance, warnings = _resistance(specimen, inlet_weight)
        resistances.append(resistance)
        found.extend(about(specimen, finding) for finding in warnings)
    values, errors, freedoms = np.array(resistances).T
    return TubeResistances(basis, values, np.diag(errors**2), freedoms, [], found)
