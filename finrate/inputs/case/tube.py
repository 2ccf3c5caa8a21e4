"""The tube, fins, liner and bond sections of a case become a Tube."""

from typing import Any

import numpy as np

from finrate.inputs.case.checker import Checker
from finrate.inputs.case.keys import METAL_PROPERTIES, PREDICTED_BOND_KEYS
from finrate.kinds import Kind
from finrate.numeric import Real, choose
from finrate.physics.materials import Metal
from finrate.physics.metals import METALS
from finrate.physics.model import Bond, Fins, Liner, Segments, Tape, Tube
from finrate.physics.tube.shrink_fit import shrink_fit

_AGREEMENT = 0.01 + 1e-9  # catalogues round their redundant dimensions
_SAME_METAL = 0.3
_ENHANCED = 1.6  # a film multiplier that no doubt about a correlation explains
_BOND_KEYS = ("resistance", "conductance", "contact_pressure", "release_temperature")
_ELASTIC = ("expansion_coefficient", "youngs_modulus", "poisson_ratio")


def _first(check: Checker, what: str, quantity: str, ways: dict[str, Any]) -> Any:
    """The first way given of stating one dimension. The others must agree with it."""
    given = [(key, value) for key, value in ways.items() if value is not None]
    for key, value in given[1:]:
        check.refuse(
            abs(value - given[0][1]) > _AGREEMENT * abs(given[0][1]),
            f"{key} makes the {what} {{second:{quantity}}}, but {given[0][0]} makes it "
            f"{{first:{quantity}}}. They must agree within 1 %: correct one, or remove it.",
            key,
            first=given[0][1],
            second=value,
        )
    return given[0][1] if given else None


def _less_walls(outer: Any, wall: Any) -> Any:
    return None if outer is None or wall is None else outer - 2 * wall


def _metal(check: Checker, part: str, default: Metal | None = None) -> Metal | None:
    name = check.get(f"{part}.material")
    metal = METALS[name] if name else default
    given = {
        attribute: check.values[f"{part}.{key}"]
        for key, attribute in METAL_PROPERTIES.items()
        if f"{part}.{key}" in check.values
    }
    if not given:
        return metal
    if metal is None:
        return Metal("", **given) if "conductivity" in given else None
    if name is None and "conductivity" in given:
        # Far from the tube's conductivity the fins are another metal, which inherits nothing.
        unlike = abs(given["conductivity"] / metal.conductivity - 1) > _SAME_METAL
        if np.all(unlike):
            return Metal("", **given)
        if metal.density is not None:
            given.setdefault("density", choose(unlike, np.nan, metal.density))
        if check.meant(*PREDICTED_BOND_KEYS):
            check.refuse(
                unlike & any(f"{part}.{key}" not in check.values for key in _ELASTIC),
                "fins.material is missing: a predicted bond needs it. Add it.",
                "fins.conductivity",
            )
    if "conductivity" in given:
        given["conductivity_table"] = ()
    sources = {each: source for each, source in metal.sources.items() if each not in given}
    return metal._replace(sources=sources, **given)


def _thicknesses(check: Checker) -> tuple[Any, Any]:
    even = check.get("fins.thickness")
    if not check.meant("fins.root_thickness", "fins.tip_thickness"):
        check.need("fins.thickness", "fins.root_thickness and fins.tip_thickness")
        return even, even
    check.need_all(
        ("fins.root_thickness", "fins.tip_thickness"), "a tapered fin needs both thicknesses"
    )
    root, tip = check.get("fins.root_thickness"), check.get("fins.tip_thickness")
    if root is None or tip is None:
        return None, None
    means = {"fins.thickness": even, "fins.tip_thickness": (root + tip) / 2}
    _first(check, "mean fin thickness", "length", means)
    check.warnings.add(
        tip > root * (1 + 1e-9),
        Kind.UNUSUAL_VALUE,
        "the fins are thicker at the tip ({tip:length}) than at the root ({root:length}). Check "
        "that the two are not swapped.",
        tip=tip,
        root=root,
    )
    return root, tip


def _segments(check: Checker, fins: Fins, root: Real) -> Segments | None:
    if not check.meant("fins.segment_width", "fins.segment_height"):
        return None
    check.need("fins.segment_width", why="a serrated fin needs it")
    width, height = check.get("fins.segment_width", np.nan), (fins.diameter - root) / 2
    cut = check.get("fins.segment_height", height)
    for key, wrong, what in (
        ("fins.segment_height", cut > height * (1 + _AGREEMENT), "deeper than the fin is high"),
        ("fins.segment_width", width > root, "wider than the tube"),
    ):
        check.refuse(wrong, f"{key} is {what}. Check it and its unit.", key)
    for key, asked, mend in (
        ("fins.tip_thickness", True, "Give fins.thickness"),
        *((each, True, "Give bond.resistance") for each in sorted(PREDICTED_BOND_KEYS)),
        ("method.fin_efficiency", check.get("method.fin_efficiency") == "2d", "Remove it"),
    ):
        text = f"{key}{': 2d' * ('method' in key)} is for solid fins, not serrated ones. {mend}."
        check.refuse(asked and key in check.values, text, key)
    check.notes.note("fins.segment_height" not in check.values, "The fins are cut to the root.")
    return Segments(width, np.minimum(cut, height))


def _fins(check: Checker, root: Any, tube_metal: Metal | None) -> Fins | None:
    check.need("fins.diameter", "fins.height")
    check.need("fins.density", "fins.pitch", "fins.spacing")
    at_root, at_tip = _thicknesses(check)
    height, pitch, spacing = (check.get(f"fins.{name}") for name in ("height", "pitch", "spacing"))
    diameters = {
        "fins.diameter": check.get("fins.diameter"),
        "fins.height": None if height is None or root is None else root + 2 * height,
    }
    densities = {
        "fins.density": check.get("fins.density"),
        "fins.pitch": None if pitch is None else 1 / pitch,
        "fins.spacing": None if spacing is None or at_root is None else 1 / (spacing + at_root),
    }
    diameter = _first(check, "fin diameter", "length", diameters)
    density = _first(check, "fin density", "fin_density", densities)
    if diameter is not None and root is not None:
        check.refuse(
            diameter <= root * (1 + 1e-9),
            "the fins, {fins:length} across, are no larger than the root diameter, {root:length}. "
            "Give the diameter over the fins, or use fins.height.",
            "fins.diameter",
            fins=diameter,
            root=root,
        )
    if density is None or at_root is None:
        return None
    check.refuse(
        (density * at_root >= 1 - 1e-9) | (density * at_tip >= 1 - 1e-9),
        "the fins overlap: they are {thickness:length} thick at a pitch of {pitch:length}. Use "
        "thinner or fewer fins, and check the units.",
        "fins.thickness" if "fins.thickness" in check.values else "fins.root_thickness",
        thickness=(at_root + at_tip + abs(at_root - at_tip)) / 2,
        pitch=1 / density,
    )
    metal = _metal(check, "fins", tube_metal)
    if metal is None or diameter is None:
        return None
    other_metal = tube_metal is not None and metal.name != tube_metal.name
    other_metal &= not (metal.is_aluminum and tube_metal is not None and tube_metal.is_aluminum)
    wound = ("bond" in check.sections or other_metal) and "liner" not in check.sections
    welded = metal.is_steel and not {"bond", "liner"} & check.sections
    attachment = check.get(
        "fins.attachment", "welded" if welded else "wrapped" if wound else "extruded"
    )
    check.refuse(
        attachment == "welded"
        and "liner" not in check.sections
        and check.meant(*PREDICTED_BOND_KEYS),
        "welded fins do not loosen, so they have no bond to predict. Remove the bond section.",
        "fins.attachment",
    )
    limit = check.get("fins.service_limit")
    fins = Fins(diameter, at_root, at_tip, density, metal, attachment, limit)
    return fins if root is None else fins._replace(segments=_segments(check, fins, root))


def _check_wall(check: Checker, part: str, outer: Any, inner: Any, keys: list[str]) -> None:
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


def _inside_diameter(check: Checker, root: Any) -> Any:
    ways = {
        "tube.inside_diameter": check.get("tube.inside_diameter"),
        "tube.wall_thickness": _less_walls(root, check.get("tube.wall_thickness")),
    }
    inner, liner = _first(check, "bore", "length", ways), check.get("liner.outside_diameter")
    if inner is not None and liner is not None:
        check.refuse(
            abs(liner - inner) > _AGREEMENT * abs(inner),
            "the liner does not fit: it is {liner:length} across, in a bore of {bore:length}. "
            "Make them equal, or leave out the tube's inside diameter and wall.",
            "liner.outside_diameter",
            liner=liner,
            bore=inner,
        )
    inner = inner if liner is None else liner
    _check_wall(check, "tube", root, inner, ["liner.outside_diameter", *ways])
    return inner


def _liner(check: Checker, outer: Any) -> Liner | None:
    check.need("liner.outside_diameter", "tube.inside_diameter", "tube.wall_thickness")
    check.need("liner.inside_diameter", "liner.wall_thickness")
    check.need("liner.material", "liner.conductivity")
    ways = {
        "liner.inside_diameter": check.get("liner.inside_diameter"),
        "liner.wall_thickness": _less_walls(outer, check.get("liner.wall_thickness")),
    }
    bore, metal = _first(check, "liner's bore", "length", ways), _metal(check, "liner")
    _check_wall(check, "liner", outer, bore, list(ways))
    return None if bore is None or metal is None else Liner(bore, metal)


def _bond(check: Checker) -> Bond:
    names = [f"bond.{name}" for name in _BOND_KEYS]
    check.need(*names)
    resistance, conductance, pressure, release = map(check.get, names)
    made_at = check.get("bond.fabrication_temperature")
    multiplier = check.get("bond.multiplier", 1.0)
    if pressure is None and release is None:
        ways = {names[0]: resistance, names[1]: None if conductance is None else 1 / conductance}
        resistance = _first(check, "bond resistance", "resistance", ways)
        check.unused(["bond.fabrication_temperature"], "the bond's resistance is given")
        return Bond(0.0 if resistance is None else resistance, multiplier=multiplier)
    check.only_one(*names)
    bond = Bond(None, pressure, release, multiplier=multiplier)
    return bond if made_at is None else bond._replace(fabrication_temperature=made_at)


def _check_shrink_fit(check: Checker, tube: Tube) -> None:
    metals = {"tube": tube.metal, "fins": tube.fins.metal}
    if tube.liner:
        metals["liner"] = tube.liner.metal
    for part, metal in metals.items():
        if not metal.name and not (part == "fins" and metal is tube.metal):
            for name in _ELASTIC:
                if getattr(metal, METAL_PROPERTIES[name]) is None:
                    check.need(
                        f"{part}.{name}", f"{part}.material", why="a predicted bond needs it"
                    )
    release: Real = check.get("bond.release_temperature")
    if release is not None and not np.isnan(tube.inside_diameter).any() and not check.incomplete:
        fit = shrink_fit(tube)
        check.refuse(
            fit.initial_interference < 1e-9 * fit.radius,
            "these metals do not loosen between fabrication and {release:temperature}, so that "
            "cannot be where contact is lost. Check the metals, or give bond.contact_pressure.",
            "bond.release_temperature",
            release=release,
        )


def _with_insert(check: Checker, tube: Tube) -> Tube:
    names = [f"inside.insert.{each}" for each in Tape._fields]
    friction = "inside.friction_multiplier"
    tube = tube._replace(friction_multiplier=check.get(friction, 1.0))
    if not check.meant(*names):
        film = check.get("inside.film_multiplier", 1.0)
        check.warnings.add(
            (film > _ENHANCED) & (friction not in check.values),
            Kind.FRICTION_LEFT_OUT,
            "inside.film_multiplier is {film:number}, but the friction is a plain tube's, and an "
            f"insert raises that more than the film. Give {friction}, or inside.insert.",
            "inside.film_multiplier",
            film=film,
        )
        return tube
    check.need_all(names, "a tape needs its twist and its thickness")
    tape = Tape(*(check.get(name, np.nan) for name in names))
    check.refuse(
        tape.thickness > tube.bore / 4,
        f"{names[1]} is {{tape:length}}, over a quarter of the bore. Check it and its unit.",
        names[1],
        tape=tape.thickness,
    )
    check.notes.note(
        "inside.film_coefficient" in check.values,
        "The inside film is as given, so the tape adds only friction.",
    )
    return tube._replace(tape=tape)


def build_tube(check: Checker, needs_bore: bool) -> Tube | None:
    check.need("tube.root_diameter")
    check.need("tube.material", "tube.conductivity")
    root, metal = check.get("tube.root_diameter"), _metal(check, "tube")
    fins, inner = _fins(check, root, metal), _inside_diameter(check, root)
    lined = "liner" in check.sections
    if needs_bore and not lined:
        check.need("tube.inside_diameter", "tube.wall_thickness")
    liner = _liner(check, inner) if lined else None
    bond = _bond(check) if "bond" in check.sections else None
    if root is None or metal is None or fins is None or (lined and liner is None):
        return None
    length, bare = check.get("tube.finned_length"), check.get("tube.bare_area", 0.0)
    inner, roughness = np.nan if inner is None else inner, check.get("tube.roughness", 0.0)
    tube = _with_insert(check, Tube(root, metal, fins, inner, liner, bond, length, bare, roughness))
    check.refuse(
        tube.roughness > 0.1 * tube.bore,
        "tube.roughness is {roughness:length}, over a tenth of the bore. Check its unit.",
        "tube.roughness",
        roughness=tube.roughness,
    )
    if bond and bond.predicted:
        _check_shrink_fit(check, tube)
    return tube
