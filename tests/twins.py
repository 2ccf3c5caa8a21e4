"""Two descriptions of one cooler, compared in every field of their records."""

from fnmatch import fnmatch
from typing import NamedTuple

from finrate.reports.rating.fields import RATE_FIELDS


class Tolerance(NamedTuple):
    share: float  # of any number that has no kind below
    kelvin: float  # for a temperature, or a difference of two
    points: float  # for a fraction: of 1, or of its own size if that is more


EXACT = Tolerance(1e-5, 1e-3, 1e-5)
# These say how the case was described, and not what it does.
_DESCRIPTIVE = "case", "title", "notes*", "warnings*", "units.*", "fluids.*.name"
# A bundle that is far too small needs an area that hangs on the last kelvin of its approach.
MARGINS = "bundle.area_margin", "overall_coefficient.*required"
_FAR_SHORT = -0.5
# Many cells are nearly as cold or as hot, so the place of the extreme may jump.
_PLACES = "*_row", "*_pass", "*_position"


def leaves(value, path=""):
    if not isinstance(value, dict | list):
        return {path[1:]: value}
    pairs = value.items() if isinstance(value, dict) else enumerate(value)
    return {p: v for name, each in pairs for p, v in leaves(each, f"{path}.{name}").items()}


def quantity_of(path):
    if path in RATE_FIELDS:
        return RATE_FIELDS[path].quantity
    owner, _, name = path.rsplit(".", 2)
    return RATE_FIELDS[owner].items[name].quantity


def _values(record):
    serious = sorted({each["code"] for each in record["findings"] if each["serious"]})
    return leaves(record | {"findings": " ".join(serious)})


def _agree(path, one, other, tolerance, whole):
    if not (isinstance(one, float) and isinstance(other, float)):
        return one == other
    quantity, size = quantity_of(path), max(abs(one), abs(other))
    if quantity.startswith("temperature"):
        return abs(one - other) <= tolerance.kelvin
    if quantity == "fraction":
        return abs(one - other) <= tolerance.points * max(size, 1)
    # A part, such as one pass's duty, is judged against the whole.
    return abs(one - other) <= tolerance.share * max(size, whole.get(quantity, 0))


def differences(one, other, tolerance, but=()):
    """Return the fields in which two SI records differ, or which only one of them has."""
    first, second = _values(one), _values(other)
    if first.get("bundle.area_margin", -1) < _FAR_SHORT:
        but = (*but, *MARGINS)
    whole = {
        "duty": first.get("bundle.duty", 0),
        "pressure_drop": first.get("bundle.inside_pressure_drop", 0),
        "resistance": first.get("resistances.total", 0),
    }
    found = {}
    for path in first.keys() | second.keys():
        if any(fnmatch(path, each) for each in (*_DESCRIPTIVE, *_PLACES, *but)):
            continue
        pair = first.get(path), second.get(path)
        if not _agree(path, *pair, tolerance, whole):
            found[path] = pair
    return found
