"""What it is for a result to meet its target: how closely, and from which side."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from finrate.reports.render.records import TEMPERATURE_DIFFERENCE, Field
from finrate.units.quantities import System, shown_unit

# Half of the last figure that a table shows, in SI, where zero has no figures of its own.
_ABOUT_ZERO = {"fraction": 5e-5, TEMPERATURE_DIFFERENCE: 5e-3}
_OF_A_TEMPERATURE = 0.025  # K, which is under 0.05 °F
# A requirement is met where these are higher (1) or lower (-1). Margins are higher too.
_BETTER = {
    "bundle.duty": 1,
    "bundle.coldest_wall": 1,
    "bundle.hottest_fin": -1,
    "bundle.outlet_quality": -1,
    "bundle.inside_pressure_drop": -1,
    "bundle.outside_pressure_drop": -1,
}
_OUTLET = "bundle.inside_outlet_temperature"
_REQUIRED_BY = {
    "bundle.duty": "bundle.required_duty",
    "bundle.outlet_quality": "bundle.allowed_vapour",
    "bundle.inside_pressure_drop": "inside.allowed_pressure_drop",
    "bundle.outside_pressure_drop": "outside.allowed_pressure_drop",
    _OUTLET: "bundle.required_outlet_temperature",
}
_METAL = "bundle.coldest_wall", "bundle.hottest_fin"  # whose limits the case need not state


class Target(NamedTuple):
    value: float
    allowed: float | None  # the miss that the figures shown hide; None for a zero with a unit
    side: int = 0  # 1 if it is a requirement's boundary and is met from above, or -1 from below


def _half_a_figure(field: Field, value: float, system: System) -> float | None:
    if field.quantity == "temperature":
        return _OF_A_TEMPERATURE
    least = _ABOUT_ZERO.get(field.quantity)
    if value == 0:
        return least
    factor = shown_unit(field.quantity, system).factor if field.has_unit else 1.0
    figures = 3 if field.quantity == "fraction" else 4
    last_place = math.floor(math.log10(abs(value) / factor)) - figures + 1
    return max(0.5 * 10.0**last_place * factor, least or 0.0)


def _side(field: Field, value: float, values: Mapping[str, object]) -> int:
    """Return the side on which a requirement is met, if this target is its boundary."""
    if field.path.endswith("_margin"):
        return 1 if value == 0 else 0
    if field.path in _METAL:
        return _BETTER[field.path]
    required = values.get(_REQUIRED_BY.get(field.path, ""))
    if not (isinstance(required, float) and value != 0 and math.isclose(required, value)):
        return 0
    if field.path == _OUTLET:
        ambient = values.get("outside.temperature")
        return -1 if isinstance(ambient, float) and ambient < value else 1
    return _BETTER[field.path]


def target_of(field: Field, value: float, values: Mapping[str, object], system: System) -> Target:
    """Return the target of this value for a result, in a case with these `values`."""
    return Target(value, _half_a_figure(field, value, system), _side(field, value, values))
