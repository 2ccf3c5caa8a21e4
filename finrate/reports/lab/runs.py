"""What the reports of test runs share: the columns that were read, and tables of runs."""

import math
import os
from collections.abc import Mapping, Sequence

import numpy as np

from finrate.lab.instruments import Accuracy
from finrate.lab.reduction import ReducedRuns
from finrate.lab.runs import Roster
from finrate.numeric import Array
from finrate.reports.lab.fields import RUN_FIELDS, RUNS_FIELDS, instrumented
from finrate.reports.lab.results import LabResult, RunsResult
from finrate.reports.render.blocks import Block, Detail, Note, Table, TableColumn
from finrate.reports.render.records import Field, Fields
from finrate.reports.render.tabulate import (
    column,
    even_decimals,
    numbers,
    shown,
    side_by_side,
    unit_label,
)
from finrate.units.quantities import System, shown_unit
from finrate.units.wording import measure

MOST_ROWS = 60
_ENDS, _ON_A_SCREEN = 15, 16  # rows: at each end of a longer table, and in all without --detail
_MOST_UNUSED = 12  # columns that are named


def reading_blocks(
    columns: Mapping[str, list[str]], units: Mapping[str, str], unused: list[str], notes: list[str]
) -> list[Block]:
    """Return which column filled each role, as a table and in brief, and which were not used."""
    rows, phrases = [], []
    for role, headers in columns.items():
        header, unit = ", ".join(headers), units.get(role, "")
        if len(headers) > 1:
            header = f"mean of {header}"
        rows.append([role, header, unit])
        phrase = header if header.startswith(role) else f"{role} from {header}"
        if unit not in header:
            phrase += f" [{unit}]"
        phrases.append(phrase)
    table = Table(
        "Columns read", [TableColumn("Role"), TableColumn("Header"), TableColumn("Unit")], rows
    )
    brief = Note(f"Read: {'; '.join(phrases)}. --detail gives every table.", literal=True)
    blocks: list[Block] = [Detail([table], [brief])]
    if unused:
        names = ", ".join(unused[:_MOST_UNUSED])
        if len(unused) > _MOST_UNUSED:
            names += f" and {len(unused) - _MOST_UNUSED} more"
        blocks.append(Note(f"Not used: {names}.", literal=True))
    return blocks + [Note(text, literal=True) for text in notes]


def assumptions_table(assumptions: Mapping[str, tuple[str, str, bool]]) -> Table:
    """Return the table of what was taken from headers, options and defaults."""
    first = "inside inside_fluid inside_specific_heat outside_fluid outside_specific_heat"
    rows = []
    for name in filter(assumptions.get, dict.fromkeys([*first.split(), *assumptions])):
        label = name.replace("_", " ").capitalize().replace("specific heat", "c_p")
        value, source, _ = assumptions[name]
        rows.append([label, source, value])
    return Table(
        "What was taken",
        [TableColumn("What"), TableColumn("From"), TableColumn("As", wraps=True)],
        rows,
    )


def accuracy_words(accuracy: Accuracy, system: System) -> str:
    """Return the instruments' stated accuracy as a phrase."""
    kinds = [
        ("each thermometer", "temperature_difference"),
        ("the inside flow", "fraction"),
        ("an outside flow", "fraction"),
        ("a steam pressure", "pressure_drop"),
        ("a steam pressure", "fraction"),
        ("the pressure drop", "air_pressure_drop"),
        ("the pressure drop", "fraction"),
    ]
    stated = (
        f"{name} ± {measure(size, quantity, system, 3, trim=True)}"
        for (name, quantity), size in zip(kinds, accuracy, strict=True)
        if size
    )
    return f"{', '.join(stated)}; any other instrument is taken as exact"


def instruments_note(instruments: list[str]) -> Note:
    return Note(
        "The instruments' uncertainty (±) is at 95 %. It assumes one constant, independent bias in"
        f" each of: {', '.join(instruments)}. More runs do not reduce it."
    )


def systematic_blocks(fields: Fields, result: LabResult, system: System) -> list[Block]:
    """Return the instruments' part of each overall result's uncertainty, beside the scatter's."""
    if not result.systematic or not result.systematic.instruments:
        return []
    rows = []
    for field in instrumented(fields, of_runs=False):
        bias = result.systematic.errors.get(field.path)
        if bias is None:
            continue
        scatter = both = None
        interval = fields.get(f"{field.path}_interval")
        if interval and (ends := interval.of(result)):
            scatter = (ends[1] - ends[0]) / 2
            both = math.hypot(scatter, bias) if scatter else scatter
        errors = [shown(field, each, system, 2) for each in (scatter, bias, both)]
        value = shown(field, field.of(result), system)
        rows.append([field.label, value, *errors, unit_label(field, system)])
    table = side_by_side("± at 95 %", ("Value", "Scatter", "Instruments", "Both"), rows)
    note = instruments_note(result.systematic.instruments)
    return [table, note] if rows else [note]


def _ends(count: int, most: int = MOST_ROWS, each_end: int = _ENDS) -> list[int]:
    picked = list(range(count))
    return picked[:each_end] + picked[-each_end:] if count > most else picked


def samples_blocks(roster: Roster) -> list[Block]:
    """Return the table of the logged rows that make each run, if the runs are from a log."""
    if roster.samples is None:
        return []
    files = [TableColumn("File")] if roster.files else []
    heads = [TableColumn("Run"), *files, TableColumn("Rows used"), *numbers("Samples", "of")]
    rows = []
    for n in _ends(len(roster.labels)):
        first, last, used, logged = roster.samples[n].tolist()
        name = [os.path.basename(roster.files[n])] if roster.files else []
        rows.append([roster.labels[n], *name, f"{first} to {last}", str(used), str(logged)])
    gap = frozenset({_ENDS} if len(rows) < len(roster.labels) else ())
    note = "Each run is the mean of the steady part of its samples."
    return [Detail([Table("Logged samples", heads, rows, ruled=gap), Note(note)], [])]


def fit_table(title: str, rows: list[list[str]]) -> Table:
    heads = [
        TableColumn(),
        *numbers("Value", "Std. error"),
        TableColumn("95 % interval"),
        TableColumn(),
    ]
    return Table(title, heads[: len(rows[0])], rows, symbolic=True)


def difference_note(reduced: ReducedRuns) -> str:
    """Return a sentence that says which mean temperature difference was taken."""
    if reduced.runs.difference is not None:
        return "ΔT is the mean temperature difference that the file gives."
    mean = "the log mean temperature difference (LMTD)"
    if reduced.arithmetic_mean:
        mean = "the arithmetic mean temperature difference"
    crossed = reduced.runs.arrangements == "cross"
    in_crossflow = "the true mean temperature difference for the coil's rows and passes"
    if crossed.all():
        return f"ΔT is {in_crossflow}."
    if crossed.any():
        return f"ΔT is {mean}, or in crossflow {in_crossflow}."
    return f"ΔT is {mean}."


def mixed_arrangement(reduced: ReducedRuns) -> str:
    """Return the path of the arrangement's column if the runs differ in it, and else nothing."""
    return "arrangement" if len(set(reduced.runs.arrangements)) > 1 else ""


def runs_blocks(results: list[RunsResult], system: System) -> list[Block]:
    """Return the report of `finrate runs`: a table of each group's runs."""
    blocks: list[Block] = []
    for result in results:
        both = "" if result.reduced.imbalance is None else "inside_duty outside_duty"
        dated = "date" if len(set(result.roster.dates or ())) > 1 else ""
        paths = (
            f"{dated} {mixed_arrangement(result.reduced)} flow outside_flow {both} heat_balance"
            " duty duty_uncertainty temperature_difference ua ua_uncertainty overall_coefficient"
            " effectiveness velocity reynolds"
        )
        area = "To get U, give --case or --area."
        if result.area:
            area = f"U is based on an area of {measure(result.area, 'area', system)}."
        blocks += samples_blocks(result.roster)
        blocks.append(runs_table("Runs", RUN_FIELDS, paths, result, system))
        blocks.append(Note(f"{difference_note(result.reduced)} {area}"))
        blocks += systematic_blocks(RUNS_FIELDS, result, system)
    return blocks


def power_of_ten(values: Sequence[float] | Array) -> int:
    """Return the power that brings the lower values to between 1 and 10, as Report 34's 10⁴."""
    low = float(np.quantile(np.abs(values), 0.1))
    power = -math.floor(math.log10(low)) if low > 0 else 0
    return power if abs(power) > 1 else 0


def scaled(name: str, power: int) -> str:
    return f"10^{power} {name}" if power else name


def _runs_column(
    field: Field, values: Array, power: int, system: System, previous: list[str]
) -> tuple[TableColumn, list[str]]:
    """Return the heading and the cells of a numeric field. `previous` is the column to its left."""
    head = column(field, system, scaled(field.symbol or field.label, power))
    values = shown_unit(field.quantity, system).from_si(values) * 10.0**power
    if field.path == "residual":  # under the heading and to the decimals of y
        decimals = len(previous[0].partition(".")[2])
        head = TableColumn("Residual", f"× 10^{power}" if power else head.unit, True)
        return head, [f"{value:+z.{decimals}f}" for value in values]
    if field.path == "heat_balance":
        return head, [f"{value:+z.1f}" for value in values]
    if field.quantity == "fraction":
        return head, [f"{value:z.1f}" for value in values]
    digits = 2 if field.path.endswith("uncertainty") else 4
    return head, even_decimals(values.tolist(), digits)


def runs_table(
    title: str,
    fields: Fields,
    paths: str,
    result: LabResult,
    system: System,
    powers: Mapping[str, int] | None = None,
) -> Detail:
    """Return a table with a row for each run. A long series shows its two ends, and says so."""
    labels, used = result.roster.labels, result.roster.used
    if result.roster.group:
        title += f" of {result.roster.group}"

    def of_some(picked: list[int]) -> list[Block]:
        heads = [TableColumn("Run")]
        cells = [[labels[n] if used[n] else f"{labels[n]} *" for n in picked]]
        for path in paths.split():
            field, power = fields[path], (powers or {}).get(path, 0)
            values = field.of(result)
            if values is None:
                continue
            if field.numeric:
                head, texts = _runs_column(field, values[picked], power, system, cells[-1])
            else:
                head = column(field, system, field.symbol or field.label)
                texts = [values[n] for n in picked]
            heads.append(head)
            cells.append(texts)
        table, notes = Table(title, heads, list(zip(*cells, strict=True))), []
        if len(picked) < len(labels):
            half = len(picked) // 2
            table = table._replace(ruled=frozenset([half]))
            notes.append(
                f"The first and last {half} of {len(labels)} runs; --format csv lists all."
            )
        if not used.all():
            notes.append(f"* left out as asked ({(~used).sum()} of {len(labels)} runs)")
        return [table, *map(Note, notes)]

    on_a_screen = _ends(len(labels), _ON_A_SCREEN, _ON_A_SCREEN // 2)
    return Detail(of_some(_ends(len(labels))), of_some(on_a_screen))
