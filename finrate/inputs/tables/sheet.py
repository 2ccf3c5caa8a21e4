"""Rows of cells, whatever kind of file they came from."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from finrate.errors import Place
from finrate.findings import Remark, Remarks
from finrate.kinds import Kind

HEADER_SEARCH = 200  # rows
UNCOMPUTED = "#FORMULA!"  # stands for a formula that was saved without its value
SPREADSHEET_ERROR = re.compile(r"(?:#(?:[A-Z/0]+[!?]|N/A|NV|##+)|Err:\d+)$")
_HAS_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?$")

Cell = str | float


class Row(NamedTuple):
    line: int
    cells: list[Cell]

    def at(self, position: int) -> Cell:
        return self.cells[position] if position < len(self.cells) else ""

    @property
    def is_rule(self) -> bool:
        return not "".join(map(str, self.cells)).strip("-–—=_: ")

    @property
    def numbers(self) -> int:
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
        return "\n".join(self.place(row).excerpt for row in self.rows[:most])

    def place(self, row: Row, column: int | None = None) -> Place:
        texts = [cell_text(cell) for cell in row.cells]
        joint = {"\t": " ", "": " | "}.get(self.delimiter, self.delimiter)
        if column is None or not 0 <= column < len(texts):
            return Place(self.source, row.line, joint.join(texts))
        start = sum(len(text) + len(joint) for text in texts[:column])
        return Place(self.source, row.line, joint.join(texts), start, max(len(texts[column]), 1))


def column_cells(rows: list[Row], position: int) -> list[Cell]:
    try:  # quicker than `at`, where every row is long enough
        return [row.cells[position] for row in rows]
    except IndexError:
        return [row.at(position) for row in rows]


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_HAS_NUMBER.match(cell))


def name_rows(lines: list[int]) -> str:
    more = f" and {len(lines) - 8} more" if len(lines) > 8 else ""
    return f"row{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:8]))}{more}"


def passed_over(lines: Mapping[str, list[int]], what: str) -> Remarks:
    """`lines` are by the reason for which they are not read as `what`."""
    texts = (f"{name_rows(own)}: not read as {what} ({why})." for why, own in lines.items() if own)
    return Remarks(Remark(Kind.ROWS_LEFT_OUT, text) for text in texts)
