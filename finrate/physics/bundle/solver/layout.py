"""Which tubes of a bundle are in which pass."""

from bisect import bisect
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np


class Strip(NamedTuple):
    """The tubes of one row that are in one lane, and so in one pass."""

    row: int  # from the air inlet
    lane: int
    pass_: int
    width: float  # as a share of the row


class Layout(NamedTuple):
    rows: int
    passes: int
    strips: tuple[Strip, ...]  # in the air's order
    co_current: bool

    @property
    def lanes(self) -> int:
        return len(self.strips) // self.rows

    @property
    def rows_per_pass(self) -> list[float]:
        _, _, passes, widths = zip(*self.strips, strict=True)
        return list(map(float, np.bincount(passes, widths, self.passes)))


@lru_cache(maxsize=256)
def lay_out(
    rows: int, passes: int, shares: tuple[float, ...] | None = None, co_current: bool = False
) -> Layout:
    """The passes take their tubes in turn, snaking from row to row.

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
