"""Film coefficient and friction where a vapour condenses in a level tube."""

import numpy as np

from finrate.numeric import Real, anywhere, blended, clip, known
from finrate.physics.bundle.inside.one_phase import (
    TubeFlow,
    film_alone,
    flow_area,
    friction_factor,
)
from finrate.physics.model import GRAVITY, Properties, Tube
from finrate.physics.ranges import Range

SHAH_RANGES = (
    Range("reduced pressure", "number", 0.002, 0.44),
    Range("liquid Reynolds number", "number", 350, 63000),
)
STRATIFIED_RANGES = (Range("film Reynolds number", "number", 0, 1800),)
_NEARLY_CRITICAL = 0.9  # of the critical pressure
_NEARLY_LIQUID = 0.05, 0.15  # of vapour, by mass
_QUALITIES = 1e-3, 0.995  # Shah's coefficient falls to nothing at the very ends


def reduced_pressure(
    pressure: Real, critical: float | None, phases: tuple[Properties, Properties]
) -> Real:
    """Return p/p_c; if p_c is not known, from the ratio of the two densities.

    That fit of ours is within 25 % for water, ammonia, propane and hexane over Shah's range.
    """
    vapour, liquid = phases
    ratio = vapour.density / liquid.density
    return np.minimum(pressure / critical if critical else 6.4 * ratio / (1 + 4.5 * ratio), 1)


def distinctness(reduced: Real) -> Real:
    """Return how far the phases count as two, from 1 down to 0 at the critical point."""
    return clip((1 - reduced) / (1 - _NEARLY_CRITICAL), 0, 1)


def stratified_coefficient(loading: Real, liquid: Properties, vapour_density: Real) -> Real:
    """Return Nusselt's film on a horizontal tube, less a fifth for the condensate lying in it.

    `loading` is the flow condensed per length of tube.
    """
    weight = liquid.density * np.maximum(liquid.density - vapour_density, 0) * GRAVITY
    return 0.8 * 0.951 * liquid.conductivity * np.cbrt(weight / (liquid.viscosity * loading))


def silver_bell_ghaly(condensing: Real, vapour_alone: Real, sensible: Real) -> Real:
    """Return the film coefficient of a condensing mixture.

    1/h = 1/h_c + Z/h_g. A trace of condensate does not leave a gas worse off than dry.
    """
    return np.maximum(1 / (1 / condensing + sensible / vapour_alone), sensible * vapour_alone)


def with_liquid_cooled(condensing: TubeFlow, liquid_alone: Real, sensible: Real) -> TubeFlow:
    """Return the film where little vapour is left, and the heat mostly cools the liquid.

    `sensible` is Z_l = (1 − x) c_p,l dT/dh. That share of the heat meets the film h_l of the liquid
    flowing alone, as it does when a pure condensate is subcooled:   1/h = (1 − Z_l)/h_c + Z_l/h_l,
    with any Z/h_g added. It counts in full below 5 % of vapour, and not at all above 15 %.
    """
    thinnest, thickest = _NEARLY_LIQUID
    share = sensible * clip((thickest - known(condensing.quality)) / (thickest - thinnest), 0, 1)
    own_resistance = condensing.condensate_share / condensing.coefficient
    coefficient = 1 / (1 / condensing.coefficient + share * (1 / liquid_alone - own_resistance))
    return condensing._replace(
        nusselt=condensing.nusselt * coefficient / condensing.coefficient,
        coefficient=coefficient,
        condensate_share=own_resistance * coefficient,
        liquid_sensible=share,
        liquid_film=liquid_alone,
    )


def condensing(
    mass_flow: Real,
    tube: Tube,
    phases: tuple[Properties, Properties],
    quality: Real,
    reduced: Real,
    loading: Real = np.inf,
    sensible: Real = 0.0,
) -> TubeFlow:
    """Return the higher of Shah's (1979) shear-driven coefficient and the gravity-driven one.

    The friction is Müller-Steinhagen and Heck's (1986). `phases` are the vapour and the liquid.
    `sensible` is Z, the share of the heat that cools the vapour, which is 0 for a pure fluid.
    """
    bore = tube.bore
    vapour, liquid = phases
    mass_flux = mass_flow / flow_area(bore)
    x = clip(quality, *_QUALITIES)
    reynolds = mass_flux * bore / liquid.viscosity
    all_liquid = 0.023 * reynolds**0.8 * liquid.prandtl**0.4 * liquid.conductivity / bore
    by_shear = all_liquid * ((1 - x) ** 0.8 + 3.8 * x**0.76 * (1 - x) ** 0.04 / reduced**0.38)
    by_gravity = stratified_coefficient(loading, liquid, vapour.density)
    coefficient = np.maximum(by_shear, by_gravity)
    condensate_share: Real = 1.0
    alone: Real = np.nan
    if anywhere(sensible > 0):
        vapour_flow = mass_flow * np.maximum(quality, _QUALITIES[0])
        alone = film_alone(vapour_flow, tube, vapour)
        with_vapour = silver_bell_ghaly(coefficient, alone, sensible)
        condensate_share = with_vapour / coefficient
        coefficient = with_vapour
    if anywhere(reduced > _NEARLY_CRITICAL):
        as_gas, as_liquid = (film_alone(mass_flow, tube, each) for each in phases)
        coefficient = blended(blended(as_liquid, as_gas, x), coefficient, distinctness(reduced))
    gas, wet = (
        friction_factor(mass_flux * bore / each.viscosity, tube.roughness / bore)
        * (tube.friction_multiplier * mass_flux**2)
        / (2 * bore * each.density)
        for each in phases
    )
    return TubeFlow(
        properties=liquid,
        mass_flow=mass_flow,
        velocity=mass_flux * (quality / vapour.density + (1 - quality) / liquid.density),
        reynolds=reynolds,
        nusselt=coefficient * bore / liquid.conductivity,
        coefficient=coefficient,
        gradient=(wet + 2 * (gas - wet) * quality) * np.cbrt(1 - quality) + gas * quality**3,
        quality=quality,
        sensible=sensible,
        vapour_film=alone,
        condensate_share=condensate_share,
        film_reynolds=np.where(by_gravity > by_shear, 4 * loading / liquid.viscosity, np.nan),
        reduced_pressure=reduced,
    )
