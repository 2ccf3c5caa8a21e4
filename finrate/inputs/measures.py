"""A number with its unit becomes a value in SI."""

import math
import re

from finrate.errors import BadValue
from finrate.findings import Remark
from finrate.inputs.numbers import DecimalMark, parse_number, split_number
from finrate.inputs.pairs import refuse_a_pair
from finrate.kinds import Kind
from finrate.units.expressions import FOOT, INCH, WATER_AT_60_F
from finrate.units.quantities import (
    QUANTITIES,
    System,
    Unit,
    ascii_label,
    bare_unit,
    parse_unit,
    shown_unit,
)

# Birmingham wire gauge, in thousandths of an inch, from gauge 0.
_BWG = (
    *(340, 300, 284, 259, 238, 220, 203, 180, 165, 148, 134, 120, 109, 95, 83, 72, 65, 58, 49),
    *(42, 35, 32, 28, 25, 22, 20, 18, 16, 14, 13, 12, 10, 9, 8, 7, 5, 4),
)
_GAUGE = re.compile(r"(?:#?(\d{1,3}) ?-?b\.?w\.?g\.?|b\.?w\.?g\.? ?#?(\d{1,3}))$", re.IGNORECASE)
_FEET_AND_INCHES = (
    r"(?i)(\d{1,4}) ?(?:'|′|’|ft\.?|feet|foot)[ -]*([\d¼½¾⅛-⅞].*(?:\"|''|″|”|in\.?|inch|inches))"
)
PLUS_MINUS = re.compile(r"±|\+ ?/? ?[-−]")
_IN_THE_TRADE = {("volume_flow", "US"): "gpm", ("volume_flow", "SI"): "m³/h"}
_SCALE = r"(?:(?:[°º]|deg(?:rees?)?)? ?api(?: gravity)?|s\.?g\.?|sp\.? ?gr\.?|specific gravity)"
_GRAVITY = rf"(?i)(?P<before>-?[\d.,]+) ?{_SCALE}|{_SCALE} ?[=:]? ?(?P<after>-?[\d.,]+)"


def is_gravity(text: str) -> bool:
    """Return whether a density is typed as a specific gravity or in °API."""
    return bool(re.fullmatch(_GRAVITY, text.strip()))


def _wall_of_gauge(size: int) -> float:
    if size >= len(_BWG):
        raise BadValue(f"there is no {size} BWG: the gauges run from 0 to {len(_BWG) - 1}.")
    return _BWG[size] / 1000 * INCH


def _density_of_gravity(text: str, gravity: float) -> float:
    if "api" not in text.lower():
        return WATER_AT_60_F * gravity
    if gravity <= -100:
        raise BadValue(f"no oil has a gravity of {text}.")
    return WATER_AT_60_F * (141.5 / (gravity + 131.5))


def _feet_and_inches(feet: str, inches: str, mark: DecimalMark | None) -> float:
    rest = parse_measure(inches, "length", None, mark)
    if rest >= FOOT * (1 - 1e-9):
        raise BadValue(
            f"'{inches}' is a foot or more, after {feet} ft. Give the length in one unit."
        )
    return int(feet) * FOOT + rest


def number_and_unit(
    text: str, quantity: str, bare: Unit | None, mark: DecimalMark | None = None
) -> tuple[float, Unit | None]:
    """Return the one number that the text gives, and its unit, which is `bare` if it has none."""
    number, label = split_number(text)
    value = parse_number(number, mark)
    refuse_a_pair(text, number, label, label or (bare.label if bare else ""), quantity)
    return value, parse_unit(label, quantity) if label else bare


def parse_measure(
    text: str,
    quantity: str,
    system: System | None,
    mark: DecimalMark | None = None,
    gauge: bool = False,
) -> float:
    """Return a number with its unit as a value in SI.

    `system` gives a bare number its unit; `gauge` allows a wall such as 14 BWG.
    """
    if wall := _GAUGE.match(text.strip()):
        if not gauge:
            raise BadValue("a BWG gauge is only for a wall thickness. Give a number and a unit.")
        return _wall_of_gauge(int(wall[1] or wall[2]))
    if quantity == "density" and (gravity := re.fullmatch(_GRAVITY, text.strip())):
        return _density_of_gravity(text, parse_number(gravity["before"] or gravity["after"], mark))
    units = QUANTITIES[quantity]
    if units.data[1] == "m" and (length := re.fullmatch(_FEET_AND_INCHES, text.strip())):
        return _feet_and_inches(length[1], length[2], mark)
    bare = None
    if system or not units.data[0]:
        bare = bare_unit(quantity, system or "SI")
    value, unit = number_and_unit(text, quantity, bare, mark)
    if unit:
        return float(unit.to_si(value))
    number = text.strip()
    if system:
        raise BadValue(f"'{number}' needs its unit here. Write {number} ft/s or {number} ft/min.")
    examples = " or ".join(f"{number} {ascii_label(u)}" for u in units.shown or units.data)
    raise BadValue(f"'{number}' has no unit. Write {examples}, or add 'units: US' or 'units: SI'.")


def is_bare(text: str) -> bool:
    """Return whether a value or a table of values has a number, not zero, with no unit."""
    if text.startswith("{"):
        return any(map(is_bare, re.findall(r":\s*([^:;{}]*?)\s*(?:;|, |\})", text)))
    texts = re.split(rf"{PLUS_MINUS.pattern}|\s+to\s+", text.strip("()"))
    try:
        parts = [split_number(each) for each in texts]
    except BadValue:
        return False
    if any(label not in ("", "%") for _, label in parts):
        return False
    return any(re.search("[1-9]", number) for number, _ in parts)


def bare_remarks(what: str, unit: Unit | None, quantity: str, system: System) -> list[Remark]:
    """Return a warning for a number taken in `unit`, if the tables or the trade use another."""
    if not unit or quantity == "fraction":
        return []
    other = _IN_THE_TRADE.get((quantity, system), shown_unit(quantity, system).label)
    if math.isclose(parse_unit(other, quantity).factor, unit.factor):
        return []
    text = f"{what} has no unit, and is read in {unit.label}, not {other}. Write its unit."
    return [Remark(Kind.BARE_NUMBER, text)]
