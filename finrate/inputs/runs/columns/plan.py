"""By its headers, which of a table's columns make up its streams and are to be read."""

import re
from collections.abc import Collection, Mapping

import numpy as np

from finrate.inputs.runs.columns.channels import channels
from finrate.inputs.runs.columns.roles import SECOND, Columns
from finrate.inputs.runs.header.words import PARTS, STREAMS, fluid_named, meanings_in
from finrate.numeric import Array
from finrate.units.expressions import ATMOSPHERE
from finrate.units.quantities import find_unit, names_datum

ALL_STREAMS = (*STREAMS, SECOND)
STEADY = ("bath", "steam_temperature", "steam_pressure")
_WEATHER = (0.75e5, 1.08e5)  # what a barometer reads, up to a lab at 2,400 m
ENDS = ("inlet", "outlet")


def _move(columns: Columns, role: str, to: str, fluid: str | None = None) -> None:
    headings = columns.by_role.pop(role, {})
    for n, heading in headings.items():
        target = to if fluid in (None, heading.fluid) else role
        columns.by_role.setdefault(target, {})[n] = heading


def _part_fluids(columns: Columns) -> None:
    """Make a second stream of "Oil in" and "Oil out", beside "Water in" and "Water out"."""
    for stream in STREAMS:
        inlets, outlets = ({h.fluid for h in columns.headings(stream + end)} for end in ENDS)
        others = sorted(inlets - {"", "water"})
        if len(inlets) == len(outlets) == 2 and others and not columns.given(stream + "inlet"):
            for part in PARTS:
                _move(columns, stream + part, SECOND + part, others[0])
            return


def _join_halves(columns: Columns) -> None:
    """Make one stream of "Cold water in" and "Hot water out"."""
    inlets = {stream for stream in ALL_STREAMS if columns.has(stream + "inlet")}
    outlets = {stream for stream in ALL_STREAMS if columns.has(stream + "outlet")}
    if len(inlets - outlets) == len(outlets - inlets) == 1:
        (entering,), (leaving,) = inlets - outlets, outlets - inlets
        fluids = {columns.fluid_named(entering + "inlet"), columns.fluid_named(leaving + "outlet")}
        sides = {h.side for h in columns.headings(entering + "inlet", leaving + "outlet")}
        if len(fluids - {""}) < 2 and "outside" not in sides and (fluids != {"", "air"}):
            _move(columns, leaving + "outlet", entering + "outlet")


def may_be_barometer(columns: Columns, position: int) -> bool:
    """Return whether a pressure is not said to be steam's, and stays near one atmosphere."""
    heading = columns.placed(position)[1]
    if not heading or heading.mapped or "steam" in meanings_in(heading.name):
        return False
    pressures = columns.sample(position, "pressure", heading.unit)
    unlike_the_weather = (pressures <= _WEATHER[0]) | (pressures >= _WEATHER[1])
    return bool(find_unit(heading.unit, "pressure") and not unlike_the_weather.any())


def _has_unnamed_stream(columns: Columns) -> bool:
    """Return whether an inlet and an outlet thermometer are left over, with no sure role."""
    thermometers, hints = channels(columns, "inlet"), set()
    for each in thermometers:
        role, heading = columns.placed(each.position)
        if not heading or heading.weak or not columns.positions(role):
            hints |= each.hints
    return len(thermometers) > 3 and {"in", "out"} <= hints


def _find_barometer(columns: Columns) -> None:
    """Take p_atm for a barometer, unless it reads as a lab's steam would in atmospheres."""
    for n, heading in list(columns.by_role.get("steam_pressure", {}).items()):
        if not heading.mapped and re.fullmatch(r"p[_ .]?atm", columns.headers[n], re.IGNORECASE):
            level = np.nan_to_num(columns.sample(n, "pressure", "atm")).max(initial=0)
            if not _WEATHER[1] < level < 10 * ATMOSPHERE:
                _move(columns, "steam_pressure", "barometer")
                columns.by_role["barometer"][n] = heading._replace(role="barometer", unit="")
        elif may_be_barometer(columns, n) and _has_unnamed_stream(columns):
            _move(columns, "steam_pressure", "barometer")


def meter_roles(roles: Collection[str], stream: str) -> list[str]:
    """Return the roles that give this stream's flow, if any do."""
    time = stream + "time" if stream + "time" in roles else "time"
    weighed = [stream + "gross", stream + "tare", time]
    ways = [[stream + "flow"], [stream + "collected", time], weighed]
    if stream == "outside_":
        ways.append(["face_velocity"])
    return next((way for way in ways if all(role in roles for role in way)), [])


def measured_flow(values: Mapping[str, Array], stream: str) -> Array | None:
    """Return a stream's flow as the file has it: by mass, by volume or as a face velocity."""
    roles = meter_roles(values, stream)
    if len(roles) < 2:
        return values[roles[0]] if roles else None
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(values[roles[0]] / values[roles[-1]])


def streams_in(roles: Collection[str]) -> list[str]:
    return [s for s in ALL_STREAMS if s + "inlet" in roles and s + "outlet" in roles]


def _trust_the_thermometers(columns: Columns) -> None:
    """Give a mapped meter its thermometers' fluid, if only a letter, as in flow_a, says air."""
    for stream in STREAMS:
        meters = columns.by_role.get(stream + "flow", {})
        for n, heading in meters.items():
            by_a_letter = heading.mapped and not fluid_named(heading.name)
            if by_a_letter and columns.fluid_named(stream + "inlet", stream + "outlet"):
                meters[n] = heading._replace(fluid="")


def _streams(columns: Columns) -> list[str]:
    """Return the prefixes of at most two: first those named by option, and last the short forms."""

    def rank(stream: str) -> tuple[bool, bool]:
        headings = columns.headings(*(stream + end for end in ENDS))
        return not any(h.mapped for h in headings), any(h.weak for h in headings)

    streams = sorted(streams_in(columns.by_role), key=rank)
    mapped = [s for s in streams if columns.given(s + "inlet") and columns.given(s + "outlet")]
    if len(mapped) == 1 and columns.given(*STEADY):  # the others are needless, with their meters
        for other in set(streams) - set(mapped):
            if not columns.given(other + "flow", other + "collected", other + "gross"):
                for part in "flow", "collected", "gross":
                    columns.by_role.pop(other + part, None)
        return mapped
    plain = [stream for stream in streams if not rank(stream)[1]]
    if len(plain) == 1 and any(columns.has(role) for role in STEADY):
        return plain
    if len(streams) > 2 and rank(streams[1]) == rank(streams[2]):
        columns.complain("the headers name more than two streams.")
        return []
    return streams[:2]


def _is_needless(columns: Columns, meter: str, streams: list[str]) -> bool:
    """Return whether options leave no place for this meter, which only its header speaks for."""
    role, flows = meter + "flow", [stream + "flow" for stream in STREAMS]
    said_none = not columns.settings.dropped.isdisjoint(flows)
    if not columns.has(role) or columns.given(role) or not (said_none or columns.given(*flows)):
        return False
    position = min(columns.by_role[role])
    running = columns.sample(position, "mass_flow") > 0
    has_readings = columns.has_unit(role, position) and 2 * running.sum() > len(running)
    names_a_stream = meter or "" in streams or columns.fluid_named(role)
    return not has_readings or (said_none and not names_a_stream)


def _may_serve(columns: Columns, meter: str, streams: list[str]) -> bool:
    """Return whether this meter may be that of one of these streams."""
    if len(streams) == 2:
        return not _is_needless(columns, meter, streams)
    if meter in streams:
        return True
    roles = meter_roles(columns.by_role, meter)
    fluid = columns.fluid_named(*(stream + end for stream in streams for end in ENDS))
    if fluid and columns.fluid_named(*roles) not in ("", fluid):
        return False
    return not any(heading.side == "outside" for heading in columns.headings(*roles))


def _meters(columns: Columns, streams: list[str], most: int, face_velocity: bool) -> list[str]:
    """Return the roles that give the flows, from at `most` so many meters."""
    ways = {}
    for meter in ALL_STREAMS:
        roles = meter_roles(columns.by_role, meter)
        if roles == ["face_velocity"] and not face_velocity:
            continue
        if roles and _may_serve(columns, meter, streams):
            ways[meter] = roles

    def rank(meter: str) -> tuple[bool, bool, bool]:
        weak = any(heading.weak for heading in columns.headings(*ways[meter]))
        return not columns.given(*ways[meter]), meter not in streams, weak

    ranked = sorted(ways, key=rank)
    taken, left = ranked[:most], ranked[most:]
    if left and rank(taken[-1]) == rank(left[0]) and "" not in taken:
        columns.complain("there are more flows than streams.")
        return []
    return [role for meter in taken for role in ways[meter]]


def _other_side(columns: Columns, streams: list[str]) -> list[str]:
    """Return the role that gives a steady temperature, beside a single stream."""
    steady = [role for role in STEADY if columns.has(role)]
    steady = [role for role in steady if columns.given(role)] or steady
    if len(streams) == 2:
        if steady and columns.given(*steady):
            columns.complain(f"there are two streams, so a {steady[0]} has no place: leave it out.")
        return []
    if steady[:2] == ["bath", "steam_temperature"]:
        columns.complain("there is both a bath and a steam temperature.")
        return []
    return steady[:1]


def pressure_roles(columns: Columns, chosen: list[str]) -> list[str]:
    """Return the roles of the barometer and the fluids' pressures, where these matter."""
    fluids = {columns.fluid_named(role) for role in chosen}
    fluids |= {each.name or "" for each in columns.settings.fluids}
    not_water = bool(fluids - {"", "water"})
    extra = []
    for stream in ALL_STREAMS:
        for first in columns.headings(stream + "pressure")[:1]:
            if first.mapped or (first.fluid != "water" and not_water and names_datum(first.unit)):
                extra.append(stream + "pressure")
    units = (find_unit(heading.unit, "pressure") for heading in columns.headings(*chosen, *extra))
    gauge = any(unit and unit.offset for unit in units)
    has_unit = any(heading.unit for heading in columns.headings("barometer"))
    needed = columns.given("barometer") or gauge or (has_unit and not_water)
    if needed and columns.has("barometer") and columns.settings.barometer is None:
        extra.append("barometer")
    return extra


def _complain_of_gaps(columns: Columns, chosen: list[str], metered: bool) -> None:
    """Say which roles no header fills, unless a doubt about the columns is already told."""
    begun = [s for s in ALL_STREAMS if any(s + end in chosen for end in ENDS)] or [""]
    missing = [s.removeprefix(SECOND) + end for s in begun for end in ENDS if s + end not in chosen]
    if len(begun) < 2 and not any(role in chosen for role in STEADY):
        missing.append("a second stream or a bath")
    if "difference" in chosen:
        missing = []
    if not metered:
        missing.insert(0, "flow")
    if not missing or columns.complaints:
        return
    text = f"no column was recognised as: {'; '.join(missing)}."
    if len(columns.headers) < 2:
        text = "no header was recognised. Part the columns with commas, semicolons or tabs."
    elif not columns.by_role:
        text = "no header was recognised."
    elif columns.has("condensate") and columns.settings.command != "tunnel":
        text += " For steam condensing inside the tube, use `finrate steam`."
    elif columns.has("duty") and not metered:
        text += " A duty serves in place of a flow only in `finrate runs`."
    columns.complain(text)


def flow_plan(columns: Columns, face_velocity: bool = False) -> list[str]:
    """Return the roles to read. A face velocity gives a flow only where the face is known."""
    _find_barometer(columns)
    _part_fluids(columns)
    _join_halves(columns)
    _trust_the_thermometers(columns)
    streams = _streams(columns)
    chosen = [stream + end for stream in streams for end in ENDS]
    steady = _other_side(columns, streams)
    if len(streams) == 2 or (streams and steady):
        chosen += steady
    elif columns.has("duty", "difference"):
        chosen += ["duty", "difference"]
    else:
        whole = streams_in(columns.by_role)
        begun = [s for s in ALL_STREAMS if columns.headings(s + "inlet", s + "outlet")]
        half = [stream for stream in begun if stream not in whole][:1]
        chosen += steady + [s + end for s in half for end in ENDS if columns.has(s + end)]
        streams += half
    most = 1 if steady or "difference" in chosen else 2
    meters = _meters(columns, streams, most, face_velocity)
    if not meters and columns.has("duty") and columns.settings.command == "runs":
        meters = ["duty"]  # with no fit, a flow is needed only for the duty
    _complain_of_gaps(columns, chosen, bool(meters))
    return list(dict.fromkeys([*meters, *chosen, *pressure_roles(columns, meters + chosen)]))
