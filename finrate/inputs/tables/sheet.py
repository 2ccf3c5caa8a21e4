"""Rows of cells, whatever kind of file they came from."""

import re
from collections.abc import Callable, Mapping
from itertools import groupby
from typing import NamedTuple

from finrate.errors import Place
from finrate.findings import Remark, Remarks
from finrate.kinds import Kind

MOST_ROWS = 1_000_000
HEADER_SEARCH = 200  # rows
_MOST_NAMED, _MOST_IN_A_ROW = 8, 3  # rows, in a message
UNCOMPUTED = "#FORMULA!"  # stands for a formula that was saved without its value
SPREADSHEET_ERROR = re.compile(r"(?:#(?:[A-Z/0]+[!?]|N/A|NV|##+)|Err:\d+)$")
_HAS_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?$")

Cell = str | float


class Row(NamedTuple):
    line: int
    cells: list[Cell]

    def at(self, position: int) -> Cell:
        """Return a cell, which is empty beyond the row's end."""
        return self.cells[position] if position < len(self.cells) else ""

    @property
    def is_rule(self) -> bool:
        """Whether it is only a line drawn across the table."""
        return not "".join(map(str, self.cells)).strip("-–—=_: ")

    @property
    def numbers(self) -> int:
        """How many of its cells are numbers."""
        return sum(map(is_number, self.cells))


Score = Callable[[list[Row]], int]  # how much some rows look like the table that is wanted


class Sheet(NamedTuple):
    source: str
    data: bytes
    rows: list[Row]  # without the blank ones
    delimiter: str = ""  # empty for a workbook
    remarks: tuple[Remark, ...] = ()
    shows_percent: bool = True  # whether a cell that is shown as 25 % is known to be

    def listing(self, most: int) -> str:
        """Return the first rows as text."""
        return "\n".join(self.place(row).excerpt for row in self.rows[:most])

    def place(self, row: Row, column: int | None = None) -> Place:
        """Return the place of a row, or of one of its cells, for a message."""
        texts = [cell_text(cell) for cell in row.cells]
        joint = {"\t": " ", "": " | "}.get(self.delimiter, self.delimiter)
        if column is None or not 0 <= column < len(texts):
            return Place(self.source, row.line, joint.join(texts))
        start = sum(len(text) + len(joint) for text in texts[:column])
        return Place(self.source, row.line, joint.join(texts), start, max(len(texts[column]), 1))


def column_cells(rows: list[Row], position: int) -> list[Cell]:
    """Return each row's cell at this position."""
    try:  # quicker than `at`, where every row is long enough
        return [row.cells[position] for row in rows]
    except IndexError:
        return [row.at(position) for row in rows]


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_HAS_NUMBER.match(cell))


def name_rows(lines: list[int]) -> str:
    """Return rows in words, such as "row 4" or "rows 4, 7, 20 to 35"."""
    names = []
    for _, stretch in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
        own = [str(line) for _, line in stretch]
        names += own if len(own) <= _MOST_IN_A_ROW else [f"{own[0]} to {own[-1]}"]
    noun = "rows" if len(lines) > 1 else "row"
    text = f"{noun} {', '.join(names[:_MOST_NAMED])}"
    if len(names) > _MOST_NAMED:
        text += f" and others, {len(lines)} in all"
    return text


def skipped_row_remarks(lines: Mapping[str, list[int]], what: str) -> Remarks:
    """Return a warning for each reason in `lines` for which rows are not read as `what`."""
    remarks = Remarks()
    for why, own in lines.items():
        if own:
            remarks.add(Kind.ROWS_LEFT_OUT, f"{name_rows(own)}: not read as {what} ({why}).")
    return remarks
