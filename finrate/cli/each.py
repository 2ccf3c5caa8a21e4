"""--each, for rate and solve."""

import math
import sys
from collections.abc import Sequence
from functools import partial
from itertools import repeat

import typer

from finrate.cli import console
from finrate.cli.options import Format
from finrate.cli.output import Output
from finrate.errors import Problem, misuse, refuse
from finrate.jobs.search.each import ROW, TableRating
from finrate.jobs.search.goals import why_absent
from finrate.jobs.search.solve_each import TableSolver
from finrate.reports.rating.report import note_blocks
from finrate.reports.rating.search.digest import ONE_SCREEN, Digest
from finrate.reports.rating.search.sweep import STATE_HEADS, Line, own_warnings, sweep_blocks
from finrate.reports.render.blocks import Block, Title
from finrate.reports.render.records import TEXT, Field, Rows

_MOST_NAMED = 200


class _Trend:
    """The values of one field over all the rows, for --plot."""

    def __init__(self, job: TableRating, field: Field) -> None:
        self.job = job
        self.field = field
        self.points: list[tuple[float | None, bool]] = []
        self.labels: dict[str, list[str]] = {each.path: [] for each in (*job.passed, ROW)}

    def add(self, rows: Rows) -> None:
        values = rows.columns.get(self.field.path, repeat(None))
        self.points += zip(values, map(bool, rows.warnings), strict=False)
        for path, cells in self.labels.items():
            cells += map(str, rows.columns[path])

    def draw(self, title: str, out: Output) -> None:
        from finrate.reports.rating.search.trend import trend_plot

        job = self.job
        if all(value is None or math.isnan(value) for value, _ in self.points):
            raise refuse(job.document.source, why_absent(self.field))
        picture = partial(
            trend_plot, title, self.field, self.points, job.failing, self.labels, job.system
        )
        out.draw(picture, [job.table.sheet.source, *job.document.paths])


class _Table:
    """The rows for the screen: all of them, or a digest if they are many."""

    def __init__(self, job: TableRating, fields: list[Field], main: Field, detail: bool) -> None:
        self.job = job
        self.fields = fields
        self.lines: list[Line] = []
        self.digest = None
        if job.size > ONE_SCREEN and not detail:
            self.digest = Digest(fields, main)

    def add(self, rows: Rows) -> None:
        if self.digest:
            self.digest.add(rows, self.job.badness)
        else:
            self.lines += rows.records()

    def blocks(self, title: str) -> list[Block]:
        job = self.job
        if self.digest and job.rated:
            return self.digest.blocks(title, job.system)
        if self.lines:
            heads = STATE_HEADS if job.is_of_named_states else {}
            return sweep_blocks(title, self.fields, self.lines, job.rated, job.system, heads)
        return []


def _write_sheet(job: TableRating, table: _Table, title: str, out: Output) -> None:
    from finrate.inputs.runs.rows.files import opened_sheet
    from finrate.jobs.rating.sheet import table_sheet
    from finrate.reports.render.html import Input

    file = opened_sheet(job.path, job.table.sheet, False)
    typed = Input(file.source, file.checksum, file.text, file.length)
    heading = Title(title, f"{job.document.source} · {job.system} units", job.document.job)
    blocks = [*table.blocks("Results"), *note_blocks(job.notes())]
    page = table_sheet(heading, job.document, job.cases, typed, blocks, job.system)
    page = page._replace(verdict=job.summaries(), warnings=job.warned())
    out.write_sheet([page], [job.path, *job.document.paths])


def _main_field(job: TableRating) -> Field:
    """Return the field to plot: the input solved for, or else the first number that is shown."""
    if isinstance(job, TableSolver):
        return job.leading[-1]
    for field in job.shown:
        if field.numeric:
            return field
    return job.results(as_table=True)[0]


def _count_of_refused(job: TableRating, problems: Sequence[Problem]) -> str:
    text = f"{len(job.table.faults)} of {job.size} rows were refused"
    if unnamed := problems[_MOST_NAMED:]:
        lines = ", ".join(str(each.place.line) for each in unnamed)
        text += f"; besides those above, rows {lines}"
    return f"{text}."


def _conclude(job: TableRating, out: Output, table: _Table | None, trend: _Trend) -> None:
    """Put out all that waits for the last row, and exit with 1 if any row was refused."""
    source = job.table.sheet.source
    title = f"{job.document.title or job.document.source}, for each row of {source}"
    if table:
        console.show(table.blocks(title))
    out.warn(job.warned(), source, after_a_verdict=table is not None)
    console.tell("note", job.notes())
    problems = job.problems()
    console.complain(problems[:_MOST_NAMED])
    if trend.points:
        trend.draw(title, out)
    for summary in job.summaries():
        if table:
            print()
            console.show([summary])
        else:
            console.tell("note", [summary.text], source)
    if problems:
        console.tell("note", [_count_of_refused(job, problems)], source)
        if out.report:
            console.tell("note", [f"{out.report}: not written, since a row was refused."])
        raise typer.Exit(1)
    if table and out.report:
        _write_sheet(job, table, title, out)


def run_each(job: TableRating, out: Output) -> None:
    """Rate or solve each row of a table, and put out the results."""
    results = job.results(as_table=out.form is Format.table)
    main = _main_field(job)
    if out.plot and main.quantity == TEXT:
        raise misuse("--plot", f"it draws a number, and {main.path} is text. Show a number too.")
    if out.report and out.form is not Format.table:
        raise misuse("--report", "with --each it goes with the table. Leave out --format.")
    writer = out.writer(job.fields(results))
    leading = [each for each in job.leading if each in job.labels or each not in job.passed]
    fields = [*leading, *results]
    table = None if writer else _Table(job, fields, main, out.detail)
    trend = _Trend(job, main)
    with console.progress(job.size, "Rating", streaming=writer is not None) as advance:
        for count, rows in job.rows(results):
            advance(count)
            if writer and rows.warnings:  # which has an entry for each row that was rated
                writer.write_rows(rows, job.system)
            if table or out.plot:
                rows = own_warnings(rows, job.common)
            if table:
                table.add(rows)
            if out.plot:
                trend.add(rows)
        sys.stdout.flush()
    _conclude(job, out, table, trend)
