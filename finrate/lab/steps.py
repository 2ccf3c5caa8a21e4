"""Where a log's flows step, judged against each meter's own noise and hunting.

`flows` has a row for each meter and a column for each sample.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from finrate.lab.samples import STEADY_FLOW, noise, swing
from finrate.numeric import Array

LONG_LOG = 20  # rows; fewer are too few to tell a meter's noise from a change of flow
_LEAST_PLATEAU = 10  # rows
_QUIET, _CALM, _HUNTING = 0.005, 0.05, 0.15  # standard deviations, as shares
_ANSWERS = 0.7  # the correlation of a temperature's jumps with a flow's
_QUIETER = 0.1  # the scatter of a temperature change, over that of a flow
_ENOUGH = 1000  # rows, to judge a level by
_MOST_DRIFT = 0.1
_PENALTY = 30.0  # on a cut, in variances: noise alone seldom gains half of it
_QUARTILE_RANGE = 1.349  # of normal noise, in standard deviations
_WANDERS = 1.6  # a spread over the noise, beyond which it is more than noise
_HUNTS = 1.3  # likewise, for the scatter over a few rows
_CLEAR = 4  # standard errors, or times the hunting, by which a step stands out

Span = tuple[int, int]


def _are_steady(flows: Array) -> bool:
    middle = np.median(flows, axis=1)[:, None]
    return bool((abs(flows - middle) <= STEADY_FLOW * abs(middle)).all())


def steady_spans(flows: Array) -> list[Span]:
    """Return the rows cut wherever a flow leaves its mean. This is for too few to show noise."""
    if _are_steady(flows):
        return [(0, flows.shape[1])]
    cuts, rows = [0], flows.T.tolist()
    sums = rows[0]
    for n, row in enumerate(rows[1:], 1):
        held = n - cuts[-1]
        if any(abs(v * held - s) > STEADY_FLOW * abs(s) for v, s in zip(row, sums, strict=True)):
            cuts.append(n)
            sums = row
        else:
            sums = [s + v for s, v in zip(sums, row, strict=True)]
    return list(pairwise([*cuts, len(rows)]))


def _within_blocks(levels: Array, size: int) -> Array:
    count = levels.shape[1] // size
    blocks = levels[:, : count * size].reshape(len(levels), count, size)
    return np.asarray(np.median(blocks.std(axis=2, ddof=1), axis=1))


def _scatter(levels: Array) -> Array:
    """Return each meter's scatter over a few rows; or over fewer, if those hold steps."""
    size = min(_LEAST_PLATEAU, max(levels.shape[1] // 3, 3))
    few, fewer = _within_blocks(levels, size), _within_blocks(levels, max(size // 2, 3))
    return np.where(few > 3 * fewer, fewer, few)


def is_erratic(flows: Array) -> bool:
    """Return whether a meter jumps about by more than any flow would hunt."""
    return bool((flows.std(axis=1) > _HUNTING * abs(flows.mean(axis=1))).any())


def _is_answered(level: Array, changes: Array) -> bool:
    """Return whether any stream's temperature change jumps from row to row as a flow does."""
    jumps, answers = np.diff(level), np.diff(changes)
    bounds = _ANSWERS * np.linalg.norm(jumps) * np.linalg.norm(answers, axis=1)
    return bool((abs(answers @ jumps) > bounds).any())


def jumps_unanswered(flows: Array, changes: Array) -> bool:
    """Return whether flows jump about from row to row, and no stream's temperature follows."""
    if not len(changes) or flows.min() <= 0:
        return False
    levels = np.log(flows)
    jumping = levels[noise(levels) > _CALM]
    return bool(len(jumping)) and not any(_is_answered(level, changes) for level in jumping)


def is_a_log(flows: Array, changes: Array, surely: bool) -> bool:
    """Return whether the flows only waver. In a table they jump, and the streams' `changes` answer.

    With no such changes to judge by, only what is `surely` a log may be noisy.
    """
    levels = np.log(flows)
    if levels.shape[1] < 3:
        return False
    for level, scatter, white in zip(levels, _scatter(levels), noise(levels), strict=True):
        hunts = scatter <= _HUNTING and white < scatter / 2
        if scatter <= _CALM or (surely and (hunts or scatter <= 2 * _CALM)):
            continue
        if _is_answered(level, changes):
            return False
        # A thermometer that is as noisy as the meter could not show an answer.
        quiet = all(np.diff(each).std() < _QUIETER * scatter * each.mean() for each in changes)
        if not surely and not (len(changes) and (scatter <= _HUNTING or quiet)):
            return False
    return True


def _pieces(scaled: Array) -> list[Span]:
    """Return the spans by binary segmentation (Scott and Knott, 1974). The scatter must be 1."""
    done, waiting = [], [(0, scaled.shape[1])]
    while waiting:
        start, stop = waiting.pop()
        part, count = scaled[:, start:stop], stop - start
        sums = np.cumsum(part - part.mean(axis=1, keepdims=True), axis=1)[:, :-1]
        before = np.arange(1.0, count)
        gain = (sums**2).sum(axis=0) * count / (before * (count - before))
        if gain.max(initial=0) > _PENALTY:
            cut = start + 1 + int(gain.argmax())
            waiting += [(cut, stop), (start, cut)]
        else:
            done.append((start, stop))
    return done


class _Level(NamedTuple):
    median: Array
    error: Array  # of that, from the noise
    wander: Array  # the spread, where it is more than noise


def _level(levels: Array) -> _Level:
    count = levels.shape[1]
    thinned = np.sort(levels[:, :: count // _ENOUGH + 1], axis=1)
    low, median, high = (
        thinned[:, round(share * (thinned.shape[1] - 1))] for share in (0.25, 0.5, 0.75)
    )
    white, spread = noise(levels[:, -_ENOUGH:]), (high - low) / _QUARTILE_RANGE
    wander = np.where(spread > _WANDERS * white, spread, 0.0)
    return _Level(median, white / np.sqrt(count), wander)


def _joined(levels: Array, pieces: list[Span], hunting: Array | None) -> list[Span]:
    """Return the pieces, joined unless a flow clearly steps between them, beyond any `hunting`."""
    spans: list[Span] = []
    for start, stop in pieces:
        while spans:
            a, b = _level(levels[:, slice(*spans[-1])]), _level(levels[:, start:stop])
            least = STEADY_FLOW + _CLEAR * np.hypot(a.error, b.error)
            if hunting is not None:
                least = np.maximum(least, _CLEAR * np.max([hunting, a.wander, b.wander], axis=0))
            if (abs(a.median - b.median) > least).any():
                break
            start = spans.pop()[0]
        spans.append((start, stop))
    return spans


def _is_level(levels: Array, drift: float) -> bool:
    """Return whether the flows hold one level, and are no ramp or steps that were joined."""
    thirds = np.array([np.median(each, axis=1) for each in np.array_split(levels, 3, axis=1)])
    _, error, wander = _level(levels)
    allowed = np.maximum(0.6 * np.minimum(swing(levels), 3 * _HUNTING), drift + 7 * error)
    return bool((np.ptp(thirds, axis=0) <= allowed).all() and wander.max() <= _HUNTING)


def _steps_at(levels: Array, row: int) -> bool:
    if not _LEAST_PLATEAU <= row <= levels.shape[1] - _LEAST_PLATEAU:
        return True
    before, after = np.split(levels[:, row - _LEAST_PLATEAU : row + _LEAST_PLATEAU], 2, axis=1)
    return bool((abs(after.mean(axis=1) - before.mean(axis=1)) > STEADY_FLOW).any())


def plateaus(flows: Array, surely_a_log: bool, logged: int) -> list[Span]:
    """Return the spans over which every flow holds its level. `logged` counts the log's rows."""
    levels, least = np.log(flows), min(_LEAST_PLATEAU, logged)
    if levels.shape[1] < max(least, 3):
        return []
    if _are_steady(flows):
        return [(0, levels.shape[1])]
    scatter = _scatter(levels)
    hunting = np.sqrt(np.maximum(scatter**2 - (_HUNTS * noise(levels)) ** 2, 0))
    scaled = levels / np.maximum(scatter, _QUIET)[:, None]
    pieces = [(a, b) for a, b in _pieces(scaled) if b - a >= least]
    found = []
    for start, stop in _joined(levels, pieces, hunting):
        own = _joined(levels, [p for p in pieces if start <= p[0] < stop], None)
        flat = [(a, b) for a, b in own if _is_level(levels[:, a:b], STEADY_FLOW / 2)]
        drifts = surely_a_log and 2 * sum(b - a for a, b in flat) < stop - start
        drift = _MOST_DRIFT if drifts else STEADY_FLOW
        # What drifts into its neighbour, with no step between them, is part of a ramp.
        stepped = _steps_at(levels, start) and _steps_at(levels, stop)
        if _is_level(levels[:, start:stop], drift if stepped else STEADY_FLOW / 2):
            found.append((start, stop))
        else:
            found += flat
    if surely_a_log and 2 * sum(b - a for a, b in found) < levels.shape[1]:
        return [(0, levels.shape[1])] if _is_level(levels, _MOST_DRIFT) else found
    return found
