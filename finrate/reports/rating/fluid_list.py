"""The named fluids as a table and as data."""

from finrate.physics.model import NamedFluid
from finrate.reports.render.blocks import Block, Note, Table
from finrate.reports.render.records import TEXT, FieldGroup, declare
from finrate.reports.render.tabulate import column, shown
from finrate.units.quantities import System

_own = FieldGroup()
FLUID_FIELDS = declare(
    _own("name", "Fluid", TEXT),
    _own("kind", "Kind", TEXT),
    _own("coldest", "From", "temperature"),
    _own("hottest", "To", "temperature"),
    _own("remark", "Remark", TEXT),
)


def fluid_blocks(fluids: list[NamedFluid], system: System) -> list[Block]:
    """Return the table of these fluids."""
    fields = list(FLUID_FIELDS.values())
    rows = [[shown(field, field.of(fluid), system) for field in fields] for fluid in fluids]
    return [
        Table("Fluids", [column(field, system) for field in fields], rows),
        Note(
            "The range is that of the data, and a liquid may boil within it. A solution takes any "
            "share within its limits, and its range is for the share that is shown. μ and k are "
            "the liquid's viscosity and conductivity, with their errors against a second source. "
            "Refrigerant blends such as R454B, and CoolProp's own codes, are taken too."
        ),
    ]
