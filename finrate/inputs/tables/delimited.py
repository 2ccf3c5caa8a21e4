"""Text parted by commas, semicolons, tabs or spaces, and LabVIEW's measurement files."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, zip_longest

from finrate.errors import InputError, refuse
from finrate.inputs.tables.sheet import HEADER_SEARCH, MOST_ROWS, Cell, Row, Score, Sheet, cell_text
from finrate.inputs.text import decode, encoding_remarks

_DELIMITERS = "\t;,| "
_LABVIEW_STARTS = "LabVIEW Measurement", "Channels", "Notes"
_LABVIEW_END = "***End_of_Header***"
_HEAD_LINES = 2 * HEADER_SEARCH  # of the text on which each delimiter is tried
_HEAD_CHARACTERS = 200_000
_ROWS_OF_DATA = 3  # that are enough to tell a delimiter by


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Return whether a cell of several lines holds what look like rows of numbers."""
    row_of_numbers = rf"\n(?:[^\n]*?\d{re.escape(delimiter)}){{3}}"
    return any(re.search(row_of_numbers, cell[:2000]) for cell in cells)


def _rows(text: str, delimiter: str, source: str) -> Iterator[Row]:
    if delimiter == " ":  # columns lined up by eye; a unit stays with its header
        text = re.sub(r"(?m) +$", "", text)
        text = re.sub(r" +(?=[\[(])", "\u00a0", text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and _swallows_rows(cells, delimiter):
                raise csv.Error("a quotation mark is never closed, so it swallows later rows")
            trimmed: list[Cell] = list(map(str.strip, cells))
            if any(trimmed):
                yield Row(line, trimmed)
            line = reader.line_num + 1
    except csv.Error as error:
        raise refuse(source, f"this row cannot be read: {error}. Check its quotes.", line) from None


def _with_units(row: Row, units: list[Cell]) -> Row:
    cells: list[Cell] = []
    for name, unit in zip_longest(row.cells, units, fillvalue=""):
        cells.append(f"{name} [{unit}]" if name and unit else name)
    return Row(row.line, cells)


def _without_labview_headers(rows: list[Row]) -> list[Row]:
    """Return the rows of data, with each segment's units in its row of column names."""
    kept: list[Row] = []
    units: list[Cell] = []
    in_header = False
    for row in rows:
        first = cell_text(row.cells[0])
        if first in _LABVIEW_STARTS:
            in_header = True
        elif first == "Y_Unit_Label":
            units = ["", *row.cells[1:]]
        elif first == "X_Value":
            in_header = False
            kept.append(_with_units(row, units))
        elif not in_header and first != _LABVIEW_END:
            kept.append(row)
    return kept if any(row.cells[0] == "X_Value" for row in kept) else rows


def _head(text: str) -> str:
    """Return the lines that may hold the header, with only the first few of any run of data."""
    kept = []
    in_a_run = 0
    for line in text[:_HEAD_CHARACTERS].split("\n", _HEAD_LINES)[:_HEAD_LINES]:
        digits = len(re.findall(r"\d", line))
        is_data = digits > 2 * len(re.findall(r"[^\W\d]", line))
        in_a_run = in_a_run + 1 if is_data else 0
        if in_a_run <= _ROWS_OF_DATA:
            kept.append(line)
    return "\n".join(kept)


def _likeliest_delimiter(text: str, source: str, score: Score) -> str:
    head = _head(text)

    def merit(delimiter: str) -> tuple[bool, int, int]:
        """Return whether it is possible, its score, and its rows of several cells."""
        rows: list[Row] = []
        with suppress(InputError):
            for row in islice(_rows(head, delimiter, source), HEADER_SEARCH):
                rows.append(row)  # one at a time, to keep those ahead of a faulty row
        if delimiter != " ":
            return True, score(rows), sum(1 for row in rows if len(row.cells) > 2)
        # Spaces split any text, so they must give rows of numbers, and they lose a tie.
        if any(row.numbers > 2 for row in rows[-3:]):
            return True, score(rows), -1
        return False, 0, 0

    present = [each for each in _DELIMITERS if each in head]
    return max(present or [","], key=merit)


def _refuse_if_too_long(text: str, source: str) -> None:
    """Count the rows before any is split, since short ones take a hundred times their size."""
    most = MOST_ROWS + _HEAD_LINES
    if text.count("\n") <= most:
        return
    filled_lines = re.finditer(r"(?m)^[ \t,;]*[^\s,;].*", text)
    if next(islice(filled_lines, most, None), None):
        raise refuse(source, f"it has over {MOST_ROWS:,} rows, which is the limit. Split it.")


def read_delimited(data: bytes, source: str, score: Score) -> Sheet:
    """Return the rows of a text, split by the delimiter that `score` likes best."""
    # Files that were joined end to end each bring their byte-order mark.
    text = decode(data, source).replace("\ufeff", "")
    _refuse_if_too_long(text, source)
    if '"' in text:  # comments are free text, where a quotation mark must not open a cell
        text = re.sub(r'(?m)^(?:#|//) [^\n]*"[^\n]*$', "", text)
    delimiter = _likeliest_delimiter(text, source, score)
    rows = list(_rows(text, delimiter, source))
    if text.startswith("LabVIEW Measurement"):
        rows = _without_labview_headers(rows)
    return Sheet(source, data, rows, delimiter, tuple(encoding_remarks(data)))
