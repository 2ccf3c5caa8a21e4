"""A bond study's tubes, and the 1/U that each was found to have."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from finrate.findings import Finding, Findings, Refusal
from finrate.kinds import Kind
from finrate.lab.coefficients import inside_flow
from finrate.lab.diagnostics import NEGLIGIBLE, diagnose, diagnose_points
from finrate.lab.reduction import reduce_runs
from finrate.lab.regression import Estimate, Regression, least_squares, outliers
from finrate.lab.rig import Rig
from finrate.lab.runs import FlowRuns, SteamRuns, flow_varies
from finrate.lab.steam import SteamTest, reduce_steam
from finrate.lab.wilson import WilsonOptions, WilsonPlot, fit_wilson, settle_walls, without_a_line
from finrate.numeric import Array, known

_SAME_SLOPES_LEVEL = 0.01
_FEWEST_FOR_A_LINE = 3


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
        terms = [n, -1]  # its intercept, and the slope
        scale = np.array([1, _slope_scale(specimen, plot)])
        rows = slice(start, start + plot.count)
        own = fit._replace(
            coefficients=fit.coefficients[terms] * scale,
            covariance=fit.covariance[np.ix_(terms, terms)] * np.outer(scale, scale),
            residuals=fit.residuals[rows],
            leverage=fit.leverage[rows],
        )
        lines.append(replace(plot, regression=own))
        start = rows.stop
    return lines


def _sharing_warnings(plots: list[WilsonPlot], lines: list[WilsonPlot]) -> Findings:
    """Return the doubts about one slope for all. `plots` have their own, and `lines` share it."""
    found = Findings()
    lines = [line for plot, line in zip(plots, lines, strict=True) if plot.has_a_line]
    plots = [plot for plot in plots if plot.has_a_line]
    if len(plots) < 2:
        return found
    apart = sum(plot.regression.sum_of_squares for plot in plots)
    together = sum(line.regression.sum_of_squares for line in lines)
    freedom = sum(plot.regression.degrees_of_freedom for plot in plots)
    gain_per_slope = max(together - apart, 0) / (len(plots) - 1)
    f = gain_per_slope / max(apart / freedom, 1e-300)
    pairs = zip(plots, lines, strict=True)
    moved = max(abs(plot.intercept.value - line.intercept.value) for plot, line in pairs)
    y = np.concatenate([plot.reduced.y[plot.used] for plot in plots])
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
    for specimen, plot in zip(specimens, plots, strict=True):
        if plot.outside_x is not None:
            raise Refusal(
                "a shared slope needs a steady outside flow, and that of {tube} changes between "
                "its runs. Leave out the odd ones with `exclude:` in its entry; or, with three "
                "runs or more for every tube, use --slopes separate.",
                tube=specimen.name,
            )
    if any(plot.exponent.error is not None for plot in plots):
        raise Refusal("a shared slope needs a given exponent. Use --slopes separate.")
    if len({plot.plotted.form == "modified" for plot in plots}) > 1:
        raise Refusal(
            "only some of the tubes have the named fluid and the temperatures that the modified"
            " plot needs, so they cannot share a slope. Use --slopes separate."
        )
    return settle_walls(plots, partial(_shared_lines, specimens))


def _fixes_a_line(specimen: Specimen) -> bool:
    assert isinstance(specimen.runs, FlowRuns)
    flow, used = specimen.runs.inside.flow, specimen.runs.roster.used
    return flow is None or (used.sum() >= _FEWEST_FOR_A_LINE and flow_varies(flow[used]))


def _own_plot(
    specimen: Specimen, options: WilsonOptions, arithmetic_mean: bool, has_a_lender: bool
) -> WilsonPlot:
    """Return a tube's plot. `has_a_lender` says that another tube can give it a slope."""
    assert isinstance(specimen.runs, FlowRuns)
    reduced = reduce_runs(specimen.runs, arithmetic_mean)
    try:
        if has_a_lender and specimen.run_count and not _fixes_a_line(specimen):
            plot = without_a_line(reduced, options)
        else:
            plot = fit_wilson(reduced, options)
        if plot.plotted.side == "outside":
            raise Refusal("only the outside flow varies, and a bond study needs the inside one to.")
    except Refusal as refusal:
        named = about(specimen, refusal.finding)
        raise Refusal(named.text, named.key, True, **named.values) from None
    return plot


def _study_outliers(fit: Regression, lines: list[WilsonPlot]) -> list[Array]:
    """Return, tube by tube, the runs that lie far from the shared fit."""
    y = np.concatenate([line.reduced.y[line.used] for line in lines])
    ends = np.cumsum([line.count for line in lines])
    return np.split(outliers(fit, NEGLIGIBLE * y), ends[:-1])


def _noise_scale(plot: WilsonPlot) -> Array:
    """Return what each run's error in y goes as: δy = y δt / Δt, for a thermometer's δt."""
    runs, y = plot.reduced.runs, plot.reduced.y[plot.used]
    if runs.inside.inlet is None or runs.inside.steady:
        return np.asarray(y)
    return np.asarray(y / runs.inside.change[plot.used])


def _unseen_variance(plots: list[WilsonPlot], fit: Regression) -> Array:
    """Return what the study's scatter misses of each intercept that has no line of its own.

    A tube that passes less heat warms its water less, so the same thermometers fix it less well.
    """
    seen = np.concatenate([_noise_scale(plot) for plot in plots if plot.has_a_line])
    extra = np.zeros(len(plots))
    for n, plot in enumerate(plots):
        if not plot.has_a_line:
            ratio = np.mean(_noise_scale(plot) ** 2) / np.mean(seen**2)
            extra[n] = fit.variance * max(ratio - 1, 0.0) / plot.count
    return extra


def _from_plots(
    specimens: list[Specimen], options: WilsonOptions, arithmetic_mean: bool, shared: bool
) -> TubeResistances:
    has_a_lender = shared and any(map(_fixes_a_line, specimens))
    plots = [_own_plot(each, options, arithmetic_mean, has_a_lender) for each in specimens]
    if shared and len({plot.is_modified for plot in plots}) > 1:
        options = replace(options, modified=True)  # one slope needs one form, for water too
        plots = [_own_plot(each, options, arithmetic_mean, has_a_lender) for each in specimens]
    if shared:
        lines = _share_slope(specimens, plots)
        fit = _shared_fit(specimens, lines)
        covariance = fit.covariance[:-1, :-1] + np.diag(_unseen_variance(plots, fit))
        odd_runs = _study_outliers(fit, lines)
    else:
        lines = plots
        covariance = np.diag([plot.intercept.error for plot in plots]) ** 2
    found = Findings()
    for n, (specimen, plot, line) in enumerate(zip(specimens, plots, lines, strict=True)):
        if plot.has_a_line:
            doubts = diagnose(plot, specimen.rig, shared=line if shared else None)
        else:
            doubts = diagnose_points(line, specimen.rig, odd_runs[n])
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


def _pooled_scatter(tests: list[SteamTest]) -> tuple[float, int]:
    """Return the standard deviation of one run as a share of UA, and its degrees of freedom."""
    squares, freedom = 0.0, 0
    for test in tests:
        shares = test.ua[test.runs.roster.used] / test.mean_ua.value
        squares += float(((shares - 1) ** 2).sum())
        freedom += test.run_count - 1
    return (squares / freedom) ** 0.5 if freedom else np.nan, freedom


def _from_steam(specimens: list[Specimen], inlet_weight: float) -> TubeResistances:
    """Return each tube's mean 1/U. One with a single run takes the scatter of the whole study."""
    tests = []
    for specimen in specimens:
        assert isinstance(specimen.runs, SteamRuns)
        tests.append(reduce_steam(specimen.runs, specimen.rig.area, inlet_weight))
    scatter, pooled_freedom = _pooled_scatter(tests)
    resistances, found = [], Findings()
    for specimen, test in zip(specimens, tests, strict=True):
        u, error, freedom = known(test.mean_coefficient)
        if error is None:
            resistances.append(Estimate(1 / u, scatter / u, pooled_freedom))
        else:
            resistances.append(Estimate(1 / u, error / u**2, freedom))
        if error is not None or not pooled_freedom:
            found.extend(about(specimen, finding) for finding in test.warnings)
    values, errors, freedoms = np.array(resistances).T
    return TubeResistances("steam", values, np.diag(errors**2), freedoms, [], found)


def _as_given(specimens: list[Specimen]) -> TubeResistances:
    """Return the 1/U of given intercepts or coefficients, which have no error."""
    if specimens[0].intercept:
        basis = "intercepts"
        values = [known(each.intercept) * known(each.rig.area) for each in specimens]
    else:
        basis = "coefficients"
        values = [1 / known(each.overall_coefficient) for each in specimens]
    covariance = np.diag(np.full(len(values), np.nan))
    freedom = np.full(len(values), np.inf)
    return TubeResistances(basis, np.array(values), covariance, freedom, [], Findings())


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
        return _from_steam(specimens, inlet_weight)
    return _as_given(specimens)
