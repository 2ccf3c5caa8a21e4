"""A bundle as the trade's data sheet has it: process, performance, construction and fans."""

from typing import NamedTuple

from finrate.numeric import Real, known
from finrate.physics.bundle.extremes import Spot
from finrate.physics.bundle.rating import Bundle
from finrate.physics.model import Bank
from finrate.physics.result import Rating
from finrate.reports.rating.fields import results
from finrate.reports.render.blocks import Beside, Block, Table, TableColumn
from finrate.reports.render.records import COUNT, TEMPERATURE_DIFFERENCE
from finrate.reports.render.tabulate import Fact, facts, numbers, side_by_side
from finrate.units.quantities import System
from finrate.units.wording import measure

_LEAST_GLIDE = 0.05  # K; with less, the bubble point would only repeat the dew point
_AT_AN_END = 0.02  # of the tube's length


class _ProcessLine(NamedTuple):
    """A line of the process table. A side's value is None if it has none."""

    label: str
    inside: object
    outside: object
    quantity: str
    outside_quantity: str = ""  # where it differs


def _flows_and_temperatures(rating: Rating, bundle: Bundle) -> list[_ProcessLine]:
    asked = rating.case.requirement
    outlets = bundle.inside_outlet_temperature, bundle.outside_outlet_temperature
    asked_outlets = asked.outlet_temperature, asked.air_outlet_temperature
    return [
        _ProcessLine("Flow", bundle.inside_mass_flow, bundle.outside_mass_flow, "mass_flow"),
        _ProcessLine("Inlet", bundle.fluid.inlet, bundle.gas.inlet, "temperature"),
        _ProcessLine("Outlet", *outlets, "temperature"),
        _ProcessLine("  required", *asked_outlets, "temperature"),
    ]


def _inlet_vapour(bundle: Bundle) -> Real | None:
    fluid = bundle.fluid
    quality = fluid.entering.quality(fluid.enthalpy)
    if quality < 1 and fluid.entering.wet and bundle.condenses:
        return quality
    return fluid.stream.quality


def _phase_changes(rating: Rating, bundle: Bundle) -> list[_ProcessLine]:
    fluid = bundle.fluid
    dew = bubble = None
    if fluid.entering.wet or fluid.stream.moisture:
        dew, bubble = fluid.boundary("dew"), fluid.boundary("bubble")
    lines = [_ProcessLine("Dew point", dew, bundle.gas.water_dew_point, "temperature")]
    for each in results("outside", rating):
        lines.append(_ProcessLine(each.label, None, each.value, each.quantity))
    if bubble and dew and dew - bubble > _LEAST_GLIDE:
        lines.append(_ProcessLine("Bubble point", bubble, None, "temperature"))
    lines.append(_ProcessLine("Vapour at the inlet", _inlet_vapour(bundle), None, "fraction"))
    for each in results("inside", rating):
        lines.append(_ProcessLine(each.label, each.value, None, each.quantity))
    # A fluid that can condense wholly is told by its share of vapour instead.
    condensate = None if bubble else bundle.condensate
    wet = bundle.humidity
    if wet and wet.condensate > 0:
        lines += [
            _ProcessLine("Condensed", condensate, wet.condensate, "mass_flow"),
            _ProcessLine("Water at the outlet", None, wet.outlet_ratio, "humidity_ratio"),
            _ProcessLine("  wet bulb", None, bundle.outside_outlet_wet_bulb, "temperature"),
            _ProcessLine("  relative humidity", None, wet.outlet_relative, "fraction"),
        ]
    else:
        lines.append(_ProcessLine("Condensed", condensate, None, "mass_flow"))
    return lines


def _pressures_and_velocities(bundle: Bundle) -> list[_ProcessLine]:
    fluid, gas = bundle.fluid, bundle.gas
    pressure = fluid.pressure if bundle.exchanger.marches_pressure else None
    drops = bundle.inside_pressure_drop, bundle.air.pressure_drop
    allowed = fluid.stream.allowed_drop, gas.stream.allowed_drop
    velocities = bundle.passes[0].velocity, bundle.face_velocity
    where = "into pass 1" if bundle.wet_passes[0].any() else "pass 1"
    return [
        _ProcessLine("Inlet pressure", pressure, gas.pressure, "pressure"),
        _ProcessLine("Pressure drop", *drops, "pressure_drop", "air_pressure_drop"),
        _ProcessLine("  allowed", *allowed, "pressure_drop", "air_pressure_drop"),
        _ProcessLine(f"Velocity: {where}, face", *velocities, "velocity", "air_velocity"),
    ]


def _value_and_unit(value: object, quantity: str, system: System) -> tuple[str, str]:
    _, _, text, unit = Fact("", value, quantity).cells(system)
    if not text:
        return "", ""
    return text, unit


def process_table(rating: Rating, bundle: Bundle, system: System) -> Table:
    """Return the two streams side by side, without the lines that neither has."""
    fouling = bundle.exchanger.inside.fouling, rating.case.outside.fouling
    lines = [
        *_flows_and_temperatures(rating, bundle),
        *_phase_changes(rating, bundle),
        *_pressures_and_velocities(bundle),
        _ProcessLine("Fouling resistance", *fouling, "resistance"),
    ]
    rows = []
    for line in lines:
        inside = _value_and_unit(line.inside, line.quantity, system)
        outside = _value_and_unit(line.outside, line.outside_quantity or line.quantity, system)
        if any(inside) or any(outside):
            rows.append([line.label, *inside, *outside])
    first, second = numbers("Inside", "Outside", mixed=True)
    fluid, gas = bundle.fluid, bundle.gas
    title = f"Process: {fluid.name} ({fluid.phase}) inside, {gas.name} ({gas.phase}) outside"
    return Table(title, [TableColumn(), first, TableColumn(), second, TableColumn()], rows)


def surface_table(rating: Rating, system: System) -> Table:
    """Return the area and U, on the finned surface and on the bare tube."""
    lines = {
        "Area": "bundle.area bundle.tube_area",
        "U, clean": "overall_coefficient.finned_clean overall_coefficient.clean",
        "U, fouled": "overall_coefficient.outside overall_coefficient.tube_outside",
        "U, required": "overall_coefficient.finned_required overall_coefficient.required",
    }
    rows = []
    for label, paths in lines.items():
        on_fins, on_tube = results(paths, rating)
        finned, _ = _value_and_unit(on_fins.value, on_fins.quantity, system)
        bare, unit = _value_and_unit(on_tube.value, on_tube.quantity, system)
        if bare:
            rows.append([label, finned, bare, unit])
    diameter = measure(rating.case.tube.pressure_tube_diameter, "length", system, trim=True)
    table = side_by_side(f"Surface (bare is the {diameter} tube)", ("Finned", "Bare"), rows)
    return table._replace(strong=frozenset({2}))


def _place(spot: Spot, bundle: Bundle) -> str:
    if spot.position < _AT_AN_END:
        along = "inlet"
    elif spot.position > 1 - _AT_AN_END:
        along = "outlet"
    else:
        along = f"{spot.position:.0%} along"
    if bundle.layout.passes > 1:
        return f"row {spot.row}, pass {spot.pass_} {along}"
    return f"row {spot.row}, {along}"


def _performance(rating: Rating, bundle: Bundle, system: System) -> Table:
    rows = results("performance", rating)
    for label, spot in ("Coldest wall", bundle.coldest_wall), ("Hottest fin", bundle.hottest_fin):
        rows.append(Fact(f"{label} ({_place(spot, bundle)})", spot.temperature, "temperature"))
    cold = bundle.cold
    if cold.margin is not None:
        rows.append(
            Fact(f"Cold limit: the {cold.limits.cause}", cold.limits.highest, "temperature")
        )
        rows.append(
            Fact(f"  wall above it, {cold.wall.state}", cold.margin, TEMPERATURE_DIFFERENCE)
        )
    if cold.acid_margin is not None:
        label = f"Metal above the acid dew point, {cold.fin.state}"
        rows.append(Fact(label, cold.acid_margin, TEMPERATURE_DIFFERENCE))
    action = "heating" if bundle.heat > 0 else "cooling"
    return facts(f"Performance, {action} the outside stream", rows, system, first_is_strong=True)


def _arrangement(bank: Bank) -> list[Fact]:
    """Return the counts of bundles, rows, tubes and passes."""
    rows = []
    per_bundle = ""
    if bank.bundles > 1:
        rows.append(Fact("Bundles, side by side", bank.bundles, COUNT))
        per_bundle = "per bundle"
    rows.append(Fact("Rows", bank.rows, COUNT, words="staggered" if bank.staggered else "in-line"))
    if bank.row_tubes:
        rows.append(Fact("Tubes", sum(bank.row_tubes), COUNT, words=per_bundle))
        rows.append(Fact("Tubes in a long row", bank.tubes_per_row, COUNT, words=per_bundle))
    else:
        rows.append(Fact("Tubes in a row", bank.tubes_per_row, COUNT, words=per_bundle))
    rows.append(
        Fact("Passes", bank.passes, COUNT, words=bank.arrangement if bank.passes > 1 else "")
    )
    if bank.plugged:
        rows.append(Fact("Tubes plugged", bank.plugged, COUNT))
    return rows


def _construction(rating: Rating, system: System) -> Table:
    bank, tube = known(rating.case.bank), rating.case.tube
    rows = _arrangement(bank)
    if tube.tape:
        rows.append(Fact("Tape, half a turn", tube.tape.twist * tube.bore, "length"))
    rows += [
        Fact("Finned length", tube.finned_length, "tube_length"),
        Fact("Transverse pitch", bank.transverse_pitch, "length"),
        Fact("Tube, outside", tube.pressure_tube_diameter, "length"),
        Fact("Tube, bore", tube.bore, "length"),
        Fact(f"Fins, {tube.fins.attachment}", tube.fins.diameter, "length"),
    ]
    if tube.fins.segments:
        rows.append(Fact("  serrated, cut by", tube.fins.segments.height, "length"))
    rows += [
        Fact("Fin density", tube.fins.density, "fin_density"),
        *results("construction", rating),
    ]
    return facts("Construction", rows, system)


def fans_table(bundle: Bundle, rows: list[Fact], system: System) -> Table:
    """Return these rows under a title that describes the fans; with no fans, the air's power."""
    duty = bundle.fans
    if not duty:
        return facts("No fans given", [Fact("Air power", bundle.air_power, "power")], system)
    fans = duty.fans
    running = f"{duty.number:.0f}"
    if fans.running is not None:
        running = f"{duty.running:.0f} of {running}"
    if fans.speed != 1:
        running += f" at {100 * fans.speed:.3g} %"
    draft = "induced" if fans.induced else "forced"
    return facts(f"Fans: {running}, {draft} draft", rows, system)


def _fans(rating: Rating, bundle: Bundle, system: System) -> Table:
    rows = results("fans", rating)
    if duty := bundle.fans:
        running = max(float(duty.running), 1)
        cold = duty.cold_motor_power
        if cold is None:
            rows.append(Fact("  each motor", duty.motor_power / running, "power"))
        else:
            ambient = known(duty.fans.coldest_temperature)
            coldest = measure(ambient, "temperature", system, trim=True)
            rows.append(Fact(f"  at {coldest} ambient", cold, "power"))
            rows.append(Fact("  each motor, cold", cold / running, "power"))
    return fans_table(bundle, rows, system)


def sheet_blocks(rating: Rating, system: System) -> list[Block]:
    """Return the tables of the data sheet. The last is the construction, beside the fans."""
    bundle = known(rating.whole)
    return [
        process_table(rating, bundle, system),
        _performance(rating, bundle, system),
        surface_table(rating, system),
        Beside(_construction(rating, system), _fans(rating, bundle, system)),
    ]
