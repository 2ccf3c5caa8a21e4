"""A glycol solution, named as in "30% ethylene glycol" or "EG/water 40/60 by volume"."""

import re
from typing import NamedTuple

from finrate.errors import BadValue
from finrate.physics.fluids.equivalents import MOST_GLYCOL
from finrate.physics.model import Substance

# Of the unmixed liquids at 20 °C, in kg/m³.
_DENSITIES = {"ethylene": 1113.0, "propylene": 1036.0, "water": 998.2}

_ABOUT_GLYCOL = r"(?<![a-z])(?:glycol|[mdt]?[ep]g)(?![a-z])|glycol.*%|%.*glycol"
_TOKEN = r"""(?x)\s*(?:
    (?P<share>\d+(?:[.,]\d+)?)
    |(?P<percent>%|percent\b)
    |(?P<ethylene>(?:mono[ -]?)?ethylene[ -]?glycol|m?eg)(?![a-z])
    |(?P<propylene>(?:mono[ -]?)?propylene[ -]?glycol|m?pg)(?![a-z])
    |(?P<water>water|h2o)(?![a-z])
    |(?P<mass>w/w|m/m|wt\.?|mass|weight)(?![a-z])
    |(?P<volume>v/v|vol\.?|volume)(?![a-z])
    |(?P<within>in)(?![a-z])
    |(?P<joint>[/:+,&-]|(?:and|with)(?![a-z]))
    |[()]|(?:by|of|inhibited|aqueous|aq\.?|solution|mixture|mix|brine)(?![a-z])
    )"""
# Each token as one letter, so that the order of a name's words can be matched as a pattern.
_LETTERS = {
    "share": "N",
    "ethylene": "G",
    "propylene": "G",
    "water": "W",
    "within": "i",
    "joint": "+",
}
# Where a lone share N is that of the glycol G, and where it is that of the water W.
_OF_GLYCOL = r"N\+?G([+i]?W)?|G\+?N([+i]W)?|W[+i]NG|W[+i]?G\+?N|GiW\+?N"
_OF_WATER = r"G[+i]NW|WN[+i]G"
_EXAMPLE = "Write it as '30% ethylene glycol' or '40% propylene glycol by volume'."


class _Token(NamedTuple):
    kind: str  # the name of its group in _TOKEN
    text: str


def is_about_glycol(name: str) -> bool:
    """Return whether a name in lower case is meant as a glycol's."""
    return bool(re.search(_ABOUT_GLYCOL, name))


def _tokens(text: str) -> list[_Token]:
    tokens = []
    position = 0
    while position < len(text):
        found = re.compile(_TOKEN).match(text, position)
        if found is None:
            raise BadValue(
                f"'{text[position:].strip()[:30]}' is not understood. The glycols built in are "
                f"mono-ethylene and mono-propylene glycol in water. {_EXAMPLE} For another fluid, "
                "give its properties."
            )
        if found.lastgroup:  # words such as "solution" say nothing, and have no group
            tokens.append(_Token(found.lastgroup, found[found.lastgroup]))
        position = found.end()
    return tokens


def _glycol_share(tokens: list[_Token]) -> float:
    """Return the glycol's share, on whichever basis it is typed."""
    shares = [float(text.replace(",", ".")) / 100 for kind, text in tokens if kind == "share"]
    form = "".join(_LETTERS.get(kind, "") for kind, _ in tokens).strip("+i")
    liquids = re.sub("[^GW]", "", form)
    if len(shares) == 2:
        half_and_half = liquids == "G" and shares[0] == shares[1]
        if liquids in ("GW", "WG") or half_and_half:
            if abs(sum(shares) - 1) > 1e-4:
                raise BadValue(f"its shares sum to {100 * sum(shares):g} %, not 100. Correct one.")
            return shares[liquids.index("G")]
    if any(kind == "percent" for kind, _ in tokens):
        is_one_name = form == "G+WN" and any(text in "/-" for _, text in tokens)  # EG/water 30%
        if is_one_name or re.fullmatch(_OF_GLYCOL, form):
            return shares[0]
        if re.fullmatch(_OF_WATER, form):
            return 1 - shares[0]
    raise BadValue(f"it does not say for sure how much of which glycol there is. {_EXAMPLE}")


def _share_by_mass(glycol: str, by_volume: float) -> float:
    mass = by_volume * _DENSITIES[glycol]
    return mass / (mass + (1 - by_volume) * _DENSITIES["water"])


def read_glycol(text: str) -> Substance:
    """Return the solution that a name in lower case stands for."""
    tokens = _tokens(text)
    share = _glycol_share(tokens)
    kinds = {token.kind for token in tokens}
    if {"mass", "volume"} <= kinds:
        raise BadValue("it is both by mass and by volume. Keep one.")
    glycol = "ethylene" if "ethylene" in kinds else "propylene"
    as_typed = ""
    if "volume" in kinds and share <= 1:
        as_typed = f" ({100 * share:g} % by volume)"
        share = _share_by_mass(glycol, share)
    if share > MOST_GLYCOL + 1e-9:
        raise BadValue(
            f"that is {100 * share:.3g} % glycol by mass, and its properties are known to "
            f"{100 * MOST_GLYCOL:g} %. Check the share, or give the fluid's properties."
        )
    words = f"{100 * share:.4g} % {glycol} glycol by mass{as_typed} in water"
    if "inhibited" in text:
        words += ", without its inhibitors"
    return Substance("glycol", glycol, words, min(share, MOST_GLYCOL))
