"""A case's files and its --set options become a Document."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple, cast

from finrate.errors import BadValue, InputError, Problem, misuse, refuse
from finrate.findings import Remark, Remarks
from finrate.inputs.document.alternatives import FLOWS, displaced, keeps_if_set
from finrate.inputs.document.conventions import unit_remarks
from finrate.inputs.document.datum import datum_remarks
from finrate.inputs.document.document import TABLE, Document, dropped_remarks
from finrate.inputs.document.entries import Entry, option_entry, plain_key
from finrate.inputs.document.hints import nearest_key
from finrate.inputs.document.keys import KEYS, SECTIONS
from finrate.inputs.document.layers import File, Layer, read_layers
from finrate.inputs.document.values import Value, parse_value, read_value, split_basis
from finrate.inputs.numbers import (
    DecimalMark,
    doubtful_mark,
    marks_shown,
    settled_mark,
    split_number,
)
from finrate.inputs.text import encoding_remarks, no_file
from finrate.kinds import Kind
from finrate.units.quantities import System

_NUMERIC = frozenset(name for name, key in KEYS.items() if key.continuous)


def known_key(text: str, option: str) -> str:
    """Return the key that an option names, or refuse the option with the nearest one."""
    name = plain_key(text)
    if name in SECTIONS:
        raise misuse(option, f"{name} is a section. Name one of its keys, as {name}.KEY.")
    if (whole := KEYS.get(name.rpartition(".")[0])) and whole.takes_several:
        raise misuse(option, f"{whole.name} is given whole, as in '{whole.name}={{..., ...}}'.")
    if name not in KEYS:
        raise misuse(option, f"unknown key '{text}'. {nearest_key(name, KEYS)[1]}")
    return name


def parse_settings(texts: Iterable[str]) -> dict[str, str]:
    """Return the text of each --set option by its key. An empty section empties all its keys."""
    settings: dict[str, str] = {}
    for text in texts:
        key, equals, value = text.partition("=")
        if not equals:
            raise misuse("--set", f"'{text}' is not KEY=VALUE, such as fins.height=0.5in.")
        section = plain_key(key)
        if section in SECTIONS and not value.strip():
            settings |= {name: "" for name in KEYS if name.startswith(f"{section}.")}
            continue
        name = known_key(key, "--set")
        if settings.get(name):
            raise misuse("--set", f"'{name}' is set twice. Keep one.")
        settings[name] = value.strip()
    return settings


class _Written(NamedTuple):
    """An entry, with the conventions of the file that it stands in."""

    entry: Entry
    system: System | None
    mark: DecimalMark | None

    def value_of(self, name: str) -> Value:
        _, value, _ = read_value(name, self.entry.text, self.system, self.mark)
        return value

    def with_text(self, text: str) -> "_Written":
        return self._replace(entry=self.entry._replace(text=text))


def _unit_system(units: Entry | None, inherited: System | None) -> System | None:
    if units is None:
        return inherited
    if not units.text:
        return None
    try:
        return cast("System", parse_value(KEYS["units"], units.text, None))
    except BadValue:
        return "SI"  # an unreadable `units` is one problem, not one for each bare number too


def _decimal_mark(entries: dict[str, Entry]) -> DecimalMark | None:
    """Return the decimal mark of a file whose numbers have commas, if they settle it."""
    numbers = [entry.text for name, entry in entries.items() if name in _NUMERIC]
    if "," not in "".join(numbers):
        return None
    return settled_mark(marks_shown(numbers))


def _displaced_by(given: list[str], merged: dict[str, _Written]) -> set[str]:
    present: dict[str, Value] = {name: each.entry.text for name, each in merged.items()}
    # Whether steam is superheated decides whether these two are alternatives.
    for name in present.keys() & {"inside.pressure", "inside.temperature"}:
        with suppress(BadValue):
            present[name] = merged[name].value_of(name)
    return displaced(given, present)


def _merge(
    layers: list[Layer], settings: dict[str, Entry], remarks: list[Remark]
) -> dict[str, _Written]:
    """Return the keys that stand, once each file overlays its base, and the settings all files."""
    merged: dict[str, _Written] = {}

    def overlay(entries: dict[str, Entry], system: System | None, mark: DecimalMark | None) -> None:
        given = [name for name, entry in entries.items() if entry.text]
        if merged:
            gone = _displaced_by(given, merged) - set(entries)
            told = gone
            if entries is not settings:  # a file means to replace its base's metals and fluids
                told = {name for name in gone if keeps_if_set(name)}
            before = {name: each.entry for name, each in merged.items()}
            remarks.extend(dropped_remarks(told, given, before))
            for name in gone | set(entries):
                merged.pop(name, None)
        for name in given:
            merged[name] = _Written(entries[name], system, mark)

    system: System | None = None
    for layer in reversed(layers):
        own = layer.entries.values
        units = own.get("units")
        if layer is layers[0]:
            units = settings.get("units", units)
        system = "SI" if "units" in layer.entries.broken else _unit_system(units, system)
        overlay(own, system, _decimal_mark(own))
    if settings:
        overlay(settings, system, None)
    return merged


def _split_flow_bases(merged: dict[str, _Written], problems: list[Problem]) -> None:
    """Make a flow such as 9000 Nm3/h dry two keys, so that a search of it keeps its basis."""
    for side, names in FLOWS.items():
        basis_key = f"{side}.flow_basis"
        for name in merged.keys() & names:
            written = merged[name]
            flow, basis = split_basis(name, written.entry.text)
            if not basis:
                continue
            if basis_key in merged and merged[basis_key].entry.text.lower() != basis:
                message = f"{name} is {basis}, and {basis_key} is not. Keep one."
                problems.append(Problem(written.entry.place, message))
            merged[name] = written.with_text(flow)
            merged[basis_key] = written.with_text(basis)


def _ambiguous_mark(name: str, written: _Written) -> str:
    """Return the mark in a number such as 1,000, if its file has a settled decimal mark."""
    if written.mark is None or name not in _NUMERIC:
        return ""
    try:
        number, _ = split_number(written.entry.text)
    except BadValue:
        return ""
    return doubtful_mark(number)


def _mark_remarks(name: str, written: _Written, ambiguous: str) -> list[Remark]:
    text = written.entry.text
    if ambiguous == ",":
        role = "a thousands mark" if written.mark == "point" else "a decimal comma"
        said = (
            f"{name}: the comma in '{text}' is read as {role}, since other numbers in the "
            f"file use a decimal {written.mark}."
        )
    elif written.mark == "comma":
        said = (
            f"{name}: the point in '{text}' is read as a decimal point, though the file uses "
            "decimal commas. Leave out thousands marks."
        )
    else:
        return []
    return [Remark(Kind.READ_AS, said)]


def _read_into(document: Document, name: str, written: _Written) -> None:
    """Add a key's value to the document, or else the problem with it."""
    entry = written.entry
    ambiguous = _ambiguous_mark(name, written)
    # In YAML 1.000 is a number, so only a comma is left for the file to settle.
    mark = written.mark if ambiguous == "," else None
    try:
        key, value, doubt = read_value(name, entry.text, written.system, mark)
        if key in document.values:
            raise BadValue(f"by its unit this is {key}, which is given too. Keep one.")
    except BadValue as error:
        document.entries[name] = entry
        document.problems.append(Problem(entry.place, f"{name}: {error}"))
        document.broken.add(name)
        return
    document.entries[key] = entry
    document.values[key] = value
    document.remarks.extend(unit_remarks(KEYS[key], [entry.text], written.system))
    if doubt:
        document.doubts[key] = doubt
    if ambiguous:
        document.remarks.extend(_mark_remarks(name, written, ambiguous))


def _document_without_values(layers: list[Layer]) -> Document:
    document = Document(
        files=tuple(layer.file for layer in layers),
        entries={},
        sections={},
        values={},
        doubts={},
        broken=set(),
        problems=[],
        remarks=Remarks(),
        declared_system=None,
    )
    for file, entries in reversed(layers):
        document.sections.update(entries.sections)
        document.problems.extend(entries.problems)
        document.broken.update(entries.broken)
        for remark in encoding_remarks(file.data):
            subject = "" if file.source == document.source else file.source
            document.remarks.append(remark.about(subject))
    return document


def _pressure_in_files(layers: list[Layer]) -> float | None:
    """Return inside.pressure as the files have it, before any --set."""
    written = _merge(layers, {}, []).get("inside.pressure")
    if written is None:
        return None
    try:
        return cast("float", written.value_of("inside.pressure"))
    except BadValue:
        return None


def read_document(
    case: str | Mapping[str, object], settings: Mapping[str, str] | None = None
) -> Document:
    """Return a case's values in SI, from its path or from a mapping.

    `settings` replace keys of the file, and an empty one removes its key.
    """
    changes = dict(settings or {})
    layers = read_layers(case, changes.pop("extends", None))
    document = _document_without_values(layers)
    options = {name: option_entry(document.source, name, text) for name, text in changes.items()}
    merged = _merge(layers, options, document.remarks)
    _split_flow_bases(merged, document.problems)
    for name, written in merged.items():
        _read_into(document, name, written)
    if "inside.pressure" in document.values:
        entry, system, _ = merged["inside.pressure"]
        document.remarks.extend(datum_remarks([entry.text], document.values, system))
    document = document._replace(declared_system=document.values.get("units"))
    if TABLE not in document.values:
        return document
    return _with_its_table(document._replace(table_pressure=_pressure_in_files(layers)))


def _with_its_table(document: Document) -> Document:
    """Return the document with its heat-release table read, in place of the table's path."""
    from finrate.inputs.heat_release.reader import read_heat_release

    entry = document.entries[TABLE]
    path = os.path.normpath(entry.path)
    try:
        if path == "-" or not os.path.isfile(path):
            raise refuse(entry.place, no_file(path))
        for name in document.doubts:
            if ".heat_release." in name:
                message = f"{name} cannot have an uncertainty. Put it on inside.mass_flow."
                raise refuse(document.place(name), message)
        read = read_heat_release(
            path,
            sheet=document.values.get("inside.heat_release.sheet"),
            flow=document.values.get("inside.heat_release.mass_flow"),
            basis=document.values.get("inside.heat_release.vapour_share"),
        )
    except InputError as error:
        document.problems.extend(error.problems)
        document.broken.add(TABLE)
        return document.without([TABLE])
    document.values[TABLE] = read.table
    document.remarks.extend(read.remarks)
    cells = "" if read.sheet.delimiter else read.sheet.listing(len(read.sheet.rows))
    file = File(path, read.sheet.data, cells)
    return document._replace(files=(*document.files, file), table_note=read.note)
