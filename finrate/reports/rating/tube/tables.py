"""The report of one rating, in the order of the data book's example."""

from functools import partial

from finrate.numeric import known, magnitude
from finrate.physics.assumptions import network_notes
from finrate.physics.materials import Metal
from finrate.physics.model import Case, Tube
from finrate.physics.result import Rating
from finrate.physics.tube.rating import HeatedTube, TubeRating
from finrate.reports.rating.fields import RESULT_FIELDS, results
from finrate.reports.render.blocks import Bar, Beside, Block, Note, Table, TableColumn, Verdict
from finrate.reports.render.tabulate import Fact, even_decimals, facts, shown
from finrate.units.quantities import System, shown_unit
from finrate.units.wording import describe, figures, measure

_METHODS = {"data-book": "equation 4.1", "bessel": "exact fin efficiency", "2d": "2-D conduction"}


def method_summary(case: Case, model: str = "") -> str:
    """Return how the fin was rated, in a few words for a subtitle."""
    method = case.method
    if case.tube.fins.segments:
        return "serrated fins"
    tips = "convecting" if method.convecting_tip else "insulated"
    return f"{model or _METHODS[method.fin_efficiency]}, {tips} tips"


def dimensions(tube: Tube, system: System) -> Table:
    """Return the table of the tube's dimensions."""
    fins = tube.fins
    length = partial(Fact, quantity="length")
    rows = [
        length("Fin diameter", fins.diameter, symbol="d_o"),
        length("Root diameter", tube.root_diameter, symbol="d_r"),
    ]
    if tube.liner:
        rows.append(length("Bond diameter", tube.inside_diameter, symbol="d_b"))
    rows += [
        length("Bore", tube.bore, symbol="d_i"),
        length("Fin height", tube.fin_height, symbol="H"),
        length("Fin thickness", fins.thickness, symbol="Y"),
    ]
    if fins.root_thickness != fins.tip_thickness:
        rows.append(length("  at the root", fins.root_thickness))
        rows.append(length("  at the tip", fins.tip_thickness))
    if fins.segments:
        rows.append(length("Segment width", fins.segments.width, symbol="w"))
        rows.append(length("Segment height", fins.segments.height, symbol="H_s"))
    rows += [
        length("Fin spacing", 1 / fins.density - fins.root_thickness, symbol="s"),
        Fact("Fin density", fins.density, "fin_density", "N"),
        Fact("Finned length", tube.finned_length, "tube_length", "L"),
    ]
    return facts("Tube", rows, system)


def tube_metals(tube: Tube) -> dict[str, Metal]:
    """Return the tube's metals, by the names of the parts that are made of them."""
    if tube.fins.metal is tube.metal:
        metals = {"Fins and tube": tube.metal}
    else:
        metals = {"Fins": tube.fins.metal, "Tube": tube.metal}
    if tube.liner:
        metals["Liner"] = tube.liner.metal
    return metals


def _metals(tube: Tube, system: System) -> Table:
    rows = []
    for part, metal in tube_metals(tube).items():
        at = "as given"
        if "conductivity" in metal.sources:
            at = f"at {measure(metal.conductivity_temperature, 'temperature', system, trim=True)}"
        cells = Fact(metal.name, metal.conductivity, "conductivity", "k").cells(system)
        rows.append((part, *cells, at))
    words, value = TableColumn(), TableColumn(numeric=True)
    return Table("Metals", [words, words, words, value, words, words], rows)


def _fin(rating: Rating, system: System) -> Table:
    resistance = rating.tube.fin.resistance
    rows = results("films.outside fins", rating)
    rows.append(Fact("Fin resistance", resistance, "resistance", "R_fin"))
    if resistance > 0:
        rows.append(Fact("  as a coefficient", 1 / resistance, "coefficient", "1/R_fin"))
    return facts("Fins", rows, system)


def terms_shown(rating: Rating) -> list[str]:
    """Return the names of the resistances that this tube has, from outside to inside."""
    network = known(rating.network)
    names = list(network.terms._fields)
    if not network.conduction:
        names.remove("crowding")
    if network.areas.bond is None:
        names.remove("bond")
    if not network.tube.liner:
        names.remove("liner_wall")
    return names


def controlling_term(rating: Rating) -> str:
    """Return the name of the largest resistance."""
    terms = known(rating.network).terms
    return max(terms_shown(rating), key=lambda name: getattr(terms, name))


def _breakdown(rating: Rating, system: System) -> list[Block]:
    total = known(rating.network).total
    names = [*terms_shown(rating), "total"]
    largest = controlling_term(rating)
    columns = [
        TableColumn("Term"),
        TableColumn("Symbol", symbolic=True),
        TableColumn("Resistance", shown_unit("resistance", system).label, numeric=True),
        TableColumn("Share", "%", numeric=True),
        TableColumn(),
    ]
    rows: list[list[str | Bar]] = []
    resistances = []
    for name in names:
        field = RESULT_FIELDS[f"resistances.{name}"]
        resistance = field.of(rating)
        resistances.append(resistance)
        label = f"{field.label} ◀" if name == largest else field.label
        share = f"{100 * resistance / total:z.1f}"
        bar = Bar(0 if name == "total" else resistance / total, marked=name == largest)
        rows.append([label, field.symbol, shown(field, resistance, system), share, bar])
    if rating.heated:
        flux = abs(float(rating.heated.flux))
        unit = shown_unit("temperature_difference", system)
        columns.append(TableColumn("Drop", unit.label, numeric=True))
        drops = even_decimals([unit.from_si(flux * each) for each in resistances])
        for row, drop in zip(rows, drops, strict=True):
            row.append(drop)
    last = len(rows) - 1
    equation = "4.4" if rating.tube.areas.bond is None else "4.5"
    title = f"Resistances on the outside area (equation {equation})"
    strong = frozenset({names.index(largest), last})
    table = Table(title, columns, rows, strong, ruled=frozenset({last}))
    return [table, Note("◀ the controlling resistance")]


def _overall(rating: Rating, system: System) -> Table:
    title = "Overall"
    if rating.heated and rating.heated.flux != 0:
        way = "outwards" if rating.heated.flux > 0 else "inwards"
        title += f" (heat flows {way})"
    return facts(title, results("overall", rating), system, first_is_strong=True)


def _temperatures(rating: Rating, system: System) -> Block:
    conditions, tube = rating.tube.conditions, rating.tube.tube
    # These would only repeat the temperature next to them.
    repeats = {
        "Outside deposit, mean": not conditions.outside_fouling,
        "Inside deposit": not conditions.inside_fouling,
        "Bond, outer face": tube.bond_at_root,
    }
    rows = [row for row in results("temperatures", rating) if row.value]
    rows = [row for row in rows if not repeats.get(row.label)]
    half = (len(rows) + 1) // 2
    title = "Mean temperatures" if rating.bundle else "Temperatures"
    outer = facts(f"{title}, from outside", rows[:half], system)
    return Beside(outer, facts("to inside", rows[half:], system))


def tube_blocks(rating: Rating, system: System) -> list[Block]:
    """Return the tables of what goes into the network: sizes, metals, films and the fin."""
    films: list[Block] = []
    if any(rating.fluids):
        from finrate.reports.rating.bundle.flow_tables import film_blocks

        films = film_blocks(rating, system)
    per_length = facts("Per length of tube", results("areas", rating), system)
    sizes = Beside(dimensions(rating.case.tube, system), per_length)
    return [sizes, _metals(rating.tube.tube, system), *films, _fin(rating, system)]


def breakdown_blocks(rating: Rating, system: System) -> list[Block]:
    """Return the table of the resistances, and what was assumed for it."""
    notes = [Note(describe(each, system)) for each in network_notes(rating.case)]
    if rating.network is None:
        return [*notes, Note("Add an inside section for the other resistances and U.")]
    return [*_breakdown(rating, system), *notes]


def overall_blocks(rating: Rating, system: System) -> list[Block]:
    """Return the tables of what comes out of the network: the bond, U and the temperatures."""
    if rating.network is None:
        return []
    blocks: list[Block] = []
    if rating.worst_bond:
        from finrate.reports.rating.tube.contact_tables import predicted_bond_blocks

        blocks += predicted_bond_blocks(rating, system)
    blocks.append(_overall(rating, system))
    if rating.heated:
        blocks.append(_temperatures(rating, system))
    return blocks


def tube_verdict(rating: Rating, system: System) -> Verdict:
    """Return the rating of one tube in a sentence or two."""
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
