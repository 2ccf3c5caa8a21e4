"""Where a result meets its target.

A search is a generator, which yields the values that it wants rated and is sent their results. So
each reads as if it were alone, while the values of many are rated together, as arrays.
"""

from collections.abc import Callable, Generator, Iterable, Sequence
from itertools import islice, pairwise
from math import isfinite
from typing import NamedTuple, TypeVar

import numpy as np

from finrate.jobs.search.targets import Target
from finrate.numeric import Array
from finrate.physics.roots import Bracket

Answer = TypeVar("Answer")
Result = TypeVar("Result")
Steps = Generator[list[float], list[Result], Answer]

_ROUNDING = 1e-13  # the share within which two numbers are the same
_MOST_STEPS = 80  # in closing in on one root
_STEEPER = 10  # times its last slope, which a result is allowed on its way to an edge
_LEVEL = 10  # times the precision: a result that moves less does not depend on the key
_FIGURES = 1e-4  # a miss of this share does not show in a table
_ON_A_BOUNDARY = 0.01  # of the miss that is allowed: more than two ratings of one case differ by


def together(
    searches: Sequence[Steps[Result, Answer]], rate: Callable[[Array, Array], list[Result]]
) -> list[Answer]:
    """Run these searches side by side, and return their answers.

    `rate` takes the searches' numbers and their values, and gives a result for each.
    """
    answers: dict[int, Answer] = {}
    replies: dict[int, list[Result] | None] = dict.fromkeys(range(len(searches)))
    while replies:
        wanted = {}
        for n, reply in replies.items():
            try:
                wanted[n] = next(searches[n]) if reply is None else searches[n].send(reply)
            except StopIteration as stop:
                answers[n] = stop.value
        if not wanted:
            break
        owners = np.repeat(list(wanted), [len(each) for each in wanted.values()])
        results = iter(rate(owners, np.concatenate(list(wanted.values()))))
        replies = {n: list(islice(results, len(values))) for n, values in wanted.items()}
    return [answers[n] for n in range(len(searches))]


class Effort(NamedTuple):
    at_once: int  # values tried in each round of narrowing
    rounds: int
    precision: float  # at which a root is found, as a share of the result
    most_ratings: int  # which no search exceeds
    is_costly: bool = True


class _BudgetSpent(Exception):
    pass


class Search:
    """Finds each value x at which a result meets the target. With `whole`, x is a count."""

    def __init__(self, goal: Target, effort: Effort, whole: bool = False) -> None:
        self.goal = goal
        self.target = goal.value
        if goal.side and goal.allowed and not whole:  # so aim a little inside the requirement
            self.target += 2 * _ON_A_BOUNDARY * goal.allowed * goal.side
        self.effort = effort
        self.whole = whole
        self.results: dict[float, float] = {}  # by x; NaN where it is impossible
        self.roots: list[float] = []
        self.jumps: list[float] = []  # where the result steps past the target
        self.is_cut_short = False  # by its budget
        self._samples: list[float] = []  # the first values that had a result

    def allowed_at(self, x: float) -> float:
        """Return the miss that is allowed at x. A zero is judged by the results beside it."""
        if self.goal.allowed is not None:
            return self.goal.allowed
        off_target = [each for each in self._samples if self.results[each] != 0]
        nearest = sorted(off_target, key=lambda each: abs(each - x))[:2]
        return _FIGURES * max((abs(self.results[each]) for each in nearest), default=0.0)

    def is_met(self, x: float, result: float) -> bool:
        """Return whether this result at x is on the target, and on the side that meets it."""
        excess = result - self.goal.value
        return abs(excess) <= self.allowed_at(x) and excess * self.goal.side >= 0

    def _close_enough(self, x: float) -> float:
        """Return the miss at which to stop closing in on a root near x."""
        share = _ON_A_BOUNDARY if self.goal.side else self.effort.precision / _FIGURES
        return share * self.allowed_at(x)

    @property
    def rated(self) -> list[float]:
        """The values that have a result, in order."""
        return sorted(x for x, y in self.results.items() if isfinite(y))

    @property
    def reach(self) -> tuple[float, float]:
        """The least and the most of the results."""
        results = [self.results[x] for x in self.rated]
        return min(results), max(results)

    @property
    def is_level(self) -> bool:
        """Whether the result does not depend on the value."""
        least, most = self.reach
        return len(self.rated) > 1 and most - least <= _LEVEL * self.effort.precision * abs(most)

    def _rate(self, values: Iterable[float]) -> Steps[float, None]:
        new = [x for x in dict.fromkeys(values) if x not in self.results]
        if self.results and len(self.results) + len(new) > self.effort.most_ratings:
            raise _BudgetSpent
        if new:
            self.results.update(zip(new, (yield new), strict=True))

    def _side(self, x: float) -> float:
        """Return 1 above the target, −1 below it, 0 on it, and NaN where there is no result."""
        excess = self.results[x] - self.target
        return 0.0 if abs(excess) <= _ROUNDING * abs(self.target) else excess / abs(excess)

    def _between(self, a: float, b: float) -> list[float]:
        count = self.effort.at_once + 1
        inner = [a + (b - a) * n / count for n in range(1, count)]
        return [float(round(x)) for x in inner] if self.whole else inner

    def _narrow(
        self, good: float, bad: float, holds: Callable[[float], bool]
    ) -> Steps[float, float]:
        """Return the last value that holds, going from one that does to one that does not."""
        for _ in range(self.effort.rounds):
            trials = [good, *self._between(good, bad), bad]
            yield from self._rate(trials)
            good, bad = next(pair for pair in pairwise(trials) if not holds(pair[1]))
        return good

    def _is_possible(self, x: float) -> bool:
        return isfinite(self.results[x])

    def _is_on_target(self, x: float) -> bool:
        return self._side(x) == 0

    def _may_hide_a_root(self, good: float, bad: float) -> bool:
        """Return whether the result heads for the target at an edge, fast enough to reach it."""
        inner = [x for x in self.rated if (x - good) * (bad - good) < 0]
        if not inner:
            return True
        before = min(inner, key=lambda x: abs(x - good))
        slope = (self.results[good] - self.results[before]) / (good - before)
        wanted = self.target - self.results[good]
        return wanted == 0 or _STEEPER * slope * (bad - good) / wanted >= 1

    def _find_edges(self) -> Steps[float, None]:
        """Rate values up to each edge of what is possible, unless a root is seen elsewhere."""
        has_a_root = bool(self._crossings())
        for a, b in pairwise(sorted(self.results)):
            if self._is_possible(a) == self._is_possible(b):
                continue
            good, bad = (a, b) if self._is_possible(a) else (b, a)
            if not has_a_root or self._may_hide_a_root(good, bad):
                yield from self._narrow(good, bad, self._is_possible)

    def _find_turns(self) -> Steps[float, None]:
        """Rate values about a trough and a peak, where two solutions may hide between samples."""
        for _ in range(self.effort.rounds // 2):
            for extreme in min, max:
                rated = self.rated
                n = rated.index(extreme(rated, key=self.results.__getitem__))
                if not 0 < n < len(rated) - 1:
                    continue
                before, turn, after = rated[n - 1 : n + 2]
                if self.results[after] != self.results[turn]:
                    yield from self._rate(self._between(before, turn) + self._between(turn, after))

    def _crossings(self) -> list[tuple[float, float]]:
        points = self.rated if self.whole else sorted(self.results)
        return [(a, b) for a, b in pairwise(points) if self._side(a) * self._side(b) < 0]

    def _close_in(self, kept: float, newest: float) -> Steps[float, float]:
        """Return the root between two values."""
        close_enough = self._close_enough(newest)
        bracket = Bracket(kept, self._excess(kept), newest, self._excess(newest))
        for _ in range(_MOST_STEPS):
            if not bracket.is_open(close_enough):  # as it is not, at an impossible value
                break
            trial = float(bracket.trial())
            yield from self._rate([trial])
            bracket.narrow(trial, self._excess(trial))
        return float(bracket.newest)

    def _excess(self, x: float) -> float:
        return self.results[x] - self.target

    def _first_past(self, low: float, high: float) -> Steps[float, float]:
        """Return the first whole number above `low` that is at or past the target."""
        before = self._side(low)

        def is_short(x: float) -> bool:
            return self._side(x) == before or not self._is_possible(x)

        yield from self._narrow(low, high, is_short)
        return next(x for x in self.rated if x > low and self._side(x) != before)

    def _find_level_roots(self) -> Steps[float, None]:
        """Take values on the target as roots. Of a stretch of them, take only where it ends.

        A result may stay at its target, as when all is condensed.
        """
        points = self.rated
        for n, x in enumerate(points):
            if not self._is_on_target(x):
                continue
            neighbours = [points[m] for m in (n - 1, n + 1) if 0 <= m < len(points)]
            off_target = [each for each in neighbours if not self._is_on_target(each)]
            if off_target == neighbours:
                self.roots.append(x)
                continue
            for neighbour in off_target:
                end = yield from self._narrow(x, neighbour, self._is_on_target)
                self.roots.append(end)

    def _settle_crossing(self, low: float, high: float) -> Steps[float, None]:
        if self.whole:
            root = yield from self._first_past(low, high)
            self.roots.append(root)
            return
        root = yield from self._close_in(low, high)
        if self.is_met(root, self.results[root]):
            self.roots.append(root)
        else:
            self.jumps.append(root)

    def run(self, samples: Iterable[float], thorough: bool) -> Steps[float, "Search"]:
        """Search from these samples. Unless `thorough`, they are trusted if they show a root."""
        yield from self._rate(samples)
        self._samples = self.rated
        if not self.rated or self.is_level:
            return self
        try:
            if thorough or not self._crossings():
                yield from self._find_edges()
                yield from self._find_turns()
            crossings = self._crossings()
            yield from self._find_level_roots()
            for low, high in crossings:
                yield from self._settle_crossing(low, high)
        except _BudgetSpent:
            self.is_cut_short = True
        if not self.roots:  # the target may be the very edge of what is possible
            for end in self.rated[0], self.rated[-1]:
                if abs(self.results[end] - self.target) <= _FIGURES * self.allowed_at(end):
                    self.roots.append(end)
        return self
