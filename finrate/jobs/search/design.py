"""Design a bundle: the fewest tubes for each layout, and the best of those.

Every layout has a first look, in few cells. Those that may be shown then have a close one, and
those that are shown are rated as plain cases.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from finrate.errors import refuse
from finrate.findings import Refusal, Remark
from finrate.inputs.case.build import load_case
from finrate.inputs.document.keys import KEYS
from finrate.jobs.rating.single import CaseResult, case_result
from finrate.jobs.search.design_remarks import ASPECTS, bounds, impossible, no_fit, odd_face
from finrate.jobs.search.design_space import CLOSE_LOOK, FIRST_LOOK, TUBES, DesignSpace, Inputs
from finrate.jobs.search.fewest import Fewest, IsBeaten, Trial
from finrate.jobs.search.goals import input_field, why_absent
from finrate.jobs.search.roots import together
from finrate.kinds import Kind
from finrate.numeric import known
from finrate.physics.model import QuickRating
from finrate.physics.rating import rate_case
from finrate.physics.result import Rating
from finrate.reports.rating.fields import IDENTITY_FIELDS, RATE_FIELDS
from finrate.reports.rating.search.design import AREA, Candidate, Design, design_fields
from finrate.reports.render.records import Fields, Record, declare, flat_values

_TOGETHER = 750
_BEST, _TRADED = 5, 6
_FIRST_LOOK_ERROR = 0.02  # the most that it is taken to be out by
# The budget: each look at a layout has so many rounds of trials, and all close looks these ratings.
MOST_ROUNDS = 10
MOST_CLOSE_RATINGS = 2000


def _front(candidates: dict[int, Candidate]) -> list[int]:
    """Return those that none beats in both area and power, the smallest first."""
    by_area = sorted(candidates, key=lambda n: (round(candidates[n].area, 6), candidates[n].power))
    front: list[int] = []
    for n in by_area:
        if not front or candidates[n].power < candidates[front[-1]].power:
            front.append(n)
    return front


class Designer:
    """Layouts are known by their place in the space's list."""

    def __init__(self, space: DesignSpace) -> None:
        self.space = space
        self.searches = [Fewest() for _ in space.layouts]
        self._close: set[int] = set()  # those that have had a close look
        self._sound: dict[int, Candidate] = {}  # those by which others may be beaten
        self._unsound: set[int] = set()
        self._disproved: set[int] = set()  # a plain rating misses a limit that the search met
        self._passed_over: set[int] = set()  # the budget left no close look for them
        self._plain: dict[int, Candidate] = {}  # with their plain ratings
        self._most_ratings = 0
        # What like layouts have needed, by their kind: see `_guess`.
        self._sizes: dict[tuple[object, ...], float] = {}
        self._bores: dict[tuple[object, ...], float] = {}

    def search(
        self, advance: Callable[[int], None] = lambda _: None
    ) -> tuple[Design, CaseResult[Rating]]:
        """Return the design, and the rating of its best layout."""
        for batch in self._batches(range(len(self.searches))):
            self._look_first(batch)
            advance(len(batch))
        self._most_ratings = self.space.ratings + MOST_CLOSE_RATINGS
        while True:
            if contenders := self._contenders():
                self._look_closely(contenders)
            elif self._confirm():
                return self._conclude()

    def _batches(self, chosen: Iterable[int]) -> Iterator[list[int]]:
        """Yield layouts that can be rated as one array."""
        discrete = [axis.key.name for axis in self.space.axes if not axis.key.takes_arrays]
        groups: dict[tuple[object, ...], list[int]] = {}
        for n in chosen:
            shared = tuple(self.space.layouts[n][name] for name in discrete)
            groups.setdefault(shared, []).append(n)
        for group in groups.values():
            for start in range(0, len(group), _TOGETHER):
                yield group[start : start + _TOGETHER]

    def _candidate(self, n: int) -> Candidate:
        tubes = known(self.searches[n].tubes)
        trial = self.searches[n].trials[tubes]
        return Candidate(
            inputs=self.space.layouts[n] | {TUBES: float(tubes)},
            objective=trial.objective,
            area=trial.area,
            power=trial.power,
            beyond=trial.is_out_of_range,
            is_sound=n not in self._unsound,
        )

    def _test_for_beaten(self) -> IsBeaten:
        """Return a test of whether the sound layouts so far leave a trial no place in the report.

        More tubes are taken only to raise its objective, its area and its power.
        """
        allowance = 1 + _FIRST_LOOK_ERROR
        front = [self._sound[n] for n in _front(self._sound)]
        objectives = sorted(each.objective for each in self._sound.values())
        bar = math.inf
        if self.space.objective is AREA and len(objectives) >= _BEST:
            bar = allowance * objectives[_BEST - 1]

        def is_beaten(trial: Trial) -> bool:
            return trial.objective > bar and any(
                allowance * each.area < trial.area and allowance * each.power < trial.power
                for each in front
            )

        return is_beaten

    def _find(
        self, batch: list[int], guesses: list[float], look: QuickRating, is_beaten: IsBeaten | None
    ) -> None:
        """Find the fewest tubes for these layouts, and whether any that may be shown is sound."""
        started = [Fewest().run(guess, is_beaten, MOST_ROUNDS) for guess in guesses]
        rate = partial(self.space.rate, [self.space.layouts[n] for n in batch], look)
        hopeful = []
        for n, search in zip(batch, together(started, rate), strict=True):
            self.searches[n] = search
            self._sound.pop(n, None)
            self._unsound.discard(n)
            if search.fits:
                trial = search.trials[known(search.tubes)]
                if not (is_beaten and is_beaten(trial)):
                    hopeful.append(n)
        if not hopeful:
            return
        layouts = [self.space.layouts[n] for n in hopeful]
        tubes = [known(self.searches[n].tubes) for n in hopeful]
        for n, is_sound in zip(hopeful, self.space.are_sound(layouts, look, tubes), strict=True):
            if is_sound:
                self._sound[n] = self._candidate(n)
            else:
                self._unsound.add(n)

    def _guess(self, layout: Inputs) -> float:
        """Return the tubes of the best like layout so far, unless they throttle the flow."""
        space = self.space
        kind = space.kind(layout)
        as_given = space.document.values.get(TUBES, 40) * space.depth({})
        for_the_duty = self._sizes.get(kind, as_given) / space.depth(layout)
        for_the_drop = self._bores.get(kind, 0) * space.throttling(layout)
        return float(max(for_the_duty, for_the_drop))

    def _learn(self, layout: Inputs, search: Fewest) -> None:
        if not search.tubes:
            return
        space = self.space
        kind = space.kind(layout)
        size = search.tubes * space.depth(layout)
        # One that does not fit may have chased a limit far past the size that the duty needs.
        if space.objective is AREA or not search.fits:
            size = min(size, self._sizes.get(kind, size))
        self._sizes[kind] = size
        if space.inside_drop is None:
            return
        slacks = {n: trial.slacks[space.inside_drop] for n, trial in search.trials.items()}
        nearest = min(slacks, key=lambda n: abs(slacks[n]))
        if math.isfinite(slacks[nearest]):
            at_the_limit = nearest * math.exp(-slacks[nearest] / 1.8)  # it goes as tubes^−1.8
            self._bores[kind] = 0.8 * at_the_limit / space.throttling(layout)

    def _look_first(self, batch: list[int]) -> None:
        guesses = [self._guess(self.space.layouts[n]) for n in batch]
        self._find(batch, guesses, FIRST_LOOK, self._test_for_beaten())
        for n in batch:
            self._learn(self.space.layouts[n], self.searches[n])

    def _look_closely(self, contenders: list[int]) -> None:
        for batch in self._batches(contenders):
            if self.space.ratings >= self._most_ratings:
                self._passed_over.update(batch)
                continue
            self._close.update(batch)
            searches = [self.searches[n] for n in batch]
            guesses = [float(each.tubes or each.nearest().tubes) for each in searches]
            self._find(batch, guesses, CLOSE_LOOK, None)

    def _merit(self, candidate: Candidate) -> tuple[bool, bool, float, bool, float]:
        """Return what layouts are ranked by, the least first."""
        narrowest, widest = ASPECTS
        return (
            not candidate.is_sound,
            math.isnan(candidate.objective),
            float(f"{candidate.objective:.9g}"),
            not narrowest <= self.space.aspect(candidate.inputs) <= widest,
            candidate.power,
        )

    def _ranked(self) -> dict[int, Candidate]:
        """Return the layouts that fit, the best first."""
        left_out = self._disproved | self._passed_over
        fitting = [n for n, each in enumerate(self.searches) if each.fits and n not in left_out]
        candidates = {n: self._candidate(n) for n in fitting}
        return {n: candidates[n] for n in sorted(fitting, key=lambda n: self._merit(candidates[n]))}

    @staticmethod
    def _offered_front(ranked: dict[int, Candidate]) -> list[int]:
        sound = {n: each for n, each in ranked.items() if each.is_sound}
        return _front(sound or ranked)

    def _contenders(self) -> list[int]:
        """Return those that may yet be shown and have had no close look, the likeliest first."""
        ranked = self._ranked()
        best = list(ranked)[:_BEST]
        last = ranked[best[-1]] if len(best) == _BEST else None
        bar = last.objective if last and last.is_sound else math.inf
        near_misses = []
        for n, search in enumerate(self.searches):
            if n in self._unsound:
                continue
            for trial in filter(None, [*search.trials.values(), search.at_best]):
                if min(trial.slacks) > -_FIRST_LOOK_ERROR and trial.objective < bar:
                    near_misses.append(n)
        contenders = dict.fromkeys([*best, *self._offered_front(ranked), *near_misses])
        return [n for n in contenders if n not in self._close and n not in self._passed_over]

    def _shown(self, ranked: dict[int, Candidate]) -> tuple[list[int], list[int]]:
        """Return the best few, and a few along the front."""
        front = self._offered_front(ranked)
        places = {round(x) for x in np.linspace(0, len(front) - 1, _TRADED)} if front else set()
        return list(ranked)[:_BEST], [front[n] for n in sorted(places)]

    def _confirm(self) -> bool:
        """Rate those that are to be shown as plain cases, and return whether all still fit."""
        ranked = self._ranked()
        best, traded = self._shown(ranked)
        for n in {*best, *traded} - self._plain.keys():
            loaded = load_case(self.space.document.with_values(ranked[n].inputs))
            try:
                rating = rate_case(loaded.case)
            except Refusal:
                self._disproved.add(n)
                continue
            if not self.space.is_met(rating):
                self._disproved.add(n)
            warnings = len(loaded.warnings(rating.warnings, self.space.system))
            self._plain[n] = ranked[n]._replace(rating=rating, warnings=warnings)
        return self._disproved.isdisjoint([*best, *traded])

    def _budget_remarks(self) -> list[Remark]:
        is_beaten = self._test_for_beaten()
        unfinished = set()
        for n, search in enumerate(self.searches):
            could_win = not search.trials or not is_beaten(search.trials[min(search.trials)])
            if could_win and not search.is_finished:
                unfinished.add(n)
        count = len(unfinished | self._passed_over)
        if not count:
            return []
        text = (
            f"the search reached its budget of ratings with {count} of {len(self.searches)} "
            "layouts unsettled, so a better one may have been missed. Narrow it with --vary or "
            "--set."
        )
        return [Remark(Kind.SEARCH_CUT_SHORT, text)]

    def _conclude(self) -> tuple[Design, CaseResult[Rating]]:
        space = self.space
        ranked = self._ranked()
        if not ranked:
            raise no_fit(space, self.searches, self._budget_remarks())
        best, traded = self._shown(ranked)
        winner = self._plain[best[0]]
        if math.isnan(winner.objective):
            raise refuse(space.document.source, why_absent(space.objective))
        loaded = load_case(space.document.with_values(winner.inputs))
        solved = case_result(loaded, lambda _: known(winner.rating), space.system)
        design = Design(
            objective=space.objective,
            inputs=[input_field(KEYS[name]) for name in winner.inputs],
            best=[self._plain[n] for n in best],
            traded=[self._plain[n] for n in traded],
            front=[ranked[n] for n in self._offered_front(ranked)],
            fitting=list(ranked.values()),
            searched=len(self.searches),
            bounds=bounds(space, self.searches, best[0], solved.result),
        )
        warnings = space.remarks + solved.warnings + space.unlimited() + odd_face(space, design)
        warnings += impossible(space, self.searches) + self._budget_remarks()
        notes = [*solved.notes, *space.notes, *space.edges(winner.inputs)]
        return design, solved._replace(notes=notes, warnings=warnings)


def design_values(design: Design, solved: CaseResult[Rating]) -> tuple[Fields, Record]:
    """Return the fields of the best bundle's rating, with its inputs and the search's."""
    columns = design.columns
    own = design_fields(columns)
    inputs = declare(*(columns[each.path] for each in design.inputs))
    values = solved.values(RATE_FIELDS) | flat_values(inputs, design.best[0], solved.system)
    values |= flat_values(own, design, solved.system)
    return {**IDENTITY_FIELDS, **inputs, **RATE_FIELDS, **own}, values
