"""The inlet state of a vapour that is there to be condensed."""

from typing import NamedTuple

import numpy as np

from finrate.findings import Refusal, uniform
from finrate.inputs.case.checker import Checker
from finrate.inputs.document.alternatives import SATURATION_SLACK
from finrate.numeric import Real, anywhere, magnitude
from finrate.physics.model import Stream, Substance

_WIDEST_GLIDE = 50.0  # K, that is searched if the other side has no temperature


class Inlet(NamedTuple):
    pressure: Real | None
    temperature: Real | None
    quality: Real | None  # None unless it is saturated
    condensing: bool


def _saturation(check: Checker, substance: Substance, key: str) -> tuple[Real, Real, Real]:
    """Return the pressure, the bubble point and the dew point, from the state that `key` gives."""
    from finrate.physics.fluids.curves import saturation, source_of

    source = source_of(substance, "inside")
    if len(source.phases) == 1:
        raise Refusal(
            "inside.quality is for a fluid that condenses, which {fluid} is not. For a gas or a "
            "liquid, give inside.temperature instead.",
            "inside.quality",
            fluid=substance.words,
        )
    stated = check.number(key, np.nan)
    pressure, dome = saturation(source, check.number("inside.pressure"), stated)
    quantity = key.removeprefix("inside.")
    check.refuse(
        np.isnan(pressure),
        f"{{fluid}} at {{value:{quantity}}} is outside the range covered for condensing, from its "
        "triple point to near its critical point. Check the value and its unit.",
        key,
        fluid=substance.words,
        value=stated,
    )
    return pressure, dome.bubble, dome.dew


def _wet_temperature(stream: Stream, dew: Real, outside: Real | None) -> Real:
    """Return the temperature at which a mixture has its quality, on a curve that may bend."""
    from finrate.physics.fluids.fluid import Fluid

    colder = dew - _WIDEST_GLIDE if outside is None else np.minimum(outside, dew - 1)
    fluid = Fluid(stream, dew, colder, "inside")
    return fluid.entering.temperature(fluid.enthalpy)


def _check_that_it_condenses(
    check: Checker, substance: Substance, key: str, saturated: Real
) -> None:
    outside = check.number("outside.temperature")
    if outside is None:
        return
    check.refuse(
        outside >= saturated,
        "{fluid} at {t:temperature} cannot condense with {outside:temperature} outside, and "
        "boiling is not rated. Check its pressure, and the outside temperature.",
        key,
        fluid=substance.words,
        t=saturated,
        outside=outside,
    )


def _check_that_it_is_saturated(
    check: Checker, substance: Substance, pressure: Real, given: Real, saturated: Real
) -> None:
    check.refuse(
        magnitude(given - saturated) > SATURATION_SLACK,
        "{fluid} at {p:pressure} condenses at {saturated:temperature}, not {given:temperature}. "
        "For a saturated inlet give its pressure or its temperature, not both.",
        "inside.temperature",
        fluid=substance.words,
        p=pressure,
        saturated=saturated,
        given=given,
    )


def vapour_inlet(check: Checker, substance: Substance) -> Inlet:
    """Return the inside vapour's whole state, from as much of it as the case gives."""
    check.need("inside.pressure", "inside.temperature", why="a saturated inlet needs its state")
    unknown = Inlet(None, None, check.number("inside.quality"), condensing=True)
    key = "inside.pressure" if check.has("inside.pressure") else "inside.temperature"
    if not check.has(key):
        return unknown
    try:
        pressure, bubble, dew = _saturation(check, substance, key)
    except Refusal as refusal:
        check.refuse(True, refusal.finding.text, refusal.finding.key, **refusal.finding.values)
        return unknown

    quality = check.number("inside.quality", 1.0)
    check.refuse(
        substance.table is not None and quality < 1,
        "a table's fluid enters at its dew point with inside.quality: 1. If it is wet, give "
        "inside.temperature instead.",
        "inside.quality",
    )
    outside = check.number("outside.temperature")
    saturated = bubble + quality * (dew - bubble)
    if substance.parts and anywhere(quality < 1) and not anywhere(np.isnan(pressure)):
        saturated = _wet_temperature(Stream(substance, pressure, quality=quality), dew, outside)

    # A temperature beside the pressure is either superheat, or must be that of saturation.
    given = check.number("inside.temperature") if key == "inside.pressure" else None
    may_be_superheated = not check.has("inside.quality")
    if given is not None and may_be_superheated and uniform(given > saturated + SATURATION_SLACK):
        can_condense = outside is None or uniform(outside < saturated)
        return Inlet(pressure, given, None, can_condense)
    _check_that_it_condenses(check, substance, key, saturated)
    if given is not None:
        _check_that_it_is_saturated(check, substance, pressure, given, saturated)
    return Inlet(pressure, saturated, quality, condensing=True)
