"""What to say of a fluid whose name has no data."""

import re
from difflib import get_close_matches

from finrate.inputs.fluids.liquids import CONCENTRATES, INHIBITED_GLYCOLS, SOLUTES, TRADE_NAMES
from finrate.inputs.fluids.pure import in_words, pure_names

_NEAR = 0.78  # difflib's ratio
_ITS_PROPERTIES = (
    "Give its properties at two temperatures, as inside.properties: {density: {40 C: ... kg/m3, "
    "90 C: ... kg/m3}, specific_heat: {...}, viscosity: {...}, conductivity: {...}}; or give a "
    "simulator's table, as inside.heat_release: {table: FILE.csv}."
)
# Common services that have no one set of properties. Each pattern is of whole words.
_ADVICE = {
    r"amines?|m?dea|amdea|mea|dga|dipa|\w*ethanolamine": f"an amine has no data. {_ITS_PROPERTIES}",
    r"teg|deg|(?:tri|di)[ -]?ethylene ?glycol": f"this glycol has no data. {_ITS_PROPERTIES}",
    r"diesel|kerosene|naphtha|gasoline|petrol|crude|(?:gas|fuel) ?oil|jet fuel|condensate|lpg": (
        f"its properties depend on what it is made of. {_ITS_PROPERTIES}"
    ),
    r"(?:lube|lubricating|hydraulic|gear|turbine|engine|mineral|compressor) oil|^oil|sae": (
        f"for a typical mineral oil, write its grade, such as ISO VG 46. {_ITS_PROPERTIES}"
    ),
    r"jacket water|coolant|antifreeze": (
        "write water, or say how much glycol it has, as in '50% ethylene glycol by volume'."
    ),
    r"^brine$": "say what is in it, as in '20% calcium chloride' or '15% sodium chloride'.",
    r"(?:natural|fuel|flue|sour|sales) gas|biogas|syngas": (
        "give what it is made of, as in composition: {methane: 90 %, ethane: 7 %, CO2: 3 %}."
    ),
}


def advice_for_a_service(name: str) -> str:
    """Return what to give for a fluid such as an amine or diesel; no text for any other."""
    for pattern, advice in _ADVICE.items():
        if re.search(rf"(?<![a-z])(?:{pattern})(?![a-z])", name.lower()):
            return advice
    return ""


def _nearest(name: str) -> str:
    choices = ["water", "steam", "air", "seawater", *map(in_words, pure_names()), *TRADE_NAMES]
    share = re.search(r"[\d.,]+ ?%", name)
    if share:
        choices = [*SOLUTES, *CONCENTRATES, *INHIBITED_GLYCOLS]
        name = name.replace(share[0], "").strip()
    by_spelling = {choice.lower(): choice for choice in choices}
    for nearest in get_close_matches(name.lower()[:80], by_spelling, n=1, cutoff=_NEAR):
        return f"{share[0]} {by_spelling[nearest]}" if share else by_spelling[nearest]
    return ""


def why_not_a_fluid(name: str) -> str:
    """Return the refusal of a name that is not known, with any that is near it."""
    if advice := advice_for_a_service(name):
        return advice
    nearest = _nearest(name)
    offer = f"Did you mean '{nearest}'? " if nearest else ""
    return (
        f"it is not a fluid that finrate knows. {offer}`finrate fluids` lists the names; for "
        "another, give its properties."
    )
