"""Run a bond study."""

from dataclasses import replace
from typing import NamedTuple

from finrate.errors import refuse
from finrate.findings import Finding, Refusal, Remark
from finrate.inputs.runs.options import FitKeywords, MeanKeywords, ReadingKeywords, StreamKeywords
from finrate.inputs.runs.reading import Assumption
from finrate.inputs.runs.settings import Settings
from finrate.inputs.study import Study, read_study
from finrate.jobs.lab.reduction import exponent_taken, needless_fit_options, wilson_options
from finrate.kinds import Kind
from finrate.lab.acceptance import BondStudy, conclude
from finrate.lab.comparison import Comparison, compare_tubes
from finrate.lab.instruments import InstrumentErrors, accuracy_warnings, systematic
from finrate.lab.runs import FlowRuns, SteamRuns
from finrate.lab.study import Specimen, about, measure_tubes
from finrate.numeric import known
from finrate.reports.lab.acceptance import tally
from finrate.reports.lab.runs import accuracy_words
from finrate.reports.lab.study import bond_values
from finrate.reports.render.records import Record
from finrate.units.quantities import System
from finrate.units.wording import describe, first_few, measure, remarks

_MOST_TOLD_APART = 5  # tubes with the same warning
_FOR_A_STREAM = {
    "slopes",
    *StreamKeywords.__annotations__,
    *MeanKeywords.__annotations__,
    *FitKeywords.__annotations__,
}


def _merged(by_tube: dict[str, Assumption]) -> Assumption:
    """Return the assumption that all tubes share, or one that lists each tube's own."""
    if len(set(by_tube.values())) == 1:
        return next(iter(by_tube.values()))
    values, citations = [], set()
    for tube, assumption in by_tube.items():
        value, by, citation = assumption.value.partition(", by ")
        values.append(f"{tube}: {value}")
        citations.add(by + citation)
    sources = dict.fromkeys(each.source for each in by_tube.values())
    return Assumption("; ".join(values) + "".join(sorted(citations)), " or ".join(sources))


def _films_taken(study: BondStudy, system: System) -> dict[str, Assumption]:
    """Return what is assumed of the films that the tubes are taken to share."""
    taken = {}
    if film := study.comparison.steam_film:
        text = f"{measure(film, 'coefficient', system, 2)} in every tube, estimated from the "
        taken["inside_film"] = Assumption(text + "reference's condensate", "default")
    tests = [study.reference_conditions, *(tube.tested.conditions for tube in study.tubes)]
    unrecorded = []
    if any(each.outside_flow is None for each in tests):
        unrecorded.append("flow or stirring")
    if any(each.outside_temperature is None for each in tests):
        unrecorded.append("temperature")
    if unrecorded:
        text = f"alike for every tube; its {' and '.join(unrecorded)} could not be checked"
        taken["outside_film"] = Assumption(text, "default")
    return taken


class StudyResult(NamedTuple):
    study: Study
    result: BondStudy
    system: System
    warnings: list[Remark]
    systematic: InstrumentErrors | None

    @property
    def assumptions(self) -> dict[str, Assumption]:
        """Return what was taken: once where the tubes share it, and else tube by tube."""
        by_name: dict[str, dict[str, Assumption]] = {}
        # A study of given values has no readings.
        for entry, reading in zip(self.study.entry_names, self.study.readings, strict=False):
            for name, assumption in reading.assumptions.items():
                by_name.setdefault(name, {})[entry] = assumption
        merged = {name: _merged(by_tube) for name, by_tube in by_name.items()}
        merged |= exponent_taken(self.result.comparison.measured.plots, self.system)
        return merged | _films_taken(self.result, self.system)

    def values(self) -> Record:
        values = bond_values(
            self.study.source, self.study.title, self.result, self.systematic, self.system
        )
        return values | {"assumptions": {n: each.record for n, each in self.assumptions.items()}}


def _needless_options(settings: Settings, basis: str) -> list[Remark]:
    """Return a warning for each option that was typed, and bears on no run of this study."""
    idle = {"inlet_weight"} if basis != "steam" else set()
    if basis not in ("shared", "separate"):
        idle |= _FOR_A_STREAM
    if basis in ("intercepts", "coefficients"):
        idle |= set(ReadingKeywords.__annotations__)
    warnings = []
    for name, flag in settings.given.items():
        if name in idle and name in settings.typed:
            text = f"{flag} changes nothing here: the study has no runs that it bears on."
            warnings.append(Remark(Kind.NOT_USED, text))
    return warnings


def _compare(tubes: list[Specimen], settings: Settings, system: System) -> Comparison:
    options = wilson_options(settings, system)
    measured = measure_tubes(
        tubes, options, settings.arithmetic_mean, settings.shared_slope, settings.inlet_weight
    )
    return compare_tubes(tubes, measured)


def _instrument_errors(study: Study, settings: Settings, system: System) -> InstrumentErrors:
    """Return the instruments' part of each bond resistance, by the specimen's place and method."""

    def resistances(biased: list[FlowRuns | SteamRuns]) -> dict[tuple[int, str], float]:
        tubes = [replace(tube, runs=runs) for tube, runs in zip(study.tubes, biased, strict=True)]
        again, values = _compare(tubes, settings, system), {}
        for n, specimen in enumerate(again.specimens):
            for method in again.methods:
                values[n, method] = getattr(specimen, method).resistance.value
        return values

    tested = [known(tube.runs) for tube in study.tubes]
    return systematic(tested, known(settings.accuracy), resistances)


def _told_together(findings: list[Finding]) -> list[Finding]:
    """Return the findings, with one that many tubes have told once, by the first of them."""
    alike: dict[tuple[Kind, str], list[Finding]] = {}
    for finding in findings:
        alike.setdefault((finding.kind, finding.text), []).append(finding)
    told = []
    for finding in findings:
        first, *others = alike[finding.kind, finding.text]
        if len(others) < _MOST_TOLD_APART or "tube" not in finding.values:
            told.append(finding)
        elif finding is first:
            names = first_few([str(each.values["tube"]) for each in others])
            tube = f"{first.values['tube']} (and likewise {names})"
            told.append(first._replace(values={**first.values, "tube": tube}))
    return told


def _for_a_study(warning: Remark) -> Remark:
    """Return a warning whose advice works here, where these options are keys of an entry."""
    for key in "exclude", "group":
        if f"--{key}" in warning.text:
            hint = f"In a study that option is the key `{key}:` of the tube's entry."
            return warning._replace(text=f"{warning.text} {hint}")
    return warning


def _warnings(study: Study, result: BondStudy, settings: Settings, system: System) -> list[Remark]:
    measured = result.comparison.measured
    findings: list[Finding] = []
    for plot in measured.plots:
        findings += needless_fit_options(plot, settings)
    findings += result.warnings
    if settings.accuracy and study.readings:
        for tube in study.tubes:
            doubts = accuracy_warnings(known(tube.runs), settings.accuracy)
            findings += [about(tube, each) for each in doubts]

    warnings = _needless_options(settings, measured.basis)
    for reading in study.readings:
        warnings += [each.about(reading.source) for each in reading.remarks]
    for case in study.cases:
        warnings += [each.about(case.document.source) for each in case.warnings((), system)]
    warnings += remarks(_told_together(findings), system)
    if result.named("fail") or result.named("retest"):
        warnings.append(Remark(Kind.TUBE_REJECTED, tally(result, system)))
    return [_for_a_study(each) for each in dict.fromkeys(warnings)]


def run_study(settings: Settings) -> StudyResult:
    """Read the study that the settings name, and return its bond resistances and warnings."""
    (path,) = settings.paths
    study = read_study(path, settings)
    system = settings.units or study.system
    accuracy = settings.accuracy if study.readings else None
    try:
        comparison = _compare(study.tubes, settings, system)
        errors = _instrument_errors(study, settings, system) if accuracy else None
    except Refusal as refused:
        raise refuse(study.source, describe(refused.finding, system)) from None
    if accuracy:
        for reading in study.readings:
            reading.assume("accuracy", accuracy_words(accuracy, system), "option")
    read = [remark for reading in study.readings for remark in reading.remarks]
    is_read_soundly = not any(remark.kind.serious for remark in read)
    result = conclude(comparison, errors, settings.limit or study.limit, is_read_soundly)
    return StudyResult(study, result, system, _warnings(study, result, settings, system), errors)
