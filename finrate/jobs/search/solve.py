"""Find the input that gives a result."""

from typing import NamedTuple

import numpy as np

from finrate.errors import BadValue, misuse, reading_option, refuse
from finrate.findings import Remark, Uneven
from finrate.inputs.case.axes import parse_values, with_units
from finrate.inputs.case.build import build_case, load_case
from finrate.inputs.case.document import Document
from finrate.inputs.case.keys import KEYS, Key
from finrate.inputs.case.reading import known_key
from finrate.inputs.case.values import unit_remarks
from finrate.jobs.rating.points import rate_rows
from finrate.jobs.rating.single import Solved, rate_document
from finrate.jobs.search.goals import field_value, find_field, value_remarks, why_absent
from finrate.jobs.search.roots import Effort, Search, together
from finrate.kinds import Kind
from finrate.numeric import Array
from finrate.physics.model import Case, Curve
from finrate.physics.result import Rating, needs_flows
from finrate.reports.rating.fields import RATE_FIELDS
from finrate.reports.render.records import Field, Record, declare
from finrate.units.quantities import System, data_unit
from finrate.units.wording import describe, measure

SOLUTION_FIELDS = declare(
    Field("solution.key", "The key that was solved for"),
    Field("solution.value", "Its value, in that unit", "number"),
    Field("solution.unit", "Its unit"),
)
SOLVE_FIELDS = {**RATE_FIELDS, **SOLUTION_FIELDS}

_WIDENING = 10  # the search goes this far beyond a key's usual range
_LINEAR = ("temperature", "elevation", "fraction")
_SAMPLES, _COSTLY_SAMPLES = 200, 40


class Solution(NamedTuple):
    key: Key
    value: float
    field: Field
    solved: Solved[Rating]

    def values(self) -> Record:
        unit = data_unit(self.key.quantity, self.solved.system)
        value = float(unit.from_si(self.value)) if self.key.continuous else int(self.value)
        found = {"key": self.key.name, "value": value, "unit": unit.label}
        return self.solved.values(RATE_FIELDS) | {
            f"solution.{name}": v for name, v in found.items()
        }


def _is_linear(key: Key) -> bool:
    return key.kind in _LINEAR or key.name.endswith(("exponent", "poisson_ratio"))


def _ends(between: str) -> list[str]:
    return between.split(":") if ":" in between else between.split(",")


def _search_range(key: Key, between: str | None, document: Document) -> tuple[float, float]:
    if between is None:
        low, high = key.usual or key.limits
        if not _is_linear(key):
            low, high = low / _WIDENING, high * _WIDENING
        return max(low, key.limits[0]), min(high, key.limits[1])
    ends = _ends(between)
    with reading_option("--between"):
        if len(ends) != 2:
            raise BadValue("write LOW:HIGH, such as 0.01in:0.1in.")
        low, high = sorted(map(float, parse_values(key, ends, document.declared_system)))
        low, high = max(low, key.limits[0]), min(high, key.limits[1])
        if low >= high:
            raise BadValue(f"this leaves no possible range of {key.name}.")
    return low, high


FLOW_EFFORT = Effort(7, 10, 2e-8, 2e-3)


def effort_for(case: Case) -> Effort:
    if case.method.fin_efficiency == "2d":  # its result steps a little wherever the mesh changes
        return Effort(1, 12, 1e-9, 2e-3)
    return FLOW_EFFORT if needs_flows(case) else Effort(7, 14, 1e-14, 1e-7, is_costly=False)


class Unknown:
    """The key that is solved for, and the result that it is to give."""

    def __init__(self, document: Document, name: str, between: str | None, system: System) -> None:
        self.key = key = KEYS[known_key(name, "--for")]
        if not key.numeric:
            raise misuse(
                "--for", f"{key.name} is not continuous. Try its values with `finrate sweep`."
            )
        self.low, self.high = _search_range(key, between, document)
        current = document.values.get(key.name)
        self.current: float | None = None if isinstance(current, Curve) else current
        self.system = system
        ends = with_units(key, _ends(between)) if between else ()
        self.remarks = unit_remarks(key, ends, document.declared_system)

    def samples(self, low: float, high: float, count: int) -> list[float]:
        if _is_linear(self.key):
            points = np.linspace(low, high, count)
        else:
            points = np.append(low, np.geomspace(low or high * 1e-7, high, count))
        if not self.key.continuous:  # not every number of passes fits, so try all the small ones
            points = np.append(np.rint(points[::4]), [high, *np.arange(low, min(low + 12, high))])
        given = [self.current] if self.current is not None and low <= self.current <= high else []
        return sorted({*points.tolist(), *given})

    def _text(self, value: float) -> str:
        return measure(value, self.key.quantity, self.system, trim=True)

    def answer(self, search: Search, field: Field) -> tuple[float, list[Remark], list[str]]:
        """The value, with its warnings and notes. BadValue says why there is none."""

        def result_text(value: float) -> str:
            return measure(
                value, field.quantity if field.has_unit else "number", self.system, 5, trim=True
            )

        name, rated, (least, most) = self.key.name, search.rated, search.reach
        if search.is_level:
            raise BadValue(
                f"{field.path} does not depend on {name} in this case: it stays at"
                f" {result_text(most)}."
            )
        if not search.roots:
            jumps = [f" It jumps past the target at {self._text(x)}." for x in search.jumps[:1]]
            raise BadValue(
                f"no {name} from {self._text(rated[0])} to {self._text(rated[-1])} gives "
                f"{field.path} = {result_text(search.target)}. The reachable range is "
                f"{result_text(least)} to {result_text(most)}.{''.join(jumps)}"
            )
        low, high = self.key.usual or self.key.limits
        current = low if self.current is None else self.current
        value = min(search.roots, key=lambda x: (not low <= x <= high, abs(x - current)))
        warnings, notes = [], []
        if len(roots := sorted(search.roots)) > 1:
            listed = ", ".join(map(self._text, roots[:6])) + ", ..." * (len(roots) > 6)
            mend = f"The one shown is {self._text(value)}; pick another with --between."
            text = f"several values of {name} reach the target: {listed}. {mend}"
            warnings.append(Remark(Kind.SEVERAL_SOLUTIONS, text))
        if search.whole and value > rated[0]:
            before = rated[rated.index(value) - 1]
            what = "first whole number at or past the target"
            if name == "bundle.plugged_tubes" and search.results[value] != search.target:
                value, before, what = before, value, "most before the target is passed"
            notes.append(
                f"{name}: {value:.0f} is the {what}. It gives "
                f"{result_text(search.results[value])}, and {before:.0f} gives"
                f" {result_text(search.results[before])}."
            )
        return value, warnings, notes


def _possible(document: Document, key: Key, trials: list[float]) -> list[float]:
    """Those that the case can be built with, and their neighbours. Building is cheap."""
    try:
        with np.errstate(all="ignore"):
            refusals = build_case(document.with_values({key.name: np.array(trials)})).refusals
    except Uneven:
        return trials
    fits = ~np.broadcast_to(refusals.where, len(trials))
    return [x for n, x in enumerate(trials) if fits[max(n - 1, 0) : n + 2].any()]


def _why_no_further(document: Document, unknown: Unknown, search: Search) -> str:
    """The refusal that ends the search on the side nearer to its target."""
    first, last = search.rated[0], search.rated[-1]
    end = min(first, last, key=lambda x: abs(search.results[x] - search.target))
    beyond = sorted(x for x in search.results if (x > end if end == last else x < end))
    if search.is_level or not beyond:
        return ""
    values = {unknown.key.name: np.array([beyond[len(beyond) // 2]])}
    refused = rate_rows(document, values, 1).first_refusal
    return f" Beyond that, {describe(refused, unknown.system)}" if refused else ""


def parse_target(goal: str, system: System) -> tuple[Field, float]:
    path, equals, text = goal.partition("=")
    if not equals:
        raise misuse(
            "--target", f"'{goal}' is not FIELD=VALUE, such as overall_coefficient.outside=5.2."
        )
    field = find_field(path, "--target")
    return field, field_value(field, text, system, "--target")


def solve_document(
    document: Document, name: str, goal: str, between: str | None, system: System | None
) -> Solution:
    unknown = Unknown(document, name, between, system or document.system)
    key, (field, target) = unknown.key, parse_target(goal, unknown.system)
    trials = unknown.samples(unknown.low, unknown.high, 400)
    possible = _possible(document, key, trials) if key.continuous else trials
    likely = (
        unknown.current if unknown.current in possible else (possible or trials)[len(possible) // 2]
    )
    case = build_case(document.with_values({key.name: likely})).case
    if not possible:
        case = load_case(document.with_values({key.name: likely})).case  # it says why
    effort = effort_for(case) if case else FLOW_EFFORT
    count = _COSTLY_SAMPLES if effort.is_costly else _SAMPLES

    def rate(_: Array, values: Array) -> Array:
        return rate_rows(document, {key.name: values}, len(values)).column(field)

    samples = unknown.samples(possible[0], possible[-1], count)
    (search,) = together(
        [Search(target, effort, not key.continuous).run(samples, thorough=True)], rate
    )
    if not search.rated:
        rate_document(document.with_values({key.name: likely}))  # raises if that is the reason
        raise refuse(document.source, why_absent(field))
    try:
        value, warnings, notes = unknown.answer(search, field)
    except BadValue as error:
        raise refuse(
            document.source, f"{error}{_why_no_further(document, unknown, search)}"
        ) from None
    warnings += [*unknown.remarks, *value_remarks(field, goal.partition("=")[2], unknown.system)]
    solved = rate_document(document.with_values({key.name: value}), unknown.system)
    solved = solved._replace(warnings=warnings + solved.warnings, notes=[*solved.notes, *notes])
    return Solution(key, value, field, solved)
