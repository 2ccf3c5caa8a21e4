"""Option text that names a result: FIELD, FIELD=VALUE and FIELD<=VALUE."""

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Set
from typing import Any, NamedTuple

from finrate.errors import BadValue, misuse, reading_option, suggest
from finrate.findings import Remark
from finrate.inputs.document.alternatives import TUBE_COUNTS
from finrate.inputs.document.entries import plain_key
from finrate.inputs.document.keys import KEYS, PREDICTED_BOND_KEYS, Key
from finrate.inputs.measures import bare_remarks, is_bare, number_and_unit, parse_measure
from finrate.inputs.numbers import parse_number, split_number
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.render.records import COUNT, TEXT, Field
from finrate.reports.render.tabulate import shown
from finrate.units.quantities import System, data_unit
from finrate.units.wording import measure

_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}


_HEAT = "an inside section and both fluid temperatures"
# What a case needs in order to have a result, by the first pattern that its path matches.
_NEEDS = {
    "crowding|^heat_ratio": "--set method.fin_efficiency=2d",
    "area_margin|required_duty": (
        "a whole bundle with a required duty or outlet temperature that some area can meet"
    ),
    "hydrate": "a whole bundle with a sweet natural gas that has water in it",
    "cold_(limit|margin)": "a whole bundle with inside.minimum_temperature, or a fluid to freeze",
    "acid": "SO3 in outside.composition, as in {N2: 77 %, CO2: 12 %, H2O: 11 %, SO3: 5 ppm}",
    "outside_(dew|cond|outlet_(hum|wet))|latent|sensible|wet_share": (
        "a whole bundle with an outside.humidity, or water in outside.composition"
    ),
    "nozzle": "a whole bundle with an inside.nozzle_diameter",
    "draught": "fans.running and fans.draft_height",
    "^fans": "a whole bundle with a fans section, such as --set fans.draft=forced",
    "^verdict|required": "a whole bundle with a required duty, or a side's allowed_pressure_drop",
    "zones|outlet_quality|inside_(cond|dew|bub)": "a vapour that condenses in the tubes",
    "^(bundle|air|tube_side)": "flows, and for a duty a bundle with rows and tubes_per_row",
    "^bond": "a bond; its gap and pressure need a predicted one",
    "mass": f"a bore, and a material or mass_density for each metal; heat needs {_HEAT}",
    "^heat$": f"tube.finned_length, {_HEAT}",
}


class Limit(NamedTuple):
    field: Field
    holds: Callable[[Any, float], Any]  # a comparison, of a number or of an array
    value: float

    @property
    def is_minimum(self) -> bool:
        return bool(self.holds(1, 0))

    remarks: tuple[Remark, ...] = ()


class Objective(NamedTuple):
    field: Field
    highest: bool


def parse_objective(maximize: str | None, minimize: str | None) -> Objective | None:
    """Return what --maximize or --minimize asks for, if either is given."""
    if maximize and minimize:
        raise misuse("--minimize", "give either it or --maximize.")
    if maximize:
        return Objective(find_field(maximize, "--maximize"), highest=True)
    if minimize:
        return Objective(find_field(minimize, "--minimize"), highest=False)
    return None


def input_field(key: Key) -> Field:
    """Return the field under which a varied key is reported."""
    if key.continuous:
        quantity = key.kind
    elif key.kind == "count":
        quantity = COUNT
    else:
        quantity = TEXT
    return Field(f"inputs.{key.name}", key.name, quantity)


def _fields_like(typed: str, known: Mapping[str, Field]) -> list[str]:
    """Return the paths that may be meant: by their symbol, or else by a word or a label."""
    by_symbol = [
        path for path, field in known.items() if plain_key(field.symbol).partition("_")[0] == typed
    ]
    if by_symbol:
        return by_symbol
    paths = [path for path in known if path.startswith(f"{typed}.") or path.endswith(f".{typed}")]
    if len(typed) > 3:
        word = typed.rpartition(".")[2]
        for path, field in known.items():
            if word in plain_key(field.label) and path not in paths:
                paths.append(path)
    return paths


def find_field(text: str, option: str, *, numeric: bool = True) -> Field:
    """Return the result that an option names, or refuse the option with those most like it."""
    if numeric:
        known = {path: each for path, each in RESULT_FIELDS.items() if each.numeric}
    else:
        known = {path: each for path, each in RESULT_FIELDS.items() if not each.items}
    typed = plain_key(text)
    if typed in known:
        return known[typed]
    alike = _fields_like(typed, known)
    offer = f"Did you mean {' or '.join(alike[:10])}?" if alike else suggest(typed, known)
    wanted = "numeric field" if numeric else "field"
    raise misuse(option, f"'{text}' is not a {wanted} of a rating. {offer}")


def field_value(field: Field, text: str, system: System, option: str) -> float:
    """Return a result's value in SI. A bare number is in the unit that JSON gives it."""
    with reading_option(option, field.path):
        number, label = split_number(text)
        if field.quantity == "fraction" and not label and abs(parse_number(number, None)) > 1:
            raise BadValue(f"a bare {number} is a fraction, {number} times over. Write {number}%.")
        if label:
            return parse_measure(text, field.quantity, None)
        unit = data_unit(field.quantity, system)
        value, _ = number_and_unit(text, field.quantity, unit)
        return float(unit.to_si(value))


def parse_limit(text: str, system: System) -> Limit:
    """Return the limit that a --where option sets."""
    parts = re.split("(<=|>=|<|>)", text.replace("≤", "<=").replace("≥", ">="))
    if len(parts) != 3:
        raise misuse(
            "--where", f"'{text}' is not one limit such as 'fin.efficiency>=0.9'. Put it in quotes."
        )
    path, comparison, bound = parts
    field = find_field(path, "--where")
    value = field_value(field, bound, system, "--where")
    return Limit(field, _COMPARISONS[comparison], value, value_remarks(field, bound, system))


def value_remarks(field: Field, text: str, system: System) -> tuple[Remark, ...]:
    """Return a warning for a bare value whose unit is not that of the table beside it."""
    if not (field.has_unit and is_bare(text.strip())):
        return ()
    unit = data_unit(field.quantity, system)
    value = field_value(field, text, system, "")
    read = measure(value, field.quantity, system, trim=True)
    found = bare_remarks(f"{field.path}: '{text.strip()}'", unit, field.quantity, system)
    return tuple(each._replace(text=f"{each.text} As read, it is {read}.") for each in found)


def limit_remarks(limits: Iterable[Limit]) -> list[Remark]:
    """Return the warnings about how these limits were read."""
    remarks: list[Remark] = []
    for limit in limits:
        remarks += limit.remarks
    return remarks


def why_absent(field: Field) -> str:
    """Return a message that says what a case needs in order to have this result."""
    needs = next((text for paths, text in _NEEDS.items() if re.search(paths, field.path)), _HEAT)
    return f"this case has no {field.path}. That needs {needs}."


def shown_fields(texts: Iterable[str]) -> list[Field]:
    """Return the fields that the --show options name."""
    fields = []
    for text in texts:
        fields += [find_field(name, "--show", numeric=False) for name in text.split(",")]
    return fields


def main_results(keys: Set[str]) -> list[Field]:
    """Return the chief results of a case with these keys, the one most worth plotting first."""
    overall = "overall_coefficient.outside"
    of_a_fluid = "inside.fluid", "inside.prop", "inside.comp", "inside.heat"
    has_fluid = any(key.startswith(of_a_fluid) for key in keys)
    if has_fluid and not keys.isdisjoint(TUBE_COUNTS):
        paths = ["bundle.duty", overall, "bundle.outside_pressure_drop", "bundle.area_margin"]
    elif not any(key.startswith("inside.") for key in keys):
        paths = ["fin.efficiency", "resistances.fin", "areas.outside"]
    elif {"inside.temperature", "outside.temperature"} <= keys:
        paths = ["heat_per_length", overall, "fin.efficiency", "mass_per_length"]
    else:
        paths = [overall, "fin.efficiency", "heat_per_length", "mass_per_length"]
    if keys & PREDICTED_BOND_KEYS:
        paths[-1] = "bond.resistance"
    return [RESULT_FIELDS[path] for path in (*paths, "crowding_loss")]


def assignments(values: Mapping[str, float | str], system: System) -> str:
    """Return keys and their values in SI as text, such as "fins.height=0.5 in"."""

    def text(field: Field, value: float | str) -> str:
        if field.has_unit:
            return measure(value, field.quantity, system, trim=True)
        return shown(field, value, system)

    return ", ".join(f"{name}={text(input_field(KEYS[name]), v)}" for name, v in values.items())
