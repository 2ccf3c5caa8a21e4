"""finrate fluids."""

from typing import Annotated

import typer

from finrate.cli import console, options
from finrate.cli.output import Output
from finrate.errors import misuse
from finrate.inputs.fluids.listing import named_fluids
from finrate.inputs.option_text import unit_system
from finrate.reports.rating.fluid_list import FLUID_FIELDS, fluid_blocks
from finrate.reports.render.records import flat_values


def fluids(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WORD]...", help="Part of a name, or a kind. Default: all."),
    ] = None,
    units: Annotated[
        options.Units, typer.Option("--units", case_sensitive=False, help="Units of the list.")
    ] = options.Units.si,
    form: options.FormatOption = options.Format.table,
) -> None:
    """List the fluids that can be named, with the range of each.

    \b
    Examples:
      finrate fluids
      finrate fluids glycol pentane --units us
    """
    with console.outcome():
        found = named_fluids(words or [])
        if not found:
            raise misuse("WORD", "no fluid has that in its name. Leave it out to list them all.")
        system = unit_system(units) or "SI"
        if writer := Output(form=form).writer(FLUID_FIELDS):
            for fluid in found:
                writer.write(flat_values(FLUID_FIELDS, fluid, system), system, [])
        else:
            console.show(fluid_blocks(found, system))
