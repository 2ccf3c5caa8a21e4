"""Fan speeds over a table of weather: how long the target is missed, and at what power."""

from collections.abc import Mapping

import numpy as np

from finrate.reports.render.blocks import Verdict
from finrate.units.dates import calendar
from finrate.units.quantities import System
from finrate.units.wording import figures, measure

_HOURS_IN_A_YEAR = 8760, 8784


def _hours_each(labels: Mapping[str, list[str]], count: int) -> float | None:
    if count > 1 and (dated := calendar(labels)):
        steps = np.diff(np.sort(dated[1])) / np.timedelta64(1, "h")
        if (usual := float(np.median(steps))) > 0 and np.mean(steps == usual) > 0.9:
            return usual
    return 1.0 if count in _HOURS_IN_A_YEAR else None


def turndown(
    held: list[int], powers: list[float], labels: Mapping[str, list[str]], size: int, system: System
) -> Verdict:
    """`held` has 1 for each row at the fastest speed, and −1 for each at the slowest."""
    each = _hours_each(labels, size)

    def span(count: int) -> str:
        hours = f" ({figures(count * each, trim=True)} h)" if each else ""
        return f"{count} of {len(powers)} rows{hours}"

    missed, passed = held.count(1), held.count(-1)
    return Verdict(
        f"The target is missed at the fastest speed in {span(missed)}."
        + f" It is passed at the slowest in {span(passed)}." * bool(passed)
        + f" The mean motor power is {measure(sum(powers) / len(powers), 'power', system)}.",
        not missed,
    )
