"""A mixture in equilibrium, with one liquid at most."""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, takewhile
from math import exp, log

import numpy as np

from finrate.findings import Findings, Refusal
from finrate.kinds import Kind
from finrate.numeric import Floats, Mask, Real
from finrate.physics.fluids import water
from finrate.physics.fluids.coolprop import CoolPropSource, Pure
from finrate.physics.fluids.envelope import CLOSE, RANGE, Envelope, halve
from finrate.physics.fluids.flash import Flash, OnePhase, Split
from finrate.physics.fluids.library import can_mix, new_state, pure
from finrate.physics.fluids.library_errors import of_mixture
from finrate.physics.fluids.parts import Parts
from finrate.physics.fluids.source import (
    ALL_KNOWN,
    TO_A_TABLE,
    UNKNOWN,
    Boundaries,
    End,
    Event,
    Known,
    Phase,
    data_from,
)

_POLAR = "Methanol", "Ethanol", "Ammonia", "Acetone"
_MIX_WITH_WATER = (*_POLAR, "HeavyWater")
# By mole: the water and the polar parts of all, and the lesser of the two of their sum.
_NOTABLY_AQUEOUS, _NOTABLY_MIXED = 0.1, 0.01
_LOWEST_PRESSURE, _HIGHEST_DEW_PRESSURE = 100.0, 3e7
_SATURATION_NODES = 9
_NEARLY_PURE = 0.99  # by mole; such a mixture has its main part's critical and freezing points
_DISSOLVED = 5e-4  # the water that a light hydrocarbon holds, by mole


class Mixture(CoolPropSource):
    molar_mass: float
    is_slow = True
    pressure_step = 1.06
    extent = data_from(*RANGE)

    def __init__(self, parts: tuple[tuple[str, float], ...], key: str) -> None:
        """`parts` are CoolProp's names, with their shares by mole."""
        self.names = [name for name, _ in parts]
        self.shares = [share for _, share in parts]
        self.composition = parts
        self.key = key
        for one, other in combinations(self.names, 2):
            if not can_mix(one, other):
                text = f"CoolProp has no data for {{one}} mixed with {{other}}. {TO_A_TABLE}"
                raise Refusal(text, key, one=one, other=other)
        super().__init__(new_state(*self.names))
        self._flash = Flash(self.names, self.shares)
        self.fluid.set_mole_fractions(self.shares)
        self.molar_mass = self.fluid.molar_mass()
        self.critical_density = self.fluid.rhomass_reducing()
        self.envelope = Envelope(self._flash)
        self.notes = (
            " is in equilibrium, and each phase's viscosity and conductivity are mixed from those "
            "of its parts.",
        )
        self.transport_from(Parts(self.names), self.shares)
        self.error = of_mixture(self.names, self.shares)
        self.is_nearly_pure = max(self.shares) >= _NEARLY_PURE
        if self.is_nearly_pure:
            main = pure(self.names[int(np.argmax(self.shares))])
            self.critical_pressure = main.p_critical()
            self.pressure_step = Pure.pressure_step
            self.extent = data_from(max(main.Tmin(), RANGE[0]), RANGE[1], Event.FREEZES)

    @cached_property
    def known(self) -> Known:
        """A mixture is taken to freeze no warmer than the part of it that freezes first."""
        parts = zip(self.names, self.shares, strict=True)
        triple_points = [pure(name).Tmin() for name, share in parts if share > _DISSOLVED]
        return ALL_KNOWN._replace(liquid_from=max(triple_points))

    @cached_property
    def _dry(self) -> "Mixture | Pure | None":
        """All but its water, if that would not mix with their liquid."""
        rest = dict(zip(self.names, self.shares, strict=True))
        if rest.pop("Water", None) is None or all(name in _MIX_WITH_WATER for name in rest):
            return None
        if len(rest) == 1:
            return Pure(new_state(*rest))
        return Mixture(tuple((name, x / sum(rest.values())) for name, x in rest.items()), self.key)

    def limits(self, pressure: float, span: tuple[float, float]) -> tuple[End, End]:
        """Return what ends the fluid's curve, on the cold side and on the hot.

        The flash finds one liquid at most, so the curve ends where water could make a second.
        """
        if not self._dry:
            return self.extent
        wet = water.boiling_point(pressure * self.shares[self.names.index("Water")])
        _, dew, merged = map(float, self._dry.boundaries(pressure, span))
        second = 0.0 if merged else min(wet, dew)
        if second == wet:  # the rest condenses first, and leaves the vapour wetter
            start = min(dew, water.boiling_point(pressure))
            second = halve(lambda t: self._holds_its_water(t, pressure), start, wet, 0.2)
        freezing = min(water.FREEZING, float(self.boundaries(pressure, span).dew) or RANGE[0])
        frozen, hottest = data_from(freezing, RANGE[1], Event.FREEZES)
        return End(second, Event.SEPARATES, TO_A_TABLE) if second > freezing else frozen, hottest

    def _holds_its_water(self, temperature: float, pressure: float) -> bool:
        n = self.names.index("Water")
        found = self.envelope.blind(temperature, pressure)
        if isinstance(found, Split):
            return water.boiling_point(pressure * found.vapour.shares[n]) < temperature
        is_vapour = self.envelope.phase_at(temperature, pressure) is Phase.VAPOUR
        return is_vapour or self.shares[n] < _DISSOLVED

    def boundaries(self, pressure: float, span: tuple[float, float]) -> Boundaries:
        return self.envelope.boundaries(pressure, span)

    def saturation_pressure(self, temperature: float) -> float:
        """Return the lowest pressure at which the vapour starts to condense."""

        def is_vapour(logarithm: float) -> bool:
            return self.envelope.phase_at(temperature, exp(logarithm)) is Phase.VAPOUR

        logarithms = np.arange(log(_LOWEST_PRESSURE), log(_HIGHEST_DEW_PRESSURE), 0.25).tolist()
        count = len(list(takewhile(is_vapour, logarithms)))
        if count in (0, len(logarithms)):
            return np.nan
        return exp(halve(is_vapour, logarithms[count - 1], logarithms[count], 1e-6))

    def saturation_pressures(self, temperatures: Real) -> Real:
        """Return the saturation pressure at each temperature.

        Each takes many flashes, so for many ln p is interpolated against 1/T.
        """
        if np.size(temperatures) <= _SATURATION_NODES:
            return super().saturation_pressures(temperatures)
        nodes = np.linspace(np.min(temperatures), np.max(temperatures), _SATURATION_NODES)
        logarithms = np.log(super().saturation_pressures(nodes))
        return np.asarray(np.exp(np.interp(-1 / temperatures, -1 / nodes, logarithms)))

    def liquid_warnings(self, side: str, where: Mask) -> Findings:
        found = super().liquid_warnings(side, where)
        shares = dict(zip(self.names, self.shares, strict=True))
        polar = [name for name in _POLAR if name in shares]
        both = shares.get("Water", 0.0), sum(shares[name] for name in polar)
        found.add(
            where & (sum(both) > _NOTABLY_AQUEOUS and min(both) > _NOTABLY_MIXED * sum(both)),
            Kind.NO_MIXING_RULE,
            "water with {polar} can be three times as viscous as its parts suggest, and there are "
            f"no measured data for this liquid. Give {side}.properties, or a simulator's table as "
            "inside.heat_release.",
            f"{side}.composition",
            polar=" and ".join(polar),
        )
        return found

    def _of_one_phase(
        self, phase: OnePhase, temperature: float
    ) -> tuple[float, float, Sequence[float]]:
        """Return its molar mass, its enthalpy for each kg, and its four properties."""
        state = self._flash.state_of(phase, temperature)
        return state.molar_mass(), state.hmass(), self.properties_of(state)

    def state(self, temperature: float, pressure: float, phase: Phase) -> tuple[float, ...]:
        if phase is Phase.WET:
            return self._wet_state(temperature, pressure)
        found = self.envelope.blind(temperature, pressure)
        if not isinstance(found, OnePhase):
            self.failure = self._flash.failure
            return UNKNOWN
        _, enthalpy, properties = self._of_one_phase(found, temperature)
        is_vapour = self._flash.phase_of(found, temperature) is Phase.VAPOUR
        return enthalpy, float(is_vapour), *properties

    def _wet_state(self, temperature: float, pressure: float) -> tuple[float, ...]:
        split = self.envelope.split_at(temperature, pressure)
        if split is None:
            return UNKNOWN + UNKNOWN[:4]
        molar_mass, vapour_enthalpy, vapour = self._of_one_phase(split.vapour, temperature)
        _, liquid_enthalpy, liquid = self._of_one_phase(split.liquid, temperature)
        quality = split.vapour_share * molar_mass / self.molar_mass
        return (
            liquid_enthalpy + quality * (vapour_enthalpy - liquid_enthalpy),
            quality,
            *vapour,
            *liquid,
        )

    def wet_samples(self, pressure: float, bubble: float, dew: float) -> Floats:
        if dew - bubble < 20 * CLOSE:
            return super().wet_samples(pressure, bubble, dew)
        samples = self.samples(pressure, bubble + 2 * CLOSE, dew - 2 * CLOSE, Phase.WET)
        samples[0, [0, -1]] = bubble, dew
        return samples
