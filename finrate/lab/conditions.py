"""The conditions in which a tube was tested, and how far they move its outside film.

A bond study takes one outside film for all its tubes. Across a tube, h ∝ k Pr^(1/3) (W/μ)^0.6.
"""

from typing import NamedTuple

import numpy as np

from finrate.lab.reduction import reduce_runs
from finrate.lab.runs import FlowRuns, SteamRuns, steam_at, water_at
from finrate.numeric import Array, known
from finrate.physics.fluids import water
from finrate.physics.model import Properties

_FLOW_EXPONENT = 0.6
_LEAST_CHANGE = 1.0  # K; a smaller one gives no flow by the heat balance


class RunConditions(NamedTuple):
    """Means over the runs that are used. What the runs do not record is None."""

    inside_temperature: float | None = None
    outside_temperature: float | None = None
    outside_flow: float | None = None
    property_factor: float | None = None  # k Pr^(1/3) / μ^0.6 of the outside fluid


def _property_factor(fluid: Properties) -> Array:
    factor = fluid.conductivity * np.cbrt(fluid.prandtl) / fluid.viscosity**_FLOW_EXPONENT
    return np.asarray(factor)


def _factor_of_water(temperatures: Array) -> float:
    """Return that of a bath, or of a fluid with no name, which are taken as water."""
    liquid = np.clip(temperatures, water.FREEZING, water.HOTTEST_LIQUID)
    return float(_property_factor(water_at(liquid)).mean())


def _outside_flow(runs: FlowRuns) -> float | None:
    """Return the flow as metered, or else by the heat balance."""
    outside, used = runs.outside, runs.roster.used
    if outside.flow is not None:
        return float(outside.flow[used].mean())
    if outside.inlet is None or outside.change[used].mean() < _LEAST_CHANGE:
        return None
    specific_heat = outside.specific_heat
    if specific_heat is None:
        return None
    heat_per_mass = outside.change * specific_heat
    return float(reduce_runs(runs).duty[used].sum() / heat_per_mass[used].sum())


def _of_a_stream(runs: FlowRuns) -> RunConditions:
    inside, outside, used = runs.inside, runs.outside, runs.roster.used
    flow = _outside_flow(runs)
    if inside.inlet is None or outside.inlet is None:
        return RunConditions(outside_flow=flow)
    if outside.properties is None or outside.steady:
        factor = _factor_of_water(outside.mean[used])
    else:
        factor = float(_property_factor(outside.properties)[used].mean())
    return RunConditions(
        inside_temperature=float(inside.mean[used].mean()),
        outside_temperature=float(outside.mean[used].mean()),
        outside_flow=flow,
        property_factor=factor,
    )


def conditions_of(runs: FlowRuns | SteamRuns | None) -> RunConditions:
    """Return what a tube's runs record of its test."""
    if isinstance(runs, FlowRuns):
        return _of_a_stream(runs)
    if runs is None or runs.bath is None:
        return RunConditions()
    used = runs.roster.used
    steam = np.asarray(steam_at(known(runs.inlet_pressure)[used]).temperature)
    return RunConditions(
        inside_temperature=float(steam.mean()),
        outside_temperature=float(runs.bath[used].mean()),
        property_factor=_factor_of_water(runs.bath[used]),
    )


def film_ratio(own: RunConditions, reference: RunConditions) -> float | None:
    """Return a tube's outside film over the reference's, by as much as both tests record."""
    ratios = []
    if own.property_factor and reference.property_factor:
        ratios.append(own.property_factor / reference.property_factor)
    if own.outside_flow and reference.outside_flow:
        ratios.append((own.outside_flow / reference.outside_flow) ** _FLOW_EXPONENT)
    return float(np.prod(ratios)) if ratios else None
