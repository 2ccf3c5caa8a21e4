"""A whole bundle's results: its air, its fans, and how it meets what is asked."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from finrate.findings import Finding, Findings, uniform
from finrate.kinds import Kind
from finrate.numeric import Mask, Real, anywhere, blended, choose, known, magnitude, present
from finrate.physics.bundle.balance import (
    CONDENSING_IT,
    INSIDE_OUTLET,
    condensing_duty,
    heat_to_outlet,
)
from finrate.physics.bundle.cold import ColdSide
from finrate.physics.bundle.humidity import humidity_of
from finrate.physics.bundle.inside.one_phase import flow_area
from finrate.physics.bundle.marched import Marched
from finrate.physics.bundle.margin import Margin, area_margin
from finrate.physics.bundle.outside.face import warmed
from finrate.physics.bundle.outside.fans import FanDuty
from finrate.physics.bundle.solver.exchanger import Cooler
from finrate.physics.bundle.solver.grid import STRIP, inlets, outlets
from finrate.physics.bundle.solver.march import log_mean
from finrate.physics.bundle.solver.settle import Settled
from finrate.physics.bundle.solver.state import air_outlet, fanned_outlet
from finrate.physics.bundle.winter import Winter
from finrate.physics.fluids.fluid import Isobar
from finrate.physics.fluids.humid import wet_bulb

VERDICT_ROUNDING = 2e-6  # so that a bundle solved to meet its duty does
TRACE_OF_VAPOUR = 5e-4
_SAME_DUTY = 1e-6
_NOTABLY_MORE = 1.001
_VENT = 0.01  # by mass; what a total condenser may leave, if it has a trace of gas


class TubeRow(NamedTuple):
    inside_outlet_temperature: Real
    outside_outlet_temperature: Real
    duty: Real
    coldest_wall: Real
    hottest_fin: Real
    flow_share: Real  # the least that its tubes have, of an even share


class Bundle(Marched):
    def __init__(self, cooler: Cooler, settled: Settled) -> None:
        super().__init__(cooler, settled)
        self.cooler = cooler
        air = cooler.air
        fans = cooler.case.fans
        state = settled.state
        stopped = cooler.stopped
        self.face = cooler.face
        self.gas = air
        idle = 0.0 if stopped is None else stopped.mean()
        self.outside_mass_flow = self.grid.own(blended(state.air_flow, state.draught, idle))
        # The air side is that under the running fans, if any is.
        fanned = self.grid.own(state.draught if fans and fans.running == 0 else state.air_flow)
        blown = fanned_outlet(cooler, state)
        enthalpy = blown if stopped is None else air_outlet(cooler, state)
        boiler = self.face.passage.is_boiler_bank or self.face.bank.correlation == "escoa"
        heating = self.mean(self.cell_rating.heating) if boiler else 1.0
        self.air = self.face.air_side(fanned, warmed(air, blown), heating)
        outlet = air.entering.temperature(enthalpy)
        self.humidity = None
        if air.stream.moisture is not None:
            self.humidity = humidity_of(self, self.outside_mass_flow, outlet)
            outlet = self.humidity.outlet_temperature
        self.outside_outlet_temperature = outlet
        self.mass_velocity = fanned / self.face.area
        self.face_velocity = self.mass_velocity / air.properties.density
        at_the_fans = air.entering.temperature(blown)
        self.fans = fans and FanDuty(fans, self.face, air, self.air, at_the_fans)
        running = self.fans.running / self.fans.number if self.fans else 1
        self.air_power = running * self.face_velocity * self.face.area * self.air.pressure_drop
        self.required_duty = cooler.balance.duty
        self.allowed_vapour = self._allowed_vapour()
        if cooler.balance.sensible and self.humidity:  # the latent heat comes with it, as rated
            reached = self.outside_mass_flow * (air.enthalpy - air.entering.enthalpy(outlet))
            self.required_duty = known(self.required_duty) * self.duty / magnitude(reached)
        if cooler.case.requirement.outlet_temperature is not None:
            self.required_duty = self._to_reach(cooler.case.requirement.outlet_temperature)
        if self.required_duty is None:
            self.required_duty = self._to_condense(self.fluid.entering)

    def _to_reach(self, outlet: Real) -> Real:
        """Return the duty at which the fluid leaves at this temperature and its own pressure."""
        duty = self.inside_mass_flow * heat_to_outlet(self.fluid, outlet, self.outlet_pressure)
        stated = self.exchanger.case.requirement.duty
        if stated is None:
            return duty
        is_the_same = magnitude(duty / stated - 1) < max(_SAME_DUTY, 10 * self.exchanger.tolerance)
        return choose(is_the_same, stated, duty)

    @property
    def notes(self) -> Findings:
        notes = super().notes
        balance = self.exchanger.balance
        duty = self.required_duty
        text = "The required duty, {duty:duty}, follows from {what}."
        notes.note(balance.duty is None and duty is not None, text, duty=duty, what=CONDENSING_IT)
        wanted = self.exchanger.case.requirement
        if wanted.outlet_temperature is not None and wanted.duty is not None:
            notes.note(
                magnitude(known(duty) / wanted.duty - 1) > _NOTABLY_MORE - 1,
                "The outlet that is asked for needs {duty:duty}, and the verdict is for that, not "
                "for the {stated:duty} of bundle.required_duty.",
                duty=duty,
                stated=wanted.duty,
            )
        elif wanted.outlet_temperature is not None and self.exchanger.has_a_given_flow:
            notes.insert(0, Finding(Kind.NOTE, text, {"duty": duty, "what": INSIDE_OUTLET}))
        as_rated = "the outside flow and outlet, with the latent share as rated"
        notes.note(balance.sensible, text, duty=duty, what=as_rated)
        notes.note(
            self.exchanger.case.requirement.allowed_vapour is None and self.allowed_vapour == _VENT,
            "A trace of the flow cannot condense, so {vent:fraction} may leave as vapour, through "
            "a vent. For another share give bundle.allowed_vapour.",
            vent=_VENT,
        )
        if duty is not None:
            notes.note(
                known(self.needed_duty) > _NOTABLY_MORE * duty,
                "The margin is for {needed:duty}, which leaves no more vapour than is allowed at "
                "the outlet's pressure.",
                needed=self.needed_duty,
            )
        if anywhere(self.condenses) and self.margin:
            by_u = self.conductance / self.margin.conductance - 1
            notes.note(
                self.condenses & (magnitude(by_u - self.margin.value) > 0.02),
                "The margin in area is not that in U, since the zones' shares move with the area.",
            )
        if self.humidity:
            notes.note(
                self.humidity.wet_share > 0,
                "{share:fraction} of the surface is wet, and the outside film is {times:number} "
                "times the dry one. The outside drop is that of dry fins.",
                share=self.humidity.wet_share,
                times=self.humidity.wetting,
            )
        return notes

    def _allowed_vapour(self) -> Real | None:
        """Return the vapour that may be left: none by default, if all could condense."""
        wanted = self.exchanger.case.requirement
        fluid = self.fluid
        if self.exchanger.flow is None or not fluid.entering.wet:
            return None
        if wanted.allowed_vapour is not None:
            return wanted.allowed_vapour
        two_phases = fluid.boundaries.merged < 0.5
        if not (fluid.stream.condensing or uniform(self.condenses & two_phases)):
            return None
        asked = self.gas.inlet if wanted.outlet_temperature is None else wanted.outlet_temperature
        left = fluid.entering.quality(fluid.enthalpy_at(asked))
        if uniform(left < 1e-9):
            return 0.0
        return _VENT if uniform(left < _VENT / 2) else None

    def _to_condense(self, leaving: Isobar) -> Real | None:
        left = self.allowed_vapour
        flow = self.inside_mass_flow
        return None if left is None else condensing_duty(self.fluid, flow, left, leaving)

    @cached_property
    def needed_duty(self) -> Real | None:
        """That which meets every verdict on heat. A pressure drop flashes a little condensate."""
        required = self.required_duty
        condensing = self._to_condense(self.leaving)
        return required if condensing is None else np.fmax(known(required), condensing)

    @property
    def nozzle_momentum(self) -> Real | None:
        """ρv² in each bundle's inlet nozzle, with both phases moving together."""
        bore = self.fluid.stream.nozzle_diameter
        if bore is None:
            return None
        flux = self.inside_mass_flow / (self.face.bank.bundles * flow_area(bore))
        return flux**2 / self.fluid.properties.density

    @property
    def tube_area(self) -> Real:
        bare = np.pi * self.exchanger.tube.pressure_tube_diameter
        return self.area * bare / self.cell_rating.areas.outside

    @property
    def _largest_change(self) -> Real:
        inside = magnitude(self.inside_outlet_temperature - self.fluid.inlet)
        return np.maximum(inside, magnitude(self.outside_outlet_temperature - self.gas.inlet))

    @property
    def effectiveness(self) -> Real:
        return np.minimum(self._largest_change / magnitude(self.fluid.inlet - self.gas.inlet), 1.0)

    @property
    def ntu(self) -> Real:
        return self._largest_change / self.mean_temperature_difference

    @property
    def correction_factor(self) -> Real | None:
        span = self.fluid.inlet - self.gas.inlet
        hot = (self.fluid.inlet - self.outside_outlet_temperature) / span
        cold = (self.inside_outlet_temperature - self.gas.inlet) / span
        # Once a stream has all but reached the other's inlet, the log mean is rounding noise.
        counterflow = log_mean(np.maximum(hot, 1e-5), np.maximum(cold, 1e-5)) * magnitude(span)
        return present(np.minimum(hot, cold) > 1e-5, self.mean_temperature_difference / counterflow)

    @cached_property
    def margin(self) -> Margin | None:
        if self.needed_duty is None:
            return None
        return area_margin(self.exchanger, self.settled, self.duty, self.needed_duty)

    @property
    def allowed_drops(self) -> dict[str, tuple[Real, Real]]:
        """Each side's pressure drop and its allowance, where one is given."""
        drops = {self.fluid: self.inside_pressure_drop, self.gas: self.air.pressure_drop}
        return {
            fluid.side: (drop, fluid.stream.allowed_drop)
            for fluid, drop in drops.items()
            if fluid.stream.allowed_drop is not None
        }

    @property
    def verdicts(self) -> dict[str, Mask]:
        """Whether each thing that is asked for is met."""
        verdicts: dict[str, Mask] = {}
        if self.required_duty is not None:
            verdicts["duty"] = self.duty >= self.required_duty * (1 - VERDICT_ROUNDING)
        if self.allowed_vapour is not None:
            condensing = known(self._to_condense(self.leaving))
            verdicts["condensed"] = self.duty >= condensing * (1 - VERDICT_ROUNDING)
        for side, (drop, most) in self.allowed_drops.items():
            verdicts[f"{side}_pressure_drop"] = drop <= most * (1 + VERDICT_ROUNDING)
        return verdicts

    @cached_property
    def cold(self) -> ColdSide:
        return ColdSide(self, self.gas)

    @cached_property
    def winter(self) -> Winter | None:
        """The check at the minimum ambient, if the case gives one."""
        fans = self.exchanger.case.fans
        if fans is None or fans.coldest_temperature is None:
            return None
        return Winter(self.cooler, self.cold, fans.coldest_temperature)

    @property
    def draught_velocity(self) -> Real | None:
        """At the face, under a stopped fan."""
        if self.exchanger.stopped is None or known(self.fans).fans.draft_height is None:
            return None
        flow = self.grid.own(self.settled.state.draught)
        return flow / (self.gas.properties.density * self.face.area)

    @property
    def is_lower_bound(self) -> bool:
        """Of the duty. Several bundles may be in bays, which fare worse than fans in line."""
        no_air = self.exchanger.stopped is not None and self.draught_velocity is None
        return no_air and not anywhere(self.face.bank.bundles > 1)

    @property
    def outside_outlet_wet_bulb(self) -> Real | None:
        air = self.gas
        wet = self.humidity
        is_ambient_air = air.source.composition == (("Air", 1.0),)
        if not (wet and is_ambient_air):
            return None
        return wet_bulb(wet.outlet_temperature, wet.outlet_ratio, air.pressure, air.dry_molar_mass)

    @cached_property
    def by_row(self) -> list[TubeRow]:
        state = self.settled.state
        grid = self.grid
        rows = []
        wall = self.ends.walls
        fin = self.hot_fronts.fins(highest=True)
        duties = abs(state.strip_flows * (inlets(state.tube) - outlets(state.tube)))
        for row in range(self.layout.rows):
            strips = grid.row_of == row
            last = strips & (grid.pass_of == grid.pass_of[strips].max())
            enthalpy, pressure = (
                grid.total((state.shares * outlets(each))[last]) / grid.total(state.shares[last])
                for each in (state.tube, state.pressure)
            )
            air = self.gas.entering.temperature(air_outlet(self.exchanger, state, row))
            metal = self.ends.extreme(wall, False, strips), self.ends.extreme(fin, True, strips)
            inside = self.temperature(enthalpy, pressure)
            share = grid.own((state.shares / grid.even_shares)[strips].min(STRIP))
            rows.append(TubeRow(inside, air, grid.total(duties[strips]), *metal, share))
        return rows
