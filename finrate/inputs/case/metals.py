"""The metal of the tube, the fins or the liner: from the library, with any properties given."""

import numpy as np

from finrate.inputs.case.checker import Checker
from finrate.inputs.document.keys import METAL_PROPERTIES, PREDICTED_BOND_KEYS
from finrate.numeric import Real, choose, magnitude
from finrate.physics.materials import Metal
from finrate.physics.metals import METALS

ELASTIC_PROPERTIES = ("expansion_coefficient", "youngs_modulus", "poisson_ratio")
_SAME_METAL = 0.3  # the share by which two conductivities of one metal may differ


def _given_properties(check: Checker, part: str) -> dict[str, Real]:
    """Return the properties that the case gives, by their names in a Metal."""
    given = {}
    for word, attribute in METAL_PROPERTIES.items():
        value = check.number(f"{part}.{word}")
        if value is not None:
            given[attribute] = value
    return given


def _with_properties(metal: Metal, given: dict[str, Real]) -> Metal:
    sources = {name: source for name, source in metal.sources.items() if name not in given}
    if "conductivity" in given:
        metal = metal._replace(conductivity=given["conductivity"], conductivity_table=())
        sources.pop("conductivity_table", None)
    return metal._replace(
        density=given.get("density", metal.density),
        expansion=given.get("expansion", metal.expansion),
        youngs_modulus=given.get("youngs_modulus", metal.youngs_modulus),
        poisson_ratio=given.get("poisson_ratio", metal.poisson_ratio),
        sources=sources,
    )


def _unnamed_metal(given: dict[str, Real]) -> Metal | None:
    if "conductivity" not in given:
        return None
    return _with_properties(Metal("", given["conductivity"]), given)


def build_metal(check: Checker, part: str, default: Metal | None = None) -> Metal | None:
    """Return a part's metal. The fins have the tube's as their `default`."""
    name = check.text(f"{part}.material")
    metal = METALS[name] if name else default
    given = _given_properties(check, part)
    if not given:
        return metal
    if metal is None:
        return _unnamed_metal(given)
    if name is None and "conductivity" in given:
        # Far from the tube's conductivity the fins are another metal, which inherits nothing.
        unlike = magnitude(given["conductivity"] / metal.conductivity - 1) > _SAME_METAL
        if np.all(unlike):
            return _unnamed_metal(given)
        if metal.density is not None:
            given.setdefault("density", choose(unlike, np.nan, metal.density))
        if check.meant(*PREDICTED_BOND_KEYS):
            lacks_elastic = not all(check.has(f"{part}.{word}") for word in ELASTIC_PROPERTIES)
            check.refuse(
                unlike & lacks_elastic,
                "fins.material is missing: a predicted bond needs it. Add it.",
                "fins.conductivity",
            )
    return _with_properties(metal, given)
