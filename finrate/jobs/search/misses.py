"""How many rows of a table fail each verdict, and which is the worst."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from finrate.jobs.rating.rated import RatedPoints
from finrate.numeric import Array, Real, choose, known, magnitude
from finrate.physics.result import Rating
from finrate.reports.rating.bundle.fields import ASKED
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.rating.hazards import HAZARD_WORDS, unchecked
from finrate.reports.render.blocks import Verdict
from finrate.units.quantities import System
from finrate.units.wording import listed, measure

_NOT_SOUND = 1e6  # a badness beyond that of any sound row
_OUTLET = "bundle.inside_outlet_temperature"


class _Miss(NamedTuple):
    what: str  # in words
    path: str  # of the field that shows it
    asked: Real  # of that field
    badness: Real


def _miss(verdict: str, rating: Rating) -> _Miss:
    bundle = known(rating.whole)
    outlet = rating.case.requirement.outlet_temperature
    if verdict == "duty" and outlet is not None and bundle.allowed_vapour is None:
        off_by = magnitude(bundle.inside_outlet_temperature - outlet)
        return _Miss("the outlet", _OUTLET, outlet, off_by)
    if verdict == "duty":
        required = known(bundle.required_duty)
        return _Miss(ASKED[verdict], "bundle.duty", required, required / bundle.duty)
    if verdict == "condensed":
        allowed = known(bundle.allowed_vapour)
        return _Miss("the condensing", "bundle.outlet_quality", allowed, bundle.vapour_left)
    side = verdict.partition("_")[0]
    drop, allowed = bundle.allowed_drops[side]
    return _Miss(ASKED[verdict], f"bundle.{verdict}", allowed, drop / allowed)


def _badness(rating: Rating) -> Real:
    """Return the highest ratio of need to supply. A row that is not sound is worse than any."""
    worst: Real = -np.inf
    if bundle := rating.whole:
        if bundle.needed_duty is not None:
            worst = bundle.needed_duty / bundle.duty
        for drop, allowed in bundle.allowed_drops.values():
            worst = np.maximum(worst, drop / allowed)
    return choose(rating.sound, worst, _NOT_SOUND + np.maximum(worst, 0))


class Misses:
    def __init__(self, system: System) -> None:
        self.system = system
        self.unsound = 0
        self.unchecked: Counter[tuple[str, str]] = Counter()  # rows, by hazard and key
        self.counts: dict[str, int] = {}
        self.worst: dict[str, tuple[float, str]] = {}

    def add(
        self, rated: RatedPoints, counted: Array, name_row: Callable[[int], str]
    ) -> tuple[Array, Array]:
        """Return which of the `counted` rows fail or are not sound; and how bad each is, or −∞."""
        failing = np.zeros(rated.size, bool)
        badness = np.full(rated.size, -np.inf)
        for part in rated.parts:
            rating = part.rating
            if rating is None:
                continue
            positions = rated.positions(part)
            failing[positions] = np.logical_not(rating.sound) & counted[positions]
            self.unsound += int(failing[positions].sum())
            badness[positions] = _badness(rating)
            for check in unchecked(rating):
                count = int((check.unchecked & counted[positions]).sum())
                self.unchecked[check.hazard, check.key] += count
            if not rating.whole:
                continue
            for name, met in rating.whole.verdicts.items():
                missed = np.logical_not(met) & counted[positions]
                failing[positions] |= missed
                self._count(name, rating, missed, positions, name_row)
        return failing, badness

    def _count(
        self, name: str, rating: Rating, missed: Array, positions: Array, row: Callable[[int], str]
    ) -> None:
        miss = _miss(name, rating)
        self.counts[miss.what] = self.counts.get(miss.what, 0) + int(missed.sum())
        scores = np.where(missed, miss.badness, -np.inf)
        n = int(scores.argmax())
        worst_so_far, _ = self.worst.get(miss.what, (-np.inf, ""))
        if not scores[n] > worst_so_far:
            return
        field = RESULT_FIELDS[miss.path]

        def in_words(value: Real) -> str:
            return measure(np.broadcast_to(value, missed.shape)[n], field.quantity, self.system)

        value = field.of(rating)
        if value is None:  # a vapour that does not start to condense has no outlet quality
            value = 1.0
        words = f"{row(positions[n])}, with {in_words(value)} against {in_words(miss.asked)}"
        self.worst[miss.what] = scores[n], words

    def summary(self, total: int) -> Verdict | None:
        """Return the verdict on all the rows, or None if they are sound and nothing is asked."""
        texts = []
        if self.unsound:
            texts.append(f"{self.unsound} of {total} rows are not sound: see the warnings.")
        for what, (_, words) in self.worst.items():
            texts.append(f"{self.counts[what]} of {total} rows miss {what}; the worst is {words}.")
        passed = False if texts else None
        if not texts and self.counts and total:
            texts.append(f"All {total} rows meet {listed(list(self.counts))}.")
            passed = True
        for (hazard, key), count in (+self.unchecked).items():
            rows = f"{count} of {total} rows"
            texts.append(f"Not checked in {rows}: {HAZARD_WORDS[hazard]}, for want of {key}.")
        return Verdict(" ".join(texts), passed, literal=True) if texts else None
