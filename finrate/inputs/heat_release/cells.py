"""The cells of a heat-release table, as checked values in SI."""

import numpy as np

from finrate.errors import InputError, refuse
from finrate.inputs.heat_release.columns import (
    KINEMATIC,
    MOLAR_MASS,
    SHARE,
    CurveColumn,
    find_header,
)
from finrate.inputs.tables.cells import decimal_marks, read_numbers
from finrate.inputs.tables.headers import is_comment, shifted_rows, units_in
from finrate.inputs.tables.reader import read_sheet
from finrate.inputs.tables.sheet import Row, cell_text, column_cells
from finrate.numeric import Array, Floats
from finrate.physics.model import Properties

_MOST_ROWS = 5000
_BLANKS = ("", "-", "--", "---", "–", "—", "<empty>", "n/a", "na", "nan", "#n/a", "missing")
_POSSIBLE = {
    "density": (1e-3, 2e4),
    "specific_heat": (100, 1e5),
    "viscosity": (1e-6, 30),
    "conductivity": (2e-3, 100),
}


def _columns_placed(rows: list[Row]) -> int:
    header = find_header(rows[:30])
    return len(header.columns) if header else 0


def weight_for(molar_role: str) -> str:
    """Return the role of the molecular weight that converts a molar column."""
    phase = molar_role.partition("molar ")[0].strip()
    return f"{phase or 'total'} {MOLAR_MASS}"


class Cells:
    """A table's rows under its header. `used` gathers the columns that are read."""

    def __init__(self, path: str, sheet: str | None) -> None:
        self.sheet = read_sheet(path, sheet, _columns_placed)
        header = find_header(self.sheet.rows)
        if header is None:
            text = "no header with units is found. Head the columns as 'Temperature [C]'."
            raise refuse(self.sheet.source, text)
        self.header = header
        self.columns = header.columns
        self.used: dict[str, CurveColumn] = {}
        self.rows = self._body()
        if not 2 <= len(self.rows) <= _MOST_ROWS:
            raise self.fault(
                f"it has {len(self.rows)} rows under its header, and 2 to {_MOST_ROWS} are read."
            )
        width = len(header.texts)
        if shifted := shifted_rows(self.rows, self.sheet.delimiter, width):
            first = min(shifted)
            raise self.fault(shifted[first], first)
        self.marks = decimal_marks([column_cells(self.rows, n) for n in range(width)])

    def _body(self) -> list[Row]:
        """Return the rows of states: no rules or comments, nor the header again."""
        rows, header = self.sheet.rows, self.header
        heads = [row.cells for row in rows[header.first : header.body]]
        body = [row for row in rows[header.body :] if not (row.is_rule or is_comment(row))]
        if body and units_in(body[0]):
            body = body[1:]
        return [row for row in body if row.cells not in heads]

    def place(self, n: int) -> str:
        """Return the file and line of the nth row."""
        return str(self.sheet.place(self.rows[n]))

    def fault(self, message: str, n: int | None = None, role: str = "") -> InputError:
        """Return the refusal of a row's cell, or with no row, of the header's."""
        position = self.columns[role][0].position if role else None
        row = self.sheet.rows[self.header.first] if n is None else self.rows[n]
        return refuse(self.sheet.place(row, position), message)

    def refuse_rows(self, wrong: Array, role: str, message: str) -> None:
        """Refuse the first row that is marked `wrong`, at its cell for this role."""
        if wrong.any():
            raise self.fault(f"'{self.used[role].header}': {message}", int(wrong.argmax()), role)

    def values(self, role: str, needed: Array | bool = True) -> Floats:
        """Return a column in SI; NaN where it is blank and not needed."""
        column, *others = self.columns[role]
        self.used[role] = column
        if others:
            both = f"'{column.header}' and '{others[0].header}'"
            raise self.fault(f"{both} both look like the {role}. Remove one.", None, role)
        cells = column_cells(self.rows, column.position)
        last_word = role.rpartition(" ")[2]
        quantity = {"share": "fraction", MOLAR_MASS: "number"}.get(last_word, last_word)
        mark = self.marks[column.position]
        values, faults = read_numbers(cells, quantity, column.unit, mark, self.sheet.delimiter)
        wanted = np.broadcast_to(needed, len(cells))
        for n, message in faults.items():
            if wanted[n] or cell_text(cells[n]).lower() not in _BLANKS:
                raise self.fault(f"'{column.header}': {message}", n, role)
        return np.asarray(column.unit.to_si(values))

    def stated_share(self) -> Floats | None:
        """Return the vapour's share on the table's own basis, or None if that is not told."""
        if SHARE not in self.columns:
            phases = {role.partition(" ")[0] for role in self.columns if role.endswith(" density")}
            if len(phases) != 1:
                return None
            return np.full(len(self.rows), 1.0 if "vapour" in phases else 0.0)
        share = self.values(SHARE)
        mend = "a share runs from 0 to 1. For percentages, put % in the header."
        self.refuse_rows((share < 0) | (share > 1 + 1e-9), SHARE, mend)
        return 1 - share if self.used[SHARE].is_of_the_liquid else share

    def share_by_mass(self, share: Floats, basis: str | None) -> Floats:
        """Convert a share by mole with the molar masses, or one by volume with the densities."""
        wet = (share > 0) & (share < 1)
        if basis == "mass" or not wet.any():
            return share
        weight = MOLAR_MASS if basis == "mole" else "density"
        vapour = self.values(f"vapour {weight}", wet)
        liquid = self.values(f"liquid {weight}", wet)
        with np.errstate(all="ignore"):
            by_mass = np.where(wet, share * vapour / (share * vapour + (1 - share) * liquid), share)
        possible = (by_mass >= 0) & (by_mass <= 1)
        named = "molecular weights" if basis == "mole" else "densities"
        self.refuse_rows(~possible, SHARE, f"its phases' {named} are not possible. Check them.")
        return by_mass

    def role_of(self, phase: str, name: str) -> str:
        """Return the role that gives a property: its own, or else a kinematic or a molar one."""
        role = f"{phase} {name}".strip()
        other = f"{phase} {KINEMATIC}" if name == "viscosity" else f"{phase} molar {name}".strip()
        if role not in self.columns and other in self.columns:
            return other
        return role

    def by_mass(self, role: str, needed: Array | bool = True) -> Floats:
        """Return a column in SI, converted with its molecular weight if it is molar."""
        values = self.values(role, needed)
        if "molar" not in role.split():
            return values
        weights = self.values(weight_for(role), needed)
        impossible = ~((weights >= 1) & (weights < 1e4))
        self.refuse_rows(needed & impossible, weight_for(role), "no fluid has this weight.")
        weights = np.where(impossible, np.nan, weights)
        return values * weights if role.endswith("density") else values / weights

    def properties(self, phase: str, present: Array) -> list[Floats]:
        """Return a phase's four properties: NaN where it is absent, unless they are given."""
        if not present.any():
            return [np.full(len(present), np.nan)] * 4
        found: list[Floats] = []
        for name in Properties._fields:
            role = self.role_of(phase, name)
            values = self.by_mass(role, present)
            if role.endswith(KINEMATIC):
                density = found[0]
                values = values * density
            low, high = _POSSIBLE[name]
            possible = (values > low) & (values < high)
            text = "no fluid has this value. Check it and its unit."
            self.refuse_rows(present & ~possible, role, text)
            found.append(np.where(possible, values, np.nan))
        return found
