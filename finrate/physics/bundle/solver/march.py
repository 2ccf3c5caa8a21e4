"""The one march: both streams through every cell of a bundle, for a law that is linear in each.

The air is unmixed. The tube fluid mixes in the headers and reverses at each pass.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from finrate.numeric import Floats, Real, choose
from finrate.physics.bundle.solver.grid import Cells, Grid, Nodes, Points, Strips, outlets
from finrate.physics.bundle.solver.layout import Layout
from finrate.physics.roots import bracketed_root

_FINE = 64  # cells, at which effectiveness is good to about 1e-5
_MOST_UNITS = 5.0  # as a logarithm

# A form is an enthalpy as c₀ + c₁ u₁ + c₂ u₂ + ..., with the c along an axis before all others.
# Each u is the inlet of a pass that is not yet known. With none, a form is a plain value.
LinearForm = Floats


class Law(NamedTuple):
    """Over a cell, tube_out = keep · tube_in + take · air_in + offset; the air gains the rest."""

    keep: Cells
    take: Cells
    offset: Cells  # J/kg
    ratio: Cells | Strips  # a strip's flow over that of the air through one of its cells
    shares: Strips  # of their pass's flow


class Profile(NamedTuple):
    tube: Nodes
    air_in: Cells
    air_out: Cells


def _cross(law: Law, strip: int, entering: LinearForm, air: LinearForm) -> LinearForm:
    """Return the tube fluid at each node of one strip, and update `air` to how it leaves."""
    sources = law.take[strip] * air
    sources[0] += law.offset[strip]
    along = [entering]
    for keep, source in zip(law.keep[strip], sources.swapaxes(0, 1), strict=True):
        along.append(keep * along[-1] + source)
    nodes = np.array(along).swapaxes(0, 1)
    air += law.ratio[strip] * (nodes[:, :-1] - nodes[:, 1:])
    return nodes


def _facing(air: LinearForm, pass_: int) -> LinearForm:
    """Return a lane's air in the order that this pass meets it. Every second pass runs back."""
    return air[:, ::-1] if pass_ % 2 else air


def _pass_inlets(layout: Layout, law: Law, tube_inlet: Real, air_inlet: Real) -> list[Real]:
    """Return each pass's inlet enthalpy, which is the mixed outlet of the pass before.

    The air meets the last pass first, before its inlet is known, so the rows are marched with
    forms. Once passes k − 1 and k are both marched, that equation is solved for u_k, and u_k is
    put out of every form. Its slot then serves a later pass, so the work is linear in the rows.
    This is Gaussian elimination, and the inlets follow by substituting back.
    """
    in_a_row = [{s.pass_ for s in layout.strips if s.row == row} for row in range(layout.rows)]
    slots = max(map(len, in_a_row)) + 2
    _, cells, points = law.keep.shape
    air = np.zeros((layout.lanes, 1 + slots, cells, points))
    air[:, 0] = air_inlet
    unmarched = Counter(strip.pass_ for strip in layout.strips)
    mixed: dict[int, LinearForm] = {}  # the outlet of each pass whose equation is still open
    eliminated: list[tuple[int, int, LinearForm]] = []
    for n, strip in enumerate(layout.strips):
        lane = strip.lane
        own = strip.pass_
        entering = np.zeros((1 + slots, points))
        entering[1 + own % slots if own else 0] = 1 if own else tube_inlet
        leaving = _cross(law, n, entering, _facing(air[lane], own))[:, -1]
        if own + 1 < layout.passes:
            mixed[own] = mixed.get(own, 0) + law.shares[n] * leaving
        unmarched[own] -= 1
        for k in own, own + 1:
            if k - 1 in mixed and not unmarched[k] and not unmarched[k - 1]:
                slot = 1 + k % slots
                outlet = mixed.pop(k - 1)
                # u_k = rest + c u_k, so u_k = rest/(1 − c). An endless bundle has c near 1.
                change = outlet / np.maximum(1 - outlet[slot], 1e-9)
                change[slot] = -1  # adding c_k times this to a form replaces its u_k
                air += air[:, slot, None] * change[:, None]
                mixed = {key: each + each[slot] * change for key, each in mixed.items()}
                eliminated.append((k, slot, change))
    inlets = [tube_inlet] * layout.passes
    values = np.zeros((1 + slots, points))
    values[0] = 1
    for k, slot, change in reversed(eliminated):
        values[slot] = 0
        inlets[k] = values[slot] = (change * values).sum(axis=0)
    return inlets


def march(layout: Layout, law: Law, tube_inlet: Real, air_inlet: Real) -> Profile:
    inlets = _pass_inlets(layout, law, tube_inlet, air_inlet) if layout.passes > 1 else [tube_inlet]
    strips, cells, points = law.keep.shape
    air = np.zeros((layout.lanes, 1, cells, points)) + air_inlet
    profile = Profile(np.empty((strips, cells + 1, points)), *np.empty((2, strips, cells, points)))
    for n, strip in enumerate(layout.strips):
        lane = strip.lane
        own = strip.pass_
        along = _facing(air[lane], own)
        profile.air_in[n] = along[0]
        profile.tube[n] = _cross(law, n, np.zeros((1, points)) + inlets[own], along)[0]
        profile.air_out[n] = along[0]
    return profile


def dried(layout: Layout, inlet: Real, saturated: Cells, taken: Cells) -> Cells:
    """Return the humidity into each cell, when each takes a share of what is over its W_sat."""
    air = np.zeros((layout.lanes, 1, *taken.shape[1:])) + inlet
    entering = np.empty_like(taken)
    for n, strip in enumerate(layout.strips):
        lane = strip.lane
        own = strip.pass_
        along = _facing(air[lane], own)[0]
        entering[n] = along
        along -= taken[n] * np.maximum(along - saturated[n], 0)
    return entering


def mean_share(x: Real) -> Floats:
    """Return (1 − e^−x)/x: the mean of a difference that decays by e^−x, over its first value."""
    fall = np.minimum(-x, -1e-300)
    return np.asarray(np.expm1(fall) / fall)


def effectiveness(layout: Layout, units: Real, ratio: Real, cells: int = _FINE) -> Real:
    """Return the tube fluid's effectiveness, at constant properties.

    `units` is UA over its capacity, and `ratio` its capacity over the air's.
    """
    grid = Grid(layout, cells, np.broadcast_shapes(np.shape(units), np.shape(ratio)))
    widths = grid.widths
    shares = grid.even_shares
    own_units = units * grid.tube_shares / grid.tube_shares.sum()  # of each strip
    conductance = own_units / cells * mean_share(own_units * ratio / widths)
    keep = np.broadcast_to(np.exp(-conductance / shares), grid.size)
    law = Law(keep, 1 - keep, 0 * keep, shares * ratio * cells / widths, shares)
    return grid.own(1 - grid.by_pass(shares * outlets(march(layout, law, 1.0, 0.0).tube))[-1])


def transfer_units(layout: Layout, wanted: Points, ratio: Points) -> Points:
    """Return the inverse of `effectiveness`; NaN where no area would do."""
    most = np.full(len(wanted), _MOST_UNITS)

    def excess(logarithm: Real) -> Real:
        return effectiveness(layout, np.exp(logarithm), ratio) - wanted

    reachable = excess(most) > 0
    root = bracketed_root(excess, choose(reachable, np.log(wanted), most), most)
    return np.where(reachable, np.exp(root), np.nan)


def log_mean(first: Real, second: Real) -> Floats:
    """Return the logarithmic mean.

    Of two differences of one sign. Written so that nearly equal ones lose no figures.
    """
    excess = (first - second) / second
    with np.errstate(invalid="ignore"):
        return second * np.where(excess == 0, 1.0, np.divide(excess, np.log1p(excess)))
