"""Whether the inside pressure is gauge or absolute, and over which atmosphere."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

from finrate.errors import BadValue
from finrate.findings import Remark
from finrate.inputs.document.values import read_value
from finrate.inputs.numbers import split_number
from finrate.kinds import Kind
from finrate.units.expressions import ATMOSPHERE
from finrate.units.quantities import System, datum_is_unclear, system_of
from finrate.units.wording import measure

_GAUGE = re.compile(r"(?i)(?:psi|bar|pa|cm2|hg|torr)[ _,-]*\(?(?:g|gauge|gage|ü)(?![a-z])")
_SHARE_THAT_MATTERS = 0.03  # of the absolute pressure


def _datum_matters(values: Mapping[str, object]) -> bool:
    """Return whether the inside fluid may be a vapour or a gas, to which one atmosphere matters."""
    if "inside.quality" in values:
        return True
    if "inside.properties.density" in values:
        return False
    # With either of these, the fluid's name is only a label.
    if "inside.heat_release.table" in values or "inside.composition" in values:
        return True
    from finrate.inputs.fluids.names import names_a_liquid

    return not names_a_liquid(str(values.get("inside.fluid", "water")))


def _may_be_gauge(text: str, system: System | None) -> bool:
    _, rest = split_number(text.lstrip("("))
    if any(word in rest.lower() for word in ("psig", "psia", "barg", "bara")):
        return False
    unit = rest.lstrip("±+-/to .,%)0123456789")  # what follows any uncertainty
    if not unit and system == "US":
        unit = "psi"
    return datum_is_unclear(unit.partition("±")[0].strip())


def _site_atmosphere(values: Mapping[str, object]) -> float:
    elevation = values.get("outside.elevation")
    if isinstance(elevation, float) and elevation < 20e3:
        from finrate.physics.fluids.air import pressure_at

        return float(pressure_at(elevation))
    pressure = values.get("outside.pressure")
    # Air that is well above one atmosphere is in a duct, and says nothing of the site.
    if isinstance(pressure, float) and pressure < 1.05 * ATMOSPHERE:
        return pressure
    return ATMOSPHERE


def _on_site(text: str, values: Mapping[str, object], system: System | None) -> str:
    """Return a warning if a gauge on the site would mean another pressure; else no text."""
    atmosphere = _site_atmosphere(values)
    if not _GAUGE.search(text) or atmosphere == ATMOSPHERE:
        return ""
    _, taken, _ = read_value("inside.pressure", text, system)
    if not isinstance(taken, float) or abs(atmosphere - ATMOSPHERE) < _SHARE_THAT_MATTERS * taken:
        return ""
    shown_in = system or system_of(text)
    local = taken - ATMOSPHERE + atmosphere
    said = (
        f"inside.pressure: '{text}' is taken over 1 atm, as {measure(taken, 'pressure', shown_in)}."
    )
    if local <= 0:
        return f"{said} No gauge on this site can read so low. Give the absolute pressure."
    return (
        f"{said} Read from a gauge on this site, it is {measure(local, 'pressure', shown_in)}. "
        "Give the absolute pressure that you mean."
    )


def datum_remarks(
    texts: Iterable[str], values: Mapping[str, object], system: System | None
) -> list[Remark]:
    """Return a warning for the first of these values of inside.pressure that has two readings."""
    if not _datum_matters(values):
        return []
    for text in texts:
        if _may_be_gauge(text, system):
            said = f"inside.pressure: '{text}' is read as absolute. Write psia, psig, bara or barg."
            return [Remark(Kind.GAUGE_OR_ABSOLUTE, said)]
        with suppress(BadValue):
            if said := _on_site(text, values, system):
                return [Remark(Kind.GAUGE_AT_ALTITUDE, said)]
    return []


def gauge_notes(texts: Iterable[str], values: Mapping[str, object]) -> list[str]:
    """Return a note, if one of these values of inside.pressure is a gauge's and that matters."""
    if any(map(_GAUGE.search, texts)) and _datum_matters(values):
        return ["The inside gauge pressure is taken over 1 atm."]
    return []
