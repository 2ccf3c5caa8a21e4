"""A document's values, checked against each other, become a Case."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from finrate.errors import InputError, Problem
from finrate.findings import Finding, Findings, Remark, warnings_and_notes
from finrate.inputs.case.bank import (
    build_bank,
    build_coil,
    is_whole_bundle,
)
from finrate.inputs.case.checker import Checker
from finrate.inputs.case.fans import build_fans
from finrate.inputs.case.passes import check_passes
from finrate.inputs.case.requirement import build_requirement
from finrate.inputs.case.sides import build_side
from finrate.inputs.case.tube import build_tube
from finrate.inputs.document.alternatives import HUMIDITIES
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import KEYS, PREDICTED_BOND_KEYS
from finrate.kinds import Kind
from finrate.physics.model import Case, Method, Requirement, Side, Tube
from finrate.units.quantities import System
from finrate.units.wording import describe, remarks

_MOST_PROBLEMS = 40


class Incomplete(InputError):
    """A key is missing, as it may well be from a part that other cases extend."""


class Built(NamedTuple):
    """With arrays there may be a case and refusals both: those mark its impossible points."""

    case: Case | None
    refusals: Findings
    findings: Findings  # warnings and notes


class CaseInput(NamedTuple):
    document: Document
    case: Case
    findings: Findings

    def warnings(self, more: Iterable[Finding], system: System) -> list[Remark]:
        """Return the warnings about the input, followed by `more` about its result."""
        own, _ = warnings_and_notes(self.findings)
        return self.document.remarks + remarks([*own, *more], system)


def _method(check: Checker) -> Method:
    return Method(
        fin_efficiency=check.text("method.fin_efficiency", "data-book"),
        convecting_tip=check.text("method.fin_tip") == "convecting",
        conductivity_varies=check.text("method.conductivity") == "by-temperature",
        cells=check.whole_number("method.cells") or None,
        quick=check.document.quick,
    )


def _side_without_fluid(check: Checker, side: str) -> Side:
    return Side(
        film_coefficient=check.number(f"{side}.film_coefficient"),
        fouling=check.number(f"{side}.fouling", 0.0),
        multiplier=check.number(f"{side}.film_multiplier", 1.0),
    )


def _case_for_runs(check: Checker, tube: Tube | None, method: Method) -> Case | None:
    outside = _side_without_fluid(check, "outside")
    inside = _side_without_fluid(check, "inside")
    bank = build_coil(check, tube)
    check_passes(check, bank)
    check.unused([*HUMIDITIES["outside"], "outside.composition"], "runs are of dry air")
    if tube is None or check.incomplete:
        return None
    return Case(tube, outside, inside, method, bank)


def _case_to_rate(
    check: Checker, tube: Tube | None, method: Method, has_inside: bool, whole_bundle: bool
) -> Case | None:
    outside = build_side(check, "outside", whole_bundle)
    inside = build_side(check, "inside", whole_bundle) if has_inside else None
    bank = build_bank(check, tube, outside, inside, whole_bundle)

    lacks_inside_temperature = inside is None or inside.temperature is None
    if check.has(*PREDICTED_BOND_KEYS):
        why = "a predicted bond needs both fluid temperatures"
        check.need("outside.temperature", why=why)
        if lacks_inside_temperature:
            check.need("inside.temperature", why=why)
    if method.conductivity_varies and not whole_bundle:
        why = "conductivity by temperature needs both fluid temperatures"
        if outside.temperature is None:
            check.need("outside.temperature", why=why)
        if lacks_inside_temperature:
            check.need("inside.temperature", why=why)

    requirement = Requirement()
    fans = None
    if whole_bundle:
        requirement = build_requirement(check, outside, inside)
        fans = build_fans(check)
    if tube is None or check.incomplete:
        return None
    return Case(tube, outside, inside, method, bank, whole_bundle, requirement, fans)


def build_case(document: Document, *, tube_only: bool = False, two_sided: bool = False) -> Built:
    """Return the document's case, if it makes one, with its refusals, warnings and notes.

    `tube_only` is for test runs, which bring their own fluids. `two_sided` is for a field.
    """
    check = Checker(document)
    method = _method(check)
    whole_bundle = not tube_only and is_whole_bundle(check)
    has_inside = "inside" in check.sections or whole_bundle
    in_two_dimensions = two_sided or method.fin_efficiency == "2d"
    if in_two_dimensions and not (has_inside or tube_only):
        check.need("inside.film_coefficient", why="a two-dimensional solution needs both sides")
    tube = build_tube(
        check, needs_bore=has_inside or tube_only or two_sided, may_be_plain=tube_only
    )
    check.refuse(
        two_sided and check.has("fins.segment_width"),
        "a field is solved for solid fins, not serrated ones. Use `finrate rate`, or remove "
        "fins.segment_width and any fins.segment_height.",
        "fins.segment_width",
    )
    if tube_only:
        case = _case_for_runs(check, tube, method)
    else:
        case = _case_to_rate(check, tube, method, has_inside, whole_bundle)
    return Built(case, check.refusals, Findings(check.warnings + check.notes))


def refusal(document: Document, findings: Sequence[Finding]) -> InputError:
    """Return an error of the document's own problems and these, in the order of the file.

    A key that the file lacks comes last if it is missing. A default that is refused is left out
    while something given is wrong, since that is the likely cause.
    """

    def in_file_order(problem: Problem) -> tuple[bool, float]:
        is_in_another_file = problem.place.source != document.source
        return is_in_another_file, problem.place.line or float("inf")

    problems = list(document.problems)
    missing = []
    of_defaults = []
    for finding in findings:
        problem = Problem(document.place(finding.key), describe(finding, document.system))
        if finding.kind is Kind.MISSING:
            missing.append(problem)
        elif finding.key in KEYS and finding.key not in {*document.values, *document.entries}:
            of_defaults.append(problem)
        else:
            problems.append(problem)
    problems = sorted(problems or of_defaults, key=in_file_order)
    problems += sorted(missing, key=in_file_order)
    if len(problems) > _MOST_PROBLEMS:
        more = f"and {len(problems) - _MOST_PROBLEMS} more problems. Is this a case file?"
        problems[_MOST_PROBLEMS:] = [Problem(document.place(""), more)]
    if missing:
        return Incomplete(problems)
    return InputError(problems)


def load_case(document: Document, *, tube_only: bool = False, two_sided: bool = False) -> CaseInput:
    """Return the document's case, or raise an InputError with all that is wrong."""
    case, refusals, warnings = build_case(document, tube_only=tube_only, two_sided=two_sided)
    if case is None or refusals:
        raise refusal(document, refusals)
    return CaseInput(document, case, warnings)


def refuse_if_incomplete(document: Document, refusals: Iterable[Finding]) -> None:
    """Raise an InputError for faults that no values of the varied keys could mend."""
    missing = [each for each in refusals if each.kind is Kind.MISSING]
    if document.problems or missing:
        raise refusal(document, missing)
