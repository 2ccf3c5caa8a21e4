"""A document as one case file, which reads back as the same values."""

from contextlib import suppress
from typing import Any

import yaml

from finrate.errors import BadValue
from finrate.inputs.case.document import TABLE, Document
from finrate.inputs.case.keys import KEYS
from finrate.inputs.case.values import read_value
from finrate.inputs.text import path_from
from finrate.physics.model import Curve
from finrate.units.quantities import DIFFERENCES, System, ascii_label, shown_unit


def _spelt(value: float, quantity: str, system: System) -> str:
    unit = shown_unit(quantity, system)
    return f"{unit.from_si(value):.10g} {ascii_label(unit.label)}".strip()


def _text(document: Document, name: str) -> Any:
    """As it was typed, if that still means the same."""
    key = KEYS[name]
    value = document.values[name]
    system = document.system
    doubt = document.doubts.get(name)
    if isinstance(value, Curve):
        across, up = (
            ("fan_flow", "air_pressure_drop")
            if key.kind == "curve"
            else ("temperature", key.quantity)
        )
        return {
            _spelt(x, across, system): _spelt(y, up, system) for x, y in zip(*value, strict=True)
        }
    with suppress(BadValue):
        entry = document.entries.get(name)
        if entry and read_value(name, entry.text, document.declared_system) == (name, value, doubt):
            return entry.text
    if not key.numeric:
        return value
    if doubt and doubt.kind == "uniform":
        return " to ".join(
            _spelt(value + sign * doubt.width, key.quantity, system) for sign in (-1, 1)
        )
    difference = DIFFERENCES.get(key.kind, key.quantity)
    return _spelt(value, key.quantity, system) + (
        f" ± {_spelt(doubt.width, difference, system)}" if doubt else ""
    )


class _Dumper(yaml.SafeDumper):
    """Our reader gives no value a type, so a number needs no quotes to stay text."""

    yaml_implicit_resolvers = {}  # noqa: RUF012


def case_text(document: Document, comment: str, folder: str) -> str:
    tree: dict[str, Any] = {}
    for name in (each for each in KEYS if each in document.values):
        *sections, word = name.split(".")
        level = tree
        for section in sections:
            level = level.setdefault(section, {})
        level[word] = (
            path_from(folder, document.paths[-1]) if name == TABLE else _text(document, name)
        )
    return f"# {comment}\n" + yaml.dump(
        tree, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=1000
    )
