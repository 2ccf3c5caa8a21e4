"""What is assumed in reading a value, in words for the report."""

import re
from collections.abc import Iterable
from functools import lru_cache

from finrate.findings import Remark
from finrate.inputs.document.keys import KEYS, Key
from finrate.inputs.document.values import as_drawn, units_in
from finrate.inputs.measures import bare_remarks, is_bare, is_gravity
from finrate.units.expressions import standard_state
from finrate.units.quantities import System, bare_unit


def _standard_state_of(flow: str) -> str:
    units = units_in(flow)
    if not units:
        return "scfm at 70 °F, or Nm³/h at 0 °C, and 1 atm"
    for unit in units:
        if state := standard_state(unit):
            return state
    return ""


@lru_cache(maxsize=4096)
def assumption_in(name: str, text: str) -> str:
    """Return a note on the convention by which a value is read, or '' if it needs none."""
    if as_drawn(name, text):
        return f"The humidity, {text}, is taken at one atmosphere, with none drained."
    if name.endswith(".standard_flow") and (state := _standard_state_of(text)):
        million = ", with M a million" if re.search(r"(?i)(?<![a-z])m[sn] ?m\^?[3³]", text) else ""
        return f"{name}: '{text}' is taken at {state}{million}."
    if name.endswith(".mass_flow") and re.search(r"(?i)(?<![a-z])tp[hd]\b", text):
        return f"{name}: '{text}' is taken in metric tonnes, of 1000 kg."
    if name == "outside.mass_velocity" and re.search(r"(?i)sfpm|s ?m/s", text):
        return f"The face velocity, {text}, is of standard air at 0.075 lb/ft³ (1.201 kg/m³)."
    if name.endswith(".properties.density") and is_gravity(text.partition("±")[0]):
        return (
            f"{name}: '{text}' is against water at 60 °F, and is taken to hold at every"
            " temperature."
        )
    return ""


@lru_cache(maxsize=1024)
def _bare_unit_may_surprise(name: str, system: System) -> bool:
    key = KEYS[name]
    if not key.continuous:
        return False
    return bool(bare_remarks("", bare_unit(key.quantity, system), key.quantity, system))


def unit_remarks(key: Key, texts: Iterable[str], system: System | None) -> list[Remark]:
    """Return a warning for the first value that has no unit, if another unit may be meant."""
    if not (system and _bare_unit_may_surprise(key.name, system)):
        return []
    for text in texts:
        if is_bare(text):
            unit = bare_unit(key.quantity, system)
            return bare_remarks(f"{key.name}: '{text}'", unit, key.quantity, system)
    return []
