"""finrate rate."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from finrate.cli import console, options
from finrate.cli.batch import Batch
from finrate.cli.output import Output, with_output_options
from finrate.errors import misuse, refuse
from finrate.inputs.document.reading import parse_settings, read_document
from finrate.jobs.rating.single import CaseResult
from finrate.jobs.search.goals import shown_fields, why_absent
from finrate.physics.result import Rating
from finrate.reports.rating.fields import IDENTITY_FIELDS, RATE_FIELDS
from finrate.reports.rating.uncertainty import UNCERTAINTY_FIELDS, uncertainty_fields
from finrate.reports.render.records import Field, Fields, Record, declare

if TYPE_CHECKING:
    from finrate.cli.rating_tables import Tables

_MOST_ON_A_SHEET = 100

_Cases = Annotated[
    list[str],
    typer.Argument(metavar="CASE...", help="Case files, folders of them, or - for standard input."),
]
_Uncertainty = Annotated[
    bool,
    typer.Option(
        "--uncertainty",
        help="Give 95 % intervals that include the uncertainty of the correlations, as"
        " well as any that the case gives, such as 8 ± 15 %.",
    ),
]


class _Results:
    """Puts out each rating as it comes: as data or in tables, whole or only the fields `shown`."""

    def __init__(self, out: Output, shown: list[Field], case_count: int) -> None:
        self.out = out
        self.shown = shown
        self.is_one_case = case_count == 1
        self.fields: Fields = RATE_FIELDS
        self.intervals = UNCERTAINTY_FIELDS
        if shown:
            self.fields = {**IDENTITY_FIELDS, **declare(*shown)}
            self.intervals = uncertainty_fields(self.fields)
        self.writer = out.writer({**self.fields, **self.intervals})
        self.in_full = not self.writer and not shown and (out.in_full or self.is_one_case)
        self.tables = None if self.writer else self._tables()
        self.system = out.system

    def _tables(self) -> "Tables":
        from finrate.cli.rating_tables import Tables

        columns = []
        if self.shown:
            ends = [each for path, each in self.intervals.items() if not path.endswith("median")]
            columns = [IDENTITY_FIELDS["case"], *self.shown, *ends]
        return Tables(self.in_full, self.out.explain, self.out.detail, columns)

    def _values(self, solved: CaseResult[Rating]) -> Record:
        if self.shown:
            wanted = self.fields.keys() | self.intervals.keys()
            values = solved.values(self.fields)
            return {path: value for path, value in values.items() if path in wanted}
        if self.writer:
            return solved.values(self.fields)
        return {}  # whole tables read the rating itself

    def add(self, solved: CaseResult[Rating]) -> None:
        self.system = solved.system
        source = solved.loaded.document.source
        values = self._values(solved)
        absent = [why_absent(field) for field in self.shown if field.path not in values]
        if absent and self.is_one_case:
            raise refuse(source, absent[0])
        if self.writer:
            self.writer.write(values, solved.system, solved.warnings)
        if self.tables:
            self.tables.add(solved, values)
        self.out.warn(solved.warnings, source, after_a_verdict=self.in_full)
        console.tell("note", absent, source)
        result_has_the_notes = self.in_full or (self.writer and not self.shown)
        if not result_has_the_notes:
            console.tell("note", solved.notes, source)

    def close(self) -> None:
        if self.tables and self.system:
            self.tables.close(self.system)


def _profile(solved: CaseResult[Rating], kind: str) -> bytes:
    from finrate.reports.rating.bundle.profile import profile_plot

    document, bundle = solved.loaded.document, solved.result.bundle
    if bundle is None:
        raise refuse(
            document.source,
            "--plot draws the temperatures through a bundle, and this case is one tube. For its"
            " fin and root, use `finrate field --plot`.",
        )
    return profile_plot(document.title or document.source, bundle, solved.system, kind)


def _write_files(ratings: list[CaseResult[Rating]], out: Output) -> None:
    inputs: list[str] = []
    for solved in ratings:
        inputs += solved.loaded.document.paths
    if out.plot:
        out.draw(partial(_profile, ratings[0]), inputs)
    if out.report:
        from finrate.jobs.rating.sheet import rating_sheet

        out.write_sheet([rating_sheet(solved) for solved in ratings], inputs)


def _rate_cases(
    batch: Batch, changes: Mapping[str, str], uncertainty: bool, show: Sequence[str], out: Output
) -> None:
    count = len(batch.found)
    if out.report and count > _MOST_ON_A_SHEET:
        why = f"a sheet takes at most {_MOST_ON_A_SHEET} cases, and these are {count}."
        raise misuse("--report", why)
    shown = shown_fields(show)
    if shown:
        options.refuse_given("it does not go with --show.", explain=out.explain, detail=out.detail)
    results = _Results(out, shown, count)
    streaming = results.in_full or results.writer is not None
    for_files = []
    for solved in batch.rated(changes, out.system, uncertainty, streaming):
        results.add(solved)
        if out.report or out.plot:
            for_files.append(solved)
    results.close()
    if not batch.complete:
        raise out.unfinished("a case")
    _write_files(for_files, out)


@with_output_options("explain", "plot", "report", "detail")
def rate(
    cases: _Cases,
    settings: options.SetOption = None,
    uncertainty: _Uncertainty = False,
    each: options.EachOption = None,
    column: options.ColumnOption = None,
    sheet: options.SheetOption = None,
    decimal: options.DecimalOption = None,
    show: options.ShowOption = None,
    *,
    out: Output,
) -> None:
    """Rate a finned tube or an air-cooled heat exchanger.

    It gives the thermal resistances, the overall coefficient U and the temperatures. For a bundle
    it also gives the duty, the pressure drops and the margin in area (overdesign).

    \b
    Examples:
      finrate rate case.yaml --explain
      finrate rate case.yaml --set fins.density=11fpi --units si
      finrate rate cooler.yaml --plot temperatures.png --report sheet.html
      finrate rate cooler.yaml --uncertainty --set 'inside.fouling=0.0005 to 0.002'
      finrate rate cases/ --format csv > results.csv
      finrate rate cooler.yaml --each table.csv --show bundle.duty
    """
    changes = parse_settings(settings or ())
    batch = Batch(cases)
    count = len(batch.found)
    if count != 1:
        options.refuse_given(f"it takes one case, and these are {count}.", each=each, plot=out.plot)
    if each:
        from finrate.cli.each import run_each
        from finrate.inputs.series.table_header import TableOptions
        from finrate.jobs.search.each import TableRating

        why = "it does not go with --each."
        options.refuse_given(why, explain=out.explain, uncertainty=uncertainty)
        document = read_document(batch.found[0].path, changes)
        table = TableOptions(each, sheet, decimal, column or ())
        run_each(TableRating(document, table, show or (), out.system), out)
    else:
        options.refuse_given("it goes with --each.", column=column, sheet=sheet, decimal=decimal)
        _rate_cases(batch, changes, uncertainty, show or (), out)
