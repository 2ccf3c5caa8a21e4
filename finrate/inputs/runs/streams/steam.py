"""A table becomes runs with steam condensing inside the tube."""

from dataclasses import fields

import numpy as np

from finrate.inputs.runs.columns.plan import meter_roles, pressure_roles
from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.runs.header.words import unit_fits
from finrate.inputs.runs.rows.table import Group, RunTable
from finrate.inputs.runs.streams.checks import check_for_kelvin, check_readings
from finrate.inputs.runs.streams.overlooked import warn_of_unread_columns
from finrate.inputs.runs.streams.pressures import saturation_temperatures, settle_pressures
from finrate.kinds import Kind
from finrate.lab.runs import SteamRuns, steam_pressure, water_at
from finrate.numeric import Array
from finrate.physics.fluids import water
from finrate.units.wording import measure

_CONDENSATE_TEMPERATURE = (125 + 459.67) / 1.8  # as in Report 34, appendix C
# The ways of giving the steam's state at each end, the best first.
_STATES = (
    ("inlet_pressure", "steam_pressure", "steam_temperature"),
    ("outlet_pressure", "steam_outlet_temperature"),
)


def is_steam_table(columns: Columns) -> bool:
    """Return whether its headers speak of steam inside the tube, and not of a stream."""
    roles = columns.by_role
    if "condensate" in roles:
        return True
    steam = any(role in roles for role in (*_STATES[0], "duty"))
    return steam and not any(role.endswith(("flow", "inlet")) for role in roles)


def _state(columns: Columns, ways: tuple[str, ...]) -> list[str]:
    """Return the role that gives the steam's state at one end, if any does."""
    present = [role for role in ways if columns.has(role)]
    return ([role for role in present if columns.given(role)] or present)[:1]


def steam_plan(columns: Columns) -> list[str]:
    """Return the roles to read, and complain of any that are lacking."""
    entering, leaving = (_state(columns, ways) for ways in _STATES)
    amount = meter_roles({*columns.by_role, "time"} - {"flow"}, "")[:-1]
    if columns.has("condensate"):
        amount = ["condensate"]
    if not (entering and amount and columns.has("bath")) and columns.has("duty", "difference"):
        columns.steam_roles = ["duty", "difference"]
        return columns.steam_roles
    needed = [*(entering or ["inlet_pressure"]), *(amount or ["condensate"]), "bath"]
    units = [heading.unit for heading in columns.headings("condensate")]
    if not any(unit_fits("flow", unit) for unit in units):
        needed.append("time")
    if missing := [role for role in needed if not columns.has(role)]:
        columns.complain(f"no column was recognised as: {', '.join(missing)}.")
    chosen = [role for role in (*needed, *leaving, "condensate_temperature") if columns.has(role)]
    chosen += pressure_roles(columns, chosen)
    columns.steam_roles = [*needed, *(leaving or ["outlet_pressure"]), *chosen]
    return chosen


def _pressure(table: RunTable, role: str) -> tuple[Array, Array]:
    """Return the steam's pressure and its temperature, from either."""
    values = table.values[role]
    if role.endswith("pressure"):
        return values, saturation_temperatures(table, role)
    low, high = water.FREEZING + 0.02, water.HOTTEST_LIQUID - 0.01
    table.fault(
        (values < low) | (values > high), role, "steam cannot condense at this temperature."
    )
    return steam_pressure(np.clip(np.nan_to_num(values), low, high)), values


def _states(table: RunTable) -> dict[str, Array]:
    values, reading = table.values, table.reading
    inlet, outlet = (next((r for r in ways if r in values), "") for ways in _STATES)
    entering, coolest = _pressure(table, inlet)
    leaving = entering
    if outlet:
        leaving, coolest = _pressure(table, outlet)
        message = f"it is above the inlet {outlet.rpartition('_')[2]}. Are the two swapped?"
        table.fault(leaving > entering * (1 + 1e-9), outlet, message)
    else:
        text = "there is no outlet pressure, so the steam is taken to stay at its inlet pressure."
        reading.warn(Kind.DEFAULT_TAKEN, text)
    text = "the bath is as hot as the steam. Check it, and whether the pressure is gauge."
    table.fault(values["bath"] >= coolest, "bath", text)
    cooled = values.get("condensate_temperature", np.full(len(entering), _CONDENSATE_TEMPERATURE))
    not_liquid = (cooled < water.FREEZING) | (cooled > water.HOTTEST_LIQUID)
    table.fault(not_liquid, "condensate_temperature", "liquid water cannot be at this temperature.")
    return {"inlet_pressure": entering, "outlet_pressure": leaving, "cooled": cooled}


def _record(table: RunTable, by_volume: bool) -> None:
    reading, settings = table.reading, table.settings
    if "duty" in table.values:
        reading.assume("duty", "as in the file", "header")
        table.needless("ΔT is given", "inlet_weight")
        return
    reading.assume("inside", "the steam", "default")
    reading.assume("inside_fluid", "steam, dry and saturated at the inlet", "default")
    reading.assume("outside_fluid", "a bath at a steady temperature", "header")
    reading.assume(
        "duty", "the condensate's, from vapour at the inlet to liquid at the outlet", "default"
    )
    weight = f"{settings.inlet_weight:g} T_in + {1 - settings.inlet_weight:g} T_out"
    reading.assume(
        "steam_temperature", weight, "option" if "inlet_weight" in settings.given else "default"
    )
    if by_volume and "condensate_temperature" not in table.values:
        at = measure(_CONDENSATE_TEMPERATURE, "temperature", reading.system, trim=True)
        reading.assume("condensate_temperature", f"{at}, for its density", "default")


def read_steam_runs(table: RunTable) -> list[tuple[Group, SteamRuns]]:
    """Return each group's runs."""
    check_readings(table)
    if "steam_temperature" in table.values:
        check_for_kelvin(table)
    amount = "collected" if "collected" in table.values else "condensate"
    by_volume = amount in table.values and table.quantity(amount).startswith("volume")
    _record(table, by_volume)
    settle_pressures(table)
    warn_of_unread_columns(table)
    table.rename({"collected": "condensate", "steam_pressure": "inlet_pressure"})
    values = table.values if "duty" in table.values else table.values | _states(table)
    groups = []
    for group, rows in table.groups():
        own = {role: column[rows] for role, column in values.items()}
        if "condensate" in own:
            own["condensate_flow"] = own["condensate"] / own.get("time", 1.0)
            if by_volume:
                own["condensate_flow"] *= water_at(own["cooled"]).density
        kept = (own.get(each.name) for each in fields(SteamRuns)[1:])
        groups.append((group, SteamRuns(table.roster(group, rows), *kept)))
    return groups
