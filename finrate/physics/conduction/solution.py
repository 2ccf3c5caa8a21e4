"""Steady two-dimensional conduction in fin, root and liner, by quadratic finite elements.

The unknown is θ, which is 0 in the outside fluid and 1 in the inside fluid.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix, spmatrix
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementTriP2, MeshTri

from finrate.findings import Findings, Refusal
from finrate.kinds import Kind
from finrate.numeric import Array, known
from finrate.physics.conduction.mesh import MeshLines, build_grid
from finrate.physics.model import Conditions, Tube

TOLERANCE = 1e-4
_REFINEMENTS = (2, 4, 8, 16)
_MOST_NODES = 300_000

# Three Gauss points on an edge, and the quadratic shape functions there.
_POINTS = np.sqrt(0.6) * np.array([-1.0, 0.0, 1.0])
_WEIGHTS = np.array([5, 8, 5]) / 18
_SHAPES = np.array([_POINTS * (_POINTS - 1) / 2, 1 - _POINTS**2, _POINTS * (_POINTS + 1) / 2])

Line = tuple[int | slice, int | slice]  # a run of nodes along a row or a column of the grid


class Conduction(NamedTuple):
    grid: MeshLines
    theta: Array  # on the grid; NaN where there is no metal
    conductance: float  # heat per length of tube and per degree between the fluids
    inside_wall: float  # this and the next two are area means of θ
    root_surface: float
    fin_base: float
    fin_tip: float  # on the mid-plane
    fin_efficiency: float  # on the mean base temperature
    fin_share: float
    divide: float  # z at which the adiabat that bounds the fin's heat leaves the inside wall
    imbalance: float  # between heat in and heat out, as a share
    error_estimate: float = np.inf

    @property
    def node_count(self) -> int:
        return int(np.isfinite(self.theta).sum())

    @property
    def warnings(self) -> Findings:
        found = Findings()
        found.add(
            self.error_estimate > TOLERANCE,
            Kind.FIN_METHOD,
            "the two-dimensional heat flow is good only to about {error:fraction}, short of the "
            "{tolerance:fraction} aimed at, on the finest mesh. Check the proportions of the tube.",
            "method.fin_efficiency",
            error=self.error_estimate,
            tolerance=TOLERANCE,
        )
        return found


def _triples(values: Array) -> Array:
    return np.stack([values[:-2:2], values[1::2], values[2::2]], axis=1)


def _edge_weights(grid: MeshLines, line: Line) -> Array:
    """Return the area that each Gauss point of each edge stands for."""
    lengths = np.hypot(np.diff(grid.r[line][::2]), np.diff(grid.z[line][::2]))
    return np.asarray(lengths[:, None] * _WEIGHTS * (_triples(grid.width[line]) @ _SHAPES))


def edge_integrals(grid: MeshLines, line: Line, values: Array) -> Array:
    """Return ∫ values dA over each edge of the line."""
    return np.asarray((_edge_weights(grid, line) * (_triples(values[line]) @ _SHAPES)).sum(axis=1))


def _conduction_matrix(grid: MeshLines) -> tuple[spmatrix, Array]:
    """∫ k ∇u·∇v dV, and the number of the unknown at each node of the grid."""
    index = np.arange(grid.z.size).reshape(grid.z.shape)
    triangles, conductivities = [], []
    for part in grid.parts:
        corners = index[part.nodes][::2, ::2]
        a, b, c, d = corners[:-1, :-1], corners[:-1, 1:], corners[1:, 1:], corners[1:, :-1]
        triangles += [np.array([a, b, c]).reshape(3, -1), np.array([a, c, d]).reshape(3, -1)]
        conductivities.append(np.full(2 * a.size, part.conductivity))
    vertices, cells = np.unique(np.hstack(triangles), return_inverse=True)
    points = np.array([grid.r.ravel()[vertices], grid.z.ravel()[vertices]])
    mesh = MeshTri(points, cells.reshape(3, -1))
    basis = Basis(mesh, ElementTriP2(), intorder=3)

    radius = np.asarray(basis.global_coordinates())[0]
    width = np.interp(radius, grid.r[:, 0], grid.width[:, 0])
    weight = np.concatenate(conductivities)[:, None] * width
    form = BilinearForm(lambda u, v, _: weight * (u.grad[0] * v.grad[0] + u.grad[1] * v.grad[1]))

    unknowns = np.full(grid.z.size, -1)
    unknowns[vertices] = basis.nodal_dofs[0]
    # An edge's middle node lies halfway between its ends in the grid's numbering too.
    unknowns[vertices[mesh.facets].sum(axis=0) // 2] = basis.facet_dofs[0]
    return form.assemble(basis), unknowns.reshape(grid.z.shape)


class _Surfaces:
    """Films and bonds, as conductances between lines of nodes.

    They are assembled here because scikit-fem's facet bases cannot pair the two faces of a bond.
    """

    def __init__(self, grid: MeshLines, unknowns: Array) -> None:
        self.grid, self.unknowns = grid, unknowns
        self.size = int(unknowns.max()) + 1

    def film(self, line: Line, coefficient: float, facing: Line | None = None) -> spmatrix:
        """Return ∫ h u v dA, with u on `facing` if that is given."""
        local = np.einsum("eq,iq,jq->eij", _edge_weights(self.grid, line), _SHAPES, _SHAPES)
        rows = np.repeat(_triples(self.unknowns[line]), 3, axis=1)
        columns = np.tile(_triples(self.unknowns[facing or line]), 3)
        entries = (coefficient * local.ravel(), (rows.ravel(), columns.ravel()))
        return coo_matrix(entries, shape=(self.size, self.size))

    def bond(self, inner: Line, outer: Line, conductance: float) -> spmatrix:
        across = self.film(inner, conductance, outer)
        return self.film(inner, conductance) + self.film(outer, conductance) - across - across.T


def solve_on_grid(
    grid: MeshLines, conditions: Conditions, bond: float, fin_share: float, convecting_tip: bool
) -> Conduction:
    """Return θ and its means. `bond` is R_b, and `fin_share` is that of the heat in 1-D."""
    root, fin = grid.root, grid.fin
    under_fin, beside_fin = slice(0, fin.last_column + 1), slice(fin.last_column, None)
    bore: Line = (0, slice(None))
    bare_root: Line = (root.last_row, beside_fin)
    fin_base: Line = (fin.first_row, under_fin)
    fin_surface: list[Line] = [(fin.nodes[0], fin.last_column)]
    if convecting_tip:
        fin_surface.append((fin.last_row, under_fin))
    half_pitch = float(grid.z[0, -1])
    fin_film = root_film = 1 / float(conditions.surface_resistance)
    inside_film = 1 / float(1 / known(conditions.inside_film) + conditions.inside_fouling)

    matrix, unknowns = _conduction_matrix(grid)
    surfaces = _Surfaces(grid, unknowns)
    if fin.first_row != root.last_row:
        # R_b is on the whole root circumference. Its conductance is shared between the fin's base
        # and the bare root as their heat is, so that both see the jump of the 1-D network.
        covered = grid.z[0, fin.last_column] / half_pitch
        conductance = fin_share / (bond * covered)
        matrix = matrix + surfaces.bond((root.last_row, under_fin), fin_base, conductance)
        root_film = 1 / (1 / root_film + bond * (1 - covered) / (1 - fin_share))
    elif root.first_row not in (0, grid.parts[0].last_row):
        faces = (root.first_row - 1, slice(None)), (root.first_row, slice(None))
        matrix = matrix + surfaces.bond(*faces, 1 / bond)
    supply = surfaces.film(bore, inside_film)
    matrix = matrix + supply + surfaces.film(bare_root, root_film)
    for line in fin_surface:
        matrix = matrix + surfaces.film(line, fin_film)
    factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    solved = factors.solve(supply @ np.ones(surfaces.size))
    theta = np.where(unknowns >= 0, solved[unknowns], np.nan)

    def integral(values: Array, *lines: Line) -> float:
        return float(sum(edge_integrals(grid, line, values).sum() for line in lines))

    def mean(*lines: Line) -> float:
        return integral(theta, *lines) / integral(np.ones_like(theta), *lines)

    supplied = np.append(0, np.cumsum(inside_film * edge_integrals(grid, bore, 1 - theta)))
    fin_heat = fin_film * integral(theta, *fin_surface)
    heat = fin_heat + root_film * integral(theta, bare_root)
    return Conduction(
        grid=grid,
        theta=theta,
        conductance=heat / half_pitch,
        inside_wall=mean(bore),
        root_surface=mean(bare_root),
        fin_base=mean(fin_base),
        fin_tip=float(theta[fin.last_row, 0]),
        fin_efficiency=mean(*fin_surface) / mean(fin_base),
        fin_share=fin_heat / heat,
        divide=float(np.interp(fin_heat, supplied, grid.z[0, ::2])),
        imbalance=abs(supplied[-1] / heat - 1),
    )


def solve_conduction(
    tube: Tube,
    conditions: Conditions,
    bond: float,
    fin_share: float,
    convecting_tip: bool,
    planar: bool = False,
    refinements: tuple[int, ...] = _REFINEMENTS,
) -> Conduction:
    """Halve the mesh until heat flow changes by less than TOLERANCE.

    The estimate is that last change, which is about ten times the error that remains.
    """
    best = None
    for refinement in refinements:
        grid = build_grid(tube, bond > 0, planar, refinement)
        if grid.z.size > _MOST_NODES:
            break
        try:
            with np.errstate(divide="raise", invalid="raise", over="raise"):
                finer = solve_on_grid(grid, conditions, bond, fin_share, convecting_tip)
        except (RuntimeError, ArithmeticError):  # a singular matrix, or cells of no size
            break
        if best is not None:
            change = abs(best.conductance / finer.conductance - 1)
            finer = finer._replace(error_estimate=max(change, finer.imbalance))
        best = finer
        if best.error_estimate <= TOLERANCE:
            break
    if best is None or not best.error_estimate < 0.05:
        raise Refusal(
            "the two-dimensional solution does not converge for these proportions. Check the "
            "dimensions, conductivities and film coefficients, and their units."
        )
    return best
