"""What a finished design search says: what limits it, and why nothing fits."""

import math
from collections import Counter

from finrate.errors import InputError, refuse
from finrate.findings import Remark
from finrate.inputs.case.build import refusal
from finrate.jobs.rating.single import rate_document
from finrate.jobs.search.design_space import TUBES, DesignSpace
from finrate.jobs.search.fewest import MOST_TUBES, Fewest
from finrate.jobs.search.goals import Limit, assignments, why_absent
from finrate.kinds import Kind
from finrate.numeric import known
from finrate.physics.result import Rating
from finrate.reports.rating.search.design import Bound, Design
from finrate.reports.render.tabulate import shown, unit_label
from finrate.units.wording import describe, listed

ASPECTS = 0.125, 1.0  # of a bundle's width over its length, between which it is commonly built


def _miss_in_words(space: DesignSpace, limit: Limit, rating: Rating) -> str:
    field = limit.field
    side = "at least" if limit.is_minimum else "at most"
    value = shown(field, space.bound(limit, rating), space.system)
    bound = f"{value} {unit_label(field, space.system)}".strip()
    own = shown(field, field.of(rating), space.system) or "none"
    return f"{field.path} {side} {bound} (it has {own})"


def no_fit(space: DesignSpace, searches: list[Fewest], remarks: list[Remark]) -> InputError:
    """Return the refusal of a search in which no layout fits, with the nearest miss."""
    source = space.document.source
    rated = [n for n, each in enumerate(searches) if each.trials]
    if not rated:
        return refusal(space.document, space.refused)
    n = max(rated, key=lambda n: searches[n].nearest())
    tubes = searches[n].nearest().tubes
    inputs = space.layouts[n] | {TUBES: float(tubes)}
    rating = rate_document(space.document.with_values(inputs), space.system).result
    broken = [space.limits[k] for k in searches[n].broken(tubes)]
    for limit in broken:
        if limit.field.of(rating) is None:
            return refuse(source, why_absent(limit.field))
    misses = [_miss_in_words(space, limit, rating) for limit in broken]
    text = (
        f"none of the {len(searches)} layouts fits, with up to {MOST_TUBES} tubes a row. The "
        f"nearest is {assignments(inputs, space.system)}. It misses "
        f"{listed(misses) or 'a limit when it is rated in full'}. Ease that, or widen --vary."
    )
    return refuse(source, " But ".join([text, *(each.text for each in remarks)]))


def bounds(space: DesignSpace, searches: list[Fewest], winner: int, rating: Rating) -> list[Bound]:
    """Return each limit, with what it does to the search."""
    search = searches[winner]
    tubes = known(search.tubes)
    least = search.trials[tubes].objective
    set_the_tubes = search.broken(tubes - 1) if tubes - 1 in search.trials else []
    stops: Counter[int] = Counter()
    for other in searches:
        if other.tubes and other.trials[other.tubes].objective < least:
            stops.update(other.broken(other.tubes))
    found = []
    for k, limit in enumerate(space.limits):
        value = float(space.bound(limit, rating))
        found.append(Bound(limit.field, limit.is_minimum, value, k in set_the_tubes, stops[k]))
    return found


def odd_face(space: DesignSpace, design: Design) -> list[Remark]:
    """Return a warning if the best bundle is very narrow, or wider than it is long."""
    least, most = ASPECTS
    aspect = space.aspect(design.best[0].inputs)
    if least <= aspect <= most:
        return []
    if aspect < least:
        shape = "long as it is wide"
        mend = f"--where 'bundle.face_aspect>={least:g}'"
    else:
        shape = "wide as it is long"
        mend = f"--where 'bundle.face_aspect<={most:g}'"
        if all(space.aspect(each.inputs) > most for each in design.fitting):
            bundles = space.document.values.get("bundle.count", 1)
            mend = f"--set bundle.count={math.ceil(bundles * aspect / most)}"
    text = f"the best bundle is {max(aspect, 1 / aspect):.1f} times as {shape}"
    return [Remark(Kind.FAN_LAYOUT, f"{text}, which is hard to build. Add {mend}.")]


def impossible(space: DesignSpace, searches: list[Fewest]) -> list[Remark]:
    """Return a warning that counts the layouts which could not be rated at all."""
    count = sum(not each.trials for each in searches)
    if not count:
        return []
    why = describe(space.refused[0], space.system)
    text = f"{count} of {len(searches)} layouts are impossible with any number of tubes tried."
    return [Remark(Kind.IMPOSSIBLE_POINTS, f"{text} One refusal: {why}")]
