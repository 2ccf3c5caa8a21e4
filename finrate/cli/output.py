"""The options that say what a command puts out and where, and the way that it ends."""

import inspect
import io
import shlex
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any, TextIO

import typer

from finrate.cli import console
from finrate.cli.files import check_output, write_file
from finrate.cli.options import Format, FormatOption, Units
from finrate.findings import Remark
from finrate.inputs.option_text import unit_system
from finrate.kinds import Kind
from finrate.numeric import known
from finrate.reports.render.data import DataWriter
from finrate.reports.render.records import Fields

if TYPE_CHECKING:
    from finrate.reports.render.html import Calculation

Command = Callable[..., None]
_SAID_BY_A_VERDICT = Kind.DUTY_SHORT, Kind.DROP_OVER, Kind.TUBE_REJECTED
_ALWAYS = "strict", "units", "form"

_Explain = Annotated[bool, typer.Option("--explain", help="Show the calculation, step by step.")]
_Plot = Annotated[
    str | None,
    typer.Option("--plot", metavar="FILE", help="Draw a plot in a PNG, SVG or PDF file."),
]
_Report = Annotated[
    str | None,
    typer.Option("--report", metavar="FILE.html", help="Write a calculation sheet to sign."),
]
_Detail = Annotated[
    bool, typer.Option("--detail", help="Show every table, and every row of --each.")
]
_Strict = Annotated[
    bool,
    typer.Option(
        "--strict", help="Exit with status 3 if a requirement is not met, or a warning is serious."
    ),
]
_Units = Annotated[
    Units | None,
    typer.Option(
        "--units",
        case_sensitive=False,
        help="Units of the report. Default: those of the first input file.",
    ),
]


@dataclass
class Output:
    """The output options that were given, and the writing of what they ask for."""

    explain: _Explain = False
    plot: _Plot = None
    report: _Report = None
    detail: _Detail = False
    strict: _Strict = False
    units: _Units = None
    form: FormatOption = Format.table

    def __post_init__(self) -> None:
        self._plot_kind = check_output(self.plot, "--plot", (".png", ".svg", ".pdf"))
        check_output(self.report, "--report", (".html", ".htm"))
        self.system = unit_system(self.units)
        self.in_full = self.detail or self.explain
        self.has_failed = False

    def warn(self, warnings: Iterable[Remark], source: str, after_a_verdict: bool = False) -> None:
        """Tell the warnings, but for those that only repeat a verdict which is on the screen."""
        for each in warnings:
            if each.kind.serious or each.kind.fails:
                self.has_failed = True
            if not (after_a_verdict and each.kind in _SAID_BY_A_VERDICT):
                console.tell("warning", [str(each)], source)

    def writer(
        self, fields: Fields, rows: str = "", stream: TextIO | None = None
    ) -> DataWriter | None:
        """Return a writer of JSON or CSV, or None if the output is a table."""
        if self.form is Format.table:
            return None
        if self.explain:
            console.tell("note", ["--explain shows only in a table, or on a --report sheet."])
        if stream is None and isinstance(sys.stdout, io.TextIOWrapper):
            # Data is UTF-8 whatever the console's code page.
            sys.stdout.reconfigure(encoding="utf-8", errors="replace", write_through=False)
        return DataWriter(stream or sys.stdout, self.form is Format.csv, fields, rows)

    def draw(self, picture: Callable[[str], bytes], inputs: Iterable[str]) -> None:
        """Write the plot, if one is asked for. `picture` takes the kind of file, such as png."""
        if self.plot:
            write_file(self.plot, picture(self._plot_kind), inputs)

    def write_sheet(self, pages: "Sequence[Calculation]", inputs: Iterable[str]) -> None:
        """Write the calculation sheet."""
        from finrate.reports.render.html import calculation_sheet

        # The options are inputs too: a --set changes the result but not the file's checksum.
        typed = shlex.join(["finrate", *sys.argv[1:]])
        write_file(known(self.report), calculation_sheet(pages, typed), inputs)

    def unfinished(self, what: str) -> typer.Exit:
        """Say that no file is written of a part of a result, and return the exit to raise."""
        paths = filter(None, (self.plot, self.report))
        console.tell("note", [f"{path}: not written, since {what} was refused." for path in paths])
        return typer.Exit(1)


def expanded(
    command: Command, name: str, options: list[inspect.Parameter], run: Command
) -> Command:
    """Return `run` with the help and parameters of `command`, but `options` in place of `name`."""
    parameters = []
    for parameter in inspect.signature(command).parameters.values():
        if parameter.name == name:
            parameters += options
        else:
            parameters.append(parameter)
    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in parameters]
    run = wraps(command)(run)
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run


def with_output_options(*names: str) -> Callable[[Command], Command]:
    """Return a decorator that gives a command these options, and the common ones, as its `out`."""

    def decorate(command: Command) -> Command:
        declared = inspect.signature(Output).parameters.values()
        options = [each for each in declared if each.name in names or each.name in _ALWAYS]

        def run(**arguments: Any) -> None:
            with console.outcome():
                out = Output(**{each.name: arguments.pop(each.name) for each in options})
                command(out=out, **arguments)
            if out.strict and out.has_failed:
                raise typer.Exit(3)

        return expanded(command, "out", options, run)

    return decorate
