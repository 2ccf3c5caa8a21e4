"""A side's stream: its fluid, its flow and its state. A tube with given films needs none."""

import re

import numpy as np

from finrate.findings import Refusal, uniform
from finrate.inputs.case.checker import Checker
from finrate.inputs.case.moisture import with_moisture
from finrate.inputs.case.saturation import Inlet, vapour_inlet
from finrate.inputs.case.substances import substance_of
from finrate.inputs.document.alternatives import FLOWS
from finrate.kinds import Kind
from finrate.numeric import Real, known
from finrate.physics.fluids import air
from finrate.physics.fluids.equivalents import as_solution_if_cold, without_traces
from finrate.physics.model import Stream, Substance
from finrate.units.expressions import GAS_CONSTANT

_COMPRESSED = 1.5e5  # Pa
_HIGHEST_DEW = 373.15  # K
_LEAST_QUALITY = 0.01  # below which there is nothing to condense
_DAMP_GASES = r"(?i)\b(air|flue|exhaust|stack)\b"


def _intake_moles(check: Checker, side: str) -> Real | None:
    """Return the moles that a compressor draws in, from their volume at its intake."""
    volume = check.number(f"{side}.intake_flow")
    if volume is None:
        return None
    check.need("outside.temperature", why="a compressor is taken to draw in ambient air")
    temperature = check.number("outside.temperature", np.nan)
    atmosphere = air.pressure_at(check.number("outside.elevation", 0.0))
    pressure = check.number("outside.pressure", atmosphere)
    check.notes.note(
        True,
        "The inside flow is what the compressor draws in, at {t:temperature} and {p:pressure}.",
        t=temperature,
        p=pressure,
    )
    return pressure * volume / (GAS_CONSTANT * temperature)


def _default_pressure(check: Checker, side: str, substance: Substance) -> Real:
    compressible = (
        substance.source in ("air", "coolprop", "mixture")
        and "INCOMP" not in substance.name.upper()
    )
    check.warnings.add(
        side == "inside" and compressible,
        Kind.DEFAULT_TAKEN,
        "inside.pressure is not given, so the {name} is taken at one atmosphere.",
        name=substance.words,
    )
    return air.pressure_at(check.number(f"{side}.elevation", 0.0))


def _stream_as_given(check: Checker, side: str, substance: Substance, inlet: Inlet) -> Stream:
    if side == "outside":
        check.only_one(*FLOWS[side], "fans.curve")
        velocity = check.number("outside.face_velocity")
    else:
        check.only_one(*FLOWS[side])
        velocity = check.number("inside.velocity")
    check.only_one(f"{side}.pressure", f"{side}.elevation")
    pressure = inlet.pressure
    if pressure is None:
        pressure = _default_pressure(check, side, substance)
    standard_flow = _intake_moles(check, side)
    if check.has(f"{side}.standard_flow"):
        standard_flow = check.number(f"{side}.standard_flow")
    stream = Stream(
        substance,
        pressure,
        mass_flow=check.number(f"{side}.mass_flow"),
        velocity=velocity,
        volume_flow=check.number(f"{side}.volume_flow"),
        standard_flow=standard_flow,
        mass_velocity=check.number(f"{side}.mass_velocity"),
        pressure_given=inlet.pressure is not None,
        quality=inlet.quality,
        nozzle_diameter=check.number(f"{side}.nozzle_diameter"),
        allowed_drop=check.number(f"{side}.allowed_pressure_drop"),
        condensing=inlet.condensing,
    )
    if inlet.quality is not None and not stream.has_flow:
        check.refuse(
            inlet.quality < _LEAST_QUALITY,
            "with no vapour at the inlet there is nothing to condense. Give inside.mass_flow.",
            "inside.quality",
        )
    return stream


def _is_air(substance: Substance) -> bool:
    return substance.name.lower().removeprefix("heos::") == "air"


def _warn_of_dry_gas_outside(check: Checker, substance: Substance) -> None:
    """Warn of a gas that is taken as dry, and is cooled by fins that water could condense on."""
    if substance.source == "gas":  # a flue gas's analysis is often of the dry gas
        remedy = "its H2O in outside.composition, or outside.humidity: 0 %"
    elif substance.given and re.search(_DAMP_GASES, substance.words):
        remedy = "outside.composition"
    elif _is_air(substance):
        remedy = "outside.humidity, or 0 %"
    else:
        return
    highest_dew_point = np.minimum(check.number("outside.temperature", 0), _HIGHEST_DEW)
    check.warnings.add(
        check.number("inside.temperature", np.inf) < highest_dew_point,
        Kind.TAKEN_AS_DRY,
        "the {fluid} outside is cooled, and is taken as dry. If water condenses on the fins, the "
        f"duty can be half as much again. Give {remedy}.",
        "outside.humidity",
        fluid=substance.words,
    )


def _warn_of_dry_compressed_air(check: Checker, stream: Stream) -> None:
    cooled = check.number("outside.temperature", np.inf) < check.number("inside.temperature", 0)
    check.warnings.add(
        cooled & (stream.pressure > _COMPRESSED),
        Kind.TAKEN_AS_DRY,
        "the inside air is taken as dry, and compressed air that is cooled mostly drops water, "
        "which can add a third to the duty. Give inside.humidity, as in 80 % at 30 C, or 0 %.",
        "inside.humidity",
    )


def _warn_of_gas_assumptions(check: Checker, side: str, stream: Stream) -> None:
    """Warn where a gas is taken as dry, and may not be."""
    said_dry = check.text(f"{side}.fluid", "").lower().startswith("dry ")
    if stream.moisture is not None or said_dry:
        return
    if side == "outside":
        _warn_of_dry_gas_outside(check, stream.substance)
    elif _is_air(stream.substance):
        _warn_of_dry_compressed_air(check, stream)


def _mixture_as_rated(check: Checker, side: str, stream: Stream, inlet: Real) -> Substance:
    """Return what a mixture is rated as. Only a vapour that is cooled inside keeps its traces."""
    from finrate.physics.fluids.curves import condensing_traces

    substance = as_solution_if_cold(stream.substance, inlet, stream.pressure)
    outside = check.number("outside.temperature", inlet)
    if side == "outside" or stream.moisture is not None or not uniform(outside < inlet):
        return without_traces(substance)
    try:
        return condensing_traces(substance, stream.pressure, inlet, outside)
    except Refusal:  # the rating will meet it again, and say where
        return substance


def _stream(check: Checker, side: str, substance: Substance, inlet: Inlet) -> Stream:
    """Return a side's stream, with its water, and with a mixture as it will be rated."""
    stream = _stream_as_given(check, side, substance, inlet)
    stream = with_moisture(check, side, stream, inlet.temperature)
    stream = stream._replace(substance=air.at_pressure(stream.substance, stream.pressure))
    _warn_of_gas_assumptions(check, side, stream)
    if stream.substance.source == "mixture" and not check.incomplete:
        rated_as = _mixture_as_rated(check, side, stream, known(inlet.temperature))
        stream = stream._replace(substance=rated_as)
    return stream


def inlet_and_stream(
    check: Checker, side: str, condensing: bool, flows: bool, flow_is_given: bool
) -> tuple[Inlet, Stream | None]:
    """Return the state in which a side's fluid enters, and its stream if it `flows`."""
    substance = substance_of(check, side, condensing)
    if condensing and substance and not substance.given:
        if not flow_is_given:  # it must all condense
            substance = without_traces(substance)
        inlet = vapour_inlet(check, substance)
    else:
        pressure = check.number(f"{side}.pressure")
        temperature = check.number(f"{side}.temperature")
        inlet = Inlet(pressure, temperature, None, condensing)
        if flows:
            check.need(f"{side}.temperature", why="the fluid's properties depend on it")
    if flows and substance:
        return inlet, _stream(check, side, substance, inlet)
    return inlet, None
