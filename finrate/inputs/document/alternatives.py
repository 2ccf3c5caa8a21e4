"""Keys that say one thing in different ways. Setting one from outside a file drops the others."""

from collections.abc import Collection, Mapping

from finrate.inputs.document.keys import METAL_PROPERTIES, PREDICTED_BOND_KEYS

Ways = tuple[tuple[str, ...], ...]  # of saying one thing; each is the keys that go together

FLOWS = {
    "outside": (
        "outside.face_velocity",
        "outside.mass_flow",
        "outside.volume_flow",
        "outside.standard_flow",
        "outside.mass_velocity",
    ),
    "inside": (
        "inside.mass_flow",
        "inside.velocity",
        "inside.volume_flow",
        "inside.standard_flow",
        "inside.intake_flow",
    ),
}
HUMIDITIES = {
    side: tuple(
        f"{side}.{word}"
        for word in ("humidity", "humidity_ratio", "moisture", "dew_point", "wet_bulb")
    )
    for side in FLOWS
}
TUBE_COUNTS = "bundle.tubes_per_row", "bundle.tubes"
SATURATION_SLACK = 1.0  # K; steam within this of saturation is saturated
_MAKE_UP = "properties.", "composition", "heat_release."
_ASKED = "bundle.required_duty", "bundle.required_outlet_temperature"
_STATE = "inside.pressure", "inside.temperature"
# More is lost with one of these than another way of saying the same thing.
_MISSED_IF_DROPPED = *_STATE, *_ASKED, "fans.curve", "fins.root_thickness", "fins.tip_thickness"


def _singly(*names: str) -> Ways:
    return tuple((name,) for name in names)


ALTERNATIVES: list[Ways] = [
    _singly("fins.diameter", "fins.height"),
    _singly("fins.density", "fins.pitch", "fins.spacing"),
    (("fins.thickness",), ("fins.root_thickness", "fins.tip_thickness")),
    _singly("liner.outside_diameter", "tube.inside_diameter", "tube.wall_thickness"),
    _singly("liner.inside_diameter", "liner.wall_thickness"),
    _singly(
        "bond.resistance", "bond.conductance", "bond.contact_pressure", "bond.release_temperature"
    ),
    _singly(*FLOWS["outside"], "bundle.air_outlet_temperature", "fans.curve"),
    _singly("outside.pressure", "outside.elevation"),
    (("outside.correlation",), ("outside.measured.constant", "outside.measured.exponent")),
    (
        ("outside.friction",),
        ("outside.measured.friction_constant", "outside.measured.friction_exponent"),
    ),
    _singly(*FLOWS["inside"]),
    _singly(*TUBE_COUNTS),
    *(_singly(*names) for names in HUMIDITIES.values()),
    *(
        _singly(f"{side}.properties.viscosity", f"{side}.properties.kinematic_viscosity")
        for side in FLOWS
    ),
]

# Redundant dimensions that stop agreeing when another one is set. The first given is kept.
_TIED: dict[str, list[tuple[str, ...]]] = {
    "tube.root_diameter": [
        ("fins.diameter", "fins.height"),
        ("liner.outside_diameter", "tube.inside_diameter", "tube.wall_thickness"),
    ],
    "fins.thickness": [("fins.density", "fins.pitch", "fins.spacing")],
    "fins.root_thickness": [("fins.density", "fins.pitch", "fins.spacing")],
    "liner.outside_diameter": [("liner.inside_diameter", "liner.wall_thickness")],
}


def alternatives_to(name: str, groups: list[Ways] = ALTERNATIVES) -> list[str]:
    """Return the keys that say in another way what this one says."""
    others: list[str] = []
    for ways in groups:
        if not any(name in way for way in ways):
            continue
        for way in ways:
            if name not in way:
                others += way
    return others


def _is_superheated(present: Mapping[str, object]) -> bool:
    pressure = present.get("inside.pressure")
    temperature = present.get("inside.temperature")
    if not (isinstance(pressure, float) and isinstance(temperature, float)):
        return False
    from finrate.physics.fluids.water import SATURATION_RANGE, boiling_point

    return (
        pressure > SATURATION_RANGE[1] or temperature > boiling_point(pressure) + SATURATION_SLACK
    )


def _groups(names: Collection[str], present: Mapping[str, object]) -> list[Ways]:
    """Return this case's alternatives. Some pairs are such only where it does not need both."""
    groups = list(ALTERNATIVES)
    steam = str(present.get("inside.fluid")).lower() == "steam"
    if "inside.quality" in present or (steam and not _is_superheated(present)):
        groups.append(_singly(*_STATE))
    flows_known = any(name in present or name in names for name in FLOWS["inside"])
    if flows_known or steam or "inside.quality" in present:
        groups.append(_singly(*_ASKED))
    return groups


def _of_the_old_fluid(side: str, word: str, present: Collection[str]) -> list[str]:
    """Return the keys that describe a side's fluid in another way than `word` does."""
    prefixes = tuple(f"{side}.{each}" for each in _MAKE_UP if not word.startswith(each))
    keys = [key for key in present if key.startswith(prefixes)]
    if word != "fluid":
        keys.append(f"{side}.fluid")
    return keys


def displaced(names: Collection[str], present: Mapping[str, object]) -> set[str]:
    """Return the keys that would contradict or mask these ones."""
    gone: set[str] = set()
    groups = _groups(names, present)
    for name in names:
        gone.update(alternatives_to(name, groups))
        for tied in _TIED.get(name, ()):
            given = [key for key in tied if key in present]
            gone.update(given[1:])
        section, _, word = name.partition(".")
        if word == "material":
            gone.update(f"{section}.{each}" for each in METAL_PROPERTIES)
        elif word in ("fluid", "composition", "heat_release.table"):
            gone.update(_of_the_old_fluid(section, word, present))
        elif word in ("face_velocity", "mass_velocity", "velocity", "volume_flow"):
            gone.add(f"{section}.flow_basis")
        elif name in ("bond.resistance", "bond.conductance"):
            gone.add("bond.fabrication_temperature")
        elif name in PREDICTED_BOND_KEYS:
            gone.add("bond.test_temperature")
        elif name == "inside.quality" and "inside.pressure" in present:
            gone.add("inside.temperature")
    return gone - set(names)


def keeps_if_set(name: str) -> bool:
    """Return whether a key that would be displaced may stand, if it is set too."""
    return name in _STATE


def changes_the_state(dropped: str, names: Collection[str]) -> bool:
    """Return whether more is lost with a displaced key than another way of saying `names`."""
    section, _, word = dropped.partition(".")
    if dropped in _MISSED_IF_DROPPED or word.startswith("measured."):
        return True
    return f"{section}.fluid" in names and word.startswith(_MAKE_UP)
