"""Find the input that gives a result."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from finrate.errors import BadValue, misuse, reading_option, refuse
from finrate.findings import Remark, Uneven
from finrate.inputs.case.build import build_case, load_case
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import KEYS, Key
from finrate.inputs.document.reading import known_key
from finrate.inputs.document.values import unit_remarks
from finrate.inputs.series.axes import parse_values, with_units
from finrate.jobs.rating.points import rate_rows
from finrate.jobs.rating.single import CaseResult, rate_document
from finrate.jobs.search.goals import field_value, find_field, value_remarks, why_absent
from finrate.jobs.search.roots import Effort, Search, together
from finrate.jobs.search.targets import target_of
from finrate.kinds import Kind
from finrate.numeric import Array, known
from finrate.physics.model import Case, Curve
from finrate.physics.result import Rating, needs_flows
from finrate.reports.rating.fields import RATE_FIELDS
from finrate.reports.render.records import Field, Record, declare
from finrate.units.quantities import System, data_unit, shown_unit
from finrate.units.wording import describe, measure

SOLUTION_FIELDS = declare(
    Field("solution.key", "The key that was solved for"),
    Field("solution.value", "Its value, in that unit", "number"),
    Field("solution.unit", "Its unit"),
)
SOLVE_FIELDS = {**RATE_FIELDS, **SOLUTION_FIELDS}

_WIDENING = 10  # the search goes this far beyond a key's usual range
_LINEAR = ("temperature", "elevation", "fraction")
_SAMPLES, _COSTLY_SAMPLES = 200, 40  # values that are rated at the start of a search
_BUILT_SAMPLES = 400  # values that are only built, to find the range that is possible
_SMALL_COUNTS = 12  # not every number of passes fits, so all these are tried
_MOST_LISTED = 6  # solutions, in a warning

_OTHER_INLET = {
    "inside.temperature": "outside.temperature",
    "outside.temperature": "inside.temperature",
}
_LEAST_APART = 0.01  # K, between the two inlets
_SIGNED = "heat", "heat_per_length"  # results that say which way the heat is to flow
_MOST_FIGURES = 9

FLOW_EFFORT = Effort(at_once=7, rounds=10, precision=2e-8, most_ratings=500)
_NETWORK_EFFORT = Effort(at_once=7, rounds=14, precision=1e-14, most_ratings=5000, is_costly=False)
_MESH_EFFORT = Effort(at_once=1, rounds=12, precision=1e-9, most_ratings=300)


class Solution(NamedTuple):
    key: Key
    value: float
    field: Field
    solved: CaseResult[Rating]
    search: Search

    @property
    def result(self) -> float:
        """What the plain case gives. A zero that is met is shown as one."""
        is_zero = self.key.continuous and self.search.goal.value == 0
        return 0.0 if is_zero else float(self.field.of(self.solved.result))

    def printed_value(self) -> str:
        """Return the value in the fewest figures that, when it is typed in, meet the target."""
        if not self.key.continuous:
            return f"{self.value:.0f}"
        unit = shown_unit(self.key.quantity, self.solved.system)
        texts = _roundings(float(unit.from_si(self.value)), self.key.quantity)
        values = np.array([unit.to_si(float(text)) for text in texts])
        rated = rate_rows(self.solved.loaded.document, {self.key.name: values}, len(values))
        for text, result in zip(texts, rated.column(self.field), strict=True):
            if self.search.is_met(self.value, result):
                return text
        return f"{unit.from_si(self.value):.15g}"

    def values(self) -> Record:
        """Return the rating's fields, and the solution's."""
        unit = data_unit(self.key.quantity, self.solved.system)
        value = float(unit.from_si(self.value)) if self.key.continuous else int(self.value)
        return self.solved.values(RATE_FIELDS) | {
            "solution.key": self.key.name,
            "solution.value": value,
            "solution.unit": unit.label,
        }


def _roundings(value: float, quantity: str) -> list[str]:
    """Return a number rounded both ways, the nearer first, in more and more figures."""
    if value == 0:
        return ["0"]
    first = 1 if quantity == "temperature" else 3 - math.floor(math.log10(abs(value)))
    texts = []
    for decimals in range(first, first + _MOST_FIGURES - 3):
        step = 10.0**-decimals
        both = step * math.floor(value / step), step * math.ceil(value / step)
        for each in sorted(both, key=lambda each: abs(each - value)):
            texts.append(f"{each:z.{max(decimals, 0)}f}")
    return list(dict.fromkeys(texts))


def _cut_short(search: Search) -> str:
    return (
        f"the search ended at its budget of {search.effort.most_ratings} ratings, and may have "
        "missed a solution. Narrow it with --between."
    )


def _is_linear(key: Key) -> bool:
    return key.kind in _LINEAR or key.name.endswith(("exponent", "poisson_ratio"))


def _ends(between: str) -> list[str]:
    return between.split(":") if ":" in between else between.split(",")


def _search_range(key: Key, between: str | None, document: Document) -> tuple[float, float]:
    if between is None:
        low, high = key.usual or key.limits
        if not _is_linear(key):
            low = low / _WIDENING
            high = high * _WIDENING
        return max(low, key.limits[0]), min(high, key.limits[1])
    ends = _ends(between)
    with reading_option("--between"):
        if len(ends) != 2:
            raise BadValue("write LOW:HIGH, such as 0.01in:0.1in.")
        low, high = sorted(map(float, parse_values(key, ends, document.declared_system)))
        low = max(low, key.limits[0])
        high = min(high, key.limits[1])
        if low >= high:
            raise BadValue(f"this leaves no possible range of {key.name}.")
    return low, high


def effort_for(case: Case) -> Effort:
    """Return how finely to search a case of this kind."""
    if case.method.fin_efficiency == "2d":
        return _MESH_EFFORT
    return FLOW_EFFORT if needs_flows(case) else _NETWORK_EFFORT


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

    def own_regime(self, values: Mapping[str, object], field: Field) -> tuple[float, float]:
        """Return the part of the range in which the heat flows the way that it does in the case.

        If --between is wholly on the other side, that is the regime which is asked for.
        """
        other = values.get(_OTHER_INLET.get(self.key.name, ""))
        if not isinstance(other, float) or self.current in (None, other) or field.path in _SIGNED:
            return self.low, self.high
        low = self.low
        high = self.high
        if known(self.current) > other:
            low = max(low, other + _LEAST_APART)
        else:
            high = min(high, other - _LEAST_APART)
        return (low, high) if low < high else (self.low, self.high)

    def samples(self, low: float, high: float, count: int) -> list[float]:
        """Return about `count` values to try first, with the case's own among them."""
        if _is_linear(self.key):
            points = np.linspace(low, high, count)
        else:
            above_zero = low or high * 1e-7
            points = np.append(low, np.geomspace(above_zero, high, count))
        if not self.key.continuous:
            small = np.arange(low, min(low + _SMALL_COUNTS, high))
            points = np.append(np.rint(points[::4]), [high, *small])
        values = set(points.tolist())
        if self.current is not None and low <= self.current <= high:
            values.add(self.current)
        return sorted(values)

    def _text(self, value: float) -> str:
        return measure(value, self.key.quantity, self.system, trim=True)

    def _result_text(self, value: float, field: Field) -> str:
        quantity = field.quantity if field.has_unit else "number"
        return measure(value, quantity, self.system, 5, trim=True)

    def _why_unreached(self, search: Search, field: Field) -> str:
        least, most = (self._result_text(each, field) for each in search.reach)
        if search.is_level:
            return (
                f"{field.path} does not depend on {self.key.name} in this case: it stays at {most}."
            )
        low = self._text(search.rated[0])
        high = self._text(search.rated[-1])
        target = self._result_text(search.goal.value, field)
        text = (
            f"no {self.key.name} from {low} to {high} gives {field.path} = {target}. The "
            f"reachable range is {least} to {most}."
        )
        if search.is_cut_short:
            text += f" But {_cut_short(search)}"
        if search.jumps:
            text += f" It jumps past the target at {self._text(search.jumps[0])}."
        is_cut = (min(search.results), max(search.results)) != (self.low, self.high)
        if self.key.name in _OTHER_INLET and is_cut:
            text += " Values at which the heat flows the other way are tried only by --between."
        return text

    def confirm(self, search: Search, field: Field, value: float, result: float) -> None:
        """Raise BadValue unless the `result` of a plain rating at `value` meets the target."""
        if search.whole or search.is_met(value, result):
            return
        gives = "no result" if math.isnan(result) else self._result_text(result, field)
        raise BadValue(
            f"no {self.key.name} was found that gives {field.path} = "
            f"{self._result_text(search.goal.value, field)}. The nearest is {self._text(value)}, "
            f"and rated again it gives {gives}."
        )

    def _likeliest(self, roots: list[float]) -> float:
        """Return a root within the key's usual range if any is, and nearest to the case's own."""
        low, high = self.key.usual or self.key.limits
        current = low if self.current is None else self.current
        usual = [root for root in roots if low <= root <= high]
        return min(usual or roots, key=lambda root: abs(root - current))

    def _several_solutions(self, roots: list[float], shown: float) -> Remark:
        listed = ", ".join(map(self._text, sorted(roots)[:_MOST_LISTED]))
        if len(roots) > _MOST_LISTED:
            listed += ", ..."
        return Remark(
            Kind.SEVERAL_SOLUTIONS,
            f"several values of {self.key.name} reach the target: {listed}. The one shown is "
            f"{self._text(shown)}; pick another with --between.",
        )

    def _whole_answer(self, search: Search, field: Field, past: float) -> tuple[float, str]:
        """Return the count to give, and a note with the result on each side of the target."""
        rated = search.rated
        before = rated[rated.index(past) - 1]
        excess = search.results[past] - search.target
        is_plugged = self.key.name == "bundle.plugged_tubes"
        if excess * search.goal.side < 0 or (is_plugged and excess != 0 and not search.goal.side):
            value = before
            other = past
            what = "most before the target is passed"
        else:
            value = past
            other = before
            what = "first whole number at or past the target"
        gives = self._result_text(search.results[value], field)
        other_gives = self._result_text(search.results[other], field)
        return value, (
            f"{self.key.name}: {value:.0f} is the {what}. It gives {gives}, and {other:.0f} gives "
            f"{other_gives}."
        )

    def answer(self, search: Search, field: Field) -> tuple[float, list[Remark], list[str]]:
        """Return the value, with its warnings and notes. BadValue says why there is none."""
        if search.is_level or not search.roots:
            raise BadValue(self._why_unreached(search, field))
        value = self._likeliest(search.roots)
        warnings = []
        if len(search.roots) > 1:
            warnings.append(self._several_solutions(search.roots, value))
        if search.is_cut_short:
            warnings.append(Remark(Kind.SEARCH_CUT_SHORT, _cut_short(search)))
        notes = []
        if search.whole and value > search.rated[0]:
            value, note = self._whole_answer(search, field, value)
            notes.append(note)
        return value, warnings, notes


def _possible(document: Document, key: Key, trials: list[float]) -> list[float]:
    """Return the trials that make a case, and their neighbours. Building one is cheap."""
    try:
        with np.errstate(all="ignore"):
            refusals = build_case(document.with_values({key.name: np.array(trials)})).refusals
    except Uneven:
        return trials
    fits = ~np.broadcast_to(refusals.where, len(trials))
    return [x for n, x in enumerate(trials) if fits[max(n - 1, 0) : n + 2].any()]


def _why_no_further(document: Document, unknown: Unknown, search: Search) -> str:
    """Return the refusal that ends the search on the side nearer to its target, or ''."""
    first = search.rated[0]
    last = search.rated[-1]
    end = min(first, last, key=lambda x: abs(search.results[x] - search.target))
    if end == last:
        beyond = sorted(x for x in search.results if x > end)
    else:
        beyond = sorted(x for x in search.results if x < end)
    if search.is_level or not beyond:
        return ""
    values = {unknown.key.name: np.array([beyond[len(beyond) // 2]])}
    refused = rate_rows(document, values, 1).first_refusal
    return f" Beyond that, {describe(refused, unknown.system)}" if refused else ""


def parse_target(goal: str, system: System) -> tuple[Field, float]:
    """Return the field and the value in SI of a --target option."""
    path, equals, text = goal.partition("=")
    if not equals:
        raise misuse(
            "--target", f"'{goal}' is not FIELD=VALUE, such as overall_coefficient.outside=5.2."
        )
    field = find_field(path, "--target")
    return field, field_value(field, text, system, "--target")


def _search(document: Document, unknown: Unknown, field: Field, target: float) -> Search:
    """Return a finished search, or refuse a case that gives the field at no value of the key."""
    key = unknown.key
    trials = unknown.samples(*unknown.own_regime(document.values, field), _BUILT_SAMPLES)
    possible = _possible(document, key, trials) if key.continuous else trials
    if unknown.current in possible:
        likely = unknown.current
    elif possible:
        likely = possible[len(possible) // 2]
    else:
        likely = trials[0]
    typical = document.with_values({key.name: likely})
    if not possible:
        load_case(typical)  # which raises, and says why
    case = build_case(typical).case
    effort = effort_for(case) if case else FLOW_EFFORT
    count = _COSTLY_SAMPLES if effort.is_costly else _SAMPLES

    def rate(_: Array, values: Array) -> list[float]:
        return list(rate_rows(document, {key.name: values}, len(values)).column(field).tolist())

    goal = target_of(field, target, document.values, unknown.system)
    search = Search(goal, effort, whole=not key.continuous)
    samples = unknown.samples(possible[0], possible[-1], count)
    together([search.run(samples, thorough=True)], rate)
    if not search.rated:
        rate_document(typical)  # raises if that is the reason
        raise refuse(document.source, why_absent(field))
    return search


def solve_document(
    document: Document, name: str, goal: str, between: str | None, system: System | None
) -> Solution:
    """Return the value of the key `name` that meets the `goal`, and the rating at that value."""
    system = system or document.system
    unknown = Unknown(document, name, between, system)
    field, target = parse_target(goal, system)
    search = _search(document, unknown, field, target)
    try:
        value, warnings, notes = unknown.answer(search, field)
    except BadValue as error:
        further = _why_no_further(document, unknown, search)
        raise refuse(document.source, f"{error}{further}") from None
    _, _, target_text = goal.partition("=")
    warnings += unknown.remarks
    warnings += value_remarks(field, target_text, system)
    solved = rate_document(document.with_values({unknown.key.name: value}), system)
    result = field.of(solved.result)
    try:
        unknown.confirm(search, field, value, math.nan if result is None else float(result))
    except BadValue as error:
        raise refuse(document.source, str(error)) from None
    solved = solved._replace(warnings=warnings + solved.warnings, notes=[*solved.notes, *notes])
    return Solution(unknown.key, value, field, solved, search)
