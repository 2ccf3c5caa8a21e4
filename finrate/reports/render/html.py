"""The calculation sheet: one self-contained HTML page, laid out for printing and signing."""

import base64
import hashlib
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from finrate import __version__
from finrate.findings import Remark
from finrate.reports.render.blocks import (
    Bar,
    Beside,
    Block,
    Listing,
    Note,
    Table,
    TableColumn,
    Title,
    Verdict,
    Working,
    number_column,
    printable,
    unfolded,
)
from finrate.reports.render.symbols import typeset

_MOST_INPUT_LINES = 160
_LONGEST_INPUT_LINE = 400
_MOST_ROWS_UNBROKEN = 25  # a longer table may run over the end of a page
_VERDICT_STYLES = {True: "passed", False: "failed", None: ""}
_SIGNATURES = (
    '<div class="signatures"><span>Prepared by</span><span>Date</span>'
    "<span>Checked by</span><span>Date</span></div>"
)


class Input(NamedTuple):
    name: str
    checksum: str  # SHA-256
    text: str  # as typed, or its first lines; for a workbook, its cells
    length: int  # in lines


def checksum(data: bytes) -> str:
    """Return the SHA-256 of an input, in hexadecimal."""
    return hashlib.sha256(data).hexdigest()


class Calculation(NamedTuple):
    title: Title
    verdict: Sequence[Block]
    warnings: Sequence[Remark]
    front: Sequence[Block]  # with those above, the first page: enough to sign on
    results: Sequence[Block]
    working: Sequence[Working]
    inputs: Sequence[Input]
    sources: Sequence[str]
    sketches: Sequence[tuple[str, str]] = ()  # caption, and SVG that is ours
    plots: Sequence[bytes] = ()  # SVG
    plots_first: bool = False  # where they are the result


def _text(text: str) -> str:
    return escape(printable(text))


def _bar(bar: Bar) -> str:
    """Return a drawing rather than a background, which browsers leave out of a print."""
    colour = "#d55e00" if bar.marked else "#0072b2"
    width = 100 * min(max(bar.share, 0), 1)
    return (
        '<td class="bar"><svg viewBox="0 0 100 10" preserveAspectRatio="none"><rect'
        f' width="{width:.2f}" height="10" fill="{colour}"/></svg></td>'
    )


def _cell(cell: str | Bar, column: TableColumn) -> str:
    if isinstance(cell, Bar):
        return _bar(cell)
    if column.symbolic:
        return f"<td>{typeset(cell)}</td>"
    if column.numeric:
        return f'<td class="number">{_text(cell)}</td>'
    return f"<td>{_text(cell)}</td>"


def _table_head(table: Table) -> str:
    if not table.has_header:
        return ""
    cells = ""
    for column in table.columns:
        style = "number" if column.numeric else ""
        label = f"{typeset(column.header)}<small>{typeset(column.unit)}</small>"
        cells += f'<th class="{style}">{label}</th>'
    return f"<thead><tr>{cells}</tr></thead>"


def _table_body(table: Table) -> str:
    columns = []
    for n, column in enumerate(table.columns):
        cells = [row[n] for row in table.rows]
        if column.numeric:
            cells = list(number_column([str(cell) for cell in cells], column.mixed))
        columns.append([_cell(cell, column) for cell in cells])
    rows = ""
    for n, row in enumerate(zip(*columns, strict=True)):
        style = ""
        if n in table.strong:
            style += "strong "
        if n in table.ruled:
            style += "ruled"
        rows += f'<tr class="{style}">{"".join(row)}</tr>\n'
    return f"<tbody>\n{rows}</tbody>"


def _is_wide(table: Table) -> bool:
    """Return whether the table takes the whole width: it has many columns, prose or bars."""
    most_columns = 5 if any(column.mixed for column in table.columns) else 4
    if len(table.columns) > most_columns or any(column.wraps for column in table.columns):
        return True
    return bool(table.rows) and any(isinstance(cell, Bar) for cell in table.rows[0])


def _table(table: Table) -> str:
    title = ""
    if table.title:
        words = typeset(table.title) if table.symbolic else _text(table.title)
        title = f"<h3>{words}</h3>"
    style = "whole" if len(table.rows) <= _MOST_ROWS_UNBROKEN else ""
    if _is_wide(table):
        style += " wide"
    content = _table_head(table) + _table_body(table)
    return f'<div class="{style}">{title}<table>{content}</table></div>'


def _working(working: Working) -> str:
    steps = []
    for step in working.steps:
        lines = ""
        for n, line in enumerate(step.lines):
            symbol = typeset(step.symbol) if n == 0 else ""
            lines += f"<span>{symbol}</span><span>=</span><span>{typeset(line)}</span>"
        source = f"<small>{typeset(step.source)}</small>" if step.source else ""
        steps.append(
            f'<div class="step"><div>{_text(step.title)}{source}</div><div'
            f' class="sum">{lines}</div></div>'
        )
    return f"<h2>{_text(working.title)}</h2>\n" + "\n".join(steps)


def _block(block: Block) -> str:
    if isinstance(block, Table):
        return _table(block)
    if isinstance(block, Beside):
        return f'<div class="beside">{_table(block.left)}{_table(block.right)}</div>'
    if isinstance(block, Verdict):
        style = _VERDICT_STYLES[block.passed]
        text = _text(block.text) if block.literal else typeset(block.text)
        return f'<p class="verdict {style}">{_text(block.prefix)}{text}</p>'
    if isinstance(block, Listing):
        lines = "\n".join(map(_text, block.lines))
        return f'<div class="whole"><h3>{_text(block.title)}</h3><pre>{lines}</pre></div>'
    if isinstance(block, Note):
        text = _text(block.text) if block.literal else typeset(block.text)
        return f"<h3>{text}</h3>" if block.strong else f'<p class="note">{text}</p>'
    return ""


def _front(blocks: Sequence[Block]) -> str:
    """Return the front page's sections: one for each table, with the notes that follow it."""
    groups: list[list[str]] = []
    for block in unfolded(blocks):
        is_plain_note = isinstance(block, Note) and not block.strong
        if isinstance(block, Beside):
            groups.append([_table(block.left)])
            groups.append([_table(block.right)])
        elif is_plain_note and groups:
            groups[-1].append(_block(block))
        else:
            groups.append([_block(block)])
    return "".join(f"<section>{''.join(group)}</section>" for group in groups)


def _input(given: Input) -> str:
    lines = given.text.rstrip("\n").split("\n")[:_MOST_INPUT_LINES]
    listed = "\n".join(_text(line.expandtabs()[:_LONGEST_INPUT_LINE]) for line in lines)
    if given.length > len(lines):
        listed += f"\n… and {given.length - len(lines)} more lines"
    return (
        f'<h3>{_text(given.name)}</h3><p class="checksum">SHA-256'
        f" {given.checksum}</p><pre>{listed}</pre>"
    )


def _list(items: Iterable[str], style: str) -> str:
    lines = "".join(f"<li>{_text(item)}</li>" for item in items)
    return f'<ul class="{style}">{lines}</ul>'


def _plot(svg: bytes) -> str:
    """Return the plot as an image, in which an SVG can run nothing and cannot restyle the page."""
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
    return f'<figure><img alt="A plot of the results" src="{source}"></figure>'


def _header(title: Title) -> str:
    return (
        f'<header><p><b class="job">{_text(title.job)}</b>Calculation sheet · finrate'
        f" {__version__}</p><h1>{_text(title.text)}</h1><p>{_text(title.subtitle)}</p></header>"
    )


def _figures(calculation: Calculation) -> list[str]:
    plots = list(map(_plot, calculation.plots))
    sketches = [
        f"<figure>{svg}<figcaption>{_text(caption)}</figcaption></figure>"
        for caption, svg in calculation.sketches
    ]
    if calculation.plots_first:
        return plots + sketches
    return sketches + plots


def _article(calculation: Calculation, command: str) -> str:
    parts = [_header(calculation.title), _SIGNATURES, *map(_block, calculation.verdict)]
    if calculation.warnings:
        parts.append(_list(map(str, calculation.warnings), "warnings"))
    else:
        parts.append('<p class="note">No warnings.</p>')
    parts.append(f'<div class="front">{_front(calculation.front)}</div>')
    parts += _figures(calculation)
    if calculation.results:
        parts.append("<h2>In detail</h2>")
        parts += map(_block, unfolded(calculation.results))
    parts += map(_working, calculation.working)
    parts += [
        "<h2>Inputs, as typed</h2>",
        f"<pre>{_text(command)}</pre>",
        *map(_input, calculation.inputs),
    ]
    parts += ["<h2>Sources</h2>", _list(calculation.sources, "sources")]
    return "<article>\n" + "\n".join(parts) + "\n</article>"


def calculation_sheet(calculations: Sequence[Calculation], command: str) -> bytes:
    """Return the HTML page of these calculations. `command` is the one that was typed."""
    style = Path(__file__).with_name("sheet.css").read_text(encoding="utf-8")
    page = (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{_text(calculations[0].title.text)}</title><style>\n{style}</style></head><body>\n"
        + "\n".join(_article(each, command) for each in calculations)
        + "\n</body></html>\n"
    )
    return page.encode("utf-8", "replace")
