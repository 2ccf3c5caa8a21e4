"""The report of a two-dimensional solution."""

from collections.abc import Iterator
from operator import attrgetter

from finrate.numeric import Real
from finrate.physics.crowding import TemperatureField as Solution
from finrate.reports.rating.fields import IDENTITY_FIELDS, NOTES, RESULT_FIELDS
from finrate.reports.rating.tube.tables import dimensions
from finrate.reports.render.blocks import Beside, Block, Note, Table, TableColumn
from finrate.reports.render.records import COUNT, TEXT, Field, FieldGroup, Source, declare
from finrate.reports.render.tabulate import facts, field_facts, numbers, shown, unit_label
from finrate.units.quantities import System, data_unit
from finrate.units.wording import figures, measure

_FILM = "effective_film_coefficient"
_IN_2D, _IN_1D = "conduction.fin_efficiency", "rating.fin.efficiency"
_own = FieldGroup()
_fin = FieldGroup("fin")
_solved = FieldGroup("", "conduction")
_by_gardner = FieldGroup("one_dimensional", quantity="coefficient")


def _temperature(name: str, label: str) -> Field:
    at = FieldGroup("temperatures", table="temperatures", quantity="temperature")
    return at(name, label, of=lambda s: s.temperature(getattr(s.conduction, name)))


def _effective(efficiency: str) -> Source:
    return lambda s: s.effective_coefficient(attrgetter(efficiency)(s))


def _heat_in_1d(solution: Solution) -> Real | None:
    return solution.heated.heat_per_length / solution.heat_ratio if solution.heated else None


FIELD_FIELDS = declare(
    *IDENTITY_FIELDS.values(),
    _own("model", "Model", TEXT, of=lambda s: "planar" if s.planar else "axisymmetric"),
    RESULT_FIELDS["heat_per_length"],
    RESULT_FIELDS["overall_coefficient.outside"]._replace(source="rating.overall_coefficient"),
    _own("heat_ratio", "2-D over 1-D heat"),
    _own("crowding_loss", "Loss to crowding", "fraction", of="rating.crowding_loss"),
    _fin("efficiency", "Fin efficiency", symbol="Φ", of=_IN_2D),
    _fin("gardner_efficiency", "Gardner's efficiency", of=_IN_1D),
    _fin("data_book_efficiency", "Efficiency by equation 4.1"),
    _own(_FILM, "Effective outside film", "coefficient", "h_eff", _effective(_IN_2D)),
    _by_gardner("heat_per_length", "Heat per length, 1-D", "heat_per_length", of=_heat_in_1d),
    _by_gardner("overall_coefficient", "U_o, 1-D", of=lambda s: 1 / s.rating.total / s.heat_ratio),
    _by_gardner(_FILM, "Effective outside film, 1-D", of=_effective(_IN_1D)),
    _temperature("inside_wall", "Inside wall, mean"),
    _temperature("root_surface", "Root surface, mean"),
    _temperature("fin_base", "Fin base, mean"),
    _temperature("fin_tip", "Fin tip"),
    _solved("fin_share", "Share of the heat through the fin", "fraction"),
    _solved("dividing_adiabat", "Adiabat a-b, from the fin's mid-plane", "length", of="divide"),
    _solved("error_estimate", "Error of the heat flow, at most", "fraction"),
    _solved("nodes", "Nodes", COUNT, of="node_count"),
    *NOTES.values(),
)
_PAIRS = {
    "heat_per_length": "one_dimensional.heat_per_length",
    "overall_coefficient.outside": "one_dimensional.overall_coefficient",
    "effective_film_coefficient": "one_dimensional.effective_film_coefficient",
    "fin.efficiency": "fin.gardner_efficiency",
}


def _against_one_dimension(solution: Solution, system: System) -> Table:
    def text(path: str) -> str:
        field = FIELD_FIELDS[path]
        return shown(field, field.of(solution), system, 5)

    rows = []
    for in_2d, in_1d in _PAIRS.items():
        if not text(in_2d):
            continue
        field = FIELD_FIELDS[in_2d]
        by_the_book = text("fin.data_book_efficiency") if in_2d == "fin.efficiency" else ""
        rows.append([field.label, text(in_2d), text(in_1d), by_the_book, unit_label(field, system)])
    heads = [TableColumn(), *numbers("2-D", "1-D (Gardner)", "Eq. 4.1"), TableColumn()]
    return Table("Two dimensions against one", heads, rows)


def field_blocks(solution: Solution, system: System) -> list[Block]:
    """Return the report of a two-dimensional solution."""
    conduction = solution.conduction
    tube = dimensions(solution.rating.tube, system)
    rows = field_facts(FIELD_FIELDS, "temperatures", solution)
    temperatures = facts("Temperatures", rows, system)
    half_pitch = measure(conduction.grid.z[0, -1], "length", system)
    crowding = field_facts(FIELD_FIELDS, "crowding_loss fin_share dividing_adiabat", solution)
    return [
        Beside(tube, temperatures) if temperatures.rows else tube,
        _against_one_dimension(solution, system),
        facts("Crowding at the fin's base", crowding, system, first_is_strong=True),
        Note(
            "Heat that crosses the inside wall nearer the fin than a-b goes through the fin. Half"
            f" a pitch is {half_pitch}."
        ),
        Note(
            f"Heat flow is good to {figures(100 * conduction.error_estimate, 2)} %, its change on"
            f" the last halving of the mesh ({conduction.node_count} nodes)."
        ),
    ]


def node_rows(solution: Solution, system: System) -> Iterator[list[str | float]]:
    """Yield a header, and then each part's nodes. One that two parts share is listed under both."""
    length, degrees = data_unit("length", system), data_unit("temperature", system)
    yield [
        "part",
        f"r [{length.label}]",
        f"z [{length.label}]",
        "theta",
        f"temperature [{degrees.label}]",
    ]
    grid = solution.conduction.grid
    arrays = length.from_si(grid.r), length.from_si(grid.z), solution.conduction.theta
    for part in grid.parts:
        columns = [array[part.nodes].ravel().tolist() for array in arrays]
        for r, z, theta in zip(*columns, strict=True):
            temperature = solution.temperature(theta)
            yield [
                part.name,
                r,
                z,
                theta,
                "" if temperature is None else degrees.from_si(temperature),
            ]
