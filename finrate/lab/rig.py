"""A tube as Report 34 treats it in a test, and the same tube in the rating network.

The report's area counts the whole root circumference. Every U here is on that area.
"""

from dataclasses import dataclass
from math import inf, pi

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import Real
from finrate.physics.model import Bond, Case, Conditions, Tube
from finrate.physics.roots import bracketed_root
from finrate.physics.tube.geometry import fin_face_area
from finrate.physics.tube.rating import TubeRating, rate_network

_FILM_SHARES = (1e-6, 4)  # of 1/U, between which the outside film's 1/h is sought


@dataclass(frozen=True)
class Rig:
    case: Case
    given_area: float | None = None
    tubes: int = 1
    circuits: float = 1.0  # the tubes among which the inside flow is shared

    @property
    def tube(self) -> Tube:
        return self.case.tube

    @property
    def area_per_length(self) -> float:
        return float(pi * self.tube.root_diameter + fin_face_area(self.tube))

    @property
    def area(self) -> float | None:
        """Return all the area that the bath wets, if it is known."""
        if self.given_area is not None or self.tube.finned_length is None:
            return self.given_area
        one = self.area_per_length * self.tube.finned_length + self.tube.bare_area
        return float(one * self.tubes)

    @property
    def length(self) -> float:
        """Return the length of a wholly finned tube with that area."""
        assert self.area is not None
        return self.area / self.area_per_length

    @property
    def bond_ratio(self) -> float:
        """Return A_o/A_b, the outside area over that of the bond."""
        return float(self.area_per_length / (pi * self.tube.pressure_tube_diameter))

    @property
    def inside_ratio(self) -> float:
        """Return A_o/A_i, the outside area over that of the bore."""
        return float(self.area_per_length / (pi * self.tube.bore))

    @property
    def known_bond(self) -> float:
        """Return the bond resistance that the case fixes, and else zero."""
        bond = self.tube.bond
        if not bond or not bond.resistance:
            return 0.0
        return float(bond.resistance * bond.multiplier)

    @property
    def has_unknown_bond(self) -> bool:
        bond = self.tube.bond
        return self.tube.liner is not None if bond is None else bond.predicted

    @property
    def inside_fouling(self) -> float:
        return float(self.case.inside.fouling) if self.case.inside else 0.0

    @property
    def fouling_warnings(self) -> Findings:
        found = Findings()
        found.add(
            self.inside_fouling > 0 or self.case.outside.fouling > 0,
            Kind.TAKEN_OFF,
            "the case's fouling is taken off the measured resistance. If the tube was clean, "
            "remove the fouling from the case.",
        )
        return found

    @property
    def wall_resistance(self) -> float:
        """Return that of equations 3 and 4: the fins melted into the wall, on mean areas."""
        tube, fins = self.tube, self.tube.fins
        equivalent = tube.root_diameter + 2 * tube.fin_height * fins.thickness * fins.density
        layers = [(equivalent, tube.inside_diameter, tube.metal)]
        if fins.metal.conductivity != tube.metal.conductivity:
            layers = [
                (equivalent, tube.root_diameter, fins.metal),
                (tube.root_diameter, tube.inside_diameter, tube.metal),
            ]
        if tube.liner:
            layers.append((tube.inside_diameter, tube.bore, tube.liner.metal))
        per_length: Real = 0.0
        for outer, inner, metal in layers:
            per_length += (outer - inner) / (pi * (outer + inner) * metal.conductivity)
        return float(per_length * self.area_per_length)

    def young_resistance(self, bond: float, inside_film: float = inf) -> float:
        """Return all of 1/U but the outside film, by equations 2 to 4."""
        inside = (self.inside_fouling + 1 / inside_film) / (pi * self.tube.bore)
        known = self.case.outside.fouling + self.wall_resistance + bond * self.bond_ratio
        return float(known + inside * self.area_per_length)

    def effective_film(self, resistance: float, inside_film: float = inf) -> float | None:
        """Return the report's h_o, which includes the fin efficiency; None if 1/U has no room."""
        film = resistance - self.young_resistance(self.known_bond, inside_film)
        return 1 / film if film > 0 else None

    def rating(self, film: Real, bond: float, inside_film: float = inf) -> TubeRating:
        conditions = Conditions(film, self.case.outside.fouling, inside_film, self.inside_fouling)
        method = self.case.method._replace(fin_efficiency="bessel")
        return rate_network(self.tube._replace(bond=Bond(bond)), conditions, method)

    def network_resistance(self, film: Real, bond: float, inside_film: float = inf) -> float:
        """Return 1/U by the rating network, with the exact fin efficiency."""
        if not self.tube.is_finned:
            return float(1 / film + self.young_resistance(bond, inside_film))
        rating = self.rating(film, bond, inside_film)
        return float(rating.total / rating.areas.outside * self.area_per_length)

    def true_film(self, resistance: float, inside_film: float = inf) -> float | None:
        """Return the film coefficient at which the network gives this 1/U, if there is one."""

        def excess(film_resistance: Real) -> float:
            rated = self.network_resistance(1 / film_resistance, self.known_bond, inside_film)
            return rated / resistance - 1

        least, most = (resistance * share for share in _FILM_SHARES)
        if resistance <= 0 or excess(least) >= 0:
            return None
        return float(1 / bracketed_root(excess, least, most))
