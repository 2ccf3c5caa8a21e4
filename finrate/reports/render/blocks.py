"""A report as plain data, which the terminal and the calculation sheet both lay out."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from finrate.findings import Remark
from finrate.units.wording import grouped, listed

_CONTROLS = dict.fromkeys(
    [*range(32), *range(127, 160), 0x2028, 0x2029, *range(0x202A, 0x202F)], " "
)


def printable(text: str) -> str:
    """Return the text without control characters, which could move the cursor or recolour."""
    return text if text.isprintable() else text.translate(_CONTROLS)


class Title(NamedTuple):
    text: str
    subtitle: str = ""
    job: str = ""  # its number, item and revision


class Note(NamedTuple):
    text: str
    strong: bool = False
    literal: bool = False  # it may quote the user, so nothing in it is a symbol


class Verdict(NamedTuple):
    text: str
    passed: bool | None = None  # None where nothing was asked
    name: str = ""  # the user's, of what it is about
    literal: bool = False  # it may quote the user, so nothing in it is a symbol

    def given(self, warnings: Iterable[Remark]) -> "Verdict":
        """Return this verdict, or a failed one if any of the warnings is serious."""
        meanings = [each.kind.meaning for each in warnings if each.kind.serious]
        if not meanings:
            return self
        reasons = listed(list(dict.fromkeys(meanings)))
        text = re.sub("^[A-Z](?=[a-z][a-z ])", lambda first: first[0].lower(), self.text)
        return self._replace(text=f"Not sound: {reasons}. On paper, {text}", passed=False)

    @property
    def prefix(self) -> str:
        """Return the name as it stands before the text, if there is one."""
        return f"{self.name}: " if self.name else ""


class Bar(NamedTuple):
    share: float
    marked: bool = False


class TableColumn(NamedTuple):
    header: str = ""
    unit: str = ""
    numeric: bool = False
    wraps: bool = False  # prose, which may be folded to fit
    symbolic: bool = False  # its cells are symbols
    mixed: bool = False  # its numbers are of unlike things, so their points need not line up


class Table(NamedTuple):
    title: str
    columns: Sequence[TableColumn]
    rows: Sequence[Sequence[str | Bar]]
    strong: frozenset[int] = frozenset()
    ruled: frozenset[int] = frozenset()  # rows with a line above them
    symbolic: bool = False  # its title is a formula

    @property
    def has_header(self) -> bool:
        return any(column.header for column in self.columns)


class Beside(NamedTuple):
    left: Table
    right: Table


class Step(NamedTuple):
    """symbol = formula = numbers put in = result."""

    title: str
    source: str
    symbol: str
    lines: Sequence[str]


class Working(NamedTuple):
    title: str
    steps: Sequence[Step]


class Picture(NamedTuple):
    """Drawn in characters, for the terminal alone."""

    lines: Sequence[str]


class Listing(NamedTuple):
    """Lines to be copied, which are never folded."""

    title: str
    lines: Sequence[str]


Plain = Listing | Title | Note | Verdict | Table | Beside | Working | Picture


class Detail(NamedTuple):
    """Blocks for --detail and the sheet, and any that stand for them on one screen."""

    full: "Sequence[Block]"
    brief: "Sequence[Block]" = ()


Block = Plain | Detail


def unfolded(blocks: Iterable[Block], detail: bool = True) -> Iterator[Plain]:
    """Yield the blocks, with each `Detail` replaced by its full or its brief ones."""
    for block in blocks:
        if isinstance(block, Detail):
            yield from unfolded(block.full if detail else block.brief, detail)
        else:
            yield block


def _from_the_point(text: str) -> int:
    """Return how many characters there are from the decimal point on."""
    return len(text) - text.index(".") if "." in text else 0


def number_column(texts: Sequence[str], mixed: bool = False) -> list[str]:
    """Return numbers padded on the right, so that their decimal points line up.

    If any is long, the thousands of all are grouped. Those of a `mixed` column are not padded.
    """
    if any(re.match(r"[-+]?(?:\d{5}|\d+\u00a0)", text) for text in texts):
        texts = [grouped(text, 4) for text in texts]
    if mixed:
        return list(texts)
    longest = max(map(_from_the_point, texts), default=0)
    padded = []
    for text in texts:
        if text:
            text += " " * (longest - _from_the_point(text))
        padded.append(text)
    return padded
