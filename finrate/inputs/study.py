"""A study file, with the cases and runs that it names."""

import os
from typing import NamedTuple, cast

from finrate.errors import BadValue, InputError, Place, Problem, refuse
from finrate.findings import Finding
from finrate.inputs.case.build import CaseInput, load_case, refusal
from finrate.inputs.document.entries import Entries, flatten, plain_key
from finrate.inputs.document.keys import KEYS, Key
from finrate.inputs.document.layers import read_tree
from finrate.inputs.document.reading import read_document
from finrate.inputs.document.values import parse_value
from finrate.inputs.document.yaml_tree import Node, Tree
from finrate.inputs.numbers import DecimalMark, marks_shown, settled_mark
from finrate.inputs.runs.columns.plan import flow_plan
from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.runs.options import FitKeywords, MeanKeywords, Value
from finrate.inputs.runs.read import read_runs
from finrate.inputs.runs.reading import Reading
from finrate.inputs.runs.rows.table import RunTable
from finrate.inputs.runs.settings import POSSIBLE_LIMITS, Settings
from finrate.inputs.runs.streams.flow import read_flow_runs
from finrate.inputs.runs.streams.steam import is_steam_table, read_steam_runs, steam_plan
from finrate.inputs.text import named_in
from finrate.kinds import Kind
from finrate.lab.rig import Rig
from finrate.lab.runs import FlowRuns, SteamRuns
from finrate.lab.study import Specimen
from finrate.units.quantities import System
from finrate.units.wording import listed, spanned

Runs = FlowRuns | SteamRuns

_ENTRY_KEYS = [
    Key("name", "text", "Default: the case file's name."),
    Key("case", "text", "The tube's case file. It needs no film sections."),
    Key("runs", "text", "A file or folder of runs, with a liquid or steam inside."),
    Key("intercept", "inverse_conductance", "In place of runs: 1/UA at infinite flow."),
    Key("overall_coefficient", "coefficient", "In place of runs: U at duplicate conditions."),
    Key("area", "area", "The area in the bath. Default: from the case."),
    Key("rig", "text", "A rig file for these runs, in place of that of `--rig`."),
    Key("sheet", "text", "The sheet of a workbook."),
    Key("select", "text", "Only the runs with these values, such as `tube=A, series=cold`."),
    Key("exclude", "text", "Runs to leave out, such as `12, 15`, or rows, such as `serial=T07`."),
    Key("group", "text", "A column, such as `serial`: each value but the reference's is a tube."),
]
_STUDY_KEYS = {"title": KEYS["title"], "units": KEYS["units"]}
_STUDY_KEYS["limit"] = Key("limit", "resistance", "The most bond resistance that passes.")
ENTRY_KEYS = {key.name: key for key in _ENTRY_KEYS}
# All tubes are reduced alike, so these cannot come from one entry's rig.
_OF_THE_STUDY = {
    "slopes",
    "limit",
    "accuracy",
    "inlet_weight",
    *FitKeywords.__annotations__,
    *MeanKeywords.__annotations__,
}
_MEASUREMENTS = ("runs", "intercept", "overall_coefficient")


class Study(NamedTuple):
    source: str
    data: bytes
    title: str
    system: System
    tubes: list[Specimen]  # the reference first
    cases: list[CaseInput]
    readings: list[Reading]  # one for each entry, unless the study is of given values
    entry_names: list[str]
    limit: float | None


def load_rig(path: str, area: float | None, needs_area: bool = True) -> tuple[Rig, CaseInput]:
    """Return the tube of a test, and the case that it is from. `area` overrules the case's."""
    loaded = load_case(read_document(path), tube_only=True)
    rig = Rig(loaded.case, area)
    if needs_area and rig.area is None:
        text = "tube.finned_length is missing: a test's area follows from it. Add it."
        raise refusal(loaded.document, [Finding(Kind.MISSING, text, {}, key="tube.finned_length")])
    return rig, loaded


class _Reader:
    """Reads a study's entries, and gathers their problems so that all are told at once."""

    def __init__(self, tree: Tree, path: str, settings: Settings) -> None:
        self.tree, self.path, self.settings = tree, path, settings
        self.problems: list[Problem] = []
        self.cases: list[CaseInput] = []
        self.readings: list[Reading] = []
        self.entry_names: list[str] = []
        self.reference_is_picked = False  # from among the rows of its file
        self.system: System | None = None
        self.mark: DecimalMark | None = None

    def complain(self, node: Node, message: str) -> None:
        self.problems.append(Problem(self.tree.place(node), message))

    def values(self, entries: Entries, keys: dict[str, Key]) -> dict[str, float | str]:
        """Return these entries' values in SI, and record the problem of any that is wrong."""
        self.problems += entries.problems
        values = {}
        # The units come first, since a bare number is in them.
        for name in sorted(entries.values, key=lambda name: name != "units"):
            text = entries.values[name].text
            place = entries.values[name].place
            mark = self.mark if "," in text else None
            try:
                value = parse_value(keys[name], text, self.system, mark)
                low, high = keys[name].limits
                if not isinstance(value, str) and not low <= value <= high:
                    raise BadValue(f"'{text}' is not possible: it must be more than zero.")
                values[name] = value
                if name == "units":
                    self.system = cast("System", value)
            except BadValue as error:
                self.problems.append(Problem(place, f"{name}: {error}"))
        return values

    def _path(self, entries: Entries, name: str) -> str:
        text = entries.values[name].text
        place = entries.values[name].place
        path = named_in(self.path, text)
        if not os.path.exists(path):
            raise refuse(place, f"there is no file '{path}'. Paths are relative to the study.")
        return os.path.normpath(path)

    def _settings(self, entries: Entries, values: dict[str, float | str]) -> Settings:
        entry: dict[str, Value] = {}
        for name in "sheet", "exclude", "group":
            if name in values:
                entry[name] = str(values[name])
        if "select" in values:
            entry["select"] = str(values["select"]).split(",")
        if "rig" in values:
            entry["rig"] = self._path(entries, "rig")
        own = self.settings
        return Settings(own.command, own.paths, own.typed, own.units, entry)

    def _runs(self, path: str, settings: Settings) -> list[Runs]:
        """Return the runs of each tube of one entry."""

        def plan(columns: Columns) -> list[str]:
            return steam_plan(columns) if is_steam_table(columns) else flow_plan(columns)

        def build(table: RunTable) -> list[Runs]:
            read = read_steam_runs if is_steam_table(table.columns) else read_flow_runs
            return [runs for _, runs in read(table)]

        settings.units = settings.units or self.system or self.cases[0].document.system
        table, runs = read_runs(settings, plan, build, paths=[path])
        reading = table.reading
        if settings.groups and self.readings:
            runs = _tubes_of_a_batch(table, runs, self.readings[0], self.reference_is_picked)
        elif not self.readings:
            self.reference_is_picked = bool(settings.select or settings.exclude)
        for name in sorted(_OF_THE_STUDY):
            if settings.options.get(name, "") not in ("", self.settings.options.get(name)):
                reading.remarks.add(
                    Kind.NOT_USED,
                    f"the {name} in this entry's rig is not used, since it holds for a whole"
                    " study. Give it on the command line, or in the file of --rig.",
                )
        if any(each.lines & reading.lines for each in self.readings):
            reading.remarks.add(
                Kind.DOUBTFUL_READING,
                "two tubes share runs. Give each its own file, or a `select`.",
            )
        self.readings.append(reading)
        return runs

    def specimens(self, node: Node, entries: Entries, is_reference: bool) -> list[Specimen]:
        """Return the tubes of one entry, or none if the entry has a problem."""
        before = len(self.problems)
        values = self.values(entries, ENTRY_KEYS)
        meant = {*entries.values, *entries.broken}
        if "case" not in meant:
            self.complain(node, "this entry has no case. Add the path of its tube's file.")
        if len(meant.intersection(_MEASUREMENTS)) != 1:
            self.complain(node, "give exactly one of runs, intercept and overall_coefficient.")
        if "group" in meant and is_reference:
            self.complain(node, "the reference is one tube. Pick it with `select`, not `group`.")
        elif "group" in meant and "runs" not in meant:
            self.complain(node, "`group` names a column of a runs file. Give `runs`, or remove it.")
        if len(self.problems) > before:
            return []
        numbers = {name: value for name, value in values.items() if not isinstance(value, str)}
        try:
            path, settings = self._path(entries, "case"), self._settings(entries, values)
            needs_area = "overall_coefficient" not in values
            rig, loaded = load_rig(path, numbers.get("area", settings.area), needs_area)
            self.cases.append(loaded)
            runs = self._runs(self._path(entries, "runs"), settings) if "runs" in values else []
        except InputError as error:
            if error.problems[0].place.source.startswith("--"):
                raise
            self.problems += error.problems
            return []
        name = str(values.get("name", os.path.splitext(os.path.basename(path))[0]))
        self.entry_names.append(name)
        if not runs:
            given = numbers.get("intercept"), numbers.get("overall_coefficient")
            return [Specimen(name, rig, None, *given)]
        if "group" not in values:
            return [Specimen(name, rig, runs[0])]
        prefix = f"{name} " if "name" in values else ""
        return [Specimen(prefix + each.roster.group, rig, each) for each in runs]


def _tubes_of_a_batch(
    table: RunTable, groups: list[Runs], reference: Reading, reference_is_picked: bool
) -> list[Runs]:
    """Return the groups that are specimens, and say which are not."""
    reading, column = table.reading, table.settings.groups[0]
    lines: dict[str, set[tuple[str, int]]] = {}
    for run in table.runs:
        lines.setdefault(", ".join(run.group), set()).add((run.sheet.source, run.row.line))
    of_the_reference = [name for name, own in lines.items() if own & reference.lines]
    for name in of_the_reference:
        reading.lines -= lines.pop(name)
    but = f" but {listed(of_the_reference)}, the reference" if of_the_reference else ""
    reading.assume("tubes", f"one for each {column}{but}", "option")

    kept = [runs for runs in groups if runs.roster.group in lines and runs.roster.used.any()]
    if not kept or (of_the_reference and not reference_is_picked):
        raise refuse(
            reading.source,
            f"no {column} is left for a specimen. Pick the reference's runs with a `select`, such "
            f"as `select: {column}=REF`.",
        )
    judged = {runs.roster.group for runs in kept}
    if emptied := [name for name in lines if name not in judged]:
        text = f"{listed(emptied)}: every run is left out, so there is no result."
        reading.warn(Kind.ROWS_LEFT_OUT, text)
    return kept


def _limit(reader: _Reader, entries: Entries, given: float | str | None) -> float | None:
    """Return the study's own limit, and record a problem if it is a slip of the unit."""
    low, high = POSSIBLE_LIMITS
    if isinstance(given, float) and not low <= given <= high:
        text = entries.values["limit"].text
        place = entries.values["limit"].place
        span = spanned(POSSIBLE_LIMITS, "resistance", reader.system or "SI")
        message = f"limit: '{text}' is outside {span}. Check the value and its unit."
        reader.problems.append(Problem(place, message))
    return given if isinstance(given, float) else None


def _kind(specimen: Specimen) -> str:
    if specimen.runs:
        return "water runs" if specimen.at_infinite_flow else "steam runs"
    return "an intercept" if specimen.intercept else "an overall coefficient"


def _tube_nodes(tree: Tree, reader: _Reader) -> tuple[Node, list[Node]]:
    """Return the study's own keys, and its entries with the reference first."""
    own, parts = [], {}
    for key, value in tree.root.pairs or ():
        name = plain_key(key.text or "")
        if name in parts:
            reader.complain(key, f"'{name}' is repeated. Keep one.")
        elif name in ("reference", "specimens"):
            parts[name] = value
        else:
            own.append((key, value))
    if not parts and any(plain_key(key.text or "") == "tube" for key, _ in own):
        raise refuse(Place(tree.source), "this is a case, not a study. Run `finrate rate` on it.")
    reference, specimens = parts.get("reference", Node()), parts.get("specimens", Node())
    if not reference.pairs:
        reader.complain(reference, "a study needs 'reference: {name: ..., case: ..., runs: ...}'.")
    if not specimens.items or not all(item.pairs for item in specimens.items):
        reader.complain(
            specimens,
            "a study needs 'specimens:', a list of '- {name: ..., case: ..., runs: ...}'.",
        )
    return Node(pairs=own), [node for node in (reference, *(specimens.items or ())) if node.pairs]


def read_study(path: str, settings: Settings) -> Study:
    """Return a study with its cases and runs, or raise all of its problems together."""
    tree, data = read_tree(path)
    reader = _Reader(tree, path, settings)
    own, nodes = _tube_nodes(tree, reader)
    top_entries = flatten(tree, own, (*_STUDY_KEYS, "reference", "specimens"), ())
    entries = [flatten(tree, node, ENTRY_KEYS, ()) for node in nodes]
    numbers = [each.text for name, each in top_entries.values.items() if name == "limit"]
    for entry in entries:
        numbers += [each.text for name, each in entry.values.items() if ENTRY_KEYS[name].continuous]
    reader.mark = settled_mark(marks_shown(numbers))
    top = reader.values(top_entries, _STUDY_KEYS)
    limit = _limit(reader, top_entries, top.get("limit"))
    tubes: list[Specimen] = []
    for node, entry in zip(nodes, entries, strict=True):
        own_tubes = reader.specimens(node, entry, is_reference=node is nodes[0])
        tubes += own_tubes
        if own_tubes and _kind(own_tubes[0]) != _kind(tubes[0]):
            message = (
                f"this entry gives {_kind(own_tubes[0])}, but '{tubes[0].name}' gives"
                f" {_kind(tubes[0])}. All must be of one kind."
            )
            reader.complain(node, message)
    if reader.problems:
        raise InputError(dict.fromkeys(reader.problems))
    system = reader.system or reader.cases[0].document.system
    return Study(
        source=tree.source,
        data=data,
        title=str(top.get("title", "")),
        system=system,
        tubes=tubes,
        cases=reader.cases,
        readings=reader.readings,
        entry_names=reader.entry_names,
        limit=limit,
    )
