"""The pressures of a test: their datum, the barometer, and the steam that they stand for."""

import numpy as np

from finrate.inputs.runs.rows.file_table import is_gauge
from finrate.inputs.runs.rows.table import RunTable
from finrate.kinds import Kind
from finrate.lab.runs import steam_at
from finrate.numeric import Array
from finrate.physics.fluids import water
from finrate.units.expressions import ATMOSPHERE
from finrate.units.quantities import names_datum
from finrate.units.wording import spanned

_BAROMETER_RANGE = (45e3, 115e3)


def barometer(table: RunTable) -> Array:
    """Return each run's barometric pressure: from its column, the option, or 1 atm."""
    fixed = np.full(len(table.runs), table.settings.barometer or ATMOSPHERE)
    return table.values.get("barometer", fixed)


def settle_pressures(table: RunTable, for_a_gas: bool = False) -> None:
    """Record each datum and the barometer, and warn of those that the file leaves open."""
    reading, settings = table.reading, table.settings
    firsts = [each[0] for role, each in table.found.items() if role != "barometer"]
    columns = [column for column in firsts if column.quantity == "pressure"]
    unsaid = [column for column in columns if not names_datum(column.unit.label)]
    for column in unsaid:
        label = column.unit.label
        reading.warn(
            Kind.GAUGE_OR_ABSOLUTE,
            f"'{column.header}' does not say gauge or absolute, and is read as absolute. Write"
            f" {label}a or {label}g in the header, or use --column"
            f" '{column.heading.role}={column.header} [{label}g]'.",
        )
    datums = " and ".join(dict.fromkeys("gauge" if is_gauge(c) else "absolute" for c in columns))
    source = "default"
    if columns and not unsaid:
        heading = columns[0].heading
        source = "header" if heading.unit and not heading.mapped else "option"
    reading.assume("pressure_datum", datums or "none: no pressure is read", source, bool(datums))

    if "barometer" in table.values:
        low, high = _BAROMETER_RANGE
        outside = (table.values["barometer"] < low) | (table.values["barometer"] > high)
        table.fault(outside, "barometer", "no barometer reads this. Check it and its unit.")
    source = "option" if settings.barometer else "default"
    if "barometer" in table.found:
        source = "option" if table.found["barometer"][0].position < 0 else "header"
    needed = for_a_gas or any(map(is_gauge, columns))
    value = spanned(barometer(table)[table.trusted], "pressure", reading.system)
    reading.assume("barometer", value if needed else "not needed", source, needed)
    if source == "option" and not needed:
        text = "the barometer that is given changes nothing: there is no gauge pressure and no gas."
        reading.warn(Kind.NOT_USED, text)


def saturation_temperatures(table: RunTable, role: str) -> Array:
    """Return the steam's temperatures, and mark the runs in which it cannot condense."""
    pressures, (low, high) = table.values[role], water.SATURATION_RANGE
    table.fault(
        (pressures < low) | (pressures > high),
        role,
        "steam cannot condense at this pressure. Check it and its unit.",
    )
    return np.asarray(steam_at(np.clip(np.nan_to_num(pressures), low, high)).temperature)
