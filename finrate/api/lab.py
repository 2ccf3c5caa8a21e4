"""The functions that take test runs."""

import inspect
import os
from collections.abc import Callable, Mapping
from typing import TypeVar, Unpack

from finrate.api.arguments import (
    FilePath,
    Paths,
    Result,
    Units,
)
from finrate.errors import InputError, misuse
from finrate.inputs.option_text import unit_system
from finrate.inputs.runs import options
from finrate.inputs.runs.settings import Settings as LabSettings
from finrate.reports.lab.fields import BOND_FIELDS
from finrate.reports.render.records import make_record

Function = TypeVar("Function", bound=Callable[..., object])


def _described(keywords: type) -> str:
    """Return a line for each keyword, from the help of its option."""
    declared = options.declared(keywords).items()
    return "\n".join(f"    {name}: {option.help}" for name, option in declared)


def _takes(keywords: type) -> Callable[[Function], Function]:
    """Return a decorator that puts these keywords in a signature, for help() and notebooks."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        for name, option in options.declared(keywords).items():
            own.append(
                inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option.default)
            )
        function.__doc__ = f"{inspect.getdoc(function)}\n\nOptions:\n{_described(keywords)}"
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


@_takes(options.RunsKeywords)
def runs(
    runs: Paths, *, units: Units = None, **given: Unpack[options.RunsKeywords]
) -> list[Result]:
    """Reduce test runs to their duties and UA, with no fit.

    Args:
        runs: A file of test runs or a folder of them, or a list of these.
        units: "si" or "us", for the result. By default, those of the file.
        Others: The options below. A value with a unit is text, as "1 atm".

    Returns:
        For each group, its "runs": flows, temperatures, duties and UA, in the units of `rate`.

    Example:
        >>> import finrate
        >>> (group,) = finrate.runs("cases/lab/runs.csv")
        >>> len(group["runs"])
        16
    """
    return _reduce("runs", runs, given, units)


@_takes(options.WilsonKeywords)
def wilson(
    runs: Paths, *, units: Units = None, **given: Unpack[options.WilsonKeywords]
) -> list[Result]:
    """Fit a Wilson plot, 1/UA against a power of the flow, to each group of runs.

    Args:
        runs: A file of test runs or a folder of them, or a list of these.
        units: "si" or "us", for the result. By default, those of the file.
        Others: The options below. A value with a unit is text, as "1 atm".

    Returns:
        For each group, its "runs" and its "fit", whose intercept is all the resistance but
        the inside film, in K/W or hr °F/Btu. With `case`, "tube" has the outside film.

    Example:
        >>> import finrate
        >>> (group,) = finrate.wilson("cases/lab/runs.csv", units="si")
        >>> group["fit"]["r_squared"] > 0.99
        True
    """
    return _reduce("wilson", runs, given, units)


@_takes(options.TunnelKeywords)
def tunnel(
    runs: Paths, *, units: Units = None, **given: Unpack[options.TunnelKeywords]
) -> list[Result]:
    """Find the air-side laws of the coil that is given as `case`, from each group of runs.

    Args:
        runs: A file of test runs or a folder of them, or a list of these.
        units: "si" or "us", for the result. By default, those of the file.
        Others: The options below. A value with a unit is text, as "1 atm".

    Returns:
        For each group, its "runs", the "fit" of Nu = C Re^m Pr^(1/3), and that of the "friction".

    Example:
        >>> import finrate
        >>> (group,) = finrate.tunnel("cases/lab/tunnel.csv", case="cases/lab/coil.yaml")
        >>> 0.5 < group["fit"]["exponent"] < 0.9
        True
    """
    return _reduce("tunnel", runs, given, units)


@_takes(options.SteamKeywords)
def steam(
    runs: Paths, *, units: Units = None, **given: Unpack[options.SteamKeywords]
) -> list[Result]:
    """Reduce each group of runs with steam inside the tube.

    Args:
        runs: A file of test runs or a folder of them, or a list of these.
        units: "si" or "us", for the result. By default, those of the file.
        Others: The options below. A value with a unit is text, as "1 atm".

    Returns:
        For each group, its "runs" with their duties and UA, in the units of `rate`.

    Example:
        >>> import finrate
        >>> (group,) = finrate.steam("cases/report-34/steam-run-54.csv")
        >>> len(group["runs"]) > 0
        True
    """
    return _reduce("steam", runs, given, units)


@_takes(options.BondKeywords)
def bond(study: FilePath, *, units: Units = None, **given: Unpack[options.BondKeywords]) -> Result:
    """Find bond resistances by comparing tubes with a reference tube.

    Args:
        study: A study file, which names each tube's case and runs.
        units: "si" or "us", for the result. By default, those of the file.
        Others: The options below. A value with a unit is text, as "1 atm".

    Returns:
        The "specimens". Each has its "bond", with the resistance and its 95 % interval in m² K/W or
        hr ft² °F/Btu; and with a limit, its "acceptance".

    Example:
        >>> import finrate
        >>> study = finrate.bond("cases/tube-works/water.yaml", units="si")
        >>> sorted({tube["acceptance"] for tube in study["specimens"]} - {"retest"})
        ['fail', 'pass']
    """
    from finrate.jobs.lab.study import run_study

    studied = run_study(_lab_settings("bond", study, given, units))
    return make_record(BOND_FIELDS, studied.values(), studied.system, studied.warnings)
