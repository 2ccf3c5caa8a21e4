"""A logger's samples: their noise and hunting, and where the temperatures have settled."""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Array

STEADY_FLOW = 0.03
_BINS = 40
_SETTLED = 0.004  # a settled temperature moves by less than this share of the stream's change
_MOST_HUNTING = 0.4  # from crest to trough, as a share of that change or of a flow
_FEWEST_SAMPLES = 8  # to tell noise from a drift
_FEW_SETTLED, _LEAST_SPREAD = 8 * _SETTLED, 0.3  # what fewer may move by: a share, and K
_NOISE_BAND = 6  # standard errors of a bin's mean
# Each try: how much the bands are widened, and the least share of the log that must stay in them.
_TRIES = ((1, 0.2), (3, 0.5))
# The size of a second difference of normal noise, in its standard deviations.
_MEDIAN_STEP, _NINTH_DECILE_STEP = 1.652, 4.03


def noise(values: Array) -> Array:
    """Return each row's standard deviation by its second differences, which ignore a trend."""
    steps = abs(np.diff(values, 2))
    by_median = np.median(steps, axis=-1) / _MEDIAN_STEP
    by_tail = np.quantile(steps, 0.9, -1) / _NINTH_DECILE_STEP
    return np.asarray(np.maximum(by_median, by_tail))


def swing(values: Array) -> Array:
    """Return how far each row both rises and falls in each half. A drift or a step has no swing."""
    swings = []
    for half in np.array_split(values, 2, axis=1):
        for signed in half, -half:
            rise = signed - np.minimum.accumulate(signed, axis=1)
            swings.append(rise.max(axis=1))
    return np.asarray(np.min(swings, axis=0))


def are_alike(states: Array) -> bool:
    """Return whether no temperature moves. `states` has a row for each, and a column for each time.

    The measure is the least gap between two temperatures, on which UA depends most.
    """
    if len(states) < 2:
        return False
    gap = np.diff(np.sort(states[:, 0])).min()
    return bool(np.ptp(states, axis=1).max() <= _SETTLED * gap)


class SteadyStretch(NamedTuple):
    start: int
    stop: int
    drift: float | None  # of the temperatures over that span, if they never settle


def _with_hunting(bands: Array, means: Array, sizes: Array) -> Array:
    """Return the bands, widened for each reading that a controller makes hunt."""
    quartile_range = np.ptp(np.quantile(means, [0.25, 0.75], axis=1), axis=0)
    hunting = np.minimum(swing(means), 2 * quartile_range)  # a spike in each half is no hunting
    hunts = (hunting > bands) & (hunting < _MOST_HUNTING * sizes)
    return np.where(hunts, 1.5 * hunting + bands, bands)


def _longest_within(means: Array, bands: Array, heated: Array) -> tuple[int, int]:
    """Return the length and the start of the longest span of bins that stays within the bands."""
    best = (0, 0)
    for start in np.flatnonzero(heated).tolist():
        later = means[:, start:]
        if later.shape[1] < best[0]:
            break
        ranges = np.maximum.accumulate(later, axis=1) - np.minimum.accumulate(later, axis=1)
        length = int((ranges <= bands[:, None]).all(axis=0).sum())
        best = max(best, (length, start))
    return best


def settled_part(temperatures: Array, others: Array, change: Array) -> SteadyStretch:
    """Return the longest span over which every reading stays within its noise, hunting or a band.

    `others` are flows and pressures. `change` is each sample's least change in a stream's
    temperature, which sets the band: an error in that is an error in the duty.
    """
    count = temperatures.shape[1]
    scale = max(float(np.quantile(change, 0.75)), 1.0)
    if count < _FEWEST_SAMPLES:
        spread = float(np.ptp(temperatures, axis=1).max(initial=0))
        moves = spread > max(_FEW_SETTLED * scale, _LEAST_SPREAD)
        return SteadyStretch(0, count, spread if moves else None)

    bins = min(count, _BINS)
    edges = np.linspace(0, count, bins + 1).astype(int)
    readings = np.vstack([temperatures, others])
    means = np.add.reduceat(readings, edges[:-1], axis=1) / np.diff(edges)
    sizes = np.append(np.full(len(temperatures), scale), abs(np.median(others, axis=1)))
    bands = sizes * np.repeat([_SETTLED, STEADY_FLOW], [len(temperatures), len(others)])
    bands = np.maximum(bands, _NOISE_BAND * noise(readings) / np.sqrt(np.diff(edges).min()))
    bands = _with_hunting(bands, means, sizes)

    # Before the heat comes on and after it goes off all is steady too, and that is no run.
    heated = np.add.reduceat(change, edges[:-1]) / np.diff(edges) >= np.quantile(change, 0.9) / 4
    for widening, least in _TRIES:
        length, start = _longest_within(means, widening * bands, heated)
        if length >= max(least * bins, 3):
            return SteadyStretch(int(edges[start]), int(edges[start + length]), None)
    last_quarter = bins - max(bins // 4, 2)
    moved = np.ptp(means[: len(temperatures), last_quarter:], axis=1).max(initial=0)
    return SteadyStretch(int(edges[last_quarter]), count, float(moved))
