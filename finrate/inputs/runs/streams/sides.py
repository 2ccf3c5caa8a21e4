"""Which side of a test is inside the tube, and whose each flow is."""

from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from finrate.errors import misuse
from finrate.inputs.runs.columns.plan import ALL_STREAMS, measured_flow, meter_roles, streams_in
from finrate.inputs.runs.columns.roles import SECOND, ColumnsInDoubt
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
    hot: bool
    fluid: str
    stated: str  # inside or outside
    source: str  # of that
    meter: str | None = None

    @property
    def by_heat(self) -> str:
        return "hot_" if self.hot else "cold_"


class _Sides:
    def __init__(self, table: RunTable, steady: Array | None) -> None:
        self.table, self.columns, values = table, table.columns, table.values
        streams, trusted = streams_in(values), table.trusted
        other = values[streams[1] + "inlet"] if len(streams) > 1 else steady
        difference = (values[streams[0] + "inlet"] - other)[trusted]
        first_is_hot = bool((difference > 0).sum() > (difference < 0).sum())  # one may be mistyped
        self.sides = [self._side(streams[0], first_is_hot)]
        self.sides.append(self._side(streams[1] if len(streams) > 1 else None, not first_is_hot))
        self.unowned_meters = [s for s in ALL_STREAMS if meter_roles(values, s)]

    def _side(self, stream: str | None, hot: bool) -> _Side:
        if stream is None:
            return _Side(None, hot, "bath" if "bath" in self.table.values else "steam", "", "")
        roles = stream + "inlet", stream + "outlet"
        fluid = self.columns.fluid_named(*roles)
        if self.columns.given(*roles) and stream in ("", "outside_"):
            return _Side(stream, hot, fluid, "outside" if stream else "inside", "option")
        stated = next((each.side for each in self.columns.headings(*roles) if each.side), "")
        return _Side(stream, hot, fluid, stated, "header")

    def flow(self, meter: str) -> Array:
        return np.asarray(known(measured_flow(self.table.values, meter))[self.table.trusted])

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
                    "temperature": [s for s in self.sides if meter == s.by_heat],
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

    def ask(self, message: str) -> NoReturn:
        self.columns.complain(message)
        raise ColumnsInDoubt(self.columns)

    def stated_inside(self) -> tuple[_Side, str] | None:
        """Return the side that an option or a header puts inside, and by whose word that is."""
        first, second = self.sides
        stated = None
        for side, other in (first, second), (second, first):
            if side.stated and not stated:
                stated = (side if side.stated == "inside" else other), side.source
        if not (chosen := self.table.settings.inside):
            return stated
        side = first if first.by_heat == f"{chosen}_" else second
        if stated and stated[0] is not side:
            by = "the headers put" if stated[1] == "header" else "--column puts"
            mend = "Leave out --inside, or name the streams with --column as hot_inlet and so on."
            raise misuse("--inside", f"{by} the {stated[0].by_heat[:-1]} side inside. {mend}")
        return side, "option"

    def default_inside(self, matters: bool, fitting: bool) -> tuple[_Side, str]:
        """Return the side that is taken to be inside, and why. Ask if there is no good reason."""
        first, second = self.sides
        if second.stream is None and self.table.settings.command == "tunnel":
            return second, ", with the only stream outside"
        if second.stream is None:
            return first, ", being the only stream"
        if [side.fluid for side in self.sides].count("air") == 1:
            return first if second.fluid == "air" else second, ", with the air outside"
        streams = {first.stream, second.stream}
        if "" in streams and streams & {"hot_", "cold_"}:
            return first if first.stream == "" else second, ""
        metered = [side for side in self.sides if side.meter is not None]
        if not matters:
            if len(self.unowned_meters) == 1 and not metered and (owner := self._by_balance()):
                return owner, ", whose flow the heat balance shows to be the measured one"
            varied = [side for side in metered if flow_varies(self.flow(side.meter or ""))]
            for candidates, why in (metered, "alone is measured"), (varied, "alone varies"):
                if len(candidates) == 1:
                    return candidates[0], f", whose flow {why}"
            if not fitting and not self.unowned_meters:
                return first if first.hot else second, ""
        # Which stream is inside would not tell whose a meter is.
        self.ask(_WHOSE_FLOW if self.unowned_meters else _WHICH_INSIDE)


def _new_roles(table: RunTable, side: _Side, prefix: str) -> dict[str, str]:
    """Return the name of each of this side's roles, once it has this prefix."""
    roles: dict[str, str] = {}
    if side.stream is not None:
        roles |= {side.stream + part: prefix + part for part in _OF_THE_STREAM}
    if side.meter is not None:
        roles |= {side.meter + p: prefix + p for p in PARTS if p not in _OF_THE_STREAM}
        roles.pop("time", None)  # a plain time may serve both meters
    if side.stream in {"hot_", "cold_"} - {side.by_heat}:
        called, found = ("cold", "hotter") if side.hot else ("hot", "colder")
        text = f"the stream called {called} is the {found} one, and is taken as that."
        table.reading.warn(Kind.DOUBTFUL_READING, f"{text} Check the headers.")
    return roles


def _obey_none(table: RunTable, inside: _Side, outside: _Side) -> None:
    """Drop a flow that --column ROLE=none names by its side, or by its stream's heat."""
    dropped = table.columns.yet_to_drop
    for side, prefix in (inside, ""), (outside, "outside_"):
        roles = meter_roles(table.values, prefix)
        if not roles or dropped.isdisjoint([prefix + "flow", side.by_heat + "flow"]):
            continue
        if not table.columns.given(*meter_roles(table.columns.by_role, known(side.meter))):
            table.drop(roles[:1])
    if not any(meter_roles(table.values, s) for s in ALL_STREAMS) and "duty" not in table.values:
        raise misuse("--column", "with that flow as none, no flow is left. Name another.")
    for role in sorted(dropped.intersection(table.found)):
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
        table.rename({s + p: p for s in (meter, ends) for p in PARTS if s + p in values})
        if table.settings.inside:
            raise misuse("--inside", "these runs are already reduced, with their flow inside.")
        return
    sides = _Sides(table, steady)
    sides.attach_by_name()
    why, source = "", "default"
    if stated := sides.stated_inside():
        inside, source = stated
    else:
        inside, why = sides.default_inside(matters, fitting)
    outside = next(side for side in sides.sides if side is not inside)
    for meter, owner in ("", inside), ("outside_", outside):
        sides.attach(meter, [owner])
    sides.attach_by_name()
    if sides.unowned_meters:
        sides.ask(_WHOSE_FLOW)
    if inside.meter and meter_roles(values, inside.meter) == ["face_velocity"]:
        sides.ask("a face velocity is the outside's, and its stream is taken to be inside.")
    table.rename(_new_roles(table, inside, "") | _new_roles(table, outside, "outside_"))
    _obey_none(table, inside, outside)
    streams = {inside.stream, outside.stream}
    if source == "default" and (SECOND in streams or streams == {"hot_", "cold_"}):
        table.by_heat = {"": inside.by_heat, "outside_": outside.by_heat}
    what = inside.fluid if inside.stream is None else "stream"
    table.reading.assume("inside", f"the {'hot' if inside.hot else 'cold'} {what}{why}", source)
