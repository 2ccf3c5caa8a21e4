"""finrate sweep."""

import io
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Annotated, TextIO

import typer

from finrate.cli import console, options
from finrate.cli.files import check_output, replacing
from finrate.cli.output import Output, with_output_options
from finrate.findings import Remark
from finrate.inputs.document.reading import parse_settings, read_document
from finrate.jobs.search.goals import Objective, main_results, parse_objective
from finrate.jobs.search.sweep import Sweep
from finrate.jobs.search.sweep_views import PlotData
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.rating.search.sweep import MOST_ROWS, Line, own_warnings, sweep_blocks
from finrate.reports.render.records import Field, Rows

_DATA_FILES = {"csv": options.Format.csv, "json": options.Format.json, "jsonl": options.Format.json}

_Vary = Annotated[
    list[str],
    typer.Option(
        "--vary",
        metavar="KEY=VALUES",
        help="An input to vary, and its values: START:STOP:COUNT, or a list A,B,C."
        " Repeatable; the last varies fastest.",
    ),
]
_Maximize = Annotated[
    str | None,
    typer.Option("--maximize", metavar="FIELD", help="Give only the point where this is highest."),
]
_Minimize = Annotated[
    str | None,
    typer.Option("--minimize", metavar="FIELD", help="Give only the point where this is lowest."),
]
_OutputFile = Annotated[
    str | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write the results to a .csv or .jsonl file. It appears only when it is complete.",
    ),
]


@contextmanager
def _destination(path: str | None, inputs: list[str]) -> Iterator[TextIO | None]:
    if path is None:
        yield None
        return
    with replacing(path, inputs) as file, io.TextIOWrapper(file, "utf-8", "replace", "") as text:
        yield text


def _run(
    job: Sweep, objective: Objective | None, results: list[Field], output: str | None, out: Output
) -> tuple[list[Line], list[Remark]]:
    """Rate the grid, and write any data as it comes. Return a table's lines, and the warnings."""
    as_table = out.form is options.Format.table
    streaming = not (as_table or output or objective)
    lines: list[Line] = []
    with (
        _destination(output, job.document.paths) as file,
        console.progress(job.grid.size, "Sweeping", streaming) as advance,
    ):
        job.on_block.append(lambda block, _: advance(block.size))
        writer = out.writer(job.fields(results), stream=file)
        if objective:
            values, of_the_best = job.best(objective, results)
            batches: Iterable[Rows] = [Rows(values, {}, [of_the_best])]
        else:
            batches = job.rows(results, MOST_ROWS if as_table else None)
        for batch in batches:
            if writer:
                writer.write_rows(batch, job.system)
            else:
                lines += own_warnings(batch, job.document.remarks).records()
        sys.stdout.flush()
    warnings = of_the_best if objective else job.warned()
    return lines, job.impossible() + warnings


def _count_words(job: Sweep) -> str:
    if job.limits:
        return f"{job.kept} points within the limits, of {job.rated}"
    return f"{job.kept} points"


@with_output_options("plot")
def sweep(
    case: options.CaseArgument,
    vary: _Vary,
    show: options.ShowOption = None,
    where: options.WhereOption = None,
    maximize: _Maximize = None,
    minimize: _Minimize = None,
    output: _OutputFile = None,
    settings: options.SetOption = None,
    *,
    out: Output,
) -> None:
    """Rate a grid of inputs, or find its best point.

    Every combination of the --vary values is rated. A grid may have 100 million points. The limit
    is 10 million with a predicted bond, 1 million where films are calculated from flows, and 100
    thousand with two-dimensional conduction.

    \b
    Examples:
      finrate sweep case.yaml --vary fins.height=0.25in:0.75in:11 \\
          --vary fins.material=copper,aluminum-3003 --plot sweep.png
      finrate sweep cooler.yaml --vary bundle.rows=3,4,5,6 --maximize bundle.duty \\
          --where 'bundle.outside_pressure_drop<=150Pa'
    """
    if output:
        kind = check_output(output, "--output", tuple(f".{kind}" for kind in _DATA_FILES))
        if out.form is options.Format.table:
            out.form = _DATA_FILES[kind]
    objective = parse_objective(maximize, minimize)
    document = read_document(case, parse_settings(settings or ()))
    job = Sweep(document, vary, where or (), show or (), out.system)
    plotted = PlotData(job, objective) if out.plot else None
    if out.form is options.Format.table:
        results = job.results(objective, main_results(job.grid.keys))
    else:
        results = job.results(objective, RESULT_FIELDS.values())
    lines, warnings = _run(job, objective, results, output, out)

    name = document.title or document.source
    if plotted:
        out.draw(partial(plotted.draw, name), document.paths)
    if lines:
        title = f"{name}: {_count_words(job)}"
        total = job.kept
        if objective:
            extreme = "highest" if maximize else "lowest"
            title = f"{name}: the {extreme} {objective.field.path} of {_count_words(job)}"
            total = 1
        console.show(sweep_blocks(title, [*job.inputs, *results], lines, total, job.system))
    out.warn(warnings, document.source)
    console.tell("note", job.notes())
