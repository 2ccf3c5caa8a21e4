"""Find the input that gives a result."""

import math
from typing import NamedTuple

import numpy as np

from finrate.errors import BadValue, InputError, misuse, refuse
from finrate.findings import Uneven
from finrate.inputs.case.build import build_case, load_case
from finrate.inputs.document.alternatives import FLOWS
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import Key
from finrate.jobs.rating.held_flows import options_to_hold_flows
from finrate.jobs.rating.points import rate_rows
from finrate.jobs.rating.single import CaseResult, rate_document
from finrate.jobs.search.goals import field_value, find_field, value_remarks, why_absent
from finrate.jobs.search.roots import Effort, Search, together
from finrate.jobs.search.targets import target_of
from finrate.jobs.search.unknown import Unknown
from finrate.numeric import Array
from finrate.physics.model import Case
from finrate.physics.result import Rating, needs_flows
from finrate.reports.rating.fields import RATE_FIELDS
from finrate.reports.render.records import Field, Record, declare
from finrate.units.quantities import System, data_unit, shown_unit
from finrate.units.wording import describe

SOLUTION_FIELDS = declare(
    Field("solution.key", "The key that was solved for"),
    Field("solution.value", "Its value, in that unit", "number"),
    Field("solution.unit", "Its unit"),
)
SOLVE_FIELDS = {**RATE_FIELDS, **SOLUTION_FIELDS}

_SAMPLES, _COSTLY_SAMPLES = 200, 40  # values that are rated at the start of a search
_BUILT_SAMPLES = 400  # values that are only built, to find the range that is possible

_OUTLET, _AIR_OUTLET = "bundle.required_outlet_temperature", "bundle.air_outlet_temperature"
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


def effort_for(case: Case) -> Effort:
    """Return how finely to search a case of this kind."""
    if case.method.fin_efficiency == "2d":
        return _MESH_EFFORT
    return FLOW_EFFORT if needs_flows(case) else _NETWORK_EFFORT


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


def _refuse_a_flow_that_is_fixed(document: Document, key: Key, system: System) -> None:
    """Refuse to seek a flow that a data sheet's duty and temperatures have already fixed."""
    values = document.values
    has_air_balance = _AIR_OUTLET in values and not values.keys().isdisjoint(FLOWS["outside"])
    has_duty = "bundle.required_duty" in values or has_air_balance
    if key.name not in FLOWS["inside"] or not (has_duty and _OUTLET in values):
        return
    if options := options_to_hold_flows(document, system):
        raise refuse(
            document.source,
            f"the duty and the outlet that are given already fix {key.name}. To find the flow that "
            f"this cooler can take to that outlet, with the same air, add {' '.join(options)}",
        )


def solve_document(
    document: Document, name: str, goal: str, between: str | None, system: System | None
) -> Solution:
    """Return the value of the key `name` that meets the `goal`, and the rating at that value."""
    system = system or document.system
    unknown = Unknown(document, name, between, system)
    field, target = parse_target(goal, system)
    try:
        search = _search(document, unknown, field, target)
        value, warnings, notes = unknown.answer(search, field)
    except InputError:
        _refuse_a_flow_that_is_fixed(document, unknown.key, system)
        raise
    except BadValue as error:
        _refuse_a_flow_that_is_fixed(document, unknown.key, system)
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
