"""How two streams meet in each run: in counterflow, in parallel flow or across a coil."""

import shlex
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from finrate.errors import misuse
from finrate.inputs.runs.rows.labels import arrangement_named, unknown_labels
from finrate.inputs.runs.rows.table import Group, RunTable
from finrate.kinds import Kind
from finrate.lab.reduction import cross_difference
from finrate.lab.runs import RigStream, name_runs
from finrate.numeric import Array
from finrate.physics.bundle.solver.layout import Layout, lay_out, layout_of
from finrate.physics.model import Bank
from finrate.units.wording import counted

_WORDS = {"counter": "counterflow", "parallel": "parallel flow", "cross": "crossflow"}


class Coil(NamedTuple):
    """What a case knows of the tubes' layout."""

    bank: Bank
    face_area: float | None


def _labelled(table: RunTable) -> Array:
    """Return the arrangement that each run's label names; empty where none does."""
    meanings = [arrangement_named(run.arrangement, table.settings.labels) for run in table.runs]
    return np.array(meanings, dtype=object)


def is_crossflow(table: RunTable) -> bool:
    settings = table.settings
    chosen = settings.arrangement == "cross" or settings.rows or settings.passes
    return bool(chosen or (_labelled(table) == "cross").any())


def turn_reversed_stream(table: RunTable) -> None:
    """Exchange a stream's ends in the runs of one arrangement, if it runs backwards in just those.

    A rig goes from counterflow to parallel flow by reversing a stream past fixed thermometers.
    """
    values, labels, trusted = table.values, _labelled(table), table.trusted
    both_ways = set(labels[trusted]) == {"counter", "parallel"}
    if not both_ways or table.settings.arrangement or not {"inlet", "outside_inlet"} <= set(values):
        return
    for own, other in ("", "outside_"), ("outside_", ""):
        inlet, outlet = values[own + "inlet"], values[own + "outlet"]
        to_the_other = values[other + "inlet"] + values[other + "outlet"] - inlet - outlet
        backwards = (outlet - inlet) * to_the_other < 0
        for way in "counter", "parallel":
            turned = labels == way
            if np.array_equal(backwards[trusted], turned[trusted]):
                values[own + "inlet"] = np.where(turned, outlet, inlet)
                values[own + "outlet"] = np.where(turned, inlet, outlet)
                header = table.found[own + "outlet"][0].header
                text = f"in {_WORDS[way]} one stream is reversed, and enters at '{header}'"
                table.reading.assume("reversed_stream", text, "default")


def _follow_labels(table: RunTable, labels: Array, default: str) -> None:
    """Ask about labels that are not understood, and warn of runs that have none."""
    if unknown := unknown_labels(table.columns, [run.arrangement for run in table.runs]):
        names = " and ".join(map(repr, unknown))
        label = shlex.quote(f"{unknown[0]}=none")
        table.columns.complain(
            f"how do the streams meet in the runs labelled {names}? To leave such rows out, give"
            f" --label {label}."
        )
    elif any(labels) and (table.trusted & (labels == "")).any():
        text = f"no label of arrangement stands above {name_runs(table.labels, labels == '')}"
        table.reading.warn(Kind.DEFAULT_TAKEN, f"{text}, so {_WORDS[default]} is taken.")


def read_arrangements(
    table: RunTable, inside: RigStream, outside: RigStream, default: str
) -> Array:
    """Return each run's: by the option, else by its label, else the `default`."""
    settings, reading, labels = table.settings, table.reading, _labelled(table)
    chosen = settings.arrangement or ("cross" if settings.rows or settings.passes else None)
    source = "option" if chosen else "default"
    if inside.steady or outside.steady:
        why = "one side is at a steady temperature"
        if "difference" in table.values:
            why = "ΔT is given"
        reading.assume("arrangement", f"no matter, since {why}", source, matters=False)
        table.needless(why, "parallel", "arrangement", "rows", "passes", "labels")
        return np.full(len(labels), "counter")
    if not any(run.arrangement for run in table.runs):
        table.needless("no column holds those labels. See --column arrangement=HEADER", "labels")
    if not settings.arrangement:
        _follow_labels(table, labels, chosen or default)
    elif (against := (labels != "") & (labels != chosen) & table.trusted).any():
        text = f"the file labels {name_runs(table.labels, against)} as {_WORDS[labels[against][0]]}"
        reading.warn(Kind.DOUBTFUL_READING, f"{text}, but {_WORDS[settings.arrangement]} is given.")
    by_labels = any(labels) and not settings.arrangement
    labels = np.where(by_labels & (labels != ""), labels, chosen or default)
    text = " or ".join(_WORDS[each] for each in dict.fromkeys(labels))
    if by_labels:
        text, source = f"{text}, as labelled", "header"
    if source == "default" and default == "counter" and outside.fluid.name == "air":
        reading.warn(
            Kind.DEFAULT_TAKEN,
            "the air outside is taken in counterflow, as no arrangement is given. Across a "
            "coil it is in crossflow: give --arrangement cross with --rows and --passes, or "
            "else --arrangement counter.",
        )
    reading.assume("arrangement", text, source)
    return labels.astype(str)


def _with_options(bank: Bank, rows: int | None, passes: int | None) -> Bank:
    """Return a case's bundle with the rows and the passes that options give."""
    if rows or passes:
        bank = bank._replace(passes=passes or bank.passes, pass_shares=None, co_current=False)
    if rows and rows != bank.rows:
        return bank._replace(rows=rows, row_tubes=())
    return bank._replace(rows=bank.rows or 1)


def _layout(table: RunTable, coil: Coil | None) -> Layout:
    """Return that of a coil in crossflow, by the options or else by the case."""
    settings = table.settings
    if settings.arithmetic_mean:
        raise misuse("--mean", "crossflow has its own mean difference. Leave it out.")
    bank = _with_options(coil.bank, settings.rows, settings.passes) if coil else None
    if bank:
        layout, source = layout_of(bank), "case"
    else:
        layout, source = lay_out(settings.rows or 1, settings.passes or 1), "default"
    rows, passes = layout.rows, layout.passes
    if settings.rows or settings.passes:
        source = "option"
    shared_out = layout.side_by_side or (bank and bank.pass_shares)
    if passes > rows and passes % rows and not shared_out:
        raise misuse("--passes", f"{passes} passes cannot be laid out in {rows} rows.")
    text = f"{counted(rows, 'row')} in {counted(passes, 'pass')}"
    if bank and (bank.co_current or bank.side_by_side):
        text += f", {bank.arrangement}"
    table.reading.assume("layout", text, source)
    if source == "default":
        text = f"crossflow is taken as {text}. Give --rows and --passes."
        table.reading.warn(Kind.DEFAULT_TAKEN, text)
    return layout


def crossflow_layouts(
    table: RunTable,
    inside: RigStream,
    outside: RigStream,
    arrangements: Array,
    coil_of: Callable[[Group], Coil | None],
) -> dict[tuple[str, ...], Layout]:
    """Return each group's, and mark the runs that its layout could not give."""
    layouts, cross = {}, arrangements == "cross"
    for key in dict.fromkeys(run.group for run in table.runs) if cross.any() else ():
        layouts[key] = _layout(table, coil_of(dict(zip(table.settings.groups, key, strict=True))))
        beyond = cross & table.sound & np.array([run.group == key for run in table.runs])
        rows = np.flatnonzero(beyond)
        beyond[rows] = np.isnan(
            cross_difference(inside.part(rows), outside.part(rows), layouts[key])
        )
        table.fault(
            beyond,
            "outlet",
            f"crossflow over {table.reading.assumptions['layout'].value} cannot bring the streams "
            "so near, with any area. Check the rows, the passes and the readings.",
        )
    return layouts
