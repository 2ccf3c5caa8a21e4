"""What each side's fluid is: named, mixed, tabled or given."""

import numpy as np

from finrate.errors import BadValue
from finrate.findings import uniform
from finrate.inputs.case.checker import Checker
from finrate.inputs.document.document import TABLE
from finrate.inputs.document.keys import FLUID_PROPERTIES
from finrate.inputs.fluids.composition import Composition
from finrate.inputs.fluids.names import (
    flue_gas,
    known_fluid,
    mixture,
    typed_composition,
)
from finrate.kinds import Kind
from finrate.numeric import Real, magnitude
from finrate.physics.fluids import air
from finrate.physics.model import STEAM, WATER, GivenProperties, HeatRelease, Substance

_SAME_PRESSURE = 0.05  # the share by which an inlet may be off its table's pressure
_NOTABLE_SCALING = 5e-4  # of a composition whose shares do not sum to 1
_USUAL_PRESSURE = 1e5  # Pa, where none is given


def _fluid_name(check: Checker, side: str) -> str:
    default = "air" if side == "outside" else ""
    return check.text(f"{side}.fluid", default)


def _from_properties(check: Checker, side: str) -> Substance | None:
    """Return a fluid of the properties that the case gives, or None if it gives none."""
    section = f"{side}.properties"
    words = (*FLUID_PROPERTIES, "kinematic_viscosity")
    names = {f"{section}.{word}" for word in words}
    if not check.has(*names) and check.broken.isdisjoint(names):
        return None
    check.only_one(f"{section}.viscosity", f"{section}.kinematic_viscosity")
    kinematic = check.meant(f"{section}.kinematic_viscosity")
    viscosity = "kinematic_viscosity" if kinematic else "viscosity"
    keys = [f"{section}.{word}" for word in ("density", "specific_heat", viscosity, "conductivity")]
    check.need_all(keys, "all four of a fluid's properties are needed")
    properties = GivenProperties._make(check.number_or_curve(key, np.nan) for key in keys)

    if check.has(f"{side}.standard_flow", f"{side}.intake_flow"):
        check.need(f"{section}.molar_mass", why="a flow by standard volume needs it")
    grams = check.number(f"{section}.molar_mass")
    return Substance(
        "given",
        "",
        check.text(f"{side}.fluid", "fluid"),
        given=properties,
        kinematic=kinematic,
        molar_mass=None if grams is None else grams / 1000,
    )


def _warn_beyond_its_pressures(check: Checker, pressure: Real, table: HeatRelease) -> None:
    lowest, highest = table.pressures[0], table.pressures[-1]
    check.warnings.add(
        (pressure < (1 - _SAME_PRESSURE) * lowest) | (pressure > (1 + _SAME_PRESSURE) * highest),
        Kind.FLUID_DATA,
        "inside.pressure is {p:pressure}, and the table's nearest is {stated:pressure}, whose "
        "curve is used. Export one at this pressure.",
        TABLE,
        p=pressure,
        stated=np.clip(pressure, lowest, highest),
    )


def _at_the_cases_pressure(check: Checker, pressure: Real, table: HeatRelease) -> HeatRelease:
    """Return a table that states no pressure, as being for the inlet in the case's own files."""
    assumed = check.document.table_pressure or float(np.max(pressure))
    check.warnings.add(
        magnitude(pressure / assumed - 1) > _SAME_PRESSURE,
        Kind.FLUID_DATA,
        "inside.pressure is {p:pressure}, but the table is taken to be for the case's "
        "{stated:pressure}, and its curve does not move. Give it at several pressures.",
        TABLE,
        p=pressure,
        stated=assumed,
    )
    return table._replace(pressures=(assumed,))


def _from_table(check: Checker) -> Substance | None:
    """Return the fluid of the case's heat-release table, or None if it has none."""
    if any(name.startswith("inside.heat_release.") for name in check.values):
        check.need(TABLE)
    table = check.table()
    if table is None:
        return None
    check.need("inside.pressure", why="the pressure drop of a tabled fluid needs it")
    pressure = check.number("inside.pressure", _USUAL_PRESSURE)
    if table.pressures:
        _warn_beyond_its_pressures(check, pressure, table)
    else:
        table = _at_the_cases_pressure(check, pressure, table)
    check.notes.note(
        len(table.pressures) == 1,
        "The table has one curve, which the rated pressure drop does not move.",
    )
    return Substance("table", "", check.text("inside.fluid", "tabled fluid"), table=table)


def _is_ideal_gas_outside(check: Checker, side: str) -> bool:
    if side != "outside":
        return False
    return uniform(check.number("outside.pressure", _USUAL_PRESSURE) <= air.HIGHEST_PRESSURE)


def _note_scaling(check: Checker, side: str, composition: Composition) -> None:
    check.notes.note(
        abs(composition.total - 1) > _NOTABLE_SCALING,
        f"The {side} fluid's shares sum to {{total:fraction}}, and are scaled to 100 %.",
        total=composition.total,
    )


def _from_composition(check: Checker, side: str, composition: Composition) -> Substance:
    _note_scaling(check, side, composition)
    basis = check.text(f"{side}.composition_basis")
    label = check.text(f"{side}.fluid", "")
    if label and not basis:
        check.notes.note(True, f"{side}.composition is taken as by mole.")
    by_mass = basis == "mass"
    if _is_ideal_gas_outside(check, side) and (gas := flue_gas(composition, by_mass, label)):
        return gas
    return mixture(composition, by_mass, label)


def _from_name(check: Checker, side: str) -> Substance:
    """Return the fluid that is named, which may be a mixture in CoolProp's syntax."""
    name = _fluid_name(check, side)
    composition = typed_composition(name) if "&" in name else None
    check.unused([f"{side}.composition_basis"], f"it needs {side}.composition")
    if composition is not None:
        _note_scaling(check, side, composition)
        if _is_ideal_gas_outside(check, side) and (gas := flue_gas(composition, False, "")):
            return gas
    return known_fluid(name)


def _from_name_or_composition(check: Checker, side: str, condensing: bool) -> Substance | None:
    key = f"{side}.fluid"
    composition = check.composition(f"{side}.composition")
    if composition is None and not _fluid_name(check, side):
        check.need("inside.fluid", "inside.properties", why="a flow needs its fluid")
        return None
    try:
        if composition is None:
            substance = _from_name(check, side)
        else:
            substance = _from_composition(check, side, composition)
    except BadValue as error:
        check.refuse(True, f"{key} {{error}}", key, error=str(error))
        return None
    check.refuse(
        side == "outside" and substance == STEAM,
        "steam is rated only inside the tubes. Give outside.film_coefficient.",
        key,
    )
    check.refuse(
        substance.given is not None and condensing,
        "an oil does not condense. Remove inside.quality.",
        "inside.quality",
    )
    if substance == WATER and condensing:
        return STEAM
    return substance


def substance_of(check: Checker, side: str, condensing: bool) -> Substance | None:
    """Return a side's fluid, or None if the case is refused for it."""
    composition = f"{side}.composition"
    table_keys = [TABLE] if side == "inside" else []
    check.only_one(composition, f"{side}.properties.density", *table_keys)
    if side == "inside" and (tabled := _from_table(check)):
        return tabled
    if check.meant(composition, *table_keys) and not check.has(composition):
        return None  # it could not be read, and that is among the problems
    if given := _from_properties(check, side):
        check.refuse(
            condensing,
            "a fluid that condenses needs its name, not its properties. Remove inside.properties.",
            "inside.properties",
        )
        return given
    return _from_name_or_composition(check, side, condensing)
