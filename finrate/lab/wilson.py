"""The Wilson plot: 1/UA against a power of the flow, carried to infinite flow (Report 34)."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from finrate.findings import Refusal
from finrate.lab.reduction import Reduced
from finrate.lab.regression import Estimate, Regression, least_squares, student_t
from finrate.lab.runs import FlowRuns, varied_sides
from finrate.numeric import Array, known

_EXPONENT_SEARCH = np.linspace(0.05, 2.5, 50)
_SEE_RUNS = " `finrate runs` gives each run's UA with no fit."


@dataclass(frozen=True)
class WilsonOptions:
    exponent: float | None  # None to fit it
    outside_exponent: float | None
    temperature_correction: bool | None = None  # None: for water inside only
    flow_scale: float = 1.0  # x is built on flow over this, so it sets the size of the slope


class Term(NamedTuple):
    """One side's resistance: slope · x."""

    side: str
    flow: Array  # over the scale
    correction: Array | None  # 1 + 0.011 t_w
    exponent: Estimate

    @property
    def x(self) -> Array:
        x: Array = self.flow**-self.exponent.value
        return x if self.correction is None else x / self.correction


@dataclass(frozen=True)
class Wilson:
    """y = intercept + slope x, plus outside_slope outside_x when both flows vary.

    x is the inside flow's, unless only the outside one varies.
    """

    reduced: Reduced
    options: WilsonOptions
    terms: tuple[Term, ...]
    regression: Regression

    @property
    def plotted(self) -> Term:
        return self.terms[0]

    @property
    def second(self) -> Term | None:
        return self.terms[1] if len(self.terms) > 1 else None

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
        """y less the second flow's term, which puts every run on the one line."""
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
        """1/UA at infinite inside flow, with the outside as it was on average."""
        if self.outside_x is None:
            return self.intercept
        fit = self.regression
        weights = np.zeros(len(fit.coefficients))
        weights[[0, 2]] = 1, self.outside_x[self.used].mean()
        error = float(np.sqrt(abs(weights @ fit.covariance @ weights)))
        return Estimate(float(weights @ fit.coefficients), error, fit.degrees_of_freedom)

    def band(self, x: Array) -> tuple[Array, Array]:
        """The line at each x, and the half-width of its 95 % confidence band."""
        fit = self.regression
        gradient = np.zeros((len(fit.coefficients), len(x)))
        gradient[0], gradient[1] = 1, x
        if self.exponent.error is not None:
            correction = 1.0 if self.plotted.correction is None else self.plotted.correction.mean()
            logarithm = np.log(np.maximum(x * correction, 1e-300)) / self.exponent.value
            gradient[1 + len(self.terms)] = self.slope.value * x * logarithm
        variance = np.maximum((gradient * (fit.covariance @ gradient)).sum(axis=0), 0)
        reach = student_t(fit.degrees_of_freedom) * np.sqrt(variance)
        return self.intercept.value + self.slope.value * x, reach


def _term(runs: FlowRuns, side: str, plotted: bool, options: WilsonOptions) -> Term:
    stream, wanted = getattr(runs, side), options.temperature_correction
    wanted = side == "inside" and stream.fluid.name == "water" if wanted is None else wanted
    correction = None
    if wanted and plotted and stream.mean is not None:
        correction = 1 + 0.011 * (1.8 * stream.mean - 459.67)  # McAdams's factor is in °F
    exponent = options.exponent if side == "inside" else options.outside_exponent
    return Term(side, stream.flow / options.flow_scale, correction, Estimate(exponent or np.nan))


def _fit_exponents(terms: list[Term], y: Array, used: Array) -> tuple[list[Term], Regression]:
    """The errors are those of the fit made linear in the exponents about their best values."""
    from scipy.optimize import least_squares as minimise

    free = [n for n, term in enumerate(terms) if np.isnan(term.exponent.value)]

    def with_exponents(values: Array) -> list[Term]:
        chosen = dict(zip(free, map(float, values), strict=True))
        return [
            t._replace(exponent=Estimate(chosen.get(n, t.exponent.value)))
            for n, t in enumerate(terms)
        ]

    def line(values: Array) -> Regression:
        return least_squares([np.ones(len(y)), *(t.x[used] for t in with_exponents(values))], y)

    def misfit(values: Array) -> Array:
        return np.asarray(line(values).residuals / y.mean())

    grid = np.array(list(product(_EXPONENT_SEARCH[:: 2 * len(free) - 1], repeat=len(free))))
    start = grid[np.argmin([line(values).sum_of_squares for values in grid])]
    low, high = _EXPONENT_SEARCH[[0, -1]]
    best = minimise(misfit, start, "3-point", (low, high), xtol=1e-14, ftol=None, gtol=None).x
    if best.min() < low + 0.02 or best.max() > high - 0.02:
        raise Refusal(
            "these runs do not fix an exponent between {low} and {high}. Give one, or widen the "
            "range of flow." + _SEE_RUNS,
            low=low,
            high=high,
        )
    terms, slopes = with_exponents(best), line(best).coefficients[1:]
    changes = [-slopes[n] * (terms[n].x * np.log(terms[n].flow))[used] for n in free]
    fit = least_squares([np.ones(len(y)), *(term.x[used] for term in terms), *changes], y)
    for k, n in enumerate(free):
        error = fit.estimate(1 + len(terms) + k)
        terms[n] = terms[n]._replace(exponent=error._replace(value=float(best[k])))
    return terms, fit


def fit_wilson(reduced: Reduced, options: WilsonOptions) -> Wilson:
    runs, used = reduced.runs, reduced.runs.roster.used
    terms = [
        _term(runs, side, n == 0, options)
        for n, side in enumerate(varied_sides(runs.inside, runs.outside, used))
    ]
    y, free = reduced.y[used], sum(np.isnan(term.exponent.value) for term in terms)
    flow = known(terms[0].flow)[used]
    logged = runs.roster.samples is not None and len(y) == 1
    if logged or (len(y) > 2 and flow.max() < 1.001 * flow.min()):
        raise Refusal(
            "every row has the same {side} flow, and a Wilson plot needs that flow to vary."
            + _SEE_RUNS,
            side=terms[0].side,
        )
    if len(y) < 2 + len(terms) + free:
        raise Refusal(
            "this fit needs at least {needed} runs to have an error, and it has {count}."
            + _SEE_RUNS,
            needed=2 + len(terms) + free,
            count=len(y),
        )
    try:
        if free:
            terms, fit = _fit_exponents(terms, y, used)
        else:
            fit = least_squares([np.ones(len(y)), *(term.x[used] for term in terms)], y)
    except Refusal as refusal:
        text = refusal.finding.text.removesuffix(_SEE_RUNS) + _SEE_RUNS
        raise Refusal(text, "", True, **refusal.finding.values) from None
    return Wilson(reduced, options, tuple(terms), fit)
