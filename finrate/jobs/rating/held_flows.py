"""The options that turn a data sheet's case into a plant, whose flows stay as on the sheet."""

import shlex

from finrate.errors import InputError
from finrate.inputs.document.document import Document
from finrate.jobs.rating.single import rate_document
from finrate.numeric import Real, known
from finrate.units.quantities import System, ascii_label, shown_unit


def _setting(key: str, value: Real, quantity: str, system: System) -> str:
    unit = shown_unit(quantity, system)
    typed = f"{unit.from_si(value):.6g}{ascii_label(unit.label)}"
    return f"--set {shlex.quote(f'{key}={typed}')}"


def options_to_hold_flows(document: Document, system: System) -> list[str]:
    """Return those options, or none if the case cannot be rated as it stands."""
    try:
        bundle = known(rate_document(document).result.whole)
    except InputError:
        return []
    options = []
    if not bundle.exchanger.has_a_given_flow:
        options.append(_setting("inside.mass_flow", bundle.inside_mass_flow, "mass_flow", system))
    if "bundle.air_outlet_temperature" in document.values:
        at_full_speed = bundle.cooler.full_flow / (bundle.face.area * bundle.gas.properties.density)
        options.append(_setting("outside.face_velocity", at_full_speed, "air_velocity", system))
    if {"bundle.required_duty", "bundle.required_outlet_temperature"} <= document.values.keys():
        options.append("--set bundle.required_duty=")
    return options
