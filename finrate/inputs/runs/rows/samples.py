"""Which rows are runs of their own, and which are samples of one: by time, structure, and noise."""

import re
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from finrate.lab.samples import STEADY_FLOW, are_alike, settled_part
from finrate.lab.steps import (
    LONG_LOG,
    is_a_log,
    is_erratic,
    jumps_unanswered,
    plateaus,
    steady_spans,
)
from finrate.numeric import Array
from finrate.units.dates import DAY, HOUR

_SAME_INLET, _SAME_FLOW = 2.0, 0.05  # K, and a share
_MOST_UNREADABLE = 0.2  # of a run's samples
_FEW, _LONG_PAUSE = 8, 10  # rows
_LOGGED, _SPARSE, _APART = 60.0, 300.0, 0.9 * HOUR  # seconds between rows
_UNHEATED = 5.0  # K, from the hottest reading to the coldest
_JUMP, _JUMP_IN_A_LOG = 1.0, 3.0  # K from row to row that is no noise
_MOSTLY, _NEARLY_ALL = 0.6, 0.8  # of the rows
_CLEAR_STEP = 0.1  # in the ratio of two streams' changes, as a share
_USUAL_CHANGE = 30.0  # K, where no stream shows its own
_WILD, _WILD_SCATTERS = 0.15, 10  # off a run's median flow: a share, and median deviations
_IDLE = 0.02  # of a meter's high readings
_AS_IDLE = "idle: a flow is off, or the heat is"


class Samples(NamedTuple):
    """The rows that make one run."""

    rows: Sequence[int]
    among: int = 1
    drift: float | None = None  # if it never settles
    merged_by: str = ""


def _flows(values: Mapping[str, Array]) -> list[Array]:
    """Return each meter's readings. With no meter, a logged duty serves as one."""
    meters = [v for role, v in values.items() if re.search("flow$|velocity$|^condensate$", role)]
    for role, amounts in values.items():
        if role.endswith("collected"):
            times = values.get(role.replace("collected", "time"), values.get("time", 1.0))
            with np.errstate(divide="ignore", invalid="ignore"):
                meters.append(amounts / times)
    if not meters and "duty" in values and "difference" not in values:
        return [values["duty"]]
    return meters


def _alike_rows(rows: Array, keys: Sequence[Hashable]) -> list[tuple[Hashable, Array]]:
    """Return each stretch of rows that have one key, with that key."""
    cuts = [0, *(n for n in range(1, len(keys)) if keys[n] != keys[n - 1]), len(keys)]
    return [(keys[start], rows[start:stop]) for start, stop in pairwise(cuts)]


class RunFinder:
    """The runs among a table's rows. An array has a row for each reading, and a column a sample."""

    def __init__(
        self,
        values: Mapping[str, Array],
        sound: Array,
        seconds: Array | None,
        one_of_many: bool,
        runs_by: str | None,
    ) -> None:
        self.sound, self.one_of_many, self.runs_by = sound, one_of_many, runs_by
        self.seconds = np.zeros(len(sound)) if seconds is None else seconds
        # A row that cannot be read takes the place of the last that can, so as not to part a run.
        held = np.maximum.accumulate(np.where(sound, np.arange(len(sound)), sound.argmax()))

        def stacked(readings: list[Array]) -> Array:
            array = np.reshape(readings, (len(readings), len(sound)))
            return np.asarray(np.nan_to_num(array[:, held], posinf=0, neginf=0))

        def of_roles(pattern: str) -> Array:
            return stacked([v for role, v in values.items() if re.search(pattern, role)])

        self.flows = stacked(_flows(values))
        self.inlets, self.ends = of_roles("inlet$|bath"), of_roles("let$|bath")
        self.temperatures = of_roles("let$|bath|temperature$")
        self.differences, self.others = of_roles("difference"), of_roles("pressure$|duty")
        streams = [role.removesuffix("inlet") for role in values if role.endswith("inlet")]
        self.changes = stacked([abs(values[s + "inlet"] - values[s + "outlet"]) for s in streams])
        self.runs: list[Samples] = []
        self.left_out: dict[int, str] = {}  # why, for each row that is in no run's mean
        self.barely_differ = False
        self.unanswered: list[int] = []  # rows in which a flow moves, and no temperature does

    def _leave_out(self, rows: Array, but: Array, why: str) -> None:
        for n in np.setdiff1d(rows, but).tolist():
            self.left_out.setdefault(n, why)

    def _settled(self, rows: Array) -> tuple[Array, float | None]:
        """Return the rows in which all is steady, and the drift in them if it never is."""
        changes = [each for each in self.changes[:, rows] if np.median(each) > 0]
        part = settled_part(
            np.vstack([self.temperatures[:, rows], self.differences[:, rows]]),
            np.vstack([self.flows[:, rows], self.others[:, rows]]),
            np.min(changes or [np.full(len(rows), _USUAL_CHANGE)], axis=0),
        )
        return rows[part.start : part.stop], part.drift

    def _without_wild_flows(self, rows: Array) -> Array:
        """Return the rows, but for the few whose flow would spoil their mean."""
        usual = np.median(self.flows[:, rows], axis=1, keepdims=True)
        off = abs(self.flows[:, rows] - usual)
        scatter = np.median(off, axis=1, keepdims=True)
        is_wild = (off > np.maximum(_WILD * usual, _WILD_SCATTERS * scatter)).any(axis=0)
        return rows if is_wild.mean() > _MOST_UNREADABLE else rows[~is_wild]

    def _add_each(self, rows: Array) -> None:
        self.runs += [Samples((n,)) for n in rows.tolist()]

    def _add(self, among: Array, merged_by: str) -> None:
        sound = among[self.sound[among]]
        if len(among) == 1 or len(sound) / len(among) < 1 - _MOST_UNREADABLE:
            self._add_each(among)
            return
        settled, drift = self._settled(sound)
        kept = self._without_wild_flows(settled)
        self._leave_out(settled, kept, "a flow is far from its run's")
        if len(self.sound) < LONG_LOG and merged_by == "steady flows" and not self.runs_by:
            self._leave_out(sound, kept, "still moving; --runs-by row reads each as a run")
        self.runs.append(Samples(kept.tolist(), len(among), drift, merged_by))

    def _running(self, rows: Array) -> Array:
        """Return the rows that are not idle. In the others a flow is off, or nothing is heated."""
        flows = self.flows[:, rows]
        running = (flows > _IDLE * np.quantile(abs(flows), 0.95, axis=1)[:, None]).all(axis=0)
        if len(self.temperatures) > 2:
            span = np.ptp(self.temperatures[:, rows], axis=0)
            running &= span >= min(_UNHEATED, 0.1 * float(np.quantile(span, 0.9)))
        return rows[running | ~self.sound[rows]] if running.any() else rows

    def _without_idle(self, rows: Array) -> Array:
        running = self._running(rows)
        self._leave_out(rows, running, _AS_IDLE)
        return running

    def _gaps(self, rows: Array) -> Array:
        return np.asarray(abs(np.nan_to_num(np.diff(self.seconds[rows]))))

    def _plateaus(self, rows: Array, surely_a_log: bool) -> list[Array]:
        running = self._running(rows)
        flows = self.flows[:, running]
        if flows.min() <= 0 or not is_a_log(flows, self.changes[:, running], surely_a_log):
            return []
        after_pauses = np.flatnonzero(np.diff(running) > _LONG_PAUSE) + 1
        found = []
        for part in [running] if self.one_of_many else np.split(running, after_pauses):
            spans = plateaus(self.flows[:, part], surely_a_log, len(running))
            found += [part[start:stop] for start, stop in spans]
        if sum(map(len, found)) < len(running) / 2:
            return []
        self._leave_out(rows, running, _AS_IDLE)
        return [each for plateau in found for each in self._by_other_flow(plateau)]

    def _by_other_flow(self, rows: Array) -> list[Array]:
        """Return a plateau cut where a flow with no meter steps, as the streams' changes show."""
        changes = self.changes[:, rows]
        if len(changes) < 2 or len(self.flows) > 1 or not changes.all():
            return [rows]
        ratio = changes[0] / changes[1]
        spans = plateaus(ratio[None], True, len(self.sound))
        levels = np.log([np.median(ratio[a:b]) for a, b in spans])
        clear = len(spans) > 1 and (abs(np.diff(levels)) > _CLEAR_STEP).all()
        whole = sum(b - a for a, b in spans) > _NEARLY_ALL * len(rows)
        return [rows[a:b] for a, b in spans] if clear and whole else [rows]

    def _jumps(self, rows: Array) -> float:
        return float(np.median(abs(np.diff(self.ends[:, rows])), axis=1).max(initial=0))

    def _is_one_state(self, rows: Array) -> bool:
        """Return whether a few rows with no clock are samples of one run: they must settle."""
        sound = rows[self.sound[rows]]
        if not sound.size:
            return False
        moved = np.ptp(self.inlets[:, sound], axis=1).max(initial=0) > _SAME_INLET
        return not (moved and len(rows) < _FEW) and self._settled(sound)[1] is None

    def _alike(self, runs: Sequence[Array]) -> Array:
        """Return whether each run has the flows and the temperatures of the one before it."""
        flows = np.array([self.flows[:, rows].mean(axis=1) for rows in runs])
        ends = np.array([self.ends[:, rows].mean(axis=1) for rows in runs])
        same_flows = abs(np.diff(flows, axis=0)) <= _SAME_FLOW * abs(flows[1:])
        same_ends = abs(np.diff(ends, axis=0)) <= _JUMP
        return np.asarray(same_flows.all(axis=1) & same_ends.all(axis=1))

    def _answered(self, runs: list[Array]) -> list[Array]:
        """Return the runs, joined wherever a flow changes and the temperatures do not answer."""
        joined = runs[:1]
        for rows in runs[1:]:
            pair = joined[-1], rows
            before, after = (np.median(self.flows[:, each], axis=1) for each in pair)
            states = np.array([np.median(self.temperatures[:, each], axis=1) for each in pair]).T
            if are_alike(states) and (abs(after - before) > STEADY_FLOW * before).any():
                joined[-1] = np.append(joined[-1], rows)
                self.unanswered.append(int(rows[0]))
            else:
                joined.append(rows)
        self.unanswered += [int(rows[0]) for rows in joined if is_erratic(self.flows[:, rows])]
        return joined

    def _samples_of_runs(self, rows: Array, said: bool) -> list[Array]:
        """Return the rows of each run, or nothing if each is a run. They may be `said` to merge."""
        count, flows = len(rows), self.flows[:, rows]
        logged = count >= _FEW and 0 < float(self._gaps(rows).mean()) <= _LOGGED
        sure = logged or said or (self.one_of_many and count >= LONG_LOG)
        may_be_a_table = count >= _FEW and not said
        if may_be_a_table and self._jumps(rows) > (_JUMP_IN_A_LOG if sure else _JUMP):
            return []
        long = logged or count >= LONG_LOG
        if long and (runs := self._plateaus(rows, sure)):
            return runs
        in_order = (abs(np.sign(np.diff(flows)).mean(axis=1)) == 1).any()  # as only a table's are
        if may_be_a_table and not in_order and are_alike(self.temperatures[:, rows]):
            return [rows]
        runs = [rows[a:b] for a, b in steady_spans(flows)]
        return runs if said or (len(runs) == 1 and (long or self._is_one_state(rows))) else []

    def _by_flows(self, rows: Array, numbered: bool) -> None:
        """Add the runs among rows that neither time nor their numbers part."""
        if len(rows) == 1 or not len(self.flows):
            self._add_each(rows)
            return
        runs = self._samples_of_runs(rows, said=numbered or bool(self.runs_by))
        if not runs:
            if len(rows) >= _FEW and self._jumps(rows) <= _JUMP:
                self.barely_differ |= jumps_unanswered(self.flows[:, rows], self.changes[:, rows])
                self.barely_differ |= bool(self._alike(list(rows[:, None])).mean() > _MOSTLY)
            self._add_each(rows)
            return
        if not self.runs_by:
            runs = self._answered(runs)
        if not numbered and self._alike(runs).any():
            self.barely_differ = True
        self._leave_out(rows, np.concatenate(runs), "a flow is changing")
        for each in runs:
            self._add(each, "one run number" if numbered else "steady flows")

    def _by_time(self, rows: Array) -> None:
        """Add the runs among rows, parting those that are hours apart or span days."""
        gaps = self._gaps(rows)
        sparse = gaps.sum() >= DAY and np.median(gaps) >= _SPARSE
        apart = np.flatnonzero((gaps >= _APART) | sparse) + 1
        running = self._without_idle(rows) if apart.size else rows
        for each in np.split(running, np.searchsorted(running, rows[apart])):
            if each.size:
                self._by_flows(each, numbered=False)

    def _by_numbers(self, rows: Array, numbers: list[str]) -> None:
        """Add the runs among rows that may have run numbers. Those of a log may only count it."""
        long = self.one_of_many or len(rows) >= LONG_LOG
        if long and len(set(numbers)) == len(rows):
            self._by_time(rows)
            return
        for number, each in _alike_rows(rows, numbers):
            if number:
                self._by_flows(each, numbered=True)
            else:
                self._by_time(each)

    def find(self, numbers: list[str], kinds: Sequence[Hashable]) -> None:
        """Find the runs. Rows of two `kinds` are never one run."""
        for _, rows in _alike_rows(np.arange(len(kinds)), kinds):
            if self.runs_by == "row":
                self._add_each(rows)
            elif self.runs_by == "file":
                self._add(self._without_idle(rows), "one file")
            elif self.runs_by == "plateau":
                self._by_flows(rows, numbered=False)
            else:
                self._by_numbers(rows, numbers[rows[0] : rows[-1] + 1])
