"""Which side of a test is inside the tube, and whose each flow is."""

from dataclasses import dataclass

import numpy as np

from finrate.errors import misuse
from finrate.inputs.runs.columns.plan import ALL_STREAMS, measured_flow, meter_roles, streams_in
from finrate.inputs.runs.columns.roles import SECOND
from finrate.inputs.runs.header.words import PARTS
from finrate.inputs.runs.rows.table import RunTable
from finrate.kinds import Kind
from finrate.lab.runs import flow_varies
from finrate.numeric import Array, known

_OF_THE_STREAM = ("inlet", "outlet", "pressure")  # its other parts are its meter's
_STEADY_FLOW, _VARIED_FLOW = 1.2, 1.5  # its highest over its lowest
_WHOSE_FLOW = "it is not clear whose flow is measured."
_WHICH_INSIDE = "which stream is inside the tube? Say --inside hot or --inside cold."


@dataclass
class _Side:
    stream: str | None  # its prefix; None for a bath or steam
    heat: str  # hot or cold
    fluid: str
    meter: str | None = None


class _Sides:
    def __init__(self, table: RunTable, steady: Array | None) -> None:
        self.table, self.columns, values = table, table.columns, table.values
        streams = streams_in(values)
        other = values[streams[1] + "inlet"] if len(streams) > 1 else steady
        # Most runs decide, since one may be mistyped.
        hotter = np.sign(values[streams[0] + "inlet"] - other)[table.trusted].sum() > 0
        heats = ("hot", "cold") if hotter else ("cold", "hot")
        self.sides = [
            _Side(stream, heat, self.columns.fluid_named(stream + "inlet", stream + "outlet"))
            for stream, heat in zip(streams, heats, strict=False)
        ]
        if len(streams) == 1:
            self.sides.append(_Side(None, heats[1], "bath" if "bath" in values else "steam"))
        self.unowned_meters = [s for s in ALL_STREAMS if meter_roles(values, s)]

    def other(self, side: _Side) -> _Side:
        return self.sides[0] if side is self.sides[1] else self.sides[1]

    def flow(self, meter: str | None) -> Array:
        return np.asarray(known(measured_flow(self.table.values, known(meter)))[self.table.trusted])

    def attach(self, meter: str, owners: list[_Side]) -> None:
        free = [side for side in owners if side.meter is None and side.stream is not None]
        if meter in self.unowned_meters and len(free) == 1:
            free[0].meter = meter
            self.unowned_meters.remove(meter)

    def attach_by_name(self) -> None:
        for rule in ("stream", "fluid", "temperature", "elimination"):
            for meter in list(self.unowned_meters):
                fluid = self.columns.fluid_named(*meter_roles(self.table.values, meter))
                possible = [s for s in self.sides if not fluid or s.fluid in ("", fluid)]
                owners = {
                    "stream": [s for s in possible if s.stream == meter],
                    "fluid": [s for s in possible if fluid and s.fluid == fluid],
                    "temperature": [s for s in self.sides if meter == f"{s.heat}_"],
                    "elimination": possible,
                }
                self.attach(meter, owners[rule])

    def _by_balance(self) -> _Side | None:
        """Return the owner of a lone flow: the stream for which the other's comes out steady."""
        values, flow = self.table.values, self.flow(self.unowned_meters[0])
        changes = [values[f"{s.stream}outlet"] - values[f"{s.stream}inlet"] for s in self.sides]
        with np.errstate(all="ignore"):
            ratio = abs(changes[0] / changes[1])[self.table.trusted]
            spreads = [other.max() / other.min() for other in (flow * ratio, flow / ratio)]
        if min(spreads) < _STEADY_FLOW and max(spreads) > _VARIED_FLOW:
            return self.sides[int(np.argmin(spreads))]
        return None

    def named_inside(self) -> tuple[_Side | None, str]:
        """Return the side that a mapping or a header puts inside, and by whose word that is."""
        for side in self.sides:
            if side.stream is None:
                continue
            ends = side.stream + "inlet", side.stream + "outlet"
            if side.stream in ("", "outside_") and self.columns.given(*ends):
                return self.other(side) if side.stream else side, "option"
            for heading in self.columns.headings(*ends):
                if heading.side:
                    return side if heading.side == "inside" else self.other(side), "header"
        return None, "default"

    def default_inside(self, matters: bool, fitting: bool) -> tuple[_Side, str]:
        """Return the side that is taken to be inside, and why. Ask if there is no good reason."""
        first, second = self.sides
        if second.stream is None and self.table.settings.command == "tunnel":
            return second, ", with the only stream outside"
        if second.stream is None:
            return first, ", being the only stream"
        if [side.fluid for side in self.sides].count("air") == 1:
            return first if second.fluid == "air" else second, ", with the air outside"
        if first.stream == "" and second.stream in ("hot_", "cold_"):
            return first, ""
        metered = [side for side in self.sides if side.meter is not None]
        if not matters:
            if len(self.unowned_meters) == 1 and not metered and (owner := self._by_balance()):
                return owner, ", whose flow the heat balance shows to be the measured one"
            varied = [side for side in metered if flow_varies(self.flow(side.meter))]
            for candidates, why in (metered, "alone is measured"), (varied, "alone varies"):
                if len(candidates) == 1:
                    return candidates[0], f", whose flow {why}"
            if not fitting and not self.unowned_meters:
                return first if first.heat == "hot" else second, ""
        # Which stream is inside would not tell whose a meter is.
        raise self.columns.doubt(_WHOSE_FLOW if self.unowned_meters else _WHICH_INSIDE)

    def inside(self, matters: bool, fitting: bool) -> _Side:
        """Return the side that is inside the tube, and record how that is known."""
        side, source = self.named_inside()
        chosen, why = self.table.settings.inside, ""
        if chosen and side and side.heat != chosen:
            by = "the headers put" if source == "header" else "--column puts"
            mend = "Leave out --inside, or name the streams with --column as hot_inlet and so on."
            raise misuse("--inside", f"{by} the {side.heat} side inside. {mend}")
        if chosen:
            side, source = next(each for each in self.sides if each.heat == chosen), "option"
        if not side:
            side, why = self.default_inside(matters, fitting)
        what = side.fluid if side.stream is None else "stream"
        self.table.reading.assume("inside", f"the {side.heat} {what}{why}", source)
        streams = {each.stream for each in self.sides}
        if source == "default" and (SECOND in streams or streams == {"hot_", "cold_"}):
            self.table.by_heat = {"": f"{side.heat}_", "outside_": f"{self.other(side).heat}_"}
        return side


def _new_roles(table: RunTable, side: _Side, prefix: str) -> dict[str, str | None]:
    """Return the name of each of this side's roles, once it has this prefix; None to drop it."""
    if side.stream in {"hot_", "cold_"} - {f"{side.heat}_"}:
        text = f"the stream called {side.stream[:-1]} is the {side.heat} one, and is taken as that."
        table.reading.warn(Kind.DOUBTFUL_READING, f"{text} Check the headers.")
    roles: dict[str, str | None] = {}
    if side.stream is not None:
        roles |= {side.stream + part: prefix + part for part in _OF_THE_STREAM}
    if side.meter is not None:
        said_none = table.columns.yet_to_drop & {f"{prefix}flow", f"{side.heat}_flow"}
        by_option = table.columns.given(*meter_roles(table.columns.by_role, side.meter))
        for part in PARTS.keys() - _OF_THE_STREAM:
            roles[side.meter + part] = None if said_none and not by_option else prefix + part
    roles.pop("time", None)  # a plain time may serve both meters
    return {old: new for old, new in roles.items() if old in table.values}


def _refuse_a_none_not_obeyed(table: RunTable) -> None:
    if not any(meter_roles(table.values, s) for s in ALL_STREAMS) and "duty" not in table.values:
        raise misuse("--column", "with that flow as none, no flow is left. Name another.")
    for role in sorted(table.columns.yet_to_drop.intersection(table.found)):
        heading = table.found[role][0].heading
        if not heading.mapped:
            mend = f"To drop it, write {heading.role}=none."
            raise misuse("--column", f"{role}: '{heading.name}' is read as {heading.role}. {mend}")


def name_sides(table: RunTable, steady: Array | None, matters: bool, fitting: bool) -> None:
    """Rename the roles, so that the inside's have no prefix and the others' have outside_.

    The side `matters` where a tube or crossflow is involved, and for `fitting` two varied flows.
    """
    values = table.values
    if "difference" in values:
        meter = next((s for s in ALL_STREAMS if meter_roles(values, s)), "")
        ends = [*streams_in(values), ""][0]
        table.rename({stream + part: part for stream in (meter, ends) for part in PARTS})
        if table.settings.inside:
            raise misuse("--inside", "these runs are already reduced, with their flow inside.")
        return
    sides = _Sides(table, steady)
    sides.attach_by_name()
    inside = sides.inside(matters, fitting)
    outside = sides.other(inside)
    sides.attach("", [inside])
    sides.attach("outside_", [outside])
    sides.attach_by_name()
    if sides.unowned_meters:
        raise table.columns.doubt(_WHOSE_FLOW)
    if inside.meter and meter_roles(values, inside.meter) == ["face_velocity"]:
        raise table.columns.doubt("a face velocity is the outside's, and its stream is inside.")
    roles = _new_roles(table, inside, "") | _new_roles(table, outside, "outside_")
    if "time" in roles.values():  # the inside has a time of its own, so a plain one is the other's
        roles["time"] = "outside_time"
    table.rename(roles)
    _refuse_a_none_not_obeyed(table)
