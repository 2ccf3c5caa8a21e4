"""A value with its uncertainty, or doubt: 8 ± 15 %, 8 +/- 1.2, or 0.0001 to 0.002."""

import re
from collections.abc import Callable

from finrate.errors import BadValue
from finrate.inputs.measures import PLUS_MINUS
from finrate.inputs.numbers import DecimalMark, parse_number, split_number
from finrate.inputs.pairs import refuse_a_pair
from finrate.physics.model import Doubt
from finrate.units.quantities import DIFFERENCES, find_unit

_TO = re.compile(r"\s+to\s+(?=[-−+.,\d])", re.IGNORECASE)
_BRACKETED = r"\(([^()]*)\)(.*)"


Reader = Callable[[str], float]  # gives the value in SI of a plain number and unit


def has_doubt(text: str) -> bool:
    """Return whether a value is written with ± or as a range."""
    return bool(PLUS_MINUS.search(text) or _TO.search(text))


def _range(ends: list[str], read: Reader) -> tuple[float, Doubt]:
    """Return the middle of a range, and its half-width. One end's unit may stand for both."""
    units = [split_number(end)[1] for end in ends]
    values = []
    for end, unit in zip(ends, units, strict=True):
        values.append(read(end if unit else f"{end} {''.join(units)}"))
    low, high = sorted(values)
    return (low + high) / 2, Doubt("uniform", (high - low) / 2)


def _check_percentage(quantity: str, unit: str, spread_unit: str) -> None:
    if quantity == "temperature":
        raise BadValue("a percentage of a temperature depends on its scale. Give ± in degrees.")
    if unit == "%":
        raise BadValue("± in % of a value in % can be read two ways. Write it as 0.7 ± 0.05.")
    if unit and spread_unit != "%":
        left_over = spread_unit.removeprefix("%").strip()
        raise BadValue(f"'{left_over}' is left over. Give the unit once.")


def _plus_or_minus(
    nominal_text: str, spread_text: str, quantity: str, read: Reader, mark: DecimalMark | None
) -> tuple[float, Doubt]:
    number, unit = split_number(nominal_text)
    spread, spread_unit = split_number(spread_text)
    size = parse_number(spread, mark)
    refuse_a_pair(spread_text, spread, spread_unit, spread_unit or unit, quantity)
    if size < 0:
        raise BadValue("what follows ± cannot be negative.")
    relative = spread_unit.startswith("%")
    if relative:
        _check_percentage(quantity, unit, spread_unit)
    unit = unit or spread_unit.removeprefix("%").strip()
    value = read(f"{number} {unit}")

    if relative:  # of the number as typed, which for a gauge pressure is not the absolute one
        zero = read(f"0 {unit}") if quantity == "pressure" else 0.0
        return value, Doubt("normal", abs(value - zero) * size / 100)
    if "bwg" in (unit + spread_unit).lower() and spread_unit.lower() in ("", "bwg"):
        raise BadValue("gauges are not evenly spaced. Give ± as a length, or in %.")
    width_unit = spread_unit or unit
    if quantity == "density" and not width_unit.endswith(("3", "³", "l", "L")):  # a gravity
        gravity = parse_number(number, mark)
        low = read(f"{gravity - size:.9f} {width_unit}")
        high = read(f"{gravity + size:.9f} {width_unit}")
        return value, Doubt("normal", abs(high - low) / 2)
    if spread_unit and quantity in DIFFERENCES:
        difference = find_unit(spread_unit, DIFFERENCES[quantity])
        if difference:
            return value, Doubt("normal", difference.factor * size)
    return value, Doubt("normal", read(f"{spread} {width_unit}") - read(f"0 {width_unit}"))


def parse_doubtful(
    text: str, quantity: str, read: Reader, mark: DecimalMark | None
) -> tuple[float, Doubt]:
    """Return the nominal value and its uncertainty."""
    if bracketed := re.fullmatch(_BRACKETED, text):
        text = " ".join(bracketed.groups())
    halves = PLUS_MINUS.split(text)
    ends = _TO.split(text)
    if len(halves) == 2 and len(ends) == 1:
        return _plus_or_minus(halves[0], halves[1], quantity, read, mark)
    if len(ends) == 2 and len(halves) == 1:
        return _range(ends, read)
    raise BadValue("give one uncertainty: 8 ± 15 %, 8 ± 1.2, or 7 to 9.")
