"""The water in each side's gas: from its humidity or its composition, and in its flow."""

import numpy as np

from finrate.findings import Refusal
from finrate.inputs.case.checker import Checker
from finrate.inputs.document.alternatives import HUMIDITIES
from finrate.kinds import Kind
from finrate.numeric import Real, known
from finrate.physics.fluids import air
from finrate.physics.fluids.library import molar_mass
from finrate.physics.fluids.source import Phase
from finrate.physics.model import AIR, Stream

_MOST_WATER = 0.97  # by mole
_NOTABLE_WATER = 0.002  # by mole: from here a flow's basis matters
_MOSTLY_STEAM = 0.6  # by mole: from here nobody means a dry basis
_FREEZING = 273.15  # K


def _dry_molar_mass(stream: Stream, key: str) -> Real:
    """Return the molar mass of the dry gas that this humidity is for, or refuse the key."""
    from finrate.physics.fluids.curves import source_of

    side, word = key.split(".")
    substance = stream.substance
    source = source_of(substance, side)
    has_water = "Water" in dict(substance.parts) or substance.name in ("Water", "steam")
    is_named_gas = not substance.given and Phase.VAPOUR in source.phases
    if has_water or not is_named_gas or source.molar_mass is None:
        raise Refusal(
            f"{key} is for a dry gas that is named, which the {{fluid}} is not. Remove it.",
            key,
            fluid=substance.words,
        )
    if word == "wet_bulb" and substance != AIR:
        raise Refusal(f"{key} is for air. Give {side}.dew_point or {side}.humidity.", key)
    return source.molar_mass


def _water_share(check: Checker, key: str, stream: Stream, temperature: Real) -> Real:
    """Return water's share by mole, from whichever measure of humidity is given."""
    from finrate.physics.fluids import humid

    side, word = key.split(".")
    value = known(check.number(key))
    dry_mass = _dry_molar_mass(stream, key)
    pressure = stream.pressure
    check.warnings.add(
        pressure > humid.HIGHEST_PRESSURE,
        Kind.FLUID_DATA,
        "a humid gas is modelled up to {most:pressure}. Above that, put its water in "
        f"{side}.composition.",
        key,
        most=humid.HIGHEST_PRESSURE,
    )
    if word == "humidity_ratio":
        return humid.share_of(value, dry_mass)
    if word == "moisture":
        return np.asarray(value)[()]
    saturated_at = temperature if word == "humidity" else value
    check.notes.note(
        saturated_at < _FREEZING,
        f"Below freezing, {key} is taken over ice, as in the ASHRAE Handbook. A weather station "
        "gives it over water.",
    )
    if word == "wet_bulb":
        return humid.wet_bulb_share(temperature, value, pressure, dry_mass)
    saturated = humid.saturated_share(saturated_at, pressure)
    return np.asarray(value * saturated if word == "humidity" else saturated)[()]


def _split_flue_gas(check: Checker, stream: Stream, humidity: str | None) -> Stream:
    """Return a flue gas as its dry parts, its water and its SO₃."""
    parts = dict(stream.substance.parts)
    moisture = parts.pop("Water", None)
    trioxide = parts.pop("SulfurTrioxide", 0.0)
    check.refuse(
        bool(humidity and moisture),
        f"{humidity} and the composition both give the gas's water. Remove one.",
        humidity or "",
    )
    check.refuse(
        bool(trioxide and not (humidity or moisture)),
        "an acid dew point needs the gas's water as well as its SO3. Add H2O.",
        "outside.composition",
    )
    dioxide = parts.get("SulfurDioxide", 0.0)
    dry_total = sum(parts.values())
    dry = tuple((name, share / dry_total) for name, share in parts.items())
    substance = stream.substance._replace(parts=dry)
    return stream._replace(
        substance=substance, moisture=moisture, trioxide=trioxide, dioxide=dioxide
    )


def _humidified(check: Checker, key: str, stream: Stream, temperature: Real) -> Stream:
    try:
        share = _water_share(check, key, stream, temperature)
    except Refusal as refusal:
        check.refuse(True, refusal.finding.text, key, **refusal.finding.values)
        return stream
    check.refuse(
        np.logical_not(share < _MOST_WATER),
        f"{key} is not possible at {{t:temperature}} and {{p:pressure}}. Check it; for a "
        "compressor's discharge, give the humidity as it was drawn in: 80 % at 30 C.",
        key,
        t=temperature,
        p=stream.pressure,
    )
    substance = stream.substance
    substance = air.at_pressure(substance, stream.pressure)
    substance = substance._replace(words=f"humid {substance.words}")
    return stream._replace(substance=substance, moisture=share)


def _no_more_than_saturated(check: Checker, side: str, stream: Stream, temperature: Real) -> Stream:
    """Return a gas outside as saturated at most. Inside, the excess enters as a liquid."""
    from finrate.physics.fluids.humid import SATURATED, saturated_share

    moisture = known(stream.moisture)
    most = saturated_share(temperature, stream.pressure)
    if side == "outside":
        held = np.minimum(moisture, most)
        return stream._replace(moisture=held, excess_moisture=moisture - held)
    check.warnings.add(
        moisture > SATURATED * most,
        Kind.UNUSUAL_VALUE,
        "at {t:temperature} the inside gas can hold only {share:fraction} of its water, and the "
        "rest is taken to enter as a liquid. Check its humidity and its temperature.",
        "inside.temperature",
        t=temperature,
        share=most / np.maximum(moisture, 1e-30),
    )
    return stream


def _water_by_mole_and_mass(stream: Stream, side: str) -> tuple[Real, Real]:
    if stream.moisture is None:
        parts = stream.substance.parts
        masses = {name: share * molar_mass(name) for name, share in parts}
        return dict(parts)["Water"], masses["Water"] / sum(masses.values())
    from finrate.physics.fluids.curves import source_of
    from finrate.physics.fluids.humid import ratio_of

    ratio = ratio_of(stream.moisture, known(source_of(stream.substance, side).molar_mass))
    return stream.moisture, ratio / (1 + ratio)


def _on_a_wet_basis(check: Checker, side: str, stream: Stream) -> Stream:
    """Return a humid stream with its water in its flow, and say how that flow was read."""
    by_mole, by_mass = _water_by_mole_and_mass(stream, side)
    key = f"{side}.flow_basis"
    if check.text(key) != "dry":
        is_metered = stream.mass_flow is not None or stream.standard_flow is not None
        check.notes.note(
            is_metered & (by_mole > _NOTABLE_WATER) & (by_mole < _MOSTLY_STEAM),
            f"The {side} flow is taken with its water, which is {{share:fraction}} by mole. For a "
            "flow on a dry basis, write dry after its unit.",
            share=by_mole,
        )
        return stream
    if stream.mass_flow is not None:
        share = by_mass
        stream = stream._replace(mass_flow=stream.mass_flow / (1 - by_mass))
    elif stream.standard_flow is not None:
        share = by_mole
        stream = stream._replace(standard_flow=stream.standard_flow / (1 - by_mole))
    else:
        text = f"a dry basis is for {side}.mass_flow or {side}.standard_flow. Give one of those."
        check.refuse(True, text, key)
        return stream
    text = f"The {side} flow is on a dry basis, and its water adds {{more:fraction}} to it."
    check.notes.note(True, text, more=share / (1 - share))
    return stream


def with_moisture(check: Checker, side: str, stream: Stream, temperature: Real | None) -> Stream:
    """Return the stream with its water's share, and with that water in its flow."""
    check.only_one(*HUMIDITIES[side])
    key = next((each for each in HUMIDITIES[side] if each in check.values), None)
    if stream.substance.source == "gas":
        stream = _split_flue_gas(check, stream, key)
    if temperature is None:
        return stream
    if key is not None:
        stream = _humidified(check, key, stream, temperature)
    if stream.moisture is not None:
        stream = _no_more_than_saturated(check, side, stream, temperature)
    if stream.moisture is None and "Water" not in dict(stream.substance.parts):
        return stream
    return _on_a_wet_basis(check, side, stream)
