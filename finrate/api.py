"""The library. Arguments are the commands' options, and results are their JSON objects.

A refused input raises InputError. Each result has its "warnings", and the same as "findings".
"""

import inspect
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Literal, TypedDict, TypeVar, Unpack, overload

from finrate.errors import InputError, misuse
from finrate.inputs.document.document import Document
from finrate.inputs.document.reading import parse_settings, read_document
from finrate.inputs.option_text import texts, unit_system
from finrate.inputs.runs import options
from finrate.inputs.runs.settings import Settings as LabSettings
from finrate.inputs.series.table_header import TableOptions
from finrate.jobs.rating.single import rate_document
from finrate.jobs.rating.uncertainty import with_uncertainty
from finrate.jobs.search.design import Designer, design_values
from finrate.jobs.search.design_space import DesignSpace
from finrate.jobs.search.each import TableRating
from finrate.jobs.search.goals import parse_objective
from finrate.jobs.search.solve import SOLVE_FIELDS, solve_document
from finrate.jobs.search.solve_each import TableSolver
from finrate.jobs.search.sweep import Sweep
from finrate.reports.lab.fields import BOND_FIELDS
from finrate.reports.rating.fields import RATE_FIELDS
from finrate.reports.rating.uncertainty import UNCERTAINTY_FIELDS
from finrate.reports.render.records import make_record

FilePath = str | os.PathLike[str]
CaseSource = FilePath | Mapping[str, object]
Settings = Mapping[str, str | float | None] | None
Units = Literal["us", "si", "US", "SI"] | None
Texts = str | Iterable[str]
Result = dict[str, Any]
Paths = FilePath | Iterable[FilePath]
Function = TypeVar("Function", bound=Callable[..., object])


def _changes(settings: Settings) -> dict[str, str]:
    """Return the settings as --set would give them. None removes a key."""
    assignments = []
    for key, value in (settings or {}).items():
        assignments.append(f"{key}=" if value is None else f"{key}={value}")
    return parse_settings(assignments)


def _document(case: CaseSource, settings: Settings) -> Document:
    source = case if isinstance(case, Mapping) else os.fspath(case)
    return read_document(source, _changes(settings))


def _takes(keywords: type) -> Callable[[Function], Function]:
    """Return a decorator that puts these keywords in a signature, for help() and notebooks."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        for name, option in options.declared(keywords).items():
            own.append(
                inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option.default)
            )
        function.__signature__ = signature.replace(parameters=own)  # type: ignore[attr-defined]
        return function

    return decorate


def _lab_settings(
    name: str, paths: Paths, given: Mapping[str, object], units: Units
) -> LabSettings:
    if isinstance(paths, str | os.PathLike):
        paths = [paths]
    named = [os.fspath(path) for path in paths]
    if not named:
        raise misuse("runs", "name at least one file.")
    given = options.checked(name, options.BY_COMMAND[name], given)
    return LabSettings(name, named, given, unit_system(units, "units"))


def _reduce(name: str, paths: Paths, given: Mapping[str, object], units: Units) -> list[Result]:
    from finrate.inputs.runs.rows.table import no_progress
    from finrate.jobs.lab.reports import JOBS

    reduction = JOBS[name].reduce(_lab_settings(name, paths, given, units), no_progress)
    if reduction.problems:
        raise InputError(reduction.problems)
    fields = JOBS[name].fields
    return [
        make_record(fields, reduction.values(fields, result), reduction.system, warnings)
        for result, warnings in zip(reduction.results, reduction.warnings, strict=True)
    ]


class TableKeywords(TypedDict, total=False):
    """The keywords that go with `each`."""

    show: Texts
    columns: Texts
    sheet: str | None
    decimal: Literal["point", "comma"] | None


def _table_options(function: str, each: FilePath | None, given: TableKeywords) -> TableOptions:
    """Check the keywords that go with `each`, and return how to read its table."""
    for name in given:
        if name not in TableKeywords.__annotations__:
            raise TypeError(f"{function}() got an unexpected keyword argument '{name}'.")
        if each is None:
            raise misuse(name, "it goes with each.")
    columns = texts(given.get("columns"))
    return TableOptions(os.fspath(each or ""), given.get("sheet"), given.get("decimal"), columns)


def _each(job: TableRating) -> list[Result]:
    results = job.results(as_table=False)
    fields = job.fields(results)
    records = []
    for _, rows in job.rows(results):
        for values, remarks in rows.records():
            records.append(make_record(fields, values, job.system, remarks))
    if not records:
        raise InputError(job.problems())
    for problem in job.problems():
        warnings.warn(str(problem), stacklevel=3)
    return records


@overload
def rate(
    case: CaseSource, *, uncertainty: bool = False, set: Settings = None, units: Units = None
) -> Result: ...
@overload
def rate(
    case: CaseSource,
    *,
    each: FilePath,
    set: Settings = None,
    units: Units = None,
    **table: Unpack[TableKeywords],
) -> list[Result]: ...
def rate(
    case: CaseSource,
    *,
    uncertainty: bool = False,
    each: FilePath | None = None,
    set: Settings = None,
    units: Units = None,
    **table: Unpack[TableKeywords],
) -> Result | list[Result]:
    """Rate a case, given as a path or as the mapping that its YAML would load to.

    With a table as `each` it gives a list, and a UserWarning for each row that is refused.
    """
    document = _document(case, set)
    reading = _table_options("rate", each, table)
    system = unit_system(units, "units")
    if each is not None:
        if uncertainty:
            raise misuse("uncertainty", "it does not go with each.")
        return _each(TableRating(document, reading, texts(table.get("show")), system))
    solved = with_uncertainty(rate_document(document, system, is_sampled=True), uncertainty)
    fields = {**RATE_FIELDS, **UNCERTAINTY_FIELDS}
    return make_record(fields, solved.values(RATE_FIELDS), solved.system, solved.warnings)


def field(
    case: CaseSource, *, planar: bool = False, set: Settings = None, units: Units = None
) -> Result:
    """Solve conduction in fin, root and liner in two dimensions."""
    from finrate.jobs.rating.crowding import solve_document
    from finrate.reports.crowding.tables import FIELD_FIELDS

    solved = solve_document(_document(case, set), planar, unit_system(units, "units"))
    return make_record(FIELD_FIELDS, solved.values(FIELD_FIELDS), solved.system, solved.warnings)


def sweep(
    case: CaseSource,
    vary: Texts,
    *,
    where: Texts = (),
    show: Texts = (),
    maximize: str | None = None,
    minimize: str | None = None,
    set: Settings = None,
    units: Units = None,
) -> Iterator[Result]:
    """Yield a grid's points, or only its best. Impossible ones end it with a UserWarning."""
    job = Sweep(
        _document(case, set), texts(vary), texts(where), texts(show), unit_system(units, "units")
    )
    objective = parse_objective(maximize, minimize)
    results = job.results(objective)
    fields = job.fields(results)
    if objective:
        values, remarks = job.best(objective, results)
        yield make_record(fields, values, job.system, remarks)
    else:
        for rows in job.rows(results):
            for values, of_the_point in rows.records():
                yield make_record(fields, values, job.system, of_the_point)
    for each in job.impossible():
        warnings.warn(each.text, stacklevel=2)


@overload
def solve(
    case: CaseSource,
    key: str,
    target: str,
    *,
    between: str | None = None,
    set: Settings = None,
    units: Units = None,
) -> Result: ...
@overload
def solve(
    case: CaseSource,
    key: str,
    target: str | None = None,
    *,
    each: FilePath,
    between: str | None = None,
    set: Settings = None,
    units: Units = None,
    **table: Unpack[TableKeywords],
) -> list[Result]: ...
def solve(
    case: CaseSource,
    key: str,
    target: str | None = None,
    *,
    each: FilePath | None = None,
    between: str | None = None,
    set: Settings = None,
    units: Units = None,
    **table: Unpack[TableKeywords],
) -> Result | list[Result]:
    """Find the value of `key` that meets a target such as "overall_coefficient.outside=5.2".

    `each` is as for `rate`, and a column named for a result is then each row's target.
    """
    document = _document(case, set)
    reading = _table_options("solve", each, table)
    system = unit_system(units, "units")
    if each is not None:
        shown = texts(table.get("show"))
        return _each(TableSolver(document, reading, shown, system, key, target, between))
    solution = solve_document(document, key, target or "", between, system)
    solved = solution.solved
    return make_record(SOLVE_FIELDS, solution.values(), solved.system, solved.warnings)


def design(
    case: CaseSource,
    *,
    vary: Texts = (),
    where: Texts = (),
    minimize: str | None = None,
    set: Settings = None,
    units: Units = None,
) -> Result:
    """Find the best bundle for the case's required duty."""
    document = _document(case, set)
    system = unit_system(units, "units")
    space = DesignSpace(document, texts(vary), texts(where), minimize, _changes(set), system)
    found, solved = Designer(space).search()
    return make_record(*design_values(found, solved), solved.system, solved.warnings)


@_takes(options.RunsKeywords)
def runs(
    runs: Paths, *, units: Units = None, **given: Unpack[options.RunsKeywords]
) -> list[Result]:
    """Reduce each group of runs, with no fit."""
    return _reduce("runs", runs, given, units)


@_takes(options.WilsonKeywords)
def wilson(
    runs: Paths, *, units: Units = None, **given: Unpack[options.WilsonKeywords]
) -> list[Result]:
    """Fit a Wilson plot to each group of runs."""
    return _reduce("wilson", runs, given, units)


@_takes(options.TunnelKeywords)
def tunnel(
    runs: Paths, *, units: Units = None, **given: Unpack[options.TunnelKeywords]
) -> list[Result]:
    """Find the air-side laws of the coil given as `case`, from each group of runs."""
    return _reduce("tunnel", runs, given, units)


@_takes(options.SteamKeywords)
def steam(
    runs: Paths, *, units: Units = None, **given: Unpack[options.SteamKeywords]
) -> list[Result]:
    """Reduce each group of runs with steam inside the tube."""
    return _reduce("steam", runs, given, units)


@_takes(options.BondKeywords)
def bond(study: FilePath, *, units: Units = None, **given: Unpack[options.BondKeywords]) -> Result:
    """Find a study's bond resistances."""
    from finrate.jobs.lab.study import run_study

    studied = run_study(_lab_settings("bond", study, given, units))
    return make_record(BOND_FIELDS, studied.values(), studied.system, studied.warnings)
