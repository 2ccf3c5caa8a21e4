"""The face of a whole bundle, and the air that crosses it."""

from typing import NamedTuple

from finrate.numeric import Real, known
from finrate.physics.bundle.outside.air_side import AirSide
from finrate.physics.bundle.outside.passage import Passage, passage
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.model import Bank, Properties, Tube


class Warmed(NamedTuple):
    mean: Properties  # at the mean of the air's two temperatures
    densities: tuple[Real, Real] = 1.0, 1.0  # in and out


def warmed(air: Fluid, outlet_enthalpy: Real) -> Warmed:
    curve = air.entering
    entering = air.properties
    leaving = curve.properties(outlet_enthalpy)
    # The enthalpy at the mean temperature, to second order.
    rise = curve.temperature(outlet_enthalpy) - air.inlet
    bend = rise * (leaving.specific_heat - entering.specific_heat) / 8
    mean = curve.properties((air.enthalpy + outlet_enthalpy) / 2 - bend)
    return Warmed(mean, (entering.density, leaving.density))


class Face(NamedTuple):
    bank: Bank
    passage: Passage
    tubes: Real  # in a row, of all the bundles
    length: Real

    @property
    def width(self) -> Real:
        return self.tubes * self.bank.transverse_pitch

    @property
    def area(self) -> Real:
        return self.width * self.length

    @property
    def aspect(self) -> Real:
        return self.width / (self.bank.bundles * self.length)

    def air_side(self, flow: Real, air: Warmed, heating: Real = 1.0) -> AirSide:
        return AirSide(self.passage._replace(heating=heating), self.bank, flow / self.area, *air)


def face_of(tube: Tube, bank: Bank) -> Face:
    tubes = known(bank.tubes_per_row) * bank.bundles
    return Face(bank, passage(tube, bank), tubes, known(tube.finned_length))
