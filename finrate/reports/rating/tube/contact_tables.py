"""The report of a predicted bond."""

import numpy as np

from finrate.numeric import Real, known
from finrate.physics.result import Rating
from finrate.physics.tube.contact import RELEASE_RANGE
from finrate.reports.rating.fields import results
from finrate.reports.render.blocks import Block, Note
from finrate.reports.render.tabulate import facts
from finrate.units.quantities import System, shown_unit
from finrate.units.wording import measure, number


def bond_state(pressure: Real, gap: Real, system: System) -> str:
    """Return the state of a bond in words: open by a gap, or in contact at a pressure."""
    if gap > 0:
        return f"open by {measure(gap, 'gap', system, 3)}"
    return f"in contact at {measure(pressure, 'stress', system, 3)}"


def predicted_bond_blocks(rating: Rating, system: System) -> list[Block]:
    """Return the table of a predicted bond and its note, if the bond is predicted."""
    worst_bond = rating.worst_bond
    if worst_bond is None or worst_bond.predicted is None:
        return []
    contact = worst_bond.predicted.contact
    state = bond_state(contact.pressure, contact.gap, system)
    notes = "An elastic model with no yield or creep: allow a factor of two at least."
    if rating.bundle:
        state += " at its loosest"
        notes += " R_b and its share are means over the cells."
    if np.isnan(known(worst_bond.release_inside_temperature)):
        span = " to ".join(number(t, "temperature", system, trim=True) for t in RELEASE_RANGE)
        unit = shown_unit("temperature", system).label
        notes = f"No inside temperature from {span} {unit} changes that state. {notes}"
    return [
        facts(f"Bond, an estimate: {state}", results("bond", rating), system),
        Note(notes),
    ]
