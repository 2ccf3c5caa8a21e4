"""Numbers as people type them: fractions, decimal commas and thousands marks."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from finrate.errors import BadValue

DecimalMark = Literal["point", "comma"]

_VULGAR = "[¼½¾⅐-⅞]"
_TIMES_TEN = re.compile(r"\s*[x×*·]\s*10\s*(?:\^|\*\*)?\s*\(?([-+]?\d+)\)?", re.ASCII)
FRACTION = re.compile(r"([-+]?)(?:(\d{1,9})[ -]+)?(\d{1,9}) ?/ ?(\d{1,9})(?![\d.,])", re.ASCII)
_NUMBER = re.compile(
    r"[-+]?(?:[1-9]\d{0,2}(?:[ '’_]\d{3})+(?!\d)(?:[.,]\d*)?|[.,]?\d[\d.,]*)(?:[eE][-+]?\d+)?",
    re.ASCII,
)
_ABSURDLY_LONG = re.compile(r"[-+ ]{0,9}[\d.,]{400}")  # a float written out in full has fewer
_NOT_FINITE = r"(?i)[-+]?\.?(?:nan|inf(?:inity)?)\b"
_GROUPED = {
    "point": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$"),
    "comma": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$"),
}
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}$")
_SUPERSCRIPT_POWER = "(?<=10)(?=[⁻⁰¹²³⁴-⁹])"


def _plain(text: str) -> str:
    if text.isascii():
        return text.strip()
    text = re.sub(_SUPERSCRIPT_POWER, "^", re.sub(_VULGAR, r" \g<0>", text))
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°"))
    return text.replace("⁄", "/").replace("−", "-").replace("–", "-").strip()


def split_number(text: str) -> tuple[str, str]:
    """Return the number that the text starts with, and the rest."""
    if _ABSURDLY_LONG.match(text):
        raise BadValue(f"'{text[:20]}...' has far too many digits to be a number. Check it.")
    plain = _plain(text)
    found = FRACTION.match(plain) or _NUMBER.match(plain)
    if found is None:
        if re.match(_NOT_FINITE, plain):
            raise BadValue(f"'{text}' is not a finite number. Give the real value.")
        raise BadValue(f"'{text[:40]}' does not start with a number.")
    number = found[0]
    rest = plain[found.end() :]
    power = _TIMES_TEN.match(rest)
    if power and ("^" in power[0] or "**" in power[0]):
        number = f"{number}e{power[1]}"
        rest = rest[power.end() :]
    return number, rest.strip()


def doubtful_mark(number: str) -> str:
    """Return the mark in a number such as 1,000 that could be read two ways, or else ''."""
    found = _EITHER_WAY.match(number)
    return found[1] if found else ""


def _mark_shown(number: str) -> DecimalMark | None:
    if doubtful_mark(number):
        return None
    if _GROUPED["point"].match(number):
        return "point"
    if _GROUPED["comma"].match(number):
        return "comma"
    if number.count(".") + number.count(",") != 1:
        return None
    return "point" if "." in number else "comma"


def marks_shown(texts: Iterable[str]) -> set[DecimalMark]:
    """Return the decimal marks that these values use beyond doubt."""
    marks: set[DecimalMark] = set()
    for text in texts:
        found = _NUMBER.match(_plain(text))
        if found and (mark := _mark_shown(found[0])):
            marks.add(mark)
    return marks


def settled_mark(marks: set[DecimalMark]) -> DecimalMark | None:
    """Return the decimal mark, if just one is shown."""
    return next(iter(marks)) if len(marks) == 1 else None


def _fraction_value(fraction: re.Match[str]) -> float:
    sign, whole, top, bottom = fraction.groups()
    if int(bottom) == 0 or (whole and int(top) >= int(bottom)):
        raise BadValue(f"'{fraction[0]}' is not a proper fraction. Write it as a decimal.")
    size = int(whole or 0) + int(top) / int(bottom)
    return -size if sign == "-" else size


def _as_python_writes_it(number: str, mark: DecimalMark) -> str:
    digits = re.sub("[ '’_]", "", number)
    if _GROUPED[mark].match(digits):
        thousands = "," if mark == "point" else "."
        digits = digits.replace(thousands, "")
    if mark == "comma":
        digits = digits.replace(",", ".")
    return digits


def parse_number(number: str, mark: DecimalMark | None) -> float:
    """Return the value of a number that has no unit.

    `mark` settles 1,000 and 1.000. Without it the first is refused and the second is one.
    """
    if "/" in number and (fraction := FRACTION.fullmatch(number)):
        return _fraction_value(fraction)
    ambiguous = doubtful_mark(number)
    if ambiguous == "," and mark is None:
        raise BadValue(
            f"'{number}' is ambiguous: it may mean {number.replace(',', '')} or "
            f"{number.replace(',', '.')}, and nothing else settles it. Write one of those."
        )
    if not ambiguous:
        mark = _mark_shown(number)
    try:
        value = float(_as_python_writes_it(number, mark or "point"))
    except ValueError:
        raise BadValue(f"'{number[:40]}' is not a number. Write it as 1234.5 or 1234,5.") from None
    if not math.isfinite(value):
        raise BadValue(f"'{number[:40]}' is too large to be a number here.")
    return value
