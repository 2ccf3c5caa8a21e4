"""The runs of one file or many, as columns in SI, and a record of those that are at fault."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext

import numpy as np

from finrate.errors import InputError, Place, Problem, refuse, suggest
from finrate.inputs.discovery import FoundFile
from finrate.inputs.runs.columns.roles import Column, Columns, ColumnsInDoubt, tables_in
from finrate.inputs.runs.header.search import best_header
from finrate.inputs.runs.reading import Reading
from finrate.inputs.runs.rows.file_table import FileTable, Run
from finrate.inputs.runs.rows.files import files_in, opened_sheet
from finrate.inputs.runs.settings import Settings
from finrate.inputs.tables.reader import read_sheet
from finrate.inputs.tables.sheet import cell_text, name_rows
from finrate.inputs.text import source_name
from finrate.kinds import Kind
from finrate.lab.runs import Roster, name_runs
from finrate.numeric import Array
from finrate.units.quantities import system_of
from finrate.units.wording import counted, measure

_MOST_NAMED = 20  # runs at fault
_ROUNDED = 2e-4  # the share by which a typed average may differ from the true one

Plan = Callable[[Columns], list[str]]  # the roles to read; it complains of any that are lacking
Progress = Callable[[int], AbstractContextManager[Callable[[int], None]]]
Group = dict[str, str]


def no_progress(_: int) -> AbstractContextManager[Callable[[int], None]]:
    return nullcontext(lambda _: None)


def _contents(found: Mapping[str, list[Column]]) -> Iterator[str]:
    """Yield each role with its kind of reading, such as "flow (air mass flow)"."""
    for role, (column, *_) in found.items():
        fluid = column.heading.fluid.replace("water", "")  # it is the default
        kind = f"{fluid} {column.quantity.replace('_', ' ')}"
        yield f"{role} ({kind.strip()})"


class RunTable:
    """Files are read one at a time, and only their runs are kept."""

    def __init__(
        self, paths: Sequence[str], settings: Settings, plan: Plan, progress: Progress
    ) -> None:
        self.settings, files = settings, files_in(paths)
        self.reading = Reading(source_name(paths[0]))
        if len(paths) > 1:
            self.reading.source += f" and {len(paths) - 1} more"
        self.runs: list[Run] = []
        self.found: dict[str, list[Column]] = {}
        self.words = ""  # of the titles and the first and last rows
        self._many, self._rows = len(files) > 1, 0
        self._chunks: list[dict[str, Array]] = []
        self._excluded_labels: set[str] = set()  # the parts of --exclude that are COLUMN=VALUE
        self._left_out = Counter[str]()  # rows, by their label
        self.by_heat: dict[str, str] = {}  # hot_ or cold_ for each side, if that side is a default
        with progress(len(files)) as advance:
            for found in files:
                self._read_file(found, plan)
                advance(1)
        if self._rows and self._left_out.total() == self._rows:
            raise refuse(self.reading.source, "every run is excluded.")
        if self._rows and not self.runs:
            wanted = ", ".join(f"{name}={value}" for name, value in settings.select)
            raise refuse(self.reading.source, f"no run has {wanted}. Check the spelling.")
        if not self.runs:
            raise refuse(self.reading.source, "there are no runs under the header.")
        self.values = {r: np.concatenate([c[r] for c in self._chunks]) for r in self._chunks[0]}
        self.labels = self._labels()
        self.fluid_headers = list(dict.fromkeys(each for run in self.runs for each in run.fluids))
        self.excluded = self._excluded()
        self._faults = {n: run.faults for n, run in enumerate(self.runs) if run.faults}
        self._describe()
        self._warn_of_runs()
        self._count_samples()

    def _read_file(self, found: FoundFile, plan: Plan) -> None:
        mappings, reading = list(self.settings.columns), self.reading
        sheet = read_sheet(
            found.path, self.settings.sheet, lambda rows: best_header(rows, mappings).roles
        )
        if found.in_folder and self._many and not any(row.numbers > 2 for row in sheet.rows):
            reading.warn(Kind.ROWS_LEFT_OUT, f"{sheet.source}: passed over. It holds no readings.")
            return
        reading.files.append(opened_sheet(found.path, sheet, self._many))
        reading.source = reading.source if self._many else sheet.source
        stem, remarks = os.path.splitext(os.path.basename(found.path))[0], list(sheet.remarks)
        for columns in tables_in(sheet, self.settings):
            part = FileTable(columns, plan(columns), stem)
            self._rows += len(part.rows)
            self._excluded_labels |= part.exclude()
            self._left_out += part.left_out
            part.select()
            if part.rows:
                self._admit(part)
                runs, values = part.runs(self._many)
                self.runs += runs
                self._chunks.append(values)
            remarks += part.remarks
        reading.remarks += [each.about(sheet.source if self._many else "") for each in remarks]

    def _admit(self, part: FileTable) -> None:
        """Take the first table as the model, and refuse a later one that holds other things."""
        columns = part.columns
        if not self.found:
            self.columns, self.found, self.reading.unused = columns, dict(part.found), part.unused
            cells = [cell for row in columns.above for cell in row.cells]
            for row in part.rows[0], part.rows[-1]:
                cells += [cell for n, cell in enumerate(row.cells) if n not in part.fluids]
            self.words = " ".join(map(cell_text, cells))
            for role, n in ("run", part.label), ("arrangement", part.arrangement):
                if n is not None and n >= 0:
                    self.reading.columns[role] = [columns.headers[n]]
        elif odd := set(_contents(part.found)) ^ set(_contents(self.found)):
            raise refuse(
                columns.sheet.source,
                f"this table and the first, in {self.columns.sheet.source}, do not hold the same"
                f" things: only one has {', '.join(sorted(odd))}. Reduce them apart, or mend it.",
                columns.row.line,
            )

    def _labels(self) -> list[str]:
        """Return each run's number or its place, with its file's name where that is needed."""
        per_file = Counter(run.sheet.source for run in self.runs)
        homes: dict[str | None, set[str]] = {}
        for run in self.runs:
            homes.setdefault(run.number, set()).add(run.sheet.source)
        clear = None not in homes and all(len(sources) == 1 for sources in homes.values())
        labels, places = [], Counter[str]()
        for run in self.runs:
            places[run.sheet.source] += 1
            own = run.number or str(places[run.sheet.source])
            if self._many and not clear:
                alone = per_file[run.sheet.source] == 1
                own = run.file_name if alone else f"{run.file_name}:{own}"
            labels.append(own)
        return labels

    def _excluded(self) -> Array:
        known, names = set(self.labels), set()
        for text in self.settings.exclude:
            names |= {text} if text in known else {part.strip() for part in text.split(",")}
        for name in sorted(names - known - self._excluded_labels):
            offer = suggest(name, self.labels[:2000])
            raise refuse(self.reading.source, f"there is no run '{name}' to exclude. {offer}")
        return np.array([label in names for label in self.labels])

    def _describe(self) -> None:
        reading, runs = self.reading, self.runs
        used = [column for columns in self.found.values() for column in columns]
        temperatures = [c for c in used if c.quantity.startswith("temperature")]
        reading.system = self.settings.units or system_of((temperatures or used)[0].unit.label)
        bare = [c.header for c in used if not c.heading.unit and c.quantity != "time"]
        if bare:
            reading.assume("units", f"{self.settings.input_units}, for {', '.join(bare)}", "option")
        reading.lines = {(run.sheet.source, run.row.line) for run in runs}
        if self._left_out:
            parts = [f"{counted(n, 'row')} labelled {text}" for text, n in self._left_out.items()]
            reading.assume("left_out", "; ".join(parts), "option")
        for name, value in self.settings.select:
            kept = sum(run.among for run in runs)
            reading.notes.append(f"{kept} of {self._rows} rows have {name} = {value}.")

    def _warn_of_runs(self) -> None:
        """Warn of logs that never settle, of repeated numbers, and of an average read as a run."""
        reading, runs = self.reading, self.runs
        unsettled = np.array([run.drift is not None for run in runs]) & ~self.excluded
        if unsettled.any():
            drift = max(runs[n].drift or 0 for n in np.flatnonzero(unsettled))
            reading.warn(
                Kind.UNSTEADY,
                f"{name_runs(self.labels, unsettled)}: the log never settles. In the rows "
                "that are averaged, a temperature still moves by up to "
                f"{measure(drift, 'temperature_difference', reading.system, 2)}. Log for "
                "longer, or use --exclude.",
            )
        counts = Counter((label, run.group) for label, run in zip(self.labels, runs, strict=True))
        repeated = list(dict.fromkeys(label for (label, _), count in counts.items() if count > 1))
        if repeated:
            reading.warn(
                Kind.DOUBTFUL_READING,
                f"{name_runs(repeated, np.ones(len(repeated)))}: the number is repeated, at "
                "another flow or further on, and each is read as a run of its own. Check the "
                "numbering, or part the series with --group.",
            )
        last = runs[-1]
        if len(runs) > 3 and last.among == 1 and not (last.number or "").isdecimal():
            means = [
                abs(v[-1] - v[:-1].mean()) <= _ROUNDED * abs(v[-1]) for v in self.values.values()
            ]
            if all(means):
                text = f"row {last.row.line} equals the average of the runs above it."
                mend = f"If it is not a run, use --exclude '{self.labels[-1]}'."
                reading.warn(Kind.DOUBTFUL_READING, f"{text} {mend}")

    def _count_samples(self) -> None:
        among, used = sum(run.among for run in self.runs), sum(run.samples for run in self.runs)
        source = "option" if self.settings.runs_by else "default"
        if among > len(self.runs):
            reasons = " or ".join(
                dict.fromkeys(run.merged_by for run in self.runs if run.among > 1)
            )
            text = f"{among} rows are merged into {counted(len(self.runs), 'run')}, by {reasons}"
            if used < among:
                text += f"; {used} steady rows are averaged, and {among - used} are left out"
            self.reading.assume("runs", text, source)
        elif self.settings.runs_by:
            self.reading.assume("runs", "each row is a run", source)

    def rename(self, roles: Mapping[str, str | None]) -> None:
        """Give roles their new names, once it is known which stream is inside. None drops one."""
        values, found = self.values, self.found
        self.values, self.found = {}, {}
        for old in values:
            if new := roles.get(old, old):
                self.values[new] = values[old]
            if new and old in found:
                self.found[new] = found[old]
            else:
                self.reading.unused += [column.header for column in found.get(old, ())]

    def needless(self, why: str, *names: str) -> None:
        """Warn of each of these options that is given, since it changes nothing."""
        for flag in filter(None, map(self.settings.given.get, names)):
            self.reading.warn(Kind.NOT_USED, f"{flag} changes nothing here: {why}.")

    def quantity(self, role: str) -> str:
        return (self.found.get(role) or self.found[role.replace("collected", "gross")])[0].quantity

    def fault(self, where: Array, role: str | None, message: str) -> None:
        """Mark these runs as impossible. A run that is already faulty is not reported again."""
        read = self.found.get(role or "")
        for n in np.flatnonzero(where).tolist():
            column = self.runs[n].found[read[0].role][0] if read else None
            self._faults.setdefault(n, [(column, message)])

    @property
    def sound(self) -> Array:
        return np.isin(np.arange(len(self.runs)), list(self._faults), invert=True)

    @property
    def trusted(self) -> Array:
        """Return the runs to judge the file by: those neither at fault nor excluded, if any are."""
        trusted: Array = self.sound & ~self.excluded
        return trusted if trusted.any() else self.sound

    def _problems(self, n: int) -> Iterator[Problem]:
        run = self.runs[n]
        rows = (
            f"rows {run.row.line} to {run.last_line}" if run.samples > 1 else f"row {run.row.line}"
        )
        names = [f"run {self.labels[n]}"]
        for header, value in zip(self.settings.groups, run.group, strict=True):
            if value:
                names.append(f"{header} {value}")
        for column, message in self._faults[n]:
            where = f"{rows} ({', '.join(names)})"
            if column:
                where += f", column '{column.header}'"
            yield Problem(
                run.sheet.place(run.row, column and column.position), f"{where}: {message}"
            )

    def require_sound(self) -> None:
        """Raise unless every run at fault was excluded. If most are, the columns are in doubt."""
        faulty, count = np.flatnonzero(~self.sound & ~self.excluded), (~self.excluded).sum()
        problems = [each for n in faulty[:_MOST_NAMED].tolist() for each in self._problems(n)]
        tally = f"{len(faulty)} of {count} runs are at fault"
        if len(faulty) > max(count / 2, 1):
            message = f"{problems[0].message} {tally}: check first which column is which."
            raise ColumnsInDoubt(self.columns, problems[0]._replace(message=message))
        if len(faulty) > _MOST_NAMED:
            problems.append(Problem(Place(self.reading.source), f"and more: {tally}."))
        if problems:
            raise InputError(problems)

    def groups(self) -> list[tuple[Group, Array]]:
        """Return each group's values in the --group columns, and its runs, in the files' order.

        Raises unless every run that is at fault was excluded.
        """
        reading, sound = self.reading, self.sound
        self.require_sound()
        if self._faults:
            rows = name_rows([self.runs[n].row.line for n in sorted(self._faults)])
            which = name_runs(self.labels, ~sound) if self._many else rows
            text = f"{which}: excluded, and not listed since the readings cannot be reduced."
            reading.warn(Kind.ROWS_LEFT_OUT, text)
        for role, columns in self.found.items():
            reading.columns[role] = [column.header for column in columns]
            reading.units[role] = ", ".join(dict.fromkeys(column.unit.label for column in columns))
        members: dict[tuple[str, ...], list[int]] = {}
        for n in np.flatnonzero(sound).tolist():
            members.setdefault(self.runs[n].group, []).append(n)
        if not members:
            raise refuse(reading.source, "every run is excluded.")
        return [
            (dict(zip(self.settings.groups, key, strict=True)), np.array(rows))
            for key, rows in members.items()
        ]

    def roster(self, group: Group, rows: Array, used: Array | bool = True) -> Roster:
        """Return the names of these runs, and where each came from."""
        runs, labels = [self.runs[n] for n in rows], [self.labels[n] for n in rows]
        files = [run.sheet.source for run in runs] if self._many else None
        dates = [run.date for run in runs] if any(run.date for run in runs) else None
        samples = None
        if any(run.among > 1 for run in runs):
            samples = np.array([(r.row.line, r.last_line, r.samples, r.among) for r in runs])
        name = ", ".join(group.values())
        return Roster(name, labels, ~self.excluded[rows] & used, files, samples, dates)
