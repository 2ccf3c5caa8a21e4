"""A structured grid over half a fin pitch, graded into the corner at the fin's base.

Rows run outwards in r and columns along the tube in z, from the fin's mid-plane. The grid holds
the nodes of quadratic elements, so each cell spans three rows and three columns. A bond is two
rows at one radius with no cell between them.
"""

from math import ceil, log1p
from typing import NamedTuple

import numpy as np

from finrate.numeric import Array
from finrate.physics.model import Tube

_GRADING = 3.0  # enough for quadratic elements at a re-entrant corner between unlike metals
_COARSEST_STEP = 0.42


class MeshRegion(NamedTuple):
    """One metal's rectangle of the grid."""

    name: str
    conductivity: float
    first_row: int
    last_row: int
    last_column: int

    @property
    def nodes(self) -> tuple[slice, slice]:
        return slice(self.first_row, self.last_row + 1), slice(0, self.last_column + 1)


class MeshLines(NamedTuple):
    r: Array
    z: Array
    width: Array  # the circumference that a node stands for
    parts: tuple[MeshRegion, ...]  # from the inside out: liner if any, root, fin

    @property
    def root(self) -> MeshRegion:
        return self.parts[-2]

    @property
    def fin(self) -> MeshRegion:
        return self.parts[-1]


def _graded(length: float, corner_size: float, refinement: int) -> Array:
    """Cell edges from the corner: a power law within `corner_size`, geometric beyond it."""
    span = log1p((length / corner_size) ** (1 / _GRADING))
    cells = refinement * ceil(span / _COARSEST_STEP)
    edges: Array = np.expm1(np.linspace(0, span, cells + 1)) ** _GRADING
    edges *= length / edges[-1]
    edges[-1] = length  # exactly, so that neighbouring parts meet
    return edges


def _with_midpoints(edges: Array) -> Array:
    return np.asarray(np.interp(np.arange(2 * len(edges) - 1) / 2, np.arange(len(edges)), edges))


def build_grid(tube: Tube, split_bond: bool, planar: bool, refinement: int) -> MeshLines:
    fins = tube.fins
    root, inner = float(tube.root_diameter) / 2, float(tube.inside_diameter) / 2
    height, half_fin = float(tube.fin_height), float(fins.root_thickness) / 2
    half_gap = 0.5 / float(fins.density) - half_fin
    corner = min(half_fin, half_gap, root - inner, height)

    across_fin = half_fin - _graded(half_fin, corner, refinement)[::-1]
    across_gap = half_fin + _graded(half_gap, corner, refinement)[1:]
    columns = _with_midpoints(np.concatenate([across_fin, across_gap]))
    layers = [
        ("root", tube.metal, root - _graded(root - inner, corner, refinement)[::-1]),
        ("fin", fins.metal, root + _graded(height, corner, refinement)),
    ]
    if tube.liner:
        wall = inner - float(tube.bore) / 2
        edges = inner - _graded(wall, max(corner, root - inner), refinement)[::-1]
        layers.insert(0, ("liner", tube.liner.metal, edges))

    radii: list[float] = []
    parts: list[MeshRegion] = []
    for name, metal, edges in layers:
        if parts and not (split_bond and len(parts) == 1):
            radii.pop()  # this row is shared with the part beneath
        first_row = len(radii)
        radii.extend(_with_midpoints(edges))
        last_column = 2 * len(across_fin) - 2 if name == "fin" else len(columns) - 1
        parts.append(
            MeshRegion(name, float(metal.conductivity), first_row, len(radii) - 1, last_column)
        )

    rows = np.array(radii)
    at_tip = float(fins.tip_thickness / fins.root_thickness)
    thinning = np.interp(rows, [root, root + height], [1, at_tip])
    z = np.outer(thinning, columns)
    r = np.broadcast_to(rows[:, None], z.shape)
    return MeshLines(r, z, 2 * np.pi * (np.full_like(z, root) if planar else r), tuple(parts))
