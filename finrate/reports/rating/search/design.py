"""What a design search found: its fields and its tables."""

from collections.abc import Callable
from typing import NamedTuple

from finrate.numeric import known
from finrate.physics.result import Rating
from finrate.reports.rating.bundle.brief import size_words
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.rating.hazards import with_unchecked
from finrate.reports.render.blocks import Block, Note, Table, TableColumn, Verdict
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
    """A layout, with the fewest tubes in a row that meet the limits."""

    inputs: dict[str, float | str]
    objective: float
    area: float
    power: float
    beyond: bool  # it is outside the range of a correlation
    is_sound: bool  # as far as is known
    rating: Rating | None = None  # of those that are listed
    warnings: int = 0


class Bound(NamedTuple):
    """A limit on a result, and what it does to the search."""

    field: Field
    is_least: bool  # the value is the least allowed, rather than the most
    value: float
    sets_tubes: bool  # one tube fewer in a row would break it
    stops: int  # layouts that would otherwise be better


class Design(NamedTuple):
    objective: Field
    inputs: list[Field]
    best: list[Candidate]
    traded: list[Candidate]  # a few of the front, to show the trade of area for power
    front: list[Candidate]  # those that none beats in both area and power
    fitting: list[Candidate]
    searched: int
    bounds: list[Bound]

    @property
    def binding(self) -> list[str]:
        """Return the paths of the limits that shape the best design."""
        return [each.field.path for each in self.bounds if each.sets_tubes or each.stops]

    @property
    def columns(self) -> Fields:
        """Return the fields of a candidate: its inputs, the objective and its main results."""

        def given(name: str) -> Callable[[Candidate], object]:
            return lambda each: each.inputs[name]

        def rated(field: Field) -> Callable[[Candidate], object]:
            return lambda each: field.of(each.rating)

        return declare(
            *(field._replace(source=given(field.label)) for field in self.inputs),
            *(field._replace(source=rated(field)) for field in (self.objective, *_RESULTS)),
        )


def design_fields(columns: Fields) -> Fields:
    """Return the fields of a search, whose candidates have these `columns`."""
    beyond = Field("out_of_range", "Whether it is outside a correlation's range", FLAG, "beyond")
    sound = Field("sound", "Whether it has no serious finding", FLAG, "is_sound")
    each = declare(*columns.values(), beyond, sound)
    return declare(
        Field("design.minimized", "The field that is least", TEXT, "objective.path"),
        Field("design.binding", "The limits that bind, as a list of fields", TEXT, "binding"),
        Field("design.searched", "Layouts searched", COUNT, "searched"),
        Field("design.fitting", "Those that fit", COUNT, lambda design: len(design.fitting)),
        Field("design.best", "The best few", COUNT, "best", items=each),
        Field("design.trade_off", "More area for less fan power", COUNT, "traded", items=each),
    )


def _mark(candidate: Candidate) -> str:
    if not candidate.is_sound:
        return "not sound"
    if candidate.beyond:
        return "*"
    if candidate.warnings:
        return "!"
    return ""


def _digits(field: Field) -> int:
    if "drop" in field.path or field.path.startswith(("inputs", "fans")):
        return 3
    return 4


def _table(title: str, design: Design, candidates: list[Candidate], system: System) -> Table:
    fields = design.columns.values()
    heads = []
    for field in fields:
        header = _HEADS.get(field.path, field.path.removeprefix("inputs."))
        heads.append(column(field, system, header))
    rows = []
    for candidate in candidates:
        cells = [shown(field, field.of(candidate), system, _digits(field)) for field in fields]
        rows.append([*cells, _mark(candidate)])
    return Table(title, [*heads, TableColumn()], rows)


def _name(bound: Bound) -> str:
    return bound.field.path.removeprefix("bundle.")


def _why_bound(design: Design) -> str:
    setting = [_name(each) for each in design.bounds if each.sets_tubes]
    texts = []
    if setting:
        texts.append(f"One tube fewer in a row would miss the limit on {listed(setting)}.")
    for bound in design.bounds:
        if bound.stops:
            layouts = counted(bound.stops, "better layout")
            texts.append(f"The limit on {_name(bound)} rules out {layouts}.")
    return " ".join(texts)


def _limits_table(design: Design, system: System) -> Table:
    rows = []
    for bound in design.bounds:
        field = bound.field
        name = _name(bound)
        if field.path in design.binding:
            name += " ◀"
        value = shown(field, field.of(design.best[0].rating), system)
        sign = "≥" if bound.is_least else "≤"
        limit = shown(field, bound.value, system)
        rows.append([name, value, sign, limit, unit_label(field, system)])
    best, most = numbers("Best", "Limit", mixed=True)
    return Table("Limits", [TableColumn(), best, TableColumn(), most, TableColumn()], rows)


def design_tables(design: Design, system: System) -> list[Block]:
    """Return the tables of the best layouts, the trade of area for power, and the limits."""
    note = (
        "Tubes is the number in a row, Face is the air's face velocity, and Area is the bare tube"
        " area."
    )
    marks = {_mark(each) for each in design.best + design.traded}
    if "*" in marks:
        note += " * is outside a correlation's range."
    if "!" in marks:
        note += " ! has another warning."
    if design.best[0].is_sound and not all(each.is_sound for each in design.fitting):
        note += " Layouts with a serious finding rank last, however small."
    # Those that are not listed may have had only a first look.
    about = "about" if len(design.fitting) > len(design.best) else "the"
    among = f"{about} {len(design.fitting)} layouts that fit among {design.searched}"
    best = _table(f"The least {design.objective.path}, of {among}", design, design.best, system)
    return [
        best._replace(strong=frozenset({0})),
        _table("Trading area for fan power", design, design.traded, system),
        Note(note),
        _limits_table(design, system),
        Note(f"◀ limits the design. {_why_bound(design)}".strip()),
    ]


def none_is_sound(design: Design) -> list[Block]:
    """Return the line that opens the report if no layout can be signed."""
    if design.best[0].is_sound:
        return []
    text = f"None of the {counted(len(design.fitting), 'layout')} that fit is sound."
    return [Verdict(f"{text} The warnings say why the best is not, and what to change.", False)]


def design_verdict(design: Design, system: System) -> Verdict:
    """Return the best design in words."""
    best = design.best[0]
    rating = known(best.rating)
    size = size_words(rating, system)
    velocity = measure(known(rating.whole).face_velocity, "air_velocity", system, trim=True)
    binding = [path.removeprefix("bundle.") for path in design.binding]
    text = (
        f"Best: {size}, at {velocity}. It has {measure(best.area, 'area', system)} of bare tube"
        f" and takes {measure(best.power, 'power', system, 3)} of motor power."
    )
    if binding:
        text += f" It is limited by: {listed(binding)}."
    return with_unchecked(Verdict(text, passed=True), rating)
