"""What a bond study concludes, as blocks: each tube's bond, the count, and a section to paste."""

from finrate.lab.acceptance import BondForRating, BondStudy, JudgedTube, bonds_for_rating
from finrate.lab.conditions import RunConditions
from finrate.numeric import Real
from finrate.reports.render.blocks import Block, Detail, Listing, Note, Table, TableColumn, Verdict
from finrate.reports.render.tabulate import numbers, unit_column
from finrate.units.quantities import System, shown_unit
from finrate.units.wording import counted, first_few, listed, measure, number

_MOST_ON_A_SCREEN = 12
_TYPED_UNITS = {"SI": ("m2K/W", "C"), "US": ("hr ft2 F/Btu", "F")}


def millionths(value: Real | None, system: System) -> str:
    if value is None:
        return ""
    return f"{1e6 * shown_unit('resistance', system).from_si(value):z.1f}"


def _bond_rows(study: BondStudy, tubes: list[JudgedTube], system: System) -> Table:
    columns = [TableColumn("Tube"), *numbers("R_b", "From", "To"), TableColumn()]
    rows = []
    for tube in tubes:
        bond = tube.tested.bond
        values = bond.resistance, *(bond.interval or (None, None))
        outcome = [tube.acceptance or "", "" if tube.is_sound else "not sound"]
        cells = [millionths(value, system) for value in values]
        rows.append([tube.tested.name, *cells, ", ".join(filter(None, outcome))])
    if all(tube.tested.bond.interval is None for tube in tubes):
        del columns[2:4]
        rows = [[*row[:2], row[-1]] for row in rows]
    unit = shown_unit("resistance", system).label
    title = f"Bond resistance to use, by {study.comparison.methods[-1]}, in millionths of {unit}"
    rejected = [n for n, tube in enumerate(tubes) if tube.acceptance in ("fail", "retest")]
    return Table(title, columns, rows, strong=frozenset(rejected))


def _not_shown(tubes: list[JudgedTube], system: System) -> list[Block]:
    """Return notes on the tubes that do not fit the screen. Any that does not pass is named."""
    sentences = []
    for acceptance, words in ("fail", "Also fail"), ("retest", "Also to test again"):
        if names := [tube.tested.name for tube in tubes if tube.acceptance == acceptance]:
            sentences.append(f"{words}: {listed(names)}.")
    bonds = [tube.tested.bond.resistance for tube in tubes if tube.acceptance in ("pass", None)]
    if bonds:
        span = f"{millionths(min(bonds), system)} to {millionths(max(bonds), system)}"
        sentences.append(f"Not shown: {len(bonds)} more, from {span}.")
    return [Note(" ".join([*sentences, "--detail lists them all."]), literal=True)]


def _interval_note(study: BondStudy) -> Note:
    bonds = [tube.tested.bond for tube in study.tubes]
    if all(bond.interval is None for bond in bonds):
        unjudged = " So no tube can pass or fail: give runs." if study.limit else ""
        return Note(f"These values have no interval, since their inputs have no error.{unjudged}")
    parts = ["the runs' scatter"]
    if any(bond.instruments for bond in bonds):
        parts.append("the instruments")
    if any(bond.unlike_tests for bond in bonds):
        parts.append("any difference between the tests")
    if any(bond.steam_film for bond in bonds):
        parts.append("the steam's film")
    return Note(f"The interval is at 95 %, from {listed(parts)}.")


def headline_blocks(study: BondStudy, system: System) -> list[Block]:
    """Return the table of the bonds to use. A batch has the worst first, and fits one screen."""
    tubes = study.worst_first if study.is_batch else study.tubes
    whole = _bond_rows(study, tubes, system)
    if len(tubes) <= _MOST_ON_A_SCREEN:
        return [whole, _interval_note(study)]
    worst, rest = tubes[: _MOST_ON_A_SCREEN - 2], tubes[_MOST_ON_A_SCREEN - 2 :]
    brief = [_bond_rows(study, worst, system), *_not_shown(rest, system)]
    return [Detail([whole], brief), _interval_note(study)]


def _condition_cells(conditions: RunConditions, system: System) -> list[str]:
    values = (
        (conditions.inside_temperature, "temperature"),
        (conditions.outside_temperature, "temperature"),
        (conditions.outside_flow, "mass_flow"),
    )
    return ["" if value is None else number(value, quantity, system) for value, quantity in values]


def _without_empty_columns(table: Table) -> Table:
    kept = [n for n in range(len(table.columns)) if any(row[n] for row in table.rows)]
    rows = [[row[n] for n in kept] for row in table.rows]
    return table._replace(columns=[table.columns[n] for n in kept], rows=rows)


def conditions_blocks(study: BondStudy, system: System) -> list[Block]:
    """Return the table of how each tube was tested, if the runs record it."""
    if study.reference_conditions == RunConditions():
        return []
    columns = [
        TableColumn("Tube"),
        unit_column("Inside", "temperature", system),
        unit_column("Outside", "temperature", system),
        unit_column("Outside flow", "mass_flow", system),
        unit_column("Bond", "temperature", system),
        TableColumn("Film moves", "%", numeric=True),
    ]
    reference = study.comparison.reference.specimen.name
    rows = [[reference, *_condition_cells(study.reference_conditions, system), "", ""]]
    for tube in (each.tested for each in study.tubes):
        bond, change = tube.bond.temperature, tube.film_change
        row = [tube.name, *_condition_cells(tube.conditions, system)]
        row.append("" if bond is None else number(bond, "temperature", system))
        row.append("" if change is None else f"{100 * change:+z.1f}")
        rows.append(row)
    table = Table("Test conditions, as means of the runs", columns, rows, strong=frozenset({0}))
    note = (
        "The outside film moves from the reference's as k Pr^(1/3) (W/μ)^0.6. A bath is as water."
    )
    return [_without_empty_columns(table), Note(note)]


def interval_blocks(study: BondStudy, system: System) -> list[Block]:
    """Return the table of what makes up each tube's interval."""
    parts = numbers("Scatter", "Instruments", "Unlike tests", "Steam film", "In all")
    rows = []
    for tube in (each.tested for each in study.tubes):
        bond = tube.bond
        values = bond.scatter, bond.instruments, bond.unlike_tests, bond.steam_film, bond.half_width
        rows.append([tube.name, *(millionths(value or None, system) for value in values)])
    if not any(row[-1] for row in rows):
        return []
    table = Table(
        "Parts of the interval, ± in the same millionths", [TableColumn("Tube"), *parts], rows
    )
    note = "Scatter and instruments add as squares. Any other part is added in full."
    return [_without_empty_columns(table), Note(note)]


def _section(bond: BondForRating, system: System) -> list[str]:
    """Return the lines of a case's `bond:`, or none if the bond may well be negative."""
    unit = shown_unit("resistance", system)
    typed_unit, degrees = _TYPED_UNITS[system]
    value, half_width = unit.from_si(bond.resistance), unit.from_si(bond.half_width or 0.0)
    if value > 0:
        doubt = f" +/- {half_width:.7f}" if half_width >= 5e-8 else ""
        resistance = f"{value:.7f}{doubt}"
    elif value + half_width > 0:
        resistance = f"0 to {value + half_width:.7f}"
    else:
        return []
    lines = ["bond:", f"  resistance: {resistance} {typed_unit}"]
    if bond.temperature is None:
        return [
            *lines,
            "  # Add test_temperature, the bond's in this test: the runs do not give it.",
        ]
    temperature = shown_unit("temperature", system).from_si(bond.temperature)
    return [*lines, f"  test_temperature: {temperature:z.0f} {degrees}"]


def case_sections(study: BondStudy, system: System) -> list[Block]:
    """Return a `bond:` section to paste into a case, for each make of tube."""
    blocks: list[Block] = []
    for bond in bonds_for_rating(study):
        which = bond.names[0]
        if len(bond.names) > 1:
            that = " that pass" if study.limit else ""
            which = f"the mean of {len(bond.names)} tubes{that} ({first_few(bond.names, 3)})"
        if lines := _section(bond, system):
            blocks.append(Listing(f"To rate with {which}, put this in the case", lines))
    if len(blocks) > 1:
        return [Detail(blocks, [Note("--detail gives each tube's bond as a section for a case.")])]
    return blocks


def _with_names(names: list[str], of_one: str, of_many: str) -> str:
    words = f"{len(names)} {of_one if len(names) == 1 else of_many}"
    return f"{words} ({first_few(names, 4)})" if names else words


def tally(study: BondStudy, system: System) -> str:
    """Return the sentence that counts the tubes. The study must have a limit."""
    limit = measure(study.limit, "resistance", system, trim=True)
    passed = len(study.named("pass"))
    parts = [
        f"{passed} {'passes' if passed == 1 else 'pass'}",
        _with_names(study.named("fail"), "fails", "fail"),
        _with_names(study.named("retest"), "must be tested again", "must be tested again"),
    ]
    return f"Of {counted(len(study.tubes), 'tube')} against {limit}, {listed(parts)}."


def study_verdict(study: BondStudy, system: System) -> Verdict:
    if study.limit is None:
        return Verdict("The results are as in the tables.")
    all_pass = len(study.named("pass")) == len(study.tubes)
    return Verdict(tally(study, system), all_pass, literal=True)
