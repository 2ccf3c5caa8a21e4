"""What a column's header says that it holds.

A header is recognised only when every word of it is known, so "printed duty" and "room
temperature" are passed over rather than mistaken for a role.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from finrate.inputs.tables.cells import CLOCK_UNITS
from finrate.inputs.tables.headers import bracketed_unit, name_and_unit
from finrate.units.quantities import find_unit, names_datum

_TEMPERATURE = ("temperature",)
_FLOW = ("mass_flow", "volume_flow", "standard_flow")
_AMOUNT = ("mass", "volume")

# A stream's role is one of these, after its prefix: inlet, outside_inlet, hot_inlet.
STREAMS = ("", "outside_", "hot_", "cold_")
PARTS: dict[str, tuple[str, ...]] = {
    "flow": _FLOW,
    "inlet": _TEMPERATURE,
    "outlet": _TEMPERATURE,
    "collected": _AMOUNT,
    "gross": _AMOUNT,
    "tare": _AMOUNT,
    "time": ("time",),
    "pressure": ("pressure",),
}
# Each role, with the quantities that it may be in.
ROLES: dict[str, tuple[str, ...]] = {
    "run": (),
    **{stream + part: quantities for stream in STREAMS for part, quantities in PARTS.items()},
    "bath": _TEMPERATURE,
    "steam_pressure": ("pressure",),
    "steam_temperature": _TEMPERATURE,
    "steam_outlet_temperature": _TEMPERATURE,
    "barometer": ("pressure",),
    "arrangement": (),
    "duty": ("duty",),
    "difference": ("temperature_difference",),
    "inlet_pressure": ("pressure",),
    "outlet_pressure": ("pressure",),
    "condensate": _AMOUNT + _FLOW[:2],
    "condensate_temperature": _TEMPERATURE,
    "outside_pressure_drop": ("air_pressure_drop",),
    "face_velocity": ("air_velocity",),
}
NONE = "none"  # in place of a column: no header is to be taken for this role

_MEANINGS = {
    "in": (
        "in inlet entering entry entrance upstream ein eintritt einlass zulauf entree entrada"
        " ingresso supply vorlauf"
    ),
    "out": (
        "out outlet exit leaving downstream aus austritt auslass ablauf sortie salida uscita uit"
        " return rucklauf"
    ),
    "temperature": "t temp temperature temperatures temperatur temperatura thermometer theta θ",
    "flow": (
        "flow flowrate dot mdot vdot massflow durchfluss massenstrom volumenstrom debit caudal"
        " portata debiet"
    ),
    "amount": "collected weight weighed mass volume amount net",
    "gross": "gross brutto",
    "tare": "tare tara",
    "pressure": "p pressure press druck",
    "ambient": "barometer barometric baro ambient amb atmospheric atm room luftdruck",
    "velocity": "velocity speed face frontal geschwindigkeit anstromgeschwindigkeit",
    "time": "time duration elapsed zeit dauer",
    "duty": "duty heat load power",
    "difference": "difference diff delta lmtd mtd drop loss",
    "bath": "bath tank trough bad bain bano bagno",
    "steam": "steam dampf sat saturation",
    "condensate": "condensate cond kondensat",
    "outside": "outside outer shell shellside annulus jacket external",
    "inside": "inside inner tube tubeside",
    "water": "water wasser eau agua h2o cw",
    "air": "air luft aire",
    "other": (
        "oil ol aceite huile glycol glykol brine ethanol methanol kerosene diesel nitrogen helium"
        " argon gas refrigerant"
    ),
    "hot": "hot warm hw",
    "cold": "cold kalt",
    "run": "run test trial point no nr number id versuch messung essai",
    "mean": "avg average mean",
    "": (
        "side fluid liquid liq coolant cooling chilled stream of rate volumetric vol measured"
        " overall total log transfer collection gauge absolute m w v q f pv actual"
    ),
}
# These could mean much else, so a header that leans on them gives way to one that does not.
_SHORT_FORMS = {
    "in": "i inp input",
    "out": "o output",
    "hot": "h heiss chaud chaude caliente quente",
    "cold": "c cool froid froide fria frio",
    "air": "a",
    "flow": "fr vazao flujo rotameter flowmeter",
    "run": "exp experiment obs observation reading case sr sl",
    "": "the de del da du",
}
_WEAK = {word: meaning for meaning, words in _SHORT_FORMS.items() for word in words.split()}
_WORDS = {word: meaning for meaning, words in _MEANINGS.items() for word in words.split()} | _WEAK
_CONTRACTIONS = {
    "dt": "delta t",
    "deltat": "delta t",
    "dp": "delta p",
    "th": "t hot",
    "tc": "t cold",
    "thi": "t hot in",
    "tho": "t hot out",
    "tci": "t cold in",
    "tco": "t cold out",
    "mh": "hot flow",
    "mc": "cold flow",
    "tw": "t water",
    "twi": "t water in",
    "two": "t water o",
    "tb": "t bath",
    "ewt": "t water in",
    "lwt": "t water out",
    "eat": "t air in",
    "lat": "t air out",
    "pd": "delta p",
    "apd": "air delta p",
    "druckverlust": "delta p",
    "dampfdruck": "steam p",
}
# Symbols run together: Qh, Vc, ma; Ti, Thin, Tcout, Tao; hi, co.
_FLOW_SYMBOL = re.compile(r"(?:[qvmwf]|mdot|vdot)([hcwa])$")
_END_SYMBOL = re.compile(r"t?([hcwa]|hot|cold|air|water)?(i|o|in|out)$|t(i|o|in|out)([hcwa])$")
_FOR_AMOUNT = re.compile(
    r"\b(?:taken )?(?:for|per|für|to (?:collect|fill))\s*([0-9][\d.,]*\s*[a-z]+³?3?)", re.IGNORECASE
)
_TAG = re.compile(r"\b[TFP][A-Z]{1,2}[-_]?(?=\d)")  # an instrument's, as in "TT-101 Inlet"
_UNIT_KINDS = {
    "temperature": ("temperature", "temperature_difference"),
    "flow": _FLOW,
    "amount": _AMOUNT,
    "pressure": ("pressure",),
    "time": ("time",),
    "duty": ("duty",),
    "velocity": ("air_velocity",),
}


class Heading(NamedTuple):
    role: str
    name: str
    unit: str  # as typed; it may be missing, or wrong for the role
    numbered: bool = False  # one of several thermometers
    fluid: str = ""  # water, air, or the header's word for another
    side: str = ""  # inside or outside, when the header says so
    weak: bool = False  # it leans on a short form
    amount: str = ""  # as in "Time for 50 kg"
    mapped: bool = False  # by --column or --value
    constant: str = ""  # the number, for a reading that is no column
    overruled: str = ""  # the unit in the file, if a mapping gives one too


def _split_word(word: str) -> list[str]:
    if word in _CONTRACTIONS:
        return _CONTRACTIONS[word].split()
    if word in _WORDS:
        return [word]
    for cut in range(1, len(word)):  # Tin, Tbath, Badtemperatur
        head, tail = word[:cut], word[cut:]
        if head in _WORDS and tail in _WORDS and len(tail) > 1 and (cut > 1 or head in "tp"):
            return [head, tail]
    if flow := _FLOW_SYMBOL.match(word):
        return [flow[1], "q"]
    end = _END_SYMBOL.match(word)
    return [part for part in end.groups() if part] if end else [word]


def _words(name: str) -> list[str]:
    name = _TAG.sub(" ", name) if re.search(r"[a-z]{2}", name) else name
    name = name.replace("Δ", " delta ").replace("∆", " delta ").replace("ṁ", " mdot ")
    name = re.sub(r"(?<![A-Za-z])(?:d[PT]|[mvV]Dot)", lambda symbol: symbol[0].lower(), name)
    name = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.replace("H2O", "water")).lower()
    return [part for word in re.findall(r"[^\W\d_]+|\d+", name) for part in _split_word(word)]


def fluid_named(name: str) -> str:
    """Return the fluid in a header, if any. Beside another, as in glycol-water, water gives way."""
    words = [word for word in _words(name.replace("CO2", "gas")) if word != "a"]
    for meaning in ("other", "air", "water"):
        for word in words:
            if _WORDS.get(word) == meaning:
                return word if meaning == "other" else meaning
    return ""


def main_fluid(headings: Iterable[Heading]) -> str:
    """Return the fluid that these headings name, if any. Beside another, water gives way."""
    named = [heading.fluid for heading in headings if heading.fluid]
    others = [name for name in named if name != "water"]
    return (others or named or [""])[0]


def meanings_in(name: str) -> set[str]:
    """Return those of the known words. A short form counts only if all are known; a tag never."""
    words = _words(_TAG.sub(" ", name))
    whole = all(word in _WORDS or word.isdigit() for word in words)
    return {_WORDS[word] for word in words if word in _WORDS and (whole or word not in _WEAK)}


def _kind(meanings: set[str], unit: str) -> str | None:
    """Return the kind of reading: by the unit, else by a word for it, else as the words imply."""
    for kind, quantities in _UNIT_KINDS.items():
        if unit and any(_is_unit(unit, quantity) for quantity in quantities):
            return kind
    for kind in "pressure", "flow", "time", "duty", "temperature", "velocity", "amount", "run":
        if kind in meanings:
            return kind
    if meanings & {"in", "out", "bath", "difference"}:
        return "temperature"
    return "amount" if meanings & {"gross", "tare"} else None


def _temperature_role(meanings: set[str], stream: str, end: str) -> str | None:
    if "difference" in meanings:
        return "difference"
    if "condensate" in meanings:
        return "condensate_temperature"
    if "steam" in meanings:
        return "steam_outlet_temperature" if end == "outlet" else "steam_temperature"
    if "bath" in meanings or (not end and "outside" in meanings):
        return None if end == "outlet" else "bath"
    return stream + end if end else None


def _pressure_role(meanings: set[str], stream: str, end: str) -> str | None:
    if "difference" in meanings:
        return None if meanings & {"water", "inside", "steam"} else "outside_pressure_drop"
    if "condensate" in meanings:
        return "outlet_pressure"
    if meanings & {"water", "air", "other"} and "steam" not in meanings:
        return None if end == "outlet" else stream + "pressure"
    return f"{end}_pressure" if end else "steam_pressure"


def _role(meanings: set[str], kind: str | None) -> str | None:
    stream = next((f"{each}_" for each in ("outside", "hot", "cold") if each in meanings), "")
    if not stream and "air" in meanings and "inside" not in meanings:
        stream = "outside_"
    end = "inlet" if "in" in meanings else ""
    if "out" in meanings:
        end = "outlet"
    if {"hot", "cold"} <= meanings:
        return None
    if "ambient" in meanings:
        return "barometer" if kind == "pressure" and "difference" not in meanings else None
    if kind == "temperature":
        return _temperature_role(meanings, stream, end)
    if kind == "pressure":
        return _pressure_role(meanings, stream, end)
    if kind == "velocity":
        return None if meanings & {"water", "inside", "other"} else "face_velocity"
    if kind in ("flow", "amount", None) and meanings & {"condensate", "steam", "bath"}:
        return "condensate" if "condensate" in meanings else None
    if kind == "amount":
        return stream + next((each for each in ("gross", "tare") if each in meanings), "collected")
    if kind in ("flow", "time"):
        return stream + kind
    return kind if kind in ("duty", "run") and "difference" not in meanings else None


def _classify(name: str, unit: str) -> Heading | None:
    amount = _FOR_AMOUNT.search(name)
    words = _words(_FOR_AMOUNT.sub(" ", name))
    if name.strip() == "#":
        return Heading("run", name, "")
    if not words or not all(word in _WORDS or word.isdigit() for word in words):
        return None
    meanings = {_WORDS.get(word, "") for word in words}
    kind, named = _kind(meanings, unit), _kind(meanings, "")
    if kind is None and len(words) == 2 and {"q", "m", "v", "w", "f"} & set(words):
        kind = "flow" if meanings & {"hot", "cold"} else None  # as in m.hot
    if kind is None and any(word.startswith("baro") for word in words):
        kind = "pressure"
    # A unit of another kind than the words name is the header's mistake, to be reported as such.
    either = named == "amount" or (words == ["t"] and kind == "time")
    if named in meanings and named != kind and not either:
        kind = named
    role = _role(meanings, kind)
    if role is None or (amount and kind != "time"):
        return None
    return Heading(
        role,
        name.strip(),
        with_datum(name, unit) if kind == "pressure" else unit,
        numbered=any(word.isdigit() for word in words) and "mean" not in meanings,
        fluid=fluid_named(name) or ("air" if "air" in meanings else ""),
        side=next((side for side in ("outside", "inside") if side in meanings), ""),
        weak=any(word in _WEAK for word in words) or words in (["w", "q"], ["water", "o"]),
        amount=amount[1] if amount else "",
    )


def with_datum(name: str, unit: str) -> str:
    """Return the unit, with gauge or absolute added if the name of a pressure says so."""
    datum = re.search(r"gauge|absolute", name, re.IGNORECASE)
    marked = f"{unit} {datum[0].lower()}" if datum and not names_datum(unit) else unit
    return marked if find_unit(marked, "pressure") else unit


def _is_unit(unit: str, quantity: str) -> bool:
    return bool(find_unit(unit, quantity) or (quantity == "time" and CLOCK_UNITS.match(unit)))


def unit_fits(role: str, unit: str) -> bool:
    return any(_is_unit(unit, quantity) for quantity in ROLES[role])


@lru_cache(maxsize=4096)
def recognise(header: str, unit_below: str = "") -> Heading | None:
    """Return what a header holds, if it is known. `unit_below` is its cell in a row of units."""
    header = " ".join(header.split())
    if not header or len(header) > 80:
        return None
    for name, unit in name_and_unit(header):
        heading = _classify(name, unit)
        if heading and unit_fits(heading.role, unit) and _means_the_same(heading, header):
            if unit_below and unit.lower() in ("c", "h", "atm"):  # no unit, in T_in_c or p_atm
                break
            return heading
    bracketed = bracketed_unit(header)
    return _classify(header, unit_below) or (bracketed and _classify(*bracketed)) or None


def _means_the_same(split: Heading, header: str) -> bool:
    """Return whether a header's last word is truly a unit. In "Water T", T is not tonnes."""
    return (
        split.unit.lower() not in ("t", "w", "p", "h", "d")
        or not header.endswith(split.unit)
        or split.role in ("duty", "time")
    )
