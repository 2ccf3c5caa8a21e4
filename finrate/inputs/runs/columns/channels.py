"""The columns that may be a stream's thermometers or meters, whatever their roles."""

import re
from typing import NamedTuple

from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.runs.header.search import stated_unit
from finrate.inputs.runs.header.words import ROLES, fluid_named, meanings_in, unit_fits
from finrate.inputs.tables.headers import name_and_unit
from finrate.numeric import Array
from finrate.units.quantities import find_unit

_WATER_DENSITY = 992.0  # kg/m³
# What the words or the tag of a header with no unit must say.
_WORDS = {"flow": {"flow"}, "inlet": {"temperature", "in", "out"}}
_TAGS = {"flow": r"[FQ][A-Z]{0,2}[-_ ]?\d", "inlet": r"T[A-Z]{0,2}[-_ ]?\d"}
_OTHER_THINGS = {"difference", "pressure", "time", "duty", "velocity"}
_OTHER_PLACES = {"bath", "steam", "condensate", "ambient"}
_NO_STREAM = re.compile(
    r"wall|surf|wand|set ?p|soll|target|(?<![a-z])(?:sp|std?|err(?:or)?|unc\w*|dew|wet)(?![a-z])",
    re.IGNORECASE,
)


class Channel(NamedTuple):
    position: int
    unit: str
    hints: set[str]  # such as in, out, hot, cold, inside and outside
    fluid: str
    values: Array  # in SI, with a volume as its mass of water; as typed, if there is no unit


def channels(columns: Columns, kind: str) -> list[Channel]:
    """Return those that may be a `flow`, or else a temperature such as an `inlet`."""
    found = []
    for position, header in enumerate(columns.headers):
        heading = columns.placed(position)[1]
        unit = stated_unit(kind, header, columns.below[position])
        if heading and not heading.weak:
            unit = heading.unit
        name = next((name for name, each in name_and_unit(header) if each == unit), header)
        hints = meanings_in(name)
        if hints & (_OTHER_THINGS | _OTHER_PLACES) or _NO_STREAM.search(name):
            continue
        if unit:
            suits = unit_fits(kind, unit)
        else:
            suits = bool(hints & _WORDS[kind] or re.match(_TAGS[kind], name))
        if suits and not columns.is_empty(position):
            if find_unit(unit, "volume_flow"):
                values = _WATER_DENSITY * columns.sample(position, "volume_flow", unit)
            else:
                values = columns.sample(position, ROLES[kind][0], unit)
            found.append(Channel(position, unit, hints, fluid_named(name), values))
    return found
