"""The parts of a rating's report that come from flows: the two films, and the air's friction."""

from typing import Any

from finrate.numeric import known
from finrate.physics.bundle.inside.one_phase import TubeFlow
from finrate.physics.bundle.outside.air_side import AirSide, Estimate
from finrate.physics.bundle.outside.films import CORRELATIONS
from finrate.physics.bundle.outside.friction import FRICTIONS
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.model import MEASURED
from finrate.physics.result import Rating
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.render.blocks import Block, Column, Note, Table
from finrate.reports.render.tabulate import fact, facts, field_facts
from finrate.units.quantities import System, shown_unit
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


def fluid_words(fluid: Fluid, system: System) -> str:
    if fluid.stream.substance.given:
        return f"{fluid.name}, {fluid.phase}, by its given properties"
    return f"{fluid.name}, {fluid.phase} at {measure(fluid.pressure, 'pressure', system)}"


def _estimates(
    heads: tuple[str, str],
    quantity: str,
    estimates: dict[str, Estimate],
    titles: dict[str, str],
    chosen: str,
    used: Any,
    system: System,
) -> Table:
    lines = [
        (
            titles[name] + " ◀" * (name == chosen),
            number(estimate.value, quantity, system),
            f"{100 * (estimate.value / used - 1):+z.1f}",
            ""
            if name == "given"
            else "not for such a bank"
            if not estimate.suits
            else "outside its range"
            if estimate.warnings
            else "in range",
        )
        for name, estimate in estimates.items()
    ]
    columns = [
        Column(heads[0]),
        Column(heads[1], shown_unit(quantity, system).label, True),
        Column("Above the one used", "%", True),
        Column(),
    ]
    return Table("", columns, lines)


def _note(symbol: str, spread: Any, multiplier: Any, chosen: str, system: System) -> str:
    used = "◀ the one used" + f", times {figures(multiplier, trim=True)}" * (multiplier != 1)
    if chosen == MEASURED:
        return f"{used}. The correlations are for comparison."
    if spread is None:
        return f"{used}. No other correlation covers such a bank."
    return (
        f"{used}. The correlations spread over {measure(spread, 'fraction', system, 2)}: {symbol}"
        " is at least that uncertain."
    )


def _air(rating: Rating, air: AirSide, system: System) -> list[Block]:
    bank, outside = air.bank, rating.case.outside
    gap = "diagonal" if air.passage.diagonal_is_narrowest else "transverse"
    rows = [
        fact("Transverse pitch", "P_t", bank.transverse_pitch, "length", system),
        fact("Longitudinal pitch", "P_l", bank.longitudinal_pitch, "length", system),
        fact(
            f"Open share of the face ({gap} gap)", "", air.passage.open_fraction, "fraction", system
        ),
        *field_facts(RESULT_FIELDS, "air.narrowest_velocity air.reynolds", rating, system),
    ]
    if not rating.whole:
        rows += field_facts(RESULT_FIELDS, "bundle.outside_pressure_drop", rating, system)
    depth = counted(bank.rows, "row") if bank.rows else "4 rows or more"
    layout = "staggered" if bank.staggered else "in-line"
    title = f"Outside: {fluid_words(known(rating.fluids[0]), system)}; {depth}, {layout}"
    films, chosen = air.estimates, bank.correlation
    if outside.film_coefficient is not None:
        films = {"given": air.chosen._replace(value=outside.film_coefficient)} | films
        chosen = "given"
    titles = FILM_TITLES | {"given": "As given"}
    blocks: list[Block] = [
        facts(title, rows),
        _estimates(
            ("Correlation", "h_o"),
            "coefficient",
            films,
            titles,
            chosen,
            films[chosen].value,
            system,
        ),
        Note(_note("h_o", air.spread, outside.multiplier, chosen, system)),
    ]
    if air.drops:
        note = _note("Δp", air.drop_spread, bank.friction_multiplier, bank.friction, system)
        if air.acceleration:
            note += (
                " The air's change in speed adds"
                f" {measure(air.acceleration, 'air_pressure_drop', system, 3)}."
            )
        used = air.drops[bank.friction].value
        blocks += [
            _estimates(
                ("Friction", "Δp"),
                "air_pressure_drop",
                air.drops,
                FRICTION_TITLES,
                bank.friction,
                used,
                system,
            ),
            Note(note),
        ]
    return blocks


def _tube_flow(rating: Rating, flow: TubeFlow, system: System) -> Table:
    length = rating.case.tube.finned_length
    rows = [
        fact("Flow in one tube", "W", flow.mass_flow, "mass_flow", system),
        fact("Velocity", "V", flow.velocity, "velocity", system),
        fact("Reynolds number", "Re", flow.reynolds, "number", system),
        fact("Prandtl number", "Pr", flow.properties.prandtl, "number", system),
        fact("Inside film", "h_i", flow.coefficient, "coefficient", system),
        fact(
            "Pressure drop of one pass",
            "",
            length and flow.pass_drop(length),
            "pressure_drop",
            system,
        ),
    ]
    regime = REGIMES[str(flow.regime)] + ", to the last vapour" * (flow.quality is not None)
    return facts(f"Inside: {fluid_words(known(rating.fluids[1]), system)}; {regime}", rows)


def film_blocks(rating: Rating, system: System) -> list[Block]:
    blocks = _air(rating, rating.air, system) if rating.air else []
    return blocks + ([_tube_flow(rating, rating.flow, system)] if rating.flow else [])
