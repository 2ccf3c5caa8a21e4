"""A value with its doubt: 8 ± 15 %, 8 +/- 1.2, or 0.0001 to 0.002."""

import re
from collections.abc import Callable

from finrate.errors import BadValue
from finrate.inputs.measures import PLUS_MINUS
from finrate.inputs.numbers import DecimalMark, parse_number, split_number
from finrate.physics.model import Doubt
from finrate.units.quantities import DIFFERENCES, find_unit

_TO = re.compile(r"\s+to\s+(?=[-−+.,\d])", re.IGNORECASE)
_BRACKETED = r"\(([^()]*)\)(.*)"


def has_doubt(text: str) -> bool:
    return bool(PLUS_MINUS.search(text) or _TO.search(text))


def _between(ends: list[str], read: Callable[[str], float]) -> tuple[float, Doubt]:
    units = [split_number(end)[1] for end in ends]
    low, high = sorted(
        read(end if own else f"{end} {''.join(units)}")
        for end, own in zip(ends, units, strict=True)
    )
    return (low + high) / 2, Doubt("uniform", (high - low) / 2)


def _about(
    parts: list[str], quantity: str, read: Callable[[str], float], mark: DecimalMark | None
) -> tuple[float, Doubt]:
    (number, unit), (spread, rest) = map(split_number, parts)
    size, relative = parse_number(spread, mark), rest.startswith("%")
    if size < 0:
        raise BadValue("what follows ± cannot be negative.")
    if relative and quantity == "temperature":
        raise BadValue("a share of a temperature depends on its scale. Give ± in degrees.")
    if relative and unit == "%":
        raise BadValue("± in % of a value in % can be read two ways. Write it as 0.7 ± 0.05.")
    if relative and unit and rest != "%":
        raise BadValue(f"'{rest[1:].strip()}' is left over. Give the unit once.")
    unit = unit or rest.removeprefix("%").strip()
    value = read(f"{number} {unit}")
    if relative:  # of the number as typed, which for a gauge pressure is not the absolute one
        zero = read(f"0 {unit}") if quantity == "pressure" else 0.0
        return value, Doubt("normal", abs(value - zero) * size / 100)
    if "bwg" in (unit + rest).lower() and rest.lower() in ("", "bwg"):
        raise BadValue("gauges are not evenly spaced. Give ± as a length, or in %.")
    if quantity == "density" and not (rest or unit).endswith(("3", "³", "l", "L")):  # a gravity
        own = parse_number(number, mark)
        ends = [read(f"{own + sign * size:.9f} {rest or unit}") for sign in (-1, 1)]
        return value, Doubt("normal", abs(ends[1] - ends[0]) / 2)
    difference = (
        find_unit(rest, DIFFERENCES[quantity]) if rest and quantity in DIFFERENCES else None
    )
    if difference:
        return value, Doubt("normal", difference.factor * size)
    return value, Doubt("normal", read(f"{spread} {rest or unit}") - read(f"0 {rest or unit}"))


def parse_doubtful(
    text: str, quantity: str, read: Callable[[str], float], mark: DecimalMark | None
) -> tuple[float, Doubt]:
    """The nominal value and its doubt. `read` gives the value of a plain number and unit."""
    bracketed = re.fullmatch(_BRACKETED, text)
    text = " ".join(bracketed.groups()) if bracketed else text
    about, ends = PLUS_MINUS.split(text), _TO.split(text)
    if len(about) + len(ends) != 3:
        raise BadValue("give one doubt: 8 ± 15 %, 8 ± 1.2, or 7 to 9.")
    return _about(about, quantity, read, mark) if len(about) == 2 else _between(ends, read)
