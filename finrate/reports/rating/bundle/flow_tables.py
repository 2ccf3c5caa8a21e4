"""The parts of a rating's report that come from flows: the two films, and the air's friction."""

from finrate.numeric import Real, known
from finrate.physics.bundle.inside.one_phase import TubeFlow
from finrate.physics.bundle.outside.air_side import AirSide, Estimate
from finrate.physics.bundle.outside.films import CORRELATIONS
from finrate.physics.bundle.outside.friction import FRICTIONS
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.model import MEASURED
from finrate.physics.result import Rating
from finrate.reports.rating.fields import results
from finrate.reports.render.blocks import Block, Column, Note, Table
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
    if fluid.stream.substance.given:
        return f"{fluid.name}, {fluid.phase}, by its given properties"
    return f"{fluid.name}, {fluid.phase} at {measure(fluid.pressure, 'pressure', system)}"


def _compared(
    what: str, estimates: dict[str, Estimate], chosen: str, multiplier: Real, system: System
) -> tuple[Table, str]:
    """Of the film or the friction: the table of its correlations, and what to say of it."""
    head, quantity, titles = _COMPARED[what]
    rows, used = [], estimates[chosen].value
    for name, (_, value, warnings, suits) in estimates.items():
        state = "outside its range" if warnings else "in range"
        state = "" if name == "given" else state if suits else "not for such a bank"
        cells = number(value, quantity, system), f"{100 * (value / used - 1):+z.1f}", state
        rows.append((titles[name] + " ◀" * (name == chosen), *cells))
    above = Column("Above the one used", "%", True)
    table = Table("", [Column(head), unit_column(what, quantity, system), above, Column()], rows)
    return table, "◀ the one used" + f", times {figures(float(multiplier), trim=True)}" * (
        multiplier != 1
    )


def _spread(what: str, spread: Real | None, chosen: str, system: System) -> str:
    if chosen == MEASURED:
        return "The correlations are for comparison."
    if spread is None:
        return "No other correlation covers such a bank."
    over = measure(spread, "fraction", system, 2)
    return f"The correlations spread over {over}: {what} is at least that uncertain."


def _air(rating: Rating, air: AirSide, system: System) -> list[Block]:
    bank, outside = air.bank, rating.case.outside
    gap = "diagonal" if air.passage.diagonal_is_narrowest else "transverse"
    rows = [
        Fact("Transverse pitch", bank.transverse_pitch, "length", "P_t"),
        Fact("Longitudinal pitch", bank.longitudinal_pitch, "length", "P_l"),
        Fact(f"Open share of the face ({gap} gap)", air.passage.open_fraction, "fraction"),
        *results("air" if rating.whole else "air bundle.outside_pressure_drop", rating),
    ]
    depth = counted(bank.rows, "row") if bank.rows else "4 rows or more"
    layout = "staggered" if bank.staggered else "in-line"
    title = f"Outside: {fluid_words(known(rating.fluids[0]), system)}; {depth}, {layout}"
    films, chosen = air.estimates, bank.correlation
    if outside.film_coefficient is not None:
        chosen = "given"
        films = {chosen: air.chosen._replace(value=outside.film_coefficient)} | films
    table, used = _compared("h_o", films, chosen, outside.multiplier, system)
    note = f"{used}. {_spread('h_o', air.spread, chosen, system)}"
    blocks: list[Block] = [facts(title, rows, system), table, Note(note)]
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
        Fact("Pressure drop of one pass", length and flow.pass_drop(length), "pressure_drop"),
    ]
    regime = REGIMES[str(flow.regime)] + ", to the last vapour" * (flow.quality is not None)
    return facts(f"Inside: {fluid_words(known(rating.fluids[1]), system)}; {regime}", rows, system)


def film_blocks(rating: Rating, system: System) -> list[Block]:
    blocks = _air(rating, rating.air, system) if rating.air else []
    return blocks + ([_tube_flow(rating, rating.flow, system)] if rating.flow else [])
