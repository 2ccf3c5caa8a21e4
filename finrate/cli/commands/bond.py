"""finrate bond."""

import os
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from finrate.cli import console, lab
from finrate.cli.output import Output, with_output_options
from finrate.errors import InputError, UsageError, misuse
from finrate.inputs.runs.options import BondKeywords, Given
from finrate.inputs.runs.settings import Settings
from finrate.reports.lab.fields import BOND_FIELDS
from finrate.reports.render.blocks import unfolded

if TYPE_CHECKING:
    from finrate.jobs.lab.study import StudyResult


def _show(studied: "StudyResult", out: Output) -> None:
    from finrate.jobs.lab.reports import study_blocks, study_title, study_verdicts
    from finrate.reports.lab.working import bond_working

    blocks = [study_title(studied), *study_blocks(studied)]
    if out.explain:
        blocks.append(bond_working(studied.result, studied.system))
    blocks += study_verdicts(studied)
    console.show(unfolded(blocks, out.in_full))


def _write_files(done: list["StudyResult"], paths: list[str], out: Output) -> None:
    """Write any plot and calculation sheet, and never over a file that the studies read."""
    from finrate.jobs.lab.reports import bond_sheet, study_title

    inputs = list(paths)
    for studied in done:
        inputs += [case.document.source for case in studied.study.cases]
        for reading in studied.study.readings:
            inputs += [file.path for file in reading.files]
    if out.plot:
        from finrate.reports.lab.plots import bond_plot

        (only,) = done
        out.draw(partial(bond_plot, study_title(only).text, only.result, only.system), inputs)
    if out.report:
        out.write_sheet([bond_sheet(each) for each in done], inputs)


@lab.takes(BondKeywords)
@with_output_options("explain", "plot", "report", "detail")
def bond(
    studies: Annotated[
        list[str],
        typer.Argument(metavar="STUDY...", help="One study file, or several to set side by side."),
    ],
    given: Given,
    out: Output,
) -> None:
    """Find bond resistances by comparing tubes with a reference.

    \b
    A study names each tube's case, and its runs, intercept or overall_coefficient:
      reference: {name: plain, case: plain.yaml, runs: plain.csv}
      specimens:
        - {name: lined, case: lined.yaml, runs: lined.csv}

    \b
    For a batch in one file, with a column of serial numbers:
      limit: 0.0001 m2K/W
      reference: {case: plain.yaml, runs: day.csv, select: serial=REF}
      specimens:
        - {case: lined.yaml, runs: day.csv, group: serial}

    \b
    Examples:
      finrate bond batch.yaml --strict --report sheet.html
      finrate bond study.yaml --plot bond.png
      finrate bond study.yaml --slopes separate --mean arithmetic
    """
    from finrate.jobs.lab.study import run_study
    from finrate.reports.lab.study import studies_table

    if out.plot and len(studies) > 1:
        raise misuse("--plot", "it draws one study. Name only one.")
    writer, system = out.writer(BOND_FIELDS, "specimens"), out.system
    done: list[StudyResult] = []
    for path in studies:
        try:
            with console.working("Reading"):
                studied = run_study(Settings("bond", [path], given, system))
        except UsageError:
            raise
        except InputError as error:
            console.complain(error.problems)
            continue
        system = studied.system  # later studies are shown in the units of the first
        if writer:
            writer.write(studied.values(), system, studied.warnings)
        else:
            if done:
                print(end="\n\n")
            _show(studied, out)
        out.warn(studied.warnings, studied.study.source, after_a_verdict=not writer)
        done.append(studied)
    if len(done) > 1 and not writer:
        print()
        named = [(os.path.basename(each.study.source), each.result) for each in done]
        console.show([studies_table(named, done[0].system)])
    if len(done) < len(studies):
        raise out.unfinished("a study")
    _write_files(done, studies, out)
