"""The metal library as a table and as data."""

from collections.abc import Iterable

from finrate.physics.materials import Metal
from finrate.reports.render.blocks import Block, Note, Table, TableColumn
from finrate.reports.render.records import TEXT, Field, FieldGroup, declare
from finrate.reports.render.tabulate import column, shown
from finrate.units.quantities import System
from finrate.units.wording import measure

_ROOM, _HOT = 293.15, 373.15  # K; the mean expansion is listed between these
_own = FieldGroup()
_PROPERTIES = declare(
    _own("conductivity", "Conductivity", "conductivity", "k"),
    _own("conductivity_temperature", "Its temperature", "temperature", "at"),
    _own("density", "Density", "density"),
    _own("youngs_modulus", "Young's modulus", "modulus", "E"),
    _own("poisson_ratio", "Poisson's ratio", symbol="ν"),
    _own("expansion", "Expansion", "expansion", "α", lambda metal: metal.mean_expansion(_HOT)),
)
_SOURCED = [field for path, field in _PROPERTIES.items() if path != "conductivity_temperature"]


def _source(field: Field) -> Field:
    return Field(f"sources.{field.path}", "Source", TEXT, lambda metal: metal.sources[field.path])


MATERIAL_FIELDS = declare(
    _own("name", "Metal", TEXT), *_PROPERTIES.values(), *map(_source, _SOURCED)
)


def metal_sources(metal: Metal, paths: Iterable[str] | None = None) -> str:
    """Return the sources of the metal's properties that came from the library."""
    by_source: dict[str, list[str]] = {}
    for path in paths or metal.sources:
        if path in metal.sources:
            label = "Its change with temperature"  # the table of conductivity, which has no field
            if path in _PROPERTIES:
                label = _PROPERTIES[path].label
            by_source.setdefault(metal.sources[path], []).append(label)
    return " ".join(f"{', '.join(labels)}: {source}." for source, labels in by_source.items())


def library_blocks(metals: list[Metal], system: System) -> list[Block]:
    """Return the table of these metals, and the sources of each."""
    fields = list(_PROPERTIES.values())
    columns = [TableColumn("Metal"), *(column(field, system) for field in fields)]
    rows = []
    for metal in metals:
        cells = [shown(field, field.of(metal), system, 3) for field in fields]
        rows.append([metal.name, *cells])
    room, hot = (measure(t, "temperature", system, trim=True) for t in (_ROOM, _HOT))
    blocks: list[Block] = [
        Table("Metal library", columns, rows),
        Note(
            f"Typical values. Density, E and ν are at room temperature; α is the mean from {room} "
            f"to {hot}, and rises with temperature. With method.conductivity: by-temperature, k "
            "follows the temperature for the metals whose change with it has a source below. A "
            "case may override any of them. Aluminium may be spelt either way."
        ),
    ]
    for metal in metals:
        blocks += [Note(metal.name, strong=True), Note(metal_sources(metal))]
    return blocks
