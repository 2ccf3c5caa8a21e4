"""The key that was meant by one that is unknown. It is only ever offered, never taken."""

import re
from collections.abc import Collection, Iterator
from difflib import SequenceMatcher

# What the trade calls a key: in any section, or in the one that is named.
_OTHER_NAMES = {
    "film_coefficient": "h htc coefficient heat_transfer_coefficient film alpha",
    "temperature": "t temp inlet inlet_temperature temperature_in t_in ambient dry_bulb",
    "pressure": "p inlet_pressure operating_pressure",
    "fouling": "rf fouling_factor fouling_resistance",
    "conductivity": "k thermal_conductivity",
    "mass_flow": "flow flow_rate flowrate mass_flow_rate",
    "wall_thickness": "wall bwg gauge",
    "inside_diameter": "id bore inner_diameter",
    "allowed_pressure_drop": "pressure_drop max_pressure_drop allowable_pressure_drop dp",
    "specific_heat": "cp heat_capacity",
    "tube.root_diameter": "tube.od tube.outside_diameter tube.outer_diameter tube.diameter",
    "tube.wall_thickness": "tube.thickness",
    "tube.finned_length": "tube.length bundle.length effective_length",
    "liner.outside_diameter": "liner.od liner.outer_diameter liner.diameter",
    "liner.wall_thickness": "liner.thickness",
    "fins.diameter": "fins.od fins.outside_diameter fins.outer_diameter fins.tip_diameter",
    "fins.density": "fpi fpm fins_per_inch fins_per_meter fins_per_metre fins.frequency",
    "fins.attachment": "fins.type fin_type",
    "bundle.tubes": "tubes number_of_tubes tube_count tubes_per_bundle total_tubes",
    "bundle.rows": "number_of_rows tube_rows",
    "bundle.passes": "number_of_passes tube_passes",
    "bundle.count": "bundles number_of_bundles",
    "bundle.transverse_pitch": "bundle.pitch tube.pitch tube_pitch",
    "bundle.longitudinal_pitch": "row_pitch",
    "bundle.required_duty": "duty heat_duty heat_load",
    "bundle.required_outlet_temperature": "inside.outlet_temperature inside.outlet inside.t_out"
    " inside.temperature_out bundle.outlet_temperature",
    "bundle.air_outlet_temperature": "outside.outlet_temperature outside.outlet outside.t_out"
    " outside.temperature_out",
    "outside.face_velocity": "outside.velocity air_velocity",
    "outside.mass_velocity": "mass_flux",
    "inside.minimum_temperature": "min_temperature min_wall_temperature",
    "fans.coldest_temperature": "minimum_ambient min_ambient minimum_design_ambient",
    "outside.elevation": "altitude",
    "fans.count": "fans.number number_of_fans",
    "outside": "air air_side",
    "inside": "process tube_side",
}
PLATE_FIN_WORDS = r"(?i)plate|continuous|wavy"
NO_PLATE_FINS = (
    "Plate fins, which join many tubes, are not rated. finrate rates tubes that each have their "
    "own round fins."
)
# What to do with the lines of a data sheet that have no key. Each pattern is of a key's last word.
_NOT_TAKEN = {
    r"(?:number_of_|n_)?bays?|bay_count|\w+_per_bay": (
        "Bays have no key. Give all the bundles as bundle.count, all the fans as fans.count, and "
        "the flows in total; or rate one bay, with its share of the flows."
    ),
    r"(?:total|overall|straight|tube)_(?:tube_)?length|unfinned_\w+": (
        "Give tube.finned_length: the tube's whole length, less its tubesheets and its bare ends."
    ),
    r"\w*recirculation\w*": (
        "Recirculation has no key. Add its rise to outside.temperature, which is the air's as it "
        "enters the bundle."
    ),
    r"over_?(?:design|surface)\w*|excess_(?:area|surface)|(?:area_|design_)?margin|safety_factor": (
        "The overdesign is a result, bundle.area_margin. To ask for some, give `design` the option "
        "--where 'bundle.area_margin>=10%'."
    ),
    r"(?:pour|cloud|wax|hydrate|freez\w+|gel)_(?:point|temperature)": (
        "Give it as inside.minimum_temperature, with any safety margin added."
    ),
    r"(?:design|test)_(?:pressure|temperature)|corrosion\w*|headers?(?:_\w+)?|plugs?|gaskets?|code|"
    r"weight|noise|rpm|blades|tip_\w*(?:speed|clearance)": (
        "It does not enter a thermal rating. Remove it, or keep it as a # comment."
    ),
    r"plates?(?:_\w+)?|fin_plates?": NO_PLATE_FINS,
    r"louv(?:re|er)s?|guards?|screens?": "Give their pressure loss as fans.allowance.",
}
_MOST_CHOICES = 12  # of a section's keys, that are listed
_MOST_OFFERED = 6
# How alike a mistyped word must be to the right one, and a whole name that is split otherwise.
_ALIKE_WORD = 0.75
_ALIKE_NAME = 0.92


def _likeness(typed: str, right: str) -> float:
    return SequenceMatcher(None, typed[:80], right).ratio()


def _is_typo(typed: str, right: str) -> bool:
    """Compare two names word by word, since a long name is much like its opposite."""
    typed_words = typed.split("_")
    right_words = right.split("_")
    if len(typed_words) != len(right_words):
        return _likeness(typed, right) >= _ALIKE_NAME
    pairs = zip(typed_words, right_words, strict=True)
    return all(_likeness(a, b) >= _ALIKE_WORD for a, b in pairs)


def _section_of(key: str) -> str:
    return key.rpartition(".")[0]


def _last_word(key: str) -> str:
    return key.rpartition(".")[2]


def _guesses(name: str, known: Collection[str]) -> Iterator[list[str]]:
    """Yield the keys that an unknown one may stand for, by each kind of mistake in turn."""
    section, _, word = name.rpartition(".")
    siblings = [key for key in known if _section_of(key) == section]
    ours = [key for key, others in _OTHER_NAMES.items() if {name, word} & set(others.split())]
    synonyms = [key for key in known if key in ours or _last_word(key) in ours]
    shortened = word.removeprefix(section.rstrip("s") + "_")  # as in fins.fin_height

    # The trade's name for a key of this section, or for one that has only one section.
    yield [key for key in synonyms if key in siblings or key in ours]
    # A typing slip.
    yield [
        key for key in siblings if _last_word(key) == shortened or _is_typo(word, _last_word(key))
    ]
    # The right word in the wrong section.
    yield [key for key in known if _last_word(key) == word]
    # Only some of a key's words.
    yield [key for key in siblings if set(word.split("_")) < set(_last_word(key).split("_"))]
    # The trade's name, in the wrong section.
    yield synonyms
    # The section joined to the word by an underscore.
    yield [key for key in known if _is_typo(name.replace(".", "_"), key.replace(".", "_"))]


def _offer(meant: list[str], section: str) -> str:
    keys = " or ".join(f"'{key}'" for key in meant[:_MOST_OFFERED])
    offer = f"Did you mean {keys}?"
    if any(_section_of(key) != section for key in meant):
        offer += " Check its section and indentation."
    return offer


def _choices(section: str, known: Collection[str]) -> str:
    choices = [_last_word(key) for key in known if _section_of(key) == section]
    if len(choices) > _MOST_CHOICES:
        return f"The case reference lists the keys of {section}, and so does `finrate schema`."
    if not choices:
        choices = sorted({key.partition(".")[0] for key in known})
    return f"Choose from: {', '.join(choices)}."


def nearest_key(name: str, known: Collection[str]) -> tuple[str | None, str]:
    """Return the key that was surely meant, and a sentence that offers it or the choices."""
    section, _, word = name.rpartition(".")
    if "bundle.rows" in known:  # the keys are a case's, and not a study's or a rig's
        for pattern, advice in _NOT_TAKEN.items():
            if re.fullmatch(pattern, word[:80]):
                sure = "tube.finned_length" if "length" in word else None
                return sure, advice
    for meant in _guesses(name, known):
        if meant:
            sure = meant[0] if len(meant) == 1 else None
            return sure, _offer(meant, section)
    return None, _choices(section, known)
