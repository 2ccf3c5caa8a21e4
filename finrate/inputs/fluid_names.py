"""A fluid's name is understood whole, or refused."""

import re
from functools import lru_cache

from finrate.errors import BadValue
from finrate.inputs.composition import Composition, by_mole, in_words, scaled
from finrate.inputs.glycol_names import is_about_glycol, read_glycol
from finrate.physics.fluids.equivalents import (
    BLENDS_WITH_OWN_DATA,
    leaving_out,
    simplified,
    traces_among,
)
from finrate.physics.fluids.library import FAILURES, blend_parts
from finrate.physics.model import AIR, STEAM, WATER, Substance
from finrate.units.wording import listed

_BUILT_IN = {"air": AIR, "dry air": AIR, "water": WATER, "steam": STEAM}
_BUILT_IN |= dict.fromkeys(["chilled water", "cooling water", "hot water"], WATER)
_BUILT_IN |= dict.fromkeys(["cold water", "tap water", "city water", "distilled water"], WATER)
_BUILT_IN |= dict.fromkeys(["di water", "pure water", "wasser", "eau", "agua"], WATER)
_BUILT_IN |= dict.fromkeys(["bfw", "feedwater", "feed water", "boiler feed water"], WATER)
# CoolProp's heat-transfer liquids, by their trade names.
_TRADE_NAMES = {
    "Therminol 66": "T66",
    "Therminol 72": "T72",
    "Therminol VP-1": "TVP1",
    "Therminol D-12": "TD12",
    "Dowtherm J": "DowJ",
    "Dowtherm Q": "DowQ",
    "Syltherm 800": "S800",
    "Syltherm XLT": "XLT",
    "Texatherm 22": "TX22",
    "Marlotherm X": "SAB",
    "Baysilone KT3": "PMS1",
    "Pirobloc HTF-Basic": "PBB",
    "Thermogen VP 1869": "TVP1869",
    "Novec 7100": "HFE",
    "Dynalene SF": "DSF",
    "Dynalene MV": "HCB",
    **{f"Dynalene HC-{n}": f"HC{n}" for n in (10, 20, 30, 40, 50)},
    **{f"Paratherm {grade}": f"P{grade}" for grade in ("CR", "GLT", "HE", "HR", "LR", "MR", "NF")},
    **{f"Temper -{n}": f"AS{n}" for n in (10, 20, 30, 40, 55)},
    **{f"HyCool {n}": f"HY{n}" for n in (20, 30, 40, 45, 50)},
    **{f"Tyfoxit 1.{n}": f"TY{n}" for n in (10, 15, 20, 24)},
    **{f"Zitrec S{n}": f"ZS{n}" for n in (10, 25, 40, 45, 55)},
}
_BACKENDS = ("", "INCOMP", "HEOS", "IF97")
_PERMANENT = {
    *("Air", "Nitrogen", "Oxygen", "Argon", "Helium", "Hydrogen", "Methane", "Ethane", "Ethylene"),
    *("CarbonDioxide", "CarbonMonoxide", "SulfurDioxide", "HydrogenSulfide"),
}
_BLEND = r"(?i)(?:(r)-?([45]\d\d[a-z]?)(?:\.mix)?|([\w()]+)\.mix)"
_SHARE = r"\d*\.?\d+(?:[eE]-?\d+)?"


def _blend(typed: str, name: str) -> Substance | None:
    """Return a blend such as R454B as its composition is rated, or None if there is no such."""
    if name in BLENDS_WITH_OWN_DATA:
        return Substance("coolprop", name, typed)
    try:
        parts = blend_parts(name)
    except FAILURES:
        raise BadValue(
            "CoolProp has no data for two of this blend's parts together. Give a simulator's "
            "table as inside.heat_release."
        ) from None
    return simplified(Substance("mixture", "", typed, parts=parts)) if parts else None


def _coolprop(name: str) -> Substance:
    """Return a fluid by CoolProp's name. Shares are checked here, as it reads any part of one."""
    backend, _, fluid = name.rpartition("::")
    if backend.upper() not in _BACKENDS:
        raise BadValue("of CoolProp's backends only HEOS, INCOMP and IF97 are read. Use one.")
    spelt = re.fullmatch(_BLEND, fluid.replace(" ", ""))
    if spelt and (blend := _blend(name, "".join(spelt.groups("")).upper())):
        return blend
    if not re.search(r"[\[\]&%]", fluid):
        return Substance("coolprop", name, name)
    if backend.upper() == "INCOMP":
        if not re.fullmatch(rf"\w+(?:-{_SHARE}%|\[{_SHARE}\])", fluid):
            raise BadValue("write a solution as INCOMP::MEA-30% or INCOMP::MEA[0.3], with a point.")
        return Substance("coolprop", name, name)
    return mixture(typed_composition(fluid))


def typed_composition(name: str) -> Composition:
    """Return the composition of a mixture in CoolProp's syntax: Methane[0.9]&Ethane[0.1]."""
    _, _, without_backend = name.rpartition("::")
    shares = []
    for text in without_backend.split("&"):
        part = re.fullmatch(rf"([^\[\]%]+)\[({_SHARE})\]", text.strip())
        if part is None:
            raise BadValue("write a mixture with its mole fractions, as Methane[0.9]&Ethane[0.1].")
        shares.append((part[1].strip(), float(part[2])))
    return scaled(shares)


def flue_gas(composition: Composition, by_mass: bool, label: str) -> Substance | None:
    """Return an ideal gas, if all but a trace of its dry parts stay gases.

    Its water and its SO₃ are still among its parts.
    """
    parts = by_mole(composition.parts) if by_mass else composition.parts
    dry = [name for name, _ in parts if name not in ("Water", "SulfurTrioxide")]
    others = [name for name in dry if name not in _PERMANENT]
    if others == dry:
        return None
    if others and len(traces_among(parts, others)) < len(others):
        return None
    words = label or in_words(composition.parts, "mass" if by_mass else "mole")
    return leaving_out(Substance("gas", "", words, parts=parts), others)


def mixture(composition: Composition, by_mass: bool = False, label: str = "") -> Substance:
    """Return the real fluid of a composition. `label` is what the report calls it."""
    parts = composition.parts
    if "SulfurTrioxide" in dict(parts):
        raise BadValue(
            "SO3 is only for the acid dew point of a flue gas outside the tubes. Leave it out."
        )
    if len(parts) == 1:
        name, _ = parts[0]
        return Substance("coolprop", name, label or name)
    words = label or in_words(parts, "mass" if by_mass else "mole")
    if by_mass:
        parts = by_mole(parts)
    return simplified(Substance("mixture", "", words, parts=parts))


def _letters(name: str) -> str:
    return re.sub(r"[\W_]|tm\b", "", name.lower())


def _by_trade_name(typed: str) -> Substance | None:
    """Return a liquid such as Therminol 66, or None if the name is of no maker that is known."""
    letters = _letters(typed)
    of_the_maker = [name for name in _TRADE_NAMES if letters.startswith(_letters(name.split()[0]))]
    for name in of_the_maker:
        if letters == _letters(name):
            return Substance("coolprop", f"INCOMP::{_TRADE_NAMES[name]}", name)
    if of_the_maker:
        raise BadValue(
            f"CoolProp has data for {listed(of_the_maker)}, and no other of that make. Give its "
            "properties from the maker's sheet."
        )
    return None


@lru_cache(maxsize=256)
def read_fluid(name: str) -> Substance:
    """Return the fluid that a name stands for, or raise BadValue."""
    plain = " ".join(name.lower().split())
    try:
        if len(name) > 400:
            raise BadValue("it is far longer than a fluid's name. Check it.")
        if plain in _BUILT_IN:
            return _BUILT_IN[plain]
        if "::" not in name and is_about_glycol(plain):
            return read_glycol(plain)
        return _by_trade_name(name) or _coolprop(name)
    except BadValue as error:
        raise BadValue(f"'{name[:60]}': {error}") from None


def names_a_liquid(name: str) -> bool:
    """Return whether a name can only be a liquid's, without loading any properties."""
    plain = name.lower()
    is_of_a_maker = _letters(name) in map(_letters, _TRADE_NAMES)
    return (
        is_of_a_maker
        or plain == "water"
        or any(word in plain for word in ("incomp", "%", "glycol"))
    )
