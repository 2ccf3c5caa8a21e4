"""The ways in which a Wilson plot misleads, each with what to try."""

import shlex

import numpy as np

from finrate.findings import Finding, Findings, Refusal
from finrate.kinds import Kind
from finrate.lab.abscissa import FilmTerm
from finrate.lab.advice import Remedy, remedies
from finrate.lab.regime import is_laminar, regime_warnings
from finrate.lab.regression import least_squares, outliers, student_t
from finrate.lab.rig import Rig
from finrate.lab.runs import name_runs
from finrate.lab.wilson import WilsonPlot
from finrate.numeric import Array

_CURVATURE_LEVEL = 0.01
# Effects below this share of y are real in noiseless data, and matter to nobody.
NEGLIGIBLE = 0.005
_NARROW_FLOW_RATIO = 2.0
_LOOSE_INTERCEPT = 0.25
_DRIFT, _LARGE_DRIFT = 5.0, 15.0  # K
_STILL = 1.0  # K; an oil's viscosity moves by about 3 % in this
_UNSTEADY_CAPACITY = 1.5  # its highest over its lowest
_LEAST_CHANGE = 1.0  # K; a smaller one is mostly the thermometers' error
_FILES_APART = 0.02  # of y
_BETWEEN_FILES = 0.7  # of the scatter
_CORRECTION_RANGE = (277.0, 378.0)  # 40 to 220 °F
_NO_REMEDY = (
    "Neither a fitted exponent nor leaving out slow runs gives a sound fit. Check which flow is "
    "whose, and that all else stayed steady; `finrate runs` gives each run's UA."
)


def _bend(wilson: WilsonPlot, term: FilmTerm) -> tuple[float, float] | None:
    """Return Student's t of a quadratic term and the intercept with it, if that term matters."""
    used, y = wilson.used, wilson.reduced.y[wilson.used]
    columns = [np.ones(len(y)), *(each.x[used] for each in wilson.terms)]
    if len(y) < len(columns) + 3 or term.exponent.error is not None:
        return None
    try:
        bent = least_squares([*columns, term.x[used] ** 2], y)
    except Refusal:  # too few distinct flows to show a bend
        return None
    t = bent.coefficients[-1] / max(bent.errors[-1], 1e-300)
    shift = bent.coefficients[0] - wilson.intercept.value
    significant = abs(t) > student_t(bent.degrees_of_freedom, _CURVATURE_LEVEL)
    if significant and abs(shift) > NEGLIGIBLE * y.mean():
        return t, bent.coefficients[0]
    return None


def _is_sound(wilson: WilsonPlot) -> bool:
    """Return whether the plot is straight, with a close intercept and slopes that surely rise."""
    intercept = wilson.intercept
    if intercept.half_width >= _LOOSE_INTERCEPT * intercept.value:
        return False
    if any(slope.value <= slope.half_width for slope in wilson.slopes):
        return False
    return not any(_bend(wilson, term) for term in wilson.terms)


def _with_remedies(finding: Finding, tried: list[Remedy], refit: str) -> Finding:
    """Return the finding with the options that mend it, and the intercept that each gives."""
    values, offers = dict(finding.values), []
    for n, (option, flow, mended) in enumerate(tried):
        option = option.replace("{flow", f"{{flow{n}")
        gives = f"an intercept of {{a{n}:inverse_conductance}}"
        fitted = [term.exponent for term in mended.terms if term.exponent.error is not None]
        for exponent in fitted:
            gives += f" and an exponent of {exponent.value:.2f}"
        if fitted:
            option += refit
        offers.append(f"{option}, which gives {gives}")
        values |= {f"flow{n}": flow, f"a{n}": mended.intercept.value}
    advice = f"Try {'; or '.join(offers)}." if offers else _NO_REMEDY
    return finding._replace(text=f"{finding.text} {advice}", values=values)


def _shape_warnings(wilson: WilsonPlot) -> Findings:
    """Return those of a negative or bent fit."""
    found, outside = Findings(), wilson.outside_slope
    for estimate, text in (
        (wilson.intercept, "the intercept is negative, which no real resistance can be."),
        (wilson.slope, "the slope is negative: resistance rose with flow."),
        (outside, "the outside slope is negative: resistance rose with the outside flow."),
    ):
        found.add(estimate is not None and estimate.value <= 0, Kind.NEGATIVE_RESISTANCE, text)
    for t, other in filter(None, (_bend(wilson, term) for term in wilson.terms)):
        found.add(
            True,
            Kind.CURVATURE,
            "the plot shows curvature (t = {t} for a quadratic term), so the intercept is more "
            "uncertain than its standard error says. A parabola gives {other:inverse_conductance}.",
            t=f"{t:.1f}" if abs(t) < 1e3 else f"{t:.0e}",
            other=other,
        )
    return found


def _precision_warnings(wilson: WilsonPlot) -> Findings:
    """Return the doubts about an intercept or a slope that the scatter leaves loose."""
    found, intercept = Findings(), wilson.intercept
    found.add(
        0 < intercept.value <= intercept.half_width,
        Kind.NO_INTERCEPT,
        "the intercept cannot be told from zero: it is {value:inverse_conductance} ± "
        "{half_width:inverse_conductance} at 95 %. Check that all but the flow stayed steady, and "
        "part different series with --group. Or add runs, above all at high flow.",
        value=intercept.value,
        half_width=intercept.half_width,
    )
    found.add(
        _LOOSE_INTERCEPT * intercept.value < intercept.half_width < intercept.value,
        Kind.WEAK_TEST,
        "the intercept is known only to ±{share:fraction}. Add runs, above all at high flow.",
        share=intercept.half_width / (intercept.value or 1),
    )
    for term, slope in zip(wilson.terms, wilson.slopes, strict=True):
        found.add(
            0 < slope.value <= slope.half_width,
            Kind.WEAK_TEST,
            "the slope against the {side} flow cannot be told from zero, so the runs do not give "
            "that side's film. Test over a wider range of flow.",
            side=term.side,
        )
    return found


def _files_differ(wilson: WilsonPlot) -> bool:
    """Return whether most of the scatter is between files that each hold a few runs."""
    files, residuals = wilson.reduced.runs.roster.files, wilson.regression.residuals
    if not files:
        return False
    _, which, counts = np.unique(
        np.array(files)[wilson.used], return_inverse=True, return_counts=True
    )
    offsets = np.bincount(which, residuals) / counts
    notable = np.ptp(offsets) > _FILES_APART * wilson.reduced.y[wilson.used].mean()
    mostly_between = counts @ offsets**2 > _BETWEEN_FILES * residuals @ residuals
    return bool(counts.min() >= 3 and notable and mostly_between)


def _outlier_warnings(wilson: WilsonPlot, odd_among_used: Array) -> Findings:
    found, runs = Findings(), wilson.reduced.runs.roster
    odd = np.zeros_like(wilson.used)
    odd[wilson.used] = odd_among_used
    if odd.any():
        first = shlex.quote(runs.labels[int(odd.argmax())])
        mend = f"Check the readings, and if they are at fault use --exclude {first}"
        if odd.sum() == wilson.used.sum():
            mend = "They disagree, and nothing shows which is wrong. Test the tube again"
        found.add(
            True,
            Kind.OUTLIER,
            "possible outlier, kept in the fit: {runs}. {mend}.",
            runs=name_runs(runs.labels, odd),
            mend=mend,
        )
    return found


def _scatter_warnings(wilson: WilsonPlot) -> Findings:
    least = NEGLIGIBLE * wilson.reduced.y[wilson.used]
    found = _outlier_warnings(wilson, outliers(wilson.regression, least))
    found.add(
        _files_differ(wilson),
        Kind.UNSTEADY,
        "the files lie on different lines, as if the tube changed between them, and one fit is of "
        "none. Use --group file.",
    )
    return found


def _drift(wilson: WilsonPlot) -> Findings:
    """Return a warning for each side whose mean temperature drifts from run to run."""
    found, runs, used = Findings(), wilson.reduced.runs, wilson.used
    inside = runs.inside.fluid.name if runs.inside.fluid.known else "inside"
    for name, stream in (inside, runs.inside), ("outside", runs.outside):
        if stream.inlet is None:
            continue
        mean = stream.mean[used]
        # From a steady inlet the mean moves a little with the flow, and that alone is no drift.
        inlet_moves = np.ptp(stream.inlet[used]) > _DRIFT / 2
        allowed = _DRIFT if inlet_moves else _LARGE_DRIFT
        found.add(
            np.ptp(mean) > allowed,
            Kind.UNSTEADY,
            "the mean {name} temperature drifts from {low:temperature} to {high:temperature}, "
            "and the fit takes the other resistances as constant. Hold it steady, or split "
            "the series with --group.",
            name=name,
            low=mean.min(),
            high=mean.max(),
        )
    return found


def _run_warnings(wilson: WilsonPlot) -> Findings:
    found, reduced, used = Findings(), wilson.reduced, wilson.used
    runs = reduced.runs
    ratio = wilson.plotted.flow[used].max() / wilson.plotted.flow[used].min()
    found.add(
        ratio < _NARROW_FLOW_RATIO,
        Kind.WEAK_TEST,
        "the flow range is narrow (highest over lowest is {ratio:number}), so the line is "
        "extrapolated far beyond the runs. Test over a range of at least 2 to 1.",
        ratio=ratio,
    )
    found += reduced.warnings
    found += _drift(wilson)
    for side, role in (runs.inside, "flow"), (runs.outside, "outside_flow"):
        if side.flow is not None or side.inlet is None:
            continue
        change = side.change[used]
        if change.min() > _LEAST_CHANGE:
            capacity = reduced.duty[used] / change
            found.add(
                capacity.max() > _UNSTEADY_CAPACITY * capacity.min(),
                Kind.UNSTEADY,
                "by the heat balance the second stream's flow varies {ratio:number} to 1, and the "
                "fit takes it as steady. Name its column with --column '{role}=HEADER'.",
                role=role,
                ratio=capacity.max() / capacity.min(),
            )
    return found


def _uncorrected(wilson: WilsonPlot, term: FilmTerm, slope: float) -> Findings:
    """Return a warning if the viscosity of this side's fluid is unknown, and may have moved."""
    found, used = Findings(), wilson.used
    mean = term.stream.mean[used]
    wall = term.wall_temperature(wilson.reduced, slope)[used]
    found.add(
        max(np.ptp(mean), np.ptp(wall)) > _STILL,
        Kind.UNCORRECTED,
        "the viscosity of the {side} fluid is not known, so x is not corrected for temperature. "
        "Yet from run to run the fluid's mean moves by {mean:temperature_difference}, and the wall "
        "by {wall:temperature_difference}. That can shift the intercept by 10 % with a glycol, and "
        "by over 50 % with an oil, however straight the line. Name the fluid, or one like it, with "
        "{option}.",
        side=term.side,
        mean=np.ptp(mean),
        wall=np.ptp(wall),
        option="--fluid" if term.side == "inside" else "--outside-fluid",
    )
    return found


def _correction_warnings(wilson: WilsonPlot, term: FilmTerm, slope: float) -> Findings:
    """Return the ways in which this side's x may not follow its fluid's temperature."""
    found, stream = Findings(), term.stream
    if term.form == "report-34":
        low, high = _CORRECTION_RANGE
        found.add(
            wilson.used & ((stream.mean < low) | (stream.mean > high)),
            Kind.CORRELATION_RANGE,
            "the water correction 1 + 0.011 t is meant for {low:temperature} to "
            "{high:temperature}, and some runs lie outside that. Use --modified.",
            low=low,
            high=high,
        )
    elif term.wall is not None:
        beyond = np.where(wilson.used, abs(term.wall.temperature - term.wall.held), 0)
        worst = beyond.argmax()
        found.add(
            beyond[worst] > 0,
            Kind.WALL_BEYOND_DATA,
            "the {side} wall reaches {wall:temperature}, and the {fluid} is known as a liquid only "
            "as far as {limit:temperature}. Its viscosity at the wall is taken as at that limit. "
            "Check that it does not boil or freeze there.",
            side=term.side,
            wall=term.wall.temperature[worst],
            fluid=stream.fluid.name,
            limit=term.wall.held[worst],
        )
    elif stream.inlet is not None and not stream.fluid.known:
        found += _uncorrected(wilson, term, slope)
    return found


def diagnose(
    wilson: WilsonPlot,
    rig: Rig | None,
    arrangement_is_open: bool = False,
    shared: WilsonPlot | None = None,
) -> Findings:
    """Return the plot's warnings. `shared` is its line in a study whose tubes share one slope."""
    found = _shape_warnings(wilson)
    # The first carries the options that mend them all. Laminar runs have their own advice.
    if found and not is_laminar(wilson, rig):
        tried = remedies(wilson, _is_sound, arrangement_is_open)
        found[0] = _with_remedies(found[0], tried, " --slopes separate" if shared else "")
    found += regime_warnings(wilson, rig)
    found += _scatter_warnings(wilson)
    found += _precision_warnings(shared or wilson)
    found += _run_warnings(wilson)
    for term, slope in zip(wilson.terms, wilson.slopes, strict=True):
        found += _correction_warnings(wilson, term, slope.value)
    return found


def diagnose_points(shared: WilsonPlot, rig: Rig, odd: Array) -> Findings:
    """Return the warnings of runs with no line of their own. `odd` marks the study's outliers."""
    found = regime_warnings(shared, rig)
    found += _outlier_warnings(shared, odd)
    found += shared.reduced.warnings
    found += _drift(shared)
    found += _correction_warnings(shared, shared.plotted, shared.slope.value)
    return found
