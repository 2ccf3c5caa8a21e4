"""Where a liquid boils, for those whose source does not say."""

import numpy as np

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import Real
from finrate.physics.fluids import water
from finrate.physics.fluids.fluid import Fluid
from finrate.physics.model import Side


def stated_boiling_point(fluid: Fluid, side: Side) -> Real | None:
    """Return the case's own, or water's for a liquid with no name that is plainly water."""
    if side.boiling_point is not None:
        return side.boiling_point
    known = fluid.source.known
    if known.boiling or not (known.is_water and fluid.stream.pressure_given):
        return None
    return np.asarray(np.vectorize(water.boiling_point)(fluid.pressure))[()]


def boiling_warnings(fluid: Fluid, side: Side, wall: Real) -> Findings:
    """Return a finding if a liquid, or its hottest `wall`, is above that boiling point."""
    found = Findings()
    limit = stated_boiling_point(fluid, side)
    if limit is None or not fluid.is_liquid:
        return found
    hottest = np.maximum(wall, fluid.inlet)
    found.add(
        hottest > limit,
        Kind.WALL_BOILS,
        "the {fluid} would boil: it or its wall reaches {t:temperature}, and its boiling point is "
        "{limit:temperature}. The rating assumes that it does not.",
        "inside.fluid",
        fluid=fluid.name,
        t=hottest,
        limit=limit,
    )
    return found
