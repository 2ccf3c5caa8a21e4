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
from finrate.cli.output import Output, puts_out
from finrate.inputs.case.reading import parse_settings, read_document
from finrate.jobs.search.goals import main_results, parse_objective
from finrate.jobs.search.sweep import Sweep
from finrate.jobs.search.sweep_views import PlotData
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.rating.search.sweep import MOST_ROWS, Line, own_warnings, sweep_blocks
from finrate.reports.render.records import Rows

_DATA_FILES = {"csv": options.Format.csv, "json": options.Format.json, "jsonl": options.Format.json}


@contextmanager
def _destination(path: str | None, inputs: list[str]) -> Iterator[TextIO | None]:
    if path is None:
        yield None
        return
    with replacing(path, inputs) as file, io.TextIOWrapper(file, "utf-8", "replace", "") as text:
        yield text


@puts_out("plot")
def sweep(
    case: options.CaseArgument,
    vary: Annotated[
        list[str],
        typer.Option(
            "--vary",
            metavar="KEY=VALUES",
            help="START:STOP:COUNT, or A,B,C. Repeatable; the last varies fastest.",
        ),
    ],
    show: options.ShowOption = None,
    where: options.WhereOption = None,
    maximize: Annotated[
        str | None,
        typer.Option(
            "--maximize", metavar="FIELD", help="Give only the point where this is highest."
        ),
    ] = None,
    minimize: Annotated[
        str | None,
        typer.Option(
            "--minimize", metavar="FIELD", help="Give only the point where this is lowest."
        ),
    ] = None,
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write a .csv or .jsonl file, whole or not at all.",
        ),
    ] = None,
    settings: options.SetOption = None,
    *,
    out: Output,
) -> None:
    """Rate a grid of inputs, or find its best point.

    A grid may have 100 million points; 10 million with a predicted bond; a million with flows;
    100 thousand in two dimensions.

    \b
    Examples:
      finrate sweep case.yaml --vary fins.height=0.25in:0.75in:11 \\
          --vary fins.material=copper,aluminum-3003 --plot sweep.png
      finrate sweep cooler.yaml --vary bundle.rows=3,4,5,6 --maximize bundle.duty \\
          --where 'bundle.outside_pressure_drop<=150Pa'
    """
    if output:
        implied = _DATA_FILES[check_output(output, "--output", tuple(f".{e}" for e in _DATA_FILES))]
        out.form = implied if out.form is options.Format.table else out.form
    objective = parse_objective(maximize, minimize)
    document = read_document(case, parse_settings(settings or ()))
    job = Sweep(document, vary, where or (), show or (), out.system)
    plotted = PlotData(job, objective) if out.plot else None
    as_table = out.form is options.Format.table
    results = job.results(
        objective, main_results(job.grid.keys) if as_table else RESULT_FIELDS.values()
    )
    rows: list[Line] = []
    streaming = not (as_table or output or objective)
    with (
        _destination(output, document.paths) as file,
        console.progress(job.grid.size, "Sweeping", streaming) as advance,
    ):
        job.on_block.append(lambda block, _: advance(block.size))
        writer = out.writer(job.fields(results), stream=file)
        most = MOST_ROWS if as_table else None
        if objective:
            values, warnings = job.best(objective, results)
            batches: Iterable[Rows] = [Rows(values, {}, [warnings])]
        else:
            batches = job.rows(results, most)
        for batch in batches:
            if writer:
                writer.write_rows(batch, job.system)
            else:
                rows += own_warnings(batch, job.document.remarks).records()
        sys.stdout.flush()

    name = document.title or document.source
    if plotted:
        out.draw(partial(plotted.draw, name), document.paths)
    if rows:
        count = f"{job.kept} points" + f" within the limits, of {job.rated}" * bool(job.limits)
        if objective:
            count = f"the {'highest' if maximize else 'lowest'} {objective.field.path} of {count}"
        total = 1 if objective else job.kept
        console.show(
            sweep_blocks(f"{name}: {count}", [*job.inputs, *results], rows, total, job.system)
        )
    out.warn(job.impossible() + (warnings if objective else job.warned()), document.source)
    console.tell("note", job.notes())
