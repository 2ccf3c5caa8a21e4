"""Warnings and refusals: first with their numbers in SI, and then worded in the reader's units."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

import numpy as np

from finrate.kinds import Kind
from finrate.numeric import Mask, anywhere

# A doubt is worth a warning if it could move a result by more than this share.
NOTABLE = 0.03


class Finding(NamedTuple):
    """`text` is a template such as "a fin {y:length} thick": the format spec names a quantity.

    Users' text belongs in `values`, never in the template. A value that is itself `Findings` is
    worded as a list of those that apply. For arrays, `where` marks the points to which the finding
    applies. `key` is the case key that it is about.
    """

    kind: Kind
    text: str
    values: Mapping[str, object]
    where: Mask = True
    key: str = ""

    @property
    def topic(self) -> tuple[Kind, str, str]:
        """Findings of one topic are told once. Refusals and notes have no finer kinds."""
        return self.kind, self.key, self.text if self.kind.weight == "none" else ""

    @property
    def varies(self) -> bool:
        """Whether its words may differ from point to point."""
        return any(
            any(each.varies or np.ndim(each.where) for each in value)
            if isinstance(value, Findings)
            else isinstance(value, np.ndarray) and value.size > 1
            for value in self.values.values()
        )

    def at(self, shape: tuple[int, ...], index: tuple[int | np.intp, ...]) -> "Finding":
        """Return a finding over arrays, narrowed to one point of their grid."""

        def there(value: object) -> object:
            if isinstance(value, Findings):
                return Findings(each.at(shape, index) for each in value if there(each.where))
            return np.broadcast_to(value, shape)[index] if isinstance(value, np.ndarray) else value

        return self._replace(values={name: there(v) for name, v in self.values.items()}, where=True)


class Findings(list[Finding]):
    def add(self, where: Mask, kind: Kind, text: str, key: str = "", **values: object) -> None:
        """Record the finding if it applies anywhere."""
        if anywhere(where):
            self.append(Finding(kind, text, values, where, key))

    def note(self, where: Mask, text: str, **values: object) -> None:
        self.add(where, Kind.NOTE, text, "", **values)

    @property
    def where(self) -> Mask:
        """The points to which any of them applies."""
        marked: Mask = False
        for finding in self:
            marked = marked | finding.where
        return marked


def once_each(findings: Iterable[Finding]) -> Findings:
    """Return the first of each topic at each point."""
    found, told = Findings(), dict[tuple[Kind, str, str], Mask]()
    for each in findings:
        before = told.get(each.topic, False)
        told[each.topic] = before | each.where
        where = each.where if before is False else each.where & np.logical_not(before)
        if anywhere(where):
            found.append(each._replace(where=where))
    return found


def warnings_and_notes(findings: Sequence[Finding]) -> tuple[Findings, Findings]:
    """Return the warnings, and the notes."""
    warnings = Findings(each for each in findings if each.kind is not Kind.NOTE)
    return warnings, Findings(each for each in findings if each.kind is Kind.NOTE)


class Remark(NamedTuple):
    """A warning in words."""

    kind: Kind
    text: str

    def __str__(self) -> str:
        label = f"serious: {self.kind.code}" if self.kind.serious else self.kind.code
        return f"{self.text} [{label}]"

    def about(self, subject: str) -> "Remark":
        return Remark(self.kind, f"{subject}: {self.text}") if subject else self


class Remarks(list[Remark]):
    def add(self, kind: Kind, text: str) -> None:
        self.append(Remark(kind, text))


class Refusal(Exception):
    """A calculation met inputs for which it has no honest answer. `where` marks those points."""

    def __init__(self, text: str, key: str = "", where: Mask = True, **values: object) -> None:
        super().__init__(text)
        self.finding = Finding(Kind.REFUSED, text, values, where, key)
        self.refusals = Findings([self.finding])


_put_off: ContextVar[Findings | None] = ContextVar("refusals that are put off", default=None)


def refuse_where(where: Mask, text: str, key: str = "", **values: object) -> None:
    """Refuse the marked points: at once, unless refusals are put off and other points remain."""
    if not anywhere(where):
        return
    put_off = _put_off.get()
    if put_off is None or np.all(where):
        raise Refusal(text, key, where, **values)
    put_off.add(where, Kind.REFUSED, text, key, **values)


@contextmanager
def refusals_put_off() -> Iterator[Findings]:
    """Gather the refusals of some points, so that the work on the others is not lost."""
    found = Findings()
    token = _put_off.set(found)
    try:
        yield found
    except Refusal as last:
        if not found:
            raise
        raise PartlyRefused(Findings([*found, last.finding])) from None
    finally:
        _put_off.reset(token)


class PartlyRefused(Refusal):
    """Points were refused for several reasons, of which each point's first is its own."""

    def __init__(self, refusals: Findings) -> None:
        self.finding = refusals[0]
        self.refusals = refusals


class Uneven(Exception):
    """The marked points need another treatment than the rest, and must be rated apart."""

    def __init__(self, where: Mask) -> None:
        self.where = where


def uniform(condition: Mask) -> bool:
    """Return a choice that is made once for all points."""
    if anywhere(condition) and anywhere(condition == 0):
        raise Uneven(condition)
    return anywhere(condition)
