"""Take files through the reader's stages. Where the columns are in doubt, ask with a form."""

import os
from collections.abc import Callable, Sequence
from itertools import count
from typing import TypeVar

from finrate.inputs.runs.answers import finished_form, open_form
from finrate.inputs.runs.columns.roles import SECOND, Columns, ColumnsInDoubt
from finrate.inputs.runs.form import form_lines
from finrate.inputs.runs.rig_file import FormNeeded, RigForm, placed_in_rig
from finrate.inputs.runs.rows.files import opened_text
from finrate.inputs.runs.rows.table import Plan, Progress, RunTable, no_progress
from finrate.inputs.runs.settings import Settings
from finrate.inputs.tables.sheet import cell_text

Groups = TypeVar("Groups")
_WIDEST_HEADER, _WIDEST_CELL = 40, 12


def _listing(columns: Columns) -> list[str]:
    """Return a line for each column, with its first values and any role that it was taken for."""
    first = [row for row in columns.body[:50] if row.numbers > 1][:3] or columns.body[:3]
    width = min(max(map(len, columns.headers), default=0), _WIDEST_HEADER)
    lines = ["Its columns, with their first values:"]
    for n, header in enumerate(columns.headers):
        values = "  ".join(cell_text(row.at(n))[:_WIDEST_CELL] or "-" for row in first)
        if columns.is_empty(n):
            values = "(empty)"
        role = columns.placed(n)[0]
        if role in columns.chosen:
            values += f"  -> {role.removeprefix(SECOND)}"
        lines.append(f"  {f'#{n + 1}':>4}  {header[:_WIDEST_HEADER]:{width}}  {values}")
    return lines


def _printed_form(form: RigForm, command: str) -> list[str]:
    """Return the form as it is printed, and how to hand it in."""
    names = ("rig.yaml" if n == 1 else f"rig-{n}.yaml" for n in count(1))
    free = next(name for name in names if not os.path.exists(name))
    saving, using = f"add --write-rig {free}", f"give --rig {free}"
    if command == "bond":
        saving = f"give --write-rig {free} to `finrate runs` or `finrate steam`"
        using = f"put `rig: {free}` in the study's entry"
    return [
        "To say how the file is to be read, fill in this form:",
        *(f"  {line}".rstrip() for line in form_lines(form)),
        f"To save the form, {saving}.",
        f"Then answer its OPEN lines, check the others, and {using}.",
    ]


def _question(doubt: ColumnsInDoubt) -> FormNeeded:
    """Return the error that lists the columns and asks about them with the form."""
    columns, (problem,) = doubt.columns, doubt.problems
    listing, form = _listing(columns), open_form(columns)
    printed = _printed_form(form, columns.settings.command)
    question = FormNeeded([problem._replace(details=(*listing, *printed))])
    question.without_form, question.form = [problem._replace(details=tuple(listing))], form
    return question


def read_runs(
    settings: Settings,
    plan: Plan,
    build: Callable[[RunTable], Groups],
    progress: Progress = no_progress,
    paths: Sequence[str] = (),
) -> tuple[RunTable, Groups]:
    """Return the table, and what `build` makes of it. A study's entry gives its own `paths`."""
    try:
        with placed_in_rig(settings.rig):
            table = RunTable(paths or settings.paths, settings, plan, progress)
            groups = build(table)
    except ColumnsInDoubt as doubt:
        raise _question(doubt) from None
    table.reading.form = finished_form(table)
    if rig := settings.rig:
        text = rig.source
        if rig.passed_over:
            text += f"; its {', '.join(rig.passed_over)}: not for this command"
        table.reading.assume("rig", text, "option")
        table.reading.files.append(opened_text(rig.path, rig.source, rig.data))
    return table, groups
