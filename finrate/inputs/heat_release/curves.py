"""The rows of a heat-release table as curves: one for each pressure, from cold to hot."""

import re
from typing import NamedTuple

import numpy as np

from finrate.inputs.heat_release.cells import Cells
from finrate.inputs.tables.sheet import cell_text
from finrate.numeric import Array, Floats
from finrate.physics.fluids.source import (
    CONDENSATE,
    DENSITY,
    ENTHALPY,
    QUALITY,
    SPECIFIC_HEAT,
    TEMPERATURE,
)

_ROUNDING = 0.02  # K
_NOTABLE_STEP = 2.0  # K
_LEAST_HEAT_RATIO, _MOST_HEAT_RATIO = 0.8, 1.25  # of a step in heat to what c_p gives for it
_LIQUID_DENSITY = CONDENSATE.start
_LIQUID_SPECIFIC_HEAT = CONDENSATE.start + 1


class CurveRows(NamedTuple):
    values: Floats  # (quantity, row), as a Source's samples
    rows: Array  # their places among the table's rows
    saturated: Array  # marks the rows that are seen to be a dew or a bubble point


def rows_of_each_curve(pressures: Floats, temperatures: Floats, heats: Floats) -> list[Array]:
    """Return the places of each curve's rows.

    Curves at several pressures cover like temperatures. Along one curve a simulator may let the
    pressure fall, and may round it, so that it seems to have several.
    """
    levels = [np.flatnonzero(pressures == each) for each in np.unique(pressures)]
    lowest = max(temperatures[rows].min() for rows in levels)
    highest = min(temperatures[rows].max() for rows in levels)
    if lowest < highest:
        return levels
    restarts = abs(np.diff(heats)) > np.ptp(heats) / 2
    restarts &= np.sign(np.diff(heats)) == np.sign(heats[0] - heats[1])
    blocks = np.split(np.arange(len(heats)), np.flatnonzero(restarts) + 1)
    return sorted(blocks, key=lambda rows: pressures[rows].max())


def _is_named_saturated(cells: Cells, n: int) -> bool:
    return any(re.match(r"(?i)dew|bub", cell_text(cell)) for cell in cells.rows[n].cells)


def _from_cold_to_hot(
    cells: Cells, rows: Array, values: Floats, heat_role: str
) -> tuple[Array, float]:
    """Return the rows from cold to hot without repeats, and the sign that makes their heat rise."""
    temperature, heat, share = values[: QUALITY + 1, rows]
    direction = np.sign(temperature[-1] - temperature[0])
    if direction == 0:  # a pure fluid condenses at one temperature
        direction = np.sign(share[-1] - share[0]) or 1.0
    sign = 1.0
    if heat_role == "duty":  # which may count the heat released, or that gained
        sign = np.sign(heat[-1] - heat[0]) * direction
    steps = direction * np.diff(temperature)
    gains = direction * sign * np.diff(heat)
    turning = {
        "temperature": steps < -_ROUNDING,
        heat_role: (gains < 0) | ((gains == 0) & (steps > _ROUNDING)),
    }
    for role, wrong in turning.items():
        cells.refuse_rows(
            np.isin(np.arange(len(cells.rows)), rows[1:][wrong]),
            role,
            "the table turns back here, and temperature and heat must move together all "
            "through. Correct this row or the one before, or remove it.",
        )
    rows = rows[np.append(True, gains > 0)]
    if direction < 0:
        rows = rows[::-1]
    return rows, sign


def _fill_blanks(curve: Floats) -> None:
    """Interpolate each property by enthalpy. That of a phase which never appears is set to 1."""
    for own in curve[DENSITY:]:
        known = np.isfinite(own)
        if known.any():
            own[:] = np.interp(curve[ENTHALPY], curve[ENTHALPY, known], own[known])
        else:
            own[:] = 1


def in_order(cells: Cells, rows: Array, values: Floats, heat_role: str) -> CurveRows:
    """Return these rows as a curve, with its blanks filled. `values` are of all the rows."""
    rows, sign = _from_cold_to_hot(cells, rows, values, heat_role)
    if len(rows) < 2:
        text = "this curve has one state. Give two rows or more at each pressure."
        raise cells.fault(text, int(rows[0]))
    curve = values[:, rows]
    has_both_phases = np.isfinite(curve[[DENSITY, _LIQUID_DENSITY]]).all(axis=0)
    saturated = has_both_phases | np.array([_is_named_saturated(cells, n) for n in rows])
    curve[TEMPERATURE] = np.maximum.accumulate(curve[TEMPERATURE])
    if heat_role == "duty":
        curve[ENTHALPY] = sign * (curve[ENTHALPY] - curve[ENTHALPY, -1])
    _fill_blanks(curve)
    return CurveRows(curve, rows, saturated)


def disagreeing_heat(curve: CurveRows) -> tuple[int, float] | None:
    """Return a row whose step in heat is not what its specific heat gives, and their ratio.

    In one phase a table states its specific heat twice, which tests its units.
    """
    values = curve.values
    steps, gains = np.diff(values[TEMPERATURE]), np.diff(values[ENTHALPY])
    for share, heats in (1, values[SPECIFIC_HEAT]), (0, values[_LIQUID_SPECIFIC_HEAT]):
        one_phase = (values[QUALITY, 1:] == share) & (values[QUALITY, :-1] == share)
        for n in np.flatnonzero(one_phase & (steps > _NOTABLE_STEP)):
            ratio = gains[n] / steps[n] / heats[n : n + 2].mean()
            if not _LEAST_HEAT_RATIO < ratio < _MOST_HEAT_RATIO:
                return int(curve.rows[n]), float(ratio)
    return None
