"""A mixture's parts, named as engineers write them."""

import re
from typing import NamedTuple

from finrate.errors import BadValue, suggest
from finrate.inputs.measures import parse_measure
from finrate.inputs.numbers import split_number
from finrate.physics.fluids.library import molar_mass, their_name
from finrate.physics.model import Shares

_NEAR = 0.02  # a sum within this of the whole is scaled to it
_SURELY_PERCENTAGES = 10  # a sum of shares above this is not of fractions
_MOST_NAMED = 3  # parts, in a mixture's description
_ALKANES = (
    "Butane",
    "Pentane",
    "Hexane",
    "Heptane",
    "Octane",
    "Nonane",
    "Decane",
    "Undecane",
    "Dodecane",
)
_SPELLINGS = {
    "Methane": "c1 ch4",
    "Ethane": "c2 c2h6",
    "n-Propane": "c3 c3h8 propane",
    **{
        f"n-{name}": f"c{n} nc{n} nc{n}h{2 * n + 2} {name.lower()}"
        for n, name in enumerate(_ALKANES, 4)
    },
    "IsoButane": "ic4 ibutane ic4h10",
    "Isopentane": "ic5 ipentane ic5h12",
    "Neopentane": "neoc5",
    "Ethylene": "c2h4 ethene c2=",
    "Propylene": "c3h6 propene c3=",
    "Benzene": "c6h6",
    "Nitrogen": "n2",
    "Oxygen": "o2",
    "Hydrogen": "h2",
    "Argon": "ar",
    "Helium": "he",
    "CarbonDioxide": "co2",
    "CarbonMonoxide": "co",
    "HydrogenSulfide": "h2s hydrogensulphide",
    "SulfurDioxide": "so2 sulphurdioxide",
    "SulfurTrioxide": "so3 sulphurtrioxide",
    "NitricOxide": "no",
    "NitrogenDioxide": "no2 nox",
    "Air": "dryair",
    "EthyleneGlycol": "meg eg monoethyleneglycol",
    "PropyleneGlycol": "mpg pg monopropyleneglycol",
    "Ammonia": "nh3",
    "Methanol": "meoh ch3oh",
    "Ethanol": "etoh",
    "Water": "h2o steam watervapour watervapor",
}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.translate(_SUBSCRIPTS).lower())


def _names_by_spelling() -> dict[str, str]:
    names = {}
    for name, others in _SPELLINGS.items():
        for spelling in (_plain(name), *others.split()):
            names[spelling] = name
    return names


_NAMES = _names_by_spelling()


class Composition(NamedTuple):
    parts: Shares  # CoolProp's names, with shares that sum to 1
    total: float  # of the shares as they were typed


def part_name(typed: str) -> str:
    """Return CoolProp's name for a part of a mixture."""
    if name := _NAMES.get(_plain(typed)):
        return name
    could_be_a_name = re.fullmatch(r"[\w(),-]{2,40}", typed)
    if could_be_a_name and (name := their_name(typed) or their_name(typed.title())):
        return name
    if typed.endswith("+"):
        raise BadValue(
            f"'{typed[:30]}' is a lump of many fluids. Split it, or give inside.heat_release."
        )
    raise BadValue(
        f"'{typed[:30]}' is not a fluid that is known. {suggest(typed.title(), _SPELLINGS)}"
    )


def scaled(shares: list[tuple[str, float]]) -> Composition:
    """Return a composition whose shares sum to 1, from shares that nearly do."""
    parts: dict[str, float] = {}
    for typed, share in shares:
        name = part_name(typed)
        if name in parts:
            raise BadValue(f"{name} is there twice. Keep one.")
        if share < 0:
            raise BadValue(f"the share of {typed} is negative. Correct it.")
        parts[name] = share
    total = sum(parts.values())
    if abs(total - 1) > _NEAR + 1e-9:
        raise BadValue(
            f"its shares sum to {100 * total:.4g} %, not 100. Correct them, or add what is missing."
        )
    return Composition(
        tuple((name, share / total) for name, share in parts.items() if share), total
    )


def _share(name: str, text: str) -> float:
    try:
        return parse_measure(re.sub(r"(?i)ppmv$", "ppm", text), "fraction", None)
    except BadValue:
        raise BadValue(
            f"write the share of {name[:30]} in % or ppm, not as '{text[:30]}'."
        ) from None


def parse_composition(pairs: list[list[str]]) -> Composition:
    """Return a composition from its names and shares.

    Bare numbers are all fractions or all percentages, whichever they sum to.
    """
    if not all(len(pair) == 2 and all(pair) for pair in pairs):
        raise BadValue("write it as {methane: 90 %, ethane: 7 %, CO2: 3 %}, with decimal points.")
    values = [_share(name, text) for name, text in pairs]
    in_percent = sum(values) > _SURELY_PERCENTAGES
    shares = []
    for (name, text), value in zip(pairs, values, strict=True):
        _, unit = split_number(text)
        shares.append((name, value / 100 if in_percent and not unit else value))
    return scaled(shares)


def in_words(parts: Shares, basis: str) -> str:
    """Return a description of a mixture by its largest parts."""
    largest = sorted(parts, key=lambda part: -part[1])[:_MOST_NAMED]
    named = ", ".join(f"{100 * share:.3g} % {name}" for name, share in largest)
    if len(parts) > _MOST_NAMED:
        named += f" and {len(parts) - _MOST_NAMED} more"
    return f"mixture of {named} by {basis}"


def by_mole(by_mass: Shares) -> Shares:
    """Return shares by mole, from those by mass."""
    moles = [(name, share / molar_mass(name)) for name, share in by_mass]
    total = sum(amount for _, amount in moles)
    return tuple((name, amount / total) for name, amount in moles)
