"""The temperature field, drawn as figures 4 to 6 of Report 41 draw it."""

from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from finrate.numeric import Array, known
from finrate.physics.crowding import TemperatureField
from finrate.reports.render.figure import new_figure, render
from finrate.units.quantities import System, shown_unit
from finrate.units.wording import measure

_HEAT_LINES = np.linspace(0.1, 0.9, 9)
_DIVIDE = "#0047B8"
_INK = "0.12"
# Without its darkest end, against which the lines would be lost.
_HEAT = ListedColormap(colormaps["YlOrRd"](np.linspace(0.02, 0.7, 256)))
_ENLARGED_ASPECT = 1.5
_MOST_ISOTHERMS = 22
_MOST_FINS = 7  # in the whole section


class _Patch(NamedTuple):
    """One metal's half pitch, in the units of the plot."""

    name: str
    z: Array
    r: Array
    values: Array
    heat: Array


def _outline(axes: Axes, patch: _Patch, z: Array) -> None:
    """Draw a patch's outer edge, and a fin's flank or a wall's inner edge."""
    axes.plot(z[-1, :], patch.r[-1, :], color=_INK, linewidth=0.9)
    if patch.name == "fin":
        axes.plot(z[:, -1], patch.r[:, -1], color=_INK, linewidth=0.9)
    else:
        axes.plot(z[0, :], patch.r[0, :], color=_INK, linewidth=0.9)


def _fill(axes: Axes, patches: list[_Patch], centres: Array, top: float, scale: str) -> None:
    """Draw isotherms, on a colour scale that spans the metal below the radius `top`."""
    fin = patches[-1]
    visible = [patch.values[patch.r <= top] for patch in patches]
    seen = np.concatenate([*visible, [np.interp(top, fin.r[:, 0], fin.values[:, 0])]])
    levels = MaxNLocator(_MOST_ISOTHERMS).tick_values(
        seen.min(), max(seen.max(), seen.min() + 1e-6)
    )
    for patch in patches:
        values = np.clip(patch.values, levels[0], levels[-1])
        for centre, side in product(centres, (1, -1)):
            z = centre + side * patch.z
            filled = axes.contourf(z, patch.r, values, levels, cmap=_HEAT)
            axes.contour(
                z,
                patch.r,
                patch.values,
                levels[1:-1],
                colors="white",
                linewidths=0.45,
                linestyles="solid",
            )
            _outline(axes, patch, z)
    axes.figure.colorbar(filled, cax=axes.inset_axes((1.04, 0.08, 0.035, 0.84)), label=scale)
    axes.set_aspect("equal")


def _trace_heat(axes: Axes, patches: list[_Patch], fin_share: float) -> None:
    axes.plot([0, 0], [patches[0].r[0, 0], patches[-1].r[-1, 0]], color=_INK, linewidth=0.55)
    for patch in patches:
        for z in (patch.z, -patch.z):
            axes.contour(z, patch.r, patch.heat, _HEAT_LINES, colors=_INK, linewidths=0.55)
            if patch.name != "fin":
                divide = [fin_share * (1 - 1e-9)]
                axes.contour(z, patch.r, patch.heat, divide, colors=_DIVIDE, linewidths=1.9)


def _patches(
    solution: TemperatureField, heat: list[Array], system: System
) -> tuple[list[_Patch], str]:
    """Return a patch for each part of the grid, and the label of their colour scale."""
    length, degrees = shown_unit("length", system), shown_unit("temperature", system)
    values = solution.conduction.theta
    scale = "(T − T_outside) / (T_inside − T_outside)"
    at = solution.heated.temperatures if solution.heated else None
    if at and at.inside_fluid != at.outside_fluid:
        values = degrees.from_si(at.outside_fluid + values * (at.inside_fluid - at.outside_fluid))
        scale = f"Temperature [{degrees.label}]"
    grid = solution.conduction.grid
    z, r = length.from_si(grid.z), length.from_si(grid.r)
    patches = [
        _Patch(part.name, z[part.nodes], r[part.nodes], values[part.nodes], share)
        for part, share in zip(grid.parts, heat, strict=True)
    ]
    return patches, scale


def _label(
    axes: Axes, solution: TemperatureField, patches: list[_Patch], left: float, system: System
) -> None:
    divide = shown_unit("length", system).from_si(solution.conduction.divide)
    ends = [
        ("a", (patches[-1].z[0, -1], patches[-1].r[0, 0]), (6, 5)),
        ("b", (divide, patches[0].r[0, 0]), (-4, -12)),
    ]
    for name, point, offset in ends:
        axes.annotate(
            name,
            point,
            offset,
            textcoords="offset points",
            color=_DIVIDE,
            fontweight="bold",
            fontsize=11,
        )
    tube = solution.rating.tube
    if tube.liner:
        box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1.5}
        for patch, metal in zip(patches, (tube.liner.metal, tube.metal), strict=False):
            middle = (patch.r[0, 0] + patch.r[-1, 0]) / 2
            name = metal.name or patch.name
            axes.text(0.97 * left, middle, name, va="center", fontsize=8, bbox=box)


class _Frame(NamedTuple):
    """The edges of the section, and of the part of it that is enlarged."""

    half_pitch: float
    bore: float
    tip: float
    top: float  # of the enlarged part, as are the next two
    bottom: float
    reach: float  # to each side of the fin


def _frame(patches: list[_Patch]) -> _Frame:
    innermost, fin = patches[0], patches[-1]
    half_pitch = innermost.z[0, -1]
    bore, root, tip = innermost.r[0, 0], fin.r[0, 0], fin.r[-1, 0]
    top = min(root + 0.75 * half_pitch, tip + 0.1 * half_pitch)
    bottom = bore - 0.14 * (top - bore)
    pitches = float(np.clip(_ENLARGED_ASPECT * (top - bottom) / (2 * half_pitch), 1, 5))
    return _Frame(half_pitch, bore, tip, top, bottom, reach=half_pitch * pitches)


def _draw_section(axes: Axes, patches: list[_Patch], scale: str) -> None:
    half_pitch, bore, tip, top, _, reach = _frame(patches)
    count = int(np.clip(0.62 * (tip - bore) / (2 * half_pitch) + 0.5, 1, _MOST_FINS))
    centres = 2 * half_pitch * (np.arange(count) - (count - 1) // 2)
    _fill(axes, patches, centres, tip, scale)
    enlarged = [-reach, reach, reach, -reach, -reach], [bore, bore, top, top, bore]
    axes.plot(*enlarged, color=_DIVIDE, linewidth=0.9, linestyle="--")
    margin = 0.02 * (tip - bore)
    axes.set_xlim(centres[0] - half_pitch, centres[-1] + half_pitch)
    axes.set_ylim(bore - margin, tip + margin)
    axes.set_title("The section, to scale", fontsize=9)


def _draw_root(
    axes: Axes, solution: TemperatureField, patches: list[_Patch], scale: str, system: System
) -> None:
    frame = _frame(patches)
    fins_beside = int(np.ceil((frame.reach / frame.half_pitch - 1) / 2))
    centres = 2 * frame.half_pitch * np.arange(-fins_beside, fins_beside + 1)
    _fill(axes, patches, centres, frame.top, scale)
    _trace_heat(axes, patches, solution.conduction.fin_share)
    _label(axes, solution, patches, -frame.reach, system)
    axes.set(xlim=(-frame.reach, frame.reach), ylim=(frame.bottom, frame.top))
    axes.set_title("The root, enlarged, on its own colour scale", fontsize=9)


def field_plot(
    title: str, solution: TemperatureField, heat: list[Array], system: System, kind: str
) -> bytes:
    """Return the plot of the section's temperatures, beside the root enlarged.

    `heat` is the heat function on each part of the solution's grid.
    """
    patches, scale = _patches(solution, heat, system)
    unit = shown_unit("length", system).label
    with new_figure(10.4, 4.9) as figure:
        whole, near = figure.subplots(1, 2, width_ratios=[1, 2.3])
        _draw_section(whole, patches, scale)
        _draw_root(near, solution, patches, scale, system)
        for axes in (whole, near):
            axes.set(xlabel=f"Along the tube [{unit}]", ylabel=f"Radius [{unit}]")

        keys = [Line2D([], [], color=_INK, lw=0.55), Line2D([], [], color=_DIVIDE, lw=1.9)]
        through = measure(solution.conduction.fin_share, "fraction", system, 3)
        names = ["Heat-flow lines, 5 % apart", f"Adiabat a-b: {through} goes through the fin"]
        figure.legend(keys, names, loc="outside lower right", ncols=2, fontsize=8.5)
        loss = "nothing"
        if solution.heat_ratio < 1:
            loss = measure(known(solution.rating.crowding_loss), "fraction", system, 2)
        model = "planar" if solution.planar else "axisymmetric"
        return render(figure, f"{title}: crowding costs {loss} ({model})", kind)
