"""When each row was taken, if a column says so."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.runs.header.search import stated_unit
from finrate.inputs.runs.rows.labels import held_texts
from finrate.inputs.tables.cells import decimal_marks, read_numbers
from finrate.inputs.tables.sheet import Row, cell_text, column_cells, is_number
from finrate.numeric import Array, known
from finrate.units.dates import DATE, DAY, HOUR, TIME, readings, stamps, time_of_day
from finrate.units.quantities import Unit, find_unit

# Headers that are their own unit.
_PERIODS = {
    r"date|datum|fecha|days?|weeks?|woche|months?|monat|years?|jahr": DAY,
    r"hours?|stunden?": HOUR,
}
_SERIAL_OF_1970 = 25569  # a spreadsheet counts days
_SERIAL_DATES = (2e4, 8e4)  # from 1954 to 2119
_UNIX_TIMES = (1e9, 4e9)  # seconds, from 2001 to 2096


class Clock(NamedTuple):
    seconds: Array
    dates: list[str] | None = None  # in ISO form, or as typed if day and month are in doubt


def _dated(seconds: Array) -> Clock:
    days = stamps(seconds).astype("datetime64[s]" if (seconds % DAY).any() else "datetime64[D]")
    return Clock(seconds, np.datetime_as_string(days).tolist())


def _calendar(cells: list[str], times: Array | None) -> Clock | None:
    """Return the clock of some dates. A log runs forwards, which may tell day from month."""
    ways = readings(cells, times)
    ways = [each for each in ways if (np.diff(each) >= 0).all()] or ways
    if ways and not np.array_equal(ways[0], ways[-1]):
        return Clock(min(ways, key=np.ptp), cells)
    return _dated(ways[0]) if ways else None


def _elapsed(columns: Columns, rows: list[Row], n: int) -> Clock | None:
    """Return the clock of a column whose header says that it counts time, if it does."""
    header = columns.headers[n]
    word = re.split(r"[\s_\[(]", header.lower())[0]
    period = next((s for names, s in _PERIODS.items() if re.fullmatch(names, word)), None)
    first = cell_text(rows[0].at(n))
    if not is_number(first):  # such as the names of months
        if period != DAY or ":" in first:
            return None
        names = held_texts(rows, n)
        return Clock(DAY * np.cumsum([False, *(a != b for a, b in pairwise(names))]), names)
    timed = columns.placed(n)[0] == "time" or re.search("time|zeit|tiempo|temps", header.lower())
    if not period and not timed:
        return None
    cells = column_cells(rows, n)
    mark = columns.settings.decimal or decimal_marks([cells])[0]
    values = read_numbers(cells, "time", Unit("", 1.0), mark, columns.sheet.delimiter).values
    low, high = _SERIAL_DATES
    if word.startswith(("dat", "fecha")) and ((values > low) & (values < high)).all():
        return _dated((values - _SERIAL_OF_1970) * DAY)
    for factor in 1.0, 1e-3:
        if _UNIX_TIMES[0] < values[0] * factor < _UNIX_TIMES[1]:
            return Clock(values * factor)
    if unit := find_unit(stated_unit("time", header, columns.below[n]), "time"):
        return Clock(values * unit.factor)
    return Clock(values * period) if period else None


def _is_time_of_day(times: Array, first: str, header: str) -> bool:
    """Return whether these are hours. 10:15 may be minutes, unless a working day starts so."""
    if re.search(r":.*:|m$", first.lower()) or "hh" in header.lower():
        return True
    return bool(times[0] >= 5 * HOUR and (np.diff(times) % DAY >= HOUR).all())


def read_clock(columns: Columns, rows: list[Row], used: list[int]) -> Clock | None:
    """Return when each row was taken. `used` are readings, such as the time to fill a tank."""
    if "time" in columns.settings.dropped:
        return None
    free = [n for n in range(len(columns.headers)) if n not in used and rows[0].at(n) != ""]
    first = {n: cell_text(rows[0].at(n)) for n in free}
    of_day = next((n for n in free if TIME.fullmatch(first[n])), None)
    times = None if of_day is None else np.array(list(map(time_of_day, held_texts(rows, of_day))))
    calendars = (_calendar(held_texts(rows, n), times) for n in free if DATE.match(first[n]))
    dated = next(filter(None, calendars), None)
    if dated and (dated.seconds % DAY).any():
        return dated
    if of_day is not None and _is_time_of_day(known(times), first[of_day], columns.headers[of_day]):
        steps = abs((np.diff(known(times)) + DAY / 2) % DAY - DAY / 2)  # past midnight too
        return Clock(np.append(0, np.cumsum(steps)))
    worded = [n for n in free if re.search("[a-z]", columns.headers[n].lower())]
    clocks = list(filter(None, (_elapsed(columns, rows, n) for n in worded)))
    rising = next((each for each in clocks if (np.diff(each.seconds) > 0).all()), None)
    if not dated:
        return rising or next(iter(clocks), None)
    if not rising or np.ptp(dated.seconds) > np.ptp(rising.seconds) + DAY:
        return dated
    return rising._replace(dates=dated.dates)
