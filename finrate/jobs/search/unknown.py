"""The key that is solved for: where it is sought, and which of its roots is the answer."""

import math
from collections.abc import Mapping

import numpy as np

from finrate.errors import BadValue, misuse, reading_option
from finrate.findings import Remark
from finrate.inputs.document.alternatives import FLOWS
from finrate.inputs.document.conventions import unit_remarks
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import KEYS, Key
from finrate.inputs.document.reading import known_key
from finrate.inputs.series.axes import parse_values, with_units
from finrate.jobs.search.roots import Search
from finrate.kinds import Kind
from finrate.numeric import known
from finrate.physics.model import Curve
from finrate.reports.render.records import Field
from finrate.units.quantities import System
from finrate.units.wording import measure

_WIDENING = 10  # the search goes this far beyond a key's usual range
_LINEAR = ("temperature", "elevation", "fraction")
_SMALL_COUNTS = 12  # not every number of passes fits, so all these are tried
_MOST_LISTED = 6  # solutions, in a warning
_LEAST_APART = 0.01  # K, between the two inlets
_SIGNED = "heat", "heat_per_length"  # results that say which way the heat is to flow
_OTHER_INLET = {
    "inside.temperature": "outside.temperature",
    "outside.temperature": "inside.temperature",
}


def _cut_short(search: Search) -> str:
    return (
        f"the search ended at its budget of {search.effort.most_ratings} ratings, and may have "
        "missed a solution. Narrow it with --between."
    )


def _is_linear(key: Key) -> bool:
    return key.kind in _LINEAR or key.name.endswith(("exponent", "poisson_ratio"))


def _ends(between: str) -> list[str]:
    return between.split(":") if ":" in between else between.split(",")


def _search_range(key: Key, between: str | None, document: Document) -> tuple[float, float]:
    if between is None:
        low, high = key.usual or key.limits
        if not _is_linear(key):
            low = low / _WIDENING
            high = high * _WIDENING
        return max(low, key.limits[0]), min(high, key.limits[1])
    ends = _ends(between)
    with reading_option("--between"):
        if len(ends) != 2:
            raise BadValue("write LOW:HIGH, such as 0.01in:0.1in.")
        low, high = sorted(map(float, parse_values(key, ends, document.declared_system)))
        low = max(low, key.limits[0])
        high = min(high, key.limits[1])
        if low >= high:
            raise BadValue(f"this leaves no possible range of {key.name}.")
    return low, high


class Unknown:
    """The key that is solved for, and the result that it is to give."""

    def __init__(self, document: Document, name: str, between: str | None, system: System) -> None:
        self.key = key = KEYS[known_key(name, "--for")]
        if not key.numeric:
            raise misuse(
                "--for", f"{key.name} is not continuous. Try its values with `finrate sweep`."
            )
        self.low, self.high = _search_range(key, between, document)
        current = document.values.get(key.name)
        self.current: float | None = None if isinstance(current, Curve) else current
        self.system = system
        ends = with_units(key, _ends(between)) if between else ()
        self.remarks = unit_remarks(key, ends, document.declared_system)

    def own_regime(self, values: Mapping[str, object], field: Field) -> tuple[float, float]:
        """Return the part of the range in which the heat flows the way that it does in the case.

        If --between is wholly on the other side, that is the regime which is asked for.
        """
        other = values.get(_OTHER_INLET.get(self.key.name, ""))
        if not isinstance(other, float) or self.current in (None, other) or field.path in _SIGNED:
            return self.low, self.high
        low = self.low
        high = self.high
        if known(self.current) > other:
            low = max(low, other + _LEAST_APART)
        else:
            high = min(high, other - _LEAST_APART)
        return (low, high) if low < high else (self.low, self.high)

    def samples(self, low: float, high: float, count: int) -> list[float]:
        """Return about `count` values to try first, with the case's own among them."""
        if _is_linear(self.key):
            points = np.linspace(low, high, count)
        else:
            above_zero = low or high * 1e-7
            points = np.append(low, np.geomspace(above_zero, high, count))
        if not self.key.continuous:
            small = np.arange(low, min(low + _SMALL_COUNTS, high))
            points = np.append(np.rint(points[::4]), [high, *small])
        values = set(points.tolist())
        if self.current is not None and low <= self.current <= high:
            values.add(self.current)
        return sorted(values)

    def _text(self, value: float) -> str:
        return measure(value, self.key.quantity, self.system, trim=True)

    def _result_text(self, value: float, field: Field) -> str:
        quantity = field.quantity if field.has_unit else "number"
        return measure(value, quantity, self.system, 5, trim=True)

    def _why_unreached(self, search: Search, field: Field) -> str:
        least, most = (self._result_text(each, field) for each in search.reach)
        if search.is_level:
            return (
                f"{field.path} does not depend on {self.key.name} in this case: it stays at {most}."
            )
        low = self._text(search.rated[0])
        high = self._text(search.rated[-1])
        target = self._result_text(search.goal.value, field)
        text = (
            f"no {self.key.name} from {low} to {high} gives {field.path} = {target}. The "
            f"reachable range is {least} to {most}."
        )
        if search.is_cut_short:
            text += f" But {_cut_short(search)}"
        if search.jumps:
            text += f" It jumps past the target at {self._text(search.jumps[0])}."
        is_cut = (min(search.results), max(search.results)) != (self.low, self.high)
        if self.key.name in _OTHER_INLET and is_cut:
            text += " Values at which the heat flows the other way are tried only by --between."
        return text

    def confirm(self, search: Search, field: Field, value: float, result: float) -> None:
        """Raise BadValue unless the `result` of a plain rating at `value` meets the target."""
        if search.whole or search.is_met(value, result):
            return
        gives = "no result" if math.isnan(result) else self._result_text(result, field)
        raise BadValue(
            f"no {self.key.name} was found that gives {field.path} = "
            f"{self._result_text(search.goal.value, field)}. The nearest is {self._text(value)}, "
            f"and rated again it gives {gives}."
        )

    def _likeliest(self, roots: list[float]) -> float:
        """Return a root within the key's usual range if any is, and nearest to the case's own.

        With no flow of its own, the case is asked for its capacity, which is the largest.
        """
        if self.current is None and self.key.name in FLOWS["inside"]:
            return max(roots)
        low, high = self.key.usual or self.key.limits
        current = low if self.current is None else self.current
        usual = [root for root in roots if low <= root <= high]
        return min(usual or roots, key=lambda root: abs(root - current))

    def _several_solutions(self, roots: list[float], shown: float) -> Remark:
        listed = ", ".join(map(self._text, sorted(roots)[:_MOST_LISTED]))
        if len(roots) > _MOST_LISTED:
            listed += ", ..."
        return Remark(
            Kind.SEVERAL_SOLUTIONS,
            f"several values of {self.key.name} reach the target: {listed}. The one shown is "
            f"{self._text(shown)}; pick another with --between.",
        )

    def _whole_answer(self, search: Search, field: Field, past: float) -> tuple[float, str]:
        """Return the count to give, and a note with the result on each side of the target."""
        rated = search.rated
        before = rated[rated.index(past) - 1]
        excess = search.results[past] - search.target
        is_plugged = self.key.name == "bundle.plugged_tubes"
        if excess * search.goal.side < 0 or (is_plugged and excess != 0 and not search.goal.side):
            value = before
            other = past
            what = "most before the target is passed"
        else:
            value = past
            other = before
            what = "first whole number at or past the target"
        gives = self._result_text(search.results[value], field)
        other_gives = self._result_text(search.results[other], field)
        return value, (
            f"{self.key.name}: {value:.0f} is the {what}. It gives {gives}, and {other:.0f} gives "
            f"{other_gives}."
        )

    def answer(self, search: Search, field: Field) -> tuple[float, list[Remark], list[str]]:
        """Return the value, with its warnings and notes. BadValue says why there is none."""
        if search.is_level or not search.roots:
            raise BadValue(self._why_unreached(search, field))
        value = self._likeliest(search.roots)
        warnings = []
        if len(search.roots) > 1:
            warnings.append(self._several_solutions(search.roots, value))
        if search.is_cut_short:
            warnings.append(Remark(Kind.SEARCH_CUT_SHORT, _cut_short(search)))
        notes = []
        if search.whole and value > search.rated[0]:
            value, note = self._whole_answer(search, field, value)
            notes.append(note)
        return value, warnings, notes
