"""A rating's hazards: as one short table, in its verdict, and as fields."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from finrate.numeric import Array, Mask, Real, Words, anywhere, choose_words, shape_of
from finrate.physics.result import Rating
from finrate.reports.render.blocks import Block, Table, TableColumn, Verdict
from finrate.reports.render.records import TEMPERATURE_DIFFERENCE, TEXT, Field
from finrate.reports.render.tabulate import unit_column
from finrate.units.quantities import System, shown_unit
from finrate.units.wording import listed

if TYPE_CHECKING:
    from finrate.physics.hazards import Check

HAZARD_WORDS = {
    "freezing": "freezing",
    "hydrates": "hydrates",
    "minimum-ambient": "the minimum ambient",
    "boiling": "boiling",
    "acid": "acid",
    "fin-temperature": "the fins' temperature",
    "clogged-rows": "clogged rows",
    "dead-zones": "dead zones",
}


def unchecked(rating: Rating) -> "list[Check]":
    """Return the checks that could not be made, at any point."""
    return [check for check in rating.checks if anywhere(check.unchecked)]


def _lists(rating: Rating, word: "Callable[[Check], str]") -> Array | None:
    """Return for each point a list with a word for each unchecked hazard, or else None."""
    checks = unchecked(rating)
    if not checks:
        return None
    lists = np.empty(shape_of(rating.case), object)
    masks = [np.broadcast_to(check.unchecked, lists.shape) for check in checks]
    for point in np.ndindex(lists.shape):
        words = [word(check) for check, mask in zip(checks, masks, strict=True) if mask[point]]
        lists[point] = words or None
    return lists


HAZARD_FIELDS = (
    Field(
        "verdict.unchecked",
        "The hazards that could not be judged, as a list",
        TEXT,
        lambda rating: _lists(rating, lambda check: check.hazard),
    ),
    Field(
        "verdict.settled_by",
        "The key that would settle each, as a list",
        TEXT,
        lambda rating: _lists(rating, lambda check: check.key),
    ),
)


def outcome_words(rating: Rating) -> Words | None:
    """Return each point's verdict in a word or two, or None if there is nothing to say of any."""
    words: Words = ""
    if rating.whole and rating.whole.verdicts:
        is_met = np.all(np.broadcast_arrays(*rating.whole.verdicts.values()), axis=0)
        words = choose_words(is_met, "meets", "FAILS")
    is_unchecked: Mask = False
    for check in unchecked(rating):
        is_unchecked = is_unchecked | check.unchecked
    if anywhere(is_unchecked):
        with_doubt = np.char.lstrip(np.char.add(words, ", unchecked"), ", ")
        words = np.where(is_unchecked, with_doubt, words)
    words = choose_words(np.logical_not(rating.sound), "NOT SOUND", words)
    return words if np.any(words != "") else None


OUTCOME = Field("outcome", "Verdict", TEXT, outcome_words, symbol="Verdict")


def with_unchecked(verdict: Verdict, rating: Rating) -> Verdict:
    """Return the verdict of one point, ending with what could not be checked."""
    by_key: dict[str, list[str]] = {}
    for check in unchecked(rating):
        by_key.setdefault(check.key, []).append(HAZARD_WORDS[check.hazard])
    parts = [f"{listed(hazards)}, for want of {key}" for key, hazards in by_key.items()]
    if not parts:
        return verdict
    return verdict._replace(text=f"{verdict.text} Not checked: {'; '.join(parts)}.".strip())


def _cell(value: Real | None, quantity: str, system: System) -> str:
    if value is None or not np.isfinite(value):
        return ""
    return f"{shown_unit(quantity, system).from_si(value):z.1f}"


def hazards_table(rating: Rating, system: System) -> list[Block]:
    """Return the table of every check with its margin, or nothing for a tube with no fluid."""
    rows = []
    for check in rating.checks:
        outcome = str(check.outcome)
        if check.unchecked:
            outcome = f"UNCHECKED: give {check.key}"
        elif check.found:
            outcome = "FOUND"
        label = HAZARD_WORDS[check.hazard].removeprefix("the ").capitalize()
        limit = _cell(check.limit, "temperature", system)
        rows.append([label, limit, _cell(check.margin, TEMPERATURE_DIFFERENCE, system), outcome])
    columns = [
        TableColumn(),
        unit_column("Limit", "temperature", system),
        unit_column("Margin", TEMPERATURE_DIFFERENCE, system),
        TableColumn(wraps=True),
    ]
    return [Table("Hazards", columns, rows)] if rows else []
