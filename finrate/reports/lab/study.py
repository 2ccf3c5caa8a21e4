"""The report of a bond study."""

from finrate.lab.acceptance import BondStudy
from finrate.lab.comparison import BondEstimate, Comparison
from finrate.lab.instruments import InstrumentErrors
from finrate.reports.lab.acceptance import (
    case_sections,
    conditions_blocks,
    headline_blocks,
    interval_blocks,
    millionths,
)
from finrate.reports.lab.fields import BOND_FIELDS, COMPARED_FIELDS, SPECIMEN_FIELDS
from finrate.reports.lab.runs import instruments_note
from finrate.reports.lab.wilson import form_words
from finrate.reports.render.blocks import Block, Detail, Note, Table, TableColumn
from finrate.reports.render.records import Record, flat_values, to_data
from finrate.reports.render.tabulate import facts, field_facts, items_table, numbers
from finrate.units.quantities import System, shown_unit

BASES = {
    "shared": "Wilson plots, with one slope shared by all tubes",
    "separate": "Wilson plots, with a line for each tube",
    "intercepts": "given intercepts",
    "steam": "steam runs at duplicate conditions",
    "coefficients": "given coefficients at duplicate conditions",
}
_MARKS = {"positive": "", "negative": " neg", "not distinct from zero": " ~0"}


def bond_values(
    source: str, title: str, study: BondStudy, bias: InstrumentErrors | None, system: System
) -> Record:
    """Return a study's record. A method left out, or an unknown error, is null and not absent."""
    values = {"study": source, "title": title, **flat_values(BOND_FIELDS, study, system)}
    for name in ("effective_film_coefficient", "film_coefficient"):
        values.setdefault(f"reference.{name}", None)
    for n, specimen in enumerate(values["specimens"]):
        specimen.setdefault("bond.interval", None)
        for method in ("young", "network"):
            if bias and (n, method) in bias.errors:
                path = f"{method}.systematic"
                specimen[path] = to_data(SPECIMEN_FIELDS[path], bias.errors[n, method], system)
            if f"{method}.resistance" in specimen:
                specimen.setdefault(f"{method}.error", None)
            else:
                specimen.setdefault(method, None)
    return values


def _with_error(result: BondEstimate | None, system: System) -> list[str]:
    if result is None:
        return ["", ""]
    error = ""
    if result.resistance.error is not None:
        error = f"± {millionths(result.resistance.error, system)}"
    return [millionths(result.resistance.value, system), (error + _MARKS[result.verdict]).strip()]


def _bias_table(study: Comparison, bias: InstrumentErrors | None, system: System) -> list[Block]:
    if not bias or not bias.instruments:
        return []
    columns, rows = [TableColumn("Tube")], [[each.specimen.name] for each in study.specimens]
    for method in study.methods:
        columns += [TableColumn(method, "scatter", True), TableColumn("", "instruments", True)]
        for n, row in enumerate(rows):
            ends = getattr(study.specimens[n], method).resistance.interval
            scatter = (ends[1] - ends[0]) / 2 if ends else None
            row += [millionths(scatter, system), millionths(bias.errors.get((n, method)), system)]
    same = "All the tubes are taken to be tested with the same instruments"
    notes = instruments_note(bias.instruments), Note(f"{same}, so most of a bias cancels.")
    return [Table("± at 95 %, in the same millionths", columns, rows), *notes]


def _methods_table(study: Comparison, system: System) -> list[Block]:
    methods = study.methods
    columns, rows = [TableColumn("Tube")], [[each.specimen.name] for each in study.specimens]
    for method in methods:
        results: list[BondEstimate] = [getattr(each, method) for each in study.specimens]
        columns += [
            TableColumn(method, "R_b", True),
            TableColumn(),
            TableColumn("+5 % h_o", "adds", True),
        ]
        for row, result in zip(rows, results, strict=True):
            row += [*_with_error(result, system), millionths(result.sensitivity, system)]
        if any(result.wall is not None for result in results):
            columns.append(TableColumn("Walls", "in it", True))
            for row, result in zip(rows, results, strict=True):
                row.append(millionths(result.wall, system))
    unit = shown_unit("resistance", system).label
    title = f"By each method, on the contact area, in millionths of {unit}"
    has_errors = any("±" in cell for row in rows for cell in row[1:])
    return [Table(title, columns, rows), *map(Note, _bond_notes(study, has_errors))]


def _bond_notes(study: Comparison, has_errors: bool) -> list[str]:
    """Return the notes that explain the table of bond resistances."""
    notes = [
        "young takes one effective outside coefficient for every tube, so a thinner fin looks like"
        " a worse bond."
    ]
    if study.network_omitted:
        notes.append(f"network is left out: {study.network_omitted}")
    else:
        notes[0] += " network gives each tube its own, exact, fin efficiency."
    if not study.reference.specimen.at_infinite_flow:
        notes[0] += (
            " At duplicate conditions young (equation 5) takes the walls as alike too, so their"
            " difference is in its result."
        )
    if has_errors:
        notes.append("± is one standard error, of the runs' scatter alone.")
    verdicts = set()
    for method in study.methods:
        verdicts |= {getattr(each, method).verdict for each in study.specimens}
    if "not distinct from zero" in verdicts:
        notes.append("~0 cannot be told from zero at 95 %.")
    if "negative" in verdicts:
        notes.append("neg is negative, which no bond can be.")
    notes.append(
        "+5 % h_o is what R_b gains if that tube's outside coefficient was 5 % above the"
        " reference's."
    )
    if study.effective_film is None:
        notes[-1] += " young has no inside coefficient, so for it this is the most."
    return notes


def _tubes_blocks(study: Comparison, system: System) -> list[Block]:
    """Return what was measured of each tube, and the reference's outside film."""
    tubes = [study.reference, *study.specimens]
    paths = ("count", "area", "intercept", "intercept_error", "overall_coefficient", "performance")
    fields = [COMPARED_FIELDS[path] for path in paths]
    fields = [field for field in fields if any(field.of(tube) is not None for tube in tubes)]
    named = [(tube.specimen.name, tube) for tube in tubes]
    table = items_table("Tubes, the reference first", "Tube", fields, named, system)
    flow = "at infinite inside flow, " if study.reference.specimen.at_infinite_flow else ""
    blocks: list[Block] = [
        table._replace(strong=frozenset({0})),
        Note(f"U is {flow}on Report 34's area, which counts the whole root circumference."),
    ]
    forms = dict.fromkeys(form_words(plot.plotted, system) for plot in study.measured.plots)
    blocks.append(Detail([Note(form) for form in forms]))
    return blocks


def evidence_blocks(study: BondStudy, bias: InstrumentErrors | None, system: System) -> list[Block]:
    """Return the tables that lead to the bonds. A batch has them only in detail."""
    comparison = study.comparison
    blocks = _tubes_blocks(comparison, system)
    blocks.append(Detail(conditions_blocks(study, system)))
    if comparison.effective_film or comparison.true_film:
        films = field_facts(BOND_FIELDS, "reference", study)
        blocks.append(Detail([facts("Outside film of the reference", films, system)]))
    blocks += _methods_table(comparison, system)
    blocks += _bias_table(comparison, bias, system)
    blocks.append(Detail(interval_blocks(study, system)))
    return [Detail(blocks)] if study.is_batch else blocks


def conclusion_blocks(study: BondStudy, system: System) -> list[Block]:
    """Return the bonds to use, and the sections to paste into a case."""
    return [*headline_blocks(study, system), *case_sections(study, system)]


def studies_table(studies: list[tuple[str, BondStudy]], system: System) -> Table:
    """Return one table of several studies, as in Report 34's Table IX."""
    rows: list[list[str]] = []
    firsts = set()
    for name, study in studies:
        firsts.add(len(rows))
        for n, each in enumerate(study.comparison.specimens):
            results = (*_with_error(each.young, system), *_with_error(each.network, system))
            rows.append(["" if n else name, each.specimen.name, *results])
    young, network = numbers("young", "network")
    columns = [
        TableColumn("Study"),
        TableColumn("Tube"),
        young,
        TableColumn(),
        network,
        TableColumn(),
    ]
    title = f"All studies: R_b in millionths of {shown_unit('resistance', system).label}"
    return Table(title, columns, rows, ruled=frozenset(firsts - {0}))
