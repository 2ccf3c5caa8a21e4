"""Columns of text that name each run's fluid."""

import re

from finrate.errors import BadValue
from finrate.inputs.fluids.names import read_fluid
from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.runs.header.words import fluid_named
from finrate.inputs.tables.sheet import cell_text, is_number
from finrate.physics.model import Substance

_A_FLUID = r"(?:fluid[eo]?|liquid|coolant|medium|gas|refrigerant)(?:[ _-]?(?:type|name))?"
# A header that says no more than that its column is of the fluid under test.
FLUID_HEADER = re.compile(rf"(?i)(?:(?:working|test)[ _-]?)?{_A_FLUID}")
_OF_A_STREAM = re.compile(rf"(?i)(?:hot|cold|inside|outside|tube|shell).*{_A_FLUID}")


def spelt_out(names: list[str]) -> list[str]:
    """Return the names with water for H2O, which would else be CoolProp's and may be steam."""
    spelt = {name: re.sub(r"(?i)\bh2o\b", "water", name) for name in set(names)}
    return [spelt[name] for name in names]


def fluid_in(text: str) -> Substance | None:
    try:
        return read_fluid(text)
    except BadValue:
        return None


def _is_a_fluid(text: str) -> bool:
    """Return whether this text surely names one, whatever its column's header."""
    fluid = fluid_in(text)
    if fluid is None:
        return False
    return fluid.source != "coolprop" or "::" in text or fluid_named(text) == text.casefold()


def is_said_to_be_fluid(columns: Columns, header: str) -> bool:
    by_option = any(each.name == header for each in columns.settings.fluids)
    return bool(by_option or FLUID_HEADER.fullmatch(header) or _OF_A_STREAM.fullmatch(header))


def names_fluids(columns: Columns, position: int) -> bool:
    """Return whether a column of text names any fluid, or an option or its header says so."""
    texts = {cell_text(row.at(position)) for row in columns.sampled} - {""}
    if not texts or any(map(is_number, texts)):
        return False
    return is_said_to_be_fluid(columns, columns.headers[position]) or any(map(_is_a_fluid, texts))
