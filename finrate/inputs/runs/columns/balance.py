"""The one placing of four thermometers and two meters that a heat balance confirms, if any."""

import math
from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from finrate.errors import BadValue
from finrate.inputs.fluids.names import read_fluid
from finrate.inputs.runs.columns.channels import Channel, channels
from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.runs.header.words import ROLES
from finrate.inputs.runs.settings import FluidSettings
from finrate.numeric import Array

_MOST_THERMOMETERS, _MOST_METERS = 12, 4
_MOST_ROWS = 0.7  # the share that must agree: a log starts cold, and a cell may be mistyped
_BALANCED, _MAY_BALANCE = 0.15, 0.3
_STEADIER, _EQUALLY_STEADY = 3, 0.005  # times, and a difference that is only noise
_ROLES = ("hot_inlet", "hot_outlet", "cold_inlet", "cold_outlet", "hot_flow", "cold_flow")
_AGAINST = {"hot": "cold", "cold": "hot", "inlet": "out", "outlet": "in"}


class Balance(NamedTuple):
    references: dict[str, list[str]]  # each role's column, as --column names it
    inside: str | None  # hot or cold, if a header says so
    note: str


def _contradicts_a_header(role: str, channel: Channel) -> bool:
    return any(_AGAINST.get(word) in channel.hints for word in role.split("_"))


def _placings(thermometers: list[Channel], meters: list[Channel]) -> Iterator[tuple[Channel, ...]]:
    """Yield those in which one stream cools, one warms, and neither passes the other's inlet."""
    above = {
        (a.position, b.position)
        for a, b in permutations(thermometers, 2)
        if (a.values > b.values).mean() >= _MOST_ROWS
    }
    for ends in permutations(thermometers, 4):
        hot_in, hot_out, cold_in, cold_out = (each.position for each in ends)
        order = {(hot_in, hot_out), (cold_out, cold_in), (hot_in, cold_out), (hot_out, cold_in)}
        if not order <= above:
            continue
        for flows in permutations(meters, 2):
            if not any(map(_contradicts_a_header, _ROLES, ends + flows)):
                yield ends + flows


def _agreement(placing: tuple[Channel, ...]) -> tuple[float, float]:
    """Return how far the duties are apart, and how far their ratio varies. Both are shares."""
    hot_in, hot_out, cold_in, cold_out, hot_flow, cold_flow = (each.values for each in placing)
    hot, cold = hot_flow * (hot_in - hot_out), cold_flow * (cold_out - cold_in)
    running = (hot > 0) & (cold > 0)
    if not running.any():
        return math.inf, math.inf
    ratio: Array = hot[running] / cold[running]
    low, middle, high = np.quantile(ratio, [0.05, 0.5, 0.95])
    return float(np.quantile(2 * abs(ratio - 1) / (ratio + 1), _MOST_ROWS)), (high - low) / middle


def _may_be_water(given: FluidSettings) -> bool:
    if given.specific_heat or given.density:
        return False
    try:
        return given.name is None or read_fluid(given.name).name.casefold() in ("water", "h2o")
    except BadValue:
        return False


def _may_be_tried(columns: Columns, thermometers: list[Channel], meters: list[Channel]) -> bool:
    """Return whether no column is mapped, and a few channels are all of water and comparable."""
    settings = columns.settings
    return (
        settings.command != "tunnel"
        and all(map(_may_be_water, settings.fluids))
        and not any(ROLES[role] for role, _ in (*settings.columns, *settings.values))
        and len(thermometers) <= _MOST_THERMOMETERS
        and len(meters) <= _MOST_METERS
        and all(len({bool(each.unit) for each in kind}) == 1 for kind in (thermometers, meters))
        and all(each.fluid in ("", "water") for each in (*thermometers, *meters))
    )


def confirmed_placing(columns: Columns) -> Balance | None:
    """Return the only placing whose two duties agree, with water on both sides."""
    meters = channels(columns, "flow")
    metered = {each.position for each in meters}
    thermometers = [each for each in channels(columns, "inlet") if each.position not in metered]
    if not columns.sampled or not _may_be_tried(columns, thermometers, meters):
        return None
    placings = list(_placings(thermometers, meters))
    misses, spreads = np.reshape(list(map(_agreement, placings)), (-1, 2)).T
    if misses.min(initial=math.inf) > _BALANCED:
        return None
    best = int(misses.argmin())
    # A far steadier ratio of the duties may be a balance too, with a fluid that is not named.
    steadier = spreads < spreads[best] / _STEADIER - _EQUALLY_STEADY
    if ((misses <= _MAY_BALANCE) | steadier).sum() > 1:
        return None
    references, inside = {}, set()
    for role, channel in zip(_ROLES, placings[best], strict=True):
        unit = "" if channel.unit or columns.settings.input_units else "UNIT"
        references[role] = [columns.reference(role, channel.position, unit)]
        stream = role.partition("_")[0]
        if channel.hints & {"inside", "outside"}:
            inside.add(stream if "inside" in channel.hints else _AGAINST[stream])
    agreement = f"the duties agree within {max(math.ceil(100 * misses[best]), 1)} %"
    note = f"As placed here, {agreement}, if both streams are water."
    return Balance(references, inside.pop() if len(inside) == 1 else None, note)
