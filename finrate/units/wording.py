"""SI values as words: sensible figures, with their unit."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from finrate.findings import Finding, Findings, Remark
from finrate.numeric import Real
from finrate.units.quantities import System, shown_unit

_PLAIN_EXPONENTS = range(-7, 9)


def grouped(text: str, least: int) -> str:
    """Return a number with its thousands parted, if it has at least `least` whole digits.

    They are parted by no-break spaces: half our readers would take a comma for a decimal mark.
    """
    found = re.match(rf"([-+]?)(\d{{{least},}})", text)
    if not found:
        return text
    return found[1] + f"{int(found[2]):,}".replace(",", "\u00a0") + text[found.end() :]


def figures(value: float, digits: int = 4, *, trim: bool = False) -> str:
    """Return `digits` significant figures, in plain notation where that reads well."""
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return f"{value:g}"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    exponent = int(power)
    if exponent in _PLAIN_EXPONENTS:
        if exponent > 3:  # whole digits become zeros only beyond the fourth
            value = round(value, max(digits, 4) - 1 - exponent)
        decimals = max(0, digits - 1 - exponent)
        text = grouped(f"{value:.{decimals}f}", 6)
        suffix = ""
    else:
        text = mantissa
        suffix = f"e{exponent}"
    if trim and "." in text:
        text = text.rstrip("0").rstrip(".")
    return text + suffix


def number(
    value: Real, quantity: str, system: System, digits: int = 4, *, trim: bool = False
) -> str:
    """Return a value that is in SI as a number in the unit that tables show."""
    shown = float(shown_unit(quantity, system).from_si(value))
    if quantity == "temperature" and abs(shown) < 1e6:
        # Zero is arbitrary on these scales, so decimals matter rather than figures.
        text = f"{shown:z.{max(1, digits - 3)}f}"
        return text.rstrip("0").rstrip(".") if trim else text
    return figures(shown, digits, trim=trim)


def measure(
    value: Any, quantity: str, system: System, digits: int = 4, *, trim: bool = False
) -> str:
    """Return a value that is in SI as a number and its unit, as tables show them."""
    text = number(value, quantity, system, digits, trim=trim)
    return f"{text} {shown_unit(quantity, system).label}".rstrip()


def listed(words: list[str]) -> str:
    """Return such as "a, b and c"."""
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


def first_few(words: list[str], most: int = 6) -> str:
    """Return such as "a, b and 7 more"."""
    if len(words) <= most:
        return listed(words)
    return listed([*words[: most - 1], f"{len(words) - most + 1} more"])


def counted(count: Real, noun: str) -> str:
    """Return such as "1 row" or "2 passes"."""
    if count != 1:
        noun += "es" if noun.endswith("s") else "s"
    return f"{count:.0f} {noun}"


def spanned(values: Real | Sequence[float], quantity: str, system: System) -> str:
    """Return such as "4179 to 4182 J/kg K", or one value if they are all alike."""
    if not np.size(values):
        return ""
    least, most = float(np.min(values)), float(np.max(values))
    low = number(least, quantity, system, trim=True)
    high = measure(most, quantity, system, trim=True)
    if low == number(most, quantity, system, trim=True):
        return high
    return f"{low} to {high}"


class _TemplateValue:
    """A template value that formats itself as the quantity named in its format spec."""

    def __init__(self, value: object, system: System) -> None:
        self.value = value
        self.system = system

    def __format__(self, quantity: str) -> str:
        if isinstance(self.value, Findings):
            return "; ".join(describe(each, self.system) for each in self.value)
        if not quantity:
            return str(self.value)
        digits = 3 if quantity == "fraction" else 4
        return measure(self.value, quantity, self.system, digits, trim=True)


def describe(finding: Finding, system: System) -> str:
    """Return a finding's text, with its values in the system's units."""
    slots = {name: _TemplateValue(value, system) for name, value in finding.values.items()}
    return finding.text.format(**slots)


def remarks(findings: Iterable[Finding], system: System) -> list[Remark]:
    """Return the findings in words."""
    return [Remark(each.kind, describe(each, system)) for each in findings]
