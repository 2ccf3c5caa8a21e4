"""Bond resistance predicted from temperature: a shrink fit solved together with the network."""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Real, anywhere, choose, known
from finrate.physics.fluids import air
from finrate.physics.roots import bracketed_root
from finrate.physics.tube.geometry import Areas
from finrate.physics.tube.network import Resistances, bond_term, temperatures
from finrate.physics.tube.shrink_fit import ShrinkFit

# The contact law is calibrated on two findings of the data book (section 4.2.3):
# 0.0002 hr ft² °F/Btu as contact is lost, and 0.00005 at 400 psi.
TOUCHING_RESISTANCE = 3.522203674e-5
CALIBRATION_RESISTANCE = TOUCHING_RESISTANCE / 4
CALIBRATION_PRESSURE = 2.757902917e6
PRESSURE_EXPONENT = 0.95  # customary for rough surfaces in contact; not fitted

_ALL_RESISTANCES = (1e-12, 1e3)
_SCAN_POINTS = 64
_TOO_SLIGHT_TO_PART = 5.0  # K; heat that flows inwards across less cannot hold a gap open
RELEASE_RANGE = (173.15, 1273.15)
_RELEASE_SEARCH = np.linspace(*RELEASE_RANGE, 45)


class Contact(NamedTuple):
    resistance: Real
    interference: Real  # radial; negative when open
    pressure: Real
    gap: Real
    core_temperature: Real
    ring_temperature: Real
    fin_temperature: Real
    gap_temperature: Real


def contact_resistance(pressure: Real, gap: Real, gap_temperature: Real) -> Real:
    """Return the bond resistance.

    R_b = 1/(h_0 + c p^0.95) + gap/k_air, of which only one of p and gap is ever above zero.
    """
    touching = 1 / TOUCHING_RESISTANCE
    gain = 1 / CALIBRATION_RESISTANCE - touching
    conductance = touching + gain * (pressure / CALIBRATION_PRESSURE) ** PRESSURE_EXPONENT
    return 1 / conductance + gap / air.conductivity(gap_temperature)


class BondProblem(NamedTuple):
    fit: ShrinkFit
    areas: Areas
    terms: Resistances  # whatever its bond term, each trial replaces it
    fin_efficiency: Real
    outside_temperature: Real
    inside_temperature: Real

    def response(self, resistance: Real) -> Contact:
        """Return the contact that follows from the temperatures that this resistance causes."""
        at_root, outside = self.fit.tube.bond_at_root, self.outside_temperature
        terms = self.terms._replace(bond=bond_term(self.areas, resistance))
        at = temperatures(terms, outside, self.inside_temperature, at_root)
        core = (at.bond_inner + at.inside_wall) / 2
        ring = (at.fin_base + at.bond_outer) / 2
        fins = outside + self.fin_efficiency * (at.fin_base - outside)
        between = (at.bond_outer + at.bond_inner) / 2
        interference = self.fit.initial_interference - self.fit.loosening(core, ring, fins)
        pressure = np.maximum(interference, 0.0) / self.fit.compliance
        gap = np.maximum(-interference, 0.0)
        law = contact_resistance(pressure, gap, between) * known(self.fit.tube.bond).multiplier
        return Contact(law, interference, pressure, gap, core, ring, fins, between)

    def _excess(self, resistance: Real) -> Real:
        return np.log(self.response(resistance).resistance / resistance)

    def _upright(self) -> tuple[int, ...]:
        """Return the shape that puts a row of trials on its own axis, ahead of the inputs'."""
        return (-1,) + (1,) * np.ndim(self.response(TOUCHING_RESISTANCE).resistance)

    def solve(self, guess: Real | None = None) -> tuple[Contact, Real]:
        """Return the self-consistent contact of highest resistance, and the lowest such resistance.

        Heat flowing inwards widens any gap that it finds, so the two may differ.
        """
        slight = 1e-6 if guess is None else _TOO_SLIGHT_TO_PART
        if not anywhere(self.inside_temperature < self.outside_temperature - slight):
            # Flowing outwards, more resistance tightens the bond. So there is one solution, which
            # lies between any resistance and the one that follows from it.
            first = TOUCHING_RESISTANCE if guess is None else guess
            ends = first, self.response(first).resistance
            root = bracketed_root(self._excess, *ends, steps=200 if guess is None else 2)
            return self.response(root)._replace(resistance=root), np.nan
        least, most = _ALL_RESISTANCES
        upright = self._upright()
        # Any solution is a value of the law, so the law's own spread narrows the search.
        spread = self.response(np.geomspace(least, most, 16).reshape(upright)).resistance
        low, high = 0.9 * np.min(spread, axis=0), 1.1 * np.max(spread, axis=0)
        trials = low * (high / low) ** np.linspace(0, 1, _SCAN_POINTS).reshape(upright)
        trials[0], trials[-1] = np.minimum(least, low), np.maximum(most, high)
        rising = self.response(trials).resistance > trials
        crossing = rising[:-1] & ~rising[1:]
        first = crossing.argmax(axis=0)
        last = _SCAN_POINTS - 2 - crossing[::-1].argmax(axis=0)

        def root_in(interval: Real) -> Real:
            ends = [np.take_along_axis(trials, np.array([interval + i]), 0)[0] for i in (0, 1)]
            return bracketed_root(self._excess, *ends)

        highest = root_in(last)
        lowest = highest if np.all(first == last) else root_in(first)
        return self.response(highest), choose(first == last, np.nan, lowest)

    def release_inside_temperature(self) -> Real:
        """Return the nearest inside fluid temperature at which contact is lost; NaN if none."""

        def interference(inside: Real) -> Real:
            trial = self._replace(inside_temperature=inside)
            return trial.response(TOUCHING_RESISTANCE).interference

        grid = _RELEASE_SEARCH.reshape(self._upright())
        held = np.asarray(interference(grid)) > 0
        away = np.abs((grid[:-1] + grid[1:]) / 2 - self.inside_temperature)
        distance = np.where(held[:-1] != held[1:], away, np.inf)
        nearest, found = distance.argmin(axis=0), np.isfinite(distance.min(axis=0))
        low = _RELEASE_SEARCH[nearest]
        high = choose(found, _RELEASE_SEARCH[nearest + 1], low)
        return choose(found, bracketed_root(interference, low, high), np.nan)
