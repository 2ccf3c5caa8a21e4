"""The text of the test-run options becomes the settings of the readers and the fit."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from finrate.errors import BadValue, misuse, reading_option
from finrate.inputs.measures import parse_measure
from finrate.inputs.numbers import DecimalMark, split_number
from finrate.inputs.option_text import choice, unit_system
from finrate.inputs.runs.header import search
from finrate.inputs.runs.header.words import ROLES, unit_fits
from finrate.inputs.runs.options import (
    ALL_OPTIONS,
    BY_COMMAND,
    Given,
    Value,
    declared,
    entries,
    overlaid,
)
from finrate.inputs.runs.rig_file import RigFile, placed_in_rig, read_rig
from finrate.lab.instruments import Accuracy
from finrate.units.quantities import System, find_unit
from finrate.units.wording import measure

# In SI. A value outside these is a slip of the unit.
_POSSIBLE = {
    "specific_heat": (50, 5e4),
    "density": (0.01, 3e4),
    "area": (1e-6, 1e6),
    "pressure": (3e4, 2e5),
    "number": (0.05, 3),
}
_MOST_ROWS = 100
_INSTRUMENTS = {
    "temperature": ("temperature_difference", 10.0),
    "flow": ("fraction", 0.5),
    "outside_flow": ("fraction", 0.5),
    "pressure": ("pressure_drop", 1e5),
    "pressure_drop": ("air_pressure_drop", 200.0),
}


class FluidSettings(NamedTuple):
    prefix: str  # of its options
    name: str | None
    specific_heat: float | None
    density: float | None


@dataclass(frozen=True)
class Settings:
    command: str
    paths: Sequence[str]
    typed: Given  # on the command line
    entry: Given  # in a study's entry, which wins
    rig: RigFile | None
    options: Given  # from all three
    given: Mapping[str, str]  # the flag of each keyword that was given
    units: System | None
    sheet: str | None
    input_units: System | None
    columns: tuple[search.Mapping, ...]
    values: tuple[search.Mapping, ...]
    decimal: DecimalMark | None
    barometer: float | None
    case: str | None
    area: float | None
    groups: tuple[str, ...]
    select: tuple[tuple[str, str], ...]
    exclude: tuple[str, ...]
    inside: str | None
    fluids: tuple[FluidSettings, FluidSettings]  # inside and outside
    arrangement: str | None
    labels: Mapping[str, str]  # the arrangement that each stands for, by its folded text
    runs_by: str | None
    rows: int | None
    passes: int | None
    duty: str | None
    min_flow: str | None
    arithmetic_mean: bool
    exponent: float | None  # None to fit it
    outside_exponent: float | None
    temperature_correction: bool | None
    inlet_weight: float
    shared_slope: bool
    accuracy: Accuracy | None

    def with_options(self, typed: Given) -> "Settings":
        return parse_lab_settings(self.command, self.paths, typed, self.units, self.entry)

    def command_line(self, typed: Given) -> list[str]:
        paths = self.paths
        shown = paths if len(paths) < 6 else [os.path.commonpath(list(map(os.path.abspath, paths)))]
        words = (word for name, value in typed.items() for word in _as_typed(name, value))
        return ["finrate", self.command, *shown, *words]


def option_value(option: str, text: object, quantity: str, system: System | None) -> float:
    try:
        value = parse_measure(str(text), quantity, system)
    except BadValue as error:
        message = str(error)
        if "has no unit" in message:
            message = f"'{text}' has no unit. Put the number and its unit in quotes."
        raise misuse(option, message) from None
    low, high = _POSSIBLE[quantity]
    if not low <= value <= high:
        span = " to ".join(measure(end, quantity, system or "SI", trim=True) for end in (low, high))
        raise misuse(option, f"'{text}' is outside {span}. Check the value and its unit.")
    return value


def parse_selection(text: str) -> tuple[str, str]:
    name, equals, wanted = (part.strip() for part in text.partition("="))
    if not equals:
        raise misuse("--select", f"'{text}' is not COLUMN=VALUE, such as series=cold.")
    return name, wanted


def _values(given: Sequence[str], columns: Sequence[search.Mapping]) -> list[search.Mapping]:
    values = search.parse_mappings(given, "--value", "ROLE=VALUE UNIT, such as 'bath=80 C'")
    roles = [role for role, _ in (*values, *columns)]
    for role, text in values:
        with reading_option("--value", role):
            if roles.count(role) > 1:
                raise BadValue("it is given twice, as a value or a column. Keep one.")
            if not ROLES[role]:
                raise BadValue("it is no reading. See --arrangement and --column.")
            unit = split_number(text)[1]
            if not unit_fits(role, unit) or not unit:
                raise BadValue(f"'{text}' needs a unit of {ROLES[role][0].replace('_', ' ')}.")
    return values


def _accuracy(given: Sequence[str]) -> Accuracy:
    """`flow` holds for both meters, unless the outside one has its own."""
    stated: dict[str, float] = {}
    for text in given:
        kind, _, size = (part.strip() for part in text.partition("="))
        kind = kind.lower().replace("-", "_")
        size = size.removeprefix("±").removeprefix("+/-").strip()
        with reading_option("--accuracy", f"'{text}'"):
            if kind not in _INSTRUMENTS or not size:
                raise BadValue(
                    f"write one of {', '.join(_INSTRUMENTS)}, as in temperature=0.1K or flow=1%."
                )
            kind += "_share" * (kind.startswith("pressure") and size.endswith("%"))
            quantity, most = _INSTRUMENTS.get(kind, ("fraction", 0.5))
            if not split_number(size)[1] or kind in stated:
                raise BadValue(
                    "give it once, with its unit: K or F for a temperature, and % for a flow."
                )
            stated[kind] = parse_measure(size, quantity, None)
            if not 0 <= stated[kind] <= most:
                raise BadValue(f"it must be from 0 to {measure(most, quantity, 'SI', trim=True)}.")
    return Accuracy(**{"outside_flow": stated.get("flow", 0.0)} | stated)


def _labels(given: Sequence[str]) -> dict[str, str]:
    labels = {}
    for text in given:
        label, _, meaning = (part.strip().casefold() for part in text.rpartition("="))
        if not label or meaning not in ("counter", "parallel", "cross"):
            raise misuse(
                "--label", f"'{text}' is not LABEL=counter, LABEL=parallel or LABEL=cross."
            )
        labels[label] = meaning
    return labels


def _as_typed(name: str, value: Value) -> list[str]:
    option = ALL_OPTIONS.get(name)
    flag = option.flag if option else "--" + name.replace("_", "-")
    if isinstance(value, bool):
        return [flag if value else flag.replace("--", "--no-")] * (value or name != "parallel")
    values = entries(value) if option and option.repeats else [value]
    return [word for each in values for word in (flag, str(each))]


def parse_lab_settings(
    command: str,
    paths: Sequence[str],
    given: Given,
    units: System | None = None,
    entry: Given | None = None,
) -> Settings:
    """`given` holds the keywords that the user gave, and no others."""
    typed = {n: entries(v) if ALL_OPTIONS[n].repeats else v for n, v in given.items()}
    over, rig = {**typed, **(entry or {})}, None
    if "rig" in over:
        rig = read_rig(str(over["rig"]), declared(BY_COMMAND[command]))
        # What the command line is refused for is not the rig's fault.
        flags = {ALL_OPTIONS[name].flag for name in over}
        rig = rig._replace(places={k: place for k, place in rig.places.items() if k not in flags})
    with placed_in_rig(rig):
        options = overlaid(rig.options if rig else {}, over)
        return _settings(command, paths, typed, entry or {}, rig, options, units)


def _settings(
    command: str,
    paths: Sequence[str],
    typed: Given,
    entry: Given,
    rig: RigFile | None,
    given: Given,
    units: System | None,
) -> Settings:
    options = ALL_OPTIONS

    def get(name: str) -> Any:
        return given.get(name, options[name].default)

    def chosen(name: str) -> Any:
        return choice(options[name].flag, get(name), *options[name].form.split("|"))

    system = unit_system(get("input_units"), "--input-units")

    def measured(name: str, quantity: str) -> float | None:
        if get(name) is None or (quantity == "number" and str(get(name)).lower() == "fit"):
            return None
        return option_value(options[name].flag, get(name), quantity, system)

    def count(name: str) -> int | None:
        text = str(get(name))
        if name in given and not (text.isdecimal() and 1 <= int(text[:9]) <= _MOST_ROWS):
            raise misuse(options[name].flag, f"it must be a whole number from 1 to {_MOST_ROWS}.")
        return int(text) if name in given else None

    def fluid(prefix: str) -> FluidSettings:
        heat, density = (measured(prefix + each, each) for each in ("specific_heat", "density"))
        return FluidSettings("--" + prefix.replace("_", "-"), get(prefix + "fluid"), heat, density)

    arrangement, rows, passes = chosen("arrangement"), count("rows"), count("passes")
    if get("parallel") and arrangement not in (None, "parallel"):
        raise misuse("--parallel", f"it contradicts --arrangement {arrangement}. Keep one.")
    arrangement = "parallel" if get("parallel") else arrangement
    if (rows or passes) and arrangement not in (None, "cross"):
        raise misuse("--rows" if rows else "--passes", "it is for --arrangement cross only.")
    if command == "tunnel" and (arrangement not in (None, "cross") or rows or passes):
        flag = "--rows" if rows else "--passes" if passes else "--arrangement"
        raise misuse(
            flag, "a coil is in crossflow, with the layout of its case. Change that instead."
        )
    try:
        weight = float(get("inlet_weight"))
    except ValueError:
        weight = -1.0
    if not 0 <= weight <= 1:
        raise misuse("--inlet-weight", "it must be from 0 to 1.")
    barometer = measured("barometer", "pressure")
    if (
        barometer
        and (unit := find_unit(split_number(str(get("barometer")))[1], "pressure"))
        and unit.offset
    ):
        raise misuse("--barometer", "a barometer's reading is absolute. Leave out the g.")
    form = "ROLE=HEADER [UNIT], such as 'inlet=TC4 [C]'"
    columns = search.parse_mappings(get("columns") or (), "--column", form)
    return Settings(
        command=command,
        paths=paths,
        typed=typed,
        entry=entry,
        rig=rig,
        options=given,
        given={name: options[name].flag for name in given if name not in entry},
        units=units,
        sheet=None if get("sheet") is None else str(get("sheet")),
        input_units=system,
        columns=tuple(columns),
        values=tuple(_values(get("values") or (), columns)),
        decimal=chosen("decimal"),
        barometer=barometer,
        case=get("case") and os.fspath(get("case")),
        area=measured("area", "area"),
        groups=entries(get("group")),
        select=tuple(map(parse_selection, get("select"))),
        exclude=entries(get("exclude")),
        inside=chosen("inside"),
        fluids=(fluid(""), fluid("outside_")),
        arrangement=arrangement,
        labels=_labels(get("labels")),
        runs_by=chosen("runs_by"),
        rows=rows,
        passes=passes,
        duty=chosen("duty"),
        min_flow=None if get("min_flow") is None else str(get("min_flow")),
        arithmetic_mean=chosen("mean") == "arithmetic",
        exponent=measured("exponent", "number"),
        outside_exponent=measured("outside_exponent", "number"),
        temperature_correction=get("temperature_correction"),
        inlet_weight=weight,
        shared_slope=chosen("slopes") == "shared",
        accuracy=_accuracy(get("accuracy")) if get("accuracy") else None,
    )
