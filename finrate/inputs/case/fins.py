"""The fins section of a case becomes Fins."""

import numpy as np

from finrate.inputs.case.checker import Checker
from finrate.inputs.case.dimensions import AGREEMENT, agreed_value
from finrate.inputs.case.metals import build_metal
from finrate.inputs.document.keys import PREDICTED_BOND_KEYS
from finrate.kinds import Kind
from finrate.numeric import Real, magnitude
from finrate.physics.materials import Metal
from finrate.physics.model import NO_FINS, Fins, Segments


def _thicknesses(check: Checker) -> tuple[Real, Real] | None:
    """Return the fins' thickness at the root and at the tip."""
    even = check.number("fins.thickness")
    if not check.meant("fins.root_thickness", "fins.tip_thickness"):
        check.need("fins.thickness", "fins.root_thickness and fins.tip_thickness")
        if even is None:
            return None
        return even, even
    check.need_all(
        ("fins.root_thickness", "fins.tip_thickness"), "a tapered fin needs both thicknesses"
    )
    root = check.number("fins.root_thickness")
    tip = check.number("fins.tip_thickness")
    if root is None or tip is None:
        return None
    means = {"fins.thickness": even, "fins.tip_thickness": (root + tip) / 2}
    agreed_value(check, "mean fin thickness", "length", means)
    check.warnings.add(
        tip > root * (1 + 1e-9),
        Kind.UNUSUAL_VALUE,
        "the fins are thicker at the tip ({tip:length}) than at the root ({root:length}). Check "
        "that the two are not swapped.",
        tip=tip,
        root=root,
    )
    return root, tip


def _diameter(check: Checker, root_diameter: Real | None) -> Real | None:
    by_key = {"fins.diameter": check.number("fins.diameter")}
    height = check.number("fins.height")
    if height is not None and root_diameter is not None:
        by_key["fins.height"] = root_diameter + 2 * height
    return agreed_value(check, "fin diameter", "length", by_key)


def _density(check: Checker, root_thickness: Real | None) -> Real | None:
    by_key = {"fins.density": check.number("fins.density")}
    pitch = check.number("fins.pitch")
    if pitch is not None:
        by_key["fins.pitch"] = 1 / pitch
    spacing = check.number("fins.spacing")
    if spacing is not None and root_thickness is not None:
        by_key["fins.spacing"] = 1 / (spacing + root_thickness)
    return agreed_value(check, "fin density", "fin_density", by_key)


def _check_overlap(check: Checker, density: Real, at_root: Real, at_tip: Real) -> None:
    thickest = (at_root + at_tip + magnitude(at_root - at_tip)) / 2
    check.refuse(
        (density * at_root >= 1 - 1e-9) | (density * at_tip >= 1 - 1e-9),
        "the fins overlap: they are {thickness:length} thick at a pitch of {pitch:length}. Use "
        "thinner or fewer fins, and check the units.",
        "fins.thickness" if check.has("fins.thickness") else "fins.root_thickness",
        thickness=thickest,
        pitch=1 / density,
    )


def _default_attachment(check: Checker, metal: Metal, tube_metal: Metal | None) -> str:
    if "liner" in check.sections:
        return "extruded"
    if "bond" in check.sections:
        return "wrapped"
    if metal.is_steel:
        return "welded"
    if tube_metal is None or metal.name == tube_metal.name:
        return "extruded"
    if metal.is_aluminum and tube_metal.is_aluminum:
        return "extruded"
    return "wrapped"


def _attachment(check: Checker, metal: Metal, tube_metal: Metal | None) -> str:
    attachment = check.text("fins.attachment", _default_attachment(check, metal, tube_metal))
    if attachment == "welded" and "liner" not in check.sections:
        check.refuse(
            check.meant(*PREDICTED_BOND_KEYS),
            "welded fins do not loosen, so they have no bond to predict. Remove the bond section.",
            "fins.attachment",
        )
    return attachment


def _refuse_keys_for_solid_fins(check: Checker) -> None:
    reason = "is for solid fins, not serrated ones."
    key = "fins.tip_thickness"
    check.refuse(check.has(key), f"{key} {reason} Give fins.thickness.", key)
    for key in sorted(PREDICTED_BOND_KEYS):
        check.refuse(check.has(key), f"{key} {reason} Give bond.resistance.", key)
    key = "method.fin_efficiency"
    check.refuse(check.text(key) == "2d", f"{key}: 2d {reason} Remove it.", key)


def _segments(check: Checker, fin_diameter: Real, root_diameter: Real) -> Segments | None:
    if not check.meant("fins.segment_width", "fins.segment_height"):
        return None
    check.need("fins.segment_width", why="a serrated fin needs it")
    fin_height = (fin_diameter - root_diameter) / 2
    width = check.number("fins.segment_width", np.nan)
    cut = check.number("fins.segment_height", fin_height)
    check.refuse(
        cut > fin_height * (1 + AGREEMENT),
        "fins.segment_height is deeper than the fin is high. Check it and its unit.",
        "fins.segment_height",
    )
    check.refuse(
        width > root_diameter,
        "fins.segment_width is wider than the tube. Check it and its unit.",
        "fins.segment_width",
    )
    _refuse_keys_for_solid_fins(check)
    check.notes.note(not check.has("fins.segment_height"), "The fins are cut to the root.")
    return Segments(width, np.minimum(cut, fin_height))


def no_fins(root_diameter: Real | None, tube_metal: Metal | None) -> Fins | None:
    """Return what stands for the fins of a plain tube: none, of no height."""
    if root_diameter is None or tube_metal is None:
        return None
    return Fins(root_diameter, 0.0, 0.0, 0.0, tube_metal, NO_FINS)


def build_fins(check: Checker, root_diameter: Real | None, tube_metal: Metal | None) -> Fins | None:
    """Return the fins, or None if a key that they need is missing or unreadable."""
    check.need("fins.diameter", "fins.height")
    check.need("fins.density", "fins.pitch", "fins.spacing")
    at_root, at_tip = _thicknesses(check) or (None, None)
    diameter = _diameter(check, root_diameter)
    density = _density(check, at_root)
    if diameter is not None and root_diameter is not None:
        check.refuse(
            diameter <= root_diameter * (1 + 1e-9),
            "the fins, {fins:length} across, are no larger than the root diameter, {root:length}. "
            "Give the diameter over the fins, or use fins.height.",
            "fins.diameter",
            fins=diameter,
            root=root_diameter,
        )
    if density is None or at_root is None or at_tip is None:
        return None
    _check_overlap(check, density, at_root, at_tip)

    metal = build_metal(check, "fins", tube_metal)
    if metal is None or diameter is None:
        return None
    attachment = _attachment(check, metal, tube_metal)
    service_limit = check.number("fins.service_limit")
    segments = None
    if root_diameter is not None:
        segments = _segments(check, diameter, root_diameter)
    return Fins(diameter, at_root, at_tip, density, metal, attachment, service_limit, segments)
