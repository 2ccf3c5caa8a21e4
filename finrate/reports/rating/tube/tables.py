"""The report of one rating, in the order of the data book's example."""

from functools import partial

from finrate.numeric import known, magnitude
from finrate.physics.assumptions import network_notes
from finrate.physics.materials import Metal
from finrate.physics.model import Case, Tube
from finrate.physics.result import Rating
from finrate.physics.tube.rating import HeatedTube, TubeRating
from finrate.reports.rating.fields import RESULT_FIELDS, results
from finrate.reports.rating.tube.contact_tables import predicted_bond_blocks
from finrate.reports.render.blocks import Bar, Beside, Block, Column, Note, Table, Verdict
from finrate.reports.render.tabulate import Fact, even_decimals, facts, shown
from finrate.units.quantities import System, shown_unit
from finrate.units.wording import describe, figures, measure

_METHODS = {"data-book": "equation 4.1", "bessel": "exact fin efficiency", "2d": "2-D conduction"}


def method_summary(case: Case, model: str = "") -> str:
    method = case.method
    if case.tube.fins.segments:
        return "serrated fins"
    tips = "convecting" if method.convecting_tip else "insulated"
    return f"{model or _METHODS[method.fin_efficiency]}, {tips} tips"


def dimensions(tube: Tube, system: System) -> Table:
    fins, tapered = tube.fins, tube.fins.root_thickness != tube.fins.tip_thickness
    length = partial(Fact, quantity="length")
    rows = [
        length("Fin diameter", fins.diameter, symbol="d_o"),
        length("Root diameter", tube.root_diameter, symbol="d_r"),
        length("Bond diameter", tube.liner and tube.inside_diameter, symbol="d_b"),
        length("Bore", tube.bore, symbol="d_i"),
        length("Fin height", tube.fin_height, symbol="H"),
        length("Fin thickness", fins.thickness, symbol="Y"),
        length("  at the root", fins.root_thickness if tapered else None),
        length("  at the tip", fins.tip_thickness if tapered else None),
        length("Segment width", fins.segments and fins.segments.width, symbol="w"),
        length("Segment height", fins.segments and fins.segments.height, symbol="H_s"),
        length("Fin spacing", 1 / fins.density - fins.root_thickness, symbol="s"),
        Fact("Fin density", fins.density, "fin_density", "N"),
        Fact("Finned length", tube.finned_length, "tube_length", "L"),
    ]
    return facts("Tube", rows, system)


def tube_metals(tube: Tube) -> dict[str, Metal]:
    metals = {"Fins and tube": tube.metal}
    if tube.fins.metal is not tube.metal:
        metals = {"Fins": tube.fins.metal, "Tube": tube.metal}
    return metals | ({"Liner": tube.liner.metal} if tube.liner else {})


def _metals(tube: Tube, system: System) -> Table:
    rows = []
    for part, metal in tube_metals(tube).items():
        at = f"at {measure(metal.conductivity_temperature, 'temperature', system, trim=True)}"
        cells = Fact(metal.name, metal.conductivity, "conductivity", "k").cells(system)
        rows.append((part, *cells, at if "conductivity" in metal.sources else "as given"))
    return Table("Metals", [Column(numeric=n == 3) for n in range(6)], rows)


def _fin(rating: Rating, system: System) -> Table:
    rows, resistance = results("films.outside fins", rating), rating.tube.fin.resistance
    rows.append(Fact("Fin resistance", resistance, "resistance", "R_fin"))
    inverse = 1 / resistance if resistance > 0 else None
    rows.append(Fact("  as a coefficient", inverse, "coefficient", "1/R_fin"))
    return facts("Fins", rows, system)


def terms_shown(rating: Rating) -> list[str]:
    """The terms that this tube has."""
    tube, network = rating.tube.tube, known(rating.network)
    absent = {"crowding": not network.conduction, "liner_wall": not tube.liner}
    absent["bond"] = rating.tube.areas.bond is None
    return [name for name in network.terms._fields if not absent.get(name)]


def controlling_term(rating: Rating) -> str:
    return max(terms_shown(rating), key=lambda name: getattr(known(rating.network).terms, name))


def _breakdown(rating: Rating, system: System) -> list[Block]:
    names, total = [*terms_shown(rating), "total"], known(rating.network).total
    flux = rating.heated and float(rating.heated.flux)
    fields = [RESULT_FIELDS[f"resistances.{name}"] for name in names]
    values, largest = [field.of(rating) for field in fields], controlling_term(rating)
    columns = [
        Column("Term"),
        Column("Symbol", symbolic=True),
        Column("Resistance", shown_unit("resistance", system).label, True),
        Column("Share", "%", True),
        Column(),
    ]
    rows: list[list[str | Bar]] = [
        [
            field.label + " ◀" * (name == largest),
            field.symbol,
            shown(field, value, system),
            f"{100 * value / total:z.1f}",
            Bar(0 if name == "total" else value / total, name == largest),
        ]
        for name, field, value in zip(names, fields, values, strict=True)
    ]
    if flux is not None:
        unit = shown_unit("temperature_difference", system)
        columns.append(Column("Drop", unit.label, True))
        drops = even_decimals([unit.from_si(abs(flux) * value) for value in values])
        for row, drop in zip(rows, drops, strict=True):
            row.append(drop)
    last = len(rows) - 1
    equation = "4.4" if rating.tube.areas.bond is None else "4.5"
    title = f"Resistances on the outside area (equation {equation})"
    table = Table(title, columns, rows, frozenset({names.index(largest), last}), frozenset({last}))
    return [table, Note("◀ the controlling resistance")]


def _overall(rating: Rating, system: System) -> Table:
    flux = rating.heated and rating.heated.flux
    way = f" (heat flows {'outwards' if flux > 0 else 'inwards'})" if flux else ""
    return facts(f"Overall{way}", results("overall", rating), system, first_is_strong=True)


def _temperatures(rating: Rating, system: System) -> Block:
    conditions, tube = rating.tube.conditions, rating.tube.tube
    repeats = {
        "Outside deposit, mean": not conditions.outside_fouling,
        "Inside deposit": not conditions.inside_fouling,
        "Bond, outer face": tube.bond_at_root,
    }
    rows = [x for x in results("temperatures", rating) if x.value and not repeats.get(x.label)]
    half, title = (len(rows) + 1) // 2, "Mean temperatures" if rating.bundle else "Temperatures"
    outer = facts(f"{title}, from outside", rows[:half], system)
    return Beside(outer, facts("to inside", rows[half:], system))


def tube_blocks(rating: Rating, system: System) -> list[Block]:
    """What goes into the network."""
    films: list[Block] = []
    if any(rating.fluids):
        from finrate.reports.rating.bundle.flow_tables import film_blocks

        films = film_blocks(rating, system)
    per_length = facts("Per length of tube", results("areas", rating), system)
    sizes = Beside(dimensions(rating.case.tube, system), per_length)
    return [sizes, _metals(rating.tube.tube, system), *films, _fin(rating, system)]


def breakdown_blocks(rating: Rating, system: System) -> list[Block]:
    notes = [Note(describe(each, system)) for each in network_notes(rating.case)]
    if rating.network is None:
        return [*notes, Note("Add an inside section for the other resistances and U.")]
    return [*_breakdown(rating, system), *notes]


def overall_blocks(rating: Rating, system: System) -> list[Block]:
    if rating.network is None:
        return []
    temperatures = [_temperatures(rating, system)] if rating.heated else []
    return [*predicted_bond_blocks(rating, system), _overall(rating, system), *temperatures]


def tube_verdict(rating: Rating, system: System) -> Verdict:
    tube = rating.tube
    if not isinstance(tube, TubeRating):
        phi = figures(float(tube.fin.efficiency))
        resistance = measure(tube.fin.resistance, "resistance", system)
        return Verdict(f"Fin efficiency {phi}; fin resistance {resistance}.")
    term = RESULT_FIELDS[f"resistances.{controlling_term(rating)}"]
    text = f"U on the outside area is {measure(tube.overall_coefficient, 'coefficient', system)}"
    if isinstance(tube, HeatedTube):
        heat = measure(magnitude(tube.heat_per_length), "heat_per_length", system)
        text += f", and the tube passes {heat}"
    share = f"{100 * term.of(rating) / tube.total:.0f} % of the resistance"
    return Verdict(f"{text}. The {term.label.lower()} controls, with {share}.")
