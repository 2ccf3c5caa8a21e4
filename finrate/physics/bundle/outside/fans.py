"""The fans of an air cooler: their pressures and power, and the flow that their curve gives."""

from math import pi

import numpy as np

from finrate.findings import Findings, refuse_where
from finrate.kinds import Kind
from finrate.numeric import Real, anywhere, choose, clip, known, magnitude, power
from finrate.physics.bundle.outside.air_side import AirSide
from finrate.physics.bundle.outside.face import Face, warmed
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.model import GRAVITY, Fans
from finrate.physics.roots import bracketed_root

COVERAGE = 0.4  # of the face: the least that the GPSA data book advises
_NUDGE, _LONGEST_STEP = 1e-5, 0.2  # as shares of the flow
# K, as Aban Air Cooler advises for induced fans: of their air, and of the process as it enters.
_HOTTEST_INDUCED, _HOTTEST_UNDER_INDUCED = 373.15, 453.15


def _number(fans: Fans, face: Face) -> Real:
    """By default two, or on a long face as many as are needed for each to fit."""
    aspect = face.length / face.width
    fitting: Real = np.maximum(2, np.ceil(0.6 * np.maximum(aspect, 1 / aspect)))
    return fitting if fans.number is None else fans.number


def _diameter(fans: Fans, face: Face) -> Real:
    covering: Real = np.sqrt(4 * COVERAGE * face.area / (pi * _number(fans, face)))
    return covering if fans.diameter is None else fans.diameter


def natural_flow(fans: Fans, face: Face, air: Fluid, flow: Real, outlet_enthalpy: Real) -> Real:
    """Return the next estimate of the air flow by natural draft.

    One step from `flow` towards   g H |ρ_in − ρ_out| = Δp + ρ v²/2 in the fan ring.
    Each flow is as if it crossed the whole face.
    """
    state = warmed(air, outlet_enthalpy)
    entering, leaving = state.densities
    density = state.densities[fans.induced]
    rings = _number(fans, face) * pi / 4 * _diameter(fans, face) ** 2
    lift = GRAVITY * known(fans.draft_height) * magnitude(entering - leaving)
    in_the_rings = (flow / rings) ** 2 / (2 * density)
    loss = np.maximum(face.air_side(flow, state).pressure_drop, 0) + in_the_rings
    return flow * power(clip(lift / loss, 0.1, 10), 0.45)


def operating_flow(
    fans: Fans, face: Face, air: Fluid, outlet_enthalpy: Real, near: Real | None = None
) -> Real:
    """Return the air flow at which the fans' curve meets the bundle's static pressure.

    From a flow that is `near` it, this is one step of Newton's method, which each round repeats.
    Beyond its ends the curve is taken as level; `FanDuty` refuses a point there.
    """
    curve = known(fans.curve)
    number = _number(fans, face)
    state = warmed(air, outlet_enthalpy)
    density = state.densities[fans.induced]

    def surplus(flow: Real) -> Real:
        at_full_speed = np.interp(flow / (density * number * fans.speed), *curve)
        spare = at_full_speed * density / fans.curve_density - fans.allowance
        return spare * fans.speed**2 - face.air_side(flow, state).pressure_drop

    high = 3 * curve.x[-1] * number * air.properties.density + 0 * outlet_enthalpy
    low = 1e-4 * high
    if near is not None:
        here = surplus(near)
        slope = (surplus((1 + _NUDGE) * near) - here) / _NUDGE  # against the flow's logarithm
        step = -here / np.minimum(slope, -1e-9)
        if not anywhere(magnitude(step) > _LONGEST_STEP):
            return clip(near * (1 + step), low, high)
    is_stalled = surplus(low) <= 0
    is_racing = surplus(high) >= 0
    return bracketed_root(surplus, choose(is_racing, high, low), choose(is_stalled, low, high))


class FanDuty:
    """Powers are of all the fans together. `outlet` is the air's temperature as it leaves."""

    def __init__(self, fans: Fans, face: Face, air: Fluid, side: AirSide, outlet: Real) -> None:
        self.fans = fans
        self.face = face
        self.outlet = outlet
        self.number = _number(fans, face)
        self.diameter = _diameter(fans, face)
        self.running = self.number if fans.running is None else fans.running
        self.density = side.densities[fans.induced]  # of the air in the fan
        ring = pi / 4 * self.diameter**2
        self.coverage = self.number * ring / face.area
        self.volume_flow = volume = side.face_mass_flux * face.area / (self.density * self.number)
        if fans.curve and fans.running != 0:
            full = volume / fans.speed
            refuse_where(
                (full < fans.curve.x[0] * (1 - 1e-6)) | (full > fans.curve.x[-1] * (1 + 1e-6)),
                "the bundle's resistance does not cross the fan curve between its ends, "
                "{low:fan_flow} and {high:fan_flow}: the fans would run {side} it. Extend "
                "fans.curve, and check that it is for one fan.",
                "fans.curve",
                low=fans.curve.x[0],
                high=fans.curve.x[-1],
                side=np.where(full < fans.curve.x[0], "below", "beyond"),
            )
        self.static_pressure = side.pressure_drop + fans.allowance * fans.speed**2
        self.velocity_pressure = self.density * (volume / ring) ** 2 / 2
        total = self.static_pressure + self.velocity_pressure
        self.shaft_power = self.running * volume * total / fans.efficiency
        self.motor_power = self.shaft_power / fans.drive_efficiency
        # At one speed and pitch a fan moves the same volume, so its power goes as the density.
        rated = outlet if fans.induced else air.inlet
        coldest = fans.coldest_temperature
        self.cold_motor_power = None if coldest is None else self.motor_power * rated / coldest

    @property
    def warnings(self) -> Findings:
        found = Findings()
        face = self.face
        number = self.number
        diameter = self.diameter
        across, along = (np.floor(each / diameter + 1e-6) for each in (face.width, face.length))
        found.add(
            self.coverage < COVERAGE - 0.005,
            Kind.FAN_LAYOUT,
            "the fans cover {coverage:fraction} of the face, under the usual {least:fraction}, so "
            "the air will not spread evenly. Use larger fans, or more; for a fan that has "
            "stopped, keep fans.count and give fans.running.",
            "fans.diameter",
            coverage=self.coverage,
            least=COVERAGE,
        )
        found.add(
            across * along < number,
            Kind.FAN_LAYOUT,
            "{number:number} fans of {diameter:tube_length} do not fit on a face of "
            "{width:tube_length} by {length:tube_length}. Use more and smaller fans.",
            "fans.count",
            number=number,
            diameter=diameter,
            width=face.width,
            length=face.length,
        )
        found.add(
            self.fans.induced & (self.outlet > _HOTTEST_INDUCED),
            Kind.HOT_FANS,
            "the air reaches the induced fans at {t:temperature}. Their blades, bearings and belts "
            "are customarily kept below about {most:temperature}. Use forced draft, or ask the "
            "fans' maker.",
            "fans.draft",
            t=self.outlet,
            most=_HOTTEST_INDUCED,
        )
        found += self._stopped_warnings()
        return found

    def stopped_over(self, inlet: Real) -> Findings:
        """Return a warning if induced fans would stand over a bundle this hot, once they stop."""
        found = Findings()
        found.add(
            self.fans.induced & (inlet > _HOTTEST_UNDER_INDUCED),
            Kind.HOT_FANS,
            "when the induced fans stop, they stand over a bundle at up to {t:temperature}. Forced "
            "draft is advised where the process enters above {most:temperature}. Use that, or ask "
            "the fans' maker.",
            "inside.temperature",
            t=inlet,
            most=_HOTTEST_UNDER_INDUCED,
        )
        return found

    def _stopped_warnings(self) -> Findings:
        found = Findings()
        face = self.face
        number = self.number
        diameter = self.diameter
        some_stopped = (self.running < number) & (self.running > 0)
        abreast = face.length < 0.999 * number * diameter
        mend = "the duty is then less than shown. Rate each bay alone, with its share of the flows."
        found.add(
            some_stopped & abreast,
            Kind.FANS_ABREAST,
            f"these fans cannot stand in one line, as they are taken to; {mend}",
            "fans.running",
        )
        found.add(
            some_stopped & np.logical_not(abreast) & (face.bank.bundles > 1),
            Kind.FAN_LAYOUT,
            "every fan is taken to serve all {bundles:number} bundles. If they stand in bays with "
            f"fans of their own, {mend}",
            "fans.running",
            bundles=face.bank.bundles,
        )
        return found
