"""The bundle section of a case, and the air side's correlations, become a Bank."""

from math import inf, nan, sqrt

import numpy as np

from finrate.inputs.case.checker import Checker
from finrate.inputs.case.passes import check_passes, with_passes
from finrate.inputs.case.requirement import REQUIREMENT_KEYS
from finrate.inputs.case.sides import is_saturated
from finrate.inputs.document.alternatives import FLOWS, TUBE_COUNTS
from finrate.kinds import Kind
from finrate.numeric import Real
from finrate.physics.model import MEASURED, Bank, MeasuredLaws, Side, Tube

_BUNDLE_ONLY = (*REQUIREMENT_KEYS, "inside.allowed_pressure_drop", "outside.allowed_pressure_drop")


def is_whole_bundle(check: Checker) -> bool:
    """Return whether the case is meant to give a bundle's duty, and not just one tube's results."""
    if "fans" in check.sections or check.has(*_BUNDLE_ONLY):
        return True
    counted = any(key in check.values or key in check.broken for key in TUBE_COUNTS)
    return counted and (check.meant(*FLOWS["inside"]) or is_saturated(check))


def _need_both_or_neither(check: Checker, first: str, second: str) -> None:
    if check.meant(first, second):
        check.need(first, why=f"it goes with {second}")
        check.need(second, why=f"it goes with {first}")


def _measured(check: Checker) -> MeasuredLaws | None:
    """Return the tube's own laws. One that is not given is NaN, and a correlation is used."""
    names = [f"outside.measured.{word}" for word in MeasuredLaws._fields]
    if not check.has(*names):
        return None
    constant, exponent, friction_constant, friction_exponent, lowest, highest = names
    check.need(constant, friction_constant)
    _need_both_or_neither(check, constant, exponent)
    _need_both_or_neither(check, friction_constant, friction_exponent)
    _need_both_or_neither(check, lowest, highest)
    laws = MeasuredLaws(
        check.number(constant, nan),
        check.number(exponent, nan),
        check.number(friction_constant, nan),
        check.number(friction_exponent, nan),
        check.number(lowest, 0.0),
        check.number(highest, inf),
    )
    check.warnings.add(
        not check.meant(lowest, highest),
        Kind.DEFAULT_TAKEN,
        "outside.measured has no lowest_reynolds and highest_reynolds, so nothing can warn of a "
        "flow beyond its tests. Add them.",
    )
    check.refuse(
        laws.lowest_reynolds >= laws.highest_reynolds, f"{lowest} must be below {highest}.", lowest
    )
    return laws


def _correlation(check: Checker, key: str, measured_key: str, default: str) -> str:
    """Return the name of the correlation that `key` chooses. A measured law wins over it."""
    if not check.has(measured_key):
        return check.text(key, default)
    check.unused([key], "outside.measured is given, and is used instead")
    return MEASURED


def _default_correlations(staggered: bool, serrated: bool) -> tuple[str, str]:
    """Return the correlations for the film and for the friction, where the case names none."""
    if serrated:
        return "escoa", "weierman"
    if staggered:
        return "briggs-young", "ganguli"
    return "ganguli", "weierman"


def _check_pitches(check: Checker, bank: Bank, fin_diameter: Real) -> None:
    across, along = bank.transverse_pitch, bank.longitudinal_pitch
    neighbours = {"bundle.transverse_pitch": across}
    if bank.rows != 1 and check.has("bundle.longitudinal_pitch"):
        nearest = along
        if bank.staggered:
            nearest = np.minimum(np.hypot(across / 2, along), 2 * along)
        neighbours["bundle.longitudinal_pitch"] = nearest
    for key, distance in neighbours.items():
        check.refuse(
            distance < fin_diameter * (1 - 1e-4),
            f"neighbouring tubes overlap: their centres are {{distance:length}} apart, and their "
            f"fins {{fins:length}} across. Increase {key}.",
            key,
            distance=distance,
            fins=fin_diameter,
        )


def build_coil(check: Checker, tube: Tube | None) -> Bank | None:
    """Return the layout of the tubes, or None if the case has none. No flows are needed."""
    across = check.number("bundle.transverse_pitch")
    if across is None:
        return None
    staggered = check.text("bundle.layout", "staggered") == "staggered"
    usual_film, usual_friction = _default_correlations(staggered, check.has("fins.segment_width"))
    film = _correlation(check, "outside.correlation", "outside.measured.constant", usual_film)
    check.refuse(
        not staggered and film not in ("ganguli", "escoa", MEASURED),
        "{name} covers staggered banks only. For an in-line bank use ganguli or escoa.",
        "outside.correlation",
        name=film,
    )
    friction = _correlation(
        check, "outside.friction", "outside.measured.friction_constant", usual_friction
    )
    usual_along = across * sqrt(3) / 2 if staggered else across
    bank = Bank(
        transverse_pitch=across,
        longitudinal_pitch=check.number("bundle.longitudinal_pitch", usual_along),
        staggered=staggered,
        correlation=film,
        friction=friction,
        by_default=frozenset(
            key
            for key, name in (("outside.correlation", film), ("outside.friction", friction))
            if name != MEASURED and not check.has(key)
        ),
        friction_multiplier=check.number("outside.friction_multiplier", 1.0),
        measured=_measured(check),
        rows=check.whole_number("bundle.rows"),
        bundles=check.number("bundle.count", 1.0),
        plugged=check.number("bundle.plugged_tubes", 0.0),
    )
    if tube is not None:
        _check_pitches(check, bank, tube.fins.diameter)
    return with_passes(check, bank)


def build_bank(
    check: Checker, tube: Tube | None, outside: Side, inside: Side | None, whole_bundle: bool
) -> Bank | None:
    """Return the layout of the tubes, with the keys that its flows need checked."""
    if not whole_bundle:
        _check_single_tube(check, outside, inside)
        if outside.stream is None:
            return None
    check.need("bundle.transverse_pitch", why="the air's velocity between the tubes needs it")
    bank = build_coil(check, tube)
    if whole_bundle:
        why = "a bundle's duty needs it"
        check.need("bundle.rows", why=why)
        check.need(*TUBE_COUNTS, why=why)
        check.need("tube.finned_length", why=why)
        check_passes(check, bank)
    return bank


def _check_single_tube(check: Checker, outside: Side, inside: Side | None) -> None:
    if outside.stream and outside.stream.velocity is None and outside.stream.mass_velocity is None:
        why = "an outside flow needs the face area"
        check.need(*TUBE_COUNTS, why=why)
        check.need("tube.finned_length", why=why)
    stream = inside.stream if inside else None
    if stream and stream.velocity is None and stream.has_flow and "bundle" in check.sections:
        check.need(*TUBE_COUNTS, why="the inside flow is shared among the tubes")
    if stream and stream.condensing and (stream.quality is None or stream.mass_flow is None):
        check.need_all(
            ("tube.finned_length", "outside.temperature"), "this vapour is followed along the tube"
        )
    check.warnings.add(
        check.has(*TUBE_COUNTS) and inside is not None,
        Kind.NOT_USED,
        "no duty is given, since that needs both flows: add inside.fluid and inside.mass_flow, "
        "and outside.face_velocity if it is missing.",
    )
    idle = [
        "inside.nozzle_diameter",
        "inside.minimum_temperature",
        "bundle.tubes_per_pass",
        "bundle.flow",
        "bundle.plugged_tubes",
    ]
    if outside.stream is None:
        idle += ["outside.friction", "outside.friction_multiplier", "outside.measured.constant"]
    check.unused(idle, "it needs a bundle and its flows")
