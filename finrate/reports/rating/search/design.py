"""What a design search found: its fields and its tables."""

from collections.abc import Callable
from typing import Any, NamedTuple

from finrate.numeric import known
from finrate.physics.result import Rating
from finrate.reports.rating.bundle.brief import size_words
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.render.blocks import Block, Column, Note, Table, Verdict
from finrate.reports.render.records import COUNT, FLAG, TEXT, Field, Fields, declare
from finrate.reports.render.tabulate import column, numbers, shown, unit_label
from finrate.units.quantities import System
from finrate.units.wording import counted, listed, measure

AREA, POWER = RESULT_FIELDS["bundle.tube_area"], RESULT_FIELDS["fans.motor_power"]
_HEADS = {
    "inputs.bundle.rows": "Rows",
    "inputs.bundle.passes": "Passes",
    "inputs.tube.finned_length": "Length",
    "inputs.outside.face_velocity": "Face",
    "inputs.bundle.tubes_per_row": "Tubes",
    AREA.path: "Area",
    POWER.path: "Motors",
    "bundle.inside_pressure_drop": "Δp_i",
    "bundle.outside_pressure_drop": "Δp_o",
}
_RESULTS = [RESULT_FIELDS[path] for path in _HEADS if path in RESULT_FIELDS]


class Candidate(NamedTuple):
    inputs: dict[str, Any]
    objective: float
    area: float
    power: float
    beyond: bool  # the range of a correlation
    rating: Rating | None = None  # of those that are listed
    warnings: int = 0


class Bound(NamedTuple):
    field: Field
    is_least: bool
    value: float
    sets_tubes: bool  # one tube fewer in a row would break it
    stops: int  # layouts that would otherwise be better


class Design(NamedTuple):
    objective: Field
    inputs: list[Field]
    best: list[Candidate]
    traded: list[Candidate]  # a few of the front
    front: list[Candidate]  # those that none beats in both area and power
    fitting: list[Candidate]
    searched: int
    bounds: list[Bound]

    @property
    def binding(self) -> list[str]:
        return [each.field.path for each in self.bounds if each.sets_tubes or each.stops]

    @property
    def columns(self) -> Fields:
        """Of a candidate."""

        def given(name: str) -> Callable[[Candidate], Any]:
            return lambda each: each.inputs[name]

        def rated(field: Field) -> Callable[[Candidate], Any]:
            return lambda each: field.of(each.rating)

        return declare(
            *(field._replace(source=given(field.label)) for field in self.inputs),
            *(field._replace(source=rated(field)) for field in (self.objective, *_RESULTS)),
        )


def design_fields(columns: Fields) -> Fields:
    beyond = Field("out_of_range", "Whether it is outside a correlation's range", FLAG, "beyond")
    each = declare(*columns.values(), beyond)
    return declare(
        Field("design.minimized", "The field that is least", TEXT, "objective.path"),
        Field("design.binding", "The limits that bind, as a list of fields", TEXT, "binding"),
        Field("design.searched", "Layouts searched", COUNT, "searched"),
        Field("design.fitting", "Those that fit", COUNT, lambda design: len(design.fitting)),
        Field("design.best", "The best few", COUNT, "best", items=each),
        Field("design.trade_off", "More area for less fan power", COUNT, "traded", items=each),
    )


def _table(title: str, design: Design, few: list[Candidate], system: System, strong: bool) -> Table:
    fields, rows = list(design.columns.values()), []
    short = {f.path for f in fields if "drop" in f.path or f.path.startswith(("inputs", "fans"))}
    for each in few:
        cells = (shown(f, f.of(each), system, 3 if f.path in short else 4) for f in fields)
        rows.append([*cells, "*" if each.beyond else "!" * bool(each.warnings)])
    heads = [column(f, system, _HEADS.get(f.path, f.path.removeprefix("inputs."))) for f in fields]
    return Table(title, [*heads, Column()], rows, frozenset([0] if strong else []))


def _name(bound: Bound) -> str:
    return bound.field.path.removeprefix("bundle.")


def _why_bound(design: Design) -> str:
    setting = [_name(each) for each in design.bounds if each.sets_tubes]
    texts = [f"One tube fewer in a row would miss {listed(setting)}."] * bool(setting)
    texts += [
        f"The limit on {_name(each)} rules out {counted(each.stops, 'better layout')}."
        for each in design.bounds
        if each.stops
    ]
    return " ".join(texts)


def design_tables(design: Design, system: System) -> list[Block]:
    rows, few = [], design.best + design.traded
    for bound in design.bounds:
        field, sign = bound.field, "≥" if bound.is_least else "≤"
        value, limit = (shown(field, x, system) for x in (field.of(few[0].rating), bound.value))
        name = _name(bound) + " ◀" * (field.path in design.binding)
        rows.append([name, value, sign, limit, unit_label(field, system)])
    best, most = numbers("Best", "Limit", mixed=True)
    note = (
        "Tubes are those of a row, Face is the air's velocity, and Area is of the bare pressure "
        "tubes."
    )
    note += " * is outside a correlation's range." * any(each.beyond for each in few)
    note += " ! has another warning." * any(each.warnings and not each.beyond for each in few)
    among = f"the {len(design.fitting)} layouts that fit among {design.searched}"
    return [
        _table(f"The least {design.objective.path}, of {among}", design, design.best, system, True),
        _table("Trading area for fan power", design, design.traded, system, strong=False),
        Note(note),
        Table("Limits", [Column(), best, Column(), most, Column()], rows),
        Note(f"◀ binds. {_why_bound(design)}".strip()),
    ]


def design_verdict(design: Design, system: System) -> Verdict:
    best = design.best[0]
    size, bundle = size_words(known(best.rating), system), known(known(best.rating).whole)
    velocity = measure(bundle.face_velocity, "air_velocity", system, trim=True)
    binding = [path.removeprefix("bundle.") for path in design.binding]
    text = (
        f"Best: {size}, at {velocity}. It has {measure(best.area, 'area', system)} of bare tube"
        f" and takes {measure(best.power, 'power', system, 3)} of motors."
    )
    return Verdict(text + f" What binds: {listed(binding)}." * bool(binding), True)
