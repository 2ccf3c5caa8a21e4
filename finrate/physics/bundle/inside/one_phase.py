"""Film coefficient and friction at one place inside a tube.

ht and fluids have these correlations for one point at a time; the tests hold ours to theirs.
"""

from math import log, pi
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from finrate.findings import NOTABLE, Findings
from finrate.kinds import Kind
from finrate.numeric import Extremes, Real, blended, choose, clip
from finrate.physics.bundle.inside.tape import TAPE_RANGES, Swirl
from finrate.physics.model import Properties, Tube
from finrate.physics.ranges import Range, range_warnings

LAMINAR_LIMIT = 2300.0
TURBULENT_LIMIT = 1e4
_TURBULENT_FRICTION_LIMIT = 4000.0
_LAMINAR_DOUBT = 0.5
# Coulson and Richardson, vol. 6, section 12.8.2.
HEADS_PER_PASS = 2.5  # entry, exit and turn
NOZZLE_HEADS = 1.0, 0.5  # in and out
WALL_EXPONENT, LAMINAR_WALL_EXPONENT = 0.14, 0.25  # Sieder and Tate's, of μ/μ_w

GNIELINSKI_RANGES = (
    Range("Reynolds number", "number", LAMINAR_LIMIT, 5e6),
    Range("Prandtl number", "number", 0.5, 2000),
)


class TubeFlow(NamedTuple):
    properties: Properties  # of the liquid, when condensing
    mass_flow: Real  # in one tube
    velocity: Real
    reynolds: Real
    nusselt: Real
    coefficient: Real
    gradient: Real  # of pressure, by friction
    viscosity_ratio: Real = 1.0  # in the bulk, over that at the wall
    wall_friction: Real = 1.0  # what that ratio multiplies the friction by
    quality: Real | None = None
    film_reynolds: Real = np.nan  # unless it is stratified
    reduced_pressure: Real = np.nan
    sensible: Real = 0.0  # Z = x c_p,g dT/dh
    vapour_film: Real = np.nan  # h_g
    liquid_sensible: Real = 0.0  # Z_l, as far as it counts
    liquid_film: Real = np.nan  # h_l
    condensate_share: Real = 1.0  # h over h_c, which is about its share of the film's resistance
    taped: bool = False

    @property
    def regime(self) -> NDArray[np.str_]:
        if self.quality is not None:
            return np.where(np.isnan(self.film_reynolds), "condensing", "stratified")
        if self.taped:
            return np.array("tape")
        limits = [self.reynolds <= LAMINAR_LIMIT, self.reynolds < TURBULENT_LIMIT]
        return np.select(limits, ["laminar", "transitional"], "turbulent")

    def pass_drop(self, length: Real) -> Real | None:
        """Return the pressure drop of one phase, over one pass with its headers."""
        heads = HEADS_PER_PASS * self.properties.density * self.velocity**2 / 2
        return self.gradient * length + heads if self.quality is None else None


def flow_area(bore: Real) -> Real:
    return pi / 4 * bore**2


def colebrook(reynolds: Real, roughness: Real = 0.0) -> Real:
    """Return Darcy's factor, by Clamond's (2009) iteration, of which one step is good to 2e-4."""
    first = roughness * reynolds * (log(10) / 18.574)
    second = np.log(reynolds * (log(10) / 5.02))
    root = second - 0.2
    for _ in range(2):
        total = first + root
        error = (np.log(total) + root - second) / (1 + total)
        step = (1 + total + error / 2) / (1 + total + error * (1 + error / 3))
        root = root - step * error * total
    return (log(10) / 2 / root) ** 2


def _between(reynolds: Real, high: float) -> Real:
    return clip((reynolds - LAMINAR_LIMIT) / (high - LAMINAR_LIMIT), 0, 1)


def friction_factor(reynolds: Real, roughness: Real = 0.0) -> Real:
    """Return Darcy's factor: 64/Re, then Colebrook's, and a straight line between them."""
    laminar = 64 / np.minimum(reynolds, LAMINAR_LIMIT)
    turbulent = colebrook(np.maximum(reynolds, _TURBULENT_FRICTION_LIMIT), roughness)
    return blended(laminar, turbulent, _between(reynolds, _TURBULENT_FRICTION_LIMIT))


def nusselt_single_phase(reynolds: Real, prandtl: Real, length_over_bore: Real) -> Real:
    """Return the mean Nusselt number in a plain tube.

    Hausen's mean up to Re 2300 and Gnielinski's from 10⁴, joined as in the VDI Heat Atlas.
    """
    fast = np.maximum(reynolds, TURBULENT_LIMIT)
    eighth = colebrook(fast) / 8
    beneath = 1 + 12.7 * np.sqrt(eighth) * (np.cbrt(prandtl) ** 2 - 1)
    turbulent: Real = eighth * (fast - 1000) * prandtl / beneath
    if np.min(reynolds) >= TURBULENT_LIMIT:
        return turbulent
    graetz = np.minimum(reynolds, LAMINAR_LIMIT) * prandtl / length_over_bore
    laminar: Real = 3.66 + 0.0668 * graetz / (1 + 0.04 * np.cbrt(graetz) ** 2)
    return blended(laminar, turbulent, _between(reynolds, TURBULENT_LIMIT))


def _nusselt(reynolds: Real, prandtl: Real, tube: Tube, viscosity_ratio: Real) -> Real:
    """Return the mean Nusselt number. A liquid's is multiplied by (μ/μ_w)^0.14."""
    slenderness = np.inf if tube.finned_length is None else tube.finned_length / tube.bore
    if tube.tape:
        swirl = Swirl(tube.tape, tube.bore)
        return swirl.nusselt(reynolds, prandtl, slenderness, viscosity_ratio)
    by_the_wall = np.exp(WALL_EXPONENT * np.log(viscosity_ratio))
    return nusselt_single_phase(reynolds, prandtl, slenderness) * by_the_wall


def film_alone(mass_flow: Real, tube: Tube, fluid: Properties, viscosity_ratio: Real = 1.0) -> Real:
    """Return the film coefficient that one phase would have, if it filled the tube."""
    bore = tube.bore
    reynolds = mass_flow / flow_area(bore) * bore / fluid.viscosity
    return _nusselt(reynolds, fluid.prandtl, tube, viscosity_ratio) * fluid.conductivity / bore


def single_phase(
    mass_flow: Real, tube: Tube, fluid: Properties, viscosity_ratio: Real = 1.0
) -> TubeFlow:
    """Return the film coefficient and the friction of one phase in a tube.

    A liquid's friction is divided by a power of μ/μ_w, which is 0.14 in turbulent flow.
    """
    bore = tube.bore
    mass_flux = mass_flow / flow_area(bore)
    reynolds = mass_flux * bore / fluid.viscosity
    nusselt = _nusselt(reynolds, fluid.prandtl, tube, viscosity_ratio)
    if tube.tape:
        friction = 4 * Swirl(tube.tape, bore).friction(reynolds)
    else:
        friction = friction_factor(reynolds, tube.roughness / bore)
    turbulent = _between(reynolds, _TURBULENT_FRICTION_LIMIT)
    exponent = blended(LAMINAR_WALL_EXPONENT, WALL_EXPONENT, turbulent)
    by_the_wall = np.exp(-exponent * np.log(viscosity_ratio))
    friction = friction * tube.friction_multiplier * by_the_wall
    velocity = mass_flux / fluid.density
    gradient = friction * velocity * (mass_flux / (2 * bore))
    coefficient = nusselt * fluid.conductivity / bore
    flow = TubeFlow(fluid, mass_flow, velocity, reynolds, nusselt, coefficient, gradient)
    return flow._replace(
        viscosity_ratio=viscosity_ratio, wall_friction=by_the_wall, taped=tube.tape is not None
    )


def doubt_by_regime(reynolds: Real) -> Real:
    """Return how far a film may be out for not being turbulent. This is our judgement."""
    return _LAMINAR_DOUBT * (1 - _between(reynolds, TURBULENT_LIMIT)) ** 2


def single_phase_warnings(
    reynolds: Extremes, prandtl: Extremes, tube: Tube, effect: Real, what: str = "tube-side"
) -> Findings:
    """Return where the film leaves its correlation. `effect` is its doubt's share of U."""
    low, high = reynolds
    if tape := tube.tape:
        shape = {"twist": tape.twist, "thickness over the bore": tape.thickness / tube.bore}
        return range_warnings("Manglik and Bergles", TAPE_RANGES, shape)
    least, most = (choose(high > LAMINAR_LIMIT, each, np.nan) for each in prandtl)
    values = {"Reynolds number": np.maximum(high, LAMINAR_LIMIT), "Prandtl number": (least, most)}
    found = range_warnings("Gnielinski", GNIELINSKI_RANGES, values)
    text = (
        f"the {what} flow is laminar (Reynolds number down to {{re:number}}). Hausen's equation "
        "leaves out natural convection, and the tubes of a row may not share its flow evenly."
    )
    if tube.finned_length is None:
        text += " With no tube.finned_length, it leaves out the entry too."
    if what == "tube-side":
        text += (
            " More passes would raise the film, and so would a twisted tape: try --set "
            "inside.insert.twist=5 --set inside.insert.thickness=1mm."
        )
    found.add((low <= LAMINAR_LIMIT) & (effect > NOTABLE), Kind.LAMINAR, text, what, re=low)
    found.add(
        (low > LAMINAR_LIMIT) & (effect > NOTABLE),
        Kind.TRANSITIONAL,
        f"the {what} flow is transitional: its Reynolds number, down to {{re:number}}, lies "
        "between {low:number} and {high:number}, where the coefficient is interpolated. That could "
        "move U by {effect:fraction}. More passes would raise it.",
        what,
        effect=effect,
        re=low,
        low=LAMINAR_LIMIT,
        high=TURBULENT_LIMIT,
    )
    return found
