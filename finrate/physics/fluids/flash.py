"""A mixture's phases at a temperature and a pressure, on CoolProp's equation of state.

CoolProp's own flash is sure, since it tests the stability of what it finds. But just below the dew
point of a wet gas it takes a hundred times as long as a state whose phase is imposed. So a split
that is known is followed to the states near it, by imposed phases alone.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from finrate.numeric import Floats
from finrate.physics.fluids.library import FAILURES, STATE_HOLDERS, load, new_state
from finrate.physics.fluids.source import Phase

if TYPE_CHECKING:
    from CoolProp.CoolProp import AbstractState

_MOST_ROUNDS, _SETTLED = 15, 1e-8  # of ln K
_DISTINCT = 1.5  # the least ratio of the densities, in a split that is followed


class OnePhase(NamedTuple):
    shares: Floats  # by mole
    density: float  # mol/m³


class Split(NamedTuple):
    vapour: OnePhase
    liquid: OnePhase
    vapour_share: float  # by mole; 0 or 1 if the mixture is past its bubble or its dew point
    ratios: Floats  # K = y/x


def rachford_rice(shares: Floats, ratios: Floats, near: float = 0.5) -> float:
    """Return the β from 0 to 1 for which Σ z (K − 1)/(1 + β (K − 1)) = 0, or the nearer end."""
    excess = ratios - 1
    if shares @ excess <= 0:
        return 0.0
    if shares @ (excess / ratios) >= 0:
        return 1.0
    # Plain numbers, since a mixture has too few parts for arrays to pay.
    parts = list(zip(shares.tolist(), ratios.tolist(), strict=True))
    low = 0.0
    high = 1.0
    share = near if 0 < near < 1 else 0.5
    for _ in range(100):
        total = slope = 0.0
        for z, k in parts:
            term = (k - 1) / (1 - share + share * k)
            total += z * term
            slope += z * term**2
        if total > 0:
            low = share
        else:
            high = share
        step = total / slope
        if abs(step) < 1e-14:
            break
        share = share + step if low < share + step < high else (low + high) / 2
    return share


class Flash:
    def __init__(self, names: Sequence[str], shares: Sequence[float]) -> None:
        self.library = load()
        self.shares = np.array(shares)
        self._whole = new_state(*names)
        self._part = new_state(*names)
        self._whole.set_mole_fractions(list(shares))
        STATE_HOLDERS.add(self)
        self.failure = ""  # why a state was last unknown

    def blind(self, temperature: float, pressure: float) -> OnePhase | Split | None:
        """Return what CoolProp's flash finds, or None if it fails."""
        whole = self._whole
        density = self.library.iDmolar
        try:
            whole.update(self.library.PT_INPUTS, pressure, temperature)
        except FAILURES as error:
            self.failure = f"CoolProp: {str(error).strip()}"
            return None
        if not 0 <= whole.Q() <= 1:
            return OnePhase(self.shares, whole.rhomolar())
        y = np.array(whole.mole_fractions_vapor())
        x = np.array(whole.mole_fractions_liquid())
        vapour = OnePhase(y, whole.saturated_vapor_keyed_output(density))
        liquid = OnePhase(x, whole.saturated_liquid_keyed_output(density))
        return Split(vapour, liquid, whole.Q(), y / np.maximum(x, 1e-100))

    def phase_of(self, found: OnePhase | Split | None, temperature: float) -> Phase | None:
        """Return the phase of what a flash has found.

        One phase is a liquid if it is denser and colder than the pseudo-critical state.
        """
        if not isinstance(found, OnePhase):
            return None if found is None else Phase.WET
        is_dense = found.density > self._whole.rhomolar_reducing()
        return Phase.LIQUID if is_dense and temperature < self._whole.T_reducing() else Phase.VAPOUR

    def state_of(self, phase: OnePhase, temperature: float) -> "AbstractState":
        """Return CoolProp's state of one phase, which holds until the next call."""
        self._part.set_mole_fractions(phase.shares.tolist())
        self._part.specify_phase(self.library.iphase_gas)  # which only spares it a second flash
        self._part.update(self.library.DmolarT_INPUTS, phase.density, temperature)
        return self._part

    def _imposed(
        self, amounts: Floats, phase: str, temperature: float, pressure: float
    ) -> tuple[OnePhase, Floats]:
        """Return a liquid or a gas of these amounts, and its fugacity coefficients φ."""
        part = self._part
        shares = amounts / amounts.sum()
        part.set_mole_fractions(shares.tolist())
        part.specify_phase(getattr(self.library, f"iphase_{phase}"))
        part.update(self.library.PT_INPUTS, pressure, temperature)
        return OnePhase(shares, part.rhomolar()), np.array(part.fugacity_coefficients())

    def followed(self, known: Split, temperature: float, pressure: float) -> Split | None:
        """Return the same two phases at another state, by repeating K = φ_liquid/φ_vapour.

        It gives None unless they settle quickly and stay distinct, as they do not near a critical
        point or on a false root.
        """
        ratios = known.ratios
        share = known.vapour_share
        for _ in range(_MOST_ROUNDS):
            share = rachford_rice(self.shares, ratios, near=share)
            amounts = self.shares / (1 - share + share * ratios)
            try:
                liquid, in_liquid = self._imposed(amounts, "liquid", temperature, pressure)
                vapour, in_vapour = self._imposed(amounts * ratios, "gas", temperature, pressure)
            except FAILURES:
                return None
            like_the_known = abs(liquid.density / known.liquid.density - 1) < _DISTINCT - 1
            usable = np.isfinite(in_liquid + in_vapour).all() and (in_liquid * in_vapour > 0).all()
            if not (usable and like_the_known and liquid.density > _DISTINCT * vapour.density):
                return None
            last = ratios
            ratios = in_liquid / in_vapour
            if abs(np.log(ratios / last)).max() < _SETTLED:
                return Split(vapour, liquid, rachford_rice(self.shares, ratios, share), ratios)
        return None
