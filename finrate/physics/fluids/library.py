"""CoolProp itself: loading it, and the states through which it is asked."""

import atexit
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from types import ModuleType
from typing import TYPE_CHECKING
from weakref import WeakSet

if TYPE_CHECKING:
    from CoolProp.CoolProp import AbstractState

FAILURES = ValueError, RuntimeError, IndexError
# Parts of a composition that CoolProp has no equation of state for, in kg/mol.
_OTHER_MOLAR_MASSES = {
    "SulfurTrioxide": 0.080063,
    "NitricOxide": 0.030006,
    "NitrogenDioxide": 0.046006,
    "EthyleneGlycol": 0.062068,
}


@contextmanager
def _quietly() -> Iterator[None]:
    """Hide the line that CoolProp prints when the command has it load quickly.

    A program that uses the library owns its standard output, which is left alone.
    """
    if os.environ.get("COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY") != "by finrate":
        yield
        return
    kept = os.dup(1)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(nowhere, 1)
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)
        os.close(nowhere)


@cache
def load() -> ModuleType:
    """Return CoolProp's module, which takes a third of a second to import."""
    with _quietly():
        import CoolProp.CoolProp as library
    module: ModuleType = library
    return module


def new_state(*names: str) -> "AbstractState":
    """Return a state of one fluid, or of a mixture of several."""
    state: AbstractState = load().AbstractState("HEOS", "&".join(names))
    return state


@cache
def pure(name: str) -> "AbstractState":
    """Return the one state of this fluid that all its mixtures share."""
    return new_state(name)


STATE_HOLDERS: WeakSet[object] = WeakSet()


@atexit.register
def _drop_states() -> None:
    """CoolProp reports any state that outlives the program as a leak."""
    pure.cache_clear()
    for holder in list(STATE_HOLDERS):
        vars(holder).clear()


def molar_mass(name: str) -> float:
    return _OTHER_MOLAR_MASSES.get(name) or float(pure(name).molar_mass())


def their_name(name: str) -> str | None:
    """Return CoolProp's own name for a pure fluid, or None if it has no such fluid."""
    with suppress(*FAILURES):
        return str(pure(name).name())
    return None


@cache
def can_mix(one: str, other: str) -> bool:
    """Return whether CoolProp has the data to mix these two."""
    try:
        new_state(one, other)
    except FAILURES:
        return False
    return True


def blend_parts(name: str) -> tuple[tuple[str, float], ...] | None:
    """Return the parts by mole of a blend such as R454B, or None if CoolProp has no such blend.

    It raises ValueError for a blend of which it cannot mix two parts.
    """
    listed = f"{name.upper()}.MIX"
    if listed not in load().get_global_param_string("predefined_mixtures").split(","):
        return None
    state = new_state(listed)
    return tuple(zip(state.fluid_names(), state.get_mole_fractions(), strict=True))


def solution_codes() -> list[str]:
    """Return CoolProp's codes for its solutions in water."""
    return list(load().get_global_param_string("incompressible_list_solution").split(","))


def share_range(code: str) -> tuple[float, float]:
    """Return the least and the most share for which a solution has data."""
    name = f"INCOMP::{code}"
    return load().PropsSI("fraction_min", name), load().PropsSI("fraction_max", name)
