"""A bundle by pass, by row and by zone."""

from collections.abc import Iterable, Iterator

from finrate.numeric import Real, known, magnitude
from finrate.physics.bundle.marched import Marched
from finrate.physics.bundle.rating import Bundle
from finrate.physics.model import HeatRelease
from finrate.physics.result import Rating
from finrate.reports.rating.bundle.fields import PASS_FIELDS, ROW_FIELDS, ZONES
from finrate.reports.rating.bundle.flow_tables import REGIMES, fluid_words
from finrate.reports.rating.fields import results
from finrate.reports.rating.tube.contact_tables import bond_state
from finrate.reports.render.blocks import Bar, Block, Note, Table, TableColumn
from finrate.reports.render.tabulate import Named, column, facts, items_table, shown, unit_column
from finrate.units.quantities import System
from finrate.units.wording import figures, measure, number

_UNEVEN = 0.02  # of an even share of the flow
_LEAST_ZONE = 1e-6  # of the area
# Saturated vapour is a trifle superheated by its own pressure drop, which is not worth a line.
_LEAST_ZONE_IF_SATURATED = 0.01
_HEAT_RELEASE_COLUMNS = {
    "T": "temperature",
    "h": "enthalpy",
    "Vapour": "fraction",
    "ρ_g": "density",
    "c_g": "specific_heat",
    "μ_g": "viscosity",
    "k_g": "conductivity",
    "ρ_l": "density",
    "c_l": "specific_heat",
    "μ_l": "viscosity",
    "k_l": "conductivity",
}


def _numbered(items: Iterable[object]) -> list[Named]:
    return [(str(n), each) for n, each in enumerate(items, 1)]


def _counts(counts: Iterable[Real]) -> str:
    return ", ".join(figures(float(count), trim=True) for count in counts)


def _layout(bundle: Bundle) -> str:
    layout = bundle.layout
    if layout.passes == 1:
        return "All rows are in one pass."
    if layout.lanes == 1 and not bundle.face.bank.row_tubes:
        shares = f"Rows in each pass: {_counts(layout.rows_per_pass)}"
    else:
        shares = f"Tubes in each pass: {_counts(bundle.exchanger.tubes_in_pass)}"
    if layout.side_by_side:
        return f"{shares}. The passes lie side by side, and each meets the air as it comes."
    end = "enters" if layout.co_current else "leaves"
    return f"{shares}. Pass 1 is where the air {end}."


def _inside_title(bundle: Marched, system: System) -> str:
    given = bundle.exchanger.inside.film_coefficient is not None
    regimes = "h_i as given" if given else "; ".join(REGIMES[each] for each in bundle.regimes)
    return f"Inside: {fluid_words(bundle.fluid, system)}; {regimes}"


def _bond_by_pass(bundle: Bundle, system: System) -> Table:
    bond = PASS_FIELDS["bond_resistance"]
    rows = []
    for n, each in enumerate(bundle.passes, 1):
        state = bond_state(known(each.contact_pressure), known(each.gap), system)
        rows.append([str(n), shown(bond, each.bond_resistance, system), state])
    heads = [TableColumn("Pass"), column(bond, system), TableColumn("At its loosest")]
    return Table("Bond in each pass, an estimate", heads, rows)


def _passes(bundle: Bundle, system: System) -> list[Block]:
    paths = "inlet_temperature outlet_temperature duty velocity reynolds film overall_coefficient"
    fields = [PASS_FIELDS[path] for path in paths.split()]
    title = _inside_title(bundle, system)
    table = items_table(title, "Pass", fields, _numbered(bundle.passes), system)
    blocks: list[Block] = [table, Note(_layout(bundle))]
    if bundle.condenses:
        text = (
            "In a pass that condenses, the velocity is at its inlet, and Re is of all the flow"
            " as liquid where it is wet. Otherwise both are means."
        )
        blocks.append(Note(text))
    if bundle.worst_bond:
        blocks.append(_bond_by_pass(bundle, system))
    return blocks


def _zones(bundle: Marched, system: System) -> list[Block]:
    rows: list[list[str | Bar]] = []
    for n, name in enumerate(ZONES):
        least = _LEAST_ZONE
        if name == "desuperheating" and bundle.fluid.stream.quality:
            least = _LEAST_ZONE_IF_SATURATED
        zone = bundle.zone(n)
        if zone and zone.area_share > least:
            share = float(zone.area_share)
            duty = number(zone.duty, "duty", system)
            rows.append([name.capitalize(), duty, f"{100 * share:.1f}", Bar(share)])
    if not rows:
        return []
    heads = unit_column("Duty", "duty", system), TableColumn("Area", "%", numeric=True)
    return [Table("Zones", [TableColumn("Zone"), *heads, TableColumn()], rows)]


def _heat_release_row(row: tuple[float, ...], system: System) -> list[str]:
    """Return the cells of one row. Those of a phase that is not there are empty."""
    vapour = row[list(_HEAT_RELEASE_COLUMNS).index("Vapour")]
    cells = []
    for n, (head, quantity) in enumerate(_HEAT_RELEASE_COLUMNS.items()):
        if (head.endswith("_g") and vapour <= 0) or (head.endswith("_l") and vapour >= 1):
            cells.append("")
        else:
            cells.append(number(row[n], quantity, system))
    return cells


def _heat_release_tables(table: HeatRelease, system: System) -> Iterator[Table]:
    columns = [
        unit_column(head, quantity, system) for head, quantity in _HEAT_RELEASE_COLUMNS.items()
    ]
    for pressure, curve in zip(table.pressures, table.curves, strict=True):
        title = f"The heat-release table as it was read, at {measure(pressure, 'pressure', system)}"
        yield Table(title, columns, [_heat_release_row(row, system) for row in curve.rows[::-1]])


def _by_row(bundle: Bundle, system: System) -> Table:
    fields = list(ROW_FIELDS.values())
    if all(magnitude(row.flow_share - 1) < _UNEVEN for row in bundle.by_row):
        fields.remove(ROW_FIELDS["flow_share"])
    return items_table("Rows, from the air inlet", "Row", fields, _numbered(bundle.by_row), system)


def _one_tube(rating: Rating, tube: Marched, system: System) -> Table:
    which = (
        "bundle.duty bundle.inside_mass_flow bundle.inside_inlet_temperature"
        " bundle.inside_outlet_temperature inside bundle.inside_pressure_drop films.inside"
    )
    return facts(_inside_title(tube, system), results(which, rating), system, first_is_strong=True)


def bundle_blocks(rating: Rating, system: System) -> list[Block]:
    """Return the tables by pass, row and zone; for one marched tube, its zones and its totals."""
    bundle = known(rating.bundle)
    if not isinstance(bundle, Bundle):
        return [*_zones(bundle, system), _one_tube(rating, bundle, system)]
    blocks: list[Block] = []
    if table := bundle.fluid.source.table:
        blocks += _heat_release_tables(table, system)
    return [*blocks, *_passes(bundle, system), _by_row(bundle, system), *_zones(bundle, system)]
