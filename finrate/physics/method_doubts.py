"""How far each method may be out, at 95 %. docs/doubts.md says what each figure rests on."""

from collections.abc import Iterator
from math import hypot

from finrate.physics.bundle.outside.air_side import AirSide, Estimate
from finrate.physics.model import MEASURED
from finrate.physics.result import Rating

# In a correlation's range, and outside it.
_FILM, _FRICTION = (0.2, 0.3), (0.25, 0.4)
_SERRATED, _IN_LINE, _MEASURED_LAW, _WET = 0.4, 0.45, 0.1, 0.15
_TURBULENT, _MIXTURE, _OTHER_FLOW = 0.1, 0.4, 0.3
BOND_FACTOR = 2.0


def _of_the_air(air: AirSide, name: str, estimate: Estimate, usual: tuple[float, float]) -> float:
    beyond, gap = bool(estimate.warnings), air.passage
    if name == MEASURED:
        return usual[1] if beyond else _MEASURED_LAW
    return max(usual[beyond], _SERRATED * gap.serrated, _IN_LINE * (not gap.staggered))


def air_doubts(air: AirSide) -> tuple[float, float | None]:
    """Of the film and of the friction."""
    bank, drop = air.bank, air.drops.get(air.bank.friction)
    film = _of_the_air(air, bank.correlation, air.chosen, _FILM)
    return film, drop and _of_the_air(air, bank.friction, drop, _FRICTION)


def method_doubts(rating: Rating) -> Iterator[tuple[str, float]]:
    """Each with the key that multiplies its method. The rating is of one point."""
    case, humidity = rating.case, rating.whole and rating.whole.humidity
    if rating.air:
        (film, friction), wet = air_doubts(rating.air), _WET * bool(humidity and humidity.wet_share)
        film *= case.outside.film_coefficient is None
        if film or wet:
            yield "outside.film_multiplier", round(hypot(film, wet), 2)
        if friction:
            yield "outside.friction_multiplier", round(hypot(friction, 2 * wet), 2)
    if case.inside and case.inside.film_coefficient is None:
        regimes = rating.regimes
        other = _MIXTURE if "mixture" in regimes else _OTHER_FLOW
        yield "inside.film_multiplier", _TURBULENT if regimes == ["turbulent"] else other
    if rating.loosest:
        yield "bond.multiplier", BOND_FACTOR
