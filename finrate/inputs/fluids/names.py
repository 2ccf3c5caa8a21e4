"""A fluid's name is understood whole, or refused."""

import re
from functools import lru_cache

from finrate.errors import BadValue
from finrate.inputs.fluids.composition import Composition, by_mole, in_words, scaled
from finrate.inputs.fluids.glycols import is_about_glycol, read_glycol
from finrate.inputs.fluids.liquids import (
    TRADE_NAMES,
    code_in_words,
    letters,
    liquid_named,
    solution_named,
)
from finrate.inputs.fluids.pure import pure_named
from finrate.inputs.fluids.unknown import advice_for_a_service, why_not_a_fluid
from finrate.physics.fluids.equivalents import (
    BLENDS_WITH_OWN_DATA,
    leaving_out,
    simplified,
    traces_among,
)
from finrate.physics.fluids.library import FAILURES, blend_parts, share_range, solution_codes
from finrate.physics.fluids.oil import GRADES, mineral_oil
from finrate.physics.model import AIR, STEAM, WATER, Substance

_BUILT_IN = {"air": AIR, "dry air": AIR, "water": WATER, "steam": STEAM}
_BUILT_IN |= dict.fromkeys(["chilled water", "cooling water", "hot water"], WATER)
_BUILT_IN |= dict.fromkeys(["cold water", "tap water", "city water", "distilled water"], WATER)
_BUILT_IN |= dict.fromkeys(["di water", "pure water", "wasser", "eau", "agua"], WATER)
_BUILT_IN |= dict.fromkeys(["bfw", "feedwater", "feed water", "boiler feed water"], WATER)
_OIL = (
    r"(?:(?:lube|mineral) oil,? )?(?:iso[ -]?vg|iso|vg)[ -]?(\d{1,4})(?: (?:lube |mineral )?oil)?"
)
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
    if backend.upper() == "INCOMP":
        return _by_liquid_code(name, fluid)
    if re.search(r"[\[\]&]", fluid):
        return mixture(typed_composition(fluid))
    return Substance("coolprop", name, name)


def _code_and_share(fluid: str) -> tuple[str, float | None]:
    found = re.fullmatch(rf"(\w+)(?:-({_SHARE})%|\[({_SHARE})\])?", fluid)
    if found is None:
        raise BadValue("write a solution as INCOMP::MCA-20% or INCOMP::MCA[0.2], with a point.")
    code, percentage, fraction = found.groups()
    if percentage:
        return code, float(percentage) / 100
    return code, float(fraction) if fraction else None


def _by_liquid_code(name: str, fluid: str) -> Substance:
    words = code_in_words(*_code_and_share(fluid))
    return Substance("coolprop", name, f"{words} ({name})" if words else name)


def _oil(grade: int) -> Substance:
    if grade not in GRADES:
        grades = ", ".join(map(str, GRADES))
        raise BadValue(f"the grades of oil that are known are {grades}. Give its properties.")
    return mineral_oil(grade)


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


@lru_cache(maxsize=256)
def read_fluid(name: str) -> Substance:
    """Return the fluid that a name stands for, or raise BadValue.

    A name of no other form is taken to be CoolProp's, which is not loaded to find out.
    """
    plain = " ".join(name.lower().split())
    try:
        if len(name) > 400:
            raise BadValue("it is far longer than a fluid's name. Check it.")
        if plain in _BUILT_IN:
            return _BUILT_IN[plain]
        if "::" in name or "&" in name:
            return _coolprop(name)
        if oil := re.fullmatch(_OIL, plain):
            return _oil(int(oil[1]))
        if solution := solution_named(name):
            return solution
        if is_about_glycol(plain):
            if advice := advice_for_a_service(name):  # such as TEG
                raise BadValue(advice)
            return read_glycol(plain)
        return liquid_named(name) or _coolprop(name)
    except BadValue as error:
        raise BadValue(f"'{name[:60]}': {error}") from None


def _check_share(substance: Substance) -> None:
    code, share = _code_and_share(substance.name.rpartition("::")[2])
    if code not in solution_codes() or share is None:
        return
    least, most = share_range(code)
    if not least - 1e-9 <= share <= most + 1e-9:
        raise BadValue(
            f"'{substance.words}' has data from {100 * least:.3g} to {100 * most:.3g} %. Check the "
            "share, or give its properties."
        )


@lru_cache(maxsize=256)
def known_fluid(name: str) -> Substance:
    """Return the fluid that a name stands for, if there are data for it, or raise BadValue."""
    substance = read_fluid(name)
    if substance.source == "coolprop" and substance.name.upper().startswith("INCOMP::"):
        _check_share(substance)
    elif substance == Substance("coolprop", name, name):
        found = pure_named(name)
        if found is None:
            raise BadValue(f"'{name[:60]}': {why_not_a_fluid(name)}")
        return found
    return substance


def names_a_liquid(name: str) -> bool:
    """Return whether a name can only be a liquid's, without loading any properties."""
    plain = name.lower()
    is_of_a_maker = letters(name) in map(letters, TRADE_NAMES)
    return (
        is_of_a_maker
        or _BUILT_IN.get(plain) == WATER
        or bool(re.fullmatch(rf"{_OIL}|sea ?water", plain))
        or any(word in plain for word in ("incomp", "%", "glycol"))
    )
