"""What a case asks of its bundle: a duty, outlet temperatures, or how much must condense."""

from finrate.inputs.case.checker import Checker
from finrate.inputs.document.alternatives import FLOWS
from finrate.kinds import Kind
from finrate.numeric import Real, magnitude
from finrate.physics.model import Requirement, Side

_DUTY = "bundle.required_duty"
_OUTLET = "bundle.required_outlet_temperature"
_AIR_OUTLET = "bundle.air_outlet_temperature"
_VAPOUR = "bundle.allowed_vapour"
REQUIREMENT_KEYS = _DUTY, _OUTLET, _AIR_OUTLET, _VAPOUR

# K. A vapour may leave as liquid at the temperature at which it came.
_CONDENSING_SLACK = 1.0


def _warn_of_moving_flow(check: Checker, side: str, outlet: str) -> None:
    """Warn that a flow which follows from a data sheet's own point moves at another point."""
    if not check.has(outlet) or check.meant(*FLOWS[side]):
        return
    changed = check.document.changed
    causes = changed & {f"{side}.temperature", f"{side}.fluid", _DUTY}
    if side == "outside" and not check.has(_DUTY):
        causes |= changed & {*FLOWS["inside"], "inside.temperature", _OUTLET}
    if causes and outlet not in changed:
        check.warnings.add(
            True,
            Kind.FLOW_MOVES,
            f"the {side} flow follows from {outlet}, and so it moves with {min(causes)}. To rate "
            f"the same plant at another point, give {side}.mass_flow.",
            outlet,
        )


def _check_outlet(check: Checker, key: str, inside: Real, outside: Real, slack: float) -> None:
    outlet = check.number(key)
    if outlet is None:
        return
    check.refuse(
        (inside + slack - outlet) * (outlet - outside) <= 0,
        f"{key}, {{outlet:temperature}}, must lie between the two inlet temperatures, "
        "{inside:temperature} and {outside:temperature}.",
        key,
        outlet=outlet,
        inside=inside,
        outside=outside,
    )


def build_requirement(check: Checker, outside: Side, inside: Side | None) -> Requirement:
    """Return what is asked of the bundle, and refuse outlets that the inlets cannot give."""
    requirement = Requirement(
        duty=check.number(_DUTY),
        outlet_temperature=check.number(_OUTLET),
        air_outlet_temperature=check.number(_AIR_OUTLET),
        allowed_vapour=check.number(_VAPOUR),
    )
    if inside is None or inside.temperature is None or outside.temperature is None:
        return requirement
    check.refuse(
        magnitude(inside.temperature - outside.temperature) < 1e-6,
        "both fluids enter at {t:temperature}, so no heat flows. Check the temperatures.",
        "inside.temperature",
        t=inside.temperature,
    )
    slack = 0.0
    if inside.stream and inside.stream.condensing:
        slack = _CONDENSING_SLACK
    _check_outlet(check, _OUTLET, inside.temperature, outside.temperature, slack)
    _check_outlet(check, _AIR_OUTLET, inside.temperature, outside.temperature, slack=0.0)
    _warn_of_moving_flow(check, "inside", _OUTLET)
    _warn_of_moving_flow(check, "outside", _AIR_OUTLET)
    return requirement
