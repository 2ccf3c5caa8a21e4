"""finrate solve."""

from typing import Annotated

import typer

from finrate.cli import console, options
from finrate.cli.files import PLOTS, SHEETS, check_output
from finrate.cli.rating_tables import full_report
from finrate.errors import misuse
from finrate.inputs.case.reading import parse_settings, read_document
from finrate.inputs.option_text import unit_system
from finrate.jobs.search.solve import SOLVE_FIELDS, solve_document
from finrate.reports.render.records import COUNT
from finrate.reports.render.tabulate import Fact, facts
from finrate.units.wording import measure


def solve(
    case: options.CaseArgument,
    key: Annotated[str, typer.Option("--for", metavar="KEY", help="The input to find.")],
    target: Annotated[
        str | None,
        typer.Option(
            "--target",
            metavar="FIELD=VALUE",
            help="A result, by its JSON path. A bare value is in the report's JSON unit. With"
            " --each, a column named for a result takes its place.",
        ),
    ] = None,
    between: Annotated[
        str | None,
        typer.Option(
            "--between",
            metavar="LOW:HIGH",
            help="Where to search. Default: the key's physical range.",
        ),
    ] = None,
    settings: options.SetOption = None,
    each: options.EachOption = None,
    column: options.ColumnOption = None,
    sheet: options.SheetOption = None,
    decimal: options.DecimalOption = None,
    show: options.ShowOption = None,
    plot: options.PlotOption = None,
    report: options.ReportOption = None,
    explain: options.ExplainOption = False,
    detail: options.DetailOption = False,
    strict: options.StrictOption = False,
    units: options.UnitsOption = None,
    form: options.FormatOption = options.Format.table,
) -> None:
    """Find the input that gives a result.

    \b
    Examples:
      finrate solve case.yaml --for inside.fouling \\
          --target overall_coefficient.outside=4.2
      finrate solve cooler.yaml --for tube.finned_length --target bundle.duty=900kW
      finrate solve cooler.yaml --for bundle.tubes_per_row --target bundle.area_margin=10%
      finrate solve cooler.yaml --for inside.fouling --each readings.csv --plot trend.png
    """
    with console.outcome(strict) as warn:
        check_output(plot, "--plot", PLOTS)
        check_output(report, "--report", SHEETS)
        document, system = read_document(case, parse_settings(settings or ())), unit_system(units)
        if each:
            from finrate.cli.each import put_out
            from finrate.inputs.case.table_header import TableOptions
            from finrate.jobs.search.solve_each import SolveEach

            options.refuse_given(
                "it is for one case, not for --each.", explain=explain, detail=detail, report=report
            )
            put_out(
                warn,
                SolveEach(
                    document,
                    TableOptions(each, sheet, decimal, column or ()),
                    show or (),
                    system,
                    key,
                    target,
                    between,
                ),
                form,
                plot,
            )
            return
        options.refuse_given(
            "it goes with --each.",
            column=column,
            sheet=sheet,
            decimal=decimal,
            show=show,
            plot=plot,
        )
        if target is None:
            raise misuse(
                "--target", "give a result to meet, as FIELD=VALUE, or a table with --each."
            )
        with console.working("Solving"):
            solution = solve_document(document, key, target, between, system)
        solved, field = solution.solved, solution.field
        if report:
            from finrate.cli.report_file import write_report
            from finrate.jobs.rating.sheet import rating_sheet

            found = measure(solution.value, solution.key.quantity, solved.system, trim=True)
            note = f"{solution.key.name} is {found}, as solved for {target}."
            page = rating_sheet(solved._replace(notes=[note, *solved.notes]))
            write_report(report, [page], document.paths)
        if writer := console.data_writer(form, SOLVE_FIELDS):
            writer.write(solution.values(), solved.system, solved.warnings)
            console.tell("note", [console.NO_WORKING] * explain)
        else:
            quantity = solution.key.quantity if solution.key.continuous else COUNT
            rows = [
                Fact(solution.key.name, solution.value, quantity, "="),
                Fact(f"gives {field.path}", field.of(solved.result), field.quantity, "="),
            ]
            table = facts("Solution", rows, solved.system, first_is_strong=True)
            console.show([*full_report(solved, explain, detail), table])
        warn(solved.warnings, document.source)
