"""Lay a report out for a terminal or a pipe, with rich.

No number is ever cut or folded. A table too wide for the screen loses its bars, folds its prose,
and then continues beneath itself.
"""

import io
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from rich import box
from rich.bar import Bar as RichBar
from rich.cells import cell_len
from rich.console import Console, Group, RenderableType, detect_legacy_windows
from rich.padding import Padding
from rich.table import Table as RichTable
from rich.text import Text

from finrate.reports.render.blocks import (
    Bar,
    Beside,
    Block,
    Listing,
    Note,
    Picture,
    Plain,
    Table,
    TableColumn,
    Title,
    Verdict,
    Working,
    number_column,
    unfolded,
)
from finrate.reports.render.screen import Screen

_ENDLESS = 10_000
_INDENT = _GAP = 2
_WIDEST_PROSE = 100
_NARROWEST_PROSE = 24
_NARROWEST_COLUMN = 8
_NARROWEST_FORMULA = 16
_LONG_BAR, _SHORT_BAR = 24, 10
_STEP_INDENT = 4
_HEADING = "bold cyan"
_GLUE = "\ue000"  # stands for a no-break space, at which rich would fold a line
_VERDICTS = {True: "bold green", False: "bold red", None: "bold"}
_LEVELS = {"error": "bold red", "warning": "bold yellow", "note": "bold"}


class _Column(NamedTuple):
    header: Text
    cells: Sequence[Text | RichBar]
    width: int
    wraps: bool

    def stacked(self, rows: list[int]) -> RenderableType:
        cells = [self.cells[r] for r in rows]
        texts = [cell for cell in cells if isinstance(cell, Text)]
        return Text("\n").join(texts) if texts else Group(*cells)


def _span(columns: Sequence[_Column]) -> int:
    """Return the width that the columns take, with their gaps."""
    return sum(column.width + _GAP for column in columns)


def _sections(table: Table) -> list[list[int]]:
    """Return the numbers of the rows, in a list for each part between ruled lines."""
    rules = [row for row in sorted(table.ruled) if 0 < row < len(table.rows)]
    edges = [0, *rules, len(table.rows)]
    return [list(range(start, end)) for start, end in pairwise(edges)]


def _fold_prose(columns: list[_Column], room: int) -> list[_Column]:
    """Return the columns, with those of prose narrowed to what the others leave."""
    spare = room - _span([column for column in columns if not column.wraps]) - _GAP
    beside_the_first = room - _span(columns[:1]) - _GAP
    widest = max(spare, min(_NARROWEST_PROSE, beside_the_first), _NARROWEST_COLUMN)
    narrowed = []
    for column in columns:
        if column.wraps:
            column = column._replace(width=min(column.width, widest))
        narrowed.append(column)
    return narrowed


def _panels(columns: list[_Column], room: int) -> list[list[_Column]]:
    """Return the columns in groups that fit the room. Each starts with the first column."""
    panels = [columns[:2]]
    for column in columns[2:]:
        if _span([*panels[-1], column]) > room:
            panels.append([columns[0]])
        panels[-1].append(column)
    return panels


class Terminal:
    def __init__(self, screen: Screen) -> None:
        self.screen = screen
        self.prose_width = min(screen.width, _WIDEST_PROSE)
        self.buffer = io.StringIO()
        # rich colours a classic Windows console by calls, and only where it writes there itself.
        # Our text passes through a buffer, so there it stays plain.
        coloured = screen.coloured and not detect_legacy_windows()
        self.console = Console(
            file=self.buffer,
            width=_ENDLESS,
            height=25,
            force_terminal=coloured,
            color_system="standard" if coloured else None,
            legacy_windows=False,
            force_jupyter=False,
        )

    def _text(self, text: str, style: str = "") -> Text:
        return Text(_GLUE.join(map(self.screen.legible, text.split("\u00a0"))), style)

    def _prose(self, text: str, style: str = "", indent: int = _INDENT) -> RenderableType:
        lines = self._text(text, style).wrap(self.console, self.prose_width - indent)
        return Padding.indent(Text("\n").join(lines), indent)

    def _bar_column(self, bars: list[Bar]) -> _Column:
        length = _LONG_BAR if self.screen.width >= _WIDEST_PROSE else _SHORT_BAR
        drawn = []
        for bar in bars:
            colour = "yellow" if bar.marked else "cyan"
            drawn.append(RichBar(1, 0, bar.share, color=colour))
        return _Column(Text(), drawn, length, wraps=False)

    def _text_column(self, table: Table, column: TableColumn, texts: list[str]) -> _Column:
        """Return a column, with its numbers padded here: rich cannot line up their points."""
        if column.numeric:
            texts = number_column(texts, column.mixed)
        head = [self._text(column.header, "bold")]
        if any(each.unit for each in table.columns):
            head.append(self._text(column.unit, "dim"))
        body = []
        for row, text in enumerate(texts):
            style = "bold" if row in table.strong else ""
            body.append(self._text(text, style))
        width = max(line.cell_len for line in head + body)
        if column.numeric:
            for line in head + body:
                line.pad_left(width - line.cell_len)
        return _Column(Text("\n").join(head), body, width, column.wraps)

    def _columns(self, table: Table) -> list[_Column]:
        """Return the columns that are not empty."""
        columns = []
        for n, column in enumerate(table.columns):
            cells = [row[n] for row in table.rows]
            bars = [cell for cell in cells if isinstance(cell, Bar)]
            if bars:
                columns.append(self._bar_column(bars))
            else:
                columns.append(self._text_column(table, column, list(map(str, cells))))
        return [column for column in columns if column.width]

    def _grid(self, table: Table, columns: Sequence[_Column]) -> RenderableType:
        grid = RichTable(
            box=box.HORIZONTALS,
            show_header=table.has_header,
            show_edge=False,
            pad_edge=False,
            padding=(0, 0, 0, 1),
            border_style="dim",
            header_style="",
        )
        for column in columns:  # with its width, so that rich need not measure each cell
            grid.add_column(column.header, width=column.width, overflow="fold")
        has_prose = any(column.wraps for column in columns)
        for rows in _sections(table):
            if has_prose:
                for row in rows:
                    grid.add_row(*(column.stacked([row]) for column in columns))
            else:
                # Rows that keep to one line go in as one, which rich lays out several times faster.
                grid.add_row(*(column.stacked(rows) for column in columns))
            grid.add_section()
        return Padding.indent(grid, _INDENT)

    def _row_as_prose(self, columns: list[_Column], row: int) -> RenderableType:
        words = " ".join(str(column.cells[row]) for column in columns).split()
        return self._prose(" ".join(words).replace(_GLUE, "\u00a0"))

    def _fitted(self, table: Table) -> list[RenderableType]:
        """Return the table whole, or in parts that fit the screen."""
        columns = self._columns(table)
        room = self.screen.width
        must_fit = self.screen.bounded or any(column.wraps for column in columns)
        if not must_fit or _span(columns) <= room:
            return [self._grid(table, columns)]
        without_bars = [column for column in columns if isinstance(column.cells[0], Text)]
        if not table.has_header:  # labelled values: let each row run on instead
            return [self._row_as_prose(without_bars, row) for row in range(len(table.rows))]
        parts: list[RenderableType] = []
        for panel in _panels(_fold_prose(without_bars, room), room):
            if parts:
                parts.append(Text())
            parts.append(self._grid(table, panel))
        return parts

    def _table(self, table: Table) -> RenderableType:
        parts = []
        if table.title:
            parts.append(self._prose(table.title, _HEADING, 0))
        if table.rows:
            parts += self._fitted(table)
        return Group(*parts)

    def _beside(self, pair: Beside) -> RenderableType:
        left, right = self._table(pair.left), self._table(pair.right)
        widths = [max(_span(self._columns(each)), cell_len(each.title)) for each in pair]
        if sum(widths) + _GAP > self.screen.width:
            return Group(left, Text(), right)
        grid = RichTable.grid(padding=(0, 0, 0, 2))
        grid.add_row(left, right)
        return grid

    def _working(self, working: Working) -> RenderableType:
        parts = [self._prose(working.title, _HEADING, 0)]
        for step in working.steps:
            source = f" ({step.source})" if step.source else ""
            symbol = self._text(step.symbol)
            room = self.prose_width - _STEP_INDENT - cell_len(symbol.plain) - len(" = ")
            room = max(room, _NARROWEST_FORMULA)
            grid = RichTable.grid(padding=(0, 0, 0, 1))
            for n, line in enumerate(step.lines):
                folded = Text("\n").join(self._text(line).wrap(self.console, room))
                grid.add_row(symbol if n == 0 else "", "=", folded)
            title = self._prose(step.title + source, "bold")
            parts += [Text(), title, Padding.indent(grid, _STEP_INDENT)]
        return Group(*parts)

    def _block(self, block: Plain) -> RenderableType:
        if isinstance(block, Title):
            lines = (block.text, "bold"), (block.subtitle, "dim")
            return Group(*(self._prose(text, style, 0) for text, style in lines if text))
        if isinstance(block, Note):
            return self._prose(block.text, _HEADING, 0) if block.strong else self._prose(block.text)
        if isinstance(block, Verdict):
            return self._prose(block.prefix + block.text, _VERDICTS[block.passed], 0)
        if isinstance(block, Listing):
            return Group(self._prose(block.title, _HEADING, 0), *map(self._text, block.lines))
        if isinstance(block, Picture):
            if max(map(len, block.lines)) > self.screen.width:
                return Group()
            return Group(*map(self._text, block.lines))
        if isinstance(block, Working):
            return self._working(block)
        if isinstance(block, Beside):
            return self._beside(block)
        return self._table(block)

    def _write(self, renderables: Iterable[RenderableType]) -> None:
        for renderable in renderables:
            self.console.print(renderable)
        lines = self.screen.encodable(self.buffer.getvalue().replace(_GLUE, "\u00a0")).splitlines()
        self.screen.stream.write("".join(line.rstrip() + "\n" for line in lines))

    def show(self, blocks: Iterable[Block]) -> None:
        """Write the blocks, with a blank line before each but a plain note."""
        parts: list[RenderableType] = []
        for block in unfolded(blocks):
            if parts and (not isinstance(block, Note) or block.strong):
                parts.append(Text())
            parts.append(self._block(block))
        self._write(parts)

    def message(self, level: str, text: str, details: Sequence[str]) -> None:
        """Write an error, a warning or a note. Its `details` are never folded."""
        room = self.prose_width - _INDENT
        whole = Text.assemble((f"{level}: ", _LEVELS[level]), self._text(text))
        lines = Text("\n" + " " * _INDENT).join(whole.wrap(self.console, room))
        self._write([lines, *map(self._text, details)])
