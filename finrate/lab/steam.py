"""Runs with steam condensing inside the tube, reduced as in Report 34, appendix C."""

from typing import NamedTuple

import numpy as np

from finrate.findings import Findings, Refusal
from finrate.kinds import Kind
from finrate.lab.regression import Estimate, least_squares, outliers, sample_mean
from finrate.lab.runs import Roster, SteamRuns, name_runs, steam_at
from finrate.numeric import Array, known
from finrate.physics.bundle.inside.two_phase import condensing
from finrate.physics.fluids import water
from finrate.physics.model import Tube

_LARGE_SCATTER = 0.03
_QUALITIES = np.linspace(0.025, 0.975, 20)  # the middles of equal lengths of tube


class SteamTest(NamedTuple):
    runs: SteamRuns
    inlet_weight: float
    area: float | None
    duty: Array
    difference: Array
    enthalpy_change: Array | None
    ua: Array
    mean_ua: Estimate
    warnings: Findings

    @property
    def coefficient(self) -> Array | None:
        return None if self.area is None else self.ua / self.area

    @property
    def mean_coefficient(self) -> Estimate | None:
        if self.area is None:
            return None
        value, error, freedom = self.mean_ua
        return Estimate(value / self.area, None if error is None else error / self.area, freedom)

    @property
    def run_count(self) -> int:
        return int(self.runs.roster.used.sum())

    @property
    def mean_duty(self) -> float:
        return float(self.duty[self.runs.roster.used].mean())

    @property
    def mean_difference(self) -> float:
        return float(self.difference[self.runs.roster.used].mean())


def _scatter_warnings(ua: Array, roster: Roster) -> Findings:
    """Return the doubts about the mean of these repeated runs."""
    found, kept = Findings(), ua[roster.used]
    if len(kept) == 1:
        found.add(True, Kind.WEAK_TEST, "one run gives a mean with no error. Repeat it to get one.")
        return found
    scatter = kept.std(ddof=1) / kept.mean()
    found.add(
        scatter > _LARGE_SCATTER,
        Kind.WEAK_TEST,
        "the runs scatter by {scatter:fraction}, which is a lot for repeats. If they are of "
        "different tubes or pressures, split them with --group.",
        scatter=scatter,
    )
    odd = np.zeros_like(roster.used)
    odd[roster.used] = outliers(least_squares([np.ones(len(kept))], kept), _LARGE_SCATTER * kept)
    if odd.any():
        found.add(
            True,
            Kind.OUTLIER,
            "possible outlier, kept in the mean: {runs}. If it is at fault, use --exclude.",
            runs=name_runs(roster.labels, odd),
        )
    return found


def reduce_steam(runs: SteamRuns, area: float | None, weight: float) -> SteamTest:
    """Return each run's UA and their mean. `weight` is the inlet's, in the steam's temperature."""
    used = runs.roster.used
    if not used.any():
        raise Refusal("every run is excluded, so there is nothing to average.")
    duty, difference, enthalpy = runs.duty, runs.difference, None
    if duty is None or difference is None:
        inlet, outlet = steam_at(runs.inlet_pressure), steam_at(runs.outlet_pressure)
        enthalpy = np.asarray(inlet.vapour_enthalpy - outlet.liquid_enthalpy)
        duty = known(runs.condensate_flow) * enthalpy
        steam_temperature = weight * inlet.temperature + (1 - weight) * outlet.temperature
        difference = steam_temperature - known(runs.bath)
    ua = duty / difference
    found = _scatter_warnings(ua, runs.roster)
    return SteamTest(
        runs, weight, area, duty, difference, enthalpy, ua, sample_mean(ua[used]), found
    )


def condensing_film(runs: SteamRuns, tube: Tube, length: float) -> float | None:
    """Return the mean inside film that `rate` would give for this condensate, if it is recorded."""
    if runs.condensate_flow is None or runs.inlet_pressure is None:
        return None
    flow = float(runs.condensate_flow[runs.roster.used].mean())
    pressure = float(runs.inlet_pressure[runs.roster.used].mean())
    reduced_pressure = pressure / water.CRITICAL_PRESSURE
    phases = water.saturated_phases(pressure)
    local = condensing(flow, tube, phases, _QUALITIES, reduced_pressure, loading=flow / length)
    return float(np.mean(local.coefficient))
