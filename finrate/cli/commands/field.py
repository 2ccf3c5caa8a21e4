"""finrate field."""

import csv
import io
from functools import partial
from typing import Annotated

import typer

from finrate.cli import console, options
from finrate.cli.files import check_output, write_file
from finrate.cli.output import Output, with_output_options
from finrate.inputs.document.reading import parse_settings, read_document
from finrate.reports.rating.report import note_blocks
from finrate.reports.rating.tube.tables import method_summary

_Planar = Annotated[
    bool,
    typer.Option(
        "--planar", help="Treat the wall and fin as flat, as Report 41 (Young et al., 1956) did."
    ),
]
_Nodes = Annotated[
    str | None,
    typer.Option("--nodes", metavar="FILE.csv", help="Write the temperature of every node."),
]


@with_output_options("plot")
def field(
    case: options.CaseArgument,
    planar: _Planar = False,
    nodes: _Nodes = None,
    settings: options.SetOption = None,
    *,
    out: Output,
) -> None:
    """Solve conduction in fin, root and liner in two dimensions.

    \b
    Examples:
      finrate field case.yaml --plot field.png
      finrate field case.yaml --set tube.wall_thickness=0.01in --planar
    """
    from finrate.jobs.rating.crowding import solve_document
    from finrate.reports.crowding.tables import FIELD_FIELDS, field_blocks, node_rows

    check_output(nodes, "--nodes", (".csv",))
    document = read_document(case, parse_settings(settings or ()))
    solved = solve_document(document, planar, out.system)
    solution, system = solved.result, solved.system
    model = "planar" if planar else "axisymmetric"
    title = solved.title(method_summary(solved.loaded.case, model))
    if nodes:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(node_rows(solution, system))
        write_file(nodes, text.getvalue().encode(), document.paths)
    if out.plot:
        from finrate.physics.conduction.heat_lines import heat_function
        from finrate.reports.crowding.plot import field_plot

        fine = solution.refined()
        heat = heat_function(fine.conduction)
        out.draw(partial(field_plot, title.text, fine, heat, system), document.paths)
    if writer := out.writer(FIELD_FIELDS):
        writer.write(solved.values(FIELD_FIELDS), system, solved.warnings)
    else:
        console.show([title, *field_blocks(solution, system), *note_blocks(solved.notes)])
    out.warn(solved.warnings, document.source)
