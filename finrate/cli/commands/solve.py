"""finrate solve."""

from typing import Annotated

import typer

from finrate.cli import console, options
from finrate.cli.output import Output, with_output_options
from finrate.cli.ratings import full_report
from finrate.errors import misuse
from finrate.inputs.document.document import Document
from finrate.inputs.document.reading import parse_settings, read_document
from finrate.jobs.search.solve import SOLVE_FIELDS, Solution, solve_document
from finrate.reports.render.blocks import Table
from finrate.reports.render.records import TEXT
from finrate.reports.render.tabulate import Fact, facts
from finrate.units.quantities import shown_unit

_Key = Annotated[str, typer.Option("--for", metavar="KEY", help="The input to find.")]
_Target = Annotated[
    str | None,
    typer.Option(
        "--target",
        metavar="FIELD=VALUE",
        help="The result to reach, named as in the JSON, such as bundle.duty=900kW. A number with"
        " no unit is in the unit that the JSON uses. With --each, a column named for a result"
        " gives each row's target instead.",
    ),
]
_Between = Annotated[
    str | None,
    typer.Option(
        "--between",
        metavar="LOW:HIGH",
        help="The range to search. Default: all that the key allows.",
    ),
]


def _answer(solution: Solution) -> Table:
    key, field, solved = solution.key, solution.field, solution.solved
    unit = shown_unit(key.quantity, solved.system).label if key.continuous else ""
    rows = [
        Fact(key.name, solution.printed_value(), TEXT, "=", unit),
        Fact(f"gives {field.path}", solution.result, field.quantity, "="),
    ]
    return facts("Solution", rows, solved.system, first_is_strong=True)


def _solve_one(document: Document, key: str, target: str, between: str | None, out: Output) -> None:
    with console.working("Solving"):
        solution = solve_document(document, key, target, between, out.system)
    solved = solution.solved
    if out.report:
        from finrate.jobs.rating.sheet import rating_sheet

        unit = shown_unit(solution.key.quantity, solved.system).label
        found = f"{solution.printed_value()} {unit}".strip()
        note = f"{solution.key.name} is {found}, as solved for {target}."
        page = rating_sheet(solved._replace(notes=[note, *solved.notes]))
        out.write_sheet([page], document.paths)
    if writer := out.writer(SOLVE_FIELDS):
        writer.write(solution.values(), solved.system, solved.warnings)
    else:
        console.show([*full_report(solved, out.explain, out.detail), _answer(solution)])
    out.warn(solved.warnings, document.source, after_a_verdict=not writer)


@with_output_options("explain", "plot", "report", "detail")
def solve(
    case: options.CaseArgument,
    key: _Key,
    target: _Target = None,
    between: _Between = None,
    settings: options.SetOption = None,
    each: options.EachOption = None,
    column: options.ColumnOption = None,
    sheet: options.SheetOption = None,
    decimal: options.DecimalOption = None,
    show: options.ShowOption = None,
    *,
    out: Output,
) -> None:
    """Find the value of one input that gives a required result.

    \b
    Examples:
      finrate solve case.yaml --for inside.fouling \\
          --target overall_coefficient.outside=4.2
      finrate solve cooler.yaml --for tube.finned_length --target bundle.duty=900kW
      finrate solve cooler.yaml --for bundle.tubes_per_row --target bundle.area_margin=10%
      finrate solve cooler.yaml --for inside.fouling --each readings.csv --plot trend.png
    """
    document = read_document(case, parse_settings(settings or ()))
    if each:
        from finrate.cli.each import run_each
        from finrate.inputs.series.table_header import TableOptions
        from finrate.jobs.search.solve_each import TableSolver

        why = "it is for one case, not for --each."
        options.refuse_given(why, explain=out.explain)
        table = TableOptions(each, sheet, decimal, column or ())
        run_each(TableSolver(document, table, show or (), out.system, key, target, between), out)
        return
    why = "it goes with --each."
    options.refuse_given(why, column=column, sheet=sheet, decimal=decimal, show=show, plot=out.plot)
    if target is None:
        raise misuse("--target", "give a result to meet, as FIELD=VALUE, or a table with --each.")
    _solve_one(document, key, target, between, out)
