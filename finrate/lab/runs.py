"""Test runs as columns in SI. Each object holds one group."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from finrate.findings import Uneven
from finrate.numeric import Array, Real, known
from finrate.physics.bundle.solver.layout import Layout
from finrate.physics.fluids import air, water
from finrate.physics.fluids.curves import source_of
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.fluids.source import Phase, Source
from finrate.physics.model import AIR, WATER, Properties, Stream, Substance

_STEADY_FLOW_RATIO = 1.1  # a flow that varies less than this is taken as constant
_MOST_NAMED = 8  # runs, in a message


def water_at(temperatures: Array) -> Properties:
    """Return liquid water's properties at these temperatures, each as an array."""
    distinct, position = np.unique(temperatures, return_inverse=True)
    table = np.array([water.liquid(t) for t in distinct.tolist()])
    return Properties(*table[position].T)


def steam_at(pressures: Array | None) -> water.Steam:
    """Return saturated steam at these pressures, with each property as an array."""
    return water.Steam(*np.array([water.saturation(p) for p in known(pressures).tolist()]).T)


def steam_pressure(temperatures: Array | None) -> Array:
    """Return the saturation pressure at each of these temperatures."""
    return np.array([water.saturation_pressure(t) for t in known(temperatures).tolist()])


class Wall(NamedTuple):
    """The tube wall in each run, as a liquid that flows along it finds it."""

    temperature: Array
    held: Array  # that temperature, held within the range in which the liquid is known
    viscosity_ratio: Array  # μ/μ_w


@dataclass(frozen=True)
class RigFluid:
    """Given properties win over those of its substance, if that is known."""

    name: str
    substance: Substance | None
    specific_heat: float | None = None
    density: float | None = None

    @property
    def known(self) -> bool:
        return self.substance is not None

    @property
    def source(self) -> Source:
        return source_of(known(self.substance), "inside")

    def _entering(self, temperature: float, pressure: float, other: float | None = None) -> Fluid:
        stream = Stream(air.at_pressure(known(self.substance), pressure), pressure)
        return Fluid(stream, temperature, other or temperature, "inside")

    def at(self, temperatures: Array, pressures: Array) -> Properties:
        """Return the properties at each of these states."""
        if self.substance == WATER:
            return water_at(temperatures)
        if self.substance == AIR and (pressures <= air.HIGHEST_PRESSURE).all():
            return air.properties(temperatures, pressures)
        states = zip(temperatures.tolist(), pressures.tolist(), strict=True)
        return Properties(*np.array([self._entering(t, p).properties for t, p in states]).T)

    def at_wall(self, mean: Array, pressure: Array, wall: Array, other: Array) -> Array:
        """Return two rows: the wall's temperature, held within the liquid's range, and μ/μ_w.

        Both are NaN for a gas. The wall lies between `mean` and the `other` side's temperature.
        """
        if self.substance == WATER:
            held = np.clip(wall, water.FREEZING, water.HOTTEST_LIQUID)
            return np.array([held, water_at(mean).viscosity / water_at(held).viscosity])
        found = np.full((2, len(mean)), np.nan)
        if self.substance == AIR:
            return found
        try:
            fluid = Fluid(Stream(known(self.substance), pressure), mean, other, "inside")
        except Uneven as uneven:  # it is a liquid in only some of the runs
            for rows in np.asarray(uneven.where), np.logical_not(uneven.where):
                found[:, rows] = self.at_wall(mean[rows], pressure[rows], wall[rows], other[rows])
            return found
        if not fluid.is_liquid:
            return found
        cold_ends, hot_ends = fluid.limits(pressure)
        for end in cold_ends:
            wall = np.maximum(wall, end.temperature)
        for end in hot_ends:
            wall = np.minimum(wall, end.temperature)
        liquid = fluid.entering.branches[0]
        return np.array([wall, liquid.viscosity(mean) / liquid.viscosity(wall)])

    @property
    def molar_mass(self) -> Real | None:
        """Return the molar mass of a fluid that may be a gas, and else None."""
        return self.source.molar_mass if self.known and Phase.VAPOUR in self.source.phases else None

    def require(self, inlet: float, outlet: float, pressure: float) -> None:
        """Raise a Refusal unless the fluid can go from this inlet to this outlet in one phase."""
        self._entering(inlet, pressure, outlet).require(outlet, pressure, "at the outlet")


@dataclass(frozen=True)
class RigStream:
    """One side of a test. A bath or steam is `steady`, with its inlet and outlet alike."""

    fluid: RigFluid
    pressure: Array
    inlet: Array | None
    outlet: Array | None
    flow: Array | None = None
    steady: bool = False
    fluids: Array | None = None  # of each run, where they differ; `fluid` then names them all

    def with_fluids(self, fluids: Array) -> "RigStream":
        """Return this stream with a known fluid of its own in each run."""
        distinct: list[RigFluid] = list(dict.fromkeys(fluids))
        if len(distinct) < 2:
            return replace(self, fluid=distinct[0] if distinct else self.fluid, fluids=None)
        names = " or ".join(each.name for each in distinct)
        return replace(self, fluid=replace(distinct[0], name=names), fluids=fluids)

    def by_fluid(self) -> list[tuple[RigFluid, Array]]:
        """Return each of its fluids, with a mask of the runs that have it."""
        if self.fluids is None:
            return [(self.fluid, np.ones(len(self.pressure), dtype=bool))]
        return [(fluid, self.fluids == fluid) for fluid in dict.fromkeys(self.fluids)]

    def part(self, rows: Array) -> "RigStream":
        """Return the stream in these runs only."""
        inlet, outlet, flow = (
            a if a is None else a[rows] for a in (self.inlet, self.outlet, self.flow)
        )
        part = replace(self, pressure=self.pressure[rows], inlet=inlet, outlet=outlet, flow=flow)
        return part if self.fluids is None else part.with_fluids(self.fluids[rows])

    def at(self, temperatures: Array) -> Properties:
        """Return each run's properties at its own one of these temperatures."""
        table = np.empty((len(Properties._fields), len(temperatures)))
        for fluid, rows in self.by_fluid():
            own = fluid.at(temperatures[rows], self.pressure[rows])
            table[:, rows] = np.broadcast_arrays(*own)
        return Properties(*table)

    @property
    def mean(self) -> Array:
        """Return each run's mean temperature. The stream must have its temperatures."""
        mean: Array = (known(self.inlet) + known(self.outlet)) / 2
        return mean

    @property
    def change(self) -> Array:
        change: Array = abs(known(self.outlet) - self.inlet)
        return change

    @property
    def direction(self) -> Array:
        """Return 1 for each run in which it warms, and −1 for each in which it cools."""
        return np.asarray(np.sign(known(self.outlet) - self.inlet))

    def wall(self, temperature: Array, difference: Array) -> Wall | None:
        """Return the wall at this temperature, or None for a gas. `difference` is the mean ΔT."""
        other = self.mean + self.direction * difference
        held, ratio = np.empty((2, len(temperature)))
        for fluid, rows in self.by_fluid():
            held[rows], ratio[rows] = fluid.at_wall(
                self.mean[rows], self.pressure[rows], temperature[rows], other[rows]
            )
        gas = np.isnan(ratio)
        if gas.all():
            return None
        return Wall(temperature, np.where(gas, temperature, held), np.where(gas, 1.0, ratio))

    @cached_property
    def properties(self) -> Properties | None:
        has_state = self.fluid.known and self.inlet is not None
        return self.at(self.mean) if has_state else None

    @property
    def specific_heat(self) -> Real | None:
        """Return the one that is given, else the fluid's own in each run, if that is known."""
        if self.fluid.specific_heat:
            return self.fluid.specific_heat
        return self.properties.specific_heat if self.properties else None

    @property
    def capacity(self) -> Array | None:
        """Return W c_p, or None if the flow or the specific heat is not known."""
        if self.flow is None or self.specific_heat is None:
            return None
        return self.flow * self.specific_heat

    @property
    def duty(self) -> Array | None:
        return None if self.capacity is None else self.capacity * self.change


class Roster(NamedTuple):
    """Which runs a group has, and where they came from."""

    group: str
    labels: list[str]
    used: Array
    files: list[str] | None = None  # if there are several
    samples: Array | None = None  # of a log: first and last line, rows used, and rows in all
    dates: list[str] | None = None


@dataclass(frozen=True)
class FlowRuns:
    """A logged `duty` stands for the flows. With a `difference`, it does for temperatures too."""

    roster: Roster
    inside: RigStream
    outside: RigStream
    arrangements: Array  # counter, parallel or cross
    layout: Layout  # in crossflow
    duty_of: tuple[str, ...]  # the sides whose duties are averaged
    duty: Array | None = None
    difference: Array | None = None
    pressure_drop: Array | None = None  # outside
    condensate_flow: Array | None = None  # of steam inside

    def stream(self, side: str) -> RigStream:
        """Return the stream on the inside or the outside."""
        return self.inside if side == "inside" else self.outside


@dataclass(frozen=True)
class SteamRuns:
    """Steam condensing inside the tube, as measured or already reduced."""

    roster: Roster
    inlet_pressure: Array | None = None
    outlet_pressure: Array | None = None
    condensate_flow: Array | None = None
    bath: Array | None = None
    duty: Array | None = None
    difference: Array | None = None


def flow_varies(flow: Array) -> bool:
    """Return whether a flow varies enough to fit a line to."""
    return bool(flow.size and flow.max() > _STEADY_FLOW_RATIO * flow.min())


def varied_sides(inside: RigStream, outside: RigStream, used: Array) -> list[str]:
    """Return the sides that a Wilson plot has a term for."""
    if inside.flow is None:
        return ["outside"]
    if outside.flow is None or not flow_varies(outside.flow[used]):
        return ["inside"]
    return ["inside", "outside"] if flow_varies(inside.flow[used]) else ["outside"]


def name_runs(labels: list[str], which: Array) -> str:
    """Return such as "runs 3, 7 and 9", cut short when there are many."""
    chosen = np.flatnonzero(which)
    names = [labels[i] for i in chosen[:_MOST_NAMED]]
    if len(chosen) > len(names):
        names.append(f"{len(chosen) - len(names)} more")
    if len(names) < 2:
        return f"run {''.join(names)}"
    return f"runs {', '.join(names[:-1])} and {names[-1]}"
