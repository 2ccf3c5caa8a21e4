"""Where a mixture's two phases start and end, at one pressure.

CoolProp's flash at a vapour share finds false roots. So each point is bracketed between states
whose stability it has tested, and is then tested again from the side of its one phase.
"""

from collections.abc import Callable
from itertools import takewhile
from math import log

import numpy as np

from finrate.numeric import Real
from finrate.physics.fluids.flash import Flash, OnePhase, Split
from finrate.physics.fluids.source import NEVER_COLD, NEVER_HOT, Boundaries, Phase
from finrate.physics.roots import bracketed_root

RANGE = 150.0, 1273.15  # K
CLOSE = 0.002  # K, to which a point is found
_SCAN, _BEYOND = 10.0, 150.0  # K
_KELVINS_PER_LN_P = 30.0  # about how a dew point moves
_MOST_FLASHES_KEPT = 4096
_SMOOTH = 1.05  # the largest step in density that is no change of phase


def halve(holds: Callable[[float], bool], within: float, beyond: float, close: float) -> float:
    """Return the last value at which something holds, on the way from `within` to `beyond`."""
    while abs(within - beyond) > close:
        middle = (within + beyond) / 2
        within, beyond = (middle, beyond) if holds(middle) else (within, middle)
    return within


class _Lost(Exception):
    """A split could not be followed."""


class Envelope:
    def __init__(self, flash: Flash) -> None:
        self.flash = flash
        # Each by its temperature and pressure.
        self._flashed: dict[tuple[float, float], OnePhase | Split | None] = {}
        self._tested: dict[tuple[float, float], Split] = {}

    def blind(self, temperature: float, pressure: float) -> OnePhase | Split | None:
        """Return what CoolProp's own flash finds."""
        state = temperature, pressure
        if state not in self._flashed:
            if len(self._flashed) >= _MOST_FLASHES_KEPT:
                self._flashed.clear()
                self._tested.clear()
            found = self.flash.blind(temperature, pressure)
            self._flashed[state] = found
            if isinstance(found, Split):
                self._tested[state] = found
        return self._flashed[state]

    def _followed(self, temperature: float, pressure: float) -> Split | None:
        """Return the nearest tested split at this state, if it is still of two phases there."""

        def distance(state: tuple[float, float]) -> float:
            return abs(state[0] - temperature) + _KELVINS_PER_LN_P * abs(log(state[1] / pressure))

        if not self._tested:
            return None
        known = self._tested[min(self._tested, key=distance)]
        found = self.flash.followed(known, temperature, pressure)
        return found if found and 0 < found.vapour_share < 1 else None

    def phase_at(self, temperature: float, pressure: float) -> Phase | None:
        """Return the phase. Only CoolProp's test of stability is trusted to say that it is one."""
        if self._followed(temperature, pressure):
            return Phase.WET
        return self.flash.phase_of(self.blind(temperature, pressure), temperature)

    def split_at(self, temperature: float, pressure: float) -> Split | None:
        """Return the two phases, at a state that lies between the bubble and the dew point."""
        found = self._followed(temperature, pressure) or self.blind(temperature, pressure)
        return found if isinstance(found, Split) else None

    def _followed_edge(self, pressure: float, phase: Phase, within: float, wet: float) -> float:
        """Return where the split at `wet` ends: Σ z/K = 1 at a dew point, Σ z K = 1 at a bubble."""
        known = self.split_at(wet, pressure)

        def excess(temperature: Real) -> Real:
            split = known and self.flash.followed(known, float(temperature), pressure)
            if split is None:
                raise _Lost
            ratios = 1 / split.ratios if phase is Phase.VAPOUR else split.ratios
            return float(np.round(np.log(self.flash.shares @ ratios), 7))

        if excess(wet) <= 0 or excess(within) >= 0:
            raise _Lost
        return float(bracketed_root(excess, wet, within, steps=30))

    def _edge(self, pressure: float, phase: Phase, within: float, beyond: float) -> float:
        """Return the last temperature of this phase, on the way from `within` to `beyond`."""

        def holds(temperature: float) -> bool:
            return self.phase_at(temperature, pressure) is phase

        # A narrow range of two phases is first found by halving.
        while abs(within - beyond) > CLOSE and self.phase_at(beyond, pressure) is not Phase.WET:
            middle = (within + beyond) / 2
            within, beyond = (middle, beyond) if holds(middle) else (within, middle)
        try:
            edge = self._followed_edge(pressure, phase, within, beyond)
            edge += CLOSE / 2 if phase is Phase.VAPOUR else -CLOSE / 2
            if holds(edge):
                return edge
        except _Lost:
            pass
        return halve(holds, within, beyond, CLOSE)

    def _scan(self, pressure: float, span: tuple[float, float]) -> dict[float, Phase]:
        """Return the phase at steps over the span, and on up until it is a vapour."""
        start = _SCAN * (max(span[0], RANGE[0]) // _SCAN)
        phases: dict[float, Phase] = {}
        for temperature in np.arange(start, min(span[1] + _BEYOND, RANGE[1]), _SCAN).tolist():
            if phase := self.phase_at(temperature, pressure):
                phases[temperature] = phase
            if temperature > span[1] and phase is Phase.VAPOUR:
                break
        return phases

    def boundaries(self, pressure: float, span: tuple[float, float]) -> Boundaries:
        phases = self._scan(pressure, span)
        colder = [t for t in phases if phases[t] is not Phase.VAPOUR]
        vapour = [t for t in phases if t > max(colder, default=0)]
        liquid = list(takewhile(lambda t: phases[t] is Phase.LIQUID, phases))
        dew = NEVER_HOT if colder else NEVER_COLD
        if colder and vapour:
            dew = self._edge(pressure, Phase.VAPOUR, vapour[0], colder[-1])
        bubble = NEVER_HOT if liquid else NEVER_COLD
        above = [t for t in phases if liquid and t > liquid[-1]]
        if above:
            bubble = self._edge(pressure, Phase.LIQUID, liquid[-1], above[0])
        if liquid and vapour and self._is_one_phase(pressure, bubble, dew):
            return Boundaries(dew, dew, 1.0)
        return Boundaries(bubble, dew)

    def _is_one_phase(self, pressure: float, bubble: float, dew: float) -> bool:
        """Return whether the liquid turns to vapour with no split, and no step in its density."""
        ends = [self.blind(each, pressure) for each in (bubble, dew)]
        densities = [each.density for each in ends if isinstance(each, OnePhase)]
        if max(densities) > _SMOOTH * min(densities):
            return False
        return self.phase_at((bubble + dew) / 2, pressure) is not Phase.WET
