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
from finrate.lab.comparison import BondStudy, compare_tubes
from finrate.lab.instruments import InstrumentErrors, accuracy_warnings, systematic
from finrate.lab.runs import FlowRuns, SteamRuns
from finrate.lab.study import Specimen, about, measure_tubes
from finrate.numeric import known
from finrate.reports.lab.runs import accuracy_words
from finrate.reports.lab.study import bond_values
from finrate.reports.render.records import Record
from finrate.units.quantities import System
from finrate.units.wording import describe, remarks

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
        for tube, reading in zip(self.study.tubes, self.study.readings, strict=False):
            for name, assumption in reading.assumptions.items():
                by_name.setdefault(name, {})[tube.name] = assumption
        merged = {name: _merged(by_tube) for name, by_tube in by_name.items()}
        return merged | exponent_taken(self.result.measured.plots, self.system)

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


def _compare(tubes: list[Specimen], settings: Settings, system: System) -> BondStudy:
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


def run_study(settings: Settings) -> StudyResult:
    """Read the study that the settings name, and return its bond resistances and warnings."""
    (path,) = settings.paths
    study = read_study(path, settings)
    system = settings.units or study.system
    accuracy = settings.accuracy if study.readings else None
    try:
        result = _compare(study.tubes, settings, system)
        errors = _instrument_errors(study, settings, system) if accuracy else None
    except Refusal as refused:
        raise refuse(study.source, describe(refused.finding, system)) from None

    findings: list[Finding] = []
    for plot in result.measured.plots:
        findings += needless_fit_options(plot, settings)
    findings += result.warnings
    if accuracy:
        for tube, reading in zip(study.tubes, study.readings, strict=True):
            findings += [
                about(tube, each) for each in accuracy_warnings(known(tube.runs), accuracy)
            ]
            reading.assume("accuracy", accuracy_words(accuracy, system), "option")

    warnings = _needless_options(settings, result.measured.basis)
    for reading in study.readings:
        warnings += [each.about(reading.source) for each in reading.remarks]
    for case in study.cases:
        warnings += [each.about(case.document.source) for each in case.warnings((), system)]
    warnings += remarks(findings, system)
    return StudyResult(study, result, system, list(dict.fromkeys(warnings)), errors)
