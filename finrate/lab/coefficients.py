"""Film coefficients from a Wilson plot, once the tube is known."""

from math import pi
from typing import NamedTuple

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.lab.regime import reynolds_in
from finrate.lab.regression import Estimate
from finrate.lab.rig import Rig
from finrate.lab.runs import FlowRuns
from finrate.lab.wilson import WilsonPlot
from finrate.numeric import Array, known
from finrate.physics.model import Properties

DITTUS_BOELTER = 0.023
_REYNOLDS_EXPONENT = 0.8  # of that correlation
_PRANDTL_EXPONENT_HEATED, _PRANDTL_EXPONENT_COOLED = 0.4, 0.3
_FASTEST_WATER = 12.0  # m/s


class Coefficients(NamedTuple):
    """What a Wilson plot gives for a known tube. Each is None if the plot cannot give it."""

    rig: Rig
    velocity: Array | None
    reynolds: Array | None
    warnings: Findings
    effective_film: float | None = None
    true_film: float | None = None
    fin_efficiency: float | None = None
    inside_film: Array | None = None  # from the fitted line
    outside_film: Array | None = None  # effective, from a line against the outside flow
    constant: float | None = None  # C in Nu = C Re^0.8 Pr^n, averaged over the runs
    prandtl_exponent: float | None = None

    @property
    def dittus_boelter(self) -> float | None:
        """Return Dittus and Boelter's constant, if there is a fitted one to compare it with."""
        return DITTUS_BOELTER if self.constant else None


class InsideFlow(NamedTuple):
    velocity: Array | None
    reynolds: Array | None
    fluid: Properties | None
    warnings: Findings


def inside_flow(runs: FlowRuns, rig: Rig) -> InsideFlow:
    """Return each run's velocity in the tube, and its Reynolds number if the fluid is named."""
    stream, bore, found = runs.inside, float(rig.tube.bore), Findings()
    if stream.flow is None:
        return InsideFlow(None, None, None, found)
    mass_flux = stream.flow / (rig.circuits * pi / 4 * bore**2)
    fluid = stream.properties
    velocity = None
    if fluid is not None:
        velocity = mass_flux / fluid.density
    elif stream.fluid.density:
        velocity = mass_flux / stream.fluid.density
    if velocity is not None:
        found.add(
            stream.fluid.name == "water" and velocity.max() > _FASTEST_WATER,
            Kind.UNUSUAL_VALUE,
            "the water would run at up to {fastest:velocity}. Check the flow's unit and the bore.",
            fastest=velocity.max(),
        )
    return InsideFlow(velocity, reynolds_in(runs, bore, rig.circuits), fluid, found)


def overall_coefficient(wilson: WilsonPlot, area: float) -> Estimate | None:
    """Return U at infinite flow, or None if the intercept is not positive."""
    value, error, freedom = wilson.intercept_at_mean_outside_flow
    if not value > 0:
        return None
    u = 1 / (value * area)
    return Estimate(u, u * (error or 0) / value, freedom)


def _with_outside_films(films: Coefficients, overall: Estimate | None) -> Coefficients:
    """Return the coefficients with the outside films that U at infinite inside flow gives."""
    rig, found = films.rig, Findings()
    found.add(
        rig.has_unknown_bond,
        Kind.TAKEN_OFF,
        "the case gives no fixed bond resistance, so any bond resistance lowers the outside "
        "coefficient. Give bond.resistance, or use `finrate bond` to find it.",
    )
    found += rig.fouling_warnings
    effective = true = efficiency = None
    if overall:
        effective = rig.effective_film(1 / overall.value)
        true = rig.true_film(1 / overall.value)
        if true and rig.tube.is_finned:
            efficiency = float(rig.rating(true, rig.known_bond).fin.efficiency)
        found.add(
            effective is None or true is None,
            Kind.NEGATIVE_RESISTANCE,
            "the intercept is no more than the resistance of the walls, bond and fouling, which "
            "leaves no outside coefficient. Check that the case is this tube.",
        )
    found += films.warnings
    return films._replace(
        effective_film=effective, true_film=true, fin_efficiency=efficiency, warnings=found
    )


def _with_inside_constant(
    films: Coefficients, wilson: WilsonPlot, fluid: Properties
) -> Coefficients:
    """Return the coefficients with the C of Nu = C Re^0.8 Pr^n that the inside films give."""
    stream = wilson.reduced.runs.inside
    rise = known(stream.outlet) - stream.inlet
    is_heated = rise[wilson.used].mean() > 0
    exponent = _PRANDTL_EXPONENT_HEATED if is_heated else _PRANDTL_EXPONENT_COOLED
    nusselt = known(films.inside_film) * float(films.rig.tube.bore) / fluid.conductivity
    constants = nusselt / (known(films.reynolds) ** _REYNOLDS_EXPONENT * fluid.prandtl**exponent)
    return films._replace(constant=float(constants[wilson.used].mean()), prandtl_exponent=exponent)


def film_coefficients(wilson: WilsonPlot, rig: Rig) -> Coefficients:
    """Return the film coefficients that the plot's slope and intercept give for this tube."""
    area, inside_varies = known(rig.area), wilson.plotted.side == "inside"
    flow = inside_flow(wilson.reduced.runs, rig)
    films = Coefficients(rig, flow.velocity, flow.reynolds, flow.warnings)
    if inside_varies:
        films = _with_outside_films(films, overall_coefficient(wilson, area))
    if not wilson.slope.value > 0:
        return films
    conductance = 1 / (wilson.slope.value * wilson.x)  # hA of the varied side
    if not inside_varies:
        return films._replace(outside_film=conductance / area)
    inside_area = pi * float(rig.tube.bore) * rig.length
    films = films._replace(inside_film=conductance / inside_area)
    if flow.fluid is None:
        return films
    return _with_inside_constant(films, wilson, flow.fluid)
