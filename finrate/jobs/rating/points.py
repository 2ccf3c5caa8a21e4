"""Rate one case at many values of its keys, as arrays. A point that is refused stops no other."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from finrate.findings import Finding, Findings, Refusal, Uneven
from finrate.inputs.case.build import build_case
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import KEYS
from finrate.jobs.rating.rated import Part, RatedPoints
from finrate.numeric import Array, Mask
from finrate.physics.bundle.solver.layout import layout_of
from finrate.physics.model import Case
from finrate.physics.rating import rate_what_can_be
from finrate.physics.result import needs_flows

_MOST_STRIPS = 1500  # of all the points that are marched together; more would leave the cache
_USUAL_CELLS = 16  # along each of those strips
# A deep bundle takes more points at a time than that, since each row costs a loop in Python too.
_DEEP_BUNDLE_POINTS = 250
_DEEP_BUNDLE_STRIPS = 5 * _MOST_STRIPS


def _most_together(case: Case) -> float:
    """Return how many points of such a case are best rated at once."""
    if case.method.fin_efficiency == "2d":
        return 1
    if not (case.whole_bundle and case.bank):
        return _MOST_STRIPS if needs_flows(case) else np.inf
    cells = case.method.cells or _USUAL_CELLS
    if case.method.quick:
        cells = min(cells, case.method.quick.most_cells)
    strips = len(layout_of(case.bank).strips) * cells / _USUAL_CELLS
    if_deep = min(_DEEP_BUNDLE_POINTS, _DEEP_BUNDLE_STRIPS / strips)
    return max(1, int(max(_MOST_STRIPS / strips, if_deep)))


def _subset(chosen: Array | None, shape: tuple[int, ...], where: Mask) -> Array:
    """Return a mask of those of the chosen points at which `where` holds."""
    if chosen is None:
        return np.array(np.broadcast_to(where, shape))
    subset = chosen.copy()
    subset[chosen] = where
    return subset


def _batches(chosen: Array | None, shape: tuple[int, ...], count: int, most: float) -> list[Array]:
    """Return masks that split the chosen points evenly into batches of at most `most`."""
    if chosen is None:
        chosen = np.ones(shape, bool)
    batches = int(np.ceil(count / most))
    batch_of_point = np.arange(count) * batches // count
    return [_subset(chosen, shape, batch_of_point == n) for n in range(batches)]


def _values_at(
    values: Mapping[str, object], shape: tuple[int, ...], chosen: Array | None, count: int
) -> Mapping[str, object]:
    """Return the values at the chosen points, in a row. Those of one point are plain numbers."""
    if chosen is None and count > 1:
        return values
    own = dict(values)
    for name, value in values.items():
        if isinstance(value, np.ndarray):
            picked = np.broadcast_to(value, shape)
            if chosen is not None:
                picked = picked[chosen]
            own[name] = picked.item() if count == 1 else picked
    return own


def _try_together(
    document: Document, values: Mapping[str, object], shape: tuple[int, ...], chosen: Array | None
) -> tuple[Part | None, list[Array]]:
    """Return what came of rating the chosen points at once, and the sets of them still to rate."""
    count = int(np.prod(shape) if chosen is None else np.count_nonzero(chosen))
    if count == 0:
        return None, []
    own = _values_at(values, shape, chosen, count)
    refusals: Sequence[Finding]
    try:
        with np.errstate(all="ignore"):  # impossible points are among those being checked
            case, refusals, warnings = build_case(document.with_values(own))
        if case and not refusals:
            most = _most_together(case)
            in_a_row = chosen is not None or len(shape) == 1 or count == 1
            if most == np.inf or (in_a_row and count <= most):
                rating, refusals = rate_what_can_be(case)
            else:
                return None, _batches(chosen, shape, count, most)
            # Only a search reads so little of a rating that refused points may stay in it.
            if not refusals or (document.quick and document.quick.is_a_search):
                return Part(chosen, rating, warnings, refusals), []
    except Uneven as uneven:
        marked = _subset(chosen, shape, uneven.where)
        others = _subset(chosen, shape, np.logical_not(uneven.where))
        return None, [marked, others]
    except Refusal as refused:
        last = refused.refusals[-1]
        names_no_point = np.ndim(last.where) == 0 and not last.key
        if names_no_point and count > 1:  # so halve them, until it is found
            return None, _batches(chosen, shape, count, count / 2)
        refusals = refused.refusals
    if not refusals:  # the document itself has problems
        return None, []
    not_refused = _subset(chosen, shape, np.logical_not(Findings(refusals).where))
    return Part(chosen, None, (), refusals), [not_refused]


def rate_points(
    document: Document, values: Mapping[str, object], shape: tuple[int, ...]
) -> Iterator[Part]:
    """Yield the points in parts, each rated or refused. `values`, in SI, broadcast to `shape`."""
    pending: list[Array | None] = [None]  # masks of points, or None for all
    while pending:
        part, left = _try_together(document, values, shape, pending.pop())
        if part is not None:
            yield part
        pending += reversed(left)


def rate_rows(document: Document, values: Mapping[str, Array], count: int) -> RatedPoints:
    """Return the ratings of points in a row. Those that share their discrete values go together."""
    discrete = [
        name for name, each in values.items() if each.dtype == object or not KEYS[name].takes_arrays
    ]
    if not discrete:
        return RatedPoints((count,), list(rate_points(document, values, (count,))))
    columns = [values[name].tolist() for name in discrete]
    groups: dict[tuple[object, ...], list[int]] = {}
    for n, shared in enumerate(zip(*columns, strict=True)):
        groups.setdefault(shared, []).append(n)
    parts = []
    for shared, members in groups.items():
        own: dict[str, object] = {name: each[members] for name, each in values.items()}
        own.update(zip(discrete, shared, strict=True))
        in_group = np.bincount(members, minlength=count) > 0
        for part in rate_points(document, own, (len(members),)):
            chosen = _subset(in_group, (count,), True if part.chosen is None else part.chosen)
            parts.append(part._replace(chosen=chosen))
    return RatedPoints((count,), parts)
