"""The one root finder: the Illinois method, on numbers or whole arrays.

It is our own so that a rating need not import scipy, and so that a search can run it a step at a
time, while the trials of many are rated together.
"""

from collections.abc import Callable

import numpy as np

from finrate.numeric import Mask, Real, anywhere, choose, magnitude

_ROUND_OFF = 1e-13


class Bracket:
    """Two values between which a function changes its sign, and its results there."""

    def __init__(self, kept: Real, at_kept: Real, newest: Real, at_newest: Real) -> None:
        self.kept = kept
        self.at_kept = at_kept
        self.newest = newest
        self.at_newest = at_newest

    def is_open(self, close_enough: float = 0.0) -> Mask:
        """Return where the newest value is not yet the root, and the bracket can still narrow."""
        is_wide = magnitude(self.newest - self.kept) > _ROUND_OFF * magnitude(self.newest)
        return (magnitude(self.at_newest) > close_enough) & is_wide

    def trial(self) -> Real:
        """Return where the straight line through both results is zero."""
        with np.errstate(invalid="ignore", divide="ignore"):
            width = self.newest - self.kept
            step = np.divide(self.at_newest * width, self.at_newest - self.at_kept)
        return choose(np.isfinite(step), self.newest - step, self.newest)

    def narrow(self, trial: Real, at_trial: Real) -> None:
        """Take a trial as the newest value. An end that is kept again counts for half."""
        has_crossed = (at_trial > 0) != (self.at_newest > 0)
        kept = choose(has_crossed, self.newest, self.kept)
        self.kept = choose(trial == self.newest, trial, kept)  # a stalled one is closed
        self.at_kept = choose(has_crossed, self.at_newest, self.at_kept / 2)
        self.newest = trial
        self.at_newest = at_trial


def bracketed_root(
    function: Callable[[Real], Real], low: Real, high: Real, steps: int = 200
) -> Real:
    """Return a root. The function's sign must change from `low` to `high`."""
    bracket = Bracket(low, function(low), high, function(high))
    for _ in range(steps):
        is_open = bracket.is_open()
        if not anywhere(is_open):
            break
        trial = choose(is_open, bracket.trial(), bracket.newest)
        bracket.narrow(trial, function(trial))
    return bracket.newest
