"""Solve a case for each row of a table."""

from collections.abc import Iterable

import numpy as np

from finrate.errors import BadValue, Problem, misuse, refuse
from finrate.findings import Remark
from finrate.inputs.case.document import Document
from finrate.inputs.case.table_header import TableOptions
from finrate.inputs.tables.sheet import name_rows
from finrate.jobs.rating.points import rate_rows
from finrate.jobs.rating.rated import Rated
from finrate.jobs.search.each import Each
from finrate.jobs.search.goals import (
    find_field,
    input_field,
    value_remarks,
    why_absent,
)
from finrate.jobs.search.roots import Search, together
from finrate.jobs.search.solve import (
    SOLUTION_FIELDS,
    Unknown,
    parse_target,
)
from finrate.jobs.search.turndown import turndown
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
_SAMPLES, _MOST_LISTED, _MOST_KEPT = 12, 3, 20_000
_MISSED = Remark(Kind.TARGET_MISSED, "the fans cannot reach the target, and are at their fastest.")
_PASSED = Remark(Kind.TARGET_PASSED, "the fans pass the target even at their slowest.")


class SolveEach(Each):
    """A column named for a result is each row's target."""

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
        self._asked = name, goal, between
        self._several, self._unreached, self._held = list[int](), list[int](), list[int]()
        shown = [each for text in show for each in text.split(",") if each != name]
        super().__init__(document, table, shown, system)  # the key that is found is always shown
        self.block_size = _FLOW_BLOCK if self._effort.is_costly else _BLOCK
        self._searched: dict[tuple[object, ...], Search] = {}
        self._powers: list[float] = []

    def _prepare(self) -> None:
        (name, goal, between), columns = self._asked, self.table.result_columns()
        self.unknown = unknown = Unknown(self.document, name, between, self.system)
        if unknown.key.name in self.inputs:
            raise misuse(
                "--for", f"{unknown.key.name} is a column of the table too. Rename that column."
            )
        if goal and "=" in goal:
            self.field, target = parse_target(goal, self.system)
            if self.field.path in columns:
                raise misuse(
                    "--target", f"{self.field.path} is a column of the table too. Leave out one."
                )
            self.targets = np.full(self.size, target)
            self.table.remarks += value_remarks(self.field, goal.partition("=")[2], self.system)
        else:
            wanted = [find_field(goal, "--target").path] if goal else list(columns)
            if len(wanted) != 1 or wanted[0] not in columns:
                there = (
                    f"Its columns of results are {', '.join(columns)}: pick one with --target"
                    " FIELD."
                    if columns
                    else "Head one as 'bundle.inside_outlet_temperature [C]', or give --target"
                    " FIELD=VALUE."
                )
                raise refuse(self.table.sheet.source, f"one column must hold the target. {there}")
            self.field = RESULT_FIELDS[wanted[0]]
            self.targets = self.table.read_result(columns[wanted[0]], self.system)
        self.table.remarks += unknown.remarks
        self._samples = unknown.samples(unknown.low, unknown.high, _SAMPLES)
        self._likely = unknown.current or self._samples[len(self._samples) // 2]
        self._probe({unknown.key.name: self._likely})

    @property
    def leading(self) -> list[Field]:
        return [*super().leading, input_field(self.unknown.key)]

    def results(self, as_table: bool) -> list[Field]:
        usual = super().results(as_table)
        if self.shown or as_table:
            return list(declare(self.field, *(self.shown or usual[:2])).values())
        return usual

    def fields(self, results: list[Field]) -> Fields:
        return {**super().fields(results), **SOLUTION_FIELDS}

    def _complete(self, rows: Array) -> tuple[Array, dict[str, Array], dict[int, list[Remark]]]:
        key = self.unknown.key

        def rate(owners: Array, trials: Array) -> Array:
            return self._tried(firsts[owners], trials).column(self.field)

        # A year of weather repeats itself, so each different row is searched once.
        columns = (each[rows].tolist() for each in (self.targets, *self.inputs.values()))
        states = list(zip(*columns, strict=True))
        fresh = {
            state: row
            for state, row in zip(states, rows.tolist(), strict=True)
            if state not in self._searched
        }
        firsts = np.array(list(fresh.values()), dtype=int)
        searches = [
            Search(float(t), self._effort, not key.continuous).run(self._samples, thorough=False)
            for t in self.targets[firsts]
        ]
        self._searched |= zip(fresh, together(searches, rate), strict=True)
        found: dict[int, float] = {}
        warned: dict[int, list[Remark]] = {}
        for row, search in zip(rows.tolist(), map(self._searched.__getitem__, states), strict=True):
            try:
                value, warned[len(found)] = self._answer(row, search)
                found[row] = value
            except BadValue as error:
                self._unreached += [row] * bool(search.rated)
                self.table.fault(row, str(error))
        if len(self._searched) > _MOST_KEPT:
            self._searched.clear()
        solved, values, _ = super()._complete(np.array(list(found), dtype=int))
        return solved, values | {key.name: np.array(list(found.values()))}, warned

    def _answer(self, row: int, search: Search) -> tuple[float, list[Remark]]:
        if not search.rated:
            refused = self._tried(np.array([row]), np.array([self._likely])).first_refusal
            raise BadValue(describe(refused, self.system) if refused else why_absent(self.field))
        if self._is_turndown and not (search.roots or search.is_level or search.jumps):
            # Fans that cannot reach the target still run, as near to it as they can.
            ends = search.rated[0], search.rated[-1]
            nearest = min(ends, key=lambda speed: abs(search.results[speed] - search.target))
            self._held.append(1 if nearest == ends[1] else -1)
            return nearest, [_MISSED if nearest == ends[1] else _PASSED]
        self._several += [self.table.rows[row].line] * (len(search.roots) > 1)
        return self.unknown.answer(search, self.field)[:2]

    @property
    def _is_turndown(self) -> bool:
        return self.unknown.key.name == "fans.speed"

    def summaries(self) -> list[Verdict]:
        if not self._powers:
            return super().summaries()
        labels = {field.path: cells for field, cells in self.passed.items()}
        own = turndown(self._held, self._powers, labels, self.size, self.system)
        return [*super().summaries(), own]

    def problems(self) -> list[Problem]:
        """Many rows that cannot reach the target are counted, with the first as an example."""
        faults, rows = self.table.faults, self._unreached
        if len(rows) <= _MOST_LISTED:
            return super().problems()
        lines, first = name_rows([self.table.rows[n].line for n in rows]), faults[rows[0]]
        text = f"{len(rows)} rows cannot reach the target ({lines}). In this one, {first.message}"
        return [
            *(faults[n] for n in sorted(faults.keys() - set(rows))),
            first._replace(message=text),
        ]

    def _tried(self, rows: Array, trials: Array) -> Rated:
        values = {name: each[rows] for name, each in self.inputs.items()}
        return rate_rows(self.document, values | {self.unknown.key.name: trials}, len(trials))

    def _finished(self, rows: Rows, rated: Rated) -> Rows:
        if self._is_turndown:
            self._powers += rated.column(RESULT_FIELDS["fans.motor_power"])[rated.valid].tolist()
        key = self.unknown.key
        unit = data_unit(key.quantity, self.system).label
        rows.shared.update({"solution.key": key.name, "solution.unit": unit})
        rows.columns["solution.value"] = rows.columns[f"inputs.{key.name}"]
        return rows

    def warned(self) -> list[Remark]:
        several = (
            f"{name_rows(self._several)}: several values of {self.unknown.key.name} reach the"
            " target. Narrow the search with --between."
        )
        held = [
            each._replace(text=f"in {self._held.count(side)} of {self.rated} rows {each.text}")
            for side, each in ((1, _MISSED), (-1, _PASSED))
            if side in self._held
        ]
        return (
            super().warned()
            + held
            + [Remark(Kind.SEVERAL_SOLUTIONS, several)] * bool(self._several)
        )
