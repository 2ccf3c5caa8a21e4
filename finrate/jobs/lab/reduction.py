"""Reduce files of runs, a group at a time."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Generic, NamedTuple, TypeVar, cast

from finrate.errors import InputError, Place, Problem, misuse
from finrate.findings import Finding, Findings, Refusal, Remark
from finrate.inputs.case.build import CaseInput
from finrate.inputs.runs.columns.plan import flow_plan
from finrate.inputs.runs.read import read_runs
from finrate.inputs.runs.reading import Assumption, Reading
from finrate.inputs.runs.rows.table import Group, Progress, RunTable
from finrate.inputs.runs.settings import Settings
from finrate.inputs.runs.streams.arrangements import Coil
from finrate.inputs.runs.streams.flow import read_flow_runs
from finrate.inputs.runs.streams.steam import read_steam_runs, steam_plan
from finrate.inputs.study import load_rig
from finrate.kinds import Kind
from finrate.lab.coefficients import film_coefficients, inside_flow, overall_coefficient
from finrate.lab.diagnostics import diagnose
from finrate.lab.instruments import Accuracy, accuracy_warnings, systematic
from finrate.lab.reduction import reduce_runs
from finrate.lab.regime import turbulent_bore
from finrate.lab.rig import Rig
from finrate.lab.runs import FlowRuns, SteamRuns
from finrate.lab.steam import reduce_steam
from finrate.lab.wilson import WilsonOptions, WilsonPlot, fit_wilson
from finrate.numeric import Real, known
from finrate.reports.lab.fields import RUNS_FIELDS, STEAM_FIELDS, WILSON_FIELDS, instrumented
from finrate.reports.lab.results import (
    LabResult,
    RunsResult,
    SteamResult,
    WilsonResult,
)
from finrate.reports.lab.runs import accuracy_words
from finrate.reports.render.records import Fields, Record, flat_values
from finrate.units.quantities import System, data_unit
from finrate.units.wording import describe, measure, remarks

Runs = TypeVar("Runs", bound=FlowRuns | SteamRuns)
Result = TypeVar("Result", bound=LabResult)


class Reduction(NamedTuple, Generic[Result]):
    """The groups of some runs. One that is refused does not stop the others."""

    reading: Reading
    results: list[Result]
    warnings: list[list[Remark]]  # of each result, those about the whole file first
    problems: list[Problem]
    cases: dict[str, CaseInput]

    @property
    def system(self) -> System:
        return self.reading.system

    @property
    def inputs(self) -> list[str]:
        return [*(each.path for each in self.reading.files), *self.cases]

    @property
    def distinct_warnings(self) -> list[Remark]:
        return list(dict.fromkeys(each for own in self.warnings for each in own))

    def values(self, fields: Fields, result: Result) -> Record:
        """Return a result's record, with how its file was read."""
        reading = self.reading
        assumed = {name: each.record for name, each in reading.assumptions.items()}
        own = flat_values(fields, result, self.system)
        return {"file": reading.source, **own, "columns": reading.columns, "assumptions": assumed}


class Rigs:
    """The tube of each group. A path such as tubes/{tube}.yaml gives each its own case."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.rigs: dict[str, Rig] = {}
        self.cases: dict[str, CaseInput] = {}

    def path(self, group: Group) -> str:
        path = self.settings.case or ""
        for column, value in group.items():
            path = path.replace(f"{{{column}}}", value)
        return path

    def of(self, group: Group) -> Rig | None:
        path = self.path(group)
        if path and path not in self.rigs:
            self.rigs[path], self.cases[path] = load_rig(path, self.settings.area)
        return self.rigs.get(path)

    def coil(self, group: Group) -> Coil | None:
        """Return the layout and the face area of this group's coil, if its case has a bundle."""
        rig = self.of(group)
        if not rig or not rig.case.bank:
            return None
        bank, length = rig.case.bank, rig.tube.finned_length
        if not bank.tubes_per_row or not length:
            return Coil(bank, None)
        width = bank.tubes_per_row * bank.bundles * bank.transverse_pitch
        return Coil(bank, float(width * length))


def _with_accuracy(
    result: Result,
    runs: Runs,
    accuracy: Accuracy,
    fields: Fields,
    reduce: Callable[[Runs, Rig | None], tuple[Result, Iterable[Finding]]],
    rig: Rig | None,
) -> Result:
    """Return the result with the uncertainty that the instruments' accuracy gives its fields."""

    def values(biased: list[Runs]) -> dict[str, Real | None]:
        again = result if biased[0] is runs else reduce(biased[0], rig)[0]
        return {field.path: field.of(again) for field in instrumented(fields)}

    return cast("Result", result._replace(systematic=systematic([runs], accuracy, values)))


def each_group(
    table: RunTable,
    groups: list[tuple[Group, Runs]],
    rigs: Rigs,
    reduce: Callable[[Runs, Rig | None], tuple[Result, Iterable[Finding]]],
    fields: Fields,
) -> Reduction[Result]:
    """Return the result of `reduce` for each group. Raise only if every group is refused."""
    reading, system = table.reading, table.reading.system
    if accuracy := table.settings.accuracy:
        reading.assume("accuracy", accuracy_words(accuracy, system), "option")
    reduction: Reduction[Result] = Reduction(reading, [], [], [], rigs.cases)
    for group, runs in groups:
        name = ", ".join(group.values())
        rig, path = rigs.of(group), rigs.path(group)
        about_case = []
        if rig:
            about_case = [each.about(path) for each in rigs.cases[path].warnings((), system)]
        try:
            result, findings = reduce(runs, rig)
            if accuracy:
                result = _with_accuracy(result, runs, accuracy, fields, reduce, rig)
                findings = [*findings, *accuracy_warnings(runs, accuracy)]
        except Refusal as refused:
            message = describe(refused.finding, system)
            if name:
                message = f"{name}: {message}"
            reduction.problems.append(Problem(Place(reading.source), message))
            continue
        own = [each.about(name) for each in remarks(findings, system)]
        reduction.results.append(result)
        reduction.warnings.append([*dict.fromkeys(reading.remarks), *about_case, *own])
    if not reduction.results:
        raise InputError(reduction.problems)
    return reduction


def wilson_options(settings: Settings, system: System) -> WilsonOptions:
    """Return the options of the fit, with the flow in the unit that this system shows."""
    scale = data_unit("mass_flow", system).factor
    return WilsonOptions(
        settings.exponent,
        settings.outside_exponent,
        settings.temperature_correction,
        scale,
        settings.modified,
        exponent_is_default="exponent" not in settings.given,
    )


def exponent_taken(plots: Iterable[WilsonPlot], system: System) -> dict[str, Assumption]:
    """Return the inside flow's exponent as an assumption, with the bore in which it would hold."""
    plots = [plot for plot in plots if plot.plotted.side == "inside"]
    if not plots:
        return {}
    options = plots[0].options
    text = "fitted" if options.exponent is None else f"{options.exponent:g}"
    if options.exponent_is_default:
        text += ", for turbulent flow"
    bores = [turbulent_bore(plot.reduced.runs) for plot in plots]
    if None in bores:
        text += "; with no viscosity, the flow's regime is not checked"
    else:
        widest = measure(min(map(known, bores)), "length", system, 2)
        text += f"; every run is turbulent in a bore under {widest}"
    return {"exponent": Assumption(text, "default" if options.exponent_is_default else "option")}


def needless_fit_options(wilson: WilsonPlot, settings: Settings) -> Findings:
    """Return a warning for each option of the fit that changes nothing. Refuse a wrong one."""
    found, sides = Findings(), [term.side for term in wilson.terms]
    if "exponent" in settings.given and "inside" not in sides:
        raise misuse("--exponent", "only the outside flow varies. Use --outside-exponent.")
    if settings.modified and not wilson.is_modified:
        raise misuse(
            "--modified",
            "it needs the inlet and outlet temperatures and the viscosity of the fluid whose flow"
            " varies. Name that fluid with --fluid or --outside-fluid, or leave out --modified.",
        )
    found.add(
        "outside_exponent" in settings.given and "outside" not in sides,
        Kind.NOT_USED,
        "--outside-exponent changes nothing here: no outside flow is read that varies by 10 %.",
    )
    found.add(
        bool(settings.temperature_correction) and wilson.plotted.form == "plain",
        Kind.NOT_USED,
        "--temperature-correction changes nothing here: the file has no temperatures.",
    )
    return found


def _as_tested(rig: Rig | None, runs: FlowRuns, found: Findings) -> Rig | None:
    """Return the rig that was tested: in crossflow the case's whole coil, and else one tube."""
    bank = rig and rig.case.bank
    if not rig or not bank or not bank.tubes_per_row:
        return rig
    if (runs.arrangements == "cross").all():
        long_rows = sum(runs.layout.rows_per_pass)  # a short row counts for less than one
        tubes = round(float(long_rows * bank.tubes_per_row * bank.bundles))
        return replace(rig, tubes=tubes, circuits=tubes / runs.layout.passes)
    found.add(
        rig.given_area is None,
        Kind.DEFAULT_TAKEN,
        "the case describes a bundle, and one tube of it is taken as tested. For the whole coil "
        "give --arrangement cross, or its --area.",
    )
    return rig


def reduce_to_runs(settings: Settings, progress: Progress) -> Reduction[RunsResult]:
    """Return each run's duty, mean temperature difference and UA, by group."""
    rigs = Rigs(settings)
    build = partial(read_flow_runs, coil_of=rigs.coil, fitting=False)
    table, groups = read_runs(settings, flow_plan, build, progress)

    def reduce(runs: FlowRuns, rig: Rig | None) -> tuple[RunsResult, Findings]:
        reduced = reduce_runs(runs, settings.arithmetic_mean)
        found = reduced.warnings
        rig = _as_tested(rig, runs, found)
        if not rig:
            return RunsResult(reduced, settings.area, None), found
        flow = inside_flow(runs, rig)
        return RunsResult(reduced, rig.area, flow), Findings(found + flow.warnings)

    return each_group(table, groups, rigs, reduce, RUNS_FIELDS)


def reduce_to_wilson(settings: Settings, progress: Progress) -> Reduction[WilsonResult]:
    """Return each group's Wilson plot, with its film coefficients if there is a case."""
    rigs = Rigs(settings)
    build = partial(read_flow_runs, coil_of=rigs.coil)
    table, groups = read_runs(settings, flow_plan, build, progress)
    options = wilson_options(settings, table.reading.system)
    undecided = table.reading.assumptions["arrangement"][:2] == ("counterflow", "default")

    def reduce(runs: FlowRuns, rig: Rig | None) -> tuple[WilsonResult, Findings]:
        wilson = fit_wilson(reduce_runs(runs, settings.arithmetic_mean), options)
        found = needless_fit_options(wilson, settings)
        rig = _as_tested(rig, runs, found)
        found += diagnose(wilson, rig, undecided)
        area, films = settings.area, None
        if rig:
            area, films = rig.area, film_coefficients(wilson, rig)
            found += films.warnings
        overall = overall_coefficient(wilson, area) if area else None
        return WilsonResult(wilson, area, overall, films), found

    reduction = each_group(table, groups, rigs, reduce, WILSON_FIELDS)
    plots = [each.wilson for each in reduction.results]
    table.reading.assumptions |= exponent_taken(plots, reduction.system)
    return reduction


def reduce_to_steam(settings: Settings, progress: Progress) -> Reduction[SteamResult]:
    """Return each group's mean UA, for steam condensing inside the tube."""
    table, groups = read_runs(settings, steam_plan, read_steam_runs, progress)

    def reduce(runs: SteamRuns, rig: Rig | None) -> tuple[SteamResult, Findings]:
        test = reduce_steam(runs, rig.area if rig else settings.area, settings.inlet_weight)
        return SteamResult(test), test.warnings

    return each_group(table, groups, Rigs(settings), reduce, STEAM_FIELDS)
