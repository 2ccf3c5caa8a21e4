"""Rate a whole case: from given film coefficients, from flows, or as a bundle."""

from finrate.findings import Findings, PartlyRefused
from finrate.physics.model import Case
from finrate.physics.result import Rating, given_conditions, needs_flows
from finrate.physics.tube.rating import rate_tube


def rate_what_can_be(case: Case) -> tuple[Rating, Findings]:
    """Return the rating, and the refusals of those of its points that were marched in vain."""
    if not needs_flows(case):
        return Rating(case, rate_tube(case.tube, given_conditions(case), case.method)), Findings()
    from finrate.physics.from_flows import rate_bundle, rate_one_tube

    return rate_bundle(case) if case.whole_bundle else (rate_one_tube(case), Findings())


def rate_case(case: Case) -> Rating:
    rating, refusals = rate_what_can_be(case)
    if refusals:
        raise PartlyRefused(refusals)
    return rating
