"""What all plots share. No display is needed."""

import io
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from finrate.numeric import Array
from finrate.reports.render.blocks import printable

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C6D31")
MARKERS = "osD^v<>P"
_CROWD, _MOST_TICKS = 2000, 12


@contextmanager
def new_figure(width: float, height: float) -> Iterator[Figure]:
    matplotlib.rcdefaults()
    style = {
        "text.parse_math": False,  # a $ in a user's title stays a $
        "font.size": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.formatter.limits": (-7, 9),  # a factor in a corner is easily missed
        "axes.formatter.useoffset": False,
        "grid.color": "0.9",
        "legend.frameon": False,
        "date.converter": "concise",
        "svg.hashsalt": "finrate",
        "pdf.fonttype": 42,
    }
    with matplotlib.rc_context(style), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(figsize=(width, height), layout="constrained")


def colour(series: int) -> str:
    return COLOURS[series % len(COLOURS)]


def dot_style(count: int) -> dict[str, Any]:
    """A crowd is drawn small, and as pixels in a vector file."""
    return {
        "markersize": 4 if count < 200 else 2 if count < _CROWD else 1,
        "rasterized": count >= _CROWD,
    }


def draw_runs(axes: Axes, series: int, x: Array, y: Array, used: Array) -> Line2D:
    """Those that are left out are hollow. Gives the others, for a legend."""
    marker = MARKERS[(series + series // len(COLOURS)) % len(MARKERS)]
    style = {"color": colour(series), **dot_style(len(used))}
    axes.plot(x[~used], y[~used], marker, markerfacecolor="white", **style)
    return axes.plot(x[used], y[used], marker, **style)[0]


def draw_best(axes: Axes, x: float, y: float, label: str = "") -> None:
    axes.plot(x, y, "*", color="#E4002B", mec="white", ms=15, clip_on=False, zorder=5, label=label)


def label_evenly(axes: Axes, labels: Sequence[str]) -> None:
    """For points that stand at 0, 1, 2 and so on."""
    step = -(-len(labels) // _MOST_TICKS)
    texts = [printable(each[:20]) for each in labels[::step]]
    axes.set_xticks(range(0, len(labels), step), texts, rotation=30, ha="right")


def render(figure: Figure, title: str, kind: str) -> bytes:
    """`kind` is png, svg or pdf. With no date in it, the same input gives the same file."""
    if title:  # wrapped here, because matplotlib's own wrapping reads a $ as mathematics
        width = round(10.4 * figure.get_figwidth())
        text = textwrap.fill(printable(title), width, max_lines=3, placeholder=" ...")
        figure.suptitle(text, x=0.01, ha="left", fontweight="bold")
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}
    figure.savefig(buffer, format=kind, dpi=160, metadata=undated.get(kind))
    return buffer.getvalue()
