"""How far each method may be out, at 95 %. docs/doubts.md says what each figure rests on."""

from collections.abc import Iterator
from math import hypot

from finrate.physics.bundle.outside.air_side import AirSide, ByCorrelation
from finrate.physics.model import MEASURED
from finrate.physics.result import Rating

# In a correlation's range, and outside it.
_FILM, _FRICTION = (0.2, 0.3), (0.25, 0.4)
_SERRATED, _IN_LINE, _MEASURED_LAW, _WET = 0.4, 0.45, 0.1, 0.15
_TURBULENT, _MIXTURE, _OTHER_FLOW = 0.1, 0.4, 0.3
BOND_FACTOR = 2.0


def _of_the_air(
    air: AirSide, name: str, estimate: ByCorrelation, usual: tuple[float, float]
) -> float:
    in_range, out_of_range = usual
    if name == MEASURED:
        return out_of_range if estimate.warnings else _MEASURED_LAW
    doubt = out_of_range if estimate.warnings else in_range
    if air.passage.serrated:
        doubt = max(doubt, _SERRATED)
    if not air.passage.staggered:
        doubt = max(doubt, _IN_LINE)
    return doubt


def air_doubts(air: AirSide) -> tuple[float, float | None]:
    """Return the uncertainty of the outside film, and of the friction if there is one."""
    bank, drop = air.bank, air.drops.get(air.bank.friction)
    film = _of_the_air(air, bank.correlation, air.chosen, _FILM)
    return film, drop and _of_the_air(air, bank.friction, drop, _FRICTION)


def method_doubts(rating: Rating) -> Iterator[tuple[str, float]]:
    """Yield each method's multiplier key and its uncertainty, for a rating of one point."""
    case, humidity = rating.case, rating.whole and rating.whole.humidity
    if rating.air:
        film, friction = air_doubts(rating.air)
        wet = _WET if humidity and humidity.wet_share else 0.0
        if case.outside.film_coefficient is not None:
            film = 0.0
        if film or wet:
            yield "outside.film_multiplier", round(hypot(film, wet), 2)
        if friction:
            yield "outside.friction_multiplier", round(hypot(friction, 2 * wet), 2)
    if case.inside and case.inside.film_coefficient is None:
        regimes = rating.regimes
        other = _MIXTURE if "mixture" in regimes else _OTHER_FLOW
        yield "inside.film_multiplier", _TURBULENT if regimes == ["turbulent"] else other
    if rating.worst_bond:
        yield "bond.multiplier", BOND_FACTOR
