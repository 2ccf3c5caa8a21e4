"""Which column is what: its unit says the quantity, and its words the phase."""

import re
from typing import NamedTuple

from finrate.inputs.tables.headers import bracketed_unit, name_and_unit, row_texts, units_in
from finrate.inputs.tables.sheet import HEADER_SEARCH, Row
from finrate.physics.model import Properties
from finrate.units.quantities import Unit, find_unit

SHARE, MOLAR_MASS, KINEMATIC = "vapour share", "molar_mass", "kinematic_viscosity"
_LIQUID_SHARE = "liquid share"
_PHASES = {"vapour": r"vap\w*|gas\w*|dampf|v|g", "liquid": r"liq\w*|condensate|flüssig\w*|l"}
_OF_THE_STREAM = "temperature", "pressure", "enthalpy", "duty"
_OF_A_PHASE = *Properties._fields, KINEMATIC
_SOMETHING_ELSE = (
    r"crit\w*|pseudo|wall|dew|bubble|sat\w*|drop|delta|Δ\w*|diff\w*|latent|entropy|cv|std|standard"
    r"|ideal|heavy|aq\w*|water|second|2|[tp]p?c|vaporisation|vaporization|tension|air|increment\w*"
    r"|(?:cv|s|[tp]c)mx|total (?:dens\w*|cp)"
)
_MOLAR_MASS = r"mw|mwmx|mol\w*\.? ?(?:weight|wt|mass)"
_ASPEN_SHARES = {"vfrac": "vapour mole fraction", "massvfra": "vapour mass fraction"}
_BASES = {
    "mole": r"k?g?mol\w*",
    "volume": r"vol\w*|void",
    "mass": r"mass\w*|wt|weight|quality|kg|lb",
}
_PHASE_HEADING = r"(?i)(?:vapou?r|liquid)(?: phase| properties)?"
_MOLES = r"(?i)(?<![a-z])(k|kg|lb|g)?[- ]?mole?s?(?![a-z])"
_MASS_FOR_A_MOLE = {"": "g", "g": "g", "k": "kg", "kg": "kg", "lb": "lb"}
_MAY_BE_MOLAR = "enthalpy", "density", "specific_heat"
_WORDS = {
    "temperature": r"temp\w*|t",
    "enthalpy": r"enthalp\w*|hmx|h",
    "duty": r"duty|heat flow",
    "density": r"dens\w*|rho\w*",
    "specific_heat": r"cp\w*|specific heat|heat capacity",
    "viscosity": r"visc\w*|mu\w*",
    "conductivity": r"conduct\w*|kmx|k",
}
_MOST_HEADER_ROWS = 3  # besides a row of units


class CurveColumn(NamedTuple):
    position: int
    header: str
    unit: Unit
    basis: str = ""  # of a share, if its header says
    is_of_the_liquid: bool = False  # a share that is 1 less the vapour's


class CurveHeader(NamedTuple):
    first: int  # its first row
    body: int  # the row after its last
    texts: list[str]
    units: list[str]  # from a row beneath the texts, if there is one
    columns: dict[str, list[CurveColumn]]  # by role, such as "vapour density"


def _says(pattern: str, name: str) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z\d])|_", " ", name)
    return bool(re.search(rf"(?i)\b(?:{pattern})\b", spaced))


def _first_said(patterns: dict[str, str], name: str) -> str:
    """Return the first of these words whose pattern the name has, or else ''."""
    for word, pattern in patterns.items():
        if _says(pattern, name):
            return word
    return ""


def _share(position: int, header: str, words: str, phase: str) -> tuple[str, CurveColumn]:
    basis = _first_said(_BASES, words)
    in_percent = "%" in words or _says(r"percent\w*|pct", words)
    column = CurveColumn(position, header, Unit("", 0.01 if in_percent else 1.0), basis)
    if phase == "liquid":
        return _LIQUID_SHARE, column._replace(is_of_the_liquid=True)
    return SHARE, column


def _by_mass(label: str) -> str:
    """Return a molar unit with the mass that its mole has, for a molecular weight of 1."""
    return re.sub(_MOLES, lambda mole: _MASS_FOR_A_MOLE[(mole[1] or "").lower()], label)


def _role(position: int, header: str, name: str, label: str) -> tuple[str, CurveColumn] | None:
    name = _ASPEN_SHARES.get(name.lower().removeprefix("total "), name)
    phase = _first_said(_PHASES, name)
    if _says(_SOMETHING_ELSE, name):
        return None
    if _says(_MOLAR_MASS, name) and (phase or _says("total|overall|mixture", name)):
        return f"{phase or 'total'} {MOLAR_MASS}", CurveColumn(position, header, Unit("", 1.0))
    is_share = _says(r"\w*frac\w*|share|percent\w*|pct", name) or "%" in header + label
    if _says("quality|x", name):
        return _share(position, header, f"{name} {label}", "vapour")
    if phase and is_share:
        return _share(position, header, f"{name} {label}", phase)
    quantities = _OF_A_PHASE if phase else (*_OF_THE_STREAM, *_OF_A_PHASE)
    for quantity in quantities:
        if label and (unit := find_unit(label, quantity)):
            return f"{phase} {quantity}".strip(), CurveColumn(position, header, unit)
        if quantity in _MAY_BE_MOLAR and label and (unit := find_unit(_by_mass(label), quantity)):
            return f"{phase} molar {quantity}".strip(), CurveColumn(position, header, unit)
    return None


def _best_shares(shares: list[CurveColumn]) -> list[CurveColumn]:
    """Return the best of a simulator's several shares: by mass, and then the vapour's."""
    by_mass = [each for each in shares if each.basis == "mass"] or shares
    not_by_volume = [each for each in by_mass if each.basis != "volume"] or by_mass
    return [each for each in not_by_volume if not each.is_of_the_liquid] or not_by_volume


def _place_columns(headers: list[str], units: list[str]) -> dict[str, list[CurveColumn]]:
    """Return the columns by role. `units` are those of a row beneath the headers."""
    found: dict[str, list[CurveColumn]] = {}
    for position, header in enumerate(headers):
        ways = [*name_and_unit(header[:200]), (header, "")]
        if position < len(units) and (below := units[position].strip("-–")):
            ways.insert(0, (header, below))
        for name, label in ways:
            if placed := _role(position, header, name, label):
                role, column = placed
                found.setdefault(role, []).append(column)
                break
    if shares := found.pop(SHARE, []) + found.pop(_LIQUID_SHARE, []):
        found[SHARE] = _best_shares(shares)
    return found


def _joined(rows: list[Row]) -> list[str]:
    """Return each column's words, from the top row down. A merged cell's phase runs on."""
    lines = [row_texts(row) for row in rows]
    width = max(map(len, lines))
    lines = [line + [""] * (width - len(line)) for line in lines]
    if len(lines) > 1:
        top = lines[0]
        for n in range(1, width):
            if not top[n] and re.fullmatch(_PHASE_HEADING, top[n - 1]):
                top[n] = top[n - 1]
    return [" ".join(filter(None, words)) for words in zip(*lines, strict=True)]


def _header_at(rows: list[Row], first: int, count: int) -> CurveHeader:
    body = first + count
    texts = _joined(rows[first:body])
    units = units_in(rows[body]) if body < len(rows) else None
    if units:
        body += 1
    return CurveHeader(first, body, texts, units or [], _place_columns(texts, units or []))


def unread_column(header: CurveHeader, role: str) -> tuple[str, str] | None:
    """Return the header and the unit of a column that is named for this role, but not placed."""
    phase, _, quantity = role.rpartition(" ")
    placed = {each.position for columns in header.columns.values() for each in columns}
    for position, text in enumerate(header.texts):
        name, label = bracketed_unit(text[:200]) or (text[:200], "")
        if position in placed or quantity not in _WORDS or _says(_SOMETHING_ELSE, name):
            continue
        if _says(_WORDS[quantity], name) and _first_said(_PHASES, name) == phase:
            below = header.units[position] if position < len(header.units) else ""
            return text, below or label
    return None


def find_header(rows: list[Row]) -> CurveHeader | None:
    """Return the rows that place the most columns: of equals, the fewest and then the first."""
    best: CurveHeader | None = None
    most_columns = 0
    for count in range(1, _MOST_HEADER_ROWS + 1):
        for first in range(min(len(rows) - count + 1, HEADER_SEARCH)):
            if any(row.numbers > 1 for row in rows[first : first + count]):
                continue
            header = _header_at(rows, first, count)
            if len(header.columns) > most_columns:
                best = header
                most_columns = len(header.columns)
    return best
