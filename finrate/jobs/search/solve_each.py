"""Solve a case for each row of a table."""

from collections import ChainMap
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from finrate.errors import BadValue, Problem, misuse, refuse
from finrate.findings import Remark
from finrate.inputs.document.document import Document
from finrate.inputs.series.table_header import TableOptions
from finrate.inputs.tables.sheet import name_rows
from finrate.jobs.rating.points import rate_rows
from finrate.jobs.rating.rated import RatedPoints
from finrate.jobs.search.each import TableRating
from finrate.jobs.search.goals import (
    find_field,
    input_field,
    value_remarks,
    why_absent,
)
from finrate.jobs.search.roots import Search, Steps, together
from finrate.jobs.search.solve import (
    SOLUTION_FIELDS,
    parse_target,
)
from finrate.jobs.search.targets import target_of
from finrate.jobs.search.turndown import turndown
from finrate.jobs.search.unknown import Unknown
from finrate.kinds import Kind
from finrate.numeric import Array
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.render.blocks import Verdict
from finrate.reports.render.records import (
    Field,
    Fields,
    Rows,
    declare,
)
from finrate.units.quantities import System, data_unit
from finrate.units.wording import describe

_BLOCK, _FLOW_BLOCK = 1024, 128
_SAMPLES = 12  # values that are rated at the start of each row's search
_MOST_LISTED = 3  # rows that cannot reach the target, before they are only counted
_MOST_KEPT = 20_000  # searches, for later rows that are the same
_MISSED = Remark(Kind.TARGET_MISSED, "the fans cannot reach the target, and are at their fastest.")
_PASSED = Remark(Kind.TARGET_PASSED, "the fans pass the target even at their slowest.")


class TableSolver(TableRating):
    """Solves for one key in each row. A column named for a result is each row's target."""

    def __init__(
        self,
        document: Document,
        table: TableOptions,
        show: Iterable[str],
        system: System | None,
        name: str,
        goal: str | None,
        between: str | None,
    ) -> None:
        self._key_name = name
        self._goal = goal
        self._between = between
        self._several: list[int] = []  # the lines of rows with several solutions
        self._unreached: list[int] = []  # the positions of rows with none
        self._held = {_MISSED: 0, _PASSED: 0}  # rows whose fans are at an end of their speed
        shown = []
        for text in show:  # the key that is found is always shown, and is no field
            shown += [each for each in text.split(",") if each != name]
        super().__init__(document, table, shown, system)
        self.block_size = _FLOW_BLOCK if self._effort.is_costly else _BLOCK
        self._searched: dict[tuple[object, ...], Search] = {}
        self._powers: list[float] = []
        self._to_confirm: dict[int, tuple[Search, float]] = {}  # by row, in the last block

    def _prepare(self) -> None:
        unknown = Unknown(self.document, self._key_name, self._between, self.system)
        self.unknown = unknown
        if unknown.key.name in self.inputs:
            raise misuse(
                "--for", f"{unknown.key.name} is a column of the table too. Rename that column."
            )
        if self._goal and "=" in self._goal:
            self.field, self.targets = self._targets_from_option(self._goal)
        else:
            self.field, self.targets = self._targets_from_column()
        self.table.remarks += unknown.remarks
        self._samples = lru_cache(maxsize=1)(unknown.samples)
        samples = self._samples(unknown.low, unknown.high, _SAMPLES)
        self._likely = unknown.current or samples[len(samples) // 2]
        self._probe({unknown.key.name: self._likely})

    def _targets_from_option(self, goal: str) -> tuple[Field, Array]:
        field, target = parse_target(goal, self.system)
        if field.path in self.table.result_columns():
            raise misuse("--target", f"{field.path} is a column of the table too. Leave out one.")
        _, _, target_text = goal.partition("=")
        self.table.remarks += value_remarks(field, target_text, self.system)
        return field, np.full(self.size, target)

    def _targets_from_column(self) -> tuple[Field, Array]:
        columns = self.table.result_columns()
        wanted = [find_field(self._goal, "--target").path] if self._goal else list(columns)
        if len(wanted) == 1 and wanted[0] in columns:
            path = wanted[0]
            return RESULT_FIELDS[path], self.table.read_target(columns[path], self.system)
        if columns:
            names = ", ".join(columns)
            advice = f"Its columns of results are {names}: pick one with --target FIELD."
        else:
            example = "'bundle.inside_outlet_temperature [C]'"
            advice = f"Head one as {example}, or give --target FIELD=VALUE."
        raise refuse(self.table.sheet.source, f"one column must hold the target. {advice}")

    def _measurements(self, rows: Array) -> dict[str, Array]:
        return super()._measurements(rows) | {self.field.path: self.targets[rows]}

    @property
    def leading(self) -> list[Field]:
        return [*super().leading, input_field(self.unknown.key)]

    def _asked_for(self, as_table: bool) -> list[Field]:
        usual = super()._asked_for(as_table)
        if self.shown or as_table:
            return list(declare(self.field, *(self.shown or usual[:2])).values())
        return usual

    def fields(self, results: list[Field]) -> Fields:
        return {**super().fields(results), **SOLUTION_FIELDS}

    def _started(self, row: int) -> Steps[float, Search]:
        own = {name: each.item(row) for name, each in self.inputs.items()}
        values = ChainMap(own, self.document.values)
        goal = target_of(self.field, float(self.targets[row]), values, self.system)
        search = Search(goal, self._effort, whole=not self.unknown.key.continuous)
        low, high = self.unknown.own_regime(values, self.field)
        return search.run(self._samples(low, high, _SAMPLES), thorough=False)

    def _searches(self, rows: Array) -> list[Search]:
        """Return each row's finished search.

        A year of weather repeats itself, so rows that are the same share one.
        """
        columns = [each[rows].tolist() for each in (self.targets, *self.inputs.values())]
        states = list(zip(*columns, strict=True))
        new_rows = {}
        for state, row in zip(states, rows.tolist(), strict=True):
            if state not in self._searched:
                new_rows[state] = row
        searched_rows = np.array(list(new_rows.values()), dtype=int)

        def rate(owners: Array, trials: Array) -> list[float]:
            return list(self._tried(searched_rows[owners], trials).column(self.field).tolist())

        started = [self._started(row) for row in searched_rows.tolist()]
        self._searched.update(zip(new_rows, together(started, rate), strict=True))
        searches = [self._searched[state] for state in states]
        if len(self._searched) > _MOST_KEPT:
            self._searched.clear()
        return searches

    def _complete(self, rows: Array) -> tuple[Array, dict[str, Array], dict[int, list[Remark]]]:
        solved_rows: list[int] = []
        answers: list[float] = []
        warned: dict[int, list[Remark]] = {}  # by position among the solved rows
        self._to_confirm = {}
        for row, search in zip(rows.tolist(), self._searches(rows), strict=True):
            try:
                answer, warnings = self._answer(row, search)
            except BadValue as error:
                if search.rated:
                    self._unreached.append(row)
                self.table.fault(row, str(error))
                continue
            warned[len(solved_rows)] = warnings
            solved_rows.append(row)
            answers.append(answer)
        solved, values, _ = super()._complete(np.array(solved_rows, dtype=int))
        values[self.unknown.key.name] = np.array(answers)
        return solved, values, warned

    def _answer(self, row: int, search: Search) -> tuple[float, list[Remark]]:
        if not search.rated:
            refused = self._tried(np.array([row]), np.array([self._likely])).first_refusal
            raise BadValue(describe(refused, self.system) if refused else why_absent(self.field))
        if self._is_turndown and not (search.roots or search.is_level or search.jumps):
            # Fans that cannot reach the target still run, as near to it as they can.
            slowest = search.rated[0]
            fastest = search.rated[-1]
            speed = min(slowest, fastest, key=lambda x: abs(search.results[x] - search.target))
            warning = _MISSED if speed == fastest else _PASSED
            self._held[warning] += 1
            return speed, [warning]
        if len(search.roots) > 1:
            self._several.append(int(self.table.lines[row]))
        value, warnings, _ = self.unknown.answer(search, self.field)
        self._to_confirm[row] = search, value
        return value, warnings

    def _accepted(self, rows: Array, rated: RatedPoints) -> Array:
        """Return the rows whose solution, rated again, meets its target. Others are at fault."""
        accepted = np.array(rated.valid)
        results = rated.column(self.field).tolist()
        for point, row in enumerate(rows.tolist()):
            if accepted[point] and row in self._to_confirm:
                search, value = self._to_confirm[row]
                try:
                    self.unknown.confirm(search, self.field, value, results[point])
                except BadValue as error:
                    self.table.fault(row, str(error))
                    accepted[point] = False
        return accepted

    @property
    def _is_turndown(self) -> bool:
        return self.unknown.key.name == "fans.speed"

    def summaries(self) -> list[Verdict]:
        if not self._powers:
            return super().summaries()
        labels = {field.path: cells.tolist() for field, cells in self.passed.items()}
        own = turndown(
            self._held[_MISSED], self._held[_PASSED], self._powers, labels, self.size, self.system
        )
        return [*super().summaries(), own]

    def problems(self) -> list[Problem]:
        """Return the rows' faults. Many that cannot reach the target are told as one."""
        unreached = self._unreached
        if len(unreached) <= _MOST_LISTED:
            return super().problems()
        faults = self.table.faults
        others = [faults[n] for n in sorted(faults.keys() - set(unreached))]
        lines = name_rows(self.table.lines[unreached].tolist())
        example = faults[unreached[0]]
        text = f"{len(unreached)} rows cannot reach the target ({lines})."
        return [*others, example._replace(message=f"{text} In this one, {example.message}")]

    def _tried(self, rows: Array, trials: Array) -> RatedPoints:
        values = {name: each[rows] for name, each in self.inputs.items()}
        return rate_rows(self.document, values | {self.unknown.key.name: trials}, len(trials))

    def _finished(self, rows: Rows, rated: RatedPoints) -> Rows:
        if self._is_turndown:
            self._powers += rated.column(RESULT_FIELDS["fans.motor_power"])[rated.valid].tolist()
        key = self.unknown.key
        unit = data_unit(key.quantity, self.system).label
        rows.shared.update({"solution.key": key.name, "solution.unit": unit})
        rows.columns["solution.value"] = rows.columns[f"inputs.{key.name}"]
        return rows

    def warned(self) -> list[Remark]:
        warnings = super().warned()
        for (kind, text), count in self._held.items():
            if count:
                warnings.append(Remark(kind, f"in {count} of {self.rated} rows {text}"))
        if self._several:
            text = (
                f"{name_rows(self._several)}: several values of {self.unknown.key.name} reach the"
                " target. Narrow the search with --between."
            )
            warnings.append(Remark(Kind.SEVERAL_SOLUTIONS, text))
        return warnings
