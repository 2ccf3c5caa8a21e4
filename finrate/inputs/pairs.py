"""Which numbers with a slash are fractions, as in 5/8 in, and which are pairs, as in 110/78 F."""

import math
import re

from finrate.errors import BadValue
from finrate.inputs.numbers import FRACTION

_INCHES = re.compile(r"""in|["”″′']['′]?$""", re.IGNORECASE)
_SECOND_HALF = re.compile(r"[^/\d]*/\s*[-+]?[.,]?\d")  # what follows the 110 of 110 F/78 F
_HALVINGS = 2, 4, 8, 16, 32, 64, 128
_SIZES = "length", "gap", "air_pressure_drop"
# No sheet gives two whole numbers of these, so a slash between such can only divide.
_FAR_BELOW_ONE = "resistance", "inverse_conductance"
_RATIOS = "fraction", "number"
_MAY_BE_ONE_OVER = (*_SIZES, *_RATIOS, "pressure_drop", "power", "time")


class PairOfValues(BadValue):
    """Two values stand where one is needed."""

    def __init__(self, text: str) -> None:
        super().__init__(
            f"'{text.strip()[:60]}' is a pair of values, and one is needed. Keep one, or write a "
            "fraction as a decimal."
        )


def _is_of_an_inch(top: int, bottom: int, quantity: str) -> bool:
    if bottom in _HALVINGS and top % 2 == 1:
        return top < 2 * bottom  # 5/4 in
    # Sixteenths that are not reduced, and thousandths.
    return quantity in _SIZES and top < bottom and bottom in (8, 16, 32, 64, 100, 1000, 10_000)


def _is_fraction(found: re.Match[str], unit: str, quantity: str) -> bool:
    _, whole, top_text, bottom_text = found.groups()
    top = int(top_text)
    bottom = int(bottom_text)
    is_in_lowest_terms = top < bottom and math.gcd(top, bottom) == 1
    if whole:
        return top < bottom and (bottom <= 10 or bottom in _HALVINGS)
    if quantity in _FAR_BELOW_ONE:
        return top < bottom
    if quantity in (*_SIZES, "tube_length") and _INCHES.match(unit):
        return top == 1 or _is_of_an_inch(top, bottom, quantity)
    if quantity in _RATIOS and not unit:
        return top == 1 or (is_in_lowest_terms and bottom <= 10)
    if quantity in ("pressure_drop", "power") and (top, bottom) == (3, 4):
        return True
    return top == 1 and bottom > 1 and quantity in _MAY_BE_ONE_OVER and unit != "%"


def refuse_a_pair(text: str, number: str, label: str, unit: str, quantity: str) -> None:
    """Raise PairOfValues unless the text is one value.

    `number` and `label` are its two parts, and `unit` is the one in which it is read.
    """
    if _SECOND_HALF.match(label):
        raise PairOfValues(text)
    found = FRACTION.fullmatch(number)
    if found and not _is_fraction(found, unit, quantity):
        raise PairOfValues(text)
