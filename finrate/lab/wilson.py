"""The Wilson plot: 1/UA against a power of the flow, carried to infinite flow (Report 34)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from finrate.findings import Refusal
from finrate.lab.abscissa import FilmTerm, PlotForm, film_properties
from finrate.lab.reduction import ReducedRuns
from finrate.lab.regression import Estimate, Regression, least_squares, student_t
from finrate.lab.runs import FlowRuns, RigStream, varied_sides
from finrate.numeric import Array, known

_EXPONENT_SEARCH = np.linspace(0.05, 2.5, 50)
_NEAR_THE_END = 0.02  # of that search, where an exponent is not to be trusted
_FIRST_EXPONENTS = {"inside": 0.8, "outside": 0.6}  # to place the wall before one is fitted
_SAME_FLOW = 1.001
_SETTLED_WALL = 1e-6  # K
_MOST_ROUNDS = 100
_SEE_RUNS = " `finrate runs` gives each run's UA with no fit."


@dataclass(frozen=True)
class WilsonOptions:
    exponent: float | None  # None to fit it
    outside_exponent: float | None
    temperature_correction: bool | None = None  # None: as suits each fluid
    flow_scale: float = 1.0  # x is built on flow over this, so it sets the size of the slope
    modified: bool = False  # for water too
    exponent_is_default: bool = False

    def exponent_of(self, side: str) -> float | None:
        return self.exponent if side == "inside" else self.outside_exponent


@dataclass(frozen=True)
class WilsonPlot:
    """y = intercept + slope x, plus outside_slope outside_x when both flows vary.

    x is the inside flow's, unless only the outside one varies.
    """

    reduced: ReducedRuns
    options: WilsonOptions
    terms: tuple[FilmTerm, ...]
    regression: Regression

    @property
    def plotted(self) -> FilmTerm:
        return self.terms[0]

    @property
    def second(self) -> FilmTerm | None:
        return self.terms[1] if len(self.terms) > 1 else None

    @property
    def has_a_line(self) -> bool:
        return self.regression.coefficients.size > 0

    @property
    def is_modified(self) -> bool:
        return any(term.form == "modified" for term in self.terms)

    @property
    def x(self) -> Array:
        return self.plotted.x

    @property
    def outside_x(self) -> Array | None:
        return self.second.x if self.second else None

    @property
    def exponent(self) -> Estimate:
        return self.plotted.exponent

    @property
    def outside_exponent(self) -> Estimate | None:
        return self.terms[-1].exponent if self.terms[-1].side == "outside" else None

    @property
    def intercept(self) -> Estimate:
        return self.regression.estimate(0)

    @property
    def slope(self) -> Estimate:
        return self.regression.estimate(1)

    @property
    def slopes(self) -> list[Estimate]:
        """Return the slope of each term."""
        return [self.regression.estimate(1 + n) for n in range(len(self.terms))]

    @property
    def outside_slope(self) -> Estimate | None:
        return None if self.outside_x is None else self.regression.estimate(2)

    @property
    def used(self) -> Array:
        return self.reduced.runs.roster.used

    @property
    def count(self) -> int:
        return int(self.used.sum())

    @property
    def plotted_y(self) -> Array:
        """Return y less the second flow's term, which puts every run on the one line."""
        if self.outside_x is None:
            return self.reduced.y
        return self.reduced.y - self.regression.estimate(2).value * self.outside_x

    @property
    def residuals(self) -> Array:
        return self.plotted_y - self.intercept.value - self.slope.value * self.x

    @property
    def r_squared(self) -> float:
        spread = float(self.reduced.y[self.used].var()) * self.count
        return 1 - self.regression.sum_of_squares / spread if spread else 0.0

    @property
    def intercept_at_mean_outside_flow(self) -> Estimate:
        """Return 1/UA at infinite inside flow, with the outside as it was on average."""
        if self.outside_x is None:
            return self.intercept
        fit = self.regression
        weights = np.zeros(len(fit.coefficients))
        weights[[0, 2]] = 1, self.outside_x[self.used].mean()
        error = float(np.sqrt(abs(weights @ fit.covariance @ weights)))
        return Estimate(float(weights @ fit.coefficients), error, fit.degrees_of_freedom)

    def band(self, x: Array) -> tuple[Array, Array]:
        """Return the line at each x, and the half-width of its 95 % confidence band."""
        fit = self.regression
        gradient = np.zeros((len(fit.coefficients), len(x)))
        gradient[0], gradient[1] = 1, x
        if self.exponent.error is not None:
            correction = self.plotted.correction.mean()
            logarithm = np.log(np.maximum(x * correction, 1e-300)) / self.exponent.value
            gradient[1 + len(self.terms)] = self.slope.value * x * logarithm
        variance = np.maximum((gradient * (fit.covariance @ gradient)).sum(axis=0), 0)
        half_width = student_t(fit.degrees_of_freedom) * np.sqrt(variance)
        return self.intercept.value + self.slope.value * x, half_width

    def with_walls(self) -> "WilsonPlot":
        """Return this plot with each liquid's wall where the line puts it, yet to be refitted."""
        pairs = zip(self.terms, self.slopes, strict=True)
        terms = tuple(term.with_wall(self.reduced, slope.value) for term, slope in pairs)
        return replace(self, terms=terms)


def _form(stream: RigStream, side: str, plotted: bool, options: WilsonOptions) -> PlotForm:
    """Return the form of x for this side. Report 34's is only ever that of the plotted one."""
    if stream.inlet is None or options.temperature_correction is False:
        return "plain"
    is_water = stream.fluid.name == "water"
    if stream.fluid.known and (options.modified or not is_water):
        return "modified"
    if plotted and (options.temperature_correction or (is_water and side == "inside")):
        return "report-34"
    return "plain"


def _terms(runs: FlowRuns, options: WilsonOptions) -> list[FilmTerm]:
    terms: list[FilmTerm] = []
    for side in varied_sides(runs.inside, runs.outside, runs.roster.used):
        stream = runs.stream(side)
        is_plotted = not terms
        form = _form(stream, side, is_plotted, options)
        flow = known(stream.flow) / options.flow_scale
        exponent = Estimate(options.exponent_of(side) or _FIRST_EXPONENTS[side])
        film = film_properties(stream) if form == "modified" else None
        terms.append(FilmTerm(side, form, stream, flow, exponent, runs.roster.used, film))
    return terms


def _line(terms: Sequence[FilmTerm], y: Array, *more: Array) -> Regression:
    """Return the fit of y to the terms, and to any `more` columns, over the runs that are used."""
    used = terms[0].used
    columns = [np.ones(len(y)), *(term.x for term in terms), *more]
    return least_squares([column[used] for column in columns], y[used])


def _with_given_exponents(plot: WilsonPlot) -> WilsonPlot:
    return replace(plot, regression=_line(plot.terms, plot.reduced.y))


def _free_terms(terms: Sequence[FilmTerm], options: WilsonOptions) -> list[int]:
    """Return the places of those whose exponent is to be fitted."""
    return [n for n, term in enumerate(terms) if options.exponent_of(term.side) is None]


def _with_fitted_exponents(plot: WilsonPlot) -> WilsonPlot:
    """Return the best fit. Its errors are those of the fit made linear in the exponents."""
    from scipy.optimize import least_squares as minimise

    y, free = plot.reduced.y, _free_terms(plot.terms, plot.options)

    def terms_at(exponents: Array) -> list[FilmTerm]:
        terms = list(plot.terms)
        for n, exponent in zip(free, exponents, strict=True):
            terms[n] = terms[n]._replace(exponent=Estimate(float(exponent)))
        return terms

    def misfit(exponents: Array) -> Array:
        return np.asarray(_line(terms_at(exponents), y).residuals / y[plot.used].mean())

    steps = _EXPONENT_SEARCH if len(free) == 1 else _EXPONENT_SEARCH[::3]
    grid = np.array(list(product(steps, repeat=len(free))))
    start = grid[np.argmin([np.linalg.norm(misfit(exponents)) for exponents in grid])]
    low, high = _EXPONENT_SEARCH[[0, -1]]
    best = minimise(misfit, start, "3-point", (low, high), xtol=1e-14, ftol=None, gtol=None).x
    if best.min() < low + _NEAR_THE_END or best.max() > high - _NEAR_THE_END:
        raise Refusal(
            "these runs do not fix an exponent between {low} and {high}. Give one, or widen the "
            "range of flow.",
            low=low,
            high=high,
        )
    terms = terms_at(best)
    slopes = _line(terms, y).coefficients[1:]
    fit = _line(terms, y, *(slopes[n] * terms[n].x_by_exponent for n in free))
    for k, n in enumerate(free):
        error = fit.estimate(1 + len(terms) + k)
        terms[n] = terms[n]._replace(exponent=error._replace(value=float(best[k])))
    return replace(plot, terms=tuple(terms), regression=fit)


def _wall_movement(before: WilsonPlot, after: WilsonPlot) -> float:
    moved = 0.0
    for old, new in zip(before.terms, after.terms, strict=True):
        if new.wall is None:
            continue
        if old.wall is None:
            return np.inf
        moved = max(moved, float(abs(new.wall.temperature - old.wall.temperature).max()))
    return moved


def settle_walls(
    plots: list[WilsonPlot], fit: Callable[[list[WilsonPlot]], list[WilsonPlot]]
) -> list[WilsonPlot]:
    """Return the plots once `fit` no longer moves any liquid's wall temperature."""
    for _ in range(_MOST_ROUNDS):
        plots = fit(plots)
        moved = [plot.with_walls() for plot in plots]
        if max(map(_wall_movement, plots, moved)) < _SETTLED_WALL:
            return plots
        plots = moved
    raise Refusal(
        "the wall temperatures of the modified plot do not settle. Give the exponent, or widen the"
        " range of flow."
    )


def _require_enough_runs(runs: FlowRuns, terms: list[FilmTerm], options: WilsonOptions) -> None:
    flow = terms[0].flow[runs.roster.used]
    one_log = runs.roster.samples is not None and len(flow) == 1
    if one_log or (len(flow) > 2 and flow.max() < _SAME_FLOW * flow.min()):
        raise Refusal(
            "every run has the same {side} flow, and a Wilson plot needs that flow to vary.",
            side=terms[0].side,
        )
    needed = 2 + len(terms) + len(_free_terms(terms, options))
    if len(flow) < needed:
        raise Refusal(
            "this fit needs at least {needed} runs to have an error, and it has {count}.",
            needed=needed,
            count=len(flow),
        )


def without_a_line(reduced: ReducedRuns, options: WilsonOptions) -> WilsonPlot:
    """Return the points of runs that cannot fix a line, and are to take a slope from others."""
    nothing = np.empty(0)
    unfitted = Regression(nothing, nothing, nothing, nothing, degrees_of_freedom=0)
    return WilsonPlot(reduced, options, tuple(_terms(reduced.runs, options)), unfitted)


def fit_wilson(reduced: ReducedRuns, options: WilsonOptions) -> WilsonPlot:
    """Return the line through the runs, with x in the form that suits each side's fluid."""
    terms = _terms(reduced.runs, options)
    try:
        _require_enough_runs(reduced.runs, terms, options)
        plots = [WilsonPlot(reduced, options, tuple(terms), _line(terms, reduced.y))]
        plots = settle_walls(plots, lambda each: [_with_given_exponents(each[0])])
        if _free_terms(terms, options):
            plots = settle_walls(plots, lambda each: [_with_fitted_exponents(each[0])])
    except Refusal as refusal:
        finding = refusal.finding
        raise Refusal(finding.text + _SEE_RUNS, "", True, **finding.values) from None
    return plots[0]
