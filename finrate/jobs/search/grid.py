"""Rate every point of a grid, a block at a time.

Points go through the physics as arrays. With given film coefficients each axis is a dimension, so
what depends on few keys is computed once for all the others.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from finrate.errors import misuse
from finrate.inputs.case.axes import Axis
from finrate.inputs.case.build import build_case, refusal
from finrate.inputs.case.document import Document
from finrate.inputs.case.keys import PREDICTED_BOND_KEYS
from finrate.jobs.rating.points import rate_points
from finrate.jobs.rating.rated import Part, Rated

MOST_POINTS = 100_000_000
MOST_PREDICTED_POINTS = 10_000_000
MOST_FLOW_POINTS = 1_000_000
MOST_2D_POINTS = 100_000
_BLOCK, _PREDICTED_BLOCK, _FLOW_BLOCK, _2D_BLOCK = 65_536, 2_048, 750, 8


class Block(Rated):
    def __init__(self, starts: tuple[int, ...], shape: tuple[int, ...], parts: list[Part]) -> None:
        super().__init__(shape, parts)
        self.slices = tuple(slice(a, a + n) for a, n in zip(starts, shape, strict=True))

    def grid_index(self, point: int) -> tuple[int, ...]:
        within = np.unravel_index(point, self.shape)
        return tuple(int(span.start + n) for span, n in zip(self.slices, within, strict=True))


class Grid:
    """The last axis varies fastest."""

    def __init__(self, document: Document, axes: list[Axis]) -> None:
        if document.problems:
            raise refusal(document, build_case(document).refusals)
        self.document, self.axes = document, axes
        self.shape = tuple(axis.size for axis in axes)
        self.size = math.prod(self.shape)
        values = self.document_at((0,) * len(axes)).values
        self.keys = values.keys()  # of the case, once the axes have replaced their alternatives
        self.predicts_bond = bool(self.keys & PREDICTED_BOND_KEYS)
        methods = {values.get("method.fin_efficiency"), *(v for axis in axes for v in axis.listed)}
        has_inside = any(name.startswith("inside.") for name in values)
        flows = (
            "outside.film_coefficient" not in values
            or (has_inside and "inside.film_coefficient" not in values)
            or any(name.startswith(("bundle.", "inside.fluid")) for name in values)
        )
        most, self.block_size, kind = MOST_POINTS, _BLOCK, ""
        if "2d" in methods:
            most, self.block_size, kind = MOST_2D_POINTS, _2D_BLOCK, " in 2-D"
        elif flows:
            most, self.block_size, kind = MOST_FLOW_POINTS, _FLOW_BLOCK, " with flows"
        elif self.predicts_bond:
            most, self.block_size = MOST_PREDICTED_POINTS, _PREDICTED_BLOCK
            kind = " with a predicted bond"
        if self.size > most:
            raise misuse(
                "--vary",
                f"this grid has {self.size:,} points, and the limit{kind} is {most:,}. Use fewer.",
            )
        self.as_arrays = [axis.key.takes_arrays for axis in axes]

    def inputs_at(self, index: Sequence[int]) -> dict[str, float | str]:
        return {axis.key.name: axis.value(n) for axis, n in zip(self.axes, index, strict=True)}

    def document_at(self, index: Sequence[int]) -> Document:
        return self.document.with_values(self.inputs_at(index))

    def blocks(self, most: int | None = None) -> Iterator[Block]:
        extents, room = [], min(most or self.block_size, self.block_size)
        for size in reversed(self.shape):
            extents.append(max(1, min(size, room)))
            room //= size
        extents.reverse()
        corners = (range(0, size, step) for size, step in zip(self.shape, extents, strict=True))
        for starts in itertools.product(*corners):
            shape = tuple(
                min(e, size - a) for e, size, a in zip(extents, self.shape, starts, strict=True)
            )
            choices = [
                [slice(0, n)] if as_array else [slice(i, i + 1) for i in range(n)]
                for n, as_array in zip(shape, self.as_arrays, strict=True)
            ]
            parts = (self._parts(starts, index) for index in itertools.product(*choices))
            yield Block(starts, shape, [part for each in parts for part in each])

    def _parts(self, starts: tuple[int, ...], index: tuple[slice, ...]) -> list[Part]:
        """Of those points of a block that share their discrete values."""
        shape = tuple(part.stop - part.start for part in index)
        values: dict[str, Any] = {}
        for n, (axis, start, part) in enumerate(zip(self.axes, starts, index, strict=True)):
            if shape[n] == 1:
                values[axis.key.name] = axis.value(start + part.start)
            else:
                along = [1] * n + [-1] + [1] * (len(shape) - n - 1)
                values[axis.key.name] = axis.values(start, start + part.stop).reshape(along)
        return [part._replace(among=index) for part in rate_points(self.document, values, shape)]
