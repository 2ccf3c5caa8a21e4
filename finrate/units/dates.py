"""Dates and times of day as people write them, in seconds."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime

import numpy as np

from finrate.numeric import Array

HOUR, DAY = 3600.0, 86400.0
DATE = re.compile(r"(\d{1,4})([-/. ])(\d\d?|[a-z]{3})\2(\d{1,4})(?!\d)[ t,_]*", re.IGNORECASE)
TIME = re.compile(r"(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)?", re.IGNORECASE)
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_EPOCH = datetime(1970, 1, 1)
_LIKELY = np.datetime64("1900"), np.datetime64("2200")  # any other, such as 9999, stands for never


def time_of_day(text: str) -> float:
    found = TIME.match(text)
    if not found:
        return np.nan
    hours = int(found[1]) % 12 + 12 * (found[4].lower() == "pm") if found[4] else int(found[1])
    return hours * HOUR + 60 * int(found[2]) + float((found[3] or "0").replace(",", "."))


def _days(matches: list[re.Match[str]], order: tuple[int, int, int]) -> Array:
    """`order` gives the places of the year, the month and the day."""
    starts = {}
    for fields in {each.group(*order) for each in matches}:
        year, month, day = (int(f) if f.isdigit() else _MONTHS.index(f.lower()) + 1 for f in fields)
        year += 2000 * (year < 100)
        starts[fields] = (datetime(year, month, day) - _EPOCH).total_seconds()
    return np.array([starts[each.group(*order)] for each in matches])


def readings(cells: Sequence[str], times: Array | None = None) -> list[Array]:
    """Each way in which all these are dates, since 1970. `times` are from another column."""
    matches = [found for cell in cells if (found := DATE.match(cell))]
    if not 0 < len(matches) == len(cells) or max(len(matches[0][1]), len(matches[0][4])) < 2:
        return []
    if matches[0].end() < len(cells[0]) or times is None:
        times = np.array([time_of_day(each.string[each.end() :]) for each in matches])
    orders = [(4, 3, 1)] + [(4, 1, 3)] * (matches[0][2] != "." and matches[0][3].isdigit())
    ways = []
    for order in [(1, 3, 4)] if len(matches[0][1]) == 4 else orders:
        with suppress(ValueError):
            ways.append(_days(matches, order) + np.nan_to_num(times))
    return ways


def stamps(seconds: Array) -> Array:
    return seconds.round().astype("datetime64[s]")


def sure_dates(cells: Sequence[str]) -> Array | None:
    """Only if they can be read in one way: 3/4/2026 by itself is a label."""
    rests = {DATE.sub("", cell, 1) for cell in cells} - {""}
    if not all(map(TIME.match, rests)) or len(ways := readings(cells)) != 1:
        return None
    dates = stamps(ways[0])
    return dates if _LIKELY[0] <= dates.min() and dates.max() < _LIKELY[1] else None


def calendar(labels: Mapping[str, list[str]]) -> tuple[str, Array] | None:
    """The first column that is of dates, with its name."""
    found = ((name, sure_dates(cells)) for name, cells in labels.items())
    return next(((name, dates) for name, dates in found if dates is not None), None)
