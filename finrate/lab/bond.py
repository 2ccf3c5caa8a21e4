"""The one bond resistance to use for each tube, with all its doubts in one interval."""

from math import hypot
from typing import NamedTuple

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.lab.comparison import FILM_CHANGE, BondEstimate, ComparedTube, Comparison, sign_of
from finrate.lab.conditions import RunConditions, conditions_of, film_ratio
from finrate.lab.instruments import InstrumentErrors
from finrate.lab.study import about
from finrate.numeric import known
from finrate.physics.tube.network import temperatures


class MeasuredBond(NamedTuple):
    """Each part of the interval is a half-width at 95 %."""

    resistance: float
    method: str
    scatter: float | None  # None where the inputs have no error
    instruments: float
    unlike_tests: float
    steam_film: float
    temperature: float | None  # of the bond, in its test

    @property
    def half_width(self) -> float | None:
        """The last two parts are bounds on a bias and not chance errors, so they add in full."""
        if self.scatter is None:
            return None
        return hypot(self.scatter, self.instruments) + self.unlike_tests + self.steam_film

    @property
    def interval(self) -> tuple[float, float] | None:
        if self.half_width is None:
            return None
        return self.resistance - self.half_width, self.resistance + self.half_width

    @property
    def sign(self) -> str:
        return sign_of(*self.interval or (self.resistance, self.resistance))


class BondedTube(NamedTuple):
    """A specimen, with the conditions of its test and the bond to use."""

    compared: ComparedTube
    conditions: RunConditions
    film_change: float | None  # of its outside film from the reference's, as a share
    bond: MeasuredBond

    @property
    def name(self) -> str:
        return self.compared.specimen.name


def _fits_outside_flow(comparison: Comparison, n: int) -> bool:
    """Return whether tube n's Wilson plot has a term for the outside film, which it takes off."""
    plots = comparison.measured.plots
    return bool(plots) and plots[n].outside_x is not None


def _bond_temperature(
    tube: ComparedTube, conditions: RunConditions, resistance: float, comparison: Comparison
) -> float | None:
    """Return the temperature between the films, at the mean heat flow of the tube's runs."""
    inside, outside = conditions.inside_temperature, conditions.outside_temperature
    film = comparison.true_film
    if inside is None or outside is None or film is None:
        return None
    rig = tube.specimen.rig
    inside_film = tube.inside_film
    if tube.mean_resistance is not None:  # a Wilson plot's inside film is what its slope holds
        film_resistance = max(tube.mean_resistance - 1 / tube.overall_coefficient, 1e-12)
        inside_film = rig.inside_ratio / film_resistance
    terms = rig.rating(film, max(resistance, 0.0), inside_film).terms
    found = temperatures(terms, outside, inside, bond_at_root=rig.tube.liner is None)
    return float(found.bond_inner + found.bond_outer) / 2


def _bonded(
    comparison: Comparison, n: int, reference: RunConditions, errors: InstrumentErrors | None
) -> BondedTube:
    """Return specimen n, counted from 0 after the reference."""
    tube, method = comparison.specimens[n], comparison.methods[-1]
    estimate: BondEstimate = tube.network or known(tube.young)
    conditions = conditions_of(tube.specimen.runs)
    ratio = film_ratio(conditions, reference)
    if _fits_outside_flow(comparison, 0) or _fits_outside_flow(comparison, n + 1):
        ratio = None
    resistance = estimate.resistance
    bond = MeasuredBond(
        resistance=resistance.value,
        method=method,
        scatter=None if resistance.error is None else resistance.half_width,
        instruments=float(errors.errors.get((n, method), 0.0)) if errors else 0.0,
        unlike_tests=_spread(ratio or 1.0) / FILM_CHANGE * abs(estimate.sensitivity),
        steam_film=estimate.by_steam_film,
        temperature=_bond_temperature(tube, conditions, resistance.value, comparison),
    )
    return BondedTube(tube, conditions, None if ratio is None else ratio - 1, bond)


def _spread(ratio: float) -> float:
    """Return how far the greater of two films is above the lesser."""
    return max(ratio, 1 / ratio) - 1


def measured_bonds(comparison: Comparison, errors: InstrumentErrors | None) -> list[BondedTube]:
    """Return each specimen with its bond, by `network` wherever that can be had."""
    reference = conditions_of(comparison.reference.specimen.runs)
    return [_bonded(comparison, n, reference, errors) for n in range(len(comparison.specimens))]


def _sign_warnings(bond: MeasuredBond, has_limit: bool) -> Findings:
    """Return a warning if the bond is not surely positive. Under a limit, about zero will do."""
    found = Findings()
    text = "the {method} bond resistance, {value:resistance}, "
    found.add(
        bond.sign == "negative",
        Kind.NEGATIVE_RESISTANCE,
        text + "is negative, which no bond can be: the tubes differ in some other way, or the "
        "tests did.",
        method=bond.method,
        value=bond.resistance,
    )
    if bond.resistance < 0:
        text += "is negative, but "
    found.add(
        bond.sign == "not distinct from zero" and not has_limit,
        Kind.WEAK_TEST,
        text + "cannot be told from zero: its 95 % interval includes it.",
        method=bond.method,
        value=bond.resistance,
    )
    return found


def _wall_warnings(tube: ComparedTube) -> Findings:
    """Return a finding if `young` must be used, and leaves in more wall than its other doubts."""
    found, young = Findings(), known(tube.young)
    found.add(
        tube.network is None and abs(young.wall or 0.0) > abs(young.sensitivity),
        Kind.WALL_AS_BOND,
        "young takes this tube's walls as the reference's, and so counts their difference, "
        "{wall:resistance}, as bond. Give inside.film_coefficient in the reference's case, even "
        "roughly, and network takes the walls off.",
        wall=young.wall,
    )
    return found


def _unlike_warnings(tube: BondedTube, reference: RunConditions) -> Findings:
    """Return a finding if the tube's outside film was far from the reference's."""
    found, differences, own = Findings(), Findings(), tube.conditions
    if tube.film_change is None:
        return found
    differences.note(
        bool(own.outside_flow and reference.outside_flow),
        "flow {own:mass_flow} against {theirs:mass_flow}",
        own=own.outside_flow,
        theirs=reference.outside_flow,
    )
    differences.note(
        bool(own.outside_temperature and reference.outside_temperature),
        "temperature {own:temperature} against {theirs:temperature}",
        own=own.outside_temperature,
        theirs=reference.outside_temperature,
    )
    found.add(
        _spread(1 + tube.film_change) > FILM_CHANGE,
        Kind.UNLIKE_TESTS,
        "its outside film was about {change:fraction} {way} than the reference's ({differences}), "
        "and a study takes them as one. That is worth about {worth:resistance} of bond, which is "
        "added to its interval. Test it again as the reference was tested.",
        change=abs(tube.film_change),
        way="higher" if tube.film_change > 0 else "lower",
        differences=differences,
        worth=tube.bond.unlike_tests,
    )
    return found


def bond_warnings(comparison: Comparison, tubes: list[BondedTube], has_limit: bool) -> Findings:
    """Return the doubts about each tube's bond."""
    found = Findings()
    reference = conditions_of(comparison.reference.specimen.runs)
    for n, tube in enumerate(tubes, start=1):
        own = Findings(_unlike_warnings(tube, reference) + _wall_warnings(tube.compared))
        own.add(
            _fits_outside_flow(comparison, n) != _fits_outside_flow(comparison, 0),
            Kind.UNLIKE_TESTS,
            "the outside flow varies in only one of its test and the reference's, so only one "
            "intercept has the outside film in it. Test both at one steady outside flow.",
        )
        own += _sign_warnings(tube.bond, has_limit)
        found.extend(about(tube.compared.specimen, finding) for finding in own)
    return found
