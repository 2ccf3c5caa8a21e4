"""The text of the test-run options becomes the settings of the readers and the fit."""

import os
from collections.abc import Sequence
from typing import NamedTuple, cast

from finrate.errors import BadValue, misuse, reading_option, suggest
from finrate.inputs.document.entries import plain_key
from finrate.inputs.measures import parse_measure
from finrate.inputs.numbers import DecimalMark, split_number
from finrate.inputs.option_text import choice, unit_system
from finrate.inputs.runs.header.search import RoleMapping
from finrate.inputs.runs.header.words import NONE, ROLES, unit_fits
from finrate.inputs.runs.options import (
    ALL_OPTIONS,
    BY_COMMAND,
    Given,
    Value,
    declared,
    entries,
    entry_name,
    overlaid,
)
from finrate.inputs.runs.rig_file import RigFile, placed_in_rig, read_rig
from finrate.lab.instruments import Accuracy
from finrate.units.quantities import System, find_unit
from finrate.units.wording import measure, spanned

# In SI. A value outside these is a slip of the unit.
POSSIBLE_LIMITS = (1e-7, 1e-2)  # on a bond's resistance
_POSSIBLE = {
    "specific_heat": (50, 5e4),
    "density": (0.01, 3e4),
    "area": (1e-6, 1e6),
    "pressure": (3e4, 2e5),
    "number": (0.05, 3),
    "resistance": POSSIBLE_LIMITS,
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
    flag: str  # how its options begin
    name: str | None
    specific_heat: float | None
    density: float | None
    nameless: bool  # it is said to have no name, so it is not water by default

    @property
    def is_given(self) -> bool:
        return bool(self.name or self.specific_heat or self.density)


def _check_value(role: str, text: str, roles: list[str]) -> None:
    """Refuse a --value that is no reading with its unit. `roles` are all that options give."""
    with reading_option("--value", role):
        if roles.count(role) > 1:
            raise BadValue("it is given twice, as a value or a column. Keep one.")
        if not ROLES[role]:
            raise BadValue("it is no reading. See --arrangement and --column.")
        if not unit_fits(role, split_number(text)[1]):
            raise BadValue(f"'{text}' needs a unit of {ROLES[role][0].replace('_', ' ')}.")


def _accuracy(given: list[tuple[str, str]]) -> Accuracy:
    """Return the instruments' accuracy. `flow` is of both meters, unless outside_flow is given."""
    stated: dict[str, float] = {}
    for name, text in given:
        kind, size = name.lower().replace("-", "_"), text.removeprefix("±").removeprefix("+/-")
        with reading_option("--accuracy", f"'{name}={text}'"):
            if kind not in _INSTRUMENTS:
                raise BadValue(f"write one of {', '.join(_INSTRUMENTS)}, as in flow=1%.")
            if kind.startswith("pressure") and size.endswith("%"):
                kind += "_share"
            quantity, most = _INSTRUMENTS.get(kind, ("fraction", 0.5))
            if not split_number(size)[1] or kind in stated:
                raise BadValue("give it once, with its unit: such as K, F or %.")
            stated[kind] = parse_measure(size, quantity, None)
            if not 0 <= stated[kind] <= most:
                raise BadValue(f"it must be from 0 to {measure(most, quantity, 'SI', trim=True)}.")
    return Accuracy(**{"outside_flow": stated.get("flow", 0.0)} | stated)


def _labels(given: Sequence[str]) -> dict[str, str]:
    labels = {}
    for text in given:
        label, _, meaning = (part.strip().casefold() for part in text.rpartition("="))
        if not label or meaning not in ("counter", "parallel", "cross", NONE):
            raise misuse("--label", f"'{text}' is not LABEL=counter, parallel, cross or none.")
        labels[label] = meaning
    return labels


class Settings:
    """The checked options of a command: those `given`, a study `entry`'s, and a rig file's."""

    def __init__(
        self,
        command: str,
        paths: Sequence[str],
        given: Given,
        units: System | None = None,
        entry: Given | None = None,
    ) -> None:
        self.command, self.paths, self.units, self.entry = command, paths, units, entry or {}
        self.typed = {n: entries(v) if ALL_OPTIONS[n].repeats else v for n, v in given.items()}
        over = {**self.typed, **self.entry}
        self.rig: RigFile | None = None
        if "rig" in over:
            self.rig = read_rig(str(over["rig"]), declared(BY_COMMAND[command]))
            for name in over:  # what the command line is refused for is not the rig's fault
                self.rig.places.pop(ALL_OPTIONS[name].flag, None)
        self.options = overlaid(self.rig.options if self.rig else {}, over)  # from all three
        self.given = {n: ALL_OPTIONS[n].flag for n in self.options if n not in self.entry}
        with placed_in_rig(self.rig):
            self._read_file_options()
            self._read_stream_options()
            self._read_fit_options()

    def mapped_by(self, role: str) -> str:
        """Return what gave this role its column, as a message names it."""
        typed = map(entry_name, entries(self.typed.get("columns")))
        return f"the rig file {self.rig.source}" if self.rig and role not in typed else "--column"

    def _get(self, name: str) -> Value | None:
        return self.options.get(name, ALL_OPTIONS[name].default)

    def _text(self, name: str) -> str | None:
        value = self._get(name)
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        return None if value is None else str(value)

    def _entries(self, name: str) -> tuple[str, ...]:
        return entries(self._get(name))

    def _pairs(self, name: str) -> list[tuple[str, str]]:
        """Return the two sides of each of this option's entries."""
        pairs, option = [], ALL_OPTIONS[name]
        for entry in self._entries(name):
            left, equals, right = entry.partition("=")
            if not equals or not (right.strip() or name == "select"):
                raise misuse(option.flag, f"'{entry}' is not {option.form}. {option.help}")
            pairs.append((left.strip(), right.strip()))
        return pairs

    def _mappings(self, name: str) -> list[RoleMapping]:
        mappings = [RoleMapping(plain_key(role), text) for role, text in self._pairs(name)]
        for role, _ in mappings:
            if role not in ROLES:
                raise misuse(
                    ALL_OPTIONS[name].flag, f"'{role}' is not a role. {suggest(role, ROLES)}"
                )
        return mappings

    def _chosen(self, name: str) -> str | None:
        return choice(ALL_OPTIONS[name].flag, self._text(name), *ALL_OPTIONS[name].form.split("|"))

    def _measured(self, name: str, quantity: str) -> float | None:
        text, system = self._text(name), self.input_units
        if text is None or (quantity == "number" and text.lower() == "fit"):
            return None
        with reading_option(ALL_OPTIONS[name].flag):
            if not (split_number(text)[1] or system or quantity == "number"):
                raise BadValue(f"'{text}' has no unit. Put the number and its unit in quotes.")
            value, (low, high) = parse_measure(text, quantity, system), _POSSIBLE[quantity]
            if not low <= value <= high:
                span = spanned([low, high], quantity, system or "SI")
                raise BadValue(f"'{text}' is outside {span}. Check the value and its unit.")
        return value

    def _count(self, name: str) -> int | None:
        text = self._text(name)
        if text is not None and not (text.isdecimal() and 1 <= int(text[:9]) <= _MOST_ROWS):
            raise misuse(f"--{name}", f"it must be a whole number from 1 to {_MOST_ROWS}.")
        return int(text) if text else None

    def _fluid(self, prefix: str) -> FluidSettings:
        name = self._text(prefix + "fluid")
        nameless = name is not None and name.casefold() == NONE
        return FluidSettings(
            "--" + prefix.replace("_", "-"),
            None if nameless else name,
            self._measured(prefix + "specific_heat", "specific_heat"),
            self._measured(prefix + "density", "density"),
            nameless,
        )

    def _read_file_options(self) -> None:
        self.input_units: System | None = unit_system(self._text("input_units"), "--input-units")
        self.sheet, self.runs_by = self._text("sheet"), self._chosen("runs_by")
        self.decimal = cast("DecimalMark | None", self._chosen("decimal"))
        mappings = self._mappings("columns")
        self.columns = [each for each in mappings if each.text.casefold() != NONE]
        self.dropped = {role for role, text in mappings if text.casefold() == NONE}
        for role in self.dropped.intersection(role for role, _ in self.columns):
            raise misuse("--column", f"{role}: it is given both a column and none. Keep one.")
        self.values = self._mappings("values")
        for role, text in self.values:
            _check_value(role, text, [each.role for each in (*self.values, *self.columns)])
        self.groups, self.exclude = self._entries("group"), self._entries("exclude")
        self.select = self._pairs("select")
        self.barometer = self._measured("barometer", "pressure")
        if self.barometer:
            unit = find_unit(split_number(str(self._get("barometer")))[1], "pressure")
            if unit and unit.offset:
                raise misuse("--barometer", "a barometer's reading is absolute. Leave out the g.")

    def _read_stream_options(self) -> None:
        way, rows, passes = self._chosen("arrangement"), self._count("rows"), self._count("passes")
        if self._get("parallel") and way not in (None, "parallel"):
            raise misuse("--parallel", f"it contradicts --arrangement {way}. Keep one.")
        way = "parallel" if self._get("parallel") else way
        in_line = way in ("counter", "parallel")
        for flag, given in ("--rows", rows), ("--passes", passes), ("--arrangement", in_line):
            if given and self.command == "tunnel":
                raise misuse(flag, "a coil is in crossflow, with the layout of its case.")
        if in_line and (rows or passes):
            raise misuse("--rows" if rows else "--passes", "it is for --arrangement cross only.")
        self.arrangement, self.rows, self.passes = way, rows, passes
        self.labels = _labels(self._entries("labels"))  # each one's arrangement, by its folded text
        self.fluids = self._fluid(""), self._fluid("outside_")
        self.inside, self.duty = self._chosen("inside"), self._chosen("duty")
        self.case = self._text("case")
        self.area = self._measured("area", "area")

    def _read_fit_options(self) -> None:
        self.min_flow = self._text("min_flow")
        self.arithmetic_mean = self._chosen("mean") == "arithmetic"
        self.exponent = self._measured("exponent", "number")  # None to fit it
        self.outside_exponent = self._measured("outside_exponent", "number")
        correction = self._get("temperature_correction")
        self.temperature_correction = None if correction is None else bool(correction)
        self.modified = bool(self._get("modified"))
        if self.modified and self.temperature_correction is False:
            raise misuse("--modified", "it contradicts --no-temperature-correction. Keep one.")
        self.shared_slope = self._chosen("slopes") == "shared"
        self.limit = self._measured("limit", "resistance")
        self.accuracy = _accuracy(self._pairs("accuracy")) if self._entries("accuracy") else None
        try:
            self.inlet_weight = float(str(self._get("inlet_weight")))
        except ValueError:
            self.inlet_weight = -1.0
        if not 0 <= self.inlet_weight <= 1:
            raise misuse("--inlet-weight", "it must be from 0 to 1.")
