"""The text of one key becomes its value."""

import re
from functools import lru_cache
from itertools import pairwise
from typing import Any

from finrate.errors import BadValue, suggest
from finrate.inputs.document.doubts import has_doubt, parse_doubtful
from finrate.inputs.document.hints import NO_PLATE_FINS, PLATE_FIN_WORDS
from finrate.inputs.document.keys import KEYS, Key
from finrate.inputs.fluids.composition import Composition, parse_composition
from finrate.inputs.measures import parse_measure
from finrate.inputs.numbers import DecimalMark, split_number
from finrate.inputs.pairs import PairOfValues
from finrate.physics.metals import ALIASES, METALS
from finrate.physics.model import Curve, Doubt
from finrate.units.expressions import ATMOSPHERE
from finrate.units.quantities import System, find_unit

_METAL_WORDS = {
    "aluminium": "aluminum",
    "al": "aluminum",
    "cu": "copper",
    "ni": "nickel",
    "cuni": "copper nickel",
    "cupronickel": "copper nickel",
    "cupro": "copper",
    "ss": "stainless",
    "ti": "titanium",
    "aisi": "",
    "type": "",
    "astm": "",
    "sa": "a",
}


_OTHER_WORDS = {
    "metric": "SI",
    "imperial": "US",
    **dict.fromkeys(["l", "lfoot", "lfin", "lfooted", "tensionwound", "wrapon"], "wrapped"),
    **dict.fromkeys(["ll", "llfoot", "llfin", "doublel", "overlappedl"], "overlapped"),
    **dict.fromkeys(["overlappedlfoot", "overlappedfooted"], "overlapped"),
    **dict.fromkeys(["kl", "klm", "klfoot", "klfin", "knurledl", "knurledlfoot"], "knurled"),
    **dict.fromkeys(["g", "gfin", "grooved"], "embedded"),
    "hfwelded": "welded",
    "triangular": "staggered",
    "countercurrent": "counter",
    "counterflow": "counter",
    "parallel": "co-current",
}


Value = float | str | tuple[float, ...] | Curve | Composition

# A relative humidity with the temperature at which the gas was drawn in: 80 % at 30 C.
_AS_DRAWN = r"(?i)(.*?)\s*(?:r\.?h\.?)?\s*(?:\bat\b|@)\s*(.+)"
_BASIS = re.compile(r"(?i)[\s,]*\(?\b(dry|wet)(?: (?:basis|gas|air))?\)?$")
_MOST_PARTS = 100
_LONGEST_VALUE = 400  # characters
_INTAKE_TEMPERATURES = 200, 372  # K
_HIGHEST_X = 1e6  # in SI, of a curve's temperatures or flows
_UNEVEN_TOLERANCE = r"\d.*\+\s*[\d.].*/\s*[-−]\s*[\d.]"  # 0.022 +0.002/-0.001
# The key that a value belongs to instead, if it has that key's unit.
_BY_UNIT = {
    "mass_flow": "standard_flow",
    "volume_flow": "standard_flow",
    "viscosity": "kinematic_viscosity",
    "face_velocity": "mass_velocity",
}
# What a data sheet means by two values with a slash between them.
_HALVES = {
    "outside.temperature": "A dry and a wet bulb are outside.temperature and outside.wet_bulb; an "
    "inlet and an outlet are outside.temperature and bundle.air_outlet_temperature; and a design "
    "and a minimum ambient are outside.temperature and fans.coldest_temperature.",
    "inside.temperature": "An inlet and an outlet are inside.temperature and "
    "bundle.required_outlet_temperature.",
    "inside.pressure": "Of an operating and a design pressure, give the operating one.",
    "inside.allowed_pressure_drop": "Of an allowed and a calculated drop, give the allowed one.",
    "outside.allowed_pressure_drop": "Of an allowed and a calculated drop, give the allowed one.",
    "tube.finned_length": "Of a finned and an overall length, give the finned one.",
    "tube.root_diameter": "An outside and an inside diameter are tube.root_diameter and "
    "tube.inside_diameter.",
    "bundle.rows": "Rows and passes are bundle.rows and bundle.passes.",
    "bundle.transverse_pitch": "The two pitches are bundle.transverse_pitch and "
    "bundle.longitudinal_pitch.",
}
_PROPERTY_HALVES = "A property at the inlet and the outlet is a table: {90 C: ..., 50 C: ...}."
_SIGNED_PERCENTAGE = re.compile(r"\s*[-+−–]\s*[\d.,]+\s*%")
_UNITS = r"(?<=[\d%)]) ?(?![eE][-+\d](?!m\^?[3³])|to )([^\W\d](?:(?! to )[^:;,±+{}])*)"


def _metal_words(name: str) -> frozenset[str]:
    spelled = (
        _METAL_WORDS.get(word, word) for word in re.findall(r"[a-z]+|\d+|[^\w\s/-]", name.lower())
    )
    words = set(" ".join(spelled).split())
    return frozenset(words - {"steel"} if "stainless" in words else words)


def find_metal(text: str) -> str:
    """Return the library's name for a metal, however the trade spells it."""
    if text in METALS:
        return text
    wanted = _metal_words(text)
    # 70/30 and 30/70 are different alloys, so numbers must keep their order.
    figures = re.findall(r"\d+", text)
    for name in (*METALS, *ALIASES):
        if _metal_words(name) == wanted and re.findall(r"\d+", name) == figures:
            return ALIASES.get(name, name)
    offer = suggest(text.lower().replace("aluminium", "aluminum"), METALS)
    raise BadValue(
        f"'{text[:60]}' is not in the library. {offer} `finrate materials` lists the metals; for "
        "another, leave out material and give its conductivity."
    )


def _letters(text: str) -> str:
    return re.sub(r"[\s_-]", "", text.lower())


def _parts(text: str) -> list[str]:
    """Return the items of a list or table. Semicolons leave the comma free to be a decimal one."""
    inner = text.strip("[]{}() ")
    if ";" in inner:
        parts = inner.split(";")
    elif ", " in inner:
        parts = re.split(r",\s+", inner)
    else:
        parts = inner.split(",")
    if len(parts) > _MOST_PARTS:
        raise BadValue(f"it has {len(parts)} values, and the limit is {_MOST_PARTS}.")
    return [part.strip(" '\"") for part in parts]


def _pairs(text: str) -> list[list[str]]:
    pairs = []
    for part in _parts(text):
        pairs.append([half.strip(" '\"") for half in part.split(":")])
    return pairs


def _curve_pairs(text: str, example: str) -> list[list[str]]:
    if has_doubt(text):
        raise BadValue(
            "a table cannot have an uncertainty. Put it on a multiplier, such as "
            "inside.film_multiplier."
        )
    pairs = _pairs(text)
    if len(pairs) < 2 or not all(len(pair) == 2 and all(pair) for pair in pairs):
        raise BadValue(
            f"give two pairs or more, as in {example}. Inside {{ }}, use decimal points."
        )
    return pairs


def _curve(
    pairs: list[list[str]], across: str, up: str, lowest_x: float, system: System | None
) -> Curve:
    """Return a curve of the quantity `up` against the quantity `across`."""
    points = [(parse_measure(x, across, system), parse_measure(y, up, system)) for x, y in pairs]
    xs, ys = zip(*sorted(points), strict=True)
    word = across.replace("_", " ")
    if xs[0] < lowest_x or xs[-1] > _HIGHEST_X:
        raise BadValue(f"a {word} in it is not possible. Check them.")
    if min(b - a for a, b in pairwise(xs)) < 1e-6:
        raise BadValue(f"two of its pairs are at the same {word}. Keep one.")
    return Curve(xs, ys)


def _property_curve(text: str, quantity: str, system: System | None) -> Curve:
    pairs = _curve_pairs(text, "{40 C: 32 cP, 100 C: 5.4 cP}")
    return _curve(pairs, "temperature", quantity, lowest_x=1.0, system=system)


def _fan_curve(text: str, system: System | None) -> Curve:
    example = "{50 m3/s: 200 Pa, 70 m3/s: 90 Pa}"
    pairs = _curve_pairs(text, example)
    for pair in pairs:
        for half in pair:
            _, unit = split_number(half)
            if not unit and half != "0":
                raise BadValue(f"'{half}' needs its unit here, as in {example}.")
    # Only a zero may be bare, and that is the same in either system.
    return _curve(pairs, "volume_flow", "air_pressure_drop", lowest_x=0.0, system=system or "SI")


def _counts(text: str) -> str | tuple[float, ...]:
    if text.lower() == "equal":
        return "equal"
    parts = _parts(text)
    if not all(re.fullmatch(r"[1-9]\d{0,6}", part, re.ASCII) for part in parts):
        raise BadValue("give a whole number for each pass, as in [60, 50, 40], or write equal.")
    return tuple(map(float, parts))


def as_drawn(name: str, text: str) -> re.Match[str] | None:
    """Return the match of a humidity with the temperature at which it was drawn in."""
    return re.fullmatch(_AS_DRAWN, text) if name.endswith(".moisture") else None


def _intake_moisture(
    humidity: str, temperature: str, system: System | None, mark: DecimalMark | None
) -> float:
    """Return water's share by mole in a gas that has this humidity at one atmosphere."""
    from finrate.physics.fluids.humid import saturated_share

    relative = parse_measure(humidity, "fraction", system, mark)
    at = parse_measure(temperature, "temperature", system, mark)
    coldest, hottest = _INTAKE_TEMPERATURES
    if not (0 <= relative <= 1 and coldest < at < hottest):
        raise BadValue("give a humidity of up to 100 %, at a temperature below boiling.")
    return relative * float(saturated_share(at, ATMOSPHERE))


def split_basis(name: str, text: str) -> tuple[str, str]:
    """Return a flow such as 9000 Nm3/h dry without its last word, and that word if it has one."""
    if name.endswith("_flow") and (basis := _BASIS.search(text)):
        return text[: basis.start()], basis[1].lower()
    return text, ""


def refuse_if_too_long(key: Key, text: str) -> None:
    """Refuse a value of absurd length at once, before any pattern is tried on it."""
    most = _LONGEST_VALUE
    if key.takes_several:
        most *= _MOST_PARTS // 4
    if key.kind != "text" and len(text) > most:
        raise BadValue(f"it has {len(text):,} characters, far too many for a value. Check it.")


def _choice(key: Key, text: str) -> str:
    text = _OTHER_WORDS.get(_letters(text), text)
    for choice in key.choices:
        if text == choice or _letters(text) == _letters(choice):
            return choice
    if key.name == "fins.attachment" and re.search(PLATE_FIN_WORDS, text):
        raise BadValue(NO_PLATE_FINS)
    raise BadValue(f"'{text[:60]}' is not one of {', '.join(key.choices)}.")


def _halves_of(key: Key) -> str:
    if key.takes_several:
        return _PROPERTY_HALVES
    return _HALVES.get(key.name, "")


def _number(key: Key, text: str, system: System | None, mark: DecimalMark | None) -> float:
    if re.search(_UNEVEN_TOLERANCE, text):
        raise BadValue("write an unequal tolerance as a range, such as 0.021 to 0.024.")
    if has_doubt(text):
        wanted = "whole number" if key.kind == "count" else "value"
        raise BadValue(f"'{text[:60]}' has an uncertainty, but one {wanted} is needed here.")
    _, basis = split_basis(key.name, text)
    if basis:
        side = key.name.partition(".")[0]
        raise BadValue(f"leave out '{basis}' here, and set {side}.flow_basis to {basis}.")
    if key.quantity in ("number", "fraction") and _SIGNED_PERCENTAGE.match(text):
        raise BadValue(
            f"'{text[:60]}' is a change, and the value itself is needed. For a quarter more, write "
            "1.25; for a quarter less, 0.75."
        )
    try:
        value = parse_measure(text, key.quantity, system, mark, key.takes_gauge)
    except PairOfValues as pair:
        raise BadValue(f"{pair} {_halves_of(key)}".strip()) from None
    if key.kind == "count" and not value.is_integer():
        raise BadValue(f"'{text}' is not a whole number.")
    return value


def parse_value(key: Key, text: str, system: System | None, mark: DecimalMark | None = None) -> Any:
    """Return the Value that a key's text stands for. Which type that is follows from its kind."""
    if key.kind == "text":
        return text
    if key.kind == "material":
        return find_metal(text)
    if key.kind == "choice":
        return _choice(key, text)
    if key.kind == "composition":
        return parse_composition(_pairs(text))
    if drawn := as_drawn(key.name, text):
        return _intake_moisture(drawn[1], drawn[2], system, mark)
    if key.kind == "counts":
        return _counts(text)
    if key.kind == "curve":
        return _fan_curve(text, system)
    if key.takes_several and text.startswith(("{", "[")):
        return _property_curve(text, key.quantity, system)
    return _number(key, text, system, mark)


def units_in(text: str) -> list[str]:
    """Return each unit that a value's text has."""
    return [unit.strip() for unit in re.findall(_UNITS, text)]


def key_for(name: str, text: str) -> Key:
    """Return the key that a value is of, by its unit: a viscosity in cSt is a kinematic one."""
    section, _, word = name.rpartition(".")
    if word == "humidity" and re.fullmatch(_AS_DRAWN, text):
        return KEYS[f"{section}.moisture"]
    if word == "humidity" and re.search(r"[a-z]/", text):
        return KEYS[f"{section}.humidity_ratio"]
    if section == "inside" and word.endswith("_flow") and "icfm" in text.lower():
        return KEYS["inside.intake_flow"]
    other = KEYS.get(f"{section}.{_BY_UNIT.get(word)}")
    if other and any(find_unit(unit, other.kind) for unit in units_in(text)):
        return other
    return KEYS[name]


@lru_cache(maxsize=4096)  # the cases of a batch share most of their lines
def read_value(
    name: str, text: str, system: System | None, mark: DecimalMark | None = None
) -> tuple[str, Value, Doubt | None]:
    """Return the key that the text is a value of, its nominal value, and its uncertainty."""
    refuse_if_too_long(KEYS[name], text)
    key = key_for(name, text)
    drawn = as_drawn(key.name, text)
    if drawn and has_doubt(drawn[1]):
        humidity, temperature = drawn.groups()
        value, doubt = parse_doubtful(
            humidity, "fraction", lambda part: parse_measure(part, "fraction", system, mark), mark
        )
        saturated = _intake_moisture("1", temperature, system, mark)
        return key.name, value * saturated, doubt._replace(width=doubt.width * saturated)
    if key.continuous and has_doubt(text) and not text.startswith("{"):
        value, doubt = parse_doubtful(
            text, key.quantity, lambda part: parse_value(key, part.strip(), system, mark), mark
        )
        return key.name, value, doubt
    return key.name, parse_value(key, text, system, mark), None
