"""The answers in a form: what the headers or the options settle, and capitals for the rest."""

from collections.abc import Collection

import numpy as np

from finrate.inputs.runs.columns.balance import Balance
from finrate.inputs.runs.columns.plan import ALL_STREAMS, ENDS, STEADY, meter_roles, streams_in
from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.runs.header.words import NONE, PARTS, fluid_named, meanings_in
from finrate.inputs.runs.options import Value, entries, entry_name
from finrate.inputs.runs.rig_file import ANSWERS, RigForm
from finrate.inputs.runs.rows.labels import held_labels, label_column, unknown_labels
from finrate.inputs.runs.rows.table import RunTable
from finrate.inputs.runs.settings import Settings

_OPEN_COLUMN = "HEADER [UNIT]"
_BY_SIDE, _BY_HEAT = ("", "outside_"), ("hot_", "cold_")

Answers = dict[str, list[str]]  # the columns of each role, as --column names them


def _references(columns: Columns, role: str, name: str) -> list[str]:
    """Return the columns that headers give this role, for the form's role of this `name`."""
    references = []
    for n in columns.positions(role):
        if n >= 0 and columns.has_unit(role, n):
            references.append(columns.reference(name, n, columns.by_role[role][n].unit))
        elif n >= 0:  # any other is a --value, which stays as it was given
            references.append(f"{columns.reference(name, n)} [UNIT]")
    return references if columns.positions(role) else [_OPEN_COLUMN]


def _inlet_level(columns: Columns, stream: str) -> float:
    position, heading = next(iter(columns.by_role[stream + "inlet"].items()))
    if heading.constant:
        return -np.inf
    return float(np.nanmax(columns.sample(position, "temperature", heading.unit), initial=-np.inf))


def _is_whole(roles: Collection[str]) -> bool:
    """Return whether these roles give both sides' temperatures, or their mean difference."""
    streams_needed = 1 if any(role in STEADY for role in roles) else 2
    return len(streams_in(roles)) >= streams_needed or "difference" in roles


def _settled(columns: Columns) -> list[str]:
    """Return the roles that headers settle. A short form, as TI4, counts only in a whole set."""
    if _is_whole(columns.chosen):
        return columns.chosen
    return [role for role in columns.chosen if not any(h.weak for h in columns.headings(role))]


def _form_names(columns: Columns) -> dict[str, str]:
    """Return the form's prefix for each stream that the headers name, by its own prefix.

    Streams are hot_ and cold_ where it is yet to be said which is inside the tube.
    """
    roles = _settled(columns)
    streams = [s for s in ALL_STREAMS if any(s + end in roles for end in ENDS)]
    steady = any(role in STEADY for role in roles)
    sides_known = "outside_" in streams and not columns.settings.inside
    by_heat = [stream for stream in streams if stream in _BY_HEAT]
    if by_heat and not sides_known and not steady:
        other = "cold_" if by_heat[0] == "hot_" else "hot_"
        return {stream: stream if stream == by_heat[0] else other for stream in streams}
    if len(streams_in(roles)) == 2 and not sides_known:
        cold, hot = sorted(streams, key=lambda stream: _inlet_level(columns, stream))
        return {hot: "hot_", cold: "cold_"}
    return {stream: stream if stream == "outside_" else "" for stream in streams}


def _by_headers(columns: Columns) -> Answers:
    """Return what the headers settle. A meter counts only if they say whose it is."""
    answers: Answers = {}
    names = _form_names(columns)
    for role in _settled(columns):
        stream = next((s for s in ALL_STREAMS if role in (s + part for part in PARTS)), None)
        if stream is None or role == "time":
            answers[role] = _references(columns, role, role)
            continue
        fluid = columns.fluid_named(*(stream + end for end in ENDS))
        if stream in names and (not fluid or columns.fluid_named(role) in ("", fluid)):
            name = names[stream] + role.removeprefix(stream)
            answers[name] = _references(columns, role, name)
        elif "difference" in columns.chosen:
            answers[role] = _references(columns, role, role)
    return answers


def _by_balance(columns: Columns, balance: Balance) -> Answers:
    """Return the columns that a heat balance has placed."""
    answers = {}
    for role, channel in balance.placing.items():
        reference = columns.reference(role, channel.position)
        has_unit = channel.unit or columns.settings.input_units
        answers[role] = [reference if has_unit else f"{reference} [UNIT]"]
    return answers


def _said_inside(answers: Answers) -> str | None:
    """Return hot or cold, if the headers of the streams so named say which is inside the tube."""
    said = set()
    for role, references in answers.items():
        for side in meanings_in(" ".join(references)) & {"inside", "outside"}:
            if role.startswith(_BY_HEAT):
                hot_is_inside = role.startswith("hot_") == (side == "inside")
                said.add("hot" if hot_is_inside else "cold")
    return said.pop() if len(said) == 1 else None


def _prefixes(answers: Answers) -> tuple[str, str]:
    return _BY_HEAT if any(role.startswith(_BY_HEAT) for role in answers) else _BY_SIDE


def _every_role(answers: Answers, all_read: bool) -> Answers:
    """Return a line for each of the form's roles: none where it is needless, and else open."""
    steady = next((role for role in STEADY if role in answers), None)
    placed = all_read or _is_whole(answers)
    by_duty = "duty" in answers and "difference" not in answers
    lines = {}
    for role in [*(p + end for p in _prefixes(answers) for end in ENDS), steady or "bath"]:
        lines[role] = answers.get(role, [NONE if placed else _OPEN_COLUMN])
    for prefix in _prefixes(answers):
        absent = placed and steady and prefix + "inlet" not in answers
        lines |= {role: answers[role] for role in meter_roles(answers, prefix)}
        if not meter_roles(answers, prefix):
            lines[prefix + "flow"] = [NONE if all_read or absent or by_duty else _OPEN_COLUMN]
    return lines | answers


def _stream_fluid(answers: Answers, prefix: str) -> str:
    """Return water or air if this stream's headers say so, and none if it is no stream."""
    references = [each for part in (*ENDS, "flow") for each in answers.get(prefix + part, ())]
    if set(references) == {NONE}:
        return NONE
    fluid = fluid_named(" ".join(references))
    return fluid if fluid in ("water", "air") else ANSWERS["fluid"]


def _fluid_answers(settings: Settings, answers: Answers) -> dict[str, Value]:
    """Return each side's fluid and, for streams that are hot and cold, which is inside."""
    fluids = [_stream_fluid(answers, prefix) for prefix in _prefixes(answers)]
    found: dict[str, Value] = {}
    if _prefixes(answers) == _BY_HEAT:
        found["inside"] = settings.inside or _said_inside(answers) or ANSWERS["inside"]
        if found["inside"] == "cold":
            fluids.reverse()
        elif found["inside"] != "hot" and fluids[0] != fluids[1]:
            fluids = [ANSWERS["fluid"], ANSWERS["outside_fluid"]]
    for prefix, given, fluid in zip(_BY_SIDE, settings.fluids, fluids, strict=True):
        if not (given.name or given.specific_heat):
            found[prefix + "fluid"] = fluid
    return found


def _arrangement_answers(columns: Columns, answers: Answers) -> dict[str, Value]:
    settings = columns.settings
    if settings.command == "tunnel" or settings.arrangement or settings.rows or settings.passes:
        return {}
    if any(answers[prefix + "inlet"] == [NONE] for prefix in _prefixes(answers)):
        return {"arrangement": NONE}
    rows = [row for row in columns.body if row.numbers > 1]
    labels = held_labels(columns, rows, label_column(columns))
    if not any(labels):
        return {"arrangement": ANSWERS["arrangement"]}
    asked = [f"{text}={ANSWERS['arrangement']}" for text in unknown_labels(columns, labels)]
    return {"arrangement": NONE, "labels": [*entries(settings.options.get("labels")), *asked]}


def _with_columns(columns: Columns, answers: Answers) -> dict[str, Value]:
    """Return the options as they were given, with these columns in place of any others."""
    options = dict(columns.settings.options)
    mappings = [f"{role}={each}" for role, references in answers.items() for each in references]
    for entry in entries(options.get("columns")):
        role = entry_name(entry)
        if role not in answers and role in ("run", "arrangement", *columns.settings.dropped):
            mappings.append(entry)
    return options | {"columns": mappings}


def has_open_columns(columns: Columns) -> bool:
    """Return whether the headers leave any role of the form without a column."""
    return [_OPEN_COLUMN] in _every_role(_by_headers(columns), all_read=False).values()


def open_form(columns: Columns, balance: Balance | None) -> RigForm:
    """Return the form of a table that cannot be read, with any columns that a balance places."""
    source = columns.sheet.source
    if columns.steam_roles:
        answers = {role: _references(columns, role, role) for role in columns.steam_roles}
        return RigForm(source, _with_columns(columns, answers), steam_inside=True)
    answers = _by_balance(columns, balance) if balance else _by_headers(columns)
    answers = _every_role(answers, all_read=False)
    options = _with_columns(columns, answers)
    options |= _fluid_answers(columns.settings, answers)
    options |= _arrangement_answers(columns, answers)
    return RigForm(source, options, steam_inside=False)


def finished_form(table: RunTable) -> RigForm:
    """Return the form with which a like file is read as this one was."""
    columns, reading = table.columns, table.reading
    answers: Answers = {}
    for role, found in table.found.items():
        name = table.rig_role(role)
        in_file = [each for each in found if each.position >= 0]
        answers[name] = [columns.reference(name, c.position, c.heading.unit) for c in in_file]
    if not columns.steam_roles:
        answers = _every_role(answers, all_read=True)
    options = _with_columns(columns, answers)
    if table.by_heat and reading.assumptions["inside"].source != "default":
        options["inside"] = table.by_heat[""].removesuffix("_")
    return RigForm(reading.source, options, steam_inside=bool(columns.steam_roles))
