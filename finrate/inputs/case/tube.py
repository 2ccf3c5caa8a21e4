"""The tube, liner and bond sections of a case become a Tube, with its fins."""

import numpy as np

from finrate.inputs.case.checker import Checker
from finrate.inputs.case.dimensions import AGREEMENT, agreed_value
from finrate.inputs.case.fins import build_fins, no_fins
from finrate.inputs.case.metals import ELASTIC_PROPERTIES, build_metal
from finrate.inputs.document.keys import METAL_PROPERTIES, PREDICTED_BOND_KEYS
from finrate.kinds import Kind
from finrate.numeric import Real, magnitude
from finrate.physics.materials import Metal
from finrate.physics.model import Bond, Liner, Tape, Tube
from finrate.physics.tube.shrink_fit import shrink_fit

_ENHANCED = 1.6  # a film multiplier that no doubt about a correlation explains
_BOND_KEYS = (
    "bond.resistance",
    "bond.conductance",
    "bond.contact_pressure",
    "bond.release_temperature",
)


def _bore_by_key(check: Checker, part: str, outer: Real | None) -> dict[str, Real | None]:
    """Return the tube's or the liner's bore, as each key that can state it has it."""
    wall = check.number(f"{part}.wall_thickness")
    within_wall = None
    if outer is not None and wall is not None:
        within_wall = outer - 2 * wall
    return {
        f"{part}.inside_diameter": check.number(f"{part}.inside_diameter"),
        f"{part}.wall_thickness": within_wall,
    }


def _check_wall(
    check: Checker, part: str, outer: Real | None, inner: Real | None, keys: list[str]
) -> None:
    """Refuse a part with no wall or no bore, at the first of these keys that is given."""
    if outer is None or inner is None:
        return
    key = next(name for name in keys if name in check.values)
    misfit = "the liner does not fit: " if key == "liner.outside_diameter" else ""
    check.refuse(
        inner >= outer * (1 - 1e-9),
        f"{misfit}{key} is {{inner:length}}, which leaves the {part} no wall within its "
        "{outer:length}. It must be smaller.",
        key,
        inner=inner,
        outer=outer,
    )
    check.refuse(
        inner <= outer * 1e-9,
        f"{key} leaves no bore in a {part} {{outer:length}} across. It must be less than half"
        " that.",
        key,
        outer=outer,
    )


def _inside_diameter(check: Checker, root_diameter: Real | None) -> Real | None:
    """Return the bore of the metal that carries the fins, which any liner fills."""
    by_key = _bore_by_key(check, "tube", root_diameter)
    inner = agreed_value(check, "bore", "length", by_key)
    liner = check.number("liner.outside_diameter")
    if inner is not None and liner is not None:
        check.refuse(
            magnitude(liner - inner) > AGREEMENT * magnitude(inner),
            "the liner does not fit: it is {liner:length} across, in a bore of {bore:length}. "
            "Make them equal, or leave out the tube's inside diameter and wall.",
            "liner.outside_diameter",
            liner=liner,
            bore=inner,
        )
    if liner is not None:
        inner = liner
    _check_wall(check, "tube", root_diameter, inner, ["liner.outside_diameter", *by_key])
    return inner


def _liner(check: Checker, outer: Real | None) -> Liner | None:
    check.need("liner.outside_diameter", "tube.inside_diameter", "tube.wall_thickness")
    check.need("liner.inside_diameter", "liner.wall_thickness")
    check.need("liner.material", "liner.conductivity")
    by_key = _bore_by_key(check, "liner", outer)
    bore = agreed_value(check, "liner's bore", "length", by_key)
    metal = build_metal(check, "liner")
    _check_wall(check, "liner", outer, bore, list(by_key))
    if bore is None or metal is None:
        return None
    return Liner(bore, metal)


def _given_bond_resistance(check: Checker) -> Real:
    by_key = {"bond.resistance": check.number("bond.resistance")}
    conductance = check.number("bond.conductance")
    if conductance is not None:
        by_key["bond.conductance"] = 1 / conductance
    resistance = agreed_value(check, "bond resistance", "resistance", by_key)
    check.unused(["bond.fabrication_temperature"], "the bond's resistance is given")
    return 0.0 if resistance is None else resistance


def _bond(check: Checker) -> Bond:
    check.need(*_BOND_KEYS)
    multiplier = check.number("bond.multiplier", 1.0)
    if not check.has(*PREDICTED_BOND_KEYS):
        tested_at = check.number("bond.test_temperature")
        return Bond(
            _given_bond_resistance(check), multiplier=multiplier, test_temperature=tested_at
        )
    check.only_one(*_BOND_KEYS)
    check.unused(["bond.test_temperature"], "the bond's resistance is predicted")
    bond = Bond(
        contact_pressure=check.number("bond.contact_pressure"),
        release_temperature=check.number("bond.release_temperature"),
        multiplier=multiplier,
    )
    made_at = check.number("bond.fabrication_temperature")
    if made_at is not None:
        bond = bond._replace(fabrication_temperature=made_at)
    return bond


def _need_elastic_properties(check: Checker, part: str, metal: Metal) -> None:
    if metal.name:  # the library has them
        return
    for word in ELASTIC_PROPERTIES:
        if getattr(metal, METAL_PROPERTIES[word]) is None:
            check.need(f"{part}.{word}", f"{part}.material", why="a predicted bond needs it")


def _check_shrink_fit(check: Checker, tube: Tube) -> None:
    _need_elastic_properties(check, "tube", tube.metal)
    if tube.fins.metal is not tube.metal:
        _need_elastic_properties(check, "fins", tube.fins.metal)
    if tube.liner:
        _need_elastic_properties(check, "liner", tube.liner.metal)

    release = check.number("bond.release_temperature")
    if release is None or np.isnan(tube.inside_diameter).any() or check.incomplete:
        return
    fit = shrink_fit(tube)
    check.refuse(
        fit.initial_interference < 1e-9 * fit.radius,
        "these metals do not loosen between fabrication and {release:temperature}, so that "
        "cannot be where contact is lost. Check the metals, or give bond.contact_pressure.",
        "bond.release_temperature",
        release=release,
    )


def _warn_of_plain_friction(check: Checker) -> None:
    if check.has("inside.friction_multiplier"):
        return
    film = check.number("inside.film_multiplier", 1.0)
    check.warnings.add(
        film > _ENHANCED,
        Kind.FRICTION_LEFT_OUT,
        "inside.film_multiplier is {film:number}, but the friction is a plain tube's, and an "
        "insert raises that more than the film. Give inside.friction_multiplier, or inside.insert.",
        "inside.film_multiplier",
        film=film,
    )


def _with_insert(check: Checker, tube: Tube) -> Tube:
    names = "inside.insert.twist", "inside.insert.thickness"
    if not check.meant(*names):
        _warn_of_plain_friction(check)
        return tube
    check.need_all(names, "a tape needs its twist and its thickness")
    tape = Tape(
        twist=check.number("inside.insert.twist", np.nan),
        thickness=check.number("inside.insert.thickness", np.nan),
    )
    check.refuse(
        tape.thickness > tube.bore / 4,
        "inside.insert.thickness is {tape:length}, over a quarter of the bore. Check it and its "
        "unit.",
        "inside.insert.thickness",
        tape=tape.thickness,
    )
    check.notes.note(
        check.has("inside.film_coefficient"),
        "The inside film is as given, so the tape adds only friction.",
    )
    return tube._replace(tape=tape)


def build_tube(check: Checker, needs_bore: bool, may_be_plain: bool = False) -> Tube | None:
    """Return the tube, or None if a key that it needs is missing or unreadable."""
    check.need("tube.root_diameter")
    check.need("tube.material", "tube.conductivity")
    root_diameter = check.number("tube.root_diameter")
    metal = build_metal(check, "tube")
    if may_be_plain and "fins" not in check.sections:
        fins = no_fins(root_diameter, metal)
    else:
        fins = build_fins(check, root_diameter, metal)
    inside_diameter = _inside_diameter(check, root_diameter)
    lined = "liner" in check.sections
    if needs_bore and not lined:
        check.need("tube.inside_diameter", "tube.wall_thickness")
    liner = _liner(check, inside_diameter) if lined else None
    bond = _bond(check) if "bond" in check.sections else None
    if root_diameter is None or metal is None or fins is None or (lined and liner is None):
        return None

    tube = Tube(
        root_diameter,
        metal,
        fins,
        inside_diameter=np.nan if inside_diameter is None else inside_diameter,
        liner=liner,
        bond=bond,
        finned_length=check.number("tube.finned_length"),
        bare_area=check.number("tube.bare_area", 0.0),
        roughness=check.number("tube.roughness", 0.0),
        friction_multiplier=check.number("inside.friction_multiplier", 1.0),
    )
    tube = _with_insert(check, tube)
    check.refuse(
        tube.roughness > 0.1 * tube.bore,
        "tube.roughness is {roughness:length}, over a tenth of the bore. Check its unit.",
        "tube.roughness",
        roughness=tube.roughness,
    )
    if bond and bond.predicted and tube.is_finned:
        _check_shrink_fit(check, tube)
    return tube
