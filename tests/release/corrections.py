"""Every value of the last release that has since been corrected, with the reason and its size."""

from typing import NamedTuple


class Correction(NamedTuple):
    why: str
    commands: str  # patterns, parted by |
    fields: str
    share: float = 0.0  # how far a number may move
    absolute: float = 0.0  # or a margin, which may be near zero
    name: str = ""  # where a verdict or a finding has changed, the new one


_REQUIRED = "bundle.required_duty|overall_coefficient.*required|uncertainty.*required*"
CORRECTIONS = [
    Correction(
        "The duty for a required outlet is at that outlet's own pressure.", "*", _REQUIRED, 0.008
    ),
    Correction("So its margin moves too.", "*", "*area_margin*", absolute=0.008),
    Correction("A margin of many times moves by its share.", "*=Nitrogen*", "*area_margin", 0.008),
    Correction(
        "So does the chance of meeting it.", "*", "uncertainty.chance_of_duty", absolute=0.002
    ),
    Correction(
        "A flow that follows from the outlet does so at that outlet's pressure.",
        "*r407c*",
        "*",
        0.03,
    ),
    Correction(
        "Its hottest fin is then a cell further on.", "*r407c*", "*hottest_fin_position", 0.07
    ),
    Correction(
        "A solution on a requirement's boundary lands just inside it.",
        "solve *--each*",
        "solution.value|inputs.*|bundle.duty",
        2e-4,
    ),
    Correction("The dense fluid's outlet pressure moves with it.", "*co2-dense*", "*", 0.002),
    Correction(
        "A dense fluid's header loss is at its own density.",
        "*co2-cooler*|*co2-dense*",
        "bundle.inside_pressure_drop|bundle.passes.*.pressure_drop",
        0.6,
    ),
    Correction(
        "A value within 2 % of a correlation's range, or just beyond the default's, is no warning.",
        "*kays-london-cf-8.8-1.0j-b*|*kern-16.5*|*propane.yaml|*short-condenser*",
        "findings.correlation-range",
        name="absent",
    ),
    Correction(
        "A fluid is named in words.", "*", "fluids.inside.name", name="Therminol 66 (INCOMP::T66)"
    ),
    Correction(
        "This one is ethanol, and no amine.",
        "*",
        "fluids.inside.name",
        name="40 % ethanol by mass in water (INCOMP::MEA-40%)",
    ),
]

# Corrected results that no pinned command shows. The tests named have the right values.
#
# inputs/document/test_values.py
# - A pair such as 110/78 F, and a signed percentage as a multiplier, are refused.
# - ML/d and ML/h are in megalitres.
# physics/fluids/test_fluid_data.py and inputs/fluids/test_fluid_names.py
# - Novec 7100 is CoolProp's HFE2, and a fluid that is typed as a code is named in words.
# - CoolProp's liquids with grossly wrong data are not sound.
# jobs/search/test_solutions.py and test_design.py
# - A solution meets a target of zero, and keeps to the direction in which the case's heat flows.
# - A sound layout ranks before a smaller one that is not.
# physics/bundle/test_outside_laws.py
# - Air above 300 kPa is a real gas.
# physics/test_hazards.py
# - Water from a table on a frozen wall, hot extruded fins and a sour gas's hydrates are not sound.
# lab/test_bond_headline.py and test_laminar.py
# - Unlike tests of a bond, and laminar runs fitted with the default exponent, are not sound.
