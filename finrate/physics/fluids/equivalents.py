"""What a composition is rated as, so that one stream has one answer however it is described.

A blend or a solution with data of its own is rated from those data, by name or by composition. A
trace is left out where it could only stop the rating: where CoolProp cannot mix it with the rest,
or where it would make a second phase that is not rated.
"""

from collections.abc import Iterable

import numpy as np

from finrate.findings import uniform
from finrate.numeric import Real
from finrate.physics.fluids.library import blend_parts, can_mix, molar_mass, pure, their_name
from finrate.physics.model import Shares, Substance

# The most that may be left out, in all.
TRACE_BY_MOLE, _TRACE_BY_MASS = 1e-3, 5e-3
BLENDS_WITH_OWN_DATA = "R404A", "R407C", "R410A", "R507A"
_SAME_BLEND = 0.005  # the most by which a share may differ
_AIR = {"Nitrogen": 0.7812, "Oxygen": 0.2096, "Argon": 0.0092}  # as CoolProp has it
_GLYCOLS = {"EthyleneGlycol": "ethylene", "PropyleneGlycol": "propylene"}
MOST_GLYCOL = 0.6  # by mass: where Melinder's fits end
# CoolProp's solutions in water, each with the largest share by mass and the highest temperature.
_SOLUTIONS = {
    "Ethanol": ("MEA", 0.6, 313.15),
    "Methanol": ("MMA", 0.6, 313.15),
    "Ammonia": ("MAM", 0.3, 303.15),
}
_SURELY_LIQUID = 0.4e5  # Pa; above the vapour pressure of either alcohol, within those data
_PERMANENT_GAS = 310.0  # K, the highest critical temperature of one
_NOT_RATED = "It changes little, and any second phase that it makes is not rated"


def _scaled(parts: Iterable[tuple[str, float]]) -> Shares:
    listed = list(parts)
    total = sum(share for _, share in listed)
    return tuple((name, share / total) for name, share in listed)


def _by_mass(parts: Shares) -> dict[str, float]:
    return dict(_scaled((name, share * molar_mass(name)) for name, share in parts))


def traces_among(parts: Shares, candidates: Iterable[str]) -> list[str]:
    """Return the smallest of these parts, as many as together are still only a trace."""
    moles = dict(parts)
    masses = _by_mass(parts)
    traces: list[str] = []
    for name in sorted(candidates, key=moles.__getitem__):
        together = [*traces, name]
        if sum(moles[each] for each in together) > TRACE_BY_MOLE * 1.001:
            break
        if sum(masses[each] for each in together) > _TRACE_BY_MASS:
            break
        traces = together
    return traces


def leaving_out(substance: Substance, traces: list[str], why: str = _NOT_RATED) -> Substance:
    """Return the mixture without these parts, and with a note that says so."""
    if not traces:
        return substance
    shares = dict(substance.parts)
    named = " and ".join(f"{1e6 * shares[name]:.4g} ppm of {name}" for name in traces)
    return substance._replace(
        parts=_scaled(part for part in substance.parts if part[0] not in traces),
        left_out=substance.left_out + tuple((name, shares[name]) for name in traces),
        notes=(*substance.notes, f" is rated without its {named}. {why}."),
    )


def _with_air_parted(parts: Shares) -> Shares:
    shares = dict(parts)
    air = shares.pop("Air", 0.0)
    for name, share in _AIR.items() if air else ():
        shares[name] = shares.get(name, 0.0) + air * share
    return tuple(shares.items())


def _solute(parts: Shares) -> tuple[str, float]:
    """Return the one part beside water and its share by mass; or no name, for any other mixture."""
    masses = _by_mass(parts)
    if len(masses) != 2 or masses.pop("Water", None) is None:
        return "", 0.0
    return masses.popitem()


def _blend_named_by(parts: Shares) -> str | None:
    if not all(name.startswith("R") for name, _ in parts):
        return None
    own = dict(parts)
    for blend in BLENDS_WITH_OWN_DATA:
        theirs = dict(blend_parts(blend) or ())
        if all(abs(own.get(name, 0) - theirs.get(name, 0)) < _SAME_BLEND for name in own | theirs):
            return blend
    return None


def _as_solution(substance: Substance) -> Substance:
    solute, share = _solute(substance.parts)
    name = f"INCOMP::{_SOLUTIONS[solute][0]}-{100 * share:.4f}%"
    note = f" has the measured properties of {100 * share:.3g} % {solute} by mass in water."
    return substance._replace(
        source="coolprop", name=name, parts=(), notes=(*substance.notes, note)
    )


def _with_own_data(substance: Substance) -> Substance | None:
    """Return the glycol, solution or blend that a mixture is at any temperature, if it is one."""
    solute, share = _solute(substance.parts)
    if solute in _GLYCOLS and share <= MOST_GLYCOL + 1e-9:
        share = min(share, MOST_GLYCOL)
        return substance._replace(source="glycol", name=_GLYCOLS[solute], share=share, parts=())
    if solute == "Ammonia" and share <= _SOLUTIONS[solute][1] + 1e-9:
        return _as_solution(substance)
    if blend := _blend_named_by(substance.parts):
        notes = *substance.notes, f" is {blend}, and has that blend's own properties."
        return substance._replace(source="coolprop", name=blend, parts=(), notes=notes)
    return None


def _all_traces(substance: Substance) -> list[str]:
    return traces_among(substance.parts, dict(substance.parts))


def simplified(substance: Substance) -> Substance:
    """Return the mixture as it is rated in any service. One part is a pure fluid."""
    if known := _with_own_data(leaving_out(substance, _all_traces(substance))):
        return known
    if len(substance.parts) > 1:
        parts = _with_air_parted(substance.parts)
        unmixable = [
            name
            for name, share in parts
            if not all(can_mix(name, other) for other, larger in parts if larger > share)
        ]
        why = "CoolProp has no data for that mixed with the rest"
        substance = leaving_out(
            substance._replace(parts=parts), traces_among(parts, unmixable), why
        )
    if len(substance.parts) == 1:
        return substance._replace(source="coolprop", name=substance.parts[0][0], parts=())
    return substance


def without_traces(substance: Substance, only: str | None = None) -> Substance:
    """Return a mixture without its traces, or without the one that is named if that is a trace."""
    if substance.source != "mixture":
        return substance
    candidates = [name for name, _ in substance.parts if only in (None, name)]
    traces = traces_among(substance.parts, candidates)
    return simplified(leaving_out(substance, traces)) if traces else substance


def as_solution_if_cold(substance: Substance, inlet: Real, pressure: Real) -> Substance:
    """Return an alcohol in water as CoolProp's solution, if it enters within those data."""
    if substance.source != "mixture":
        return substance
    cleaner = leaving_out(substance, _all_traces(substance))
    solute, share = _solute(cleaner.parts)
    if solute not in _SOLUTIONS:
        return substance
    _, most, hottest = _SOLUTIONS[solute]
    covered = np.logical_and(inlet <= hottest, pressure > _SURELY_LIQUID)
    return _as_solution(cleaner) if share <= most + 1e-9 and uniform(covered) else substance


def has_a_trace_of_gas(substance: Substance) -> bool:
    """Return whether it is rated without a part that could not condense in an air cooler."""
    known = (name for name, _ in substance.left_out if their_name(name))
    return any(pure(name).T_critical() < _PERMANENT_GAS for name in known)
