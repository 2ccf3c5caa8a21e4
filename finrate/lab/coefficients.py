"""Film coefficients from a Wilson plot, once the tube is known."""

from math import pi
from typing import NamedTuple

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.lab.regression import Estimate
from finrate.lab.rig import Rig
from finrate.lab.runs import FlowRuns, name_runs
from finrate.lab.wilson import Wilson
from finrate.numeric import Array, known
from finrate.physics.bundle.inside.one_phase import LAMINAR_LIMIT, TURBULENT_LIMIT
from finrate.physics.model import Properties

DITTUS_BOELTER = 0.023
_FASTEST_WATER = 12.0  # m/s


class Coefficients(NamedTuple):
    rig: Rig
    effective_film: float | None
    true_film: float | None
    fin_efficiency: float | None
    inside_film: Array | None  # from the fitted line
    outside_film: Array | None  # effective, likewise, when the plot is against the outside flow
    velocity: Array | None
    reynolds: Array | None
    constant: float | None  # C in Nu = C Re^0.8 Pr^n, averaged over the runs
    prandtl_exponent: float | None
    warnings: Findings

    @property
    def dittus_boelter(self) -> float | None:
        return self.constant and DITTUS_BOELTER


class InsideFlow(NamedTuple):
    velocity: Array | None
    reynolds: Array | None
    fluid: Properties | None
    warnings: Findings


def inside_flow(runs: FlowRuns, rig: Rig, fitted: bool = True) -> InsideFlow:
    """Only a fluid that is known by name has a viscosity, and so a Reynolds number."""
    stream, bore, found = runs.inside, float(rig.tube.bore), Findings()
    if stream.flow is None:
        return InsideFlow(None, None, None, found)
    velocity = reynolds = None
    mass_flux, fluid = stream.flow / (rig.circuits * pi / 4 * bore**2), stream.properties
    if stream.fluid.density:
        velocity = mass_flux / stream.fluid.density
    if fluid is not None:
        velocity, reynolds = mass_flux / fluid.density, mass_flux * bore / fluid.viscosity
        for regime, low, high in (
            ("laminar", 0, LAMINAR_LIMIT),
            ("transitional", LAMINAR_LIMIT, TURBULENT_LIMIT),
        ):
            slow = runs.roster.used & (low <= reynolds) & (reynolds < high)
            enough = (runs.roster.used & (reynolds >= TURBULENT_LIMIT)).sum() >= 3
            if fitted and slow.any():
                found.add(
                    True,
                    Kind.CORRELATION_RANGE,
                    "the flow is {regime} in {runs} (Reynolds number down to {least:number}), and "
                    "the power law needs 10000 or more. "
                    + (
                        "Try --min-flow '{flow:mass_flow}'."
                        if enough
                        else "Test above {flow:mass_flow}."
                    ),
                    regime=regime,
                    runs=name_runs(runs.roster.labels, slow),
                    least=reynolds[slow].min(),
                    flow=(stream.flow * TURBULENT_LIMIT / reynolds)[slow].max(),
                )
    if velocity is not None:
        found.add(
            stream.fluid.name == "water" and velocity.max() > _FASTEST_WATER,
            Kind.UNUSUAL_VALUE,
            "the water would run at up to {fastest:velocity}. Check the flow's unit and the bore.",
            fastest=velocity.max(),
        )
    return InsideFlow(velocity, reynolds, fluid, found)


def overall_coefficient(wilson: Wilson, area: float) -> Estimate | None:
    """U at infinite flow."""
    value, error, freedom = wilson.intercept_at_mean_outside_flow
    u = 1 / (value * area) if value > 0 else None
    return None if u is None else Estimate(u, u * (error or 0) / value, freedom)


def film_coefficients(wilson: Wilson, rig: Rig) -> Coefficients:
    runs, area, bore = wilson.reduced.runs, rig.area, float(rig.tube.bore)
    assert area is not None
    found, overall = Findings(), overall_coefficient(wilson, area)
    along = 1 / (wilson.slope.value * wilson.x) if wilson.slope.value > 0 else None
    if wilson.plotted.side == "outside":
        velocity, reynolds, _, found = inside_flow(runs, rig, fitted=False)
        outside = None if along is None else along / area
        return Coefficients(
            rig, None, None, None, None, outside, velocity, reynolds, None, None, found
        )
    found.add(
        rig.has_unknown_bond,
        Kind.TAKEN_OFF,
        "the case gives no fixed bond resistance, so any there is counts against the outside "
        "coefficient. Give bond.resistance, or use `finrate bond` to find it.",
    )
    found += rig.fouling_warnings
    effective = true = efficiency = None
    if overall:
        effective, true = rig.effective_film(1 / overall.value), rig.true_film(1 / overall.value)
        efficiency = true and float(rig.rating(true, rig.known_bond).fin.efficiency)
        found.add(
            effective is None or true is None,
            Kind.NEGATIVE_RESISTANCE,
            "the intercept is no more than the resistance of the walls, bond and fouling, which "
            "leaves no outside coefficient. Check that the case is this tube.",
        )
    inside = None if along is None else along / (pi * bore * rig.length)

    velocity, reynolds, fluid, about_flow = inside_flow(runs, rig)
    constant = power = None
    if inside is not None and fluid is not None and reynolds is not None:
        power = (
            0.4 if (known(runs.inside.outlet) - runs.inside.inlet)[wilson.used].mean() > 0 else 0.3
        )
        nusselt = inside * bore / fluid.conductivity
        constant = float((nusselt / (reynolds**0.8 * fluid.prandtl**power))[wilson.used].mean())
    found += about_flow
    return Coefficients(
        rig, effective, true, efficiency, inside, None, velocity, reynolds, constant, power, found
    )
