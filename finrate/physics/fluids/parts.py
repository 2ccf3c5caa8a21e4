"""The pure fluids of which a mixture is made."""

import atexit
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from math import floor

import numpy as np

from finrate.findings import Refusal
from finrate.numeric import Floats
from finrate.physics.fluids import mixing
from finrate.physics.fluids.coolprop import FAILURES, Untyped, load

_STEP = 10.0  # K, between the temperatures at which a part is asked
_HOTTEST_LIQUID = 0.9  # of the critical temperature; a dissolved gas is taken as the liquid there
_MOST_UNKNOWN = 0.25  # by mole
TO_A_TABLE = "Give a simulator's table as inside.heat_release."


@cache
def pure(name: str) -> Untyped:
    return load().AbstractState("HEOS", name)


atexit.register(pure.cache_clear)  # else CoolProp reports its states as leaks


def molar_mass(name: str) -> float:
    return 0.080063 if name == "SulfurTrioxide" else float(pure(name).molar_mass())


def their_name(name: str) -> str | None:
    with suppress(*FAILURES):
        return str(pure(name).name())
    return None


@cache
def _transport(name: str, temperature: float, as_liquid: bool) -> tuple[float, float]:
    """The logarithms of viscosity and conductivity: of the saturated liquid, or of the thin gas."""
    fluid, library = pure(name), load()
    try:
        fluid.specify_phase(library.iphase_not_imposed if as_liquid else library.iphase_gas)
        if as_liquid:
            held = min(max(temperature, fluid.Tmin() + 0.1), _HOTTEST_LIQUID * fluid.T_critical())
            fluid.update(library.QT_INPUTS, 0, held)
        else:
            fluid.update(library.DmolarT_INPUTS, 1e-2, temperature)
        return np.log(fluid.viscosity()), np.log(fluid.conductivity())
    except FAILURES:
        return np.nan, np.nan


def _critical(f: Untyped) -> mixing.Critical:
    return mixing.Critical(
        f.T_critical(), f.p_critical(), 1 / f.rhomolar_critical(), f.molar_mass()
    )


class Parts:
    def __init__(self, names: Sequence[str], key: str) -> None:
        self.names, self.key = names, key
        self.criticals = np.array([_critical(pure(name)) for name in names])
        self.masses: Floats = self.criticals[:, -1]
        self.unknown = [name for name in names if np.isnan(_transport(name, 350.0, False)).any()]
        self.lacking = f"{' and '.join(self.unknown)}, which CoolProp lacks"

    def transport(
        self, shares: Floats, temperature: float, density: float | None
    ) -> tuple[float, float]:
        """Of a gas at this molar density, or else of a liquid. Parts with no data are left out."""
        below = _STEP * floor(temperature / _STEP)
        first, second = (
            np.array([_transport(name, each, density is None) for name in self.names])
            for each in (below, below + _STEP)
        )
        own = np.exp(first + (temperature - below) / _STEP * (second - first))
        sound = np.isfinite(own).all(axis=1)
        if shares[sound].sum() < 1 - _MOST_UNKNOWN:
            lacking = ", ".join(np.array(self.names)[~sound])
            text = f"CoolProp has no viscosity or no conductivity for {{lacking}}. {TO_A_TABLE}"
            raise Refusal(text, self.key, lacking=lacking)
        parts = shares[sound] / shares[sound].sum(), self.masses[sound], *own[sound].T
        if density is None:
            return mixing.liquid(*parts)
        thin = mixing.dilute_gas(*parts)
        more = mixing.dense_gas(density, mixing.Critical(*shares @ self.criticals))
        return thin[0] + more[0], thin[1] + more[1]
