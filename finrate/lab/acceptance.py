"""What a bond study concludes: which tubes pass, and the bond to rate a cooler with."""

from math import hypot
from typing import Literal, NamedTuple

import numpy as np

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.lab.bond import BondedTube, MeasuredBond, bond_warnings, measured_bonds
from finrate.lab.comparison import Comparison
from finrate.lab.conditions import RunConditions, conditions_of
from finrate.lab.instruments import InstrumentErrors
from finrate.lab.regression import sample_mean

Acceptance = Literal["pass", "fail", "retest"]
_MOST_IN_A_SMALL_STUDY = 8


class JudgedTube(NamedTuple):
    tested: BondedTube
    is_sound: bool  # no serious finding bears on it
    acceptance: Acceptance | None  # None with no limit


class BondForRating(NamedTuple):
    """Of one make of tube: the mean of those that may be used."""

    names: list[str]
    resistance: float
    half_width: float | None  # at 95 %
    temperature: float | None


class BondStudy(NamedTuple):
    comparison: Comparison
    reference_conditions: RunConditions
    tubes: list[JudgedTube]  # the specimens, in the study's order
    limit: float | None
    warnings: Findings

    @property
    def is_batch(self) -> bool:
        return self.limit is not None or len(self.tubes) > _MOST_IN_A_SMALL_STUDY

    @property
    def worst_first(self) -> list[JudgedTube]:
        order = {"fail": 0, "retest": 1, "pass": 2, None: 2}
        return sorted(self.tubes, key=lambda t: (order[t.acceptance], -t.tested.bond.resistance))

    def named(self, acceptance: Acceptance) -> list[str]:
        """Return the names of the tubes with this outcome, in the study's order."""
        return [tube.tested.name for tube in self.tubes if tube.acceptance == acceptance]


def _acceptance(bond: MeasuredBond, is_sound: bool, limit: float) -> Acceptance:
    """Return pass if the whole interval is under the limit, and fail if it is wholly over."""
    if bond.interval is None or not is_sound:
        return "retest"
    low, high = bond.interval
    if high <= limit:
        return "pass"
    return "fail" if low > limit else "retest"


def conclude(
    comparison: Comparison,
    errors: InstrumentErrors | None,
    limit: float | None,
    is_read_soundly: bool = True,
) -> BondStudy:
    """Return the study, with each tube's bond and its outcome against any limit."""
    bonded = measured_bonds(comparison, errors)
    found = Findings(comparison.warnings + bond_warnings(comparison, bonded, limit is not None))
    reference = comparison.reference.specimen
    # A tube with a serious finding is in doubt.
    doubted = {finding.values.get("tube") for finding in found if finding.kind.serious}
    # So is one whose own runs are odd in a way that the reference's are not.
    for kind in Kind.HEAT_BALANCE, Kind.OUTLIER:
        odd = {each.values.get("tube") for each in found if each.kind is kind}
        if reference.name not in odd:
            doubted |= odd - {None}
    # A finding that names no tube, or the reference, bears on them all.
    base_is_sound = is_read_soundly and not doubted & {None, reference.name}
    tubes = []
    for tube in bonded:
        is_sound = base_is_sound and tube.name not in doubted
        acceptance = None if limit is None else _acceptance(tube.bond, is_sound, limit)
        tubes.append(JudgedTube(tube, is_sound, acceptance))
    return BondStudy(comparison, conditions_of(reference.runs), tubes, limit, found)


def _mean_bond(tubes: list[BondedTube]) -> BondForRating:
    bonds = [tube.bond for tube in tubes]
    mean = sample_mean(np.array([bond.resistance for bond in bonds]))
    widths = [bond.half_width for bond in bonds if bond.half_width is not None]
    temperatures = [bond.temperature for bond in bonds if bond.temperature is not None]
    # The tubes share a reference and a rig, so their own intervals do not average out.
    half_width = hypot(mean.half_width, float(np.mean(widths))) if widths else None
    return BondForRating(
        names=[tube.name for tube in tubes],
        resistance=mean.value,
        half_width=half_width,
        temperature=float(np.mean(temperatures)) if temperatures else None,
    )


def bonds_for_rating(study: BondStudy) -> list[BondForRating]:
    """Return a bond for each make of tube that has sound tubes, which pass any limit."""
    if study.comparison.reference.specimen.rig.has_unknown_bond:
        return []  # each result is then only an excess
    by_make: dict[object, list[BondedTube]] = {}
    for tube in study.tubes:
        if tube.is_sound and tube.acceptance in ("pass", None):
            make = tube.tested.compared.specimen.rig.tube
            by_make.setdefault(repr(make), []).append(tube.tested)
    return [_mean_bond(tubes) for tubes in by_make.values()]
