"""finrate rate."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Annotated

import typer

from finrate.cli import options
from finrate.cli.cases import Cases
from finrate.cli.output import Output, with_output_options
from finrate.cli.ratings import put_out_fields, show_compared, show_in_full, write_data
from finrate.errors import misuse, refuse
from finrate.inputs.document.reading import parse_settings, read_document
from finrate.jobs.rating.single import CaseResult
from finrate.physics.result import Rating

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


def _rate_cases(cases: Cases, show: Sequence[str], out: Output) -> None:
    count = len(cases.found)
    if out.report and count > _MOST_ON_A_SHEET:
        why = f"a sheet takes at most {_MOST_ON_A_SHEET} cases, and these are {count}."
        raise misuse("--report", why)
    for_files = []

    def rated(streaming: bool) -> Iterator[CaseResult[Rating]]:
        for solved in cases.rated(streaming):
            if out.report or out.plot:
                for_files.append(solved)
            yield solved

    is_data = out.form is not options.Format.table
    if show:
        from finrate.jobs.search.goals import shown_fields

        shown = shown_fields(show)
        options.refuse_given("it does not go with --show.", explain=out.explain, detail=out.detail)
        put_out_fields(rated(streaming=is_data), shown, count == 1, out)
    elif is_data:
        write_data(rated(streaming=True), out)
    elif out.in_full or count == 1:
        show_in_full(rated(streaming=True), out)
    else:
        show_compared(rated(streaming=False), out)
    if not cases.complete:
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
    named = Cases(cases, changes, out.system, uncertainty)
    count = len(named.found)
    if count != 1:
        options.refuse_given(f"it takes one case, and these are {count}.", each=each, plot=out.plot)
    if each:
        from finrate.cli.each import run_each
        from finrate.inputs.series.table_header import TableOptions
        from finrate.jobs.search.each import TableRating

        why = "it does not go with --each."
        options.refuse_given(why, explain=out.explain, uncertainty=uncertainty)
        document = read_document(named.found[0].path, changes)
        table = TableOptions(each, sheet, decimal, column or ())
        run_each(TableRating(document, table, show or (), out.system), out)
    else:
        options.refuse_given("it goes with --each.", column=column, sheet=sheet, decimal=decimal)
        _rate_cases(named, show or (), out)
