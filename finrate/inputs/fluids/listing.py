"""Every name of a fluid that is taken, with the range of its data."""

from collections.abc import Iterator
from typing import NamedTuple

from finrate.inputs.fluids.liquids import (
    CONCENTRATES,
    INHIBITED_GLYCOLS,
    SOLUTES,
    TRADE_NAMES,
    letters,
)
from finrate.inputs.fluids.names import known_fluid
from finrate.inputs.fluids.pure import in_words, pure_names
from finrate.physics.fluids import oil
from finrate.physics.fluids.curves import source_of
from finrate.physics.fluids.equivalents import MOST_GLYCOL
from finrate.physics.fluids.library import share_range
from finrate.physics.model import NamedFluid


class _Name(NamedTuple):
    text: str  # as it is typed
    kind: str
    remark: str = ""


def _solutions() -> Iterator[_Name]:
    yield _Name("seawater", "solution", "3.5 % salt, or to 12 %")
    for basis, table in ("mass", SOLUTES), ("volume", CONCENTRATES):
        for name, codes in table.items():
            least, most = share_range(codes.split()[0])
            example = 5 * round(10 * (least + most))
            shares = f"{100 * least:.3g} to {100 * most:.3g} % by {basis}"
            if name != "sea salt":
                yield _Name(f"{example}% {name}", "solution", shares)


def _names() -> Iterator[_Name]:
    yield _Name("water", "built in")
    yield _Name("steam", "built in")
    yield _Name("air", "built in")
    for glycol in "ethylene", "propylene":
        yield _Name(f"30% {glycol} glycol", "glycol", f"to {100 * MOST_GLYCOL:g} % by mass")
    for product, glycol in INHIBITED_GLYCOLS.items():
        yield _Name(f"30% {product}", "glycol", f"{glycol}, by volume")
    for grade in oil.GRADES:
        yield _Name(f"ISO VG {grade}", "oil", "a typical mineral oil")
    yield from _solutions()
    for name in TRADE_NAMES:
        yield _Name(name, "liquid")
    for name in pure_names():
        # Pure propylene glycol has no true viscosity in CoolProp, and its name asks for a share.
        if name not in ("Water", "Air", "PropyleneGlycol"):
            yield _Name(in_words(name), "pure")


def _listed(name: _Name) -> NamedFluid:
    substance = known_fluid(name.text)
    if name.kind == "oil":
        return NamedFluid(name.text, name.kind, oil.COLDEST, oil.HOTTEST, name.remark)
    source = source_of(substance, "inside")
    cold, hot = source.extent
    remark = name.remark or source.liquid_doubt
    return NamedFluid(name.text, name.kind, float(cold.temperature), float(hot.temperature), remark)


def named_fluids(words: list[str]) -> list[NamedFluid]:
    """Return the fluids whose name or kind has any of these words in it; all, if there are none."""
    wanted = [letters(word) for word in words] or [""]
    found = []
    for name in _names():
        if any(word in letters(name.text) or word == letters(name.kind) for word in wanted):
            found.append(_listed(name))
    return found
