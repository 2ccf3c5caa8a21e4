"""Read unit expressions as engineers type them.

Everything after a slash is in the denominator, so `Btu/hr ft2 F` means what it does on a data
sheet. Two symbols may be run together (`mK`, `hrft2`), but never so that one of them cancels.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

Dimension = tuple[int, ...]  # exponents of length, mass, time, temperature, amount

INCH = 0.0254
FOOT = 0.3048
POUND = 0.45359237
BTU = 1055.05585262  # International Table
GRAVITY = 9.80665
ATMOSPHERE = 101325.0
RANKINE = 5 / 9
GAS_CONSTANT = 8.314462618
WATER_AT_60_F = 999.016  # kg/m³, to which specific gravity refers

# Each standard volume's temperature, at one atmosphere. Fan makers' scfm is not the gas trade's.
STANDARD_STATES = {
    "scfm": (294.2611111111111, "70 °F and 14.696 psia"),
    "scf": (288.7055555555556, "60 °F and 14.696 psia"),
    "ncm": (273.15, "0 °C and 101.325 kPa"),
    "scm": (288.15, "15 °C and 101.325 kPa"),
}
_MOLES = {name: ATMOSPHERE / (GAS_CONSTANT * state[0]) for name, state in STANDARD_STATES.items()}
_SCF = FOOT**3 * _MOLES["scf"]
_STANDARD_AIR = 0.075 * POUND / FOOT**3  # kg/m³, as API 661 and the fan makers have it
_BARREL = 42 * 231 * INCH**3

_FORCE, _PRESSURE = (1, 1, -2, 0, 0), (-1, 1, -2, 0, 0)
_LONGEST_EXPRESSION = 60
_MOST_READINGS = 32


class Symbol(NamedTuple):
    """One symbol of an expression."""

    dimension: Dimension
    power: int = 1
    is_joined: bool = False  # it was run together with another, as in mK


class UnitReading(NamedTuple):
    """One way to read an expression: its size in SI, its dimension and its symbols."""

    factor: float
    dimension: Dimension
    symbols: tuple[Symbol, ...] = ()

    def times(self, other: "UnitReading", power: int = 1) -> "UnitReading":
        """Return this reading multiplied by a power of another."""
        exponents = zip(self.dimension, other.dimension, strict=True)
        dimension = tuple(a + b * power for a, b in exponents)
        raised = tuple(Symbol(s.dimension, s.power * power, s.is_joined) for s in other.symbols)
        return UnitReading(self.factor * other.factor**power, dimension, self.symbols + raised)

    @property
    def cancels(self) -> bool:
        """Return whether a symbol that was run together with another cancels out."""
        for joined in self.symbols:
            if joined.is_joined:
                powers = [each.power for each in self.symbols if each.dimension == joined.dimension]
                if sum(powers) == 0:
                    return True
        return False

    @property
    def has_stray_force(self) -> bool:
        """Return whether a symbol is read as a force, though the whole is no pressure."""
        has_force = any(symbol.dimension == _FORCE for symbol in self.symbols)
        return has_force and self.dimension != _PRESSURE


_ONE = UnitReading(1.0, (0, 0, 0, 0, 0))

_SYMBOLS: dict[Dimension, dict[str, float]] = {
    (0, 0, 0, 0, 0): {"1 fin fins": 1, "%": 0.01, "ppm": 1e-6},
    (1, 0, 0, 0, 0): {
        "m meter meters metre metres": 1,
        "mm millimeter millimeters millimetre millimetres": 1e-3,
        "cm": 0.01,
        "dm": 0.1,
        "km": 1e3,
        "um micron microns": 1e-6,
        "in inch inches": INCH,
        "mil mils thou": INCH / 1000,
        "ft foot feet": FOOT,
    },
    (-1, 0, 0, 0, 0): {"fpi": 1 / INCH, "fpm": 1},
    (3, 0, 0, 0, 0): {
        "l liter liters litre litres ltr": 1e-3,
        "ml cc": 1e-6,
        "megalitre megalitres megaliter megaliters": 1e3,
        "gal gallon gallons usgal": 231 * INCH**3,
        "bbl barrel barrels": _BARREL,
        "kbbl": 1e3 * _BARREL,
        "acf": FOOT**3,
    },
    (0, 1, 0, 0, 0): {
        "kg": 1,
        "g gm gram grams": 1e-3,
        "t tonne tonnes": 1e3,
        "lb lbs lbm pound pounds": POUND,
        "klb klbs klbm": 1e3 * POUND,
    },
    (0, 0, 1, 0, 0): {
        "s sec second seconds": 1,
        "min minute minutes": 60,
        "h hr hrs hour hours": 3600,
        "d day days": 86400,
    },
    (0, 0, 0, 1, 0): {
        "k c kelvin kelvins celsius centigrade": 1,
        "f r fahrenheit rankine": RANKINE,
    },
    (1, 0, -1, 0, 0): {"fps": FOOT, "fpm": FOOT / 60},
    (3, 0, -1, 0, 0): {
        "gpm usgpm": 231 * INCH**3 / 60,
        "gph": 231 * INCH**3 / 3600,
        "lpm": 1e-3 / 60,
        "lph": 1e-3 / 3600,
        "cfm acfm icfm": FOOT**3 / 60,
        "cfh acfh": FOOT**3 / 3600,
        "bpd bopd bpsd": _BARREL / 86400,
        "bph": _BARREL / 3600,
    },
    (0, 1, -1, 0, 0): {"pph": POUND / 3600, "kpph": POUND / 3.6, "kgps": 1}
    | {"tph": 1e3 / 3600, "tpd": 1e3 / 86400},
    (-2, 1, -1, 0, 0): {"sfpm": _STANDARD_AIR * FOOT / 60, "smps": _STANDARD_AIR},
    (0, 0, 0, 0, 1): {"mol": 1, "kmol kgmol kgmole": 1e3, "lbmol lbmole": 1e3 * POUND}
    | {"scf": _SCF, "mscf": 1e3 * _SCF, "mmscf": 1e6 * _SCF}
    | {"ncm": _MOLES["ncm"], "kncm": 1e3 * _MOLES["ncm"], "mmncm": 1e6 * _MOLES["ncm"]}
    | {"scm": _MOLES["scm"], "kscm": 1e3 * _MOLES["scm"], "mmscm": 1e6 * _MOLES["scm"]}
    | {"ncmlitre": 1e-3 * _MOLES["ncm"]},
    (0, 0, -1, 0, 1): {
        "scfm": FOOT**3 * _MOLES["scfm"] / 60,
        "scfh": _SCF / 3600,
        "scfd": _SCF / 86400,
        "mscfd": 1e3 * _SCF / 86400,
        "mmscfd": 1e6 * _SCF / 86400,
        "scmh": _MOLES["scm"] / 3600,
        "scmd": _MOLES["scm"] / 86400,
        "mmscmd": 1e6 * _MOLES["scm"] / 86400,
    },
    (2, 0, -1, 0, 0): {"cst centistokes": 1e-6, "stokes": 1e-4},
    (-3, 1, 0, 0, 0): {"sg": WATER_AT_60_F},
    (1, 1, -2, 0, 0): {"n newton newtons": 1, "lbf lb": POUND * GRAVITY, "kgf kg": GRAVITY},
    (2, 1, -2, 0, 0): {
        "j joule joules": 1,
        "kj": 1e3,
        "MJ": 1e6,
        "GJ": 1e9,
        "kwh": 3.6e6,
        "cal calorie calories": 4.1868,
        "kcal": 4186.8,
        "Mcal MCal MCAL": 4.1868e6,
        "gcal mmkcal": 4.1868e9,
    }
    | {"btu btus": BTU, "kbtu": BTU * 1e3, "mmbtu": BTU * 1e6},
    (2, 1, -3, 0, 0): {
        "w watt watts": 1,
        "kw": 1e3,
        "MW": 1e6,
        "mW": 1e-3,
        "hp bhp horsepower": 550 * FOOT * POUND * GRAVITY,
        "btuh": BTU / 3600,
        "mbh kbtuh": BTU / 3.6,
        "mmbh mmbtuh": 1e6 * BTU / 3600,
        "TR RT": 12000 * BTU / 3600,
    },
    (-1, 1, -2, 0, 0): {
        "pa pascal pascals": 1,
        "hpa mbar": 100,
        "kpa": 1e3,
        "MPa Mpa mpa MPA": 1e6,
        "mPa": 1e-3,
        "gpa": 1e9,
        "bar bars": 1e5,
        "atm atmosphere atmospheres": ATMOSPHERE,
        "psi": POUND * GRAVITY / INCH**2,
        "ksi": 1e3 * POUND * GRAVITY / INCH**2,
        "Mpsi msi": 1e6 * POUND * GRAVITY / INCH**2,
        "inwc inwg": 1e3 * GRAVITY * INCH,
        "mmwc mmwg": GRAVITY,
        "inhg": 13595.1 * GRAVITY * INCH,
        "mmhg": 13.5951 * GRAVITY,
        "torr": ATMOSPHERE / 760,
    },
    (-1, 1, -1, 0, 0): {"cp centipoise mpas": 1e-3, "poise": 0.1},
}


def _readings_by_name() -> dict[str, list[UnitReading]]:
    table: dict[str, list[UnitReading]] = {}
    for dimension, groups in _SYMBOLS.items():
        symbols = (Symbol(dimension),)
        for names, factor in groups.items():
            for name in names.split():
                table.setdefault(name, []).append(UnitReading(factor, dimension, symbols))
    return table


# Lower-case entries match in any case. The others match exactly: mW is not MW.
_TABLE = _readings_by_name()

# Only these may be run together; with more, typing slips would find a reading.
_JOINABLE = frozenset("m cm in ft h hr s k c f r kg lb w pa btu".split())  # noqa: SIM905
_JOINABLE_SECOND = _JOINABLE - {"w", "pa", "btu"}

_PREFIXES = {"milli": "m", "hecto": "h", "kilo": "k", "mega": "M", "giga": "G"}
_SPELT = {
    "watt": "W",
    "joule": "J",
    "pascal": "Pa",
    "gram": "g",
    "gramme": "g",
    "calorie": "cal",
    "bar": "bar",
}


def _abbreviated(unit: re.Match[str]) -> str:
    """Return such as MW for MegaWatts."""
    return _PREFIXES[unit[1].lower()] + _SPELT[unit[2].lower()]


def _water_gauge(unit: re.Match[str]) -> str:
    return f"{unit[1][:2]}wc"


# Each is tried only on a text that holds one of its signs, which spares compiling the rest.
_REWRITES: tuple[tuple[str, str, str | Callable[[re.Match[str]], str]], ...] = (
    ("ton", r"^\s*(?:refrigeration tons?|tons?(?: of)?(?: ref(?:rig(?:eration)?)?\.?)?)\s*$", "TR"),
    ("h2o aq ws water", r"\b(in|inch|inches|mm)\.? ?(?:h2o|aq|ws|(?:of )?water)\b", _water_gauge),
    ("° deg", r"°|(?<![a-z])deg(?:rees?)?[._ ]?", " "),
    ("oc of 0c 0f", r"(?<![a-z\d])[o0](?=[cf]\b)", " "),  # oC, for want of a degree sign
    ("3", r"\bmm?([ns]) ?m\^?3", r"mm\1cm"),  # before a metric unit, M is a million
    ("3", r"\b(k?[ns]) ?m\^?3", r"\1cm"),
    ("e3m", r"\be3m\^?3", "kscm"),  # as Canada's gas is measured
    ("e6m", r"\be6m\^?3", "mmscm"),
    ("nl", r"\bnl(?= ?/)", "ncmlitre"),
    ("nlpm", r"\bnlpm\b", "ncmlitre/min"),
    ("ml", r"(?-i:\bM[Ll])(?= ?/ ?[dh])", "megalitre"),  # a logger's ML/MIN is in millilitres
    ("[", r"\[([^][]*)\]", r"(\1)"),
    ("m*", r"^m\*kcal(?=/)", "gcal"),  # PRO/II's M* is a million
    ("m*", r"^m\*kj(?=/)", "GJ"),
    ("m*", r"^m\*watt$", "MW"),
    ("mm", r"\bmm[ *]+(btu|kcal)", r"mm\1"),
    ("h2o", r"\s*h2o", "wc"),
    ("m/s", r"^s ?m/s$", "smps"),
    (" ".join(_PREFIXES), rf"\b({'|'.join(_PREFIXES)})[ -]?({'|'.join(_SPELT)})s?\b", _abbreviated),
    ("square", r"\bsquare\s+([a-z]+)", r"\g<1>2"),
    ("cubic", r"\bcubic\s+([a-z]+)", r"\g<1>3"),
    ("w.", r"\bw\.([cg])\b\.?", r"w\1"),
    ("wc wg hg", r"\b(in|mm)\.? (wc|wg|hg)\b", r"\1\2"),
    ("sq", r"\bsq\.?\s*([a-z]+)", r"\g<1>2"),
    ("cu", r"\bcu\.?\s*([a-z]+)", r"\g<1>3"),
    ("per", r"\bper\b", "/"),
    ("\" '' ′′ ” “", r"\"|''|′′|[”“]", " in "),
    ("' ′ ’", r"['′’]", " ft "),
    ("μ µ", r"[μµ]", "u"),
    ("^ **", r"\s*(?:\^|\*\*)\s*(?:\((-?\d)\))?", r"\1"),
)
_TOKEN = re.compile(r"(?:[A-Za-z]+(?:-?\d)?)+|\)(?:-?\d)?|[(/%]|1(?= ?/)|[\s*.·⋅•×_-]+")
_POWER = re.compile(r"([A-Za-z]+|[%1])(-?\d)?")


@lru_cache(maxsize=1024)
def tidy(text: str) -> str:
    """Return the text in plain spelling: superscripts, degree signs and inch marks become ASCII."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°"))
    text = text.replace("−", "-").replace("–", "-")
    for signs, pattern, replacement in _REWRITES:
        lowered = text.lower()
        if any(sign in lowered for sign in signs.split()):
            text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    return text.strip()


def _joined(name: str) -> UnitReading:
    reading = _TABLE[name][0]
    return reading._replace(symbols=(Symbol(reading.dimension, is_joined=True),))


def _as_two_symbols(letters: str, power: int) -> list[UnitReading]:
    """Return the readings of letters such as mK. The power belongs to the second symbol."""
    found = []
    for cut in range(1, min(len(letters), 4)):
        head, tail = letters[:cut], letters[cut:]
        # At the head of a word, these are prefixes rather than temperatures or the metre.
        is_prefix = head in ("k", "c", "f") or (head == "M" and not letters.isupper())
        if is_prefix or head.lower() not in _JOINABLE or tail.lower() not in _JOINABLE_SECOND:
            continue
        first, second = _joined(head.lower()), _joined(tail.lower())
        # Two lengths in a row (min, mft) would only ever be a misreading.
        if first.dimension != second.dimension:
            found.append(first.times(second, power))
    return found


def _word(letters: str, power: int) -> list[UnitReading]:
    """Return the readings of a run of letters, with the power that follows them."""
    if letters in ("Mm", "Ml", "Mbar", "Gm"):  # mega or giga, whatever was meant
        return []
    whole = _TABLE.get(letters) or _TABLE.get(letters.lower(), [])
    found = [_ONE.times(reading, power) for reading in whole]
    # A known word stays whole, but for those in W/Km and Btu/lbF.
    if whole and letters.lower() != "lbf" and letters not in ("Km", "Cm", "KM"):
        return found
    return found + _as_two_symbols(letters, power)


def _combine(left: list[UnitReading], right: list[UnitReading], power: int) -> list[UnitReading]:
    return [a.times(b, power) for a, b in islice(product(left, right), _MOST_READINGS)]


def _group(tokens: list[str], nested: bool) -> list[UnitReading]:
    """Consume tokens up to the closing bracket, or to the end, and return their readings."""
    found = [_ONE]
    sign = 1
    ends_in_a_slash = False
    while tokens:
        token = tokens.pop(0)
        if token == "/":
            sign = -1
            ends_in_a_slash = True
        elif token.startswith(")"):
            if not nested:
                return []
            return _combine([_ONE], found, int(token.removeprefix(")") or 1))
        elif token == "(":
            found = _combine(found, _group(tokens, nested=True), sign)
            ends_in_a_slash = False
        else:
            for letters, power in _POWER.findall(token):
                found = _combine(found, _word(letters, int(power or 1)), sign)
                ends_in_a_slash = False
    if nested or ends_in_a_slash:
        return []
    return found


@lru_cache(maxsize=1024)
def readings(text: str) -> tuple[UnitReading, ...]:
    """Return every way to read the expression, likeliest first; none if it is not a unit."""
    if len(text) > _LONGEST_EXPRESSION:
        return ()
    plain = tidy(text)
    tokens = _TOKEN.findall(plain)
    if "".join(tokens) != plain or (text.strip() and not _POWER.search(plain)):
        return ()
    try:
        found = [each for each in _group(tokens, nested=False) if not each.cancels]
    except (OverflowError, ZeroDivisionError):
        return ()
    if re.search(r"(?:lb|kg)(?!f\b)", plain.lower()) or "/lbf" in plain.lower():
        # A pound or a kilogram is a force only in a pressure, as in kg/cm2.
        found = [each for each in found if not each.has_stray_force]
    return tuple(found)


def standard_state(text: str) -> str:
    """Return the standard state of a unit such as scfm or Nm³/h, in words; else no text."""
    found = re.search("|".join(STANDARD_STATES), tidy(text).lower())
    return STANDARD_STATES[found[0]][1] if found else ""
