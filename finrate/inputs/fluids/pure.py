"""The pure fluids of CoolProp, by their everyday names."""

import re
from contextlib import suppress
from functools import cache

from finrate.errors import BadValue
from finrate.inputs.fluids.composition import part_name
from finrate.inputs.fluids.liquids import letters
from finrate.physics.fluids.library import load, their_name
from finrate.physics.model import Substance

# The isomer that is sold under a refrigerant's plain number.
_USUAL_ISOMERS = {
    "r1234ze": "R1234ze(E)",
    "r1233zd": "R1233zd(E)",
    "r1336mzz": "R1336mzz(Z)",
    "r1224yd": "R1224YDZ",
}
_SILOXANES = {
    "MM": "hexamethyldisiloxane",
    "MDM": "octamethyltrisiloxane",
    "MD2M": "decamethyltetrasiloxane",
    "MD3M": "dodecamethylpentasiloxane",
    "MD4M": "tetradecamethylhexasiloxane",
    "D4": "octamethylcyclotetrasiloxane",
    "D5": "decamethylcyclopentasiloxane",
    "D6": "dodecamethylcyclohexasiloxane",
}
_FORMULA = r"(?!R|C\d+$)(?:[A-Z][a-z]?\d*)+"  # such as CO2, which says what it is


@cache
def pure_names() -> list[str]:
    """Return CoolProp's own name for each of its fluids."""
    return sorted(load().get_global_param_string("FluidsList").split(","), key=str.lower)


def in_words(name: str) -> str:
    """Return CoolProp's name for a fluid as it is written: carbon dioxide, n-pentane, R134a."""
    if name in _SILOXANES:
        return _SILOXANES[name]
    if re.match(r"R[C\d]|HFE|SES", name):
        return name
    return re.sub(r"(?<!Iso)(?<!Cyclo)(?<=[a-z]{2})(?=[A-Z\d])", " ", name).lower()


def _their_name_for(typed: str) -> str | None:
    if name := their_name(typed):
        return name
    for name in pure_names():
        if letters(typed) in (letters(name), letters(in_words(name))):
            return name
    with suppress(BadValue):
        return their_name(part_name(typed))
    return their_name(re.sub(r"(?<=^[Rr])-|\s", "", typed))


def pure_named(typed: str) -> Substance | None:
    """Return the pure fluid of this name, called by words if it is a code; or None."""
    if isomer := _USUAL_ISOMERS.get(letters(typed)):
        return Substance("coolprop", isomer, isomer)
    backend, _, fluid = typed.rpartition("::")
    name = _their_name_for(fluid)
    if name is None:
        return None
    words = in_words(name)
    is_in_words = letters(fluid) in (letters(name), letters(words.removeprefix("n-")))
    if name not in _SILOXANES and (is_in_words or re.fullmatch(_FORMULA, fluid)):
        words = typed
    elif letters(fluid) != letters(words):
        words = f"{words} ({fluid})"
    return Substance("coolprop", typed if backend.upper() == "IF97" else name, words)
