"""The rows of a heat-release table, checked and put in order."""

from typing import NamedTuple

import numpy as np

from finrate.errors import InputError, refuse
from finrate.findings import Remark, Remarks
from finrate.inputs.heat_release.columns import KINEMATIC, MOLAR_MASS, SHARE, Column, place_columns
from finrate.inputs.tables.cells import decimal_marks, read_numbers
from finrate.inputs.tables.headers import is_comment, row_texts, shifted_rows, units_in
from finrate.inputs.tables.reader import read_sheet
from finrate.inputs.tables.sheet import HEADER_SEARCH, Row, Sheet, cell_text, column_cells
from finrate.kinds import Kind
from finrate.numeric import Array
from finrate.physics.model import HeatRelease, Properties
from finrate.units.quantities import datum_is_unclear

_MOST_ROWS = 5000
_BLANKS = ("", "-", "--", "---", "–", "—", "<empty>", "n/a", "na", "nan", "#n/a")
_USUAL = {
    "density": (1e-3, 2e4),
    "specific_heat": (100, 1e5),
    "viscosity": (1e-6, 30),
    "conductivity": (2e-3, 100),
}
_EXAMPLES = {
    "temperature": "Temperature [C]",
    "enthalpy": "Enthalpy [kJ/kg]' or 'Duty [kW]",
    SHARE: "Vapour mass fraction",
    "density": "density [kg/m3]",
    "specific_heat": "specific heat [kJ/kg K]",
    "viscosity": "viscosity [cP]",
    "conductivity": "conductivity [W/m K]",
}
KEY = "inside.heat_release"


class ReadTable(NamedTuple):
    table: HeatRelease  # with no pressures, if the file has none
    sheet: Sheet
    note: str
    remarks: list[Remark]


def _columns(rows: list[Row], n: int) -> dict[str, list[Column]]:
    units = units_in(rows[n + 1]) if rows[n + 1 :] else None
    return place_columns(row_texts(rows[n]), units or []) if rows[n].numbers < 2 else {}


def _best_header(rows: list[Row]) -> tuple[int, int]:
    return max(
        ((len(_columns(rows, n)), -n) for n in range(min(len(rows), HEADER_SEARCH))), default=(0, 0)
    )


class _Reader:
    def __init__(self, path: str, sheet: str | None) -> None:
        self.sheet = read_sheet(path, sheet, lambda rows: _best_header(rows[:30])[0])
        count, start = _best_header(rows := self.sheet.rows)
        if not count:
            text = "no header with units is found. Head the columns as 'Temperature [C]'."
            raise refuse(self.sheet.source, text)
        self.header, self.columns = rows[-start], _columns(rows, -start)
        body = rows[1 - start :]
        body = body[bool(body and units_in(body[0])) :]
        body = [row for row in body if not (row.is_rule or is_comment(row))]
        self.rows = [row for row in body if row.cells != self.header.cells]
        if not 2 <= len(self.rows) <= _MOST_ROWS:
            raise self.fault(
                f"it has {len(self.rows)} rows under its header, and 2 to {_MOST_ROWS} are read."
            )
        width = len(self.header.cells)
        for n, message in shifted_rows(self.rows, self.sheet.delimiter, width).items():
            raise self.fault(message, n)
        self.remarks, self.used = Remarks(self.sheet.remarks), dict[str, Column]()
        self.marks = decimal_marks([column_cells(self.rows, n) for n in range(width)])

    def fault(self, message: str, n: int | None = None, role: str = "") -> InputError:
        position = self.used[role].position if role else None
        return refuse(
            self.sheet.place(self.header if n is None else self.rows[n], position), message
        )

    def check(self, wrong: Array, role: str, message: str) -> None:
        if wrong.any():
            raise self.fault(f"'{self.used[role].header}': {message}", int(wrong.argmax()), role)

    def values(self, role: str, needed: Array | bool = True) -> Array:
        """In SI; NaN where it is blank and not needed."""
        phase, _, quantity = role.rpartition(" ")
        if role not in self.columns:
            example = _EXAMPLES.get(role) or f"{phase.capitalize()} {_EXAMPLES[quantity]}".strip()
            raise self.fault(
                f"there is no column for the {role.replace('_', ' ')}. Head one as '{example}'."
            )
        self.used[role], *others = self.columns[role]
        position, header, unit, _ = self.used[role]
        if others:
            text = f"'{header}' and '{others[0].header}' both look like the {role}. Remove one."
            raise self.fault(text, None, role)
        cells = column_cells(self.rows, position)
        measure = "number" if quantity in ("share", MOLAR_MASS) else quantity
        values, faults = read_numbers(
            cells, measure, unit, self.marks[position], self.sheet.delimiter
        )
        wanted = np.broadcast_to(needed, len(cells))
        for n, message in faults.items():
            if wanted[n] or cell_text(cells[n]).lower() not in _BLANKS:
                raise self.fault(f"'{header}': {message}", n, role)
        return np.asarray(unit.to_si(values))

    def vapour_share(self, basis: str | None) -> Array:
        phases = {role.partition(" ")[0] for role in self.columns if role.endswith(" density")}
        if SHARE not in self.columns and len(phases) == 1:
            return np.full(len(self.rows), float("vapour" in phases))
        share = self.values(SHARE)
        mend = "a share runs from 0 to 1. For percentages, put % in the header."
        self.check((share < 0) | (share > 1 + 1e-9), SHARE, mend)
        wet, column = (share > 0) & (share < 1), self.used[SHARE]
        basis = column.basis or basis
        if basis == "mass" or not wet.any():
            return share
        if basis is None:
            mend = f"Simulators give either. Set {KEY}.vapour_share to mass or mole."
            raise self.fault(f"is '{column.header}' by mass or by mole? {mend}", None, SHARE)
        if not {f"vapour {MOLAR_MASS}", f"liquid {MOLAR_MASS}"} <= self.columns.keys():
            mend = "Export the vapour's share by mass, or each phase's molecular weight too."
            raise self.fault(f"'{column.header}' is by mole. {mend}", None, SHARE)
        vapour, liquid = (self.values(f"{each} {MOLAR_MASS}", wet) for each in ("vapour", "liquid"))
        with np.errstate(all="ignore"):
            share = np.where(wet, share * vapour / (share * vapour + (1 - share) * liquid), share)
        possible = (share >= 0) & (share <= 1)
        self.check(~possible, SHARE, "its molecular weights are not possible. Check them.")
        return share

    def properties(self, phase: str, there: Array, edge: Array) -> list[Array]:
        """A phase that is only about to appear, as at a dew point, may be left blank."""
        found: list[Array] = []
        for name in Properties._fields if there.any() else ():
            role, other = f"{phase} {name}", f"{phase} {KINEMATIC}"
            if name == "viscosity" and role not in self.columns and other in self.columns:
                role = other
            values = self.values(role, there) * (found[0] if role.endswith(KINEMATIC) else 1)
            low, high = _USUAL[name]
            possible = (values > low) & (values < high)
            self.check(there & ~possible, role, "no fluid has this value. Check it and its unit.")
            found.append(np.where((there | edge) & possible, values, np.nan))
        return found or [np.ones(len(there))] * 4

    def in_order(self, members: Array, columns: Array, role: str) -> tuple[Array, Array]:
        """One curve's rows from cold to hot, and their places in the file."""
        temperature, enthalpy, share = columns[:3, members]
        rising = np.sign(temperature[-1] - temperature[0]) or np.sign(share[-1] - share[0]) or 1.0
        # A duty may count the heat released, or that gained.
        sign = np.sign(enthalpy[-1] - enthalpy[0]) * rising if role == "duty" else 1.0
        steps, gains = rising * np.diff(temperature), rising * sign * np.diff(enthalpy)
        for wrong, own in (
            (steps < -0.02, "temperature"),
            ((gains < 0) | ((gains == 0) & (steps > 0.02)), role),
        ):
            marked = np.zeros(len(self.rows), bool)
            marked[members[1:]] = wrong
            self.check(
                marked,
                own,
                "the table turns back here, and temperature and heat must move together all "
                "through. Correct this row or the one before, or remove it.",
            )
        members = members[np.append(True, gains > 0)][:: int(rising)]
        if len(members) < 2:
            raise self.fault(
                "this curve has one state. Give two rows or more at each pressure.", int(members[0])
            )
        curve = columns[:, members]
        curve[0] = np.maximum.accumulate(curve[0])
        curve[1] = sign * (curve[1] - curve[1, -1] * (role == "duty"))
        for values in curve[3:]:
            known = np.isfinite(values)
            values[:] = np.interp(curve[1], curve[1, known], values[known]) if known.any() else 1.0
        return curve, members

    def check_heats(self, curve: Array, members: Array, role: str) -> str:
        """In one phase a table states its specific heat twice, which tests its units."""
        for share, heats in (1, curve[4]), (0, curve[8]):
            for n in np.flatnonzero(
                (curve[2, 1:] == share) & (curve[2, :-1] == share) & (np.diff(curve[0]) > 2)
            ):
                ratio = np.diff(curve[1])[n] / np.diff(curve[0])[n] / heats[n : n + 2].mean()
                if not 0.8 < ratio < 1.25:
                    flow = f", and {KEY}.mass_flow" * (role == "duty")
                    return (
                        f"{self.sheet.place(self.rows[members[n]])}: its heat changes by "
                        f"{ratio:.3g} times what its specific heat would give. Check their "
                        f"units{flow}."
                    )
        return ""


def read_heat_release(
    path: str, sheet: str | None, flow: float | None, basis: str | None
) -> ReadTable:
    reader = _Reader(path, sheet)
    role = "duty" if "duty" in reader.columns and "enthalpy" not in reader.columns else "enthalpy"
    temperature = reader.values("temperature")
    heat = reader.values(role)
    share = reader.vapour_share(basis)
    unlikely = (temperature < 50) | (temperature > 2000)
    reader.check(
        unlikely, "temperature", "no stream is at this temperature. Check it and its unit."
    )
    if role == "duty" and not flow:
        raise reader.fault(f"a duty is for one flow. Give that as {KEY}.mass_flow.", None, role)
    if flow and role != "duty":
        reader.remarks.add(Kind.NOT_USED, f"{KEY}.mass_flow is not used: the table has enthalpies.")
    vapour = reader.properties("vapour", share > 0, share <= 0)
    liquid = reader.properties("liquid", share < 1, share >= 1)
    columns = np.array(
        [temperature, heat / (flow if flow and role == "duty" else 1), share, *vapour, *liquid]
    )
    groups, pressures = [np.arange(len(share))], list[float]()
    if "pressure" in reader.columns:
        stated = reader.values("pressure")
        mend = "For a gauge pressure, write barg or psig."
        reader.check(stated <= 0, "pressure", f"this is not above a vacuum. {mend}")
        if datum_is_unclear((column := reader.used["pressure"]).unit.label):
            text = f"'{column.header}' is read as absolute. Write bara, barg, psia or psig."
            reader.remarks.add(Kind.GAUGE_OR_ABSOLUTE, f"{reader.sheet.source}: {text}")
        levels, counts = np.unique(stated, return_counts=True)
        pressures = [float(levels[-1])]
        if counts.min() > 1:
            groups, pressures = [np.flatnonzero(stated == each) for each in levels], levels.tolist()
        else:  # one curve, along which the simulator let the pressure fall
            columns[3] *= pressures[0] / stated
    curves = [reader.in_order(members, columns, role) for members in groups]
    cold = max(curves, key=lambda each: each[0][0, 0])[1][0]
    hot = min(curves, key=lambda each: each[0][0, -1])[1][-1]
    table = HeatRelease(
        tuple(pressures),
        tuple(tuple(map(tuple, curve.T.tolist())) for curve, _ in curves),
        (str(reader.sheet.place(reader.rows[cold])), str(reader.sheet.place(reader.rows[hot]))),
        reader.check_heats(*curves[-1], role),
    )
    taken = {each.position for each in reader.used.values()}
    unused = [
        f"'{text}'" for n, text in enumerate(row_texts(reader.header)) if text and n not in taken
    ]
    main = ", ".join(
        f"'{each.header}'" for name, each in reader.used.items() if " " not in name or name == SHARE
    )
    note = f"{KEY}: {len(share)} rows, by {main} and each phase's properties."
    note += f" Not used: {', '.join(unused[:6])}{', ...' * (len(unused) > 6)}." * bool(unused)
    return ReadTable(table, reader.sheet, note, reader.remarks)
