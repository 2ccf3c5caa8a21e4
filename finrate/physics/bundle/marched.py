"""The tube side of a settled exchanger, be it one tube or a bundle.

What is seldom asked for is worked out on first use, which keeps sweeps fast.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from finrate.findings import Findings
from finrate.numeric import Array, Mask, Real, anywhere, choose, known, magnitude, present
from finrate.physics.bundle.extremes import Ends, Spot
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.grid import CELL, ZONE, Passes, Zones, outlets
from finrate.physics.bundle.solver.settle import Settled
from finrate.physics.bundle.solver.state import WET, mixed_outlets
from finrate.physics.model import Bond
from finrate.physics.tube.network import Resistances
from finrate.physics.tube.rating import HeatedTube, rate_heated

_NOTABLE_LENGTH = 0.02  # the share of the tubes from which a flow regime is named
_NOTABLY_SENSIBLE = 1e-3  # the share of the heat from which a condenser is one of a mixture


class ZoneTotal(NamedTuple):
    duty: Real
    area_share: Real


class Pass(NamedTuple):
    tubes: Real
    inlet_temperature: Real
    outlet_temperature: Real
    duty: Real
    conductance: Real
    velocity: Real  # where it enters, in a pass that condenses
    reynolds: Real
    film: Real
    overall_coefficient: Real
    pressure_drop: Real
    bond_resistance: Real | None = None
    contact_pressure: Real | None = None  # this and the gap are of its loosest cell
    gap: Real | None = None


class Marched:
    """`duty` is positive whichever way the heat flows."""

    def __init__(self, exchanger: Exchanger, settled: Settled) -> None:
        self.exchanger = exchanger
        self.settled = settled
        self.grid = exchanger.grid
        self.layout = exchanger.layout
        self.fluid = exchanger.fluid
        self.area = exchanger.area
        own = self.grid.own
        self.cell_rating = settled.films.rating
        self.outlets = mixed_outlets(exchanger, settled.state)
        self.inside_mass_flow = own(settled.state.flow)
        self.outlet_enthalpy = own(self.outlets[-1])
        self.heat = self.inside_mass_flow * (self.fluid.enthalpy - self.outlet_enthalpy)
        self.duty = magnitude(self.heat)
        self.weights: Zones = settled.heat.lengths * settled.heat.conductances  # each zone's UA
        self.conductance = self.grid.total(self.weights)
        self.outlet_pressure = own(settled.pressures.outlet)
        self.leaving = self.fluid.at(self.outlet_pressure)
        self.inside_outlet_temperature = self.temperature(
            self.outlet_enthalpy, self.outlet_pressure
        )

    @cached_property
    def inside_pressure_drop(self) -> Real:
        if self.exchanger.marches_pressure:
            return self.fluid.pressure - self.outlet_pressure
        losses = self.settled.pressures
        return self.grid.total(losses.friction + losses.headers) + self.grid.own(losses.nozzles)

    @property
    def notes(self) -> Findings:
        notes = Findings(self.exchanger.balance.notes)
        _, dew, merged = self.fluid.boundaries
        if self.exchanger.flow is None:
            notes.note(True, "No inside flow is given, so it is as much as condenses.")
        if self.settled.streams.curve.wet:
            stays_dry = np.logical_not(self.condenses) & (self.inside_outlet_temperature > dew)
            notes.note(
                stays_dry & (merged < 0.5) & (self.coldest_wall.temperature < dew),
                "The wall is below the dew point, so liquid forms on it. In equilibrium it all "
                "evaporates again, but allow for some.",
            )
        return notes

    def temperature(self, enthalpy: Real, pressure: Real) -> Real:
        curve = self.fluid.at(pressure)
        if curve.wet and self.exchanger.flow is None:  # it does not subcool
            enthalpy = np.maximum(enthalpy, curve.wet.ends[0])
        return curve.temperature(enthalpy)

    def mean(self, values: Real) -> Real:
        """Return the mean weighted by UA, by which resistances sum to the bundle's own."""
        if np.ndim(values) > 1:
            return self.grid.total(self.weights * values) / self.conductance
        return self.grid.own(values) if np.ndim(values) else values

    @cached_property
    def mean_rating(self) -> HeatedTube:
        cells = self.cell_rating
        state = self.settled.state
        case = self.exchanger.case
        conditions = cells.conditions._replace(
            outside_film=1 / self.mean(1 / cells.conditions.outside_film),
            inside_film=1 / self.mean(1 / cells.inside_film),
            outside_temperature=self.mean(state.outside),
            inside_temperature=self.mean(state.inside),
            crowding=0.0,
            bond_guess=None,
        )
        bond = Bond(self.mean(known(cells.bond_resistance))) if cells.predicted else case.tube.bond
        return rate_heated(case.tube._replace(bond=bond), conditions, case.method)

    @cached_property
    def tube(self) -> HeatedTube:
        """One breakdown for all the cells, whose U times the area is their UA."""
        return self.mean_rating.with_terms(Resistances(*map(self.mean, self.cell_rating.terms)))

    @property
    def mean_temperature_difference(self) -> Real:
        return self.duty / self.conductance

    @cached_property
    def condenses(self) -> Mask:
        """At which points any vapour does."""
        wet = self.settled.streams.curve.wet
        if wet is None:
            return False
        bubble, dew = wet.ends
        return self.grid.total((dew - bubble) * self.settled.heat.lengths[WET]) > 0

    @property
    def vapour_left(self) -> Real:
        quality = self.leaving.quality(self.outlet_enthalpy)
        if self.exchanger.flow is None:  # the flow is what condenses
            return np.zeros_like(quality)[()]
        return quality

    @property
    def outlet_quality(self) -> Real | None:
        return present(self.condenses, self.vapour_left)

    @property
    def condensate(self) -> Real | None:
        """The flow that condenses in the tubes."""
        entering = self.fluid.entering.quality(self.fluid.enthalpy)
        return present(self.condenses, self.inside_mass_flow * (entering - self.vapour_left))

    def zone(self, n: int) -> ZoneTotal | None:
        if not anywhere(self.condenses):
            return None
        heat = self.settled.heat
        total = self.grid.total
        duty = total(heat.flows[n])
        area_share = total(self._zone_areas[n]) / self.area
        return ZoneTotal(
            duty=choose(self.condenses, duty, np.nan),
            area_share=choose(self.condenses, area_share, np.nan),
        )

    @property
    def regimes(self) -> list[str]:
        """Those that the flow is in over a notable part of a bundle that is one point."""
        found: dict[str, None] = {}
        for lengths, flow in zip(self.settled.heat.lengths, self.settled.films.flows, strict=True):
            names = np.broadcast_to(flow.regime, lengths.shape)
            met = sorted(set(names.ravel().tolist()))
            for name in met:
                if (lengths * (names == name)).mean() > _NOTABLE_LENGTH:
                    found[name] = None
            if np.max(flow.sensible * lengths) > _NOTABLY_SENSIBLE:
                found["mixture"] = None
        return list(found)

    @cached_property
    def ends(self) -> Ends:
        return Ends(self.exchanger, self.settled)

    @cached_property
    def hot_fronts(self) -> Ends:
        """The front of a fin meets the air as it comes, while the wall evens out all round."""
        heated = anywhere(self.heat < 0)
        return Ends(self.exchanger, self.settled, np.maximum) if heated else self.ends

    @cached_property
    def coldest_wall(self) -> Spot:
        return self.ends.pick(self.ends.walls, highest=False)

    @cached_property
    def hottest_spot(self) -> Spot:
        """Of the bore's wall."""
        return self.ends.pick(self.ends.walls, highest=True)

    @cached_property
    def hottest_fin(self) -> Spot:
        return self.hot_fronts.fin(highest=True)

    @cached_property
    def worst_bond(self) -> Spot | None:
        if not self.cell_rating.predicted:
            return None
        return self.ends.pick(known(self.ends.rating.bond_resistance), highest=True)

    @property
    def wet_passes(self) -> Array:
        """Those with any length in the wet zone. Their velocity is the one at their inlet."""
        wet = self.settled.heat.lengths[WET : WET + 1].sum(ZONE)  # 0 with a single zone
        return self.grid.by_pass(wet.sum(CELL, keepdims=True)) > 0

    def _sum_by_pass(self, values: Zones) -> Passes:
        return self.grid.by_pass(values.sum(ZONE).sum(CELL, keepdims=True))

    @cached_property
    def _zone_areas(self) -> Zones:
        return self.settled.heat.lengths * self.exchanger.cell_area

    def _mean_by_pass(self, by_zone: list[Real]) -> Passes:
        """Return the mean over each pass, weighted by area."""
        values = [np.broadcast_to(each, self.grid.size) for each in by_zone]
        return self._sum_by_pass(self._zone_areas * values) / self._sum_by_pass(self._zone_areas)

    def _with_its_bond(self, pass_: Pass, n: int) -> Pass:
        cells = self.cell_rating
        if cells.bond_resistance is None:
            return pass_
        weighted = self._sum_by_pass(self.weights * cells.bond_resistance)
        pass_ = pass_._replace(bond_resistance=self.grid.own(weighted[n]) / pass_.conductance)
        if not cells.predicted:
            return pass_
        contact = known(self.ends.rating.predicted).contact
        strips = self.grid.pass_of == n
        return pass_._replace(
            contact_pressure=self.ends.extreme(contact.pressure, highest=False, strips=strips),
            gap=self.ends.extreme(contact.gap, highest=True, strips=strips),
        )

    @cached_property
    def passes(self) -> list[Pass]:
        state = self.settled.state
        flows = self.settled.films.flows
        losses = self.settled.pressures
        own = self.grid.own

        conductance = self._sum_by_pass(self.weights)
        film = conductance / self._sum_by_pass(self.weights / self.cell_rating.inside_film)
        overall_coefficient = conductance / self._sum_by_pass(self._zone_areas)
        reynolds = self._mean_by_pass([flow.reynolds for flow in flows])
        velocity = self._mean_by_pass([flow.velocity for flow in flows])
        if len(flows) > 1:
            velocity = np.where(self.wet_passes, losses.entry_velocities, velocity)
        outlet_pressure = self.grid.by_pass(state.shares * outlets(state.pressure))
        outlet_temperature = np.asarray(self.temperature(self.outlets, outlet_pressure))

        passes = []
        inlet_temperature = own(self.fluid.inlet)
        inlet_enthalpy = own(self.fluid.enthalpy)
        for n, tubes in enumerate(self.exchanger.tubes_in_pass):
            outlet_enthalpy = own(self.outlets[n])
            pass_ = Pass(
                tubes=tubes,
                inlet_temperature=inlet_temperature,
                outlet_temperature=own(outlet_temperature[n]),
                duty=self.inside_mass_flow * magnitude(inlet_enthalpy - outlet_enthalpy),
                conductance=own(conductance[n]),
                velocity=own(velocity[n]),
                reynolds=own(reynolds[n]),
                film=own(film[n]),
                overall_coefficient=own(overall_coefficient[n]),
                pressure_drop=own(losses.friction[n] + losses.headers[n]),
            )
            passes.append(self._with_its_bond(pass_, n))
            inlet_temperature = pass_.outlet_temperature
            inlet_enthalpy = outlet_enthalpy
        return passes
