"""The cells of a bundle, and the axes of every array over them.

An array's last axis is always the points that are rated together, of which there may be one. An
axis that a value does not vary along has length 1, so all of these broadcast against each other.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from finrate.numeric import Floats, Mask, Real
from finrate.physics.bundle.solver.layout import Layout

ZONE = -4
STRIP = -3
CELL = -2
POINT = -1

Points: TypeAlias = Floats  # (point)
Strips: TypeAlias = Floats  # (strip, 1, point); a strip is the tubes of one row in one pass
Passes: TypeAlias = Floats  # (pass, 1, point)
Cells: TypeAlias = Floats  # (strip, cell, point), in the direction of the tube fluid
Nodes: TypeAlias = Floats  # (strip, cell + 1, point): the ends of the cells
Zones: TypeAlias = Floats  # (zone, strip, cell, point): the vapour, wet and liquid parts of a cell


def starts(nodes: Nodes) -> Cells:
    return nodes[:, :-1]


def ends(nodes: Nodes) -> Cells:
    return nodes[:, 1:]


def inlets(along: Nodes | Cells) -> Strips:
    return along[:, :1]


def outlets(along: Nodes | Cells) -> Strips:
    return along[:, -1:]


class Grid:
    def __init__(self, layout: Layout, cells: int, shape: tuple[int, ...]) -> None:
        """`shape` is that of the case's own arrays: () for one point."""
        self.layout = layout
        self.cells = cells
        self.shape = shape
        self.size = len(layout.strips), cells, int(np.prod(shape))
        self.pass_of = np.array([strip.pass_ for strip in layout.strips])
        self.row_of = np.array([strip.row for strip in layout.strips])
        self.widths: Strips = np.reshape([strip.width for strip in layout.strips], (-1, 1, 1))
        # The same of the tubes, of which a short row has fewer.
        self.tube_shares: Strips = np.reshape([each.tubes for each in layout.strips], (-1, 1, 1))
        rows: Passes = np.reshape(layout.rows_per_pass, (-1, 1, 1))
        self.even_shares: Strips = self.tube_shares / rows[self.pass_of]

    def near_the_inlet(self, cells: int) -> NDArray[np.bool_]:
        """Mark so many cells of every strip, at the end where the first pass starts."""
        first = np.arange(self.cells) < cells
        return np.where(self.pass_of[:, None] % 2, first[::-1], first)[..., None]

    def by_pass(self, values: Strips) -> Passes:
        """Return the sum over each pass's strips."""
        totals = np.zeros((self.layout.passes, *values.shape[1:]))
        np.add.at(totals, self.pass_of, values)
        return totals

    def most_by_pass(self, values: Strips) -> Passes:
        """Return the largest among each pass's strips."""
        most = np.full((self.layout.passes, *values.shape[1:]), -np.inf)
        np.maximum.at(most, self.pass_of, values)
        return most

    def own(self, values: Real) -> Real:
        """Return one value for each point, in the case's own shape."""
        return np.broadcast_to(np.ravel(values), self.size[POINT]).reshape(self.shape)[()]

    def marks(self, where: Mask) -> Mask:
        return self.own(np.asarray(where, float)) > 0

    def total(self, values: Floats) -> Real:
        """Return the sum over all axes but the points."""
        return self.own(values.reshape(-1, values.shape[POINT]).sum(axis=0))
