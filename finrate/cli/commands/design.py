"""finrate design."""

import os
from functools import partial
from typing import Annotated

import typer

from finrate.cli import console, options
from finrate.cli.files import check_output, write_file
from finrate.cli.output import Output, with_output_options
from finrate.inputs.document.reading import parse_settings, read_document
from finrate.inputs.document.writing import case_text
from finrate.jobs.rating.single import CaseResult
from finrate.jobs.search.design import Designer, design_values
from finrate.jobs.search.design_space import DesignSpace
from finrate.physics.result import Rating
from finrate.reports.rating.report import Report
from finrate.reports.rating.search.design import (
    Design,
    design_tables,
    design_verdict,
    none_is_sound,
)
from finrate.reports.rating.tube.working import rating_working
from finrate.reports.render.blocks import Block

_Vary = Annotated[
    list[str] | None,
    typer.Option(
        "--vary",
        metavar="KEY=VALUES",
        help="Another input to search, or other values for one: START:STOP:COUNT, or a list"
        " A,B,C. Repeatable.",
    ),
]
_Minimize = Annotated[
    str | None,
    typer.Option(
        "--minimize", metavar="FIELD", help="The result to make least. Default: bundle.tube_area."
    ),
]
_OutputFile = Annotated[
    str | None,
    typer.Option("--output", "-o", metavar="FILE.yaml", help="Write the best design as a case."),
]


def _write_files(
    found: Design, solved: CaseResult[Rating], output: str | None, inputs: list[str], out: Output
) -> None:
    if output:
        comment = f"By finrate design: the least {found.objective.path}."
        if not found.best[0].is_sound:
            comment += " It is not sound, and nor is any other layout that fits."
        text = case_text(solved.loaded.document, comment, os.path.dirname(output))
        write_file(output, text.encode("utf-8", "replace"), inputs)
    if out.plot:
        from finrate.reports.rating.search.design_plot import design_plot

        title = solved.title("design")
        out.draw(partial(design_plot, title.text, found, solved.system), inputs)
    if out.report:
        from finrate.jobs.rating.sheet import design_sheet

        out.write_sheet([design_sheet(solved, found)], inputs)


def _blocks(found: Design, solved: CaseResult[Rating], out: Output) -> list[Block]:
    system = solved.system
    report = Report(solved.result, solved.warnings, solved.notes, None, system)
    blocks: list[Block] = [solved.title("design"), *none_is_sound(found)]
    if out.in_full:
        blocks += report.data_sheet
    if out.explain:
        blocks.append(rating_working(solved.result, system))
    verdict = design_verdict(found, system).given(solved.warnings)
    return [*blocks, *report.notes, *design_tables(found, system), verdict]


@with_output_options("explain", "plot", "report", "detail")
def design(
    case: options.CaseArgument,
    vary: _Vary = None,
    where: options.WhereOption = None,
    minimize: _Minimize = None,
    output: _OutputFile = None,
    settings: options.SetOption = None,
    *,
    out: Output,
) -> None:
    """Size an air-cooled heat exchanger for a required duty.

    The case gives the duty, or an outlet temperature. The search covers 3 to 8 rows, 1 to 6 passes,
    standard lengths (8 to 40 ft, or 2 to 12 m) and face velocities (400 to 800 ft/min, or 2 to 4
    m/s). For each layout it finds the fewest tubes in a row that meet the duty, within the case's
    allowed pressure drops. Use --set to hold a key at one value. At most 20,000 layouts are
    searched.

    \b
    Examples:
      finrate design cooler.yaml --set inside.allowed_pressure_drop=70kPa \\
          --where 'fans.motor_power<=20kW' --output best.yaml
      finrate design cooler.yaml --vary fins.density=9,10,11fpi \\
          --where 'bundle.face_width<=4m' --minimize fans.motor_power
    """
    check_output(output, "--output", (".yaml", ".yml"))
    changes = parse_settings(settings or ())
    document = read_document(case, changes)
    space = DesignSpace(document, vary or (), where or (), minimize, changes, out.system)
    with console.progress(len(space.layouts) + 1, "Designing", streaming=False) as advance:
        found, solved = Designer(space).search(advance)
    _write_files(found, solved, output, document.paths, out)
    fields, values = design_values(found, solved)
    if writer := out.writer(fields):
        writer.write(values, solved.system, solved.warnings)
    else:
        console.show(_blocks(found, solved, out))
    out.warn(solved.warnings, document.source)
