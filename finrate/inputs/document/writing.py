"""A document as one case file, which reads back as the same values."""

from contextlib import suppress
from typing import Any

import yaml

from finrate.errors import BadValue
from finrate.inputs.document.document import TABLE, Document
from finrate.inputs.document.keys import KEYS, Key
from finrate.inputs.document.values import read_value
from finrate.inputs.text import path_from
from finrate.physics.model import Curve, Doubt
from finrate.units.quantities import DIFFERENCES, System, ascii_label, shown_unit


def _spelt(value: float, quantity: str, system: System) -> str:
    unit = shown_unit(quantity, system)
    return f"{unit.from_si(value):.10g} {ascii_label(unit.label)}".strip()


def _spelt_curve(key: Key, curve: Curve, system: System) -> dict[str, str]:
    if key.kind == "curve":
        across, up = "fan_flow", "air_pressure_drop"
    else:
        across, up = "temperature", key.quantity
    points = zip(curve.x, curve.y, strict=True)
    return {_spelt(x, across, system): _spelt(y, up, system) for x, y in points}


def _spelt_number(key: Key, value: float, doubt: Doubt | None, system: System) -> str:
    nominal = _spelt(value, key.quantity, system)
    if doubt is None:
        return nominal
    if doubt.kind == "uniform":
        low = _spelt(value - doubt.width, key.quantity, system)
        high = _spelt(value + doubt.width, key.quantity, system)
        return f"{low} to {high}"
    difference = DIFFERENCES.get(key.kind, key.quantity)
    return f"{nominal} ± {_spelt(doubt.width, difference, system)}"


def _as_written(document: Document, name: str) -> object:
    """Return a key's value for the file: as it was typed, if that still means the same."""
    key = KEYS[name]
    value = document.values[name]
    doubt = document.doubts.get(name)
    if isinstance(value, Curve):
        return _spelt_curve(key, value, document.system)
    with suppress(BadValue):
        entry = document.entries.get(name)
        if entry and read_value(name, entry.text, document.declared_system) == (name, value, doubt):
            return entry.text
    if not key.numeric:
        return value
    return _spelt_number(key, value, doubt, document.system)


class _Dumper(yaml.SafeDumper):
    """Our reader gives no value a type, so a number needs no quotes to stay text."""

    yaml_implicit_resolvers = {}  # noqa: RUF012


def case_text(document: Document, comment: str, folder: str) -> str:
    """Return the document as the text of one case file, which is to be kept in `folder`."""
    tree: dict[str, Any] = {}  # sections within sections
    for name in KEYS:
        if name not in document.values:
            continue
        *sections, word = name.split(".")
        level = tree
        for section in sections:
            level = level.setdefault(section, {})
        if name == TABLE:
            level[word] = path_from(folder, document.paths[-1])
        else:
            level[word] = _as_written(document, name)
    body = yaml.dump(tree, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=1000)
    return f"# {comment}\n{body}"
