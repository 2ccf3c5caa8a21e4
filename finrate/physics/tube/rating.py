"""One place on one tube, between known film coefficients."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Self, final

import numpy as np

from finrate.numeric import Real, known, magnitude
from finrate.physics.model import Bond, Conditions, Method, Tube
from finrate.physics.tube import fins, network
from finrate.physics.tube.fin_series import Series
from finrate.physics.tube.geometry import Areas, mass_per_length, planar_areas, tube_areas
from finrate.physics.tube.serrated import rate_serrated
from finrate.physics.tube.shrink_fit import shrink_fit

if TYPE_CHECKING:
    from finrate.physics.conduction.solution import Conduction
    from finrate.physics.tube.contact import BondProblem, Contact

_CROWDING_ROUNDS = 8
_CONDUCTIVITY_ROUNDS = 3


class Fin(NamedTuple):
    shape: fins.FinShape
    parameter: Real
    efficiency: Real
    resistance: Real
    exact: fins.FinProfile | Series | None


class PredictedBond(NamedTuple):
    problem: "BondProblem"
    contact: "Contact"
    lower_solution: Real  # NaN where the solution is unique


@dataclass
class FinRating:
    """With no inside film. What is costly is worked out on first use, which keeps sweeps fast."""

    tube: Tube
    conditions: Conditions
    method: Method
    areas: Areas
    fin: Fin

    @cached_property
    def exact_fin(self) -> fins.FinProfile | Series:
        return self.fin.exact or fins.profile_exact(self.fin.shape, spare_import=True)

    @property
    def surface_efficiency(self) -> Real:
        return 1 - (1 - self.fin.efficiency) * (self.areas.fin / self.areas.outside)

    @cached_property
    def mass_per_length(self) -> Real | None:
        return mass_per_length(self.tube)


@dataclass
class TubeRating(FinRating):
    """With both films, and so the whole network."""

    inside_film: Real
    terms: network.Resistances
    bond_resistance: Real | None
    predicted: PredictedBond | None
    conduction: "Conduction | None"

    def with_terms(self, terms: network.Resistances) -> Self:
        return replace(self, terms=terms, fin=self.fin._replace(resistance=terms.fin))

    @cached_property
    def total(self) -> Real:
        return self.terms.total

    @property
    def overall_coefficient(self) -> Real:
        return 1 / self.total

    @property
    def outside_share(self) -> Real:
        """Of the whole resistance, that between the outside fluid and the mean finned surface."""
        return self.conditions.surface_resistance / self.total

    def coefficient_on(self, area: Real) -> Real:
        """Return U on another area, from U A being the same on all."""
        return self.areas.outside / area / self.total

    @property
    def crowding_loss(self) -> Real | None:
        """The share of the one-dimensional heat flow that crowding costs."""
        return self.terms.crowding / self.total if self.conduction else None

    @cached_property
    def clean_total(self) -> Real:
        """1/U_o less both fouling terms, as a data sheet has it."""
        return self.total - self.terms.outside_fouling - self.terms.inside_fouling

    @cached_property
    def release_inside_temperature(self) -> Real | None:
        return self.predicted.problem.release_inside_temperature() if self.predicted else None


@final
@dataclass
class HeatedTube(TubeRating):
    """With both temperatures too, and so a heat flow."""

    outside_temperature: Real
    inside_temperature: Real

    @cached_property
    def flux(self) -> Real:
        """Heat flow outwards per outside area."""
        return (self.inside_temperature - self.outside_temperature) / self.total

    @property
    def heating(self) -> Real:
        """The outside fluid's absolute temperature over the finned surface's."""
        return self.outside_temperature / self.temperatures.outside_surface

    @property
    def heat_per_length(self) -> Real:
        return self.flux * self.areas.outside

    @property
    def heat(self) -> Real | None:
        length = self.tube.finned_length
        return None if length is None else self.heat_per_length * length

    @property
    def heat_per_mass(self) -> Real | None:
        mass = self.mass_per_length
        return None if mass is None else magnitude(self.flux) * (self.areas.outside / mass)

    @cached_property
    def temperatures(self) -> network.Temperatures:
        fluids = self.outside_temperature, self.inside_temperature
        return network.temperatures(self.terms, *fluids, self.tube.bond_at_root)

    @property
    def tip_temperature(self) -> Real:
        """From the exact profile by any method, since equation 4.1 gives no profile."""
        at = self.temperatures
        if self.conduction:
            return at.outside_fluid + self.conduction.fin_tip * (at.inside_fluid - at.outside_fluid)
        return at.outside_fluid + self.exact_fin.tip_ratio * (at.fin_base - at.outside_fluid)

    @property
    def metal_temperatures(self) -> tuple[Real, Real, Real]:
        """Means for conduction, in the order of the tube's metals."""
        at = self.temperatures
        core = (at.bond_inner + at.inside_wall) / 2
        # A fin's resistance lies mostly near its base, where the most heat passes.
        fin = at.outside_fluid + (1 + self.fin.efficiency) / 2 * (at.fin_base - at.outside_fluid)
        return fin, core if self.tube.bond_at_root else (at.fin_base + at.bond_outer) / 2, core


def _rate_fin(tube: Tube, areas: Areas, surface: Real, method: Method, planar: bool) -> Fin:
    shape = fins.fin_shape(tube, surface, method.convecting_tip)
    if planar:
        shape = shape._replace(diameter_ratio=1.0)
    exact: fins.FinProfile | Series | None
    if tube.fins.segments:
        serrated = rate_serrated(tube, surface)
        exact = serrated.whole
        parameter = serrated.parameter
        efficiency = exact.efficiency
    elif method.fin_efficiency == "data-book":
        lengthened = fins.with_tip_as_height(shape)
        exact = None
        parameter = lengthened.parameter
        efficiency = fins.efficiency_data_book(parameter, lengthened.diameter_ratio)
    else:
        exact = fins.profile_exact(shape)
        parameter = shape.parameter
        efficiency = exact.efficiency
    resistance = fins.fin_resistance(efficiency, areas.root / areas.fin, surface)
    return Fin(shape, parameter, efficiency, resistance, exact)


def fin_share(fin: Fin, areas: Areas) -> float:
    """Return the fins' share of the heat, in one dimension."""
    return float(fin.efficiency * areas.fin / (fin.efficiency * areas.fin + areas.root))


def rate_tube(
    tube: Tube, conditions: Conditions, method: Method, planar: bool = False
) -> FinRating:
    """Rate a tube by equations 4.1 to 4.5, as far as the conditions go."""
    rating = _rate_as_it_is(tube, conditions, method, planar)
    for _ in range(_CONDUCTIVITY_ROUNDS * method.conductivity_varies):
        if isinstance(rating, HeatedTube):
            fin, root, core = rating.metal_temperatures
            liner = tube.liner and tube.liner._replace(metal=tube.liner.metal.at(core))
            warm_fins = tube.fins._replace(metal=tube.fins.metal.at(fin))
            warmed = tube._replace(metal=tube.metal.at(root), fins=warm_fins, liner=liner)
            rating = _rate_as_it_is(warmed, conditions, method, planar)
    return rating


def rate_network(
    tube: Tube, conditions: Conditions, method: Method, planar: bool = False
) -> TubeRating:
    rating = rate_tube(tube, conditions, method, planar)
    assert isinstance(rating, TubeRating), "it needs the inside film"
    return rating


def rate_heated(tube: Tube, conditions: Conditions, method: Method) -> HeatedTube:
    rating = rate_tube(tube, conditions, method)
    assert isinstance(rating, HeatedTube), "it needs the inside film and both temperatures"
    return rating


def _rate_as_it_is(tube: Tube, conditions: Conditions, method: Method, planar: bool) -> FinRating:
    areas_of = planar_areas if planar else tube_areas
    areas = areas_of(tube, method.convecting_tip)
    fin = _rate_fin(tube, areas, conditions.surface_resistance, method, planar)
    if conditions.inside_film is None:
        return FinRating(tube, conditions, method, areas, fin)
    given = tube.bond or Bond(0.0)
    bond = 0.0 if given.resistance is None else given.resistance * given.multiplier
    terms = network.resistances(tube, areas, conditions, fin.resistance, bond)
    outside = conditions.outside_temperature
    inside = conditions.inside_temperature
    predicted = None
    conduction = None
    # Crowding and a predicted bond each depend a little on the other.
    for _ in range(_CROWDING_ROUNDS):
        if given.predicted:
            from finrate.physics.tube.contact import BondProblem

            fit = shrink_fit(tube)
            problem = BondProblem(fit, areas, terms, fin.efficiency, known(outside), known(inside))
            contact, lower_solution = problem.solve(conditions.bond_guess)
            predicted = PredictedBond(problem, contact, lower_solution)
            bond = contact.resistance
            terms = terms._replace(bond=network.bond_term(areas, bond))
        if method.fin_efficiency != "2d":
            break
        from finrate.physics.conduction.solution import solve_conduction

        conduction = solve_conduction(
            tube, conditions, float(bond), fin_share(fin, areas), method.convecting_tip, planar
        )
        change = areas.outside / conduction.conductance - terms.total
        terms = terms._replace(crowding=terms.crowding + change)
        if not given.predicted or np.abs(change) < 1e-8 * terms.total:
            break
    rating = TubeRating(
        tube=tube,
        conditions=conditions,
        method=method,
        areas=areas,
        fin=fin,
        inside_film=conditions.inside_film,
        terms=terms,
        bond_resistance=None if areas.bond is None else bond,
        predicted=predicted,
        conduction=conduction,
    )
    if outside is None or inside is None:
        return rating
    return HeatedTube(**vars(rating), outside_temperature=outside, inside_temperature=inside)
