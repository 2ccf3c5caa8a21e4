"""The range over which a correlation was fitted."""

from collections.abc import Mapping
from typing import NamedTuple

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import Extremes, Mask, Real, choose

_SLACK = 0.02  # a range is where the data happened to end, and no fit fails just beyond


_FAR = 1.2  # as a factor on an end of it


class Range(NamedTuple):
    name: str
    quantity: str
    low: Real
    high: Real


def range_warnings(
    method: str,
    ranges: tuple[Range, ...],
    values: Mapping[str, Real | Extremes],
    whose: str = "correlation's",
    also: str = "",
) -> Findings:
    """Return one warning for all that is out of range; `also` is what else is not covered."""
    clauses, found = Findings(), Findings()
    clauses.note(bool(also), also)
    is_far: Mask = bool(also)
    for name, quantity, low, high in ranges:
        value = values[name]
        least, most = value if isinstance(value, tuple) else (value, value)
        under = least < low * (1 - _SLACK)
        is_far = is_far | (least < low / _FAR) | (most > high * _FAR)
        clauses.note(
            under | (most > high * (1 + _SLACK)),
            f"the {name} is {{value:{quantity}}}, outside the {whose} range of "
            f"{{low:{quantity}}} to {{high:{quantity}}}",
            value=choose(under, least, most),
            low=low,
            high=high,
        )
    text = f"{method}: {{what}}."
    found.add(clauses.where, Kind.CORRELATION_RANGE, text, method, what=clauses, is_far=is_far)
    return found
