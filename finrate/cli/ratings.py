"""The four ways in which `rate` puts out its cases. Each takes them as they are rated."""

from collections.abc import Iterable, Sequence

from finrate.cli import console
from finrate.cli.output import Output
from finrate.errors import refuse
from finrate.findings import Remark
from finrate.jobs.rating.single import CaseResult
from finrate.numeric import known
from finrate.physics.result import Rating
from finrate.reports.rating.fields import IDENTITY_FIELDS, RATE_FIELDS
from finrate.reports.rating.uncertainty import UNCERTAINTY_FIELDS, uncertainty_fields
from finrate.reports.render.blocks import Block
from finrate.reports.render.records import Field, Record, declare

Ratings = Iterable[CaseResult[Rating]]


def full_report(solved: CaseResult[Rating], explain: bool, detail: bool) -> list[Block]:
    """Return all that a screen shows of one rating."""
    from finrate.reports.rating.report import Report
    from finrate.reports.rating.tube.tables import method_summary

    rating = solved.result
    report = Report(rating, solved.warnings, solved.notes, solved.uncertainty, solved.system)
    blocks = [solved.title(method_summary(rating.case)), *report.for_screen(detail or explain)]
    if explain:
        from finrate.reports.rating.tube.working import rating_working

        blocks.append(rating_working(rating, solved.system))
    return blocks


def show_in_full(ratings: Ratings, out: Output) -> None:
    """Show each case's whole report."""
    for n, solved in enumerate(ratings):
        if n:
            print("\n")
        console.show(full_report(solved, out.explain, out.detail))
        out.warn(solved.warnings, solved.loaded.document.source, after_a_verdict=True)


def show_compared(ratings: Ratings, out: Output) -> None:
    """Show one table, with a line for each case."""
    from finrate.reports.rating.search.comparison import comparison_row, comparison_table

    rows = []
    for solved in ratings:
        source = solved.loaded.document.source
        warnings = len(solved.warnings)
        rows.append(
            comparison_row(source, solved.result, warnings, solved.uncertainty, solved.system)
        )
        out.warn(solved.warnings, source)
        console.tell("note", solved.notes, source)
    if rows:
        console.show([comparison_table(rows, solved.system)])


def write_data(ratings: Ratings, out: Output) -> None:
    """Write every field of each case, as JSON or CSV."""
    writer = known(out.writer({**RATE_FIELDS, **UNCERTAINTY_FIELDS}))
    for solved in ratings:
        writer.write(solved.values(RATE_FIELDS), solved.system, solved.warnings)
        out.warn(solved.warnings, solved.loaded.document.source)


def put_out_fields(ratings: Ratings, shown: list[Field], is_one_case: bool, out: Output) -> None:
    """Put out only the fields that are `shown`, with their intervals: as data, or in one table."""
    from finrate.jobs.search.goals import why_absent

    fields = {**IDENTITY_FIELDS, **declare(*shown)}
    intervals = uncertainty_fields(fields)
    wanted = {**fields, **intervals}
    writer = out.writer(wanted)
    lines: list[tuple[Record, Sequence[Remark]]] = []
    for solved in ratings:
        source = solved.loaded.document.source
        values = {path: value for path, value in solved.values(fields).items() if path in wanted}
        absent = [why_absent(field) for field in shown if field.path not in values]
        if absent and is_one_case:
            raise refuse(source, absent[0])
        if writer:
            writer.write(values, solved.system, solved.warnings)
        else:
            lines.append((values, solved.warnings))
        out.warn(solved.warnings, source)
        console.tell("note", [*absent, *solved.notes], source)
    if lines:
        from finrate.reports.rating.search.sweep import sweep_blocks

        ends = [each for path, each in intervals.items() if not path.endswith("median")]
        columns = [IDENTITY_FIELDS["case"], *shown, *ends]
        console.show(sweep_blocks("", columns, lines, len(lines), solved.system))
