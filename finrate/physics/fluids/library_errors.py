"""Where CoolProp's properties, or those that we borrow for it, are known to be out."""

from collections.abc import Sequence
from typing import NamedTuple

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import Mask


class Error(NamedTuple):
    """Our value for the liquid over the true one, less one."""

    viscosity: float = 0.0
    conductivity: float = 0.0


NOTABLE = 0.12
# Against the nearer of Perry's handbook and the VDI Heat Atlas, at the worse of 25 and 60 °C.
OF_PURE_LIQUIDS = {
    "Acetone": Error(0.35, 0.32),
    "CarbonylSulfide": Error(viscosity=-0.20),
    "Chlorine": Error(-0.40, -0.19),
    "CycloPropane": Error(viscosity=-0.18),
    "Cyclopentane": Error(viscosity=-0.24),
    "Dichloroethane": Error(viscosity=-0.36),
    "DimethylEther": Error(-0.23, -0.12),  # at 25 °C: the Atlas's fit fails near 60 °C
    "EthyleneOxide": Error(0.35, 0.44),
    "HydrogenChloride": Error(0.15, -0.37),
    "HydrogenSulfide": Error(conductivity=0.28),
    "Krypton": Error(viscosity=-0.13),
    "Neopentane": Error(-0.36, -0.12),
    "NitrousOxide": Error(viscosity=0.29),
    "PropyleneGlycol": Error(-0.98, 0.19),
    "Propyne": Error(0.17, 0.36),
    "R11": Error(viscosity=0.14),
    "R113": Error(viscosity=-0.43),
    "R114": Error(viscosity=-0.48),
    "R14": Error(viscosity=-0.55),
    "R161": Error(viscosity=-0.32),
    "R22": Error(viscosity=-0.20),
    "R40": Error(viscosity=0.28),
    "SulfurDioxide": Error(conductivity=-0.13),
    "SulfurHexafluoride": Error(-0.25, -0.27),
    "Tetrahydrofuran": Error(conductivity=0.25),
    "VinylChloride": Error(viscosity=0.29),
    "n-Pentane": Error(viscosity=-0.21),
}
# Of the thin vapour's conductivity at 100 °C, against the same two.
OF_VAPOURS = {
    "CarbonylSulfide": -0.19,
    "Fluorine": 0.14,
    "R143a": 0.25,
    "R161": 0.24,
    "R32": 0.34,
    "R41": 0.41,
}
# Against the maker's sheet, or against CoolProp's other fit to the same liquid.
OF_OTHER_LIQUIDS = {
    "HFE": Error(conductivity=13.0),
    "HFE2": Error(viscosity=-0.38),  # 0.36 mPa s at 25 °C, where 3M states 0.58
}
_BETTER = {"HFE": "Write Novec 7100."}
_MOST_MAGNESIUM_CHLORIDE = 0.21
# CoolProp keeps these for its own tests, or for other uses than a flowing liquid.
NOT_FOR_RATING = "Example", "Ice", "Food", "Air"


def why_unfit(code: str, share: float) -> str:
    """Return why one of CoolProp's liquids cannot be trusted at all; no text if it can."""
    if code.startswith(NOT_FOR_RATING):
        return f"CoolProp's {code} is not meant as a liquid in a tube"
    if code == "MMG" and share > _MOST_MAGNESIUM_CHLORIDE:
        return "CoolProp's viscosity for MMG runs away above 21 %, to a thousand times too high"
    return ""


def _size(error: float) -> str:
    if error > 1:
        return f"{1 + error:.0f} times too high"
    return f"{100 * abs(error):.0f} % {'high' if error > 0 else 'low'}"


def in_words(error: Error) -> str:
    """Return such as "viscosity is 21 % low", or no text if neither property is notably out."""
    notable = [(name, size) for name, size in error._asdict().items() if abs(size) >= NOTABLE]
    return ", and its ".join(f"{name} is {_size(size)}" for name, size in notable)


def in_symbols(error: Error) -> str:
    """Return such as "μ -21 %", for a table."""
    sizes = zip(("μ", "k"), error, strict=True)
    return ", ".join(f"{symbol} {100 * size:+.0f} %" for symbol, size in sizes if size)


def of_mixture(names: Sequence[str], shares: Sequence[float]) -> Error:
    """Return the errors of the parts, weighted by their shares."""
    viscosity = conductivity = 0.0
    for name, share in zip(names, shares, strict=True):
        part = OF_PURE_LIQUIDS.get(name, Error())
        viscosity += share * part.viscosity
        conductivity += share * part.conductivity
    return Error(viscosity, conductivity)


def liquid_findings(error: Error, side: str, where: Mask, code: str = "") -> Findings:
    """Return a finding with the size of a liquid's error, serious from a factor of three."""
    found = Findings()
    is_gross = any(not 1 / 3 < 1 + size < 3 for size in error)
    found.add(
        where & bool(in_words(error)),
        Kind.FLUID_DATA_WRONG if is_gross else Kind.FLUID_DATA_OFF,
        f"against a second source, the {side} liquid's {{what}}. {{mend}}",
        f"{side}.fluid",
        what=in_words(error),
        mend=_BETTER.get(code, "Allow for that, or give its properties or a simulator's table."),
    )
    return found
