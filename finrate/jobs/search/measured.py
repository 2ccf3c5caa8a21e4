"""A table's columns of measured results: set beside the rated ones, and held to a heat balance."""

from collections.abc import Mapping

import numpy as np

from finrate.findings import Finding, Findings
from finrate.jobs.rating.rated import RatedPoints
from finrate.kinds import Kind
from finrate.numeric import Array, Real, choose, magnitude
from finrate.physics.bundle.rating import Bundle
from finrate.reports.render.records import Field

_POOR_BALANCE = 0.1
_NEAR_SATURATION = 1.0  # K, within which a temperature does not tell a pure fluid's enthalpy
_INSIDE, _OUTSIDE = "bundle.inside_outlet_temperature", "bundle.outside_outlet_temperature"


def measured_field(result: Field) -> Field:
    """Return the field under which a measured result is reported."""
    return Field(f"measured.{result.path}", "measured", result.quantity)


def _inside_duty(bundle: Bundle, outlet: Array) -> Real:
    fluid = bundle.fluid
    duty = bundle.inside_mass_flow * magnitude(fluid.enthalpy - bundle.leaving.enthalpy(outlet))
    if fluid.entering.wet is None:
        return duty
    bubble, dew, merged = fluid.boundaries_at(bundle.outlet_pressure)
    is_flat = (merged < 0.5) & (dew - bubble < _NEAR_SATURATION)
    return choose(is_flat & (magnitude(outlet - bubble) < _NEAR_SATURATION), np.nan, duty)


def _outside_duty(bundle: Bundle, outlet: Array) -> Real:
    air = bundle.gas
    duty = bundle.outside_mass_flow * magnitude(air.entering.enthalpy(outlet) - air.enthalpy)
    if bundle.humidity is None:
        return duty
    return choose(bundle.humidity.wet_share > 0, np.nan, duty)  # its latent heat is not measured


def _balance_warnings(bundle: Bundle, measured: Mapping[str, Array]) -> Findings:
    duties: dict[str, Real] = {}
    if _INSIDE in measured:
        duties["the inside outlet"] = _inside_duty(bundle, measured[_INSIDE])
    if _OUTSIDE in measured:
        duties["the outside outlet"] = _outside_duty(bundle, measured[_OUTSIDE])
    if "bundle.duty" in measured:
        duties["the measured duty"] = measured["bundle.duty"]
    found = Findings()
    for first, second in list(zip(duties, list(duties)[1:], strict=False)):
        one = duties[first]
        two = duties[second]
        apart = 2 * magnitude(one - two) / (one + two)
        found.add(
            apart > _POOR_BALANCE,
            Kind.HEAT_BALANCE,
            f"the measurements do not balance: {first} gives {{one:duty}}, and {second} "
            "{two:duty}, which is {apart:fraction} apart. Check the flows and the thermometers "
            "before you trust this row.",
            first,
            one=one,
            two=two,
            apart=apart,
        )
    return found


def with_balance_checked(rated: RatedPoints, measured: Mapping[str, Array]) -> RatedPoints:
    """Return the ratings, with a warning for each whose measurements give two different duties."""
    if len(measured) < 2:
        return rated
    parts = []
    for part in rated.parts:
        more: list[Finding] = []
        if part.rating and part.rating.whole:
            own = {path: values[rated.positions(part)] for path, values in measured.items()}
            with np.errstate(invalid="ignore"):  # a cell may be empty
                more = _balance_warnings(part.rating.whole, own)
        parts.append(part._replace(input_findings=[*part.input_findings, *more]))
    return RatedPoints(rated.shape, parts)
