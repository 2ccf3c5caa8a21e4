"""The answers in a form: what the headers or the options settle, and capitals for the rest."""

from collections.abc import Collection

import numpy as np

from finrate.inputs.runs.columns.balance import confirmed_placing
from finrate.inputs.runs.columns.plan import ALL_STREAMS, ENDS, STEADY, meter_roles, streams_in
from finrate.inputs.runs.columns.roles import NO_COLUMN, SECOND, Columns
from finrate.inputs.runs.header.words import NONE, PARTS, ROLES, fluid_named
from finrate.inputs.runs.options import Value, entries
from finrate.inputs.runs.rig_file import ANSWERS, RigForm
from finrate.inputs.runs.rows.labels import held_labels, label_column, unknown_labels
from finrate.inputs.runs.rows.table import RunTable

_OPEN_COLUMN = "HEADER [UNIT]"
_BY_SIDE, _BY_HEAT = ("", "outside_"), ("hot_", "cold_")

Answers = dict[str, list[str]]  # the columns of each role, as --column names them


def _references(columns: Columns, role: str, name: str) -> list[str]:
    """Return the columns that headers give this role, for the form's role of this `name`."""
    references = []
    for n in columns.positions(role):
        unit = columns.by_role[role][n].unit if columns.has_unit(role, n) else "UNIT"
        if n != NO_COLUMN:  # a --value stays as it was given
            references.append(columns.reference(name, n, unit))
    return references if columns.positions(role) else [_OPEN_COLUMN]


def _is_whole(roles: Collection[str]) -> bool:
    """Return whether these roles give both sides' temperatures, or their mean difference."""
    streams_needed = 1 if any(role in STEADY for role in roles) else 2
    return len(streams_in(roles)) >= streams_needed or "difference" in roles


def _cooling(columns: Columns, stream: str) -> float:
    """Return in how many more rows a stream's temperature falls than rises."""
    ends = []
    for end in ENDS:
        position, heading = next(iter(columns.by_role[stream + end].items()))
        if position == NO_COLUMN:
            return 0.0
        ends.append(columns.sample(position, "temperature", heading.unit))
    return float(np.nansum(np.sign(ends[0] - ends[1])))


def _form_names(columns: Columns, roles: list[str]) -> dict[str, str]:
    """Return the form's prefix for each stream. It is hot_ or cold_ if the side is yet to say."""
    streams = [s for s in ALL_STREAMS if any(s + end in roles for end in ENDS)]
    streams = streams or [stream for stream in _BY_HEAT if stream + "flow" in roles]
    sides_known = "outside_" in streams and SECOND not in streams and not columns.settings.inside
    if not sides_known and not any(role in STEADY for role in roles):
        for own, other in _BY_HEAT, _BY_HEAT[::-1]:
            if own in streams:
                return dict.fromkeys(streams, other) | {own: own}
        if len(streams_in(roles)) == 2:
            cold, hot = sorted(streams, key=lambda stream: _cooling(columns, stream))
            return {hot: "hot_", cold: "cold_"}
    return {stream: stream if stream == "outside_" else "" for stream in streams}


def _by_headers(columns: Columns) -> Answers:
    """Return what the headers settle. A meter counts only if they say whose it is."""
    roles = columns.chosen
    if not _is_whole(roles):  # a short form, as TI4, counts only in a whole set
        roles = [role for role in roles if not any(h.weak for h in columns.headings(role))]
    answers, names = {}, _form_names(columns, roles)
    for role in roles:
        stream = next((s for s in ALL_STREAMS if role in (s + part for part in PARTS)), None)
        if stream is None or role == "time" or "difference" in roles:
            answers[role] = _references(columns, role, role)
            continue
        fluid = columns.fluid_named(*(stream + end for end in ENDS))
        if stream in names and (not fluid or columns.fluid_named(role) in ("", fluid)):
            name = names[stream] + role.removeprefix(stream)
            answers[name] = _references(columns, role, name)
    return answers


def _prefixes(answers: Answers) -> tuple[str, str]:
    return _BY_HEAT if any(role.startswith(_BY_HEAT) for role in answers) else _BY_SIDE


def _every_role(answers: Answers, unknown: str) -> Answers:
    """Return a line for each of the form's roles: none where it is needless, or else `unknown`."""
    steady = next((role for role in STEADY if role in answers), "bath")
    roles = [prefix + end for prefix in _prefixes(answers) for end in ENDS]
    lines = {role: [NONE if _is_whole(answers) else unknown] for role in (*roles, steady)} | answers
    by_duty = "duty" in answers and "difference" not in answers
    for prefix in _prefixes(answers):
        is_the_bath = steady in answers and lines[prefix + "inlet"] == [NONE]
        needless = is_the_bath or by_duty or meter_roles(answers, prefix)
        lines.setdefault(prefix + "flow", [NONE if needless else unknown])
    return lines


def _fluid(answers: Answers, prefix: str) -> str:
    """Return water or air if this stream's headers say so, and none if it is no stream."""
    references = [each for part in (*ENDS, "flow") for each in answers.get(prefix + part, ())]
    if set(references) == {NONE}:
        return NONE
    fluid = fluid_named(" ".join(references))
    return fluid if fluid in ("water", "air") else ANSWERS["fluid"]


def _stream_answers(columns: Columns, answers: Answers, inside: str | None) -> dict[str, Value]:
    """Return each side's fluid, which stream is inside, and how the streams meet."""
    settings, prefixes = columns.settings, _prefixes(answers)
    fluids = [_fluid(answers, prefix) for prefix in prefixes]
    found: dict[str, Value] = {}
    if prefixes == _BY_HEAT:
        found["inside"] = settings.inside or inside or ANSWERS["inside"]
        if found["inside"] == "cold":
            fluids.reverse()
        elif found["inside"] != "hot" and fluids[0] != fluids[1]:
            fluids = [ANSWERS["fluid"], ANSWERS["outside_fluid"]]
    for prefix, given, fluid in zip(_BY_SIDE, settings.fluids, fluids, strict=True):
        if not (given.name or given.specific_heat):
            found[prefix + "fluid"] = fluid
    if settings.command == "tunnel" or settings.arrangement or settings.rows or settings.passes:
        return found
    rows = [row for row in columns.body if row.numbers > 1]
    labels = held_labels(columns, rows, label_column(columns))
    one_stream = any(answers[prefix + "inlet"] == [NONE] for prefix in prefixes)
    found["arrangement"] = NONE if one_stream or any(labels) else ANSWERS["arrangement"]
    if not one_stream:
        asked = [f"{text}={ANSWERS['arrangement']}" for text in unknown_labels(columns, labels)]
        found["labels"] = [*entries(settings.options.get("labels")), *asked]
    return found


def _form(columns: Columns, answers: Answers) -> RigForm:
    """Return the form with these columns, and with the options as they were given."""
    settings = columns.settings
    others = {role: [NONE] for role in sorted(settings.dropped) if role not in answers}
    others |= {role: [text] for role, text in settings.columns if not ROLES[role]}
    steam_inside = bool(columns.steam_roles)
    return RigForm(columns.sheet.source, answers | others, settings.options, steam_inside)


def open_form(columns: Columns) -> RigForm:
    """Return the form of a table that cannot be read, with any columns that a balance places."""
    if columns.steam_roles:
        return _form(columns, {r: _references(columns, r, r) for r in columns.steam_roles})
    answers = _every_role(_by_headers(columns), _OPEN_COLUMN)
    inside, note = None, ""
    if [_OPEN_COLUMN] in answers.values() and (balance := confirmed_placing(columns)):
        answers = _every_role(balance.references, NONE)
        inside, note = balance.inside, balance.note
    options = columns.settings.options | _stream_answers(columns, answers, inside)
    return _form(columns, answers)._replace(options=options, note=note)


def _rig_role(table: RunTable, role: str) -> str:
    """Return a role as a rig file names it: by its side, or by its heat if that is a default."""
    column = table.found[role][0]
    side = "outside_" if role.startswith("outside_") else ""
    part = role.removeprefix(side)
    if part not in PARTS:
        return column.role
    if role == "time" and column.heading.amount:  # it goes with the amount in its header
        side = "" if "collected" in table.found else "outside_"
    elif role == column.role == "time":  # it may serve both meters
        return "time"
    return table.by_heat.get(side, side) + part


def finished_form(table: RunTable) -> RigForm:
    """Return the form with which a like file is read as this one was."""
    answers: Answers = {}
    for role, found in table.found.items():
        name = _rig_role(table, role)
        in_file = [each for each in found if each.position != NO_COLUMN]
        answers[name] = [table.columns.reference(name, c.position, c.heading.unit) for c in in_file]
    if not table.columns.steam_roles:
        answers = _every_role(answers, NONE)
    return _form(table.columns, answers)
