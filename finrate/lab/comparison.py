"""Bond resistance by comparison with a reference tube, in two ways.

`young` is Report 34's: one effective outside coefficient holds for every tube. `network` holds the
true film coefficient instead, so that each tube keeps its own fin efficiency.
"""

from collections.abc import Callable
from functools import cache, partial
from math import inf
from typing import NamedTuple

import numpy as np

from finrate.findings import Findings, Refusal
from finrate.kinds import Kind
from finrate.lab.regression import Estimate
from finrate.lab.runs import SteamRuns
from finrate.lab.steam import condensing_film
from finrate.lab.study import Specimen, TubeResistances, about
from finrate.numeric import known

FILM_CHANGE = 0.05
WEAKER_STEAM_FILM = 2 / 3  # of its estimate, for that estimate's doubt
_STEP = 1e-5  # of the reference's 1/U, to find how R_b moves with it


class BondEstimate(NamedTuple):
    resistance: Estimate
    sensitivity: float  # the rise in R_b if this tube's outside coefficient were 5 % higher
    verdict: str  # positive, negative, or not distinct from zero
    wall: float | None = None  # how much of it is a difference of walls, where that is left in
    by_steam_film: float = 0.0  # how far it moves with a weaker film, where that is estimated


class ComparedTube(NamedTuple):
    specimen: Specimen
    overall_coefficient: float
    intercept: Estimate | None
    performance: float  # U over the reference's
    young: BondEstimate | None = None
    network: BondEstimate | None = None
    form: str | None = None  # of x in its Wilson plot
    inside_film: float = inf  # as `network` takes it
    mean_resistance: float | None = None  # 1/U of the runs in its Wilson plot


class Comparison(NamedTuple):
    measured: TubeResistances
    reference: ComparedTube
    specimens: list[ComparedTube]
    effective_film: float | None
    true_film: float | None
    steam_film: float | None  # where it is estimated from the reference's condensate
    network_omitted: str | None  # why, if it is
    warnings: Findings

    @property
    def methods(self) -> list[str]:
        """The last is the one to use."""
        return ["young"] if self.network_omitted else ["young", "network"]


def _given_film(specimen: Specimen, reference: Specimen) -> float | None:
    """Return a tube's inside film coefficient in its test: its own case's, or the reference's."""
    if specimen.at_infinite_flow:
        return inf
    for tube in specimen, reference:
        inside = tube.rig.case.inside
        if inside and inside.film_coefficient:
            return float(inside.film_coefficient)
    return None


def _steam_film(reference: Specimen) -> float | None:
    """Return the film that the reference's condensate gives, unless its case gives one."""
    if _given_film(reference, reference) or not isinstance(reference.runs, SteamRuns):
        return None
    return condensing_film(reference.runs, reference.rig.tube, reference.rig.length)


def sign_of(low: float, high: float) -> str:
    """Return what an interval says of a resistance."""
    if low > 0:
        return "positive"
    if high < 0:
        return "negative"
    return "not distinct from zero"


class _Comparer:
    """Each method gives tube n's R_b from the reference's 1/U and a factor on the outside film."""

    def __init__(self, tubes: list[Specimen], measured: TubeResistances) -> None:
        self.tubes, self.measured = tubes, measured
        self.reference = tubes[0]
        self.reference_resistance = float(measured.resistances[0])
        self.steam_film = _steam_film(self.reference)
        self.true_film = cache(self.reference.rig.true_film)

    def inside_film(self, n: int, share: float = 1.0) -> float:
        """Return tube n's film for `network`. `share` weakens one that is only estimated."""
        given = _given_film(self.tubes[n], self.reference)
        return given or share * (self.steam_film or inf)

    def by_young(self, n: int, resistance: float, factor: float) -> float:
        base, rig = self.reference.rig, self.tubes[n].rig
        inside = _given_film(self.reference, self.reference) or inf
        film = resistance - base.young_resistance(base.known_bond, inside)
        if self.reference.at_infinite_flow:  # equation 7
            others = rig.young_resistance(0.0)
        else:  # equation 5, which takes the walls as alike too
            others = resistance - film - base.known_bond * base.bond_ratio
        return float(self.measured.resistances[n] - film / factor - others) / rig.bond_ratio

    def by_network(self, n: int, resistance: float, factor: float, share: float = 1.0) -> float:
        rig = self.tubes[n].rig
        film = self.true_film(resistance, self.inside_film(0, share)) or np.nan
        rest = rig.network_resistance(film * factor, 0.0, self.inside_film(n, share))
        return float(self.measured.resistances[n] - rest) / rig.bond_ratio

    def estimate(self, n: int, bond: Callable[[float, float], float]) -> BondEstimate:
        """Return tube n's R_b by one method, with its error."""
        measured, reference = self.measured, self.reference_resistance
        value = bond(reference, 1.0)
        change = bond(reference * (1 + _STEP), 1.0) - value
        gradient = np.array([change / (reference * _STEP), 1 / self.tubes[n].rig.bond_ratio])
        covariance = measured.covariance[np.ix_([0, n], [0, n])]
        estimate = Estimate(value)
        if np.isfinite(covariance).all():
            variance = max(float(gradient @ covariance @ gradient), 0.0)
            freedom = float(measured.freedom[0])
            parts = gradient**2 * np.diag(covariance)
            if measured.basis != "shared" and variance > 0:  # Welch and Satterthwaite
                freedom = float(1 / ((parts / variance) ** 2 / measured.freedom[[0, n]]).sum())
            estimate = Estimate(value, variance**0.5, freedom)
        sensitivity = bond(reference, 1 + FILM_CHANGE) - value
        return BondEstimate(estimate, sensitivity, sign_of(*estimate.interval or (value, value)))

    def young(self, n: int) -> BondEstimate:
        found = self.estimate(n, partial(self.by_young, n))
        if self.reference.at_infinite_flow:
            return found
        rig = self.tubes[n].rig
        more_wall = rig.wall_resistance - self.reference.rig.wall_resistance
        return found._replace(wall=more_wall / rig.bond_ratio)

    def network(self, n: int) -> BondEstimate:
        found = self.estimate(n, partial(self.by_network, n))
        if self.steam_film is None:
            return found
        weaker = self.by_network(n, self.reference_resistance, 1.0, WEAKER_STEAM_FILM)
        return found._replace(by_steam_film=abs(weaker - found.resistance.value))

    def tube(self, n: int, with_network: bool) -> ComparedTube:
        """Return tube n beside the reference, with its bond resistance by each method."""
        specimen, measured = self.tubes[n], self.measured
        own, area = float(measured.resistances[n]), specimen.rig.area
        intercept = None
        if specimen.at_infinite_flow and area:
            error = float(np.sqrt(measured.covariance[n, n])) / area
            intercept = Estimate(own / area, error if np.isfinite(error) else None)
        compared = ComparedTube(
            specimen=specimen,
            overall_coefficient=1 / own,
            intercept=intercept,
            performance=self.reference_resistance / own,
            young=self.young(n) if n > 0 else None,
            network=self.network(n) if n > 0 and with_network else None,
            inside_film=self.inside_film(n),
        )
        if not measured.plots:
            return compared
        plot = measured.plots[n]
        mean_resistance = float(plot.reduced.y[plot.used].mean()) * known(area)
        return compared._replace(form=plot.plotted.form, mean_resistance=mean_resistance)

    def why_no_network(self) -> str | None:
        if self.steam_film is None and _given_film(self.reference, self.reference) is None:
            return (
                "at duplicate conditions it needs the inside coefficient. Give "
                "inside.film_coefficient in the reference's case."
            )
        weakest = self.inside_film(0, WEAKER_STEAM_FILM)
        if self.true_film(self.reference_resistance, weakest) is not None:
            return None
        if self.steam_film is not None:
            return (
                "the steam's film, as estimated, leaves too little of the reference's 1/U for the "
                "outside. Give inside.film_coefficient in its case."
            )
        return "no film coefficient gives the reference's U. Check its case."


def _case_warnings(tubes: list[Specimen]) -> Findings:
    found = Findings()
    for tube in tubes:
        found.extend(about(tube, finding) for finding in tube.rig.fouling_warnings)
    found.add(
        tubes[0].rig.has_unknown_bond,
        Kind.TAKEN_OFF,
        "the reference has a bond of its own with no resistance given, so each result is the "
        "excess over that bond.",
    )
    return found


def compare_tubes(tubes: list[Specimen], measured: TubeResistances) -> Comparison:
    """Return each tube's bond resistance. `tubes` starts with the reference."""
    for tube, resistance in zip(tubes, measured.resistances, strict=True):
        if resistance <= 0:
            raise Refusal(
                "the intercept of {tube} is negative, so no bond resistance follows from it. Look "
                "at its runs with `finrate wilson`.",
                tube=tube.name,
            )
    comparer = _Comparer(tubes, measured)
    resistance = comparer.reference_resistance
    given_film = _given_film(tubes[0], tubes[0])
    effective = tubes[0].rig.effective_film(resistance, given_film or inf)
    if effective is None:
        raise Refusal(
            "the reference's 1/U is less than its walls and inside alone would give. Check its "
            "case, its area and the units."
        )
    omitted = comparer.why_no_network()
    compared = [comparer.tube(n, omitted is None) for n in range(len(tubes))]
    return Comparison(
        measured=measured,
        reference=compared[0],
        specimens=compared[1:],
        effective_film=effective if given_film else None,  # else it has the inside film in it
        true_film=None if omitted else comparer.true_film(resistance, comparer.inside_film(0)),
        steam_film=None if omitted else comparer.steam_film,
        network_omitted=omitted,
        warnings=Findings(measured.warnings + _case_warnings(tubes)),
    )
