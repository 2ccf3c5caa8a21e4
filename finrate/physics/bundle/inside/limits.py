"""What a bore, and whatever is put in it, cannot take."""

import numpy as np

from finrate.findings import Findings, refuse_where
from finrate.kinds import Kind
from finrate.numeric import Mask, Real
from finrate.physics.model import Tube

# The usual limits for water in m/s, as exchanger handbooks have them. The first that fits is taken.
_FASTEST = {
    "copper-nickel-70": 4.6,
    "copper-nickel": 3.0,
    "copper": 1.8,
    "aluminum": 1.8,
    "admiralty": 1.8,
    "carbon-steel": 3.0,
    "steel": 3.0,
    "titanium": 15.0,
    "": 4.6,
}


def refuse_tape(tube: Tube, condenses: Mask) -> None:
    refuse_where(
        condenses & (tube.tape is not None),
        "a twisted tape is rated in one phase, and this fluid condenses. Remove inside.insert, and "
        "give its maker's inside.film_multiplier and inside.friction_multiplier.",
        "inside.insert.twist",
    )


def erosion_warnings(tube: Tube, velocity: Real, density: Real) -> Findings:
    """Return a finding where a liquid is too fast: beyond the ρV² of water at its limit."""
    found = Findings()
    metal = (tube.liner or tube).metal.name
    for_water = next(v for name, v in _FASTEST.items() if metal.startswith(name))
    limit = for_water * np.sqrt(1e3 / density)
    found.add(
        velocity > 1.005 * limit,
        Kind.EROSION,
        "the liquid reaches {v:velocity}, and over about {limit:velocity} it may erode {metal}. "
        "Use fewer passes or more tubes.",
        v=velocity,
        limit=limit,
        metal=metal or "the tube",
    )
    return found
