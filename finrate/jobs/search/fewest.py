"""The fewest tubes that meet some limits, of which more tubes ease some and tighten others."""

from collections.abc import Callable
from itertools import pairwise, takewhile
from math import ceil, exp, inf, log
from typing import NamedTuple

from finrate.jobs.search.roots import Steps
from finrate.physics.bundle.inside.one_phase import LAMINAR_LIMIT, TURBULENT_LIMIT

MOST_TUBES = 2000
# Most searches end after two rounds. The rest are few, so each can afford many trials a round.
_GUESSED_ROUNDS = 2
_SPREAD = 7
_FLAT, _STEEP = 1e-3, 0.1  # slopes of a slack against the logarithm of the tubes
# If the guess cannot be rated, these multiples of it are tried at once.
_LADDER = (0.05, 0.1, *(1.25**n for n in range(-7, 10)), 12, 20, 35)
_NEIGHBOURS = 0.8, 0.9, 1.1, 1.2  # and these, of the only number that can be
_RUNG = 1.2  # between the numbers that are tried where the duty may dip
_CLOSE = 1.15  # the ratio of two numbers of tubes, between which an estimate is good to 1 %
_DUTY = 0  # its place among the limits


class Trial(NamedTuple):
    """A layout's results with some number of tubes in a row."""

    slacks: list[float]  # of each limit, the duty's first; negative where it is broken
    objective: float
    area: float
    power: float
    is_out_of_range: bool  # of a correlation
    reynolds: float  # the least in the tubes


class Miss(NamedTuple):
    """How near a number of tubes comes to the limits. The nearer compares as the greater."""

    meets_duty: bool
    least_slack: float
    tubes: int


IsBeaten = Callable[[Trial], bool]


class Fewest:
    """The search for one layout."""

    def __init__(self) -> None:
        self.trials: dict[int, Trial] = {}  # by the number of tubes
        self.impossible: set[int] = set()
        self.tubes: int | None = None  # the fewest for the limits that more tubes ease
        self.at_best: Trial | None = None  # if the tubes are an estimate, and it is a little high
        self.is_finished = True  # it did not run out of rounds

    @property
    def rated(self) -> list[int]:
        return sorted(self.trials)

    @property
    def tried(self) -> set[int]:
        return self.impossible | self.trials.keys()

    def broken(self, tubes: int) -> list[int]:
        """Return the limits that this number of tubes breaks."""
        return [k for k, slack in enumerate(self.trials[tubes].slacks) if not slack >= 0]

    @property
    def fits(self) -> bool:
        return self.tubes is not None and not self.broken(self.tubes)

    def nearest(self) -> Miss:
        """Return the number of tubes that comes nearest to meeting every limit."""
        misses = [Miss(False, -inf, 0)]
        for tubes, trial in self.trials.items():
            misses.append(Miss(trial.slacks[_DUTY] >= 0, min(trial.slacks), tubes))
        return max(misses)

    def _eased(self) -> list[int]:
        """Return the limits that more tubes help to meet, of which the duty is always one.

        The air's drop falls a little with more tubes. Far over its limit, it is not worth chasing.
        """
        few = min(self.trials)
        many = max(self.trials)
        eased = [_DUTY]
        for k, slack in enumerate(self.trials[many].slacks):
            slope = (slack - self.trials[few].slacks[k]) / log(many / few)
            is_within_reach = slack + slope * log(MOST_TUBES / many) >= 0
            if k != _DUTY and (slope > _STEEP or (slope > _FLAT and is_within_reach)):
                eased.append(k)
        return eased

    def _meets(self, tubes: int, limits: list[int]) -> bool:
        return all(self.trials[tubes].slacks[k] >= 0 for k in limits)

    def _estimate(self, eased: list[int], near: int) -> float:
        """Return the tubes that just do. Slacks are nearly straight against their logarithm."""
        by_distance = sorted(self.rated, key=lambda n: abs(log(n / near)))
        fewer, more = sorted(by_distance[:2])
        steps = []
        for k in eased:
            with_fewer = self.trials[fewer].slacks[k]
            with_more = self.trials[more].slacks[k]
            gain = with_more - with_fewer
            if 0 < gain < inf:
                steps.append(-with_fewer * log(more / fewer) / gain)
            elif with_more < 0:
                steps.append(1.0)
            else:
                steps.append(-1.0)
        return fewer * exp(min(max(*steps, -2.0), 2.0))

    def _blind_trials(self, round_: int) -> set[int]:
        """Return where to look while fewer than two numbers can be rated."""
        if self.trials:
            return {round(min(self.trials) * factor) for factor in _NEIGHBOURS}
        if round_ > 0:
            return set()
        return {round(min(self.impossible) * factor) for factor in _LADDER}

    def _next_trials(self, round_: int) -> set[int]:
        rated = self.rated
        if len(rated) < 2:
            return self._blind_trials(round_)
        eased = self._eased()
        enough = [n for n in rated if self._meets(n, eased)]
        # Past those that can be rated, an impossible number is one of too many.
        too_many = [n for n in self.impossible if n > rated[-1]]
        high = min(enough or too_many or [MOST_TUBES + 1])
        low = max((n for n in self.tried if n < high), default=0)
        self.tubes = high if enough else None
        if high - low <= 1:
            return self._past_the_dip(min(high, rated[-1]))
        estimate = ceil(self._estimate(eased, near=high if enough else rated[-1]))
        if not enough and too_many and estimate > _RUNG * high:
            return self._past_the_dip(rated[-1])
        guess = min(max(estimate, low + 1), high)
        trials = {guess, guess - 1}
        if (round_ >= _GUESSED_ROUNDS or self.impossible) and high - low > 3:
            start = max(low, 1)
            ratio = (high / start) ** (1 / _SPREAD) if enough or too_many else _RUNG
            trials |= {guess - 2, guess + 1}
            trials |= {round(start * ratio**n) for n in range(1, _SPREAD)}
        return {n for n in trials if low < n < high}

    def _past_the_dip(self, high: int) -> set[int]:
        """More tubes can turn the flow laminar, and lose duty. So fewer than `high` may yet do."""
        rated = [n for n in self.rated if n <= high]
        reynolds = self.trials[rated[-1]].reynolds
        most_that_are_turbulent = high * reynolds / TURBULENT_LIMIT
        duties = [self.trials[n].slacks[_DUTY] for n in rated]
        if len(duties) > 1 and min(duties[-2:]) >= 0:  # so another limit asks for the tubes
            return set()
        is_rising = len(rated) > 1 and duties == sorted(duties)
        if not most_that_are_turbulent < high or (is_rising and reynolds > 2 * LAMINAR_LIMIT):
            return set()
        lowest = most_that_are_turbulent / _RUNG
        rungs = [max(int(lowest), 1)] + [n for n in rated if n > lowest]
        trials = {round((a * b) ** 0.5) for a, b in pairwise(rungs) if b > _RUNG * a}
        for n in range(1, len(rated) - 1):  # close in on any peak that might reach the duty
            is_a_peak = duties[n - 1] <= duties[n] > duties[n + 1]
            at_best = duties[n] + log(rated[n + 1] / rated[n - 1])
            if is_a_peak and at_best >= 0:
                trials.add((rated[n - 1] + rated[n]) // 2)
                trials.add((rated[n] + rated[n + 1]) // 2)
        return trials - self.tried

    def _settle_for_an_estimate(self, is_beaten: IsBeaten) -> set[int] | None:
        """End a first look, if the estimate is close or the layout cannot win whatever it needs.

        It gives any trials that are needed to be sure, or None if the search must go on.
        """
        if len(self.trials) < 2:
            return None
        eased = self._eased()
        too_few = list(takewhile(lambda n: not self._meets(n, eased), self.rated))
        nearest = too_few[-1] if too_few else min(self.trials)
        estimate = self._estimate(eased, nearest)
        tubes = max(ceil(estimate), max(too_few, default=0) + 1)
        is_cut_off = any(min(tubes, nearest) <= n <= max(tubes, nearest) for n in self.impossible)
        enough = self.rated[len(too_few) :]
        is_close = bool(too_few and enough) and enough[0] < _CLOSE * nearest and not is_cut_off
        # What is not bracketed may be twice as far off as its slope shows.
        surely_needed = max([*too_few, min(estimate, nearest) ** 2 / nearest])
        if not (is_close or is_beaten(self._estimated(surely_needed, eased, nearest))):
            return None
        if trials := self._past_the_dip(nearest):
            fewest_wanted = min(*trials, *self.trials)
            if not is_beaten(self._estimated(fewest_wanted, eased, min(self.trials))):
                return trials
        if tubes > MOST_TUBES or is_cut_off:
            self.tubes = None
            return set()
        self.tubes = tubes
        at_the_estimate = self._estimated(tubes, eased, nearest)
        just_short = self._estimated(max(estimate / 1.02, 1), eased, nearest)
        self.trials.setdefault(tubes, at_the_estimate)
        self.at_best = just_short if ceil(estimate / 1.02) < tubes else at_the_estimate
        return set()

    def _estimated(self, tubes: float, eased: list[int], near: int) -> Trial:
        """Return the results with enough tubes, from the trial at `near` and the one after it."""
        rated = self.rated
        upper = min(rated.index(near) + 1, len(rated) - 1)
        fewer, more = rated[upper - 1 : upper + 1]
        first = self.trials[fewer]
        second = self.trials[more]
        # Slacks go by the logarithm of the tubes, and the rest in proportion to them.
        span = log(more / fewer)
        slacks = []
        for k, slack in enumerate(second.slacks):
            gain = slack - first.slacks[k]
            estimate = slack + gain * log(tubes / more) / span
            is_eased_much = k == _DUTY or (k in eased and gain > _STEEP * span)
            slacks.append(max(estimate, 0.0) if is_eased_much else estimate)
        step = (tubes - more) / (more - fewer)
        return second._replace(
            slacks=slacks,
            objective=second.objective + (second.objective - first.objective) * step,
            area=second.area + (second.area - first.area) * step,
            power=second.power + (second.power - first.power) * step,
        )

    def run(
        self, guess: float, is_beaten: IsBeaten | None, rounds: int
    ) -> Steps[Trial | None, "Fewest"]:
        """Yield the numbers of tubes to try, and take their results, until the fewest is found.

        With no test for a layout that is beaten, the guess is taken to be right or nearly.
        """
        if is_beaten is None:
            wanted = {round(guess) + n for n in (-2, -1, 0, 1)}
        else:
            first = min(max(round(guess), 2), MOST_TUBES // 2)
            wanted = {first, ceil(1.1 * first)}
        for round_ in range(rounds + 1):
            new = sorted(n for n in wanted - self.tried if 1 <= n <= MOST_TUBES)
            self.is_finished = not new
            if self.is_finished or round_ == rounds:
                break
            results = yield [float(n) for n in new]
            for tubes, trial in zip(new, results, strict=True):
                if trial is None:
                    self.impossible.add(tubes)
                else:
                    self.trials[tubes] = trial
            last = self._settle_for_an_estimate(is_beaten) if is_beaten else None
            wanted = self._next_trials(round_) if last is None else last
        if len(self.trials) == 1:
            self.tubes = min(self.trials)
        elif self.trials and not self.is_finished:
            eased = self._eased()
            self.tubes = min((n for n in self.trials if self._meets(n, eased)), default=None)
        return self
