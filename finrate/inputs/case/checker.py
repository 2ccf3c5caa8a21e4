"""What the builders of a case share: its values, and a record of what is wrong with them."""

from collections.abc import Iterable
from typing import Literal, cast, overload

import numpy as np

from finrate.findings import Findings
from finrate.inputs.document.document import TABLE, Document
from finrate.inputs.document.keys import KEYS, Key
from finrate.inputs.fluids.composition import Composition
from finrate.kinds import Kind
from finrate.numeric import Mask, Real, anywhere
from finrate.physics.model import Curve, HeatRelease


class Checker:
    """Checks each value against its key's range, and gives it to the builders with its type.

    Each reader gives None, or its default, for a key that is absent or could not be read. Numbers
    may be arrays, and a finding then marks the points that it applies to.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.values: dict[str, object] = dict(document.values)
        self.broken = set(document.broken)
        self.refusals = Findings()
        self.warnings = Findings()
        self.notes = Findings()
        self.incomplete = bool(document.problems)
        self.sections = {name.partition(".")[0] for name in (*self.values, *self.broken)}
        for name, value in document.values.items():
            if isinstance(value, Curve):
                self._check_curve(KEYS[name], value)
            elif not isinstance(value, str | tuple):
                self._check_range(KEYS[name], value)

    def _check_curve(self, key: Key, curve: Curve) -> None:
        least = min(curve.y)
        most = max(curve.y)
        self._check_range(key, least)
        if "viscosity" in key.name:  # near its pour point an oil is far thicker than is usual
            key = key._replace(usual=None)
        if most > least:
            self._check_range(key, most)

    def _check_range(self, key: Key, value: Real) -> None:
        low, high = key.limits
        impossible = (value < low) | (value > high)
        if anywhere(impossible):
            self._refuse_range(key, value)
            if impossible is True:  # a single value, and not an array of them
                self.values.pop(key.name, None)
                self.broken.add(key.name)
                return
        if key.usual:
            unusual = (value < key.usual[0]) | (value > key.usual[1])
            if anywhere(unusual):
                shown = key.quantity
                self.warnings.add(
                    unusual,
                    Kind.UNUSUAL_VALUE,
                    f"{key.name} is {{value:{shown}}}, outside the usual {{low:{shown}}} to "
                    f"{{high:{shown}}}. Check the value and its unit.",
                    key.name,
                    value=value,
                    low=key.usual[0],
                    high=key.usual[1],
                )

    def _refuse_range(self, key: Key, value: Real) -> None:
        low, high = key.limits
        stated = f"{key.name} is {{value:{key.quantity}}}, "
        wrong_sign: Mask
        if low == 0:
            wrong_sign = value < 0
            rule = "but it cannot be negative."
        else:
            wrong_sign = (value <= 0) & (low > 0)
            rule = "but it must be more than zero."
        if key.kind == "temperature":
            rule = "which is not above absolute zero."
        self.refuse(wrong_sign, f"{stated}{rule} Correct the value.", key.name, value=value)

        advice = "Check the value and its unit."
        if key.kind == "fraction":
            advice = "A percentage needs its %."
        impossible = (value < low) | (value > high)
        self.refuse(
            impossible ^ wrong_sign,
            f"{stated}outside the possible {{low:{key.quantity}}} to {{high:{key.quantity}}}. "
            f"{advice}",
            key.name,
            value=value,
            low=low,
            high=high,
        )

    @overload
    def number(self, name: str) -> Real | None: ...
    @overload
    def number(self, name: str, default: Real) -> Real: ...
    def number(self, name: str, default: Real | None = None) -> Real | None:
        """Return a number in SI, which may be an array of points."""
        return cast("Real | None", self.values.get(name, default))

    @overload
    def whole_number(self, name: str) -> int | None: ...
    @overload
    def whole_number(self, name: str, default: int) -> int: ...
    def whole_number(self, name: str, default: int | None = None) -> int | None:
        """Return a count that is the same at every point, such as the rows."""
        if name not in self.values:
            return default
        return int(cast("float", self.values[name]))

    @overload
    def text(self, name: str) -> str | None: ...
    @overload
    def text(self, name: str, default: str) -> str: ...
    def text(self, name: str, default: str | None = None) -> str | None:
        """Return free text, a choice, or the name of a metal."""
        return cast("str | None", self.values.get(name, default))

    def curve(self, name: str) -> Curve | None:
        """Return a curve of pairs, such as a fan's."""
        return cast("Curve | None", self.values.get(name))

    def number_or_curve(self, name: str, default: Real) -> Real | Curve:
        """Return a fluid's property: a constant, or a curve against temperature."""
        return cast("Real | Curve", self.values.get(name, default))

    def counts(self, name: str) -> tuple[float, ...] | Literal["equal"] | None:
        """Return the tubes of each pass, or the word that makes them equal."""
        return cast("tuple[float, ...] | Literal['equal'] | None", self.values.get(name))

    def composition(self, name: str) -> Composition | None:
        """Return a mixture's parts and their shares."""
        return cast("Composition | None", self.values.get(name))

    def table(self) -> HeatRelease | None:
        """Return the inside fluid's heat-release table."""
        return cast("HeatRelease | None", self.values.get(TABLE))

    def has(self, *names: str) -> bool:
        """Return whether any of these keys has a value."""
        return not self.values.keys().isdisjoint(names)

    def meant(self, *names: str) -> bool:
        """Return whether the user gave any of these keys, readably or not."""
        if self.has(*names):
            return True
        return any(name in self.broken or name.partition(".")[0] in self.broken for name in names)

    def refuse(self, where: Mask, text: str, key: str, **values: object) -> None:
        """Refuse the marked points. If that is all of them at once, no case can be built."""
        if not anywhere(where):
            return
        self.refusals.add(where, Kind.REFUSED, text, key, **values)
        if np.ndim(where) == 0:
            self.incomplete = True

    def need(self, *names: str, why: str = "", also: tuple[str, ...] = ()) -> None:
        """Refuse the case unless it has one of these keys. Those in `also` go unmentioned."""
        if self.meant(*names, *also):
            return
        first, *others = names
        text = first
        if others:
            text += f" (or {' or '.join(others)})"
        text += " is missing"
        if why:
            text += f": {why}"
        self.refusals.add(True, Kind.MISSING, f"{text}. Add it.", first)
        self.incomplete = True

    def need_all(self, names: Iterable[str], why: str) -> None:
        """Refuse the case for each of these keys that it lacks."""
        for name in names:
            self.need(name, why=why)

    def unused(self, names: Iterable[str], why: str) -> None:
        """Warn that any of these keys that is given has no effect."""
        for name in names:
            if name in self.values:
                self.warnings.add(True, Kind.NOT_USED, f"{name} is not used: {why}.", name)

    def only_one(self, *names: str) -> None:
        """Refuse the case if it has more than one of these keys."""
        given = [name for name in names if name in self.values]
        if len(given) > 1:
            self.refuse(True, f"{' and '.join(given)} are alternatives. Keep one.", given[-1])
