"""Runs that cannot have happened."""

import shlex

import numpy as np

from finrate.errors import refuse
from finrate.inputs.runs.rows.table import RunTable
from finrate.kinds import Kind
from finrate.numeric import Array

_TINY = 1e-9
_MEND = "Check the readings, or use --exclude."


def check_positive(table: RunTable) -> None:
    amounts = ("flow", "collected", "time", "condensate", "duty", "difference", "velocity", "drop")
    for role, values in table.values.items():
        if role.endswith(amounts):
            gross = role.replace("collected", "gross")
            if role not in table.found:
                table.fault(values <= 0, gross, f"it must be more than the tare. {_MEND}")
            table.fault(
                values <= 0, role, "it must be more than zero. Correct it, or use --exclude."
            )


def check_for_kelvin(table: RunTable, water: bool) -> None:
    """With water on one side, readings that all lie from 273 to 400 are hardly in °C or °F."""
    columns = {
        role: each[0]
        for role, each in table.found.items()
        if each[0].quantity == "temperature" and each[0].unit.offset and each[0].position >= 0
    }
    as_typed = [c.unit.from_si(table.values[role][table.trusted]) for role, c in columns.items()]
    if not water or not columns or not all(((t > 273) & (t < 425)).all() for t in as_typed):
        return
    unit = next(iter(columns.values())).unit.label
    named = {table.rig_role(role): column.position for role, column in columns.items()}
    mend = shlex.join(
        word
        for role, n in named.items()
        for word in ("--column", f"{role}={table.columns.reference(role, n, 'K')}")
    )
    text = (
        f"the temperatures are read in {unit}, at which water would be boiling: they look like"
        f" kelvin. If they are, put [K] in the headers, or add {mend}"
    )
    if any(column.heading.unit for column in columns.values()):
        table.reading.remarks.add(Kind.DOUBTFUL_READING, f"{text}.")
    else:
        text += f". If they are not, put [{unit}] in the headers."
        raise refuse(table.reading.source, text, table.columns.row.line)


def check_second_law(
    table: RunTable, stream: str, other: tuple[Array, Array], name: str, parallel: Array
) -> None:
    """`stream` is the prefix of a side that changes temperature; `other` is the other's ends."""
    inlet, outlet = table.values[stream + "inlet"], table.values[stream + "outlet"]
    entering, leaving = other
    role, sign, mend = stream + "outlet", np.sign(outlet - inlet), _MEND
    if name == "steam" and "steam_pressure" in table.values:
        table.fault(
            outlet < inlet,
            role,
            "the fluid cools, which condensing steam cannot make it do. Are inlet and outlet"
            " swapped?",
        )
        mend = "Check the readings and whether the pressure is gauge, or use --exclude."
    table.fault(
        abs(outlet - inlet) < _TINY, role, f"there is no temperature change, so no duty. {_MEND}"
    )
    table.fault(
        sign * (entering - inlet) < _TINY,
        role,
        f"the fluid moves away from the temperature of the {name}. Are inlet and outlet swapped?"
        f" {mend}",
    )
    if name == "second stream":
        metered = any(f"outside_{each}" in table.values for each in ("flow", "collected"))
        table.fault(
            sign * (entering - leaving) < (_TINY if metered else -_TINY),
            "outside_outlet",
            f"the second stream must cool as the first warms, or warm as it cools. {mend}",
        )
        table.fault(
            parallel & (sign * (leaving - outlet) < _TINY),
            role,
            "the outlet is at or beyond that of the second stream, which parallel flow cannot do."
            " Check the arrangement and the readings.",
        )
    table.fault(
        sign * (entering - outlet) < _TINY,
        role,
        f"the outlet is at or beyond the temperature of the {name}. {mend}",
    )
    if name == "second stream":
        table.fault(
            sign * (leaving - inlet) < _TINY,
            "outside_outlet",
            f"the second stream leaves at or beyond the inside inlet temperature. {mend}",
        )
