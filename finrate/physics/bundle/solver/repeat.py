"""Repeat a round until the state stops moving, in shorter steps where it swings."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from finrate.numeric import Mask
from finrate.physics.bundle.solver.exchanger import Exchanger
from finrate.physics.bundle.solver.grid import CELL, STRIP, Points, outlets
from finrate.physics.bundle.solver.state import State, mixed_outlets
from finrate.physics.model import MOST_ROUNDS

_PATIENCE = 12  # rounds, after which the tolerance grows in each
_PATIENCE_AT_A_FIRST_LOOK = 4
_EASING = 1.25  # the factor by which it grows
_NEARLY_SETTLED = 2e-4  # a cell on the edge of two regimes may flip between them for ever
# A step is the share of a round's change that is taken.
_SHORTEST_STEP = 0.03
_SHORTER = 0.6  # its factor when a point swings
_LONGER = 1.15  # and when it does not
_LONGER_WITH_WET_FINS = 1.02
_TURNED = 0.5  # a change that goes on by less than this share of the last has turned back
_NO_LESS = 0.9  # a change of more than this share of the last is not dying away
_OVER_THE_BUNDLE = STRIP, CELL

Detail = TypeVar("Detail")


class Round(NamedTuple, Generic[Detail]):
    """The state that follows from the last, and what was worked out on the way."""

    state: State
    detail: Detail
    cannot_pass: Mask = False  # such points hold up no other, once the first rounds are over


class Outcome(NamedTuple, Generic[Detail]):
    """The last round."""

    state: State
    detail: Detail
    is_unsettled: Mask


def nearly_settled(exchanger: Exchanger) -> float:
    """Return the most that a round may still move a state that is accepted."""
    return max(_NEARLY_SETTLED, 20 * exchanger.tolerance)


def _moved(exchanger: Exchanger, old: State, new: State) -> Points:
    """Return a round's largest relative change: in the duty, a pressure or a flow."""
    fluid = exchanger.fluid
    if exchanger.is_a_first_look:
        in_enthalpy = mixed_outlets(exchanger, new) - mixed_outlets(exchanger, old)
    else:
        in_enthalpy = new.tube - old.tube
    duty = abs(outlets(new.tube) - fluid.enthalpy).max(_OVER_THE_BUNDLE) + 1e-5 * fluid.reach
    changes = [
        abs(in_enthalpy).max(_OVER_THE_BUNDLE) / duty,
        abs(new.pressure / old.pressure - 1).max(_OVER_THE_BUNDLE),
        abs(new.wetting / old.wetting - 1).reshape(-1, len(old.flow)).max(0) / 10,
        abs(new.flow / old.flow - 1),
        abs(new.air_flow / old.air_flow - 1),
        abs(new.draught / old.draught - 1),
    ]
    return np.asarray(np.max(changes, axis=0))


def _stepped(exchanger: Exchanger, old: State, new: State, step: Points) -> State:
    """Return the state that lies `step` of the way from the old to the new."""
    if exchanger.damp:  # only the latent heat swings, and all else must keep up with it
        return new._replace(wetting=old.wetting * (new.wetting / old.wetting) ** step)
    if (step == 1).all():
        return new
    return State._make(a + step * (b - a) for a, b in zip(old, new, strict=True))


def repeat(
    exchanger: Exchanger,
    state: State,
    advance: Callable[[Exchanger, State], Round[Detail]],
    rounds: int = MOST_ROUNDS,
) -> Outcome[Detail]:
    """Solve state = advance(state), and mark the points that do not settle."""
    step = np.ones(len(state.flow))
    last_moved = np.full(len(state.flow), np.inf)
    last_change = np.zeros_like(state.tube)
    longer = _LONGER_WITH_WET_FINS if exchanger.damp else _LONGER
    patience = _PATIENCE_AT_A_FIRST_LOOK if exchanger.is_a_first_look else _PATIENCE
    first_rounds = 2 if exchanger.fluid.is_liquid else 8
    for count in range(min(rounds, exchanger.most_rounds)):
        new = advance(exchanger, state)
        is_given_up = new.cannot_pass & (count > first_rounds)
        moved = np.where(is_given_up, 0, _moved(exchanger, state, new.state))
        eased = exchanger.tolerance * _EASING ** max(count - patience, 0)
        if (moved < min(eased, nearly_settled(exchanger) / 2)).all():
            break
        # A point that turns back, and moves no less than before, takes shorter steps.
        change = new.state.tube - state.tube
        onward = (change * last_change).sum(_OVER_THE_BUNDLE)
        has_turned = onward < _TURNED * (last_change**2).sum(_OVER_THE_BUNDLE)
        is_lasting = (moved > _NO_LESS * last_moved) & (moved > exchanger.tolerance)
        is_swinging = has_turned & is_lasting & (count > 2)
        step = np.clip(step * np.where(is_swinging, _SHORTER, longer), _SHORTEST_STEP, 1)
        last_moved = moved
        last_change = change
        state = _stepped(exchanger, state, new.state, step)
    return Outcome(new.state, new.detail, np.logical_not(moved < nearly_settled(exchanger)))
