"""The uncertainty of a rating: its fields and its tables."""

import math
from collections.abc import Container
from typing import NamedTuple

from finrate.physics.model import Doubt
from finrate.physics.result import Rating
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.render.blocks import Bar, Block, Note, Table, TableColumn
from finrate.reports.render.records import COUNT, FLAG, TEXT, Field, Fields, declare
from finrate.reports.render.tabulate import shown, side_by_side, unit_label
from finrate.units.quantities import DIFFERENCES, System, shown_unit
from finrate.units.wording import figures, measure, number

_FINNED_U = "overall_coefficient.outside"
_BARE_U = "overall_coefficient.tube_outside"
_OTHER_US = ("overall_coefficient.bare", "overall_coefficient.inside")
_OF_A_TUBE = (
    "fin.efficiency",
    "heat_per_length",
    "heat",
    "temperatures.fin_tip",
    "temperatures.fin_base",
    "temperatures.inside_wall",
)
_IN_BRIEF = ("bundle.duty", "bundle.area_margin", "bundle.inside_outlet_temperature")
_OF_A_BUNDLE = (
    *_IN_BRIEF,
    "bundle.outside_outlet_temperature",
    "bundle.outlet_quality",
    "bundle.inside_pressure_drop",
    "bundle.outside_pressure_drop",
    "bundle.coldest_wall",
    "bundle.hottest_fin",
    "bundle.cold_margin",
    "bundle.acid_margin",
    "fans.motor_power",
)
UNCERTAIN_RESULTS = [
    RESULT_FIELDS[path] for path in (_FINNED_U, *_OTHER_US, _BARE_U, *_OF_A_TUBE, *_OF_A_BUNDLE)
]
_ENDS = ("low", "median", "high")
_SHORT_LABELS = {
    _FINNED_U: "U, finned",
    _BARE_U: "U, bare",
    "bundle.area_margin": "Margin in area",
    "bundle.inside_pressure_drop": "Inside drop",
    "bundle.outside_pressure_drop": "Outside drop",
    "fans.motor_power": "Motor power",
    "bundle.cold_margin": "Cold margin",
    "bundle.acid_margin": "Acid margin",
}
_MOST_BARS = 8


class Cause(NamedTuple):
    """An uncertain input, and its share of the main result's variance."""

    key: str
    quantity: str
    nominal: float
    doubt: Doubt
    ours: bool  # a method's doubt, by our judgement
    share: float = 0.0


class Uncertainty(NamedTuple):
    intervals: dict[str, list[float]]  # by field: at 2.5, 50 and 97.5 %
    main: Field  # whose variance is shared out
    causes: list[Cause]  # the largest first
    samples: int
    impossible: int
    chance_of_duty: float | None = None
    extra_area: float | None = None  # for a chance of 95 %; infinite if no area gives that


def _end_field(field: Field, end: str) -> Field:
    """Return the field for the low end, the median or the high end of another's interval."""

    def source(found: Uncertainty) -> float | None:
        if field.path not in found.intervals:
            return None
        return found.intervals[field.path][_ENDS.index(end)]

    return Field(f"uncertainty.{field.path}.{end}", f"{field.label}, {end}", field.quantity, source)


_CAUSE_FIELDS = declare(
    Field("key", "An uncertain input", TEXT, "key"),
    Field("share", "Its first-order share of the variance", "fraction", "share"),
    Field("judgement", "Whether it is a method's uncertainty, by our judgement", FLAG, "ours"),
)
UNCERTAINTY_FIELDS = declare(
    *(_end_field(field, end) for field in UNCERTAIN_RESULTS for end in _ENDS),
    Field("uncertainty.shares", "Causes", COUNT, "causes", items=_CAUSE_FIELDS),
    Field("uncertainty.shares_of", "The field whose variance that is", TEXT, "main.path"),
    Field("uncertainty.chance_of_duty", "Chance of meeting the duty", "fraction", "chance_of_duty"),
    Field("uncertainty.extra_area", "More area for a chance of 95 %", "fraction", "extra_area"),
    Field("uncertainty.samples", "Samples", COUNT, "samples"),
    Field("uncertainty.impossible", "Those that were impossible", COUNT, "impossible"),
)


def uncertainty_fields(paths: Container[str]) -> Fields:
    """Return the fields of the intervals of only these results."""
    fields = {}
    for path, field in UNCERTAINTY_FIELDS.items():
        result, _, _ = path.removeprefix("uncertainty.").rpartition(".")
        if result in paths:
            fields[path] = field
    return fields


def _stated(cause: Cause, system: System) -> str:
    """Return an input's uncertainty as a case would state it."""
    nominal = cause.nominal
    kind, width = cause.doubt
    if kind == "lognormal":
        return f"× or ÷ {figures(width, trim=True)}"
    if kind == "uniform":
        low = number(nominal - width, cause.quantity, system, 3, trim=True)
        high = number(nominal + width, cause.quantity, system, 3, trim=True)
        return f"{low} to {high} {shown_unit(cause.quantity, system).label}".strip()
    if cause.quantity in DIFFERENCES or not nominal:
        quantity = DIFFERENCES.get(cause.quantity, cause.quantity)
        return f"± {measure(width, quantity, system, 3, trim=True)}"
    return f"± {measure(abs(width / nominal), 'fraction', system, 3, trim=True)}"


def _chance_words(percent: float) -> str:
    if percent > 99.9:
        return "over 99.9"
    if percent < 0.1:
        return "under 0.1"
    if 1 <= percent <= 99:
        return f"{percent:.0f}"
    return f"{percent:.1f}"


def chance_sentence(found: Uncertainty, system: System) -> str:
    """Return the chance of meeting the duty in a sentence, or no text if none is required."""
    if found.chance_of_duty is None:
        return ""
    percent = 100 * found.chance_of_duty
    text = f"The chance of meeting the duty is {_chance_words(percent)} %"
    lost = 100 * found.impossible / found.samples
    if lost >= 1:
        least = percent * (1 - lost / 100)
        text += f" ({least:.0f} to {least + lost:.0f} % with the samples that cannot be rated)"
    if not found.extra_area:
        return f"{text}."
    if found.extra_area == math.inf:
        return f"{text}, and no area would make it 95 %."
    extra = measure(found.extra_area, "fraction", system, 2)
    return f"{text}; {extra} more area would make it 95 %."


def _low_and_high(found: Uncertainty, field: Field, system: System) -> tuple[str, str]:
    low, _, high = found.intervals[field.path]
    return shown(field, low, system), shown(field, high, system)


def interval_table(found: Uncertainty, rating: Rating, system: System) -> Table:
    """Return the table of each result's 95 % interval, with the main result first."""
    hidden = (*_OTHER_US, *_OF_A_TUBE) if rating.whole else (*_OTHER_US, _BARE_U)
    rows: list[list[str]] = []
    for field in UNCERTAIN_RESULTS:
        if field.path not in found.intervals or field.path in hidden:
            continue
        label = _SHORT_LABELS.get(field.path, field.label)
        nominal = shown(field, field.of(rating), system)
        row = [label, nominal, *_low_and_high(found, field, system), unit_label(field, system)]
        if field is found.main:
            rows.insert(0, row)
        else:
            rows.append(row)
    table = side_by_side("Uncertainty: 95 % intervals", ("Nominal", "Low", "High"), rows)
    return table._replace(strong=frozenset({0}))


def brief_uncertainty(found: Uncertainty, rating: Rating, system: System) -> Note:
    """Return a bundle's main intervals, and their largest cause, in a note."""
    paths = [*_IN_BRIEF, "bundle.acid_margin"]
    if rating.whole and rating.whole.cold.matters:
        paths.append("bundle.cold_margin")
    intervals = []
    for path in paths:
        if path in found.intervals:
            field = RESULT_FIELDS[path]
            label = field.label.removesuffix(" (overdesign)")  # the verdict above has said so
            low, high = _low_and_high(found, field, system)
            intervals.append(f"{label.lower()} {low} to {high} {unit_label(field, system)}")
    largest = ""
    if found.causes:
        cause = found.causes[0]
        whose = " (our judgement)" if cause.ours else ""
        share = f"{100 * cause.share:.0f} % of the variance"
        largest = f"{cause.key} {_stated(cause, system)}{whose}, with {share}"
    return Note(f"Uncertainty (95 %): {'; '.join(intervals)}. The largest cause: {largest}.")


def cause_blocks(found: Uncertainty, system: System) -> list[Block]:
    """Return the table of the largest causes of the uncertainty, and a note on it."""
    rows: list[list[str | Bar]] = []
    for n, cause in enumerate(found.causes):
        if n < _MOST_BARS or cause.ours:
            name = f"{cause.key} *" if cause.ours else cause.key
            bar = Bar(cause.share, marked=n == 0)
            rows.append([name, _stated(cause, system), f"{100 * cause.share:.1f}", bar])
    columns = [
        TableColumn("Input"),
        TableColumn("Uncertainty"),
        TableColumn("Share", "%", numeric=True),
        TableColumn(),
    ]
    rated = found.samples - found.impossible
    note = f"From {rated} quasi-random samples, with the inputs independent. "
    if unlisted := len(found.causes) - len(rows):
        note += f"{unlisted} smaller causes are not listed. "
    if any(each.ours for each in found.causes):
        note += (
            "* marks the uncertainty of a method, at 95 %, by our judgement. To change it, give"
            " that key a value with ±."
        )
    else:
        note += (
            "Only the uncertainty of the inputs is counted. --uncertainty adds that of any"
            " correlations."
        )
    return [Table(f"Causes of the uncertainty in {found.main.path}", columns, rows), Note(note)]
