"""CoolProp's oils and solutions: their everyday names, and what each of its codes is."""

import re

from finrate.errors import BadValue
from finrate.inputs.fluids.glycols import read_glycol
from finrate.physics.model import Substance
from finrate.units.wording import listed

TRADE_NAMES = {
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
    "Gilotherm D12": "HCM",
    "Novec 7100": "HFE2",
    "Dynalene SF": "DSF",
    "Dynalene MV": "HCB",
    **{f"Dynalene HC-{n}": f"HC{n}" for n in (10, 20, 30, 40, 50)},
    **{f"Paratherm {grade}": f"P{grade}" for grade in ("CR", "GLT", "HE", "HR", "LR", "MR", "NF")},
    **{f"Temper -{n}": f"AS{n}" for n in (10, 20, 30, 40, 55)},
    **{f"HyCool {n}": f"HY{n}" for n in (20, 30, 40, 45, 50)},
    **{f"Tyfoxit 1.{n}": f"TY{n}" for n in (10, 15, 20, 24)},
    **{f"Zitrec S{n}": f"ZS{n}" for n in (10, 25, 40, 45, 55)},
}
_OTHER_LIQUIDS = {
    **dict.fromkeys(["DowJ2", "DEB"], "Dowtherm J"),
    **dict.fromkeys(["XLT2", "PMS2"], "Syltherm XLT"),
    **dict.fromkeys(["NBS", "Water"], "liquid water"),
    **{name: f"liquid {name.lower()}" for name in ("Acetone", "Ethanol", "Hexane")},
    "DowQ2": "Dowtherm Q",
    "PNF2": "Paratherm NF",
    "HFE": "Novec 7100",
    "PCL": "Paracryol",
    "TCO": "d-limonene",
    "NaK": "molten nitrate salt",
    "LiqNa": "liquid sodium",
    "LBE": "lead-bismuth eutectic",
    "Air": "air at one atmosphere",
}
# What is dissolved in water, by mass: the code that its name stands for, and then any others.
SOLUTES = {
    "calcium chloride": "MCA MCA2 VCA",
    "sodium chloride": "MNA MNA2 VNA",
    "magnesium chloride": "MMG2 MMG VMG",
    "lithium chloride": "MLI",
    "lithium bromide": "LiBr",
    "potassium acetate": "MKA MKA2",
    "potassium carbonate": "MKC MKC2 VKC",
    "potassium formate": "MKF",
    "methanol": "MMA MMA2 VMA",
    "ethanol": "MEA MEA2",
    "glycerol": "MGL MGL2",
    "ammonia": "MAM MAM2",
    "sea salt": "MITSW",
    "Freezium": "FRE",
}
_GLYCOLS_BY_MASS = {"ethylene glycol": "MEG MEG2", "propylene glycol": "MPG MPG2"}
# Concentrates, whose share is by volume.
CONCENTRATES = {
    "Antifrogen N": "AN",
    "Antifrogen L": "AL",
    "Antifrogen KF": "AKF",
    "Glykosol N": "GKN",
    "Pekasol L": "PKL",
    "Pekasol 2000": "PK2",
    **{f"Zitrec {grade}": f"Z{grade}" for grade in ("M", "MC", "LC", "FC", "AC")},
}
_GLYCOLS_BY_VOLUME = {"ethylene glycol": "AEG", "propylene glycol": "APG"}
# Makers of these state the share of glycol by volume.
INHIBITED_GLYCOLS = {
    **dict.fromkeys(["Dowtherm SR-1", "Dowtherm 4000", "Dowcal 100", "Jeffcool E100"], "ethylene"),
    **dict.fromkeys(["Dowfrost", "Dowfrost HD", "Dowcal 200", "Jeffcool P150"], "propylene"),
}
_OTHER_SPELLINGS = {
    "cacl2": "calcium chloride",
    "nacl": "sodium chloride",
    "mgcl2": "magnesium chloride",
    "licl": "lithium chloride",
    "libr": "lithium bromide",
    "k2co3": "potassium carbonate",
    "glycerin": "glycerol",
    "glycerine": "glycerol",
    **dict.fromkeys(["sea", "seawater"], "sea salt"),
}
_OCEAN_SALT = 0.035  # by mass
_SHARE = r"(\d+(?:[.,]\d+)?) ?(?:(?:wt|vol)\.? ?)?%"
_BY_VOLUME = r"\b(?:vol|volume|v/v)\b"
_BY_MASS = r"\b(?:mass|weight|wt|w/w)\b"
_SAYS_NOTHING = r"\b(?:in|by|of|water|brine|solution|aqueous|aq|salinity)\b"
# Glycols and alcohols are taken as themselves, and a lone "ammonia" is the pure fluid.
_ALSO_PURE = "methanol", "ethanol", "ammonia"


def letters(name: str) -> str:
    """Return a name without its case, spaces and marks."""
    return re.sub(r"[\W_]|tm\b", "", name.lower())


def _solution_words(code: str, share: float) -> str:
    for basis, table in (
        ("mass", SOLUTES | _GLYCOLS_BY_MASS),
        ("volume", CONCENTRATES | _GLYCOLS_BY_VOLUME),
    ):
        for name, codes in table.items():
            if code in codes.split():
                return f"{100 * share:.4g} % {name} by {basis} in water"
    return ""


def code_in_words(code: str, share: float | None) -> str:
    """Return what CoolProp means by a liquid's code, or no text for one of its own test fluids."""
    if share is not None:
        return _solution_words(code, share)
    by_code = {each: name for name, each in TRADE_NAMES.items()} | _OTHER_LIQUIDS
    return by_code.get(code, "")


def _solution(code: str, share: float, notes: tuple[str, ...] = ()) -> Substance:
    name = f"INCOMP::{code}[{share:.6g}]"
    return Substance("coolprop", name, _solution_words(code, share), notes=notes)


def _inhibited_glycol(product: str, share: str, by_mass: bool) -> Substance:
    basis = "mass" if by_mass else "volume"
    glycol = read_glycol(f"{share}% {INHIBITED_GLYCOLS[product]} glycol by {basis}")
    note = f", {product}, is taken as plain glycol of that share by {basis}, with no inhibitors."
    return glycol._replace(words=f"{product}, as {glycol.words}", notes=(note,))


def solution_named(typed: str) -> Substance | None:
    """Return a brine or an antifreeze, such as 20% calcium chloride; None if it names none."""
    text = typed.lower()
    share = re.search(_SHARE, text)
    rest = letters(re.sub("|".join([_SHARE, _BY_VOLUME, _BY_MASS, _SAYS_NOTHING]), " ", text))
    known = {letters(name): name for name in (*SOLUTES, *CONCENTRATES, *INHIBITED_GLYCOLS)}
    name = known.get(rest) or _OTHER_SPELLINGS.get(rest)
    if name is None or (share is None and name in _ALSO_PURE and letters(text) == name):
        return None
    if share is None and name == "sea salt":
        note = " is taken as the open ocean's water. For another, write such as 'seawater 4.2%'."
        return _solution("MITSW", _OCEAN_SALT, (note,))
    if share is None:
        raise BadValue(f"it does not say how much there is in the water. Write '20% {name}'.")
    by_mass = bool(re.search(_BY_MASS, text))
    if name in INHIBITED_GLYCOLS:
        return _inhibited_glycol(name, share[1], by_mass)
    basis = "mass" if name in SOLUTES else "volume"
    if re.search(_BY_VOLUME if name in SOLUTES else _BY_MASS, text):
        raise BadValue(f"its data are by {basis}. Give its share by {basis}.")
    code = (SOLUTES | CONCENTRATES)[name].split()[0]
    return _solution(code, float(share[1].replace(",", ".")) / 100)


def liquid_named(typed: str) -> Substance | None:
    """Return a liquid such as Therminol 66, or None if the name is of no maker that is known."""
    wanted = letters(typed)
    for name, code in TRADE_NAMES.items():
        if wanted == letters(name):
            return Substance("coolprop", f"INCOMP::{code}", name)
    products = (*TRADE_NAMES, *CONCENTRATES, *INHIBITED_GLYCOLS, "Novec 649")
    of_the_maker = [name for name in products if wanted.startswith(letters(name.split()[0]))]
    if of_the_maker and wanted != "novec649":  # that one is a pure fluid
        raise BadValue(
            f"there are data for {listed(of_the_maker)}, and no other of that make. Give its "
            "properties from the maker's sheet."
        )
    return None
