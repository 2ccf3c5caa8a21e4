"""Every released value that has since been corrected, with the reason and how far it may move."""

from typing import NamedTuple


class Correction(NamedTuple):
    why: str
    commands: str  # patterns, parted by |
    fields: str
    share: float
    releases: str = "d8b90f8"  # those that gave the old value
    name: str = ""  # where a method's name or a verdict has changed, the new one


_FLOWS = "*bundles/*|*from-flows*|rate data-book tubes*"
_MARCHED = f"{_FLOWS}|*tasks/*|*published/*|*lab/coil*"
_MIXTURES = (
    "*services/hydrogen*|*services/liquid*|*services/lpg*|*-gas.yaml|*flue-dew*|*composition=*"
)
_GLIDING = "*overhead*|*r407c*"
CORRECTIONS = [
    Correction("Properties are interpolated more closely.", _MARCHED, "*", 5e-4, "bcb04d3"),
    Correction(
        "So are a condensate's, and what is a small difference of duties shows it more.",
        _MARCHED,
        "*area_margin*|*reynolds|*pressure_drop|*velocity|solution.value|inputs.inside.fouling|*zones*",
        3e-3,
        "bcb04d3",
    ),
    Correction(
        "The scatter of exact runs is that of the properties.",
        "tunnel *",
        "*_error",
        0.1,
        "bcb04d3",
    ),
    Correction("An oil's enthalpy falls with its pressure.", "*INCOMP::*", "*", 0.02, "bcb04d3"),
    Correction("A liquid's film has its viscosity at the wall.", _FLOWS, "*", 0.006),
    Correction(
        "Each cell is rated at its own state, where a pass was at its mean.",
        "*bundles/*",
        "*",
        0.016,
    ),
    Correction("But the duty stays within 1 %.", "*bundles/*", "bundle.duty", 0.01),
    Correction(
        "Ganguli's friction is the default, and strong heating accelerates the air.",
        "*bundles/*",
        "bundle.outside_pressure_drop|bundle.air_power",
        0.23,
    ),
    Correction(
        "Steam's friction is summed row by row, each with the flow that it draws.",
        "*steam-condenser*",
        "bundle.inside_pressure_drop",
        0.15,
    ),
    Correction(
        "A bond's gap and pressure are of the loosest cell, not of a pass's mean.",
        "*oil-cooler*",
        "bond.gap|*.gap|*.contact_pressure",
        0.8,
    ),
    Correction(
        "A pass's bond resistance is the mean of its cells', not that at its mean.",
        "*oil-cooler*",
        "bundle.passes.*.bond_resistance",
        0.04,
    ),
    Correction(
        "An in-line bank has Weierman's friction, where it had that of a staggered one.",
        "*layout=inline*",
        "air.friction|bundle.outside_pressure_drop|bundle.air_power",
        0.55,
        "d8b90f8|bcb04d3",
        "weierman",
    ),
    Correction(
        "One rule of corresponding states gives a mixture's viscosity and conductivity.",
        _MIXTURES,
        "*",
        0.035,
        "e4a0d76",
    ),
    Correction("A liquid's viscosity moves most.", _MIXTURES, "*reynolds", 0.12, "e4a0d76"),
    Correction("The duty stays within 1 %.", _MIXTURES, "bundle.duty", 0.01, "e4a0d76"),
    Correction(
        "Near its bubble point a mixture's liquid is cooled through the liquid's own film.",
        _GLIDING,
        "*",
        0.035,
        "e4a0d76",
    ),
    Correction(
        "That costs about 1 % of the area.", _GLIDING, "*area_margin|*position", 0.09, "e4a0d76"
    ),
    Correction("The duty stays within 0.3 %.", _GLIDING, "bundle.duty", 0.003, "e4a0d76"),
    Correction(
        "Hot water and steam have the critical term of their conductivity.",
        "*economiser*|*steam-heater*",
        "*",
        1e-3,
        "e4a0d76",
    ),
    Correction(
        "The rows of a pass share a pressure drop, not a flow.",
        "rate lab/coil*|*data-sheet*|design *",
        "*",
        5e-4,
        "e4a0d76",
    ),
    Correction("So a fit's scatter moves a little.", "tunnel *", "*_error", 3e-3, "e4a0d76"),
    Correction("An acid margin is that of the clean bundle.", "*", "*acid_margin", 5e-3, "e4a0d76"),
    Correction(
        "Steam in two rows, in air below freezing, has a dead zone.",
        "*steam-heater*",
        "verdict.sound",
        0,
        "e4a0d76",
        "False",
    ),
    Correction(
        "A condenser's margin is for condensing it all at its outlet's pressure.",
        "*condenser*|*propane*",
        "bundle.area_margin|overall_coefficient.*required",
        0.02,
        "bcb04d3|e4a0d76",
    ),
    Correction(
        "A warning that could move U by under 3 % is no longer given.",
        "*l-foot*|*liquid-mixture*|*tasks/condenser*|*lube-oil*",
        "findings.transitional|findings.fluid-data",
        0,
        "e4a0d76",
        "absent",
    ),
]
# Corrected readings of runs files, which no pinned command shows. tests/lab has the right values.
# - A change of flow that no temperature answers starts no run.
# - One wild reading of a meter is left out of its run's mean.
# - A column that names a lone stream's fluid is used, in place of water.
# - A mapped meter whose header says air only by a letter, as flow_a, has its thermometers' fluid.
# - A plain time serves the meter that has none, though the other has a time of its own.
# - A gauge pressure that --value gives takes the file's barometer.
