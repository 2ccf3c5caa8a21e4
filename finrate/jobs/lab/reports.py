"""The reports of the test-run jobs, which show how the input was read beside the result."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple

from finrate.findings import Remark
from finrate.inputs.runs.reading import Assumption, Reading
from finrate.inputs.runs.rows.table import Progress
from finrate.inputs.runs.settings import Settings
from finrate.jobs.lab.reduction import (
    Reduction,
    Result,
    reduce_to_runs,
    reduce_to_steam,
    reduce_to_wilson,
)
from finrate.jobs.lab.study import StudyResult
from finrate.jobs.lab.tunnel import reduce_to_tunnel
from finrate.jobs.rating.sheet import as_typed, case_inputs, sketches
from finrate.reports.lab import fields
from finrate.reports.lab.acceptance import study_verdict
from finrate.reports.lab.results import RunsResult, TunnelResult, WilsonResult
from finrate.reports.lab.runs import assumptions_table, reading_blocks, runs_blocks
from finrate.reports.lab.steam import steam_blocks
from finrate.reports.lab.study import BASES, conclusion_blocks, evidence_blocks
from finrate.reports.lab.tunnel import TUNNEL_FIELDS, tunnel_blocks, tunnel_summary
from finrate.reports.lab.tunnel_working import tunnel_working
from finrate.reports.lab.wilson import wilson_blocks, wilson_summary
from finrate.reports.lab.working import bond_working, runs_working, wilson_working
from finrate.reports.rating.sources import LAB_SOURCES, TUNNEL_SOURCES
from finrate.reports.render.blocks import Block, Detail, Title, Verdict, Working
from finrate.reports.render.html import Calculation, Input
from finrate.reports.render.records import Fields
from finrate.units.quantities import System

_AS_ABOVE = Verdict("The results are as in the tables.")


def _assumed(assumptions: Mapping[str, Assumption]) -> list[Block]:
    """Return the table of what was taken: all of it with --detail, and else what matters."""
    bearing = {name: each for name, each in assumptions.items() if each.matters}
    in_full: list[Block] = [assumptions_table(assumptions)] if assumptions else []
    in_brief: list[Block] = [assumptions_table(bearing)] if bearing else []
    return [Detail(in_full, in_brief)]


def _runs_inputs(readings: Iterable[Reading]) -> list[Input]:
    """Return each file of runs once, as a calculation sheet lists it."""
    inputs = []
    for reading in readings:
        for file in reading.files:
            inputs.append(Input(file.source, file.checksum, file.text, file.length))
    return list(dict.fromkeys(inputs))


class LabJob(NamedTuple, Generic[Result]):
    """How one command reduces its runs, and shows the results."""

    name: str
    reduce: Callable[[Settings, Progress], Reduction[Result]]
    fields: Fields
    tables: Callable[[list[Result], System], list[Block]]
    working: Callable[[Result, System], Working] | None = None
    picture: Callable[[str, list[Result], System, str], bytes] | None = None
    summary: Callable[[Result, System], tuple[Verdict, list[Block]]] | None = None
    sources: Sequence[str] = LAB_SOURCES

    def title(self, reduction: Reduction[Result]) -> Title:
        job = next((each.document.job for each in reduction.cases.values()), "")
        return Title(f"{self.name}: {reduction.reading.source}", f"{reduction.system} units", job)

    def how_read(self, reading: Reading) -> list[Block]:
        columns = reading_blocks(reading.columns, reading.units, reading.unused, reading.notes)
        return [*columns, *_assumed(reading.assumptions)]

    def blocks(self, reduction: Reduction[Result], explain: bool) -> list[Block]:
        tables = self.tables(reduction.results, reduction.system)
        working = self.workings(reduction) if explain else []
        head = [self.title(reduction), *self.how_read(reduction.reading)]
        return [*head, *tables, *working, *self.serious_verdicts(reduction)]

    def _summed_up(
        self, result: Result, warnings: list[Remark], system: System
    ) -> tuple[Verdict, list[Block]]:
        """Return a result's verdict with any serious findings, and the tables that go with it."""
        verdict, tables = self.summary(result, system) if self.summary else (_AS_ABOVE, [])
        return verdict.given(warnings)._replace(name=result.roster.group), tables

    def serious_verdicts(self, reduction: Reduction[Result]) -> list[Verdict]:
        """Return a verdict for each result that has a serious finding."""
        verdicts = []
        for result, warnings in zip(reduction.results, reduction.warnings, strict=True):
            if any(each.kind.serious for each in warnings):
                verdicts.append(self._summed_up(result, warnings, reduction.system)[0])
        return verdicts

    def workings(self, reduction: Reduction[Result]) -> list[Working]:
        if not self.working:
            return []
        return [self.working(each, reduction.system) for each in reduction.results]

    def plot(self, reduction: Reduction[Result], kind: str, titled: bool = True) -> bytes:
        if not self.picture:
            return b""
        title = self.title(reduction).text if titled else ""
        return self.picture(title, reduction.results, reduction.system, kind)

    def sheet(self, reduction: Reduction[Result]) -> Calculation:
        """Return the calculation sheet, with the fit on its front if there is only one."""
        cases, verdicts = reduction.cases.values(), []
        front: list[Block] = []
        for result, warnings in zip(reduction.results, reduction.warnings, strict=True):
            if self.summary:
                verdict, front = self._summed_up(result, warnings, reduction.system)
                verdicts.append(verdict)
        return Calculation(
            title=self.title(reduction),
            verdict=verdicts or self.serious_verdicts(reduction),
            front=front if len(verdicts) == 1 else [],
            warnings=reduction.distinct_warnings,
            results=[
                *self.tables(reduction.results, reduction.system),
                *self.how_read(reduction.reading),
            ],
            working=self.workings(reduction),
            inputs=[*_runs_inputs([reduction.reading]), *case_inputs(cases)],
            sources=self.sources,
            sketches=sketches(cases, reduction.system),
            plots=[self.plot(reduction, "svg", titled=False)] if self.picture else [],
            plots_first=True,
        )


def _wilson_picture(title: str, results: list[WilsonResult], system: System, kind: str) -> bytes:
    from finrate.reports.lab.plots import wilson_plot

    return wilson_plot(title, [each.wilson for each in results], system, kind)


def _runs_picture(title: str, results: list[RunsResult], system: System, kind: str) -> bytes:
    from finrate.reports.lab.plots import runs_plot

    return runs_plot(title, [each.reduced for each in results], system, kind)


def _tunnel_picture(title: str, results: list[TunnelResult], system: System, kind: str) -> bytes:
    from finrate.reports.lab.tunnel_plot import tunnel_plot

    return tunnel_plot(title, results, system, kind)


JOBS: dict[str, LabJob[Any]] = {
    "runs": LabJob(
        "Test runs", reduce_to_runs, fields.RUNS_FIELDS, runs_blocks, runs_working, _runs_picture
    ),
    "wilson": LabJob(
        "Wilson plot",
        reduce_to_wilson,
        fields.WILSON_FIELDS,
        wilson_blocks,
        wilson_working,
        _wilson_picture,
        wilson_summary,
    ),
    "tunnel": LabJob(
        "Wind-tunnel test",
        reduce_to_tunnel,
        TUNNEL_FIELDS,
        tunnel_blocks,
        tunnel_working,
        _tunnel_picture,
        tunnel_summary,
        TUNNEL_SOURCES,
    ),
    "steam": LabJob("Steam inside the tube", reduce_to_steam, fields.STEAM_FIELDS, steam_blocks),
}


def study_title(studied: StudyResult) -> Title:
    study, measured = studied.study, studied.result.comparison.measured
    basis = BASES[measured.basis]
    if measured.plots:
        arithmetic = measured.plots[0].reduced.arithmetic_mean
        basis += ", arithmetic mean ΔT" if arithmetic else ", log-mean ΔT"
    named = f"{study.source} · " if study.title else ""
    return Title(study.title or study.source, f"{named}{studied.system} units · {basis}")


def study_blocks(studied: StudyResult) -> list[Block]:
    return [
        *_assumed(studied.assumptions),
        *evidence_blocks(studied.result, studied.systematic, studied.system),
        *conclusion_blocks(studied.result, studied.system),
    ]


def study_verdicts(studied: StudyResult) -> list[Verdict]:
    """Return a verdict if the study has a limit, or a serious finding."""
    verdict = study_verdict(studied.result, studied.system).given(studied.warnings)
    return [] if verdict.passed is None else [verdict]


def bond_sheet(studied: StudyResult) -> Calculation:
    """Return the calculation sheet of a bond study."""
    from finrate.reports.lab.plots import bond_plot

    study, result, system, warnings, _ = studied
    return Calculation(
        title=study_title(studied),
        verdict=study_verdicts(studied),
        front=conclusion_blocks(result, system),
        warnings=warnings,
        results=[
            *evidence_blocks(result, studied.systematic, system),
            *_assumed(studied.assumptions),
        ],
        working=[bond_working(result, system)],
        inputs=[
            as_typed(study.source, study.data),
            *case_inputs(study.cases),
            *_runs_inputs(study.readings),
        ],
        sources=LAB_SOURCES,
        sketches=sketches(study.cases, system),
        plots=[bond_plot("", result, system, "svg")],
        plots_first=True,
    )
