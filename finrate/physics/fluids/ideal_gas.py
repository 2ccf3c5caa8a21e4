"""The dry part of a flue gas, as an ideal mixture of ideal gases."""

import numpy as np

from finrate.physics.fluids.library import load, pure
from finrate.physics.fluids.mixing import GAS_CONSTANT
from finrate.physics.fluids.parts import Parts
from finrate.physics.fluids.source import ALL_KNOWN, Phase, Source, data_from

_NOTABLE_SHARE = 0.01


class IdealGas(Source):
    citation = "an ideal mixture of CoolProp's gases, with Wilke's (1950) rule"
    phases = (Phase.VAPOUR,)
    extent = data_from(220.0, 1300.0)
    known = ALL_KNOWN
    pressure_step = 2.0
    molar_mass: float

    def __init__(self, parts: tuple[tuple[str, float], ...]) -> None:
        self.composition = parts
        names, shares = zip(*parts, strict=True)
        self.parts = Parts(names)
        self.shares = np.array(shares)
        self.molar_mass = float(self.shares @ self.parts.masses)
        if self.parts.borrowed_share(shares) > _NOTABLE_SHARE:
            borrowed = "'s viscosity and conductivity are in part borrowed, by corresponding states"
            self.notes = (f"{borrowed}: {self.parts.borrowing}.",)

    def state(self, temperature: float, pressure: float, phase: Phase) -> tuple[float, ...]:
        molar = []
        for gas in map(pure, self.parts.names):
            gas.specify_phase(load().iphase_gas)
            gas.update(load().DmolarT_INPUTS, 1e-6, temperature)
            molar.append((gas.hmolar(), gas.cp0molar()))
        enthalpy, heat = self.shares @ molar / self.molar_mass
        density = pressure * self.molar_mass / (GAS_CONSTANT * temperature)
        return enthalpy, 1.0, density, heat, *self.parts.thin(self.shares, temperature)
