"""--vary options become the axes of a grid."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from finrate.errors import BadValue, misuse, reading_option
from finrate.findings import Remark
from finrate.inputs.document.alternatives import alternatives_to
from finrate.inputs.document.conventions import unit_remarks
from finrate.inputs.document.datum import datum_remarks
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import Key
from finrate.inputs.document.reading import known_key
from finrate.inputs.document.values import key_for, parse_value, refuse_if_too_long
from finrate.inputs.numbers import split_number
from finrate.numeric import Array
from finrate.units.quantities import System

_FORMS = "KEY=START:STOP:COUNT or KEY=A,B,C, such as fins.height=0.25in:0.75in:11"


class Axis(NamedTuple):
    """Listed values, or `size` even steps between `ends`, which are made only as needed."""

    key: Key
    size: int
    listed: tuple[float | str, ...] = ()
    ends: tuple[float, float] = (0.0, 0.0)
    typed: tuple[str, ...] = ()  # the values or ends, each with its unit

    def values(self, start: int = 0, stop: int | None = None) -> Array:
        """Return the axis's values in SI, from position `start` up to `stop`."""
        stop = self.size if stop is None else stop
        if self.listed:
            return np.array(self.listed[start:stop], dtype=float if self.key.numeric else object)
        share = np.arange(start, stop) / max(self.size - 1, 1)
        values: Array = self.ends[0] * (1 - share) + self.ends[1] * share
        return np.rint(values) if self.key.kind == "count" else values

    def value(self, index: int) -> float | str:
        value: float | str = self.values(index, index + 1).tolist()[0]
        return value


def with_units(key: Key, texts: list[str]) -> tuple[str, ...]:
    """Return each value with its unit. In 10:20mm or 1,2,3in the one unit stands for all."""
    texts = [text.strip() for text in texts]
    if not key.continuous:
        return tuple(texts)
    units = [split_number(text)[1] for text in texts]
    named = set(units) - {""}
    if len(named) > 1 and "" in units:
        raise BadValue("the units are mixed, so give every value its own.")
    shared = "".join(named)
    pairs = zip(texts, units, strict=True)
    return tuple(text if unit else f"{text} {shared}" for text, unit in pairs)


def parse_values(key: Key, texts: list[str], system: System | None) -> list[float | str]:
    """Return several values of one key, in SI."""
    for text in texts:
        refuse_if_too_long(key, text)
    return [parse_value(key, text, system) for text in with_units(key, texts)]


def _listed_axis(key: Key, text: str, system: System | None) -> Axis:
    parts = text.split(",")
    if not all(part.strip() for part in parts):
        raise BadValue(f"a value is missing. Write {_FORMS}.")
    # The 05 of 0,05 is no value that anyone would list.
    if key.continuous and any(part[:1] == "0" and part[1:2].isdigit() for part in parts):
        raise BadValue("commas separate the values here, so write decimals with a point.")
    values = tuple(parse_values(key, parts, system))
    return Axis(key, len(parts), values, typed=with_units(key, parts))


def _stepped_axis(key: Key, text: str, system: System | None) -> Axis:
    *ends, count = text.split(":")
    if len(ends) != 2 or not count.strip().isdecimal() or int(count[:30]) < 1:
        raise BadValue(f"write {_FORMS}. COUNT is a whole number from 1.")
    start, stop = map(float, parse_values(key, ends, system))
    size = int(count[:30])
    if size == 1 and start != stop:
        raise BadValue("a range needs a COUNT of 2 or more.")
    if key.kind == "count" and size > 1 and (stop - start) % (size - 1):
        raise BadValue(
            f"these steps are not whole numbers. Use a COUNT of {abs(stop - start) + 1:.0f}, or a"
            " list."
        )
    return Axis(key, size, ends=(start, stop), typed=with_units(key, ends))


def _axis(key: Key, text: str, system: System | None) -> Axis:
    if key.name in ("title", "units") or key.name.startswith("job."):
        raise BadValue("it does not change a rating.")
    if (
        key.name == "extends"
        or key.kind in ("curve", "composition")
        or key.name.startswith("inside.heat_release.")
        or (key.kind == "counts" and text.strip() != "equal")
    ):
        raise BadValue("it cannot be varied. Loop over `finrate rate --set` instead.")
    if key.numeric and ":" in text:
        return _stepped_axis(key, text, system)
    return _listed_axis(key, text, system)


def parse_axes(texts: Iterable[str], system: System | None) -> list[Axis]:
    """Return an axis for each --vary option."""
    axes: dict[str, Axis] = {}
    for text in texts:
        name, equals, values = text.partition("=")
        if not equals:
            raise misuse("--vary", f"'{text}' is not {_FORMS}.")
        key = key_for(known_key(name, "--vary"), values)
        name = key.name
        for rival in (*alternatives_to(name), name):
            if rival in axes:
                raise misuse("--vary", f"{name} is already varied, as {rival}. Keep one.")
        with reading_option("--vary", name):
            axes[name] = _axis(key, values, system)
    if not axes:
        raise misuse("--vary", f"give at least one {_FORMS}.")
    return list(axes.values())


def axis_remarks(axes: Iterable[Axis], document: Document) -> list[Remark]:
    """Return warnings about values whose unit or pressure datum may not be that meant."""
    remarks = []
    system = document.declared_system
    for axis in axes:
        remarks += unit_remarks(axis.key, axis.typed, system)
        if axis.key.name == "inside.pressure":
            remarks += datum_remarks(axis.typed, document.values, system)
    return remarks
