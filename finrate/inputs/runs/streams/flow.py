"""A table becomes runs with a stream on one side or both, each checked for being possible."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from finrate.errors import misuse, reading_option
from finrate.inputs.measures import parse_measure
from finrate.inputs.numbers import parse_number, split_number
from finrate.inputs.pairs import refuse_a_pair
from finrate.inputs.runs.columns.plan import measured_flow, meter_roles
from finrate.inputs.runs.columns.roles import ColumnsInDoubt
from finrate.inputs.runs.rows.table import Group, RunTable
from finrate.inputs.runs.streams import checks
from finrate.inputs.runs.streams.arrangements import (
    Coil,
    crossflow_layouts,
    is_crossflow,
    read_arrangements,
    turn_reversed_stream,
)
from finrate.inputs.runs.streams.fluids import (
    choose_fluids,
    record_properties,
    side_name,
    warn_of_unread_fluids,
)
from finrate.inputs.runs.streams.overlooked import warn_of_doubtful_defaults, warn_of_unread_columns
from finrate.inputs.runs.streams.pressures import (
    barometer,
    saturation_temperatures,
    settle_pressures,
)
from finrate.inputs.runs.streams.sides import name_sides
from finrate.lab.runs import FlowRuns, RigFluid, RigStream, varied_sides
from finrate.numeric import Array, Real, known
from finrate.physics.bundle.solver.layout import lay_out
from finrate.units.quantities import find_unit
from finrate.units.wording import measure

_PREFIXES = ("", "outside_")
_DUTY_SIDES = {"mean": ["", "outside_"], "inside": [""], "outside": ["outside_"]}
_STEADY_SIDES = {"steam": "saturated steam", "bath": "a bath at a steady temperature"}
_TYPICAL = 293.15  # K, for the density of a flow whose temperature is not in the file

Streams = dict[str, RigStream]  # by the prefix of their roles


def _steady_temperature(table: RunTable) -> tuple[Array | None, str]:
    values = table.values
    if "steam_pressure" in values:
        return saturation_temperatures(table, "steam_pressure"), "steam"
    if "steam_temperature" in values:
        return values["steam_temperature"], "steam"
    return values.get("bath"), "bath"


def _duty_taken(table: RunTable) -> list[str]:
    """Return the prefixes of the sides whose duties are averaged."""
    chosen = table.settings.duty
    if "duty" in table.values:
        if chosen:
            raise misuse("--duty", "these runs give their own duty. Leave it out.")
        table.reading.assume("duty", "as in the file", "header")
        return []
    metered = [prefix for prefix in _PREFIXES if meter_roles(table.values, prefix)]
    wanted = _DUTY_SIDES[chosen] if chosen else metered
    for prefix in set(wanted) - set(metered):
        mend = f"Give it with --column or --value as {prefix}flow, or leave out --duty."
        raise misuse("--duty", f"the {side_name(prefix)} flow is not in the file. {mend}")
    text = f"the {side_name(wanted[0])} stream's"
    if len(wanted) > 1:
        text = "the mean of both streams'"
    if len(metered) < 2:
        text += ", the only one measured"
    table.reading.assume("duty", text, "option" if chosen else "default")
    return wanted


def _density(table: RunTable, prefix: str, stream: RigStream, collected: bool) -> Real:
    """Return the density by which a volume becomes a mass, and record where it is from."""
    reading, name = table.reading, f"{side_name(prefix)}_density"
    if density := stream.fluid.density:
        reading.assume(name, measure(density, "density", reading.system, trim=True), "option")
        return density
    end, temperatures = ("outlet", stream.outlet) if collected else ("inlet", stream.inlet)
    text = f"at each run's {end} temperature, for the flow by volume"
    if temperatures is None:
        temperatures = np.full(len(stream.pressure), _TYPICAL)
        typical = measure(_TYPICAL, "temperature", reading.system, trim=True)
        text = f"at {typical}, since the file has no temperature for it"
    reading.assume(name, text, "default")
    return stream.at(temperatures).density


def _with_flow(
    table: RunTable, prefix: str, stream: RigStream, rows: Array, coil: Coil | None
) -> RigStream:
    """Return these rows of a stream, with its mass flow if the file has a meter for it."""
    stream, flow = stream.part(rows), measured_flow(table.values, prefix)
    if flow is None:
        return stream
    role = meter_roles(table.values, prefix)[0]
    flow = flow[rows]
    if coil and role == "face_velocity":
        flow = flow * known(coil.face_area)
    if table.quantity(role) == "standard_flow":
        for fluid, own in stream.by_fluid():
            flow[own] *= known(fluid.molar_mass)
    elif not table.quantity(role).startswith("mass"):
        flow = flow * _density(table, prefix, stream, collected=role.endswith("collected"))
    return replace(stream, flow=flow)


def _fast_enough(
    table: RunTable, rows: Array, inside: RigStream, outside: RigStream
) -> Array | bool:
    """Return which runs reach --min-flow. A bare number is in the unit of the flow's column."""
    if (text := table.settings.min_flow) is None:
        return True
    prefix, mass_flow = "", inside.flow
    if varied_sides(inside, outside, ~table.excluded[rows]) == ["outside"]:
        prefix, mass_flow = "outside_", outside.flow
    measured = measured_flow(table.values, prefix)
    if measured is None:
        raise misuse("--min-flow", "these runs have no flow. Leave it out, or use --exclude.")
    role = meter_roles(table.values, prefix)[0]
    quantity = table.quantity(role)
    quantity = {"mass": "mass_flow", "volume": "volume_flow"}.get(quantity, quantity)
    with reading_option("--min-flow"):
        number, label = split_number(text)
        if not label and not role.endswith("collected"):
            flows = measured[rows]
            refuse_a_pair(text, number, "", "", quantity)
            least = table.found[role][0].unit.to_si(parse_number(number, None))
        elif label and find_unit(label, quantity):
            flows, least = measured[rows], parse_measure(text, quantity, None)
        else:
            flows = known(mass_flow)
            least = parse_measure(text, "mass_flow", table.settings.input_units)
    fast: Array = flows >= least * (1 - 1e-12)
    return fast


def _stream(
    table: RunTable, prefix: str, steady: Array | None, name: str, duty: list[str]
) -> RigStream:
    """Return one side over all runs, as yet without its flow."""
    values, given = table.values, table.settings.fluids[_PREFIXES.index(prefix)]
    pressure = values.get(prefix + "pressure", barometer(table))
    if prefix + "inlet" in values or ("difference" in values and not prefix):
        fluids = choose_fluids(table, prefix, given, prefix in duty)
        inlet, outlet = values.get(prefix + "inlet"), values.get(prefix + "outlet")
        return RigStream(fluids[0], pressure, inlet, outlet).with_fluids(fluids)
    text, source = ("not known", "default") if steady is None else (_STEADY_SIDES[name], "header")
    table.reading.assume(f"{side_name(prefix)}_fluid", text, source)
    why = "that side is at a steady temperature"
    table.needless(why, prefix + "specific_heat", prefix + "density")
    if given.name not in (None, name):
        table.needless(why, prefix + "fluid")
    return RigStream(RigFluid(name, None), pressure, steady, steady, steady=True)


def _check_runs(table: RunTable, streams: Streams, parallel: Array) -> None:
    """Mark the runs that cannot be, and warn of what the file says and is not read."""
    inside, outside = streams.values()
    if "water" in (inside.fluid.name, outside.fluid.name):
        checks.check_for_kelvin(table)
    metered = [p for p in _PREFIXES if meter_roles(table.values, p) and streams[p].fluid.known]
    may_be_gas = [prefix for prefix in metered if streams[prefix].fluid.name != "water"]
    settle_pressures(table, any(prefix + "pressure" not in table.values for prefix in may_be_gas))
    if not table.sound.any():
        table.require_sound()
    for prefix in metered:
        if prefix + "inlet" in table.values:
            checks.check_state(table, prefix, streams[prefix])
    warn_of_unread_fluids(table, streams)
    warn_of_unread_columns(table)
    warn_of_doubtful_defaults(table, {inside.fluid.name, outside.fluid.name})
    if "difference" in table.values:
        table.needless("ΔT is given", "mean")
    elif inside.steady:
        checks.check_second_law(table, "outside_", outside, inside, parallel)
    else:
        checks.check_second_law(table, "", inside, outside, parallel)


def _side_matters(table: RunTable, fitting: bool) -> bool:
    """Return whether the result depends on which stream is inside."""
    settings = table.settings
    by_side = any(given.is_given for given in settings.fluids) and not fitting
    return bool(settings.case) or settings.command == "bond" or is_crossflow(table) or by_side


def read_flow_runs(
    table: RunTable,
    coil_of: Callable[[Group], Coil | None] = lambda _: None,
    *,
    fitting: bool = True,
    default_arrangement: str = "counter",
) -> list[tuple[Group, FlowRuns]]:
    """Return each group's runs. `fitting` says that a Wilson plot or a law is to be fitted."""
    checks.check_readings(table)
    steady, name = _steady_temperature(table)
    if not table.sound.any():
        table.require_sound()
    name_sides(table, steady, _side_matters(table, fitting), fitting)
    table.rename({"steam_temperature": "bath"})
    turn_reversed_stream(table)
    duty_of = _duty_taken(table)
    streams = {prefix: _stream(table, prefix, steady, name, duty_of) for prefix in _PREFIXES}
    arrangements = read_arrangements(table, streams[""], streams["outside_"], default_arrangement)
    if table.columns.complaints:
        raise ColumnsInDoubt(table.columns)
    _check_runs(table, streams, arrangements == "parallel")
    layouts = crossflow_layouts(table, streams[""], streams["outside_"], arrangements, coil_of)
    groups = []
    for group, rows in table.groups():
        given = {role: column[rows] for role, column in table.values.items()}
        inside, outside = (
            _with_flow(table, p, streams[p], rows, coil_of(group)) for p in _PREFIXES
        )
        runs = FlowRuns(
            table.roster(group, rows, _fast_enough(table, rows, inside, outside)),
            inside,
            outside,
            arrangements[rows],
            layout=layouts.get(tuple(group.values())) or lay_out(1, 1),
            duty_of=tuple(map(side_name, duty_of)),
            duty=given.get("duty"),
            difference=given.get("difference"),
            pressure_drop=given.get("outside_pressure_drop"),
            condensate_flow=given.get("condensate"),
        )
        groups.append((group, runs))
    record_properties(table, "", [runs.inside for _, runs in groups])
    record_properties(table, "outside_", [runs.outside for _, runs in groups])
    return groups
