"""A fluid is a curve: at each pressure, its state against its enthalpy. A source gives that."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable
from enum import Enum
from functools import cached_property
from threading import RLock
from typing import NamedTuple, Protocol, TypeVar, cast

import numpy as np

from finrate.findings import Findings, Refusal
from finrate.kinds import Kind
from finrate.numeric import Extremes, Floats, Mask, Real, magnitude
from finrate.physics.model import HeatRelease, Properties, Shares

LOCK = RLock()  # sources hold state, and share CoolProp's, so one thread asks them at a time
Kept = TypeVar("Kept")
TO_A_TABLE = "Give a simulator's table as inside.heat_release."


class Phase(Enum):
    """The three parts of a curve, from hot to cold."""

    VAPOUR, WET, LIQUID = range(3)


class Event(Enum):
    """Why a curve ends."""

    BOILS = "would boil"
    CONDENSES = "would condense"
    FREEZES = "would freeze"
    SEPARATES = "would form a second liquid, of water"
    LEAVES = "would leave the range of its property data"


class End(NamedTuple):
    temperature: Real
    event: Event
    mend: str = ""  # if not the event's usual one


NEVER_COLD, NEVER_HOT = 0.0, 1e4  # K; boundaries that no stream reaches


def data_from(coldest: float, hottest: float, cold: Event = Event.LEAVES) -> tuple[End, End]:
    """Return the two ends of a source's data."""
    return End(coldest, cold), End(hottest, Event.LEAVES)


class Known(NamedTuple):
    """What a source can say of a fluid's hazards. No field has a default, so none is left out."""

    liquid_from: float  # K; below this it may freeze, unless its cold end is a freezing point
    boiling: bool  # whether its bubble point is a true one
    parts: bool  # whether it is known what the fluid is made of, and so if it holds water
    viscosity: bool  # whether that follows the temperature
    is_water: bool  # it has no name, but its liquid's properties are plainly water's


ALL_KNOWN = Known(NEVER_COLD, boiling=True, parts=True, viscosity=True, is_water=False)
UNNAMED_LIQUID_FROM = 283.15  # K; few liquids that are cooled by air freeze or gel above this


def is_like_water(liquid: Properties) -> bool:
    """Return whether these are water's. A tenth of glycol, or sea salt, is enough to differ."""
    density, specific_heat, _, conductivity = liquid
    is_within = (density > 750) & (density < 1011) & (specific_heat > 4100) & (specific_heat < 5500)
    return bool(np.all(is_within & (conductivity > 0.54) & (conductivity < 0.72)))


class Boundaries(NamedTuple):
    """Temperatures. Above the critical pressure they are `merged`, and nothing happens at them."""

    bubble: Real
    dew: Real
    merged: Real = 0.0


class Branch(Protocol):
    """One part of a curve, at known pressures. Past its ends it runs on in a straight line."""

    @property
    def ends(self) -> tuple[Real, Real]: ...  # its least and most enthalpy
    def temperature(self, enthalpy: Real) -> Real: ...
    def enthalpy(self, temperature: Real) -> Real: ...
    def quality(self, enthalpy: Real) -> Real: ...  # the vapour's share, by mass
    def properties(self, enthalpy: Real) -> Properties: ...  # when wet, the vapour's
    def condensate(self, enthalpy: Real) -> Properties: ...
    def viscosity(self, temperature: Real) -> Real: ...  # when wet, the condensate's


# The rows of an array of samples. Only wet samples have the last four.
TEMPERATURE, ENTHALPY, QUALITY = range(3)
PROPERTIES, CONDENSATE = slice(3, 7), slice(7, 11)
DENSITY = 3
SPECIFIC_HEAT = 4
VISCOSITY = 5
CONDENSATE_VISCOSITY = 9
UNKNOWN = (np.nan,) * 6

CLEAR = 1e-4  # K; property routines fail on a boundary itself
_FIRST_SAMPLES = 17
_MOST_SAMPLES = 1200
_MOST_HALVINGS = 16
# How far a viscosity may be carried, as a factor on the last that is given; and at the wall, in K.
_FARTHEST_IN_THE_BULK = 3.0
_FARTHEST_AT_THE_WALL = 10.0
_FAR_AT_THE_WALL = 50.0
_SMOOTH = 0.02  # the most that a property changes between samples


def _where_samples_are_sparse(rows: Floats) -> Floats:
    """Return the temperatures midway between samples that straight lines would join badly."""
    steps = np.diff(rows[TEMPERATURE])
    gains = np.diff(rows[ENTHALPY])
    is_sparse = abs(np.diff(np.log(rows[PROPERTIES.start :]))).max(axis=0, initial=0) > _SMOOTH
    if len(rows) == PROPERTIES.stop:
        heat = (rows[SPECIFIC_HEAT, 1:] + rows[SPECIFIC_HEAT, :-1]) / 2
        is_sparse |= abs(gains / (heat * steps) - 1) > _SMOOTH / 4
    else:  # the slope of a wet curve sets its film, and so must change little
        bent = abs(np.diff(np.log(np.maximum(gains / steps, 1e-9)))) > 5 * _SMOOTH
        is_sparse |= np.append(bent, False) | np.append(False, bent)
        # A trace of gas gives up most of the heat within a small part of the range.
        is_sparse &= (steps > 0.01 * steps.sum()) | (gains > 0.01 * gains.sum())
        is_sparse |= gains > gains.sum() / 8
    return np.asarray((rows[TEMPERATURE, :-1] + steps / 2)[is_sparse & (steps > 1e-3)])


def viscosity_beyond_data(
    viscosity: Callable[[Real], Real], end: float, bulk: Real, wall: Real, key: str
) -> Findings:
    """Return a serious finding where a liquid, or the wall, is far beyond the `end` of its data."""
    found = Findings()
    for what, reached, least_gap, most in (
        ("liquid", bulk, 0.0, _FARTHEST_IN_THE_BULK),
        ("wall", wall, _FAR_AT_THE_WALL, _FARTHEST_AT_THE_WALL),
    ):
        factor = viscosity(reached) / viscosity(end)
        found.add(
            (np.maximum(factor, 1 / factor) > most) & (magnitude(reached - end) > least_gap),
            Kind.VISCOSITY_UNKNOWN,
            f"the {what} reaches {{t:temperature}}, and {key} stops at {{end:temperature}}. The "
            "viscosity there is a guess, at {factor:number} times the last one given, and an oil "
            "may wax or gel. Give it at that temperature too.",
            key,
            t=reached,
            end=end,
            factor=factor,
        )
    return found


class Source(ABC):
    """Each gives its `state`, its `extent` and what is `known`. Pressures are in Pa."""

    citation = ""
    phases: tuple[Phase, ...] = tuple(Phase)  # those that it knows
    extent = data_from(NEVER_COLD, NEVER_HOT)
    composition: Shares = ()  # by mole, without the water of a wet gas; empty if it is not known
    is_nearly_pure = False  # a mixture, but with only a trace of anything else
    follows_pressure = True  # its properties do
    table: HeatRelease | None = None  # the rows that it was given as, if it was
    inlet_key = "temperature"  # of its side's keys, the one to mend if its range is passed
    molar_mass: Real | None = None
    critical_pressure: float | None = None  # of a fluid that is pure, or nearly
    critical_density: float | None = None  # in kg/m³; a mixture's is its pseudo-critical one
    pressure_range = 0.0, np.inf
    is_slow = False  # to sample
    pressure_step = 1.02  # between the pressures at which it is tabulated
    notes: tuple[str, ...] = ()  # what it assumes, each to follow "The inside fluid"
    liquid_doubt = ""  # in a few words, for the list of fluids
    failure = ""  # why a state was last unknown

    @property
    @abstractmethod
    def known(self) -> Known:
        """Which of its limits it can state."""

    @cached_property
    def _kept(self) -> defaultdict[str, dict[Hashable, object]]:
        return defaultdict(dict)

    def keep(self, kind: str, key: Hashable, make: Callable[[], Kept], most: int) -> Kept:
        """Return what is worked out from it, such as a table. It keeps the `most` last used."""
        with LOCK:
            kept = self._kept[kind]
            kept[key] = kept.pop(key) if key in kept else make()
            if len(kept) > most:
                del kept[next(iter(kept))]
            return cast("Kept", kept[key])

    def limits(self, pressure: float, span: tuple[float, float]) -> tuple[End, End]:
        """Return what ends the fluid's curve, on the cold side and on the hot.

        The coldest and the hottest, apart from boiling and condensing.
        """
        return self.extent

    def boundaries(self, pressure: float, span: tuple[float, float]) -> Boundaries:
        """Return the bubble and dew points.

        `span` is that of the temperatures which matter, should they have to be sought.
        """
        return Boundaries(*[NEVER_COLD if Phase.VAPOUR in self.phases else NEVER_HOT] * 2)

    def saturation_pressure(self, temperature: float) -> float:
        return np.nan

    def saturation_pressures(self, temperatures: Real) -> Real:
        pressures = [self.saturation_pressure(each) for each in np.ravel(temperatures).tolist()]
        return np.reshape(pressures, np.shape(temperatures))[()]

    def state(self, temperature: float, pressure: float, phase: Phase) -> tuple[float, ...]:
        """Return the rows of a sample from the enthalpy on; NaN where they are not known."""
        raise NotImplementedError

    @property
    def only_branch(self) -> Branch | None:
        """The whole curve, if it needs no table."""
        return None

    def warnings(self, side: str, bulk: Extremes, wall: Extremes) -> Findings:
        return Findings()

    def liquid_warnings(self, side: str, where: Mask) -> Findings:
        """Return the doubts about its liquid, for the points at which there is some."""
        return Findings()

    def wet_samples(self, pressure: float, bubble: float, dew: float) -> Floats:
        """Return samples that run straight from saturated liquid to saturated vapour."""
        liquid = self.state(bubble - CLEAR, pressure, Phase.LIQUID)
        vapour = self.state(dew + CLEAR, pressure, Phase.VAPOUR)
        both = *vapour[2:], *liquid[2:]
        return np.array([[bubble, liquid[0], 0.0, *both], [dew, vapour[0], 1.0, *both]]).T

    def samples(self, pressure: float, low: float, high: float, phase: Phase) -> Floats:
        """Return samples between two temperatures, closest where properties change fastest."""

        def at(temperatures: Floats) -> Floats:
            return np.array([(t, *self.state(t, pressure, phase)) for t in temperatures.tolist()]).T

        def sound(rows: Floats) -> Floats:
            positive = (rows[PROPERTIES.start :] > 0).all(axis=0)
            return rows[:, np.isfinite(rows).all(axis=0) & positive]

        first = at(np.linspace(low, high, _FIRST_SAMPLES))
        rows = sound(first)
        for _ in range(_MOST_HALVINGS):
            if not 1 < rows.shape[1] <= _MOST_SAMPLES:
                break
            more = _where_samples_are_sparse(rows)
            if not more.size:
                break
            rows = np.hstack([rows, sound(at(more))])
            rows = rows[:, np.unique(rows[TEMPERATURE], return_index=True)[1]]
        highest_before = np.maximum.accumulate(np.append(-np.inf, rows[ENTHALPY]))[:-1]
        rows = rows[:, rows[ENTHALPY] > highest_before]
        # A gap at either end would be bridged by a guess.
        if rows.shape[1] < 2 or np.ptp(rows[TEMPERATURE]) < 0.8 * (high - low):
            lacking = np.logical_not(first[PROPERTIES] > 0).any(axis=1)
            name = Properties._fields[lacking.argmax()].replace("_", " ")
            raise Refusal(
                "there is no {name} for the fluid from {low:temperature} to {high:temperature} at "
                "{p:pressure}{why}. Check its name and its state, or give its properties.",
                name="set of properties" if lacking.all() else name,
                low=low,
                high=high,
                p=pressure,
                why=f" ({self.failure})" if self.failure else "",
            )
        return rows
