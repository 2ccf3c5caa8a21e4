"""A case set up for marching: its grid, its two fluids and their flows."""

from copy import copy
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Self

import numpy as np

from finrate.findings import refuse_where, uniform
from finrate.numeric import Real, anywhere, known, power, shape_of
from finrate.physics.bundle.balance import strike_balance
from finrate.physics.bundle.inside.one_phase import flow_area
from finrate.physics.bundle.outside.face import Warmed, face_of
from finrate.physics.bundle.outside.fans import natural_flow, operating_flow
from finrate.physics.bundle.outside.wet_fins import Damp
from finrate.physics.bundle.solver.grid import Grid, Strips
from finrate.physics.bundle.solver.layout import Layout, lay_out, layout_of
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.model import (
    MOST_ROUNDS,
    Case,
    Fans,
    GivenProperties,
    Method,
    Properties,
    Stream,
    Substance,
)
from finrate.physics.tube.geometry import tube_areas

CELLS, CELLS_NEAR_SATURATION = 16, 32
_MOST_FANS_IN_LINE = 32
FILM_EXPONENT = 0.68  # of the flow, by which a given film falls with it; Briggs and Young's
NO_AIR = 1e-9  # of the full flow
# One tube stands in so much air that this stays at one temperature.
_BOUNDLESS = Stream(
    Substance("given", "", "air", given=GivenProperties(1.0, 1e3, 1e-5, 0.03)), 1e5, 1e12
)


def _cells(method: Method, fluid: Fluid) -> int:
    real_gas = not fluid.is_liquid and len(fluid.source.phases) > 1
    cells = method.cells or (CELLS_NEAR_SATURATION if real_gas else CELLS)
    if method.quick is None:
        return cells
    most = method.quick.most_cells_for_a_liquid if fluid.is_liquid else method.quick.most_cells
    return min(cells, most)


def _idle(fans: Fans | None) -> Fraction:
    if fans is None or fans.running is None:
        return Fraction(0)
    return 1 - Fraction(fans.running, int(np.max(known(fans.number))))


class Exchanger:
    """Tubes whose outside film is given. By default one tube, in air that it does not warm."""

    in_use: Real = 1.0  # the share of the tubes that are not plugged
    crowding: Real = 0.0  # m² K/W, as a two-dimensional solution has found it

    def __init__(
        self,
        case: Case,
        layout: Layout | None = None,
        across: Real = 1.0,
        outside: Stream = _BOUNDLESS,
        face_area: Real = 1.0,
    ) -> None:
        self.case = case
        self.tube = case.tube
        self.inside = known(case.inside)
        self.length = known(case.tube.finned_length)
        self.layout = layout or lay_out(1, 1)
        stream = known(self.inside.stream)
        inlet = known(self.inside.temperature)
        air_inlet = known(case.outside.temperature)
        self.fluid = fluid = Fluid(stream, inlet, air_inlet, "inside", may_condense=True)
        self.air = Fluid(outside, air_inlet, inlet, "outside")
        dew = self.air.water_dew_point
        may_wet = dew is not None and anywhere(dew > inlet) and uniform(air_inlet > inlet)
        self.damp = Damp(self.air) if may_wet else None
        quick = case.method.quick
        self.tolerance = quick.tolerance if quick else 1e-7
        self.is_a_first_look = bool(quick and quick.is_a_first_look)
        if self.is_a_first_look:
            fluid.spare_low_pressures()
        self.most_rounds = quick.most_rounds if quick else MOST_ROUNDS
        cells = _cells(case.method, fluid)
        idle = _idle(case.fans)
        cells += -cells % min(idle.denominator, _MOST_FANS_IN_LINE)  # so that no cell is under two
        self.grid = Grid(self.layout, cells, shape_of(case))
        self.stopped = self.grid.near_the_inlet(ceil(idle * cells)) if idle else None
        self.tubes: Strips = self.grid.tube_shares * across
        self.tubes_in_pass = [rows * across for rows in self.layout.rows_per_pass]
        per_tube = tube_areas(case.tube, case.method.convecting_tip).outside * self.length
        self.cell_area: Strips = self.tubes * per_tube / cells  # m², outside
        self.area = per_tube * across * sum(self.layout.rows_per_pass)
        section = flow_area(case.tube.bore) * self.tubes_in_pass[0]
        self._given_flows = fluid.mass_flow(section), self.air.mass_flow(face_area)
        self.balance = strike_balance(case.requirement, fluid, self.air, self._given_flows)
        self.flow = self.balance.inside_flow
        refuse_where(
            self.flow is None and fluid.boundaries.bubble < air_inlet,
            "some of the {fluid} cannot condense at {t:temperature}, so how much it takes depends "
            "on what is vented. Give inside.mass_flow.",
            "inside.mass_flow",
            fluid=fluid.name,
            t=air_inlet,
        )
        # A liquid whose pressure is not given must not seem to run out of it.
        incompressible = fluid.is_liquid or not fluid.source.follows_pressure
        self.marches_pressure = stream.pressure_given or not incompressible

    @property
    def has_a_given_flow(self) -> bool:
        """Whether the case gives the inside flow."""
        return self._given_flows[0] is not None

    def rebalance(self, outlet_pressure: Real) -> None:
        """Derive the flows again, now that it is known at what pressure the fluid leaves."""
        wanted = self.case.requirement
        flows = self._given_flows
        self.balance = strike_balance(wanted, self.fluid, self.air, flows, outlet_pressure)
        self.flow = self.balance.inside_flow

    def without_fouling(self) -> Self:
        """Return the same tubes and flows, clean."""
        clean = copy(self)
        case = self.case
        clean.inside = self.inside._replace(fouling=0.0)
        clean.case = case._replace(outside=case.outside._replace(fouling=0.0), inside=clean.inside)
        return clean

    @property
    def air_flow_is_fixed(self) -> bool:
        """Whether it is known before the air's outlet is."""
        return self.balance.air_flow is not None

    def by_cell(self, running: Real, stopped: Real) -> Real:
        return running if self.stopped is None else np.where(self.stopped, stopped, running)

    def draught(self, flow: Real, outlet_enthalpy: Real) -> Real:
        """Return the air flow under a stopped fan, for the next round."""
        return flow

    def outside_film(self, air_flow: Real, air: Properties, heating: Real) -> Real:
        return known(self.case.outside.film_coefficient) * self.case.outside.multiplier

    def air_flow(self, outlet_enthalpy: Real, near: Real | None = None) -> Real:
        return known(self.balance.air_flow)


class Cooler(Exchanger):
    """A whole bundle."""

    full_speed_density: Real | None = None  # in induced fans, once that has been rated

    def __init__(self, case: Case) -> None:
        bank = known(case.bank)
        self.face = face = face_of(case.tube, bank)
        self.in_use = 1 - bank.plugged / (bank.tubes * bank.bundles)
        across = face.tubes * self.in_use
        super().__init__(case, layout_of(bank), across, known(case.outside.stream), face.area)

    def outside_film(self, air_flow: Real, air: Properties, heating: Real) -> Real:
        outside = self.case.outside
        fans = self.case.fans
        if outside.film_coefficient is None:
            return self.face.air_side(air_flow, Warmed(air), heating).film * outside.multiplier
        share = air_flow / self.full_flow if fans and anywhere(fans.throttled) else 1.0
        return outside.film_coefficient * outside.multiplier * power(share, FILM_EXPONENT)

    @property
    def draws_a_given_volume(self) -> bool:
        """Whether induced fans are slowed or stopped, from a given flow at full speed."""
        fans = self.case.fans
        is_throttled = fans is not None and fans.induced and anywhere(fans.throttled)
        return is_throttled and self.balance.air_flow is not None

    @property
    def air_flow_is_fixed(self) -> bool:
        return self.balance.air_flow is not None and not self.draws_a_given_volume

    def air_flow(self, outlet_enthalpy: Real, near: Real | None = None) -> Real:
        """Return the mass flow of air. `near` is the last round's.

        A fan's speed scales its volume. An induced fan's is of the air as it leaves.
        """
        fans = self.case.fans
        given = self.balance.air_flow
        if given is None:
            return operating_flow(known(fans), self.face, self.air, outlet_enthalpy, near)
        if self.full_speed_density is not None:
            leaving = self.air.entering.properties(outlet_enthalpy).density
            given = given * leaving / self.full_speed_density
        return given * (fans.speed if fans else 1)

    def draught(self, flow: Real, outlet_enthalpy: Real) -> Real:
        fans = known(self.case.fans)
        if fans.draft_height is None:
            return NO_AIR * self.full_flow
        return natural_flow(fans, self.face, self.air, flow, outlet_enthalpy)

    @property
    def full_flow(self) -> Real:
        """With all fans at full speed. From a curve it is that of air which is not yet heated."""
        if self.balance.air_flow is not None:
            return self.balance.air_flow
        return self._flow_by_the_curve

    @cached_property
    def _flow_by_the_curve(self) -> Real:
        at_full_speed = known(self.case.fans)._replace(speed=1.0)
        return operating_flow(at_full_speed, self.face, self.air, self.air.enthalpy)
