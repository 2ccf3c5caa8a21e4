"""Rate every point of a grid, a block at a time.

Points go through the physics as arrays. With given film coefficients each axis is a dimension, so
what depends on few keys is computed once for all the others.
"""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from finrate.errors import misuse
from finrate.inputs.case.build import build_case, refusal
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import PREDICTED_BOND_KEYS
from finrate.inputs.series.axes import Axis
from finrate.jobs.rating.points import rate_points
from finrate.jobs.rating.rated import Part, RatedPoints

MOST_POINTS = 100_000_000
MOST_PREDICTED_POINTS = 10_000_000
MOST_FLOW_POINTS = 1_000_000
MOST_2D_POINTS = 100_000
# The points that are rated at a time.
_BLOCK = 65_536
_PREDICTED_BLOCK = 2_048
_FLOW_BLOCK = 750
_2D_BLOCK = 8


class Block(RatedPoints):
    """A box of a grid's points, rated. `slices` say where it lies."""

    def __init__(self, starts: tuple[int, ...], shape: tuple[int, ...], parts: list[Part]) -> None:
        super().__init__(shape, parts)
        self.slices = tuple(slice(a, a + n) for a, n in zip(starts, shape, strict=True))

    def grid_index(self, point: int) -> tuple[int, ...]:
        """Return the index in the whole grid of a flat position in this block."""
        within = np.unravel_index(point, self.shape)
        return tuple(int(span.start + n) for span, n in zip(self.slices, within, strict=True))


def _has_flows(values: Mapping[str, object]) -> bool:
    """Return whether a case with these values may have films that follow from its flows."""
    if "outside.film_coefficient" not in values:
        return True
    has_inside = any(name.startswith("inside.") for name in values)
    if has_inside and "inside.film_coefficient" not in values:
        return True
    return any(name.startswith(("bundle.", "inside.fluid")) for name in values)


def _limits(values: Mapping[str, object], axes: list[Axis]) -> tuple[int, int, str]:
    """Return the most points of a grid and of a block, and the words for this kind of case."""
    if values.get("method.fin_efficiency") == "2d" or any("2d" in axis.listed for axis in axes):
        return MOST_2D_POINTS, _2D_BLOCK, " in 2-D"
    if _has_flows(values):
        return MOST_FLOW_POINTS, _FLOW_BLOCK, " with flows"
    if values.keys() & PREDICTED_BOND_KEYS:
        return MOST_PREDICTED_POINTS, _PREDICTED_BLOCK, " with a predicted bond"
    return MOST_POINTS, _BLOCK, ""


class SweepGrid:
    """A case at every combination of the values on its axes. The last axis varies fastest."""

    def __init__(self, document: Document, axes: list[Axis]) -> None:
        if document.problems:
            raise refusal(document, build_case(document).refusals)
        self.document = document
        self.axes = axes
        self.shape = tuple(axis.size for axis in axes)
        self.size = math.prod(self.shape)
        values = self.document_at((0,) * len(axes)).values
        self.keys = values.keys()  # of the case, once the axes have replaced their alternatives
        self.predicts_bond = bool(self.keys & PREDICTED_BOND_KEYS)
        most, self.block_size, kind = _limits(values, axes)
        if self.size > most:
            raise misuse(
                "--vary",
                f"this grid has {self.size:,} points, and the limit{kind} is {most:,}. Use fewer.",
            )

    def inputs_at(self, index: Sequence[int]) -> dict[str, float | str]:
        """Return the varied keys' values at a point."""
        return {axis.key.name: axis.value(n) for axis, n in zip(self.axes, index, strict=True)}

    def document_at(self, index: Sequence[int]) -> Document:
        """Return the case at a point."""
        return self.document.with_values(self.inputs_at(index))

    def blocks(self, most: int | None = None) -> Iterator[Block]:
        """Yield the grid in order, as rated blocks of at most this many points."""
        room = min(most or self.block_size, self.block_size)
        extents: list[int] = []
        for size in reversed(self.shape):
            extents.insert(0, max(1, min(size, room)))
            room //= size
        corners = (range(0, size, step) for size, step in zip(self.shape, extents, strict=True))
        for starts in itertools.product(*corners):
            along_axes = zip(extents, self.shape, starts, strict=True)
            shape = tuple(min(extent, size - start) for extent, size, start in along_axes)
            yield self._block(starts, shape)

    def _block(self, starts: tuple[int, ...], shape: tuple[int, ...]) -> Block:
        spans = []  # of each axis: all of it at once, or else each of its values alone
        for axis, size in zip(self.axes, shape, strict=True):
            if axis.key.takes_arrays:
                spans.append([slice(0, size)])
            else:
                spans.append([slice(n, n + 1) for n in range(size)])
        parts = []
        for index in itertools.product(*spans):
            parts += self._parts(starts, index)
        return Block(starts, shape, parts)

    def _parts(self, starts: tuple[int, ...], index: tuple[slice, ...]) -> list[Part]:
        """Return the ratings of those points of a block that share their discrete values."""
        shape = tuple(part.stop - part.start for part in index)
        values: dict[str, object] = {}
        for n, (axis, start, part) in enumerate(zip(self.axes, starts, index, strict=True)):
            if shape[n] == 1:
                values[axis.key.name] = axis.value(start + part.start)
            else:
                along = [1] * len(shape)
                along[n] = -1
                values[axis.key.name] = axis.values(start, start + part.stop).reshape(along)
        return [part._replace(among=index) for part in rate_points(self.document, values, shape)]
