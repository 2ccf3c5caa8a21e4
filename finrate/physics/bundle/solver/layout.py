"""Which tubes of a bundle are in which pass."""

from bisect import bisect
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from finrate.numeric import known
from finrate.physics.model import Bank


class Strip(NamedTuple):
    """The tubes of one row that are in one lane, and so in one pass."""

    row: int  # from the air inlet
    lane: int
    pass_: int
    width: float  # as a share of the row, and so of its air
    fill: float = 1.0  # its row's tubes, over those of a long row

    @property
    def tubes(self) -> float:
        """As a share of a long row."""
        return self.width * self.fill


class Layout(NamedTuple):
    rows: int
    passes: int
    strips: tuple[Strip, ...]  # in the air's order
    co_current: bool
    side_by_side: bool = False

    @property
    def lanes(self) -> int:
        return len(self.strips) // self.rows

    @property
    def rows_per_pass(self) -> list[float]:
        """The tubes of each pass, in long rows."""
        passes = [each.pass_ for each in self.strips]
        tubes = [each.tubes for each in self.strips]
        return list(map(float, np.bincount(passes, tubes, self.passes)))


@lru_cache(maxsize=256)
def lay_out(
    rows: int, passes: int, shares: tuple[float, ...] | None = None, co_current: bool = False
) -> Layout:
    """Return a layout whose passes take their tubes in turn, snaking from row to row.

    With no `shares` each takes whole rows, spare ones going to the first passes; or with more
    passes than rows, an equal share. The air is unmixed, so a split row parts it into lanes.
    """
    each, spare = divmod(rows, passes)
    shares = shares or tuple(float(each + (n < spare) if each else 1) for n in range(passes))
    ends = [round(rows * end / sum(shares), 9) for end in accumulate(shares)]
    cuts = {round(end % 1 if int(end) % 2 == 0 else 1 - end % 1, 8) for end in ends}
    lanes = list(pairwise(sorted({0.0, 1.0, *cuts})))
    strips = []
    for row in range(rows):
        turn = row if co_current else rows - 1 - row  # counted from where the tube fluid enters
        for lane, (left, right) in enumerate(lanes):
            middle = (left + right) / 2
            pass_ = bisect(ends, turn + (middle if turn % 2 == 0 else 1 - middle))
            strips.append(Strip(row, lane, pass_, right - left))
    return Layout(rows, passes, tuple(strips), co_current)


@lru_cache(maxsize=256)
def _side_by_side(rows: int, shares: tuple[float, ...]) -> Layout:
    """Each pass is a lane of its own, through every row."""
    widths = [share / sum(shares) for share in shares]
    strips = [Strip(row, n, n, width) for row in range(rows) for n, width in enumerate(widths)]
    return Layout(rows, len(shares), tuple(strips), co_current=False, side_by_side=True)


def layout_of(bank: Bank) -> Layout:
    """Return a whole bundle's layout, with any short rows."""
    rows = known(bank.rows)
    if bank.side_by_side:
        layout = _side_by_side(rows, bank.pass_shares or (1.0,) * bank.passes)
    else:
        layout = lay_out(rows, bank.passes, bank.pass_shares, bank.co_current)
    if not bank.row_tubes:
        return layout
    fills = [tubes / max(bank.row_tubes) for tubes in bank.row_tubes]
    return layout._replace(
        strips=tuple(each._replace(fill=fills[each.row]) for each in layout.strips)
    )
