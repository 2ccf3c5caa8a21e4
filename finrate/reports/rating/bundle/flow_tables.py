"""The parts of a rating's report that come from flows: the two films, and the air's friction."""

from finrate.numeric import Real, known
from finrate.physics.bundle.inside.one_phase import TubeFlow
from finrate.physics.bundle.outside.air_side import AirSide, ByCorrelation
from finrate.physics.bundle.outside.films import CORRELATIONS
from finrate.physics.bundle.outside.friction import FRICTIONS
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.model import MEASURED
from finrate.physics.result import Rating
from finrate.reports.rating.fields import results
from finrate.reports.render.blocks import Block, Note, Table, TableColumn
from finrate.reports.render.tabulate import Fact, facts, unit_column
from finrate.units.quantities import System
from finrate.units.wording import counted, figures, measure, number

REGIMES = {
    "laminar": "laminar, by Hausen",
    "transitional": "transitional, between Hausen and Gnielinski",
    "turbulent": "turbulent, by Gnielinski",
    "tape": "with a twisted tape, by Manglik and Bergles",
    "condensing": "condensing, by Shah",
    "stratified": "condensing in stratified flow, by Nusselt",
    "mixture": "with the vapour's resistance, by Silver, Bell and Ghaly",
}
FILM_TITLES = {name: each.title for name, each in CORRELATIONS.items()} | {MEASURED: "As measured"}
FRICTION_TITLES = {name: each.title for name, each in FRICTIONS.items()} | {MEASURED: "As measured"}

_COMPARED = {
    "h_o": ("Correlation", "coefficient", FILM_TITLES | {"given": "As given"}),
    "Δp": ("Friction", "air_pressure_drop", FRICTION_TITLES),
}


def fluid_words(fluid: Fluid, system: System) -> str:
    """Return a fluid's name, phase and pressure, for a title."""
    if not fluid.source.follows_pressure:
        return f"{fluid.name}, {fluid.phase}, by its given properties"
    return f"{fluid.name}, {fluid.phase} at {measure(fluid.pressure, 'pressure', system)}"


def _validity(estimate: ByCorrelation) -> str:
    if not estimate.suits:
        return "not for such a bank"
    if estimate.warnings:
        return "outside its range"
    return "in range"


def _compared(
    what: str, estimates: dict[str, ByCorrelation], chosen: str, multiplier: Real, system: System
) -> tuple[Table, str]:
    """Return the table of the correlations for h_o or Δp, and the key to its mark."""
    head, quantity, titles = _COMPARED[what]
    used = estimates[chosen].value
    rows = []
    for name, estimate in estimates.items():
        title = f"{titles[name]} ◀" if name == chosen else titles[name]
        value = number(estimate.value, quantity, system)
        excess = f"{100 * (estimate.value / used - 1):+z.1f}"
        validity = "" if name == "given" else _validity(estimate)
        rows.append((title, value, excess, validity))
    above = TableColumn("Above the one used", "%", numeric=True)
    table = Table(
        "", [TableColumn(head), unit_column(what, quantity, system), above, TableColumn()], rows
    )
    key = "◀ the one used"
    if multiplier != 1:
        key += f", times {figures(float(multiplier), trim=True)}"
    return table, key


def _spread(what: str, spread: Real | None, chosen: str, system: System) -> str:
    if chosen == MEASURED:
        return "The correlations are for comparison."
    if spread is None:
        return "No other correlation covers such a bank."
    over = measure(spread, "fraction", system, 2)
    return f"The correlations spread over {over}: {what} is at least that uncertain."


def _bank_table(rating: Rating, air: AirSide, system: System) -> Table:
    bank = air.bank
    gap = "diagonal" if air.passage.diagonal_is_narrowest else "transverse"
    rows = [
        Fact("Transverse pitch", bank.transverse_pitch, "length", "P_t"),
        Fact("Longitudinal pitch", bank.longitudinal_pitch, "length", "P_l"),
        Fact(f"Open share of the face ({gap} gap)", air.passage.open_fraction, "fraction"),
        *results("air", rating),
    ]
    if not rating.whole:  # a bundle has it in its process table
        rows += results("bundle.outside_pressure_drop", rating)
    depth = counted(bank.rows, "row") if bank.rows else "4 rows or more"
    layout = "staggered" if bank.staggered else "in-line"
    title = f"Outside: {fluid_words(known(rating.fluids[0]), system)}; {depth}, {layout}"
    return facts(title, rows, system)


def _air(rating: Rating, air: AirSide, system: System) -> list[Block]:
    bank, outside = air.bank, rating.case.outside
    films = air.estimates
    chosen = bank.correlation
    if outside.film_coefficient is not None:
        chosen = "given"
        films = {chosen: air.chosen._replace(value=outside.film_coefficient)} | films
    table, used = _compared("h_o", films, chosen, outside.multiplier, system)
    note = f"{used}. {_spread('h_o', air.spread, chosen, system)}"
    blocks: list[Block] = [_bank_table(rating, air, system), table, Note(note)]
    if air.drops:
        table, used = _compared("Δp", air.drops, bank.friction, bank.friction_multiplier, system)
        note = f"{used}. {_spread('Δp', air.drop_spread, bank.friction, system)}"
        if air.acceleration:
            more = measure(air.acceleration, "air_pressure_drop", system, 3)
            note += f" The air's change in speed adds {more}."
        blocks += [table, Note(note)]
    return blocks


def _tube_flow(rating: Rating, flow: TubeFlow, system: System) -> Table:
    length = rating.case.tube.finned_length
    rows = [
        Fact("Flow in one tube", flow.mass_flow, "mass_flow", "W"),
        Fact("Velocity", flow.velocity, "velocity", "V"),
        Fact("Reynolds number", flow.reynolds, symbol="Re"),
        Fact("Prandtl number", flow.properties.prandtl, symbol="Pr"),
        Fact("Inside film", flow.coefficient, "coefficient", "h_i"),
    ]
    if length:
        rows.append(Fact("Pressure drop of one pass", flow.pass_drop(length), "pressure_drop"))
    regime = REGIMES[str(flow.regime)]
    if flow.quality is not None:
        regime += ", to the last vapour"
    return facts(f"Inside: {fluid_words(known(rating.fluids[1]), system)}; {regime}", rows, system)


def film_blocks(rating: Rating, system: System) -> list[Block]:
    """Return the tables of each film that comes from a flow."""
    blocks = []
    if rating.air:
        blocks += _air(rating, rating.air, system)
    if rating.flow:
        blocks.append(_tube_flow(rating, rating.flow, system))
    return blocks
