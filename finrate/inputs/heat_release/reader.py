"""A simulator's file becomes a HeatRelease."""

from typing import NamedTuple

import numpy as np

from finrate.errors import InputError
from finrate.findings import Remark, Remarks
from finrate.inputs.heat_release.cells import Cells, weight_for
from finrate.inputs.heat_release.columns import MOLAR_MASS, SHARE, unread_column
from finrate.inputs.heat_release.curves import (
    CurveRows,
    disagreeing_heat,
    in_order,
    rows_of_each_curve,
)
from finrate.inputs.tables.sheet import Sheet
from finrate.kinds import Kind
from finrate.numeric import Array, Floats, known
from finrate.physics.fluids.source import DENSITY, ENTHALPY, TEMPERATURE
from finrate.physics.model import HeatRelease, Properties, TabledCurve
from finrate.units.quantities import datum_is_unclear
from finrate.units.wording import listed

KEY = "inside.heat_release"
_POSSIBLE_TEMPERATURES = 50, 2000  # K
_OF_THE_ROW = "temperature", "pressure", "enthalpy", "molar enthalpy", "duty"
_MOST_NAMED = 6  # of the columns that are not used
_EXAMPLES = {
    "temperature": "Temperature [C]",
    "enthalpy": "Enthalpy [kJ/kg]' or 'Duty [kW]",
    SHARE: "Vapour mass fraction",
    "density": "density [kg/m3]",
    "specific_heat": "specific heat [kJ/kg K]",
    "viscosity": "viscosity [cP]",
    "conductivity": "conductivity [W/m K]",
}


class ReadTable(NamedTuple):
    table: HeatRelease  # with no pressures, if the file has none
    sheet: Sheet
    note: str
    remarks: list[Remark]


def _missing_columns(cells: Cells, heat_role: str, share: Floats | None) -> list[str]:
    examples = {"temperature": _EXAMPLES["temperature"], heat_role: _EXAMPLES["enthalpy"]}
    if share is None:
        examples[SHARE] = _EXAMPLES[SHARE]
    phases = []
    if share is None or (share > 0).any():
        phases.append("vapour")
    if share is None or (share < 1).any():
        phases.append("liquid")
    for phase in phases:
        for name in Properties._fields:
            examples[cells.role_of(phase, name)] = f"{phase.capitalize()} {_EXAMPLES[name]}"
    lacks = [_lack(cells, role, example) for role, example in examples.items()]
    return [text for text in lacks if text]


def _lack(cells: Cells, role: str, example: str) -> str:
    """Return why the table does not give this role; no text if it does."""
    if role in cells.columns:
        if "molar" not in role.split() or weight_for(role) in cells.columns:
            return ""
        whose = weight_for(role).split()[0].capitalize()
        return (
            f"'{cells.columns[role][0].header}' is by mole. Export it by mass, or add a column "
            f"'{whose} molecular weight'."
        )
    unread = unread_column(cells.header, role)
    if role == "enthalpy" and unread is None:
        unread = unread_column(cells.header, "duty")
    if unread is None:
        return f"there is no column for the {role.replace('_', ' ')}. Head one as '{example}'."
    header, unit = unread
    fault = f"its unit, '{unit}', is not understood" if unit else "it has no unit"
    return f"the column '{header}' is there, but {fault}. Head it as '{example}'."


def _unanswered_basis(cells: Cells, share: Floats | None, basis: str | None) -> list[str]:
    """Return what is lacking to turn the table's vapour shares into shares by mass."""
    if share is None or not ((share > 0) & (share < 1)).any():
        return []
    header = cells.used[SHARE].header
    has_weights = {f"vapour {MOLAR_MASS}", f"liquid {MOLAR_MASS}"} <= cells.columns.keys()
    export = "Export the vapour's share by mass, or each phase's molecular weight too."
    if basis is None:
        text = (
            f"is '{header}' by mass or by mole? Simulators mostly give it by mole. Set "
            f"{KEY}.vapour_share to mass, mole or volume."
        )
        if not has_weights:
            text += f" If it is by mole: {export.lower()}"
        return [text]
    if basis == "mole" and not has_weights:
        return [f"'{header}' is by mole. {export}"]
    return []


def _refuse_what_it_lacks(cells: Cells, lacks: list[str]) -> None:
    """Refuse the table for all that it lacks in one message, so that one more export is enough."""
    if len(lacks) == 1:
        raise cells.fault(lacks[0])
    if lacks:
        (problem,) = cells.fault(f"the table lacks {len(lacks)} things:").problems
        raise InputError([problem._replace(details=tuple(f"- {each}" for each in lacks))])


def _pressures(cells: Cells, remarks: Remarks) -> Floats | None:
    if "pressure" not in cells.columns:
        return None
    stated = cells.values("pressure")
    mend = "For a gauge pressure, write barg or psig."
    cells.refuse_rows(stated <= 0, "pressure", f"this is not above a vacuum. {mend}")
    column = cells.used["pressure"]
    if datum_is_unclear(column.unit.label):
        text = f"'{column.header}' is read as absolute. Write bara, barg, psia or psig."
        remarks.add(Kind.GAUGE_OR_ABSOLUTE, f"{cells.sheet.source}: {text}")
    return stated


def _tabled(cells: Cells, curve: CurveRows, stated: Floats | None) -> TabledCurve:
    pressures: Array = np.ones(len(curve.rows)) if stated is None else stated[curve.rows]
    return TabledCurve(
        rows=tuple(map(tuple, curve.values.T.tolist())),
        places=tuple(cells.place(n) for n in curve.rows),
        saturated=tuple(curve.saturated.tolist()),
        pressure_shares=tuple((pressures / pressures.max()).tolist()),
    )


def _contradiction(cells: Cells, curve: CurveRows, heat_role: str) -> str:
    found = disagreeing_heat(curve)
    if found is None:
        return ""
    row, ratio = found
    suspects = f"their units, and {KEY}.mass_flow" if heat_role == "duty" else "their units"
    return (
        f"{cells.place(row)}: its heat changes by {ratio:.3g} times what its specific heat would "
        f"give. Check {suspects}."
    )


def _note(cells: Cells, basis: str | None) -> str:
    taken = {each.position for each in cells.used.values()}
    unused = [f"'{text}'" for n, text in enumerate(cells.header.texts) if text and n not in taken]
    main = [f"'{each.header}'" for role, each in cells.used.items() if role in _OF_THE_ROW]
    if SHARE in cells.used:
        by = f" (by {basis})" if basis else ""
        main.append(f"'{cells.used[SHARE].header}'{by}")
    properties = "each phase's properties"
    note = f"{KEY}: {len(cells.rows)} rows, by {listed([*main, properties])}."
    if len(unused) > _MOST_NAMED:
        unused[_MOST_NAMED:] = ["..."]
    return f"{note} Not used: {', '.join(unused)}." if unused else note


def _states(cells: Cells, share: Floats, basis: str | None, duty_flow: float | None) -> Floats:
    """Return each quantity for each row. `duty_flow` is None for a table of enthalpies."""
    temperature = cells.values("temperature")
    if duty_flow:
        enthalpy = cells.values("duty") / duty_flow
    else:
        enthalpy = cells.by_mass(cells.role_of("", "enthalpy"))
    low, high = _POSSIBLE_TEMPERATURES
    text = "no stream is at this temperature. Check it and its unit."
    cells.refuse_rows((temperature < low) | (temperature > high), "temperature", text)
    share = cells.share_by_mass(share, basis)
    vapour = cells.properties("vapour", share > 0)
    liquid = cells.properties("liquid", share < 1)
    return np.array([temperature, enthalpy, share, *vapour, *liquid])


def _heat_release(
    cells: Cells, values: Floats, stated: Floats | None, heat_role: str
) -> HeatRelease:
    """Return the rows as a curve for each of the `stated` pressures."""
    all_rows = np.arange(len(cells.rows))
    groups = [all_rows]
    pressures = []
    if stated is not None:
        groups = rows_of_each_curve(stated, values[TEMPERATURE], values[ENTHALPY])
        for rows in groups:
            highest = float(stated[rows].max())
            values[DENSITY, rows] *= highest / stated[rows]
            pressures.append(highest)
    if len(set(pressures)) < len(pressures):  # no new pressure explains the turn, so it is refused
        groups = [all_rows]
    curves = [in_order(cells, rows, values, heat_role) for rows in groups]
    return HeatRelease(
        tuple(pressures),
        tuple(_tabled(cells, curve, stated) for curve in curves),
        _contradiction(cells, curves[-1], heat_role),
    )


def read_heat_release(
    path: str, sheet: str | None, flow: float | None, basis: str | None
) -> ReadTable:
    """Read a table. `flow` is that which its duties are for, and `basis` that of its shares."""
    cells = Cells(path, sheet)
    remarks = Remarks(cells.sheet.remarks)
    by_duty = "duty" in cells.columns and "enthalpy" not in cells.columns
    heat_role = "duty" if by_duty else cells.role_of("", "enthalpy")
    share = cells.stated_share()
    if SHARE in cells.used:
        basis = cells.used[SHARE].basis or basis
    lacks = _missing_columns(cells, heat_role, share) + _unanswered_basis(cells, share, basis)
    if by_duty and not flow:
        lacks.append(f"a duty is for one flow. Give that as {KEY}.mass_flow.")
    _refuse_what_it_lacks(cells, lacks)
    if flow and not by_duty:
        remarks.add(Kind.NOT_USED, f"{KEY}.mass_flow is not used: the table has enthalpies.")

    values = _states(cells, known(share), basis, flow if by_duty else None)
    table = _heat_release(cells, values, _pressures(cells, remarks), heat_role)
    return ReadTable(table, cells.sheet, _note(cells, basis), remarks)
