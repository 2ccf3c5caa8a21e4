"""finrate materials."""

from typing import Annotated

import typer

from finrate.cli import console, options
from finrate.cli.output import Output
from finrate.errors import reading_option
from finrate.inputs.document.values import find_metal
from finrate.inputs.option_text import unit_system
from finrate.physics.metals import METALS
from finrate.reports.rating.tube.materials import MATERIAL_FIELDS, library_blocks
from finrate.reports.render.records import flat_values


def materials(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="The metals to list. Default: all."),
    ] = None,
    units: Annotated[
        options.Units, typer.Option("--units", case_sensitive=False, help="Units of the list.")
    ] = options.Units.si,
    form: options.FormatOption = options.Format.table,
) -> None:
    """List the metal library, with the source of each value.

    \b
    Examples:
      finrate materials
      finrate materials copper --units us
    """
    with console.outcome():
        with reading_option("NAME"):
            metals = [METALS[find_metal(name)] for name in names or METALS]
        system = unit_system(units) or "SI"
        if writer := Output(form=form).writer(MATERIAL_FIELDS):
            for metal in metals:
                writer.write(flat_values(MATERIAL_FIELDS, metal, system), system, [])
        else:
            console.show(library_blocks(metals, system))
