"""What a design may choose from, and what it must meet."""

import itertools
import math
import operator
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from finrate.errors import misuse, refuse
from finrate.findings import Finding, Remark
from finrate.inputs.case.build import build_case, refuse_if_incomplete
from finrate.inputs.document.alternatives import FLOWS, TUBE_COUNTS, alternatives_to
from finrate.inputs.document.document import Document
from finrate.inputs.series.axes import Axis, axis_remarks, parse_axes
from finrate.jobs.rating.points import rate_rows
from finrate.jobs.rating.rated import RatedPoints
from finrate.jobs.rating.single import rate_document
from finrate.jobs.search.fewest import MOST_TUBES, Trial
from finrate.jobs.search.goals import Limit, find_field, limit_remarks, parse_limit
from finrate.kinds import Kind
from finrate.numeric import Array, Mask, Real, known
from finrate.physics.bundle.rating import VERDICT_ROUNDING, Bundle
from finrate.physics.model import QuickRating
from finrate.physics.result import Rating
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.rating.search.design import AREA, POWER
from finrate.reports.render.records import TEMPERATURE_DIFFERENCE, Field
from finrate.units.quantities import System
from finrate.units.wording import listed, measure

MOST_CANDIDATES = 20_000
TUBES = "bundle.tubes_per_row"
_ROWS = "bundle.rows"
_PASSES = "bundle.passes"
_LENGTH = "tube.finned_length"
_VELOCITY = "outside.face_velocity"
_DEFAULTS = {
    _ROWS: {"US": "3,4,5,6,7,8", "SI": "3,4,5,6,7,8"},
    _PASSES: {"US": "1,2,3,4,6", "SI": "1,2,3,4,6"},
    _LENGTH: {"US": "8,12,16,20,24,30,36,40 ft", "SI": "2,3,4,5,6,8,10,12 m"},
    _VELOCITY: {"US": "400,500,600,700,800 ft/min", "SI": "2,2.5,3,3.5,4 m/s"},
}
_VAPOUR, _INSIDE_DROP = "bundle.allowed_vapour", "bundle.inside_pressure_drop"
_REQUIRED, _OUTLET = "bundle.required_duty", "bundle.required_outlet_temperature"
_AIR_OUTLET = "bundle.air_outlet_temperature"
_DUTY = RESULT_FIELDS["bundle.duty"]
_DEGREES_OF_SLACK = 50.0  # K; a margin is out by about 1 K where a duty is out by 2 %

_LEAST_BATCH = 20  # ratings, that a batch counts as
FIRST_LOOK = QuickRating(
    2e-3, most_cells_for_a_liquid=2, most_rounds=20, is_a_search=True, is_a_first_look=True
)
CLOSE_LOOK = QuickRating(1e-5, 1000, 1000, most_rounds=80, is_a_search=True)

Inputs = dict[str, Any]


def _axes(
    document: Document, vary: Iterable[str], fixed: Collection[str]
) -> tuple[list[Axis], list[str]]:
    """Return the axes of the search, and the names of those that are there by default."""
    vary = list(vary)
    own = parse_axes(vary, document.declared_system) if vary else []
    taken = {*fixed, *(axis.key.name for axis in own), *({"fans.curve"} & document.values.keys())}
    for name in taken.intersection(TUBE_COUNTS):
        option = "--set" if name in fixed else "--vary"
        raise misuse(option, f"design finds {TUBES} itself. To fix it, use `finrate sweep`.")
    names = [name for name in _DEFAULTS if not taken & {name, *alternatives_to(name)}]
    texts = [f"{name}={_DEFAULTS[name][document.system]}" for name in names]
    return [*(parse_axes(texts, None) if texts else ()), *own], names


def _beyond_correlations(rating: Rating) -> Mask:
    from finrate.physics.bundle.limits import correlation_warnings

    return correlation_warnings(known(rating.whole)).where


def _least_reynolds(rating: Rating) -> Real:
    """Of a fluid in one phase, whose film falls away as it turns laminar."""
    bundle = known(rating.whole)
    flow, *others = bundle.settled.films.flows
    if others or bundle.exchanger.inside.film_coefficient is not None:
        return np.inf
    return bundle.grid.own(np.broadcast_to(flow.reynolds, bundle.grid.size).min(axis=(0, 1)))


class DesignSpace:
    def __init__(
        self,
        document: Document,
        vary: Iterable[str],
        where: Iterable[str],
        minimize: str | None,
        settings: Mapping[str, str],
        system: System | None,
    ) -> None:
        fixed = [name for name, text in settings.items() if text]
        self.system = system or document.system
        self.objective = find_field(minimize, "--minimize") if minimize else AREA
        self.where = [parse_limit(text, self.system) for text in where]
        self.notes: list[str] = []
        document = self._fix_the_duty_of_the_air(document)
        self.axes, self.defaults = _axes(document, vary, fixed)
        self.remarks = axis_remarks(self.axes, document) + limit_remarks(self.where)
        self.size = math.prod(axis.size for axis in self.axes)
        if self.size > MOST_CANDIDATES:
            raise misuse(
                "--vary",
                f"this makes {self.size:,} layouts, and the limit is {MOST_CANDIDATES:,}. Use"
                " fewer values, or fix a key with --set.",
            )
        if isinstance(document.values.get("bundle.tubes_per_pass"), tuple):
            document = document.with_values({"bundle.tubes_per_pass": "equal"})
            self.notes.append(
                "The list of bundle.tubes_per_pass is taken as equal, since the tubes change."
            )
        if not any(name.startswith("fans.") for name in document.values):
            document = document.with_values({"fans.draft": "forced"})
        self.document = document
        self.layouts = self._layouts(document)
        self._check()
        self.refused: list[Finding] = []  # the first that was met
        self.limits = [Limit(_DUTY, operator.ge, math.nan), *self._allowed(), *self.where]
        paths = [each.field.path for each in self.limits]
        self.inside_drop = paths.index(_INSIDE_DROP) if _INSIDE_DROP in paths else None
        self.ratings = 0  # so far

    def _layouts(self, document: Document) -> list[Inputs]:
        names = [axis.key.name for axis in self.axes]
        layouts = [
            dict(zip(names, each, strict=True))
            for each in itertools.product(*(axis.values().tolist() for axis in self.axes))
        ]
        if _PASSES in self.defaults:
            layouts = [
                each
                for each in layouts
                if each[_PASSES] <= each.get(_ROWS, document.values.get(_ROWS, math.inf))
            ]
        own = {name: document.values[name] for name in names if name in document.values}
        if names != self.defaults or len(own) < len(names):
            return layouts
        is_new = not any(np.allclose(list(own.values()), list(each.values())) for each in layouts)
        if is_new:  # so that no design is worse than the case's own layout
            layouts.append(own)
        return layouts

    def _check(self) -> None:
        """Refuse what is wrong in any layout."""
        document = self.document.with_values(self.layouts[0] | {TUBES: 100.0})
        case, refusals, _ = build_case(document)
        refuse_if_incomplete(document, refusals)
        inside = case and case.inside and case.inside.stream
        is_a_condenser = inside and inside.condensing and inside.has_flow
        is_asked = _REQUIRED in document.values or _OUTLET in document.values
        if case and not (is_asked or is_a_condenser):
            self._take_its_duty()
        if "inside.velocity" in document.values:
            raise refuse(
                document.source,
                "inside.velocity would change the flow with the number of tubes. Give"
                " inside.mass_flow.",
            )

    def _as_rated(self) -> Bundle | None:
        """Return a rating that derives a duty: of the case as it stands, or of a large bundle."""
        roughly = self.document._replace(quick=FIRST_LOOK)
        trials: list[Inputs] = [{}]
        trials += [self.layouts[-1] | {TUBES: float(n)} for n in (100, MOST_TUBES)]
        for inputs in trials:
            for part in rate_rows(roughly.with_values(inputs), {}, 1).parts:
                bundle = part.rating.whole if part.rating else None
                if bundle and bundle.required_duty is not None:
                    return bundle
        return None

    def _take_its_duty(self) -> None:
        """Fix the duty that `rate` derives, so that it is the same for every layout."""
        bundle = self._as_rated()
        if bundle is None:
            mend = f"Add {_REQUIRED} or {_OUTLET}."
            raise refuse(self.document.source, f"there is no duty to design for. {mend}")
        if bundle.allowed_vapour is not None:
            self.document = self.document.with_values({_VAPOUR: float(bundle.allowed_vapour)})

    def _fix_the_duty_of_the_air(self, document: Document) -> Document:
        """Return the case with its duty stated, if that follows from the air's flow and outlet."""
        values = document.values
        has_air_flow = not values.keys().isdisjoint(FLOWS["outside"])
        if _AIR_OUTLET not in values or not has_air_flow:
            return document
        duty = float(known(known(rate_document(document).result.whole).required_duty))
        self.notes.append(
            f"The duty is that of the case as it stands, {measure(duty, 'duty', self.system)}, and "
            f"{_AIR_OUTLET} is left free."
        )
        return document.without({_AIR_OUTLET}).with_values({_REQUIRED: duty})

    def _allowed(self) -> list[Limit]:
        keys = self.document.with_values(self.layouts[0]).values
        return [
            Limit(RESULT_FIELDS[f"bundle.{side}_pressure_drop"], operator.le, math.nan)
            for side in ("inside", "outside")
            if f"{side}.allowed_pressure_drop" in keys
        ]

    @staticmethod
    def bound(limit: Limit, rating: Rating) -> Real:
        """Return a limit's value. The case's own limits may differ from layout to layout."""
        if not math.isnan(limit.value):
            return limit.value
        bundle = known(rating.whole)
        if limit.field is _DUTY:
            return known(bundle.needed_duty)
        side = "inside" if limit.field.path == _INSIDE_DROP else "outside"
        return bundle.allowed_drops[side][1]

    def _slack(self, limit: Limit, rating: Rating) -> Real:
        """Return how far within a limit a rating is: negative if it is broken."""
        value = limit.field.of(rating)
        bound = self.bound(limit, rating)
        if value is None:
            return -np.inf
        quantity = limit.field.quantity
        if quantity == TEMPERATURE_DIFFERENCE:
            excess = (value - bound) / _DEGREES_OF_SLACK
        elif quantity == "fraction":
            excess = value - bound
        else:
            with np.errstate(all="ignore"):
                logarithm = np.log(np.maximum(value / np.float64(bound), 1e-9))
            excess = np.where(bound > 0, logarithm, value - bound)
        is_minimum = limit.is_minimum
        slack = excess if is_minimum else -excess
        if math.isnan(limit.value):  # the case's own, which the verdict rounds
            slack = slack + VERDICT_ROUNDING
        elif not limit.holds(0, 0):  # a strict one, which equality breaks
            slack = slack - 1e-300
        return np.where(np.isnan(slack), -np.inf, slack)

    def is_met(self, rating: Rating) -> bool:
        """Return whether a plain rating meets every limit and verdict."""
        within = all(self._slack(limit, rating) >= 0 for limit in self.limits)
        return within and all(known(rating.whole).verdicts.values())

    def _rated(
        self, layouts: list[Inputs], look: QuickRating, owners: Array, tubes: Array
    ) -> RatedPoints:
        values = {TUBES: tubes}
        for axis in self.axes:
            name = axis.key.name
            of_each = np.array(
                [each[name] for each in layouts], float if axis.key.numeric else object
            )
            values[name] = of_each[owners]
        # Some work is the same however few are rated together.
        self.ratings += max(len(tubes), _LEAST_BATCH)
        return rate_rows(self.document._replace(quick=look), values, len(tubes))

    def are_sound(self, layouts: list[Inputs], look: QuickRating, tubes: list[int]) -> list[bool]:
        """Return whether each layout, with these tubes, has no serious finding."""
        rated = self._rated(layouts, look, np.arange(len(tubes)), np.array(tubes, float))
        return [bool(each) for each in rated.column(RESULT_FIELDS["verdict.sound"])]

    def rate(
        self, layouts: list[Inputs], look: QuickRating, owners: Array, tubes: Array
    ) -> list[Trial | None]:
        """Return the results of each layout of `owners` with its tubes; None if it is refused."""
        rated = self._rated(layouts, look, owners, tubes)
        if not self.refused and (first := rated.first_refusal):
            self.refused.append(first)

        def column(source: Callable[[Rating], Real | Mask]) -> Array:
            return rated.column(Field("", "", "number", source))

        slacks = np.array([column(partial(self._slack, each)) for each in self.limits])
        trials = map(
            Trial,
            slacks.T.tolist(),
            rated.column(self.objective).tolist(),
            rated.column(AREA).tolist(),
            rated.column(POWER).tolist(),
            (column(_beyond_correlations) > 0).tolist(),
            column(_least_reynolds).tolist(),
        )
        return [trial if valid else None for trial, valid in zip(trials, rated.valid, strict=True)]

    def depth(self, layout: Inputs) -> float:
        """Return a size such that the tubes needed in a row go roughly as its inverse."""
        values = {_ROWS: 4, _LENGTH: 8} | self.document.values | layout
        return float(values[_ROWS] ** 0.8 * values[_LENGTH])

    def throttling(self, layout: Inputs) -> float:
        """Return a factor on the tubes that a row needs for a given inside drop."""
        values = {_ROWS: 4, _PASSES: 1} | self.document.values | layout
        return float(values[_PASSES] ** 1.55 / values[_ROWS])

    def aspect(self, inputs: Inputs) -> float:
        values = self.document.values | inputs
        return float(values[TUBES] * values["bundle.transverse_pitch"] / values[_LENGTH])

    @staticmethod
    def kind(layout: Inputs) -> tuple[object, ...]:
        return tuple(value for name, value in layout.items() if name not in (_ROWS, _PASSES))

    def edges(self, inputs: Inputs) -> list[str]:
        edges = []
        for axis in (each for each in self.axes if each.key.numeric and each.size > 2):
            value = inputs[axis.key.name]
            ends = (axis.values().min(), axis.values().max())
            if value in ends and value != axis.key.limits[0]:
                edges.append(axis.key.name)
        if not edges:
            return []
        return [
            f"The best design is at an end of the search in {listed(edges)}: --vary can go further."
        ]

    def unlimited(self) -> list[Remark]:
        paths = {limit.field.path for limit in self.limits} | {self.objective.path}
        has = {
            "inside": paths & {"bundle.inside_pressure_drop", "tube_side.velocity"},
            "outside": any(
                p.startswith(("fans.", "bundle.outside_pressure", "bundle.air_power"))
                for p in paths
            )
            or _VELOCITY not in self.defaults,
        }
        return [
            Remark(
                Kind.NO_LIMIT,
                f"nothing limits the {side} pressure drop, and the least area comes with a high "
                f"one. Add {side}.allowed_pressure_drop.",
            )
            for side in has
            if not has[side] and self.objective is AREA
        ]
