"""A data sheet's heat balance: the flows and the duty that follow from what it states."""

from typing import NamedTuple

import numpy as np

from finrate.findings import Findings, Refusal, refuse_where, uniform
from finrate.numeric import Real, choose, known, magnitude
from finrate.physics.fluids.fluid import Fluid, Isobar
from finrate.physics.model import Requirement

_AGREEMENT = 0.02
CONDENSING_IT = "condensing the flow that is given"
INSIDE_OUTLET = "the inside flow and outlet"
Flows = tuple[Real | None, Real | None]  # the inside's and the air's, as far as they are given


class HeatBalance(NamedTuple):
    inside_flow: Real | None  # None for as much as the bundle condenses
    air_flow: Real | None  # None where the fans decide
    duty: Real | None  # required; None if there is none
    notes: Findings
    sensible: bool = False  # the duty is short of the latent heat of wet fins
    follows_outlet: bool = False  # a flow does, and so moves with the inside outlet's pressure


def condensing_duty(inside: Fluid, flow: Real, vapour_left: Real, leaving: Isobar) -> Real:
    return flow * (inside.enthalpy - leaving.with_quality(vapour_left))


def heat_to_outlet(inside: Fluid, temperature: Real, pressure: Real) -> Real:
    """Return the heat that each kg must pass to leave at this temperature and pressure."""
    change = inside.enthalpy - inside.enthalpy_leaving_at(temperature, pressure)
    is_cooled = inside.inlet > inside.other
    # A gas may get there by throttling alone.
    return np.maximum(choose(is_cooled, change, -change), 1e-6 * inside.reach)


def _may_be_wet(inside: Fluid, air: Fluid) -> bool:
    return air.water_dew_point is not None and uniform(air.water_dew_point > inside.inlet)


def _with_wet_fins(
    wanted: Requirement, inside: Fluid, air: Fluid, flows: Flows, change: Real, leaving: Real | None
) -> HeatBalance:
    """Return a balance in which the air's outlet temperature fixes only the sensible heat."""
    key = "bundle.air_outlet_temperature"
    others = wanted._replace(air_outlet_temperature=None)
    if flows[1] is not None and (others.duty is not None or others.outlet_temperature is not None):
        balance = strike_balance(others, inside, air, flows, leaving)
        balance.notes.note(True, f"{key} is not checked, since the fins may be wet.")
        return balance
    if flows[0] is None or flows[1] is None:
        raise Refusal(
            f"the fins may be wet, so {key} does not fix the duty or a flow. Give both flows.", key
        )
    return HeatBalance(*flows, flows[1] * change, Findings(), sensible=True)


def _require_agreement(duties: dict[str, Real]) -> None:
    """Refuse duties that differ from the first. Each is named by what it follows from."""
    names = list(duties)
    for other in names[1:]:
        first = names[0]
        apart = magnitude(duties[other] / duties[first] - 1)
        is_inside = "inside" in other
        refuse_where(
            apart > _AGREEMENT,
            f"the heat balance is out by {{apart:fraction}}: {first} gives {{one:duty}}, and "
            f"{other} gives {{two:duty}}. They must agree within 2 %: correct one, or leave it "
            "out.",
            "bundle.required_outlet_temperature" if is_inside else "bundle.air_outlet_temperature",
            apart=apart,
            one=duties[first],
            two=duties[other],
        )


def _changes(
    wanted: Requirement, inside: Fluid, air: Fluid, leaving: Real | None
) -> dict[str, Real]:
    """Return the heat that each kg passes, for each side whose outlet is asked for."""
    changes = {}
    for fluid, outlet in (inside, wanted.outlet_temperature), (air, wanted.air_outlet_temperature):
        if outlet is not None:
            fluid.require(outlet, fluid.pressure, "at the outlet asked for")
            changes[fluid.side] = magnitude(fluid.enthalpy - fluid.enthalpy_at(outlet))
    if "inside" in changes and leaving is not None:
        change = heat_to_outlet(inside, known(wanted.outlet_temperature), leaving)
        changes["inside"] = np.maximum(change, changes["inside"] / 2)  # lest a flow run away
    return changes


def strike_balance(
    wanted: Requirement, inside: Fluid, air: Fluid, flows: Flows, leaving: Real | None = None
) -> HeatBalance:
    """Return both flows and the required duty, finding by the heat balance what is not given.

    `leaving` is the inside outlet's pressure, once a rating has found it.
    """
    sides = {
        "inside": (inside, wanted.outlet_temperature, "bundle.required_outlet_temperature"),
        "outside": (air, wanted.air_outlet_temperature, "bundle.air_outlet_temperature"),
    }
    flow = dict(zip(sides, flows, strict=True))
    notes = Findings()
    changes = _changes(wanted, inside, air, leaving)
    if "outside" in changes and _may_be_wet(inside, air):
        return _with_wet_fins(wanted, inside, air, flows, changes["outside"], leaving)
    duties = {"bundle.required_duty": wanted.duty} if wanted.duty is not None else {}
    for side in changes:
        if (own := flow[side]) is not None:
            duties[f"the {side} flow and outlet"] = own * changes[side]
    if (allowed := wanted.allowed_vapour) is not None:
        refuse_where(
            inside.entering.wet is None or inside.entering.quality(inside.enthalpy) <= allowed,
            "the {fluid} cannot condense to bundle.allowed_vapour, from its inlet and with this "
            "air. Remove that key, and give bundle.required_outlet_temperature.",
            "bundle.allowed_vapour",
            fluid=inside.name,
        )
    first, duty = next(iter(duties.items()), ("", None))
    if duty is None and inside.stream.condensing and flow["inside"] is not None and changes:
        first = CONDENSING_IT
        left = 0.0 if allowed is None else allowed
        duty = condensing_duty(inside, flow["inside"], left, inside.entering)
    if leaving is None:
        _require_agreement(duties)
    if duty is not None and wanted.duty is None and first != INSIDE_OUTLET:  # the rating says that
        notes.note(True, f"The required duty, {{duty:duty}}, follows from {first}.", duty=duty)
    for side in [each for each in changes if flow[each] is None]:
        _, outlet, key = sides[side]
        if duty is None:
            mend = "Give bundle.required_duty, or one side's flow and outlet temperature."
            raise Refusal(f"the {side} flow cannot be found without a duty. {mend}", key)
        flow[side] = duty / np.maximum(changes[side], 1e-9)
        text = f"The {side} flow, {{w:mass_flow}}, follows from the duty and {{t:temperature}} out."
        notes.note(True, text, w=flow[side], t=outlet)
    derives_air = "outside" in changes and flows[1] is None and first == INSIDE_OUTLET
    follows_outlet = "inside" in changes and (flows[0] is None or derives_air)
    return HeatBalance(flow["inside"], flow["outside"], duty, notes, follows_outlet=follows_outlet)
