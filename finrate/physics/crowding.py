"""A two-dimensional solution beside the one-dimensional one, as Report 41 compares them."""

from typing import NamedTuple

from finrate.findings import Findings, once_each, warnings_and_notes
from finrate.numeric import known
from finrate.physics.assumptions import network_notes
from finrate.physics.conduction.solution import Conduction, solve_conduction
from finrate.physics.model import Case
from finrate.physics.rating import rate_case
from finrate.physics.result import given_conditions, needs_flows
from finrate.physics.tube import fins
from finrate.physics.tube.limits import tube_warnings
from finrate.physics.tube.rating import HeatedTube, TubeRating, fin_share, rate_network


class TemperatureField(NamedTuple):
    planar: bool
    rating: TubeRating
    conduction: Conduction
    heat_ratio: float  # two-dimensional over one-dimensional
    data_book_efficiency: float
    warnings: Findings
    notes: Findings

    @property
    def heated(self) -> HeatedTube | None:
        return self.rating if isinstance(self.rating, HeatedTube) else None

    def temperature(self, theta: float) -> float | None:
        at = self.heated and self.heated.temperatures
        return at and float(at.outside_fluid + theta * (at.inside_fluid - at.outside_fluid))

    def refined(self) -> "TemperatureField":
        """Return the field on a mesh fine enough for smooth contours."""
        rating, tip = self.rating, self.rating.method.convecting_tip
        bond, share = float(rating.bond_resistance or 0), fin_share(rating.fin, rating.areas)
        fine = solve_conduction(
            rating.tube, rating.conditions, bond, share, tip, self.planar, (6, 12)
        )
        return self._replace(conduction=fine)

    def effective_coefficient(self, efficiency: float) -> float:
        """Return h'_o (A_r + ε A_f) / A_o, as in Report 41, appendix B."""
        areas = self.rating.areas
        film = self.rating.conditions.outside_film
        return float(film * (areas.root + efficiency * areas.fin) / areas.outside)


def solve_field(case: Case, planar: bool = False) -> TemperatureField:
    """Return the two-dimensional temperature field of a case.

    A case given by its flows is solved at its mean film coefficients and temperatures.
    """
    conditions = given_conditions(case)
    found, notes = Findings(), network_notes(case)
    if needs_flows(case):
        rated = rate_case(case._replace(method=case.method._replace(fin_efficiency="bessel")))
        conditions = rated.tube.conditions
        found, notes = rated.flow_warnings(), rated.notes
        notes.note(True, "The field is at the mean films and temperatures of the rating.")
    rating = rate_network(case.tube, conditions, case.method._replace(fin_efficiency="2d"), planar)
    parameter, ratio, *_ = fins.with_tip_as_height(rating.fin.shape)
    warnings, more_notes = warnings_and_notes(found + tube_warnings(rating))
    return TemperatureField(
        planar,
        rating,
        known(rating.conduction),
        heat_ratio=float(1 - known(rating.crowding_loss)),
        data_book_efficiency=float(fins.efficiency_data_book(parameter, ratio)),
        warnings=warnings,
        notes=once_each(notes + more_notes),
    )
