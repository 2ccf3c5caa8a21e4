"""The temperatures below which a tube's wall must not fall."""

from typing import NamedTuple

import numpy as np

from finrate.numeric import Real, Words, choose, choose_words, present
from finrate.physics.fluids import hydrates, water
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.fluids.humid import dew_point
from finrate.physics.fluids.source import Event

_NEVER_REACHED = 173.15  # K; a freezing point below this is no limit for an air cooler
_MOST_WATER = 0.5  # by mole, of what is still a wet gas


class ColdLimits(NamedTuple):
    """Each is None if it does not apply, or NaN at the points where it does not."""

    freezing: Real | None
    hydrate: Real | None
    minimum: Real | None  # the user's
    hydrates_possible: Real | None = None  # below this, in a gas that the equation does not cover
    gravity: float = np.nan  # γ, of a gas that it does cover
    hydrates_in_doubt: Real | None = None  # below this, the wall is within the method's error
    is_wet_gas: bool = False

    @property
    def highest(self) -> Real | None:
        known = [each for each in (self.freezing, self.hydrate, self.minimum) if each is not None]
        return np.fmax.reduce(np.broadcast_arrays(*known))[()] if known else None

    @property
    def cause(self) -> Words:
        """Which of them is the highest."""
        cause: Words = "freezing point"
        for limit, name in (self.hydrate, "hydrate point"), (self.minimum, "minimum temperature"):
            if limit is not None:
                cause = choose_words(limit == self.highest, name, cause)
        return cause


def _dry_gas_and_water(fluid: Fluid) -> tuple[dict[str, float], Real]:
    """Return the dry parts and the water of a wet gas, by mole; or no parts for any other fluid."""
    substance = fluid.stream.substance
    moisture = fluid.stream.moisture
    dry = dict(fluid.source.composition)
    if moisture is None:
        moisture = dry.pop("Water", dict(substance.left_out).get("Water", 0.0))
    if not np.any(moisture) or np.max(moisture) > _MOST_WATER:
        return {}, 0.0
    total = sum(dry.values())
    return {name: share / total for name, share in dry.items()}, moisture


def _water_dew_point(fluid: Fluid, moisture: Real) -> Real:
    """Return the water dew point: a mixture's own, unless a hydrocarbon condenses first."""
    ideal = dew_point(moisture, fluid.pressure)
    own = fluid.boundaries.dew
    if "Water" not in dict(fluid.source.composition):
        return ideal
    return choose(own > 1, np.minimum(own, ideal), ideal)


def _freezing_point(fluid: Fluid) -> Real | None:
    if fluid.source.known.is_water:  # a vapour has none until it condenses
        return (
            water.FREEZING if fluid.is_liquid else np.minimum(water.FREEZING, fluid.boundaries.dew)
        )
    end = fluid.limits(fluid.pressure)[0][-1]
    if end.event is not Event.FREEZES:
        return None
    return present(end.temperature > _NEVER_REACHED, end.temperature)


def hydrate_point_if_wet(fluid: Fluid) -> Real | None:
    """Return where a natural gas that is given with no water would form hydrates, had it some."""
    stream = fluid.stream
    if stream.moisture is not None or "Water" in dict(stream.substance.left_out):
        return None
    parts = dict(fluid.source.composition)
    if not parts or "Water" in parts or not hydrates.is_natural_gas(parts):
        return None
    if hydrates.is_sweet_natural_gas(parts):
        return hydrates.hydrate_temperature(fluid.pressure, hydrates.gravity(parts))
    return hydrates.hydrates_possible_below(parts, fluid.pressure)


def cold_limits(fluid: Fluid, minimum: Real | None) -> ColdLimits:
    """Return a fluid's limits at its inlet pressure. A gas's are no higher than its dew point."""
    dry, moisture = _dry_gas_and_water(fluid)
    if not dry or fluid.is_liquid:
        return ColdLimits(_freezing_point(fluid), None, minimum)
    dew = _water_dew_point(fluid, moisture)
    ice = np.minimum(dew, water.FREEZING)
    limits = ColdLimits(ice, None, minimum, is_wet_gas=True)
    if hydrates.is_sweet_natural_gas(dry):
        gravity = hydrates.gravity(dry)
        forms = hydrates.hydrate_temperature(fluid.pressure, gravity)
        limits = limits._replace(hydrate=np.minimum(forms, dew), gravity=gravity)
    elif minimum is None:
        forms = hydrates.hydrates_possible_below(dry, fluid.pressure)
        matters = hydrates.is_natural_gas(dry) or forms > water.FREEZING
        limits = limits._replace(hydrates_possible=present(matters, np.minimum(forms, dew)))
    elif hydrates.is_natural_gas(dry):  # the user's limit stands, but its sweet part's is told
        forms = hydrates.hydrate_temperature(fluid.pressure, hydrates.sweetened_gravity(dry))
        return limits._replace(hydrates_in_doubt=np.minimum(forms, dew))
    if minimum is not None or not hydrates.is_natural_gas(dry):
        return limits
    return limits._replace(hydrates_in_doubt=np.minimum(forms + hydrates.ERROR, dew))
