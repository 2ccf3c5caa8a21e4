"""The one placing of four thermometers and two meters that a heat balance confirms, if any."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from finrate.inputs.runs.columns.channels import Channel, channels
from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.runs.header.words import ROLES
from finrate.numeric import Array
from finrate.units.quantities import find_unit

_MOST_THERMOMETERS, _MOST_METERS = 12, 4
_MOST_ROWS = 0.7  # the share that must agree: a log starts cold, and a cell may be mistyped
_BALANCED, _MAY_BALANCE = 0.15, 0.3
_RUNNING = 0.05  # of a meter's highest reading
_BINS = 24  # in which a log's noise is averaged
_STEADIER, _EQUALLY_STEADY = 3, 0.005  # times, and a difference that is only noise
_WATER_DENSITY = 992.0  # kg/m³
_ROLES = ("hot_inlet", "hot_outlet", "cold_inlet", "cold_outlet", "hot_flow", "cold_flow")
_AGAINST = {"hot": "cold", "cold": "hot", "inlet": "out", "outlet": "in"}

Placing = dict[str, Channel]


class Balance(NamedTuple):
    placing: Placing
    miss: float  # between the two duties, as a share of their mean
    spread: float  # of their ratio from run to run, likewise


def _readings(columns: Columns, channel: Channel, kind: str) -> Array:
    """Return them in SI, with a flow by volume as a mass of water. With no unit, as typed."""
    if find_unit(channel.unit, "volume_flow"):
        return _WATER_DENSITY * columns.sample(channel.position, "volume_flow", channel.unit)
    return columns.sample(channel.position, ROLES[kind][0], channel.unit)


def _contradicts_a_header(role: str, channel: Channel) -> bool:
    return any(_AGAINST.get(word) in channel.hints for word in role.split("_"))


def _placings(
    thermometers: list[Channel], meters: list[Channel], values: dict[int, Array]
) -> Iterator[Placing]:
    """Yield those in which one stream cools, one warms, and neither passes the other's inlet."""
    above = {
        (a.position, b.position)
        for a, b in permutations(thermometers, 2)
        if (values[a.position] > values[b.position]).mean() >= _MOST_ROWS
    }
    for ends in permutations(thermometers, 4):
        hot_in, hot_out, cold_in, cold_out = (each.position for each in ends)
        order = {(hot_in, hot_out), (cold_out, cold_in), (hot_in, cold_out), (hot_out, cold_in)}
        if not order <= above:
            continue
        for flows in permutations(meters, 2):
            placing = dict(zip(_ROLES, (*ends, *flows), strict=True))
            distinct = len({each.position for each in placing.values()}) == len(_ROLES)
            if distinct and not any(map(_contradicts_a_header, placing, placing.values())):
                yield placing


def _balance(placing: Placing, values: dict[int, Array]) -> Balance:
    duties = []
    for stream in "hot_", "cold_":
        inlet, outlet, flow = (
            values[placing[stream + part].position] for part in ("inlet", "outlet", "flow")
        )
        starts = np.linspace(0, len(flow), min(len(flow), _BINS), endpoint=False).astype(int)
        duties.append(np.add.reduceat(np.maximum(flow * abs(inlet - outlet), 1e-12), starts))
    hot, cold = duties
    miss = np.quantile(2 * abs(hot - cold) / (hot + cold), _MOST_ROWS)
    low, middle, high = np.quantile(hot / cold, [0.05, 0.5, 0.95])
    return Balance(placing, float(miss), float((high - low) / middle))


def _are_comparable(thermometers: list[Channel], meters: list[Channel]) -> bool:
    """Return whether there are enough and not too many, all of water and with or without units."""
    return (
        4 <= len(thermometers) <= _MOST_THERMOMETERS
        and 2 <= len(meters) <= _MOST_METERS
        and all(len({bool(each.unit) for each in kind}) == 1 for kind in (thermometers, meters))
        and all(each.fluid in ("", "water") for each in (*thermometers, *meters))
    )


def confirmed_placing(columns: Columns) -> Balance | None:
    """Return the only placing whose two duties agree, with water on both sides."""
    thermometers, meters = channels(columns, "inlet"), channels(columns, "flow")
    if not _are_comparable(thermometers, meters):
        return None
    values = {each.position: _readings(columns, each, "inlet") for each in thermometers}
    values |= {each.position: _readings(columns, each, "flow") for each in meters}
    running = np.isfinite(list(values.values())).all(axis=0)
    for meter in meters:
        flow = values[meter.position]
        running &= flow > _RUNNING * flow[running].max(initial=0)
    if not running.any():
        return None
    values = {position: each[running] for position, each in values.items()}
    balances = [_balance(each, values) for each in _placings(thermometers, meters, values)]
    best = min(balances, key=lambda each: each.miss, default=None)
    if best is None or best.miss > _BALANCED:
        return None
    # A far steadier ratio of the duties may be a balance too, with a fluid that is not named.
    steadier = best.spread / _STEADIER - _EQUALLY_STEADY
    possible = [each for each in balances if each.miss <= _MAY_BALANCE or each.spread < steadier]
    return best if len(possible) == 1 else None
