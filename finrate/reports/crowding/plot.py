"""The temperature field, drawn as figures 4 to 6 of Report 41 draw it."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from finrate.numeric import Array
from finrate.physics.crowding import Field
from finrate.reports.render.figure import new_figure, render
from finrate.units.quantities import System, shown_unit
from finrate.units.wording import measure

_HEAT_LINES = np.linspace(0.1, 0.9, 9)
_DIVIDE = "#0047B8"
_INK = "0.12"
# Without its darkest end, against which the lines would be lost.
_HEAT = ListedColormap(colormaps["YlOrRd"](np.linspace(0.02, 0.7, 256)))
_ENLARGED_ASPECT = 1.5


class _Patch(NamedTuple):
    """One metal's half pitch, in the units of the plot."""

    name: str
    z: Array
    r: Array
    values: Array
    heat: Array


def _outline(axes: Axes, patch: _Patch, z: Array) -> None:
    lines: list[Any] = [np.s_[-1, :], np.s_[:, -1] if patch.name == "fin" else np.s_[0, :]]
    for line in lines:
        axes.plot(z[line], patch.r[line], color=_INK, linewidth=0.9)


def _fill(axes: Axes, patches: list[_Patch], centres: Array, top: float, scale: str) -> None:
    """Isotherms, on a colour scale that spans the metal below the radius `top`."""
    fin = patches[-1]
    visible = [patch.values[patch.r <= top] for patch in patches]
    seen = np.concatenate([*visible, [np.interp(top, fin.r[:, 0], fin.values[:, 0])]])
    levels = MaxNLocator(22).tick_values(seen.min(), max(seen.max(), seen.min() + 1e-6))
    for patch in patches:
        for z in (centre + side * patch.z for centre in centres for side in (1, -1)):
            values = np.clip(patch.values, levels[0], levels[-1])
            filled = axes.contourf(z, patch.r, values, levels, cmap=_HEAT)
            white: dict[str, Any] = {"colors": "white", "linewidths": 0.45, "linestyles": "solid"}
            axes.contour(z, patch.r, patch.values, levels[1:-1], **white)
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


def _patches(solution: Field, heat: list[Array], system: System) -> tuple[list[_Patch], str]:
    at, grid = solution.heated and solution.heated.temperatures, solution.conduction.grid
    length, degrees = shown_unit("length", system), shown_unit("temperature", system)
    values, scale = solution.conduction.theta, "(T − T_outside) / (T_inside − T_outside)"
    if at and at.inside_fluid != at.outside_fluid:
        values = degrees.from_si(at.outside_fluid + values * (at.inside_fluid - at.outside_fluid))
        scale = f"Temperature [{degrees.label}]"
    z, r = length.from_si(grid.z), length.from_si(grid.r)
    return [
        _Patch(part.name, z[part.nodes], r[part.nodes], values[part.nodes], share)
        for part, share in zip(grid.parts, heat, strict=True)
    ], scale


def _label(axes: Axes, solution: Field, patches: list[_Patch], left: float, system: System) -> None:
    divide = shown_unit("length", system).from_si(solution.conduction.divide)
    ends = [
        ("a", (patches[-1].z[0, -1], patches[-1].r[0, 0]), (6, 5)),
        ("b", (divide, patches[0].r[0, 0]), (-4, -12)),
    ]
    for name, point, offset in ends:
        style: dict[str, Any] = {"color": _DIVIDE, "fontweight": "bold", "fontsize": 11}
        axes.annotate(name, point, offset, textcoords="offset points", **style)
    tube = solution.rating.tube
    if tube.liner:
        box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1.5}
        for patch, metal in zip(patches, (tube.liner.metal, tube.metal), strict=False):
            middle = (patch.r[0, 0] + patch.r[-1, 0]) / 2
            name = metal.name or patch.name
            axes.text(0.97 * left, middle, name, va="center", fontsize=8, bbox=box)


def field_plot(title: str, solution: Field, heat: list[Array], system: System, kind: str) -> bytes:
    """`heat` is the heat function on each part of the solution's grid."""
    patches, scale = _patches(solution, heat, system)
    share, unit = solution.conduction.fin_share, shown_unit("length", system).label
    half_pitch, bore = patches[0].z[0, -1], patches[0].r[0, 0]
    root, tip = patches[-1].r[0, 0], patches[-1].r[-1, 0]
    top = min(root + 0.75 * half_pitch, tip + 0.1 * half_pitch)
    bottom = bore - 0.14 * (top - bore)
    reach = half_pitch * float(np.clip(_ENLARGED_ASPECT * (top - bottom) / (2 * half_pitch), 1, 5))

    with new_figure(10.4, 4.9) as figure:
        whole, near = figure.subplots(1, 2, width_ratios=[1, 2.3])
        count = int(np.clip(0.62 * (tip - bore) / (2 * half_pitch) + 0.5, 1, 7))
        centres = 2 * half_pitch * (np.arange(count) - (count - 1) // 2)
        _fill(whole, patches, centres, tip, scale)
        frame = [-reach, reach, reach, -reach, -reach], [bore, bore, top, top, bore]
        whole.plot(*frame, color=_DIVIDE, linewidth=0.9, linestyle="--")
        margin = 0.02 * (tip - bore)
        whole.set_xlim(centres[0] - half_pitch, centres[-1] + half_pitch)
        whole.set_ylim(bore - margin, tip + margin)
        whole.set_title("The section, to scale", fontsize=9)

        beside = int(np.ceil((reach / half_pitch - 1) / 2))
        _fill(near, patches, 2 * half_pitch * np.arange(-beside, beside + 1), top, scale)
        _trace_heat(near, patches, share)
        _label(near, solution, patches, -reach, system)
        near.set(xlim=(-reach, reach), ylim=(bottom, top))
        near.set_title("The root, enlarged, on its own colour scale", fontsize=9)
        for axes in (whole, near):
            axes.set(xlabel=f"Along the tube [{unit}]", ylabel=f"Radius [{unit}]")

        keys = [Line2D([], [], color=_INK, lw=0.55), Line2D([], [], color=_DIVIDE, lw=1.9)]
        through = measure(share, "fraction", system, 3)
        names = ["Heat-flow lines, 5 % apart", f"Adiabat a-b: {through} goes through the fin"]
        figure.legend(keys, names, loc="outside lower right", ncols=2, fontsize=8.5)
        cost = measure(solution.rating.crowding_loss, "fraction", system, 2)
        loss = cost if solution.heat_ratio < 1 else "nothing"
        model = "planar" if solution.planar else "axisymmetric"
        return render(figure, f"{title}: crowding costs {loss} ({model})", kind)
