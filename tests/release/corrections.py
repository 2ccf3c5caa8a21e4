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
    Correction(
        "A dense fluid's header loss is at its own density.",
        "*co2-cooler*|*co2-dense*",
        "bundle.inside_pressure_drop|bundle.passes.*.pressure_drop",
        0.1,
    ),
]
