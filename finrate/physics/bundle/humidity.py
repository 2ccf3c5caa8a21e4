"""What a bundle does to a humid gas outside it."""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Real, known, present
from finrate.physics.bundle.marched import Marched
from finrate.physics.bundle.outside.wet_fins import STEAM_HEAT
from finrate.physics.fluids import humid


class Humidity(NamedTuple):
    inlet_ratio: Real  # W: kg of water for each of dry gas
    outlet_ratio: Real
    outlet_temperature: Real
    outlet_relative: Real | None  # None above water's boiling point
    condensate: Real  # kg/s, with any mist
    latent_duty: Real
    sensible_duty: Real
    wet_share: Real  # of the outside area
    wetting: Real  # the mean film over the dry one


def humidity_of(bundle: Marched, flow: Real, outlet: Real) -> Humidity:
    """Return the water that the gas leaves on the fins and carries off.

    `outlet` is the gas's temperature before any mist forms.
    """
    state = bundle.settled.state
    films = bundle.settled.films
    drying = bundle.settled.drying
    exchanger = bundle.exchanger
    total = bundle.grid.total
    gas = exchanger.air
    damp = exchanger.damp
    ratio = inlet = humid.ratio_of(known(gas.stream.moisture), gas.dry_molar_mass)
    latent: Real = 0.0 * flow
    dry_flow = flow / (1 + inlet)
    share = latent
    wetting = latent + 1
    if drying and damp:
        ratio = inlet - total(drying.condensed) / dry_flow
        latent = total(drying.latent)
        heat = gas.properties.specific_heat * (1 + inlet) - STEAM_HEAT * (inlet - ratio)
        warmer, ratio = damp.settled(outlet, ratio, heat)
        latent = latent + dry_flow * heat * (warmer - outlet)
        outlet = warmer
        share = total(drying.wet_share * exchanger.cell_area) / bundle.area
        film = films.rating.terms.outside_film
        wetting = bundle.mean(film * state.wetting) / bundle.mean(film)
    most = humid.saturated_share(outlet, gas.pressure)
    relative = present(most < 1, np.minimum(humid.share_of(ratio, gas.dry_molar_mass) / most, 1))
    condensate = dry_flow * (inlet - ratio)
    sensible = bundle.duty - latent
    return Humidity(inlet, ratio, outlet, relative, condensate, latent, sensible, share, wetting)
