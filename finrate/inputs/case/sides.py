"""A side of the tube: its film or its stream, its fouling and its temperature."""

from finrate.inputs.case.checker import Checker
from finrate.inputs.document.alternatives import FLOWS, HUMIDITIES
from finrate.physics.model import Side

# In a bundle these stand in for a side's flow.
_IN_PLACE_OF_FLOW = {
    "outside": ("bundle.air_outlet_temperature", "fans.curve"),
    "inside": ("bundle.required_outlet_temperature",),
}


def is_saturated(check: Checker) -> bool:
    """Return whether the inside fluid is there to be condensed, so that it needs no flow."""
    return check.text("inside.fluid", "").lower() == "steam" or check.has("inside.quality")


def _require_flow(check: Checker, side: str, whole_bundle: bool, condensing: bool) -> None:
    commonest = FLOWS[side][:2]  # the message names only these
    if whole_bundle:
        if not condensing:
            why = "a bundle's duty needs both flows"
            check.need(*commonest, *_IN_PLACE_OF_FLOW[side], why=why, also=FLOWS[side])
        return
    can_be_marched = check.has("tube.finned_length") and check.has("outside.temperature")
    if not (condensing and can_be_marched):
        check.need(f"{side}.film_coefficient", *commonest, also=FLOWS[side])


def build_side(check: Checker, side: str, whole_bundle: bool) -> Side:
    """Return the "outside" or the "inside"."""
    film = f"{side}.film_coefficient"
    film_is_used = f"{film} is given, and is used instead"
    condensing = side == "inside" and is_saturated(check)
    flow_is_given = check.meant(*FLOWS[side], *_IN_PLACE_OF_FLOW[side])
    needs_flow = (whole_bundle or not check.meant(film)) and side not in check.broken
    if needs_flow:
        _require_flow(check, side, whole_bundle, condensing)
    else:
        check.unused(FLOWS[side], film_is_used)
    flows = needs_flow and (condensing or flow_is_given)

    temperature = check.number(f"{side}.temperature")
    stream = None
    if flows or condensing:
        from finrate.inputs.case.streams import inlet_and_stream

        inlet, stream = inlet_and_stream(check, side, condensing, flows, flow_is_given)
        temperature = inlet.temperature
        if flows and condensing and not inlet.condensing:  # it is superheated steam
            _require_flow(check, side, whole_bundle, condensing=False)
        condensing = inlet.condensing
    if not (flows or condensing):
        check.unused([*HUMIDITIES[side], f"{side}.composition"], film_is_used)
    return Side(
        film_coefficient=check.number(film),
        fouling=check.number(f"{side}.fouling", 0.0),
        temperature=temperature,
        stream=stream,
        multiplier=check.number(f"{side}.film_multiplier", 1.0),
        minimum_temperature=check.number(f"{side}.minimum_temperature"),
        boiling_point=check.number(f"{side}.boiling_point"),
    )
