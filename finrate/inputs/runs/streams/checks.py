"""Runs that cannot have happened."""

import numpy as np

from finrate.errors import misuse, refuse
from finrate.findings import Refusal
from finrate.inputs.runs.rows.file_table import NO_SUCH_TEMPERATURE
from finrate.inputs.runs.rows.table import RunTable
from finrate.kinds import Kind
from finrate.lab.runs import RigStream, name_runs
from finrate.numeric import Array, known
from finrate.physics.fluids import air, water
from finrate.units.wording import describe, measure

_TINY = 1e-9  # K
_COLDEST, _HOTTEST = 1.0, 5000.0  # K
_LIKE_KELVIN = (273, 425)
_LIMITS = {"water": (water.FREEZING, water.HOTTEST_LIQUID), "air": air.TEMPERATURE_RANGE}
_AMOUNTS = ("flow", "collected", "time", "condensate", "duty", "difference", "velocity", "drop")
_MEND = "Check the readings, or use --exclude."
_SWAPPED = "Are inlet and outlet swapped?"


def check_readings(table: RunTable) -> None:
    """Mark the runs with an amount that is not above zero, or a temperature that cannot be."""
    for role, values in table.values.items():
        if role not in table.found:  # a net amount
            gross = role.replace("collected", "gross")
            table.fault(values <= 0, gross, f"it must be more than the tare. {_MEND}")
        elif role.endswith(_AMOUNTS):
            table.fault(values <= 0, role, f"it must be more than zero. {_MEND}")
        elif table.quantity(role) == "temperature":
            table.fault((values < _COLDEST) | (values > _HOTTEST), role, NO_SUCH_TEMPERATURE)


def check_for_kelvin(table: RunTable) -> None:
    """Doubt a test with water if its temperatures, in °C or °F, all look like kelvin."""
    low, high = _LIKE_KELVIN
    thermometers = []
    for role, (column, *_) in table.found.items():
        if column.quantity == "temperature" and column.unit.offset and column.position >= 0:
            as_typed = column.unit.from_si(table.values[role][table.trusted])
            if not ((as_typed > low) & (as_typed < high)).all():
                return
            thermometers.append(column)
    if not thermometers:
        return
    text = (
        f"the temperatures are read in {thermometers[0].unit.label}, at which water would be"
        " boiling: they look like kelvin. Put the true unit, such as [K], in the headers."
    )
    if not any(column.heading.unit for column in thermometers):
        raise refuse(table.reading.source, text, table.columns.row.line)
    table.reading.warn(Kind.DOUBTFUL_READING, text)


def _warn_of_boiling(table: RunTable, prefix: str, stream: RigStream, own: Array) -> None:
    hottest = np.maximum(known(stream.inlet), known(stream.outlet))
    least = np.clip(np.nan_to_num(stream.pressure, nan=np.inf).min(), *water.SATURATION_RANGE)
    boiling = own & table.trusted & (hottest > water.saturation(float(least)).temperature)
    if boiling.any():
        top = measure(float(hottest[boiling].max()), "temperature", table.reading.system)
        table.reading.warn(
            Kind.DOUBTFUL_READING,
            f"the water reaches {top} in {name_runs(table.labels, boiling)}, and would be"
            " boiling. It is taken as liquid. Check the fluid and the unit of"
            f" temperature, or give the rig's pressure: --value '{prefix}pressure=VALUE UNIT'.",
        )


def check_state(table: RunTable, prefix: str, stream: RigStream) -> None:
    """Mark the runs in which a stream's fluid cannot be as the file has it."""
    inlet, outlet = known(stream.inlet), known(stream.outlet)
    option = f"--{prefix.replace('_', '-')}fluid"
    for fluid, own in stream.by_fluid():
        if fluid.name in _LIMITS:
            low, high = _LIMITS[fluid.name]
            what = fluid.name.replace("water", "liquid water")
            text = f"{what} cannot be at this temperature. Check it and its unit, or give {option}."
            for role, ends in (prefix + "inlet", inlet), (prefix + "outlet", outlet):
                table.fault(own & ((ends < low) | (ends > high)), role, text)
            if fluid.name == "water":
                _warn_of_boiling(table, prefix, stream, own)
            continue
        for n in np.flatnonzero(own & np.isfinite(inlet + outlet + stream.pressure)).tolist():
            try:
                fluid.require(inlet[n], outlet[n], float(stream.pressure[n]))
            except Refusal as refusal:
                text = describe(refusal.finding, table.reading.system)
                if refusal.finding.key.endswith(".fluid"):
                    raise misuse(option, text) from None
                table.fault(np.arange(len(own)) == n, prefix + "inlet", text)


def check_second_law(
    table: RunTable, prefix: str, stream: RigStream, other: RigStream, parallel: Array
) -> None:
    """Mark the runs in which heat would flow from cold to hot. `stream` changes temperature."""
    inlet, outlet = known(stream.inlet), known(stream.outlet)
    entering, leaving = known(other.inlet), known(other.outlet)
    role, sign, mend = prefix + "outlet", stream.direction, _MEND
    name = other.fluid.name if other.steady else "second stream"
    if "steam_pressure" in table.values:
        table.fault(outlet < inlet, role, f"condensing steam cannot cool the fluid. {_SWAPPED}")
        mend = "Check the readings and whether the pressure is gauge, or use --exclude."
    table.fault(stream.change < _TINY, role, f"there is no temperature change, so no duty. {_MEND}")
    text = f"the fluid moves away from the temperature of the {name}. {_SWAPPED} {mend}"
    table.fault(sign * (entering - inlet) < _TINY, role, text)
    if not other.steady:
        metered = "outside_flow" in table.values or "outside_collected" in table.values
        least_change = _TINY if metered else -_TINY
        text = f"the second stream must cool as the first warms, or warm as it cools. {mend}"
        table.fault(sign * (entering - leaving) < least_change, "outside_outlet", text)
        text = f"the outlets meet or cross, which parallel flow cannot do. {mend}"
        table.fault(parallel & (sign * (leaving - outlet) < _TINY), role, text)
        text = f"the second stream leaves at or beyond the inside inlet temperature. {mend}"
        table.fault(sign * (leaving - inlet) < _TINY, "outside_outlet", text)
    text = f"the outlet is at or beyond the temperature of the {name}. {mend}"
    table.fault(sign * (entering - outlet) < _TINY, role, text)
